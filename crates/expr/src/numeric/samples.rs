//! Points at which to try an expression. What is not zero at one of them is not zero.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};

use hensel_arith::ball::{Ball, ComplexBall, Dyadic};
use hensel_arith::control::{Result, Rng};

use super::enclose::Encloser;
use crate::syntax::Op;
use crate::{Expr, Feature, Signs};

/// At the first, variables are between 0 and 1, and at the second negative. At the others they are larger, of any sign.
pub(crate) const SAMPLES: usize = 6;

impl Encloser<'_> {
    /// The value of a variable, or of a function that has no rule for balls.
    pub(super) fn sampled(&mut self, expr: &Expr) -> Result<ComplexBall> {
        let Some(sample) = self.sample else { return Ok(ComplexBall::UNKNOWN) };
        if let Some(meaning) = self.algebra.context.meanings.get(expr) {
            return self.ball(meaning);
        }
        let (mut hasher, mut args) = (DefaultHasher::new(), Vec::new());
        if expr.op() == Some(Op::Call) && !expr.is_noun() && !expr.parts().iter().any(Expr::is_container) {
            args = expr.parts().iter().map(|arg| self.ball(arg)).collect::<Result<_>>()?;
            if let Some(value) = expr.function().and_then(|function| piecewise(function.name, &args)) {
                return Ok(value);
            }
        }
        // An unknown function has one value for equal arguments, however they are spelled.
        let rough = |part: &Ball| (part + Ball::exact(0x2545_f491).scaled(-30)).middle().rounded(36).leading();
        let rough = Vec::from_iter(
            args.iter()
                .flat_map(ComplexBall::parts)
                .map(rough)
                .map(|(digits, exponent)| Dyadic::from_float(digits).scaled(exponent)),
        );
        (sample, if args.is_empty() { expr } else { expr.head().unwrap_or(expr) }.to_string()).hash(&mut hasher);
        rough.iter().for_each(|part| (&part.mantissa, part.exponent).hash(&mut hasher));
        self.drawn(expr, sample, &mut Rng::with_seed(hasher.finish()))
    }

    /// A value that the declarations and the facts about it allow, if one is found.
    fn drawn(&self, variable: &Expr, sample: usize, rng: &mut Rng) -> Result<ComplexBall> {
        let (algebra, mut value) = (&self.algebra, Dyadic::ZERO);
        for attempt in 0..64 {
            let is_negative = if sample < 2 && attempt == 0 { sample == 1 } else { rng.bool() };
            let size = if sample < 2 && attempt < 2 { 0 } else { rng.i64(1..4) + rng.i64(-attempt..=attempt) / 4 };
            value = match algebra.is_whole(variable) {
                true => (2 * rng.i64(2..24 + attempt * attempt)
                    + i64::from(algebra.is_odd(variable).unwrap_or_else(|| rng.bool())))
                .into(),
                false => Dyadic::from(rng.i64(1 << 58..1 << 60)).scaled(size - 60),
            };
            value = if is_negative { -&value } else { value };
            let gap = || algebra.signs(&algebra.difference(variable.clone(), Expr::Number(value.to_rational()))?);
            if algebra.context.facts.is_empty() && algebra.context.features.is_empty() || gap()?.meets(Signs::ZERO) {
                break;
            }
        }
        let is_complex = sample > 3 && algebra.context.has(variable, Feature::Complex);
        let imaginary = if is_complex { Ball::exact(rng.i64(-1 << 60..1 << 60)).scaled(-58) } else { Ball::ZERO };
        Ok(ComplexBall { real: Ball::exact(value), imaginary }.at(self.precision))
    }
}

fn piecewise(name: &str, args: &[ComplexBall]) -> Option<ComplexBall> {
    let floor = |value: &Ball| {
        let ends = value.ends().filter(|_| value.greatest().bits() < 1 << 20).map(|ends| ends.map(|end| end.floor()));
        ends.filter(|[low, high]| low == high)
            .map_or(Ball::UNKNOWN, |[whole, _]| Ball::from(whole).at(value.precision()))
    };
    let one = || ComplexBall::exact(1);
    let reals = Vec::from_iter(args.iter().take_while(|arg| arg.is_real()).map(|arg| &arg.real));
    let extreme = |side: i32| {
        let join = |a: Ball, b: &Ball| (&a + b + (a - b).abs() * Ball::exact(side)).scaled(-1);
        Some(reals[1..].iter().copied().fold(reals[0].clone(), join).into())
    };
    match (name, args, &reals[..]) {
        ("signum", [value], _) => {
            Some(if value.is_zero() { value.clone() } else { value / ComplexBall::from(value.abs()) })
        }
        ("binomial", [above, below], _) => {
            Some((above + one()).gamma() / ((below + one()).gamma() * (above - below + one()).gamma()))
                .filter(ComplexBall::is_finite)
        }
        _ if reals.len() < args.len() || args.is_empty() => None,
        ("unit_step" | "hstep", _, [value]) => {
            value.sign().filter(|sign| sign.is_ne()).map(|sign| ComplexBall::exact(i32::from(sign.is_gt())))
        }
        ("floor", _, [value]) => Some(floor(value).into()),
        ("ceiling", _, [value]) => Some(floor(&value.neg()).neg().into()),
        ("truncate", _, [value]) => {
            Some((floor(&value.abs()) * Ball::exact(value.sign().unwrap_or(Ordering::Equal) as i32)).into())
        }
        ("mod", _, [value, modulus]) => Some((*value - floor(&(*value / *modulus)) * *modulus).into()),
        ("max", ..) => extreme(1),
        ("min", ..) => extreme(-1),
        _ => None,
    }
}
