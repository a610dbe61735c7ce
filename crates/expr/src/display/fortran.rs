//! Fortran statements, in double precision.

use hensel_arith::control::{Error, Result, poll_often};
use itertools::Itertools;

use super::brief;
use super::shape::{Shape, binding};
use crate::Expr;
use crate::syntax::Op;

#[derive(Clone, Copy)]
pub enum SourceForm {
    /// Columns 7 to 72, with a mark in column 6 for a line that goes on.
    Fixed,
    Free,
}

/// Both forms have room for this much of a statement on a line.
const WIDTH: usize = 66;

/// The lines of an expression, of an assignment for an equation, or of several for a matrix, a list or a block.
pub fn fortran(expr: &Expr, form: SourceForm) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for statement in statements(expr)? {
        let pieces = statement.chars().chunks(WIDTH).into_iter().map(String::from_iter).collect_vec();
        lines.extend(pieces.iter().enumerate().map(|(place, piece)| match (form, place > 0) {
            (SourceForm::Fixed, goes_on) => format!("     {}{piece}", if goes_on { '&' } else { ' ' }),
            (SourceForm::Free, goes_on) => {
                format!("{}{piece}{}", if goes_on { "&" } else { "" }, if place + 1 < pieces.len() { "&" } else { "" })
            }
        }));
    }
    Ok(lines)
}

fn statements(expr: &Expr) -> Result<Vec<String>> {
    let all = |parts: &[Expr]| parts.iter().map(statements).flatten_ok().collect();
    if let Some([_, steps @ ..]) = expr.arguments_of("block") {
        return all(steps);
    }
    let Some([target, value]) = expr.operands_of(Op::Equal).or(expr.operands_of(Op::Assign)) else {
        return match expr.arguments_of("matrix").or(expr.operands_of(Op::List)) {
            Some(parts) => all(parts),
            None => Ok(vec![code(expr)?]),
        };
    };
    if let Some([_, steps @ .., last]) = value.arguments_of("block") {
        return all(&[steps, &[Expr::form(Op::Equal, vec![target.clone(), last.clone()])]].concat());
    }
    let Some(rows) = value.as_rows() else { return Ok(vec![format!("{} = {}", code(target)?, code(value)?)]) };
    let (name, mut assignments) = (code(target)?, Vec::new());
    for (i, row) in (1..).zip(&rows) {
        let first = if value.op() == Some(Op::List) { String::new() } else { format!("{i},") };
        for (j, entry) in (1..).zip(row) {
            assignments.push(format!("{name}({first}{j}) = {}", code(entry)?));
        }
    }
    Ok(assignments)
}

fn code(expr: &Expr) -> Result<String> {
    write(&Shape::of(expr), false).ok_or_else(|| Error::Invalid(format!("Fortran has no form for {}", brief(expr))))
}

fn within(shape: &Shape, least: u8, is_real: bool) -> Option<String> {
    write(shape, is_real).map(|text| if shape.binding() < least { format!("({text})") } else { text })
}

fn sum<'a>(terms: impl IntoIterator<Item = &'a Shape>, is_real: bool) -> Option<String> {
    let signed = |term: &Shape| match term {
        Shape::Negative(_) => write(term, is_real),
        _ => within(term, binding::PRODUCT, is_real).map(|text| format!("+{text}")),
    };
    Some(terms.into_iter().map(signed).collect::<Option<String>>()?.trim_start_matches('+').into())
}

fn joined(items: &[Shape], separator: &str, least: u8, is_real: bool) -> Option<String> {
    items.iter().map(|item| within(item, least, is_real)).collect::<Option<Vec<_>>>().map(|all| all.join(separator))
}

/// Where it `is_real`, an integer becomes a real, since Fortran would round a quotient or refuse an argument.
fn write(shape: &Shape, is_real: bool) -> Option<String> {
    /// More digits may not fit in an integer.
    const MOST_DIGITS: usize = 9;
    poll_often();
    Some(match shape {
        Shape::Number(digits) if digits.contains(['E', 'b']) => digits.replace(['E', 'b'], "d"),
        Shape::Number(digits) if digits.contains('.') => format!("{digits}d0"),
        Shape::Number(digits) if is_real || digits.len() > MOST_DIGITS => format!("{digits}.0d0"),
        Shape::Number(digits) => digits.clone(),
        Shape::Name(name) => match name.as_str() {
            "%pi" => "acos(-1.0d0)".into(),
            "%e" => "exp(1.0d0)".into(),
            "%i" => "(0.0d0,1.0d0)".into(),
            _ => name.replace('%', "tmp_"),
        },
        Shape::Sum(terms) => sum(terms, is_real)?,
        Shape::Stored(stored) => {
            let mut terms = Vec::new();
            stored.for_each_term(|term| {
                terms.push(term);
                true
            });
            sum(&terms, is_real)?
        }
        Shape::Truncated(terms) => write(terms, is_real)?,
        Shape::Negative(magnitude) => format!("-{}", within(magnitude, binding::PRODUCT, is_real)?),
        Shape::Product(factors) => joined(factors, "*", binding::PRODUCT + 1, is_real)?,
        Shape::Quotient(parts) => {
            format!("{}/{}", within(&parts[0], binding::PRODUCT, true)?, within(&parts[1], binding::POWER, true)?)
        }
        Shape::Power(parts) => match &**parts {
            [Shape::Name(base), exponent] if base == "%e" => format!("exp({})", write(exponent, true)?),
            [base, exponent] => {
                format!("{}**{}", within(base, binding::ATOM, true)?, within(exponent, binding::ATOM, false)?)
            }
        },
        Shape::Call(head, items) | Shape::Index(head, items) => {
            format!("{}({})", write(head, false)?, joined(items, ",", 0, matches!(shape, Shape::Call(..)))?)
        }
        Shape::Text(_) | Shape::Word(_) | Shape::Bracketed(..) | Shape::Phrase(..) => return None,
    })
}
