//! Polynomials whose form settles the question without lifting.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Field, Integer, Modulus, primes};

use crate::factor::finite_field::distinct_degree;
use crate::lift::PrimePower;
use crate::poly::{Dense, PolyRing, QuotientRing};

/// The factors of a primitive square-free polynomial, if it is linear, quadratic or of Eisenstein's form.
pub(super) fn factor(poly: &Dense, control: &Control) -> Option<Vec<Dense>> {
    if let [c, b, a] = poly.coefficients() {
        let discriminant = b * b - a * c * Integer::from(4);
        if let Some(root) = discriminant.exact_root(2) {
            let factors = [b - &root, b + &root].map(|constant| Dense::new(vec![constant, a + a]).primitive());
            explain!(
                control, Proof, "The discriminant of {} is the square of {}, which gives {}.", poly, root, factors
                => [Claim::equal(&Math::product(&factors), poly)]
            );
            return Some(factors.into());
        }
        explain!(
            control, Proof, "{} is irreducible: its discriminant {} is no square.", poly, discriminant
            => [Claim::irreducible(poly)]
        );
    } else if poly.degree() == 1 {
        explain!(control, Proof, "{} is irreducible: it is linear.", poly => [Claim::irreducible(poly)]);
    } else {
        let prime = eisenstein_prime(poly.coefficients())?;
        explain!(
            control, Proof, "{} is irreducible by Eisenstein's criterion at {}.", poly, prime
            => [Claim::irreducible(poly)]
        );
    }
    Some(vec![poly.clone()])
}

/// A small prime that divides all coefficients but one at an end, and the one at the other end only once.
fn eisenstein_prime(coefficients: &[Integer]) -> Option<Integer> {
    let (first, last) = (&coefficients[0], &coefficients[coefficients.len() - 1]);
    let middle = Integer::gcd_of(&coefficients[1..coefficients.len() - 1]);
    if middle.is_one() {
        return None;
    }
    let divides_once = |prime: &Integer, end: &Integer| prime.divides(end) && !(prime * prime).divides(end);
    let mut candidates = primes::from(2).take(25).map(Integer::from);
    candidates.find(|prime| prime.divides(&middle) && (divides_once(prime, first) || divides_once(prime, last)))
}

/// Whether a root of the irreducible `poly` is certainly no `exponent`-th power in the field that it generates.
/// Such a power has a norm that is one too, and stays one in every residue field.
pub(super) fn has_no_root_of_root(poly: &Dense, exponent: usize, control: &Control) -> Result<bool> {
    /// For fewer roots than this, the search costs more than it saves.
    const WORTHWHILE_DEGREE: usize = 12;
    let constant = &poly.coefficients()[0];
    let norm = if poly.degree().is_multiple_of(2) { constant.clone() } else { -constant };
    let common = norm.gcd(poly.leading());
    if [&norm, poly.leading()].iter().any(|part| (*part / &common).exact_root(exponent).is_none()) {
        return Ok(true);
    }
    let candidates = primes::from(3).filter(|prime| prime % exponent as u64 == 1).map(Modulus::new);
    let mut trials = if poly.degree() * exponent < WORTHWHILE_DEGREE { 0 } else { 3 };
    for prime in candidates {
        if trials == 0 {
            break;
        }
        control.check()?;
        if constant.residue(&prime) == 0 || !PrimePower::suits(&prime, poly, control)? {
            continue;
        }
        trials -= 1;
        let ring = PolyRing::new(&prime, control);
        for class in distinct_degree(ring, &ring.monic(poly.reduce(&prime)))? {
            let quotient = QuotientRing::new(ring, &class.product)?;
            let order = prime.order().pow(class.degree) / Integer::from(exponent);
            if quotient.pow(&quotient.reduce(ring.x()), &order)? != ring.one() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
