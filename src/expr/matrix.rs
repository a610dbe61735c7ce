//! Matrices as expressions, and their product.

use super::{Algebra, Expr};
use crate::control::{Error, Result};
use crate::syntax::Op;

pub(crate) type Rows = Vec<Vec<Expr>>;

pub(crate) fn transposed(rows: &Rows) -> Rows {
    (0..rows.first().map_or(0, Vec::len)).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

impl Expr {
    pub fn matrix(rows: Rows) -> Self {
        Self::call("matrix", rows.into_iter().map(Self::list))
    }

    /// The rows of a matrix, if all are equally long. A list is one row.
    pub fn as_rows(&self) -> Option<Rows> {
        let rows = self.arguments_of("matrix").unwrap_or(std::slice::from_ref(self));
        let rows: Rows =
            rows.iter().map(|row| row.operands_of(Op::List).map(<[Self]>::to_vec)).collect::<Option<_>>()?;
        rows.iter().all(|row| row.len() == rows[0].len()).then_some(rows)
    }
}

impl Algebra<'_> {
    /// The product `a . b`. A list on the right is a column, and a single entry comes back bare.
    pub(super) fn dot(&self, a: Expr, b: Expr) -> Result<Expr> {
        let (Some(rows), Some(right)) = (a.as_rows(), b.as_rows()) else {
            let is_scaling = a.as_number().or(b.as_number()).is_some();
            return if is_scaling { self.build(Op::Product, vec![a, b]) } else { Ok(Expr::form(Op::Dot, vec![a, b])) };
        };
        let columns = if b.op() == Some(Op::List) { right } else { transposed(&right) };
        if rows.first().map(Vec::len) != columns.first().map(Vec::len) {
            return Err(Error::Invalid("`.` needs as many columns on its left as rows on its right".into()));
        }
        let entry = |row: &[Expr], column: &[Expr]| {
            self.control.check()?;
            self.build(
                Op::Sum,
                row.iter()
                    .zip(column)
                    .map(|(x, y)| self.build(Op::Product, vec![x.clone(), y.clone()]))
                    .collect::<Result<_>>()?,
            )
        };
        let product: Rows =
            rows.iter().map(|row| columns.iter().map(|column| entry(row, column)).collect()).collect::<Result<_>>()?;
        Ok(
            if let [row] = &product[..]
                && let [only] = &row[..]
            {
                only.clone()
            } else {
                Expr::matrix(product)
            },
        )
    }
}
