//! Polynomials whose exponents lie on one line, such as `x^300*y^200 - z^500`.
//!
//! Up to a monomial, such a polynomial is one in `t`, the quotient of monomials that steps along the line. The shortest
//! step is part of a basis of all exponents, so an irreducible factor in `t` stays irreducible.

use hensel_arith::control::{Control, Math, Result, explain};
use hensel_arith::word_gcd;

use super::{Factors, Options, dense_factors};
use crate::poly::{Dense, Flat};

/// The factors of a stripped polynomial of several terms, if it has that form.
pub(super) fn factor(poly: &Flat, options: &Options, control: &Control) -> Result<Option<Factors>> {
    let last = poly.exponents(poly.len() - 1);
    let span: Vec<i64> = offsets(poly.exponents(0), last).collect();
    let degree = span.iter().fold(0, |gcd, offset| word_gcd(gcd, offset.unsigned_abs())) as i64;
    let step: Vec<i64> = span.iter().map(|offset| offset / degree).collect();
    let pivot = step.iter().position(|&offset| offset != 0).unwrap_or(0);
    let power = |exponents: &[u32]| {
        let power = i64::from(exponents[pivot] - last[pivot]) / step[pivot];
        offsets(exponents, last).eq(step.iter().map(|offset| offset * power)).then_some(power as usize)
    };
    let entries: Option<Vec<_>> = poly.terms().map(|(exponents, c)| Some((power(exponents)?, c.clone()))).collect();
    let Some(dense) = entries.map(Dense::from_entries) else { return Ok(None) };

    let [above, below] = [1, -1].map(|sign| Vec::from_iter(step.iter().map(|offset| (sign * offset).max(0) as u32)));
    let control = &control.nested(Math::Text("%t".into()));
    let shown = |exponents: &[u32]| Flat::monomial(exponents, 1.into());
    explain!(control, Reduce, "With %t for {} over {}, it is {}.", shown(&above), shown(&below), dense);
    let restore = |factor: &Dense| {
        Flat::from_dense(1, 0, factor).map_exponents(poly.variables(), |power, row| {
            let rest = factor.degree() as u32 - power[0];
            itertools::izip!(row, &above, &below).for_each(|(e, above, below)| *e = power[0] * above + rest * below);
        })
    };
    let factors = dense_factors(&dense, options, control)?;
    Ok(Some(factors.iter().map(|(factor, multiplicity)| (restore(factor), *multiplicity)).collect()))
}

pub(super) fn offsets(exponents: &[u32], origin: &[u32]) -> impl Iterator<Item = i64> {
    exponents.iter().zip(origin).map(|(&exponent, &origin)| i64::from(exponent) - i64::from(origin))
}
