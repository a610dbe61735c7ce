//! Roots as numbers.

use hensel_arith::ball::{Decimal, Float, Format};
use hensel_arith::control::{Result, limits};
use hensel_expr::display::brief;
use hensel_expr::{Expr, Univariate};

use super::{Workspace, invalid};

impl Workspace<'_> {
    /// Both parts of each root, correctly rounded, and its multiplicity.
    pub fn roots(&self, poly: &Expr, digits: usize, are_real: bool) -> Result<Vec<([Decimal; 2], usize)>> {
        limits::DIGITS.check(digits)?;
        if digits == 0 || self.algebra.modulus().is_some() {
            return invalid("roots need at least one digit, and coefficients that are numbers and no residues");
        }
        let format = Format::Digits(digits);
        let found = self.algebra.certainly(|algebra| match Univariate::new(algebra, poly, format.bits())? {
            Some(poly) => poly.rounded_roots(format, are_real),
            None => invalid(format!(
                "expected a polynomial in one variable with constant coefficients, other than zero, but got {}",
                brief(poly)
            )),
        })?;
        let shown = |part: Float| Decimal::nearest_to_dyadic(&part.value(), digits);
        Ok(found.into_iter().map(|(parts, multiplicity)| (parts.map(shown), multiplicity)).collect())
    }
}
