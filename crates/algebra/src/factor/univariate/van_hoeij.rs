//! Recombination as a knapsack, with the data fed a few bits at a time (Hart, van Hoeij and Novocin).
//!
//! A true factor is a vector of zeros and ones that says which lifted factors it takes, followed by small sums of
//! [`Traces`]. The lattice always holds these vectors, and loses a dimension whenever a proof allows.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::linalg::{Lattice, equal_columns};
use hensel_arith::{Arrange, Integer, Modulus};

use super::traces::{Column, Traces, bounds};
use super::zassenhaus::{factor_bits, try_factor};
use crate::lift::FactorTree;
use crate::poly::Dense;

/// The most bits that one round adds. Doubles lose about as many while they reduce it.
const FEED_BITS: usize = 24;
/// The size that a round may bring the entries up to.
const ENTRY_BITS: usize = 46;

/// The irreducible factors, or nothing in the unheard-of case that a reduced basis outgrows words.
pub(super) fn recombine(
    poly: &Dense,
    tree: &mut FactorTree,
    base: &Modulus,
    control: &Control,
) -> Result<Option<Vec<Dense>>> {
    control.enter("recombining by lattice reduction");
    let count = tree.lift(0)?.len();
    let (mut knapsack, mut refuted) = (Knapsack::new(count), usize::MAX);
    let bounds = bounds(poly.coefficients());
    let mut bits = bounds[1].min(bounds[bounds.len() - 1]) + 2 * count + 60;
    loop {
        let (lifted, modulus) = (tree.lift(bits)?, tree.modulus.clone());
        explain!(control, Lift, "The {} factors are lifted to {} bits.", count, modulus.bits());
        let mut ends = Traces::both_ends(poly, poly, &lifted, base, &modulus);
        let usable = |end: &&mut Traces| end.next_bits().is_some_and(|bits| bits + FEED_BITS < modulus.bits());
        while let Some(end) = ends.iter_mut().filter(usable).min_by_key(|end| end.next_bits()) {
            control.check()?;
            if !knapsack.feed(&end.next_column(&modulus), &modulus, control)? {
                return Ok(None);
            }
            let Some(classes) = knapsack.partition().filter(|classes| classes.len() < refuted) else { continue };
            refuted = classes.len();
            explain!(
                control,
                Recombine,
                "Lattice reduction proves that there are at most {} true factors.",
                classes.len()
            );
            if let Some(factors) = assemble(poly, tree, classes, control)? {
                explain!(
                    control, Proof, "As many factors divide, so each is irreducible: {}.", factors
                    => [Claim::irreducible(&Math::product(&factors))]
                );
                return Ok(Some(factors));
            }
        }
        bits = 2 * modulus.bits();
    }
}

/// The factors that `classes` make up, lifting no further than it takes.
fn assemble(
    poly: &Dense,
    tree: &mut FactorTree,
    mut classes: Vec<Vec<usize>>,
    control: &Control,
) -> Result<Option<Vec<Dense>>> {
    let mut lifted = tree.lift(0)?;
    let degrees: Vec<usize> = lifted.iter().map(Dense::degree).collect();
    let degree = |class: &Vec<usize>| class.iter().map(|&i| degrees[i]).sum::<usize>();
    classes.arrange_by_key(degree);
    let (mut rest, mut factors) = (poly.clone(), Vec::new());
    for class in &classes[..classes.len() - 1] {
        let factor = loop {
            match try_factor(&rest, class.iter().map(|&i| &lifted[i]), &tree.modulus, control)? {
                Some((factor, cofactor)) => {
                    rest = cofactor;
                    break factor;
                }
                None if tree.modulus.bits() > factor_bits(poly, degree(class)) => return Ok(None),
                None => lifted = tree.lift((tree.modulus.bits() * 3 / 2).min(factor_bits(poly, degree(class))))?,
            }
        };
        factors.push(factor);
    }
    factors.push(rest);
    Ok(Some(factors))
}

pub(in crate::factor) struct Knapsack {
    lattice: Lattice,
    count: usize,
    /// The first `count` columns weigh `2^unit_bits`, and a true factor's later entries are no larger than that.
    unit_bits: usize,
}

impl Knapsack {
    pub fn new(count: usize) -> Self {
        let unit_bits = (2 * count + 2).next_power_of_two().ilog2() as usize;
        let rows = (0..count).map(|i| (0..count).map(|j| i64::from(i == j)).collect()).collect();
        Self { lattice: Lattice { rows, weights: vec![(1u64 << unit_bits) as f64; count] }, count, unit_bits }
    }

    /// The classes of factors that no vector separates, if there are no more of them than dimensions.
    pub fn partition(&self) -> Option<Vec<Vec<usize>>> {
        Some(equal_columns(&self.lattice.rows, self.count)).filter(|classes| classes.len() <= self.lattice.rows.len())
    }

    /// The greatest sum of magnitudes among a row's first `count` entries, in bits.
    fn combination_bits(&self) -> usize {
        let size = |row: &Vec<i64>| row[..self.count].iter().map(|entry| entry.unsigned_abs()).sum::<u64>();
        self.lattice.rows.iter().map(size).max().unwrap_or(0).max(1).ilog2() as usize + 1
    }

    /// Whether some row's sum is large enough for the column to teach anything.
    pub fn is_informative(&self, column: &Column, modulus: &Integer) -> bool {
        let fractions: Vec<i64> =
            column.values.iter().map(|value| ((value.clone() << 64) / modulus).wrapped()).collect();
        let noise = (64 + column.bits).saturating_sub(modulus.bits()) + self.combination_bits() + 2;
        self.lattice.rows.iter().any(|row| combine(row, &fractions).unsigned_abs() >> noise.min(63) > 0)
    }

    /// Adds a column, from its leading bits down to those that a true factor may fill.
    ///
    /// Each row also carries its multiple of the modulus. Its entry can then be recomputed at every scale, and modulo
    /// 2^64 at that, since it is known to be small.
    pub fn feed(&mut self, column: &Column, modulus: &Integer, control: &Control) -> Result<bool> {
        if !self.is_informative(column, modulus) {
            return Ok(true);
        }
        // The true sum takes up a quarter of the unit, and truncating the values and the modulus less than the rest.
        let last_shift = (column.bits + 2).saturating_sub(self.unit_bits);
        let (place, mut shift) = (self.lattice.weights.len(), modulus.bits().saturating_sub(self.unit_bits));
        self.lattice.weights.push(1.0);
        self.lattice.rows.iter_mut().for_each(|row| row.extend([0, 0]));
        self.lattice.rows.insert(0, [vec![0; place], vec![1 << self.unit_bits, 1]].concat());
        let bound = ((place + 1) << (2 * self.unit_bits)) as u64;
        let mut is_first = true;
        while shift > last_shift && (is_first || self.partition().is_none_or(|classes| classes.len() == self.count)) {
            let largest = self.lattice.rows.iter().map(|row| row[place].unsigned_abs()).max().unwrap_or(0);
            let used = (largest.max(1).ilog2() as usize + 1)
                .max(self.combination_bits() + if is_first { self.unit_bits } else { 0 });
            if used >= ENTRY_BITS {
                return Ok(false);
            }
            shift = shift.saturating_sub((ENTRY_BITS - used).min(FEED_BITS)).max(last_shift);
            let values: Vec<i64> = column.values.iter().map(|value| (value >> shift).wrapped()).collect();
            let scaled_modulus = (modulus >> shift).wrapped();
            for row in &mut self.lattice.rows {
                row[place] = combine(row, &values).wrapping_add(row[place + 1].wrapping_mul(scaled_modulus));
            }
            if !self.lattice.reduce_and_prune(bound, control)? {
                return Ok(false);
            }
            is_first = false;
        }
        self.lattice.rows.iter_mut().for_each(|row| row.truncate(place + 1));
        Ok(true)
    }
}

fn combine(row: &[i64], values: &[i64]) -> i64 {
    row.iter().zip(values).fold(0, |sum, (entry, value)| sum.wrapping_add(entry.wrapping_mul(*value)))
}
