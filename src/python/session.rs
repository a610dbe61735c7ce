//! The interpreter, with all that a statement does passed on as it happens.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hensel_arith::control::{Control, Resources};
use hensel_eval::{Source, completions};
use hensel_expr::Expr;
use hensel_expr::display::{Table, abridged, tex};
use hensel_expr::syntax::{Statements, tidy};
use pyo3::prelude::*;

use super::worker::Deadline;
use crate::api::{Error, Interpreter, Options};

/// In a notebook, a result of more parts than this is cut down to [`KEPT_PARTS`].
const MOST_PARTS: usize = 2000;
const KEPT_PARTS: usize = 400;

/// Each becomes a dict.
#[derive(IntoPyObject)]
enum Event {
    Printed {
        printed: String,
    },
    Table {
        text: String,
        header: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    Picture {
        text: String,
        svg: String,
    },
    Done {
        label: String,
        shown: Option<Shown>,
        time_ms: f64,
        output: String,
        notes: Vec<String>,
    },
    Failed {
        label: String,
        error: String,
        place: Option<Place>,
        calls: Vec<String>,
        output: String,
        notes: Vec<String>,
    },
}

#[derive(IntoPyObject)]
struct Shown {
    text: String,
    latex: Option<String>,
    is_abridged: bool,
}

/// Where a failure is, counted in characters from 1.
#[derive(IntoPyObject)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    /// The whole line, and how much of it is meant.
    text: String,
    length: usize,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Default)]
struct Events(Arc<Mutex<Vec<Event>>>);

impl Events {
    fn push(&self, event: Event) {
        locked(&self.0).push(event)
    }
}

#[pyclass(frozen, module = "hensel._native")]
pub(super) struct Session {
    interpreter: Arc<Interpreter>,
    /// It shows results in LaTeX too, prints at once, and stops at a failure.
    is_notebook: bool,
}

#[pymethods]
impl Session {
    #[new]
    fn new(seed: u64, is_notebook: bool) -> Self {
        Self { interpreter: Arc::new(Interpreter::with_options(&Options::new().seed(seed))), is_notebook }
    }

    /// Runs each statement, and hands lists of events to `report`.
    fn run(&self, text: String, timeout: Option<f64>, report: Bound<PyAny>) -> PyResult<()> {
        let (events, interpreter, is_notebook) = (Events::default(), self.interpreter.clone(), self.is_notebook);
        let sink = events.clone();
        let work = move |resources| run(&mut locked(&interpreter.0), text, resources, &sink, is_notebook);
        let pass_on = || {
            let fresh = std::mem::take(&mut *locked(&events.0));
            if fresh.is_empty() { Ok(()) } else { report.call1((fresh,)).map(drop) }
        };
        Deadline::after(timeout).watch(report.py(), work, pass_on)
    }

    /// How many characters at the end of `typed` to replace, and what with.
    fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        let defined = self.interpreter.0.try_lock().map(|guard| Vec::from_iter(guard.names().map(String::from)));
        let (start, found) = completions(typed, &defined.unwrap_or_default());
        (typed[start..].chars().count(), found)
    }
}

fn run(
    interpreter: &mut hensel_eval::Interpreter,
    text: String,
    resources: Resources,
    events: &Events,
    is_notebook: bool,
) -> Result<(), Error> {
    let seed = interpreter.resources.seed;
    interpreter.resources = Resources { seed, ..resources };
    if is_notebook {
        let [lines, tables, pictures] = [events.clone(), events.clone(), events.clone()];
        interpreter.painter = Some(Box::new(move |text, svg| pictures.push(Event::Picture { text, svg })));
        interpreter.printer = Some(Box::new(move |line| lines.push(Event::Printed { printed: format!("{line}\n") })));
        interpreter.tabulator =
            Some(Box::new(move |text, Table { header, rows }| tables.push(Event::Table { text, header, rows })));
    }
    let (control, (number, source)) =
        (Control::start(&interpreter.resources).unmetered(), interpreter.add_source(Source::new("", tidy(text))));
    let mut statements = Statements::of(&source.text);
    while let Some(statement) = statements.read(&interpreter.grammar) {
        control.check().map_err(Error::inner)?;
        let is_silent = statement.is_silent;
        let hensel_eval::Record { line, result, time, output, notes } = interpreter.run(statement, number);
        let label = format!("D{line}");
        match result {
            Ok(None) => break,
            Ok(Some(value)) => {
                let shown = control.guard(|| (!is_silent).then(|| show(&value, is_notebook))).map_err(Error::inner)?;
                events.push(Event::Done { label, shown, time_ms: time.as_micros().max(1) as f64 / 1e3, output, notes });
            }
            Err(failure) => {
                control.check().map_err(Error::inner)?;
                let place = failure.place.as_ref().map(|at| place(interpreter.source(at.source), &at.span));
                events.push(Event::Failed {
                    label,
                    error: failure.error.to_string(),
                    place,
                    calls: failure.calls,
                    output,
                    notes,
                });
                if is_notebook {
                    break;
                }
            }
        }
    }
    Ok(())
}

fn show(value: &Expr, is_notebook: bool) -> Shown {
    let short = (is_notebook && abridged(value, MOST_PARTS).is_some()).then(|| abridged(value, KEPT_PARTS)).flatten();
    let shown = short.as_ref().unwrap_or(value);
    Shown { text: shown.to_string(), latex: is_notebook.then(|| tex(shown)), is_abridged: short.is_some() }
}

fn place(source: &Source, span: &std::ops::Range<usize>) -> Place {
    let (line, column) = source.position(span.start);
    let start = source.text[..span.start].rfind('\n').map_or(0, |end| end + 1);
    let text = source.text[start..].lines().next().unwrap_or_default();
    let length = source.text[span.clone()].chars().take_while(|&c| c != '\n').count();
    Place { file: source.name.clone(), line, column, text: text.into(), length }
}
