//! Extending the language: operators, aliases and macros.

use hensel_expr::Expr;
use hensel_expr::syntax::{FIXITIES, Fixity, Grammar, Op, Operator};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::macros::filled_in;
use crate::options::named;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("infix", "spelling, left?, right?, kinds..."),
        "Makes an operator for the statements that follow. It binds to each side with a power up to 200: 180 unless \
        you say, where `+` has 100, `*` 120 and `^` 140.",
        ["infix(\"@\")$ a@b:=a*b-1$ 2@3", "5"],
        declare_operator,
    ),
    function(
        ("prefix", "spelling, power?, kinds..."),
        "Likewise, for one before its operand, after it, or between any number.",
        ["prefix(\"dd\")$ args(dd x)", "[x]"],
        declare_operator,
    )
    .also(&["postfix", "nary"]),
    function(
        ("nofix", "spelling, kinds..."),
        "Likewise, for one without operands.",
        ["nofix(\"two\")$ two:=2$ two+1", "3"],
        declare_operator,
    ),
    function(
        ("matchfix", "opener, closer, kinds..."),
        "Likewise, for a pair of brackets.",
        ["matchfix(\"<<\",\">>\")$ <<a,b>>:=a.b-b.a$ <<p,q>>", "p . q-q . p"],
        declare_operator,
    ),
    function(
        ("alias", "new, old, more..."),
        "Reads `new` as `old` in the statements that follow.",
        ["alias(ex,expand)$ ex((x+1)^2)", "x^2+2*x+1"],
        |call| {
            if call.args.len() % 2 == 1 {
                return call.fail("each new name needs its old one");
            }
            let name = |index: usize| call.argument(index, "a name", Expr::as_symbol).map(|name| name.to_string());
            let pairs = (0..call.args.len())
                .step_by(2)
                .map(|index| Ok((name(index)?, name(index + 1)?)))
                .collect::<Outcome<Vec<_>>>()?;
            call.interpreter.grammar.aliases.extend(pairs);
            Ok(Expr::list(call.args.iter().step_by(2).cloned().collect()))
        },
    )
    .quoting(),
    function(
        ("buildq", "names, template"),
        "The template, not evaluated, with the values of the names in it. A name may be given one, as in \
        `block`. `splice(name)` puts in the items of a list.",
        ["buildq([a:[1,2],g:f],g(0,splice(a)))", "f(0,1,2)"],
        build_from_template,
    )
    .quoting(),
    function(
        ("macroexpand", "call"),
        "The program that a call of a macro stands for, expanded until it is no such call; or only once.",
        ["twice(s)::=buildq([s],(s,s))$ macroexpand(twice(n:n+1))", "(n:n+1,n:n+1)"],
        expand_macro,
    )
    .quoting()
    .also(&["macroexpand1"]),
];

fn declare_operator(call: &mut Call) -> Outcome {
    let fixity = named(&FIXITIES, &Expr::symbol(call.name)).expect("each has its function");
    let spelling = |index: usize| {
        call.argument(index, "a string that is not yet an operator, without spaces, brackets or separators", |arg| {
            match arg {
                Expr::Text(text) | Expr::Symbol(text) if Grammar::is_free(text) => Some(text.to_string()),
                _ => None,
            }
        })
    };
    let power =
        |index: usize| match call.args.get(index).filter(|_| !matches!(fixity, Fixity::Nofix | Fixity::Matchfix)) {
            None => Ok(Operator::USUAL_POWER),
            Some(_) => call.argument(index, "a whole number up to 200", |arg| {
                u8::try_from(arg.as_integer()?.to_usize()?).ok().filter(|count| *count <= 200)
            }),
        };
    let operator = Operator {
        spelling: spelling(0)?,
        fixity,
        closer: if fixity == Fixity::Matchfix { spelling(1)? } else { String::new() },
        powers: [power(1)?, power(if fixity == Fixity::Infix { 2 } else { 1 })?],
    };
    let name = Expr::Text(operator.spelling.as_str().into());
    call.interpreter.grammar.declare(operator);
    Ok(name)
}

fn build_from_template(call: &mut Call) -> Outcome {
    let mut values = Vec::new();
    for given in call.list(0)?.to_vec() {
        let (name, value) =
            if let Some([name, value]) = given.operands_of(Op::Assign) { (name, value) } else { (&given, &given) };
        if name.as_symbol().is_none() {
            return call.wrong(0, "a list of names and assignments");
        }
        values.push((name.clone(), call.interpreter.evaluate(value)?));
    }
    Ok(call.algebra().resimplify_all(&filled_in(&call.args[1], &values)?)?)
}

fn expand_macro(call: &mut Call) -> Outcome {
    let mut program = call.algebra().resimplify_all(&call.args[0])?;
    for round in 1.. {
        hensel_arith::control::limits::CALLS.check(round)?;
        let Some([head, args @ ..]) = program.operands_of(Op::Call) else { break };
        let Some(expansion) = call.interpreter.expansion(head, args)? else { break };
        program = expansion;
        if call.name == "macroexpand1" {
            break;
        }
    }
    Ok(program)
}
