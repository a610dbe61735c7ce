//! The field of fractions, for the algorithms on polynomials that need no finite one.

use super::Field;
use crate::{Integer, Rational};

pub struct Rationals;

impl Field for Rationals {
    type Element = Rational;
    type Sum = Rational;

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn element(&self, value: &Integer) -> Rational {
        value.clone().into()
    }

    fn to_integer(&self, a: &Rational) -> Option<Integer> {
        a.as_integer().cloned()
    }

    fn add_product(&self, sum: &mut Rational, a: &Rational, b: &Rational) {
        *sum = &*sum + &(a * b);
    }

    fn settle(&self, sum: Rational) -> Rational {
        sum
    }

    /// Fractions stay far shorter in monic remainders.
    fn quick_gcd(&self, _: &[Rational], _: &[Rational]) -> Option<Vec<Rational>> {
        None
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inverse(&self, unit: &Rational) -> Rational {
        unit.reciprocal().expect("only units are inverted")
    }
}
