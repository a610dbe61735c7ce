//! The working form of a multivariate polynomial: a sorted list of terms.

mod blocks;
pub(crate) mod cell;
pub(crate) mod divide;
mod enclose;
mod evaluate;
mod multiply;
pub(crate) mod packing;
mod power;
mod shape;
mod short;
mod taylor;

use std::cmp::Ordering;

use hensel_arith::Integer;
use hensel_arith::control::{Explain, Math, copy_of, make_room, poll_after, poll_at, polled};

use super::Dense;

/// Non-zero terms in descending lexicographic order, each with an exponent for every variable.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flat {
    variables: usize,
    exponents: Vec<u32>,
    coefficients: Vec<Integer>,
}

impl Clone for Flat {
    fn clone(&self) -> Self {
        Self::from_parts(self.variables, copy_of(&self.exponents), copy_of(&self.coefficients))
    }
}

impl Flat {
    pub fn zero(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), coefficients: Vec::new() }
    }

    /// From a row of exponents for each coefficient; the terms are in order, and none is zero.
    pub(super) fn from_parts(variables: usize, exponents: Vec<u32>, coefficients: Vec<Integer>) -> Self {
        Self { variables, exponents, coefficients }
    }

    pub fn monomial(exponents: &[u32], coefficient: Integer) -> Self {
        let mut flat = Self::zero(exponents.len());
        flat.push(exponents, coefficient);
        flat
    }

    pub fn constant(variables: usize, value: Integer) -> Self {
        Self::monomial(&vec![0; variables], value)
    }

    /// One variable to a power.
    pub fn power_of(variables: usize, variable: usize, exponent: u32) -> Self {
        let mut flat = Self::constant(variables, Integer::ONE);
        flat.exponents[variable] = exponent;
        flat
    }

    /// 1, in the same variables.
    pub fn one(&self) -> Self {
        Self::constant(self.variables, Integer::ONE)
    }

    pub fn from_dense(variables: usize, variable: usize, dense: &Dense) -> Self {
        let (mut flat, mut exponents) = (Self::zero(variables), vec![0; variables]);
        for (exponent, coefficient) in Integer::entries(dense.coefficients()) {
            exponents[variable] = exponent as u32;
            flat.push(&exponents, coefficient.clone());
        }
        flat
    }

    /// This polynomial, in which only `variable` occurs, as a vector.
    pub fn to_dense(&self, variable: usize) -> Dense {
        Dense::from_entries(self.terms().map(|(exponents, c)| (exponents[variable] as usize, c.clone())))
    }

    /// Appends a term, unless it is zero. After terms out of order, call [`Self::sorted`].
    #[inline]
    pub fn push(&mut self, exponents: &[u32], coefficient: Integer) {
        if !coefficient.is_zero() {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(coefficient);
            poll_at(self.len());
        }
    }

    pub fn reserve(&mut self, terms: usize) {
        make_room::<u32>(terms * (self.variables + 4));
        self.exponents.reserve(terms * self.variables);
        self.coefficients.reserve(terms);
    }

    /// Appends all terms of `other`, as [`Self::push`] does.
    pub fn append(&mut self, mut other: Self) {
        poll_after(other.len());
        self.exponents.append(&mut other.exponents);
        self.coefficients.append(&mut other.coefficients);
    }

    /// Restores the order, and adds up like terms.
    pub fn sorted(self) -> Self {
        if (1..self.len()).all(|i| self.exponents(i - 1) > self.exponents(i)) {
            return self;
        }
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by(|&i, &j| {
            poll_at(i);
            self.exponents(j).cmp(self.exponents(i))
        });
        let mut sorted = Self::zero(self.variables);
        for like in order.chunk_by(|&i, &j| self.exponents(i) == self.exponents(j)) {
            let sum = like[1..].iter().fold(self.coefficients[like[0]].clone(), |sum, &i| sum + &self.coefficients[i]);
            sorted.push(self.exponents(like[0]), sum);
        }
        sorted
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.is_zero() || self.exponents(0).iter().all(|&exponent| exponent == 0)
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.leading().is_one()
    }

    #[inline]
    pub fn exponents(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.variables..][..self.variables]
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    pub(super) fn into_coefficients(self) -> Vec<Integer> {
        self.coefficients
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Integer)> + ExactSizeIterator + Clone {
        self.coefficients.iter().enumerate().map(|(term, coefficient)| (self.exponents(term), coefficient))
    }

    /// The coefficient of the greatest term.
    pub fn leading(&self) -> &Integer {
        self.coefficients.first().unwrap_or(const { &Integer::ZERO })
    }

    /// Bits enough for the coefficients of any factor, even one given the whole leading coefficient (Mignotte).
    pub fn factor_bits(&self) -> usize {
        let degrees: usize = self.degrees().iter().map(|&degree| degree as usize).sum();
        self.bits() + self.len().ilog2() as usize / 2 + 1 + degrees
    }

    pub fn sum_of_magnitudes(&self) -> Integer {
        self.coefficients.iter().map(Integer::abs).sum()
    }

    /// The bits of the largest coefficient.
    pub fn bits(&self) -> usize {
        Integer::max_bits(&self.coefficients)
    }

    pub fn map_coefficients(&self, mut change: impl FnMut(&Integer) -> Integer) -> Self {
        let coefficients: Vec<Integer> = polled(&self.coefficients).map(|(_, c)| change(c)).collect();
        let changed = Self { variables: self.variables, exponents: copy_of(&self.exponents), coefficients };
        if changed.coefficients.iter().any(Integer::is_zero) { changed.filter(|_| true) } else { changed }
    }

    /// Rewrites each term's exponents into a row, at first all zero, for `variables` variables.
    pub fn map_exponents(&self, variables: usize, mut change: impl FnMut(&[u32], &mut [u32])) -> Self {
        make_room::<u32>(variables * self.len());
        let mut exponents = vec![0; variables * self.len()];
        for term in 0..self.len() {
            poll_at(term);
            change(self.exponents(term), &mut exponents[term * variables..][..variables]);
        }
        Self { variables, exponents, coefficients: copy_of(&self.coefficients) }.sorted()
    }

    /// The terms whose exponents pass a test.
    pub fn filter(&self, mut keep: impl FnMut(&[u32]) -> bool) -> Self {
        let mut kept = Self::zero(self.variables);
        self.terms()
            .filter(|(exponents, _)| keep(exponents))
            .for_each(|(exponents, c)| kept.push(exponents, c.clone()));
        kept
    }

    pub fn neg(&self) -> Self {
        self.map_coefficients(|c| -c)
    }

    pub fn scale(&self, factor: &Integer) -> Self {
        self.map_coefficients(|c| c * factor)
    }

    /// Divides by an integer that divides every coefficient.
    pub fn unscale(mut self, divisor: &Integer) -> Self {
        match divisor.to_i64() {
            Some(1) => {}
            Some(-1) => self.coefficients.iter_mut().for_each(|c| *c = -&*c),
            _ => self.coefficients.iter_mut().for_each(|c| *c = &*c / divisor),
        }
        self
    }

    pub fn symmetric(&self, modulus: &Integer) -> Self {
        self.clone().into_symmetric(modulus)
    }

    /// [`Self::symmetric`], without a copy.
    pub fn into_symmetric(mut self, modulus: &Integer) -> Self {
        let (width, mut kept) = (self.variables, 0);
        for term in 0..self.len() {
            poll_at(term);
            self.coefficients[kept] = self.coefficients[term].symmetric(modulus);
            if !self.coefficients[kept].is_zero() {
                if kept < term {
                    self.exponents.copy_within(term * width..(term + 1) * width, kept * width);
                }
                kept += 1;
            }
        }
        self.coefficients.truncate(kept);
        self.exponents.truncate(kept * width);
        self
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn integer_content(&self) -> Integer {
        Integer::gcd_of(&self.coefficients).with_sign_of(self.leading())
    }

    /// Without integer content, and with a positive leading coefficient.
    pub fn primitive(self) -> Self {
        let content = self.integer_content();
        self.unscale(&content)
    }

    pub fn add(&self, other: &Self) -> Self {
        self.merge(other, Integer::clone)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.merge(other, |c| -c)
    }

    fn merge(&self, other: &Self, signed: impl Fn(&Integer) -> Integer) -> Self {
        let (mut sum, mut i, mut j) = (Self::zero(self.variables), 0, 0);
        sum.reserve(self.len() + other.len());
        while i < self.len() || j < other.len() {
            let order = (i < self.len()).then(|| self.exponents(i)).cmp(&(j < other.len()).then(|| other.exponents(j)));
            match order {
                Ordering::Greater => sum.push(self.exponents(i), self.coefficients[i].clone()),
                Ordering::Less => sum.push(other.exponents(j), signed(&other.coefficients[j])),
                Ordering::Equal => sum.push(self.exponents(i), &self.coefficients[i] + signed(&other.coefficients[j])),
            }
            (i, j) = (i + usize::from(order.is_ge()), j + usize::from(order.is_le()));
        }
        sum
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let mut derivative = Self::zero(self.variables);
        self.terms().for_each(|(exponents, c)| derivative.push(exponents, c * Integer::from(exponents[variable])));
        derivative.exponents.iter_mut().skip(variable).step_by(self.variables).for_each(|exponent| *exponent -= 1);
        derivative
    }
}

impl Explain for Flat {
    fn math(&self) -> Math {
        let powers = |exponents: &[u32]| (0..).map(Math::Variable).zip(exponents.iter().copied()).collect();
        Math::Polynomial(self.terms().map(|(exponents, c)| (c.to_string(), powers(exponents))).collect())
    }
}
