//! The reduced echelon form of dense rows that come a few at a time.

use hensel_arith::Field;
use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::Matrix;

/// So many columns of all the rows stay in the cache.
const TILE: usize = 128;

pub struct Echelon<'a, F: Field> {
    field: &'a F,
    width: usize,
    cells: Vec<F::Element>,
    /// For each row, the column of its leading 1.
    pub pivots: Vec<usize>,
}

impl<'a, F: Field> Echelon<'a, F> {
    pub fn new(field: &'a F, width: usize) -> Self {
        Self { field, width, cells: Vec::new(), pivots: Vec::new() }
    }

    pub fn row(&self, row: usize) -> &[F::Element] {
        &self.cells[row * self.width..][..self.width]
    }

    /// Whether a row is in the span. It is left reduced.
    pub fn spans(&self, row: &mut [F::Element], control: &Control) -> Result<bool> {
        clear(self.field, row, &self.cells, &self.pivots, control)?;
        Ok(row.iter().all(|value| self.field.is_zero(value)))
    }

    /// Says for each row whether it is independent of all before it.
    pub fn insert(&mut self, mut cells: Vec<F::Element>, control: &Control) -> Result<Vec<bool>> {
        let (field, width) = (self.field, self.width);
        clear(field, &mut cells, &self.cells, &self.pivots, control)?;
        let mut block = Matrix { field, width, cells };
        let pivots = block.eliminate_fully(width, control)?.columns;
        let (rows, columns): (Vec<usize>, Vec<usize>) =
            pivots.iter().enumerate().filter_map(|(row, column)| Some((row, (*column)?))).unzip();
        let known = self.cells.len();
        rows.into_iter().for_each(|row| self.cells.extend_from_slice(block.row(row)));
        let (old, new) = self.cells.split_at_mut(known);
        clear(field, old, new, &columns, control)?;
        self.pivots.extend(columns);
        Ok(pivots.iter().map(Option::is_some).collect())
    }
}

/// Takes multiples of reduced rows from others, until those are zero at the pivots.
fn clear<F: Field>(
    field: &F,
    targets: &mut [F::Element],
    rows: &[F::Element],
    pivots: &[usize],
    control: &Control,
) -> Result<()> {
    let Some(&first) = pivots.iter().min() else { return Ok(()) };
    let (width, work) = (rows.len() / pivots.len(), targets.len() * pivots.len() / 4);
    let share = (targets.len() / width).div_ceil(control.tasks_at_once(work)).clamp(1, 32);
    let clear_some = |targets: &mut [F::Element]| {
        let weights =
            targets.chunks(width).map(|row| Vec::from_iter(pivots.iter().map(|&pivot| field.neg(&row[pivot]))));
        let mut rest = Vec::from_iter(weights.enumerate());
        rest.retain(|(_, weights)| weights.iter().any(|weight| !field.is_zero(weight)));
        let mut tile = Vec::new();
        for start in (first..width).step_by(TILE).filter(|_| !rest.is_empty()) {
            let len = TILE.min(width - start);
            tile.clear();
            rows.chunks(width).for_each(|row| tile.extend_from_slice(&row[start..][..len]));
            for (row, weights) in &rest {
                field.add_rows(&mut targets[row * width + start..][..len], &tile, weights);
            }
        }
        control.check()
    };
    control.map(work, targets.chunks_mut(share * width), clear_some).map(drop)
}
