//! A run at one prime, recorded so that it can be replayed at eight more at once (Traverso).
//!
//! A replay leaves out the rows that reduced to zero and the terms that vanished. So that this is no accident of the
//! first prime, the first replay keeps pace with the run, and holds each step against the whole matrix.

use hensel_arith::control::{Control, Result, Rng};
use hensel_arith::vector::LANES;
use hensel_arith::vector::bundle::{Bundle, Residues};

use super::arithmetic::Found;
use super::matrix::Matrix;

struct Step {
    /// The rows that were of use. If the step eliminates, its first free columns are the pivots.
    matrix: Matrix,
    eliminates: bool,
    /// For each new coefficient, its free column times the number of rows, plus its row.
    results: Vec<u32>,
}

#[derive(Default)]
pub struct Trace(Vec<Step>);

/// The coefficients of a run in each lane.
pub struct Replay {
    pub bundle: Bundle,
    pub coefficients: Vec<Residues>,
    pub has_failed: [bool; LANES],
}

pub struct Recorder {
    pub trace: Trace,
    /// A lane fails here if it disagrees with the run too.
    pub witness: Replay,
    pub rng: Rng,
}

impl Trace {
    /// In word operations.
    pub fn work(&self) -> usize {
        self.0.iter().map(|step| 2 * step.matrix.rows * (step.matrix.entries() + step.results.len())).sum()
    }

    pub fn replay(&self, mut replay: Replay, control: &Control) -> Result<Replay> {
        let count = self.0.iter().map(|step| step.results.len()).sum();
        control.reserve::<Residues>(count)?;
        replay.coefficients.reserve(count);
        self.0.iter().try_for_each(|step| replay.take(step, control)).map(|()| replay)
    }
}

impl Replay {
    pub fn new(bundle: Bundle, inputs: impl Iterator<Item = Residues>) -> Self {
        let minus_one = Residues(bundle.0.each_ref().map(|prime| prime.value() - 1));
        Self { bundle, coefficients: [minus_one].into_iter().chain(inputs).collect(), has_failed: [false; LANES] }
    }

    fn run(&self, matrix: &Matrix, values: &mut [Residues], width: usize, control: &Control) -> Result<()> {
        for panel in &matrix.program {
            control.check()?;
            self.bundle.add_sums(values, width, panel, &self.coefficients);
        }
        Ok(())
    }

    fn take(&mut self, step: &Step, control: &Control) -> Result<()> {
        let Step { matrix, eliminates, results } = step;
        control.reserve::<Residues>(matrix.free * matrix.rows + Bundle::WIDTH * matrix.slots())?;
        let (mut columns, mut values) = (vec![Residues::default(); matrix.free * matrix.rows], Vec::new());
        for first in (0..matrix.rows).step_by(Bundle::WIDTH) {
            let width = Bundle::WIDTH.min(matrix.rows - first);
            values.clear();
            values.resize(matrix.slots() * width, Residues::default());
            (0..width).for_each(|row| values[(first + row) * width + row] = Residues([1; LANES]));
            self.run(matrix, &mut values, width, control)?;
            for (column, slot) in
                columns.chunks_mut(matrix.rows).zip(values[matrix.first_free() * width..].chunks(width))
            {
                column[first..][..width].copy_from_slice(slot);
            }
        }
        if *eliminates {
            self.bundle.solve(&mut columns, matrix.rows, &mut self.has_failed);
        }
        self.coefficients.extend(results.iter().map(|&cell| columns[cell as usize]));
        Ok(())
    }

    /// A random combination of all the rows must come to that of the new ones.
    fn confirm(&mut self, matrix: &Matrix, found: &[Found], rng: &mut Rng, control: &Control) -> Result<()> {
        let (primes, mut values) = (&self.bundle.0, vec![Residues::default(); matrix.slots()]);
        values[..matrix.rows].fill_with(|| Residues(primes.each_ref().map(|prime| rng.u64(..prime.value()))));
        self.run(matrix, &mut values, 1, control)?;
        let (weights, free) = values.split_at_mut(matrix.first_free());
        for (row, weight) in found.iter().zip(weights) {
            let weight = match row.lead {
                Some(lead) => std::mem::take(&mut free[lead]).0,
                None => std::array::from_fn(|lane| primes[lane].neg(weight.0[lane])),
            };
            for (&column, coefficient) in row.tail.iter().zip(&self.coefficients[row.start..]) {
                for (lane, (value, prime)) in free[column as usize].0.iter_mut().zip(primes).enumerate() {
                    *value =
                        prime.reduce(u128::from(weight[lane]) * u128::from(coefficient.0[lane]) + u128::from(*value));
                }
            }
        }
        for (lane, has_failed) in self.has_failed.iter_mut().enumerate() {
            *has_failed |= free.iter().any(|value| value.0[lane] != 0);
        }
        Ok(())
    }
}

impl Recorder {
    /// `pivots` are those of the rows that were of use, in the order of those rows.
    pub fn record(
        &mut self,
        matrix: &Matrix,
        is_used: &[bool],
        pivots: Option<&[usize]>,
        found: &[Found],
        control: &Control,
    ) -> Result<()> {
        let (mut free, mut places) = (pivots.unwrap_or_default().to_vec(), vec![usize::MAX; matrix.free]);
        free.iter().enumerate().for_each(|(place, &column)| places[column] = place);
        super::TERMS.check(found.len() * matrix.free)?;
        let mut results = Vec::new();
        for (number, row) in found.iter().enumerate() {
            let number = row.lead.map_or(number, |lead| places[lead]);
            for &column in &row.tail {
                let place = &mut places[column as usize];
                if *place == usize::MAX {
                    *place = free.len();
                    free.push(column as usize);
                }
                results.push((*place * found.len() + number) as u32);
            }
        }
        if !found.is_empty() {
            control.reserve::<[u32; 2]>(matrix.entries())?;
            let step = Step { matrix: matrix.restricted(is_used, &free), eliminates: pivots.is_some(), results };
            self.witness.take(&step, control)?;
            self.trace.0.push(step);
        }
        self.witness.confirm(matrix, found, &mut self.rng, control)
    }
}
