//! The interpreter, with all that a statement does passed on as it happens.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};

use hensel_arith::control::{self, Control, Resources};
use hensel_eval::completions;
use hensel_expr::syntax::{Grammar, Statements, awaited};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::worker::Deadline;
use crate::notebook::{self, Cell, End, Event, Report};
use crate::{Error, Interpreter, Options};

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[pyclass(frozen, module = "hensel._native")]
pub(super) struct Session {
    interpreter: Arc<Interpreter>,
    /// It shows results in TeX too, prints at once, and stops at a failure.
    is_notebook: bool,
    /// The process that used it last.
    process: AtomicU32,
}

#[pymethods]
impl Session {
    #[new]
    fn new(seed: u64, is_notebook: bool) -> Self {
        Self {
            interpreter: Arc::new(Interpreter::with_options(&Options::new().seed(seed))),
            is_notebook,
            process: std::process::id().into(),
        }
    }

    /// Runs each statement, and hands lists of events to `report`, in JSON.
    #[pyo3(signature = (text, timeout, report, takes_labels = true))]
    fn run(&self, text: String, timeout: Option<f64>, report: Bound<PyAny>, takes_labels: bool) -> PyResult<()> {
        self.check_fork()?;
        let (events, interpreter, is_notebook) =
            (Arc::<Mutex<Vec<Event>>>::default(), self.interpreter.clone(), self.is_notebook);
        let sink = events.clone();
        let work = move |resources| {
            let collect: Report = Arc::new(move |event| locked(&sink).push(event));
            run(&mut locked(&interpreter.0), text, resources, &collect, [is_notebook, takes_labels])
                .map_err(Error::inner)
        };
        let pass_on = || {
            let fresh = std::mem::take(&mut *locked(&events));
            if fresh.is_empty() {
                Ok(())
            } else {
                report.call1((serde_json::to_string(&fresh).expect("plain data always serialises"),)).map(drop)
            }
        };
        Deadline::after(timeout).watch(report.py(), work, pass_on)
    }

    /// How many characters at the end of `typed` to replace, and what with.
    fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        let defined = self.interpreter.0.try_lock().map(|guard| Vec::from_iter(guard.names().map(String::from)));
        let (start, found) = completions(typed, &defined.unwrap_or_default());
        (typed[start..].chars().count(), found)
    }

    /// In the words of Jupyter. A statement that has ended with a mistake is `invalid`, since no more text can mend it.
    #[staticmethod]
    fn completeness(text: &str) -> &'static str {
        let (mut statements, grammar) = (Statements::of(text), Grammar::default());
        match awaited(text) {
            Some(_) => "incomplete",
            None if std::iter::from_fn(|| statements.read(&grammar)).all(|statement| statement.tree.is_ok()) => {
                "complete"
            }
            None => "invalid",
        }
    }
}

impl Session {
    /// A child has none of its parent's threads, so a statement that was running at the fork never ends there.
    fn check_fork(&self) -> PyResult<()> {
        if self.process.load(Ordering::Relaxed) != std::process::id()
            && matches!(self.interpreter.0.try_lock(), Err(TryLockError::WouldBlock))
        {
            return Err(PyRuntimeError::new_err(
                "this Interpreter was busy when the process forked, so the child cannot use it; make a new one",
            ));
        }
        self.process.store(std::process::id(), Ordering::Relaxed);
        Ok(())
    }
}

fn run(
    interpreter: &mut hensel_eval::Interpreter,
    text: String,
    resources: Resources,
    report: &Report,
    [is_notebook, takes_labels]: [bool; 2],
) -> control::Result<()> {
    interpreter.resources = Resources { seed: interpreter.resources.seed, ..resources };
    if is_notebook {
        notebook::listen(interpreter, report);
    }
    let (control, (number, source)) =
        (Control::start(&interpreter.resources).unmetered(), notebook::add_cell(interpreter, text));
    let mut cell = Cell::new(number, &source);
    (cell.is_typeset, cell.takes_labels) = (is_notebook, takes_labels);
    while cell
        .run_next(interpreter, report, &control)?
        .is_some_and(|end| end == End::Done || end == End::Failed && !is_notebook)
    {}
    Ok(())
}
