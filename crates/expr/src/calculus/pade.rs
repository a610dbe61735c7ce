//! Padé approximants.

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::Result;

use crate::{Algebra, Expr, Range, Ring};

impl Algebra<'_> {
    /// The quotients within these degrees that agree with a series in one variable as far as it goes.
    pub fn pade(&self, series: &Expr, range: &Range, most: [usize; 2]) -> Result<Vec<Expr>> {
        let (algebra, (variable, point)) = (self.plain(), &range.point[0]);
        let moved =
            |expr: &Expr, by: Expr| algebra.substitute(expr, variable, &algebra.sum(vec![variable.clone(), by])?);
        let centred = moved(series.plain(), point.clone())?;
        let ring = Ring::in_main(&algebra, &[&centred], variable)?;
        let fractions = &ring.fractions;
        let power = |exponent: u32| Fraction::from(Flat::power_of(ring.variables.len(), MAIN, exponent));
        let whole = ring.fraction(&centred)?;
        let pole = whole.denominator.degree(MAIN);
        let length = u32::try_from(range.order + 1 + i64::from(pole)).unwrap_or(0);
        // Euclid's algorithm: each remainder is the series times its multiplier, up to that length.
        let (mut before, mut now) = (
            (power(length), Fraction::from(Flat::zero(ring.variables.len()))),
            (fractions.mul(whole, power(pole))?, power(0)),
        );
        let mut found = Vec::from_iter(now.0.is_zero().then_some(Expr::ZERO));
        while !now.0.is_zero() {
            let fits = now.0.degree() as usize <= most[0] && (now.1.degree() + pole) as usize <= most[1];
            if fits && now.1.numerator.lowest_degrees()[MAIN] == 0 {
                let quotient = fractions.div(now.0.clone(), fractions.mul(now.1.clone(), power(pole))?)?;
                found.insert(
                    0,
                    algebra.rat(&moved(&ring.quotient(&quotient)?, algebra.negate(point.clone())?)?)?.plain().clone(),
                );
            }
            let (quotient, remainder) = fractions.div_rem(&before.0, &now.0)?;
            let multiplier = fractions.add(before.1, fractions.neg(&fractions.mul(quotient, now.1.clone())?)?)?;
            (before, now) = (now, (remainder, multiplier));
        }
        Ok(found)
    }
}
