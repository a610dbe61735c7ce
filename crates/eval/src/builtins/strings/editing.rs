//! Strings. Positions count from 1.

use std::collections::BTreeSet;

use hensel_expr::Expr;
use hensel_expr::display::{formatted, unquoted};
use hensel_expr::syntax::Statements;
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::{Interpreter, Source};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("printf", "to, format, items..."),
        "Prints to `true` or to a stream, or gives a string for `false`. It knows `~a ~s ~m ~d ~b ~o ~x ~f ~e ~g ~$ ~c ~p ~% ~& \
        ~t ~* ~^`, and `~{ ~}`, `~[ ~]` and `~( ~)`.",
        ["printf(false,\"~{~a~^, ~}: ~6,2f\",[x,y],22/7)", "\"x, y:   3.14\""],
        |call| {
            let made = formatted(call.text(1)?, &call.args[2..], call.interpreter.settings.linel, &call.algebra())?;
            if call.args[0].as_truth() == Some(false) {
                return Ok(Expr::text(made));
            }
            call.write_to(0, &made).map(|()| Expr::truth(false))
        },
    ),
    function(
        ("sprint", "items..."),
        "Prints each item and a space, and stays on the line.",
        ["sprint(1,2)", "1"],
        |call| {
            call.args.iter().for_each(|item| call.interpreter.write(&(unquoted(item) + " ")));
            Ok(call.args.first().cloned().unwrap_or(Expr::truth(false)))
        },
    ),
    function(
        ("parse_string", "string"),
        "The first statement in a string, not evaluated.",
        ["parse_string(\"x+x\")", "2*x"],
        |call| parsed(call).and_then(|program| Ok(call.algebra().resimplify_all(&program)?)),
    ),
    function(("eval_string", "string"), "Its value.", ["eval_string(\"factor(6)\")", "2*3"], |call| {
        parsed(call).and_then(|program| call.interpreter.evaluate(&program))
    }),
    function(
        ("simplode", "list, separator?"),
        "The items joined into a string.",
        ["simplode([a,1],\"-\")", "\"a-1\""],
        |call| Ok(Expr::text(call.list(0)?.iter().map(unquoted).join(call.text_or(1, "")?))),
    ),
    function(
        ("split", "string, separator?, merge?"),
        "The pieces between spaces or another separator; without the empty ones, unless `merge` is false.",
        ["split(\"a,b\",\",\")", "[\"a\",\"b\"]"],
        |call| {
            let keeps_empty = call.args.get(2).and_then(Expr::as_truth) == Some(false);
            Ok(Expr::list(
                call.text(0)?
                    .split(call.text_or(1, " ")?)
                    .filter(|piece| keeps_empty || !piece.is_empty())
                    .map(Expr::text)
                    .collect(),
            ))
        },
    ),
    function(("charlist", "string"), "The characters.", ["charlist(\"ab\")", "[\"a\",\"b\"]"], |call| {
        Ok(Expr::list(call.text(0)?.chars().map(Expr::text).collect()))
    })
    .also(&["sexplode"]),
    function(("charat", "string, position"), "One character.", ["charat(\"abc\",2)", "\"b\""], |call| {
        call.place(1, call.text(0)?.chars().count())
            .and_then(|place| Ok(Expr::text(call.text(0)?.chars().nth(place).unwrap_or(' '))))
    }),
    function(("scopy", "string"), "The string.", ["scopy(\"a\")", "\"a\""], |call| call.text(0).map(Expr::text)),
    function(("sreverse", "string"), "Backwards.", ["sreverse(\"ab\")", "\"ba\""], |call| {
        Ok(Expr::text(String::from_iter(call.text(0)?.chars().rev())))
    }),
    function(("smake", "n, character"), "A character, `n` times.", ["smake(3,\"-\")", "\"---\""], |call| {
        call.algebra().control.reserve::<u16>(call.count(0)?.saturating_mul(call.text(1)?.len()))?;
        Ok(Expr::text(call.text(1)?.repeat(call.count(0)?)))
    }),
    function(
        ("sinsert", "piece, string, position"),
        "With a piece put in.",
        ["sinsert(\"x\",\"ab\",2)", "\"axb\""],
        |call| {
            let mut characters = call.text(1)?.chars().collect_vec();
            let place = call.place(2, characters.len() + 1)?;
            characters.splice(place..place, call.text(0)?.chars());
            Ok(Expr::text(String::from_iter(characters)))
        },
    ),
    function(
        ("strim", "characters, string"),
        "Without these characters at both ends, on the left, or on the right.",
        ["strim(\" \",\" a \")", "\"a\""],
        |call| {
            let (doomed, whole) = (BTreeSet::from_iter(call.text(0)?.chars()), call.text(1)?);
            let rest =
                if call.name == "strimr" { whole } else { whole.trim_start_matches(|next| doomed.contains(&next)) };
            Ok(Expr::text(if call.name == "striml" {
                rest
            } else {
                rest.trim_end_matches(|next| doomed.contains(&next))
            }))
        },
    )
    .also(&["striml", "strimr"]),
];

impl Call<'_> {
    fn text_or(&self, index: usize, default: &'static str) -> Outcome<&str> {
        if index < self.args.len() { self.text(index) } else { Ok(default) }
    }
}

fn parsed(call: &mut Call) -> Outcome {
    let source = Source::new("<string>", call.text(0)?.into());
    let (number, source) = call.interpreter.add_source(source);
    let Some(statement) = Statements::of(&source.text).read(&call.interpreter.grammar) else {
        return call.wrong(0, "a string with a statement");
    };
    Interpreter::program(statement, number).map(|program| program.expr).or_else(|failure| call.fail(failure.error))
}
