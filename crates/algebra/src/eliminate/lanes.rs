//! Gaussian elimination at many points side by side, in an order of pivots that is fixed in advance.

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::{Matrix, is_odd_permutation};
use hensel_arith::{Field, Integer, Modulus, primes};

use super::Sparse;
use crate::poly::interpolate::{Bounded, Inputs, on_a_line};
use crate::poly::{Domain, Flat, PolyRing};

/// Cramer's rule for a square matrix with right sides beside it: the determinant, then its products with the unknowns
/// of each side.
pub struct Cramer<'a> {
    matrix: &'a Sparse<Flat>,
    inputs: Inputs<'a>,
    /// None if the matrix seems singular.
    steps: Vec<Step>,
    control: &'a Control,
}

struct Step {
    row: usize,
    column: usize,
    /// The other rows that have an entry in the pivot's column, and the other columns of the pivot's row.
    below: Vec<usize>,
    beside: Vec<usize>,
}

/// The modulus for images that only steer.
fn steering_prime(domain: &Domain) -> Modulus {
    domain
        .prime()
        .and_then(Integer::to_modulus)
        .filter(|prime| prime.value() >= 1 << 8)
        .unwrap_or(primes::FOURIER[0].modulus)
}

/// Inverts each lane. A zero is marked as failed, and counts as 1.
pub(super) fn inverted(prime: &Modulus, lanes: &[u64], has_failed: &mut [bool]) -> Vec<u64> {
    lanes.iter().zip(has_failed).for_each(|(&value, has_failed)| *has_failed |= value == 0);
    let mut inverses: Vec<u64> = lanes.iter().map(|&value| value.max(1)).collect();
    prime.invert_all(&mut inverses);
    inverses
}

impl<'a> Cramer<'a> {
    pub fn new(matrix: &'a Sparse<Flat>, domain: &Domain, control: &'a Control) -> Result<Self> {
        let inputs = Inputs::new(&Vec::from_iter(matrix.entries().map(|(.., entry)| entry)));
        let (mut this, prime) = (Self { matrix, inputs, steps: Vec::new(), control }, steering_prime(domain));
        for _ in 0..2 {
            let point = Vec::from_iter(
                prime.random_units(this.inputs.dimension(), &mut control.rng()).chunks(1).map(Vec::from),
            );
            let values = this.inputs.at(&prime, &this.inputs.weights(&prime), &point, 1);
            if let Some(steps) = this.choose_pivots(this.image(&prime, &values, 0))? {
                this.steps = steps;
                break;
            }
        }
        Ok(this)
    }

    fn image<'b>(&self, prime: &'b Modulus, values: &[Vec<u64>], lane: usize) -> Matrix<'b, Modulus> {
        let (width, mut cells) = (self.matrix.width, vec![0; self.matrix.rows.len() * self.matrix.width]);
        self.matrix.entries().zip(values).for_each(|((i, j, _), lanes)| cells[i * width + j] = lanes[lane]);
        Matrix { field: prime, width, cells }
    }

    /// The shortest row, and in it the shortest column, keep the fill low. An image tells which entries are not zero.
    fn choose_pivots(&self, Matrix { field, width, mut cells }: Matrix<Modulus>) -> Result<Option<Vec<Step>>> {
        let size = self.matrix.rows.len();
        let (mut is_held, mut counts) = (vec![false; cells.len()], [vec![0; size], vec![0; width]]);
        for (i, j, _) in self.matrix.entries() {
            (is_held[i * width + j], counts[0][i], counts[1][j]) = (true, counts[0][i] + 1, counts[1][j] + 1);
        }
        let (mut open, mut steps) = (Vec::from_iter(0..size), Vec::new());
        while let Some(place) = (0..open.len()).min_by_key(|&place| counts[0][open[place]]) {
            self.control.check()?;
            let row = open.remove(place);
            let usable = (0..size).filter(|&j| cells[row * width + j] != 0);
            let Some(column) = usable.min_by_key(|&j| counts[1][j]) else { return Ok(None) };
            let beside: Vec<usize> = (0..width).filter(|&j| j != column && is_held[row * width + j]).collect();
            let below: Vec<usize> = open.iter().copied().filter(|&i| is_held[i * width + column]).collect();
            let (pivot, inverse) = (cells[row * width..][..width].to_vec(), field.inverse(cells[row * width + column]));
            beside.iter().for_each(|&j| counts[1][j] -= 1);
            for &i in &below {
                let weight = field.neg(field.mul(cells[i * width + column], inverse));
                field.add_scaled(&mut cells[i * width..][..width], &pivot, &weight);
                (is_held[i * width + column], counts[0][i]) = (false, counts[0][i] - 1);
                for &j in beside.iter().filter(|&&j| !std::mem::replace(&mut is_held[i * width + j], true)) {
                    (counts[0][i], counts[1][j]) = (counts[0][i] + 1, counts[1][j] + 1);
                }
            }
            steps.push(Step { row, column, below, beside });
        }
        Ok(Some(steps))
    }

    fn sides(&self) -> std::ops::Range<usize> {
        self.matrix.rows.len()..self.matrix.width
    }

    /// For one point.
    fn products(&self) -> usize {
        let of = |step: &Step| (step.below.len() + 1 + self.sides().len()) * step.beside.len() + 24;
        let size = self.matrix.rows.len();
        if self.steps.is_empty() { size * (size * size + 40 * size + 600) } else { self.steps.iter().map(of).sum() }
    }

    fn bounded(&self, domain: &Domain) -> Option<Bounded<'_>> {
        let outputs = 1 + self.matrix.rows.len() * self.sides().len();
        Bounded::new(
            &self.inputs,
            outputs,
            |degrees| self.matrix.minor_degree(degrees),
            self.matrix.minor_bits(),
            domain,
        )
    }

    /// That of [`Self::interpolate`], in nanoseconds; infinite if it cannot run.
    pub fn cost(&self, domain: &Domain) -> f64 {
        self.bounded(domain).map_or(f64::INFINITY, |bounded| bounded.cost(self.products()))
    }

    pub fn interpolate(&self, domain: &Domain) -> Result<Vec<Flat>> {
        let (bounded, solve) =
            (self.bounded(domain).expect("the cost is finite"), |prime: &_, values| self.solve(prime, values));
        let outputs = bounded.run(self.matrix.variables, self.products(), &solve, self.control)?;
        outputs.into_iter().map(|output| domain.reduce(output, self.control)).collect()
    }

    /// The share of the determinant's degree that stays in the denominators, as some unknowns along a line show it.
    pub fn uncancelled_share(&self, domain: &Domain) -> Result<f64> {
        const MOST_DEGREE: usize = 250;
        let (prime, degree) = (steering_prime(domain), self.matrix.minor_degree(&self.inputs.degrees(|_| 1)) as usize);
        if degree > MOST_DEGREE || self.steps.is_empty() {
            return Ok(1.0);
        }
        let ring = PolyRing::new(&prime, self.control);
        let lines = on_a_line(&self.inputs, degree, &prime, &|prime, values| self.solve(prime, values), self.control)?;
        let (whole, mut kept) = (ring.trim(lines[0].clone()), 0);
        for numerator in lines[1..].iter().step_by(lines.len().div_ceil(12)) {
            kept = kept.max(whole.len().saturating_sub(ring.gcd(&whole, &ring.trim(numerator.clone()))?.len()));
        }
        Ok((kept + 1) as f64 / whole.len().max(1) as f64)
    }

    fn solve(&self, prime: &Modulus, values: Vec<Vec<u64>>) -> Result<Vec<Vec<u64>>> {
        let (lanes, size) = (values[0].len(), self.matrix.rows.len());
        let mut has_failed = vec![self.steps.is_empty(); lanes];
        let mut outputs = match self.steps.is_empty() {
            true => vec![vec![0; lanes]; 1 + size * self.sides().len()],
            false => self.follow_steps(prime, &values, &mut has_failed)?,
        };
        for lane in (0..lanes).filter(|&lane| has_failed[lane]) {
            let alone = self.solve_one(self.image(prime, &values, lane))?;
            outputs.iter_mut().zip(alone).for_each(|(output, value)| output[lane] = value);
        }
        Ok(outputs)
    }

    fn follow_steps(&self, prime: &Modulus, values: &[Vec<u64>], has_failed: &mut [bool]) -> Result<Vec<Vec<u64>>> {
        let (lanes, size, width) = (has_failed.len(), self.matrix.rows.len(), self.matrix.width);
        let mut cells = vec![Vec::new(); size * width];
        self.matrix.entries().zip(values).for_each(|((i, j, _), lanes)| cells[i * width + j] = lanes.clone());
        let (rows, columns): (Vec<usize>, Vec<usize>) = self.steps.iter().map(|step| (step.row, step.column)).unzip();
        let is_negated = is_odd_permutation(&rows) != is_odd_permutation(&columns);
        let (mut determinant, minus_one) = (vec![if is_negated { prime.neg(1) } else { 1 }; lanes], prime.neg(1));
        let mut pivot_rows = Vec::new();
        for Step { row, column, below, beside } in &self.steps {
            self.control.check()?;
            prime.mul_all(&mut determinant, &cells[row * width + column]);
            let mut inverse = inverted(prime, &cells[row * width + column], has_failed);
            prime.scale(&mut inverse, &minus_one);
            let mut negated: Vec<Vec<u64>> =
                beside.iter().map(|j| std::mem::take(&mut cells[row * width + j])).collect();
            negated.iter_mut().for_each(|entry| prime.mul_all(entry, &inverse));
            for i in below {
                let weight = std::mem::take(&mut cells[i * width + column]);
                for (j, entry) in beside.iter().zip(&negated) {
                    cells[i * width + j].resize(lanes, 0);
                    prime.add_crossed_rows(&mut cells[i * width + j], &weight, entry);
                }
            }
            pivot_rows.push(negated);
        }
        let mut outputs = vec![determinant.clone()];
        prime.scale(&mut determinant, &minus_one);
        for side in self.sides() {
            let mut unknowns = vec![Vec::new(); size];
            for (step, negated) in self.steps.iter().zip(&pivot_rows).rev() {
                let mut sum = vec![0; lanes];
                for (&j, entry) in step.beside.iter().zip(negated).filter(|(j, _)| **j < size || **j == side) {
                    prime.add_crossed_rows(&mut sum, entry, unknowns.get(j).unwrap_or(&determinant));
                }
                unknowns[step.column] = sum;
            }
            outputs.extend(unknowns);
        }
        Ok(outputs)
    }

    /// At one point, where the matrix may be singular.
    fn solve_one(&self, Matrix { field, width, cells }: Matrix<Modulus>) -> Result<Vec<u64>> {
        let (size, sides) = (self.matrix.rows.len(), self.sides());
        let with = |replaced: usize, side: usize| {
            let row = |i: usize| (0..size).map(move |j| i * width + if j == replaced { side } else { j });
            let cells = (0..size).flat_map(row).map(|place| cells[place]).collect();
            Matrix { field, width: size, cells }.determinant(self.control)
        };
        if sides.is_empty() {
            return Ok(vec![with(size, 0)?]);
        }
        let places = itertools::iproduct!(sides.clone(), 0..size);
        match (Matrix { field, width, cells: cells.clone() }).solve(self.control)? {
            Some((whole, unknowns)) => {
                let scaled = places.map(|(side, i)| field.mul(whole, unknowns[i * sides.len() + side - size]));
                Ok(std::iter::once(whole).chain(scaled).collect())
            }
            None => std::iter::once(Ok(0)).chain(places.map(|(side, i)| with(i, side))).collect(),
        }
    }
}
