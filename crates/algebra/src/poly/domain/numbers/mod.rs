//! A [`Tower`] of numbers as a vector space over the rationals. Its basis is the monomials in the roots.
//!
//! Its images are taken at *places*: a prime with a value for each root. The way back is in [`recovery`].

mod places;
mod recovery;
mod sizes;
mod spread;

use std::sync::{Mutex, OnceLock};

use hensel_arith::control::{Control, Result};
use hensel_arith::{Arrange, Integer};
pub use places::Place;
use places::Splitting;
pub use recovery::Reader;
pub(crate) use recovery::{Image, RationalPoly, Recovery};
pub(crate) use spread::Spread;

use super::Tower;
use super::tower::Root;
use crate::poly::Flat;

#[derive(Clone, Copy)]
pub struct NumberField<'a> {
    pub tower: &'a Tower,
    pub control: &'a Control,
}

/// What has been worked out about a field.
#[derive(Default)]
pub(super) struct Known {
    /// Empty once the search for a first one has failed.
    splittings: Mutex<Option<Vec<Splitting>>>,
    radii: OnceLock<Vec<f64>>,
    different: OnceLock<sizes::Different>,
    inverse_different: OnceLock<RationalPoly>,
}

impl Tower {
    /// Itself, if it is a workable field of numbers and more than the rationals.
    pub fn numbers<'a>(&'a self, control: &'a Control) -> Option<NumberField<'a>> {
        (self.base.prime().is_none() && self.is_numeric() && self.is_workable() && self.degree() > 1)
            .then_some(NumberField { tower: self, control })
    }
}

pub(super) fn once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl<'a> NumberField<'a> {
    pub fn degree(self) -> usize {
        self.tower.degree()
    }

    /// A root of degree 1 occurs in no normal form.
    fn roots(self) -> impl DoubleEndedIterator<Item = &'a Root> {
        self.tower.roots.iter().filter(|root| root.degree > 1)
    }

    /// The place in the basis of a term's roots. The first root counts least.
    fn coordinate(self, exponents: &[u32]) -> usize {
        self.roots().rfold(0, |place, root| place * root.degree as usize + exponents[root.variable] as usize)
    }

    /// Appends a monomial in the free variables times the number with these coordinates.
    pub fn push(self, poly: &mut Flat, monomial: &[u32], coordinates: impl DoubleEndedIterator<Item = Integer>) {
        let mut exponents = monomial.to_vec();
        for (mut place, coordinate) in (0..self.degree()).rev().zip(coordinates.rev()) {
            for root in self.roots() {
                (exponents[root.variable], place) =
                    ((place % root.degree as usize) as u32, place / root.degree as usize);
            }
            poly.push(&exponents, coordinate);
        }
    }

    /// Each monomial of the basis, from the values of the roots.
    fn basis<T: Clone>(self, one: T, value: impl Fn(usize) -> T, mul: impl Fn(&T, &T) -> T) -> Vec<T> {
        self.roots().fold(vec![one], |mut basis, root| {
            let value = value(root.variable);
            for lower in 0..basis.len() * (root.degree as usize - 1) {
                basis.push(mul(&basis[lower], &value));
            }
            basis
        })
    }

    /// The product of many, up to a rational factor.
    pub fn product(self, mut factors: Vec<Flat>) -> Result<Flat> {
        loop {
            factors.arrange_by_key(|factor| std::cmp::Reverse(factor.len()));
            let first = factors.pop().expect("there is a factor");
            let Some(second) = factors.pop() else { return Ok(first) };
            let [product] = self.tower.reduce([first.mul(&second, self.control)?], self.control)?;
            factors.push(product.primitive());
        }
    }

    /// Whether two polynomials other than zero differ by a number.
    pub fn are_associates(self, a: &Flat, b: &Flat) -> Result<bool> {
        let [a_lead, b_lead] = [a, b].map(|poly| self.tower.leading_term(poly).1);
        self.is_zero(a.mul(&b_lead, self.control)?.sub(&b.mul(&a_lead, self.control)?))
    }

    pub fn is_zero(self, poly: Flat) -> Result<bool> {
        Ok(self.tower.reduce([poly], self.control)?[0].is_zero())
    }
}
