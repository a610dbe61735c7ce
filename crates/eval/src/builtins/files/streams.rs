//! Reading and writing files piece by piece.

use hensel_expr::Expr;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::{Outcome, Stop};
use crate::streams::Stream;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("openw", "file"),
        "A stream that writes a file anew, adds to it, or reads it.",
        ["s:openw(\"out.txt\")$ printf(s,\"~a~%\",x^2)$ close(s)", "true"],
        |call| {
            let file = call.text(0)?;
            let stream = match call.name {
                "openr" => Stream::to_read(file),
                name => Stream::to_write(file, name == "opena"),
            };
            let (stream, name) = (stream.or_else(|reason| call.fail(reason))?, call.interpreter.fresh_name("%stream"));
            call.interpreter.streams.insert(name.clone(), stream);
            Ok(Expr::Symbol(name))
        },
    )
    .also(&["opena", "openr"]),
    function(("close", "stream"), "Ends the use of a stream.", ["close(openw(\"out.txt\"))", "true"], |call| {
        let place = call.stream(0)?;
        call.interpreter.streams.shift_remove_index(place);
        Ok(Expr::truth(true))
    }),
    function(
        ("flush_output", "stream"),
        "Has no effect, since hensel writes at once.",
        ["flush_output(openw(\"out.txt\"))", "true"],
        |call| call.stream(0).map(|_| Expr::truth(true)),
    ),
    function(("newline", "stream?"), "Ends the line.", ["newline()", "false"], |call| {
        call.write_to(0, "\n").map(|()| Expr::truth(false))
    }),
    function(("freshline", "stream?"), "Ends the line, if one has been begun.", ["freshline()", "false"], |call| {
        let is_begun = match call.args.len() {
            0 => !call.interpreter.running.unfinished.is_empty(),
            _ => call.interpreter.streams[call.stream(0)?].is_within_line(),
        };
        call.write_to(0, if is_begun { "\n" } else { "" }).map(|()| Expr::truth(is_begun))
    }),
    function(
        ("readline", "stream"),
        "The next line, or `false` at the end.",
        ["with_stdout(\"out.txt\",grind(x^2))$ readline(openr(\"out.txt\"))", "\"x^2$\""],
        |call| {
            let place = call.stream(0)?;
            let line = call.interpreter.streams[place].lines().map(Iterator::next);
            Ok(line.or_else(|reason| call.fail(reason))?.map_or(Expr::truth(false), Expr::text))
        },
    ),
    function(
        ("with_stdout", "to, statements..."),
        "Runs statements, and sends what they print to a file or a stream. If one fails, nothing is written.",
        ["with_stdout(\"out.txt\",print(x),2)", "2"],
        divert,
    )
    .quoting(),
    function(
        ("printfile", "file"),
        "Prints a file.",
        ["with_stdout(\"out.txt\",print(x))$ printfile(\"out.txt\")", "\"out.txt\""],
        |call| {
            call.remaining_lines(0)?.iter().for_each(|line| call.interpreter.print(line));
            Ok(call.args[0].clone())
        },
    ),
];

fn divert(call: &mut Call) -> Outcome {
    call.args[0] = call.interpreter.evaluate(&call.args[0])?;
    if call.text(0).is_err() {
        call.stream(0).or_else(|_| call.wrong(0, "the name of a file, or an open stream"))?;
    }
    let running = &mut call.interpreter.running;
    let (outer, begun) = (running.diverted.replace(String::new()), std::mem::take(&mut running.unfinished));
    let outcome = running.control.clone().guard(|| call.interpreter.evaluate_in_turn(&call.args[1..]));
    let running = &mut call.interpreter.running;
    let lines = std::mem::replace(&mut running.diverted, outer).unwrap_or_default();
    let printed = lines + &std::mem::replace(&mut running.unfinished, begun);
    let outcome = outcome?;
    if !matches!(outcome, Err(Stop::Failed(_))) {
        call.write_out(0, printed, call.appends_to_files())?;
    }
    outcome
}
