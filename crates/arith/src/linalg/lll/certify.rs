//! A proof, with all rounding errors bounded, that the last Gram-Schmidt vectors are long.
//!
//! For any unit lower triangular `X`, the rows of `C = X B` have the same Gram-Schmidt vectors as those of `B`.
//! Each is at least as long as its row of `C`, times the least singular value of `C` with its rows normalised.
//! A well-guessed `X` makes `C` nearly orthogonal, and Gershgorin's circles then put that value close to 1.

use super::Lattice;
use super::floating::{dot, sub_scaled, triangular_factor};
use crate::control::{Control, Result};
use crate::vector::widened;

/// A row is dropped only if its squared length seems this much above the bound.
pub(super) const MARGIN: f64 = 1.02;
/// How far from orthonormal the normalised rows may be. It uses up less than half of the margin.
const DEFECT: f64 = 0.002;

/// Whether the squared Gram-Schmidt length of every row from `first` on certainly exceeds `bound`.
pub(super) fn tail_is_longer(lattice: &Lattice, first: usize, bound: f64, control: &Control) -> Result<bool> {
    let rows = lattice.weighted_rows();
    let triangle = triangular_factor(rows.clone(), control)?;
    let lengths: Vec<f64> = rows.iter().map(|row| dot(row, row).sqrt()).collect();
    // A sum of `n` products is off by less than `n` roundings of the sum of their magnitudes.
    let rounding = (rows.len() + lattice.weights.len() + 4) as f64 * f64::EPSILON;
    let (mut inverse, mut frame) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
    let (mut circles, mut drift) = (vec![rounding * rows.len() as f64; rows.len()], 0.0);
    for i in 0..rows.len() {
        control.check()?;
        let square = widened(
            #[inline(always)]
            || {
                let (mut weights, mut row) = (vec![0.0; i + 1], vec![0.0; lattice.weights.len().next_multiple_of(16)]);
                weights[i] = 1.0;
                for (j, earlier) in inverse.iter().enumerate() {
                    sub_scaled(&mut weights, earlier, triangle[i][j] / triangle[j][j]);
                }
                for (source, weight) in rows.iter().zip(&weights) {
                    sub_scaled(&mut row, source, -weight);
                }
                let square = dot(&row, &row);
                row.iter_mut().for_each(|entry| *entry /= square.sqrt());
                let magnitude: f64 = weights.iter().zip(&lengths).map(|(weight, length)| weight.abs() * length).sum();
                drift += rounding * magnitude / square.sqrt();
                for (j, earlier) in frame.iter().enumerate() {
                    let overlap = dot(&row, earlier).abs();
                    circles[i] += overlap;
                    circles[j] += overlap;
                }
                inverse.push(weights);
                frame.push(row);
                square
            },
        );
        let is_long = square * (1.0 - 4.0 * DEFECT) > bound;
        if i >= first && !is_long {
            return Ok(false);
        }
    }
    Ok(drift < DEFECT && circles.iter().all(|&radius| radius < DEFECT))
}
