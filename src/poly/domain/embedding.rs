//! The images of a [`Tower`]: values for its roots modulo a word-size prime.

use std::sync::PoisonError;

use super::Tower;
use super::tower::Root;
use crate::arith::{Field, Modulus, factor_word, primes};
use crate::control::{Control, Result, Rng};
use crate::poly::{Dense, Flat, PolyRing};

/// A prime modulo which the roots have all their values.
#[derive(Clone)]
pub(crate) struct Splitting {
    pub prime: Modulus,
    /// For each choice of values, those, and the polynomial in the roots that is 1 there and 0 at the others.
    pub embeddings: Vec<(Vec<(usize, u64)>, Flat)>,
}

/// The primes that are tried start here.
const FIRST: u64 = 1 << 49;

impl Root {
    /// Its values at a point, if its polynomial keeps its degree there and is square-free.
    fn values(&self, ring: PolyRing<Modulus>, point: &[u64], rng: &mut Rng) -> Result<Vec<u64>> {
        let image = ring.monic(self.minimal().image_in(self.variable, ring.field, point));
        let is_good = image.len() == self.degree as usize + 1 && ring.is_square_free(&image)?;
        if is_good { ring.roots(&image, rng) } else { Ok(Vec::new()) }
    }
}

impl Tower {
    /// Primes that are 1 modulo `step`, each with random values for the variables and fitting ones for the roots.
    /// For a workable tower, running out of them is next to impossible.
    pub fn points(&self, step: u64, control: &Control) -> impl Iterator<Item = Result<(Modulus, Vec<u64>)>> {
        let mut rng = control.rng();
        let primes = primes::in_progression(FIRST + rng.u64(..FIRST / 2), step);
        let attempt = move |prime: u64| {
            control.check()?;
            let prime = Modulus::new(prime);
            let mut point = prime.random_units(self.is_free.len(), &mut rng);
            for root in &self.roots {
                let Some(value) = root.values(PolyRing::new(&prime, control), &point, &mut rng)?.pop() else {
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
        for found in self.points(degree.into(), control).take(TRIES) {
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

    /// The splitting with this number, of a numeric tower. Nothing if `tries` more primes bring none.
    pub fn splitting(&self, number: usize, tries: usize, control: &Control) -> Result<Option<Splitting>> {
        let mut known = self.splittings.lock().unwrap_or_else(PoisonError::into_inner);
        let start = known.last().map_or(FIRST, |last| last.prime.value() + 1);
        for prime in primes::from(start).take(if number < known.len() { 0 } else { tries }) {
            control.check()?;
            if let Some(splitting) = self.split_at(Modulus::new(prime), control)? {
                known.push(splitting);
                break;
            }
        }
        Ok(known.get(number).cloned())
    }

    fn split_at(&self, prime: Modulus, control: &Control) -> Result<Option<Splitting>> {
        let (ring, count, mut rng) = (PolyRing::new(&prime, control), self.is_free.len(), control.rng());
        let mut partial = vec![(vec![0; count], Flat::constant(count, 1.into()))];
        for root in &self.roots {
            let mut longer = Vec::new();
            for (mut point, basis) in partial {
                let values = root.values(ring, &point, &mut rng)?;
                if values.len() < root.degree as usize {
                    return Ok(None);
                }
                let minimal = root.minimal().image_in(root.variable, &prime, &point);
                for value in values {
                    let others = ring.quotient(&minimal, &[prime.neg(value), 1])?;
                    let scale = prime.inverse(ring.evaluate(&others, &value));
                    let lagrange = Dense::from_residues(&ring.scale(others, &scale), &prime);
                    let basis = basis.mul(&Flat::from_dense(count, root.variable, &lagrange), control)?;
                    point[root.variable] = value;
                    longer.push((point.clone(), basis.into_symmetric(&prime.value().into())));
                }
            }
            partial = longer;
        }
        let of_roots = |point: &[u64]| self.roots.iter().map(|root| (root.variable, point[root.variable])).collect();
        let embeddings = partial.into_iter().map(|(point, basis)| (of_roots(&point), basis)).collect();
        Ok(Some(Splitting { prime, embeddings }))
    }
}
