//! Laplace's transform and its inverse, and the exponential of a matrix.

use std::cmp::Ordering;

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN, PrincipalPart};
use hensel_arith::control::{Error, Result};
use hensel_arith::factorial;

use super::modes::Mode;
use super::root_sums::RootSum;
use crate::assume::signs::Signs;
use crate::display::brief;
use crate::ring::zeros::{Zero, fresh_name};
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring, Rows};

fn no_transform<T>() -> Result<T> {
    Err(Error::Invalid(
        "hensel transforms polynomials times exponentials, sines and cosines, also with unit_step or delta, and \
         constants times unknown functions, their derivatives and their integrals"
            .into(),
    ))
}

fn no_inverse<T>() -> Result<T> {
    Err(Error::Invalid("hensel inverts proper quotients of polynomials, also times a delay such as exp(-2*s)".into()))
}

/// Or a power of one.
fn is_step(factor: &Expr) -> bool {
    let (kernel, exponent) = factor.split_power();
    (kernel.is_call_of("unit_step") || kernel.is_call_of("hstep"))
        && kernel.parts().len() == 1
        && exponent.as_integer().is_some_and(|power| !power.is_negative())
}

impl Algebra<'_> {
    /// That of an unknown function stays, as `'laplace(f(t),t,s)`. The time starts just before 0.
    pub fn laplace(&self, expr: &Expr, time: &Expr, frequency: &Expr) -> Result<Expr> {
        let is_special = |kernel: &Expr| {
            self.context.varies(kernel, time) && kernel.op() != Some(Op::Power) && !kernel.is_elementary_call()
        };
        let expr = self.carry_out_derivatives(expr.plain(), false)?;
        let Some(groups) = self.by_kernels(&expr, time, &is_special)? else { return no_transform() };
        let term = |[kernels, weight]: [Expr; 2]| match kernels.arguments_of("delta") {
            Some([inner]) => self.of_impulse(&weight, inner, time, frequency),
            _ if kernels.is_one() => self.of_modes(&weight, time, frequency),
            _ if kernels.factors().iter().any(is_step) => {
                let (steps, others): (Vec<Expr>, Vec<Expr>) = kernels.factors().iter().cloned().partition(is_step);
                self.of_window(&self.product([others, vec![weight]].concat())?, &steps, time, frequency)
            }
            _ if !self.context.varies(&weight, time) => {
                self.product(vec![weight, self.of_kernel(&kernels, time, frequency)?])
            }
            _ => no_transform(),
        };
        self.sum(groups.into_iter().map(term).collect::<Result<_>>()?)
    }

    fn of_modes(&self, expr: &Expr, time: &Expr, frequency: &Expr) -> Result<Expr> {
        let Some(modes) = self.modes(expr, time)? else { return no_transform() };
        self.sum(modes.iter().map(|mode| self.of_mode(mode, time, frequency)).collect::<Result<_>>()?)
    }

    /// `t^k e^(λt)` gives `k!/(s-λ)^(k+1)`.
    fn of_mode(&self, mode: &Mode, time: &Expr, frequency: &Expr) -> Result<Expr> {
        let (unit, at_start) = (Expr::symbol(" unit"), |expr: &Expr| self.substitute(expr, time, &Expr::ZERO));
        let [conjugate, norm] =
            mode.conjugate_and_norm(&self.difference(frequency.clone(), mode.rate.clone())?, &unit, self)?;
        let term = |(power, coefficient): &(u32, Expr)| {
            let count = Expr::number(power + 1);
            let above = self.by_unit(&self.power(conjugate.clone(), count.clone())?, &unit, mode.is_hyperbolic)?;
            self.product(vec![
                Expr::number(factorial(&(*power).into(), self.control)?),
                coefficient.clone(),
                at_start(&mode.growth)?,
                mode.along_wave(above, &at_start(&mode.angle)?, self)?,
                self.power(norm.clone(), self.negate(count)?)?,
            ])
        };
        self.sum(mode.amplitude.iter().map(term).collect::<Result<_>>()?)
    }

    fn must_know_sign(&self, value: &Expr) -> Result<Ordering> {
        let signs = self.signs_at_length(value)?;
        let sign = signs.definite().or(signs.is_within(Signs::NOT_NEGATIVE).then_some(Ordering::Greater));
        sign.ok_or_else(|| {
            Error::Invalid(format!("it depends on the sign of {}; use `assume` to settle that", brief(value)))
        })
    }

    /// The time at which a linear argument is zero, and its slope.
    fn switching(&self, argument: &Expr, time: &Expr) -> Result<[Expr; 2]> {
        let Some([slope, offset]) = self.as_line(argument, time)? else { return no_transform() };
        Ok([self.lowest(&self.negate(self.quotient(offset, slope.clone())?)?)?, slope])
    }

    fn delay(&self, by: &Expr, frequency: &Expr) -> Result<Expr> {
        self.function("exp", self.product(vec![Expr::number(-1), by.clone(), frequency.clone()])?)
    }

    fn of_impulse(&self, weight: &Expr, argument: &Expr, time: &Expr, frequency: &Expr) -> Result<Expr> {
        let [moment, slope] = self.switching(argument, time)?;
        if self.must_know_sign(&moment)?.is_lt() {
            return Ok(Expr::ZERO);
        }
        let strength = self.quotient(self.substitute(weight, time, &moment)?, self.function("abs", slope)?)?;
        self.product(vec![strength, self.delay(&moment, frequency)?])
    }

    /// A product of steps is 1 from one time to another.
    fn of_window(&self, weight: &Expr, steps: &[Expr], time: &Expr, frequency: &Expr) -> Result<Expr> {
        let (mut start, mut end) = (Expr::ZERO, None::<Expr>);
        let is_after =
            |a: &Expr, b: &Expr| self.must_know_sign(&self.difference(a.clone(), b.clone())?).map(Ordering::is_gt);
        for step in steps {
            let [moment, slope] = self.switching(&step.split_power().0.parts()[0], time)?;
            match self.must_know_sign(&slope)?.is_gt() {
                true if is_after(&moment, &start)? => start = moment,
                false if end.as_ref().map_or(Ok(true), |end| is_after(end, &moment))? => end = Some(moment),
                _ => {}
            }
        }
        // An impulse at an edge has no value, and a derivative there would need values at another time.
        if weight
            .any_part(&|part| part.is_call_of("delta") || part.is_noun() && !part.is_root_sum() && part.has_free(time))
        {
            return no_transform();
        }
        let from = |moment: &Expr| {
            let moved = self.substitute(weight, time, &self.sum(vec![time.clone(), moment.clone()])?)?;
            self.product(vec![self.delay(moment, frequency)?, self.laplace(&moved, time, frequency)?])
        };
        match end {
            None => from(&start),
            Some(end) if is_after(&end, &start)? => self.difference(from(&start)?, from(&end)?),
            Some(_) => Ok(Expr::ZERO),
        }
    }

    /// Of an unknown function, a derivative, an integral from 0, or a sum over roots.
    fn of_kernel(&self, kernel: &Expr, time: &Expr, frequency: &Expr) -> Result<Expr> {
        if let Some(sum) = kernel.as_root_sum().filter(|sum| !sum.poly.contains(time)) {
            return self.root_sum(RootSum { body: &self.laplace(sum.body, time, frequency)?, ..sum });
        }
        if let Some([operand, by, order]) = kernel.as_derivative()
            && by == time
            && order.as_integer().is_some()
        {
            let lower =
                self.standing_derivative(&[operand.clone(), by.clone(), self.difference(order.clone(), Expr::ONE)?])?;
            let first = self.at(&lower, &[(time.clone(), Expr::ZERO)])?;
            return self.difference(self.through_terms(frequency, &self.of_kernel(&lower, time, frequency)?)?, first);
        }
        if let Some([integrand, by, from, to]) = kernel.noun_arguments("integrate")
            && from.is_zero()
            && to == time
            && (by == time || !integrand.contains(time))
        {
            return self
                .quotient(self.laplace(&self.substitute(integrand, by, time)?, time, frequency)?, frequency.clone());
        }
        let is_function = kernel.op() == Some(Op::Call)
            && !kernel.is_noun()
            && kernel.function().is_none()
            && kernel.parts() == [time.clone()];
        match is_function && !kernel.is_call_of("delta") || kernel.as_symbol().is_some() {
            true => Ok(Expr::noun("laplace", [kernel, time, frequency].map(Expr::clone))),
            false => no_transform(),
        }
    }

    /// For positive times. The transform of an unknown function gives that function, or a convolution with it.
    pub fn inverse_laplace(&self, expr: &Expr, frequency: &Expr, time: &Expr) -> Result<Expr> {
        let varies = |kernel: &Expr| self.context.varies(kernel, frequency);
        let Some(groups) = self.by_kernels(expr, frequency, &varies)? else { return no_inverse() };
        let term = |[kernels, weight]: [Expr; 2]| {
            let (base, exponent) = kernels.split_power();
            match kernels.noun_arguments("laplace") {
                _ if kernels.is_one() => self.response(&weight, frequency, time, None),
                Some([function, own, by]) if by == frequency => {
                    self.convolution(&weight, [function, own], frequency, time)
                }
                _ if base.is_named("%e")
                    && let Some([slope, offset]) = self.as_line(exponent, frequency)? =>
                {
                    if self.must_know_sign(&self.negate(slope.clone())?)?.is_lt() {
                        return no_inverse();
                    }
                    let since = self.sum(vec![time.clone(), slope])?;
                    let response = self.response(&weight, frequency, &since, None)?;
                    self.product(vec![self.function("exp", offset)?, response, Expr::call("unit_step", [since])])
                }
                _ => no_inverse(),
            }
        };
        self.sum(groups.into_iter().map(term).collect::<Result<_>>()?)
    }

    fn convolution(&self, weight: &Expr, [function, own]: [&Expr; 2], frequency: &Expr, time: &Expr) -> Result<Expr> {
        if !weight.contains(frequency) {
            return self.product(vec![weight.clone(), self.substitute(function, own, time)?]);
        }
        if !function.contains(own) {
            return no_inverse();
        }
        let earlier = fresh_name("%u", [weight, function, time].into_iter());
        let response = self.response(weight, frequency, &self.difference(time.clone(), earlier.clone())?, None)?;
        let integrand = self.product(vec![response, self.substitute(function, own, &earlier)?])?;
        Ok(Expr::noun("integrate", [integrand, earlier, Expr::ZERO, time.clone()]))
    }

    /// The inverse transform of a proper quotient, at any time. With `only`, just the share of the poles that it has too.
    pub(crate) fn response(&self, expr: &Expr, frequency: &Expr, time: &Expr, only: Option<&Expr>) -> Result<Expr> {
        let Some((ring, fraction)) = self.rational_in(&[expr, only.unwrap_or(expr)], frequency)? else {
            return no_inverse();
        };
        if !fraction.is_zero() && fraction.degree() >= fraction.denominator.degree(MAIN) {
            return no_inverse();
        }
        let mut terms = Vec::new();
        for part in ring.principal_parts(&fraction, only)? {
            let mut powers = vec![Expr::ONE];
            for count in 1..part.weights.len() {
                powers.push(
                    self.quotient(self.product(vec![powers[count - 1].clone(), time.clone()])?, Expr::number(count))?,
                );
            }
            for zero in ring.zeros(&part.factor)? {
                let amplitude = ring.amplitude(&part, &powers, &zero, if let Zero::Pair(_) = zero { 2 } else { 1 })?;
                let of_time =
                    |name: &str, rate: &Expr| self.function(name, self.product(vec![rate.clone(), time.clone()])?);
                terms.push(match &zero {
                    Zero::Single(rate) => self.product(vec![amplitude.real, of_time("exp", rate)?])?,
                    Zero::All { name, poly } => self.root_sum(RootSum {
                        body: &self.product(vec![amplitude.real, of_time("exp", name)?])?,
                        name,
                        poly,
                    })?,
                    Zero::Pair(Parts { real, imaginary }) => {
                        let cosines = self.product(vec![amplitude.real, of_time("cos", imaginary)?])?;
                        let sines =
                            self.product(vec![Expr::number(-1), amplitude.imaginary, of_time("sin", imaginary)?])?;
                        self.product(vec![of_time("exp", real)?, self.sum(vec![cosines, sines])?])?
                    }
                });
            }
        }
        self.sum(terms)
    }

    /// `exp(M*time)`, as the inverse transform of the inverse of `s - M`.
    pub fn matrix_exponential(&self, rows: &Rows, time: &Expr) -> Result<Rows> {
        let frequency = Expr::symbol(" frequency");
        let exact = |row: &Vec<Expr>| row.iter().map(|entry| self.lowest(entry)).collect();
        let inverse =
            self.inverse(&self.shifted_matrix(&rows.iter().map(exact).collect::<Result<_>>()?, &frequency)?)?;
        let entry = |entry: &Expr| {
            let value = self.response(&self.negate(entry.clone())?, &frequency, time, None)?;
            self.as_exact_as(value, rows.iter().flatten().chain([time]))
        };
        inverse.iter().map(|row| row.iter().map(entry).collect()).collect()
    }
}

impl Ring<'_> {
    /// At all poles of a quotient, or at those that another has too.
    pub(crate) fn principal_parts(&self, fraction: &Fraction, only: Option<&Expr>) -> Result<Vec<PrincipalPart>> {
        let (over, mut found) = (&self.fractions, Vec::new());
        let wanted = only.map(|expr| self.fraction(expr)).transpose()?;
        for (factor, count) in over.factors_in_main(&fraction.denominator)? {
            let shares = |other: &Flat| over.modulo(&other.clone().into(), &factor).map(|rest| rest.is_zero());
            if wanted.as_ref().map_or(Ok(true), |wanted| shares(&wanted.denominator))? {
                found.push(over.principal_part(fraction, (factor, count))?);
            }
        }
        Ok(found)
    }

    /// The sum of the weights of a principal part at one of its poles, each times its own factor and a scale.
    pub(crate) fn amplitude(&self, part: &PrincipalPart, factors: &[Expr], zero: &Zero, scale: i32) -> Result<Parts> {
        let (algebra, mut real, mut imaginary) = (self.algebra, Vec::new(), Vec::new());
        for (weight, factor) in part.weights.iter().zip(factors) {
            let weight = self.fractions.mul(weight.clone(), part.factor.one().scale(&scale.into()).into())?;
            let value = self.at_zero(&weight, &part.factor, zero)?;
            real.push(algebra.product(vec![value.real, factor.clone()])?);
            imaginary.push(algebra.product(vec![value.imaginary, factor.clone()])?);
        }
        Ok(Parts { real: algebra.sum(real)?, imaginary: algebra.sum(imaginary)? })
    }
}
