//! The parts of an expression as it is written, which `part`, `args` and `map` go by.

use super::{Algebra, Expr, Look};
use crate::syntax::Op;

impl Algebra<'_> {
    /// The outermost operator and its operands. A quotient has the operator [`Op::Reciprocal`], with two operands.
    pub fn written(&self, expr: &Expr) -> Option<(Op, Vec<Expr>)> {
        if let Expr::Dressed(dressed) = expr
            && let Look::Factored(primes) = &dressed.1
            && expr.as_integer().is_some_and(|n| !n.is_negative())
        {
            // Each prime power keeps its look, and is a number to arithmetic.
            return Some((primes.op()?, primes.parts().iter().map(|part| self.factored_part(part)).collect()));
        }
        if let Expr::Dressed(dressed) = expr
            && let Look::Series { terms, .. } = &dressed.1
            && terms.len() > 1
        {
            return Some((Op::Sum, terms.clone()));
        }
        let expr = expr.plain();
        if self.context.is_on("inflag") {
            return expr.op().map(|op| (op, if op == Op::Sum { expr.operands().into_owned() } else { expr.parts() }));
        }
        if expr.op().is_some() && expr.numeric_factor().as_float().is_some_and(|own| own < 0.0) {
            return Some((Op::Negate, vec![self.negate(expr.clone()).ok()?]));
        }
        let (coefficient, factors) = expr.split_coefficient();
        if expr.as_integer().is_some() {
            return None;
        }
        if coefficient.is_negative() {
            return Some((Op::Negate, vec![Expr::term(-coefficient, factors.to_vec())]));
        }
        let (above, below) = self.split_quotient(expr).ok()?;
        if !below.is_one() {
            return Some((Op::Reciprocal, vec![above, below]));
        }
        let (op, mut parts) = (expr.op()?, expr.parts());
        if op == Op::Sum && parts.iter().map(Expr::is_negative_term).eq([true, false]) {
            parts.swap(0, 1);
        }
        Some((op, parts))
    }

    fn factored_part(&self, part: &Expr) -> Expr {
        let value = self.resimplify(part).ok().filter(|_| part.op().is_some());
        value.map_or_else(|| part.clone(), |value| Expr::Dressed((value, Look::Factored(part.clone())).into()))
    }
}
