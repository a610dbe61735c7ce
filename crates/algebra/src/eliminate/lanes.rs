//! Gaussian elimination at many points side by side, in an order of pivots that is fixed in advance.

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::{Matrix, is_odd_permutation};
use hensel_arith::{Field, Integer, Modulus, primes};

use super::Sparse;
use crate::poly::interpolate::{Bounded, Inputs, Rows, on_a_line};
use crate::poly::{Domain, Flat, PolyRing};

/// Cramer's rule for a square matrix with right sides beside it: the determinant, then its products with the unknowns
/// of each side.
pub struct Cramer<'a> {
    matrix: &'a Sparse<Flat>,
    pub(super) inputs: Inputs<'a>,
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
pub(super) fn inverted<F: Field>(field: &F, lanes: &[F::Element], has_failed: &mut [bool]) -> Vec<F::Element> {
    let mut inverses = lanes.to_vec();
    for (value, has_failed) in inverses.iter_mut().zip(has_failed).filter(|(value, _)| field.is_zero(value)) {
        (*value, *has_failed) = (field.one(), true);
    }
    field.invert_all(&mut inverses);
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

    fn image<'b, F: Field>(&self, field: &'b F, values: &[Vec<F::Element>], lane: usize) -> Matrix<'b, F> {
        let (width, mut cells) =
            (self.matrix.width, vec![F::Element::default(); self.matrix.rows.len() * self.matrix.width]);
        self.matrix.entries().zip(values).for_each(|((i, j, _), lanes)| cells[i * width + j] = lanes[lane].clone());
        Matrix { field, width, cells }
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
    pub(super) fn products(&self) -> usize {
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

    /// From the lanes of each entry, those of each output.
    pub(super) fn solve<F: Field>(&self, field: &F, values: Rows<F>) -> Result<Rows<F>> {
        let (lanes, size) = (values[0].len(), self.matrix.rows.len());
        let mut has_failed = vec![self.steps.is_empty(); lanes];
        let mut outputs = match self.steps.is_empty() {
            true => vec![vec![F::Element::default(); lanes]; 1 + size * self.sides().len()],
            false if self.is_dense() => vec![self.decompose(field, &values, &mut has_failed)?],
            false => self.follow_steps(field, &values, &mut has_failed)?,
        };
        for lane in (0..lanes).filter(|&lane| has_failed[lane]) {
            let alone = self.solve_one(self.image(field, &values, lane))?;
            outputs.iter_mut().zip(alone).for_each(|(output, value)| output[lane] = value);
        }
        Ok(outputs)
    }

    /// That of the order of the pivots.
    fn sign<F: Field>(&self, field: &F) -> F::Element {
        let (rows, columns): (Vec<usize>, Vec<usize>) = self.steps.iter().map(|step| (step.row, step.column)).unzip();
        if is_odd_permutation(&rows) == is_odd_permutation(&columns) { field.one() } else { field.neg(&field.one()) }
    }

    /// Whether it is a square that fills in so much that its zeros save nothing.
    fn is_dense(&self) -> bool {
        self.sides().is_empty()
            && 5 * self.steps.iter().map(|step| step.below.len() * step.beside.len()).sum::<usize>()
                > self.steps.len().pow(3)
    }

    /// The determinant by Crout's decomposition, in which each entry is one sum of products and so is reduced once.
    fn decompose<F: Field>(
        &self,
        field: &F,
        values: &[Vec<F::Element>],
        has_failed: &mut [bool],
    ) -> Result<Vec<F::Element>> {
        let (lanes, size, zero) = (has_failed.len(), self.steps.len(), F::Element::default);
        let (mut determinant, mut entries) = (vec![self.sign(field); lanes], vec![None; size * size]);
        self.matrix.entries().zip(values).for_each(|((i, j, _), lanes)| entries[i * size + j] = Some(lanes));
        // For each row its part of the lower triangle; for each column its part of the upper one, negated and reversed.
        let mut lower = Vec::from_iter((0..size).map(|row| Vec::with_capacity(row * lanes)));
        let mut upper = Vec::from_iter((0..size).map(|column| vec![zero(); column * lanes]));
        let mut value = vec![zero(); lanes];
        for done in 0..size {
            self.control.check()?;
            let remainder =
                |value: &mut [F::Element], (i, j): (usize, usize), row: &[F::Element], column: &[F::Element]| {
                    match entries[self.steps[i].row * size + self.steps[j].column] {
                        Some(entry) => value.clone_from_slice(entry),
                        None => value.fill(zero()),
                    }
                    field.add_crossed_rows(value, &row[..done * lanes], &column[column.len() - done * lanes..]);
                };
            remainder(&mut value, (done, done), &lower[done], &upper[done]);
            field.mul_all(&mut determinant, &value);
            if done + 1 == size {
                break;
            }
            let mut inverse = inverted(field, &value, has_failed);
            field.scale(&mut inverse, &field.neg(&field.one()));
            for later in done + 1..size {
                remainder(&mut value, (later, done), &lower[later], &upper[done]);
                lower[later].extend_from_slice(&value);
                remainder(&mut value, (done, later), &lower[done], &upper[later]);
                field.mul_all(&mut value, &inverse);
                upper[later][(later - done - 1) * lanes..][..lanes].clone_from_slice(&value);
            }
        }
        Ok(determinant)
    }

    fn follow_steps<F: Field>(
        &self,
        field: &F,
        values: &[Vec<F::Element>],
        has_failed: &mut [bool],
    ) -> Result<Rows<F>> {
        let (lanes, size, width) = (has_failed.len(), self.matrix.rows.len(), self.matrix.width);
        let mut cells = vec![Vec::new(); size * width];
        self.matrix.entries().zip(values).for_each(|((i, j, _), lanes)| cells[i * width + j] = lanes.clone());
        let (mut determinant, minus_one) = (vec![self.sign(field); lanes], field.neg(&field.one()));
        let mut pivot_rows = Vec::new();
        for Step { row, column, below, beside } in &self.steps {
            self.control.check()?;
            field.mul_all(&mut determinant, &cells[row * width + column]);
            let mut inverse = inverted(field, &cells[row * width + column], has_failed);
            field.scale(&mut inverse, &minus_one);
            let mut negated: Rows<F> = beside.iter().map(|j| std::mem::take(&mut cells[row * width + j])).collect();
            negated.iter_mut().for_each(|entry| field.mul_all(entry, &inverse));
            for i in below {
                let weight = std::mem::take(&mut cells[i * width + column]);
                for (j, entry) in beside.iter().zip(&negated) {
                    cells[i * width + j].resize(lanes, F::Element::default());
                    field.add_crossed_rows(&mut cells[i * width + j], &weight, entry);
                }
            }
            pivot_rows.push(negated);
        }
        let mut outputs = vec![determinant.clone()];
        field.scale(&mut determinant, &minus_one);
        for side in self.sides() {
            let mut unknowns = vec![Vec::new(); size];
            for (step, negated) in self.steps.iter().zip(&pivot_rows).rev() {
                let mut sum = vec![F::Element::default(); lanes];
                for (&j, entry) in step.beside.iter().zip(negated).filter(|(j, _)| **j < size || **j == side) {
                    field.add_crossed_rows(&mut sum, entry, unknowns.get(j).unwrap_or(&determinant));
                }
                unknowns[step.column] = sum;
            }
            outputs.extend(unknowns);
        }
        Ok(outputs)
    }

    /// At one point, where the matrix may be singular.
    fn solve_one<F: Field>(&self, Matrix { field, width, cells }: Matrix<F>) -> Result<Vec<F::Element>> {
        let (size, sides) = (self.matrix.rows.len(), self.sides());
        let with = |replaced: usize, side: usize| {
            let row = |i: usize| (0..size).map(move |j| i * width + if j == replaced { side } else { j });
            let cells = (0..size).flat_map(row).map(|place| cells[place].clone()).collect();
            Matrix { field, width: size, cells }.determinant(self.control)
        };
        if sides.is_empty() {
            return Ok(vec![with(size, 0)?]);
        }
        let places = itertools::iproduct!(sides.clone(), 0..size);
        match (Matrix { field, width, cells: cells.clone() }).solve(self.control)? {
            Some((whole, unknowns)) => {
                let scaled = places.map(|(side, i)| field.mul(&whole, &unknowns[i * sides.len() + side - size]));
                Ok(std::iter::once(whole.clone()).chain(scaled).collect())
            }
            None => std::iter::once(Ok(F::Element::default())).chain(places.map(|(side, i)| with(i, side))).collect(),
        }
    }
}
