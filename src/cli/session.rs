//! Running statements and printing what they did: as a transcript, as bare results or as JSON.

use std::borrow::Cow;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};
use serde::Serialize;

use super::arguments::Arguments;
use super::diagnostic;
use crate::display::planar;
use crate::eval::{Interpreter, Record, Source};
use crate::expr::Expr;
use crate::syntax::statements;

pub(super) const INPUT_LABEL: Style = AnsiColor::Green.on_default();
const OUTPUT_LABEL: Style = AnsiColor::Cyan.on_default();
const TIME: Style = Style::new().dimmed();

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Transcript,
    Bare,
    Json,
}

/// How a run of statements ended.
#[derive(PartialEq)]
pub(super) enum End {
    Finished,
    Failed,
    Quit,
}

pub(super) struct Session {
    pub interpreter: Interpreter,
    pub has_failed: bool,
    format: Format,
    keeps_going: bool,
    interrupt: Arc<AtomicBool>,
}

/// Text with its control characters spelled out, so that a script cannot drive the terminal.
pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| c.is_control() && c != '\n' && c != '\t';
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars().map(|c| if is_harmful(c) { c.escape_unicode().to_string() } else { c.into() }).collect()
}

/// Prints a line that starts with `head` in a style. A closed pipe ends the program quietly.
pub(super) fn print_styled(style: Style, head: &str, rest: &str) {
    let mut out = std::io::stdout().lock();
    let style = if !head.is_empty() && anstream::AutoStream::choice(&out) != anstream::ColorChoice::Never {
        style
    } else {
        Style::new()
    };
    if let Err(error) = writeln!(out, "{style}{head}{style:#}{}", harmless(rest)) {
        let is_closed = error.kind() == std::io::ErrorKind::BrokenPipe;
        if !is_closed {
            diagnostic::complain(&format!("cannot write the output: {error}"));
        }
        std::process::exit(if is_closed { 0 } else { super::WRONG_CALL.into() });
    }
}

pub(super) fn print(line: &str) {
    print_styled(Style::new(), "", line);
}

impl Session {
    pub fn new(arguments: &Arguments) -> Self {
        let resources = arguments.resources();
        let (interrupt, mut interpreter) = (resources.interrupt.clone(), Interpreter::new(resources));
        let is_bare = arguments.very_quiet || !arguments.expressions.is_empty() && !arguments.interactive;
        let format = if arguments.json {
            Format::Json
        } else if is_bare {
            Format::Bare
        } else {
            Format::Transcript
        };
        if format != Format::Json {
            interpreter.printer = Some(Box::new(print));
        }
        interpreter.settings.showtime = !arguments.no_time;
        interpreter.settings.display2d = format == Format::Transcript;
        interpreter.settings.linel = arguments.width.map_or(interpreter.settings.linel, |width| width as usize);
        Self { interpreter, has_failed: false, format, keeps_going: arguments.keep_going || arguments.json, interrupt }
    }

    /// From now on Ctrl-C fails the running statement, instead of ending the program.
    pub fn stop_statements_on_interrupt(&self) -> Result<(), String> {
        let interrupt = self.interrupt.clone();
        ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed))
            .map_err(|error| format!("cannot catch Ctrl-C: {error}"))
    }

    /// Runs the statements of a source. If it `is_typed`, the first is on the screen already.
    pub fn run(&mut self, source: Source, is_typed: bool) -> End {
        let (number, source) = self.interpreter.add_source(source);
        self.interrupt.store(false, Ordering::Relaxed);
        for (i, statement) in statements(&source.text).enumerate() {
            if self.format == Format::Transcript && (i > 0 || !is_typed) {
                let label = format!("(C{}) ", self.interpreter.settings.linenum);
                print_styled(INPUT_LABEL, &label, &source.text[statement.span.clone()]);
            }
            let (is_silent, record) = (statement.is_silent, self.interpreter.run(statement, number));
            self.report(&record, is_silent);
            self.has_failed |= record.result.is_err();
            match record.result {
                Ok(None) => return End::Quit,
                Err(_) if !self.keeps_going || self.interrupt.load(Ordering::Relaxed) => return End::Failed,
                _ => {}
            }
        }
        End::Finished
    }

    fn report(&self, record: &Record, is_silent: bool) {
        let shown = record.result.as_ref().ok().and_then(Option::as_ref).filter(|_| !is_silent);
        if self.format == Format::Json {
            return print(&self.json(record, shown));
        }
        record.notes.iter().for_each(|note| diagnostic::note(note));
        match (&record.result, self.format) {
            (Err(failure), _) => diagnostic::report(failure, &self.interpreter),
            (Ok(Some(_)), Format::Transcript) => self.transcribe(record, shown),
            _ => shown.iter().for_each(|value| print(&value.to_string())),
        }
    }

    fn transcribe(&self, record: &Record, shown: Option<&Expr>) {
        let (settings, label) = (&self.interpreter.settings, format!("(D{})", record.line));
        if settings.showtime {
            print_styled(TIME, &format!("TIME = {:.3} MSEC.", record.time.as_secs_f64() * 1e3), "");
        }
        let Some(value) = shown else { return };
        let text = if settings.display2d {
            planar(&label, std::slice::from_ref(value), settings.linel)
        } else {
            format!("{label} {value}")
        };
        for line in text.lines() {
            match line.strip_prefix(&label) {
                Some(rest) => print_styled(OUTPUT_LABEL, &label, rest),
                None => print(line),
            }
        }
    }

    fn json(&self, record: &Record, shown: Option<&Expr>) -> String {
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
        }
        let body = match &record.result {
            Ok(_) => Body::Result {
                result: shown.map(Expr::to_string),
                time_ms: record.time.as_micros().max(1) as f64 / 1e3,
            },
            Err(failure) => {
                let (line, column) = failure
                    .place
                    .as_ref()
                    .map_or((1, 1), |place| self.interpreter.source(place.source).position(place.span.start));
                Body::Error { error: failure.error.to_string(), line, column, calls: &failure.calls }
            }
        };
        let line = Line { label: format!("D{}", record.line), body, output: &record.output, notes: &record.notes };
        // JSON lets these control characters stand raw, but a terminal may not see them.
        let escaped = |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() };
        let text = serde_json::to_string(&line).expect("plain data always serialises");
        if text.contains(char::is_control) { text.chars().map(escaped).collect() } else { text }
    }
}
