//! Matrices and linear systems.

use hensel_algebra::eliminate::{Reduced, Sparse, determinant, rank};
use hensel_algebra::rational::Fraction;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Ring, Rows, Unknowns, filled};

use super::{Quotient, Workspace, invalid, parts};

/// All solutions of a linear system.
pub(crate) struct Solutions {
    /// The one in which every free unknown is zero.
    pub particular: Vec<Quotient>,
    /// Each free unknown, and what its being 1 adds.
    pub free: Vec<(usize, Vec<Quotient>)>,
}

fn spelled(ring: &Ring, vector: &[Fraction]) -> Result<Vec<Quotient>> {
    vector.iter().map(|entry| parts(ring, entry)).collect()
}

impl Workspace<'_> {
    pub fn determinant(&self, rows: &Rows) -> Result<Quotient> {
        let (ring, matrix) = Ring::of_matrix(&self.algebra, square(rows)?)?;
        parts(&ring, &determinant(matrix, &ring.fractions)?)
    }

    /// The determinant of a variable times the identity, less the matrix.
    pub fn characteristic(&self, rows: &Rows, variable: &Expr) -> Result<Quotient> {
        self.check_variable(variable)?;
        if square(rows)?.iter().flatten().any(|entry| entry.contains(variable)) {
            return invalid(format!("{variable} occurs in the matrix"));
        }
        let negated = |entry: &Expr| Expr::form(Op::Product, vec![Expr::number(-1), entry.clone()]);
        self.determinant(&filled(rows.len(), rows.len(), |i, j| match i == j {
            true => Expr::form(Op::Sum, vec![negated(&rows[i][j]), variable.clone()]),
            false => negated(&rows[i][j]),
        }))
    }

    pub fn product(&self, left: &Rows, right: &Rows) -> Result<Vec<Vec<Quotient>>> {
        if left[0].len() != right.len() {
            return invalid(format!(
                "a matrix of {} columns cannot multiply one of {} rows",
                left[0].len(),
                right.len()
            ));
        }
        let (ring, rows) = Ring::of_full_matrix(&self.algebra, &[&left[..], right].concat())?;
        let (upper, lower) = rows.split_at(left.len());
        let entry = |row: &[Fraction], column: usize| {
            let terms = row.iter().zip(lower).map(|(a, other)| ring.fractions.mul(a.clone(), other[column].clone()));
            parts(&ring, &ring.fractions.sum(ring.variables.len(), terms.collect::<Result<_>>()?)?)
        };
        upper.iter().map(|row| (0..right[0].len()).map(|column| entry(row, column)).collect()).collect()
    }

    pub fn rank(&self, rows: &Rows) -> Result<usize> {
        let (ring, matrix) = Ring::of_matrix(&self.algebra, rows)?;
        rank(matrix, &ring.fractions)
    }

    /// Nothing if the matrix is singular.
    pub fn inverse(&self, rows: &Rows) -> Result<Option<Vec<Vec<Quotient>>>> {
        let (ring, matrix) = Ring::of_matrix(&self.algebra, square(rows)?)?;
        ring.inverse(matrix)?.map(|rows| rows.iter().map(|row| spelled(&ring, row)).collect()).transpose()
    }

    /// Of a matrix whose last column holds the right sides. Nothing if the equations contradict each other.
    pub fn solve_augmented(&self, rows: &Rows) -> Result<Option<Solutions>> {
        let (ring, matrix) = Ring::of_matrix(&self.algebra, rows)?;
        solutions(&ring, matrix)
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
            let is_hidden = |own: &Expr| {
                self.algebra.relations.is_some() && unknowns.iter().any(|unknown| self.algebra.rests_on(own, unknown))
            };
            let Some(mut terms) = terms.filter(|terms| !terms.iter().any(|(_, own)| is_hidden(own))) else {
                return invalid(format!("equation {number} is not linear in the unknowns: {}", brief(equation)));
            };
            if let Some((_, rest)) = terms.last_mut().filter(|(column, _)| *column == unknowns.len()) {
                *rest = self.algebra.negate(rest.clone())?;
            }
            rows.push(terms);
        }
        let entries = Vec::from_iter(rows.iter().map(|row| row.iter().map(|(column, own)| (*column, own)).collect()));
        let (ring, matrix) = Ring::of_entries(&self.algebra, &entries, unknowns.len() + 1)?;
        solutions(&ring, matrix)
    }
}

fn square(rows: &Rows) -> Result<&Rows> {
    match rows.iter().find(|row| row.len() != rows.len()) {
        Some(row) => invalid(format!("the matrix must be square, but is {} by {}", rows.len(), row.len())),
        None => Ok(rows),
    }
}

fn solutions(ring: &Ring, matrix: Sparse<Fraction>) -> Result<Option<Solutions>> {
    let (count, reduced) = (matrix.width - 1, Reduced::of(matrix, &ring.fractions)?);
    if reduced.pivots.last() == Some(&count) {
        return Ok(None);
    }
    // The last vector of the kernel is a solution for the negated right sides.
    let mut kernel = reduced.kernel(ring.variables.len(), &ring.fractions)?;
    let negated = kernel.pop().expect("the last column is no pivot");
    let particular = negated[..count].iter().map(|own| ring.fractions.neg(own)).collect::<Result<Vec<_>>>()?;
    let free =
        reduced.others.iter().zip(&kernel).map(|((column, _), own)| Ok((*column, spelled(ring, &own[..count])?)));
    Ok(Some(Solutions { particular: spelled(ring, &particular)?, free: free.collect::<Result<_>>()? }))
}
