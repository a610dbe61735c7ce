//! LLL on a triangular factor in doubles, kept up by Givens rotations and refreshed from the exact rows.

use super::Lattice;
use crate::control::{Control, Result};
use crate::vector::widened;

/// Entries stay below this, so that doubles hold them exactly.
pub(super) const MOST_BITS: u32 = 52;
const LOVASZ: f64 = 0.9;
/// A little above one half, so that rounding cannot make size reduction go back and forth.
const SIZE_REDUCED: f64 = 0.52;
const MOST_REFRESHES: usize = 30;

/// The squared Gram-Schmidt lengths of the reduced rows, or nothing if doubles were not precise enough.
/// Either way the rows still generate the same lattice.
pub(super) fn reduce(lattice: &mut Lattice, control: &Control) -> Result<Option<Vec<f64>>> {
    for _ in 0..MOST_REFRESHES {
        let triangle = triangular_factor(lattice.weighted_rows(), control)?;
        let sizes = lattice.rows.iter().map(|row| largest(&row[..lattice.weights.len()])).collect();
        let mut pass = Pass { lattice, triangle, sizes, changed: false };
        if !pass.run(control)? {
            break;
        }
        if !pass.changed {
            return Ok(Some(pass.triangle.iter().enumerate().map(|(i, row)| row[i] * row[i]).collect()));
        }
    }
    Ok(None)
}

#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums, since the compiler may not reorder one.
    let ((a, a_tail), (b, b_tail), mut sums) = (a.as_chunks::<16>(), b.as_chunks::<16>(), [0.0; 16]);
    for (a, b) in a.iter().zip(b) {
        for lane in 0..16 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            sums[lane] += sums[lane + half];
        }
    }
    a_tail.iter().zip(b_tail).fold(sums[0], |sum, (a, b)| sum + a * b)
}

#[inline(always)]
pub(super) fn sub_scaled(target: &mut [f64], source: &[f64], factor: f64) {
    for (target, source) in target.iter_mut().zip(source) {
        *target -= factor * source;
    }
}

#[inline(always)]
fn largest(entries: &[i64]) -> f64 {
    entries.iter().map(|entry| entry.unsigned_abs()).max().unwrap_or(0) as f64
}

/// The coordinates of each row in the Gram-Schmidt frame.
pub(super) fn triangular_factor(mut rows: Vec<Vec<f64>>, control: &Control) -> Result<Vec<Vec<f64>>> {
    let mut triangle = vec![vec![0.0; rows.len()]; rows.len()];
    rows.iter_mut().for_each(|row| row.resize(row.len().next_multiple_of(16), 0.0));
    for j in 0..rows.len() {
        control.check()?;
        let Some((pivot, later)) = rows[j..].split_first_mut() else { break };
        widened(
            #[inline(always)]
            || {
                let length = dot(pivot, pivot).sqrt();
                pivot.iter_mut().for_each(|entry| *entry /= length);
                triangle[j][j] = length;
                for (row, coordinates) in later.iter_mut().zip(&mut triangle[j + 1..]) {
                    coordinates[j] = dot(row, pivot);
                    sub_scaled(row, pivot, coordinates[j]);
                }
            },
        );
    }
    Ok(triangle)
}

struct Pass<'a> {
    lattice: &'a mut Lattice,
    triangle: Vec<Vec<f64>>,
    /// An upper bound on the entries of each row.
    sizes: Vec<f64>,
    /// Whether anything was done that makes the triangle less than fresh.
    changed: bool,
}

impl Pass<'_> {
    fn run(&mut self, control: &Control) -> Result<bool> {
        let (count, mut k) = (self.triangle.len(), 1);
        for step in 0..2000 * count * count {
            if k >= count {
                return Ok(true);
            }
            control.tick(step)?;
            let next = widened(
                #[inline(always)]
                || self.step(k),
            );
            let Some(next) = next else { break };
            k = next;
        }
        Ok(count <= 1)
    }

    /// Treats row `k`, and names the next one.
    #[inline(always)]
    fn step(&mut self, k: usize) -> Option<usize> {
        self.size_reduce(k, k - 1)?;
        let (above, along, across) = (self.triangle[k - 1][k - 1], self.triangle[k][k - 1], self.triangle[k][k]);
        let square = along * along + across * across;
        if square < LOVASZ * above * above {
            self.swap(k, along / square.sqrt(), across / square.sqrt());
            return Some((k - 1).max(1));
        }
        for j in (0..k - 1).rev() {
            self.size_reduce(k, j)?;
        }
        square.is_finite().then_some(k + 1)
    }

    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) -> Option<()> {
        let (coordinate, length) = (self.triangle[k][j], self.triangle[j][j]);
        if coordinate.abs() <= SIZE_REDUCED * length.abs() {
            return Some(());
        }
        let (multiple, most) = ((coordinate / length).round_ties_even(), (1u64 << MOST_BITS) as f64);
        let size = |sizes: &[f64]| Some(sizes[k] + multiple.abs() * sizes[j]).filter(|&size| size < most);
        if size(&self.sizes).is_none() {
            for i in [j, k] {
                self.sizes[i] = largest(&self.lattice.rows[i][..self.lattice.weights.len()]);
            }
        }
        self.sizes[k] = size(&self.sizes)?;
        let (earlier, later) = self.lattice.rows.split_at_mut(k);
        for (entry, other) in later[0].iter_mut().zip(&earlier[j]) {
            *entry = entry.wrapping_sub(other.wrapping_mul(multiple as i64));
        }
        let (earlier, later) = self.triangle.split_at_mut(k);
        sub_scaled(&mut later[0], &earlier[j][..=j], multiple);
        self.changed = true;
        Some(())
    }

    #[inline(always)]
    fn swap(&mut self, k: usize, cosine: f64, sine: f64) {
        self.lattice.rows.swap(k - 1, k);
        self.triangle.swap(k - 1, k);
        self.sizes.swap(k - 1, k);
        for row in &mut self.triangle[k - 1..] {
            (row[k - 1], row[k]) = (cosine * row[k - 1] + sine * row[k], cosine * row[k] - sine * row[k - 1]);
        }
        self.changed = true;
    }
}
