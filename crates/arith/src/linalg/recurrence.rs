//! The shortest linear recurrence of a growing sequence (Berlekamp and Massey).

use crate::Field;

/// Polynomials are kept as characteristic polynomials, from the constant term up.
pub struct Recurrence<F: Field> {
    current: Vec<F::Element>,
    /// The recurrence before the last change of length, the inverse of the error that ended it, and where.
    previous: (Vec<F::Element>, F::Element, usize),
    seen: usize,
}

impl<F: Field> Recurrence<F> {
    pub fn new(field: &F) -> Self {
        Self { current: vec![field.one()], previous: Default::default(), seen: 0 }
    }

    /// Reads on in `values`, and says whether the recurrence has predicted a value that it was not fitted to.
    /// With random data in a large field, only the true recurrence does.
    pub fn settles(&mut self, field: &F, values: &[F::Element]) -> bool {
        while self.seen < values.len() && !self.is_settled() {
            self.read(field, values);
        }
        self.is_settled()
    }

    /// Reads the rest of `values`, however well they are predicted.
    pub fn read_all(&mut self, field: &F, values: &[F::Element]) {
        (self.seen..values.len()).for_each(|_| self.read(field, values));
    }

    fn is_settled(&self) -> bool {
        self.seen > 2 * (self.current.len() - 1)
    }

    fn read(&mut self, field: &F, values: &[F::Element]) {
        let (order, position) = (self.current.len() - 1, self.seen);
        self.seen += 1;
        let error = field.dot(&self.current, &values[position - order..=position]);
        if field.is_zero(&error) {
            return;
        }
        let longer = (2 * order <= position).then(|| (self.current.clone(), field.inverse(&error), position));
        if longer.is_some() {
            self.current.splice(..0, std::iter::repeat_n(F::Element::default(), position + 1 - 2 * order));
        }
        let (previous, inverse, ended_at) = &self.previous;
        if !previous.is_empty() {
            let end = self.current.len() - (position - ended_at);
            let factor = field.neg(&field.mul(&error, inverse));
            field.add_scaled(&mut self.current[end - previous.len()..end], previous, &factor);
        }
        if let Some(longer) = longer {
            self.previous = longer;
        }
    }

    /// The monic polynomial whose roots are the ratios of the geometric sequences that add up to the values.
    pub fn characteristic(&self) -> Vec<F::Element> {
        self.current.clone()
    }
}
