//! Running statements and printing what they did: as a transcript, as bare results or as JSON.

use std::io::IsTerminal;
use std::sync::atomic::Ordering;

use hensel_arith::control::{Control, Resources, Result};
use hensel_eval::{Interpreter, Record, Source};
use hensel_expr::Expr;
use hensel_expr::display::{abridged, planar};
use hensel_expr::syntax::Statements;

use super::arguments::Arguments;
use super::machine::Machine;
use super::output::{INPUT_LABEL, OUTPUT_LABEL, TIME, print, print_styled};
use super::{diagnostic, json, progress};

/// In the REPL, a result of more lines than this is cut down to [`KEPT_PARTS`].
const MOST_LINES: usize = 1000;
const KEPT_PARTS: usize = 400;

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
    resources: Resources,
}

impl Session {
    pub fn new(arguments: &Arguments, machine: &Machine) -> Self {
        let resources = arguments.resources(machine);
        let mut interpreter = Interpreter::new(resources.clone());
        progress::watch(resources.activity.clone());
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
        interpreter.settings.is_linel_chosen = arguments.width.is_some();
        interpreter.settings.linel = arguments.width.map_or(interpreter.settings.linel, |width| width as usize);
        Self { interpreter, has_failed: false, format, keeps_going: arguments.keep_going || arguments.json, resources }
    }

    /// From now on Ctrl-C fails the running statement, instead of ending the program.
    pub fn stop_statements_on_interrupt(&self) -> Result<(), String> {
        let interrupt = self.resources.interrupt.clone();
        ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed))
            .map_err(|error| format!("cannot catch Ctrl-C: {error}"))
    }

    /// Runs the statements of a source. If it `is_typed`, the first is on the screen already.
    pub fn run(&mut self, source: Source, is_typed: bool) -> End {
        let (number, source) = self.interpreter.add_source(source);
        self.resources.interrupt.store(false, Ordering::Relaxed);
        let mut statements = Statements::of(&source.text);
        for i in 0.. {
            let Some(statement) = statements.read(&self.interpreter.grammar) else { break };
            let (label, text) =
                (format!("(C{}) ", self.interpreter.settings.linenum), &source.text[statement.span.clone()]);
            if self.interpreter.transcript.is_open() {
                self.interpreter.transcript.record(&format!("{label}{text}"));
            }
            if self.format == Format::Transcript && (i > 0 || !is_typed || !std::io::stdout().is_terminal()) {
                print_styled(INPUT_LABEL, &label, text);
            }
            let is_silent = statement.is_silent;
            let mut record = progress::during(|| self.interpreter.run(statement, number));
            // Writing a result out can be stopped like any computation.
            if let Err(error) =
                Control::start(&self.resources).guard(|| self.report(&record, is_typed, is_silent)).flatten()
            {
                record.result = Err(error.into());

                self.report_failure(&record);
            }
            self.has_failed |= record.result.is_err();
            match record.result {
                Ok(None) => return End::Quit,
                Err(_) if !self.keeps_going || self.resources.interrupt.load(Ordering::Relaxed) => return End::Failed,
                _ => {}
            }
        }
        End::Finished
    }

    fn report(&self, record: &Record, is_typed: bool, is_silent: bool) -> Result<()> {
        if self.format != Format::Json {
            record.notes.iter().for_each(|note| diagnostic::note(note));
        }
        let Ok(value) = &record.result else {
            self.report_failure(record);
            return Ok(());
        };
        let (shown, transcript) = (value.as_ref().filter(|_| !is_silent), &self.interpreter.transcript);
        let is_too_long = |value: &&Expr| is_typed && self.format != Format::Json && self.is_too_long(value);
        let short = shown.filter(is_too_long).and_then(|value| abridged(value, KEPT_PARTS));
        let whole =
            shown.filter(|_| short.is_none() || transcript.is_open()).map(|value| self.spell(value, record.line));
        whole.iter().for_each(|text| transcript.record(text));
        if self.format == Format::Json {
            transcript.check()?;
            print(&json::line(record, whole, &self.interpreter));
            return Ok(());
        }
        if value.is_some() && self.format == Format::Transcript && self.interpreter.settings.showtime {
            print_styled(TIME, &format!("TIME = {:.3} MSEC.", record.time.as_secs_f64() * 1e3), "");
        }
        let advice = "This is shortened. To see all of it:";
        let short = short.map(|short| {
            format!(
                "{}\n{advice} grind(D{1})$ or stringout(\"file.mac\",D{1})$",
                self.spell(&short, record.line),
                record.line
            )
        });
        let label = format!("(D{})", record.line);
        if let Some(text) = short.or(whole) {
            match text.split_once(&label).filter(|_| self.format == Format::Transcript) {
                Some((above, rest)) => {
                    above.lines().for_each(print);
                    print_styled(OUTPUT_LABEL, &label, rest);
                }
                None => print(&text),
            }
        }
        transcript.check()
    }

    fn is_too_long(&self, value: &Expr) -> bool {
        // A line holds fewer parts than characters, so a huge value need not be written to be measured.
        let width = self.interpreter.settings.linel;
        let lines = |text: String| text.lines().map(|line| line.len().div_ceil(width).max(1)).sum::<usize>();
        abridged(value, KEPT_PARTS).is_some()
            && (abridged(value, MOST_LINES * width.min(200)).is_some() || lines(self.spell(value, 0)) > MOST_LINES)
    }

    fn spell(&self, value: &Expr, line: usize) -> String {
        let (settings, label) = (&self.interpreter.settings, format!("(D{line})"));
        match self.format {
            Format::Transcript if settings.display2d => planar(&label, std::slice::from_ref(value), settings.linel),
            Format::Transcript => format!("{label} {value}"),
            _ => value.to_string(),
        }
    }

    fn report_failure(&self, record: &Record) {
        let Err(failure) = &record.result else { return };
        self.interpreter.transcript.record(&format!("error: {}", failure.error));
        if self.format == Format::Json {
            print(&json::line(record, None, &self.interpreter))
        } else {
            diagnostic::report(failure, &self.interpreter)
        }
    }
}
