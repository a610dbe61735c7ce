//! Which expressions are integers, and rounding those that are partly known.

use hensel_arith::Integer;
use hensel_arith::control::Result;

use crate::syntax::Op;
use crate::{Algebra, Expr, Feature, Signs};

const ROUNDING: [&str; 4] = ["floor", "ceiling", "round", "truncate"];

impl Algebra<'_> {
    /// Whether it is an integer by its form and the declarations.
    pub fn is_whole(&self, expr: &Expr) -> bool {
        let is_natural = |part: &Expr| self.is_whole(part) && self.is_nonnegative(part) == Ok(true);
        match expr.op() {
            Some(Op::Product) if *expr.split_coefficient().0.denominator() == 2.into() => {
                let factors = expr.split_coefficient().1;
                factors.iter().all(|factor| self.is_whole(factor))
                    && factors.iter().any(|factor| self.is_odd(factor) == Some(false))
            }
            Some(Op::Sum | Op::Product) if !self.context.features.is_empty() => {
                expr.operands().iter().all(|part| self.is_whole(part))
            }
            Some(Op::Power) => self.is_whole(expr.split_power().0) && is_natural(expr.split_power().1),
            Some(Op::Factorial) => is_natural(&expr.operands()[0]),
            Some(Op::Call) if ROUNDING.iter().any(|name| expr.is_call_of(name)) => true,
            Some(Op::Call)
                if let Some(args) = ["abs", "max", "min", "mod"].iter().find_map(|name| expr.arguments_of(name)) =>
            {
                args.iter().all(|arg| self.is_whole(arg))
            }
            Some(Op::Call) if self.context.has(expr, Feature::IntegerValued) => true,
            _ => {
                expr.as_integer().is_some()
                    || [Feature::Integer, Feature::Even, Feature::Odd]
                        .iter()
                        .any(|&feature| self.context.has(expr, feature))
            }
        }
    }

    /// Whether an integer is odd, if its form and the declarations tell.
    pub fn is_odd(&self, expr: &Expr) -> Option<bool> {
        let parts = || Vec::from_iter(expr.operands().iter().map(|part| self.is_odd(part)));
        match expr.op() {
            _ if !self.is_whole(expr) => None,
            Some(Op::Sum) => parts().into_iter().try_fold(false, |all, term| Some(all != term?)),
            // Half of an even number may be either.
            Some(Op::Product) if !expr.split_coefficient().0.denominator().is_one() => None,
            Some(Op::Product) if parts().contains(&Some(false)) => Some(false),
            Some(Op::Product) => parts().into_iter().try_fold(true, |_, known| known),
            // An even number to the power 0 is odd.
            Some(Op::Power) => self
                .is_odd(expr.split_power().0)
                .filter(|&is_odd| is_odd || self.signs(expr.split_power().1) == Ok(Signs::POSITIVE)),
            _ if let Some([inner]) = expr.arguments_of("abs") => self.is_odd(inner),
            _ if self.context.has(expr, Feature::Even) => Some(false),
            _ if self.context.has(expr, Feature::Odd) => Some(true),
            _ => expr.as_integer().map(|number| number.is_odd()),
        }
    }

    /// The floor, where the terms that are not whole have one that their values or the facts tell.
    pub fn rounded_down(&self, expr: &Expr) -> Result<Option<Expr>> {
        if let Some((floor, _)) = self.floor(expr)? {
            return Ok(Some(Expr::number(floor)));
        }
        let (mut whole, others): (Vec<Expr>, Vec<Expr>) = expr.terms().partition(|term| self.is_whole(term));
        let rest = self.sum(others)?;
        let floor = match self.floor(&rest)? {
            Some((floor, _)) => Some(floor),
            None => self.floor_by_facts(&rest)?,
        };
        whole.extend(floor.iter().cloned().map(Expr::number));
        floor.map(|_| self.sum(whole)).transpose()
    }

    pub fn rounded_up(&self, expr: &Expr) -> Result<Option<Expr>> {
        self.rounded_down(&self.negate(expr.plain().clone())?)?.map(|floor| self.negate(floor)).transpose()
    }

    /// Bisects for the greatest integer that it is known to reach.
    fn floor_by_facts(&self, expr: &Expr) -> Result<Option<Integer>> {
        const FARTHEST: i64 = 1 << 20;
        if self.context.facts.is_empty() {
            return Ok(None);
        }
        let gap = |bound: i64| self.signs(&self.sum(vec![expr.clone(), Expr::number(-bound)])?);
        let (mut low, mut high) = (-FARTHEST, FARTHEST);
        if !gap(low)?.is_within(Signs::NOT_NEGATIVE) {
            return Ok(None);
        }
        while high - low > 1 {
            let middle = (low + high).div_euclid(2);
            *if gap(middle)?.is_within(Signs::NOT_NEGATIVE) { &mut low } else { &mut high } = middle;
        }
        Ok((gap(high)? == Signs::NEGATIVE).then(|| low.into()))
    }
}
