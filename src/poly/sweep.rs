//! Evaluation along a geometric sequence of points: one multiplication for each term and point.

use std::ops::Range;

use super::Graded;
use crate::arith::vector::BATCH;
use crate::arith::{Modulus, vector};
use crate::control::{Control, Result};

/// Terms in runs. An image holds the sum of each run.
pub(crate) struct Sweep<'a> {
    modulus: &'a Modulus,
    /// The terms at the first point.
    values: Vec<u64>,
    /// What each term is multiplied by from one point to the next.
    ratios: Vec<u64>,
    ends: Vec<usize>,
}

impl<'a> Sweep<'a> {
    /// An image holds the coefficients of all `polys`, one after another, at `start * ratio^i`.
    pub fn new(modulus: &'a Modulus, polys: &[Graded], start: &[u64], ratio: &[u64]) -> Self {
        let mut sweep = Self { modulus, values: Vec::new(), ratios: Vec::new(), ends: Vec::new() };
        for poly in polys {
            sweep.ends.extend(poly.ends.iter().map(|end| end + sweep.values.len()));
            sweep.values.extend(poly.at(modulus, poly.residues(modulus), start));
            sweep.ratios.extend(poly.at(modulus, vec![1; poly.len()], ratio));
        }
        sweep
    }

    /// An image holds `count` cells, and each term adds to the one that `cells` names.
    pub fn into_cells(modulus: &'a Modulus, values: &[u64], ratios: &[u64], cells: &[usize], count: usize) -> Self {
        let (order, ends) = group(cells.iter().copied(), count);
        let sorted = |words: &[u64]| order.iter().map(|&term| words[term]).collect();
        Self { modulus, values: sorted(values), ratios: sorted(ratios), ends }
    }

    /// Hands the images at `points` to `task`, which takes about `work` word operations on each.
    pub fn map<T: Send>(
        &self,
        points: Range<usize>,
        work: usize,
        task: impl Fn(usize, &[u64]) -> Result<T> + Sync,
        control: &Control,
    ) -> Result<Vec<T>> {
        let work = work + self.values.len() / 4;
        let step = (200_000 / work.max(1)).max(points.len() / 16).max(1).next_multiple_of(BATCH);
        let stretches = points.clone().step_by(step).map(|start| start..points.end.min(start + step));
        let results = control.map(work * points.len(), stretches, |stretch| {
            let (mut values, mut results) = (self.values_at(stretch.start), Vec::with_capacity(stretch.len()));
            let (mut sums, mut image) = (vec![[0; BATCH]; self.ends.len()], vec![0; self.ends.len()]);
            for (i, point) in stretch.enumerate() {
                if i % BATCH == 0 {
                    control.check()?;
                    vector::sum_and_advance(self.modulus, &mut values, &self.ratios, &self.ends, &mut sums);
                }
                image.iter_mut().zip(&sums).for_each(|(cell, sums)| *cell = sums[i % BATCH]);
                results.push(task(point, &image)?);
            }
            Ok(results)
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    fn values_at(&self, point: usize) -> Vec<u64> {
        let mut values = self.values.clone();
        for (values, ratios) in values.chunks_mut(512).zip(self.ratios.chunks(512)).filter(|_| point > 0) {
            let (mut square, mut copy) = (ratios.to_vec(), ratios.to_vec());
            for bit in 0..=point.ilog2() {
                if point >> bit & 1 == 1 {
                    vector::mul(self.modulus, values, &square);
                }
                copy.copy_from_slice(&square);
                vector::mul(self.modulus, &mut square, &copy);
            }
        }
        values
    }
}

/// A counting sort: the items in the order of their `groups`, and where each of the `count` groups ends.
pub(super) fn group(groups: impl Iterator<Item = usize> + Clone, count: usize) -> (Vec<usize>, Vec<usize>) {
    let (mut ends, mut total) = (vec![0; count], 0);
    groups.clone().for_each(|group| ends[group] += 1);
    ends.iter_mut().for_each(|end| (*end, total) = (total, total + *end));
    let mut order = vec![0; total];
    for (item, group) in groups.enumerate() {
        order[ends[group]] = item;
        ends[group] += 1;
    }
    (order, ends)
}
