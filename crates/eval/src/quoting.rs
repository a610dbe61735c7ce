//! Quotes: `'x` holds evaluation back, and `''x` brings it forward to when the statement is read.

use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Form};

use crate::failure::Outcome;
use crate::{Interpreter, builtins, names};

/// Whether a quote stays on a call: on those of the calculus, and on what hensel could not carry out.
pub fn stays_quoted(name: &str) -> bool {
    const STAYING: [&str; 12] = [
        "diff",
        "sum",
        "product",
        "lsum",
        "at",
        "integrate",
        "realpart",
        "imagpart",
        "limit",
        "laplace",
        "ilt",
        "powerseries",
    ];
    builtins::find_named(name).map_or_else(|| names::is_command(name), |(_, known)| STAYING.contains(&known))
}

impl Interpreter {
    /// Puts the value of each `''x` in its place.
    pub(crate) fn with_insertions(&mut self, program: &Expr) -> Outcome {
        let Expr::Form(form) = program else { return Ok(program.clone()) };
        let args = form.args.iter().map(|arg| self.with_insertions(arg)).collect::<Outcome<Vec<_>>>()?;
        if form.op == Op::Insert {
            self.evaluate(&args[0])
        } else {
            Ok(Expr::placed(form.op, args, form.place.clone()))
        }
    }

    fn call_builtin_as_written(&mut self, name: &str, args: &[Expr]) -> Outcome {
        let args = if builtins::find(name).is_some_and(|builtin| builtin.quotes) {
            args.to_vec()
        } else {
            self.evaluate_all(args)?
        };
        self.call_builtin(name, args)
    }

    /// A quoted name on values.
    pub(crate) fn applied_noun(&mut self, head: &Expr, args: Vec<Expr>) -> Outcome {
        let name = head.as_symbol().map_or("", |name| name);
        match builtins::find_named(name) {
            Some((builtin, _)) if builtin.name == "diff" && args.len() > 1 => {
                Ok(self.algebra().standing_derivative(&args)?)
            }
            known if name != "diff" && stays_quoted(name) => Ok(Expr::noun(known.map_or(name, |pair| pair.1), args)),
            _ => self.applied_form(head, args),
        }
    }

    /// A call with a quote on its name.
    pub(crate) fn quoted_call(&mut self, form: &Form) -> Outcome {
        let (head, before) = (form.args[0].operands()[0].clone(), &form.args[1..]);
        let name = head.as_symbol().filter(|name| !self.functions.contains_key(*name)).map_or("", |name| name);
        let known = builtins::find_named(name);
        if let Some((_, name @ ("sum" | "product" | "lsum" | "at"))) = known {
            // A value that is evaluated again may have got its limits since.
            if form.place.is_none() || name == "sum" && self.settings.context.is_on("simpsum") {
                return self.call_builtin_as_written(name, before);
            }
            let index = before.get(1).filter(|name| name.as_symbol().is_some()).map(|name| (name.clone(), None));
            let inner =
                self.with_bindings(Vec::from_iter(index), |this| this.evaluate_all(&before[..before.len().min(2)]))?;
            return Ok(Expr::noun(name, [inner, self.evaluate_all(before.get(2..).unwrap_or_default())?].concat()));
        }
        if known.is_some_and(|(builtin, _)| builtin.quotes) {
            return Ok(self.algebra().resimplify_all(&Expr::form(Op::Call, [&[head], before].concat()))?);
        }
        if known.is_none_or(|(builtin, _)| builtin.name != "diff") || before.len() < 2 {
            let args = self.evaluate_all(before)?;
            return match head.as_symbol() {
                Some(_) if name.is_empty() => self.applied_form(&Expr::held(&head), args),
                Some(_) => self.applied_noun(&head, args),
                None => self.applied_form(&head, args),
            };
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
