//! The entries of the linear system. Each stands for a form: the terms of one total degree in the minor variables.

use hensel_arith::{BigModulus, Field, Integer, Modulus, Rational, Rationals};

use super::lift::Series;
use crate::lift::by_total_degree;
use crate::poly::Flat;

/// The defaults are for one minor variable, where a form is known by its coefficient.
pub(super) trait Entries: Field {
    fn entry(&self, form: &Flat) -> Self::Element {
        self.element(form.leading())
    }

    /// The form over a denominator, if the entry is one. `power` is that of the minor variable which it goes with.
    fn form(&self, entry: &Self::Element, power: Flat) -> Option<(Flat, Integer)> {
        Some((power.scale(&self.to_integer(entry)?), Integer::ONE))
    }

    /// The forms of `poly`, by total degree and then by power of the main variable.
    fn series(&self, poly: &Flat, main: usize) -> Series<Self> {
        let order = |order: usize| {
            let mut entries = Vec::new();
            for (power, form) in by_total_degree(poly, main, |degree| degree == order).coefficients_in(main) {
                let entry = self.entry(&form);
                if !self.is_zero(&entry) {
                    entries.resize(power as usize, Self::Element::default());
                    entries.push(entry);
                }
            }
            entries
        };
        (0..=poly.total_degree_without(main)).map(order).collect()
    }
}

impl Entries for Modulus {}

impl Entries for BigModulus {}

impl Entries for Rationals {
    fn form(&self, entry: &Rational, power: Flat) -> Option<(Flat, Integer)> {
        Some((power.scale(entry.numerator()), entry.denominator().clone()))
    }
}
