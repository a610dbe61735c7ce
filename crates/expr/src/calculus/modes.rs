//! Exponential polynomials: sums of polynomials times exponentials, sines and cosines of linear arguments.

use hensel_algebra::rational::MAIN;
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use crate::functions::Side;
use crate::ring::waves::wave_name;
use crate::simplify::complex::Parts;
use crate::{Algebra, Expr, Ring};

/// `amplitude * growth * wave`.
pub(crate) struct Mode {
    /// The powers of the variable in the amplitude, ascending, with their coefficients.
    pub amplitude: Vec<(u32, Expr)>,
    /// A product of exponentials, and the slope of its logarithm.
    pub growth: Expr,
    pub rate: Expr,
    /// Without a wave, this is the cosine of zero.
    pub is_sine: bool,
    pub is_hyperbolic: bool,
    pub angle: Expr,
    pub frequency: Expr,
}

impl Mode {
    /// The cosine and the sine of an angle, of the mode's kind.
    fn turn(&self, angle: &Expr, algebra: &Algebra) -> Result<[Expr; 2]> {
        let [cosine, sine] =
            [false, true].map(|is_sine| algebra.function(wave_name(self.is_hyperbolic, is_sine), angle.clone()));
        Ok([cosine?, sine?])
    }

    /// Of `(real + j*imaginary) * (cos + j*sin)` at an angle, the part that the wave is.
    pub fn along_wave(&self, Parts { real, imaginary }: Parts, angle: &Expr, algebra: &Algebra) -> Result<Expr> {
        let [cosine, sine] = self.turn(angle, algebra)?;
        let terms = match self.is_sine {
            true => [vec![real, sine], vec![imaginary, cosine]],
            false => [vec![real, cosine], vec![Expr::number(if self.is_hyperbolic { 1 } else { -1 }), imaginary, sine]],
        };
        algebra.sum(terms.into_iter().map(|factors| algebra.product(factors)).collect::<Result<_>>()?)
    }

    /// For `base - j*frequency`: its conjugate with this `j`, and their product.
    pub fn conjugate_and_norm(&self, base: &Expr, unit: &Expr, algebra: &Algebra) -> Result<[Expr; 2]> {
        if self.frequency.is_zero() {
            return Ok([Expr::ONE, base.clone()]);
        }
        let [first, second] = [base, &self.frequency].map(|part| algebra.power(part.clone(), Expr::number(2)));
        let norm =
            if self.is_hyperbolic { algebra.difference(first?, second?) } else { algebra.sum(vec![first?, second?]) }?;
        let conjugate =
            algebra.sum(vec![base.clone(), algebra.product(vec![unit.clone(), self.frequency.clone()])?])?;
        Ok([conjugate, algebra.expand(&norm)?])
    }

    /// By parts, until the amplitude is used up.
    pub fn integral(&self, variable: &Expr, algebra: &Algebra) -> Result<Expr> {
        let unit = Expr::symbol(" unit");
        let [conjugate, norm] = self.conjugate_and_norm(&self.rate, &algebra.negate(unit.clone())?, algebra)?;
        let amplitude = match algebra.ratsimp(&norm)?.is_zero() {
            true => {
                let term = |(power, coefficient): &(u32, Expr)| {
                    let share = Expr::Number(Rational::new(Integer::ONE, (power + 1).into()));
                    algebra.product(vec![share, coefficient.clone(), variable.clone().raised(power + 1)])
                };
                algebra.sum(self.amplitude.iter().map(term).collect::<Result<_>>()?)?.into()
            }
            false => self.amplitude_of_integral(&algebra.quotient(conjugate, norm)?, &unit, variable, algebra)?,
        };
        algebra.product(vec![self.growth.clone(), self.along_wave(amplitude, &self.angle, algebra)?])
    }

    /// The polynomial `q` with `q' + q/inverse = amplitude`, from its highest power down.
    fn amplitude_of_integral(&self, inverse: &Expr, unit: &Expr, variable: &Expr, algebra: &Algebra) -> Result<Parts> {
        let all = Vec::from_iter(self.amplitude.iter().map(|(_, coefficient)| coefficient).chain([inverse, variable]));
        let ring = Ring::in_main(algebra, &all, unit)?;
        let (over, place) = (&ring.fractions, ring.number_of(variable).expect("the ring was made for it"));
        let inverse = ring.fraction(inverse)?;
        let one = inverse.numerator.one();
        let square = one.clone().shifted(MAIN, 2).add(&if self.is_hyperbolic { one.neg() } else { one.clone() });
        let (mut carried, mut found) = (one.sub(&one).into(), Vec::new());
        for power in (0..=self.amplitude.last().map_or(0, |(top, _)| *top)).rev() {
            if let Ok(known) = self.amplitude.binary_search_by_key(&power, |(power, _)| *power) {
                carried = over.add(carried, ring.fraction(&self.amplitude[known].1)?)?;
            }
            let coefficient = over.modulo(&over.mul(carried, inverse.clone())?, &square)?;
            carried = over.mul(coefficient.clone(), one.scale(&-Integer::from(power.max(1))).into())?;
            found.push(over.mul(coefficient, one.clone().shifted(place, power).into())?);
        }
        let sum = over.sum(ring.variables.len(), found)?;
        let [real, imaginary] = [0, 1].map(|part| ring.quotient(&over.coefficient(&sum, MAIN, &part.into())?));
        Ok(Parts { real: real?, imaginary: imaginary? })
    }
}

impl Algebra<'_> {
    /// Nothing unless it is an exponential polynomial in the variable.
    pub(crate) fn modes(&self, expr: &Expr, variable: &Expr) -> Result<Option<Vec<Mode>>> {
        let varies = |part: &Expr| self.context.varies(part, variable);
        let has_wave = |is_hyperbolic| {
            expr.any_part(&|part| {
                part.as_wave().is_some_and(|wave| wave.is_hyperbolic == is_hyperbolic) && varies(part)
            })
        };
        let is_growth = |part: &Expr| varies(part.split_power().1);
        // A wave and an exponential of its own kind could cancel each other's turning or growth.
        let is_complex = expr.any_part(&|part| {
            (part.as_wave().is_some() && varies(part) || is_growth(part)) && part.any_part(&Expr::is_imaginary_unit)
        });
        let expr = match is_complex || has_wave(true) && (has_wave(false) || expr.any_part(&is_growth)) {
            true => self.with_exponentials(expr, &|call| {
                varies(call) && call.as_wave().is_some_and(|wave| is_complex || wave.is_hyperbolic)
            })?,
            false => expr.plain().clone(),
        };
        let Some(groups) = self.by_kernels(&self.with_waves_linear(&expr, Some(variable))?, variable, &varies)? else {
            return Ok(None);
        };
        groups.iter().map(|[kernels, amplitude]| self.mode(kernels, amplitude, variable)).collect()
    }

    fn with_exponentials(&self, expr: &Expr, takes: &dyn Fn(&Expr) -> bool) -> Result<Expr> {
        match takes(expr) {
            true => self.in_exponentials(expr),
            false => self.map_operands(expr, &mut |part| self.with_exponentials(part, takes)),
        }
    }

    fn mode(&self, kernels: &Expr, amplitude: &Expr, variable: &Expr) -> Result<Option<Mode>> {
        let (mut growth, mut rates, mut wave, mut scale) = (Vec::new(), Vec::new(), None, vec![amplitude.clone()]);
        for factor in kernels.factors() {
            let (base, exponent) = factor.split_power();
            match factor.as_wave() {
                _ if !self.context.varies(factor, variable) => scale.push(factor.clone()),
                Some(found) if found.sides[1] == Side::One && wave.is_none() => wave = Some(found),
                None if !self.context.varies(base, variable)
                    && let Some([slope, _]) = self.as_line(exponent, variable)? =>
                {
                    rates.push(self.product(vec![slope, self.function("log", base.clone())?])?);
                    growth.push(factor.clone());
                }
                _ => return Ok(None),
            }
        }
        let angle = wave.as_ref().map_or(Expr::ZERO, |wave| wave.angle.clone());
        let (Some([frequency, _]), Some((ring, poly))) =
            (self.as_line(&angle, variable)?, self.rational_in(&[&self.product(scale)?], variable)?)
        else {
            return Ok(None);
        };
        if poly.denominator.degree(MAIN) > 0 {
            return Ok(None);
        }
        let coefficients = ring.fractions.coefficients(&poly)?;
        Ok(Some(Mode {
            amplitude: coefficients
                .iter()
                .map(|(power, value)| Ok((*power, ring.quotient(value)?)))
                .collect::<Result<_>>()?,
            growth: self.product(growth)?,
            rate: self.sum(rates)?,
            is_sine: wave.as_ref().is_some_and(|wave| wave.sides[0] == Side::Sine),
            is_hyperbolic: wave.is_some_and(|wave| wave.is_hyperbolic),
            angle,
            frequency,
        }))
    }
}
