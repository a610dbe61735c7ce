//! Sums and products whose limits are open.

use hensel_expr::Expr;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("nusum", "expr, index, from, to"),
        "The closed form of a sum that telescopes. Its terms may hold quotients, powers `r^index`, factorials and \
        binomials.",
        ["[nusum(k^2,k,1,n),nusum(k*k!,k,0,n)]", "[n*(n+1)*(2*n+1)/6,(n+1)!-1]"],
        closed_sum,
    ),
    function(("unsum", "expr, n"), "The difference from its value at `n-1`.", ["unsum(n^2,n)", "2*n-1"], |call| {
        let (algebra, index) = (call.algebra(), call.variable(1)?);
        let before = algebra.difference(index.clone(), Expr::ONE)?;
        let plainly = |expr: &Expr| {
            algebra.ratsimp(&algebra.difference(expr.clone(), algebra.substitute(expr, index, &before)?)?)
        };
        let value =
            call.each(|expr| algebra.backward_difference(expr, index)?.map_or_else(|| plainly(expr.plain()), Ok))?;
        call.interpreter.simplify_calls(&value)
    }),
    function(
        ("intosum", "expr"),
        "Takes the factors beside each standing sum into it.",
        ["intosum(a*sum(f(k),k,1,n))", "'sum(a*f(k),k,1,n)"],
        |call| Ok(call.algebra().with_factors_in_sums(&call.args[0], false)?),
    ),
    function(
        ("sumcontract", "expr"),
        "Likewise, and joins the sums that have one index and the same limits.",
        ["sumcontract(sum(f(k),k,1,n)-sum(g(k),k,1,n))", "'sum(f(k)-g(k),k,1,n)"],
        |call| Ok(call.algebra().with_factors_in_sums(&call.args[0], true)?),
    ),
];

fn closed_sum(call: &mut Call) -> Outcome {
    let (algebra, index) = (call.algebra(), call.variable(1)?);
    let limits = [call.scalar(2)?.plain(), call.scalar(3)?.plain()];
    let sums = call.each_of(0, &|term| {
        let sum = match algebra.closed_sum(term.plain(), index, limits)? {
            None if limits.into_iter().all(Expr::is_finite) => algebra.telescoped_sum(term.plain(), index, limits)?,
            sum => sum,
        };
        match sum {
            Some(sum) => Ok(algebra.factored_if_rational(&sum)?),
            None => call.fail("hensel finds no closed form for this sum"),
        }
    })?;
    call.interpreter.simplify_calls(&sums)
}
