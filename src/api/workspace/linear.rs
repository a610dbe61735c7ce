//! Matrices and linear systems.

use hensel_algebra::eliminate::{self, determinant, inverse, matrix_product, rank};
use hensel_algebra::rational::Fraction;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::{Expr, Ring, Rows, Unknowns};

use super::{LowestTerms, Workspace, invalid, parts};

/// All solutions of a linear system.
pub(crate) struct Solutions {
    /// The one in which every free unknown is zero.
    pub particular: Vec<LowestTerms>,
    /// Each free unknown, and what its being 1 adds.
    pub free: Vec<(usize, Vec<LowestTerms>)>,
}

fn spelled(ring: &Ring, vector: &[Fraction]) -> Result<Vec<LowestTerms>> {
    vector.iter().map(|entry| parts(ring, entry)).collect()
}

impl Workspace<'_> {
    pub fn determinant(&self, rows: &Rows) -> Result<LowestTerms> {
        let (ring, matrix) = Ring::of_matrix(&self.algebra, square(rows)?)?;
        parts(&ring, &determinant(matrix, &ring.fractions)?)
    }

    /// The determinant of a variable times the identity, less the matrix.
    pub fn characteristic(&self, rows: &Rows, variable: &Expr) -> Result<LowestTerms> {
        self.check_variable(variable)?;
        if square(rows)?.iter().flatten().any(|entry| entry.contains(variable)) {
            return invalid(format!("{variable} occurs in the matrix"));
        }
        let (ring, value) = Ring::of_characteristic(&self.algebra, rows, variable)?;
        parts(&ring, &if rows.len() % 2 == 1 { ring.fractions.neg(&value)? } else { value })
    }

    pub fn product(&self, left: &Rows, right: &Rows) -> Result<Vec<Vec<LowestTerms>>> {
        if left[0].len() != right.len() {
            return invalid(format!(
                "a matrix of {} columns cannot multiply one of {} rows",
                left[0].len(),
                right.len()
            ));
        }
        let (ring, rows) = Ring::of_full_matrix(&self.algebra, &[&left[..], right].concat())?;
        let (upper, lower) = rows.split_at(left.len());
        matrix_product(upper, lower, &ring.fractions)?.iter().map(|row| spelled(&ring, row)).collect()
    }

    pub fn rank(&self, rows: &Rows) -> Result<usize> {
        let (ring, matrix) = Ring::of_ranked_matrix(&self.algebra, rows)?;
        rank(matrix, &ring.fractions)
    }

    /// Nothing if the matrix is singular.
    pub fn inverse(&self, rows: &Rows) -> Result<Option<Vec<Vec<LowestTerms>>>> {
        let (ring, matrix) = Ring::of_ranked_matrix(&self.algebra, square(rows)?)?;
        inverse(matrix, &ring.fractions)?.map(|rows| rows.iter().map(|row| spelled(&ring, row)).collect()).transpose()
    }

    /// Of a matrix whose last column holds the right sides. Nothing if the equations contradict each other.
    pub fn solve_augmented(&self, rows: &Rows) -> Result<Option<Solutions>> {
        let (ring, mut matrix) = Ring::of_ranked_matrix(&self.algebra, rows)?;
        let count = matrix.width - 1;
        for (_, side) in matrix.rows.iter_mut().flatten().filter(|(column, _)| *column == count) {
            *side = ring.fractions.neg(side)?;
        }
        eliminate::Solutions::of(matrix, &ring.fractions)?.map(|found| in_full(&ring, &found)).transpose()
    }

    /// Of expressions that are to be zero.
    pub fn solve(&self, equations: &[Expr], unknowns: &[Expr]) -> Result<Option<Solutions>> {
        unknowns.iter().try_for_each(|unknown| self.check_variable(unknown))?;
        if std::collections::BTreeSet::from_iter(unknowns).len() < unknowns.len() {
            return invalid("the unknowns must be distinct");
        }
        let (sought, mut rows) = (Unknowns::new(unknowns), Vec::new());
        for (number, equation) in (1..).zip(equations) {
            let terms = self.algebra.linear_terms(&[equation.clone(), Expr::ZERO], &sought)?;
            let is_hidden = |part: &Expr| {
                self.algebra.relations.is_some() && unknowns.iter().any(|unknown| self.algebra.rests_on(part, unknown))
            };
            let Some(terms) = terms.filter(|terms| !terms.iter().any(|(_, entry)| is_hidden(entry))) else {
                return invalid(format!("equation {number} is not linear in the unknowns: {}", brief(equation)));
            };

            rows.push(terms);
        }
        let (ring, found) = Ring::of_solutions(&self.algebra, &rows, unknowns.len())?;
        found.map(|found| in_full(&ring, &found)).transpose()
    }
}

pub(super) fn square(rows: &Rows) -> Result<&Rows> {
    match rows.iter().find(|row| row.len() != rows.len()) {
        Some(row) => invalid(format!("the matrix must be square, but is {} by {}", rows.len(), row.len())),
        None => Ok(rows),
    }
}

/// With an entry for every unknown.
fn in_full(ring: &Ring, found: &eliminate::Solutions) -> Result<Solutions> {
    let vector = |values: &[Fraction], unit: Option<usize>| {
        let entry = |unknown: usize| match found.settled.binary_search(&unknown) {
            Ok(place) => parts(ring, &values[place]),
            Err(_) => Ok([Expr::number(u32::from(unit == Some(unknown))), Expr::ONE]),
        };
        (0..found.settled.len() + found.free.len()).map(entry).collect::<Result<Vec<_>>>()
    };
    let free = found.free.iter().map(|(unknown, values)| Ok((*unknown, vector(values, Some(*unknown))?)));
    Ok(Solutions { particular: vector(&found.particular, None)?, free: free.collect::<Result<_>>()? })
}
