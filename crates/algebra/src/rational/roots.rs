//! Lowest terms when some variables are roots.

use std::sync::Arc;

use hensel_arith::control::Result;

use super::{Fraction, Fractions};
use crate::gcd::{Over, cofactors};
use crate::poly::{Domain, Flat, Tower};

impl Fractions<'_> {
    /// A result of [`Self::unrelated`] as it is, since its factors show there, unless it settles to less.
    pub fn keeping_factors(&self, fraction: Fraction) -> Result<Fraction> {
        let Domain::Algebraic(_) = self.domain else { return Ok(fraction) };
        let settled = self.settle(fraction.clone())?;
        let denominator = self.domain.reduce(fraction.denominator.clone(), self.control)?;
        let has_cancelled = settled.is_zero() || denominator.primitive() != settled.denominator.clone().primitive();
        Ok(if has_cancelled { settled } else { fraction })
    }

    /// Over a field that leaves a choice of unit. Roots stay in the denominator unless it is shorter without them.
    pub(super) fn lowest_terms_over(&self, tower: &Tower, fraction: Fraction) -> Result<Fraction> {
        let control = self.control;
        let tidy = |parts: [Flat; 2]| {
            let [numerator, denominator] = tower.reduce(parts, control)?;
            self.over_integers().of(numerator, denominator)
        };
        let mut best = tidy([fraction.numerator, fraction.denominator])?;

        let field = Arc::new(tower.parametrized());
        let freed = |fraction: Fraction| {
            tower.check_degree()?;
            let [denominator, numerator] = tower.rationalize([fraction.denominator, fraction.numerator], control)?;
            tidy([numerator, denominator])
        };
        if best.denominator.is_constant() || !field.is_workable() {
            return if self.frees_denominators && tower.has_roots(&best.denominator) { freed(best) } else { Ok(best) };
        }
        let domain = &Domain::Algebraic(field.clone());
        let [numerator, denominator] = field.reduce([best.numerator.clone(), best.denominator.clone()], control)?;
        let [common, numerator, denominator] =
            cofactors(&numerator, &denominator, Over { domain, ..self.over() }, control)?;
        let has_cancelled = !domain.is_constant(&common);
        if has_cancelled {
            best = tidy([numerator.clone(), denominator.clone()])?;
        }
        if self.frees_denominators {
            return freed(best);
        }
        if !field.has_roots(&field.leading_term(&denominator).1) {
            return Ok(best);
        }
        let [denominator, numerator] = field.rationalize([denominator, numerator], control)?;
        let length = |fraction: &Fraction| fraction.numerator.len() + fraction.denominator.len();
        let other = tidy([numerator, denominator])?;
        let wins_a_tie = has_cancelled || best.denominator.len() == 1 && other.denominator.is_one();
        Ok(if length(&other) < length(&best) + usize::from(wins_a_tie) { other } else { best })
    }
}
