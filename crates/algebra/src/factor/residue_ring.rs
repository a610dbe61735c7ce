//! The polynomials modulo a prime and a monic polynomial: a finite field if that is irreducible, and a ring otherwise.
//! An element is its remainder, with coefficients that are not negative.

use std::sync::OnceLock;

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::characteristic_polynomial;
use hensel_arith::{Field, FiniteField, Integer, Spelling, Units, divisors, factor_integer, in_field};

use super::finite_field;
use crate::poly::{Dense, GaloisField, PolyRing, QuotientRing};

pub struct ResidueRing {
    pub base: GaloisField,
    pub modulus: Dense,
    spelling: Spelling,
    /// The degree and the multiplicity of each irreducible factor of the modulus.
    shape: Vec<(usize, usize)>,
    /// Those of the number of units, once they have been asked for.
    primes: OnceLock<Vec<Integer>>,
}

impl GaloisField {
    /// In a prime field, with coefficients that are not negative.
    pub fn natural(&self, poly: &Dense) -> Dense {
        poly.map(|c| c.modulo(self.prime()))
    }

    /// The monic irreducible factors of a polynomial other than zero.
    pub fn factors(&self, poly: &Dense, control: &Control) -> Result<Vec<(Dense, usize)>> {
        in_field!(self.base(), |field| {
            let ring = PolyRing::new(field, control);
            let factors = finite_field::factor(ring, &ring.reduce(poly.coefficients()))?;
            Ok(factors.iter().map(|(factor, power)| (ring.to_dense(factor), *power)).collect())
        })
    }

    /// Over a prime field, the first monic irreducible polynomial of a positive degree, or the first whose root
    /// generates all units.
    pub fn first_irreducible(&self, degree: usize, is_primitive: bool, control: &Control) -> Result<Dense> {
        let primes = if is_primitive { primes_of_units(self.prime(), degree, control)? } else { Vec::new() };
        let accept = |poly: Dense| {
            let ring = ResidueRing::of_shape(self.prime(), &poly, vec![(degree, 1)]);
            Ok(!is_primitive || ResidueRing { primes: primes.clone().into(), ..ring }.has_primitive_root(control)?)
        };
        let linear = |root: i64| self.natural(&Dense::new(vec![(-root).into(), Integer::ONE]));
        match degree {
            1 => (0..)
                .find_map(|root| accept(linear(root)).map(|is_it| is_it.then(|| linear(root))).transpose())
                .expect("the search has no end"),
            _ => in_field!(self.base(), |field| {
                let ring = PolyRing::new(field, control);
                Ok(self.natural(&ring.to_dense(&ring.first_irreducible(degree, &|poly| accept(ring.to_dense(poly)))?)))
            }),
        }
    }
}

/// Those of `prime^degree - 1`. What it shares with the lower powers is factored there.
fn primes_of_units(prime: &Integer, degree: usize, control: &Control) -> Result<Vec<Integer>> {
    let (mut primes, mut lower) = (Vec::new(), divisors(&degree.into(), control)?);
    lower.sort();
    for degree in lower.iter().filter_map(Integer::to_usize) {
        let mut rest = prime.pow(degree) - Integer::ONE;
        primes.iter().try_for_each(|known| hensel_arith::remove_powers(&mut rest, known, control).map(drop))?;
        primes.extend(factor_integer(&rest, control)?.into_iter().map(|(prime, _)| prime));
    }
    Ok(primes)
}

impl ResidueRing {
    /// The polynomial has a positive degree modulo the prime.
    pub fn new(prime: &Integer, modulus: &Dense, control: &Control) -> Result<Self> {
        let base = GaloisField::new(prime.clone());
        let modulus = base.natural(modulus);
        let shape = base.factors(&modulus, control)?.iter().map(|(factor, power)| (factor.degree(), *power)).collect();
        Ok(Self::of_shape(prime, &modulus.scale(&base.inverse(modulus.leading())), shape))
    }

    fn of_shape(prime: &Integer, monic: &Dense, shape: Vec<(usize, usize)>) -> Self {
        let (base, spelling) = (GaloisField::new(prime.clone()), Spelling::new(prime, monic.coefficients()));
        Self { modulus: base.natural(monic), base, spelling, shape, primes: OnceLock::new() }
    }

    pub fn is_field(&self) -> bool {
        matches!(self.shape[..], [(_, 1)])
    }

    pub fn cardinality(&self) -> Integer {
        self.spelling.order()
    }

    pub fn unit_count(&self) -> Integer {
        let prime = self.base.prime();
        self.shape
            .iter()
            .map(|&(degree, power)| (prime.pow(degree) - Integer::ONE) * prime.pow(degree * (power - 1)))
            .product()
    }

    pub fn reduce(&self, poly: &Dense) -> Dense {
        Dense::new(self.spelling.reduce(poly.coefficients().to_vec()))
    }

    pub fn add(&self, a: &Dense, b: &Dense) -> Dense {
        self.reduce(&a.sub(&b.map(|c| -c)))
    }

    pub fn mul(&self, a: &Dense, b: &Dense, control: &Control) -> Result<Dense> {
        Ok(self.reduce(&a.mul(b, control)?))
    }

    /// Nothing if it is no unit.
    pub fn inverse(&self, element: &Dense, control: &Control) -> Result<Option<Dense>> {
        if element.is_zero() {
            return Ok(None);
        }
        let [inverse, _, gcd] = element.extended_gcd_modulo(&self.modulus, &self.base, control)?;
        Ok((gcd.degree() == 0).then(|| self.reduce(&inverse)))
    }

    /// Nothing for a negative power of what is no unit.
    pub fn signed_power(&self, base: &Dense, exponent: &Integer, control: &Control) -> Result<Option<Dense>> {
        let base = if exponent.is_negative() { self.inverse(base, control)? } else { Some(base.clone()) };
        base.map(|base| self.power(&base, &exponent.abs(), control)).transpose()
    }

    fn power(&self, base: &Dense, exponent: &Integer, control: &Control) -> Result<Dense> {
        in_field!(self.base.base(), |field| {
            let ring = PolyRing::new(field, control);
            let quotient = QuotientRing::new(ring, &ring.reduce(self.modulus.coefficients()))?;
            Ok(self.base.natural(&ring.to_dense(&quotient.pow(&ring.reduce(base.coefficients()), exponent)?)))
        })
    }

    /// `outer(inner)`
    pub fn compose(&self, outer: &Dense, inner: &Dense, control: &Control) -> Result<Dense> {
        let step = |sum: Dense, c: &Integer| Ok(self.reduce(&sum.mul(inner, control)?.sub(&Dense::constant(-c))));
        outer
            .coefficients()
            .iter()
            .try_rfold(Dense::constant(Integer::ZERO), |sum, c| control.check().and_then(|()| step(sum, c)))
    }

    /// That of multiplying by an element. Its coefficients give the trace and the norm.
    pub fn characteristic_polynomial(&self, element: &Dense, control: &Control) -> Result<Dense> {
        fn within<F: Field>(ring: PolyRing<F>, [element, modulus]: [&Dense; 2]) -> Result<Dense> {
            let size = modulus.degree();
            ring.control.reserve::<F::Element>(size.saturating_pow(2).saturating_mul(4))?;
            let rows =
                ring.shifted_rows(&ring.reduce(element.coefficients()), &ring.reduce(modulus.coefficients()), size);
            let apply = |vector: &[F::Element]| {
                let mut product = vec![F::Element::default(); size];
                ring.field.add_rows(&mut product, &rows, vector);
                product
            };
            Ok(ring.to_dense(&characteristic_polynomial(ring.field, size, apply, ring.control)?))
        }
        Ok(self.base.natural(&in_field!(self.base.base(), |field| within(
            PolyRing::new(field, control),
            [element, &self.modulus]
        ))?))
    }

    /// In a field, the characteristic polynomial is a power of it.
    pub fn minimal_polynomial(&self, element: &Dense, control: &Control) -> Result<Dense> {
        let whole = self.characteristic_polynomial(element, control)?;
        in_field!(self.base.base(), |field| {
            let ring = PolyRing::new(field, control);
            Ok(self.base.natural(&ring.to_dense(&ring.square_free(&ring.reduce(whole.coefficients()))?[0].0)))
        })
    }

    /// The group, whose members are given by [`Self::spell`].
    pub fn units<'a>(&self, control: &'a Control) -> Result<Units<'a>> {
        let (prime, mut exponent) = (self.base.prime(), Integer::ONE);
        for &(degree, power) in &self.shape {
            let least_above =
                (0..).map(|count| prime.pow(count)).find(|high| *high >= power.into()).unwrap_or_default();
            exponent = exponent.lcm(&((prime.pow(degree) - Integer::ONE) * least_above));
        }
        if self.primes.get().is_none() {
            let primes = self
                .shape
                .iter()
                .map(|&(degree, _)| primes_of_units(prime, degree, control))
                .collect::<Result<Vec<_>>>()?;
            self.primes.get_or_init(|| primes.concat());
        }
        Units::of_ring(
            self.arithmetic(),
            [self.unit_count(), exponent],
            self.primes.get().map_or(&[], Vec::as_slice),
            control,
        )
    }

    fn arithmetic(&self) -> FiniteField {
        if self.modulus.degree() > 1 {
            FiniteField::spelled(&self.spelling)
        } else {
            FiniteField::prime(self.base.prime())
        }
    }

    pub fn spell(&self, element: &Dense) -> Integer {
        self.spelling.write(element.coefficients())
    }

    pub fn has_primitive_root(&self, control: &Control) -> Result<bool> {
        let root = self.reduce(&Dense::new(vec![Integer::ZERO, Integer::ONE]));
        Ok(self.is_field() && self.units(control)?.is_generator(&self.spell(&root))?)
    }

    /// The first element that generates all units, if any does.
    pub fn generator(&self, control: &Control) -> Result<Option<Dense>> {
        let units = self.units(control)?;
        if self.modulus.degree() == 1 || units.count != units.exponent {
            return Ok(units.generator()?.map(Dense::constant));
        }
        in_field!(self.base.base(), |field| {
            let ring = PolyRing::new(field, control);
            let candidates = ring.counted().map(|poly| self.reduce(&ring.to_dense(&poly)));
            { candidates }
                .find_map(|poly| units.is_generator(&self.spell(&poly)).map(|is_it| is_it.then_some(poly)).transpose())
                .transpose()
        })
    }

    /// In a field, all elements that have this power by a positive exponent, in no order.
    pub fn roots(&self, power: &Dense, exponent: &Integer, control: &Control) -> Result<Vec<Dense>> {
        if power.is_zero() {
            return Ok(vec![power.clone()]);
        }
        // Only what the exponent shares with the number of units is left to factoring.
        let count = self.unit_count();
        let [degree, weight, _] = exponent.extended_gcd(&count);
        if self.power(power, &(&count / &degree), control)? != Dense::constant(Integer::ONE) {
            return Ok(Vec::new());
        }
        let (degree, value) =
            (degree.to_usize().unwrap_or(usize::MAX), self.spell(&self.power(power, &weight.modulo(&count), control)?));
        hensel_arith::control::limits::DEGREE.check(degree)?;
        let roots: Vec<Integer> = in_field!(&self.arithmetic(), |field| {
            let ring = PolyRing::new(field, control);
            let binomial = ring.reduce(Dense::from_entries([(degree, Integer::ONE), (0, -value)]).coefficients());
            ring.roots(&binomial, &mut control.rng())?.iter().filter_map(|root| field.to_integer(root)).collect()
        });
        Ok(roots.iter().map(|root| Dense::new(self.spelling.read(root))).collect())
    }
}
