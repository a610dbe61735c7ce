//! Contents: the factors in which some variable does not occur.

use super::{GcdMethod, gcd};
use crate::control::{Control, Math, Result, explain};
use crate::poly::Flat;

/// The gcd of the coefficients of `poly` in `variable`, with a positive leading coefficient.
pub(crate) fn content(poly: &Flat, variable: usize, method: GcdMethod, control: &Control) -> Result<Flat> {
    let mut coefficients: Vec<Flat> = poly.coefficients_in(variable).into_values().collect();
    coefficients.sort_by_key(Flat::len);
    let mut common = Flat::zero(poly.variables());
    for coefficient in &coefficients {
        if common.len() <= 1 || coefficient.div_exact(&common, control)?.is_none() {
            common = gcd(&common, coefficient, method, control)?;
        }
        if common.is_one() {
            break;
        }
    }
    Ok(common)
}

/// Splits a stripped polynomial into parts, each primitive in every variable that occurs in it.
pub(crate) fn split_contents(poly: Flat, method: GcdMethod, control: &Control) -> Result<Vec<Flat>> {
    let (mut parts, mut pending, quiet) = (Vec::new(), vec![poly], control.quiet());
    while let Some(mut poly) = pending.pop() {
        let occurring = poly.occurring();
        for &variable in occurring.iter().filter(|_| occurring.len() > 1) {
            let content = content(&poly, variable, method, &quiet)?;
            if !content.is_one() && content != poly {
                explain!(control, Reduce, "The coefficients in {} share {}.", Math::Variable(variable), content);
                poly = poly.div(&content, control)?;
                pending.push(content);
            }
        }
        parts.extend((!poly.is_constant()).then_some(poly));
    }
    Ok(parts)
}
