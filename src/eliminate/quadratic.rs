//! The parts of the formula for the roots of a quadratic polynomial.

use crate::arith::Integer;
use crate::control::{Control, Result};
use crate::factor::{Factorization, Factors};
use crate::poly::Flat;
use crate::rational::MAIN;

/// The roots are `(centre ± outside * sqrt(content) * sqrt(inside)) / below`.
pub(crate) struct Quadratic {
    pub centre: Flat,
    pub outside: Factors,
    pub content: Integer,
    pub inside: Flat,
    pub below: Flat,
}

impl Quadratic {
    /// For a polynomial of degree 2 in the main variable, whose discriminant is not zero.
    pub fn new(poly: &Flat, factor: impl FnOnce(Flat) -> Result<Factorization>, control: &Control) -> Result<Self> {
        let [c, b, a] = [0, 1, 2].map(|power| poly.coefficient_in(MAIN, power));
        let Factorization { constant, factors } =
            factor(b.mul(&b, control)?.sub(&a.mul(&c, control)?.scale(&4.into())))?;
        // Both signs occur, so a square comes out of the root without a magnitude.
        let odd = factors.iter().filter(|(_, power)| power % 2 == 1).map(|(part, _)| part.clone());
        let inside =
            Flat::product(poly.variables(), odd, control)?.scale(&Integer::ONE.with_sign_of(constant.numerator()));
        let outside = factors.into_iter().map(|(part, power)| (part, power / 2)).collect();
        Ok(Self { centre: b.neg(), outside, content: constant.numerator().abs(), inside, below: a.scale(&2.into()) })
    }
}
