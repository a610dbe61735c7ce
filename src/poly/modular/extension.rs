//! A field with one more root: the residues modulo an irreducible polynomial.

use std::fmt;

use super::{PolyRing, QuotientRing, Residues};
use crate::arith::{Field, Integer, Modulus};
use crate::control::{Control, Result, Rng};

pub(crate) struct Extension<F: Field> {
    base: F,
    modulus: Residues<F>,
    /// One operation on elements is too short to need stopping.
    control: Control,
}

/// A polynomial in the root, trimmed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Algebraic<E>(pub Vec<E>);

impl<E: fmt::Display> fmt::Display for Algebraic<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "[{}]", itertools::join(&self.0, ","))
    }
}

impl<F: Field> Extension<F> {
    pub fn new(base: F, irreducible: Residues<F>) -> Self {
        let control = Control::single_threaded();
        Self { modulus: PolyRing::new(&base, &control).monic(irreducible), base, control }
    }

    fn ring(&self) -> PolyRing<'_, F> {
        PolyRing::new(&self.base, &self.control)
    }

    /// The value of a polynomial at the root.
    pub fn reduce(&self, poly: &[F::Element]) -> Algebraic<F::Element> {
        Algebraic(self.ring().rem(poly, &self.modulus).expect("nothing stops this handle"))
    }
}

impl Extension<Modulus> {
    /// A field with at least `2^bits` elements.
    pub fn of_size(prime: Modulus, bits: usize, control: &Control) -> Result<Self> {
        let (ring, mut rng) = (PolyRing::new(&prime, control), control.rng());
        let degree = (bits as f64 / (prime.value() as f64).log2()).ceil() as usize;
        'candidates: loop {
            let candidate: Vec<u64> = (0..degree).map(|_| prime.random(&mut rng)).chain([1]).collect();
            // Ben-Or's test: no factor of any degree up to half.
            let (quotient, mut power) = (QuotientRing::new(ring, &candidate)?, ring.x());
            for _ in 0..degree / 2 {
                power = quotient.pow(&power, &prime.order())?;
                if ring.gcd(&candidate, &ring.sub(power.clone(), &ring.x()))?.len() > 1 {
                    continue 'candidates;
                }
            }
            return Ok(Self::new(prime, candidate));
        }
    }
}

impl<F: Field> Field for Extension<F> {
    type Element = Algebraic<F::Element>;

    fn characteristic(&self) -> Integer {
        self.base.characteristic()
    }

    fn order(&self) -> Integer {
        self.base.order().pow(self.modulus.len() - 1)
    }

    fn element(&self, value: &Integer) -> Self::Element {
        Algebraic(self.ring().trim(vec![self.base.element(value)]))
    }

    /// Over the rationals it stays rational, which keeps the arithmetic small.
    fn random(&self, rng: &mut Rng) -> Self::Element {
        let len = if self.characteristic().is_zero() { 1 } else { self.modulus.len() - 1 };
        Algebraic(self.ring().trim((0..len).map(|_| self.base.random(rng)).collect()))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Algebraic(self.ring().add(a.0.clone(), &b.0))
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        Algebraic(self.ring().sub(a.0.clone(), &b.0))
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.reduce(&self.ring().mul(&a.0, &b.0))
    }

    fn inverse(&self, unit: &Self::Element) -> Self::Element {
        Algebraic(self.ring().inverse_modulo(&unit.0, &self.modulus).ok().flatten().expect("only units are inverted"))
    }
}
