//! Contents: the factors in which some variable does not occur.

use hensel_arith::Arrange;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use super::{Over, gcd};
use crate::poly::Flat;

/// The gcd of the coefficients of `poly` in `variable`.
pub fn content(poly: &Flat, variable: usize, over: Over, control: &Control) -> Result<Flat> {
    let mut coefficients: Vec<Flat> = poly.coefficients_in(variable).into_values().collect();
    coefficients.arrange_by_key(Flat::len);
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

/// A factor of a stripped polynomial that lacks one of its variables. It looks only where that is cheap to rule out.
pub fn some_content(poly: &Flat, degrees: &[u32], over: Over, control: &Control) -> Result<Option<Flat>> {
    let ends = [poly.terms_at(degrees), poly.terms_at(&vec![0; degrees.len()])];
    let quiet = control.quiet();
    for (variable, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
        let fewest = ends[0][variable].min(ends[1][variable]) as usize;
        if fewest == 1 || 4 * fewest > poly.len() && poly.len() > 1000 {
            continue;
        }
        let [top, bottom] = [degree, 0].map(|power| poly.coefficient_in(variable, power));
        let common = gcd(&top, &bottom, over, &quiet)?;
        if common.len() == 1 {
            continue;
        }
        let lowest = common.lowest_degrees();
        let common = over.domain.primitive(common.div_monomial(&lowest), control)?;
        let is_whole = over.domain.div_exact(poly, &common, control)?.is_some();
        let found = if is_whole { common } else { content(poly, variable, over, &quiet)? };
        if !found.is_constant() {
            explain!(
                control, Reduce, "The coefficients in {} share {}.", Math::Variable(variable), found
                => [Claim::divides(&found, poly)]
            );
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Splits a stripped polynomial into parts, each primitive in every variable that occurs in it.
pub fn split_contents(poly: Flat, over: Over, control: &Control) -> Result<Vec<Flat>> {
    let (mut parts, mut pending, quiet) = (Vec::new(), vec![poly], control.quiet());
    while let Some(mut poly) = pending.pop() {
        let occurring = over.domain.occurring(&poly);
        for &variable in occurring.iter().filter(|_| occurring.len() > 1) {
            let content = if poly.degree(variable) > 0 { content(&poly, variable, over, &quiet)? } else { poly.one() };
            if !over.domain.is_constant(&content) {
                explain!(
                    control, Reduce, "The coefficients in {} share {}.", Math::Variable(variable), content
                    => [Claim::divides(&content, &poly)]
                );
                poly = over.domain.div(&poly, &content, control)?;
                pending.push(content);
            }
        }
        parts.extend((!over.domain.is_constant(&poly)).then_some(poly));
    }
    Ok(parts)
}

/// The primitive part in the most main variable, then that of the content, and so on.
pub fn contents_apart(mut poly: Flat, over: Over, control: &Control) -> Result<Vec<Flat>> {
    let mut parts = Vec::new();
    while let Some(&main) = over.domain.occurring(&poly).first() {
        let content = content(&poly, main, over, &control.quiet())?;
        parts.push(over.domain.div(&poly, &content, control)?);
        poly = content;
    }
    Ok(parts)
}
