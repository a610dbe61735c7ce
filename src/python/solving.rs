//! The functions that only the language has, for the package.

use hensel_arith::control::Result;
use hensel_eval::Interpreter;
use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use super::operations::items;
use crate::api::workspace::{Workspace, invalid};

impl Workspace<'_> {
    /// What a built-in gives.
    pub fn apply(&self, name: &str, args: &[Expr]) -> Result<Expr> {
        let value = Interpreter::value_of_builtin(name, args, self.algebra.context.clone(), self.algebra.control)?;
        if value.any_part(&|part| part.is_call_of(name)) {
            return invalid(format!("{name} finds no closed form"));
        }
        Ok(value)
    }
}

/// The values of all solutions in a row. A free unknown stands for itself.
pub(super) fn solutions(work: &Workspace, system: &Expr, unknowns: &[Expr]) -> Result<Vec<Expr>> {
    let found = work.apply("solve", &[Expr::list(items(system).to_vec()), Expr::list(unknowns.to_vec())])?;
    let Some(found) = found.operands_of(Op::List) else { return Ok(unknowns.to_vec()) };
    let mut values = Vec::new();
    for solution in found {
        let value_of = |unknown: &Expr| {
            items(solution).iter().find_map(|equation| match equation.operands_of(Op::Equal)? {
                [left, right] if left == unknown => Some(right.clone()),
                _ => None,
            })
        };
        let Some(given) = unknowns.iter().map(value_of).collect::<Option<Vec<Expr>>>() else {
            return invalid("some solutions have no formula in radicals; nsolve gives their digits");
        };
        let is_free = |(value, _): &(Expr, Expr)| value.as_symbol().is_some_and(|name| name.starts_with("%r"));
        // Where several unknowns equal one parameter, the last is the free one.
        let free = Vec::from_iter(std::collections::BTreeMap::from_iter(
            given.iter().cloned().zip(unknowns.iter().cloned()).filter(is_free),
        ));
        for value in given {
            values.push(work.algebra.plain().substitute_all(&value, &free)?);
        }
    }
    Ok(values)
}
