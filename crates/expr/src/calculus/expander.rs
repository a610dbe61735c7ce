//! Expanding an expression in a series, with a count of the terms that are right.

use hensel_algebra::rational::{Fraction, Fractions, MAIN};
use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// The shift of a series that is exactly zero.
const ENDLESS: i64 = 1 << 40;

/// `t^shift * (body + O(t^len))`. The body has a constant term, unless `len` is 0.
#[derive(Clone)]
pub struct Series {
    body: Expr,
    pub shift: i64,
    pub len: i64,
}

/// Why an expansion gave no series.
pub enum Stuck {
    /// More terms may settle it.
    TooShort,
    Failed(Error),
}

impl From<Error> for Stuck {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Attempt<T = Series> = Result<T, Stuck>;

fn singular<T>() -> Attempt<T> {
    Err(Error::Invalid("there is no series in whole powers at this point".into()).into())
}

/// The variable of every body. Its name sorts last, and cannot be typed by chance.
pub fn step() -> Expr {
    Expr::symbol("\u{10ffff}")
}

impl Series {
    /// The least power that is not known.
    pub fn end(&self) -> i64 {
        self.shift + self.len
    }

    pub fn is_zero(&self) -> bool {
        self.shift > ENDLESS / 2
    }
}

/// Expands in one variable at one point, and keeps `len` terms at each step.
pub struct Expander<'a> {
    pub algebra: Algebra<'a>,
    pub variable: &'a Expr,
    pub point: &'a Expr,
    pub len: i64,
}

impl Expander<'_> {
    /// Each power that occurs, ascending, with its coefficient.
    pub fn coefficients(&self, series: &Series) -> Result<Vec<(i64, Expr)>> {
        let ring = Ring::in_main(&self.algebra, &[&series.body], &step())?;
        let coefficients = ring.fractions.coefficients(&ring.fraction(&series.body)?)?;
        coefficients.iter().map(|(power, own)| Ok((series.shift + i64::from(*power), ring.quotient(own)?))).collect()
    }

    /// `t^shift` times what `work` makes of some polynomials, known to `len` terms.
    fn compute(
        &self,
        polys: &[&Expr],
        shift: i64,
        len: i64,
        work: impl Fn(&Fractions, &[Fraction], u32) -> Result<Fraction>,
    ) -> Attempt {
        limits::DEGREE.check(len.max(0) as usize)?;
        let (ring, len) = (Ring::in_main(&self.algebra, polys, &step())?, len.max(0) as u32);
        let polys = polys.iter().map(|own| ring.fraction(own)).collect::<Result<Vec<_>>>()?;
        let Fraction { numerator, denominator } =
            ring.fractions.truncated(&work(&ring.fractions, &polys, len)?, len)?;
        let mut lowest = vec![0; ring.variables.len()];
        lowest[MAIN] = numerator.column(MAIN).min().unwrap_or(len);
        let body = ring.quotient(&Fraction { numerator: numerator.div_monomial(&lowest), denominator })?;
        Ok(Series {
            body,
            shift: (shift + i64::from(lowest[MAIN])).clamp(-ENDLESS, ENDLESS),
            len: (len - lowest[MAIN]).into(),
        })
    }

    fn constant(&self, value: &Expr) -> Attempt {
        let series = self.compute(&[value], 0, self.len, |_, polys, _| Ok(polys[0].clone()))?;
        Ok(if series.len == 0 { Series { shift: ENDLESS, ..series } } else { series })
    }

    /// The known terms as a polynomial, after a division by `t^shift`.
    fn polynomial(&self, series: &Series, shift: i64) -> Result<Expr> {
        self.algebra.product(vec![series.body.clone(), self.algebra.power(step(), Expr::number(series.shift - shift))?])
    }

    fn sum(&self, terms: &[Series]) -> Attempt {
        let shift = terms.iter().map(|own| own.shift).min().unwrap_or(ENDLESS);
        let end = terms.iter().map(Series::end).fold(shift + self.len, i64::min);
        let kept = terms.iter().filter(|own| own.shift < end).map(|own| self.polynomial(own, shift));
        self.compute(&[&self.algebra.sum(kept.collect::<Result<_>>()?)?], shift, end - shift, |_, polys, _| {
            Ok(polys[0].clone())
        })
    }

    fn product(&self, a: &Series, b: &Series) -> Attempt {
        self.compute(&[&a.body, &b.body], a.shift + b.shift, a.len.min(b.len), |over, polys, len| {
            over.series_product(&polys[0], &polys[1], len)
        })
    }

    /// To an exponent that is free of the variable.
    fn power(&self, base: &Series, exponent: &Expr) -> Attempt {
        let shift = self.algebra.product(vec![Expr::number(base.shift), exponent.clone()])?;
        let shift = shift.as_integer().map(|own| own.clone().clamp((-ENDLESS).into(), ENDLESS.into()).wrapped());
        match (exponent.as_integer(), shift) {
            _ if base.is_zero() && exponent.is_negative_term() => Err(Error::DivisionByZero.into()),
            _ if base.is_zero() => Ok(base.clone()),
            (Some(whole), Some(shift)) if base.len > 0 || !whole.is_negative() => {
                self.compute(&[&base.body], shift, base.len, |over, polys, len| {
                    over.series_whole_power(&polys[0], whole, len)
                })
            }
            _ if base.len == 0 => Err(Stuck::TooShort),
            (_, Some(shift)) => {
                let scale = self.algebra.power(self.leading(base)?, exponent.clone())?;
                self.compute(&[&base.body, exponent, &scale], shift, base.len, |over, polys, len| {
                    let logarithm = over.mul(over.series_logarithm(&polys[0], len)?, polys[1].clone())?;
                    over.mul(over.series_exponential(&logarithm, len)?, polys[2].clone())
                })
            }
            _ => singular(),
        }
    }

    fn leading(&self, series: &Series) -> Result<Expr> {
        Ok(self.algebra.rat(&self.algebra.substitute(&series.body, &step(), &Expr::ZERO)?)?.plain().clone())
    }

    /// The constant term, the other terms as a polynomial, and how many powers are known.
    fn split(&self, series: &Series) -> Attempt<(Expr, Expr, i64)> {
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

    fn exponential(&self, exponent: &Series) -> Attempt {
        let (constant, rest, len) = self.split(exponent)?;
        self.compute(&[&rest, &self.algebra.function("exp", constant)?], 0, len, |over, polys, len| {
            over.mul(over.series_exponential(&polys[0], len)?, polys[1].clone())
        })
    }

    /// At a zero or a pole, a logarithm of the variable stands among the coefficients.
    fn logarithm(&self, series: &Series) -> Attempt {
        if series.len == 0 {
            return if series.is_zero() { singular() } else { Err(Stuck::TooShort) };
        }
        let (algebra, (base, direction)) = (self.algebra, self.base()?);
        let own = algebra.product(vec![Expr::number(series.shift * direction), algebra.function("log", base)?])?;
        let constant = algebra.sum(vec![own, algebra.function("log", self.leading(series)?)?])?;
        self.compute(&[&series.body, &constant], 0, series.len, |over, polys, len| {
            over.add(over.series_logarithm(&polys[0], len)?, polys[1].clone())
        })
    }

    /// A sine or cosine, circular or hyperbolic, by the formula for a sum.
    fn wave(&self, name: &str, angle: &Series) -> Attempt {
        let ((constant, rest, len), algebra) = (self.split(angle)?, self.algebra);
        let slope = algebra.derivative(&Expr::call(name, [step()]), &step())?;
        let weights = [algebra.substitute(&slope, &step(), &constant)?, algebra.function(name, constant)?];
        self.compute(&[&rest, &weights[0], &weights[1], &Expr::number(2)], 0, len, |over, polys, len| {
            let [odd, even] = if name.ends_with('h') {
                let rising = over.series_exponential(&polys[0], len)?;
                let falling = over.series_inverse(&rising, len)?;
                let half = |other| over.div(over.add(rising.clone(), other)?, polys[3].clone());
                [half(over.neg(&falling)?)?, half(falling)?]
            } else {
                over.series_sine_and_cosine(&polys[0], len)?
            };
            over.add(over.mul(odd, polys[1].clone())?, over.mul(even, polys[2].clone())?)
        })
    }

    /// A function whose derivative can be expanded in its turn.
    fn by_integral(&self, name: &str, argument: &Series) -> Attempt {
        let ((constant, rest, len), algebra, step) = (self.split(argument)?, self.algebra, step());
        let whole = algebra.function(name, algebra.sum(vec![constant.clone(), rest])?)?;
        let slope = Expander { variable: &step, point: &Expr::ZERO, len, algebra }
            .expand(&algebra.derivative(&whole, &step)?)?;
        let (first, rest, known) = self.split(&slope)?;
        self.compute(
            &[&algebra.sum(vec![first, rest])?, &algebra.function(name, constant)?],
            0,
            len.min(known + 1),
            |over, polys, _| over.add(over.integral(&polys[0])?, polys[1].clone()),
        )
    }

    /// Taylor's formula itself.
    fn by_derivatives(&self, expr: &Expr) -> Attempt {
        if self.base()?.1 < 0 || expr.any_part(&Expr::is_series) {
            return singular();
        }
        let (algebra, point) = (self.algebra, [(self.variable.clone(), self.point.clone())]);
        let (mut derivative, mut weight, mut terms) = (expr.clone(), Integer::ONE, vec![algebra.at(expr, &point)?]);
        for order in 1..self.len {
            derivative = algebra.derivative(&derivative, self.variable)?;
            weight *= Integer::from(order);
            let share = Expr::Number(Rational::new(Integer::ONE, weight.clone()));
            terms.push(algebra.product(vec![share, algebra.at(&derivative, &point)?, step().raised(order)])?);
        }
        self.compute(&[&algebra.sum(terms)?], 0, self.len, |_, polys, _| Ok(polys[0].clone()))
    }

    /// What `t` stands for: a base, to the power 1 or, at infinity, -1.
    pub fn base(&self) -> Result<(Expr, i64)> {
        Ok(match self.point {
            point if point.is_named("inf") => (self.variable.clone(), -1),
            point if point.is_named("minf") => (self.algebra.negate(self.variable.clone())?, -1),
            point => (self.algebra.difference(self.variable.clone(), point.clone())?, 1),
        })
    }

    pub fn expand(&self, expr: &Expr) -> Attempt {
        let algebra = self.algebra;
        if let Some(range) =
            expr.ranges().iter().find(|range| range.point == [(self.variable.clone(), self.point.clone())])
        {
            return self
                .sum(&[self.expand(expr.plain())?, Series { body: Expr::ZERO, shift: range.order + 1, len: 0 }]);
        }
        if expr == self.variable {
            let monomial = |sign: i32, shift: i64| Series { body: Expr::number(sign), shift, len: self.len };
            return match self.base()?.1 {
                1 => self.sum(&[self.constant(self.point)?, monomial(1, 1)]),
                _ => Ok(monomial(if self.point.is_named("inf") { 1 } else { -1 }, -1)),
            };
        }
        if !algebra.context.varies(expr, self.variable) && !expr.operands().iter().any(Expr::is_series) {
            return self.constant(expr.plain());
        }
        let parts = || expr.operands().iter().map(|part| self.expand(part)).collect::<Attempt<Vec<_>>>();
        match (expr.op(), &expr.operands()[..]) {
            (Some(Op::Sum), _) => self.sum(&parts()?),
            (Some(Op::Product), _) => {
                parts()?.iter().try_fold(self.constant(&Expr::ONE)?, |all, own| self.product(&all, own))
            }
            (Some(Op::Power), [base, exponent])
                if !exponent.is_series() && !algebra.context.varies(exponent, self.variable) =>
            {
                self.power(&self.expand(base)?, exponent)
            }
            (Some(Op::Power), [base, exponent]) => {
                self.exponential(&self.product(&self.expand(exponent)?, &self.logarithm(&self.expand(base)?)?)?)
            }
            (Some(Op::Call), [Expr::Symbol(name), argument]) if expr.is_elementary_call() => {
                self.function(name, argument)
            }
            _ => self.by_derivatives(expr),
        }
    }

    fn function(&self, name: &str, argument: &Expr) -> Attempt {
        let series = self.expand(argument)?;
        let wave = |stem: &str| self.wave(&format!("{stem}{}", name.get(3..).unwrap_or("")), &series);
        let over = |stem: &str| self.power(&wave(stem)?, &Expr::number(-1));
        match name.strip_suffix('h').unwrap_or(name) {
            "log" => self.logarithm(&series),
            "sin" | "cos" => self.wave(name, &series),
            "tan" | "cot" | "sec" | "csc"
                if !argument.is_series()
                    && self
                        .algebra
                        .function(name, self.split(&series)?.0)
                        .is_ok_and(|own| own.any_part(&Expr::is_elementary_call)) =>
            {
                self.by_derivatives(&Expr::call(name, [argument.clone()]))
            }
            "tan" => self.product(&wave("sin")?, &over("cos")?),
            "cot" => self.product(&wave("cos")?, &over("sin")?),
            "sec" => over("cos"),
            "csc" => over("sin"),
            "abs" => match self.algebra.sign(&self.leading(&series)?)? {
                _ if series.len == 0 => Err(Stuck::TooShort),
                Some(sign) if series.shift % 2 == 0 => {
                    self.product(&self.constant(&Expr::number(sign as i32))?, &series)
                }
                _ => singular(),
            },
            "gamma" => self.by_derivatives(&Expr::call(name, [argument.clone()])),
            _ => self.by_integral(name, &series),
        }
    }
}
