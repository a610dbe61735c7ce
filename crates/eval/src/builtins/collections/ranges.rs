//! Sums, products and lists over an index.

use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("sum", "expr, index, from, to"),
        "The sum over a range of integers. With other limits it stays, with a quote, unless `simpsum` finds a \
        closed form.",
        ["sum(x^k,k,0,2)", "x^2+x+1"],
        |call| accumulate(call, Op::Sum),
    )
    .quoting(),
    function(
        ("product", "expr, index, from, to"),
        "The product over a range of integers. For other limits, `simpproduct` looks for a closed form.",
        ["product(x-k,k,1,2)", "(x-2)*(x-1)"],
        |call| accumulate(call, Op::Product),
    )
    .quoting(),
    function(
        ("lsum", "expr, index, list"),
        "The sum over the items of a list or a set.",
        ["lsum(x^k,k,[1,3])", "x^3+x"],
        |call| {
            call.evaluate_from(2)?;
            if call.args[2].is_variable() {
                call.args[0] = call.at_each(vec![call.args[1].clone()])?.swap_remove(0);
                if let Some([poly, unknown]) = call.args[2].arguments_of("rootsof") {
                    let poly = call.algebra().substitute(poly, unknown, &call.args[1])?;
                    call.args[2] = Expr::call("rootsof", [poly, call.args[1].clone()]);
                }
                let standing = Expr::noun("lsum", call.args.clone());
                return Ok(call.algebra().build(Op::Call, standing.operands().to_vec())?);
            }
            let terms = call.at_each(call.members(2)?.to_vec())?;
            Ok(call.algebra().build(Op::Sum, terms)?)
        },
    )
    .quoting(),
    function(
        ("makelist", "expr?, index?, from?, to?, step?"),
        "The values over a range, which starts at 1 unless `from` is given, or over a list. `makelist(expr, n)` \
        evaluates `n` times.",
        ["makelist(k^2,k,1,7,3)", "[1,16,49]"],
        make_list,
    )
    .quoting(),
    function(
        ("create_list", "expr, ranges..."),
        "The values over several indices, each followed by a list or by two limits. The last runs fastest.",
        ["create_list([i,j],i,1,2,j,[a])", "[[1,a],[2,a]]"],
        |call| nested(call).map(Expr::list),
    )
    .quoting(),
];

impl Call<'_> {
    /// From one argument to the next, by `step`.
    fn range(&self, from: Expr, to: usize, step: Expr) -> Outcome<Vec<Expr>> {
        let algebra = self.algebra();
        let steps = algebra
            .quotient(algebra.expand(&algebra.difference(self.args[to].clone(), from.clone())?)?, step.clone())?;
        let steps = match steps.as_float() {
            Some(float) => Some(float.near_fraction()?.floor()),
            None => algebra.floor(&steps)?.map(|(floor, _)| floor),
        };
        let Some(steps) = steps else { return self.wrong(to, "a number of steps away from the start") };
        let count = if steps.is_negative() { 0 } else { steps.to_usize().map_or(usize::MAX, |steps| steps + 1) };
        algebra.control.reserve::<[Expr; 2]>(count)?;
        let mut values = Vec::with_capacity(count);
        for i in 0..count {
            values.push(algebra.sum(vec![from.clone(), algebra.product(vec![Expr::number(i), step.clone()])?])?);
        }
        Ok(values)
    }

    /// The first argument, with the second bound to each of `values`.
    fn at_each(&mut self, values: Vec<Expr>) -> Outcome<Vec<Expr>> {
        self.argument(1, "a name", Expr::as_symbol)?;
        let (body, index) = (
            self.interpreter.with_values_in_place(&self.args[0], &[self.args[1].clone()].into(), false),
            &self.args[1],
        );
        self.interpreter.with_bindings(vec![(index.clone(), None)], |interpreter| {
            values
                .into_iter()
                .map(|value| interpreter.assign(index, value).and_then(|()| interpreter.evaluate(&body)))
                .collect()
        })
    }
}

fn accumulate(call: &mut Call, op: Op) -> Outcome {
    call.evaluate_from(2)?;
    let (from, to) = (call.scalar(2)?.plain().clone(), call.scalar(3)?.plain().clone());
    if call.algebra().expand(&call.algebra().difference(to.clone(), from.clone())?)?.exact_value().is_none() {
        // What is assumed of a name does not hold for an index of that name.
        let (index, control) = (call.args[1].clone(), call.algebra().control.clone());
        let facts = &mut call.interpreter.settings.context.facts;
        let hides = facts.iter().any(|(_, fact)| fact.gap.contains(&index));
        let all = hides.then(|| facts.clone());
        facts.retain(|fact| !fact.gap.contains(&index));
        let outcome = control.guard(|| over_open_range(call, op, [from, to]));
        if let Some(facts) = all {
            call.interpreter.settings.context.facts = facts;
        }
        return outcome?;
    }
    let values = call.range(call.args[2].clone(), 3, Expr::ONE).and_then(|range| call.at_each(range))?;
    Ok(call.algebra().build(op, values)?)
}

fn make_list(call: &mut Call) -> Outcome {
    call.evaluate_from(if call.args.len() > 2 { 2 } else { call.args.len().saturating_sub(1) })?;
    let values = match &call.args[..] {
        [] | [_] => return Ok(Expr::list(call.args.clone())),
        [body, _] => {
            let count = call.count(1)?;
            call.algebra().control.reserve::<Expr>(count)?;
            return (0..count).map(|_| call.interpreter.evaluate(body)).collect::<Outcome<_>>().map(Expr::list);
        }
        [_, _, items] if matches!(items.op(), Some(Op::List | Op::Set)) => items.parts(),
        [_, _, _] => call.range(Expr::ONE, 2, Expr::ONE)?,
        [_, _, from, _, rest @ ..] => call.range(from.clone(), 3, rest.first().cloned().unwrap_or(Expr::ONE))?,
    };
    call.at_each(values).map(Expr::list)
}

fn nested(call: &mut Call) -> Outcome<Vec<Expr>> {
    let (body, index) = (call.args[0].clone(), call.args.get(1).cloned());
    let Some(index) = index else { return Ok(vec![call.interpreter.evaluate(&body)?]) };
    let Some(first) = call.args.get(2) else { return call.fail("each index needs a list or two limits") };
    let first = call.interpreter.evaluate(first)?;
    let (values, next) = match call.args.get(3) {
        _ if matches!(first.op(), Some(Op::List | Op::Set)) => (first.parts(), 3),
        Some(last) => {
            call.args[3] = call.interpreter.evaluate(last)?;
            (call.range(first, 3, Expr::ONE)?, 4)
        }
        None => return call.fail("each index needs a list or two limits"),
    };
    let (args, mut all) = ([&[body], &call.args[next..]].concat(), Vec::new());
    for value in values {
        all.extend(call.interpreter.with_bindings(vec![(index.clone(), Some(value))], |interpreter| {
            nested(&mut Call { interpreter, args: args.clone(), ..*call })
        })?);
    }
    Ok(all)
}

/// For `sum` and `product`, with limits that are no known distance apart.
fn over_open_range(call: &mut Call, op: Op, [from, to]: [Expr; 2]) -> Outcome {
    let (index, body) = (call.args[1].clone(), call.at_each(vec![call.args[1].clone()])?.swap_remove(0));
    let (algebra, limits) = (call.algebra(), [&from, &to]);
    let count = algebra.sum(vec![algebra.difference(to.clone(), from.clone())?, Expr::ONE])?;
    if body == algebra.build(op, Vec::new())? {
        return Ok(body);
    }
    if !body.contains(&index) && limits.into_iter().all(Expr::is_finite) {
        return Ok(algebra.build(if op == Op::Sum { Op::Product } else { Op::Power }, vec![body, count])?);
    }
    let is_wanted = algebra.context.is_on(if op == Op::Sum { "simpsum" } else { "simpproduct" });
    if op == Op::Sum {
        return Ok(match is_wanted {
            true => simplified_sum(&algebra, &body, &index, limits)?,
            false => algebra.standing_sum(&body, &index, limits)?,
        });
    }
    let is_tried = is_wanted && limits.into_iter().all(Expr::is_finite) && !body.is_container();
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
        None if !limits.into_iter().all(Expr::is_finite) => algebra.standing_sum(body, index, limits),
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
