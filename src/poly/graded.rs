//! A polynomial arranged for many evaluations modulo a prime, in the main variable `t` of a [`Grading`](super::Grading).

use crate::arith::{Integer, Modulus};

/// A polynomial's terms by ascending degree in `t`, with a column of exponents for each other variable.
pub(crate) struct Graded<'a> {
    /// Where the terms of each degree end.
    pub ends: Vec<usize>,
    pub columns: Vec<Vec<u32>>,
    pub degrees: Vec<u32>,
    pub coefficients: Vec<&'a Integer>,
}

impl Graded<'_> {
    pub fn degree(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// The integer in the leading coefficient, where that is a single term.
    pub fn leading(&self) -> &Integer {
        self.coefficients[self.len() - 1]
    }

    /// Each term's degree in `t`.
    pub fn powers(&self) -> impl Iterator<Item = usize> + Clone {
        let starts = std::iter::once(&0).chain(&self.ends);
        self.ends
            .iter()
            .zip(starts)
            .enumerate()
            .flat_map(|(power, (end, start))| std::iter::repeat_n(power, end - start))
    }

    pub fn residues(&self, modulus: &Modulus) -> Vec<u64> {
        self.coefficients.iter().map(|coefficient| coefficient.residue(modulus)).collect()
    }

    /// Multiplies each term's entry in `values` by its power of one variable, at `value`.
    pub fn mul_by_powers(&self, modulus: &Modulus, values: &mut [u64], column: usize, value: u64) {
        modulus.mul_by_powers(values, value, &self.columns[column], self.degrees[column]);
    }

    /// `values`, each times its term's monomial at `point`.
    pub fn at(&self, modulus: &Modulus, mut values: Vec<u64>, point: &[u64]) -> Vec<u64> {
        point.iter().enumerate().for_each(|(column, &value)| self.mul_by_powers(modulus, &mut values, column, value));
        values
    }

    /// The univariate image at `point`, not trimmed.
    pub fn image(&self, modulus: &Modulus, point: &[u64]) -> Vec<u64> {
        let values = self.at(modulus, self.residues(modulus), point);
        let starts = std::iter::once(&0).chain(&self.ends);
        let sum =
            |(&start, &end): (&usize, &usize)| modulus.reduce(values[start..end].iter().map(|&x| u128::from(x)).sum());
        starts.zip(&self.ends).map(sum).collect()
    }
}
