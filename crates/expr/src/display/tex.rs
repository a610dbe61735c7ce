//! The TeX style.

use hensel_arith::control::poll_often;
use itertools::Itertools;

use super::shape::{Shape, binding};
use crate::Expr;
use crate::functions::Function;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau \
    upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
/// Beside those in the table of functions.
const OPERATORS: &str = "exp gcd";

/// For LaTeX's mathematics mode.
pub fn tex(expr: &Expr) -> String {
    tex_with(expr, &|_| None)
}

/// For LaTeX's mathematics mode, with the user's own spellings of some names.
pub fn tex_with(expr: &Expr, own_spelling: &dyn Fn(&str) -> Option<String>) -> String {
    Writer { own_spelling }.write(&Shape::of(expr))
}

struct Writer<'a> {
    own_spelling: &'a dyn Fn(&str) -> Option<String>,
}

impl Writer<'_> {
    fn within(&self, shape: &Shape, least: u8) -> String {
        if shape.binding() < least { format!("\\left({}\\right)", self.write(shape)) } else { self.write(shape) }
    }

    fn signed(&self, term: &Shape) -> String {
        if let Shape::Negative(_) = term {
            self.write(term)
        } else {
            format!("+{}", self.within(term, binding::PRODUCT))
        }
    }

    fn list(&self, items: &[Shape]) -> String {
        items.iter().map(|shape| self.write(shape)).join(", ")
    }

    fn write(&self, shape: &Shape) -> String {
        poll_often();
        match shape {
            Shape::Number(digits) => match digits.split_once('b') {
                Some((mantissa, "0")) => mantissa.into(),
                Some((mantissa, exponent)) => format!("{mantissa}\\times 10^{{{exponent}}}"),
                None => digits.clone(),
            },
            Shape::Name(name) => (self.own_spelling)(name).unwrap_or_else(|| name_in_tex(name)),
            Shape::Text(text) => format!("\\mbox{{{}}}", escaped(text)),
            Shape::Word(word) => match word.trim() {
                "#" => " \\neq ".into(),
                "<=" => " \\leq ".into(),
                ">=" => " \\geq ".into(),
                mark if escaped(mark) != mark => format!("\\;\\mbox{{{}}}\\;", escaped(mark)),
                keyword if keyword.starts_with(char::is_alphabetic) => format!("\\;\\mathbf{{{keyword}}}\\;"),
                _ => word.clone(),
            },
            Shape::Sum(terms) => terms.iter().map(|term| self.signed(term)).join("").trim_start_matches('+').into(),
            Shape::Stored(sum) => {
                let mut text = String::new();
                sum.for_each_term(|term| {
                    text.push_str(&self.signed(&term));
                    true
                });
                text.trim_start_matches('+').into()
            }
            Shape::Truncated(terms) => self.write(terms) + "+\\cdots",
            Shape::Bracketed(["{", _], items) => format!("\\left\\{{{}\\right\\}}", self.list(items)),
            Shape::Negative(magnitude) => format!("-{}", self.within(magnitude, binding::PRODUCT)),
            Shape::Product(factors) => {
                let joint = |text: &str| if text.starts_with(|c: char| c.is_ascii_digit()) { "\\cdot " } else { "\\," };
                factors
                    .iter()
                    .map(|factor| self.within(factor, binding::PRODUCT))
                    .reduce(|product, next| product + joint(&next) + &next)
                    .unwrap_or_default()
            }
            Shape::Quotient(parts) => format!("\\frac{{{}}}{{{}}}", self.write(&parts[0]), self.write(&parts[1])),
            Shape::Power(parts) => {
                format!("{}^{{{}}}", self.within(&parts[0], binding::POWER + 1), self.write(&parts[1]))
            }
            Shape::Index(head, items) => format!("{{{}}}_{{{}}}", self.within(head, binding::ATOM), self.list(items)),
            Shape::Call(head, items) => match &**head {
                Shape::Name(name) if name == "sqrt" => format!("\\sqrt{{{}}}", self.list(items)),
                Shape::Name(name) if name == "matrix" => {
                    let row = |row: &Shape| {
                        if let Shape::Bracketed(_, cells) = row {
                            cells.iter().map(|entry| self.write(entry)).join(" & ")
                        } else {
                            self.write(row)
                        }
                    };
                    format!("\\begin{{pmatrix}}{}\\end{{pmatrix}}", items.iter().map(row).join(" \\\\ "))
                }
                _ => format!("{}\\left({}\\right)", self.within(head, binding::ATOM), self.list(items)),
            },
            Shape::Bracketed([open, close], items) => format!("\\left{open}{}\\right{close}", self.list(items)),
            Shape::Phrase(_, parts) => parts.iter().map(|shape| self.write(shape)).collect(),
        }
    }
}

pub(super) fn name_in_tex(name: &str) -> String {
    let bare = if ["%pi", "%e", "%i"].contains(&name) { &name[1..] } else { name };
    match bare {
        _ if GREEK.split(' ').chain(OPERATORS.split(' ')).any(|known| known == bare)
            || Function::named(bare).is_some_and(|function| function.is_tex_operator) =>
        {
            format!("{{\\{bare}}}")
        }
        _ if bare.len() == 1 && bare.starts_with(char::is_alphabetic) => bare.into(),
        _ => format!("\\textit{{{}}}", escaped(bare)),
    }
}

/// Text in which no character is a command.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' | '~' => format!("\\{c}{{}}"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ if c.is_control() => " ".into(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
