//! Writing work and transcripts to files.

use itertools::Itertools;

use super::{Builtin, Call, function};
use crate::eval::Interpreter;
use crate::eval::failure::Outcome;
use crate::eval::files::write_atomically;
use crate::eval::options::{OPTIONS, Settings};
use crate::expr::{Expr, Look};
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("save", "file, names..."),
        "Writes a script that restores values, functions, arrays and options: all of them, or those named, or \
        the groups `values`, `functions` and `arrays`.",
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
    function(
        ("writefile", "file"),
        "Records the transcript in a file from here on.",
        ["writefile(\"log.txt\")", "done"],
        record,
    ),
    function(("closefile", ""), "Ends the recording that `writefile` began.", ["closefile()", "done"], |call| {
        call.interpreter.transcript.replace(None);
        Ok(Expr::done())
    }),
];

impl Interpreter {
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

fn record(call: &mut Call) -> Outcome {
    let name = call.text(0)?;
    let file = std::fs::File::create(name).or_else(|error| call.fail(format!("cannot write {name}: {error}")))?;
    call.interpreter.transcript.replace(Some(file));
    Ok(Expr::done())
}
