//! Matrices of expressions, to and from the algebra.

use hensel_algebra::eliminate::{
    Decomposition, Reduced, Solutions, Sparse, adjugate, determinant, inverse, pseudoinverse, solve_square,
};
use hensel_algebra::rational::Fraction;
use hensel_arith::control::{Error, Result};

use crate::syntax::Op;
use crate::{Algebra, Expr, LinearTerms, Ring, Rows, transposed, width};

impl<'a> Ring<'a> {
    /// The ring of some entries, each with its column, and the matrix of those that are not zero.
    fn of_entries(
        algebra: &Algebra<'a>,
        rows: &[Vec<(usize, &Expr)>],
        width: usize,
    ) -> Result<(Self, Sparse<Fraction>)> {
        let all = rows.iter().flatten().map(|(_, entry)| *entry).filter(|entry| entry.as_number().is_none());
        let ring = Self::new(algebra, &Vec::from_iter(all))?;
        let convert = |row: &Vec<(usize, &Expr)>| {
            let entries = row.iter().map(|(column, entry)| Ok((*column, ring.fraction(entry)?)));
            entries.filter(|entry| !entry.as_ref().is_ok_and(|(_, entry): &(_, Fraction)| entry.is_zero())).collect()
        };
        let matrix =
            Sparse { rows: rows.iter().map(convert).collect::<Result<_>>()?, width, variables: ring.variables.len() };
        Ok((ring, matrix))
    }

    pub fn of_matrix(algebra: &Algebra<'a>, rows: &Rows) -> Result<(Self, Sparse<Fraction>)> {
        let entries = rows.iter().map(|row| row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()).collect());
        Self::of_entries(algebra, &Vec::from_iter(entries), rows.first().map_or(0, Vec::len))
    }

    /// [`Self::of_matrix`], for work that rests on which columns are independent.
    pub fn of_ranked_matrix(algebra: &Algebra<'a>, rows: &Rows) -> Result<(Self, Sparse<Fraction>)> {
        let (ring, matrix) = Self::of_matrix(algebra, rows)?;
        ring.confirm_rank(&matrix).map(|()| (ring, matrix))
    }

    /// That the first entry of each row is not zero.
    pub fn confirm_pivots<'r>(&self, rows: impl Iterator<Item = &'r [Fraction]>) -> Result<()> {
        rows.filter_map(|row| row.iter().find(|entry| !entry.is_zero()))
            .try_for_each(|pivot| self.confirm_nonzero(&pivot.numerator))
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

    /// The ring of a square matrix and a value, and the determinant of the matrix less that value times the identity.
    pub fn of_characteristic(algebra: &Algebra<'a>, rows: &Rows, value: &Expr) -> Result<(Self, Fraction)> {
        let (ring, matrix) = Self::of_matrix(algebra, &algebra.less_on_diagonal(rows, value)?)?;
        determinant(matrix, &ring.fractions).map(|value| (ring, value))
    }

    /// The ring of linear equations in `count` unknowns, and their solutions if they have any.
    pub fn of_solutions(
        algebra: &Algebra<'a>,
        rows: &[LinearTerms],
        count: usize,
    ) -> Result<(Self, Option<Solutions>)> {
        let entries =
            Vec::from_iter(rows.iter().map(|row| row.iter().map(|(column, entry)| (*column, entry)).collect()));
        let (ring, matrix) = Self::of_entries(algebra, &entries, count + 1)?;
        ring.confirm_rank(&matrix)?;
        Solutions::of(matrix, &ring.fractions).map(|solutions| (ring, solutions))
    }
}

fn singular() -> Error {
    Error::Invalid("the matrix is singular, so its inverse would need a division by zero".into())
}

impl Algebra<'_> {
    /// To ordinary expressions, `modulus` does not apply.
    pub fn for_entries(&self, rows: &Rows) -> Self {
        if rows.iter().flatten().any(Expr::is_rational_form) { *self } else { self.over_integers() }
    }

    pub fn determinant(&self, rows: &Rows) -> Result<Expr> {
        let (ring, matrix) = Ring::of_matrix(&self.for_entries(rows), rows)?;
        self.as_exact_as(ring.value_of_minor(&determinant(matrix, &ring.fractions)?)?, rows.iter().flatten())
    }

    /// [`Self::shifted_matrix`] for a ring to read, with entries that are not simplified.
    pub fn less_on_diagonal(&self, rows: &Rows, value: &Expr) -> Result<Rows> {
        let (mut rows, negated) = (rows.clone(), self.negate(value.plain().clone())?);
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] = Expr::form(Op::Sum, vec![row[i].plain().clone(), negated.clone()]);
        }
        Ok(rows)
    }

    /// The matrix less a value times the identity.
    pub fn shifted_matrix(&self, rows: &Rows, value: &Expr) -> Result<Rows> {
        let (mut rows, negated) = (rows.clone(), self.negate(value.plain().clone())?);
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] = self.build(Op::Sum, vec![row[i].clone(), negated.clone()])?;
        }
        Ok(rows)
    }

    /// With entries in lowest terms.
    pub fn inverse(&self, rows: &Rows) -> Result<Rows> {
        let (ring, matrix) = Ring::of_ranked_matrix(&self.for_entries(rows), rows)?;
        let spell = if ring.fractions.domain.prime().is_some() { Ring::rational } else { Ring::quotient };
        let inverse = inverse(matrix, &ring.fractions)?.ok_or_else(singular)?;
        let format = self.format_among(rows.iter().flatten());
        let entry = |entry| {
            spell(&ring, entry)
                .and_then(|exact| if format.is_some() { self.in_format(&exact, format) } else { Ok(exact) })
        };
        inverse.iter().map(|row| row.iter().map(entry).collect()).collect()
    }

    /// The `X` in `A X = B`.
    pub fn solve_matrix(&self, square: &Rows, sides: &Rows) -> Result<Rows> {
        let rows: Rows = square.iter().zip(sides).map(|(left, right)| [&left[..], right].concat()).collect();
        let (ring, matrix) = Ring::of_ranked_matrix(&self.for_entries(&rows), &rows)?;
        ring.quotients(&solve_square(matrix, &ring.fractions)?.ok_or_else(singular)?)
    }

    /// The polynomial of least degree that takes these values at these places: the solution of Vandermonde's system.
    pub fn interpolant(&self, places: &[Expr], values: Vec<Expr>, variable: &Expr) -> Result<Expr> {
        self.control.reserve::<[Expr; 4]>(places.len().saturating_pow(2))?;
        let powers = |base: &Expr| {
            let power = |exponent| {
                if exponent == 0 { Ok(Expr::ONE) } else { self.power(base.plain().clone(), Expr::number(exponent)) }
            };
            (0..places.len()).map(power).collect::<Result<Vec<_>>>()
        };
        let exact = |place: &Expr| if place.has_floats() { self.rat(place) } else { Ok(place.clone()) };
        let square = places.iter().map(|place| powers(&exact(place)?)).collect::<Result<Rows>>()?;
        let coefficients = self.solve_matrix(&square, &transposed(&vec![values]))?.concat();
        let terms = coefficients
            .into_iter()
            .zip(powers(variable)?)
            .map(|(coefficient, power)| self.product(vec![coefficient, power]));
        Ok(self.rat(&self.sum(terms.collect::<Result<_>>()?)?)?.plain().clone())
    }

    /// The transposed cofactors.
    pub fn adjoint(&self, rows: &Rows) -> Result<Rows> {
        let (ring, matrix) = Ring::of_matrix(&self.for_entries(rows), rows)?;
        adjugate(matrix, &ring.fractions)?
            .iter()
            .map(|row| row.iter().map(|entry| ring.value_of_minor(entry)).collect())
            .collect()
    }

    /// The determinant of the matrix less a value times the identity.
    pub fn characteristic_polynomial(&self, rows: &Rows, value: &Expr) -> Result<Expr> {
        let algebra = if value.is_rational_form() { *self } else { self.for_entries(rows) };
        let (ring, determinant) = Ring::of_characteristic(&algebra, rows, value)?;
        self.as_exact_as(ring.value_of_minor(&determinant)?, rows.iter().flatten().chain([value]))
    }

    fn conjugate_transpose(&self, rows: &Rows) -> Result<Rows> {
        transposed(rows).iter().map(|row| row.iter().map(|entry| self.conjugate(entry)).collect()).collect()
    }

    /// Moore and Penrose's.
    pub fn pseudoinverse(&self, rows: &Rows) -> Result<Rows> {
        if width(rows) == 0 {
            return Ok(Rows::new());
        }
        Ring::of_ranked_matrix(self, rows)?;
        let (ring, both) = Ring::of_full_matrix(self, &[rows.clone(), self.conjugate_transpose(rows)?].concat())?;
        let (matrix, conjugate) = both.split_at(rows.len());
        ring.quotients(&pseudoinverse(matrix, conjugate, &ring.fractions)?.ok_or_else(singular)?)
    }

    /// Each column of the `L` in `L U`, times the root of its pivot. Or else what the matrix would have to be.
    pub fn cholesky(&self, given: &Rows) -> Result<Result<Rows, &'static str>> {
        for (entry, mirrored) in given.concat().iter().zip(self.conjugate_transpose(given)?.concat()) {
            if self.are_equal(entry, &mirrored)? != Some(true) {
                return Ok(Err("equal to its conjugate transpose"));
            }
        }
        let (ring, rows) = Ring::of_full_matrix(self, given)?;
        let Decomposition { rows, order } = Decomposition::new(rows, &ring.fractions)?;
        ring.confirm_pivots(rows.iter().enumerate().map(|(place, row)| &row[place..=place]))?;
        let mut rows = ring.quotients(&rows)?;
        for column in 0..rows.len() {
            if !order.is_sorted() || self.sign(&rows[column][column])?.is_some_and(|sign| sign.is_le()) {
                return Ok(Err("positive definite"));
            }
            let root = self.square_root(rows[column][column].clone())?;
            for (i, row) in rows.iter_mut().enumerate() {
                let share = if i > column { row[column].clone() } else { Expr::number(u32::from(i == column)) };
                row[column] = self.product(vec![share, root.clone()])?;
            }
        }
        Ok(Ok(rows))
    }

    /// A basis of the kernel, in which the vectors have no denominators.
    pub fn kernel(&self, rows: &Rows) -> Result<Rows> {
        let (ring, matrix) = Ring::of_ranked_matrix(self, rows)?;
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
        let (ring, matrix) = Ring::of_ranked_matrix(self, &mirror(rows))?;
        let basis = Reduced::of(matrix, &ring.fractions)?.kernel(ring.variables.len(), &ring.fractions)?;
        Ok(mirror(&ring.quotients(&basis)?))
    }
}
