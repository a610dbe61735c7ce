//! The gcd over a tower of roots: from images at the primes that split it, or else by subresultants.

use super::{GcdMethod, Over, gcd, subresultant};
use crate::arith::{Integer, Rational};
use crate::control::{Control, Result};
use crate::poly::{Domain, Flat, PolyRing, Splitting, Tower};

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
    } else if let Some(found) = from_images(polys, tower, control)? {
        return Ok(found);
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
    let Some((prime, point)) = tower.points(1, control).next().transpose()? else { return Ok(false) };
    for main in shared {
        let [a, b] = polys.map(|poly| poly.image_in(main, &prime, &point));
        if a.len() <= degrees[0][main] as usize || PolyRing::new(&prime, control).gcd(&a, &b)?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Gives nothing if the roots are no numbers, or if the primes that split them are too rare.
fn from_images(polys: [&Flat; 2], tower: &Tower, control: &Control) -> Result<Option<[Flat; 3]>> {
    // In one variable, subresultants cost little.
    let is_univariate = tower.free_part(&polys[0].degrees()).iter().filter(|&&degree| degree > 0).count() == 1;
    let tries = 16 * tower.degree() + if is_univariate { 0 } else { 3000 };
    let mut known: Option<(Vec<u32>, [Flat; 3], Integer)> = None;
    for number in (0..).take_while(|_| tower.is_numeric()) {
        let Some(splitting) = tower.splitting(number, if number == 0 { tries } else { 8 * tries }, control)? else {
            break;
        };
        let Some((monomial, images)) = modulo(polys, tower, &splitting, control)? else { continue };
        let prime = Integer::from(splitting.prime.value());
        // No image has a lesser leading monomial than the gcd.
        let (monomial, residues, modulus) = match &mut known {
            Some((least, ..)) if *least < monomial => continue,
            Some((least, residues, modulus)) if *least == monomial => {
                let inverse = modulus.inverse_modulo(&prime).expect("the primes differ");
                for (residue, image) in residues.iter_mut().zip(&images) {
                    *residue = residue.add(&image.sub(residue).scale(&inverse).into_symmetric(&prime).scale(modulus));
                }
                *modulus *= prime;
                (&*least, &*residues, &*modulus)
            }
            unlucky => {
                let (monomial, residues, modulus) = unlucky.insert((monomial, images, prime));
                (&*monomial, &*residues, &*modulus)
            }
        };
        let Some(([common], _)) = cleared([&residues[0]], modulus) else { continue };
        let Some(([a, b], denominator)) = cleared([&residues[1], &residues[2]], modulus) else { continue };
        let (greatest, lead) = tower.leading_term(&common);
        let scale = lead.scale(&denominator);
        let is_product = |poly: &Flat, cofactor: &Flat| {
            let difference = common.mul(cofactor, control)?.sub(&poly.mul(&scale, control)?);
            Ok(tower.reduce([difference], control)?[0].is_zero())
        };
        if greatest == *monomial && is_product(polys[0], &a)? && is_product(polys[1], &b)? {
            return Ok(Some([common, a, b]));
        }
    }
    Ok(None)
}

/// The gcd's leading monomial, then the monic gcd and the cofactors modulo a prime; nothing if that is unlucky.
fn modulo(
    polys: [&Flat; 2],
    tower: &Tower,
    splitting: &Splitting,
    control: &Control,
) -> Result<Option<(Vec<u32>, [Flat; 3])>> {
    let (prime, leading) = (Integer::from(splitting.prime.value()), tower.leading_term(polys[0]).0);
    let over = Over { domain: &Domain::modulo(prime.clone()), method: GcdMethod::Auto };
    let (mut sums, mut monomial) = ([(); 3].map(|()| Flat::zero(leading.len())), None);
    for (point, basis) in &splitting.embeddings {
        let [a, b] = polys.map(|poly| poly.evaluate_modulo(point, &splitting.prime));
        if a.is_zero() || a.exponents(0) != leading {
            return Ok(None);
        }
        let images = super::cofactors(&a, &b, over, &control.quiet())?;
        if monomial.get_or_insert_with(|| images[0].exponents(0).to_vec()) != images[0].exponents(0) {
            return Ok(None);
        }
        for (sum, image) in sums.iter_mut().zip(&images) {
            *sum = sum.add(&image.mul(basis, control)?);
        }
    }
    Ok(monomial.map(|monomial| (monomial, sums.map(|sum| sum.into_symmetric(&prime)))))
}

/// The polynomials over the rationals that have these residues, times their common denominator, and that.
fn cleared<const N: usize>(residues: [&Flat; N], modulus: &Integer) -> Option<([Flat; N], Integer)> {
    let mut denominator = Integer::ONE;
    for residue in residues.iter().flat_map(|poly| poly.coefficients()) {
        denominator *= Rational::reconstruct(&(residue * &denominator), modulus)?.denominator();
        if 2 * denominator.bits() > modulus.bits() {
            return None;
        }
    }
    Some((residues.map(|poly| poly.scale(&denominator).into_symmetric(modulus)), denominator))
}
