//! Giving a polynomial a main variable in which its leading coefficient is a single term.
//!
//! Write `x_i * t^w_i` for each variable `x_i`, with weights that make one term heavier than all others.
//! Then every factor has a single term for its leading coefficient in `t`, and no factor is free of `t`.
//! So univariate images can simply be made monic: there is no content, and no leading coefficient to distribute.

use super::Flat;
use super::interpolate::Terms;
use crate::arith::{Integer, Modulus, vector};
use crate::control::{Control, Math, Result, explain, limits};

/// A weight for each variable. Most often only one is not zero, and `t` is that variable or its reciprocal.
#[derive(Clone, Debug)]
pub(crate) struct Grading {
    weights: Vec<i64>,
    /// The degree in `t` of the polynomial that the weights were chosen for.
    pub degree: usize,
}

impl Grading {
    /// The gradings by a single variable that suit `poly`, which no variable divides.
    pub fn by_one_variable(poly: &Flat, degrees: &[u32]) -> Vec<Self> {
        let mut extremes = vec![[0usize; 2]; degrees.len()];
        for (exponents, _) in poly.terms() {
            for ((counts, exponent), degree) in extremes.iter_mut().zip(exponents).zip(degrees) {
                counts[0] += usize::from(exponent == degree);
                counts[1] += usize::from(*exponent == 0);
            }
        }
        let grading = |(variable, counts): (usize, &[usize; 2])| {
            let side = counts.iter().position(|&count| count == 1)?;
            let mut weights = vec![0; degrees.len()];
            weights[variable] = [1, -1][side];
            Some(Self { weights, degree: degrees[variable] as usize })
        };
        extremes.iter().enumerate().filter_map(grading).collect()
    }

    /// Small weights that suit `poly`, found by breaking one tie for the heaviest term after another.
    pub fn by_search(poly: &Flat, control: &Control) -> Result<Self> {
        /// How many variables each round tries.
        const TRIED: usize = 6;
        let (mut weights, mut sums) = (vec![0i64; poly.variables()], vec![0i64; poly.len()]);
        loop {
            control.check()?;
            let (ties, degree) = ties_and_spread(sums.iter().copied());
            limits::DEGREE.check(degree)?;
            if ties == 1 {
                return Ok(Self { weights, degree });
            }
            let top = sums.iter().max();
            let heaviest: Vec<usize> = (0..poly.len()).filter(|&term| sums.get(term) == top).collect();
            let varies =
                |&v: &usize| heaviest.iter().any(|&term| poly.exponents(term)[v] != poly.exponents(heaviest[0])[v]);
            let moved = |variable: usize, step: i64| {
                sums.iter().zip(poly.column(variable)).map(move |(sum, exponent)| sum + step * i64::from(exponent))
            };
            let moves = (0..poly.variables()).filter(varies).take(TRIED).flat_map(|v| [(v, 1), (v, -1)]);
            let best = moves.map(|(v, step)| (ties_and_spread(moved(v, step)), v, step)).min_by_key(|best| best.0);
            match best {
                Some(((fewer, _), variable, step)) if fewer < ties => {
                    sums = moved(variable, step).collect();
                    weights[variable] += step;
                }
                // Once the weights are large enough, a step of one can only break ties.
                _ => weights.iter_mut().chain(&mut sums).for_each(|weight| *weight *= 2),
            }
        }
    }

    /// A variable whose exponent follows from the weight and the other exponents, so that it can be set to 1.
    fn pivot(&self) -> Option<usize> {
        self.weights.iter().position(|weight| weight.abs() == 1)
    }

    fn weigh(&self, poly: &Flat) -> Vec<i64> {
        let mut sums = vec![0i64; poly.len()];
        for (variable, weight) in self.weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            sums.iter_mut().zip(poly.column(variable)).for_each(|(sum, e)| *sum += weight * i64::from(e));
        }
        sums
    }

    /// The degree in `t` of a polynomial, once `t` is divided out of it.
    pub fn degree_of(&self, poly: &Flat) -> usize {
        if poly.is_zero() { 0 } else { ties_and_spread(self.weigh(poly).into_iter()).1 }
    }

    pub fn explain(&self, control: &Control) {
        if let Math::Variable(_) = self.variable() {
            explain!(
                control,
                Leading,
                "The main variable is {}: its leading coefficient is a single term.",
                self.variable()
            );
        } else {
            let weights = Math::point(self.weights.iter().copied().enumerate().filter(|(_, weight)| *weight != 0));
            explain!(
                control,
                Leading,
                "With the weights {}, one term is heaviest. The main variable %t counts weight.",
                weights
            );
        }
    }

    /// What to call `t`.
    pub fn variable(&self) -> Math {
        match self.pivot() {
            Some(pivot) if self.weights.iter().map(|weight| weight.abs()).sum::<i64>() == self.weights[pivot] => {
                Math::Variable(pivot)
            }
            _ => Math::Text("%t".into()),
        }
    }

    /// The variables that stay beside `t`, of those with positive `degrees`.
    pub fn others(&self, degrees: &[u32]) -> Vec<usize> {
        let pivot = self.pivot();
        (0..degrees.len()).filter(|&variable| degrees[variable] > 0 && Some(variable) != pivot).collect()
    }

    /// Sorts the terms of `poly` by their degree in `t`.
    pub fn apply<'a>(&self, poly: &'a Flat, others: &[usize], control: &Control) -> Result<Graded<'a>> {
        let sums = self.weigh(poly);
        let (least, (_, degree)) = (sums.iter().copied().min().unwrap_or(0), ties_and_spread(sums.iter().copied()));
        control.reserve::<usize>(degree.saturating_mul(8))?;
        let (order, ends) = super::sweep::group(sums.iter().map(|sum| (sum - least) as usize), degree + 1);
        let column = |&variable: &usize| order.iter().map(|&term| poly.exponents(term)[variable]).collect();
        let columns: Vec<Vec<u32>> = others.iter().map(column).collect();
        let degrees = columns.iter().map(|column| column.iter().copied().max().unwrap_or(0)).collect();
        Ok(Graded {
            ends,
            columns,
            degrees,
            coefficients: order.iter().map(|&term| &poly.coefficients()[term]).collect(),
        })
    }

    /// The polynomial whose coefficients in `t` are `slots` of `terms`, with integers from `values`, stripped.
    pub fn restore(&self, others: &[usize], terms: &Terms, slots: std::ops::Range<usize>, values: &[Integer]) -> Flat {
        let mut rows = Vec::new();
        for (power, slot) in slots.enumerate() {
            for term in terms.slot(slot).filter(|&term| !values[term].is_zero()) {
                let weight: i64 =
                    others.iter().zip(terms.row(term)).map(|(&v, &e)| self.weights[v] * i64::from(e)).sum();
                rows.push((term, power as i64 - weight));
            }
        }
        let pivot = self.pivot();
        let sign = pivot.map_or(0, |pivot| self.weights[pivot]);
        let least = rows.iter().map(|(_, rest)| sign * rest).min().unwrap_or(0);
        let (mut poly, mut exponents) = (Flat::zero(self.weights.len()), vec![0; self.weights.len()]);
        for (term, rest) in rows {
            others.iter().zip(terms.row(term)).for_each(|(&variable, &exponent)| exponents[variable] = exponent);
            pivot.iter().for_each(|&pivot| exponents[pivot] = (sign * rest - least) as u32);
            poly.push(&exponents, values[term].clone());
        }
        poly.sorted().stripped()
    }
}

/// How many of `sums` tie for the greatest, and how far that is from the least.
fn ties_and_spread(sums: impl Iterator<Item = i64> + Clone) -> (usize, usize) {
    let (least, greatest) = sums.clone().fold((i64::MAX, i64::MIN), |(low, high), sum| (low.min(sum), high.max(sum)));
    (sums.filter(|&sum| sum == greatest).count(), (greatest - least) as usize)
}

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
        let (degree, exponents) = (self.degrees[column] as usize, &self.columns[column]);
        if value == 1 || degree == 0 {
        } else if degree <= 64 * exponents.len() {
            vector::mul_gathered(modulus, values, &modulus.powers(value, degree + 1), exponents);
        } else {
            values.iter_mut().zip(exponents).for_each(|(x, &e)| *x = modulus.mul(*x, modulus.pow(value, e.into())));
        }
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
