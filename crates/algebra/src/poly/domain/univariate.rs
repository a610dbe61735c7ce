//! Polynomials in one variable over a finite field, where the field's own arithmetic needs no images.

use hensel_arith::control::{Control, Result};
use hensel_arith::{Field, in_field};

use crate::poly::{Dense, GaloisField, PolyRing};

impl Dense {
    /// The monic gcd of two polynomials that do not both vanish.
    pub fn gcd_modulo(&self, other: &Self, base: &GaloisField, control: &Control) -> Result<Self> {
        in_field!(base.base(), |field| {
            let ring = PolyRing::new(field, control);
            Ok(ring.to_dense(&ring.gcd(&ring.reduce(self.coefficients()), &ring.reduce(other.coefficients()))?))
        })
    }

    /// The quotient and the remainder, by a divisor that does not vanish.
    pub fn div_rem_modulo(&self, divisor: &Self, base: &GaloisField, control: &Control) -> Result<[Self; 2]> {
        in_field!(base.base(), |field| {
            let ring = PolyRing::new(field, control);
            let (quotient, remainder) =
                ring.div_rem(&ring.reduce(self.coefficients()), &ring.reduce(divisor.coefficients()))?;
            Ok([ring.to_dense(&quotient), ring.to_dense(&remainder)])
        })
    }

    /// `[s, t, g]` with `s * self + t * other = g`, the monic gcd. Neither polynomial may vanish.
    pub fn extended_gcd_modulo(&self, other: &Self, base: &GaloisField, control: &Control) -> Result<[Self; 3]> {
        fn within<F: Field>(ring: PolyRing<F>, polys: [&Dense; 2]) -> Result<[Dense; 3]> {
            let [a, b] = polys.map(|poly| ring.reduce(poly.coefficients()));
            let gcd = ring.gcd(&a, &b)?;
            let (a, b) = (ring.quotient(&a, &gcd)?, ring.quotient(&b, &gcd)?);
            let s = ring.inverse_modulo(&a, &b)?.expect("the cofactors are coprime");
            let t = ring.quotient(&ring.sub(ring.one(), &ring.mul(&s, &a)), &b)?;
            Ok([s, t, gcd].map(|poly| ring.to_dense(&poly)))
        }
        in_field!(base.base(), |field| within(PolyRing::new(field, control), [self, other]))
    }
}
