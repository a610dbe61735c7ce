//! The reduced row echelon form of any matrix, from which follow ranks, kernels, inverses and solutions.
//!
//! An image shows a largest square that is not singular. The other columns are solved for in that square, and the
//! other rows are checked exactly.

use std::collections::BTreeSet;

use hensel_arith::control::{Control, Error, Result, thresholds};
use hensel_arith::linalg::Matrix;
use hensel_arith::{Field, Integer};

use super::{Sparse, square};
use crate::poly::{Domain, Flat, Images, Job, Needs};
use crate::rational::{Fraction, Fractions};

const ATTEMPTS: usize = 8;

pub struct Reduced {
    /// The first columns that are independent, ascending.
    pub pivots: Vec<usize>,
    /// Each other column, and the weights with which those add up to it.
    pub others: Vec<(usize, Vec<Fraction>)>,
}

/// The rows and the columns of a square that is certainly not singular, and almost surely a largest one.
type Profile = [Vec<usize>; 2];

struct ProfileJob<'a> {
    matrix: &'a Sparse<Flat>,
    accept: &'a dyn Fn(Profile) -> Result<Option<()>>,
    control: &'a Control,
}

impl Job for ProfileJob<'_> {
    type Output = ();

    fn attempt<F: Field>(&self, images: &Images<F>, _: usize) -> Result<Option<()>> {
        let point = images.field.random_units(self.matrix.variables, &mut self.control.rng());
        (self.accept)(profile(self.matrix, images.field, &point, self.control)?)
    }
}

fn profile<F: Field>(matrix: &Sparse<Flat>, field: &F, point: &[F::Element], control: &Control) -> Result<Profile> {
    let value = |entry: &Flat| {
        entry.terms().fold(F::Element::default(), |sum, (exponents, coefficient)| {
            let powers = exponents.iter().zip(point).filter(|(exponent, _)| **exponent > 0);
            let term =
                powers.fold(field.element(coefficient), |term, (&e, x)| field.mul(&term, &field.raise(x, e.into())));
            field.add(&sum, &term)
        })
    };
    let (width, size) = (matrix.width, matrix.rows.len().saturating_mul(matrix.width));
    if size / thresholds::SPARSE_CELLS_PER_ENTRY.get() > matrix.rows.iter().map(Vec::len).sum()
        && let Some(profile) = sparse_profile(matrix, &value, size, field, control)?
    {
        return Ok(profile);
    }
    control.reserve::<F::Element>(size)?;
    let mut cells = vec![F::Element::default(); size];
    matrix.entries().for_each(|(i, j, entry)| cells[i * width + j] = value(entry));
    let (rows, mut columns) = Matrix { field, width, cells }.eliminate_downwards(width, control)?.profile();
    columns.sort_unstable();
    Ok([rows, columns])
}

/// The same without the zeros. Nothing once that has taken more steps than the whole matrix has `cells`.
fn sparse_profile<F: Field>(
    matrix: &Sparse<Flat>,
    value: &dyn Fn(&Flat) -> F::Element,
    mut cells: usize,
    field: &F,
    control: &Control,
) -> Result<Option<Profile>> {
    // For each column with a pivot, the rest of its row over the negated pivot.
    let mut pivots = vec![None::<Vec<(usize, F::Element)>>; matrix.width];
    let (mut kept, mut row, mut held) = (Vec::new(), vec![F::Element::default(); matrix.width], BTreeSet::new());
    for (number, entries) in matrix.rows.iter().enumerate() {
        for (column, entry) in entries {
            row[*column] = value(entry);
            held.insert(*column);
        }
        while let Some(column) = held.pop_first() {
            control.check()?;
            let lead = std::mem::take(&mut row[column]);
            if field.is_zero(&lead) {
                continue;
            }
            let Some(rest) = &pivots[column] else {
                let (scale, later) = (field.neg(&field.inverse(&lead)), std::mem::take(&mut held));
                pivots[column] =
                    Some(later.iter().map(|&j| (j, field.mul(&std::mem::take(&mut row[j]), &scale))).collect());
                kept.push(number);
                break;
            };
            let Some(left) = cells.checked_sub(rest.len() + 1) else { return Ok(None) };
            cells = left;
            for (j, entry) in rest {
                row[*j] = field.add(&row[*j], &field.mul(entry, &lead));
                held.insert(*j);
            }
        }
    }
    Ok(Some([kept, (0..matrix.width).filter(|&column| pivots[column].is_some()).collect()]))
}

/// Offers one profile after another, until one is accepted.
fn with_profile<T>(
    matrix: &Sparse<Flat>,
    fractions: &Fractions,
    accept: &dyn Fn(Profile) -> Result<Option<T>>,
) -> Result<T> {
    let (control, found) = (fractions.control, std::cell::Cell::new(None));
    // So the job is compiled once for each field, whatever it gives.
    let accept = &|profile| Ok(accept(profile)?.map(|value| found.set(Some(value))));
    match &fractions.domain {
        Domain::Algebraic(tower) => {
            let attempt = |found: Result<(_, Vec<u64>)>| {
                found.and_then(|(prime, point)| accept(profile(matrix, &prime, &point, control)?))
            };
            tower
                .points(1, control.rng(), control)
                .take(ATTEMPTS)
                .find_map(|found| attempt(found).transpose())
                .transpose()?
        }
        domain => {
            let degree = matrix.entries().map(|(.., entry)| entry.total_degree()).max().unwrap_or(0);
            let needs = Needs {
                order: (256 * degree * matrix.rows.len()) as u64,
                unit: &Integer::ONE,
                attempts: 16 * ATTEMPTS,
            };
            domain.by_images(&ProfileJob { matrix, accept, control }, needs)?
        }
    };
    found.into_inner().ok_or_else(|| Error::Undecided("the roots may have a relation that hensel cannot find".into()))
}

impl Reduced {
    pub fn of(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Self> {
        let mut reduced = Self::unsettled(matrix, fractions)?;
        let weights = reduced.others.iter_mut().flat_map(|(_, weights)| weights);
        for weight in weights.filter(|_| matches!(fractions.domain, Domain::Algebraic(_))) {
            *weight = fractions.settle(weight.clone())?;
        }
        Ok(reduced)
    }

    /// With weights that take any roots for unrelated variables. Their lowest terms can cost far more than the pivots.
    pub fn unsettled(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Self> {
        if let Some((folded, plain)) = fractions.folded()? {
            let mut reduced = Self::unsettled(matrix.folded(folded), &plain)?;
            reduced
                .others
                .iter_mut()
                .flat_map(|(_, weights)| weights)
                .for_each(|weight| *weight = folded.unfold_fraction(weight));
            return Ok(reduced);
        }
        let (matrix, _) = matrix.cleared(fractions)?;
        with_profile(&matrix, fractions, &|profile| Self::confirm(&matrix, profile, fractions))
    }

    fn confirm(matrix: &Sparse<Flat>, [rows, pivots]: Profile, fractions: &Fractions) -> Result<Option<Self>> {
        let (plain, control) = (fractions.unrelated(), fractions.control);
        let others: Vec<usize> = (0..matrix.width).filter(|column| pivots.binary_search(column).is_err()).collect();
        let columns = [&pivots[..], &others].concat();
        let weights = match rows.is_empty() || others.is_empty() {
            true => vec![Vec::new(); others.len()],
            false if rows.len() == matrix.rows.len() && columns.is_sorted() => square::solve(matrix, &plain)?,
            false => square::solve(&matrix.part(&rows, &columns), &plain)?,
        };

        let dependent: Vec<usize> = (0..matrix.rows.len()).filter(|row| rows.binary_search(row).is_err()).collect();
        let dependent = matrix.part(&dependent, &columns);
        for (side, (other, weights)) in others.iter().zip(&weights).enumerate() {
            for (_, weight) in pivots.iter().zip(weights).filter(|(pivot, weight)| *pivot > other && !weight.is_zero())
            {
                if !fractions.domain.reduce(weight.numerator.clone(), control)?.is_zero() {
                    return Ok(None);
                }
            }
            if dependent.rows.is_empty() {
                continue;
            }
            let minus_one = Fraction::from(matrix.constant(-1));
            let (scaled, _) = plain.common_denominator(&[&weights[..], &[minus_one]].concat())?;
            for row in &dependent.rows {
                let mut sum = matrix.constant(0);
                for (column, entry) in row.iter().filter(|(j, _)| *j < pivots.len() || *j == pivots.len() + side) {
                    sum = sum.add(&entry.mul(&scaled[(*column).min(pivots.len())], control)?);
                }
                if !fractions.domain.reduce(sum, control)?.is_zero() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self { pivots, others: others.into_iter().zip(weights).collect() }))
    }

    /// A basis of the kernel: for each column that is no pivot, the vector that has 1 there and 0 at the others.
    pub fn kernel(&self, variables: usize, fractions: &Fractions) -> Result<Vec<Vec<Fraction>>> {
        let vector = |(other, weights): &(usize, Vec<Fraction>)| {
            let mut vector = vec![Fraction::from(Flat::zero(variables)); self.pivots.len() + self.others.len()];
            vector[*other] = Flat::constant(variables, Integer::ONE).into();
            for (&pivot, weight) in self.pivots.iter().zip(weights) {
                vector[pivot] = fractions.neg(weight)?;
            }
            Ok(vector)
        };
        self.others.iter().map(vector).collect()
    }
}

/// An image proves a full rank. Any other is confirmed by a kernel, which is smaller on the shorter side.
pub fn rank(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<usize> {
    if let Some((folded, plain)) = fractions.folded()? {
        return rank(matrix.folded(folded), &plain);
    }
    let (matrix, _) = matrix.cleared(fractions)?;
    let matrix = if matrix.width > matrix.rows.len() { matrix.transposed() } else { matrix };
    with_profile(&matrix, fractions, &|profile| {
        Ok(Reduced::confirm(&matrix, profile, fractions)?.map(|reduced| reduced.pivots.len()))
    })
}
