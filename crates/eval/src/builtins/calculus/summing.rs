//! Sums and products whose limits are open.

use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr};

use crate::builtins::polynomials::simplifying::ratsimp;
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
            ratsimp(&algebra, &algebra.difference(expr.clone(), algebra.substitute(expr, index, &before)?)?)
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

fn are_finite(limits: [&Expr; 2]) -> bool {
    !limits.iter().any(|end| end.any_part(&Expr::is_infinite))
}

fn closed_sum(call: &mut Call) -> Outcome {
    let (algebra, index) = (call.algebra(), call.variable(1)?);
    let limits = [call.scalar(2)?.plain(), call.scalar(3)?.plain()];
    let sums = call.each_of(0, &|term| {
        let sum = match algebra.closed_sum(term.plain(), index, limits)? {
            None if are_finite(limits) => algebra.telescoped_sum(term.plain(), index, limits)?,
            sum => sum,
        };
        match sum {
            Some(sum) => Ok(algebra.factored_if_rational(&sum)?),
            None => call.fail("hensel finds no closed form for this sum"),
        }
    })?;
    call.interpreter.simplify_calls(&sums)
}

/// For `sum` and `product`, with limits that are no known distance apart.
pub(crate) fn over_open_range(call: &mut Call, op: Op, [from, to]: [Expr; 2]) -> Outcome {
    let (index, body) = (call.args[1].clone(), call.at_each(vec![call.args[1].clone()])?.swap_remove(0));
    let (algebra, limits) = (call.algebra(), [&from, &to]);
    let count = algebra.sum(vec![algebra.difference(to.clone(), from.clone())?, Expr::ONE])?;
    if body == algebra.build(op, Vec::new())? {
        return Ok(body);
    }
    if !body.contains(&index) && are_finite(limits) {
        return Ok(algebra.build(if op == Op::Sum { Op::Product } else { Op::Power }, vec![body, count])?);
    }
    let is_wanted = algebra.context.is_on(if op == Op::Sum { "simpsum" } else { "simpproduct" });
    if op == Op::Sum {
        return Ok(match is_wanted {
            true => simplified_sum(&algebra, &body, &index, limits)?,
            false => algebra.standing_sum(&body, &index, limits)?,
        });
    }
    let is_tried = is_wanted && are_finite(limits) && !body.is_container();
    let closed = if is_tried { algebra.closed_product(&body, &index, limits)? } else { None };
    Ok(closed.unwrap_or_else(|| Expr::noun("product", [body, index, from, to])))
}

/// In closed form, as far as there is one.
fn simplified_sum(algebra: &Algebra, body: &Expr, index: &Expr, limits: [&Expr; 2]) -> Result<Expr> {
    if let Some(op) = body.op().filter(|_| body.is_container()) {
        let parts = body.parts().iter().map(|part| simplified_sum(algebra, part, index, limits)).collect::<Result<_>>();
        return Ok(body.with_parts(op, parts?));
    }
    match algebra.closed_sum(body, index, limits)? {
        Some(sum) => Ok(sum),
        // An infinite sum may converge where its parts do not.
        None if !are_finite(limits) => algebra.standing_sum(body, index, limits),
        None => {
            let (mut sums, mut open) = (Vec::new(), Vec::new());
            for term in body.terms() {
                algebra.closed_sum(&term, index, limits)?.map_or_else(|| open.push(term), |sum| sums.push(sum));
            }
            sums.push(algebra.standing_sum(&algebra.sum(open)?, index, limits)?);
            algebra.sum(sums)
        }
    }
}
