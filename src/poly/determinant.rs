//! Determinants of square matrices of polynomials.

use std::collections::BTreeMap;

use super::Flat;
use crate::control::{Control, Result};

/// With more variables than this, the products that elimination divides swell beyond all the minors together.
const FEW_VARIABLES: usize = 3;

/// For at least one row.
pub(crate) fn determinant(rows: Vec<Vec<Flat>>, control: &Control) -> Result<Flat> {
    if rows[0][0].variables() > FEW_VARIABLES && rows.len() <= 64 {
        by_minors(&rows, control)
    } else {
        by_elimination(rows, control)
    }
}

/// Expands row by row, keeping each minor under the set of its columns (Gentleman and Johnson).
fn by_minors(rows: &[Vec<Flat>], control: &Control) -> Result<Flat> {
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
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or(zero))
}

/// Bareiss's elimination, in which every division is exact.
fn by_elimination(mut rows: Vec<Vec<Flat>>, control: &Control) -> Result<Flat> {
    let (mut previous, mut is_negated) = (rows[0][0].one(), false);
    while !rows.is_empty() {
        let pivots = (0..rows.len()).filter(|&i| !rows[i][0].is_zero());
        let Some(place) = pivots.min_by_key(|&i| rows[i][0].len()) else { return Ok(Flat::zero(previous.variables())) };
        is_negated ^= place % 2 == 1;
        let mut pivot = rows.remove(place);
        for row in &mut rows {
            let cross = |j: usize| {
                control.check()?;
                row[j].mul(&pivot[0], control)?.sub(&row[0].mul(&pivot[j], control)?).div(&previous, control)
            };
            *row = (1..pivot.len()).map(cross).collect::<Result<_>>()?;
        }
        previous = pivot.swap_remove(0);
    }
    Ok(if is_negated { previous.neg() } else { previous })
}
