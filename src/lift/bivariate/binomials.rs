//! Powers of `z` as series in `z - 1`.

use crate::arith::{Modulus, vector};

/// `binomial(top, order)` for several tops, one order after another.
pub(super) struct Binomials {
    tops: Vec<u64>,
    pub row: Vec<u64>,
    pub order: u64,
}

impl Binomials {
    pub fn new(modulus: &Modulus, tops: std::ops::Range<i64>) -> Self {
        let tops: Vec<u64> = tops.map(|top| modulus.reduce_signed(top)).collect();
        Self { row: vec![1; tops.len()], tops, order: 0 }
    }

    pub fn advance(&mut self, modulus: &Modulus) {
        self.order += 1;
        vector::mul(modulus, &mut self.row, &self.tops);
        vector::scale(modulus, &mut self.row, modulus.inverse(self.order));
        self.tops.iter_mut().for_each(|top| *top = modulus.sub(*top, 1));
    }
}

/// A power of `z`, expanded in `z - 1`. The coefficients read the same in both directions.
pub(crate) struct PowerOfZ(pub(super) Vec<u64>);

impl PowerOfZ {
    pub fn new(modulus: &Modulus, exponent: usize) -> Self {
        let mut row = vec![1; exponent + 1];
        for k in 1..=exponent {
            row[k] = modulus.mul(modulus.mul(row[k - 1], (exponent + 1 - k) as u64), modulus.inverse(k as u64));
        }
        Self(row)
    }
}
