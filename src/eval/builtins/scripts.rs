//! Reading and writing scripts.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::{Builtin, Call, function};
use crate::control::limits;
use crate::eval::failure::{Outcome, Stop};
use crate::eval::files::write_atomically;
use crate::eval::options::{OPTIONS, Settings};
use crate::eval::{Interpreter, Source};
use crate::expr::{Expr, Look, Place};
use crate::syntax::{Op, statements};

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("load", "file"),
        "Runs a script silently. The name is relative to the calling script, and `.mac` may be left out.",
        ["a:2$ save(\"work.mac\")$ kill(a)$ load(\"work\")$ a", "2"],
        |call| run_file(call, false),
    ),
    function(("batchload", "file"), "The same as `load`.", ["save(\"work.mac\")$ batchload(\"work.mac\")", "\"work.mac\""], |call| run_file(call, false)),
    function(("batch", "file"), "Like `load`, but prints each statement and its result.", ["save(\"work.mac\")$ batch(\"work.mac\")", "\"work.mac\""], |call| {
        run_file(call, true)
    }),
    function(
        ("save", "file, names..."),
        "Writes a script that restores values, functions, arrays and options: all of them, or those named, or the groups `values`, `functions` and `arrays`.",
        ["a:x+1$ save(\"work.mac\",a)", "\"work.mac\""],
        |call| write_script(call, true),
    )
    .quoting(),
    function(
        ("stringout", "file, items..."),
        "Writes each item's value as a statement. It takes `all`, `values` and `functions` as `save` does.",
        ["stringout(\"out.mac\",expand((x+1)^2))", "\"out.mac\""],
        |call| write_script(call, false),
    )
    .quoting(),
    function(("writefile", "file"), "Records the transcript in a file from here on.", ["writefile(\"log.txt\")", "done"], |call| {
        let file = std::fs::File::create(call.text(0)?).or_else(|error| call.fail(format!("cannot write {}: {error}", call.text(0)?)))?;
        call.interpreter.transcript.replace(Some(file));
        Ok(Expr::done())
    }),
    function(("closefile", ""), "Ends the recording that `writefile` began.", ["closefile()", "done"], |call| {
        call.interpreter.transcript.replace(None);
        Ok(Expr::done())
    }),
];

/// Maxima's packages whose functions are always here.
const BUILT_IN_PACKAGES: [&str; 3] = ["functs", "gcdex", "stringproc"];

fn run_file(call: &mut Call, is_shown: bool) -> Outcome {
    let name = call.argument(0, "the name of a file", |arg| {
        if let Expr::Text(name) | Expr::Symbol(name) = arg { Some(name.clone()) } else { None }
    })?;
    let caller = call
        .interpreter
        .source(call.interpreter.running.source)
        .path
        .as_deref()
        .and_then(Path::parent)
        .unwrap_or(Path::new(""));
    let candidates = [caller, Path::new("")]
        .into_iter()
        .cartesian_product(["", ".mac", ".wxm"])
        .map(|(folder, ending)| folder.join(format!("{name}{ending}")));
    let path: PathBuf = match candidates.collect_vec().into_iter().find(|path| path.is_file()) {
        None if BUILT_IN_PACKAGES.contains(&&*name) => return Ok(call.args[0].clone()),
        found => found.unwrap_or_else(|| caller.join(&*name)),
    };
    let source = Source::read(&path).or_else(|reason| call.fail(reason))?;
    let interpreter = &mut *call.interpreter;
    limits::FILES.check(interpreter.running.files + 1)?;
    let (number, source) = interpreter.add_source(source);
    let outer = std::mem::replace(&mut interpreter.running.source, number);
    interpreter.running.files += 1;
    let outcome = interpreter.run_nested(&source, number, is_shown);
    (interpreter.running.source, interpreter.running.files) = (outer, interpreter.running.files - 1);
    outcome.map(|()| Expr::Text(source.name.as_str().into()))
}

impl Interpreter {
    /// Runs a script within the current statement. In it, `%` is its own last result.
    fn run_nested(&mut self, source: &Source, number: usize, is_shown: bool) -> Outcome<()> {
        let outer_history = self.history.len();
        let outcome = statements(&source.text).try_for_each(|statement| {
            let (place, is_silent) = (Place { source: number, span: statement.span.clone() }, statement.is_silent);
            if is_shown {
                self.print(&source.text[statement.span.clone()]);
            }
            let program = Self::program(statement, number).map_err(|failure| Stop::Failed(failure.into()))?;
            let value = self.evaluate(&program).map_err(|stop| stop.at(&place))?;
            if is_shown && !is_silent {
                self.show(std::slice::from_ref(&value));
            }
            self.history.push((0, value));
            Ok(())
        });
        self.history.truncate(outer_history);
        outcome
    }

    /// The statements that restore a name, or a group of names.
    fn definitions(&self, wanted: &str) -> Vec<String> {
        let is_wanted = |name: &str, group: &str| {
            !name.is_empty() && (name == wanted || [group, "all"].contains(&&*wanted.to_ascii_lowercase()))
        };
        let assignment = |target: Expr, value: &Expr| format!("{target}:{}$", literal(value));
        let functions = self
            .functions
            .iter()
            .filter(|(name, _)| is_wanted(name, "functions"))
            .map(|(_, definition)| format!("{definition}$"));
        let values = self
            .values
            .iter()
            .filter(|(name, _)| is_wanted(name, "values"))
            .map(|(name, value)| assignment(Expr::Symbol(name.clone()), value));
        let elements = self.arrays.iter().filter(|(name, _)| is_wanted(name, "arrays")).flat_map(|(name, elements)| {
            let name = Expr::Symbol(name.clone());
            elements.iter().map(move |(subscripts, value)| {
                format!("{name}[{}]:{}$", subscripts.iter().map(literal).join(","), literal(value))
            })
        });
        let defaults = Settings {
            display2d: self.settings.display2d,
            showtime: self.settings.showtime,
            linenum: self.settings.linenum,
            ..Settings::default()
        };
        let options = OPTIONS.iter().filter(|option| {
            option.name == wanted
                || is_wanted(option.name, "all") && (option.get)(&self.settings) != (option.get)(&defaults)
        });
        // Options come last, so that a modulus cannot change the values as they are read.
        let options = options.map(|option| assignment(Expr::symbol(option.name), &(option.get)(&self.settings)));
        functions.chain(elements).chain(values).chain(options).collect()
    }
}

/// Input that gives a value back, whatever names have values when it is read.
fn literal(value: &Expr) -> String {
    match (value, value.op()) {
        (Expr::Dressed(dressed), _) => match &dressed.1 {
            Look::Factored(_) => format!("factor({value})"),
            Look::Rational { variables, .. } => format!(
                "rat('({value}),{})",
                variables.iter().rev().filter(|variable| variable.is_variable()).map(literal).join(",")
            )
            .replace(",)", ")"),
        },
        (_, Some(Op::List)) => format!("[{}]", value.operands().iter().map(literal).join(",")),
        (Expr::Number(_) | Expr::Text(_), _) => value.to_string(),
        _ => format!("'({value})"),
    }
}

fn write_script(call: &mut Call, takes_names: bool) -> Outcome {
    const GROUPS: [&str; 4] = ["all", "values", "functions", "arrays"];
    call.args[0] = call.interpreter.evaluate(&call.args[0])?;
    let mut lines = if call.args.len() == 1 { call.interpreter.definitions("all") } else { Vec::new() };
    for index in 1..call.args.len() {
        let is_group = |name: &str| GROUPS.iter().any(|group| group.eq_ignore_ascii_case(name));
        match call.args[index]
            .as_symbol()
            .filter(|name| takes_names || is_group(name))
            .map(|name| (call.interpreter.definitions(name), is_group(name)))
        {
            Some((found, is_group)) if is_group || !found.is_empty() => lines.extend(found),
            None if !takes_names => lines.push(format!("{};", call.interpreter.evaluate(&call.args[index])?)),
            _ => return call.wrong(index, "a name that has a value or a definition"),
        }
    }
    let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    write_atomically(call.text(0)?.as_ref(), &text)
        .map_or_else(|reason| call.fail(reason), |()| Ok(call.args[0].clone()))
}
