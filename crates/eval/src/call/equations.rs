//! Solving on behalf of a call.

use hensel_algebra::factor::Factors;
use hensel_algebra::poly::Flat;
use hensel_arith::control::{Error, Result};
use hensel_expr::{Caller, Ring, Solver};

use super::Call;

impl Call<'_> {
    pub fn solver(&self) -> Solver<'_> {
        Solver { algebra: self.algebra(), caller: self }
    }
}

impl Caller for Call<'_> {
    fn coprime_factors(&self, ring: &Ring, poly: Flat) -> Result<Factors> {
        Call::coprime_factors(self, ring, poly)
    }

    fn note(&self, remark: &str) {
        self.interpreter.note(format!("{}: {remark}", self.name));
    }

    fn refusal(&self, problem: &str) -> Error {
        Error::Invalid(format!("{}: {problem}", self.name))
    }

    fn wrong_equation(&self, expected: &str) -> Error {
        self.refusal(&self.mismatch(0, expected))
    }
}
