//! Arithmetic on series, with a count of the terms that are right.
//!
//! Every series is in a small positive `t`. The variable is the point plus or minus a power of `t`, so a series tells
//! of one side of the point, and knows from which side its values reach a cut.

use std::cell::Cell;

use hensel_algebra::rational::{Fraction, Fractions, MAIN};
use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// The shift of a series that is exactly zero.
const ENDLESS: i64 = 1 << 40;

/// `t^shift * (body + O(t^len))`. The body has a constant term, unless `len` is 0.
#[derive(Clone)]
pub(super) struct Series {
    pub body: Expr,
    pub shift: i64,
    pub len: i64,
    /// The axis that the function is known to keep to, with all the terms that are left out.
    pub axis: Option<Axis>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Real,
    Imaginary,
}

/// Why an expansion gave no series.
pub(super) enum Stuck {
    /// More terms may settle it.
    TooShort,
    /// It needs this root of `t`.
    Ramified(i64),
    Failed(Error),
}

impl From<Error> for Stuck {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Attempt<T = Series> = Result<T, Stuck>;

pub(super) fn no_series() -> Error {
    Error::Invalid("there is no series in whole powers at this point".into())
}

pub(super) fn singular<T>() -> Attempt<T> {
    Err(no_series().into())
}

/// `t`, the variable of every body. Its name sorts last, and cannot be typed by chance.
pub(super) fn step() -> Expr {
    Expr::symbol("\u{10ffff}")
}

/// The logarithm of `t`, which stands among the coefficients.
pub(super) fn log_step() -> Expr {
    Expr::symbol(" log")
}

impl Series {
    /// The least power that is not known.
    pub fn end(&self) -> i64 {
        self.shift + self.len
    }

    pub fn is_zero(&self) -> bool {
        self.shift > ENDLESS / 2
    }

    pub fn is_real(&self) -> bool {
        self.axis == Some(Axis::Real)
    }

    pub fn on(self, axis: Option<Axis>) -> Self {
        Self { axis, ..self }
    }

    pub fn real_if(self, is_real: bool) -> Self {
        self.on(is_real.then_some(Axis::Real))
    }
}

/// The worst that an expansion has met, of what may make the two sides of a point differ.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum Sidedness {
    #[default]
    Alike,
    Branch,
    Corner,
}

/// Expands in one variable at one side of a point, and keeps `len` terms at each step.
#[derive(Clone, Copy)]
pub(super) struct Expander<'a> {
    pub algebra: Algebra<'a>,
    pub variable: &'a Expr,
    pub point: &'a Expr,
    /// The distance from the point is `side * t^root`.
    pub side: i64,
    pub root: i64,
    pub len: i64,
    /// Within a formula of the table of functions, the series that its `x` stands for.
    pub argument: Option<&'a Series>,
    pub met: &'a Cell<Sidedness>,
}

impl Expander<'_> {
    /// Each power that occurs, ascending, with its coefficient.
    pub fn coefficients(&self, series: &Series) -> Result<Vec<(i64, Expr)>> {
        let ring = Ring::in_main(&self.algebra, &[&series.body], &step())?;
        let coefficients = ring.fractions.coefficients(&ring.fraction(&series.body)?)?;
        coefficients
            .iter()
            .map(|(power, value)| Ok((series.shift + i64::from(*power), ring.quotient(value)?)))
            .collect()
    }

    /// `t^shift` times what `work` makes of some polynomials, known to `len` terms.
    pub fn compute(
        &self,
        polys: &[&Expr],
        shift: i64,
        len: i64,
        work: impl Fn(&Fractions, &[Fraction], u32) -> Result<Fraction>,
    ) -> Attempt {
        limits::DEGREE.check(len.max(0) as usize)?;
        let (ring, len) = (Ring::in_main(&self.algebra, polys, &step())?, len.max(0) as u32);
        let polys = polys.iter().map(|poly| ring.fraction(poly)).collect::<Result<Vec<_>>>()?;
        let Fraction { numerator, denominator } =
            ring.fractions.truncated(&work(&ring.fractions, &polys, len)?, len)?;
        let mut lowest = vec![0; ring.variables.len()];
        lowest[MAIN] = numerator.column(MAIN).min().unwrap_or(len);
        let body = ring.quotient(&Fraction { numerator: numerator.div_monomial(&lowest), denominator })?;
        Ok(Series {
            body,
            shift: (shift + i64::from(lowest[MAIN])).clamp(-ENDLESS, ENDLESS),
            len: (len - lowest[MAIN]).into(),
            axis: None,
        })
    }

    pub fn constant(&self, value: &Expr) -> Attempt {
        let series = self.compute(&[value], 0, self.len, |_, polys, _| Ok(polys[0].clone()))?.on(self.axis_of(value)?);
        Ok(if series.len == 0 { Series { shift: ENDLESS, ..series } } else { series })
    }

    pub fn axis_of(&self, value: &Expr) -> Result<Option<Axis>> {
        if self.over_reals().is_real(value)? {
            return Ok(Some(Axis::Real));
        }
        let turned = self.algebra.product(vec![Expr::symbol("%i"), value.clone()])?;
        Ok(self.over_reals().is_real(&turned)?.then_some(Axis::Imaginary))
    }

    /// For questions about coefficients, in which the variables are real whatever `domain` says.
    pub fn over_reals(&self) -> Algebra<'_> {
        Algebra { are_variables_real: true, ..self.algebra }
    }

    /// The known terms as a polynomial, after a division by `t^shift`.
    fn polynomial(&self, series: &Series, shift: i64) -> Result<Expr> {
        self.algebra.product(vec![series.body.clone(), self.algebra.power(step(), Expr::number(series.shift - shift))?])
    }

    pub fn sum(&self, terms: &[Series]) -> Attempt {
        let shift = terms.iter().map(|term| term.shift).min().unwrap_or(ENDLESS);
        let end = terms.iter().map(Series::end).fold(shift + self.len, i64::min);
        let kept = terms.iter().filter(|term| term.shift < end).map(|term| self.polynomial(term, shift));
        let whole = self.algebra.sum(kept.collect::<Result<_>>()?)?;
        let sum = self.compute(&[&whole], shift, end - shift, |_, polys, _| Ok(polys[0].clone()))?;
        let mut axes = terms.iter().filter(|term| !term.is_zero()).map(|term| term.axis);
        let first = axes.next().unwrap_or(Some(Axis::Real));
        Ok(sum.on(first.filter(|_| axes.all(|axis| axis == first))))
    }

    pub fn product(&self, a: &Series, b: &Series) -> Attempt {
        let multiply = |over: &Fractions, polys: &[Fraction], len| over.series_product(&polys[0], &polys[1], len);
        Ok(self
            .compute(&[&a.body, &b.body], a.shift + b.shift, a.len.min(b.len), multiply)?
            .on(a.axis.zip(b.axis).map(|(a, b)| if a == b { Axis::Real } else { Axis::Imaginary })))
    }

    /// To an exponent that is free of the variable.
    pub fn power(&self, base: &Series, exponent: &Expr) -> Attempt {
        match exponent.as_integer() {
            _ if base.is_zero() && exponent.is_negative_term() => Err(Error::DivisionByZero.into()),
            _ if base.is_zero() => Ok(base.clone()),
            Some(whole) if base.len > 0 || !whole.is_negative() => {
                let raise = |over: &Fractions, polys: &[Fraction], len| over.series_whole_power(&polys[0], whole, len);
                Ok(self
                    .compute(&[&base.body], self.shift_of(base.shift, exponent)?, base.len, raise)?
                    .on(base.axis.map(|axis| if whole.is_odd() { axis } else { Axis::Real })))
            }
            _ if base.len == 0 => Err(Stuck::TooShort),
            _ => self.branching_power(base, exponent),
        }
    }

    /// The power of `t` that is a multiple of an exponent.
    pub fn shift_of(&self, multiple: i64, exponent: &Expr) -> Attempt<i64> {
        let shift = self.algebra.product(vec![Expr::number(multiple), exponent.clone()])?;
        match shift.as_number().map(|shift| (shift.numerator(), shift.denominator().to_i64())) {
            Some((whole, Some(1))) => Ok(whole.clone().clamp((-ENDLESS).into(), ENDLESS.into()).wrapped()),
            Some((_, Some(root))) => Err(Stuck::Ramified(root)),
            _ => singular(),
        }
    }

    pub fn leading(&self, series: &Series) -> Result<Expr> {
        Ok(self.algebra.rat(&self.algebra.substitute(&series.body, &step(), &Expr::ZERO)?)?.plain().clone())
    }

    /// The constant term, the other terms as a polynomial, and how many powers are known.
    pub fn split(&self, series: &Series) -> Attempt<(Expr, Expr, i64)> {
        if series.end() <= 0 && series.len == 0 {
            return Err(Stuck::TooShort);
        }
        let len = series.end().min(self.len + 1);
        match series.shift {
            ..0 => singular(),
            0 => Ok((self.leading(series)?, self.algebra.difference(series.body.clone(), self.leading(series)?)?, len)),
            _ => Ok((Expr::ZERO, if series.shift < len { self.polynomial(series, 0)? } else { Expr::ZERO }, len)),
        }
    }

    /// A multiple of the logarithm of `t` in the exponent gives a power of `t`.
    pub fn exponential(&self, exponent: &Series) -> Attempt {
        let ((mut constant, rest, len), algebra, mut shift) = (self.split(exponent)?, self.algebra, 0);
        if constant.contains(&log_step()) {
            let rate = algebra.ratsimp(&algebra.derivative(&constant, &log_step())?)?;
            (shift, constant) = (self.shift_of(1, &rate)?, algebra.substitute(&constant, &log_step(), &Expr::ZERO)?);
        }
        let raise = |over: &Fractions, polys: &[Fraction], len| {
            over.mul(over.series_exponential(&polys[0], len)?, polys[1].clone())
        };
        Ok(self.compute(&[&rest, &algebra.function("exp", constant)?], shift, len, raise)?.real_if(exponent.is_real()))
    }

    /// Taylor's formula itself.
    pub fn by_derivatives(&self, expr: &Expr) -> Attempt {
        if self.point.is_infinite() || expr.any_part(&Expr::is_series) {
            return singular();
        }
        let (algebra, point) = (self.algebra, [(self.variable.clone(), self.point.clone())]);
        let (mut derivative, mut weight, mut terms) = (expr.clone(), Integer::ONE, vec![algebra.at(expr, &point)?]);
        for order in (1..self.len).take_while(|order| order * self.root < self.len) {
            derivative = algebra.derivative(&derivative, self.variable)?;
            weight *= Integer::from(order * self.side);
            let share = Expr::Number(Rational::new(Integer::ONE, weight.clone()));
            terms.push(algebra.product(vec![
                share,
                algebra.at(&derivative, &point)?,
                step().raised(order * self.root),
            ])?);
        }
        let series = self.compute(&[&algebra.sum(terms)?], 0, self.len, |_, polys, _| Ok(polys[0].clone()))?;
        Ok(series.real_if(self.over_reals().is_real(expr)? && self.over_reals().is_real(self.point)?))
    }

    /// What the distance from the point is: a base, to the power 1 or, at infinity, -1.
    pub fn base(&self) -> Result<(Expr, i64)> {
        Ok(match self.point {
            point if point.is_named("inf") => (self.variable.clone(), -1),
            point if point.is_named("minf") => (self.algebra.negate(self.variable.clone())?, -1),
            point => (self.algebra.difference(self.variable.clone(), point.clone())?, 1),
        })
    }

    fn of_variable(&self) -> Attempt {
        let monomial =
            |sign: i64, shift: i64| Series { body: Expr::number(sign), shift, len: self.len, axis: Some(Axis::Real) };
        match self.argument {
            Some(argument) => Ok(argument.clone()),
            None if self.point.is_infinite() => {
                Ok(monomial(if self.point.is_named("inf") { 1 } else { -1 }, -self.root))
            }
            None => self.sum(&[self.constant(self.point)?, monomial(self.side, self.root)]),
        }
    }

    pub fn expand(&self, expr: &Expr) -> Attempt {
        let algebra = self.algebra;
        if let Some(range) =
            expr.ranges().iter().find(|range| range.point == [(self.variable.clone(), self.point.clone())])
        {
            let unknown =
                Series { body: Expr::ZERO, shift: (range.order + 1) * self.root, len: 0, axis: Some(Axis::Real) };
            return self.sum(&[self.expand(expr.plain())?, unknown]);
        }
        if expr == self.variable {
            return self.of_variable();
        }
        if !algebra.context.varies(expr, self.variable) && !expr.operands().iter().any(Expr::is_series) {
            return self.constant(expr.plain());
        }
        let is_constant = |part: &Expr| !part.is_series() && !algebra.context.varies(part, self.variable);
        // Many constant operands are cheaper as one.
        let parts = |op: Op| {
            let (constant, varying): (Vec<Expr>, Vec<Expr>) =
                expr.operands().iter().cloned().partition(|part| is_constant(part) && !part.any_part(&Expr::is_series));
            let constant = if op == Op::Sum { algebra.sum(constant) } else { algebra.product(constant) }?;
            [&constant].into_iter().chain(&varying).map(|part| self.expand(part)).collect::<Attempt<Vec<_>>>()
        };
        match (expr.op(), &expr.operands()[..]) {
            (Some(Op::Sum), _) => self.sum(&parts(Op::Sum)?),
            (Some(Op::Product), _) => {
                let factors = parts(Op::Product)?;
                factors[1..].iter().try_fold(factors[0].clone(), |all, factor| self.product(&all, factor))
            }
            (Some(Op::Power), [base, exponent]) if is_constant(exponent) => self.power(&self.expand(base)?, exponent),
            (Some(Op::Power), [base, exponent]) => {
                self.exponential(&self.product(&self.expand(exponent)?, &self.logarithm(&self.expand(base)?)?)?)
            }
            _ => self.call(expr),
        }
    }
}
