//! Expressions as text. Each style starts from the same [`Shape`].

mod linear;
mod planar;
mod shape;
mod steps;

use std::fmt;

pub(crate) use planar::planar;
use shape::Shape;
pub(crate) use steps::steps;

use crate::expr::Expr;

/// The one-line form, which reads back as the same value.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Shape::of(self).fmt(f)
    }
}

/// The one-line form, cut in the middle to fit in a message.
pub(crate) fn brief(expr: &Expr) -> String {
    const KEPT: usize = 28;
    let text: Vec<char> = expr.to_string().chars().collect();
    match text.len() > 2 * KEPT + 5 {
        true => format!("{} ... {}", String::from_iter(&text[..KEPT]), String::from_iter(&text[text.len() - KEPT..])),
        false => String::from_iter(text),
    }
}
