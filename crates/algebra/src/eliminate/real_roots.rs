//! The real roots of a polynomial over the integers, isolated by Descartes' rule of signs (Collins and Akritas).

use std::cmp::Ordering;

use hensel_arith::control::{Control, Result, poll_after};
use hensel_arith::{Integer, Rational};

use crate::poly::Dense;

/// The only root of an irreducible polynomial between `index` and `index + 1` times the width. The root of a linear one
/// is known exactly, and that of any other is no fraction, so it is never at an end.
pub struct RealRoot<'a> {
    poly: &'a Dense,
    index: Integer,
    width: Rational,
}

/// Writes `x + 1` for `x`.
fn shifted(mut coefficients: Vec<Integer>) -> Vec<Integer> {
    for done in 1..coefficients.len() {
        poll_after(coefficients.len());
        for i in (done..coefficients.len()).rev() {
            coefficients[i - 1] = &coefficients[i - 1] + &coefficients[i];
        }
    }
    coefficients
}

/// Writes `2^bits * x` for `x`.
fn stretched(coefficients: impl Iterator<Item = Integer>, bits: usize) -> Vec<Integer> {
    coefficients.enumerate().map(|(i, c)| c << (i * bits)).collect()
}

fn half() -> Rational {
    Rational::new(1.into(), 2.into())
}

impl<'a> RealRoot<'a> {
    /// Those of an irreducible polynomial, in no order.
    pub fn all(poly: &'a Dense, control: &Control) -> Result<Vec<Self>> {
        if poly.degree() == 1 {
            return Ok(vec![Self { poly, index: Integer::ZERO, width: Rational::ZERO }]);
        }
        let (degree, lead) = (poly.degree(), poly.leading().bits());
        let radius = |(i, c): (usize, &Integer)| (c.bits() + 1).saturating_sub(lead).div_ceil(degree - i) + 1;
        let bits = poly.coefficients()[..degree].iter().enumerate().map(radius).max().unwrap_or(1);
        let mut roots = Vec::new();
        for sign in [1, -1] {
            let signed = poly
                .coefficients()
                .iter()
                .enumerate()
                .map(|(i, c)| c * Integer::from(if i % 2 == 1 { sign } else { 1 }));
            // Each stands for its interval, as a polynomial between 0 and 1.
            let mut pending = vec![(stretched(signed, bits), Integer::ZERO, Rational::from(Integer::ONE << bits))];
            while let Some((piece, index, width)) = pending.pop() {
                control.check()?;
                let mut signs: Vec<bool> = shifted(piece.iter().rev().cloned().collect())
                    .iter()
                    .filter(|c| !c.is_zero())
                    .map(Integer::is_negative)
                    .collect();
                signs.dedup();
                match signs.len() {
                    ..=1 => {}
                    2 => roots.push(Self { poly, index: if sign > 0 { index } else { -index - Integer::ONE }, width }),
                    _ => {
                        let mut lower = stretched(piece.into_iter().rev(), 1);
                        lower.reverse();
                        let (index, width) = (index << 1, &width * &half());
                        pending.push((shifted(lower.clone()), &index + Integer::ONE, width.clone()));
                        pending.push((lower, index, width));
                    }
                }
            }
        }
        Ok(roots)
    }

    fn is_negative_at(&self, point: &Rational) -> bool {
        let (mut value, mut scale) = (Integer::ZERO, Integer::ONE);
        for coefficient in self.poly.coefficients().iter().rev() {
            value = value * point.numerator() + coefficient * &scale;
            scale *= point.denominator();
        }
        value.is_negative()
    }

    fn lower_end(&self) -> Rational {
        &self.width * &self.index.clone().into()
    }

    /// The root if it is a fraction, or else the middle of its interval.
    pub fn middle(&self) -> Rational {
        match self.poly.coefficients() {
            [constant, lead] => Rational::new(-constant, lead.clone()),
            _ => &self.lower_end() + &(&self.width * &half()),
        }
    }

    pub fn compare(&self, point: &Rational) -> Ordering {
        let lower = self.lower_end();
        match self.poly.degree() {
            1 => self.middle().cmp(point),
            _ if *point >= &lower + &self.width => Ordering::Less,
            _ if *point <= lower || self.is_negative_at(point) == self.is_negative_at(&lower) => Ordering::Greater,
            _ => Ordering::Less,
        }
    }

    /// Halves the interval until it is narrower than a positive width.
    pub fn narrow(&mut self, width: &Rational, control: &Control) -> Result<()> {
        while self.width >= *width {
            control.check()?;
            let is_above = self.compare(&self.middle()).is_gt();
            (self.index, self.width) =
                ((self.index.clone() << 1) + Integer::from(u32::from(is_above)), &self.width * &half());
        }
        Ok(())
    }
}
