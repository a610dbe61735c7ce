//! Quotients in the parameters as a field, for a run that takes no images.

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock};

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, Fractions};
use hensel_arith::control::{Error, Result, Rng};
use hensel_arith::{Field, Integer};

/// Its arithmetic cannot fail, so it keeps its first error for later, and gives zero from then on.
pub struct Functions<'a> {
    fractions: Fractions<'a>,
    parameters: usize,
    error: OnceLock<Error>,
    divisors: Mutex<BTreeSet<Flat>>,
}

/// Zero is nothing.
type Element = Option<Fraction>;

impl<'a> Functions<'a> {
    pub fn new(fractions: Fractions<'a>, parameters: usize) -> Self {
        Self { fractions, parameters, error: OnceLock::new(), divisors: Mutex::default() }
    }

    fn attempt(&self, work: impl FnOnce(&Fractions) -> Result<Fraction>) -> Element {
        let value = self.error.get().is_none().then(|| work(&self.fractions))?;
        value.map_err(|error| self.error.set(error)).ok().filter(|value| !value.is_zero())
    }

    pub fn of(&self, poly: &Flat) -> Element {
        self.attempt(|fractions| fractions.embed(poly.clone().into()))
    }

    /// A least common denominator, and the numerators over it.
    pub fn cleared(&self, values: Vec<Element>) -> Result<Vec<Flat>> {
        self.check()?;
        let values = [self.one()]
            .into_iter()
            .chain(values)
            .map(|value| value.unwrap_or_else(|| Flat::zero(self.parameters).into()));
        Ok(self.fractions.common_denominator(&Vec::from_iter(values))?.0)
    }

    /// The numerators of all that it has inverted, but for numbers.
    pub fn divisors(&self) -> BTreeSet<Flat> {
        self.divisors.lock().map(|divisors| divisors.clone()).unwrap_or_default()
    }

    pub fn check(&self) -> Result<()> {
        self.error.get().cloned().map_or(Ok(()), Err)
    }
}

impl Field for Functions<'_> {
    type Element = Element;
    type Sum = Element;

    fn characteristic(&self) -> Integer {
        self.fractions.domain.prime().cloned().unwrap_or_default()
    }

    fn element(&self, value: &Integer) -> Element {
        self.of(&Flat::constant(self.parameters, value.clone()))
    }

    fn random(&self, rng: &mut Rng) -> Element {
        self.element(&rng.i32(-99..100).into())
    }

    fn to_integer(&self, _: &Element) -> Option<Integer> {
        None
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        match (a, b) {
            (Some(a), Some(b)) => self.attempt(|fractions| fractions.add(a.clone(), b.clone())),
            _ => a.as_ref().or(b.as_ref()).cloned(),
        }
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        self.add(a, &b.as_ref().and_then(|b| self.attempt(|fractions| fractions.neg(b))))
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        let (a, b) = a.as_ref().zip(b.as_ref())?;
        self.attempt(|fractions| fractions.mul(a.clone(), b.clone()))
    }

    fn inverse(&self, unit: &Element) -> Element {
        let unit = unit.as_ref()?;
        self.divisors.lock().ok()?.extend((!unit.numerator.is_constant()).then(|| unit.numerator.clone()));
        self.attempt(|fractions| fractions.reciprocal(unit.clone()))
    }

    fn add_product(&self, sum: &mut Element, a: &Element, b: &Element) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    fn settle(&self, sum: Element) -> Element {
        sum
    }
}
