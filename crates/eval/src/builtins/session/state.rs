//! Labels, names and options.

use hensel_arith::Arrange;
use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::{Outcome, Stop};
use crate::options::{OPTIONS, Settings};
use crate::{Interpreter, names};

pub(crate) const TABLE: &[Builtin] = &[
    function(("%th", "n"), "The result `n` statements back.", ["3$ 4$ %th(2)", "3"], |call| {
        let earlier = call.interpreter.recent(call.count(0)?);
        earlier.map_or_else(|| call.wrong(0, "the distance to an earlier result"), Ok)
    }),
    function(("quit", ""), "Leaves the program.", ["quit()", ""], |_| Err(Stop::Quit)).rescuing().also(&["exit"]),
    function(
        ("elapsed_real_time", ""),
        "The seconds since the session began, as a float.",
        ["floatnump(elapsed_real_time())", "true"],
        |call| Ok(Expr::float(call.interpreter.began.elapsed().as_secs_f64())?),
    )
    .also(&["elapsed_run_time"]),
    function(
        ("ev", "expr, settings..."),
        "Evaluates with variables, options or functions bound (`x=1`, `numer`, `f(x):=x`), then applies any \
        simplifying functions named, such as `factor`. `nouns` carries out quoted calls, and `pred` decides. \
        `a, b;` is short for it.",
        ["p:(x+y)^2$ ev(p,x=1,expand)", "y^2+2*y+1"],
        crate::ev::ev,
    )
    .quoting(),
    function(
        ("kill", "names..."),
        "Forgets all about names or elements; also takes `all`, `values`, `functions`, `arrays`, `dependencies` \
        and `labels`.",
        ["a:1$ kill(a)$ a", "a"],
        kill,
    )
    .quoting()
    .rescuing(),
    function(
        ("remvalue", "names..."),
        "Forgets values; also takes `all`. Lists the names, with `false` for one that had none.",
        ["a:1$ remvalue(a,b)", "[a,false]"],
        |call| forget(call, |interpreter| &mut interpreter.values),
    )
    .quoting()
    .rescuing(),
    function(
        ("remfunction", "names..."),
        "Like `remvalue`, for functions.",
        ["f(x):=1$ remfunction(all)", "[f]"],
        |call| forget(call, |interpreter| &mut interpreter.functions),
    )
    .quoting()
    .rescuing(),
    function(
        ("reset", "options..."),
        "Gives options their first values again: those named, or all but those of the display. Lists those that \
        changed.",
        ["modulus:7$ reset(modulus)", "[modulus]"],
        reset,
    )
    .quoting(),
];

fn forget(call: &mut Call, table: fn(&mut Interpreter) -> &mut crate::Bindings) -> Outcome {
    let mut forgotten = Vec::new();
    for index in 0..call.args.len() {
        let name = call.argument(index, "a name", Expr::as_symbol)?.clone();
        let table = table(call.interpreter);
        if name.eq_ignore_ascii_case("all") {
            forgotten.extend(table.extract_if(.., |name, _| !name.is_empty()).map(|(name, _)| Expr::Symbol(name)));
        } else {
            forgotten.push(table.shift_remove(&name).map_or(Expr::truth(false), |_| Expr::Symbol(name)));
        }
    }
    Ok(Expr::list(forgotten))
}

fn kill(call: &mut Call) -> Outcome {
    for index in 0..call.args.len() {
        if let Some([Expr::Symbol(name), subscripts @ ..]) = call.args[index].operands_of(Op::Index) {
            let subscripts = call.interpreter.evaluate_all(subscripts)?;
            call.interpreter.arrays.get_mut(name).map(|array| array.elements.remove(&subscripts));
            continue;
        }
        let name = call.argument(index, "a name", |arg| {
            if let Expr::Symbol(name) | Expr::Text(name) = arg { Some(name.clone()) } else { None }
        })?;
        let (interpreter, group) = (&mut *call.interpreter, name.to_ascii_lowercase());
        let dooms = |kind: &str| group == kind || group == "all";
        interpreter.values.retain(|key, _| *key != name && !dooms("values"));
        interpreter.functions.retain(|key, definition| {
            *key != name && !dooms(if definition.op() == Some(Op::Define) { "functions" } else { "macros" })
        });
        interpreter.grammar.forget(|other| other == &*name || dooms("props"));
        interpreter.grammar.aliases.retain(|_, _| !dooms("aliases"));
        interpreter.arrays.retain(|key, array| *key != name && !dooms(if array.is_fast { "values" } else { "arrays" }));
        interpreter.settings.relations.retain(|_| !dooms("tellrats"));
        interpreter.history.retain(|_| !dooms("labels"));
        interpreter.labelled.retain(|_, _| !dooms("labels"));
        let context = &mut interpreter.settings.context;
        context.forget_names(|other| {
            matches!(other, Expr::Symbol(other) | Expr::Text(other) if *other == name) || dooms("props")
        });
        context.dependencies.retain(|_, _| !dooms("dependencies"));
        context.facts.retain(|fact| !fact.written.any_part(&|part| part.is_named(&name)) && !dooms("contexts"));
        context.options.retain(|key, _| **key != *name && !(*key == "ratweights" && dooms("all")));
    }
    Ok(Expr::done())
}

fn reset(call: &mut Call) -> Outcome {
    let (defaults, mut changed) = (Settings::default(), Vec::new());
    let is_wanted = |name: &str| call.args.is_empty() || call.args.iter().any(|arg| arg.is_named(name));
    let is_kept = |name: &str| call.args.is_empty() && ["display2d", "showtime", "linel", "linenum"].contains(&name);
    for option in OPTIONS.iter().filter(|option| is_wanted(option.name) && !is_kept(option.name)) {
        let (first, settings) = ((option.get)(&defaults), &mut call.interpreter.settings);
        changed.extend(((option.get)(settings) != first).then(|| Expr::symbol(option.name)));
        (option.set)(settings, &first);
    }
    // Maxima's other options are plain variables here.
    let doomed = call
        .interpreter
        .values
        .extract_if(.., |name, _| is_wanted(name) && names::is_option(name) && !call.args.is_empty());
    changed.extend(doomed.map(|(name, _)| Expr::Symbol(name)));
    changed.arrange_by_key(|name| call.args.iter().position(|arg| arg == name));
    Ok(Expr::list(changed))
}
