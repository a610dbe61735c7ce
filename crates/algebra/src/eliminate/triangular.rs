//! Triangular forms that are reached row by row, as by hand.

use hensel_arith::control::Result;

use crate::rational::{Fraction, Fractions};

type Rows = Vec<Vec<Fraction>>;

/// `target - factor * source`
fn less(target: &Fraction, factor: &Fraction, source: &Fraction, fractions: &Fractions) -> Result<Fraction> {
    fractions.control.check()?;
    if factor.is_zero() || source.is_zero() {
        return Ok(target.clone());
    }
    fractions.add(target.clone(), fractions.mul(fractions.neg(factor)?, source.clone())?)
}

/// An echelon form without denominators, by Bareiss's elimination. Each pivot is the simplest in its column.
pub fn triangularize(rows: Rows, fractions: &Fractions) -> Result<Rows> {
    let cleared = |row: &Vec<Fraction>| {
        fractions.common_denominator(row)?.0.into_iter().map(|entry| fractions.settle(entry.into())).collect()
    };
    let mut rows: Rows = rows.iter().map(cleared).collect::<Result<_>>()?;
    let (mut done, mut previous) = (0, Fraction::from(rows[0][0].numerator.one()));
    for column in 0..rows[0].len() {
        let size = |&row: &usize| {
            let entry = &rows[row][column].numerator;
            (entry.len(), entry.total_degree(), !entry.leading().is_unit())
        };
        let Some(place) = (done..rows.len()).filter(|&row| !rows[row][column].is_zero()).min_by_key(size) else {
            continue;
        };
        rows.swap(done, place);
        done += 1;
        let (above, below) = rows.split_at_mut(done);
        let pivot = &above[done - 1];
        for row in below {
            let head = row[column].clone();
            for (entry, other) in row.iter_mut().zip(pivot).skip(column) {
                let cross = less(&fractions.mul(entry.clone(), pivot[column].clone())?, &head, other, fractions)?;
                *entry = fractions.div(cross, previous.clone())?;
            }
        }
        previous = pivot[column].clone();
    }
    Ok(rows)
}

/// A square matrix, with its rows in another order, as a product `L U`.
pub struct Decomposition {
    /// The rows in their old places. Each holds its part of `L`, without the 1 on the diagonal, and then of `U`.
    pub rows: Rows,
    pub order: Vec<usize>,
}

impl Decomposition {
    /// Rows change places only where a pivot is zero.
    pub fn new(mut rows: Rows, fractions: &Fractions) -> Result<Self> {
        let mut order = Vec::from_iter(0..rows.len());
        for column in 0..rows.len() {
            let Some(place) = (column..rows.len()).find(|&i| !rows[order[i]][column].is_zero()) else { continue };
            order.swap(column, place);
            let pivot = rows[order[column]].clone();
            for &row in &order[column + 1..] {
                let factor = fractions.div(rows[row][column].clone(), pivot[column].clone())?;
                for (entry, other) in rows[row].iter_mut().zip(&pivot).skip(column + 1) {
                    *entry = less(entry, &factor, other, fractions)?;
                }
                rows[row][column] = factor;
            }
        }
        Ok(Self { rows, order })
    }
}
