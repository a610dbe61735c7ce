//! Matrices whose entries add, multiply and transpose by the user's own functions.

use hensel_expr::{Expr, Rows, rows_and_columns, transposed};

use crate::Interpreter;
use crate::failure::{Outcome, fail};

impl Interpreter {
    /// What adds entries and what multiplies them, unless those are `+` and `*`.
    fn own_arithmetic(&self) -> Option<[Expr; 2]> {
        let options = &self.settings.context.options;
        let chosen = [("matrix_element_add", "+"), ("matrix_element_mult", "*")]
            .map(|(name, usual)| options.get(name).cloned().unwrap_or_else(|| Expr::Text(usual.into())));
        (chosen != ["+", "*"].map(|usual| Expr::Text(usual.into()))).then_some(chosen)
    }

    /// Elimination relies on the usual laws of arithmetic.
    pub(crate) fn refuse_own_arithmetic(&self, name: &str) -> Outcome<()> {
        match self.own_arithmetic() {
            Some(_) => fail(format!("{name}: hensel does not implement this under matrix_element_add or _mult")),
            None => Ok(()),
        }
    }

    /// A product by `.` of matrices alone, if the user's functions apply to it.
    pub(crate) fn own_product(&mut self, factors: &[Expr]) -> Outcome<Option<Expr>> {
        let are_matrices = |_: &[Expr; 2]| factors.iter().all(|operand| operand.as_rows().is_some());
        let (Some([add, multiply]), Some((last, others))) =
            (self.own_arithmetic().filter(are_matrices), factors.split_last())
        else {
            return Ok(None);
        };
        let times = |right: Expr, left: &Expr| {
            let [rows, columns] = rows_and_columns(left, &right)?;
            let mut entry = |row: &[Expr], column: &[Expr]| {
                let terms = row.iter().zip(column).map(|(a, b)| self.apply(&multiply, vec![a.clone(), b.clone()]));
                terms.collect::<Outcome<_>>().and_then(|terms| self.apply(&add, terms))
            };
            let product = rows.iter().map(|row| columns.iter().map(|column| entry(row, column)).collect());
            let rows = product.collect::<Outcome<Rows>>()?;
            Ok(self.algebra().matrix_or_entry(rows, [left, &right]))
        };
        others.iter().rev().try_fold(last.clone(), times).map(Some)
    }

    /// Likewise, for `^^`.
    pub(crate) fn own_power(&mut self, base: &Expr, exponent: &Expr) -> Outcome<Option<Expr>> {
        if self.own_arithmetic().is_none() || base.arguments_of("matrix").is_none() {
            return Ok(None);
        }
        let Some(count) = exponent.as_integer().and_then(|count| count.to_usize()).filter(|&count| count > 0) else {
            return self.refuse_own_arithmetic("^^").map(|()| None);
        };
        self.running.control.reserve::<Expr>(count)?;
        self.own_product(&vec![base.clone(); count])
    }

    pub(crate) fn transpose(&mut self, rows: &Rows) -> Outcome {
        let (mut rows, rule) = (transposed(rows), self.settings.option("matrix_element_transpose"));
        for entry in rows.iter_mut().flatten().filter(|_| rule.as_truth().is_none()) {
            if !rule.is_named("nonscalars") && !rule.is_named("transpose") {
                *entry = self.apply(&rule, vec![entry.clone()])?;
            } else if let Some(inner) = entry.as_rows() {
                *entry = self.transpose(&inner)?;
            }
        }
        Ok(Expr::matrix(rows))
    }
}
