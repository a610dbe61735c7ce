//! Random polynomials for the tests.

use super::Flat;
use crate::arith::tests::integer;
use crate::control::Rng;

/// The sizes of a random polynomial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub variables: usize,
    pub terms: usize,
    /// In each variable.
    pub degree: u32,
    pub bits: usize,
}

impl Sizes {
    pub const fn new(variables: usize, terms: usize, degree: u32, bits: usize) -> Self {
        Self { variables, terms, degree, bits }
    }

    /// Never zero.
    pub fn draw(&self, rng: &mut Rng) -> Flat {
        let mut poly = Flat::zero(self.variables);
        for _ in 0..rng.usize(self.terms.div_ceil(2)..=self.terms) {
            poly.push(
                &(0..self.variables).map(|_| rng.u32(0..=self.degree)).collect::<Vec<_>>(),
                integer(rng, self.bits),
            );
        }
        Some(poly.sorted()).filter(|poly| !poly.is_zero()).unwrap_or_else(|| self.draw(rng))
    }

    /// Irreducible by Eisenstein's criterion at 2, in the variable `main`.
    pub fn draw_irreducible(&self, main: usize, rng: &mut Rng) -> Flat {
        let lower = self.draw(rng).scale(&4.into());
        let leading = Flat::power_of(self.variables, main, lower.degree(main) + 1);
        leading.add(&lower).add(&Flat::constant(self.variables, 2.into()))
    }
}
