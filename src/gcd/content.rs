//! Contents: the factors in which some variable does not occur.

use super::{Over, gcd};
use crate::control::{Control, Math, Result, explain};
use crate::poly::Flat;

/// The gcd of the coefficients of `poly` in `variable`.
pub(crate) fn content(poly: &Flat, variable: usize, over: Over, control: &Control) -> Result<Flat> {
    let mut coefficients: Vec<Flat> = poly.coefficients_in(variable).into_values().collect();
    coefficients.sort_by_key(Flat::len);
    let mut common = Flat::zero(poly.variables());
    for coefficient in &coefficients {
        if common.len() <= 1 || over.domain.div_exact(coefficient, &common, control)?.is_none() {
            common = gcd(&common, coefficient, over, control)?;
        }
        if common.is_one() {
            break;
        }
    }
    Ok(common)
}

/// Splits a stripped polynomial into parts, each primitive in every variable that occurs in it.
pub(crate) fn split_contents(poly: Flat, over: Over, control: &Control) -> Result<Vec<Flat>> {
    let (mut parts, mut pending, quiet) = (Vec::new(), vec![poly], control.quiet());
    while let Some(mut poly) = pending.pop() {
        let occurring = over.domain.occurring(&poly);
        for &variable in occurring.iter().filter(|_| occurring.len() > 1) {
            let content = if poly.degree(variable) > 0 { content(&poly, variable, over, &quiet)? } else { poly.one() };
            if !over.domain.is_constant(&content) {
                explain!(control, Reduce, "The coefficients in {} share {}.", Math::Variable(variable), content);
                poly = over.domain.div(&poly, &content, control)?;
                pending.push(content);
            }
        }
        parts.extend((!over.domain.is_constant(&poly)).then_some(poly));
    }
    Ok(parts)
}

/// The primitive part in the most main variable, then that of the content, and so on.
pub(crate) fn contents_apart(mut poly: Flat, over: Over, control: &Control) -> Result<Vec<Flat>> {
    let mut parts = Vec::new();
    while let Some(&main) = over.domain.occurring(&poly).first() {
        let content = content(&poly, main, over, &control.quiet())?;
        parts.push(over.domain.div(&poly, &content, control)?);
        poly = content;
    }
    Ok(parts)
}
