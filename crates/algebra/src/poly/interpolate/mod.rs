//! Recovering multivariate polynomials from univariate images in finite fields.

mod bounded;
mod dense;
mod inputs;
mod logarithm;
mod roots;
mod sparse;
mod terms;
mod weights;

pub(crate) use bounded::{Bounded, on_a_line};
use hensel_arith::control::{Control, Result, explain, thresholds};
use hensel_arith::{Field, GrowingCrt, Integer};
pub use inputs::raised;
pub(crate) use inputs::{Inputs, Rows};
pub use sparse::{Sampled, Sampler, Sparse};
pub use terms::{Monomials, Terms};

use super::{Graded, Images};

/// Turns the images of the inputs at a point, laid end to end, into the images of several targets.
/// It gives nothing at a point that it finds unlucky.
pub type Solver<'a, F> =
    &'a (dyn Fn(&F, &[<F as Field>::Element]) -> Result<Option<Vec<Vec<<F as Field>::Element>>>> + Sync);

/// Takes the index of a target, its monomials and its coefficients, and confirms them.
type Accept<'a, T> = &'a dyn Fn(usize, &Monomials, &[Integer]) -> Result<Option<T>>;

/// Guesses a target's coefficients from their residues.
type Read<'a> = &'a dyn Fn(&Monomials, &GrowingCrt) -> Option<Vec<Integer>>;

/// Polynomials known only by their univariate images, which follow from those of `inputs`.
/// In no variable does a target have a higher degree than the inputs.
pub struct BlackBox<'a, F: Field> {
    pub inputs: &'a [Graded<'a>],
    pub solve: Solver<'a, F>,
    pub control: &'a Control,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    Grid,
    Sparse,
}

/// The size of a field in which interpolation from inputs of this many terms and this sum of degrees seldom fails.
pub fn order_for(terms: usize, degrees: usize) -> u64 {
    (terms / 2 + 32 * degrees + 2000) as u64
}

impl<F: Field> BlackBox<'_, F> {
    /// Recovers one target over the domain, and hands it to `accept`.
    /// The images of the targets have the given `lengths`. The first input's leading coefficient is a single term.
    pub fn reconstruct<T>(
        &self,
        images: &Images<F>,
        strategy: Strategy,
        lengths: &[usize],
        read: Read,
        accept: Accept<T>,
    ) -> Result<Option<T>> {
        self.control.enter("interpolating");
        let shortest = (0..lengths.len()).min_by_key(|&target| lengths[target]).unwrap_or(0);
        let on_grid = |field: &F| self.on_grid(field, shortest, lengths[shortest]);
        let sparse = Sparse { source: self, degrees: self.degrees(), control: self.control };
        let (first, how) = match strategy {
            Strategy::Grid => (on_grid(images.field)?.map(|terms| (shortest, terms)), "a grid of points"),
            Strategy::Sparse => (sparse.sparsest(images.field)?, "a geometric sequence of points"),
        };
        let Some((target, terms)) = first else { return Ok(None) };
        explain!(self.control, Interpolate, "Images on {} give {} terms.", how, terms.residues.len());
        let has_many_terms = terms.monomials.widest() > thresholds::KNOWN_TERMS.get();
        let mut residues = |field: &F| match strategy {
            Strategy::Grid if has_many_terms => Ok(on_grid(field)?.and_then(|image| image.residues_like(&terms))),
            _ => sparse.on_monomials(field, target, &terms.monomials),
        };
        let bits = self.inputs.iter().flat_map(|input| &input.coefficients).map(|c| c.bits()).max().unwrap_or(0);
        let most_bits =
            2 * bits + self.width() + self.degrees().iter().map(|&degree| degree as usize).sum::<usize>() + 32;
        images.come_back(
            (&terms.residues, most_bits),
            &mut residues,
            &|crt| read(&terms.monomials, crt),
            &mut |values| accept(target, &terms.monomials, values),
            self.control,
        )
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
