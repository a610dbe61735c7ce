//! The shortest linear recurrence of a growing sequence (Berlekamp and Massey).

use crate::arith::{Modulus, vector};

/// Polynomials are kept as characteristic polynomials, from the constant term up.
pub(crate) struct Recurrence {
    current: Vec<u64>,
    /// The recurrence before the last change of length, the inverse of the error that ended it, and where.
    previous: (Vec<u64>, u64, usize),
    seen: usize,
}

impl Default for Recurrence {
    fn default() -> Self {
        Self { current: vec![1], previous: (Vec::new(), 0, 0), seen: 0 }
    }
}

impl Recurrence {
    /// Reads on in `values`, and says whether the recurrence has predicted a value that it was not fitted to.
    /// With random data modulo a large prime, only the true recurrence does.
    pub fn settles(&mut self, modulus: &Modulus, values: &[u64]) -> bool {
        while self.seen < values.len() && !self.is_settled() {
            self.read(modulus, values);
        }
        self.is_settled()
    }

    fn is_settled(&self) -> bool {
        self.seen > 2 * (self.current.len() - 1)
    }

    fn read(&mut self, modulus: &Modulus, values: &[u64]) {
        let (order, position) = (self.current.len() - 1, self.seen);
        self.seen += 1;
        let error = vector::dot(modulus, &self.current, &values[position - order..=position]);
        if error == 0 {
            return;
        }
        let longer = (2 * order <= position).then(|| (self.current.clone(), modulus.inverse(error), position));
        if longer.is_some() {
            self.current.splice(..0, std::iter::repeat_n(0, position + 1 - 2 * order));
        }
        let (previous, inverse, ended_at) = &self.previous;
        if !previous.is_empty() {
            let end = self.current.len() - (position - ended_at);
            let factor = modulus.neg(modulus.mul(error, *inverse));
            vector::add_scaled(modulus, &mut self.current[end - previous.len()..end], previous, factor);
        }
        if let Some(longer) = longer {
            self.previous = longer;
        }
    }

    /// The monic polynomial whose roots are the ratios of the geometric sequences that add up to the values.
    pub fn characteristic(&self) -> Vec<u64> {
        self.current.clone()
    }
}
