//! The shortest linear recurrence of a growing sequence (Berlekamp and Massey).

use crate::Field;
use crate::control::{poll_at, thresholds};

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
            let end = values.len().min(2 * self.seen);
            if self.current.len() > 1 && field.is_past(thresholds::RECURRENCE_LEAP, end + 1 - self.seen) {
                self.leap(field, &values[..end])
            } else {
                self.read(field, values)
            }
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

    /// Reads all the rest at once. Reversed, each polynomial's errors are coefficients of its product with the values.
    fn leap(&mut self, field: &F, values: &[F::Element]) {
        let ((previous, inverse, ended_at), mut order) = (&self.previous, self.current.len() - 1);
        let mut correction = vec![F::Element::default(); self.seen - ended_at];
        correction.extend(previous.iter().rev().map(|c| field.mul(c, inverse)));
        let pair = [self.current.iter().rev().cloned().collect(), correction];
        let errors = pair.each_ref().map(|poly| field.convolve(poly, values)[self.seen..values.len()].to_vec());
        let [mut current, mut correction] = apply(field, &steps(field, errors, self.seen, &mut order), &pair);
        self.seen = values.len();
        current.resize(order + 1, F::Element::default());
        correction.resize(self.seen + 2 - order, F::Element::default());
        self.current = current.into_iter().rev().collect();
        self.previous = (correction.into_iter().skip(1).rev().collect(), field.one(), self.seen - 1);
    }

    /// The monic polynomial whose roots are the ratios of the geometric sequences that add up to the values.
    pub fn characteristic(&self) -> Vec<F::Element> {
        self.current.clone()
    }
}

/// The reversed recurrence, and what corrects an error of 1 in it; or else the errors of both.
type Pair<F> = [Vec<<F as Field>::Element>; 2];

fn apply<F: Field>(field: &F, columns: &[Pair<F>; 2], [first, second]: &Pair<F>) -> Pair<F> {
    [0, 1].map(|row| {
        let mut products = [field.convolve(&columns[0][row], first), field.convolve(&columns[1][row], second)];
        if products[0].len() < products[1].len() {
            products.swap(0, 1);
        }
        let [mut longer, shorter] = products;
        field.add_all(&mut longer, &shorter);
        // Most steps add to only one of the degrees.
        longer.truncate(longer.iter().rposition(|c| !field.is_zero(c)).unwrap_or(0) + 1);
        longer
    })
}

/// What the steps from a position on do to a [`Pair`], as the columns of a matrix. They depend only on its errors.
fn steps<F: Field>(field: &F, errors: Pair<F>, position: usize, order: &mut usize) -> [Pair<F>; 2] {
    let (count, zero) = (errors[0].len(), F::Element::default);
    if let [error] = &errors[0][..] {
        poll_at(position);
        let is_longer = !field.is_zero(error) && 2 * *order <= position;
        *order = if is_longer { position + 1 - *order } else { *order };
        let [left, right] = if is_longer {
            [vec![zero(), field.inverse(error)], vec![zero()]]
        } else {
            [vec![zero()], vec![zero(), field.one()]]
        };
        return [[vec![field.one()], left], [vec![field.neg(error)], right]];
    }
    let early = steps(field, errors.each_ref().map(|errors| errors[..count / 2].to_vec()), position, order);
    let rest = apply(field, &early, &errors).map(|mut errors| {
        errors.resize(count, zero());
        errors.split_off(count / 2)
    });
    let late = steps(field, rest, position + count / 2, order);
    early.map(|column| apply(field, &late, &column))
}
