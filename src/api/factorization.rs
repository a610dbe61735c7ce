use std::fmt;

use super::{Integer, Poly};
use crate::expr::Expr;

/// An integer times powers of coprime polynomials, each primitive and with a positive leading coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    pub(super) constant: Integer,
    pub(super) factors: Vec<(Poly, usize)>,
}

impl Factorization {
    /// The integer content, with the sign.
    pub fn constant(&self) -> &Integer {
        &self.constant
    }

    /// Each factor with its multiplicity, in an order that does not depend on the options.
    pub fn factors(&self) -> impl ExactSizeIterator<Item = (&Poly, usize)> {
        self.factors.iter().map(|(factor, multiplicity)| (factor, *multiplicity))
    }
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let powers = self.factors().map(|(factor, multiplicity)| factor.0.clone().raised(multiplicity));
        Expr::term(self.constant.0.clone().into(), powers.collect()).fmt(f)
    }
}
