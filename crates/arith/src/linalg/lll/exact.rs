//! LLL in integers alone, with Gram determinants for denominators (de Weger).

use crate::Integer;
use crate::control::{Control, Result};

/// Reduces independent `rows` with the constant 3/4; only their first `columns` entries count towards lengths.
///
/// Returns the Gram determinants of the first 0, 1, 2, ... rows, whose ratios are the squared Gram-Schmidt lengths.
pub fn reduce_exactly(rows: &mut [Vec<Integer>], columns: usize, control: &Control) -> Result<Vec<Integer>> {
    let mut state = State { rows, columns, determinants: vec![Integer::ONE], numerators: Vec::new(), control };
    let mut k = 0;
    while k < state.rows.len() {
        control.check()?;
        if k == state.numerators.len() {
            state.orthogonalize(k)?;
        }
        if k > 0 && state.swap_if_shorter(k) {
            k -= 1;
        } else {
            (0..k.saturating_sub(1)).rev().for_each(|j| state.size_reduce(k, j));
            k += 1;
        }
    }
    Ok(state.determinants)
}

struct State<'a> {
    rows: &'a mut [Vec<Integer>],
    columns: usize,
    determinants: Vec<Integer>,
    /// The Gram-Schmidt coefficient of row `i` on row `j`, times `determinants[j + 1]`.
    numerators: Vec<Vec<Integer>>,
    control: &'a Control,
}

impl State<'_> {
    fn orthogonalize(&mut self, k: usize) -> Result<()> {
        self.numerators.push(Vec::new());
        for j in 0..=k {
            self.control.check()?;
            let product: Integer = self.rows[k][..self.columns].iter().zip(&self.rows[j]).map(|(a, b)| a * b).sum();
            let value = (0..j).fold(product, |value, i| {
                (value * &self.determinants[i + 1] - &self.numerators[k][i] * &self.numerators[j][i])
                    / &self.determinants[i]
            });
            if j < k { self.numerators[k].push(value) } else { self.determinants.push(value) }
        }
        Ok(())
    }

    fn size_reduce(&mut self, k: usize, j: usize) {
        let (numerator, denominator) = (&self.numerators[k][j], &self.determinants[j + 1]);
        let remainder = numerator.symmetric(denominator);
        let multiple = (numerator - &remainder) / denominator;
        if !multiple.is_zero() {
            for matrix in [&mut *self.rows, &mut self.numerators] {
                let (earlier, later) = matrix.split_at_mut(k);
                later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= other * &multiple);
            }
            self.numerators[k][j] = remainder;
        }
    }

    /// Swaps rows `k - 1` and `k` if Lovász's condition fails.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        self.size_reduce(k, k - 1);
        let (between, determinants) = (self.numerators[k][k - 1].clone(), &self.determinants);
        let swapped = (&determinants[k - 1] * &determinants[k + 1] + &between * &between) / &determinants[k];
        if &swapped * Integer::from(4) >= &determinants[k] * Integer::from(3) {
            return false;
        }
        self.rows.swap(k - 1, k);
        let (earlier, later) = self.numerators.split_at_mut(k);
        earlier[k - 1].swap_with_slice(&mut later[0][..k - 1]);
        for row in &mut later[1..] {
            let old = row[k].clone();
            row[k] = (&determinants[k + 1] * &row[k - 1] - &between * &old) / &determinants[k];
            row[k - 1] = (&swapped * old + &between * &row[k]) / &determinants[k + 1];
        }
        self.determinants[k] = swapped;
        true
    }
}
