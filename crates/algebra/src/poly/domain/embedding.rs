//! The images of a [`Tower`]: values for its roots modulo a word-size prime.

use hensel_arith::control::{Control, Result, Rng};
use hensel_arith::{Field, Modulus, factor_word, primes};

use super::Tower;
use super::tower::Root;
use crate::poly::{Flat, PolyRing};

/// The primes that are tried start here.
const FIRST: u64 = 1 << 49;

impl Root {
    /// Its monic polynomial at a point, if that keeps its degree and is square-free.
    pub(super) fn image(&self, ring: PolyRing<Modulus>, point: &[u64]) -> Result<Option<Vec<u64>>> {
        let image = ring.monic(self.minimal().image_in(self.variable, ring.field, point));
        Ok((image.len() == self.degree as usize + 1 && ring.is_square_free(&image)?).then_some(image))
    }

    /// A root of its [`Self::image`].
    pub(super) fn value(&self, ring: PolyRing<Modulus>, point: &[u64], rng: &mut Rng) -> Result<Option<u64>> {
        self.image(ring, point)?.map_or(Ok(None), |image| ring.some_root(&image, rng))
    }
}

impl Tower {
    /// Primes that are 1 modulo `step`, each with random values for the variables and fitting ones for the roots.
    /// For a workable tower, running out of them is next to impossible.
    pub fn points(
        &self,
        step: u64,
        mut rng: Rng,
        control: &Control,
    ) -> impl Iterator<Item = Result<(Modulus, Vec<u64>)>> {
        let primes = primes::in_progression(FIRST + rng.u64(..FIRST / 2), step);
        let attempt = move |prime: u64| {
            control.check()?;
            let prime = Modulus::new(prime);
            let mut point = prime.random_units(self.is_free.len(), &mut rng);
            for root in &self.roots {
                let Some(value) = root.value(PolyRing::new(&prime, control), &point, &mut rng)? else {
                    return Ok(None);
                };
                point[root.variable] = value;
            }
            Ok(Some((prime, point)))
        };
        primes.take(200 * self.degree()).map(attempt).filter_map(Result::transpose)
    }

    /// Whether `t^degree - value` is certainly irreducible over a workable tower.
    ///
    /// Otherwise `value` is a power by some prime in `degree` or, if 4 divides that, `-4` times a fourth power
    /// (Capelli). It would stay one at every point.
    pub fn proves_irreducible(&self, degree: u32, value: &Flat, control: &Control) -> Result<bool> {
        /// Half of all points or more are witnesses, if there are any.
        const TRIES: usize = 24;
        let mut open: Vec<(u64, i64)> =
            factor_word(degree as usize).into_iter().map(|(prime, _)| (prime as u64, 1)).collect();
        open.extend(degree.is_multiple_of(4).then_some((4, -4)));
        for found in self.points(degree.into(), control.rng(), control).take(TRIES) {
            let (prime, point) = found?;
            let point = Vec::from_iter(point.into_iter().enumerate());
            let image = value.evaluate_modulo(&point, &prime).leading().residue(&prime);
            open.retain(|&(exponent, factor)| {
                prime.pow(prime.mul(image, prime.reduce_signed(factor)), (prime.value() - 1) / exponent) <= 1
            });
            if open.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
