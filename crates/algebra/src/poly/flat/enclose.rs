//! Values at balls.

use std::collections::HashMap;

use hensel_arith::ball::{Ball, ComplexBall};

use super::Flat;

impl Flat {
    pub fn value_at(&self, point: &[ComplexBall], precision: usize) -> ComplexBall {
        let mut powers = vec![HashMap::<u32, ComplexBall>::new(); point.len()];
        self.terms().fold(ComplexBall::ZERO, |sum, (exponents, coefficient)| {
            let mut term = ComplexBall::from(Ball::from(coefficient.clone()).at(precision));
            for ((&exponent, value), powers) in
                exponents.iter().zip(point).zip(&mut powers).filter(|((exponent, _), _)| **exponent > 0)
            {
                term = term * &*powers.entry(exponent).or_insert_with(|| value.pow(&exponent.into()));
            }
            sum + term
        })
    }
}
