//! Lowest terms when some variables are roots.

use std::sync::Arc;

use hensel_arith::control::Result;

use super::{Fraction, Fractions};
use crate::gcd::{Over, cofactors};
use crate::poly::{Domain, Flat, Folded, Tower};

impl Folded {
    /// For a fraction in lowest terms, whose denominator is monic.
    pub fn fold_fraction(&self, fraction: &Fraction) -> Fraction {
        Fraction { numerator: self.fold(&fraction.numerator), denominator: self.fold(&fraction.denominator) }
    }

    pub fn unfold_fraction(&self, fraction: &Fraction) -> Fraction {
        Fraction { numerator: self.unfold(&fraction.numerator), denominator: self.unfold(&fraction.denominator) }
    }
}

impl Fractions<'_> {
    /// [`Domain::folded`], and the arithmetic there.
    pub fn folded(&self) -> Result<Option<(&Folded, Self)>> {
        Ok(self.domain.folded(self.control)?.map(|folded| (folded, Self { domain: folded.domain.clone(), ..*self })))
    }

    /// The same, for work that can do without a field.
    pub fn folded_if_field(&self) -> Result<Option<(&Folded, Self)>> {
        if matches!(&self.domain, Domain::Algebraic(tower) if tower.is_workable()) { self.folded() } else { Ok(None) }
    }

    /// A result of [`Self::unrelated`] as it is, since its factors show there, unless it settles to less.
    pub fn keeping_factors(&self, fraction: Fraction) -> Result<Fraction> {
        let (Domain::Algebraic(_), None) = (&self.domain, self.domain.prime()) else { return Ok(fraction) };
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
            self.unrelated().of(numerator, denominator)
        };
        if !fraction.denominator.is_one()
            && let Some((folded, plain)) = self.folded_if_field()?
        {
            let [numerator, denominator] =
                tower.reduce([fraction.numerator, fraction.denominator], control)?.map(|part| folded.fold(&part));
            return Ok(
                folded.unfold_fraction(&Fractions { control: &control.quiet(), ..plain }.of(numerator, denominator)?)
            );
        }
        let mut best = tidy([fraction.numerator, fraction.denominator])?;

        if best.denominator.is_constant() {
            return Ok(best);
        }
        let field = Arc::new(tower.parametrized());
        let freed = |fraction: Fraction| {
            tower.check_degree()?;
            let [denominator, numerator] = tower.rationalize([fraction.denominator, fraction.numerator], control)?;
            tidy([numerator, denominator])
        };
        if !field.is_workable() {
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
