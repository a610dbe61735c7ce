//! Matrices as expressions, their product, and linear equations. Elimination is left to `hensel_algebra`.

pub(crate) mod linear_algebra;
pub(crate) mod linear_terms;
mod vectors;

use hensel_arith::Rational;
use hensel_arith::control::{Error, Result, make_room};

use crate::simplify::arithmetic::checked;
use crate::syntax::Op;
use crate::{Algebra, Expr};

pub type Rows = Vec<Vec<Expr>>;

pub fn width(rows: &Rows) -> usize {
    rows.first().map_or(0, Vec::len)
}

pub fn transposed(rows: &Rows) -> Rows {
    (0..rows.first().map_or(0, Vec::len)).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

pub fn filled(height: usize, width: usize, entry: impl Fn(usize, usize) -> Expr) -> Rows {
    make_room::<Expr>(height.saturating_mul(width.saturating_add(1)));
    (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect()
}

pub fn identity(size: usize) -> Rows {
    filled(size, size, |i, j| Expr::number(u32::from(i == j)))
}

impl Expr {
    pub fn matrix(rows: Rows) -> Self {
        Self::call("matrix", rows.into_iter().map(Self::list))
    }

    /// [`Self::as_rows`], but not of a list.
    pub fn as_block(&self) -> Option<Rows> {
        self.arguments_of("matrix").and_then(|_| self.as_rows())
    }

    /// The rows of a matrix, if all are equally long. A list is one row.
    pub fn as_rows(&self) -> Option<Rows> {
        let rows = self.arguments_of("matrix").unwrap_or(std::slice::from_ref(self));
        let rows: Rows =
            rows.iter().map(|row| row.operands_of(Op::List).map(<[Self]>::to_vec)).collect::<Option<_>>()?;
        rows.iter().all(|row| row.len() == rows[0].len()).then_some(rows)
    }
}

/// The rows of `a` and the columns of `b`, for `a . b`. Vectors are turned as it takes for the sizes to fit.
pub fn rows_and_columns(a: &Expr, b: &Expr) -> Result<[Rows; 2]> {
    let [rows, right] = [a, b].map(|operand| operand.as_rows().unwrap_or_default());
    let size = |rows: &Rows| (rows.len(), rows.first().map_or(0, Vec::len));
    let (rows, right) = match (size(&rows), size(&right)) {
        ((_, inner), (1, length))
            if inner == length
                && (inner > 1 || b.op() == Some(Op::List))
                && (rows.len() == 1 || b.op() == Some(Op::List)) =>
        {
            (rows, transposed(&right))
        }
        ((height, 1), (length, 1)) if height == length && height > 1 => (transposed(&rows), right),
        _ => (rows, right),
    };
    columns_for(&rows, &right).map(|columns| [rows, columns])
}

fn columns_for(left: &Rows, right: &Rows) -> Result<Rows> {
    let width = left.first().map_or(0, Vec::len);
    if width != right.len() {
        let problem =
            format!("`.` needs as many columns on its left as rows on its right, but has {width} and {}", right.len());
        return Err(Error::Invalid(problem));
    }
    Ok(transposed(right))
}

impl Algebra<'_> {
    /// `a . b` for matrices or lists.
    pub(crate) fn dot(&self, a: &Expr, b: &Expr) -> Result<Expr> {
        let [rows, columns] = rows_and_columns(a, b)?;
        self.inner_products(&rows, &columns).map(|rows| self.matrix_or_entry(rows, [a, b]))
    }

    /// The result of `.`, whose single entry comes bare for two lists, and under `scalarmatrixp`.
    pub fn matrix_or_entry(&self, rows: Rows, operands: [&Expr; 2]) -> Expr {
        let are_lists = operands.iter().all(|operand| operand.op() == Some(Op::List));
        let is_bare = are_lists || self.context.switch("scalarmatrixp") != Some(false);
        if is_bare && rows.len() == 1 && rows[0].len() == 1 { rows[0][0].clone() } else { Expr::matrix(rows) }
    }

    pub fn matrix_product(&self, left: &Rows, right: &Rows) -> Result<Rows> {
        self.inner_products(left, &columns_for(left, right)?)
    }

    fn inner_products(&self, rows: &Rows, columns: &Rows) -> Result<Rows> {
        let entry = |row: &[Expr], column: &[Expr]| {
            self.control.check()?;
            let (mut number, mut terms) = (Rational::ZERO, Vec::new());
            for pair in row.iter().zip(column) {
                match pair {
                    (Expr::Number(x), Expr::Number(y)) if x.as_integer().is_some() && y.as_integer().is_some() => {
                        number = &number + &checked((x.numerator() * y.numerator()).into())?;
                    }
                    (x, y) if x.is_container() && y.is_container() => {
                        terms.push(self.dot_product(vec![x.clone(), y.clone()])?)
                    }
                    (x, y) => terms.push(self.build(Op::Product, vec![x.clone(), y.clone()])?),
                }
            }
            terms.extend((!number.is_zero()).then_some(Expr::Number(number)));
            self.build(Op::Sum, terms)
        };
        rows.iter().map(|row| columns.iter().map(|column| entry(row, column)).collect()).collect()
    }

    /// `base ^^ exponent`
    pub(crate) fn dot_power(&self, base: &Expr, exponent: &Expr) -> Result<Expr> {
        let Some(rows) = base.as_block() else {
            return self.standing_dot_power(base, exponent);
        };
        if rows.iter().any(|row| row.len() != rows.len()) {
            return Err(Error::Invalid("`^^` needs a square matrix".into()));
        }
        let Some(count) = exponent.as_integer() else {
            return Err(Error::Invalid("`^^` needs an integer for the exponent of a matrix".into()));
        };
        let Some(top) = count.bits().checked_sub(1) else { return Ok(Expr::matrix(identity(rows.len()))) };
        let rows = if count.is_negative() { self.inverse(&rows)? } else { rows };
        let step = |power: Rows, bit: usize| {
            let square = self.matrix_product(&power, &power)?;
            if count.bit(bit) { self.matrix_product(&square, &rows) } else { Ok(square) }
        };
        (0..top).rev().try_fold(rows.clone(), step).map(Expr::matrix)
    }
}
