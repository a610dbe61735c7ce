//! Square-free decomposition over every domain.

use super::modular::{ATTEMPTS, choose_grading};
use super::{GcdMethod, Over, cofactors, split_contents, univariate};
use crate::arith::Modulus;
use crate::arith::primes::{FOURIER, FourierPrime};
use crate::control::{Control, Math, Result, explain};
use crate::poly::interpolate::BlackBox;
use crate::poly::{Dense, Differential, Domain, Flat, Graded, Grading, Parts, PolyRing};

/// Decomposes a stripped polynomial.
pub(crate) fn square_free(poly: &Flat, over: Over, control: &Control) -> Result<Parts<Flat>> {
    let found = match (&over.domain.occurring(poly)[..], over.method, over.domain) {
        ([], ..) => Some(Vec::new()),
        (&[variable], GcdMethod::Auto, Domain::Integers) => {
            let parts = square_free_dense(&poly.to_dense(variable), control)?;
            Some(
                parts
                    .iter()
                    .map(|(part, power)| (Flat::from_dense(poly.variables(), variable, part), *power))
                    .collect(),
            )
        }
        (_, GcdMethod::Auto, Domain::Integers) => from_images(poly, control)?,
        _ => None,
    };
    let parts = found.map_or_else(|| from_gcds(poly, over, control), Ok)?;
    for (part, multiplicity) in &parts {
        explain!(control, Reduce, "The square-free part of multiplicity {} is {}.", multiplicity, part);
    }
    Ok(parts)
}

/// Decomposes a primitive polynomial in one variable over the integers.
pub(crate) fn square_free_dense(poly: &Dense, control: &Control) -> Result<Parts<Dense>> {
    OneVariable(&control.quiet()).yun(poly)
}

struct OneVariable<'a>(&'a Control);

impl Differential for OneVariable<'_> {
    type Poly = Dense;

    fn is_constant(&self, poly: &Dense) -> bool {
        poly.degree() == 0
    }

    fn derivative(&self, poly: &Dense) -> Result<Dense> {
        Ok(poly.derivative())
    }

    fn difference(&self, a: Dense, b: &Dense) -> Result<Dense> {
        Ok(a.sub(b))
    }

    fn product(&self, a: &Dense, b: &Dense) -> Result<Dense> {
        a.mul(b, self.0)
    }

    fn cofactors(&self, a: &Dense, b: &Dense) -> Result<[Dense; 3]> {
        if b.is_zero() {
            return Ok([a.clone(), Dense::constant(1.into()), b.clone()]);
        }
        univariate::cofactors(a, b, self.0)
    }
}

/// Polynomials over any domain, with the derivative in one of their variables.
struct InMain<'a> {
    main: usize,
    over: Over<'a>,
    control: &'a Control,
}

impl Differential for InMain<'_> {
    type Poly = Flat;

    fn is_constant(&self, poly: &Flat) -> bool {
        self.over.domain.is_constant(poly)
    }

    fn derivative(&self, poly: &Flat) -> Result<Flat> {
        self.over.domain.reduce(poly.derivative(self.main), self.control)
    }

    fn difference(&self, a: Flat, b: &Flat) -> Result<Flat> {
        self.over.domain.reduce(a.sub(b), self.control)
    }

    fn product(&self, a: &Flat, b: &Flat) -> Result<Flat> {
        self.over.domain.mul(a, b, self.control)
    }

    fn cofactors(&self, a: &Flat, b: &Flat) -> Result<[Flat; 3]> {
        explain!(self.control, Reduce, "Yun's algorithm asks for the gcd of {} and {}.", a, b);
        cofactors(a, b, self.over, &self.control.nested(Math::Variable(self.main)))
    }
}

/// Yun's algorithm on each part that is primitive in its main variable.
fn from_gcds(poly: &Flat, over: Over, control: &Control) -> Result<Parts<Flat>> {
    let mut parts = Vec::new();
    for primitive in split_contents(poly.clone(), over, control)? {
        parts.extend(InMain { main: over.domain.occurring(&primitive)[0], over, control }.yun(&primitive)?);
    }
    InMain { main: 0, over, control }.collect(parts)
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
        let parts = Some(ring.yun(&image.to_vec())?).filter(|parts| shape_of(parts) == shape);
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
