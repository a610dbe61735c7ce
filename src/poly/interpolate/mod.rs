//! Recovering multivariate polynomials from univariate images modulo primes.

mod dense;
mod logarithm;
mod roots;
mod sparse;

use std::ops::Range;

use super::Graded;
use crate::arith::primes::FourierPrime;
use crate::arith::{GrowingCrt, Integer, Modulus, primes};
use crate::control::{Control, Result, explain, thresholds};

/// The monomials of several polynomials, each in a slot of its own, with coefficients modulo a prime.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    pub variables: usize,
    exponents: Vec<u32>,
    pub residues: Vec<u64>,
    ends: Vec<usize>,
}

impl Terms {
    pub fn new(variables: usize) -> Self {
        Self { variables, ..Self::default() }
    }

    /// Adds a term to the open slot, unless it is zero.
    pub fn push(&mut self, exponents: impl IntoIterator<Item = u32>, residue: u64) {
        if residue != 0 {
            self.exponents.extend(exponents);
            self.residues.push(residue);
        }
    }

    pub fn end_slot(&mut self) {
        self.ends.push(self.residues.len());
    }

    pub fn slots(&self) -> usize {
        self.ends.len()
    }

    pub fn slot(&self, slot: usize) -> Range<usize> {
        slot.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[slot]
    }

    /// The most terms in one slot.
    pub fn widest(&self) -> usize {
        (0..self.slots()).map(|slot| self.slot(slot).len()).max().unwrap_or(0)
    }

    pub fn row(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.variables..][..self.variables]
    }

    /// The value of each monomial.
    pub fn monomials_at(&self, modulus: &Modulus, point: &[u64]) -> Vec<u64> {
        let value = |term: usize| {
            let powers = self.row(term).iter().zip(point).filter(|(exponent, _)| **exponent > 0);
            powers.fold(1, |product, (&exponent, &base)| modulus.mul(product, modulus.pow(base, exponent.into())))
        };
        (0..self.residues.len()).map(value).collect()
    }

    /// The residues, if the monomials are those of `other`.
    pub fn residues_like(self, other: &Self) -> Option<Vec<u64>> {
        (self.ends == other.ends && self.exponents == other.exponents).then_some(self.residues)
    }

    /// Lifts the coefficients from modulo `first` to the integers, until `accept` takes them.
    ///
    /// `residues` gives them modulo another prime, or nothing if the monomials turn out wrong. Primes that
    /// divide `avoid` are passed over. The search ends at `most_bits`, a bound on the true coefficients.
    pub fn lift<T>(
        &self,
        first: &Modulus,
        (avoid, most_bits): (&Integer, usize),
        mut residues: impl FnMut(&Modulus) -> Result<Option<Vec<u64>>>,
        mut accept: impl FnMut(&[Integer]) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (mut crt, mut rejected, mut failures) = (GrowingCrt::new(first, &self.residues), Vec::new(), 0);
        for prime in primes::large().filter(|prime| prime.value() != first.value() && avoid.residue(prime) != 0) {
            if crt.looks_settled() && crt.values != rejected {
                if let Some(result) = accept(&crt.values)? {
                    return Ok(Some(result));
                }
                rejected = crt.values.clone();
            } else if crt.values == rejected || crt.modulus.bits() > most_bits + 10 {
                failures += 1;
            }
            if failures >= 3 {
                break;
            }
            match residues(&prime)? {
                Some(residues) => crt.absorb(&prime, &residues),
                None => failures += 1,
            }
        }
        Ok(None)
    }
}

/// Turns the images of the inputs at a point, laid end to end, into the images of several targets.
/// It gives nothing at a point that it finds unlucky.
pub(crate) type Solver<'a> = &'a (dyn Fn(&Modulus, &[u64]) -> Result<Option<Vec<Vec<u64>>>> + Sync);

/// Polynomials known only by their univariate images, which follow from those of `inputs`.
/// In no variable does a target have a higher degree than the inputs.
pub(crate) struct BlackBox<'a> {
    pub inputs: &'a [Graded<'a>],
    pub solve: Solver<'a>,
    pub control: &'a Control,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strategy {
    Grid,
    Sparse,
}

impl BlackBox<'_> {
    /// Recovers one target over the integers, and hands its index, monomials and coefficients to `accept`.
    /// The images of the targets have the given `lengths`. The first input's leading coefficient is a single term.
    pub fn reconstruct<T>(
        &self,
        prime: &FourierPrime,
        strategy: Strategy,
        lengths: &[usize],
        mut accept: impl FnMut(usize, &Terms, &[Integer]) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        self.control.enter("interpolating");
        let shortest = (0..lengths.len()).min_by_key(|&target| lengths[target]).unwrap_or(0);
        let on_grid = |modulus: &Modulus| self.on_grid(modulus, shortest, lengths[shortest]);
        let (first, how) = match strategy {
            Strategy::Grid => (on_grid(&prime.modulus)?.map(|terms| (shortest, terms)), "a grid of points"),
            Strategy::Sparse => (self.sparsest(prime)?, "a geometric sequence of points"),
        };
        let Some((target, terms)) = first else { return Ok(None) };
        explain!(self.control, Interpolate, "Images on {} give {} terms.", how, terms.residues.len());
        let residues = |modulus: &Modulus| {
            explain!(self.control, Interpolate, "The coefficients need another prime, {}.", modulus.value());
            match strategy {
                Strategy::Grid => Ok(on_grid(modulus)?.and_then(|image| image.residues_like(&terms))),
                Strategy::Sparse => self.on_monomials(modulus, target, &terms),
            }
        };
        let bits = self.inputs.iter().flat_map(|input| &input.coefficients).map(|c| c.bits()).max().unwrap_or(0);
        let most_bits =
            2 * bits + self.width() + self.degrees().iter().map(|&degree| degree as usize).sum::<usize>() + 32;
        terms.lift(&prime.modulus, (self.inputs[0].leading(), most_bits), residues, |values| {
            accept(target, &terms, values)
        })
    }

    /// The highest degree in each variable but the main one.
    fn degrees(&self) -> Vec<u32> {
        let highest = |variable: usize| self.inputs.iter().map(|input| input.degrees[variable]).max().unwrap_or(0);
        (0..self.inputs[0].degrees.len()).map(highest).collect()
    }

    /// The length of the inputs' images together.
    fn width(&self) -> usize {
        self.inputs.iter().map(|input| input.ends.len()).sum()
    }

    /// Whether the inputs fill enough of their box for a grid of points to beat sparse interpolation.
    pub fn is_dense(&self) -> bool {
        let terms: usize = self.inputs.iter().map(Graded::len).sum();
        self.grid_cells() <= thresholds::GRID_CELLS_PER_TERM.get() * (terms + 16)
    }

    fn grid_cells(&self) -> usize {
        self.degrees().iter().fold(self.width(), |cells, &degree| cells.saturating_mul(degree as usize + 1))
    }
}
