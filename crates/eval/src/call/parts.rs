//! The parts of arguments, as they are written.

use std::borrow::Cow;

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use super::Call;
use crate::failure::Outcome;

impl Call<'_> {
    pub fn parts(&self, index: usize) -> Outcome<Cow<'_, [Expr]>> {
        self.argument(index, "a list or another expression with parts", |arg| match arg.operands_of(Op::List) {
            Some(items) => Some(items.into()),
            None => self.algebra().written(arg).map(|(_, parts)| parts.into()),
        })
    }

    /// An expression with other parts than those that it is written with.
    pub fn with_parts(&self, arg: &Expr, parts: Vec<Expr>) -> Outcome {
        let algebra = self.algebra();
        if arg.op() == Some(Op::List) {
            return Ok(Expr::list(parts));
        }
        match (algebra.written(arg).map(|(op, _)| op), &parts[..]) {
            (Some(Op::If), _) if let Some(made) = Expr::conditional(parts.clone()) => Ok(made),
            (Some(Op::Loop), _) if let Some(made) = Expr::repetition(parts.clone(), arg.has_items()) => Ok(made),
            (Some(Op::If | Op::Loop), _) => {
                self.fail(format!("{} cannot take these parts", hensel_expr::display::brief(arg)))
            }
            (Some(Op::Declared(operator)), _) if operator.takes(parts.len()) => {
                Ok(algebra.build(Op::Declared(operator), parts)?)
            }
            (Some(Op::Reciprocal), [above, below]) if above.is_container() || below.is_container() => {
                Ok(algebra
                    .build(Op::Product, vec![above.clone(), algebra.build(Op::Reciprocal, vec![below.clone()])?])?)
            }
            (Some(Op::Reciprocal), [above, below]) => {
                Ok(algebra.quotient(above.plain().clone(), below.plain().clone())?)
            }
            (Some(op @ (Op::Sum | Op::Product | Op::Set | Op::Dot)), _) => Ok(algebra.build(op, parts)?),
            (Some(op @ (Op::Call | Op::Index)), _) => {
                Ok(algebra.build(op, arg.with_parts(op, parts).operands().into_owned())?)
            }
            (Some(op), _) if algebra.written(arg).is_some_and(|(_, old)| old.len() == parts.len()) => {
                Ok(algebra.build(op, parts)?)
            }
            _ => self.fail(format!("{} cannot take another number of parts", hensel_expr::display::brief(arg))),
        }
    }

    pub fn in_stored_form(&mut self, work: fn(&mut Call) -> Outcome) -> Outcome {
        let binding = vec![(Expr::symbol("inflag"), Some(Expr::truth(true)))];
        self.interpreter
            .with_bindings(binding, |interpreter| work(&mut Call { interpreter, args: self.args.clone(), ..*self }))
    }
}
