//! Real and imaginary parts. Every variable is taken to be real.

use hensel_arith::control::{Error, Result};
use hensel_arith::{Integer, Rational};

use super::power::IMAGINARY_UNIT;
use crate::functions::{Function, Kind, OnReals, Side};
use crate::numeric::enclose::Encloser;
use crate::syntax::Op;
use crate::{Algebra, Expr, Feature};

#[derive(Clone)]
pub struct Parts {
    pub real: Expr,
    pub imaginary: Expr,
}

impl From<Expr> for Parts {
    fn from(real: Expr) -> Self {
        Self { real, imaginary: Expr::ZERO }
    }
}

fn half() -> Expr {
    Expr::Number(Rational::new(1.into(), 2.into()))
}

impl Algebra<'_> {
    pub fn rectangular(&self, Parts { real, imaginary }: Parts) -> Result<Expr> {
        self.sum(vec![real, self.product(vec![Expr::symbol(IMAGINARY_UNIT), imaginary])?])
    }

    pub fn parts(&self, expr: &Expr) -> Result<Parts> {
        self.control.check()?;
        let operands = || expr.parts().iter().map(|part| self.parts(part)).collect::<Result<Vec<_>>>();
        match expr.op() {
            None if expr.is_imaginary_unit() => Ok(Parts { real: Expr::ZERO, imaginary: Expr::ONE }),
            _ if self.context.has(expr, Feature::Complex) => Ok(Parts {
                real: Expr::noun("realpart", [expr.clone()]),
                imaginary: Expr::noun("imagpart", [expr.clone()]),
            }),
            _ if ["realpart", "imagpart"].iter().any(|name| expr.noun_arguments(name).is_some())
                || self.context.has(expr, Feature::Real) =>
            {
                Ok(expr.plain().clone().into())
            }
            _ if let Some([inner]) = expr.arguments_of("conjugate") => {
                let Parts { real, imaginary } = self.parts(inner)?;
                Ok(Parts { real, imaginary: self.negate(imaginary)? })
            }
            _ if expr.has_only_names()
                && !expr.any_part(&|part| part.is_imaginary_unit() || self.context.has(part, Feature::Complex)) =>
            {
                Ok(expr.plain().clone().into())
            }
            Some(Op::Sum) => {
                let (real, imaginary) = operands()?.into_iter().map(|term| (term.real, term.imaginary)).unzip();
                Ok(Parts { real: self.sum(real)?, imaginary: self.sum(imaginary)? })
            }
            Some(Op::Product) => {
                let mut factors = operands()?;
                let reals = factors.iter().take_while(|factor| factor.imaginary.is_zero()).count();
                let first = self.product(factors.drain(..reals).map(|factor| factor.real).collect())?;
                factors.iter().try_fold(first.into(), |all, part| self.times(&all, part))
            }
            Some(Op::Power) => self.parts_of_power(expr.split_power().0, expr.split_power().1),
            Some(Op::Index) => Ok(expr.plain().clone().into()),
            _ => self.parts_of_call(expr.plain(), operands()?),
        }
    }

    fn times(&self, a: &Parts, b: &Parts) -> Result<Parts> {
        let product = |x: &Expr, y: &Expr| self.product(vec![x.clone(), y.clone()]);
        Ok(Parts {
            real: self.difference(product(&a.real, &b.real)?, product(&a.imaginary, &b.imaginary)?)?,
            imaginary: self.sum(vec![product(&a.real, &b.imaginary)?, product(&a.imaginary, &b.real)?])?,
        })
    }

    fn squared_length(&self, Parts { real, imaginary }: &Parts) -> Result<Expr> {
        let square = |part: &Expr| self.power(part.clone(), Expr::number(2));
        let sum = self.sum(vec![square(real)?, square(imaginary)?])?;
        if sum.is_algebraic_number() { self.expand(&sum) } else { Ok(sum) }
    }

    fn parts_of_power(&self, base: &Expr, exponent: &Expr) -> Result<Parts> {
        let (below, power) = (self.parts(base)?, self.parts(exponent)?);
        let is_odd_root = exponent.as_number().is_some_and(|number| number.denominator().is_odd());
        if below.imaginary.is_zero()
            && power.imaginary.is_zero()
            && (is_odd_root || self.is_known_nonnegative(&below.real)?)
        {
            return Ok(self.power(below.real, power.real)?.into());
        }
        match exponent.as_number() {
            Some(number) if number.denominator().is_one() => self.whole_power(below, number.numerator()),
            Some(number)
                if *number.denominator() == 2.into()
                    && let Some(root) = self.parts_of_square_root(&below)? =>
            {
                self.whole_power(root, number.numerator())
            }
            _ if is_odd_root && self.vanishes(&below.imaginary)? == Some(true) => {
                Ok(self.power(below.real, power.real)?.into())
            }
            _ => {
                let (length, logarithm) = (self.length(&below)?, self.logarithm(&below)?);
                let angle = self.times(&logarithm, &power)?.imaginary;
                let damping = self.negate(self.product(vec![logarithm.imaginary, power.imaginary])?)?;
                let length =
                    self.product(vec![self.power(length, power.real)?, self.power(Expr::symbol("%e"), damping)?])?;
                self.times(&length.into(), &self.turn(angle)?)
            }
        }
    }

    fn whole_power(&self, base: Parts, exponent: &Integer) -> Result<Parts> {
        let count = Expr::number(exponent.abs());
        let mut power = base.clone();
        if !exponent.is_unit() {
            // The parts stand as they are, and only the binomial is multiplied out.
            let [x, y] = [" x", " y"].map(Expr::symbol);
            let is_number = base.real.is_algebraic_number() && base.imaginary.is_algebraic_number();
            let model = if is_number { base.clone() } else { Parts { real: x.clone(), imaginary: y.clone() } };
            power = Expr::ONE.into();
            for bit in (0..exponent.bits()).rev() {
                power = self.times(&power, &power)?;
                power = if exponent.abs().bit(bit) { self.times(&power, &model)? } else { power };
                power = Parts { real: self.expand(&power.real)?, imaginary: self.expand(&power.imaginary)? };
            }
            let filled = |part: &Expr| self.substitute(&self.substitute(part, &x, &base.real)?, &y, &base.imaginary);
            power = Parts { real: filled(&power.real)?, imaginary: filled(&power.imaginary)? };
        }
        if !exponent.is_negative() {
            return Ok(power);
        }
        let below = self.power(self.squared_length(&base)?, count)?;
        let imaginary = self.quotient(self.negate(power.imaginary)?, below.clone())?;
        Ok(Parts { real: self.quotient(power.real, below)?, imaginary })
    }

    /// In radicals, unless the sign of the imaginary part is unknown.
    fn parts_of_square_root(&self, number: &Parts) -> Result<Option<Parts>> {
        let Some(sign) = self.sign(&number.imaginary)? else { return Ok(None) };
        let length = self.length(number)?;
        let root = |real: Expr| self.square_root(self.product(vec![half(), self.sum(vec![length.clone(), real])?])?);
        let (real, imaginary) = (root(number.real.clone())?, root(self.negate(number.real.clone())?)?);
        Ok(Some(Parts { real, imaginary: if sign.is_lt() { self.negate(imaginary)? } else { imaginary } }))
    }

    /// The number of length 1 with this angle.
    fn turn(&self, angle: Expr) -> Result<Parts> {
        Ok(Parts { real: self.function("cos", angle.clone())?, imaginary: self.function("sin", angle)? })
    }

    fn logarithm(&self, number: &Parts) -> Result<Parts> {
        Ok(Parts { real: self.function("log", self.length(number)?)?, imaginary: self.angle(number)? })
    }

    /// Above `-%pi`, and at most `%pi`.
    pub fn angle(&self, number: &Parts) -> Result<Expr> {
        if number.imaginary.is_zero() && self.is_known_nonnegative(&number.real)? {
            return Ok(Expr::ZERO);
        }
        self.build(Op::Call, vec![Expr::symbol("atan2"), number.imaginary.clone(), number.real.clone()])
    }

    fn parts_of_call(&self, call: &Expr, args: Vec<Parts>) -> Result<Parts> {
        let name = call.operands().first().and_then(|head| head.as_symbol().cloned());
        let function = call.head().and(name.as_ref()).and_then(|name| Function::named(&name.to_ascii_lowercase()));
        let keeps_reals =
            call.op() == Some(Op::Factorial) || function.is_some_and(|function| function.on_reals != OnReals::Complex);
        match (function, &args[..]) {
            _ if keeps_reals && args.iter().all(|arg| arg.imaginary.is_zero()) => Ok(call.clone().into()),
            (Some(Function { kind: Kind::Magnitude, .. }), [arg]) => Ok(self.length(arg)?.into()),
            (Some(Function { kind: Kind::Logarithm, .. }), [arg]) => self.logarithm(arg),
            (Some(Function { parts: Some(formulas), .. }), [arg]) => {
                let [real, imaginary] = formulas.map(|formula| self.instance(formula, &[&arg.real, &arg.imaginary]));
                Ok(Parts { real: real?, imaginary: imaginary? })
            }
            (Some(&Function { kind: Kind::Wave { is_hyperbolic, above, below }, .. }), [_]) => {
                let names = if is_hyperbolic { ["sinh", "cosh"] } else { ["sin", "cos"] };
                let side = |side: Side| match side {
                    Side::One => Ok(Expr::ONE.into()),
                    _ => self.parts_of_call(
                        &Expr::call(names[usize::from(side == Side::Cosine)], call.parts()),
                        args.clone(),
                    ),
                };
                self.times(&side(above)?, &self.whole_power(side(below)?, &(-1).into())?)
            }
            (Some(Function { kind: Kind::Inverse(inverse), .. }), [_]) if call.is_constant() => {
                match Encloser::new(self, 128).ball(call)?.is_real() {
                    true => Ok(call.clone().into()),
                    false => self.parts(&self.instance(inverse.definition, &[&call.parts()[0]])?),
                }
            }
            _ => {
                let what = name.map_or("such an expression".into(), |name| format!("a call of {name}"));
                Err(Error::Invalid(format!("hensel cannot tell the real and imaginary parts of {what}")))
            }
        }
    }

    /// For a real expression; exactly, if it is an algebraic number.
    fn is_known_nonnegative(&self, expr: &Expr) -> Result<bool> {
        let is_root = || {
            expr.operands_of(Op::Power)
                .is_some_and(|operands| operands[1].as_number().is_some_and(|number| !number.denominator().is_odd()))
        };
        match self.sign(expr)? {
            Some(sign) => Ok(sign.is_ge()),
            None => Ok(self.is_nonnegative(expr)? || is_root() && self.is_known_nonnegative(expr.split_power().0)?),
        }
    }

    fn length(&self, number: &Parts) -> Result<Expr> {
        let lone = match (number.real.is_zero(), number.imaginary.is_zero()) {
            (_, true) => &number.real,
            (true, _) => &number.imaginary,
            _ => return self.square_root(self.squared_length(number)?),
        };
        if self.is_known_nonnegative(lone)? { Ok(lone.clone()) } else { self.function("abs", lone.clone()) }
    }

    /// The magnitude, which goes into products and into powers by real exponents.
    pub fn magnitude(&self, expr: &Expr) -> Result<Expr> {
        let (base, exponent) = expr.split_power();
        match expr.op() {
            Some(Op::Product) => self.map_operands(expr, &mut |factor| self.magnitude(factor)),
            Some(Op::Power) if exponent.as_number().is_some() => self.power(self.magnitude(base)?, exponent.clone()),
            Some(Op::Power) if self.is_known_nonnegative(base)? && self.parts(base)?.imaginary.is_zero() => {
                self.power(base.clone(), self.parts(exponent)?.real)
            }

            _ => self.length(&self.parts(expr)?),
        }
    }

    /// It keeps the form where conjugation goes through an operation.
    pub fn conjugate(&self, expr: &Expr) -> Result<Expr> {
        let (base, exponent) = expr.split_power();
        if let Some([inner]) = expr.arguments_of("conjugate") {
            return Ok(inner.clone());
        }
        if self.context.has(expr, Feature::Complex) {
            return Ok(Expr::call("conjugate", [expr.plain().clone()]));
        }
        let goes_through = match expr.op() {
            Some(Op::Sum | Op::Product) => true,
            Some(Op::Power) => {
                exponent.as_integer().is_some()
                    || self.is_known_nonnegative(base)? && self.parts(base)?.imaginary.is_zero()
            }
            _ => expr.function().is_some_and(|function| matches!(function.kind, Kind::Wave { .. })),
        };
        if goes_through {
            return self.map_operands(expr, &mut |part| self.conjugate(part));
        }
        match self.parts(expr)? {
            Parts { imaginary, .. } if imaginary.is_zero() => Ok(expr.plain().clone()),
            Parts { real, imaginary } => self.rectangular(Parts { real, imaginary: self.negate(imaginary)? }),
        }
    }
}
