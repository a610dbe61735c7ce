//! Labels, names and options.

use indexmap::IndexMap;

use super::{Builtin, Call, equations, function};
use crate::eval::failure::{Outcome, Stop};
use crate::eval::{Interpreter, names, options};
use crate::expr::{Expr, Name};
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(("%th", "n"), "The result `n` statements back.", ["3$ 4$ %th(2)", "3"], |call| {
        let earlier = call.interpreter.recent(call.count(0)?);
        earlier.map_or_else(|| call.wrong(0, "the distance to an earlier result"), Ok)
    }),
    function(
        ("ev", "expr, settings..."),
        "Evaluates with options or variables bound (`x=1`, `modulus:5`), then applies any functions named. With `diff` or \
        `nouns`, carries out quoted derivatives. `a, b;` is short for it.",
        ["p:(x+y)^2$ ev(p,x=1,expand)", "y^2+2*y+1"],
        ev,
    )
    .quoting(),
    function(
        ("kill", "names..."),
        "Forgets values and definitions; also takes `all`, `values`, `functions` and `labels`.",
        ["a:1$ kill(a)$ a", "a"],
        kill, ).quoting().rescuing(),
function(("remvalue", "names..."), "Forgets values; also takes `all`. Lists the names, with `false` for one that had none.",
 ["a:1$ remvalue(a,b)", "[a,false]"], |call| forget(call, |interpreter| &mut interpreter.values)).quoting().recent().rescuing(),
function(("remfunction", "names..."), "Like `remvalue`, for functions.",
 ["f(x):=1$ remfunction(all)", "[f]"], |call| forget(call, |interpreter| &mut interpreter.functions)).quoting().recent().rescuing(),
    function(("quit", ""), "Leaves the program.", ["quit()", ""], |_| Err(Stop::Quit)).rescuing(),
];

fn ev(call: &mut Call) -> Outcome {
    let (mut bindings, mut replacements, mut functions) = (Vec::new(), Vec::new(), Vec::new());
    let mut differentiates = false;
    for (index, setting) in call.args.clone().iter().enumerate().skip(1) {
        let is_option = |name: &Expr| name.as_symbol().is_some_and(|name| options::find(name).is_some());
        let pairs = match setting.operands_of(Op::Assign).or(setting.operands_of(Op::Equal)) {
            Some([name @ Expr::Symbol(_), value]) => {
                call.interpreter.note_assignment(name);
                vec![(name.clone(), call.interpreter.evaluate(value)?)]
            }
            _ if setting.as_symbol().is_some_and(|name| ["diff", "nouns"].contains(&&*name.to_ascii_lowercase())) => {
                differentiates = true;
                continue;
            }
            _ if is_option(setting) => vec![(setting.clone(), Expr::truth(true))],
            _ if setting.as_symbol().is_some_and(|name| super::find(name).is_some()) => {
                functions.push(setting.clone());
                continue;
            }
            _ => match equations(&call.interpreter.evaluate(setting)?) {
                Some(pairs) => pairs,
                None if let Some(name) =
                    setting.as_symbol().filter(|name| names::is_command(name) || names::is_option(name)) =>
                {
                    return call.fail(format!("{name} is a setting of Maxima's that hensel does not implement"));
                }
                None => return call.wrong(index, "an equation, an option with its value, or the name of a function"),
            },
        };
        for (name, value) in pairs {
            if name.as_symbol().is_some() {
                bindings.push((name, Some(value)))
            } else {
                replacements.push((name, value))
            }
        }
    }
    let bound: Vec<Expr> = bindings.iter().map(|(name, _)| name.clone()).collect();
    let (program, interpreter) = (&call.args[0], &mut *call.interpreter);
    let program = interpreter.with_values_in_place(program, &bound, true);
    interpreter.with_bindings(bindings, |interpreter| {
        let mut value = interpreter.evaluate(&program)?;
        for (old, new) in &replacements {
            value = interpreter.algebra().substitute(&value, old, new)?;
        }
        if differentiates || !replacements.is_empty() {
            value = interpreter.algebra().carry_out_derivatives(&value, differentiates)?;
        }
        functions.iter().try_fold(value, |value, function| interpreter.apply(function, vec![value]))
    })
}

fn kill(call: &mut Call) -> Outcome {
    for index in 0..call.args.len() {
        let name = call.argument(index, "a name", Expr::as_symbol)?.clone();
        let (interpreter, group) = (&mut *call.interpreter, name.to_ascii_lowercase());
        let dooms = |kind: &str| group == kind || group == "all";
        interpreter.values.retain(|key, _| *key != name && !dooms("values"));
        interpreter.functions.retain(|key, _| *key != name && !dooms("functions"));
        interpreter.arrays.retain(|key, _| *key != name && !dooms("arrays"));
        interpreter.settings.relations.retain(|_| !dooms("tellrats"));
        interpreter.history.retain(|_| !dooms("labels"));
    }
    Ok(Expr::done())
}

fn forget(call: &mut Call, table: fn(&mut Interpreter) -> &mut IndexMap<Name, Expr>) -> Outcome {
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
