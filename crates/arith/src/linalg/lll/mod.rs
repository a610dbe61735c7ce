//! Lattice reduction. Floating point steers; the rows themselves change only by exact integer steps.

mod certify;
mod congruence;
mod exact;
mod floating;
mod large;
mod scaled;

pub use congruence::{Congruence, Rounding};
use exact::reduce_exactly;
pub use large::{finish_reduction, reduce_large};

use crate::Integer;
use crate::control::{Control, Result};

/// Independent rows of words.
pub struct Lattice {
    pub rows: Vec<Vec<i64>>,
    /// A power of two that scales each of the leading columns.
    /// Columns beyond these do not count towards lengths, and are carried along modulo 2^64.
    pub weights: Vec<f64>,
}

impl Lattice {
    /// Reduces the basis, and drops last rows that no vector of squared length up to `bound` can involve.
    /// Fails only if a reduced basis does not fit in words.
    pub fn reduce_and_prune(&mut self, bound: u64, control: &Control) -> Result<bool> {
        if let Some(squares) = floating::reduce(self, control)? {
            let kept =
                squares.iter().rposition(|&square| square <= certify::MARGIN * bound as f64).map_or(0, |i| i + 1);
            if kept == self.rows.len() || certify::tail_is_longer(self, kept, bound as f64, control)? {
                self.rows.truncate(kept);
                return Ok(true);
            }
        }
        self.reduce_and_prune_exactly(bound, control)
    }

    fn reduce_and_prune_exactly(&mut self, bound: u64, control: &Control) -> Result<bool> {
        let weight = |column: usize| Integer::from(self.weights.get(column).map_or(1, |&weight| weight as i64));
        let scaled =
            |row: &Vec<i64>| row.iter().enumerate().map(|(i, &entry)| weight(i) * Integer::from(entry)).collect();
        let mut rows: Vec<Vec<Integer>> = self.rows.iter().map(scaled).collect();
        let determinants = reduce_exactly(&mut rows, self.weights.len(), control)?;
        let is_short = |pair: &[Integer]| pair[1] <= &pair[0] * Integer::from(bound);
        rows.truncate(determinants.windows(2).rposition(is_short).map_or(0, |i| i + 1));
        if rows.iter().any(|row| Integer::max_bits(&row[..self.weights.len()]) > floating::MOST_BITS as usize) {
            return Ok(false);
        }
        let unscaled =
            |row: &Vec<Integer>| row.iter().enumerate().map(|(i, entry)| (entry / weight(i)).wrapped()).collect();
        self.rows = rows.iter().map(unscaled).collect();
        Ok(true)
    }

    /// The weighted rows, which doubles hold exactly.
    fn weighted_rows(&self) -> Vec<Vec<f64>> {
        let weighted =
            |row: &Vec<i64>| row.iter().zip(&self.weights).map(|(&entry, weight)| entry as f64 * weight).collect();
        self.rows.iter().map(weighted).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Rng;

    /// A knapsack whose one short solution is the first three items.
    fn knapsack(rng: &mut Rng) -> Lattice {
        let mut items: Vec<i64> = (0..8).map(|_| rng.i64(..1 << 44) >> 20).collect();
        items[2] = -items[0] - items[1];
        let row = |i: usize| (0..8).map(|j| i64::from(i == j)).chain([items[i]]).collect();
        Lattice { rows: (0..8).map(row).collect(), weights: vec![1.0; 9] }
    }

    #[test]
    fn floating_and_exact_reduction_keep_only_the_planted_vector() {
        let (control, mut rng) = (Control::default(), Rng::with_seed(1));
        for reduce in [Lattice::reduce_and_prune, Lattice::reduce_and_prune_exactly].repeat(10) {
            let mut lattice = knapsack(&mut rng);
            assert!(reduce(&mut lattice, 3, &control).unwrap());
            let magnitudes: Vec<Vec<i64>> =
                lattice.rows.iter().map(|row| row.iter().map(|x| x.abs()).collect()).collect();
            assert_eq!(magnitudes, [[1, 1, 1, 0, 0, 0, 0, 0, 0]]);
        }
    }

    #[test]
    fn a_short_tail_is_not_certified() {
        let lattice = Lattice { rows: vec![vec![1000, 0], vec![999, 3]], weights: vec![1.0; 2] };
        assert!(certify::tail_is_longer(&lattice, 1, 8.0, &Control::default()).unwrap());
        assert!(!certify::tail_is_longer(&lattice, 1, 9.0, &Control::default()).unwrap());
    }
}
