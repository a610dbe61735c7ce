//! Notes on statements that are valid, but were probably written for SymPy or C.

use hensel_expr::Expr;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;

use crate::{Interpreter, builtins, names, options};

impl Interpreter {
    /// On a whole statement, once it has run.
    pub(crate) fn note_statement(&mut self, program: &Expr, text: &str) {
        if let Some([Expr::Symbol(name), _]) = program.operands_of(Op::Equal) {
            self.equated.insert(name.clone());
            self.note_option_equation(program);
        }
        // Text with `**` is pasted, so it gets the note each time; otherwise once is enough.
        for name in self.running.unbound.take() {
            if self.mentioned.insert(name.clone()) || text.contains("**") || !["I", "pi", "Pi"].contains(&&*name) {
                names::unbound(&name).into_iter().for_each(|note| self.note(note));
            }
        }
    }

    /// On a name that is given a value, which may be meant to set an option.
    pub(crate) fn note_assignment(&self, target: &Expr) {
        target.as_symbol().and_then(|name| names::assigned(name)).into_iter().for_each(|note| self.note(note));
    }

    fn note_option_equation(&self, written: &Expr) {
        if let Some([Expr::Symbol(name), value]) = written.operands_of(Op::Equal)
            && options::find(name).is_some()
        {
            let value = brief(value);
            self.note(format!("`{name} = {value}` is an equation; to set the option, write `{name}:{value}`, alone or after a comma that follows the call"));
        }
    }

    /// On a call, with its arguments as they are written.
    pub(crate) fn note_call(&self, name: &str, args: &[Expr]) {
        if builtins::find(name).is_some() {
            args.iter().for_each(|arg| self.note_option_equation(arg));
            if let [rows] = args
                && name.eq_ignore_ascii_case("matrix")
                && rows
                    .operands_of(Op::List)
                    .is_some_and(|rows| !rows.is_empty() && rows.iter().all(|row| row.op() == Some(Op::List)))
            {
                self.note("this is a matrix with one row of lists; for several rows, write matrix([a,b],[c,d])".into());
            }
        } else if let [only] = args
            && (self.values.contains_key(name) && only.op() == Some(Op::Sum) || has_variable(only, name))
        {
            self.note(format!("{name}(...) is a call of an unknown function; for a product, write {name}*(...)"));
        }
    }
}

/// Whether arithmetic on names has this one among them.
fn has_variable(expr: &Expr, name: &str) -> bool {
    match expr.op() {
        Some(Op::Call | Op::Index) => false,
        Some(Op::Monomials) => expr.operands()[1..].iter().any(|part| has_variable(part, name)),
        _ => {
            expr.as_symbol().is_some_and(|other| &**other == name)
                || expr.operands().iter().any(|part| has_variable(part, name))
        }
    }
}
