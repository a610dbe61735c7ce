//! Expressions as text. Each style starts from the same [`Shape`].
//! It knows no terminal, and changes no value.

mod abridge;
mod directives;
mod formulas;
mod fortran;
mod linear;
mod literal;
mod planar;
mod shape;
mod steps;
mod stored;
mod table;
mod tex;

use std::fmt;

pub use abridge::abridged;
pub use directives::formatted;
pub use fortran::{SourceForm, fortran};
pub use literal::{faithful, literal};
pub use planar::planar;
use shape::Shape;
pub use steps::{Part, WrittenStep, paragraphs, written_steps};
pub use table::Table;
pub use tex::{tex, tex_with};

use crate::Expr;

/// The one-line form, which reads back as the same value.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Shape::of(self).fmt(f)
    }
}

/// The one-line form, cut in the middle to fit in a message.
pub fn brief(expr: &Expr) -> String {
    const KEPT: usize = 28;
    let text: Vec<char> = abridged(expr, 200).as_ref().unwrap_or(expr).to_string().chars().collect();
    match text.len() > 2 * KEPT + 5 {
        true => format!("{} ... {}", String::from_iter(&text[..KEPT]), String::from_iter(&text[text.len() - KEPT..])),
        false => String::from_iter(text),
    }
}

/// The one-line form, but a string or a name stands bare.
pub fn unquoted(expr: &Expr) -> String {
    if let Expr::Text(text) | Expr::Symbol(text) = expr { text.to_string() } else { expr.to_string() }
}
