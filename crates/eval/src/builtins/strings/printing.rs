//! Strings and printing.

use hensel_expr::Expr;
use hensel_expr::display::{Table, unquoted};
use hensel_expr::syntax::Op;
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("print", "items..."),
        "Prints the items on one line, and gives the last.",
        ["print(\"n =\",3)", "3"],
        |call| {
            call.interpreter.show(&call.args);
            Ok(call.args.pop().unwrap_or(Expr::truth(false)))
        },
    ),
    function(("disp", "items..."), "Prints each item on a line of its own.", ["disp(x,y)", "done"], |call| {
        call.args.chunks(1).for_each(|item| call.interpreter.show(item));
        Ok(Expr::done())
    }),
    function(
        ("ldisp", "items..."),
        "Likewise, each under a label that recalls it. It gives the labels. Each after a statement's first uses up \
        a line number.",
        ["ev(last(ldisp(x,y)),eval)", "y"],
        |call| Ok(Expr::list(call.args.iter().map(|item| call.interpreter.show_labelled(item)).collect())),
    ),
    function(
        ("display", "items..."),
        "Prints each item as it is written, with its value.",
        ["a:2$ display(a)", "done"],
        |call| {
            for item in call.args.clone() {
                let equation = with_value(call, item)?;
                call.interpreter.show(&[equation]);
            }
            Ok(Expr::done())
        },
    )
    .quoting(),
    function(("ldisplay", "items..."), "Likewise, with labels as for `ldisp`.", ["ldisplay(a)", "[%t1]"], |call| {
        let items = call.args.clone();
        let shown = |item| with_value(call, item).map(|equation| call.interpreter.show_labelled(&equation));
        items.into_iter().map(shown).collect::<Outcome<_>>().map(Expr::list)
    })
    .quoting(),
    function(
        ("print_table", "header, rows"),
        "Prints a list of lists as a table.",
        ["print_table([n,square],[[2,4],[3,9]])", "done"],
        |call| {
            let cells = |row: &[Expr]| row.iter().map(|cell| unquoted(&call.interpreter.as_shown(cell))).collect_vec();
            let rows = call.argument(1, "a list of lists", |arg| {
                arg.operands_of(Op::List)?.iter().map(|row| row.operands_of(Op::List).map(cells)).collect()
            })?;
            let table = Table { header: cells(call.list(0)?), rows };
            call.interpreter.present(table.to_string(), || crate::Figure::Table(table));
            Ok(Expr::done())
        },
    ),
    function(
        ("grind", "items..."),
        "Prints each item as input, ended by `$`. For the name of a function, prints its definition.",
        ["grind(x^2/2)", "done"],
        |call| {
            for item in call.args.clone() {
                let text = format!(
                    "{}$",
                    item.as_symbol()
                        .and_then(|name| call.interpreter.functions.get(name))
                        .unwrap_or(&call.interpreter.as_shown(&item))
                );
                call.interpreter.print(&text);
            }
            Ok(Expr::done())
        },
    ),
    function(
        ("dispfun", "names..."),
        "Prints the definitions of functions, or of `all`.",
        ["f(x):=x^2$ dispfun(f)", "done"],
        |call| {
            for index in 0..call.args.len() {
                let functions = &call.interpreter.functions;
                let definitions = call.argument(index, "the name of a function, or all", |arg| {
                    let named = functions.get(&*unquoted(arg)).map(|definition| vec![definition.clone()]);
                    named.or_else(|| arg.is_named("all").then(|| functions.values().cloned().collect()))
                })?;
                definitions.chunks(1).for_each(|definition| call.interpreter.show(definition));
            }
            Ok(Expr::done())
        },
    )
    .quoting(),
    function(("string", "expr"), "The one-line form, as a string.", ["string(x^2+1)", "\"x^2+1\""], |call| {
        Ok(Expr::Text(call.interpreter.as_shown(&call.args[0]).to_string().into()))
    }),
    function(
        ("sconcat", "items..."),
        "The items joined into a string.",
        ["sconcat(\"n = \",3)", "\"n = 3\""],
        |call| Ok(Expr::Text(joined(call)?.into())),
    ),
    function(
        ("concat", "first, items..."),
        "Atoms joined into a name if the first is one, and otherwise into a string.",
        ["concat(x,1)+1", "x1+1"],
        |call| {
            (0..call.args.len()).try_for_each(|i| {
                call.argument(i, "a name, a number or a string", |arg| arg.op().is_none().then_some(()))
            })?;
            Ok(if call.args[0].as_symbol().is_some() { Expr::Symbol } else { Expr::Text }(joined(call)?.into()))
        },
    ),
    function(("stringp", "expr"), "Whether it is a string.", ["stringp(\"a\")", "true"], |call| {
        Ok(Expr::truth(call.text(0).is_ok()))
    }),
    function(("slength", "string"), "The number of characters.", ["slength(\"abc\")", "3"], |call| {
        Ok(Expr::number(call.text(0)?.chars().count()))
    }),
    function(
        ("substring", "string, start, end?"),
        "The characters from `start`, counted from 1, up to but not including `end`.",
        ["substring(\"abcd\",2,4)", "\"bc\""],
        |call| {
            let characters = call.text(0)?.chars().collect_vec();
            let (start, end) =
                (call.count(1)?, if call.args.len() > 2 { call.count(2)? } else { characters.len() + 1 });
            let part = characters.get(start.wrapping_sub(1)..end.wrapping_sub(1));
            part.map_or_else(
                || call.fail(format!("{start} to {end} is not within the string")),
                |part| Ok(Expr::Text(String::from_iter(part).into())),
            )
        },
    ),
];

fn with_value(call: &mut Call, written: Expr) -> Outcome {
    let value = call.interpreter.evaluate(&written)?;
    Ok(Expr::form(Op::Equal, vec![written, value]))
}

fn joined(call: &Call) -> Outcome<String> {
    let pieces = call.args.iter().map(|arg| unquoted(&call.interpreter.as_shown(arg))).collect_vec();
    call.algebra().control.reserve::<u16>(pieces.iter().map(String::len).sum())?;
    Ok(pieces.concat())
}
