//! The roots of a polynomial in its finite field (Cantor and Zassenhaus).

use hensel_arith::Field;
use hensel_arith::control::{Result, Rng};

use super::{PolyRing, QuotientRing, Residues};

impl<F: Field> PolyRing<'_, F> {
    /// The product of the distinct linear factors of a monic polynomial.
    pub fn linear_part(&self, poly: &[F::Element]) -> Result<Residues<F>> {
        match poly.len() {
            ..=2 => Ok(poly.to_vec()),
            _ => self.gcd(poly, &self.sub(QuotientRing::new(*self, poly)?.frobenius()?, &self.x())),
        }
    }

    /// One root of a monic polynomial, if it has any.
    pub fn some_root(&self, poly: &[F::Element], rng: &mut Rng) -> Result<Option<F::Element>> {
        let mut linear = self.linear_part(poly)?;
        while linear.len() > 2 {
            let part = self.gcd(&linear, &QuotientRing::new(*self, &linear)?.zero_half_the_time(&self.x(), rng)?)?;
            linear = if part.len() > 1 { part } else { linear };
        }
        Ok((linear.len() == 2).then(|| self.field.neg(&linear[0])))
    }

    /// The distinct roots of a monic polynomial.
    pub fn roots(&self, poly: &[F::Element], rng: &mut Rng) -> Result<Vec<F::Element>> {
        let (mut roots, mut pending) = (Vec::new(), vec![self.linear_part(poly)?]);
        while let Some(poly) = pending.pop() {
            if poly.len() <= 2 {
                roots.extend((poly.len() == 2).then(|| self.field.neg(&poly[0])));
                continue;
            }
            let part = self.gcd(&poly, &QuotientRing::new(*self, &poly)?.zero_half_the_time(&self.x(), rng)?)?;
            pending.extend([self.quotient(&poly, &part)?, part]);
        }
        Ok(roots)
    }
}

impl<F: Field> QuotientRing<'_, F> {
    /// From a residue that is an element of the field modulo each factor, one that vanishes modulo a random half.
    pub fn zero_half_the_time(&self, residue: &[F::Element], rng: &mut Rng) -> Result<Residues<F>> {
        let (ring, order, random) = (self.ring, self.ring.field.order(), self.ring.field.random(rng));
        if order.bit(0) {
            return Ok(ring.sub(self.pow(&ring.add(residue.to_vec(), &[random]), &(&order >> 1))?, &ring.one()));
        }
        // In characteristic 2, the trace down to the field of two elements takes the place of the quadratic character.
        let scaled = ring.scale(residue.to_vec(), &random);
        Ok((2..order.bits()).fold(scaled.clone(), |sum, _| ring.add(self.mul(&sum, &sum), &scaled)))
    }
}
