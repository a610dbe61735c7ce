//! What a front end is told, as JSON.

use std::ops::Range;

use hensel_eval::Source;
use hensel_expr::Expr;
use hensel_expr::display::{WrittenStep, abridged, tex};
use serde::Serialize;

/// A typeset result of more parts than this is cut down to [`KEPT_PARTS`].
const MOST_PARTS: usize = 2000;
const KEPT_PARTS: usize = 400;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Event {
    Began {
        label: String,
        text: String,
    },
    Printed {
        text: String,
    },
    Table {
        text: String,
        header: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    Steps {
        text: String,
        steps: Vec<Step>,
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
        steps: Vec<Step>,
    },
    Failed {
        label: String,
        error: String,
        place: Option<Place>,
        calls: Vec<String>,
        output: String,
        notes: Vec<String>,
        steps: Vec<Step>,
    },
}

#[derive(Serialize)]
pub struct Shown {
    text: String,
    tex: Option<String>,
    is_abridged: bool,
}

impl Shown {
    pub(super) fn new(value: &Expr, is_typeset: bool) -> Self {
        let short =
            (is_typeset && abridged(value, MOST_PARTS).is_some()).then(|| abridged(value, KEPT_PARTS)).flatten();
        let shown = short.as_ref().unwrap_or(value);
        Self { text: shown.to_string(), tex: is_typeset.then(|| tex(shown)), is_abridged: short.is_some() }
    }
}

/// Where a failure is, counted in characters from 1.
#[derive(Serialize)]
pub struct Place {
    file: String,
    /// Whether it is in the cell that ran.
    is_here: bool,
    line: usize,
    column: usize,
    /// The whole line, and how much of it is meant.
    text: String,
    length: usize,
}

impl Place {
    pub(super) fn new(source: &Source, span: &Range<usize>, is_here: bool) -> Self {
        let (line, column) = source.position(span.start);
        let start = source.text[..span.start].rfind('\n').map_or(0, |end| end + 1);
        let text = source.text[start..].lines().next().unwrap_or_default();
        let length = source.text[span.clone()].chars().take_while(|&c| c != '\n').count();
        Self { file: source.name.clone(), is_here, line, column, text: text.into(), length }
    }
}

/// As `--json` has it too.
#[derive(Serialize)]
pub struct Step {
    stage: String,
    depth: usize,
    text: String,
    parts: Vec<Part>,
}

#[derive(Serialize)]
struct Part {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    tex: Option<String>,
}

impl From<WrittenStep> for Step {
    fn from(step: WrittenStep) -> Self {
        let text = step.text();
        Self {
            stage: step.stage,
            depth: step.depth,
            text,
            parts: step.parts.into_iter().map(|part| Part { text: part.text, tex: part.tex }).collect(),
        }
    }
}
