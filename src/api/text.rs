//! Reading one expression, with nothing evaluated.

use hensel_arith::control::Result;
use hensel_eval::Source;
use hensel_expr::syntax::{Grammar, Statements, tidy};
use hensel_expr::{Expr, Ring};
use itertools::Itertools;

use super::workspace::{LowestTerms, Workspace, invalid};
use super::{Error, ErrorKind, Options, on_large_stack};

/// The expression as it is written. It needs a large stack.
pub(crate) fn written(text: &str) -> Result<Expr, Error> {
    let source = Source::new("", tidy(text.into()));
    let mut statements = Statements::of(&source.text);
    let Ok(statement) = std::iter::from_fn(|| statements.read(&Grammar::default())).exactly_one() else {
        return Err(Error::new(ErrorKind::Syntax, "expected one expression"));
    };
    match statement.tree {
        Ok(tree) => Ok(Expr::from_tree(tree, 0)),
        Err(error) => Err(Error::new(ErrorKind::Syntax, error.message).at(Some(source.position(error.span.start)))),
    }
}

/// What `finish` makes of a quotient of polynomials in names.
fn read<T: Send>(
    text: &str,
    domain: &impl super::Domain,
    finish: impl FnOnce(&Workspace, &Expr) -> Result<T> + Send,
) -> Result<T, Error> {
    on_large_stack(|| {
        let written = written(text)?;
        Options::plain().over(domain, |work| {
            let expr = work.algebra.plain().resimplify(&written)?;
            let is_name = |name: &Expr| name.as_symbol().is_some() && !name.is_imaginary_unit();
            match Ring::unrelated(&work.algebra, &[&expr])?.variables.iter().all(is_name) {
                true => finish(work, &expr),
                false => invalid("expected sums, products, quotients and whole powers of names and numbers"),
            }
        })
    })?
}

pub(super) fn polynomial(text: &str, domain: &impl super::Domain) -> Result<Expr, Error> {
    read(text, domain, |work, expr| match expr {
        Expr::Polynomial(read) if read.denominator.is_one() => work.normal(expr),
        _ => work.as_polynomial(expr),
    })
}

pub(super) fn quotient(text: &str, domain: &impl super::Domain) -> Result<LowestTerms, Error> {
    read(text, domain, |work, expr| work.lowest_terms(expr))
}
