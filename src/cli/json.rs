//! The records of `--json`.

use hensel_eval::{Interpreter, Record};

use serde::Serialize;

use crate::notebook::Step;

use super::output::may_hold_controls;

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    Result {
        result: Option<String>,
        time_ms: f64,
    },
    Error {
        error: String,
        line: usize,
        column: usize,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        calls: &'a [String],
    },
}

#[derive(Serialize)]
struct Line<'a> {
    label: String,
    #[serde(flatten)]
    body: Body<'a>,
    #[serde(skip_serializing_if = "str::is_empty")]
    output: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    steps: Vec<Step>,
}

/// A record on one line; `text` is its result, if one is shown.
pub(super) fn line(record: &Record, text: Option<String>, interpreter: &Interpreter) -> String {
    let body = match &record.result {
        Ok(_) => Body::Result { result: text, time_ms: record.time.as_micros().max(1) as f64 / 1e3 },
        Err(failure) => {
            let (line, column) = interpreter.position(failure).unwrap_or((1, 1));
            Body::Error { error: failure.error.to_string(), line, column, calls: &failure.calls }
        }
    };
    let line = Line {
        label: format!("D{}", record.line),
        body,
        output: &record.output,
        notes: &record.notes,
        steps: record.steps.iter().cloned().map(Step::from).collect(),
    };
    // JSON lets these control characters stand raw, but a terminal may not see them.
    let escaped = |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() };
    let text = serde_json::to_string(&line).expect("plain data always serialises");
    if may_hold_controls(&text) && text.contains(char::is_control) { text.chars().map(escaped).collect() } else { text }
}
