//! Evaluation along a geometric sequence of points: one multiplication for each term and point.

use std::ops::Range;

use hensel_arith::Field;
use hensel_arith::control::{Control, Result};
use hensel_arith::vector::BATCH;

use super::Graded;

/// Terms in runs. An image holds the sum of each run.
pub struct Sweep<'a, F: Field> {
    field: &'a F,
    /// The terms at the first point.
    values: Vec<F::Element>,
    /// What each term is multiplied by from one point to the next.
    ratios: Vec<F::Element>,
    ends: Vec<usize>,
}

impl<'a, F: Field> Sweep<'a, F> {
    /// An image holds the coefficients of all `polys`, one after another, at `start * ratio^i`.
    pub fn new(field: &'a F, polys: &[Graded], start: &[F::Element], ratio: &[F::Element]) -> Self {
        let mut sweep = Self { field, values: Vec::new(), ratios: Vec::new(), ends: Vec::new() };
        for poly in polys {
            sweep.ends.extend(poly.ends.iter().map(|end| end + sweep.values.len()));
            sweep.values.extend(poly.at(field, poly.residues(field), start));
            sweep.ratios.extend(poly.at(field, vec![field.one(); poly.len()], ratio));
        }
        sweep
    }

    /// An image holds `count` cells, and each term adds to the one that `cells` names.
    pub fn into_cells(
        field: &'a F,
        values: &[F::Element],
        ratios: &[F::Element],
        cells: &[usize],
        count: usize,
    ) -> Self {
        let (order, ends) = group(cells.iter().cloned(), count);
        let sorted = |words: &[F::Element]| order.iter().map(|&term| words[term].clone()).collect();
        Self { field, values: sorted(values), ratios: sorted(ratios), ends }
    }

    /// Hands the images at `points` to `task`, which takes about `work` word operations on each.
    pub fn map<T: Send>(
        &self,
        points: Range<usize>,
        work: usize,
        task: &(dyn Fn(&[F::Element]) -> Result<T> + Sync),
        control: &Control,
    ) -> Result<Vec<T>> {
        let work = work + self.values.len() / 4;
        let step = (200_000 / work.max(1)).max(points.len() / 16).max(1).next_multiple_of(BATCH);
        let stretches = points.clone().step_by(step).map(|start| start..points.end.min(start + step));
        let results = control.map(work * points.len(), stretches, |stretch| {
            let (mut values, mut results) = (self.values_at(stretch.start), Vec::with_capacity(stretch.len()));
            let (mut sums, mut image) =
                (vec![<[F::Element; BATCH]>::default(); self.ends.len()], vec![F::Element::default(); self.ends.len()]);
            for i in 0..stretch.len() {
                if i % BATCH == 0 {
                    control.check()?;
                    self.field.sum_and_advance(&mut values, &self.ratios, &self.ends, &mut sums);
                }
                image.iter_mut().zip(&sums).for_each(|(cell, sums)| *cell = sums[i % BATCH].clone());
                results.push(task(&image)?);
            }
            Ok(results)
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    fn values_at(&self, point: usize) -> Vec<F::Element> {
        let mut values = self.values.clone();
        for (values, ratios) in values.chunks_mut(512).zip(self.ratios.chunks(512)).filter(|_| point > 0) {
            let (mut square, mut copy) = (ratios.to_vec(), ratios.to_vec());
            for bit in 0..=point.ilog2() {
                if point >> bit & 1 == 1 {
                    self.field.mul_all(values, &square);
                }
                copy.clone_from_slice(&square);
                self.field.mul_all(&mut square, &copy);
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
