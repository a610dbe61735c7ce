//! How small an algebraic number can be without being zero.
//!
//! It is a quotient of algebraic integers whose conjugates are bounded. A norm that is not zero is at least 1, so below a
//! certain size the number is zero (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).

use super::{Ball, ComplexBall};
use crate::{Arrange, Integer, Rational, factor_word, word_gcd};

#[derive(Clone)]
pub struct Measure {
    /// The bits of the conjugates of the numerator, and of the denominator.
    above: f64,
    below: f64,
    radicals: Vec<Radical>,
    /// That of a root of unity which the field holds.
    order: u64,
}

#[derive(Clone, Copy, PartialEq)]
struct Radical {
    name: usize,
    degree: u32,
    /// Whether its complex conjugate is itself or its negative, and so needs no larger field.
    is_on_an_axis: bool,
}

/// Past this order, a root of unity has no useful bound.
const MOST_ORDER: u64 = 1 << 24;

impl Measure {
    pub fn of(value: &Rational) -> Self {
        let bits = |value: &Integer| if value.is_zero() { 0.0 } else { value.log2() };
        Self { above: bits(value.numerator()), below: bits(value.denominator()), radicals: Vec::new(), order: 1 }
    }

    pub fn of_root_of_unity(order: &Integer) -> Option<Self> {
        Some(Self { order: order.to_u64().filter(|&order| order < MOST_ORDER)?, ..Self::of(&Rational::ONE) })
    }

    /// Of the sine or the cosine of a multiple of `%pi` with this denominator: half the sum of two roots of unity.
    pub fn of_wave(denominator: &Integer) -> Option<Self> {
        let order = (denominator + denominator).lcm(&4.into());
        Some(Self { above: 1.0, below: 1.0, ..Self::of_root_of_unity(&order)? })
    }

    fn joined(parts: &[Self], above: f64, below: f64) -> Option<Self> {
        let mut radicals = Vec::from_iter(parts.iter().flat_map(|part| part.radicals.iter().copied()));
        radicals.arrange_by_key(|radical| radical.name);
        radicals.dedup();
        let lcm = |order: u64, part: &Self| {
            Some(order / word_gcd(order, part.order) * part.order).filter(|&all| all < MOST_ORDER)
        };
        Some(Self { above, below, radicals, order: parts.iter().try_fold(1, lcm)? })
    }

    pub fn sum(terms: &[Self]) -> Option<Self> {
        let largest = terms.iter().map(|term| term.above - term.below).fold(f64::MIN, f64::max);
        let below = terms.iter().map(|term| term.below).sum::<f64>();
        Self::joined(terms, largest + below + (terms.len() as f64).log2(), below)
    }

    pub fn product(factors: &[Self]) -> Option<Self> {
        let (above, below) = (factors.iter().map(|factor| factor.above), factors.iter().map(|factor| factor.below));
        Self::joined(factors, above.sum(), below.sum())
    }

    pub fn pow(self, exponent: &Integer) -> Self {
        let times = exponent.log2().exp2();
        let (above, below) = if exponent.is_negative() { (self.below, self.above) } else { (self.above, self.below) };
        Self { above: above * times, below: below * times, ..self }
    }

    /// For a root whose value is `root`. Roots with one name must be the same.
    pub fn root(mut self, degree: u32, name: usize, root: &ComplexBall) -> Self {
        self.radicals.push(Radical { name, degree, is_on_an_axis: root.is_real() || root.real.is_zero() });
        let degree = f64::from(degree);
        Self { above: (self.above + (degree - 1.0) * self.below) / degree, ..self }
    }

    /// The number is zero if it is below two to minus the first, and a part of it if below two to minus the second.
    pub fn gaps(&self) -> [f64; 2] {
        let totient = factor_word(self.order as usize)
            .into_iter()
            .fold(self.order as f64, |count, (prime, _)| count / prime as f64 * (prime - 1) as f64);
        let degrees = self.radicals.iter().map(|radical| (f64::from(radical.degree), radical.is_on_an_axis));
        let (alone, with_conjugate) = degrees.fold((totient, totient), |(alone, both), (degree, is_on_an_axis)| {
            (alone * degree, both * if is_on_an_axis { degree } else { degree * degree })
        });
        // A part is half the sum or the difference of the number and its conjugate.
        let part = (with_conjugate - 1.0) * (self.above + self.below + 1.0) + 2.0 * self.below + 1.0;
        [(alone - 1.0) * self.above + self.below, part].map(|gap| gap * 1.01 + 4.0)
    }

    /// A ball around the number, with each part that is too small to be anything else as zero.
    pub fn snapped(&self, ball: ComplexBall) -> ComplexBall {
        if ball.parts().iter().all(|part| part.sign().is_some()) {
            return ball;
        }
        let ([whole, part], zero) = (self.gaps(), Ball::ZERO.at(ball.precision()));
        let is_zero = ball.greatest().log2() < -whole;
        ball.map(|value| if is_zero || value.greatest().log2() < -part { zero.clone() } else { value.clone() })
    }
}
