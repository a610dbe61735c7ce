//! Gaussian elimination over a field, a block of rows at a time.

use std::ops::Range;

use crate::Field;
use crate::control::{Control, Result};

/// A determinant, and the cells of the unknowns.
type Solution<T> = (T, Vec<T>);

/// The rows of a block are reduced among themselves, and then leave every other row in one weighted sum.
const BLOCK: usize = 16;

/// Rows of one width, end to end.
pub struct Matrix<'a, F: Field> {
    pub field: &'a F,
    pub width: usize,
    pub cells: Vec<F::Element>,
}

pub struct Pivots<F: Field> {
    /// For each row, the column of its leading 1; nothing if it depends on the rows before it.
    pub columns: Vec<Option<usize>>,
    /// The product of the entries that were scaled to 1.
    product: F::Element,
}

impl<F: Field> Matrix<'_, F> {
    pub fn row(&self, row: usize) -> &[F::Element] {
        &self.cells[row * self.width..][..self.width]
    }

    /// Gives each row a leading 1 within the first `columns`, if it can, with zeros below. No rows are swapped.
    pub fn eliminate_downwards(&mut self, columns: usize, control: &Control) -> Result<Pivots<F>> {
        self.eliminate(columns, false, control)
    }

    /// [`Self::eliminate_downwards`], with zeros above each leading 1 too.
    pub fn eliminate_fully(&mut self, columns: usize, control: &Control) -> Result<Pivots<F>> {
        self.eliminate(columns, true, control)
    }

    fn eliminate(&mut self, columns: usize, goes_up: bool, control: &Control) -> Result<Pivots<F>> {
        let (field, width) = (self.field, self.width);
        let (mut pivots, mut weights) = (Pivots { columns: Vec::new(), product: field.one() }, Vec::new());
        for first in (0..self.cells.len() / width.max(1)).step_by(BLOCK) {
            let (above, rest) = self.cells.split_at_mut(first * width);
            let (block, below) = rest.split_at_mut(rest.len().min(BLOCK * width));
            let last_entry = |row: &[F::Element]| row.iter().rposition(|entry| !field.is_zero(entry));
            let end = block.chunks(width).filter_map(last_entry).max().map_or(0, |last| last + 1);
            pivots.reduce_block(field, block, width, columns.min(end), end);
            let taken = &pivots.columns[first..];
            let Some(&start) = taken.iter().flatten().min() else { continue };
            for row in above.chunks_mut(width).filter(|_| goes_up).chain(below.chunks_mut(width)) {
                weights.clear();
                weights
                    .extend(taken.iter().map(|pivot| pivot.map(|column| field.neg(&row[column])).unwrap_or_default()));
                if weights.iter().any(|weight| !field.is_zero(weight)) {
                    field.add_spaced_rows(&mut row[start..end], &block[start..], width, &weights);
                }
            }
            control.check()?;
        }
        Ok(pivots)
    }

    /// For a square matrix with more columns beside it: its determinant, and what its inverse makes of those.
    /// Nothing if it is singular.
    pub fn solve(mut self, control: &Control) -> Result<Option<Solution<F::Element>>> {
        let size = self.cells.len() / self.width;
        let pivots = self.eliminate_fully(size, control)?;
        let Some(order) = pivots.rows_by_column() else { return Ok(None) };
        let solution = order.into_iter().flat_map(|row| &self.row(row)[size..]).cloned().collect();
        Ok(Some((pivots.determinant(self.field), solution)))
    }

    pub fn determinant(mut self, control: &Control) -> Result<F::Element> {
        Ok(self.eliminate_downwards(self.width, control)?.determinant(self.field))
    }
}

impl<F: Field> Pivots<F> {
    /// The rows are zero from `end` on.
    fn reduce_block(&mut self, field: &F, block: &mut [F::Element], width: usize, columns: usize, end: usize) {
        for line in 0..block.len() / width {
            let (before, rest) = block.split_at_mut(line * width);
            let (row, after) = rest.split_at_mut(width);
            let pivot = row[..columns].iter().position(|entry| !field.is_zero(entry));
            self.columns.push(pivot);
            let Some(pivot) = pivot else { continue };
            self.product = field.mul(&self.product, &row[pivot]);
            clear_column(field, row, pivot..end, before.chunks_mut(width).chain(after.chunks_mut(width)));
        }
    }

    /// The rows and the columns of a largest square part that is not singular, in matching order.
    pub fn profile(&self) -> (Vec<usize>, Vec<usize>) {
        self.columns.iter().enumerate().filter_map(|(row, column)| Some((row, (*column)?))).unzip()
    }

    /// For a square matrix, unless it is singular.
    fn rows_by_column(&self) -> Option<Vec<usize>> {
        let mut rows = vec![0; self.columns.len()];
        for (row, column) in self.columns.iter().enumerate() {
            rows[(*column)?] = row;
        }
        Some(rows)
    }

    fn determinant(&self, field: &F) -> F::Element {
        match self.rows_by_column() {
            Some(order) if is_odd_permutation(&order) => field.neg(&self.product),
            Some(_) => self.product.clone(),
            None => F::Element::default(),
        }
    }
}

pub fn is_odd_permutation(order: &[usize]) -> bool {
    let (mut order, mut is_odd) = (order.to_vec(), false);
    for place in 0..order.len() {
        while order[place] != place {
            let target = order[place];
            order.swap(place, target);
            is_odd = !is_odd;
        }
    }
    is_odd
}

/// Scales a row so that it has a 1 at the start of `span`, and takes multiples of it from others until they have a 0
/// there. The row is zero outside the span.
#[inline]
pub(super) fn clear_column<'a, F: Field<Element: 'a>>(
    field: &F,
    row: &mut [F::Element],
    span: Range<usize>,
    others: impl Iterator<Item = &'a mut [F::Element]>,
) {
    let row = &mut row[span.clone()];
    let inverse = field.inverse(&row[0]);
    field.scale(row, &inverse);
    for other in others.filter(|other| !field.is_zero(&other[span.start])) {
        let weight = field.neg(&other[span.start]);
        field.add_scaled(&mut other[span.clone()], row, &weight);
    }
}
