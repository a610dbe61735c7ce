//! What Jupyter and the browser page share: statements that report all they do as events. It is no part of the
//! library's interface.

mod catalog;
mod events;

use std::sync::Arc;

pub use catalog::{Entry, catalog};
pub use events::Event;
pub(crate) use events::Step;
use events::{Place, Shown};
use hensel_arith::control::{Control, Result};
use hensel_eval::{Figure, Interpreter, Record, Source};
use hensel_expr::display::Table;
use hensel_expr::syntax::{Statements, tidy};

pub type Report = Arc<dyn Fn(Event) + Send + Sync>;

/// How a statement ended.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Done,
    Failed,
    Quit,
}

/// From now on, what the interpreter prints or draws is reported at once.
pub fn listen(interpreter: &mut Interpreter, report: &Report) {
    let (lines, figures) = (report.clone(), report.clone());
    interpreter.printer = Some(Box::new(move |line| lines(Event::Printed { text: format!("{line}\n") })));
    interpreter.presenter = Some(Box::new(move |text, figure| {
        figures(match figure {
            Figure::Table(Table { header, rows }) => Event::Table { text, header, rows },
            Figure::Steps(steps) => Event::Steps { text, steps: steps.into_iter().map(Step::from).collect() },
            Figure::Svg(svg) => Event::Picture { text, svg },
        })
    }));
}

/// Keeps the text of a cell, and numbers it.
pub fn add_cell(interpreter: &mut Interpreter, text: String) -> (usize, Arc<Source>) {
    interpreter.add_source(Source::new("", tidy(text)))
}

/// The statements of a cell that have yet to run.
pub struct Cell<'a> {
    number: usize,
    source: &'a Source,
    statements: Statements<'a>,
    /// Whether results come in TeX too, and are shortened if they are long.
    pub is_typeset: bool,
    pub takes_labels: bool,
}

impl<'a> Cell<'a> {
    pub fn new(number: usize, source: &'a Source) -> Self {
        Self { number, source, statements: Statements::of(&source.text), is_typeset: true, takes_labels: true }
    }

    /// Nothing at the end. It fails if `control` stops it.
    pub fn run_next(
        &mut self,
        interpreter: &mut Interpreter,
        report: &Report,
        control: &Control,
    ) -> Result<Option<End>> {
        let Some(statement) = self.statements.read(&interpreter.grammar) else { return Ok(None) };
        control.check()?;
        report(Event::Began {
            label: format!("C{}", interpreter.settings.linenum),
            text: self.source.text[statement.span.clone()].into(),
        });
        let (is_silent, run) =
            (statement.is_silent, if self.takes_labels { Interpreter::run } else { Interpreter::run_aside });
        let Record { line, result, time, output, notes, steps } = run(interpreter, statement, self.number);
        let (label, steps) = (format!("D{line}"), steps.into_iter().map(Step::from).collect());
        match result {
            Ok(None) => Ok(Some(End::Quit)),
            Ok(Some(value)) => {
                let shown = control.guard(|| (!is_silent).then(|| Shown::new(&value, self.is_typeset)))?;
                report(Event::Done {
                    label,
                    shown,
                    time_ms: time.as_micros().max(1) as f64 / 1e3,
                    output,
                    notes,
                    steps,
                });
                Ok(Some(End::Done))
            }
            Err(failure) => {
                control.check()?;
                let place = failure
                    .place
                    .as_ref()
                    .map(|at| Place::new(interpreter.source(at.source), &at.span, at.source == self.number));
                report(Event::Failed {
                    label,
                    error: failure.error.to_string(),
                    place,
                    calls: failure.calls,
                    output,
                    notes,
                    steps,
                });
                Ok(Some(End::Failed))
            }
        }
    }
}
