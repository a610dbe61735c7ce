//! Cantor and Zassenhaus's splitting of factors of equal degree.

use hensel_arith::Field;
use hensel_arith::control::{Result, Rng};

use super::DegreeClass;
use super::frobenius::Frobenius;
use crate::poly::{PolyRing, QuotientRing, Residues};

/// After this many shifts of one trace have failed to split, it is time for a new trace.
const SHIFTS: usize = 3;

pub(super) fn split<F: Field>(ring: PolyRing<F>, class: DegreeClass<F>) -> Result<Vec<Residues<F>>> {
    let (mut factors, mut pending, mut rng) = (Vec::new(), vec![(class.product, Vec::new())], ring.control.rng());
    while let Some((poly, inherited)) = pending.pop() {
        if poly.len() == class.degree + 1 {
            factors.push(poly);
            continue;
        }
        let (quotient, mut trace) = (QuotientRing::new(ring, &poly)?, ring.rem(&inherited, &poly)?);
        for failures in 1.. {
            if trace.len() <= 1 || failures % SHIFTS == 0 {
                trace = random_trace(&quotient, class.degree, &mut rng)?;
            }
            let part = ring.gcd(&poly, &quotient.zero_half_the_time(&trace, &mut rng)?)?;
            if part.len() > 1 && part.len() < poly.len() {
                pending.extend([(ring.quotient(&poly, &part)?, trace.clone()), (part, trace)]);
                break;
            }
        }
    }
    Ok(factors)
}

/// A residue that is a random element of the field modulo each factor.
fn random_trace<F: Field>(quotient: &QuotientRing<F>, degree: usize, rng: &mut Rng) -> Result<Residues<F>> {
    let ring = quotient.ring;
    let random = ring.trim((0..quotient.degree()).map(|_| ring.field.random(rng)).collect());
    let frobenius = Frobenius::new(quotient, degree - 1)?;
    (1..degree).try_fold(random.clone(), |sum, _| Ok(ring.add(frobenius.apply(&sum)?, &random)))
}
