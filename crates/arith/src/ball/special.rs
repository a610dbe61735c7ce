//! The gamma function and the error function.

use std::cmp::Ordering;
use std::f64::consts::{E, LN_2, TAU};

use super::{Ball, ComplexBall, Magnitude};
use crate::control::poll;
use crate::{Integer, Rational};

impl ComplexBall {
    /// At a fraction that is no integer; by a series of fractions, if it is short.
    pub fn gamma_at(argument: &Rational, precision: usize) -> Self {
        let (whole, working) = (argument.floor(), precision + 32);
        let Some(steps) = whole.to_i64().filter(|steps| steps.abs() < 1000 && argument.bits() < 64) else {
            return Self::from(Ball::of(argument, precision)).gamma();
        };
        let fraction = argument - &whole.into();
        let factor = |step: i64| Ball::of(&(&fraction + &step.into()), working);
        let between = (steps.min(0)..steps.max(0)).fold(Ball::exact(1), |product, step| product * factor(step));
        let value = Ball::gamma_of_fraction(&fraction, working);
        if steps < 0 { value / between } else { value * between }.at(precision).into()
    }

    pub fn gamma(&self) -> Self {
        let (precision, size) = (self.precision(), self.greatest());
        if size.bits() > 50 {
            return Self::UNKNOWN.at(precision);
        }
        let argument = self.at(precision + 80);
        if self.real.middle().sign().is_lt() {
            let pi = Self::from(Ball::pi(argument.precision()));
            return (&pi / ((&pi * &argument).sin() * (Self::exact(1) - argument).gamma())).at(precision);
        }
        // Stirling's series needs a large argument.
        let steps = ((precision + 80) as f64 - self.real.least().to_float()).max(0.0) as usize;
        ((&argument + Self::exact(steps)).log_gamma().exp() / argument.rising(0..steps)).at(precision)
    }

    /// The product of its sums with these numbers. In halves, since each product of complex balls widens them.
    fn rising(&self, steps: std::ops::Range<usize>) -> Self {
        match steps.len() {
            0 => Self::exact(1),
            1 => self + Self::exact(steps.start),
            _ => {
                let middle = steps.start.midpoint(steps.end);
                self.rising(steps.start..middle) * self.rising(middle..steps.end)
            }
        }
    }

    /// For a real part of at least the precision. The error is at most the next term, with that part for the argument.
    fn log_gamma(&self) -> Self {
        let (precision, least) = (self.precision(), self.real.least().log2());
        if least < (precision as f64).log2() - 1.0 {
            return Self::UNKNOWN.at(precision);
        }
        // The Bernoulli number of index `n` is below `4 n! / (2 pi)^n`.
        let term = |k: usize| 2.0 * k as f64 * ((2.0 * k as f64 / (E * TAU)).log2() - least) + least + 4.0;
        let terms = (1..).find(|&k| term(k + 1) < -(precision as f64)).unwrap_or(0);
        let (inverse, mut sum) = (self.reciprocal(), Self::ZERO);
        let square = inverse.square();
        for (index, tangent) in tangent_numbers(terms).into_iter().enumerate().rev() {
            let power = Integer::ONE << (2 * index + 2);
            let below = (&power - Integer::ONE) * power * Integer::from(2 * index + 1);
            sum = Self::from(Ball::exact(tangent).at(precision) / Ball::exact(below)) - sum * &square;
        }
        let half = Self::exact(1).scaled(-1);
        let constant = Self::from(Ball::pi(precision).scaled(1).log().scaled(-1));
        let value = (self - half) * self.log() - self + constant + sum * inverse;
        value.widened(Magnitude::exp2(term(terms + 1)), self.is_real())
    }

    pub fn erf(&self) -> Self {
        let is_far = self.least() * self.least() > (self.precision() as f64 + 100.0).into();
        let value = match self.real.middle().sign() {
            _ if !is_far => self.erf_series(),
            Ordering::Less => self.neg().erf_complement() - Self::exact(1),
            _ => Self::exact(1) - self.erf_complement(),
        };
        if self.real.is_zero() { Self { real: Ball::ZERO, ..value } } else { value }
    }

    /// Far from zero in the right half plane, where the asymptotic series is off by at most a few times its next term
    /// for each term that it has (Olver's bound for the confluent function).
    fn erf_complement(&self) -> Self {
        let (precision, square) = (self.precision(), self.square());
        let (ratio, mut term, mut sum, mut count) =
            (square.scaled(1).neg().reciprocal(), Self::exact(1), Self::ZERO, 0);
        let mut size = Magnitude::ONE;
        while size.bits() > -(precision as i64) && count < precision {
            (sum, count) = (sum + &term, count + 1);
            term = term * &ratio * Self::exact(2 * count - 1);
            size = size * ratio.greatest() * ((2 * count - 1) as f64).into();
        }
        let sum = sum.widened(size * (8.0 * (count + 1) as f64).into(), self.is_real());
        square.neg().exp() * sum / (self * Self::from(Ball::pi(precision).sqrt()))
    }

    fn erf_series(&self) -> Self {
        let (precision, size) = (self.precision(), self.greatest() * self.greatest());
        if size.bits() > 24 {
            return Self::UNKNOWN.at(precision);
        }
        let (mut terms, mut rest) = (0, Magnitude::ONE);
        while rest.bits() > -(precision as i64) - 8 || (terms as f64) < 2.0 * size.to_float() {
            terms += 1;
            rest = rest * size / (terms as f64).into();
        }
        let lost = (size.to_float() / LN_2) as usize + if self.square().is_real() { 0 } else { terms / 2 };
        let centre = self.map(Ball::centre).at(precision + lost + 32);
        let (square, mut power, mut sum) = (centre.square().neg(), Self::exact(1), Self::exact(1));
        for k in 1..terms {
            power = power * &square / Self::exact(k);
            sum = sum + &power / Self::exact(2 * k + 1);
        }
        let scale = Self::from(Ball::exact(2) / Ball::pi(precision + 16).sqrt());
        let slope = self.square().real.neg().at(32).exp().greatest().scaled(1);
        let value = sum.widened(rest.scaled(1), square.is_real()) * centre * scale;
        value.widened(slope * self.radius(), self.is_real()).at(precision)
    }
}

/// 1, 2, 16, 272 and so on (Brent and Harvey 2013).
fn tangent_numbers(count: usize) -> Vec<Integer> {
    let mut numbers = vec![Integer::ONE; count];
    for k in 1..count {
        numbers[k] = &numbers[k - 1] * Integer::from(k);
    }
    for k in 1..count {
        poll();
        for j in k..count {
            numbers[j] = &numbers[j - 1] * Integer::from(j - k) + &numbers[j] * Integer::from(j - k + 2);
        }
    }
    numbers
}
