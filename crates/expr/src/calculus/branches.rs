//! Series of the functions that have cuts: powers, logarithms, magnitudes and the inverses of waves; and of the waves.

use std::cmp::Ordering;

use hensel_algebra::rational::{Fraction, Fractions, MAIN};
use hensel_arith::control::{Error, Result};

use super::expander::{Attempt, Expander, Series, Sidedness, Stuck, log_step, singular};
use crate::display::brief;
use crate::functions::{Formula, Function, Inverse, Kind, Side};
use crate::{Algebra, Expr, Signs};

/// How the values of a series lie to the negative real axis, for small `t`.
#[derive(Clone, Copy, PartialEq)]
enum Approach {
    Positive,
    /// Away from the axis or, for all that is known, on it.
    Elsewhere,
    Above,
    Below,
}

impl Expander<'_> {
    fn meet(&self, sidedness: Sidedness) {
        if sidedness > self.met.get() {
            self.met.set(sidedness);
        }
    }

    /// The series has a first term.
    fn approach(&self, series: &Series) -> Attempt<Approach> {
        let (algebra, lead) = (self.over_reals(), self.leading(series)?);
        let signs = algebra.signs_at_length(&lead)?;
        if signs == Signs::POSITIVE {
            return Ok(Approach::Positive);
        }
        if series.axis.is_some() || !signs.meets(Signs::NEGATIVE) {
            return Ok(Approach::Elsewhere);
        }
        let is_complex = series.body.any_part(&Expr::is_imaginary_unit);
        if signs != Signs::NEGATIVE {
            if is_complex && algebra.is_real(&lead)? {
                algebra.note(format!("this series holds unless {} is negative; `assume` settles that", brief(&lead)));
            }
            return Ok(Approach::Elsewhere);
        }
        // The first term that is not real decides.
        for (_, coefficient) in self.coefficients(series)? {
            match algebra.signs_at_length(&algebra.parts(&coefficient)?.imaginary)?.definite() {
                Some(Ordering::Equal) => {}
                Some(sign) => {
                    self.meet(Sidedness::Branch);
                    return Ok(if sign.is_gt() { Approach::Above } else { Approach::Below });
                }
                None => {
                    let problem =
                        format!("the side of a cut depends on {}; `assume` may settle it", brief(&coefficient));
                    return Err(Error::Invalid(problem).into());
                }
            }
        }
        Err(Stuck::TooShort)
    }

    /// To an exponent that is free of the variable, and not whole.
    pub fn branching_power(&self, base: &Series, exponent: &Expr) -> Attempt {
        let (algebra, shift) = (self.algebra, self.shift_of(base.shift, exponent)?);
        let (lead, approach) = (self.leading(base)?, self.approach(base)?);
        if base.shift != 0 {
            self.meet(Sidedness::Branch);
        }
        let scale = match approach {
            Approach::Positive | Approach::Elsewhere => algebra.power(lead, exponent.clone())?,
            Approach::Above | Approach::Below => {
                let turn = algebra.product(vec![
                    self.half_turn(if approach == Approach::Above { 1 } else { -1 })?,
                    exponent.clone(),
                ])?;
                algebra.product(vec![
                    algebra.power(algebra.negate(lead)?, exponent.clone())?,
                    algebra.function("exp", turn)?,
                ])?
            }
        };
        let axis =
            if base.axis.is_some() && self.over_reals().is_real(exponent)? { self.axis_of(&scale)? } else { None };
        let raise = |over: &Fractions, polys: &[Fraction], len| {
            let logarithm = over.mul(over.series_logarithm(&polys[0], len)?, polys[1].clone())?;
            over.mul(over.series_exponential(&logarithm, len)?, polys[2].clone())
        };
        Ok(self.compute(&[&base.body, exponent, &scale], shift, base.len, raise)?.on(axis))
    }

    /// So many times `%i*%pi`.
    pub fn half_turn(&self, count: i64) -> Result<Expr> {
        self.algebra.product(vec![Expr::number(count), Expr::symbol("%i"), Expr::symbol("%pi")])
    }

    pub fn logarithm(&self, series: &Series) -> Attempt {
        if series.len == 0 {
            return if series.is_zero() { singular() } else { Err(Stuck::TooShort) };
        }
        let (algebra, lead, approach) = (self.algebra, self.leading(series)?, self.approach(series)?);
        if series.shift != 0 {
            self.meet(Sidedness::Branch);
        }
        let mut constant = algebra.function("log", lead.clone())?;
        if approach == Approach::Below {
            constant = algebra.sum(vec![algebra.function("log", algebra.negate(lead)?)?, self.half_turn(-1)?])?;
        } else if self.argument.is_some() && lead.is_algebraic_number() {
            // The logarithms in a definition have to combine to an angle.
            constant = algebra.rectangular(algebra.parts(&constant)?)?;
        }
        let constant = algebra.sum(vec![algebra.product(vec![Expr::number(series.shift), log_step()])?, constant])?;
        let add = |over: &Fractions, polys: &[Fraction], len| {
            over.add(over.series_logarithm(&polys[0], len)?, polys[1].clone())
        };
        Ok(self
            .compute(&[&series.body, &constant], 0, series.len, add)?
            .real_if(series.is_real() && approach == Approach::Positive))
    }

    fn magnitude(&self, argument: &Expr, series: &Series) -> Attempt {
        if series.len == 0 {
            return if series.is_zero() { Ok(series.clone()) } else { Err(Stuck::TooShort) };
        }
        if series.shift != 0 {
            self.meet(Sidedness::Corner);
        }
        if !series.is_real() {
            let length = self.over_reals().magnitude(argument)?;
            return if length.any_part(&|part| part.is_call_of("abs")) { singular() } else { self.expand(&length) };
        }
        let Some(sign) = self.over_reals().sign(&self.leading(series)?)? else { return singular() };
        self.product(&self.constant(&Expr::number(sign as i32))?, series)
    }

    /// The sine or the cosine, by the formula for a sum; or 1.
    fn side(&self, side: Side, is_hyperbolic: bool, angle: &Series) -> Attempt {
        let kind = Kind::Wave { is_hyperbolic, above: side, below: Side::One };
        let Some(&Function { name, slope: Some(slope), .. }) = Function::all().find(|function| function.kind == kind)
        else {
            return self.constant(&Expr::ONE);
        };
        let ((constant, rest, len), algebra) = (self.split(angle)?, self.algebra);
        let weights = [algebra.instance(slope, &[&constant])?, algebra.function(name, constant)?];
        let combine = |over: &Fractions, polys: &[Fraction], len| {
            let [odd, even] = if is_hyperbolic {
                let rising = over.series_exponential(&polys[0], len)?;
                let falling = over.series_inverse(&rising, len)?;
                let half = |other| over.div(over.add(rising.clone(), other)?, polys[3].clone());
                [half(over.neg(&falling)?)?, half(falling)?]
            } else {
                over.series_sine_and_cosine(&polys[0], len)?
            };
            over.add(over.mul(odd, polys[1].clone())?, over.mul(even, polys[2].clone())?)
        };
        Ok(self
            .compute(&[&rest, &weights[0], &weights[1], &Expr::number(2)], 0, len, combine)?
            .real_if(angle.is_real()))
    }

    /// Expands what `make` gives for a name that stands for a series.
    fn composed(&self, argument: &Series, make: impl Fn(&Algebra, &Expr) -> Result<Expr>) -> Attempt {
        let (name, complex) = (Expr::symbol(" argument"), Algebra { are_variables_real: false, ..self.algebra });
        Expander { variable: &name, argument: Some(argument), ..*self }.expand(&make(&complex, &name)?)
    }

    fn formula(&self, formula: Formula, argument: &Series) -> Attempt {
        self.composed(argument, |algebra, name| algebra.instance(formula, &[name]))
    }

    /// The value at the point, and the integral of the derivative.
    fn by_integral(&self, function: &Function, argument: &Series) -> Attempt {
        let (constant, rest, len) = self.split(argument)?;
        let slope = self.formula(function.slope.expect("these rows have one"), argument)?;
        let ((first, others, known), value) = (self.split(&slope)?, self.algebra.function(function.name, constant)?);
        let integrate = |over: &Fractions, polys: &[Fraction], len| {
            let rate = over.series_product(&polys[0], &over.derivative(&polys[1], MAIN)?, len)?;
            over.add(over.integral(&rate)?, polys[2].clone())
        };
        self.compute(&[&self.algebra.sum(vec![first, others])?, &rest, &value], 0, len.min(known + 1), integrate)
    }

    /// By its definition at a branch point, at infinity, and where the argument crosses or leaves a cut.
    fn inverse(&self, function: &Function, inverse: &Inverse, argument: &Series) -> Attempt {
        let (mut is_regular, mut is_off_the_cuts) = (argument.shift >= 0, true);
        for cut in inverse.cuts {
            let distance = self.formula(cut, argument)?;
            if distance.len == 0 && !distance.is_zero() {
                return Err(Stuck::TooShort);
            }
            let approach = if distance.is_zero() { Approach::Elsewhere } else { self.approach(&distance)? };
            is_regular &= distance.shift == 0 && matches!(approach, Approach::Positive | Approach::Elsewhere);
            is_off_the_cuts &= approach == Approach::Positive;
        }
        let series =
            if is_regular { self.by_integral(function, argument) } else { self.formula(inverse.definition, argument) }?;
        Ok(series.real_if(argument.is_real() && is_off_the_cuts))
    }

    /// Of a call, or of anything else that is no arithmetic.
    pub fn call(&self, call: &Expr) -> Attempt {
        let Some((function, argument)) = call.as_elementary() else {
            let is_piecewise = call.function().is_some_and(|function| function.kind == Kind::Piecewise);
            return if is_piecewise { singular() } else { self.by_derivatives(call) };
        };
        let series = self.expand(argument)?;
        match &function.kind {
            Kind::Logarithm => self.logarithm(&series),
            Kind::Magnitude => self.magnitude(argument, &series),
            Kind::Inverse(inverse) => self.inverse(function, inverse, &series),
            Kind::Entire => Ok(self.by_integral(function, &series)?.real_if(series.is_real())),
            &Kind::Wave { is_hyperbolic, above, below } => {
                let constant = self.split(&series)?.0;
                let growth =
                    if is_hyperbolic { constant.clone() } else { self.imaginary_part_in_logarithms(&constant)? };
                if growth.contains(&log_step()) {
                    // A power of `t` hides in it.
                    let wave = |algebra: &Algebra, name: &Expr| {
                        algebra.in_exponentials(&Expr::call(function.name, [name.clone()]))
                    };
                    return Ok(self.composed(&series, wave)?.real_if(series.is_real()));
                }
                if below == Side::One {
                    return self.side(above, is_hyperbolic, &series);
                }
                // The derivatives keep the function itself in the coefficients, where it has no simple value.
                let stays = || {
                    self.algebra
                        .function(function.name, constant.clone())
                        .is_ok_and(|value| value.any_part(&Expr::is_elementary_call))
                };
                if self.met.get() == Sidedness::Alike && !argument.is_series() && stays() {
                    return self.by_derivatives(call);
                }
                let [above, below] = [above, below].map(|side| self.side(side, is_hyperbolic, &series));
                self.product(&above?, &self.power(&below?, &Expr::number(-1))?)
            }
            _ if self.met.get() == Sidedness::Alike || argument.is_in_names(Expr::is_whole_power) => {
                self.by_derivatives(call)
            }
            _ => singular(),
        }
    }

    /// Zero, unless the logarithm of `t` stands in a constant.
    fn imaginary_part_in_logarithms(&self, constant: &Expr) -> Result<Expr> {
        if constant.contains(&log_step()) && !self.over_reals().is_real(constant)? {
            return Ok(self.over_reals().parts(constant)?.imaginary);
        }
        Ok(Expr::ZERO)
    }
}
