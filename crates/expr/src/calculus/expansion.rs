//! The terms of an expression in one variable, as far as they are wanted, and from both sides of the point.

use std::cell::Cell;

use hensel_arith::Rational;
use hensel_arith::control::{Error, Result};

use super::expander::{Expander, Series, Sidedness, Stuck, log_step, no_series};
use crate::syntax::Op;
use crate::{Algebra, Expr, Signs};

/// The highest root of the distance from the point that a part of an expression may need.
const MOST_ROOT: i64 = 720;

#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Up to this power.
    Order(i64),
    /// As far as the series among the operands tell, which go to this power.
    OfOperands(i64),
}

pub(super) struct Expansion {
    pub base: Expr,
    /// Powers of the base with their coefficients, the greatest term near the point first.
    pub coefficients: Vec<(i64, Expr)>,
    /// Nothing if the expression is exactly zero.
    pub order: Option<i64>,
    /// The condition under which it holds, if the other side of the point has another series, or none.
    pub only_side: Option<Expr>,
}

/// The variable of a series by total degree. It is positive.
pub(super) fn scale() -> Expr {
    Expr::symbol(" scale")
}

impl Algebra<'_> {
    /// From the right of the point, unless the variable is known to be on its left.
    pub(super) fn expansion(&self, expr: &Expr, variable: &Expr, point: &Expr, reach: Reach) -> Result<Expansion> {
        let (algebra, met) = (self.plain(), Cell::default());
        let right = Expander { algebra, variable, point, side: 1, root: 1, len: 1, argument: None, met: &met };
        let known = match point.is_infinite() || *variable == scale() {
            true => Signs::POSITIVE,
            false if self.context.facts.is_empty() => Signs::REAL,
            false => self.signs(&right.base()?.0)?,
        };
        let left = Expander { side: -1, ..right };
        if known.is_within(Signs::NOT_POSITIVE) {
            return left.expansion(expr, reach);
        }
        let found = right.expansion(expr, reach)?;
        if known.is_within(Signs::NOT_NEGATIVE) || met.get() == Sidedness::Alike {
            return Ok(found);
        }
        match left.expansion(expr, reach).and_then(|other| self.are_alike(&found, &other)) {
            Ok(true) => Ok(found),
            Ok(false) | Err(Error::Invalid(_)) if met.get() == Sidedness::Corner => Err(no_series()),
            Ok(false) | Err(Error::Invalid(_)) => Ok(Expansion {
                only_side: Some(Expr::form(Op::Greater, vec![variable.clone(), point.clone()])),
                ..found
            }),
            Err(error) => Err(error),
        }
    }

    fn are_alike(&self, right: &Expansion, left: &Expansion) -> Result<bool> {
        let (algebra, logarithm) = (self.plain(), Expr::call("log", [right.base.clone()]));
        let is_zero = |gap: Expr| {
            let gap = algebra.rat(&algebra.substitute(&gap, &logarithm, &log_step())?)?;
            Ok(gap.is_zero() || algebra.rat(&algebra.rectangular(algebra.parts(&gap)?)?)?.is_zero())
        };
        let mut pairs = right.coefficients.iter().zip(&left.coefficients);
        pairs.try_fold(right.coefficients.len() == left.coefficients.len(), |all, ((i, a), (j, b))| {
            Ok(all && i == j && is_zero(algebra.difference(a.clone(), b.clone())?)?)
        })
    }
}

impl Expander<'_> {
    fn expansion(mut self, expr: &Expr, reach: Reach) -> Result<Expansion> {
        let (series, algebra, (base, direction)) = (self.reaching(expr, reach)?, self.algebra, self.base()?);
        let order = if let Reach::Order(order) = reach { order } else { series.end().div_euclid(self.root) - 1 };
        let mut coefficients = Vec::new();
        for (power, mut coefficient) in
            self.coefficients(&series)?.into_iter().filter(|(power, _)| power.div_euclid(self.root) <= order)
        {
            if power % self.root != 0 {
                return Err(no_series());
            }
            if coefficient.contains(&log_step()) {
                let distance =
                    algebra.sum(vec![algebra.function("log", base.clone())?, self.half_turn(self.side.min(0))?])?;
                let logarithm =
                    algebra.product(vec![Expr::Number(Rational::new(direction.into(), self.root.into())), distance])?;
                coefficient = algebra.rat(&algebra.substitute(&coefficient, &log_step(), &logarithm)?)?.plain().clone();
            }
            let is_flipped = self.side < 0 && power / self.root % 2 != 0;
            coefficients.push((
                power / self.root * direction,
                if is_flipped { algebra.negate(coefficient)? } else { coefficient },
            ));
        }
        Ok(Expansion { base, coefficients, order: (!series.is_zero()).then_some(order), only_side: None })
    }

    /// Expands with ever more terms, and in a root of the distance if need be, until none is missing.
    pub fn reaching(&mut self, expr: &Expr, reach: Reach) -> Result<Series> {
        const MOST_ROUNDS: usize = 9;
        let (Reach::Order(order) | Reach::OfOperands(order)) = reach;
        let (is_cut_short, mut rounds) = (matches!(reach, Reach::OfOperands(_)), 0);
        self.len = order.max(0) + 1 + i64::from(is_cut_short);
        while rounds < MOST_ROUNDS {
            self.len += match self.expand(expr) {
                Ok(series) => {
                    // Once an operand cuts it short, more terms in the others gain nothing.
                    let gain = if is_cut_short { series.len - self.len + 1 } else { i64::MAX };
                    match gain.min((order + 1) * self.root - series.end()) {
                        ..=0 => return Ok(series),
                        missing => missing,
                    }
                }
                Err(Stuck::TooShort) => self.len.min(200),
                Err(Stuck::Ramified(root)) if root <= MOST_ROOT / self.root => {
                    (self.root, self.len) = (self.root * root, self.len * root);
                    continue;
                }
                Err(Stuck::Ramified(_)) => return Err(no_series()),
                Err(Stuck::Failed(error)) => return Err(error),
            };
            rounds += 1;
        }
        Err(Error::Invalid(
            "a series has no first term that is known not to be zero, or not to be real at a cut".into(),
        ))
    }
}
