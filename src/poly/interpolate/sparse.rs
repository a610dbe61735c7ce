//! Sparse interpolation after Ben-Or and Tiwari.
//!
//! Along a geometric sequence of points, the values of a polynomial obey a linear recurrence whose roots are its
//! monomials at the ratio. If the ratio is a Kronecker substitution into powers of a root of unity, discrete
//! logarithms turn those roots into exponents.

use std::ops::Range;

use super::logarithm::Packing;
use super::{BlackBox, Terms, roots};
use crate::arith::primes::FourierPrime;
use crate::arith::{Modulus, running_totals, vector};
use crate::control::Result;
use crate::linalg::{Recurrence, solve_vandermonde};
use crate::poly::{PolyRing, Sweep};

/// For each slot of a target, its values at successive points.
type Sequences = Vec<Vec<u64>>;

impl BlackBox<'_> {
    /// The index and the terms of whichever target has the fewest; nothing if some choice was unlucky.
    pub fn sparsest(&self, prime: &FourierPrime) -> Result<Option<(usize, Terms)>> {
        let (modulus, degrees, mut rng) = (&prime.modulus, self.degrees(), self.control.rng());
        let packings = Packing::cover(prime, &degrees);
        let start = modulus.random_units(degrees.len(), &mut rng);
        let ratio = match &packings[..] {
            [only] => only.point(),
            _ => modulus.random_units(degrees.len(), &mut rng),
        };
        let Some((target, sequences, recurrences)) = self.recurrences(modulus, &start, &ratio)? else {
            return Ok(None);
        };

        let ring = PolyRing::new(modulus, self.control);
        let work = recurrences.iter().map(|recurrence| recurrence.len() * (recurrence.len() + 200) * 8).sum();
        let seeded = recurrences.iter().map(|recurrence| (recurrence, rng.fork()));
        let nodes =
            self.control.map(work, seeded, |(poly, mut rng)| roots::distinct_roots(ring, prime, poly, &mut rng))?;
        let Some(nodes) = nodes.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let Some(weights) = self.weights(modulus, &nodes, &sequences)? else { return Ok(None) };

        let mut exponents = vec![0; weights.len() * degrees.len()];
        for packing in &packings {
            let powers = match packings.len() {
                1 => Some(nodes.concat()),
                _ => {
                    self.monomials_by_shift(modulus, (&start, &ratio), &packing.point(), target, (&nodes, &weights))?
                }
            };
            if powers.and_then(|powers| packing.read(powers, &mut exponents)).is_none() {
                return Ok(None);
            }
        }
        let ends = running_totals(nodes.iter().map(Vec::len));
        let mut terms = Terms { variables: degrees.len(), exponents, ends: ends.collect(), residues: weights };
        terms.residues = divided(modulus, terms.residues.clone(), terms.monomials_at(modulus, &start));
        Ok(Some((target, terms)))
    }

    /// The coefficients of a target whose monomials are those of `terms`, as in Zippel's method.
    pub fn on_monomials(&self, modulus: &Modulus, target: usize, terms: &Terms) -> Result<Option<Vec<u64>>> {
        let mut rng = self.control.rng();
        let [start, ratio] = [(); 2].map(|()| modulus.random_units(terms.variables, &mut rng));
        let at_ratio = terms.monomials_at(modulus, &ratio);
        let nodes: Vec<Vec<u64>> = (0..terms.slots()).map(|slot| at_ratio[terms.slot(slot)].to_vec()).collect();
        let weights = self.weights_from(modulus, (&start, &ratio), target, &nodes)?;
        Ok(weights.map(|weights| divided(modulus, weights, terms.monomials_at(modulus, &start))))
    }

    /// Takes ever more points, until every slot of some target has a settled recurrence.
    fn recurrences(
        &self,
        modulus: &Modulus,
        start: &[u64],
        ratio: &[u64],
    ) -> Result<Option<(usize, Sequences, Sequences)>> {
        let sweep = Sweep::new(modulus, self.inputs, start, ratio);
        let (mut targets, mut taken) = (Vec::new(), 0usize);
        let mut states: Vec<Vec<Recurrence>> = Vec::new();
        loop {
            let count = (taken / 4).next_multiple_of(vector::BATCH).max(vector::BATCH);
            if !self.sample(modulus, &sweep, taken..taken + count, &mut targets)? {
                return Ok(None);
            }
            taken += count;
            states.resize_with(targets.len(), Vec::new);
            for (target, (sequences, states)) in targets.iter_mut().zip(&mut states).enumerate() {
                states.resize_with(sequences.len(), Recurrence::default);
                if states.iter_mut().zip(&*sequences).all(|(state, values)| state.settles(modulus, values)) {
                    let polys = states.iter().map(Recurrence::characteristic).collect();
                    return Ok(Some((target, std::mem::take(sequences), polys)));
                }
            }
        }
    }

    /// Extends the sequences of all targets by their values at `points`. Fails if the shapes disagree.
    fn sample(
        &self,
        modulus: &Modulus,
        sweep: &Sweep,
        points: Range<usize>,
        targets: &mut Vec<Sequences>,
    ) -> Result<bool> {
        let work = 40 * self.width() + self.width().pow(2) / 4;
        for images in sweep.map(points, work, |_, inputs| (self.solve)(modulus, inputs), self.control)? {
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
    fn weights(&self, modulus: &Modulus, nodes: &[Vec<u64>], sequences: &[Vec<u64>]) -> Result<Option<Vec<u64>>> {
        let work = nodes.iter().map(|nodes| nodes.len().pow(2)).sum();
        let solve =
            |(nodes, values): (&Vec<u64>, &Vec<u64>)| solve_vandermonde(modulus, nodes, &[values], self.control);
        let slots = self.control.map(work, nodes.iter().zip(sequences), solve)?;
        Ok(slots.into_iter().collect::<Option<Vec<_>>>().map(|slots| slots.concat().concat()))
    }

    /// [`Self::weights`] for a sequence of its own, with one point to spare as a check.
    fn weights_from(
        &self,
        modulus: &Modulus,
        (start, ratio): (&[u64], &[u64]),
        target: usize,
        nodes: &[Vec<u64>],
    ) -> Result<Option<Vec<u64>>> {
        let (count, mut targets) = (nodes.iter().map(Vec::len).max().unwrap_or(0) + 1, Vec::new());
        let sampled = self.sample(modulus, &Sweep::new(modulus, self.inputs, start, ratio), 0..count, &mut targets)?;
        match targets.get(target) {
            Some(sequences) if sampled && sequences.len() == nodes.len() => self.weights(modulus, nodes, sequences),
            _ => Ok(None),
        }
    }

    /// Each monomial at `shift`: the factor by which its weight changes when the start moves by that much.
    fn monomials_by_shift(
        &self,
        modulus: &Modulus,
        (start, ratio): (&[u64], &[u64]),
        shift: &[u64],
        target: usize,
        (nodes, weights): (&[Vec<u64>], &[u64]),
    ) -> Result<Option<Vec<u64>>> {
        let mut moved = start.to_vec();
        vector::mul(modulus, &mut moved, shift);
        let shifted = self.weights_from(modulus, (&moved, ratio), target, nodes)?.filter(|_| !weights.contains(&0));
        Ok(shifted.map(|shifted| divided(modulus, shifted, weights.to_vec())))
    }
}

fn divided(modulus: &Modulus, mut values: Vec<u64>, mut units: Vec<u64>) -> Vec<u64> {
    modulus.invert_all(&mut units);
    vector::mul(modulus, &mut values, &units);
    values
}
