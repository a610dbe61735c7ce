//! The coefficients of a basis in one field, and the linear algebra that gives new ones.

use hensel_arith::Field;
use hensel_arith::control::{Control, Result, Rng};
use hensel_arith::vector::{LANES, Run};

use super::echelon::Echelon;
use super::matrix::Matrix;
use super::trace::Recorder;

/// How many rows go through a matrix together.
const BATCH: usize = 2 * LANES;

/// Random combinations miss a row with a chance below two to minus this.
const CERTAINTY_BITS: f64 = 64.0;

/// A row whose coefficients have been kept. Its terms are among the free columns of a matrix.
pub struct Found {
    pub lead: Option<usize>,
    pub tail: Vec<u32>,
    pub start: usize,
}

pub trait Arithmetic {
    /// The coefficients, if a matrix should hold them in place of their numbers.
    fn short_residues(&self) -> Option<&[u64]>;
    /// Rules for the span of the remainders, by descending leads.
    fn echelon(&mut self, matrix: &Matrix) -> Result<Vec<Found>>;
    /// The remainder of each row.
    fn remainders(&mut self, matrix: &Matrix) -> Result<Vec<Found>>;
}

pub struct InField<'a, F: Field> {
    pub field: &'a F,
    pub coefficients: Vec<F::Element>,
    /// With it, random combinations stand in for the rows, so that few reduce to zero.
    pub rng: Option<Rng>,
    pub recorder: Option<Recorder>,
    pub control: &'a Control,
}

/// What a matrix makes of a few combinations of its rows.
struct Batch<E> {
    remainders: Vec<E>,
    /// For a recorder: for each slot, a bit for each combination in which it is not zero.
    uses: Vec<u32>,
}

impl<'a, F: Field> InField<'a, F> {
    pub fn new(field: &'a F, inputs: Vec<F::Element>, control: &'a Control) -> Self {
        let coefficients = [field.neg(&field.one())].into_iter().chain(inputs).collect();
        Self { field, coefficients, rng: None, recorder: None, control }
    }

    /// Of the rows from `first` on, or else of random combinations.
    fn batch(&self, matrix: &Matrix, first: usize, count: usize, rng: Option<Rng>) -> Result<Batch<F::Element>> {
        let (field, width) = (self.field, count.next_multiple_of(LANES));
        let is_recorded = self.recorder.is_some() && rng.is_none();
        let mut start = vec![F::Element::default(); if rng.is_some() { matrix.rows } else { first + count } * width];
        match rng {
            Some(mut rng) => start.fill_with(|| field.random(&mut rng)),
            None => (0..count).for_each(|lane| start[(first + lane) * width + lane] = field.one()),
        }
        let results = if is_recorded { 0 } else { matrix.first_free() }..matrix.slots();
        let run = Run { program: &matrix.program, weights: &self.coefficients, width, start, results };
        let mut values = field.run_program(run, self.control)?;
        let used =
            |slot: &[F::Element]| slot.iter().rfold(0, |bits, value| bits << 1 | u32::from(!field.is_zero(value)));
        let uses = if is_recorded { values.chunks(width).map(used).collect() } else { Vec::new() };
        let mut remainders = vec![F::Element::default(); count * matrix.free];
        let first_free = values.len() - matrix.free * width;
        for (column, slot) in values[first_free..].chunks_mut(width).enumerate() {
            (0..count).for_each(|lane| remainders[lane * matrix.free + column] = std::mem::take(&mut slot[lane]));
        }
        Ok(Batch { remainders, uses })
    }

    /// The next batches, one for each thread.
    fn batches(&mut self, matrix: &Matrix, first: usize, are_random: bool) -> Result<Vec<Batch<F::Element>>> {
        let (control, work) = (self.control, 2 * matrix.entries());
        let firsts =
            (first..if are_random { usize::MAX } else { matrix.rows }).step_by(BATCH).take(control.tasks_at_once(work));
        let tasks =
            Vec::from_iter(firsts.map(|first| (first, self.rng.as_mut().filter(|_| are_random).map(Rng::fork))));
        control.map(work, tasks, |(first, rng)| {
            self.batch(matrix, first, if are_random { BATCH } else { BATCH.min(matrix.rows - first) }, rng)
        })
    }

    fn keep(&mut self, lead: Option<usize>, row: &[F::Element]) -> Result<Found> {
        let (field, start, mut tail) = (self.field, self.coefficients.len(), Vec::new());
        for (value, column) in row.iter().zip(0..).skip(lead.map_or(0, |lead| lead + 1)) {
            if !field.is_zero(value) {
                tail.push(column);
                self.coefficients.push(if lead.is_some() { field.neg(value) } else { value.clone() });
            }
        }
        super::TERMS.check(self.coefficients.len())?;
        Ok(Found { lead, tail, start })
    }
}

impl<E> Batch<E> {
    fn mark_used(&self, lanes: u32, is_used: &mut [bool]) {
        self.uses.iter().zip(is_used).for_each(|(uses, is_used)| *is_used |= uses & lanes != 0);
    }
}

impl<F: Field> Arithmetic for InField<'_, F> {
    fn short_residues(&self) -> Option<&[u64]> {
        self.field.as_short(&self.coefficients).filter(|_| self.recorder.is_none())
    }

    fn echelon(&mut self, matrix: &Matrix) -> Result<Vec<Found>> {
        let (mut echelon, mut is_used) = (Echelon::new(self.field, matrix.free), vec![false; matrix.slots()]);
        let enough = self.rng.as_ref().map(|_| (CERTAINTY_BITS / self.field.order().log2()).ceil() as usize);
        let enough = enough.filter(|enough| matrix.rows > BATCH.max(enough + LANES));
        let (mut taken, mut zeros) = (0, 0);
        // A recorder needs the rows themselves, but only until they span a random combination of all.
        let rng = self.recorder.as_mut().filter(|_| matrix.rows > 2 * BATCH).map(|recorder| recorder.rng.fork());
        let mut probe = rng.map(|rng| self.batch(matrix, 0, 1, Some(rng))).transpose()?.map(|batch| batch.remainders);
        while enough.map_or(taken < matrix.rows, |enough| zeros < enough)
            && echelon.pivots.len() < matrix.rows.min(matrix.free)
        {
            if let Some(probe) = &mut probe
                && echelon.spans(probe, self.control)?
            {
                break;
            }
            for mut batch in self.batches(matrix, taken, enough.is_some())? {
                let are_new = echelon.insert(std::mem::take(&mut batch.remainders), self.control)?;
                batch.mark_used(are_new.iter().rfold(0, |bits, &is_new| bits << 1 | u32::from(is_new)), &mut is_used);
                zeros = are_new.iter().fold(zeros, |zeros, &is_new| if is_new { 0 } else { zeros + 1 });
                taken += are_new.len();
            }
        }
        let mut order = Vec::from_iter(echelon.pivots.iter().copied().zip(0..));
        order.sort_unstable();
        let found =
            order.into_iter().map(|(lead, row)| self.keep(Some(lead), echelon.row(row))).collect::<Result<Vec<_>>>()?;
        if let Some(recorder) = &mut self.recorder {
            recorder.record(matrix, &is_used, Some(&echelon.pivots), &found, self.control)?;
        }
        Ok(found)
    }

    fn remainders(&mut self, matrix: &Matrix) -> Result<Vec<Found>> {
        let (mut found, mut is_used) = (Vec::new(), vec![false; matrix.slots()]);
        while found.len() < matrix.rows {
            for batch in self.batches(matrix, found.len(), false)? {
                batch.mark_used(u32::MAX, &mut is_used);
                for lane in 0..BATCH.min(matrix.rows - found.len()) {
                    found.push(self.keep(None, &batch.remainders[lane * matrix.free..][..matrix.free])?);
                }
            }
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.record(matrix, &is_used, None, &found, self.control)?;
        }
        Ok(found)
    }
}
