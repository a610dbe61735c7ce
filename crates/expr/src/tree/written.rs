//! The parts of an expression as it is written, which `part`, `args` and `map` go by.

use hensel_arith::Arrange;
use hensel_arith::control::{Result, limits};

use crate::syntax::Op;
use crate::{Algebra, Expr, Look, Place};

impl Expr {
    /// The arithmetic that it is shown as, if that is not carried out.
    pub fn written_form(&self) -> Option<&Self> {
        if let Self::Dressed(dressed) = self
            && let Look::Written(form) = &dressed.1
        {
            Some(form)
        } else {
            None
        }
    }

    /// The name of a function of the user's, as the head of a call that a quote has held back. It equals the name.
    pub fn held(name: &Self) -> Self {
        Self::Dressed((name.plain().clone(), Look::Written(Self::form(Op::Quote, vec![name.plain().clone()]))).into())
    }

    pub fn is_held(&self) -> bool {
        self.written_form().is_some_and(|form| form.op() == Some(Op::Quote))
    }

    /// A node that is printed just as it stands.
    pub fn verbatim(op: Op, operands: Vec<Self>) -> Self {
        Self::placed(op, operands, Some(Place { source: 0, span: 0..0 }))
    }
}

impl Algebra<'_> {
    /// The value of some arithmetic, with the look of that arithmetic.
    pub fn build_as_written(&self, op: Op, operands: Vec<Expr>) -> Result<Expr> {
        let form = Expr::verbatim(
            op,
            operands.iter().map(|operand| operand.written_form().unwrap_or(operand).clone()).collect(),
        );
        limits::depth().check(form.depth())?;
        self.control.reserve::<[Expr; 4]>(form.size())?;
        Ok(Expr::Dressed((self.build(op, operands)?.plain().clone(), Look::Written(form)).into()))
    }

    /// A quotient that is not cancelled.
    pub fn quotient_as_written(&self, above: Expr, below: Expr) -> Result<Expr> {
        self.build_as_written(Op::Product, vec![above, self.build_as_written(Op::Reciprocal, vec![below])?])
    }

    /// The value of a part of such a look, with that part for its look.
    fn shown_as(&self, form: &Expr) -> Result<Expr> {
        match form {
            Expr::Form(node) if node.place.is_some() && node.op.is_arithmetic() => {
                Ok(Expr::Dressed((self.resimplify(form)?.plain().clone(), Look::Written(form.clone())).into()))
            }
            _ => Ok(form.clone()),
        }
    }

    fn parts_of_look(&self, form: &Expr) -> Option<(Op, Vec<Expr>)> {
        let (op, is_stored) = (form.op()?, self.context.is_on("inflag"));
        let (op, parts) = match (op, &form.operands()[..]) {
            (Op::Product, [above @ .., last]) if !is_stored && let Some([below]) = last.operands_of(Op::Reciprocal) => {
                let above = if let [only] = above { only.clone() } else { Expr::verbatim(op, above.to_vec()) };
                (Op::Reciprocal, vec![above, below.clone()])
            }
            (Op::Reciprocal, [below]) => (op, vec![Expr::ONE, below.clone()]),
            (_, operands) => (op, operands.to_vec()),
        };
        let mut parts = parts.iter().map(|part| self.shown_as(part).ok()).collect::<Option<Vec<_>>>()?;
        if is_stored && matches!(op, Op::Sum | Op::Product) {
            parts.arrange();
        }
        Some((op, parts))
    }

    /// The outermost operator and its operands. A quotient has the operator [`Op::Reciprocal`], with two operands.
    pub fn written(&self, expr: &Expr) -> Option<(Op, Vec<Expr>)> {
        if let Some(form) = expr.written_form() {
            return self.parts_of_look(form);
        }
        if let Some(slots) = expr.slots() {
            return Some((expr.op()?, slots));
        }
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
        if expr.op().is_some() && expr.numeric_factor().as_float().is_some_and(|value| value.sign().is_lt()) {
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

    /// For a long tree that is written as it is stored: the number of its parts, and the means to pick one at once.
    pub fn long_parts<'e>(&self, expr: &'e Expr) -> Option<(usize, impl Fn(usize) -> Option<Expr> + use<'e>)> {
        let op = expr
            .op()
            .filter(|op| matches!(op, Op::List | Op::Set | Op::Call | Op::Sum) && matches!(expr, Expr::Form(_)))?;
        let (operands, skipped) = (expr.long_operands(op)?, usize::from(op == Op::Call));
        let (count, is_reversed) = (operands.len() - skipped, op == Op::Sum && !self.context.is_on("inflag"));
        Some((count, move |place: usize| {
            operands.at(if is_reversed { count.checked_sub(place + 1)? } else { place + skipped }).cloned()
        }))
    }

    /// The outermost function, or the operator in a string, as it is written.
    pub fn operator_of(&self, expr: &Expr) -> Option<Expr> {
        self.written(expr).map(|(op, _)| match op {
            Op::Call | Op::Index => expr.operands()[0].plain().clone(),
            _ => Expr::Text(if expr.has_items() { "do_in" } else { op.spelling() }.into()),
        })
    }

    fn factored_part(&self, part: &Expr) -> Expr {
        let value = self.resimplify(part).ok().filter(|_| part.op().is_some());
        value.map_or_else(|| part.clone(), |value| Expr::Dressed((value, Look::Factored(part.clone())).into()))
    }
}
