//! Running scripts from within a statement.

use std::path::{Path, PathBuf};

use hensel_arith::control::limits;
use hensel_arith::host::files;
use hensel_arith::host::files::path_of;
use hensel_expr::display::unquoted;
use hensel_expr::syntax::{Op, Statements};
use hensel_expr::{Expr, Place};
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::{Outcome, Stop};
use crate::names;
use crate::{Interpreter, Source};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("load", "file"),
        "Runs a script silently: the one that this session saved under the name, or else the one beside the calling \
        script, in the working folder, or in a folder of `file_search_maxima`. `.mac` may be left out.",
        ["a:2$ save(\"work.mac\")$ kill(a)$ load(\"work\")$ a", "2"],
        |call| run_file(call, false),
    ),
    function(
        ("batchload", "file"),
        "The same as `load`.",
        ["save(\"work.mac\")$ batchload(\"work.mac\")", "\"work.mac\""],
        |call| run_file(call, false),
    ),
    function(
        ("batch", "file"),
        "Like `load`, but prints each statement and its result.",
        ["save(\"work.mac\")$ batch(\"work.mac\")", "\"work.mac\""],
        |call| run_file(call, true),
    ),
];

/// Maxima's packages whose functions are always here.
const BUILT_IN_PACKAGES: &str = "basic bernstein desoln eigen f90 facexp functs gcdex grobner interpol linearalgebra \
     lrats matrixexp mnewton nchrpl nset numericalio ode2 opsubst orthopoly revert rncomb \
     solve_rat_ineq solve_rec sqdnst stringproc trgsmp trigrat";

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
    let searched = call.interpreter.settings.option("file_search_maxima");
    let patterns = searched
        .operands_of(Op::List)
        .unwrap_or_default()
        .iter()
        .map(|pattern| path_of(&unquoted(pattern)))
        .collect_vec();
    let candidates = [caller, Path::new("")]
        .into_iter()
        .chain(patterns.iter().filter_map(|pattern| pattern.parent()))
        .cartesian_product(["", ".mac", ".wxm"])
        .map(|(folder, ending)| folder.join(path_of(&format!("{name}{ending}"))));
    let found = candidates.filter(|path| files::is_file(path)).collect_vec();
    let saved = found.iter().find(|path| call.interpreter.saved.contains(*path));
    let path: PathBuf = match saved.or(found.first()) {
        None if BUILT_IN_PACKAGES.split(' ').any(|package| Path::new(&*name).file_stem() == Some(package.as_ref())) => {
            return Ok(call.args[0].clone());
        }
        None if let Some(functions) =
            Path::new(&*name).file_stem().and_then(|stem| names::functions_of_package(stem.to_str()?)) =>
        {
            call.interpreter.lacking.extend(functions);
            return call
                .fail(format!("{name} is a package of Maxima's that hensel lacks, and no file of that name is here"));
        }
        Some(path) => path.clone(),
        None => caller.join(path_of(&name)),
    };
    let here = Path::new(&*name).with_file_name(path.file_name().unwrap_or_default());
    if saved.is_none() && files::is_file(&here) && !files::are_the_same(&here, &path) {
        call.interpreter.note(format!(
            "this reads {}, and not {} in the working folder, where `save` writes",
            path.display(),
            here.display()
        ));
    }
    let source = Source::read(&path).or_else(|reason| call.fail(reason))?;
    // `save` may write a script under such a name, but none that starts as Lisp does.
    if path.extension().is_some_and(|ending| ending == "lisp") && source.text.trim_start().starts_with([';', '(', '#'])
    {
        return call.fail(format!("{} is Lisp, which hensel does not run", path.display()));
    }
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
        let control = self.running.control.clone();
        let mut statements = Statements::of(&source.text);
        let run = || -> Outcome<()> {
            while let Some(statement) = statements.read(&self.grammar) {
                let (place, is_silent) = (Place { source: number, span: statement.span.clone() }, statement.is_silent);
                if is_shown {
                    self.print(&source.text[statement.span.clone()]);
                }
                let program = Self::program(statement, number).map_err(|failure| Stop::Failed(failure.into()))?;
                let value = self.run_program(&program).map_err(|stop| stop.at(&place))?;
                if is_shown && !is_silent {
                    self.show(std::slice::from_ref(&value));
                }
                self.history.push((0, value));
            }
            Ok(())
        };
        let outcome = control.guard(run);
        self.history.truncate(outer_history);
        outcome?
    }
}
