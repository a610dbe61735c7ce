//! Where coefficients come from. Polynomials over every domain are [`Flat`]s; the domain gives them their arithmetic.

mod embedding;
mod folded;
mod galois;
mod images;
mod numbers;
pub(crate) mod tower;
mod univariate;

use std::sync::Arc;

pub use folded::Folded;
pub use galois::GaloisField;
use hensel_arith::control::{Control, Result, thresholds};
use hensel_arith::{Integer, Spelling};
pub use images::Job;
pub(crate) use images::{Images, Needs};
pub(crate) use numbers::{Image, RationalPoly, Recovery, Spread};
pub use numbers::{NumberField, Place, Reader};
pub use tower::Tower;

use super::Flat;

#[derive(Clone, Default)]
pub enum Domain {
    #[default]
    Integers,
    /// A prime field, or what [`Folded`] makes of a tower.
    Finite(Arc<GaloisField>),
    /// Some variables are roots. Denominators are cleared, so results are right up to a unit that is free of roots.
    Algebraic(Arc<Tower>),
}

impl Domain {
    pub fn modulo(prime: Integer) -> Self {
        Self::Finite(Arc::new(GaloisField::new(prime)))
    }

    /// The characteristic, unless it is zero.
    pub fn prime(&self) -> Option<&Integer> {
        match self {
            Self::Integers => None,
            Self::Finite(field) => Some(field.prime()),
            Self::Algebraic(tower) => tower.base.prime(),
        }
    }

    /// Nothing if a coefficient is the integer or the residue that it seems to be.
    pub fn spelling(&self) -> Option<&Spelling> {
        if let Self::Finite(field) = self { field.spelling() } else { None }
    }

    /// With any roots as unrelated variables.
    pub fn without_roots(&self) -> &Self {
        if let Self::Algebraic(tower) = self { &tower.base } else { self }
    }

    /// Whether it has roots modulo a prime.
    pub fn is_modular_tower(&self) -> bool {
        matches!(self, Self::Algebraic(tower) if tower.base.prime().is_some())
    }

    /// That of a tower modulo a prime, which must be a finite field.
    pub fn folded(&self, control: &Control) -> Result<Option<&Folded>> {
        if let Self::Algebraic(tower) = self { tower.folded(control) } else { Ok(None) }
    }

    /// The normal form of a polynomial with any integers for coefficients.
    pub fn reduce(&self, poly: Flat, control: &Control) -> Result<Flat> {
        match self {
            Self::Integers => Ok(poly),
            Self::Finite(field) => Ok(field.reduce(poly)),
            Self::Algebraic(tower) => tower.reduce([poly], control).map(|[poly]| poly),
        }
    }

    pub fn mul(&self, a: &Flat, b: &Flat, control: &Control) -> Result<Flat> {
        self.reduce(a.mul(b, control)?, control)
    }

    pub fn product(&self, variables: usize, factors: Vec<Flat>, control: &Control) -> Result<Flat> {
        if self.spelling().is_some() {
            return factors.iter().try_fold(Flat::constant(variables, Integer::ONE), |product, factor| {
                self.mul(&product, factor, control)
            });
        }
        self.reduce(Flat::product(variables, factors, control)?, control)
    }

    pub fn pow(&self, base: &Flat, exponent: usize, control: &Control) -> Result<Flat> {
        let Some(prime) = self.prime().filter(|_| exponent > 1) else {
            return self.reduce(base.pow(exponent, control)?, control);
        };
        base.check_degrees_of_power(exponent)?;
        let is_plain = self.spelling().is_none();
        if let Some(prime) = prime.to_usize().filter(|&prime| is_plain && prime <= exponent && !base.is_constant()) {
            // A power by the characteristic only multiplies the exponents.
            let high = self.pow(base, exponent / prime, control)?.inflate(&vec![prime as u32; base.variables()]);
            return self.mul(&high, &self.pow(base, exponent % prime, control)?, control);
        }
        if is_plain && exponent.saturating_mul(base.bits() + base.len().max(1).ilog2() as usize) <= 512 {
            return self.reduce(base.pow(exponent, control)?, control);
        }
        let half = self.pow(base, exponent / 2, control)?;
        let square = self.mul(&half, &half, control)?;
        if exponent % 2 == 1 { self.mul(&square, base, control) } else { Ok(square) }
    }

    /// The quotient, if the division leaves no remainder.
    pub fn div_exact(&self, dividend: &Flat, divisor: &Flat, control: &Control) -> Result<Option<Flat>> {
        match self {
            _ if let Some(folded) = self.folded(control)? => Ok(folded
                .domain
                .div_exact(&folded.fold(dividend), &folded.fold(divisor), control)?
                .map(|quotient| folded.unfold(&quotient))),
            // Long division goes through the whole dividend for each term of the quotient.
            Self::Algebraic(tower)
                if let Some(field) = tower.numbers(control)
                    && dividend.len() > thresholds::FIELD_DIVISION_TERMS.get() * field.degree() =>
            {
                Ok(field.div_exact(dividend, divisor)?.map(|quotient| quotient.numerator))
            }
            Self::Algebraic(tower) => Ok(tower.div_exact([dividend], divisor, control)?.map(|[quotient]| quotient)),
            Self::Finite(base) => dividend.div_exact_modulo(divisor, Some(base), control),
            Self::Integers => dividend.div_exact(divisor, control),
        }
    }

    /// The quotient by a polynomial that is known to divide.
    pub fn div(&self, dividend: &Flat, divisor: &Flat, control: &Control) -> Result<Flat> {
        Ok(self.div_exact(dividend, divisor, control)?.expect("the divisor is a factor"))
    }

    /// The number that [`Self::primitive`] divides by: the integer content with the sign, or the leading residue.
    pub fn content(&self, poly: &Flat) -> Integer {
        if self.prime().is_some() { poly.leading().clone() } else { poly.integer_content() }
    }

    /// One of all the multiples by numbers: primitive with a positive leading coefficient, or monic.
    pub fn primitive(&self, poly: Flat, control: &Control) -> Result<Flat> {
        Ok(match self {
            _ if poly.is_zero() => poly,
            Self::Integers => poly.primitive(),
            Self::Finite(_) if poly.leading().is_one() => poly,
            Self::Finite(field) => field.reduce(poly.scale(&field.inverse(poly.leading()))),
            _ if let Some(folded) = self.folded(control)? => {
                folded.unfold(&folded.domain.primitive(folded.fold(&poly), control)?)
            }
            Self::Algebraic(tower) => tower.primitive(&poly, control)?,
        })
    }

    /// The coefficient of the greatest term. Over a tower it is a polynomial in the roots.
    pub fn leading(&self, poly: &Flat) -> Flat {
        match self {
            Self::Algebraic(tower) if !poly.is_zero() => tower.leading_term(poly).1,
            _ => Flat::constant(poly.variables(), poly.leading().clone()),
        }
    }

    /// The degree in each variable; zero in those that stand for coefficients.
    pub fn degrees(&self, poly: &Flat) -> Vec<u32> {
        let degrees = poly.degrees();
        if let Self::Algebraic(tower) = self { tower.free_part(&degrees) } else { degrees }
    }

    /// The variables that occur and stand for no coefficients.
    pub fn occurring(&self, poly: &Flat) -> Vec<usize> {
        self.degrees(poly).iter().enumerate().filter(|(_, degree)| **degree > 0).map(|(variable, _)| variable).collect()
    }

    /// Whether no single term but a unit divides it, as most algorithms ask of their input.
    pub fn is_stripped(&self, poly: &Flat) -> bool {
        let has_no_content = self.prime().is_some() || poly.integer_content().is_unit();
        matches!(self, Self::Algebraic(_)) || has_no_content && poly.lowest_degrees().iter().all(|&degree| degree == 0)
    }

    /// The root by the characteristic, and that, if the polynomial is such a power and no constant.
    pub fn characteristic_root(&self, poly: &Flat) -> Option<(Flat, usize)> {
        let Self::Finite(field) = self else { return None };
        let prime = u32::try_from(field.prime().to_usize()?).ok().filter(|_| !poly.is_constant())?;
        let strides = vec![prime; poly.variables()];
        (poly.strides(strides.clone()) == strides)
            .then(|| (field.characteristic_roots(poly.clone().deflate(&strides)), prime as usize))
    }

    pub fn is_constant(&self, poly: &Flat) -> bool {
        if let Self::Algebraic(_) = self { self.occurring(poly).is_empty() } else { poly.is_constant() }
    }
}
