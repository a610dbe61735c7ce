//! Signs, order and rounding, which are exact for constants.

use std::cmp::Ordering;

use hensel_arith::Integer;
use hensel_arith::control::Result;

use crate::{Algebra, Expr, Signs};

impl Algebra<'_> {
    /// The sign of a real constant, or of anything else whose form shows it.
    pub fn sign(&self, number: &Expr) -> Result<Option<Ordering>> {
        match number.as_number() {
            Some(value) => Ok(Some(value.numerator().cmp(&Integer::ZERO))),
            None if number.is_constant() => Ok(self.signs_at_length(number)?.definite()),
            None => Ok(self.signs(number)?.definite()),
        }
    }

    /// Whether a constant, real or not, is zero.
    pub fn vanishes(&self, number: &Expr) -> Result<Option<bool>> {
        if number.is_constant() { self.noting_doubt(self.is_zero_constant(number)) } else { Ok(None) }
    }

    /// The greatest integer that a real constant reaches, and whether it is that.
    pub fn floor(&self, number: &Expr) -> Result<Option<(Integer, bool)>> {
        match number.exact_value() {
            Some(value) => Ok(Some((value.floor(), value.as_integer().is_some()))),
            None if number.is_constant() => Ok(self.noting_doubt(self.floor_of_constant(number))?.flatten()),
            None => Ok(None),
        }
    }

    /// The signs that `a - b` can have.
    pub fn gap(&self, a: &Expr, b: &Expr) -> Result<Signs> {
        let rank = |part: &Expr| i32::from(part.is_named("inf")) - i32::from(part.is_named("minf"));
        if let Some((a, b)) = a.as_number().zip(b.as_number()) {
            return Ok(Signs::of(a.cmp(b)));
        }
        let is_endless = |side: &Expr| side.any_part(&|part| part.is_infinite() || part.is_named("infinity"));
        if a == b {
            return Ok(Signs::ZERO);
        }
        if rank(a) != rank(b) {
            // Arithmetic on infinities is not carried out, so `inf+1` or `-minf` is in no known order with them.
            let other = if a.is_infinite() { b } else { a };
            let are_ordered = other.is_infinite() || !is_endless(other) && self.signs(other)? != Signs::NOT_REAL;
            return Ok(if are_ordered { Signs::of(rank(a).cmp(&rank(b))) } else { Signs::ANY });
        }
        self.signs_at_length(&self.difference(a.plain().clone(), b.plain().clone())?)
    }

    /// With the values that names are assumed to equal, so that no formula divides by such a zero. `free` names stay.
    pub fn with_assumed_values(&self, expr: &Expr, free: &[Expr]) -> Result<Expr> {
        self.context.facts.iter().filter(|(_, fact)| fact.signs == Signs::ZERO).try_fold(
            expr.clone(),
            |expr, (_, fact)| {
                let [left, right] = fact.written.sides();
                let is_name = |(name, value): &(&Expr, &Expr)| {
                    name.as_symbol().is_some() && !name.is_constant() && !value.contains(name)
                };
                match [(&left, &right), (&right, &left)].into_iter().find(is_name) {
                    Some((name, value)) if !free.iter().any(|variable| fact.gap.contains(variable)) => {
                        self.substitute(&expr, name, value)
                    }
                    _ => Ok(expr),
                }
            },
        )
    }

    /// The order of two values, if it can be told.
    pub fn compare(&self, a: &Expr, b: &Expr) -> Result<Option<Ordering>> {
        Ok(self.gap(a, b)?.definite())
    }

    /// Lists, matrices and equations are equal part by part.
    pub fn are_equal(&self, a: &Expr, b: &Expr) -> Result<Option<bool>> {
        if let Some((a, b)) = a.as_truth().zip(b.as_truth()) {
            return Ok(Some(a == b));
        }
        let is_scalar = |part: &Expr| !part.is_container() && !matches!(part, Expr::Text(_));
        if is_scalar(a) && is_scalar(b) {
            // Whether a number is real is harder to tell than whether it is zero.
            let vanishes = if a == b {
                Some(true)
            } else {
                self.vanishes(&self.difference(a.plain().clone(), b.plain().clone())?)?
            };
            return vanishes.map_or_else(|| Ok(self.gap(a, b)?.decide(Signs::ZERO)), |value| Ok(Some(value)));
        }
        if !a.is_container() || a.op() != b.op() || a.operands().len() != b.operands().len() {
            return Ok(
                (a == b || !is_scalar(a) && !is_scalar(b) || a.is_real_atom() || b.is_real_atom()).then(|| a == b)
            );
        }
        let verdicts =
            a.parts().iter().zip(b.parts()).map(|(a, b)| self.are_equal(a, &b)).collect::<Result<Vec<_>>>()?;
        Ok(if verdicts.contains(&Some(false)) { Some(false) } else { verdicts.into_iter().min().unwrap_or(Some(true)) })
    }
}
