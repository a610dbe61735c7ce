//! Limits of quotients of sums of series times exponentials: in each sum, one term outgrows the others.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use hensel_algebra::poly::Flat;
use hensel_arith::Rational;
use hensel_arith::control::Result;

use super::expander::log_step;
use super::limit::{Approach, Limit, Term, distance, out_of_class};
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Expr, Ring};

/// The leading term of a series, times the exponential of what grows without end.
struct Greatest {
    lead: Expr,
    exponent: Expr,
    /// The logarithm of its magnitude, but for what stays bounded.
    size: Expr,
    /// Whether another term is as large, so that the two might cancel.
    is_tied: bool,
}

impl Approach<'_> {
    pub(super) fn by_exponentials(&self, expr: &Expr) -> Result<Limit> {
        let (algebra, mut exponents) = (self.algebra, Vec::new());
        let hidden = self.with_names_for_growth(expr, &mut exponents)?;
        if exponents.is_empty() {
            return out_of_class();
        }
        let ring = Ring::unrelated(&algebra, &[&hidden])?;
        let fraction = ring.fraction(&hidden)?;
        let [above, below] =
            [&fraction.numerator, &fraction.denominator].map(|poly| self.greatest(&ring, poly, &exponents));
        let (above, below) = match (above?, below?) {
            (None, Some(_)) => return Ok(Limit::Finite(Expr::ZERO)),
            (Some(above), Some(below)) if !below.is_tied => (above, below),
            _ => return out_of_class(),
        };
        let ratio = algebra.quotient(above.lead, below.lead)?;
        let exponent = algebra.ratsimp(&algebra.difference(above.exponent, below.exponent)?)?;
        match self.limit(&algebra.difference(above.size, below.size)?)? {
            Limit::Infinite(Some(Ordering::Less)) => Ok(Limit::Finite(Expr::ZERO)),
            _ if above.is_tied => out_of_class(),
            _ if exponent.is_zero() => self.limit(&ratio),
            Limit::Infinite(Some(_)) => {
                let is_real = algebra.ratsimp(&algebra.parts(&exponent)?.imaginary)?.is_zero();
                Ok(Limit::Infinite(if is_real { self.last_sign(&ratio)? } else { None }))
            }
            _ => out_of_class(),
        }
    }

    /// A power that has no series becomes one that has, times a name. The names count the exponents that they stand for.
    fn with_names_for_growth(&self, expr: &Expr, exponents: &mut Vec<Expr>) -> Result<Expr> {
        let (algebra, (base, power)) = (self.algebra, expr.split_power());
        match expr.op() {
            _ if !expr.contains(&distance()) => Ok(expr.plain().clone()),
            Some(Op::Power) if power.as_number().is_none() => {
                let whole = algebra.product(vec![power.clone(), algebra.function("log", base.clone())?])?;
                let mut endless = Vec::new();
                for Term { power, coefficient } in self.terms(&whole, 0, false)? {
                    let slope = algebra.derivative(&coefficient, &log_step())?;
                    if power.is_negative() {
                        endless.push(self.spelled(Term { power, coefficient })?);
                    } else if power.is_zero() && algebra.ratsimp(&slope)?.as_number().is_none() {
                        let growing =
                            algebra.expand(&coefficient)?.terms().filter(|term| term.contains(&log_step())).collect();
                        endless.push(self.spelled(Term { power, coefficient: algebra.sum(growing)? })?);
                    }
                }
                if endless.is_empty() {
                    return Ok(expr.plain().clone());
                }
                exponents.push(algebra.sum(endless)?);
                let rest = algebra.ratsimp(&algebra.difference(whole, exponents[exponents.len() - 1].clone())?)?;
                algebra.product(vec![name(exponents.len() - 1), algebra.function("exp", rest)?])
            }
            Some(Op::Sum | Op::Product | Op::Power) if expr.is_whole_power() => {
                algebra.map_operands(expr, &mut |operand| self.with_names_for_growth(operand, exponents))
            }
            _ => Ok(expr.plain().clone()),
        }
    }

    fn spelled(&self, Term { power, coefficient }: Term) -> Result<Expr> {
        let (algebra, logarithm) = (self.algebra, Expr::call("log", [distance()]));
        let coefficient = algebra.substitute(&coefficient, &log_step(), &logarithm)?;
        algebra.product(vec![coefficient, algebra.power(distance(), Expr::Number(power))?])
    }

    /// Nothing for zero.
    fn greatest(&self, ring: &Ring, poly: &Flat, exponents: &[Expr]) -> Result<Option<Greatest>> {
        let (algebra, mut groups) = (self.algebra, BTreeMap::<Expr, Vec<Expr>>::new());
        for (powers, value) in poly.terms() {
            let (mut rest, mut terms) = (powers.to_vec(), Vec::new());
            for (number, exponent) in exponents.iter().enumerate() {
                let power = ring.number_of(&name(number)).map_or(0, |place| std::mem::take(&mut rest[place]));
                terms.push(algebra.product(vec![Expr::number(power), exponent.clone()])?);
            }
            let series = ring.expanded(&Flat::monomial(&rest, value.clone()))?;
            groups.entry(algebra.ratsimp(&algebra.sum(terms)?)?).or_default().push(series);
        }
        let mut best = None::<Greatest>;
        for (exponent, series) in groups {
            let Some(term) = self.leading(&algebra.sum(series)?)? else { continue };
            let Parts { real, .. } = algebra.parts(&exponent)?;
            let mut size =
                vec![real, algebra.product(vec![Expr::Number(term.power.clone()), Expr::call("log", [distance()])])?];
            if term.coefficient.contains(&log_step()) {
                let coefficient =
                    self.spelled(Term { power: Rational::ZERO, coefficient: term.coefficient.clone() })?;
                size.push(algebra.function("log", algebra.magnitude(&coefficient)?)?);
            }
            let next = Greatest { lead: self.spelled(term)?, exponent, size: algebra.sum(size)?, is_tied: false };
            best = Some(match best {
                None => next,
                Some(known) => match self.limit(&algebra.difference(next.size.clone(), known.size.clone())?)? {
                    Limit::Infinite(Some(sign)) => {
                        if sign.is_gt() {
                            next
                        } else {
                            known
                        }
                    }
                    Limit::Finite(_) => Greatest { is_tied: true, ..known },
                    Limit::Infinite(None) => return out_of_class(),
                },
            });
        }
        Ok(best)
    }
}

fn name(number: usize) -> Expr {
    Expr::symbol(&format!(" growth {number}"))
}
