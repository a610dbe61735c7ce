//! The interpreter: its state, and the running of one statement.

pub(crate) mod builtins;
mod evaluate;
mod failure;
mod files;
mod functions;
mod hints;
mod loops;
pub(crate) mod options;
mod reevaluate;
mod source;
mod variables;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use failure::Failure;
use failure::{Outcome, Stop};
pub(crate) use files::Transcript;
use indexmap::IndexMap;
use options::Settings;
pub(crate) use source::Source;

use crate::control::{Control, Error, Resources, Rng, Sink};
use crate::display::{planar, unquoted};
use crate::expr::{Algebra, Expr, Name, Place};
use crate::syntax::{Op, Statement, Tree};

/// The stack that statements must be run on. Half of it is for evaluation, and half for walking the deepest value.
pub(crate) const STACK_BYTES: usize = 512 << 20;

/// Takes what a statement prints, as it is printed.
pub(crate) type Printer = Box<dyn FnMut(&str) + Send>;

pub(crate) struct Interpreter {
    pub settings: Settings,
    /// Without one, printed text is kept for the record.
    pub printer: Option<Printer>,
    pub transcript: Transcript,
    values: IndexMap<Name, Expr>,
    /// Definitions as they were written, `f(x) := ...` or `f[n] := ...`.
    functions: IndexMap<Name, Expr>,
    /// The elements of subscripted names, assigned or remembered.
    arrays: IndexMap<Name, BTreeMap<Vec<Expr>, Expr>>,
    /// The results so far, with their line numbers.
    history: Vec<(usize, Expr)>,
    /// Names that stood on the left of a whole statement with `=`, where `:` may have been meant.
    equated: BTreeSet<Name>,
    sources: Vec<Arc<Source>>,
    resources: Resources,
    random: Rng,
    running: Running,
}

/// What lasts for one statement.
#[derive(Default)]
struct Running {
    control: Control,
    /// Where `explain` collects steps.
    sink: Option<Sink>,
    output: String,
    notes: RefCell<Vec<String>>,
    calls: usize,
    /// The source that is running, and how many files deep it is.
    source: usize,
    files: usize,
    /// The address of the stack when the statement began.
    stack_base: usize,
}

/// What one statement did.
pub(crate) struct Record {
    pub line: usize,
    /// Nothing if the statement asked to leave.
    pub result: Result<Option<Expr>, Failure>,
    pub time: Duration,
    pub output: String,
    pub notes: Vec<String>,
}

impl Interpreter {
    pub fn new(resources: Resources) -> Self {
        Self {
            settings: Settings::default(),
            printer: None,
            transcript: Transcript::default(),
            values: IndexMap::new(),
            functions: IndexMap::new(),
            arrays: IndexMap::new(),
            history: Vec::new(),
            equated: BTreeSet::new(),
            sources: Vec::new(),
            random: Rng::with_seed(resources.seed),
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
        let (start, control) = (Instant::now(), Control::start(&self.resources));
        self.running = Running { control, source, stack_base: (&raw const start).addr(), ..Running::default() };
        let outcome = program
            .as_ref()
            .map_err(|failure| Stop::Failed(failure.clone().into()))
            .and_then(|program| self.guarded(program));
        let time = start.elapsed();
        let result = match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Quit) => Ok(None),
            Err(Stop::Return(_)) => Err(Failure::from(Error::Invalid("`return` is outside any block or loop".into()))),
            Err(Stop::Failed(failure)) => Err(*failure),
        };
        if let Ok(Some(value)) = &result {
            self.history.push((line, value.clone()));
            if let Ok(Some([Expr::Symbol(name), _])) = program.as_ref().map(|program| program.operands_of(Op::Equal)) {
                self.equated.insert(name.clone());
            }
        }
        self.settings.linenum += 1;
        let Running { output, notes, .. } = std::mem::take(&mut self.running);
        Record { line, result: result.map_err(|failure| failure.at(&whole)), time, output, notes: notes.into_inner() }
    }

    fn program(statement: Statement, source: usize) -> Result<Expr, Failure> {
        match statement.tree {
            Ok(Tree::Name(name)) if name.eq_ignore_ascii_case("help") => Ok(Expr::call("help", [])),
            Ok(tree) => Ok(Expr::from_tree(tree, source)),
            Err(error) => Err(Failure::from(Error::Syntax(error.message)).at(&Place { source, span: error.span })),
        }
    }

    /// Evaluates, and turns a panic into a failure.
    fn guarded(&mut self, program: &Expr) -> Outcome {
        let control = self.running.control.clone();
        control.enter("evaluating");
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| control.guard(|| self.evaluate(program))?))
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
            modulus: settings.modulus.as_ref(),
            control: &self.running.control,
        }
    }

    /// Prints a line.
    fn print(&mut self, line: &str) {
        self.transcript.record(line);
        match &mut self.printer {
            Some(printer) => printer(line),
            None => self.running.output.extend([line, "\n"]),
        }
    }

    fn note(&self, note: String) {
        let mut notes = self.running.notes.borrow_mut();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Prints values side by side, in the style that is set.
    fn show(&mut self, items: &[Expr]) {
        let settings = &self.settings;
        let text = if settings.display2d {
            planar("", items, settings.linel)
        } else {
            itertools::join(items.iter().map(unquoted), " ")
        };
        self.print(&text);
    }

    /// The names of the user's variables and functions.
    #[cfg(feature = "cli")]
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().chain(self.functions.keys()).map(|name| &**name)
    }
}
