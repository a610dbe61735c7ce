//! The places of a number field: primes of degree 1, each as values for the roots modulo a word.

use std::sync::PoisonError;

use hensel_arith::control::{Result, Rng};
use hensel_arith::{Field, Integer, Modulus, primes};

use super::NumberField;
use crate::poly::{Dense, PolyRing};

#[derive(Clone)]
pub struct Place {
    pub prime: Modulus,
    /// A value for each variable, of which only those of the roots count. Each is a simple root.
    point: Vec<u64>,
    pub(super) basis: Vec<u64>,
}

/// All the places over a prime that has as many as the degree.
/// With each come the coordinates of the number that is 1 there and 0 at the others.
pub(super) type Splitting = Vec<(Place, Vec<u64>)>;

impl<'a> NumberField<'a> {
    fn place_at(self, prime: Modulus, point: Vec<u64>) -> Place {
        Place { basis: self.basis(1, |variable| point[variable], |a, b| prime.mul(*a, *b)), prime, point }
    }

    /// A place over this prime, if one is found. By Chebotarev's theorem, that is so at least once in `degree` times.
    pub fn place(self, prime: Modulus, rng: &mut Rng) -> Result<Option<Place>> {
        self.control.check()?;
        let (ring, mut point) = (PolyRing::new(&prime, self.control), vec![0; self.tower.is_free.len()]);
        for root in self.roots() {
            let Some(value) = root.value(ring, &point, rng)? else { return Ok(None) };
            point[root.variable] = value;
        }
        Ok(Some(self.place_at(prime, point)))
    }

    pub fn large_places(self) -> impl Iterator<Item = Result<Place>> + use<'a> {
        let mut rng = self.control.rng();
        primes::large().filter_map(move |prime| self.place(prime, &mut rng).transpose())
    }

    /// The basis at a place, modulo a power of its prime, by Newton's iteration.
    pub fn lifted_basis(self, place: &Place, modulus: &Integer) -> Result<Vec<Integer>> {
        let at = |poly: &Dense, x: &Integer| {
            poly.coefficients().iter().rfold(Integer::ZERO, |sum, c| (sum * x + c).symmetric(modulus))
        };
        let mut values: Vec<(usize, Integer)> = Vec::new();
        for root in self.roots() {
            let minimal = root.minimal().evaluate(&values, self.control)?.to_dense(root.variable).symmetric(modulus);
            let (slope, mut value) = (minimal.derivative(), Integer::from(place.point[root.variable]));
            let mut inverse = Integer::from(place.prime.inverse(at(&slope, &value).residue(&place.prime)));
            while let Some(error) = Some(at(&minimal, &value)).filter(|error| !error.is_zero()) {
                self.control.check()?;
                value = (value - error * &inverse).symmetric(modulus);
                inverse = (&inverse * (Integer::from(2) - &inverse * at(&slope, &value))).symmetric(modulus);
            }
            values.push((root.variable, value));
        }
        let value = |variable: usize| values.iter().find(|pair| pair.0 == variable).expect("it is a root").1.clone();
        Ok(self.basis(Integer::ONE, value, |a, b| (a * b).symmetric(modulus)))
    }

    /// Whether a prime that splits the field turns up for less than a lattice of its degree would cost.
    pub fn splits_often(self) -> Result<bool> {
        Ok(self.degree() > hensel_arith::control::thresholds::LATTICE_FIELD_DEGREE.get()
            && self.splitting(0)?.is_some())
    }

    /// The splitting with this number; nothing if there was no first one.
    pub(super) fn splitting(self, number: usize) -> Result<Option<Splitting>> {
        let mut known = self.tower.known.splittings.lock().unwrap_or_else(PoisonError::into_inner);
        if known.is_none() {
            let tries = self.degree() * (8 + self.degree() / 8);
            *known = Some(Vec::from_iter(self.next_splitting(1 << 49, tries)?));
        }
        let known = known.get_or_insert_default();
        while let Some(last) = known.last().filter(|_| known.len() <= number) {
            known.extend(self.next_splitting(last[0].0.prime.value() + 1, usize::MAX)?);
        }
        Ok(known.get(number).cloned())
    }

    fn next_splitting(self, start: u64, tries: usize) -> Result<Option<Splitting>> {
        primes::from(start).take(tries).find_map(|prime| self.split_at(Modulus::new(prime)).transpose()).transpose()
    }

    fn split_at(self, prime: Modulus) -> Result<Option<Splitting>> {
        let (ring, mut rng) = (PolyRing::new(&prime, self.control), self.control.rng());
        // One choice of values turns most primes down.
        if self.roots().nth(1).is_some() && self.place(prime, &mut rng)?.is_none() {
            return Ok(None);
        }
        let mut partial = vec![(vec![0; self.tower.is_free.len()], vec![1])];
        for root in self.roots() {
            let mut longer = Vec::new();
            for (mut point, weights) in partial {
                self.control.check()?;
                let Some(minimal) = root.image(ring, &point)? else { return Ok(None) };
                if ring.linear_part(&minimal)?.len() < minimal.len() {
                    return Ok(None);
                }
                for value in ring.roots(&minimal, &mut rng)? {
                    let others = ring.quotient(&minimal, &[prime.neg(value), 1])?;
                    let scale = prime.inverse(ring.evaluate(&others, &value));
                    let lagrange = others.iter().flat_map(|&c| weights.iter().map(move |&w| prime.mul(c, w)));
                    let mut weights: Vec<u64> = lagrange.collect();
                    prime.scale(&mut weights, &scale);
                    point[root.variable] = value;
                    longer.push((point.clone(), weights));
                }
            }
            partial = longer;
        }
        Ok(Some(partial.into_iter().map(|(point, weights)| (self.place_at(prime, point), weights)).collect()))
    }

    /// All places over the splitting prime with this number, in a field that [splits often](Self::splits_often).
    pub fn conjugate_places(self, number: usize) -> Result<Vec<Place>> {
        Ok(self.splitting(number)?.into_iter().flatten().map(|(place, _)| place).collect())
    }
}
