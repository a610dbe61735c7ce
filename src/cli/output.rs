//! Standard output.

use std::borrow::Cow;
use std::io::{IsTerminal, Write};
use std::sync::LazyLock;

use anstyle::{AnsiColor, Style};
use hensel_arith::control::{is_interrupted, poll};

use super::{diagnostic, progress};

const STRETCH: usize = 4096;

pub(super) const INPUT_LABEL: Style = AnsiColor::Green.on_default();
pub(super) const OUTPUT_LABEL: Style = AnsiColor::Cyan.on_default();
pub(super) const TIME: Style = Style::new().dimmed();

/// Text with its control characters spelled out, so that a script cannot drive the terminal.
pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| c.is_control() && c != '\n' && c != '\t';
    if !may_hold_controls(text) || !text.contains(is_harmful) {
        return text.into();
    }
    text.chars().map(|c| if is_harmful(c) { c.escape_unicode().to_string() } else { c.into() }).collect()
}

/// Whether there may be a control character other than a line break. Unlike a search, it runs in vector lanes.
pub(super) fn may_hold_controls(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte < b' ') & (byte != b'\n') | (byte > b'~'))
}

pub(super) fn is_coloured() -> bool {
    static CHOICE: LazyLock<anstream::ColorChoice> = LazyLock::new(|| anstream::AutoStream::choice(&std::io::stdout()));
    *CHOICE != anstream::ColorChoice::Never
}

/// Prints a line that starts with `head` in a style. A closed pipe ends the program quietly.
pub(super) fn print_styled(style: Style, head: &str, rest: &str) {
    let style = if !head.is_empty() && is_coloured() { style } else { Style::new() };
    let mut rest = &*harmless(rest);
    let mut start = format!("{style}{head}{style:#}");
    // A terminal is slow, also behind `tee`, so Ctrl-C can end a long line between its stretches.
    while rest.len() > STRETCH && (std::io::stdout().is_terminal() || std::io::stderr().is_terminal()) {
        let stretch;
        (stretch, rest) = rest.split_at(rest.floor_char_boundary(STRETCH));
        write(format_args!("{}{stretch}", std::mem::take(&mut start)));
        if is_interrupted() {
            write(format_args!("\n"));
            return poll();
        }
    }
    write(format_args!("{start}{rest}\n"));
}

fn write(text: std::fmt::Arguments) {
    if let Err(error) = progress::without_line(|| std::io::stdout().write_fmt(text)) {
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
