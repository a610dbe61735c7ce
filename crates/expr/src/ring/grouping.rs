//! Expressions taken apart by the powers of some of their variables.

use std::collections::BTreeMap;

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::Result;

use crate::simplify::complex::Parts;
use crate::{Algebra, Expr, Ring};

impl Algebra<'_> {
    /// The two parts of a polynomial in a unit whose square is -1, or 1 if it is hyperbolic.
    pub(crate) fn by_unit(&self, poly: &Expr, unit: &Expr, is_hyperbolic: bool) -> Result<Parts> {
        let ring = Ring::in_main(&self.plain(), &[poly], unit)?;
        let Fraction { numerator, denominator } = ring.fraction(poly)?;
        let mut both = [Flat::zero(ring.variables.len()), Flat::zero(ring.variables.len())];
        for (power, part) in numerator.coefficients_in(MAIN) {
            let sum = &mut both[power as usize % 2];
            *sum = if power % 4 < 2 || is_hyperbolic { sum.add(&part) } else { sum.sub(&part) };
        }
        let [real, imaginary] = both.map(|part| ring.quotient(&ring.fractions.of(part, denominator.clone())?));
        Ok(Parts { real: real?, imaginary: imaginary? })
    }

    /// One quotient in lowest terms, with the arguments of functions as they are.
    pub(crate) fn lowest(&self, expr: &Expr) -> Result<Expr> {
        Ok(self.plain().rat(expr)?.plain().clone())
    }

    /// An expression as a sum of products of the kernels that `picks` takes, each with a coefficient that has none of
    /// them. Nothing if a sum that holds one is divided by.
    pub(crate) fn by_kernels(
        &self,
        expr: &Expr,
        variable: &Expr,
        picks: &dyn Fn(&Expr) -> bool,
    ) -> Result<Option<Vec<[Expr; 2]>>> {
        let ring = Ring::in_main(&self.plain(), &[expr], variable)?;
        let Fraction { numerator, denominator } = ring.fraction(expr)?;
        let picked = Vec::from_iter((1..ring.variables.len()).filter(|&place| picks(&ring.variables[place])));
        let (lowest, mut below) = (denominator.lowest_degrees(), vec![0; ring.variables.len()]);
        picked.iter().for_each(|&place| below[place] = lowest[place]);
        let denominator = denominator.div_monomial(&below);
        if picked.iter().any(|&place| denominator.degree(place) > 0) {
            return Ok(None);
        }
        let mut groups = BTreeMap::<Vec<u32>, Flat>::new();
        for (exponents, value) in numerator.terms() {
            let mut rest = exponents.to_vec();
            let powers = picked.iter().map(|&place| std::mem::take(&mut rest[place])).collect();
            groups.entry(powers).or_insert_with(|| Flat::zero(rest.len())).push(&rest, value.clone());
        }
        let mut found = BTreeMap::<Expr, Fraction>::new();
        for (powers, part) in groups {
            let power = |(&place, power): (&usize, u32)| {
                self.power(ring.variables[place].clone(), Expr::number(i64::from(power) - i64::from(below[place])))
            };
            let kernels = self.product(picked.iter().zip(powers).map(power).collect::<Result<_>>()?)?;
            let part = ring.fractions.of(part, denominator.clone())?;
            let sum = found.remove(&kernels).into_iter().try_fold(part, |sum, known| ring.fractions.add(sum, known))?;
            found.extend((!sum.is_zero()).then_some((kernels, sum)));
        }
        found.into_iter().map(|(kernels, part)| Ok([kernels, ring.quotient(&part)?])).collect::<Result<_>>().map(Some)
    }

    /// The slope and the value at zero, if an expression is a polynomial of degree 1 at most.
    pub(crate) fn as_line(&self, expr: &Expr, variable: &Expr) -> Result<Option<[Expr; 2]>> {
        let Some((ring, line)) = self.rational_in(&[expr], variable)? else { return Ok(None) };
        if line.degree() > 1 || line.denominator.degree(MAIN) > 0 {
            return Ok(None);
        }
        let [slope, offset] =
            [1, 0].map(|power| ring.quotient(&ring.fractions.coefficient(&line, MAIN, &power.into())?));
        Ok(Some([slope?, offset?]))
    }
}
