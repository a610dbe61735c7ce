//! The built-in functions. Each is declared once; dispatch, completion, help and the manual all read these tables.

mod division;
mod factoring;
mod help;
mod inspecting;
mod learning;
mod lists;
mod matrices;
mod numbers;
mod programs;
mod scripts;
mod session;
mod simplifying;
mod solving;
mod text;
mod watching;

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::Interpreter;
use super::failure::{Outcome, fail};
use crate::arith::Integer;
use crate::control::Result;
use crate::display::brief;
use crate::expr::{Algebra, Expr};
use crate::syntax::Op;

pub(crate) struct Builtin {
    pub name: &'static str,
    /// The arguments. A `?` marks one that may be left out, and `...` any number more.
    pub arguments: &'static str,
    pub help: &'static str,
    /// A statement or several, and the one-line form of the last result.
    pub example: [&'static str; 2],
    /// It gets its arguments as they are written, and evaluates what it needs.
    pub(super) quotes: bool,
    run: fn(&mut Call) -> Outcome,
}

/// Declares a function that gets its arguments evaluated.
const fn function(
    (name, arguments): (&'static str, &'static str),
    help: &'static str,
    example: [&'static str; 2],
    run: fn(&mut Call) -> Outcome,
) -> Builtin {
    Builtin { name, arguments, help, example, quotes: false, run }
}

impl Builtin {
    const fn quoting(self) -> Self {
        Self { quotes: true, ..self }
    }

    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.arguments)
    }

    fn arity(&self) -> RangeInclusive<usize> {
        let arguments = self.arguments.split(", ").filter(|argument| !argument.is_empty());
        let required = arguments.clone().filter(|argument| !argument.ends_with(['?', '.'])).count();
        required..=if self.arguments.ends_with("...") { usize::MAX } else { arguments.count() }
    }
}

pub(crate) const TOPICS: &[(&str, &[Builtin])] = &[
    ("Factors and divisors", factoring::TABLE),
    ("Changing form", simplifying::TABLE),
    ("Division and elimination", division::TABLE),
    ("Equations", solving::TABLE),
    ("Looking inside", inspecting::TABLE),
    ("Numbers", numbers::TABLE),
    ("Matrices", matrices::TABLE),
    ("Lists", lists::TABLE),
    ("Programs", programs::TABLE),
    ("Strings and printing", text::TABLE),
    ("Watching the algorithms", watching::TABLE),
    ("POLYFACT", learning::TABLE),
    ("Files", scripts::TABLE),
    ("The session", session::TABLE),
    ("Help", help::TABLE),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, table)| *table)
}

/// In any letter case.
pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<HashMap<&str, &Builtin>> =
        LazyLock::new(|| all().map(|builtin| (builtin.name, builtin)).collect());
    BY_NAME.get(name).or_else(|| BY_NAME.get(name.to_ascii_lowercase().as_str())).copied()
}

/// One call of a built-in.
pub(super) struct Call<'a> {
    interpreter: &'a mut Interpreter,
    builtin: &'static Builtin,
    args: Vec<Expr>,
}

impl Call<'_> {
    pub fn run(builtin: &'static Builtin, interpreter: &mut Interpreter, args: Vec<Expr>) -> Outcome {
        if !builtin.arity().contains(&args.len()) {
            let plural = if args.len() == 1 { "" } else { "s" };
            return fail(format!(
                "{}: got {} argument{plural}, but is called as {}",
                builtin.name,
                args.len(),
                builtin.usage()
            ));
        }
        if let Some(name) =
            args.first().and_then(Expr::as_symbol).filter(|name| !builtin.quotes && interpreter.equated.contains(*name))
        {
            interpreter.note(format!(
                "{name} has no value: `{name} = ...` is an equation. To give it one, write `{name}: ...`"
            ));
        }
        (builtin.run)(&mut Call { interpreter, builtin, args })
    }

    fn algebra(&self) -> Algebra<'_> {
        self.interpreter.algebra()
    }

    /// Fails with a message that names the function.
    fn fail<T>(&self, message: impl std::fmt::Display) -> Outcome<T> {
        fail(format!("{}: {message}", self.builtin.name))
    }

    fn wrong<T>(&self, index: usize, expected: &str) -> Outcome<T> {
        self.fail(format!("argument {} must be {expected}, but is {}", index + 1, brief(&self.args[index])))
    }

    /// An argument as `read` finds it, or else a failure that says what was `expected`.
    fn argument<'a, T>(&'a self, index: usize, expected: &str, read: impl FnOnce(&'a Expr) -> Option<T>) -> Outcome<T> {
        read(&self.args[index]).map_or_else(|| self.wrong(index, expected), Ok)
    }

    fn count(&self, index: usize) -> Outcome<usize> {
        self.argument(index, "a whole number that is not negative", |arg| arg.as_integer()?.to_usize())
    }

    fn integer(&self, index: usize) -> Outcome<&Integer> {
        self.argument(index, "an integer", Expr::as_integer)
    }

    fn list(&self, index: usize) -> Outcome<&[Expr]> {
        self.argument(index, "a list", |arg| arg.operands_of(Op::List))
    }

    fn text(&self, index: usize) -> Outcome<&str> {
        self.argument(index, "a string", |arg| if let Expr::Text(text) = arg { Some(&**text) } else { None })
    }

    fn variable(&self, index: usize) -> Outcome<&Expr> {
        self.argument(index, "a variable", |arg| Some(arg.plain()).filter(|arg| arg.is_variable()))
    }

    /// An argument that arithmetic can act on as a whole.
    fn scalar(&self, index: usize) -> Outcome<&Expr> {
        self.argument(index, "an algebraic expression", |arg| {
            Some(arg).filter(|arg| !arg.is_container() && !matches!(arg, Expr::Text(_)))
        })
    }

    /// Applies `change` to the first argument, or to each entry if that is a list, matrix or equation.
    fn each(&self, change: impl Fn(&Expr) -> Result<Expr>) -> Outcome {
        fn within(expr: &Expr, change: &impl Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
            let Some(op) = expr.op().filter(|_| expr.is_container()) else { return change(expr) };
            Ok(expr.with_parts(op, expr.parts().iter().map(|part| within(part, change)).collect::<Result<_>>()?))
        }
        if matches!(self.args[0], Expr::Text(_)) {
            self.wrong(0, "an algebraic expression")
        } else {
            Ok(within(&self.args[0], &change)?)
        }
    }
}

/// The sides of an equation, or of each in a list.
fn equations(expr: &Expr) -> Option<Vec<(Expr, Expr)>> {
    match (expr.operands_of(Op::Equal), expr.operands_of(Op::List)) {
        (Some([left, right]), _) => Some(vec![(left.clone(), right.clone())]),
        (_, items) => Some(items?.iter().map(equations).collect::<Option<Vec<_>>>()?.concat()),
    }
}
