//! The data for van Hoeij's knapsack: coefficients of logarithmic derivatives.
//!
//! For a factor `g` of `f`, the polynomial `f g' / g` is the sum of `f / (x - root)` over the roots of `g`. So it adds
//! up over products, and for a true factor its coefficients are small.

use hensel_arith::{Integer, Modulus};

use crate::poly::Dense;

/// One coefficient for each lifted factor. Over a true factor they add up, modulo the modulus, to below `2^bits`.
pub(in crate::factor) struct Column {
    pub values: Vec<Integer>,
    pub bits: usize,
}

/// The coefficients from one end of the polynomial, one after another. All lists start at that end.
pub(in crate::factor) struct Traces {
    poly: Vec<Integer>,
    factors: Vec<Vec<Integer>>,
    found: Vec<Vec<Integer>>,
    bounds: Vec<usize>,
}

impl Traces {
    /// From the top, and from the bottom by way of the reversed polynomial. `modulus` is a power of `base`.
    /// No coefficient of `poly` stands for a number above that of `magnitudes`.
    pub fn both_ends(
        poly: &Dense,
        magnitudes: &Dense,
        lifted: &[Dense],
        base: &Modulus,
        modulus: &Integer,
    ) -> [Self; 2] {
        let reversed = |poly: &Dense| poly.coefficients().iter().rev().cloned().collect::<Vec<_>>();
        let by_constant = |factor: &Dense| {
            let inverse = factor.coefficients()[0].inverse_modulo_power(base, modulus);
            factor.scale(&inverse).symmetric(modulus).coefficients().to_vec()
        };
        let top = Self::new(reversed(poly), &reversed(magnitudes), lifted.iter().map(reversed).collect());
        [
            top,
            Self::new(
                poly.coefficients().to_vec(),
                magnitudes.coefficients(),
                lifted.iter().map(by_constant).collect(),
            ),
        ]
    }

    fn new(poly: Vec<Integer>, magnitudes: &[Integer], factors: Vec<Vec<Integer>>) -> Self {
        let found = factors.iter().map(|factor| vec![&poly[0] * Integer::from(factor.len() - 1)]).collect();
        Self { bounds: bounds(magnitudes), poly, factors, found }
    }

    /// The bound on the next column, up to the middle of the polynomial.
    pub fn next_bits(&self) -> Option<usize> {
        let index = self.found[0].len();
        (2 * index < self.poly.len()).then(|| self.bounds[index])
    }

    pub fn next_column(&mut self, modulus: &Integer) -> Column {
        let index = self.found[0].len();
        for (factor, found) in self.factors.iter().zip(&mut self.found) {
            // Compare coefficients in `found * factor = poly * factor'`.
            let degree = factor.len() - 1;
            let term = |i: usize| {
                let known = if i > 0 { &found[index - i] } else { &Integer::ZERO };
                &factor[i] * (&self.poly[index - i] * Integer::from(degree - i) - known)
            };
            found.push((0..=degree.min(index)).map(term).sum::<Integer>().symmetric(modulus));
        }
        Column { values: self.found.iter().map(|found| found[index].clone()).collect(), bits: self.bounds[index] }
    }
}

/// A bound in bits for each coefficient.
///
/// A coefficient of `f / (x - root)` can be written by the terms of `f` above it or by those below. Choosing by the
/// size of the root bounds each of those terms by the upper concave hull of the sizes of the coefficients.
pub(in crate::factor) fn bounds(poly: &[Integer]) -> Vec<usize> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (x, y) in poly.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| (i as i64, c.bits() as i64)) {
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 - y0) * (x - x0) <= (y - y0) * (x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    let roots_and_terms = (poly.len() * poly.len()).ilog2() as i64 + 1;
    let edge = |pair: &[(i64, i64)]| {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        (x0..x1).map(move |x| ((y0 * (x1 - x) + y1 * (x - x0)) / (x1 - x0) + 1 + roots_and_terms) as usize)
    };
    hull.windows(2).flat_map(edge).collect()
}
