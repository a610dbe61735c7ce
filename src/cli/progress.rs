//! The line that says what a long statement is doing. It appears only on a terminal.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use hensel_arith::control::Activity;

const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

struct Line {
    started: Option<Instant>,
    is_drawn: bool,
}

/// There is one terminal, so there is one line.
static LINE: Mutex<Line> = Mutex::new(Line { started: None, is_drawn: false });

fn line() -> MutexGuard<'static, Line> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn draw(text: &str) {
    // The line is a courtesy, so a failure to draw it is no error.
    let _ = write!(std::io::stderr(), "\r{text}\x1b[K");
}

pub(super) fn watch(activity: Activity) {
    let is_visible = std::io::stderr().is_terminal()
        && std::io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
    let refresh = move || {
        loop {
            std::thread::sleep(REFRESH);
            let mut line = line();
            if let Some(elapsed) = line.started.map(|start| start.elapsed()).filter(|elapsed| *elapsed >= DELAY) {
                draw(&format!("{} s: {} (Ctrl-C stops)", elapsed.as_secs(), activity.get()));
                line.is_drawn = true;
            }
        }
    };
    if is_visible {
        drop(std::thread::Builder::new().spawn(refresh));
    }
}

/// Shows the line if `work` takes long.
pub(super) fn during<T>(work: impl FnOnce() -> T) -> T {
    line().started = Some(Instant::now());
    let result = work();
    line().started = None;
    without_line(|| result)
}

/// Takes the line off the screen while something else is written.
pub(super) fn without_line<T>(write: impl FnOnce() -> T) -> T {
    let mut line = line();
    if std::mem::take(&mut line.is_drawn) {
        draw("");
    }
    write()
}
