//! Errors and notes, on standard error.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use hensel_eval::{Failure, Interpreter};

use super::output::harmless;

/// On a longer line, only this many bytes on each side of the place are shown.
const CONTEXT: usize = 2000;

fn emit(group: Group) {
    // With standard error gone, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{}", Renderer::styled().term_width(100).render(&[group]));
}

pub(super) fn complain(message: &str) {
    emit(Group::with_title(Level::ERROR.primary_title(harmless(message))));
}

pub(super) fn note(message: &str) {
    emit(Group::with_title(Level::NOTE.primary_title(harmless(message))));
}

/// The message, with file, line, column and a caret, and then the calls that led there.
pub(super) fn report(failure: &Failure, interpreter: &Interpreter) {
    let message = failure.error.to_string();
    let mut group = Group::with_title(Level::ERROR.primary_title(harmless(&message)));
    if let Some(place) = &failure.place {
        let (source, start) = (interpreter.source(place.source), place.span.start);
        let ((line, column), text) = (source.position(start), &source.text);
        let line_start = text[..start].rfind('\n').map_or(0, |i| i + 1);
        let from = text.ceil_char_boundary(line_start.max(start.saturating_sub(CONTEXT)));
        let line_end = text[start..].find('\n').map_or(text.len(), |i| start + i);
        let to = text.floor_char_boundary(line_end.min(start + CONTEXT));
        let caret = AnnotationKind::Primary.span(start - from..place.span.end.min(to) - from);
        let snippet = Snippet::source(text[from..to].replace(|c| ('\u{80}'..'\u{a0}').contains(&c), "??"))
            .line_start(line)
            .annotation(caret);
        group = match from == line_start {
            true => group.element(snippet.path(harmless(&source.name))),
            false => {
                group.element(Origin::path(harmless(&source.name)).line(line).char_column(column)).element(snippet)
            }
        };
    }
    emit(group.elements(failure.calls.iter().map(|call| Level::NOTE.message(format!("in {}", harmless(call))))));
}
