//! Fields behind one interface, so that a polynomial algorithm is written once for all of them.
//! It knows no domain of coefficients, and no way back from an image.

mod big;
mod binary;
mod bit_poly;
mod bits;
mod digits;
mod finite;
mod kernels;
mod logarithms;
pub(crate) mod modulus;
mod montgomery;
mod rational;
mod spelling;
mod subfield;
#[cfg(test)]
pub(crate) mod tests;
mod trinomial;
mod variants;
mod word;

use std::fmt::Debug;
use std::hash::Hash;

pub use big::BigModulus;
pub use bit_poly::{BitPoly, BitResidues};
pub use finite::FiniteField;
pub use rational::Rationals;
pub use spelling::Spelling;

use crate::control::thresholds::Threshold;
use crate::control::{Control, Result, Rng, poll_at, polled};
use crate::transform::ntt::Spectrum;
use crate::vector::{BATCH, Run, Sums};
use crate::{Integer, Ntt};

/// A field, most often a finite one. A ring of residues modulo a prime power serves too, while only units are inverted.
///
/// The methods on slices are the inner loops of all algorithms. Their defaults add up products before they reduce
/// them, and a field replaces those that it has a better way for.
pub trait Field: Sync + Sized {
    /// Its default is zero.
    type Element: Clone + Eq + Hash + Default + Debug + Send + Sync;
    /// A sum of up to [`Self::most_products`] products, not yet reduced. Its default is zero.
    type Sum: Clone + Default;

    fn characteristic(&self) -> Integer;
    fn element(&self, value: &Integer) -> Self::Element;
    /// The integer of least magnitude that gives an element, if any does. With a [`Spelling`], its normal form.
    fn to_integer(&self, a: &Self::Element) -> Option<Integer>;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn inverse(&self, unit: &Self::Element) -> Self::Element;
    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Element, b: &Self::Element);
    fn settle(&self, sum: Self::Sum) -> Self::Element;

    fn most_products(&self) -> usize {
        2048
    }

    /// The number of elements; zero for infinitely many.
    fn order(&self) -> Integer {
        self.characteristic()
    }

    /// A different element for each `index` below the order.
    fn nth(&self, index: u64) -> Self::Element {
        self.element(&index.into())
    }

    fn random(&self, rng: &mut Rng) -> Self::Element {
        self.element(&self.order().random_below(rng))
    }

    /// In an extension of a word-size prime, an element as a vector over the prime field.
    fn coordinates(&self, _a: &Self::Element) -> Vec<u64> {
        unreachable!("the field is no such extension")
    }

    /// The inverse of [`Self::coordinates`].
    fn with_coordinates(&self, _coordinates: &[u64]) -> Self::Element {
        unreachable!("the field is no such extension")
    }

    /// A root of unity of order `2^log_order`, in a field where logarithms to its base are cheap.
    fn root_of_unity(&self, _log_order: u32) -> Option<Self::Element> {
        None
    }

    fn one(&self) -> Self::Element {
        self.element(&Integer::ONE)
    }

    #[inline]
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == Self::Element::default()
    }

    #[inline]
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

    /// [`Self::power`] to a word.
    fn raise(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    fn elements(&self, values: &[&Integer]) -> Vec<Self::Element> {
        polled(values).map(|(_, value)| self.element(value)).collect()
    }

    fn random_units(&self, count: usize, rng: &mut Rng) -> Vec<Self::Element> {
        std::iter::repeat_with(|| self.random(rng)).filter(|unit| !self.is_zero(unit)).take(count).collect()
    }

    /// The first `count` powers of `base`, from 1.
    fn powers(&self, base: &Self::Element, count: usize) -> Vec<Self::Element> {
        kernels::powers(self, base, count)
    }

    /// Multiplies each of `values` by `base` to its exponent. No exponent exceeds `degree`.
    fn mul_by_powers(&self, values: &mut [Self::Element], base: &Self::Element, exponents: &[u32], degree: u32) {
        if degree == 0 || *base == self.one() {
            return;
        }
        if degree as usize <= 64 * exponents.len() {
            self.mul_gathered(values, &self.powers(base, degree as usize + 1), exponents);
        } else {
            values.iter_mut().zip(exponents).for_each(|(x, &e)| *x = self.mul(x, &self.raise(base, e.into())));
        }
    }

    /// Inverts units with a single inversion (Montgomery's trick).
    fn invert_all(&self, units: &mut [Self::Element]) {
        kernels::invert_all(self, units);
    }

    fn total(&self, values: &[Self::Element]) -> Self::Element {
        values.iter().fold(Self::Element::default(), |sum, value| self.add(&sum, value))
    }

    /// `target[i] += source[i]`
    fn add_all(&self, target: &mut [Self::Element], source: &[Self::Element]) {
        target.iter_mut().zip(source).for_each(|(value, other)| *value = self.add(value, other));
    }

    /// `target[i] -= source[i]`
    fn sub_all(&self, target: &mut [Self::Element], source: &[Self::Element]) {
        target.iter_mut().zip(source).for_each(|(value, other)| *value = self.sub(value, other));
    }

    /// `target[i] *= source[i]`
    fn mul_all(&self, target: &mut [Self::Element], source: &[Self::Element]) {
        target.iter_mut().zip(source).for_each(|(value, other)| *value = self.mul(value, other));
    }

    /// `target[i] *= table[indices[i]]`
    fn mul_gathered(&self, target: &mut [Self::Element], table: &[Self::Element], indices: &[u32]) {
        for (value, &index) in target.iter_mut().zip(indices) {
            *value = self.mul(value, &table[index as usize]);
        }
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

    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        kernels::dot(self, a, b)
    }

    /// Adds a weighted sum of `rows`, each as long as the target.
    fn add_rows(&self, target: &mut [Self::Element], rows: &[Self::Element], weights: &[Self::Element]) {
        self.add_spaced_rows(target, rows, target.len(), weights);
    }

    /// `target[i] += sum of weights[j] * rows[j * stride + i]`
    fn add_spaced_rows(
        &self,
        target: &mut [Self::Element],
        rows: &[Self::Element],
        stride: usize,
        weights: &[Self::Element],
    ) {
        kernels::add_spaced_rows(self, target, rows, stride, weights);
    }

    /// With `a` and `b` each cut into `n` rows as long as the target: `target[i] += sum of a[j][i] * b[n-1-j][i]`.
    fn add_crossed_rows(&self, target: &mut [Self::Element], a: &[Self::Element], b: &[Self::Element]) {
        kernels::add_crossed_rows(self, target, a, b);
    }

    /// [`BATCH`] times, sums each run of `values` and then multiplies them by `ratios`. The runs end at `ends`.
    fn sum_and_advance(
        &self,
        values: &mut [Self::Element],
        ratios: &[Self::Element],
        ends: &[usize],
        sums: &mut [[Self::Element; BATCH]],
    ) {
        kernels::sum_and_advance(self, values, ratios, ends, sums);
    }

    /// The elements as residues below 2^32, if the programs of [`Self::run_program`] may hold such.
    fn as_short<'a>(&self, _elements: &'a [Self::Element]) -> Option<&'a [u64]> {
        None
    }

    /// The slots of its results, end to end.
    fn run_program(&self, run: Run<Self::Element>, control: &Control) -> Result<Vec<Self::Element>> {
        kernels::run_program(self, run, control)
    }

    /// One part of a program, on slots of `width` elements, a multiple of [`LANES`](crate::vector::LANES).
    fn add_sums(&self, values: &mut [Self::Element], width: usize, sums: &Sums, weights: &[Self::Element]) {
        kernels::sum_slots(self, values, width, sums, weights);
    }

    /// The product of two polynomials, neither empty.
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        kernels::karatsuba(self, a, b)
    }

    /// Whether a degree is past the threshold of some fast algorithm. Without transforms that comes later.
    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > 3 * threshold.get()
    }

    /// A gcd of two trimmed polynomials, where the field has a quicker way than repeated division.
    fn quick_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Option<Vec<Self::Element>> {
        kernels::euclid(self, a, b)
    }

    /// Readies `poly` for products modulo `x^len - 1`, where `len` is [`Ntt::length_for`] the given one.
    fn multiplier(&self, poly: &[Self::Element], least_len: usize) -> Multiplier<Self::Element> {
        Multiplier::Plain(poly.to_vec(), Ntt::length_for(least_len))
    }

    fn mul_cyclic(&self, multiplier: &Multiplier<Self::Element>, other: &[Self::Element]) -> Vec<Self::Element> {
        let Multiplier::Plain(poly, len) = multiplier else { unreachable!("made by another field") };
        let mut product = self.convolve(poly, other);
        product.resize(product.len().max(*len), Self::Element::default());
        let (wrapped, rest) = product.split_at_mut(*len);
        rest.chunks(*len).for_each(|turn| self.add_all(wrapped, turn));
        product.truncate(*len);
        product
    }
}

/// A polynomial that many others will be multiplied by.
pub enum Multiplier<E> {
    Plain(Vec<E>, usize),
    Transformed(Spectrum),
}
