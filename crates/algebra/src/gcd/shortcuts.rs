//! Gcds that need no image: one input divides the other, or has variables that the other lacks.

use std::collections::HashMap;

use hensel_arith::control::{Control, Result, explain, poll_at};
use hensel_arith::{Arrange, Integer};

use super::{Over, gcd};
use crate::poly::Flat;

/// One input, if it divides the other over the integers.
pub(super) fn divisor_among<'a>(a: &'a Flat, b: &'a Flat, control: &Control) -> Result<Option<&'a Flat>> {
    let (long, short) = if a.exponents(0) >= b.exponents(0) { (a, b) } else { (b, a) };
    // The first coefficients, the last ones and the values at 1 rule out nearly all pairs.
    let last = |poly: &'a Flat| &poly.coefficients()[poly.len() - 1];
    let at_one = |poly: &Flat| poly.coefficients().iter().sum::<Integer>();
    let may_divide = short.leading().divides(long.leading())
        && last(short).divides(last(long))
        && at_one(short).divides(&at_one(long));
    Ok(if may_divide { long.div_exact(short, control)?.map(|_| short) } else { None })
}

/// No common factor has a variable that only one input has, so it divides all coefficients in such variables.
/// Nothing if there is no such variable. Both inputs are stripped.
pub(super) fn from_coefficients(
    polys: [&Flat; 2],
    degrees: &[Vec<u32>; 2],
    over: Over,
    control: &Control,
) -> Result<Option<Flat>> {
    let lone: Vec<usize> = (0..degrees[0].len()).filter(|&i| (degrees[0][i] == 0) != (degrees[1][i] == 0)).collect();
    if lone.is_empty() {
        return Ok(None);
    }
    explain!(
        control,
        Reduce,
        "Some variables occur in one input only, so the gcd is that of the coefficients in them."
    );
    let mut groups: Vec<(&Flat, Vec<usize>)> = Vec::new();
    for (poly, degrees) in polys.into_iter().zip(degrees) {
        let held_degrees = Vec::from_iter(lone.iter().copied().filter(|&variable| degrees[variable] > 0));
        groups.extend(like_terms(poly, &held_degrees).into_iter().map(|terms| (poly, terms)));
    }
    groups.arrange_by_key(|(_, terms)| terms.len());
    let (quiet, mut common) = (control.quiet(), Flat::zero(degrees[0].len()));
    let divides = |common: &Flat, poly: &Flat| Ok(over.domain.div_exact(poly, common, &quiet)?.is_some());
    let (mut is_new, mut row) = (false, vec![0; degrees[0].len()]);
    for (i, (poly, terms)) in groups.iter().enumerate() {
        let mut coefficient = Flat::zero(row.len());
        for &term in terms {
            row.copy_from_slice(poly.exponents(term));
            lone.iter().for_each(|&variable| row[variable] = 0);
            coefficient.push(&row, poly.coefficients()[term].clone());
        }
        if i == 0 || !divides(&common, &coefficient)? {
            let multiple = gcd(&common, &coefficient, over, &quiet)?;
            let lowest = multiple.lowest_degrees();
            (common, is_new) = (over.domain.primitive(multiple.div_monomial(&lowest), control)?, true);
        } else if std::mem::take(&mut is_new) && groups.len() > i + 8 {
            // It has stopped shrinking, and two long divisions are quicker than many short ones.
            if divides(&common, polys[0])? && divides(&common, polys[1])? {
                break;
            }
        }
        if common.is_constant() {
            break;
        }
    }
    Ok(Some(common))
}

/// The numbers of the terms, in groups that agree in these variables.
fn like_terms(poly: &Flat, variables: &[usize]) -> Vec<Vec<usize>> {
    let keys: Vec<u32> = poly.terms().flat_map(|(row, _)| variables.iter().map(|&variable| row[variable])).collect();
    let key = |term: usize| &keys[term * variables.len()..][..variables.len()];
    let (mut numbers, mut groups, mut current) = (HashMap::new(), Vec::<Vec<usize>>::new(), 0);
    for term in 0..poly.len() {
        poll_at(term);
        if term == 0 || key(term) != key(term - 1) {
            current = *numbers.entry(key(term)).or_insert(groups.len());
            groups.resize(numbers.len(), Vec::new());
        }
        groups[current].push(term);
    }
    groups
}
