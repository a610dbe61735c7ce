//! What SymPy's generators stand for. They cross as bare names, and this is looked at only when a zero is in doubt.

use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Context, Expr, Feature, Signs};

use crate::api::text;

pub(super) fn context(
    meanings: &[(String, String)],
    assumptions: &[(String, String)],
    algebra: &Algebra,
) -> Result<Context> {
    let mut context = Context::default();
    for (name, assumption) in assumptions {
        let name = Expr::symbol(name);
        match &**assumption {
            "positive" => context.facts.add(algebra.fact(
                Expr::form(Op::Greater, vec![name.clone(), Expr::ZERO]),
                name,
                Signs::POSITIVE,
            )?),
            other => drop(
                context.features.insert((name, if other == "integer" { Feature::Integer } else { Feature::Complex })),
            ),
        }
    }
    for (name, meaning) in meanings {
        let algebra = Algebra { context: &context, ..algebra.plain() };
        // One that hensel has no value for stays a free variable.
        match text::written(meaning).ok().map(|written| algebra.resimplify_all(&written)) {
            Some(Ok(meaning)) => drop(context.meanings.insert(Expr::symbol(name), meaning)),
            Some(Err(error)) if error.must_stop() => return Err(error),
            _ => {}
        }
    }
    Ok(context)
}
