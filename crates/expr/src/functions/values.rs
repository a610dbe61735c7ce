//! The exact values and the symmetries of the elementary functions.

use hensel_arith::control::{Error, Result};
use hensel_arith::{Integer, Rational, double_factorial};

use super::{Function, Kind, Side};
use crate::assume::signs::Signs;
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr};

/// The angles, in twelfths of `%pi`, whose sines are the roots of 0 to 4 quarters.
const SIMPLE_ANGLES: [i32; 5] = [0, 2, 3, 4, 6];

pub fn ratio(above: i32, below: i32) -> Expr {
    Expr::Number(Rational::new(above.into(), below.into()))
}

fn undefined(name: &str) -> Error {
    Error::Invalid(format!("{name} is not defined at this argument"))
}

impl Algebra<'_> {
    /// The simplified call of a function of one argument.
    pub fn function(&self, name: &str, argument: Expr) -> Result<Expr> {
        self.build(Op::Call, vec![Expr::symbol(name), argument])
    }

    /// From the function and its arguments.
    pub(crate) fn simplified_call(&self, operands: Vec<Expr>) -> Result<Expr> {
        let call = Expr::form(Op::Call, operands);
        if let Some(sum) = call.as_root_sum() {
            return self.root_sum(sum);
        }
        let value = match &call.operands()[..] {
            [Expr::Symbol(name), y, x] if &**name == "atan2" => self.two_argument_tangent(y, x)?,
            [Expr::Symbol(name), argument] if !argument.is_container() && !matches!(argument, Expr::Text(_)) => {
                self.special_value(name, argument.plain())?
            }
            _ => return self.by_laws(call),
        };
        match value {
            None if call.operands().iter().any(|operand| operand.as_float().is_some()) => {
                Ok(self.as_floats_give(&call)?.unwrap_or(call))
            }
            value => value.map_or_else(|| self.by_laws(call), Ok),
        }
    }

    fn two_argument_tangent(&self, y: &Expr, x: &Expr) -> Result<Option<Expr>> {
        let quarter_turns = match (
            self.signs(y)?.definite().map(|sign| sign as i32),
            self.signs(x)?.definite().map(|sign| sign as i32),
        ) {
            _ if y.has_floats() || x.has_floats() => return Ok(None),
            (Some(0), Some(0)) => return Err(undefined("atan2")),
            (Some(side), Some(0)) => return self.product(vec![ratio(side, 2), Expr::symbol("%pi")]).map(Some),
            (_, Some(1)) => 0,
            (Some(side), Some(_)) => {
                if side < 0 {
                    -2
                } else {
                    2
                }
            }
            _ => return Ok(None),
        };
        let turned = self.product(vec![ratio(quarter_turns, 2), Expr::symbol("%pi")])?;
        self.sum(vec![self.function("atan", self.quotient(y.clone(), x.clone())?)?, turned]).map(Some)
    }

    fn special_value(&self, name: &str, argument: &Expr) -> Result<Option<Expr>> {
        match name {
            "sqrt" => return self.square_root(argument.clone()).map(Some),
            "exp" => return self.power(Expr::symbol("%e"), argument.clone()).map(Some),
            "abs" if argument.as_float().is_some() => return self.absolute(argument),
            _ => {}
        }
        let Some(function) = Function::named(name).filter(|_| argument.as_float().is_none()) else { return Ok(None) };
        match function.kind {
            Kind::Magnitude => return self.absolute(argument),
            Kind::Logarithm => return self.logarithm_of(argument),
            Kind::Gamma => return self.gamma(argument),
            _ => {}
        }
        if let Some(value) = self.turned(function, argument)? {
            return Ok(Some(value));
        }
        if let Some(formula) = function.mirrored
            && argument.terms().next().is_some_and(|greatest| greatest.is_negative_term())
        {
            let mirror = self.negate(argument.clone())?;
            return self.instance(formula, &[&mirror, &self.function(name, mirror.clone())?]).map(Some);
        }
        if let Some((_, value)) = function.values.iter().find(|(place, _)| *argument == Expr::number(*place)) {
            return value.map(|value| Some(Expr::number(value))).ok_or_else(|| undefined(name));
        }
        match (function.on_imaginary_axis, function.as_inverse()) {
            (Some(formula), _) if argument.factors().iter().any(Expr::is_imaginary_unit) => {
                self.instance(formula, &[&self.quotient(argument.clone(), Expr::symbol("%i"))?]).map(Some)
            }
            (_, Some(inverse)) if argument.is_algebraic_number() => self.simple_angle(inverse.of, argument),
            _ => self.after_inverse(function, argument),
        }
    }

    /// Takes the multiples of `%pi/2` out of the argument of a circular function, or gives its value at a simple angle.
    fn turned(&self, function: &'static Function, argument: &Expr) -> Result<Option<Expr>> {
        let pi = Expr::symbol("%pi");
        if function.quarter_turn.is_none() || !argument.is_zero() && !argument.contains(&pi) {
            return Ok(None);
        }
        let (mut twelfths, mut half_turns, mut rest) = (0, Vec::new(), Vec::new());
        for term in argument.terms() {
            let share = self.quotient(term.clone(), pi.clone())?;
            let count =
                share.as_number().and_then(|count| (count * &12.into()).as_integer()?.modulo(&24.into()).to_usize());
            match count.filter(|count| {
                count % 6 == 0 || argument.op() != Some(Op::Sum) && SIMPLE_ANGLES.contains(&(*count as i32 % 6))
            }) {
                Some(count) => twelfths = count,
                None if self.is_whole(&share) => half_turns.push(share),
                None => rest.push(term),
            }
        }
        if rest.len() == argument.term_count() {
            return Ok(None);
        }
        // A quotient of the sine and the cosine repeats after half a turn.
        let repeats = matches!(function.kind, Kind::Wave { above, below, .. } if ![above, below].contains(&Side::One));
        let flips = if repeats { Expr::ZERO } else { self.sum(half_turns)? };
        let turn = |(sign, function): (i32, &Function)| {
            function.quarter_turn.and_then(|(flip, name)| Some((sign * flip, Function::named(name)?)))
        };
        let (sign, turned) = (0..twelfths / 6)
            .try_fold((1, function), |known, _| turn(known))
            .expect("a circular function turns into one");
        let value = match rest.is_empty() {
            true => self.at_simple_angle(turned, twelfths as i32 % 6)?.ok_or_else(|| undefined(function.name))?,
            false => self.function(turned.name, self.sum(rest)?)?,
        };
        self.product(vec![Expr::number(sign), self.power(Expr::number(-1), flips)?, value]).map(Some)
    }

    /// Nothing at a pole, or for a function that is not circular.
    fn at_simple_angle(&self, function: &Function, twelfths: i32) -> Result<Option<Expr>> {
        let Kind::Wave { is_hyperbolic: false, above, below } = function.kind else { return Ok(None) };
        let sine = SIMPLE_ANGLES.iter().position(|&angle| angle == twelfths).unwrap_or(0) as i32;
        let [above, below] = [above, below].map(|side| [4, sine, 4 - sine][side as usize]);
        (below != 0).then(|| self.square_root(ratio(above, below))).transpose()
    }

    fn simple_angle(&self, name: &str, value: &Expr) -> Result<Option<Expr>> {
        let Some(wave) = Function::named(name).filter(|wave| !matches!(wave.kind, Kind::Wave { above: Side::One, .. }))
        else {
            return Ok(None);
        };
        for twelfths in SIMPLE_ANGLES {
            if self.at_simple_angle(wave, twelfths)?.as_ref() == Some(value) {
                return self.product(vec![ratio(twelfths, 12), Expr::symbol("%pi")]).map(Some);
            }
        }
        Ok(None)
    }

    fn after_inverse(&self, function: &Function, argument: &Expr) -> Result<Option<Expr>> {
        let Some((Function { kind: Kind::Inverse(inverse), .. }, inner)) = argument.as_elementary() else {
            return Ok(None);
        };
        match (function.kind, inverse.triangle) {
            _ if inverse.of == function.name => Ok(Some(inner.clone())),
            (Kind::Wave { is_hyperbolic: false, above, below }, Some(sides))
                if above != Side::One && below != Side::Sine =>
            {
                let [above, below] = [above, below].map(|side| self.instance(sides[side as usize], &[inner]));
                self.quotient(above?, below?).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn logarithm_of(&self, argument: &Expr) -> Result<Option<Expr>> {
        let (base, exponent) = argument.split_power();
        let is_even_root =
            exponent.as_number().is_some_and(|number| !number.denominator().is_odd() && number.numerator().is_one());
        let expands = |level: &str| self.context.options.get("logexpand").is_some_and(|name| name.is_named(level));
        let splits = expands("all") || expands("super");
        let log = |part: Expr| self.function("log", part);
        match argument.as_number() {
            Some(number) if number.is_zero() => Err(undefined("log")),
            Some(number) if number.is_one() => Ok(Some(Expr::ZERO)),
            Some(number) if expands("super") && !number.denominator().is_one() => {
                let [above, below] =
                    [number.numerator(), number.denominator()].map(|side| log(Expr::number(side.clone())));
                self.difference(above?, below?).map(Some)
            }
            _ if splits && argument.op() == Some(Op::Product) => {
                self.sum(argument.factors().iter().cloned().map(log).collect::<Result<_>>()?).map(Some)
            }
            Some(number) if number.numerator().is_one() => {
                self.negate(Expr::call("log", [Expr::number(number.denominator().clone())])).map(Some)
            }
            _ if argument.is_named("%e") => Ok(Some(Expr::ONE)),
            _ if !exponent.is_one()
                && (splits || is_even_root || self.signs(base)? == Signs::POSITIVE && self.is_real(exponent)?) =>
            {
                self.product(vec![exponent.clone(), log(base.clone())?]).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// A power of `%e` whose exponent has logarithms or a simple angle among its terms.
    pub(crate) fn exponential(&self, exponent: &Expr) -> Result<Option<Expr>> {
        if !exponent.any_part(&|part| part.is_named("log") || part.is_named("%pi")) {
            return Ok(None);
        }
        let (mut factors, mut rest) = (Vec::new(), Vec::new());
        for term in exponent.terms() {
            let (share, others) = term.split_coefficient();
            let is_simple = (1..=6).any(|below: i32| below != 5 && *share.denominator() == below.into());
            match others {
                [only]
                    if let Some([inner]) = only.arguments_of("log")
                        && (share.denominator().is_one() || self.is_nonnegative(inner)?) =>
                {
                    factors.push(self.power(inner.clone(), Expr::Number(share.clone()))?);
                }
                [unit, pi] if unit.is_imaginary_unit() && pi.is_named("%pi") && is_simple => {
                    let angle = self.product(vec![Expr::Number(share.clone()), pi.clone()])?;
                    let parts =
                        Parts { real: self.function("cos", angle.clone())?, imaginary: self.function("sin", angle)? };
                    factors.push(self.rectangular(parts)?);
                }
                _ => rest.push(term),
            }
        }
        if factors.is_empty() {
            return Ok(None);
        }
        factors.push(self.power(Expr::symbol("%e"), self.sum(rest)?)?);
        self.product(factors).map(Some)
    }

    /// At integers, and halfway between them.
    pub(crate) fn gamma(&self, argument: &Expr) -> Result<Option<Expr>> {
        let Some(number) = argument.as_number() else { return Ok(None) };
        if let Some(whole) = number.as_integer() {
            let is_pole = *whole < Integer::ONE;
            return if is_pole {
                Err(undefined("gamma"))
            } else {
                self.build(Op::Factorial, vec![Expr::number(whole - Integer::ONE)]).map(Some)
            };
        }
        if *number.denominator() != 2.into() {
            return Ok(None);
        }
        let steps = number.floor();
        let odd = Expr::number(double_factorial(&(steps.abs() * Integer::from(2) - Integer::ONE), self.control)?);
        let side = Integer::ONE.with_sign_of(&steps);
        let scale = self.power(Expr::number(Integer::from(2) * &side), Expr::number(-steps))?;
        self.product(vec![self.power(odd, Expr::number(side))?, scale, self.square_root(Expr::symbol("%pi"))?])
            .map(Some)
    }

    fn absolute(&self, argument: &Expr) -> Result<Option<Expr>> {
        let signs = if argument.is_constant() { self.signs_at_length(argument)? } else { self.signs(argument)? };
        let (base, exponent) = argument.split_power();
        Ok(Some(match argument.op() {
            _ if argument.is_named("minf") || argument.is_named("infinity") => Expr::symbol("inf"),
            _ if signs.is_within(Signs::NOT_NEGATIVE) => argument.clone(),
            _ if signs.is_within(Signs::NOT_POSITIVE) => self.negate(argument.clone())?,
            _ if argument.is_algebraic_number() => self.magnitude(argument)?,
            Some(Op::Sum) if signs == Signs::NOT_REAL && self.is_made_of(argument, &[]) && !argument.has_floats() => {
                return Ok(self.magnitude(argument).ok());
            }
            Some(Op::Product) => self.map_operands(argument, &mut |factor| self.function("abs", factor.clone()))?,
            Some(Op::Power) if exponent.as_number().is_some() => {
                self.power(self.function("abs", base.clone())?, exponent.clone())?
            }
            Some(Op::Sum) if argument.terms().next().is_some_and(|greatest| greatest.is_negative_term()) => {
                self.function("abs", self.negate(argument.clone())?)?
            }
            _ if argument.has_floats() => return self.as_floats_give(&Expr::call("abs", [argument.clone()])),
            _ => return Ok(None),
        }))
    }
}
