//! Polynomials in very many variables, of which each term has few. A row of exponents for each would be mostly zeros.

use std::collections::HashMap;

use hensel_arith::control::{Control, Result, limits};
use hensel_arith::{Integer, Rational};

use super::{Listed, RecursivePoly};

/// The variables that occur, the most main first, with their exponents.
type Monomial = Vec<(u32, u32)>;

#[derive(Clone, Default)]
pub struct Wide(HashMap<Monomial, Rational>);

impl Wide {
    pub fn term(powers: Monomial, coefficient: Rational) -> Self {
        let mut wide = Self::default();
        wide.add_term(powers, coefficient);
        wide
    }

    /// From a stored polynomial over a denominator. Its variable `i` becomes `places[i]`, and these ascend.
    pub fn from_poly(poly: &RecursivePoly, denominator: &Integer, places: &[usize]) -> Self {
        let terms = poly.listed_terms().map(|(powers, coefficient)| {
            let powers = powers.map(|(variable, exponent)| (places[variable] as u32, exponent));
            (powers.collect(), Rational::new(coefficient.clone(), denominator.clone()))
        });
        Self(terms.collect())
    }

    fn add_term(&mut self, powers: Monomial, coefficient: Rational) {
        let sum = self.0.entry(powers).or_default();
        *sum = &*sum + &coefficient;
    }

    pub fn plus(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(powers, coefficient)| self.add_term(powers, coefficient));
        self
    }

    pub fn mul(&self, other: &Self, control: &Control) -> Result<Self> {
        let mut product = Self::default();
        for (pass, ((a, x), (b, y))) in itertools::iproduct!(&self.0, &other.0).enumerate() {
            control.tick(pass)?;
            let mut powers: Monomial = itertools::merge(a, b).copied().collect();
            powers.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
            limits::DEGREE.check(powers.iter().map(|power| power.1 as usize).max().unwrap_or(0))?;
            limits::INTEGER_BITS.check(x.bits() + y.bits())?;
            product.add_term(powers, x * y);
        }
        Ok(product)
    }

    /// The stored form, and its denominator.
    pub fn into_poly(self, variables: usize) -> (RecursivePoly, Integer) {
        let common = self.0.values().fold(Integer::ONE, |common, value| common.lcm(value.denominator()));
        let mut listed = Listed::default();
        for (powers, value) in self.0 {
            let powers = powers.into_iter().map(|(variable, exponent)| (variable, exponent as i32));
            listed
                .push(powers, value.numerator() * (&common / value.denominator()))
                .expect("memory ends before the room");
        }
        listed.sort(&Vec::from_iter(0..variables as u32));
        (listed.into_poly(variables), common)
    }
}
