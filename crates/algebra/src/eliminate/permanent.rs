//! The permanent, which no elimination gives.

use hensel_arith::Integer;
use hensel_arith::control::Result;
use indexmap::IndexMap;

use crate::poly::Flat;
use crate::rational::{Fraction, Fractions};

/// Row by row, with one sum for each set of columns that the rows so far can take.
pub fn permanent(rows: &[Vec<Fraction>], variables: usize, fractions: &Fractions) -> Result<Fraction> {
    let mut sums = IndexMap::from([(vec![false; rows.len()], Fraction::from(Flat::constant(variables, Integer::ONE)))]);
    for row in rows {
        let mut next = IndexMap::<_, Fraction>::new();
        for (taken, sum) in &sums {
            fractions.control.check()?;
            for (column, entry) in row.iter().enumerate().filter(|(column, entry)| !taken[*column] && !entry.is_zero())
            {
                let (mut columns, term) = (taken.clone(), fractions.mul(sum.clone(), entry.clone())?);
                columns[column] = true;
                let total = match next.swap_remove(&columns) {
                    Some(earlier) => fractions.add(earlier, term)?,
                    None => term,
                };
                next.insert(columns, total);
            }
        }
        sums = next;
    }
    Ok(sums.into_values().next().unwrap_or_else(|| Flat::zero(variables).into()))
}
