//! Blocks, functions, errors, logic, and sums over an index.

use hensel_arith::control::Error;
use hensel_expr::Expr;
use hensel_expr::display::unquoted;
use hensel_expr::syntax::Op;
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::{Outcome, Stop, fail};
use crate::functions::check_parameters;
use crate::loops::catch_return;

pub(crate) const TABLE: &[Builtin] = &[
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
    .quoting(),
    function(
        ("go", "tag"),
        "Goes on from a name or number that stands among the statements of a block.",
        ["block([i:0],again,i:i+4,if i<10 then go(again),i)", "12"],
        |call| Err(Stop::Go(call.args[0].clone())),
    )
    .quoting(),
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
        ("random", "n"),
        "An integer from 0 to `n-1`, or a float below a float. The sequence is fixed by `--seed`.",
        ["random(1)", "0"],
        |call| {
            if let Some(bound) = call.args[0].as_double().filter(|bound| *bound > 0.0) {
                return Ok(Expr::float(bound * call.interpreter.random.f64())?);
            }
            let bound = call.integer_above(0, 0)?.clone();
            Ok(Expr::number(bound.random_below(&mut call.interpreter.random)))
        },
    ),
    function(
        ("make_random_state", "seed"),
        "A state for `set_random_state`. `false` gives the present one, and `true` a new one each time.",
        ["make_random_state(7)", "random_state(7)"],
        |call| {
            let seed = match call.args[0].as_truth() {
                Some(false) => call.interpreter.random.get_seed().into(),
                Some(true) => fastrand::u64(..).into(),
                None => call.integer(0)?.clone(),
            };
            Ok(Expr::call("random_state", [Expr::number(seed)]))
        },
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
    function(
        ("define", "header, body"),
        "Like `:=`, but evaluates the body first; and the header too, if it is a call of `funmake`, `arraymake` or \
        `ev`.",
        ["define(f(x),expand((x+1)^2))$ f(2)", "9"],
        |call| {
            let is_made = ["funmake", "arraymake", "ev"].iter().any(|name| call.args[0].is_call_of(name));
            call.evaluate_from(usize::from(!is_made))?;
            call.interpreter.define(call.args[0].clone(), call.args[1].clone())
        },
    )
    .quoting(),
    function(("fundef", "name"), "The definition of a function.", ["f(x):=x+1$ fundef(f)", "f(x):=x+1"], |call| {
        call.argument(0, "the name of a function", |arg| call.interpreter.functions.get(&*unquoted(arg)).cloned())
    })
    .quoting(),
    function(
        ("is", "condition"),
        "`true`, `false` or `unknown`. `=` compares forms; `equal(a,b)` and `notequal(a,b)` compare values.",
        ["is(equal((x+1)^2,x^2+2*x+1))", "true"],
        |call| call.interpreter.verdict(&call.args[0]),
    ),
    function(("maybe", "condition"), "Like `is`, whatever `prederror` says.", ["maybe(x>0)", "unknown"], |call| {
        Ok(call.interpreter.decide(&call.args[0])?.map_or_else(|| Expr::symbol("unknown"), Expr::truth))
    }),
    function(
        ("catch", "statements..."),
        "Runs statements in turn, until a `throw` gives the value.",
        ["catch(map(lambda([n],if n<0 then throw(n)),[1,-2,-3]))", "-2"],
        |call| match call.interpreter.evaluate_in_turn(&call.args) {
            Err(Stop::Throw(value)) => Ok(value),
            outcome => outcome,
        },
    )
    .quoting(),
    function(("throw", "value"), "Leaves the nearest `catch`.", ["catch(throw(1),2)", "1"], |call| {
        Err(Stop::Throw(call.args[0].clone()))
    }),
    function(
        ("define_variable", "name, value, mode, help?"),
        "Gives a name a value, unless it has one.",
        ["define_variable(k,2,any)$ k", "2"],
        |call| {
            let name = call.argument(0, "a name", Expr::as_symbol)?;
            let value = call.interpreter.lookup(name).map_or_else(|| call.interpreter.evaluate(&call.args[1]), Ok)?;
            call.interpreter.assign(&call.args[0], value.clone()).map(|()| value)
        },
    )
    .quoting(),
    function(
        ("mode_declare", "names, mode, more..."),
        "Lists the names. Modes matter only to a compiler.",
        ["mode_declare(n,fixnum)", "[n]"],
        |call| Ok(Expr::list(call.args.iter().step_by(2).cloned().collect())),
    )
    .quoting()
    .also(&["modedeclare"]),
    function(("mode_identity", "mode, expr"), "The value of `expr`.", ["mode_identity(fixnum,1+2)", "3"], |call| {
        call.interpreter.evaluate(&call.args[1])
    })
    .quoting(),
    function(
        ("translate", "names..."),
        "Lists the names. hensel has no compiler, and runs each function as it is.",
        ["f(x):=x$ translate(f)", "[f]"],
        |call| Ok(Expr::list(call.args.clone())),
    )
    .quoting()
    .also(&["compile", "declare_translated"]),
    function(
        ("eval_when", "situations, statements..."),
        "Runs the statements if `batch` is among the situations.",
        ["eval_when([translate,batch],a:1)$ a", "1"],
        |call| match call.args[0].listed().iter().any(|arg| arg.is_named("batch")) {
            true => Ok(Expr::call("evaluated_when", call.interpreter.evaluate_all(&call.args[1..])?)),
            false => Ok(Expr::symbol("not_evaluated_when")),
        },
    )
    .quoting(),
    function(("warning", "message..."), "Prints a warning, and goes on.", ["warning(\"slow\")", "false"], |call| {
        call.interpreter.print(&format!("Warning: {}", call.args.iter().map(unquoted).join(" ")));
        Ok(Expr::truth(false))
    }),
    function(("gensym", "stem?"), "A new name.", ["is(gensym()=gensym())", "false"], |call| {
        let stem = call.args.first().filter(|arg| arg.as_number().is_none());
        Ok(Expr::Symbol(call.interpreter.fresh_name(&stem.map_or("g".into(), unquoted))))
    }),
    function(
        ("equal", "a, b"),
        "Stands for the claim that two values are equal, or are not, which `is`, `if` and `assume` take.",
        ["is(notequal(x,x+1))", "true"],
        |call| call.unevaluated(),
    )
    .also(&["notequal"]),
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
    let outer = (call.interpreter.running.calls, call.interpreter.running.control.clone());
    let outcome = control.guard(|| call.interpreter.evaluate_in_turn(&call.args));
    // A poll unwinds past the code that would restore these.
    (call.interpreter.running.calls, call.interpreter.running.control) = outer;
    match outcome.unwrap_or_else(|error| Err(error.into())) {
        Err(Stop::Failed(failure)) if !matches!(failure.error, Error::Interrupted | Error::Timeout) => {
            call.interpreter.note(format!("errcatch caught: {}", failure.error));
            Ok(Expr::list(Vec::new()))
        }
        outcome => outcome.map(|value| Expr::list(vec![value])),
    }
}
