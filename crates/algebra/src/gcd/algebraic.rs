//! The gcd over a tower of roots: from images if those are numbers, or else by subresultants.

use std::cell::RefCell;

use hensel_arith::control::{Control, Result, explain};

use super::{GcdMethod, Over, gcd, simple_extension, subresultant};
use crate::poly::{Domain, Flat, Image, NumberField, Place, PolyRing, RationalPoly, Recovery, Tower};

/// [`super::cofactors`] over a workable tower.
pub(super) fn cofactors(polys: [&Flat; 2], tower: &Tower, over: Over, control: &Control) -> Result<[Flat; 3]> {
    let ([a, b], domain) = (polys, over.domain);
    let common = if a.is_zero() || b.is_zero() {
        a.add(b)
    } else if !tower.has_roots(a) && !tower.has_roots(b) && tower.is_numeric() {
        let [common, a, b] = super::cofactors(a, b, over.method.over_integers(), control)?;
        return Ok([common.primitive(), a, b]);
    } else if are_coprime(polys, tower, control)? {
        return Ok([a.one(), a.clone(), b.clone()]);
    } else if let Some(field) = tower.numbers(control) {
        return from_images(polys, field);
    } else {
        subresultant::gcd(a, b, over, control)?
    };
    let common = without_coefficient_content(domain.primitive(common, control)?, tower, control)?;
    let [a, b] = tower.div_exact(polys, &common, control)?.expect("the gcd divides");
    Ok([common, a, b])
}

/// Without the factors in those variables that the roots depend on.
fn without_coefficient_content(poly: Flat, tower: &Tower, control: &Control) -> Result<Flat> {
    let shared = gcd(&tower.leading_term(&poly).1, &poly, GcdMethod::Auto.over_integers(), &control.quiet())?;
    poly.div(&shared, control)
}

/// A common factor would show, in some free variable, in an image that keeps the degrees.
fn are_coprime(polys: [&Flat; 2], tower: &Tower, control: &Control) -> Result<bool> {
    let degrees = polys.map(|poly| tower.free_part(&poly.degrees()));
    let shared: Vec<usize> = (0..degrees[0].len()).filter(|&v| degrees[0][v] > 0 && degrees[1][v] > 0).collect();
    if shared.is_empty() {
        return Ok(true);
    }
    let Some((prime, point)) = tower.points(1, control.rng(), control).next().transpose()? else { return Ok(false) };
    for main in shared {
        let [a, b] = polys.map(|poly| poly.image_in(main, &prime, &point));
        if a.len() <= degrees[0][main] as usize || PolyRing::new(&prime, control).gcd(&a, &b)?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Encarnación's algorithm, with the cofactors interpolated too, so that two products confirm it.
///
/// Where the first leading coefficient does not vanish, no image has a lesser leading monomial than the gcd.
fn from_images(polys: [&Flat; 2], field: NumberField) -> Result<[Flat; 3]> {
    if let Some(found) = simple_extension::candidates(polys, field)?
        && let Some(cofactors) = confirm(polys, &found, &field.tower.leading_term(&found[0].numerator).0, field)?
    {
        return Ok(cofactors);
    }
    let (control, spread, least) = (field.control, polys.map(|poly| field.spread(poly)), RefCell::new(Vec::new()));
    let mut image = |place: &Place| {
        let [Some(a), Some(b)] = spread.each_ref().map(|poly| poly.image(place)) else { return Ok(Image::Unlucky) };
        let domain = &Domain::modulo(place.prime.value().into());
        let [common, first, second] =
            super::cofactors(&a, &b, Over { domain, method: GcdMethod::Auto }, &control.quiet())?;
        explain!(control, Image, "With values for the roots modulo {}, the gcd is {}.", place.prime.value(), common);
        let rank = common.exponents(0).to_vec();
        least.replace(rank.clone());
        Ok(Image::Found { rank, polys: vec![common.scale(a.leading()), first, second] })
    };
    let mut accept = |found: Vec<RationalPoly>| confirm(polys, &found, &least.borrow(), field);
    let job =
        Recovery { denominator: field.denominator(&polys), most_bits: None, image: &mut image, accept: &mut accept };
    Ok(field.come_back(job)?.expect("only finitely many places are unlucky"))
}

/// `found` has a multiple of the gcd, and the cofactors of the monic one. `least` leads the gcd of an image.
fn confirm(polys: [&Flat; 2], found: &[RationalPoly], least: &[u32], field: NumberField) -> Result<Option<[Flat; 3]>> {
    let (control, common) = (field.control, field.tower.primitive(&found[0].numerator, field.control)?);
    let (monomial, lead) = field.tower.leading_term(&common);
    for (poly, RationalPoly { numerator, denominator }) in polys.iter().zip(&found[1..]) {
        let difference = common.mul(numerator, control)?.sub(&poly.scale(&(lead.leading() * denominator)));
        if monomial != least || !field.is_zero(difference)? {
            return Ok(None);
        }
    }
    explain!(control, Proof, "{} divides both, and no common divisor has a higher degree than an image.", common);
    let shared = found[1].denominator.lcm(&found[2].denominator);
    let [a, b] = [1, 2].map(|i| found[i].numerator.scale(&(&shared / &found[i].denominator)));
    Ok(Some([common, a, b]))
}
