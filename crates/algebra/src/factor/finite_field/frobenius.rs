//! Raising residues to the order of the field.

use hensel_arith::control::{Result, thresholds};
use hensel_arith::{Field, Integer};

use crate::poly::{Composer, QuotientRing, Residues};

pub(super) enum Frobenius<'a, F: Field> {
    Powering(&'a QuotientRing<'a, F>, Integer),
    /// The map is linear and multiplicative, so it is the substitution of its value at `x`.
    Composing(Composer<'a, F>),
}

impl<'a, F: Field> Frobenius<'a, F> {
    /// The way that takes fewer products over `uses` applications.
    pub fn new(quotient: &'a QuotientRing<'a, F>, uses: usize) -> Result<Self> {
        let order = quotient.ring.field.order();
        let composing = (quotient.degree() * uses).isqrt() * thresholds::COMPOSITION_COST.get() / 100;
        if order.bits() * uses.saturating_sub(1) <= composing {
            return Ok(Self::Powering(quotient, order));
        }
        Ok(Self::Composing(Composer::new(quotient, &quotient.frobenius()?, uses)?))
    }

    pub fn apply(&self, residue: &[F::Element]) -> Result<Residues<F>> {
        match self {
            Self::Powering(quotient, order) => quotient.pow(residue, order),
            Self::Composing(composer) => composer.compose(residue),
        }
    }
}
