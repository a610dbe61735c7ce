//! Elimination on balls. What it calls independent, is.

use std::collections::BTreeMap;

use super::{Ball, ComplexBall};
use crate::control::poll;

/// The entries that may not be zero, by their columns.
pub type Row = BTreeMap<usize, ComplexBall>;

/// The columns in which a pivot is certainly not zero, each with its row over that pivot.
fn echelon(mut rows: Vec<Row>, width: usize) -> Vec<(usize, Row)> {
    let mut pivots = Vec::new();
    for column in 0..width {
        poll();
        let entries = Vec::from_iter(rows.iter_mut().map(|row| row.remove(&column)));
        // A short row fills the others least, and a large pivot widens them least.
        let rank = |place: usize| {
            Some((
                rows[place].len(),
                -entries[place].as_ref().filter(|entry| !entry.may_be_zero())?.least().bits(),
                place,
            ))
        };
        let Some((.., place)) = (0..rows.len()).filter_map(rank).min() else { continue };
        let scale = entries[place].as_ref().map_or(ComplexBall::UNKNOWN, ComplexBall::reciprocal);
        let pivot =
            Row::from_iter(std::mem::take(&mut rows[place]).into_iter().map(|(later, entry)| (later, entry * &scale)));
        for (_, (row, factor)) in rows.iter_mut().zip(&entries).enumerate().filter(|(other, _)| *other != place) {
            let Some(factor) = factor else { continue };
            for (&later, entry) in &pivot {
                let slot = row.entry(later).or_insert(ComplexBall::ZERO);
                *slot = &*slot - factor * entry;
            }
        }
        rows.retain(|row| !row.is_empty());
        pivots.push((column, pivot));
    }
    pivots
}

/// Some that are certainly independent: the first that can be shown so.
pub fn independent_columns(rows: Vec<Row>, width: usize) -> Vec<usize> {
    echelon(rows, width).into_iter().map(|(column, _)| column).collect()
}

/// For a square with its right side as one more column, unless the square may be singular.
pub fn solve(rows: Vec<Row>) -> Option<Vec<ComplexBall>> {
    let size = rows.len();
    let (pivots, mut values) =
        (Some(echelon(rows, size)).filter(|pivots| pivots.len() == size)?, vec![ComplexBall::ZERO; size]);
    for (column, row) in pivots.into_iter().rev() {
        let take = |sum: ComplexBall, (later, entry): (usize, ComplexBall)| {
            if later == size { sum + entry } else { sum - entry * &values[later] }
        };
        values[column] = row.into_iter().fold(ComplexBall::ZERO, take);
    }
    Some(values)
}

/// Whether two polynomials, from their constants up, certainly have no common root.
pub fn are_coprime(polys: [Vec<ComplexBall>; 2]) -> bool {
    // Seen from a point that is nothing special, no remainder skips a degree.
    let from_elsewhere = |mut poly: Vec<ComplexBall>| {
        let point = ComplexBall::from(Ball::exact(0x5bd1_e995).scaled(-31));
        for done in 1..poly.len() {
            poll();
            (done..poly.len()).rev().for_each(|power| poly[power - 1] = &poly[power - 1] + &poly[power] * &point);
        }
        poly.reverse();
        poly
    };
    ends_in_a_constant(polys.clone()) || ends_in_a_constant(polys.map(from_elsewhere))
}

/// Euclid's algorithm.
fn ends_in_a_constant([mut upper, mut lower]: [Vec<ComplexBall>; 2]) -> bool {
    loop {
        while lower.pop_if(|lead| lead.is_zero()).is_some() {}
        let Some(lead) = lower.pop().filter(|lead| !lead.may_be_zero()) else { return false };
        if lower.is_empty() {
            return true;
        }
        while upper.len() > lower.len() {
            poll();
            let Some(digit) = upper.pop().filter(|top| !top.is_zero()).map(|top| top / &lead) else { continue };
            let shift = upper.len() - lower.len();
            for (slot, term) in upper[shift..].iter_mut().zip(&lower).filter(|(_, term)| !term.is_zero()) {
                *slot = &*slot - &digit * term;
            }
        }
        lower.push(lead);
        std::mem::swap(&mut upper, &mut lower);
    }
}
