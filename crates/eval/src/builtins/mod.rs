//! The built-in functions. Each is declared once; dispatch, completion, help and the manual all read these tables.

mod arrangements;
mod arrays;
mod assuming;
mod calculus;
mod call;
mod characters;
mod congruences;
mod data;
mod division;
mod divisors;
mod elementary;
mod elimination;
mod exporting;
mod extending;
mod factorials;
mod factoring;
mod help;
mod inspecting;
mod inverting;
mod kinds;
mod learning;
mod lists;
mod literal;
mod loading;
mod mapping;
mod matrices;
mod numbers;
mod parts;
mod programs;
mod properties;
mod ranges;
mod regrouping;
mod roots;
mod rounding;
mod saving;
mod searching;
mod sequences;
mod series;
mod session;
mod sets;
mod settings;
mod simplifying;
mod solving;
mod special;
mod streams;
mod strings;
mod substituting;
mod summing;
mod systems;
mod text;
mod vectors;
mod watching;

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub(super) use call::Call;

use super::failure::Outcome;

pub(crate) struct Builtin {
    pub name: &'static str,
    /// The arguments. A `?` marks one that may be left out, and `...` any number more.
    pub arguments: &'static str,
    pub help: &'static str,
    /// A statement or several, and the one-line form of the last result.
    pub example: [&'static str; 2],
    /// It gets its arguments as they are written, and evaluates what it needs.
    pub(super) quotes: bool,
    /// More names for it, or for its relatives, which it tells apart by [`Call::name`].
    pub aliases: &'static [&'static str],
    /// It may stay as a call, which is tried again when its arguments change.
    pub(super) stands: bool,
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
    Builtin { name, arguments, help, example, quotes: false, aliases: &[], stands: false, is_rescue: false, run }
}

impl Builtin {
    const fn quoting(self) -> Self {
        Self { quotes: true, ..self }
    }

    const fn standing(self) -> Self {
        Self { stands: true, ..self }
    }

    const fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        [self.name].into_iter().chain(self.aliases.iter().copied())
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
    ("Regrouping", regrouping::TABLE),
    ("Substitution", substituting::TABLE),
    ("Division and resultants", division::TABLE),
    ("Coefficients and degrees", inspecting::TABLE),
    ("Parts", parts::TABLE),
    ("Kinds of expressions", kinds::TABLE),
    ("Equations", solving::TABLE),
    ("Systems of equations", systems::TABLE),
    ("Derivatives and integrals", calculus::TABLE),
    ("Series", series::TABLE),
    ("Sums and ranges", ranges::TABLE),
    ("Closed sums", summing::TABLE),
    ("Elementary functions and floats", elementary::TABLE),
    ("Special polynomials", special::TABLE),
    ("Signs and rounding", rounding::TABLE),
    ("Assumptions", assuming::TABLE),
    ("Features and properties", properties::TABLE),
    ("Roots and complex numbers", roots::TABLE),
    ("Numbers", numbers::TABLE),
    ("Divisors and congruences", congruences::TABLE),
    ("Sequences and continued fractions", sequences::TABLE),
    ("Counting", arrangements::TABLE),
    ("Factorials", factorials::TABLE),
    ("Matrices", matrices::TABLE),
    ("Linear algebra", elimination::TABLE),
    ("Vectors and eigenvalues", vectors::TABLE),
    ("Lists", lists::TABLE),
    ("Sets", sets::TABLE),
    ("Applying functions", mapping::TABLE),
    ("Arrays", arrays::TABLE),
    ("Programs", programs::TABLE),
    ("Operators and macros", extending::TABLE),
    ("Printing", text::TABLE),
    ("TeX and code", exporting::TABLE),
    ("Strings", strings::TABLE),
    ("Characters", characters::TABLE),
    ("Searching in strings", searching::TABLE),
    ("Watching the algorithms", watching::TABLE),
    ("POLYFACT", learning::TABLE),
    ("Reading files", loading::TABLE),
    ("Writing files", saving::TABLE),
    ("Streams", streams::TABLE),
    ("Tables in files", data::TABLE),
    ("The session", session::TABLE),
    ("Help", help::TABLE),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, table)| *table)
}

/// A built-in, and the name that it goes by.
pub(super) type Named = (&'static Builtin, &'static str);

/// In any letter case. But a recent name that is short or Greek, as in `At(t)` or `Gamma(i)`, is more likely the user's.
pub(super) fn find_named(name: &str) -> Option<Named> {
    static BY_NAME: LazyLock<HashMap<&str, Named>> =
        LazyLock::new(|| all().flat_map(|builtin| builtin.names().map(move |name| (name, (builtin, name)))).collect());
    let in_other_case = || {
        let lower = name.to_ascii_lowercase();
        let is_doubtful = name.len() < 3 || name.contains(char::is_lowercase) && (name.len() == 3 || lower == "gamma");
        BY_NAME.get(&*lower).filter(|_| !is_doubtful || !is_recent(&lower))
    };
    BY_NAME.get(name).or_else(in_other_case).copied()
}

pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    find_named(name).map(|(builtin, _)| builtin)
}

/// Whether a name came after the first release, so that a variable of that name which holds a function goes first.
pub(super) fn is_recent(name: &str) -> bool {
    !include_str!("first_release.txt").split_ascii_whitespace().any(|own| own == name)
}
