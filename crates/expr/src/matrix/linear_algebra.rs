//! Matrices of expressions, to and from the algebra.

use hensel_algebra::eliminate::{Reduced, Sparse, determinant};
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::control::{Error, Result};

use crate::{Algebra, Expr, Ring, Rows};

impl<'a> Ring<'a> {
    /// The ring of some entries, each with its column, and the matrix of those that are not zero.
    pub fn of_entries(
        algebra: &Algebra<'a>,
        rows: &[Vec<(usize, &Expr)>],
        width: usize,
    ) -> Result<(Self, Sparse<Fraction>)> {
        let all = rows.iter().flatten().map(|(_, entry)| *entry).filter(|entry| entry.as_number().is_none());
        let ring = Self::new(algebra, &Vec::from_iter(all))?;
        let convert = |row: &Vec<(usize, &Expr)>| {
            let entries = row.iter().map(|(column, entry)| Ok((*column, ring.fraction(entry)?)));
            entries.filter(|entry| !entry.as_ref().is_ok_and(|(_, own): &(_, Fraction)| own.is_zero())).collect()
        };
        let matrix =
            Sparse { rows: rows.iter().map(convert).collect::<Result<_>>()?, width, variables: ring.variables.len() };
        Ok((ring, matrix))
    }

    pub fn of_matrix(algebra: &Algebra<'a>, rows: &Rows) -> Result<(Self, Sparse<Fraction>)> {
        let entries = rows.iter().map(|row| row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()).collect());
        Self::of_entries(algebra, &Vec::from_iter(entries), rows.first().map_or(0, Vec::len))
    }

    /// [`Self::of_matrix`], with the zeros.
    pub fn of_full_matrix(algebra: &Algebra<'a>, rows: &Rows) -> Result<(Self, Vec<Vec<Fraction>>)> {
        let ring = Self::new(algebra, &Vec::from_iter(rows.iter().flatten()))?;
        let rows =
            rows.iter().map(|row| row.iter().map(|entry| ring.fraction(entry)).collect()).collect::<Result<_>>()?;
        Ok((ring, rows))
    }

    pub fn quotients(&self, rows: &[Vec<Fraction>]) -> Result<Rows> {
        rows.iter().map(|row| row.iter().map(|entry| self.quotient(entry)).collect()).collect()
    }

    /// Expanded if it is a polynomial; under a modulus, in rational form.
    fn value_of_minor(&self, value: &Fraction) -> Result<Expr> {
        match self.fractions.domain.prime() {
            Some(_) => self.rational(value),
            None if value.denominator.is_constant() => self.expanded_over(&value.numerator, &value.denominator),
            None => self.quotient(value),
        }
    }

    /// The solutions of `A X = B` for a square `A`, with `B` beside it. Nothing if `A` is singular.
    fn solve_square(&self, matrix: Sparse<Fraction>) -> Result<Option<Vec<Vec<Fraction>>>> {
        let size = matrix.rows.len();
        let Reduced { pivots, others } = Reduced::of(matrix, &self.fractions)?;
        let row = |i: usize| others.iter().map(|(_, weights)| weights[i].clone()).collect();
        Ok(pivots.into_iter().eq(0..size).then(|| (0..size).map(row).collect()))
    }

    /// Nothing if the matrix is singular.
    pub fn inverse(&self, mut matrix: Sparse<Fraction>) -> Result<Option<Vec<Vec<Fraction>>>> {
        let (size, one) = (matrix.width, Fraction::from(Flat::constant(matrix.variables, 1.into())));
        matrix.rows.iter_mut().enumerate().for_each(|(i, row)| row.push((size + i, one.clone())));
        self.solve_square(Sparse { width: 2 * size, ..matrix })
    }
}

fn singular() -> Error {
    Error::Invalid("the matrix is singular, so its inverse would need a division by zero".into())
}

impl Algebra<'_> {
    /// To ordinary expressions, `modulus` does not apply.
    fn for_entries(&self, rows: &Rows) -> Self {
        if rows.iter().flatten().any(Expr::is_rational_form) { *self } else { self.over_integers() }
    }

    pub fn determinant(&self, rows: &Rows) -> Result<Expr> {
        let (ring, matrix) = Ring::of_matrix(&self.for_entries(rows), rows)?;
        self.as_exact_as(ring.value_of_minor(&determinant(matrix, &ring.fractions)?)?, rows.iter().flatten())
    }

    /// The matrix less a value times the identity.
    pub fn shifted_matrix(&self, rows: &Rows, value: &Expr) -> Result<Rows> {
        let (mut rows, negated) = (rows.clone(), self.negate(value.plain().clone())?);
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] = self.build(crate::syntax::Op::Sum, vec![row[i].clone(), negated.clone()])?;
        }
        Ok(rows)
    }

    /// With entries in lowest terms.
    pub fn inverse(&self, rows: &Rows) -> Result<Rows> {
        let (ring, matrix) = Ring::of_matrix(&self.for_entries(rows), rows)?;
        let spell = if ring.fractions.domain.prime().is_some() { Ring::rational } else { Ring::quotient };
        let inverse = ring.inverse(matrix)?.ok_or_else(singular)?;
        let inexact = rows.iter().flatten().find(|entry| entry.has_floats());
        let entry = |own| self.as_exact_as(spell(&ring, own)?, inexact.into_iter());
        inverse.iter().map(|row| row.iter().map(entry).collect()).collect()
    }

    /// The `X` in `A X = B`.
    pub fn solve_matrix(&self, square: &Rows, sides: &Rows) -> Result<Rows> {
        let rows: Rows = square.iter().zip(sides).map(|(left, right)| [&left[..], right].concat()).collect();
        let (ring, matrix) = Ring::of_matrix(&self.for_entries(&rows), &rows)?;
        ring.quotients(&ring.solve_square(matrix)?.ok_or_else(singular)?)
    }

    /// The transposed cofactors.
    pub fn adjoint(&self, rows: &Rows) -> Result<Rows> {
        let (ring, matrix) = Ring::of_matrix(&self.for_entries(rows), rows)?;
        let (fractions, size) = (&ring.fractions, rows.len());
        let whole = determinant(matrix.clone(), fractions)?;
        let inverse = if whole.is_zero() { None } else { ring.inverse(matrix.clone())? };
        let entry = |i: usize, j: usize| {
            let all_but = |left_out: usize| Vec::from_iter((0..size).filter(|&own| own != left_out));
            ring.value_of_minor(&match &inverse {
                Some(inverse) => fractions.mul(inverse[i][j].clone(), whole.clone())?,
                None => match determinant(matrix.part(&all_but(j), &all_but(i)), fractions)? {
                    minor if (i + j) % 2 == 1 => fractions.neg(&minor)?,
                    minor => minor,
                },
            })
        };
        (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
    }

    /// A basis of the kernel, in which the vectors have no denominators.
    pub fn kernel(&self, rows: &Rows) -> Result<Rows> {
        let (ring, matrix) = Ring::of_matrix(self, rows)?;
        let basis = Reduced::of(matrix, &ring.fractions)?.kernel(ring.variables.len(), &ring.fractions)?;
        let cleared = |vector: &Vec<Fraction>| {
            let (entries, _) = ring.fractions.common_denominator(vector)?;
            entries.into_iter().map(|entry| ring.quotient(&ring.fractions.settle(entry.into())?)).collect()
        };
        basis.iter().map(cleared).collect()
    }

    /// The basis of the kernel that is in reduced row echelon form.
    pub fn echelon_kernel(&self, rows: &Rows) -> Result<Rows> {
        let mirror = |rows: &Rows| Rows::from_iter(rows.iter().rev().map(|row| row.iter().rev().cloned().collect()));
        let (ring, matrix) = Ring::of_matrix(self, &mirror(rows))?;
        let basis = Reduced::of(matrix, &ring.fractions)?.kernel(ring.variables.len(), &ring.fractions)?;
        Ok(mirror(&ring.quotients(&basis)?))
    }
}
