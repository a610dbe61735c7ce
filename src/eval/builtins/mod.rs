//! The built-in functions. Each is declared once; dispatch, completion, help and the manual all read these tables.

mod call;
mod division;
mod divisors;
mod elimination;
mod factoring;
mod help;
mod inspecting;
mod learning;
mod lists;
mod literal;
mod loading;
mod matrices;
mod numbers;
mod programs;
mod roots;
mod rounding;
mod saving;
mod session;
mod simplifying;
mod solving;
mod systems;
mod text;
mod vectors;
mod watching;

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub(super) use call::Call;

use super::failure::Outcome;
use crate::expr::Expr;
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
    /// It came after the first release, so a variable of its name that holds a function goes first.
    pub(super) is_recent: bool,
    /// It runs even when memory has run out.
    pub(super) is_rescue: bool,
    run: fn(&mut Call) -> Outcome,
}

/// Declares a function that gets its arguments evaluated.
const fn function(
    (name, arguments): (&'static str, &'static str),
    help: &'static str,
    example: [&'static str; 2],
    run: fn(&mut Call) -> Outcome,
) -> Builtin {
    Builtin { name, arguments, help, example, quotes: false, is_recent: false, is_rescue: false, run }
}

impl Builtin {
    const fn quoting(self) -> Self {
        Self { quotes: true, ..self }
    }

    const fn recent(self) -> Self {
        Self { is_recent: true, ..self }
    }

    const fn rescuing(self) -> Self {
        Self { is_rescue: true, ..self }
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
    ("Factors", factoring::TABLE),
    ("Common divisors", divisors::TABLE),
    ("Changing form", simplifying::TABLE),
    ("Division and resultants", division::TABLE),
    ("Equations", solving::TABLE),
    ("Systems of equations", systems::TABLE),
    ("Looking inside", inspecting::TABLE),
    ("Numbers", numbers::TABLE),
    ("Signs and rounding", rounding::TABLE),
    ("Roots and complex numbers", roots::TABLE),
    ("Matrices", matrices::TABLE),
    ("Linear algebra", elimination::TABLE),
    ("Vectors and eigenvalues", vectors::TABLE),
    ("Lists", lists::TABLE),
    ("Programs", programs::TABLE),
    ("Strings and printing", text::TABLE),
    ("Watching the algorithms", watching::TABLE),
    ("POLYFACT", learning::TABLE),
    ("Reading files", loading::TABLE),
    ("Writing files", saving::TABLE),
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

/// The sides of an equation, or of each in a list.
fn equations(expr: &Expr) -> Option<Vec<(Expr, Expr)>> {
    match (expr.operands_of(Op::Equal), expr.operands_of(Op::List)) {
        (Some([left, right]), _) => Some(vec![(left.clone(), right.clone())]),
        (_, items) => Some(items?.iter().map(equations).collect::<Option<Vec<_>>>()?.concat()),
    }
}
