//! Polynomials in very many variables, of which each term has few. A row of exponents for each would be mostly zeros.

use std::collections::HashMap;

use super::Poly;
use crate::arith::{Integer, Rational};
use crate::control::{Control, Result, limits};

/// The variables that occur, the most main first, with their exponents.
type Monomial = Vec<(u32, u32)>;

#[derive(Clone, Default)]
pub(crate) struct Wide(HashMap<Monomial, Rational>);

impl Wide {
    pub fn term(powers: Monomial, coefficient: Rational) -> Self {
        let mut wide = Self::default();
        wide.add_term(powers, coefficient);
        wide
    }

    /// From a stored polynomial over a denominator. Its variable `i` becomes `places[i]`, and these ascend.
    pub fn from_poly(poly: &Poly, denominator: &Integer, places: &[usize]) -> Self {
        let term = |(exponents, coefficient): (Vec<u32>, Integer)| {
            let powers = places.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
            (
                powers.map(|(&place, exponent)| (place as u32, exponent)).collect(),
                Rational::new(coefficient, denominator.clone()),
            )
        };
        Self(poly.terms(places.len()).map(term).collect())
    }

    fn add_term(&mut self, powers: Monomial, coefficient: Rational) {
        let sum = self.0.entry(powers).or_default();
        *sum = &*sum + &coefficient;
    }

    pub fn add(mut self, other: Self) -> Self {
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
    pub fn into_poly(self, control: &Control) -> Result<(Poly, Integer)> {
        let common = self.0.values().fold(Integer::ONE, |common, value| common.lcm(value.denominator()));
        let cleared =
            |(powers, value): (Monomial, Rational)| (powers, value.numerator() * (&common / value.denominator()));
        let mut terms: Vec<_> = self.0.into_iter().filter(|(_, value)| !value.is_zero()).map(cleared).collect();
        let key = |&(variable, exponent): &(u32, u32)| (std::cmp::Reverse(variable), exponent);
        terms.sort_unstable_by(|(a, _), (b, _)| b.iter().map(key).cmp(a.iter().map(key)));
        Ok((if terms.is_empty() { Poly::ZERO } else { build(&terms, 0, control)? }, common))
    }
}

/// From descending terms that agree in their first `shared` powers, without those.
fn build(terms: &[(Monomial, Integer)], shared: usize, control: &Control) -> Result<Poly> {
    let powers = &terms[0].0[shared..];
    let Some(&(main, _)) = powers.first() else { return Ok(Poly::Constant(terms[0].1.clone())) };
    if let [(_, coefficient)] = terms {
        let mut row = vec![0; (powers[powers.len() - 1].0 - main) as usize + 1];
        powers.iter().for_each(|(variable, exponent)| row[(variable - main) as usize] = *exponent);
        return Ok(Poly::term(main as usize, &row, coefficient));
    }
    control.check()?;
    let power =
        |(powers, _): &(Monomial, Integer)| powers.get(shared).filter(|own| own.0 == main).map_or(0, |own| own.1);
    let (mut cells, mut rest) = (Vec::new(), terms);
    while let Some(exponent) = rest.first().map(power) {
        let like;
        (like, rest) = rest.split_at(rest.partition_point(|term| power(term) == exponent));
        cells.push((exponent, build(like, shared + usize::from(exponent > 0), control)?));
    }
    Ok(Poly::node(main as usize, terms.len(), cells.drain(..)))
}
