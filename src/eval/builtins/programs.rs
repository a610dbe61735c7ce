//! Blocks, functions, errors, logic, and sums over an index.

use itertools::Itertools;

use super::{Builtin, Call, function};
use crate::control::Error;
use crate::display::unquoted;
use crate::eval::failure::{Outcome, Stop, fail};
use crate::eval::functions::check_parameters;
use crate::eval::loops::catch_return;
use crate::expr::Expr;
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("block", "statements..."),
        "Runs statements in turn. A list in front names local variables, with or without values; the scope is \
        dynamic.",
        ["block([s:0],for i thru 4 do s:s+i,s)", "10"],
        block,
    )
    .quoting(),
    function(
        ("return", "value?"),
        "Leaves the nearest block or loop with a value.",
        ["for i do if i^2>10 then return(i)", "4"],
        |call| Err(Stop::Return(call.args.pop().unwrap_or_else(Expr::done))),
    ),
    function(
        ("local", "names..."),
        "Sets the functions and arrays of these names aside until the block or function ends.",
        ["f():=1$ [block(local(f),f():=2,f()),f()]", "[2,1]"],
        |call| {
            for index in 0..call.args.len() {
                let name = call.argument(index, "a name", Expr::as_symbol)?.clone();
                call.interpreter.set_aside(name);
            }
            Ok(Expr::done())
        },
    )
    .quoting()
    .recent(),
    function(
        ("go", "tag"),
        "Goes on from a name or number that stands among the statements of a block.",
        ["block([i:0],again,i:i+4,if i<10 then go(again),i)", "12"],
        |call| Err(Stop::Go(call.args[0].clone())),
    )
    .quoting()
    .recent(),
    function(
        ("lambda", "parameters, statements..."),
        "A function without a name.",
        ["lambda([u],u^2)(3)", "9"],
        |call| {
            check_parameters(call.list(0)?)?;
            Ok(Expr::call("lambda", call.args.clone()))
        },
    )
    .quoting(),
    function(
        ("define", "header, body"),
        "Like `:=`, but evaluates the body first.",
        ["define(f(x),expand((x+1)^2))$ f(2)", "9"],
        |call| {
            let body = call.interpreter.evaluate(&call.args[1])?;
            call.interpreter.define(call.args[0].clone(), body)
        },
    )
    .quoting(),
    function(("error", "message..."), "Fails with a message.", ["errcatch(error(\"stop at\",3))", "[]"], |call| {
        fail(if call.args.is_empty() { "error() was called".into() } else { call.args.iter().map(unquoted).join(" ") })
    }),
    function(
        ("errcatch", "statements..."),
        "The last value in a list, or the empty list if a statement fails. It does not catch an interrupt or the \
        time limit.",
        ["[errcatch(1/0),errcatch(1/2)]", "[[],[1/2]]"],
        catch_errors,
    )
    .quoting(),
    function(
        ("is", "condition"),
        "`true`, `false` or `unknown`. `=` compares forms; `equal(a,b)` and `notequal(a,b)` compare values.",
        ["is(equal((x+1)^2,x^2+2*x+1))", "true"],
        |call| Ok(call.interpreter.decide(&call.args[0])?.map_or_else(|| Expr::symbol("unknown"), Expr::truth)),
    ),
    function(
        ("sum", "expr, index, from, to"),
        "The sum over a range of integers.",
        ["sum(x^k,k,0,2)", "x^2+x+1"],
        |call| accumulate(call, Op::Sum),
    )
    .quoting(),
    function(
        ("product", "expr, index, from, to"),
        "The product over a range of integers.",
        ["product(x-k,k,1,2)", "(x-2)*(x-1)"],
        |call| accumulate(call, Op::Product),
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
        ("random", "n"),
        "An integer from 0 to `n-1`. The sequence is fixed by `--seed`.",
        ["random(1)", "0"],
        |call| {
            let bound = call.integer_above(0, 0)?.clone();
            Ok(Expr::number(bound.random_below(&mut call.interpreter.random)))
        },
    ),
    function(
        ("make_random_state", "seed"),
        "A state for `set_random_state`.",
        ["make_random_state(7)", "random_state(7)"],
        |call| Ok(Expr::call("random_state", [Expr::number(call.integer(0)?.clone())])),
    ),
    function(
        ("set_random_state", "state"),
        "Restarts `random` from a state.",
        ["set_random_state(make_random_state(7))", "done"],
        |call| {
            let state = call.argument(0, "a result of make_random_state", |arg| {
                arg.arguments_of("random_state")?.first()?.as_integer()
            });
            let seed = state?.wrapped();
            call.interpreter.random.seed(seed as u64);
            Ok(Expr::done())
        },
    ),
];

fn block(call: &mut Call) -> Outcome {
    let locals = call.args.first().and_then(|first| first.operands_of(Op::List));
    let binding = |local: &Expr| match local.operands_of(Op::Assign) {
        Some([name, value]) => {
            call.interpreter.note_assignment(name);
            Ok((name.clone(), Some(call.interpreter.evaluate(value)?)))
        }
        _ => Ok((local.clone(), None)),
    };
    let bindings = locals.unwrap_or_default().iter().map(binding).collect::<Outcome<_>>()?;
    let body = &call.args[usize::from(locals.is_some())..];
    catch_return(call.interpreter.with_bindings(bindings, |interpreter| interpreter.evaluate_with_jumps(body, true)))
}

fn catch_errors(call: &mut Call) -> Outcome {
    let control = call.algebra().control.clone();
    let outer = (call.interpreter.running.calls, call.interpreter.running.sink.clone());
    let outcome = control.guard(|| call.interpreter.evaluate_in_turn(&call.args));
    // A poll unwinds past the code that would restore these.
    (call.interpreter.running.calls, call.interpreter.running.sink) = outer;
    match outcome.unwrap_or_else(|error| Err(error.into())) {
        Err(Stop::Failed(failure)) if !matches!(failure.error, Error::Interrupted | Error::Timeout) => {
            call.interpreter.note(format!("errcatch caught: {}", failure.error));
            Ok(Expr::list(Vec::new()))
        }
        outcome => outcome.map(|value| Expr::list(vec![value])),
    }
}

impl Call<'_> {
    fn evaluate_from(&mut self, first: usize) -> Outcome<()> {
        let values = self.interpreter.evaluate_all(&self.args[first..])?;
        self.args.splice(first.., values);
        Ok(())
    }

    /// From one argument to the next, by `step`.
    fn range(&self, from: Expr, to: usize, step: Expr) -> Outcome<Vec<Expr>> {
        let algebra = self.algebra();
        let steps = algebra
            .quotient(algebra.expand(&algebra.difference(self.args[to].clone(), from.clone())?)?, step.clone())?;
        let Some(steps) = steps.as_number() else { return self.wrong(to, "a number of steps away from the start") };
        let count =
            if steps.is_negative() { 0 } else { steps.floor().to_usize().map_or(usize::MAX, |steps| steps + 1) };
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
        let (body, index) =
            (self.interpreter.with_values_in_place(&self.args[0], &self.args[1..2], false), &self.args[1]);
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
        [_, _, items] if items.op() == Some(Op::List) => items.parts(),
        [_, _, _] => call.range(Expr::ONE, 2, Expr::ONE)?,
        [_, _, from, _, rest @ ..] => call.range(from.clone(), 3, rest.first().cloned().unwrap_or(Expr::ONE))?,
    };
    call.at_each(values).map(Expr::list)
}
