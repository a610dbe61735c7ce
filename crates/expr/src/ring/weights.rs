//! Dropping the terms of high weight, as in a perturbation series.

use hensel_algebra::poly::Flat;
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

impl Algebra<'_> {
    /// The variables that `ratweight` was given, each with its weight.
    pub fn weights(&self) -> Vec<[Expr; 2]> {
        let listed = self.context.options.get("ratweights").and_then(|weights| weights.operands_of(Op::List));
        listed.unwrap_or_default().as_chunks().0.to_vec()
    }

    /// Without the terms, above and below the bar, that weigh more than `ratwtlvl`.
    pub fn within_weight(&self, value: Expr) -> Result<Expr> {
        let Some(level) = self.context.options.get("ratwtlvl").and_then(Expr::as_number) else { return Ok(value) };
        let ring = Ring::for_form(self, &value)?;
        let weighed = |[variable, weight]: [Expr; 2]| Some((ring.number_of(&variable)?, weight.as_integer()?.clone()));
        let weights = Vec::from_iter(self.weights().into_iter().filter_map(weighed));
        let weight = |exponents: &[u32]| {
            weights.iter().map(|(variable, weight)| weight * Integer::from(exponents[*variable])).sum::<Integer>()
        };
        let light = |poly: &Flat| poly.filter(|exponents| Rational::from(weight(exponents)) <= *level).into();
        let whole = ring.fraction(&value)?;
        let kept = ring.fractions.div(light(&whole.numerator), light(&whole.denominator))?;
        if value.is_rational_form() { ring.rational(&kept) } else { ring.quotient(&kept) }
    }
}
