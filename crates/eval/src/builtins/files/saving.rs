//! Writing work and transcripts to files.

use hensel_arith::host::files;
use hensel_arith::host::files::{path_of, write_atomically};
use hensel_expr::display::{faithful, literal};
use hensel_expr::syntax::{FIXITIES, Fixity, Operator};
use hensel_expr::{Expr, FEATURES, Relation};
use itertools::Itertools;

use crate::Interpreter;
use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::options::{OPTIONS, Settings};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("save", "file, names..."),
        "Writes a script that restores values, functions, arrays and options: all of them, or those named, or \
        the groups `values`, `functions` and `arrays`.",
        ["a:x+1$ save(\"work.mac\",a)", "\"work.mac\""],
        |call| write_script(call, true),
    )
    .quoting()
    .rescuing(),
    function(
        ("stringout", "file, items..."),
        "Writes each item's value as a statement. It takes `all`, `values` and `functions` as `save` does.",
        ["stringout(\"out.mac\",expand((x+1)^2))", "\"out.mac\""],
        |call| write_script(call, false),
    )
    .quoting()
    .rescuing(),
    function(
        ("writefile", "file"),
        "Records the transcript in a file from here on.",
        ["writefile(\"log.txt\")", "done"],
        record,
    ),
    function(("closefile", ""), "Ends the recording that `writefile` began.", ["closefile()", "done"], |call| {
        call.interpreter.transcript.close()?;
        Ok(Expr::done())
    })
    .rescuing(),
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
            .map(|(_, definition)| format!("{}$", faithful(definition)));
        let values = self
            .values
            .iter()
            .filter(|(name, _)| is_wanted(name, "values"))
            .map(|(name, value)| assignment(Expr::Symbol(name.clone()), value));
        let arrays = self
            .arrays
            .iter()
            .filter(|(name, array)| is_wanted(name, "arrays") || array.is_fast && is_wanted(name, "values"));
        let elements = arrays.flat_map(|(name, array)| {
            let (name, filler) = (Expr::Symbol(name.clone()), array.filler.as_ref());
            let kind = filler.map_or("complete", |filler| {
                if filler.is_zero() {
                    "fixnum"
                } else if filler.as_float().is_some() {
                    "flonum"
                } else {
                    "any"
                }
            });
            let declaration =
                array.limits.as_ref().map(|limits| format!("array({name},{kind},{})", limits.iter().join(",")));
            let statements = declaration.into_iter().chain(array.elements.iter().map(move |(subscripts, value)| {
                format!("{name}[{}]:{}", subscripts.iter().map(literal).join(","), literal(value))
            }));
            statements.map(|statement| {
                if array.is_fast { format!("block([use_fast_arrays:true],{statement})$") } else { statement + "$" }
            })
        });
        let defaults = Settings {
            display2d: self.settings.display2d,
            showtime: self.settings.showtime,
            linenum: self.settings.linenum,
            linel: if self.settings.is_linel_chosen { 0 } else { self.settings.linel },
            ..Settings::default()
        };
        let options = OPTIONS.iter().filter(|option| {
            option.name == wanted
                || is_wanted(option.name, "all") && (option.get)(&self.settings) != (option.get)(&defaults)
        });
        // Options come last, so that a modulus cannot change the values as they are read.
        let options = options.map(|option| assignment(Expr::symbol(option.name), &(option.get)(&self.settings)));
        let relations = self.settings.relations.iter().rev().filter(|_| wanted.eq_ignore_ascii_case("all"));
        let relations = relations.map(|Relation { variable, polynomial, .. }| {
            format!("tellrat('({variable} = {variable}-({})))$", faithful(polynomial))
        });
        let aliases = self.grammar.aliases.iter().filter(|_| wanted.eq_ignore_ascii_case("all"));
        // What is known comes first, while its names have no values, and the facts last, so that they simplify nothing.
        let (known, facts) = if wanted.eq_ignore_ascii_case("all") { self.knowledge() } else { Default::default() };
        known
            .into_iter()
            .chain(functions)
            .chain(elements)
            .chain(values)
            .chain(relations)
            .chain(facts)
            .chain(options)
            .chain(aliases.map(|(new, old)| format!("alias({},{})$", Expr::symbol(new), Expr::symbol(old))))
            .collect()
    }

    /// The statements that restore what is known about names, and those that restore the facts.
    fn knowledge(&self) -> (Vec<String>, Vec<String>) {
        let (context, mut lines) = (&self.settings.context, Vec::from_iter(self.grammar.operators().map(declaration)));
        lines.extend(
            context
                .properties
                .iter()
                .map(|((name, key), value)| format!("put({},{},{})$", literal(name), literal(value), literal(key))),
        );
        for (name, feature) in &context.features {
            lines.extend(
                FEATURES.iter().find(|pair| pair.1 == *feature).map(|plain| format!("declare({name},{})$", plain.0)),
            );
        }
        lines.extend(
            context.dependents().map(|(name, all)| format!("depends('{name},{})$", literal(&Expr::list(all.to_vec())))),
        );
        lines.extend(
            context.rates.iter().map(|((name, by), rate)| format!("gradef({name},{},{})$", literal(by), literal(rate))),
        );
        for (name, gradient) in &context.gradients {
            let (parameters, slopes) = (
                gradient.iter().map(|variable| &variable.0).join(","),
                gradient.iter().map(|slope| literal(&slope.1)).join(","),
            );
            lines.push(format!("gradef({name}({parameters}),{slopes})$"));
        }
        for ((function, point), value) in &context.point_values {
            let point =
                point.iter().map(|(variable, value)| format!("{}={}", literal(variable), literal(value))).join(",");
            lines.push(format!("atvalue({},[{point}],{})$", literal(function), literal(value)));
        }
        (lines, context.facts.iter().map(|(_, fact)| format!("assume({})$", literal(&fact.written))).collect())
    }
}

/// The statement that makes an operator.
fn declaration(operator: &Operator) -> String {
    let Operator { spelling, fixity, closer, powers: [left, right] } = operator;
    let rest = match fixity {
        Fixity::Infix => format!(",{left},{right}"),
        Fixity::Matchfix => format!(",\"{closer}\""),
        Fixity::Nofix => String::new(),
        _ => format!(",{left}"),
    };
    let function = FIXITIES.iter().find(|pair| pair.1 == *fixity).map_or("", |pair| pair.0);
    format!("{function}(\"{spelling}\"{rest})$")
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
    let path = path_of(call.text(0)?);
    if lines.is_empty() && files::is_file(&path) {
        call.interpreter.note(format!(
            "{}: there is nothing to write, so {} is left as it was",
            call.builtin.name,
            path.display()
        ));
    } else {
        lines.iter_mut().for_each(|line| line.push('\n'));
        match call.appends_to_files() {
            true => call.write_out(0, lines.concat(), true)?,
            false => write_atomically(&path, &lines).or_else(|reason| call.fail(reason))?,
        }
    }
    call.interpreter.saved.insert(path);
    Ok(call.args[0].clone())
}

fn record(call: &mut Call) -> Outcome {
    let name = call.text(0)?;
    call.interpreter.transcript.open(name)?;
    Ok(Expr::done())
}
