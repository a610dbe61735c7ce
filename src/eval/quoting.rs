//! Quotes: `'x` holds evaluation back, and `''x` brings it forward to when the statement is read.

use super::failure::Outcome;
use super::{Interpreter, names};
use crate::expr::{Expr, Form};
use crate::syntax::Op;

impl Interpreter {
    /// Puts the value of each `''x` in its place.
    pub(super) fn with_insertions(&mut self, program: &Expr) -> Outcome {
        let Expr::Form(form) = program else { return Ok(program.clone()) };
        let args = form.args.iter().map(|arg| self.with_insertions(arg)).collect::<Outcome<Vec<_>>>()?;
        if form.op == Op::Insert {
            self.evaluate(&args[0])
        } else {
            Ok(Expr::placed(form.op, args, form.place.clone()))
        }
    }

    /// A call with a quote on its name. The quote stays on `diff`, and on what hensel could not carry out.
    pub(super) fn quoted_call(&mut self, form: &Form) -> Outcome {
        let (head, before) = (form.args[0].operands()[0].clone(), &form.args[1..]);
        let name = head.as_symbol().filter(|name| !self.functions.contains_key(*name)).map_or("", |name| name);
        if names::is_command(name) {
            return Ok(Expr::noun(name, self.evaluate_all(before)?));
        }
        if !name.eq_ignore_ascii_case("diff") || before.len() < 2 {
            return Ok(self.algebra().resimplify_all(&Expr::form(Op::Call, [&[head], before].concat()))?);
        }
        let (after, algebra) = (self.evaluate_all(before)?, self.algebra());
        if form.place.is_some() {
            return Ok(algebra.standing_derivative(&after)?);
        }
        // This is a value that is evaluated again, and its function may have been defined since.
        let derivative = algebra.changed_derivative(before, &after)?;
        let has_changed = before[0].op() == Some(Op::Call) && before[0] != after[0];
        Ok(if has_changed { algebra.carry_out_derivatives(&derivative, false)? } else { derivative })
    }
}
