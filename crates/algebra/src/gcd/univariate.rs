//! The modular gcd in one variable, which stops as soon as its coefficients settle.

use hensel_arith::control::{Control, Result, explain};
use hensel_arith::{GrowingCrt, Integer, primes};

use crate::poly::{Dense, PolyRing};

/// The primitive gcd, with a positive leading coefficient, of two polynomials other than zero.
pub(super) fn gcd(a: &Dense, b: &Dense, control: &Control) -> Result<Dense> {
    cofactors(a, b, control).map(|[gcd, ..]| gcd)
}

/// [`gcd`], and both polynomials divided by it.
pub(super) fn cofactors(a: &Dense, b: &Dense, control: &Control) -> Result<[Dense; 3]> {
    control.enter("computing a gcd");
    let scale = a.leading().gcd(b.leading());
    let mut known: Option<GrowingCrt> = None;
    for prime in primes::large().filter(|prime| scale.residue(prime) != 0) {
        control.check()?;
        let ring = PolyRing::new(&prime, control);
        // The gcd's leading coefficient divides `scale`, so no image has a lower degree than the gcd.
        let image = ring.scale(ring.gcd(&a.reduce(&prime), &b.reduce(&prime))?, &scale.residue(&prime));
        explain!(control, Image, "Modulo {} the gcd has degree {}.", prime.value(), image.len() - 1);
        if image.len() == 1 {
            explain!(
                control,
                Proof,
                "The prime does not divide the gcd's leading coefficient, so the gcd is constant too."
            );
            return Ok([Dense::constant(Integer::ONE), a.clone(), b.clone()]);
        }
        let crt = match &mut known {
            Some(crt) if crt.values.len() < image.len() => continue,
            Some(crt) if crt.values.len() == image.len() => {
                crt.absorb(&prime, &image);
                crt
            }
            unlucky => unlucky.insert(GrowingCrt::new(&prime, &image)),
        };
        if crt.looks_settled() {
            let candidate = Dense::new(crt.values.clone()).primitive();
            if let Some(a) = a.div_exact(&candidate, control)?
                && let Some(b) = b.div_exact(&candidate, control)?
            {
                explain!(
                    control,
                    Proof,
                    "{} divides both, and no common divisor has a higher degree than an image.",
                    candidate
                );
                return Ok([candidate, a, b]);
            }
        }
    }
    unreachable!("only finitely many primes are unlucky")
}
