//! Bringing values up to date with names that have since been bound, for `ev`, `sum` and `subst`.

use std::collections::BTreeSet;

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::failure::Outcome;
use crate::{Interpreter, builtins};

/// Whether it is of a kind that only a quote leaves standing, and that `ev` runs.
fn is_statement(part: &Expr) -> bool {
    matches!(part.op(), Some(Op::If | Op::Loop | Op::Assign | Op::Sequence | Op::And | Op::Or | Op::Not))
}

impl Interpreter {
    /// Writes out each name whose value holds one of the `bound` names or, if `or_defined`, any name that has a meaning.
    pub(crate) fn with_values_in_place(&self, program: &Expr, bound: &BTreeSet<Expr>, or_defined: bool) -> Expr {
        let changes = |part: &Expr| {
            part.as_symbol().is_some() && bound.contains(part)
                || or_defined && (part.written_form().is_some() || is_statement(part))
                || or_defined && !part.is_container() && part.is_kernel() && part.op().is_some()
                || or_defined
                    && part
                        .as_symbol()
                        .is_some_and(|name| self.lookup(name).is_some() || self.functions.contains_key(name))
        };
        match program {
            Expr::Symbol(name) if !bound.contains(program) => {
                self.lookup(name).filter(|value| value.any_part(&changes)).unwrap_or(program.clone())
            }
            Expr::Form(form) if let Some(plain) = self.unpacked(form) => {
                self.with_values_in_place(&plain, bound, or_defined)
            }
            Expr::Form(form) if !matches!(form.op, Op::Quote | Op::Define | Op::DefineMacro | Op::Loop) => {
                let changes_name = ["push", "pop"].iter().any(|name| program.is_call_of(name));
                let kept =
                    if changes_name { usize::MAX } else { usize::from(matches!(form.op, Op::Assign | Op::Call)) };
                let args = form.args.iter().enumerate().map(|(i, arg)| {
                    if i < kept { arg.clone() } else { self.with_values_in_place(arg, bound, or_defined) }
                });
                Expr::placed(form.op, args.collect(), form.place.clone())
            }
            _ => program.clone(),
        }
    }

    /// Applies the built-in functions that were left standing, now that their arguments may have changed.
    pub(crate) fn simplify_calls(&mut self, expr: &Expr) -> Outcome {
        let is_pure = |part: &Expr| match part.operands_of(Op::Call).map(|operands| &operands[0]) {
            Some(Expr::Symbol(name)) => builtins::find(name).is_some_and(|builtin| builtin.stands),
            head => head.is_some_and(|part| matches!(part, Expr::Text(_)) || part.is_call_of("lambda")),
        };
        let Some(op) = expr.op().filter(|_| !expr.is_program() && expr.any_part(&is_pure)) else {
            return Ok(expr.clone());
        };
        let mut operands =
            expr.operands().iter().map(|operand| self.simplify_calls(operand)).collect::<Outcome<Vec<_>>>()?;
        if is_pure(expr) {
            self.apply(&operands.remove(0), operands)
        } else {
            Ok(self.algebra().build(op, operands)?)
        }
    }
}
