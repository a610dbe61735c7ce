//! Powers of `z` as series in `z - 1`. Pascal's rule needs no division, so it holds in any characteristic.

use std::ops::Range;

use hensel_arith::Field;
use hensel_arith::control::poll_after;

/// A number times `binomial(top, order)` for several tops, one order after another.
pub(super) struct Binomials<F: Field> {
    /// The place of the top 0.
    zero: usize,
    pub row: Vec<F::Element>,
    pub order: usize,
}

impl<F: Field> Binomials<F> {
    /// The tops must include 0.
    pub fn new(scale: F::Element, tops: Range<i64>) -> Self {
        Self { zero: tops.start.unsigned_abs() as usize, row: vec![scale; (tops.end - tops.start) as usize], order: 0 }
    }

    pub fn advance(&mut self, field: &F) {
        self.order += 1;
        let (negative, others) = self.row.split_at_mut(self.zero);
        let (mut below, mut above) = (F::Element::default(), F::Element::default());
        for entry in negative.iter_mut().rev() {
            below = field.sub(&below, entry);
            entry.clone_from(&below);
        }
        for entry in others {
            let next = field.add(&above, entry);
            *entry = std::mem::replace(&mut above, next);
        }
    }
}

/// A power of `z`, expanded in `z - 1`. The coefficients read the same in both directions.
pub struct PowerOfZ<F: Field>(pub(super) Vec<F::Element>);

impl<F: Field> PowerOfZ<F> {
    pub fn exponent(&self) -> usize {
        self.0.len() - 1
    }

    pub fn new(field: &F, exponent: usize) -> Self {
        if exponent == 0 {
            return Self(vec![field.one()]);
        }
        poll_after(exponent);
        let half = Self::new(field, exponent / 2).0;
        let square = field.convolve(&half, &half);
        Self(if exponent % 2 == 1 { field.convolve(&square, &[field.one(), field.one()]) } else { square })
    }
}
