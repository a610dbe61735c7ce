//! The TeX style.

use itertools::Itertools;

use super::shape::{Shape, binding};
use crate::control::poll_often;
use crate::expr::Expr;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau \
    upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
const OPERATORS: &str = "sin cos tan cot sec csc sinh cosh tanh exp log max min gcd";

/// For LaTeX's mathematics mode.
pub(crate) fn tex(expr: &Expr) -> String {
    write(&Shape::of(expr))
}

fn within(shape: &Shape, least: u8) -> String {
    if shape.binding() < least { format!("\\left({}\\right)", write(shape)) } else { write(shape) }
}

fn signed(term: &Shape) -> String {
    if let Shape::Negative(_) = term { write(term) } else { format!("+{}", within(term, binding::PRODUCT)) }
}

fn list(items: &[Shape]) -> String {
    items.iter().map(write).join(", ")
}

fn write(shape: &Shape) -> String {
    poll_often();
    match shape {
        Shape::Number(digits) => digits.clone(),
        Shape::Name(name) => name_in_tex(name),
        Shape::Text(text) => format!("\\mbox{{{}}}", escaped(text)),
        Shape::Word(word) => match word.trim() {
            "#" => " \\neq ".into(),
            "<=" => " \\leq ".into(),
            ">=" => " \\geq ".into(),
            mark if escaped(mark) != mark => format!("\\;\\mbox{{{}}}\\;", escaped(mark)),
            keyword if keyword.starts_with(char::is_alphabetic) => format!("\\;\\mathbf{{{keyword}}}\\;"),
            _ => word.clone(),
        },
        Shape::Sum(terms) => terms.iter().map(signed).join("").trim_start_matches('+').into(),
        Shape::Stored(sum) => {
            let mut text = String::new();
            sum.for_each_term(|term| {
                text.push_str(&signed(&term));
                true
            });
            text.trim_start_matches('+').into()
        }
        Shape::Truncated(terms) => write(terms) + "+\\cdots",
        Shape::Bracketed(["{", _], items) => format!("\\left\\{{{}\\right\\}}", list(items)),
        Shape::Negative(magnitude) => format!("-{}", within(magnitude, binding::PRODUCT)),
        Shape::Product(factors) => {
            let joint = |text: &str| if text.starts_with(|c: char| c.is_ascii_digit()) { "\\cdot " } else { "\\," };
            factors
                .iter()
                .map(|factor| within(factor, binding::PRODUCT))
                .reduce(|product, next| product + joint(&next) + &next)
                .unwrap_or_default()
        }
        Shape::Quotient(parts) => format!("\\frac{{{}}}{{{}}}", write(&parts[0]), write(&parts[1])),
        Shape::Power(parts) => format!("{}^{{{}}}", within(&parts[0], binding::POWER + 1), write(&parts[1])),
        Shape::Index(head, items) => format!("{{{}}}_{{{}}}", within(head, binding::ATOM), list(items)),
        Shape::Call(head, items) => match &**head {
            Shape::Name(name) if name == "sqrt" => format!("\\sqrt{{{}}}", list(items)),
            Shape::Name(name) if name == "matrix" => {
                let row = |row: &Shape| {
                    if let Shape::Bracketed(_, cells) = row { cells.iter().map(write).join(" & ") } else { write(row) }
                };
                format!("\\begin{{pmatrix}}{}\\end{{pmatrix}}", items.iter().map(row).join(" \\\\ "))
            }
            _ => format!("{}\\left({}\\right)", within(head, binding::ATOM), list(items)),
        },
        Shape::Bracketed([open, close], items) => format!("\\left{open}{}\\right{close}", list(items)),
        Shape::Phrase(_, parts) => parts.iter().map(write).collect(),
    }
}

fn name_in_tex(name: &str) -> String {
    let bare = if ["%pi", "%e", "%i"].contains(&name) { &name[1..] } else { name };
    match bare {
        _ if GREEK.split(' ').chain(OPERATORS.split(' ')).any(|known| known == bare) => format!("{{\\{bare}}}"),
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
