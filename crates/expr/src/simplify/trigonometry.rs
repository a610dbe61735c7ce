//! Other forms of expressions in the circular and hyperbolic functions.

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_algebra::waves::{Angles, Circle};
use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Integer, Rational};

use crate::functions::{Function, Kind, Side};
use crate::ring::waves::{WaveRing, wave_name};
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// In search of a common factor, no angle is written by a smaller one that goes into it more often than this.
const MOST_MULTIPLE: usize = 64;

fn has_waves(expr: &Expr) -> bool {
    expr.any_part(&|part| part.as_wave().is_some())
}

fn wave_of(is_hyperbolic: bool, above: Side, below: Side) -> &'static str {
    let kind = Kind::Wave { is_hyperbolic, above, below };
    Function::all().find(|function| function.kind == kind).expect("each two sides have a function").name
}

impl Algebra<'_> {
    /// One level of the formulas for sums and for multiples of angles.
    pub fn with_angles_apart(&self, expr: &Expr) -> Result<Expr> {
        if !has_waves(expr) || expr.is_program() {
            return Ok(expr.clone());
        }
        let expr = self.map_operands(expr, &mut |part| self.with_angles_apart(part))?;
        let Some(wave) = expr.as_wave() else { return Ok(expr) };
        let (count, rest) = wave.angle.split_coefficient();
        let parts = match count.as_integer() {
            _ if wave.angle.op() == Some(Op::Sum) => wave.angle.terms().map(|term| (term, Integer::ONE)).collect(),
            Some(count) if !rest.is_empty() && !count.is_unit() => {
                vec![(Expr::term(Rational::ONE, rest.to_vec()), count.clone())]
            }
            _ => return Ok(expr.clone()),
        };
        self.of_sum(wave.is_hyperbolic, wave.sides, parts)
    }

    /// A wave of a sum of multiples of angles, by the parts of the product of `cos + j*sin` over them.
    fn of_sum(&self, is_hyperbolic: bool, sides: [Side; 2], parts: Vec<(Expr, Integer)>) -> Result<Expr> {
        let (unit, mut factors) = (Expr::symbol(" unit"), Vec::new());
        for (angle, count) in parts {
            limits::DEGREE.check(count.abs().to_usize().unwrap_or(usize::MAX))?;
            let side = |above, below| self.function(wave_of(is_hyperbolic, above, below), angle.clone());
            let [cosine, sine] = match sides {
                [Side::Sine, Side::Cosine] => [Expr::ONE, side(Side::Sine, Side::Cosine)?],
                [Side::Cosine, Side::Sine] => [side(Side::Cosine, Side::Sine)?, Expr::ONE],
                _ => [side(Side::Cosine, Side::One)?, side(Side::Sine, Side::One)?],
            };
            let sign = Expr::number(Integer::ONE.with_sign_of(&count));
            let turn = self.sum(vec![cosine, self.product(vec![sign, unit.clone(), sine])?])?;
            factors.push(self.power(turn, Expr::number(count.abs()))?);
        }
        let turn = self.by_unit(&self.product(factors)?, &unit, is_hyperbolic)?;
        let [above, below] = sides.map(|side| self.expand([&Expr::ONE, &turn.imaginary, &turn.real][side as usize]));
        self.quotient(above?, below?)
    }

    /// With `change` on each call or root that the algebra takes for a variable.
    fn map_kernels(&self, expr: &Expr, change: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
        match expr.op() {
            None => Ok(expr.plain().clone()),
            Some(Op::Sum | Op::Product) => self.map_operands(expr, &mut |part| self.map_kernels(part, change)),
            Some(Op::Power) if expr.is_whole_power() => {
                self.map_operands(expr, &mut |part| self.map_kernels(part, change))
            }
            Some(_) => change(expr),
        }
    }

    /// With only sines and cosines of expanded angles for the waves that `takes` picks, and `inner` within all kernels.
    fn in_sines_and_cosines(
        &self,
        expr: &Expr,
        takes: &dyn Fn(&Expr) -> bool,
        inner: &dyn Fn(&Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        let is_ready = |kernel: &Expr| match kernel.as_wave() {
            Some(wave) => wave.sides[1] == Side::One && wave.angle.as_symbol().is_some(),
            None => !has_waves(kernel),
        };
        if Ring::unrelated(self, &[expr])?.variables.iter().all(is_ready) {
            return Ok(expr.plain().clone());
        }
        self.map_kernels(expr, &|kernel| {
            let within =
                |part: &Expr| if has_waves(part) && !kernel.is_program() { inner(part) } else { Ok(part.clone()) };
            let Some(wave) = kernel.as_wave().filter(|_| takes(kernel)) else {
                return self.map_operands(kernel, &mut |part| within(part));
            };
            let angle = self.expand(&within(wave.angle)?)?;
            let [above, below] = wave.sides.map(|side| match side {
                Side::One => Ok(Expr::ONE),
                _ => self.function(wave_name(wave.is_hyperbolic, side == Side::Sine), angle.clone()),
            });
            self.quotient(above?, below?)
        })
    }

    /// With the waves of the least angles that all others are made of. Nothing if that takes too high a multiple.
    fn in_least_angles(&self, expr: &Expr, waves: &WaveRing, only_turns: bool) -> Result<Option<Expr>> {
        let mut pairs = Vec::new();
        for kernel in waves.ring.variables.iter() {
            let Some(wave) = kernel.as_wave() else { continue };
            let (mut parts, mut rest) = (Vec::new(), Vec::new());
            for term in wave.angle.terms() {
                let (share, kind) = term.split_coefficient();
                match waves.units().iter().find(|unit| unit.split_coefficient().1 == kind) {
                    _ if term.half_turns(false).is_some() => parts.push((term, Integer::ONE)),
                    Some(unit) if !only_turns => {
                        parts.push((unit.clone(), (share * &unit.split_coefficient().0.reciprocal()?).floor()))
                    }
                    _ => rest.push(term),
                }
            }
            if parts.iter().any(|(_, count)| count.abs() > MOST_MULTIPLE.into()) {
                return Ok(None);
            }
            parts.push((self.sum(rest)?, Integer::ONE));
            pairs.push((kernel.clone(), self.of_sum(wave.is_hyperbolic, wave.sides, parts)?));
        }
        let spelled =
            |kernel: &Expr| Ok(pairs.iter().find(|pair| pair.0 == *kernel).map_or(kernel, |pair| &pair.1).clone());
        self.map_kernels(expr, &spelled).map(Some)
    }

    /// The forms of one value that `spell` gives: as it is, without common factors, and by the least angles.
    fn forms_of_quotient(
        &self,
        expr: &Expr,
        spell: &dyn Fn(&mut WaveRing, &Flat) -> Result<Expr>,
    ) -> Result<Vec<Expr>> {
        let mut found = Vec::new();
        let mut add_forms = |expr: &Expr| {
            let mut waves = WaveRing::new(self, expr, &|_| true)?;
            let given = waves.fraction(expr)?;
            let is_quotient = waves.has_waves(&given.denominator);
            let lowest =
                is_quotient.then(|| Circle::cancel(&waves.circles, &given, &waves.ring.fractions)).transpose()?;
            for Fraction { numerator, denominator } in [given].into_iter().chain(lowest) {
                found.push(self.quotient(spell(&mut waves, &numerator)?, spell(&mut waves, &denominator)?)?);
            }
            Ok::<_, Error>((waves, is_quotient))
        };
        let (waves, is_quotient) = add_forms(expr)?;
        let has_turns = waves.units().iter().any(|unit| unit.half_turns(false).is_some());
        let may_cancel = is_quotient && (has_turns || !waves.has_free_angles());
        if (may_cancel || has_turns)
            && let Some(apart) = self.in_least_angles(expr, &waves, !may_cancel)?
        {
            add_forms(&apart)?;
        }
        Ok(found)
    }

    /// A short form, in sines and cosines. Sums of angles come in where they save terms.
    pub fn with_waves_shortened(&self, expr: &Expr) -> Result<Expr> {
        let algebra = self.plain();
        if expr.is_container() || !has_waves(expr) {
            return match expr.is_container() {
                true => algebra.map_operands(expr, &mut |part| self.with_waves_shortened(part)),
                false if expr.op().is_none() => Ok(expr.plain().clone()),
                false => algebra.ratsimp(expr.plain()),
            };
        }
        let given = algebra.in_sines_and_cosines(expr, &|_| true, &|part| self.with_waves_shortened(part))?;
        let mut forms = Vec::new();
        for form in algebra.forms_of_quotient(&given, &|waves, poly| waves.sum(poly, Angles::shortened))? {
            let ring = Ring::new(&Algebra { relates_kernels: false, ..algebra }, &[&form])?;
            forms.extend([ring.quotient(&ring.fraction(&form)?)?, form]);
        }
        let best = forms.into_iter().min_by_key(Expr::length).expect("there is one at least");
        // A long input is never measured.
        Ok(if given.size() < best.length() && given.length() < best.length() { given } else { best })
    }

    /// A quotient of two sums of single waves, without a common factor.
    pub fn with_waves_cancelled(&self, expr: &Expr) -> Result<Expr> {
        let algebra = self.plain();
        let given = algebra.in_sines_and_cosines(expr, &|_| true, &|part| self.with_waves_cancelled(part))?;
        let forms = algebra.forms_of_quotient(&given, &|waves, poly| waves.sum(poly, Angles::fourier))?;
        let ring = Ring::new(&Algebra { relates_kernels: false, ..algebra }, &[&forms[forms.len() - 1]])?;
        ring.quotient(&ring.fraction(&forms[forms.len() - 1])?)
    }

    /// With sums of single waves for their products and powers. With a variable, only for the waves that hold it.
    pub fn with_waves_linear(&self, expr: &Expr, variable: Option<&Expr>) -> Result<Expr> {
        let (algebra, takes) = (self.plain(), |wave: &Expr| variable.is_none_or(|variable| wave.contains(variable)));
        if expr.is_container() {
            return algebra.map_operands(expr, &mut |part| self.with_waves_linear(part, variable));
        }
        if !has_waves(expr) {
            return Ok(expr.plain().clone());
        }
        let given = algebra.in_sines_and_cosines(expr, &takes, &|part| self.with_waves_linear(part, variable))?;
        let mut waves = WaveRing::new(&algebra, &given, &takes)?;
        let whole = waves.ring.fraction(&given)?;
        let lowest = whole.denominator.lowest_degrees();
        let mut below = vec![0; lowest.len()];
        waves
            .circles
            .iter()
            .flat_map(|circle| [circle.sine, circle.cosine])
            .for_each(|place| below[place] = lowest[place]);
        let rest = whole.denominator.clone().div_monomial(&below);
        if waves.has_waves(&rest) {
            let [above, below] = [&whole.numerator, &whole.denominator].map(|poly| waves.sum(poly, Angles::fourier));
            return algebra.quotient(above?, below?);
        }
        let (scale, mut terms) = (algebra.power(waves.ring.recursive(&rest)?, Expr::number(-1))?, Vec::new());
        for (divisor, poly) in algebra.by_divisors(&waves, &whole.numerator, &below)? {
            for [wave, coefficient] in waves.terms(&poly, Angles::fourier)? {
                terms.push(algebra.product(vec![wave, coefficient, divisor.clone(), scale.clone()])?);
            }
        }
        algebra.sum(terms)
    }

    /// A polynomial over one term of waves: each product of tangents, secants and their kin, with what stays beside it.
    fn by_divisors(&self, waves: &WaveRing, poly: &Flat, below: &[u32]) -> Result<Vec<(Expr, Flat)>> {
        let mut groups = vec![(Expr::ONE, poly.clone())];
        for circle in waves.circles.iter().filter(|circle| below[circle.sine] + below[circle.cosine] > 0) {
            let angle = waves.ring.variables[circle.sine].parts().swap_remove(0);
            let power = |[above, below]: [Side; 2], count: i64| {
                let wave = self.function(wave_of(circle.is_hyperbolic, above, below), angle.clone())?;
                self.power(wave, Expr::number(count.max(0)))
            };
            for (known, poly) in std::mem::take(&mut groups) {
                for (sines, part) in poly.coefficients_in(circle.sine) {
                    for (cosines, part) in part.coefficients_in(circle.cosine) {
                        let sines = i64::from(sines) - i64::from(below[circle.sine]);
                        let cosines = i64::from(cosines) - i64::from(below[circle.cosine]);
                        let (tangents, cotangents) = (sines.min(-cosines).max(0), cosines.min(-sines).max(0));
                        let (sines, cosines) = (sines - tangents + cotangents, cosines + tangents - cotangents);
                        let divisor = self.product(vec![
                            known.clone(),
                            power([Side::Sine, Side::Cosine], tangents)?,
                            power([Side::Cosine, Side::Sine], cotangents)?,
                            power([Side::One, Side::Sine], -sines)?,
                            power([Side::One, Side::Cosine], -cosines)?,
                        ])?;
                        let part = part
                            .shifted(circle.sine, sines.max(0) as u32)
                            .shifted(circle.cosine, cosines.max(0) as u32);
                        match groups.iter_mut().find(|(other, _)| *other == divisor) {
                            Some((_, sum)) => *sum = sum.add(&part),
                            None => groups.push((divisor, part)),
                        }
                    }
                }
            }
        }
        Ok(groups)
    }
}
