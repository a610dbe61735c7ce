//! Sparse interpolation after Ben-Or and Tiwari.
//!
//! Along a geometric sequence of points, the values of a polynomial obey a linear recurrence whose roots are its
//! monomials at the ratio. If the ratio is a Kronecker substitution into powers of one element, discrete
//! logarithms turn those roots into exponents.

use std::ops::Range;

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::Recurrence;
use hensel_arith::{Field, running_totals, vector};

use super::logarithm::Packing;
use super::{BlackBox, Monomials, Terms, roots};
use crate::poly::{PolyRing, Sweep};

/// For each slot of a target, its values at successive points.
type Sequences<F> = Vec<Vec<<F as Field>::Element>>;

/// A target's index, its sequences, and the characteristic polynomial of each.
type Settled<F> = (usize, Sequences<F>, Sequences<F>);

/// For each point of a stretch of a sequence, the slots of each target; nothing at an unlucky point.
pub type Sampler<'a, F> = Box<dyn Fn(Range<usize>) -> Result<Vec<Option<Sequences<F>>>> + 'a>;

/// Polynomials whose values can be had along geometric sequences.
pub trait Sampled<F: Field> {
    /// At `start * ratio^i`.
    fn along<'a>(&'a self, field: &'a F, start: &[F::Element], ratio: &[F::Element]) -> Sampler<'a, F>;
}

pub struct Sparse<'a, F: Field> {
    pub source: &'a dyn Sampled<F>,
    /// No target has a higher degree in any variable.
    pub degrees: Vec<u32>,
    pub control: &'a Control,
}

impl<F: Field> Sampled<F> for BlackBox<'_, F> {
    fn along<'a>(&'a self, field: &'a F, start: &[F::Element], ratio: &[F::Element]) -> Sampler<'a, F> {
        let (sweep, work) = (Sweep::new(field, self.inputs, start, ratio), 40 * self.width() + self.width().pow(2) / 4);
        Box::new(move |points| sweep.map(points, work, &|inputs| (self.solve)(field, inputs), self.control))
    }
}

impl<F: Field> Sparse<'_, F> {
    /// The index and the terms of whichever target has the fewest; nothing if some choice was unlucky.
    pub fn sparsest(&self, field: &F) -> Result<Option<(usize, Terms<F>)>> {
        let (degrees, mut rng) = (&self.degrees, self.control.rng());
        let packings = Packing::cover(field, degrees, &mut rng);
        let start = field.random_units(degrees.len(), &mut rng);
        let ratio = match &packings[..] {
            [only] => only.point(),
            _ => field.random_units(degrees.len(), &mut rng),
        };
        let Some((target, sequences, recurrences)) = self.recurrences(field, &start, &ratio)? else {
            return Ok(None);
        };

        let ring = PolyRing::new(field, self.control);
        let work = recurrences.iter().map(|recurrence| recurrence.len() * (recurrence.len() + 200) * 8).sum();
        let seeded = recurrences.iter().map(|recurrence| (recurrence, rng.fork()));
        let nodes = self.control.map(work, seeded, |(poly, mut rng)| roots::distinct_roots(ring, poly, &mut rng))?;
        let Some(nodes) = nodes.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let Some(weights) = self.weights(field, &nodes, &sequences)? else { return Ok(None) };

        let mut exponents = vec![0; weights.len() * degrees.len()];
        for packing in &packings {
            let powers = match packings.len() {
                1 => Some(nodes.concat()),
                _ => self.monomials_by_shift(field, (&start, &ratio), &packing.point(), target, (&nodes, &weights))?,
            };
            if powers.and_then(|powers| packing.read(powers, &mut exponents)).is_none() {
                return Ok(None);
            }
        }
        let ends = running_totals(nodes.iter().map(Vec::len));
        let monomials = Monomials { variables: degrees.len(), exponents, ends: ends.collect() };
        Ok(Some((target, Terms { residues: divided(field, weights, monomials.at(field, &start)), monomials })))
    }

    /// The coefficients of a target whose monomials are those of `terms`, as in Zippel's method.
    pub fn on_monomials(&self, field: &F, target: usize, terms: &Monomials) -> Result<Option<Vec<F::Element>>> {
        let mut rng = self.control.rng();
        let [start, ratio] = [(); 2].map(|()| field.random_units(terms.variables, &mut rng));
        let at_ratio = terms.at(field, &ratio);
        let nodes: Vec<Vec<F::Element>> = (0..terms.slots()).map(|slot| at_ratio[terms.slot(slot)].to_vec()).collect();
        let weights = self.weights_from(field, (&start, &ratio), target, &nodes)?;
        Ok(weights.map(|weights| divided(field, weights, terms.at(field, &start))))
    }

    /// Takes ever more points, until every slot of some target has a settled recurrence.
    fn recurrences(&self, field: &F, start: &[F::Element], ratio: &[F::Element]) -> Result<Option<Settled<F>>> {
        let sampler = self.source.along(field, start, ratio);
        let (mut targets, mut taken) = (Vec::new(), 0usize);
        // Targets have no more terms than their box has cells, so longer sequences come from an unlucky image.
        let most = self
            .degrees
            .iter()
            .fold(2usize, |cells, &degree| cells.saturating_mul(degree as usize + 1))
            .saturating_add(64);
        let mut states: Vec<Vec<Recurrence<F>>> = Vec::new();
        loop {
            let count = (taken / 4)
                .next_multiple_of(vector::BATCH)
                .clamp(vector::BATCH, (taken / 16).next_multiple_of(512).max(512));
            if taken > most || !Self::sample(&sampler, taken..taken + count, &mut targets)? {
                return Ok(None);
            }
            taken += count;
            states.resize_with(targets.len(), Vec::new);
            for (target, (sequences, states)) in targets.iter_mut().zip(&mut states).enumerate() {
                states.resize_with(sequences.len(), || Recurrence::new(field));
                if states.iter_mut().zip(&*sequences).all(|(state, values)| state.settles(field, values)) {
                    let polys = states.iter().map(Recurrence::characteristic).collect();
                    return Ok(Some((target, std::mem::take(sequences), polys)));
                }
            }
        }
    }

    /// Extends the sequences of all targets by their values at `points`. Fails if the shapes disagree.
    fn sample(sampler: &Sampler<F>, points: Range<usize>, targets: &mut Vec<Sequences<F>>) -> Result<bool> {
        for images in sampler(points)? {
            let Some(images) = images else { return Ok(false) };
            if targets.is_empty() {
                *targets = images.iter().map(|image| vec![Vec::new(); image.len()]).collect();
            }
            if !images.iter().map(Vec::len).eq(targets.iter().map(Vec::len)) {
                return Ok(false);
            }
            targets.iter_mut().flatten().zip(images.into_iter().flatten()).for_each(|(values, x)| values.push(x));
        }
        Ok(true)
    }

    /// Each term at the first point, given its monomial at the ratio.
    fn weights(
        &self,
        field: &F,
        nodes: &[Vec<F::Element>],
        sequences: &[Vec<F::Element>],
    ) -> Result<Option<Vec<F::Element>>> {
        let work = nodes.iter().map(|nodes| nodes.len().pow(2)).sum();
        let ring = PolyRing::new(field, self.control);
        let slots = self
            .control
            .map(work, nodes.iter().zip(sequences), |(nodes, values)| super::weights::weights(ring, nodes, values))?;
        Ok(slots.into_iter().collect::<Option<Vec<_>>>().map(|slots| slots.concat()))
    }

    /// [`Self::weights`] for a sequence of its own, with one point to spare as a check.
    fn weights_from(
        &self,
        field: &F,
        (start, ratio): (&[F::Element], &[F::Element]),
        target: usize,
        nodes: &[Vec<F::Element>],
    ) -> Result<Option<Vec<F::Element>>> {
        let (count, mut targets) = (nodes.iter().map(Vec::len).max().unwrap_or(0) + 1, Vec::new());
        let sampled = Self::sample(&self.source.along(field, start, ratio), 0..count, &mut targets)?;
        match targets.get(target) {
            Some(sequences) if sampled && sequences.len() == nodes.len() => self.weights(field, nodes, sequences),
            _ => Ok(None),
        }
    }

    /// Each monomial at `shift`: the factor by which its weight changes when the start moves by that much.
    fn monomials_by_shift(
        &self,
        field: &F,
        (start, ratio): (&[F::Element], &[F::Element]),
        shift: &[F::Element],
        target: usize,
        (nodes, weights): (&[Vec<F::Element>], &[F::Element]),
    ) -> Result<Option<Vec<F::Element>>> {
        let mut moved = start.to_vec();
        field.mul_all(&mut moved, shift);
        let shifted = self
            .weights_from(field, (&moved, ratio), target, nodes)?
            .filter(|_| !weights.contains(&F::Element::default()));
        Ok(shifted.map(|shifted| divided(field, shifted, weights.to_vec())))
    }
}

fn divided<F: Field>(field: &F, mut values: Vec<F::Element>, mut units: Vec<F::Element>) -> Vec<F::Element> {
    field.invert_all(&mut units);
    field.mul_all(&mut values, &units);
    values
}
