//! Names that hensel does not implement: Maxima's, SymPy's, and slips of the keyboard.
//!
//! The lists beside this file hold the names of Maxima 5.46 that are not built in here.

mod lacking;

pub use lacking::{explanation, functions_of_package};

use hensel_expr::Expr;

use crate::failure::{Outcome, fail};
use crate::{builtins, options};

/// Functions that compute something in Maxima. Echoing them would look like an answer.
const COMMANDS: &str = include_str!("commands.txt");
/// Functions that are meant to stand for themselves.
const MATHEMATICAL: &str = include_str!("mathematical.txt");
const OPTIONS: &str = include_str!("options.txt");
/// The first values of the switches and numbers among them, but for names that are as likely a user's variables.
const DEFAULTS: &str = include_str!("defaults.txt");
/// Variables whose values Maxima keeps up.
const SYSTEM: &str = include_str!("system.txt");

/// SymPy's functions, and how they are written here.
const SYMPY: [(&str, &str); 25] = [
    ("Derivative", "'diff(y,x)"),
    ("Eq", "a = b"),
    ("Integer", "the number alone"),
    ("Poly", "rat(p,x)"),
    ("Rational", "a/b"),
    ("Symbol", "the name alone"),
    ("apart", "partfrac(expr,x)"),
    ("cancel", "ratsimp(expr)"),
    ("collect", "rat(expr,x)"),
    ("degree", "hipow(expand(p),x)"),
    ("det", "determinant(m)"),
    ("discriminant", "poly_discriminant(p,x)"),
    ("div", "divide(a,b)"),
    ("eye", "ident(n)"),
    ("factor_list", "factor(p)"),
    ("factorint", "ifactors(n)"),
    ("isprime", "primep(n)"),
    ("nextprime", "next_prime(n)"),
    ("numer", "num(expr)"),
    ("quo", "quotient(a,b)"),
    ("simplify", "ratsimp(expr) or factor(expr)"),
    ("sqf", "sqfr(p)"),
    ("subs", "subst(new,old,expr)"),
    ("symbols", "nothing: a name needs no declaring"),
    ("together", "ratsimp(expr)"),
];

/// Functions as books write them, and as they are written here.
const SPELLINGS: [(&str, &str); 6] = [
    ("ln", "log for the natural logarithm"),
    ("log10", "log(x)/log(10)"),
    ("log2", "log(x)/log(2)"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
];

/// The names of a list. They are looked up for every call of an unknown function.
macro_rules! listed {
    ($list:ident, $name:expr) => {{
        static NAMES: std::sync::LazyLock<Vec<&str>> =
            std::sync::LazyLock::new(|| $list.split_ascii_whitespace().collect());
        NAMES.binary_search(&$name).is_ok()
    }};
}

/// A short name counts only in its own letter case or in capitals, since `At(t)` is more likely the user's.
pub fn is_command(name: &str) -> bool {
    let any_case = name.len() > 3 || name.len() == 3 && !name.contains(char::is_lowercase);
    let any_case = any_case && SYMPY.iter().all(|(theirs, _)| *theirs != name);
    name.len() > 1 && (listed!(COMMANDS, name) || any_case && listed!(COMMANDS, &*name.to_ascii_lowercase()))
}

pub fn is_option(name: &str) -> bool {
    listed!(OPTIONS, &*name.to_ascii_lowercase())
}

pub fn is_mathematical(name: &str) -> bool {
    listed!(MATHEMATICAL, name)
}

/// What a script finds in an option of Maxima's that it has not set.
pub fn default_of(name: &str) -> Option<Expr> {
    static VALUES: std::sync::LazyLock<Vec<(&str, &str)>> = std::sync::LazyLock::new(|| {
        DEFAULTS.split_ascii_whitespace().filter_map(|pair| pair.split_once('=')).collect()
    });
    let place = (name.len() > 3).then(|| VALUES.binary_search_by_key(&name, |pair| pair.0).ok())??;
    Some(match VALUES[place].1 {
        "[]" => Expr::list(Vec::new()),
        value => value.parse::<i64>().map_or_else(|_| Expr::symbol(value), Expr::number),
    })
}

/// Fails for a command of Maxima's that hensel lacks.
pub fn refuse_command(name: &str) -> Outcome<()> {
    if is_command(name) { fail(explanation(name)) } else { Ok(()) }
}

/// Whether a call of this name asks for a computation, here, in Maxima or in SymPy.
pub fn computes(name: &str) -> bool {
    builtins::find(name).is_some() || is_command(name) || SYMPY.iter().any(|(theirs, _)| *theirs == name)
}

/// A note on a call of a function that nobody has defined.
pub fn unknown_function(name: &str) -> Option<String> {
    if let Some((_, ours)) = SYMPY.iter().find(|(theirs, _)| *theirs == name) {
        return Some(format!("{name} is SymPy's word, and here stands for itself; write {ours}"));
    }
    if let Some((_, ours)) = SPELLINGS.iter().find(|(theirs, _)| *theirs == name) {
        return Some(format!("{name} is not a known function, so it stands for itself; write {ours}"));
    }
    let lower = name.to_ascii_lowercase();
    if name.len() < 3 || is_mathematical(&lower) {
        return None;
    }
    let is_near = |known: &&str| known.len() > 2 && name.len() + known.len() > 6 && is_slip(&lower, known);
    let near = builtins::all().flat_map(|builtin| builtin.names()).find(is_near)?;
    Some(format!("{name} is not a known function, so it stands for itself; did you mean {near}?"))
}

/// A note on giving a value to a name that is no option of hensel's, but looks like one.
pub fn assigned(name: &str) -> Option<String> {
    if name.len() < 4 || options::find(name).is_some() {
        return None;
    }
    let lower = name.to_ascii_lowercase();
    if is_option(name) {
        return Some(format!("{name} is an option of Maxima's, and has no effect in hensel"));
    }
    let is_near =
        |known: &&str| known.len() > 5 && is_slip(&lower, known) && lower.trim_end_matches(char::is_numeric) != *known;
    let near = options::OPTIONS.iter().map(|option| option.name).find(is_near)?;
    Some(format!("{name} is no option, so it is an ordinary variable; did you mean {near}?"))
}

/// A note on a name that has no value here, but one elsewhere.
pub fn unbound(name: &str) -> Option<String> {
    match name {
        "I" => Some("I is an ordinary variable; the imaginary unit is %i".into()),
        "pi" | "Pi" => Some(format!("{name} is an ordinary variable; the number is %pi")),
        _ if name.len() > 4 && listed!(SYSTEM, name) => {
            Some(format!("hensel does not keep up Maxima's variable {name}"))
        }
        _ => None,
    }
}

/// What `?` says of a name that is known elsewhere.
pub fn described(name: &str) -> Option<String> {
    let is_word = SYMPY.iter().chain(&SPELLINGS).any(|(theirs, _)| *theirs == name);
    let of_call = || is_word.then(|| unknown_function(name)).flatten();
    is_command(name).then(|| explanation(name)).or_else(of_call).or_else(|| unbound(name))
}

/// The built-in or option that a name may be a slip for.
pub fn nearest(name: &str) -> Option<&'static str> {
    let options = options::OPTIONS.iter().map(|option| option.name);
    builtins::all().flat_map(|builtin| builtin.names()).chain(options).find(|known| is_slip(name, known))
}

fn is_slip(typed: &str, known: &str) -> bool {
    let most = 1 + usize::from(known.len() >= 11);
    typed.len().abs_diff(known.len()) <= most && strsim::osa_distance(typed, known) <= most
}
