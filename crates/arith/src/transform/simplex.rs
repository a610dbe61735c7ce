//! Evaluation and interpolation for polynomials of bounded total degree (van der Hoeven and Schost).
//!
//! In `k` variables such a polynomial fills only one part in `k!` of its box. Changing to Newton's basis and from
//! there to values are triangular steps along each axis, so they stay within the simplex and need no more points
//! than it has monomials.

use crate::control::{poll, poll_at, thresholds};
use crate::{Field, Modulus, running_totals};

/// The monomials up to a total degree. Their positions ascend in lexicographic order.
pub struct Simplex {
    variables: usize,
    degree: usize,
    /// `counts[k][d]` monomials in `k` variables have a degree below `d`.
    counts: Vec<Vec<usize>>,
    /// Each position's total degree, and its cell in the working order.
    places: Vec<(u32, u32)>,
    /// For each cell, the one that it comes from when the next variable moves to the front.
    rotation: Vec<u32>,
}

/// A matrix as rows, each of which starts at the diagonal if `upper` and ends there otherwise.
struct Triangle {
    rows: Vec<Vec<u64>>,
    upper: bool,
}

impl Simplex {
    /// The number of monomials and the time of a product, in products of two words.
    pub fn size_and_cost(variables: usize, degree: usize) -> (f64, f64) {
        let size: f64 = (1..=variables).map(|i| (degree + i) as f64 / i as f64).product();
        let pass = size * (1.5 + degree as f64 / (8 * variables) as f64) + 10.0 * (degree * degree) as f64;
        (size, (6 * variables * thresholds::SIMPLEX_COST.get()) as f64 / 100.0 * pass)
    }

    /// For at least two variables.
    pub fn new(variables: usize, degree: usize) -> Self {
        let sums = |row: &Vec<usize>| Some(running_totals(row.iter().copied()).collect());
        let constants = (0..degree + 2).map(|d| usize::from(d > 0)).collect();
        let counts = std::iter::successors(Some(constants), sums).take(variables + 1).collect();
        let mut simplex = Self { variables, degree, counts, places: Vec::new(), rotation: Vec::new() };
        let starts: Vec<usize> = simplex.blocks().map(|(start, ..)| start).collect();
        let cell = |exponents: &[u32]| {
            let rest = exponents[1..].iter().sum::<u32>() as usize;
            starts[rest]
                + exponents[0] as usize * simplex.counts[variables - 2][rest + 1]
                + simplex.rank(&exponents[2..], rest)
        };
        let (mut places, mut rotation) = (Vec::with_capacity(simplex.len()), vec![0; simplex.len()]);
        let (mut exponents, mut rotated) = (vec![0; variables], vec![0; variables]);
        for position in 0..simplex.len() {
            poll_at(position);
            rotated
                .iter_mut()
                .zip(exponents[1..].iter().chain(&exponents))
                .for_each(|(slot, &exponent)| *slot = exponent);
            let vector = cell(&exponents) as u32;
            rotation[cell(&rotated)] = vector;
            places.push((exponents.iter().sum(), vector));
            simplex.advance(&mut exponents);
        }
        (simplex.places, simplex.rotation) = (places, rotation);
        simplex
    }

    pub fn len(&self) -> usize {
        self.counts[self.variables][self.degree + 1]
    }

    /// Nothing for a monomial of too high a degree.
    pub fn position(&self, exponents: &[u32]) -> Option<usize> {
        let degree: usize = exponents.iter().map(|&exponent| exponent as usize).sum();
        (degree <= self.degree).then(|| self.rank(exponents, self.degree))
    }

    pub fn degree_at(&self, position: usize) -> u32 {
        self.places[position].0
    }

    /// Steps to the exponents of the next position.
    pub fn advance(&self, exponents: &mut [u32]) {
        let mut last = self.variables - 1;
        if exponents.iter().sum::<u32>() as usize == self.degree {
            let Some(top) = exponents.iter().rposition(|&exponent| exponent > 0).filter(|&top| top > 0) else { return };
            (exponents[top], last) = (0, top - 1);
        }
        exponents[last] += 1;
    }

    /// How many monomials up to `degree`, in as many variables as there are `exponents`, come before this one.
    fn rank(&self, exponents: &[u32], mut degree: usize) -> usize {
        let mut rank = 0;
        for (counts, &exponent) in self.counts[..=exponents.len()].iter().rev().zip(exponents) {
            rank += counts[degree + 1] - counts[degree + 1 - exponent as usize];
            degree -= exponent as usize;
        }
        rank
    }

    /// The working order has a matrix for each degree in the later variables, with a row for each power of the
    /// first. Gives the start, rows and columns of each.
    fn blocks(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        (0..=self.degree).scan(0, |start, rest| {
            let (rows, columns) = (self.degree + 1 - rest, self.counts[self.variables - 2][rest + 1]);
            Some((std::mem::replace(start, *start + rows * columns), rows, columns))
        })
    }

    /// From coefficients by position to values, in an order of their own.
    pub fn evaluate(&self, modulus: &Modulus, coefficients: Vec<u64>) -> Vec<u64> {
        let mut cells = vec![0; self.len()];
        self.places.iter().zip(&coefficients).for_each(|((_, cell), &value)| cells[*cell as usize] = value);
        let (mut scratch, to_values) = (coefficients, Triangle::newton_to_values(modulus, self.degree));
        (0..self.variables).for_each(|axis| {
            self.pass(modulus, &Triangle::to_newton(modulus, axis, self.degree), &mut cells, &mut scratch)
        });
        (0..self.variables).for_each(|_| self.pass(modulus, &to_values, &mut cells, &mut scratch));
        cells
    }

    pub fn interpolate(&self, modulus: &Modulus, mut cells: Vec<u64>) -> Vec<u64> {
        let (mut scratch, differences) = (vec![0; self.len()], Triangle::divided_differences(modulus, self.degree));
        (0..self.variables).for_each(|_| self.pass(modulus, &differences, &mut cells, &mut scratch));
        (0..self.variables).for_each(|axis| {
            self.pass(modulus, &Triangle::from_newton(modulus, axis, self.degree), &mut cells, &mut scratch)
        });
        scratch.iter_mut().zip(&self.places).for_each(|(value, (_, cell))| *value = cells[*cell as usize]);
        scratch
    }

    /// Applies a matrix along the first axis, and brings the next to the front.
    fn pass(&self, modulus: &Modulus, triangle: &Triangle, cells: &mut [u64], scratch: &mut [u64]) {
        scratch.fill(0);
        for (start, rows, columns) in self.blocks() {
            poll();
            let targets = scratch[start..start + rows * columns].chunks_mut(columns);
            for (i, (target, weights)) in targets.zip(&triangle.rows).enumerate() {
                let first = if triangle.upper { i } else { 0 };
                modulus.add_rows(
                    target,
                    &cells[start + first * columns..],
                    &weights[..weights.len().min(rows - first)],
                );
            }
        }
        cells.iter_mut().zip(&self.rotation).for_each(|(cell, &from)| *cell = scratch[from as usize]);
    }
}

/// The points on an axis are consecutive. Each axis starts somewhere else, far from where inputs tend to vanish.
fn point(modulus: &Modulus, axis: usize, index: usize) -> u64 {
    modulus.add(modulus.pow(0x1_2345_6789, axis as u64 + 2), index as u64)
}

impl Triangle {
    fn to_newton(modulus: &Modulus, axis: usize, degree: usize) -> Self {
        let mut row: Vec<u64> = (0..=degree).map(|i| u64::from(i == 0)).collect();
        let next = |i: usize| {
            let point = point(modulus, axis, i);
            row.truncate(degree + 1 - i);
            (1..row.len()).for_each(|j| row[j] = modulus.add(row[j], modulus.mul(row[j - 1], point)));
            row.clone()
        };
        Self { rows: (0..=degree).map(next).collect(), upper: true }
    }

    fn from_newton(modulus: &Modulus, axis: usize, degree: usize) -> Self {
        let (mut rows, mut basis) = (vec![Vec::new(); degree + 1], vec![1]);
        for j in 0..=degree {
            rows.iter_mut().zip(&basis).for_each(|(row, &coefficient)| row.push(coefficient));
            basis = modulus.convolve(&basis, &[modulus.neg(point(modulus, axis, j)), 1]);
        }
        Self { rows, upper: true }
    }

    fn newton_to_values(modulus: &Modulus, degree: usize) -> Self {
        let row =
            |i: u64| (0..=i).scan(1, |value, j| Some(std::mem::replace(value, modulus.mul(*value, i - j)))).collect();
        Self { rows: (0..=degree as u64).map(row).collect(), upper: false }
    }

    fn divided_differences(modulus: &Modulus, degree: usize) -> Self {
        let factorials =
            (1..degree as u64 + 2).scan(1, |value, j| Some(std::mem::replace(value, modulus.mul(*value, j))));
        let mut inverses: Vec<u64> = factorials.collect();
        modulus.invert_all(&mut inverses);
        let entry = |i: usize, j: usize| {
            modulus.mul(inverses[j], if (i - j) % 2 == 1 { modulus.neg(inverses[i - j]) } else { inverses[i - j] })
        };
        Self { rows: (0..=degree).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect(), upper: false }
    }
}
