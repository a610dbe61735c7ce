//! A polynomial arranged for many evaluations in a field, in the main variable `t` of a [`Grading`](super::Grading).

use hensel_arith::control::poll_at;
use hensel_arith::{Field, Integer};

/// A polynomial's terms by ascending degree in `t`, with a column of exponents for each other variable.
pub struct Graded<'a> {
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

    pub fn residues<F: Field>(&self, field: &F) -> Vec<F::Element> {
        field.elements(&self.coefficients)
    }

    /// Multiplies each term's entry in `values` by its power of one variable, at `value`.
    pub fn mul_by_powers<F: Field>(&self, field: &F, values: &mut [F::Element], column: usize, value: &F::Element) {
        field.mul_by_powers(values, value, &self.columns[column], self.degrees[column]);
    }

    /// `values`, each times its term's monomial at `point`.
    pub fn at<F: Field>(&self, field: &F, mut values: Vec<F::Element>, point: &[F::Element]) -> Vec<F::Element> {
        point.iter().enumerate().for_each(|(column, value)| self.mul_by_powers(field, &mut values, column, value));
        values
    }

    /// That over the integers.
    pub fn whole_image(&self, point: &[i64]) -> Vec<Integer> {
        let table = |(&value, &degree): (&i64, &u32)| {
            let powers = std::iter::successors(Some(Integer::ONE), |power| Some(power * Integer::from(value)));
            Vec::from_iter(powers.take(degree as usize + 1))
        };
        let (tables, mut image) =
            (Vec::from_iter(point.iter().zip(&self.degrees).map(table)), vec![Integer::ZERO; self.ends.len()]);
        for (term, power) in self.powers().enumerate() {
            poll_at(term);
            let factors = tables.iter().zip(&self.columns).map(|(table, column)| &table[column[term] as usize]);
            image[power] += factors.fold(Integer::ONE, |product, factor| product * factor) * self.coefficients[term];
        }
        image
    }

    /// The univariate image at `point`, not trimmed.
    pub fn image<F: Field>(&self, field: &F, point: &[F::Element]) -> Vec<F::Element> {
        let values = self.at(field, self.residues(field), point);
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| field.total(&values[start..end])).collect()
    }
}
