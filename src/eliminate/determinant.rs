//! Determinants of square matrices of polynomials.

use std::collections::BTreeMap;

use crate::arith::{Rational, Rationals};
use crate::control::{Control, Error, Result};
use crate::linalg::Echelon;
use crate::poly::{Domain, Flat};
use crate::rational::{Fraction, Fractions};

/// With more variables than this, the products that elimination divides swell beyond all the minors together.
const FEW_VARIABLES: usize = 3;

/// For at least one row.
pub(crate) fn determinant(rows: &[Vec<Fraction>], fractions: &Fractions) -> Result<Fraction> {
    let (domain, control) = (fractions.unrelated().domain, fractions.control);
    let (cleared, scales) =
        rows.iter().map(|row| fractions.common_denominator(row)).collect::<Result<(Vec<_>, Vec<_>)>>()?;
    let variables = scales[0].variables();
    fractions.of(of_polynomials(cleared, &domain, control)?, domain.product(variables, scales, control)?)
}

pub(super) fn of_polynomials(rows: Vec<Vec<Flat>>, domain: &Domain, control: &Control) -> Result<Flat> {
    if rows[0][0].variables() > FEW_VARIABLES && rows.len() <= 64 {
        by_minors(&rows, domain, control)
    } else {
        by_elimination(rows, domain, control)
    }
}

/// Expands row by row, keeping each minor under the set of its columns (Gentleman and Johnson).
fn by_minors(rows: &[Vec<Flat>], domain: &Domain, control: &Control) -> Result<Flat> {
    let (zero, mut minors) = (Flat::zero(rows[0][0].variables()), BTreeMap::from([(0u64, rows[0][0].one())]));
    for row in rows {
        let mut larger = BTreeMap::new();
        for (used, minor) in minors {
            for (column, entry) in
                row.iter().enumerate().filter(|(column, entry)| used >> column & 1 == 0 && !entry.is_zero())
            {
                control.check()?;
                let (sum, term) =
                    (larger.entry(used | 1 << column).or_insert_with(|| zero.clone()), entry.mul(&minor, control)?);
                *sum = if (used >> column).count_ones().is_multiple_of(2) { sum.add(&term) } else { sum.sub(&term) };
            }
        }
        minors =
            larger.into_iter().map(|(used, sum)| Ok((used, domain.reduce(sum, control)?))).collect::<Result<_>>()?;
    }
    Ok(minors.into_values().next().unwrap_or(zero))
}

/// Bareiss's elimination, in which every division is exact.
fn by_elimination(mut rows: Vec<Vec<Flat>>, domain: &Domain, control: &Control) -> Result<Flat> {
    let (mut previous, mut is_negated) = (rows[0][0].one(), false);
    while !rows.is_empty() {
        let pivots = (0..rows.len()).filter(|&i| !rows[i][0].is_zero());
        let Some(place) = pivots.min_by_key(|&i| rows[i][0].len()) else { return Ok(Flat::zero(previous.variables())) };
        is_negated ^= place % 2 == 1;
        let mut pivot = rows.remove(place);
        for row in &mut rows {
            let cross = |j: usize| {
                control.check()?;
                let cross = row[j].mul(&pivot[0], control)?.sub(&row[0].mul(&pivot[j], control)?);
                domain.div(&domain.reduce(cross, control)?, &previous, control)
            };
            *row = (1..pivot.len()).map(cross).collect::<Result<_>>()?;
        }
        previous = pivot.swap_remove(0);
    }
    domain.reduce(if is_negated { previous.neg() } else { previous }, control)
}

/// The solutions of `A x = y` in which `y` is a unit vector are the columns of the inverse.
pub(crate) fn invert_numbers(rows: Vec<Vec<Rational>>, control: &Control) -> Result<Vec<Vec<Rational>>> {
    let (size, mut equations) = (rows.len(), Echelon::new(&Rationals, 2 * rows.len()));
    for (i, row) in rows.into_iter().enumerate() {
        control.check()?;
        equations.insert(row.into_iter().chain((0..size).map(|j| Rational::from(-i32::from(i == j)))).collect());
    }
    let columns = equations.kernel();
    if columns.iter().any(|column| column[size..].iter().all(Rational::is_zero)) {
        return Err(Error::DivisionByZero);
    }
    Ok((0..size).map(|i| columns.iter().map(|column| column[i].clone()).collect()).collect())
}
