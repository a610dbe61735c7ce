//! Reducing a basis with long entries, by the floating-point reduction of its leading bits.

use super::scaled::reduce_scaled;
use super::{Lattice, floating, reduce_exactly};
use crate::Integer;
use crate::control::{Control, Result};

/// The bits of each entry that one round looks at.
const LEADING_BITS: usize = 36;

/// Makes independent rows short. It stops where the leading bits show no gain, so the basis need not be reduced.
pub fn reduce_large(rows: &mut Vec<Vec<Integer>>, control: &Control) -> Result<()> {
    control.enter("reducing a lattice");
    let (count, columns) = (rows.len(), rows[0].len());
    let size = |rows: &[Vec<Integer>]| rows.iter().map(|row| Integer::max_bits(row)).sum::<usize>();
    loop {
        let (before, shift) =
            (size(rows), rows.iter().map(|row| Integer::max_bits(row)).max().unwrap_or(0).saturating_sub(LEADING_BITS));
        // A unit matrix beside the leading bits keeps the rows independent, and records what is done to them.
        let leading = |(i, row): (usize, &Vec<Integer>)| {
            row.iter().map(|entry| (entry >> shift).wrapped()).chain((0..count).map(|j| i64::from(i == j))).collect()
        };
        let mut lattice = Lattice {
            rows: rows.iter().enumerate().map(leading).collect(),
            weights: vec![1.0; if shift > 0 { columns + count } else { columns }],
        };
        if floating::reduce(&mut lattice, control)?.is_none() {
            reduce_exactly(rows, columns, control)?;
            break;
        }
        if shift == 0 {
            *rows = lattice.rows.iter().map(|row| row[..columns].iter().map(|&entry| entry.into()).collect()).collect();
            break;
        }
        let combine = |row: &Vec<i64>| {
            let entry = |column: usize| {
                row[columns..]
                    .iter()
                    .zip(&*rows)
                    .filter(|(weight, _)| **weight != 0)
                    .map(|(&weight, old)| &old[column] * Integer::from(weight))
                    .sum()
            };
            control.check().map(|()| (0..columns).map(entry).collect())
        };
        *rows = lattice.rows.iter().map(combine).collect::<Result<_>>()?;
        if size(rows) >= before {
            break;
        }
    }

    Ok(())
}

/// Makes what [`reduce_large`] leaves a reduced basis, by exact arithmetic in the end.
pub fn finish_reduction(rows: &mut [Vec<Integer>], control: &Control) -> Result<()> {
    reduce_scaled(rows, control)?;
    reduce_exactly(rows, rows[0].len(), control).map(drop)
}
