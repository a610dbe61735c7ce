//! Irreducible polynomials over a finite field.

use hensel_arith::Field;
use hensel_arith::control::Result;

use super::{PolyRing, QuotientRing, Residues};

/// A further test for a polynomial.
type Accept<'a, F> = &'a dyn Fn(&[<F as Field>::Element]) -> Result<bool>;

impl<F: Field> PolyRing<'_, F> {
    /// Ben-Or's test of a monic polynomial, which soon rejects most.
    pub fn is_irreducible(&self, poly: &[F::Element]) -> Result<bool> {
        if poly.len() <= 2 {
            return Ok(poly.len() == 2);
        }
        let (quotient, order, mut power) = (QuotientRing::new(*self, poly)?, self.field.order(), self.x());
        for _ in 0..quotient.degree() / 2 {
            power = quotient.pow(&power, &order)?;
            if self.gcd(poly, &self.sub(power.clone(), &self.x()))?.len() > 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// All polynomials but zero, in the order of the numbers that have their coefficients for digits. In a large field
    /// the digits stay small, since all polynomials that differ only in the last one may fail a test alike.
    pub fn counted(&self) -> impl Iterator<Item = Residues<F>> {
        const MOST_DIGITS: u64 = 256;
        let radix = self.field.order().to_u64().map_or(MOST_DIGITS, |order| order.min(MOST_DIGITS));
        let digits = move |number: u64| {
            std::iter::successors(Some(number), move |rest| Some(rest / radix).filter(|&rest| rest > 0))
        };
        (1..).map(move |number| digits(number).map(|rest| self.field.nth(rest % radix)).collect())
    }

    /// The first monic one of a degree above 1 that is accepted, in the order of [`Self::counted`].
    pub fn first_irreducible(&self, degree: usize, accept: Accept<F>) -> Result<Residues<F>> {
        self.control.reserve::<F::Element>(degree.saturating_mul(8))?;
        for mut poly in self.counted().take_while(|tail| tail.len() <= degree) {
            poly.resize(degree, F::Element::default());
            poly.push(self.field.one());
            if !self.field.is_zero(&poly[0]) && self.is_irreducible(&poly)? && accept(&poly)? {
                return Ok(poly);
            }
        }
        unreachable!("a fair share of all polynomials pass")
    }
}
