//! Giving a polynomial a main variable in which its leading coefficient is a single term.
//!
//! Write `x_i * t^w_i` for each variable `x_i`, with weights that make one term heavier than all others.
//! Then every factor has a single term for its leading coefficient in `t`, and no factor is free of `t`.
//! So univariate images can simply be made monic: there is no content, and no leading coefficient to distribute.

use hensel_arith::control::{Control, Math, Result, explain, limits, polled};
use hensel_arith::vector::widened;
use hensel_arith::{Field, Integer, word_gcd};

use super::interpolate::Monomials;
use super::{Flat, Graded};

/// A weight for each variable. Most often only one is not zero, and `t` is that variable or its reciprocal.
#[derive(Clone, Debug)]
pub struct Grading {
    weights: Vec<i64>,
    /// The weight that one power of `t` stands for.
    step: usize,
    /// The degree in `t` of the polynomial that the weights were chosen for.
    pub degree: usize,
}

impl Grading {
    /// The gradings by a single variable that suit `poly`, which no variable divides.
    pub fn by_one_variable(poly: &Flat, degrees: &[u32]) -> Vec<Self> {
        let ends = [poly.terms_at(degrees), poly.terms_at(&vec![0; degrees.len()])];
        let grading = |variable: usize| {
            let side = ends.iter().position(|counts| counts[variable] == 1)?;
            let mut weights = vec![0; degrees.len()];
            weights[variable] = [1, -1][side];
            Some(Self { weights, step: 1, degree: degrees[variable] as usize })
        };
        (0..degrees.len()).filter_map(grading).collect()
    }

    /// Small weights that suit `poly`, found by breaking one tie for the heaviest term after another.
    pub fn by_search(poly: &Flat, control: &Control) -> Result<Self> {
        /// How many variables each round tries.
        const TRIED: usize = 6;
        let (mut weights, mut sums) = (vec![0i64; poly.variables()], vec![0i64; poly.len()]);
        loop {
            control.check()?;
            let (ties, degree) = ties_and_spread(&sums);
            limits::DEGREE.check(degree)?;
            if ties == 1 {
                return Ok(Self { weights, step: 1, degree });
            }
            let top = sums.iter().max();
            let heaviest: Vec<usize> = (0..poly.len()).filter(|&term| sums.get(term) == top).collect();
            let varies =
                |&v: &usize| heaviest.iter().any(|&term| poly.exponents(term)[v] != poly.exponents(heaviest[0])[v]);
            let moved = |variable: usize, step: i64| {
                let column = poly.column(variable);
                Vec::from_iter(sums.iter().zip(column).map(|(sum, exponent)| sum + step * i64::from(exponent)))
            };
            let moves = (0..poly.variables()).filter(varies).take(TRIED).flat_map(|v| [(v, 1), (v, -1)]);
            let best = moves.map(|(v, step)| (ties_and_spread(&moved(v, step)), v, step)).min_by_key(|best| best.0);
            match best {
                Some(((fewer, _), variable, step)) if fewer < ties => {
                    sums = moved(variable, step);
                    weights[variable] += step;
                }
                // Once the weights are large enough, a step of one can only break ties.
                _ => weights.iter_mut().chain(&mut sums).for_each(|weight| *weight *= 2),
            }
        }
    }

    /// The same grading, in which `poly` is no polynomial in the power of `t` by a prime, so that it has a derivative
    /// modulo that prime.
    pub fn separable(mut self, poly: &Flat, prime: &Integer) -> Self {
        let Some(prime) = prime.to_usize().filter(|&prime| prime <= self.degree) else { return self };
        let stride = self.powers(poly).0.fold(0, |stride, power| word_gcd(power as u64, stride)) as usize;
        while stride.is_multiple_of(self.step * prime) {
            (self.step, self.degree) = (self.step * prime, self.degree / prime);
        }
        self
    }

    /// `t` times the derivative in `t`.
    pub fn derivative(&self, poly: &Flat) -> Flat {
        let mut powers = self.powers(poly).0;
        poly.map_coefficients(|c| c * Integer::from(powers.next().unwrap_or(0)))
    }

    /// A variable whose exponent follows from the weight and the other exponents, so that it can be set to 1.
    fn pivot(&self) -> Option<usize> {
        self.weights.iter().position(|weight| weight.abs() == 1)
    }

    /// Each term's degree in `t` once `t` is divided out, and the greatest of them.
    fn powers(&self, poly: &Flat) -> (impl Iterator<Item = usize> + Clone + use<>, usize) {
        let mut sums = vec![0i64; poly.len()];
        for (variable, weight) in self.weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            sums.iter_mut().zip(poly.column(variable)).for_each(|(sum, e)| *sum += weight * i64::from(e));
        }
        let [least, greatest] = extremes(&sums);
        if self.step > 1 {
            sums.iter_mut().for_each(|sum| *sum = least + (*sum - least) / self.step as i64);
        }
        (sums.into_iter().map(move |sum| (sum - least) as usize), (greatest - least) as usize / self.step)
    }

    /// The coefficient of the heaviest term of the polynomial that the weights were chosen for.
    pub fn leading<'a>(&self, poly: &'a Flat) -> &'a Integer {
        let (mut powers, degree) = self.powers(poly);
        &poly.coefficients()[powers.position(|power| power == degree).unwrap_or(0)]
    }

    /// The degree in `t` of a polynomial, once `t` is divided out of it.
    pub fn degree_of(&self, poly: &Flat) -> usize {
        if poly.is_zero() { 0 } else { self.powers(poly).1 }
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

    /// The image in `t`, not trimmed, with values for the `others`. For one image, this beats [`Self::apply`].
    pub fn image<F: Field>(
        &self,
        poly: &Flat,
        field: &F,
        (others, point): (&[usize], &[F::Element]),
        control: &Control,
    ) -> Result<Vec<F::Element>> {
        let ((powers, degree), degrees) = (self.powers(poly), poly.degrees());
        control.reserve::<F::Element>(degree.saturating_mul(8))?;
        let mut values: Vec<F::Element> = polled(poly.coefficients()).map(|(_, c)| field.element(c)).collect();
        let (mut image, mut column) = (vec![F::Element::default(); degree + 1], Vec::new());
        for (&variable, value) in others.iter().zip(point) {
            column.clear();
            column.extend(poly.column(variable));
            field.mul_by_powers(&mut values, value, &column, degrees[variable]);
        }
        powers.zip(values).for_each(|(power, value)| image[power] = field.add(&image[power], &value));
        Ok(image)
    }

    /// Sorts the terms of `poly` by their degree in `t`.
    pub fn apply<'a>(&self, poly: &'a Flat, others: &[usize], control: &Control) -> Result<Graded<'a>> {
        let (powers, degree) = self.powers(poly);
        control.reserve::<usize>(degree.saturating_mul(8))?;
        let (order, ends) = super::sweep::group(powers, degree + 1);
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

    /// The polynomial whose coefficients in `t` are `slots` of `terms`, with integers from `values`.
    /// No variable divides it.
    pub fn restore(
        &self,
        others: &[usize],
        terms: &Monomials,
        slots: std::ops::Range<usize>,
        values: &[Integer],
    ) -> Flat {
        let mut rows = Vec::new();
        for (power, slot) in slots.enumerate() {
            for term in terms.slot(slot).filter(|&term| !values[term].is_zero()) {
                let weight: i64 =
                    others.iter().zip(terms.row(term)).map(|(&v, &e)| self.weights[v] * i64::from(e)).sum();
                rows.push((term, (power * self.step) as i64 - weight));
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
        let lowest = poly.lowest_degrees();
        poly.sorted().div_monomial(&lowest)
    }
}

/// The least and the greatest of at least one.
fn extremes(sums: &[i64]) -> [i64; 2] {
    widened(
        #[inline(always)]
        || sums.iter().fold([i64::MAX, i64::MIN], |[low, high], &sum| [low.min(sum), high.max(sum)]),
    )
}

/// How many of `sums` tie for the greatest, and how far that is from the least.
fn ties_and_spread(sums: &[i64]) -> (usize, usize) {
    let [least, greatest] = extremes(sums);
    let ties = widened(
        #[inline(always)]
        || sums.iter().filter(|&&sum| sum == greatest).count(),
    );
    (ties, (greatest - least) as usize)
}
