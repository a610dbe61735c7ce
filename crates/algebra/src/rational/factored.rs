//! The factors of quotients.

use hensel_arith::Integer;
use hensel_arith::control::Result;

use super::{Fraction, Fractions};
use crate::factor::{Factorization, Factors, Options, polynomial_root};
use crate::poly::{Domain, Flat};
use crate::{factor, gcd};

/// A constant times powers of polynomials. Those of a denominator have negative exponents.
pub struct Factored {
    pub constant: Fraction,
    pub powers: Vec<(Flat, i64)>,
}

/// How far a polynomial is taken apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    Irreducible,
    /// Each variable that divides, and one more factor for each multiplicity.
    SquareFree,
    /// One factor for each multiplicity.
    ByMultiplicity,
}

impl Fractions<'_> {
    /// Takes a power of a quotient apart. `split` gives the constant and the factors of a polynomial that is no integer.
    pub fn factored(
        &self,
        base: Fraction,
        exponent: i64,
        split: impl Fn(Flat) -> Result<(Fraction, Factors)>,
    ) -> Result<Factored> {
        let (mut constant, mut powers) = (Fraction::from(base.numerator.one()), Vec::new());
        for (part, exponent) in [(base.numerator, exponent), (base.denominator, -exponent)] {
            if part.is_one() {
                continue;
            }
            let (unit, factors) = if part.is_constant() { (part.into(), Factors::new()) } else { split(part)? };
            let unit = if exponent < 0 { self.reciprocal(unit)? } else { unit };
            if !unit.numerator.is_one() || !unit.denominator.is_one() {
                constant = self.mul(constant, self.pow(&unit, exponent.unsigned_abs() as usize)?)?;
            }
            powers.extend(factors.into_iter().map(|(factor, power)| (factor, power as i64 * exponent)));
        }
        Ok(Factored { constant, powers })
    }

    /// A number of the domain, and factors that are none.
    pub fn split(&self, poly: Flat, split: Split, options: &Options) -> Result<(Fraction, Factors)> {
        let (domain, control) = (&self.domain, self.control);
        if domain.is_constant(&poly) {
            return Ok((poly.into(), Factors::new()));
        }
        let (lead, square_free) = (domain.leading(&poly), |poly| gcd::square_free(&poly, self.over(), control));
        let mut factors = match (split, domain) {
            (Split::Irreducible, _) => factor::factor(poly, options, control)?.factors,
            (_, Domain::Algebraic(_)) => self.joined(square_free(poly)?)?,
            _ => factor::decompose(poly, domain, control, |stripped| self.joined(square_free(stripped)?))?.factors,
        };
        factors.retain(|(factor, _)| !domain.is_constant(factor));
        if split == Split::ByMultiplicity {
            factors = self.joined(factors)?;
        }
        let leads = factors.iter().map(|(factor, power)| domain.pow(&domain.leading(factor), *power, control));
        let leads = Flat::product(lead.variables(), leads.collect::<Result<Vec<_>>>()?, control)?;
        Ok((self.of(lead, leads)?, factors))
    }

    /// One primitive factor for each multiplicity.
    fn joined(&self, factors: Factors) -> Result<Factors> {
        let (domain, control) = (&self.domain, self.control);
        let joined = gcd::join_by_multiplicity(factors, self.over(), control)?;
        joined.into_iter().map(|(factor, power)| Ok((domain.primitive(factor, control)?, power))).collect()
    }

    /// The quotient with rational coefficients that has this one for its power, if there is any.
    pub fn whole_root(&self, power: Fraction, degree: usize) -> Result<Option<Fraction>> {
        let root = |poly: Flat| polynomial_root(poly, degree, &Options::default(), self.control);
        root(power.numerator)?.zip(root(power.denominator)?).map(|(above, below)| self.of(above, below)).transpose()
    }
}

impl Factorization {
    /// With the constant as a quotient in so many variables.
    pub fn into_parts(self, variables: usize) -> (Fraction, Factors) {
        let part = |value: &Integer| Flat::constant(variables, value.clone());
        (
            Fraction { numerator: part(self.constant.numerator()), denominator: part(self.constant.denominator()) },
            self.factors,
        )
    }
}
