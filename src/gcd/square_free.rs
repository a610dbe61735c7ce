//! Yun's square-free decomposition.

use std::collections::BTreeMap;

use super::modular::{ATTEMPTS, choose_grading};
use super::{GcdMethod, gcd, split_contents, univariate};
use crate::arith::Modulus;
use crate::arith::primes::{FOURIER, FourierPrime};
use crate::control::{Control, Math, Result, explain};
use crate::poly::interpolate::BlackBox;
use crate::poly::{Dense, Flat, Graded, Grading, PolyRing};

/// Coprime square-free parts with their multiplicities, ascending.
type Parts<P> = Vec<(P, usize)>;

/// Decomposes a stripped polynomial.
pub(crate) fn square_free(poly: &Flat, method: GcdMethod, control: &Control) -> Result<Parts<Flat>> {
    let found = match (&poly.occurring()[..], method) {
        ([], _) => Some(Vec::new()),
        (&[variable], GcdMethod::Auto) => {
            let parts = square_free_dense(&poly.to_dense(variable), control)?;
            Some(
                parts
                    .iter()
                    .map(|(part, power)| (Flat::from_dense(poly.variables(), variable, part), *power))
                    .collect(),
            )
        }
        (_, GcdMethod::Auto) => from_images(poly, control)?,
        _ => None,
    };
    let parts = found.map_or_else(|| from_gcds(poly, method, control), Ok)?;
    for (part, multiplicity) in &parts {
        explain!(control, Reduce, "The square-free part of multiplicity {} is {}.", multiplicity, part);
    }
    Ok(parts)
}

/// Decomposes a primitive polynomial in one variable.
pub(crate) fn square_free_dense(poly: &Dense, control: &Control) -> Result<Parts<Dense>> {
    let quiet = &control.quiet();
    let gcd = |a: &Dense, b: &Dense| if b.is_zero() { Ok(a.clone()) } else { univariate::gcd(a, b, quiet) };
    let div = |a: &Dense, b: &Dense| Ok(a.div_exact(b, quiet)?.expect("a gcd divides"));
    yun(poly, Dense::derivative, Dense::sub, gcd, div, |poly| poly.degree() == 0)
}

/// Yun's algorithm on each part that is primitive in its main variable.
fn from_gcds(poly: &Flat, method: GcdMethod, control: &Control) -> Result<Parts<Flat>> {
    let mut merged: BTreeMap<usize, Flat> = BTreeMap::new();
    for primitive in split_contents(poly.clone(), method, control)? {
        let main = primitive.occurring()[0];
        let gcd = |a: &Flat, b: &Flat| {
            explain!(control, Reduce, "Yun's algorithm asks for the gcd of {} and {}.", a, b);
            gcd(a, b, method, &control.nested(Math::Variable(main)))
        };
        let div = |a: &Flat, b: &Flat| a.div(b, control);
        for (part, multiplicity) in
            yun(&primitive, |poly| poly.derivative(main), Flat::sub, gcd, div, Flat::is_constant)?
        {
            let product = merged.entry(multiplicity).or_insert_with(|| poly.one());
            *product = product.mul(&part, control)?;
        }
    }
    Ok(merged.into_iter().map(|(multiplicity, part)| (part, multiplicity)).collect())
}

fn yun<P: Clone>(
    poly: &P,
    derivative: impl Fn(&P) -> P,
    sub: impl Fn(&P, &P) -> P,
    gcd: impl Fn(&P, &P) -> Result<P>,
    div: impl Fn(&P, &P) -> Result<P>,
    is_constant: impl Fn(&P) -> bool,
) -> Result<Parts<P>> {
    let slope = derivative(poly);
    let repeated = gcd(poly, &slope)?;
    if is_constant(&repeated) {
        return Ok(vec![(poly.clone(), 1)]);
    }
    let (mut rest, mut slope, mut parts) = (div(poly, &repeated)?, div(&slope, &repeated)?, Vec::new());
    for multiplicity in 1.. {
        slope = sub(&slope, &derivative(&rest));
        let part = gcd(&rest, &slope)?;
        if !is_constant(&part) {
            (rest, slope) = (div(&rest, &part)?, div(&slope, &part)?);
            parts.push((part, multiplicity));
        }
        if is_constant(&rest) {
            break;
        }
    }
    Ok(parts)
}

/// Runs Yun's algorithm on univariate images and interpolates the parts, so that no large gcd is ever formed.
fn from_images(poly: &Flat, control: &Control) -> Result<Option<Parts<Flat>>> {
    let degrees = [poly.degrees()];
    let (_, grading) = choose_grading(&[poly], &degrees, control)?;
    let others = grading.others(&degrees[0]);
    let inputs = [grading.apply(poly, &others, control)?];
    for prime in FOURIER.iter().filter(|prime| inputs[0].leading().residue(&prime.modulus) != 0).take(ATTEMPTS) {
        if let Some(parts) = attempt(poly, (&grading, &others), &inputs, prime, control)? {
            return Ok(Some(parts));
        }
    }
    Ok(None)
}

fn attempt(
    poly: &Flat,
    (grading, others): (&Grading, &[usize]),
    inputs: &[Graded; 1],
    prime: &FourierPrime,
    control: &Control,
) -> Result<Option<Parts<Flat>>> {
    let shape_of = |parts: &Parts<Vec<u64>>| parts.iter().map(|(part, power)| (part.len(), *power)).collect::<Vec<_>>();
    let point = prime.modulus.random_units(others.len(), &mut control.rng());
    let shape = shape_of(&PolyRing::new(&prime.modulus, control).yun(&inputs[0].image(&prime.modulus, &point))?);
    let multiplicities: Vec<usize> = shape.iter().map(|(_, multiplicity)| *multiplicity).collect();
    explain!(
        control,
        Image,
        "At a random point modulo {}, the multiplicities are {}.",
        prime.modulus.value(),
        multiplicities
    );
    if multiplicities == [1] {
        explain!(control, Proof, "A repeated factor would show in that image, so there is none.");
        return Ok(Some(vec![(poly.clone(), 1)]));
    }
    let solve = |modulus: &Modulus, image: &[u64]| {
        let ring = PolyRing::new(modulus, control);
        let parts = Some(ring.yun(image)?).filter(|parts| shape_of(parts) == shape);
        Ok(parts.map(|parts| {
            vec![ring.scale(parts.into_iter().flat_map(|(part, _)| part).collect(), &image[image.len() - 1])]
        }))
    };
    let source = BlackBox { inputs, solve: &solve, control };
    let length = shape.iter().map(|(len, _)| len).sum();
    source.reconstruct(prime, GcdMethod::Auto.strategy(&source), &[length], |_, terms, values| {
        let (mut parts, mut start) = (Vec::new(), 0);
        for &(len, multiplicity) in &shape {
            let part = grading.restore(others, terms, start..start + len, values);
            // With these degrees, the parts have as many roots together as the image has distinct ones.
            if grading.degree_of(&part) + 1 != len {
                return Ok(None);
            }
            parts.push((part, multiplicity));
            start += len;
        }
        let powers = parts.iter().map(|(part, power)| part.pow(*power, control)).collect::<Result<Vec<_>>>()?;
        if Flat::product(poly.variables(), powers, control)? != *poly {
            return Ok(None);
        }
        explain!(control, Proof, "The parts multiply back, and their image has no repeated root.");
        Ok(Some(parts))
    })
}
