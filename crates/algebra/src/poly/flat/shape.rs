//! What the exponents of a polynomial say, and the changes that touch only them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hensel_arith::vector::widened;
use hensel_arith::word_gcd;

use super::Flat;

impl Flat {
    /// A row repeated, since many rows side by side make a loop long enough for vector instructions.
    fn tiled(&self, row: &[u32]) -> Vec<u32> {
        row.repeat(self.len().div_ceil(8).clamp(1, 16))
    }

    /// For each variable, combines what `measure` makes of each exponent and that variable's entry in `against`.
    fn fold_columns(
        &self,
        against: &[u32],
        measure: impl Fn(u32, u32) -> u32,
        (start, combine): (u32, impl Fn(u32, u32) -> u32),
    ) -> Vec<u32> {
        let against = self.tiled(against);
        let mut folded = vec![start; against.len()];
        widened(
            #[inline(always)]
            || {
                for rows in self.exponents.chunks(folded.len().max(1)) {
                    for ((folded, &exponent), &against) in folded.iter_mut().zip(rows).zip(&against) {
                        *folded = combine(*folded, measure(exponent, against));
                    }
                }
            },
        );
        for i in (self.variables..folded.len()).rev() {
            folded[i - self.variables] = combine(folded[i - self.variables], folded[i]);
        }
        folded.truncate(self.variables);
        folded
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<u32> {
        if self.is_zero() {
            return vec![0; self.variables];
        }
        self.fold_columns(self.exponents(0), |exponent, _| exponent, (0, u32::max))
    }

    /// The exponents of the greatest monomial that divides this polynomial; zeros for zero.
    pub fn lowest_degrees(&self) -> Vec<u32> {
        if self.is_zero() {
            return vec![0; self.variables];
        }
        self.fold_columns(self.exponents(0), |exponent, _| exponent, (u32::MAX, u32::min))
    }

    /// For each variable, how many terms have the given exponent of it.
    pub fn terms_at(&self, exponents: &[u32]) -> Vec<u32> {
        self.fold_columns(exponents, |exponent, wanted| u32::from(exponent == wanted), (0, u32::wrapping_add))
    }

    /// For each variable, the gcd of its exponents and of the one in `start`.
    pub fn strides(&self, mut start: Vec<u32>) -> Vec<u32> {
        for (variable, stride) in start.iter_mut().enumerate() {
            let mut exponents = self.column(variable);
            while *stride != 1
                && let Some(exponent) = exponents.next()
            {
                *stride = word_gcd(exponent.into(), (*stride).into()) as u32;
            }
        }
        start
    }

    /// Each term's exponent of one variable.
    pub fn column(&self, variable: usize) -> impl Iterator<Item = u32> + Clone {
        self.exponents.chunks_exact(self.variables).map(move |row| row[variable])
    }

    pub fn degree(&self, variable: usize) -> u32 {
        self.column(variable).max().unwrap_or(0)
    }

    /// The variables that occur, the most main first.
    pub fn occurring(&self) -> Vec<usize> {
        self.degrees().iter().enumerate().filter(|(_, degree)| **degree > 0).map(|(variable, _)| variable).collect()
    }

    pub fn total_degree(&self) -> usize {
        self.terms().map(|(exponents, _)| exponents.iter().map(|&e| e as usize).sum()).max().unwrap_or(0)
    }

    /// The total degree in the variables other than `main`.
    pub fn total_degree_without(&self, main: usize) -> usize {
        let total = |exponents: &[u32]| exponents.iter().map(|&e| e as usize).sum::<usize>() - exponents[main] as usize;
        self.terms().map(|(exponents, _)| total(exponents)).max().unwrap_or(0)
    }

    /// Changes each exponent by its variable's entry in `by`, in a way that keeps the terms in order.
    fn adjust(mut self, by: &[u32], neutral: u32, change: impl Fn(u32, u32) -> u32) -> Self {
        if by.iter().any(|&by| by != neutral) {
            let by = self.tiled(by);
            for rows in self.exponents.chunks_mut(by.len()) {
                rows.iter_mut().zip(&by).for_each(|(exponent, &by)| *exponent = change(*exponent, by));
            }
        }
        self
    }

    pub fn mul_monomial(self, exponents: &[u32]) -> Self {
        self.adjust(exponents, 0, |exponent, by| exponent + by)
    }

    pub fn div_monomial(self, exponents: &[u32]) -> Self {
        self.adjust(exponents, 0, |exponent, by| exponent - by)
    }

    /// The quotient by a single term that divides.
    pub fn without_term(&self, term: &Self) -> Cow<'_, Self> {
        if term.is_one() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(self.clone().unscale(term.leading()).div_monomial(term.exponents(0)))
    }

    /// Without the greatest monomial and integer that divide it, and with a positive leading coefficient.
    #[cfg(feature = "testing")]
    pub fn stripped(self) -> Self {
        let lowest = self.lowest_degrees();
        self.div_monomial(&lowest).primitive()
    }

    /// Writes `x` for `x^stride`, in each variable. A stride of zero goes with an absent variable.
    pub fn deflate(self, strides: &[u32]) -> Self {
        self.adjust(strides, 1, |exponent, stride| exponent / stride.max(1))
    }

    pub fn inflate(self, strides: &[u32]) -> Self {
        self.adjust(strides, 1, |exponent, stride| exponent * stride)
    }

    /// The powers of `variable` that occur, with their coefficients, in which it no longer occurs.
    pub fn coefficients_in(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut coefficients = BTreeMap::new();
        for (exponents, c) in self.terms() {
            let coefficient = coefficients.entry(exponents[variable]).or_insert_with(|| Self::zero(self.variables));
            let start = coefficient.exponents.len();
            coefficient.push(exponents, c.clone());
            coefficient.exponents[start + variable] = 0;
        }
        coefficients
    }

    /// The coefficient of one power of `variable`.
    pub fn coefficient_in(&self, variable: usize, exponent: u32) -> Self {
        let mut coefficient = self.filter(|exponents| exponents[variable] == exponent);
        coefficient.exponents.iter_mut().skip(variable).step_by(self.variables).for_each(|exponent| *exponent = 0);
        coefficient
    }

    pub fn leading_in(&self, variable: usize) -> Self {
        self.coefficient_in(variable, self.degree(variable))
    }

    /// Multiplies by a power of one variable.
    pub fn shifted(mut self, variable: usize, by: u32) -> Self {
        self.exponents.iter_mut().skip(variable).step_by(self.variables).for_each(|exponent| *exponent += by);
        self
    }
}
