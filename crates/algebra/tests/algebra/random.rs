//! Random polynomials for the tests.

use hensel_arith::control::Rng;
use hensel_arith::testing::integer;
use hensel_arith::{Integer, primes};

use hensel_algebra::poly::Flat;

/// The sizes of a random polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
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

/// Polynomials that differ from `poly` by one term: one changed, one gone, some of a higher degree, and some that
/// vanish modulo the first working primes.
pub fn near_misses(poly: &Flat, rng: &mut Rng) -> Vec<Flat> {
    let (term, degrees) = (poly.len().saturating_sub(1 + rng.usize(..poly.len().div_ceil(2))), poly.degrees());
    let primes = |count: usize| primes::large().take(count).map(|prime| Integer::from(prime.value())).product();
    let offsets = [Integer::ONE, -&poly.coefficients()[term], primes(1), primes(3)];
    // Within the box of the degrees and below the greatest term, but beyond the total degree.
    let mut corner = degrees.clone();
    corner[0] = corner[0].saturating_sub(1);
    let beyond: Vec<u32> =
        degrees.iter().enumerate().map(|(i, degree)| degree + u32::from(i + 1 == degrees.len())).collect();
    let others = [(&corner, Integer::ONE), (&corner, primes(2)), (&beyond, Integer::ONE), (&beyond, primes(1))];
    let changes = offsets
        .map(|c| Flat::monomial(poly.exponents(term), c))
        .into_iter()
        .chain(others.map(|(e, c)| Flat::monomial(e, c)));
    changes.map(|change| poly.add(&change)).filter(|miss| !miss.is_zero()).collect()
}
