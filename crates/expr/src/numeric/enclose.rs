//! Balls around the values of expressions.

use std::collections::BTreeMap;

use hensel_arith::ball::{Ball, ComplexBall, Measure};
use hensel_arith::control::{Error, Result};
use hensel_arith::{Integer, Rational};

use super::decide::Proofs;
use crate::functions::{Floats, Function, Kind, Side};
use crate::syntax::Op;
use crate::{Algebra, Expr};

/// It takes a precision.
type Compute = fn(usize) -> Ball;

const CONSTANTS: [(&str, Compute); 4] = [
    ("%pi", Ball::pi),
    ("%e", Ball::e),
    ("%phi", |precision| (Ball::exact(5).at(precision).sqrt() + Ball::exact(1)).scaled(-1)),
    ("%gamma", Ball::euler_gamma),
];

/// How to compute it, if it is a real constant such as `%pi`.
pub(crate) fn named_constant(expr: &Expr) -> Option<Compute> {
    let name = expr.as_symbol().filter(|name| name.starts_with('%'))?;
    CONSTANTS.iter().find(|pair| pair.0 == &**name).map(|pair| pair.1)
}

impl Expr {
    /// Whether balls can be put around it: it has only numbers, named constants and known functions.
    pub fn is_constant(&self) -> bool {
        self.has_values_for(&[])
    }

    /// Whether it would be constant if these were.
    pub fn has_values_for(&self, variables: &[Self]) -> bool {
        let all = |parts: &[Self]| parts.iter().all(|part| part.has_values_for(variables));
        match (self.plain(), self.op()) {
            _ if variables.contains(self) => true,
            (Self::Polynomial(stored), _) => stored
                .variables
                .iter()
                .enumerate()
                .all(|(place, variable)| variable.has_values_for(variables) || !stored.holds(place)),
            (_, None) => self.is_real_atom() || self.is_imaginary_unit(),
            (_, Some(Op::Sum | Op::Product | Op::Power | Op::Factorial)) => all(&self.operands()),
            _ if let Some((_, argument)) = self.as_elementary() => argument.has_values_for(variables),
            _ if self.is_isolated_root() => true,
            _ if let Some(sum) = self.as_numeric_root_sum() => {
                sum.body.has_values_for(&[variables, std::slice::from_ref(sum.name)].concat())
            }
            _ => self.arguments_of("atan2").is_some_and(|both| both.len() == 2 && all(both)),
        }
    }

    /// Whether it is one that stays a power of `%e`.
    pub fn is_root_of_unity(&self) -> bool {
        self.split_power().0.is_named("%e") && self.split_power().1.half_turns(true).is_some()
    }

    /// The `q` of `q*%pi`, or of `q*%i*%pi`.
    pub(crate) fn half_turns(&self, is_imaginary: bool) -> Option<&Rational> {
        match self.split_coefficient() {
            (count, [pi]) if !is_imaginary && pi.is_named("%pi") => Some(count),
            (count, [unit, pi]) if is_imaginary && unit.is_imaginary_unit() && pi.is_named("%pi") => Some(count),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Enclosed {
    pub ball: ComplexBall,
    /// If it is an algebraic number, and zeros are being looked for.
    pub measure: Option<Measure>,
}

impl From<ComplexBall> for Enclosed {
    fn from(ball: ComplexBall) -> Self {
        Self { ball, measure: None }
    }
}

pub(crate) struct Encloser<'a> {
    pub algebra: Algebra<'a>,
    pub precision: usize,
    /// The number of the point at which variables are taken.
    pub sample: Option<usize>,
    /// With these, a part that is zero comes out as exactly that.
    pub proofs: Option<&'a Proofs>,
    /// The values of variables and of kernels.
    known: BTreeMap<Expr, Enclosed>,
    /// Each radicand and degree has a number.
    radicals: BTreeMap<(Expr, u32), (usize, ComplexBall)>,
}

impl<'a> Encloser<'a> {
    pub fn new(algebra: &Algebra<'a>, precision: usize) -> Self {
        Self {
            algebra: *algebra,
            precision,
            sample: None,
            proofs: None,
            known: BTreeMap::new(),
            radicals: BTreeMap::new(),
        }
    }

    pub fn at(mut self, point: impl IntoIterator<Item = (Expr, ComplexBall)>) -> Self {
        self.known.extend(point.into_iter().map(|(variable, value)| (variable, value.into())));
        self
    }

    pub fn ball(&mut self, expr: &Expr) -> Result<ComplexBall> {
        Ok(self.enclose(expr)?.ball)
    }

    fn measured(&self, measure: impl FnOnce() -> Option<Measure>) -> Option<Measure> {
        self.proofs.and_then(|_| measure())
    }

    pub fn enclose(&mut self, expr: &Expr) -> Result<Enclosed> {
        let (expr, precision) = (expr.plain(), self.precision);
        let is_kernel =
            !matches!(expr, Expr::Number(_) | Expr::Float(_)) && !matches!(expr.op(), Some(Op::Sum | Op::Product));
        if let Some(known) = is_kernel.then(|| self.known.get(expr)).flatten() {
            return Ok(known.clone());
        }
        let mut value = match (expr, expr.op()) {
            (Expr::Number(number), _) => Enclosed {
                ball: Ball::of(number, precision).into(),
                measure: self.measured(|| Some(Measure::of(number))),
            },
            (Expr::Float(float), _) => {
                let measure = self.measured(|| Some(Measure::of(&float.to_rational()?)));
                Enclosed { ball: Ball::exact(float.value()).at(precision).into(), measure }
            }
            _ if expr.is_imaginary_unit() => self.half_turns(&Rational::new(1.into(), 2.into())),
            _ if expr.is_named("%phi") => {
                let root = Expr::number(5).raised(Rational::new(1.into(), 2.into()));
                self.enclose(&Expr::term(
                    Rational::new(1.into(), 2.into()),
                    vec![Expr::form(Op::Sum, vec![Expr::ONE, root])],
                ))?
            }
            _ if let Some(constant) = named_constant(expr) => ComplexBall::from(constant(precision)).into(),
            (_, Some(op @ (Op::Sum | Op::Product))) => {
                let operands =
                    expr.operands().iter().map(|operand| self.enclose(operand)).collect::<Result<Vec<_>>>()?;
                Self::joined(op, &operands)
            }
            (_, Some(Op::Power)) => self.power(expr.split_power().0, expr.split_power().1)?,
            (_, Some(Op::Factorial)) => {
                self.call("gamma", &self.algebra.sum(vec![expr.parts().swap_remove(0), Expr::ONE])?)?
            }
            _ if let Some((function, argument)) = expr.as_elementary() => self.call(function.name, argument)?,
            _ if let Some([y, x]) = expr.arguments_of("atan2") => {
                let (y, x) = (self.ball(y)?, self.ball(x)?);
                let point = &x + y.turned();
                match y.is_real() && x.is_real() {
                    true => ComplexBall::from(point.angle()),
                    false => (point / (x.square() + y.square()).root(2)).log().turned_back(),
                }
                .into()
            }
            _ if expr.is_isolated_root() => self.isolated_root(expr)?.into(),
            _ if let Some(sum) = expr.as_numeric_root_sum() => self.ball(&self.algebra.term_by_term(sum)?)?.into(),
            _ => self.sampled(expr)?.into(),
        };
        if let Some(proofs) = self.proofs {
            value.ball = proofs.with_zeros(&self.algebra, expr, &value)?;
        }
        if is_kernel {
            self.algebra.control.check()?;
            self.known.insert(expr.clone(), value.clone());
        }
        Ok(value)
    }

    fn joined(op: Op, operands: &[Enclosed]) -> Enclosed {
        let (balls, measures) =
            (operands.iter().map(|operand| &operand.ball), operands.iter().map(|operand| operand.measure.clone()));
        let measures = measures.collect::<Option<Vec<_>>>();
        match op {
            Op::Sum => Enclosed {
                ball: balls.fold(ComplexBall::ZERO, |sum, term| sum + term),
                measure: measures.and_then(|terms| Measure::sum(&terms)),
            },
            _ => Enclosed {
                ball: balls.fold(ComplexBall::exact(1), |product, factor| product * factor),
                measure: measures.and_then(|factors| Measure::product(&factors)),
            },
        }
    }

    fn half_turns(&self, count: &Rational) -> Enclosed {
        let measure = self.measured(|| Measure::of_root_of_unity(&(count.denominator() + count.denominator())));
        Enclosed { ball: ComplexBall::half_turns(count, self.precision), measure }
    }

    fn raised(Enclosed { ball, measure }: Enclosed, exponent: &Integer) -> Result<Enclosed> {
        if exponent.is_negative() && ball.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let working = ball.precision() + exponent.bits();
        Ok(Enclosed {
            ball: ball.at(working).pow(exponent).at(ball.precision()),
            measure: measure.map(|measure| measure.pow(exponent)),
        })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Enclosed> {
        if let Some(number) = exponent.as_number().filter(|_| base.is_named("%e")) {
            return Ok(ComplexBall::from(Ball::exp_of_fraction(number, self.precision)).into());
        }
        if base.is_named("%e") {
            let mut factors =
                Vec::from_iter(exponent.terms().filter_map(|term| Some(self.half_turns(term.half_turns(true)?))));
            let rest = exponent.terms().filter(|term| term.half_turns(true).is_none()).map(|term| self.ball(&term));
            let rest = rest.collect::<Result<Vec<_>>>()?;
            // As a whole, the exponent may be shown to have a part that is zero.
            let whole = if factors.is_empty() {
                Some(self.ball(exponent)?)
            } else {
                rest.into_iter().reduce(|sum, term| sum + term)
            };
            factors.extend(whole.map(|whole| whole.exp().into()));
            return Ok(Self::joined(Op::Product, &factors));
        }
        let below = self.enclose(base)?;
        // A float stands for the number that it is only where that cannot make an odd root.
        let exact = exponent.exact_value().filter(|number| number.numerator().bits() < 1 << 12);
        if let Some(number) = &exact
            && let Some(degree) = number.denominator().to_usize().filter(|&degree| degree < 1 << 20)
        {
            let root = if degree == 1 { below } else { self.root(base, below, degree as u32) };
            return Self::raised(root, number.numerator());
        }
        let (below, above) = (below.ball, self.ball(exponent)?);
        Ok(match (below.is_real().then(|| below.real.sign()).flatten(), exponent.as_number()) {
            (Some(sign), _) if sign.is_eq() => match above.real.sign() {
                Some(sign) if sign.is_le() => return Err(Error::DivisionByZero),
                sign => sign.map_or(ComplexBall::UNKNOWN, |_| below),
            },
            (Some(sign), Some(number)) if sign.is_lt() && number.denominator().is_odd() => {
                (below.neg().log() * above).exp() * ComplexBall::exact(if number.numerator().is_odd() { -1 } else { 1 })
            }
            (None, Some(number))
                if number.denominator().is_odd()
                    && below.imaginary.sign().is_none()
                    && below.real.middle().sign().is_lt() =>
            {
                ComplexBall::UNKNOWN
            }
            _ => (below.log() * above).exp(),
        }
        .into())
    }

    fn root(&mut self, radicand: &Expr, Enclosed { ball, measure }: Enclosed, degree: u32) -> Enclosed {
        let count = self.radicals.len();
        let (name, root) =
            self.radicals.entry((radicand.clone(), degree)).or_insert_with(|| (count, ball.root(degree)));
        Enclosed { measure: measure.map(|measure| measure.root(degree, *name, root)), ball: root.clone() }
    }

    fn call(&mut self, name: &str, argument: &Expr) -> Result<Enclosed> {
        let function = Function::named(name).expect("it is in the table");
        match (function.kind, argument.half_turns(false), argument.as_number()) {
            (Kind::Wave { is_hyperbolic: false, above, below }, Some(count), _) => {
                let turn = self.half_turns(count).ball;
                let side = |side: Side| Enclosed {
                    ball: [&Ball::exact(1), &turn.imaginary, &turn.real][side as usize].clone().into(),
                    measure: self.measured(|| Measure::of_wave(count.denominator())),
                };
                Ok(Self::joined(Op::Product, &[side(above), Self::raised(side(below), &(-1).into())?]))
            }
            (Kind::Gamma, _, Some(number)) if number.as_integer().is_none() => {
                Ok(ComplexBall::gamma_at(number, self.precision).into())
            }
            _ => {
                let argument = self.ball(argument)?.at(self.precision);
                let value = apply(function, &argument);
                match !value.is_finite() && argument.is_zero() && self.sample.is_none() {
                    true => Err(Error::Invalid(format!("{name} is not defined at this argument"))),
                    false => Ok(value.into()),
                }
            }
        }
    }
}

fn apply(function: &Function, argument: &ComplexBall) -> ComplexBall {
    let other = |name| Function::named(name).expect("it is in the table");
    match function.floats {
        Floats::Own(_, on_balls) => on_balls(argument),
        Floats::OneOver(name) => apply(other(name), argument).reciprocal(),
        Floats::OfOneOver("atan") if argument.is_zero() => Ball::pi(argument.precision()).scaled(-1).into(),
        Floats::OfOneOver(name) => apply(other(name), &argument.reciprocal()),
        Floats::Unknown => ComplexBall::UNKNOWN,
    }
}
