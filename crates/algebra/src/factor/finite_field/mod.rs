//! Factoring in one variable over a finite field.

mod berlekamp;
mod binary;
mod distinct_degree;
mod equal_degree;
mod frobenius;

pub(super) use distinct_degree::{DegreeClass, distinct_degree};
use hensel_arith::control::{Result, thresholds};
use hensel_arith::{BitPoly, Field};

use crate::poly::{PolyRing, Residues};

/// Berlekamp's algorithm tries every element of the field, so that must be small.
const BERLEKAMP_ORDER: usize = 13;

/// The monic irreducible factors of a polynomial other than zero, with their multiplicities.
pub fn factor<F: Field>(ring: PolyRing<F>, poly: &[F::Element]) -> Result<Vec<(Residues<F>, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in ring.square_free(&ring.monic(poly.to_vec()))? {
        factors.extend(irreducibles(ring, &part)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    Ok(factors)
}

/// Those of a monic square-free polynomial of positive degree.
pub(super) fn irreducibles<F: Field>(ring: PolyRing<F>, poly: &[F::Element]) -> Result<Vec<Residues<F>>> {
    let field = ring.field;
    if field.order() != 2.into() {
        return split(ring, distinct_degree(ring, poly)?);
    }
    let bits = BitPoly::from_bits(&Vec::from_iter(poly.iter().map(|c| u64::from(!field.is_zero(c)))));
    let unpacked = |factor: BitPoly| factor.to_bits(factor.len()).into_iter().map(|bit| field.nth(bit)).collect();
    Ok(binary::irreducibles(bits, ring.control)?.into_iter().map(unpacked).collect())
}

/// The irreducible factors within each class.
pub(super) fn split<F: Field>(ring: PolyRing<F>, classes: Vec<DegreeClass<F>>) -> Result<Vec<Residues<F>>> {
    let small_order = ring.field.order().to_usize().filter(|&order| order <= BERLEKAMP_ORDER);
    let mut factors = Vec::new();
    for class in classes {
        match small_order.filter(|&order| ring.field.characteristic() == order.into()) {
            _ if class.count() == 1 => factors.push(class.product),
            Some(prime) if class.product.len() <= thresholds::BERLEKAMP_DEGREE.get() => {
                factors.extend(berlekamp::split(ring, &class.product, prime)?)
            }
            _ => factors.extend(equal_degree::split(ring, class)?),
        }
    }
    Ok(factors)
}
