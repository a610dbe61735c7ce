//! Berlekamp's algorithm, for small primes.

use hensel_arith::Field;
use hensel_arith::control::Result;
use hensel_arith::linalg::Echelon;

use crate::poly::{PolyRing, QuotientRing, Residues};

/// The irreducible factors of a monic square-free polynomial over the field of `prime` elements.
pub(super) fn split<F: Field>(ring: PolyRing<F>, poly: &[F::Element], prime: usize) -> Result<Vec<Residues<F>>> {
    let (field, quotient, degree) = (ring.field, QuotientRing::new(ring, poly)?, poly.len() - 1);
    // The residues that Frobenius fixes are those that are constant modulo each factor.
    let (matrix, _) = quotient.power_rows(&quotient.frobenius()?, degree)?;
    let mut equations = Echelon::new(field, degree);
    for i in 0..degree {
        let mut equation: Residues<F> = matrix[i..].iter().step_by(degree).cloned().collect();
        equation[i] = field.sub(&equation[i], &field.one());
        equations.insert(equation);
    }
    let mut factors = vec![poly.to_vec()];
    for fixed in equations.kernel().into_iter().skip(1) {
        for value in 0..prime {
            if factors.len() == equations.nullity() {
                return Ok(factors);
            }
            let shifted = ring.sub(fixed.clone(), &[field.element(&value.into())]);
            for i in 0..factors.len() {
                let common = ring.gcd(&factors[i], &shifted)?;
                if common.len() > 1 && common.len() < factors[i].len() {
                    factors[i] = ring.quotient(&factors[i], &common)?;
                    factors.push(common);
                }
            }
        }
    }
    Ok(factors)
}
