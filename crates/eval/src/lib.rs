//! The interpreter: its state, the running of one statement, and the built-ins. It knows no terminal and no caller, and
//! no algebra is written here.
//!
//! This crate is a part of `hensel`, and promises nothing: any release may change all of it.

mod arithmetic;
mod arrays;
pub mod builtins;
mod call;
mod completion;
mod ev;
mod evaluate;
mod failure;
mod functions;
mod habits;
mod loops;
mod macros;
mod matrix_elements;
pub mod names;
pub mod options;
mod quoting;
mod reevaluate;
mod source;
mod streams;
mod table;
mod transcript;
mod variables;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

pub use completion::completions;
pub use failure::Failure;
use failure::{Outcome, Stop};
use hensel_arith::control::{Control, Error, Resources, Rng};
use hensel_arith::host::Instant;
use hensel_expr::display::{Table, WrittenStep, planar, unquoted};
use hensel_expr::syntax::{Grammar, Op, Statement, Statements, Tree};
use hensel_expr::{Algebra, Expr, Name, Notes, Place};
use indexmap::IndexMap;
use options::Settings;
use rustc_hash::FxBuildHasher;
pub use source::Source;
pub use transcript::Transcript;

/// Takes what a statement prints, as it is printed. It may stop the statement by a poll.
pub type Printer = Box<dyn FnMut(&str) + Send>;

/// Takes a figure, with the text that would stand for it.
pub type Presenter = Box<dyn FnMut(String, Figure) + Send>;

/// What a statement shows that is more than text.
pub enum Figure {
    Table(Table),
    Steps(Vec<WrittenStep>),
    Svg(String),
}

/// In the order in which they were made.
type Bindings = IndexMap<Name, Expr, FxBuildHasher>;

pub struct Interpreter {
    pub settings: Settings,
    pub grammar: Grammar,
    /// Without one, printed text is kept for the record.
    pub printer: Option<Printer>,
    /// Without one, a figure is printed as text.
    pub presenter: Option<Presenter>,
    pub transcript: Transcript,
    values: Bindings,
    /// Definitions as they were written, `f(x) := ...`, `f[n] := ...` or `f(x) ::= ...`.
    functions: Bindings,
    arrays: IndexMap<Name, arrays::Array>,
    streams: IndexMap<Name, streams::Stream>,
    names_made: usize,
    dependencies_made: usize,
    /// The results so far, with their line numbers.
    history: Vec<(usize, Expr)>,
    /// What `ldisp` has shown, by the numbers of its `%t` labels.
    labelled: BTreeMap<usize, Expr>,
    /// Names that stood on the left of a whole statement with `=`, where `:` may have been meant.
    equated: BTreeSet<Name>,
    /// Names that have had their note.
    mentioned: BTreeSet<Name>,
    /// The functions of the packages that a script has asked for, and that hensel lacks.
    lacking: BTreeSet<&'static str>,
    /// The files that this session has saved, by the names that it gave.
    saved: BTreeSet<std::path::PathBuf>,
    sources: Vec<Arc<Source>>,
    pub resources: Resources,
    random: Rng,
    began: Instant,
    running: Running,
}

/// What lasts for one statement.
#[derive(Default)]
struct Running {
    control: Control,

    output: String,
    explained: Vec<WrittenStep>,
    /// A line that has been begun.
    unfinished: String,
    /// What has been printed for a file, under `with_stdout`.
    diverted: Option<String>,
    notes: Notes,
    /// Whether a built-in is running again, after it could not tell a zero.
    relates_kernels: bool,
    /// It grows with anything that may have had an effect.
    steps: u64,
    /// Names without a value that deserve a note.
    unbound: RefCell<BTreeSet<Name>>,
    /// What `%%` stands for.
    previous: Option<Expr>,
    set_aside: Vec<variables::Definitions>,
    calls: usize,
    /// The source that is running, and how many files deep it is.
    source: usize,
    files: usize,
    /// The address of the stack when the statement began.
    stack_base: usize,
}

/// A statement that is ready to run.
struct Program {
    expr: Expr,
    place: Place,
    has_insertions: bool,
    has_factorial_equals: bool,
}

/// What one statement did.
pub struct Record {
    pub line: usize,
    /// Nothing if the statement asked to leave.
    pub result: Result<Option<Expr>, Failure>,
    pub time: Duration,
    pub output: String,
    pub notes: Vec<String>,
    /// What `explain` printed, unless a presenter took it.
    pub steps: Vec<WrittenStep>,
}

impl Interpreter {
    pub fn new(resources: Resources) -> Self {
        Self {
            settings: Settings::default(),
            grammar: Grammar::default(),
            printer: None,
            presenter: None,
            transcript: Transcript::default(),
            values: IndexMap::default(),
            functions: IndexMap::default(),
            arrays: IndexMap::new(),
            streams: IndexMap::new(),
            names_made: 0,
            dependencies_made: 0,
            history: Vec::new(),
            labelled: BTreeMap::new(),
            equated: BTreeSet::new(),
            mentioned: BTreeSet::new(),
            lacking: BTreeSet::new(),
            saved: BTreeSet::new(),
            sources: Vec::new(),
            random: Rng::with_seed(resources.seed),
            began: Instant::now(),
            resources,
            running: Running::default(),
        }
    }

    /// Keeps a text for the messages that point into it, and numbers it.
    pub fn add_source(&mut self, source: Source) -> (usize, Arc<Source>) {
        self.sources.push(Arc::new(source));
        (self.sources.len() - 1, self.sources[self.sources.len() - 1].clone())
    }

    pub fn source(&self, number: usize) -> &Source {
        &self.sources[number]
    }

    /// The line and column of a failure.
    pub fn position(&self, failure: &Failure) -> Option<(usize, usize)> {
        failure.place.as_ref().map(|place| self.source(place.source).position(place.span.start))
    }

    /// Runs a statement from a numbered source.
    pub fn run(&mut self, statement: Statement, source: usize) -> Record {
        let (line, whole) = (self.settings.linenum, Place { source, span: statement.span.clone() });
        let program = Self::program(statement, source);
        let (start, mut control) = (Instant::now(), Control::start(&self.resources));
        if program.as_ref().is_ok_and(|program| self.is_rescue(&program.expr)) {
            control = control.unmetered();
        }
        self.running = Running { control, source, stack_base: (&raw const start).addr(), ..Running::default() };
        let outcome = program
            .as_ref()
            .map_err(|failure| Stop::Failed(failure.clone().into()))
            .and_then(|program| self.guarded(program));
        self.restore_definitions(0);
        if !self.running.unfinished.is_empty() {
            self.running.control.clone().guard(|| self.print("")).unwrap_or_default();
        }
        let time = start.elapsed();
        let result = match outcome {
            Err(Stop::Go(tag)) => Err(Failure::from(Error::Invalid(format!("`go` finds no block with the tag {tag}")))),
            Err(Stop::Throw(_)) => Err(Failure::from(Error::Invalid("`throw` is outside any `catch`".into()))),
            Ok(value) => Ok(Some(value)),
            Err(Stop::Quit) => Ok(None),
            Err(Stop::Return(_)) => Err(Failure::from(Error::Invalid("`return` is outside any block or loop".into()))),
            Err(Stop::Failed(failure)) => Err(*failure),
        };
        let is_help = |program: &Program| {
            ["help", "describe", "example"]
                .iter()
                .any(|name| program.expr.is_call_of(name) && !self.functions.contains_key(*name))
        };
        if let Ok(Some(value)) = &result
            && !program.as_ref().is_ok_and(is_help)
        {
            self.history.push((line, value.clone()));
        }
        let result = result.map(|value| value.map(|value| self.as_shown(&value)));
        let notes = self.running.notes.take();
        notes.iter().for_each(|note| self.transcript.record(&format!("note: {note}")));
        let result = result.and_then(|value| self.transcript.check().map(|()| value).map_err(Failure::from));
        self.settings.linenum += 1;
        let Running { output, explained, .. } = std::mem::take(&mut self.running);
        Record { line, result: result.map_err(|failure| failure.at(&whole)), time, output, notes, steps: explained }
    }

    /// Like [`Self::run`], but it takes no label, and `%` stays what it was.
    pub fn run_aside(&mut self, statement: Statement, source: usize) -> Record {
        let (linenum, results) = (self.settings.linenum, self.history.len());
        let record = self.run(statement, source);
        self.settings.linenum = linenum;
        self.history.truncate(results);
        record
    }

    /// A built-in's value for arguments that are values already, as a part of some other computation.
    pub fn value_of_builtin(
        name: &str,
        args: &[Expr],
        context: hensel_expr::Context,
        control: &Control,
    ) -> Result<Expr, Error> {
        let mut this = Self::new(Resources::default());
        this.settings.context = context;
        let (source, _) = this.add_source(Source::new("", String::new()));
        this.running =
            Running { control: control.clone(), source, stack_base: (&raw const source).addr(), ..Running::default() };
        match this.evaluate(&Expr::call(name, args.iter().map(|arg| Expr::form(Op::Quote, vec![arg.clone()])))) {
            Ok(value) => Ok(value),
            Err(Stop::Failed(failure)) => Err(failure.error),
            Err(_) => Err(Error::Invalid(format!("{name} has no value"))),
        }
    }

    fn program(statement: Statement, source: usize) -> Result<Program, Failure> {
        let Statement { tree, span, has_insertions, has_factorial_equals, .. } = statement;
        let expr = match tree {
            Ok(Tree::Name(name)) if name.eq_ignore_ascii_case("help") => Expr::call("help", []),
            Ok(tree) => Expr::from_tree(tree, source),
            Err(error) => {
                return Err(Failure::from(Error::Syntax(error.message)).at(&Place { source, span: error.span }));
            }
        };
        Ok(Program { expr, place: Place { source, span }, has_insertions, has_factorial_equals })
    }

    /// The simplified value that a text spells, if it spells just one.
    fn only_expression(&self, text: &str) -> Option<Expr> {
        let enclosed = format!("[{text}]");
        let mut statements = Statements::of(&enclosed);
        let tree = statements.read(&self.grammar)?.tree.ok().filter(|_| statements.read(&self.grammar).is_none())?;
        let list = Expr::from_tree(tree, 0);
        let [only] = list.operands_of(Op::List)? else { return None };
        self.algebra().resimplify_all(only).ok().filter(|value| !value.any_part(&Expr::is_program))
    }

    /// Whether a statement only saves work, frees memory or leaves. That must be possible when memory has run out.
    fn is_rescue(&self, program: &Expr) -> bool {
        match (program.op(), &program.operands()[..]) {
            (Some(Op::Sequence), statements) => statements.iter().all(|statement| self.is_rescue(statement)),
            (Some(Op::Call), [Expr::Symbol(name), args @ ..]) if !self.functions.contains_key(name) => {
                builtins::find(name).is_some_and(|builtin| builtin.is_rescue)
                    && args.iter().skip(1).all(|arg| arg.op().is_none())
            }
            _ => false,
        }
    }

    fn run_program(&mut self, program: &Program) -> Outcome {
        if program.has_factorial_equals {
            self.note("`x!=y` says that the factorial of x equals y; for \"not equal\", write `x#y`".into());
        }
        let expr = if program.has_insertions { &self.with_insertions(&program.expr)? } else { &program.expr };
        let outcome = self.evaluate(expr);
        self.note_statement(expr, &self.sources[program.place.source].clone().text[program.place.span.clone()]);
        outcome
    }

    /// Evaluates, and turns a panic into a failure.
    fn guarded(&mut self, program: &Program) -> Outcome {
        let control = self.running.control.clone();
        control.enter("evaluating");
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| control.guard(|| self.run_program(program))?))
            .unwrap_or_else(|panic| {
                let reason =
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Err(Error::Invalid(format!(
                    "this is a bug in hensel, please report it: {}",
                    reason.unwrap_or("a panic")
                ))
                .into())
            })
    }

    fn algebra(&self) -> Algebra<'_> {
        let settings = &self.settings;
        Algebra {
            ratvars: &settings.ratvars,
            gcd: settings.gcd,
            domain: &settings.domain,
            composite: settings.composite.as_ref(),
            relations: settings.context.is_on("algebraic").then_some(&settings.relations),
            context: &settings.context,
            relates_kernels: self.running.relates_kernels,
            are_variables_real: !settings.context.options.get("domain").is_some_and(|name| name.is_named("complex")),
            control: &self.running.control,
            notes: Some(&self.running.notes),
        }
    }

    /// Prints text that need not end its line.
    fn write(&mut self, text: &str) {
        let mut lines = text.split('\n');
        let last = lines.next_back().unwrap_or_default();
        lines.for_each(|line| self.print(line));
        self.running.unfinished += last;
    }

    /// Prints the rest of a line.
    fn print(&mut self, line: &str) {
        let line = &(std::mem::take(&mut self.running.unfinished) + line);
        if let Some(diverted) = &mut self.running.diverted {
            return diverted.extend([line, "\n"]);
        }
        self.transcript.record(line);
        match &mut self.printer {
            Some(printer) => printer(line),
            None => self.running.output.extend([line, "\n"]),
        }
    }

    fn present(&mut self, text: String, figure: impl FnOnce() -> Figure) {
        match self.presenter.as_mut().filter(|_| self.running.diverted.is_none()) {
            Some(presenter) => {
                self.transcript.record(&text);
                presenter(text, figure())
            }
            None => self.print(&text),
        }
    }

    fn note(&self, note: String) {
        self.running.notes.add(note);
    }

    /// With no more digits than `fpprintprec` allows.
    fn as_shown(&self, value: &Expr) -> Expr {
        let digits =
            self.settings.context.options.get("fpprintprec").and_then(|digits| digits.as_integer()?.to_usize());
        digits.filter(|&digits| digits > 0).map_or_else(|| value.clone(), |digits| value.with_digits(digits))
    }

    /// Prints values side by side, in the style that is set.
    fn show(&mut self, items: &[Expr]) {
        let (settings, items) = (&self.settings, &Vec::from_iter(items.iter().map(|item| self.as_shown(item))));
        let text = if settings.display2d {
            planar("", items, settings.linel)
        } else {
            itertools::join(items.iter().map(unquoted), " ")
        };
        self.print(&text);
    }

    /// Shows it under a new label, and gives that.
    fn show_labelled(&mut self, item: &Expr) -> Expr {
        while self.labelled.contains_key(&self.settings.linenum) {
            self.settings.linenum += 1;
        }
        let label = format!("%t{}", self.settings.linenum);
        self.labelled.insert(self.settings.linenum, item.clone());
        self.show(&[Expr::Text(format!("({label})").into()), item.clone()]);
        Expr::symbol(&label)
    }

    /// The names of the user's variables, functions and arrays.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().chain(self.functions.keys()).chain(self.arrays.keys()).map(|name| &**name)
    }
}
