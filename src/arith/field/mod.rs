//! Fields behind one interface, so that a polynomial algorithm is written once for all of them.

mod big;
mod prime;
mod word;

use std::fmt::{Debug, Display};

pub(crate) use big::BigModulus;
pub(crate) use prime::PrimeField;

use super::ntt::Spectrum;
use super::{Integer, Ntt};
use crate::control::thresholds::Threshold;
use crate::control::{Control, Result, Rng, poll_at, polled, zeros};

/// A field, most often a finite one. A ring of residues modulo a prime power serves too, while only units are inverted.
///
/// The methods on slices have plain defaults, which [`Modulus`](super::Modulus) replaces by vector kernels.
pub(crate) trait Field: Sync {
    /// Its default is zero.
    type Element: Clone + PartialEq + Default + Debug + Display + Send + Sync;

    fn characteristic(&self) -> Integer;
    fn element(&self, value: &Integer) -> Self::Element;
    fn random(&self, rng: &mut Rng) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn inverse(&self, unit: &Self::Element) -> Self::Element;

    /// The number of elements; zero for infinitely many.
    fn order(&self) -> Integer {
        self.characteristic()
    }

    fn one(&self) -> Self::Element {
        self.element(&Integer::ONE)
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == Self::Element::default()
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&Self::Element::default(), a)
    }

    fn power(&self, base: &Self::Element, exponent: &Integer, control: &Control) -> Result<Self::Element> {
        (0..exponent.bits()).rev().try_fold(self.one(), |power, bit| {
            control.check()?;
            let square = self.mul(&power, &power);
            Ok(if exponent.bit(bit) { self.mul(&square, base) } else { square })
        })
    }

    fn scale(&self, target: &mut [Self::Element], factor: &Self::Element) {
        for (i, value) in target.iter_mut().enumerate() {
            poll_at(i);
            *value = self.mul(value, factor);
        }
    }

    fn add_scaled(&self, target: &mut [Self::Element], source: &[Self::Element], factor: &Self::Element) {
        for (value, (_, other)) in target.iter_mut().zip(polled(source)) {
            *value = self.add(value, &self.mul(other, factor));
        }
    }

    /// Adds a weighted sum of `rows`, each as long as the target.
    fn add_rows(&self, target: &mut [Self::Element], rows: &[Self::Element], weights: &[Self::Element]) {
        rows.chunks(target.len()).zip(weights).for_each(|(row, weight)| self.add_scaled(target, row, weight));
    }

    /// The product of two polynomials, neither empty.
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        let mut product = zeros(a.len() + b.len() - 1);
        polled(a).for_each(|(i, factor)| self.add_scaled(&mut product[i..], b, factor));
        product
    }

    /// Whether a degree is past the threshold of some fast algorithm. Without vector kernels that comes sooner.
    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > threshold.get() / 4
    }

    /// A gcd of two trimmed polynomials, where the field has a quicker way than repeated division.
    fn quick_gcd(&self, _: &[Self::Element], _: &[Self::Element]) -> Option<Vec<Self::Element>> {
        None
    }

    /// Readies `poly` for products modulo `x^len - 1`, where `len` is [`Ntt::length_for`] the given one.
    fn multiplier(&self, poly: &[Self::Element], least_len: usize) -> Multiplier<Self::Element> {
        Multiplier::Plain(poly.to_vec(), Ntt::length_for(least_len))
    }

    fn mul_cyclic(&self, multiplier: &Multiplier<Self::Element>, other: &[Self::Element]) -> Vec<Self::Element> {
        let Multiplier::Plain(poly, len) = multiplier else { unreachable!("made by another field") };
        let mut wrapped = vec![Self::Element::default(); *len];
        self.convolve(poly, other).chunks(*len).for_each(|turn| self.add_scaled(&mut wrapped, turn, &self.one()));
        wrapped
    }
}

/// A polynomial that many others will be multiplied by.
pub(crate) enum Multiplier<E> {
    Plain(Vec<E>, usize),
    Transformed(Spectrum),
}
