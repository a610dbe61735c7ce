//! The built-in functions. Each is declared once; dispatch, completion, help and the manual all read these tables.
//!
//! A built-in only reads its arguments, calls what lies below, and words the answer. What two of them share is in
//! [`crate::call`], or lower still.

mod calculus;
mod collections;
mod equations;
mod files;
mod language;
mod matrices;
mod numbers;
mod polynomials;
mod session;
mod strings;

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::call::Call;
use crate::failure::Outcome;

pub struct Builtin {
    pub name: &'static str,
    /// The arguments. A `?` marks one that may be left out, and `...` any number more.
    pub arguments: &'static str,
    pub(crate) arity: RangeInclusive<usize>,
    pub help: &'static str,
    /// A statement or several, and the one-line form of the last result.
    pub example: [&'static str; 2],
    /// It gets its arguments as they are written, and evaluates what it needs.
    pub(crate) quotes: bool,
    /// It gets its arguments as they are written too.
    pub(crate) looks_back: bool,
    /// More names for it, or for its relatives, which it tells apart by [`Call::name`].
    pub aliases: &'static [&'static str],
    /// It may stay as a call, which is tried again when its arguments change.
    pub(crate) stands: bool,
    /// It runs even when memory has run out.
    pub(crate) is_rescue: bool,
    pub(crate) fusion: Option<Fusion>,
    pub(crate) run: fn(&mut Call) -> Outcome,
}

/// A quicker way to a function's value, where its one argument is written as a call of certain others.
pub(crate) struct Fusion {
    pub inner: &'static [&'static str],
    /// It gets the inner call. If it gives nothing, the two functions run in turn.
    pub run: fn(&Call) -> Outcome<Option<hensel_expr::Expr>>,
}

/// Declares a function that gets its arguments evaluated.
const fn function(
    (name, arguments): (&'static str, &'static str),
    help: &'static str,
    example: [&'static str; 2],
    run: fn(&mut Call) -> Outcome,
) -> Builtin {
    Builtin {
        name,
        arguments,
        arity: arity(arguments),
        help,
        example,
        quotes: false,
        looks_back: false,
        aliases: &[],
        stands: false,
        is_rescue: false,
        fusion: None,
        run,
    }
}

impl Builtin {
    const fn quoting(self) -> Self {
        Self { quotes: true, ..self }
    }

    const fn looking_back(self) -> Self {
        Self { looks_back: true, ..self }
    }

    const fn fusing(self, fusion: Fusion) -> Self {
        Self { fusion: Some(fusion), ..self }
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

    pub fn description(&self) -> String {
        let others = self.aliases.iter().map(|name| format!("`{name}`")).join(", ");
        if others.is_empty() { self.help.into() } else { format!("{} Also {others}.", self.help) }
    }

    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.arguments)
    }
}

/// How many arguments a list such as `a, b?, rest...` allows.
const fn arity(arguments: &str) -> RangeInclusive<usize> {
    let (mut rest, mut required, mut most) = (arguments.as_bytes(), 0, 0);
    while let [last, later @ ..] = rest {
        if matches!(later, [] | [b',', b' ', ..]) {
            required += !matches!(last, b'?' | b'.') as usize;
            most = if *last == b'.' && later.is_empty() { usize::MAX } else { most + 1 };
        }
        rest = later;
    }
    required..=most
}

/// `describe` finds a topic by its name, so the names stay.
pub const TOPICS: &[(&str, &[&[Builtin]])] = &[
    ("Factors", &[polynomials::factoring::TABLE]),
    ("Common divisors", &[polynomials::divisors::TABLE]),
    ("Changing form", &[polynomials::simplifying::TABLE]),
    ("Regrouping", &[polynomials::regrouping::TABLE]),
    ("Substitution", &[polynomials::substituting::TABLE]),
    ("Division and resultants", &[polynomials::division::TABLE]),
    ("Coefficients and degrees", &[polynomials::coefficients::TABLE]),
    ("Parts", &[collections::parts::TABLE]),
    ("Kinds of expressions", &[language::kinds::TABLE]),
    ("Equations", &[equations::solving::TABLE, equations::numerical::TABLE]),
    ("Systems of equations", &[equations::systems::TABLE]),
    ("Gröbner bases", &[equations::ideals::TABLE, equations::ordered::TABLE]),
    ("Derivatives and integrals", &[calculus::derivatives::TABLE, calculus::integrals::TABLE]),
    ("Transforms", &[calculus::transforms::TABLE]),
    ("Differential equations and recurrences", &[equations::differential::TABLE]),
    ("Trigonometry", &[calculus::trigonometry::TABLE]),
    ("Series", &[calculus::series::TABLE]),
    ("Sums and ranges", &[collections::ranges::TABLE]),
    ("Closed sums", &[calculus::summing::TABLE]),
    ("Elementary functions and floats", &[calculus::elementary::TABLE, numbers::floats::TABLE]),
    ("Special polynomials", &[calculus::special::TABLE]),
    ("Signs and rounding", &[numbers::rounding::TABLE]),
    ("Assumptions", &[language::assuming::TABLE]),
    ("Features and properties", &[language::properties::TABLE]),
    ("Roots and complex numbers", &[polynomials::radicals::TABLE]),
    ("Numbers", &[numbers::integers::TABLE]),
    ("Divisors and congruences", &[numbers::congruences::TABLE]),
    ("Finite fields", &[numbers::galois::TABLE, numbers::galois_polynomials::TABLE]),
    ("Sequences and continued fractions", &[numbers::sequences::TABLE]),
    ("Counting", &[numbers::counting::TABLE]),
    ("Factorials", &[numbers::factorials::TABLE]),
    ("Matrices", &[matrices::building::TABLE]),
    ("Linear algebra", &[matrices::elimination::TABLE]),
    ("Vectors and eigenvalues", &[matrices::eigenvalues::TABLE, matrices::vectors::TABLE, matrices::derived::TABLE]),
    ("Lists", &[collections::lists::TABLE]),
    ("Sets", &[collections::sets::TABLE]),
    ("Applying functions", &[collections::mapping::TABLE]),
    ("Arrays", &[collections::arrays::TABLE]),
    ("Programs", &[language::programs::TABLE]),
    ("Operators and macros", &[language::extending::TABLE]),
    ("Printing", &[strings::printing::TABLE]),
    ("Pictures", &[files::plots::TABLE]),
    ("TeX and code", &[strings::exporting::TABLE]),
    ("Strings", &[strings::editing::TABLE]),
    ("Characters", &[strings::characters::TABLE]),
    ("Searching in strings", &[strings::searching::TABLE]),
    ("Watching the algorithms", &[polynomials::watching::TABLE]),
    ("POLYFACT", &[polynomials::learning::TABLE]),
    ("Reading files", &[files::loading::TABLE]),
    ("Writing files", &[files::saving::TABLE]),
    ("Streams", &[files::streams::TABLE]),
    ("Tables in files", &[files::tables::TABLE]),
    ("The session", &[session::state::TABLE]),
    ("Help", &[session::help::TABLE]),
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, tables)| tables.iter().copied().flatten())
}

/// A built-in, and the name that it goes by.
pub(crate) type Named = (&'static Builtin, &'static str);

/// In any letter case. But a recent name that is short or Greek, as in `At(t)` or `Gamma(i)`, is more likely the user's.
pub(crate) fn find_named(name: &str) -> Option<Named> {
    static BY_NAME: LazyLock<FxHashMap<&str, Named>> =
        LazyLock::new(|| all().flat_map(|builtin| builtin.names().map(move |name| (name, (builtin, name)))).collect());
    let in_other_case = || {
        let lower = name.to_ascii_lowercase();
        let is_doubtful = name.len() < 3 || name.contains(char::is_lowercase) && (name.len() == 3 || lower == "gamma");
        BY_NAME.get(&*lower).filter(|_| !is_doubtful || !is_recent(&lower))
    };
    BY_NAME.get(name).or_else(in_other_case).copied()
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    find_named(name).map(|(builtin, _)| builtin)
}

/// Whether a name came after the first release, so that a variable of that name which holds a function goes first.
pub(crate) fn is_recent(name: &str) -> bool {
    !include_str!("first_release.txt").split_ascii_whitespace().any(|other| other == name)
}
