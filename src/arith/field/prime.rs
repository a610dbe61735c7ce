//! The residues modulo a prime, as a domain of coefficients.

use crate::arith::Integer;

pub(crate) struct PrimeField {
    prime: Integer,
}

impl PrimeField {
    pub fn new(prime: Integer) -> Self {
        Self { prime }
    }

    pub fn prime(&self) -> &Integer {
        &self.prime
    }
}
