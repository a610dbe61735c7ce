//! Roots as numbers.

use hensel_arith::ball::{Decimal, Float, Format};
use hensel_arith::control::{Result, limits};
use hensel_expr::display::brief;
use hensel_expr::{Expr, Univariate};

use super::{Workspace, invalid};

/// The real and the imaginary one.
type Parts = [Decimal; 2];

fn shown(parts: [Float; 2], digits: usize) -> Parts {
    parts.map(|part| Decimal::nearest_to_dyadic(&part.value(), digits))
}

impl Workspace<'_> {
    fn format(&self, digits: usize) -> Result<Format> {
        limits::DIGITS.check(digits)?;
        if digits == 0 || self.algebra.modulus().is_some() {
            return invalid("roots need at least one digit, and coefficients that are numbers and no residues");
        }
        Ok(Format::Digits(digits))
    }

    /// Both parts of each unknown in each solution, and its multiplicity.
    pub fn solutions(
        &self,
        equations: &[Expr],
        unknowns: &[Expr],
        digits: usize,
        are_real: bool,
    ) -> Result<Vec<(Vec<Parts>, usize)>> {
        self.check_unknowns(unknowns)?;
        let format = self.format(digits)?;
        let found =
            self.algebra.certainly(|algebra| algebra.numerical_solutions(equations, unknowns, format, are_real))?;
        let all_shown = |values: Vec<[Float; 2]>| values.into_iter().map(|parts| shown(parts, digits)).collect();
        Ok(found.into_iter().map(|solution| (all_shown(solution.values), solution.multiplicity)).collect())
    }

    /// Both parts of each root, correctly rounded, and its multiplicity.
    pub fn roots(&self, poly: &Expr, digits: usize, are_real: bool) -> Result<Vec<(Parts, usize)>> {
        let format = self.format(digits)?;
        let found = self.algebra.certainly(|algebra| match Univariate::new(algebra, poly, format.bits())? {
            Some(poly) => poly.rounded_roots(format, are_real),
            None => invalid(format!(
                "expected a polynomial in one variable with constant coefficients, other than zero, but got {}",
                brief(poly)
            )),
        })?;

        Ok(found.into_iter().map(|(parts, multiplicity)| (shown(parts, digits), multiplicity)).collect())
    }
}
