//! Fields behind one interface, so that a polynomial algorithm is written once for all of them.

use std::fmt::{Debug, Display};

use super::ntt::Spectrum;
use super::{Domain, Integer, Modulus, Ntt, vector};
use crate::control::thresholds::{self, Threshold};
use crate::control::{Control, Result, Rng};

/// A field, most often a finite one. A ring of residues modulo a prime power serves too, while only units are inverted.
///
/// The methods on slices have plain defaults, which [`Modulus`] replaces by vector kernels.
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
        target.iter_mut().for_each(|value| *value = self.mul(value, factor));
    }

    fn add_scaled(&self, target: &mut [Self::Element], source: &[Self::Element], factor: &Self::Element) {
        target.iter_mut().zip(source).for_each(|(value, other)| *value = self.add(value, &self.mul(other, factor)));
    }

    /// Adds a weighted sum of `rows`, each as long as the target.
    fn add_rows(&self, target: &mut [Self::Element], rows: &[Self::Element], weights: &[Self::Element]) {
        rows.chunks(target.len()).zip(weights).for_each(|(row, weight)| self.add_scaled(target, row, weight));
    }

    /// The product of two polynomials, neither empty.
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        let mut product = vec![Self::Element::default(); a.len() + b.len() - 1];
        a.iter().enumerate().for_each(|(i, factor)| self.add_scaled(&mut product[i..], b, factor));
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

impl Field for Modulus {
    type Element = u64;

    fn characteristic(&self) -> Integer {
        self.value().into()
    }

    fn element(&self, value: &Integer) -> u64 {
        value.residue(self)
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.u64(..self.value())
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.add(*a, *b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.sub(*a, *b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }

    fn inverse(&self, unit: &u64) -> u64 {
        self.inverse(*unit)
    }

    fn scale(&self, target: &mut [u64], factor: &u64) {
        vector::scale(self, target, *factor);
    }

    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        vector::add_scaled(self, target, source, *factor);
    }

    fn add_rows(&self, target: &mut [u64], rows: &[u64], weights: &[u64]) {
        vector::add_rows(self, target, rows, target.len(), weights);
    }

    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (shorter, len) = (a.len().min(b.len()), a.len() + b.len() - 1);
        if !self.is_past(thresholds::MODULAR_NTT_DEGREE, shorter) {
            return vector::convolve(self, a, b);
        }
        let mut product = Spectrum::new(self, a, len).multiply(self, b);
        product.truncate(len);
        product
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        let for_one_prime = if vector::delays_reductions() { threshold.get() } else { threshold.get() * 3 / 8 };
        degree > for_one_prime && degree > for_one_prime * Spectrum::primes_for(self, 1 << 10).len()
    }

    fn quick_gcd(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        // A long first quotient is better found by division.
        (a.len().abs_diff(b.len()) <= 8 && a.len() <= thresholds::EUCLID_DEGREE.get()).then(|| {
            let (mut a, mut b) = (a.to_vec(), b.to_vec());
            vector::euclid(self, &mut a, &mut b);
            a
        })
    }

    fn multiplier(&self, poly: &[u64], least_len: usize) -> Multiplier<u64> {
        Multiplier::Transformed(Spectrum::new(self, poly, least_len))
    }

    fn mul_cyclic(&self, multiplier: &Multiplier<u64>, other: &[u64]) -> Vec<u64> {
        let Multiplier::Transformed(spectrum) = multiplier else { unreachable!("made by another field") };
        spectrum.multiply(self, other)
    }
}

/// The residues modulo a number of any size.
#[derive(Clone)]
pub(crate) struct BigModulus(Integer);

impl BigModulus {
    pub fn new(value: Integer) -> Self {
        Self(value)
    }
}

impl Field for BigModulus {
    type Element = Integer;

    fn characteristic(&self) -> Integer {
        self.0.clone()
    }

    fn element(&self, value: &Integer) -> Integer {
        value.modulo(&self.0)
    }

    fn random(&self, rng: &mut Rng) -> Integer {
        self.0.random_below(rng)
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum >= self.0 { sum - &self.0 } else { sum }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        if a < b { a + &self.0 - b } else { a - b }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % &self.0
    }

    fn inverse(&self, unit: &Integer) -> Integer {
        unit.inverse_modulo(&self.0).expect("only units are inverted")
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let mut product = vec![Integer::ZERO; a.len() + b.len() - 1];
        let (a, b) = (Integer::entries(a), Integer::entries(b));
        let long = (a.len().min(b.len()) > 8).then(|| Domain::Line.multiply(&a, &b, &Control::single_threaded()).ok());
        match long.flatten() {
            Some(entries) => entries.into_iter().for_each(|(i, value)| product[i] = value),
            None => a.iter().for_each(|(i, x)| b.iter().for_each(|(j, y)| product[i + j] += *x * *y)),
        }
        product.iter().map(|value| value % &self.0).collect()
    }
}
