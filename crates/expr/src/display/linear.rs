//! The one-line style.

use std::fmt::{Display, Formatter, Result};

use hensel_arith::control::poll_often;

use super::shape::{Shape, binding, spelled_name};

/// A shape in a place that asks for some binding.
pub(super) struct Within<'a>(pub &'a Shape, pub u8);

impl Display for Within<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if self.0.binding() < self.1 { write!(f, "({})", self.0) } else { self.0.fmt(f) }
    }
}

fn join(f: &mut Formatter, items: &[Shape], separator: &str, least: u8) -> Result {
    items
        .iter()
        .enumerate()
        .try_for_each(|(i, item)| write!(f, "{}{}", if i > 0 { separator } else { "" }, Within(item, least)))
}

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter) -> Result {
        poll_often();
        match self {
            Self::Number(text) | Self::Word(text) => f.write_str(text),
            Self::Name(name) => f.write_str(&spelled_name(name)),
            Self::Text(text) => write!(f, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
            Self::Sum(terms) => terms.iter().enumerate().try_for_each(|(i, term)| match term {
                Self::Negative(_) => term.fmt(f),
                _ => write!(f, "{}{}", if i > 0 { "+" } else { "" }, Within(term, binding::PRODUCT)),
            }),
            Self::Stored(sum) => sum.fmt(f),
            Self::Truncated(terms) => terms.fmt(f),
            Self::Negative(magnitude) => write!(f, "-{}", Within(magnitude, binding::PRODUCT)),
            Self::Product(factors) => join(f, factors, "*", binding::PRODUCT + 1),
            Self::Quotient(parts) => {
                write!(f, "{}/{}", Within(&parts[0], binding::PRODUCT), Within(&parts[1], binding::POWER))
            }
            Self::Power(parts) => {
                write!(f, "{}^{}", Within(&parts[0], binding::POWER + 1), Within(&parts[1], binding::POWER))
            }
            Self::Call(head, items) | Self::Index(head, items) => {
                let [open, close] = if matches!(self, Self::Call(..)) { ["(", ")"] } else { ["[", "]"] };
                write!(f, "{}{open}", Within(head, binding::ATOM))?;
                join(f, items, ",", 0)?;
                f.write_str(close)
            }
            Self::Bracketed([open, close], items) => {
                f.write_str(open)?;
                join(f, items, ",", 0)?;
                f.write_str(close)
            }
            Self::Phrase(_, parts) => join(f, parts, "", 0),
        }
    }
}
