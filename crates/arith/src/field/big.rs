//! Fields whose elements are integers of any size.

use super::{Field, Spelling, kernels};
use crate::control::thresholds::Threshold;
use crate::control::{Control, Rng, polled, zeros};
use crate::{Integer, Positions};

/// The residues modulo a number of any size.
#[derive(Clone)]
pub struct BigModulus(Integer);

impl BigModulus {
    pub fn new(value: Integer) -> Self {
        Self(value)
    }
}

impl Field for BigModulus {
    type Element = Integer;
    type Sum = Integer;

    fn characteristic(&self) -> Integer {
        self.0.clone()
    }

    fn element(&self, value: &Integer) -> Integer {
        value.modulo(&self.0)
    }

    fn to_integer(&self, a: &Integer) -> Option<Integer> {
        Some(a.symmetric(&self.0))
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        *sum = &*sum + &(a * b);
    }

    fn settle(&self, sum: Integer) -> Integer {
        sum % &self.0
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > threshold.get() / 4
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum >= self.0 { sum - &self.0 } else { sum }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        if a < b { a + &self.0 - b } else { a - b }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % &self.0
    }

    fn inverse(&self, unit: &Integer) -> Integer {
        unit.inverse_modulo(&self.0).expect("only units are inverted")
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        polled(&integer_product(a, b)).map(|(_, value)| value % &self.0).collect()
    }
}

/// An extension whose elements are too long for anything but their spellings.
pub struct BigExtension(pub Spelling);

impl Field for BigExtension {
    type Element = Integer;
    type Sum = Integer;

    fn characteristic(&self) -> Integer {
        self.0.prime().clone()
    }

    fn order(&self) -> Integer {
        self.0.order()
    }

    fn element(&self, value: &Integer) -> Integer {
        self.0.normal(value)
    }

    fn to_integer(&self, a: &Integer) -> Option<Integer> {
        Some(a.clone())
    }

    fn nth(&self, index: u64) -> Integer {
        let higher = |rest: &Integer| Some(rest / self.0.prime()).filter(|rest| !rest.is_zero());
        self.0
            .write(&Vec::from_iter(std::iter::successors(Some(index.into()), higher).map(|rest| rest % self.0.prime())))
    }

    fn random(&self, rng: &mut Rng) -> Integer {
        self.0.write(&Vec::from_iter((0..self.0.degree()).map(|_| self.0.prime().random_below(rng))))
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        self.settle(a + b)
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        self.settle(a - b)
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.settle(a * b)
    }

    fn inverse(&self, unit: &Integer) -> Integer {
        kernels::inverse(self, unit, &(self.order() - Integer::from(2)))
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        *sum += a * b;
    }

    fn settle(&self, sum: Integer) -> Integer {
        crate::control::poll_after(sum.bits());
        self.0.normal(&sum)
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > threshold.get() / 4
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        integer_product(a, b).into_iter().map(|sum| self.settle(sum)).collect()
    }
}

fn integer_product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = zeros::<Integer>(a.len() + b.len() - 1);
    let (a, b) = (Integer::entries(a), Integer::entries(b));
    let long = (a.len().min(b.len()) > 8).then(|| Positions::Line.multiply(&a, &b, &Control::single_threaded()).ok());
    match long.flatten() {
        Some(entries) => entries.into_iter().for_each(|(i, value)| product[i] = value),
        None => polled(&a).for_each(|(_, (i, x))| polled(&b).for_each(|(_, (j, y))| product[i + j] += *x * *y)),
    }
    product
}
