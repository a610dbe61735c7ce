//! The interactive prompt.

use std::path::PathBuf;

use hensel_eval::Source;
use hensel_expr::syntax::{awaited, tidy};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};

use super::diagnostic;
use super::editor::Assistant;
use super::output::{is_coloured, print};
use super::session::{End, Session};

pub(super) fn run(session: &mut Session) -> Result<(), String> {
    let failed = |error: ReadlineError| format!("cannot use the terminal: {error}");
    let color_mode = if is_coloured() { ColorMode::Forced } else { ColorMode::Disabled };
    let config = Config::builder()
        .max_history_size(5000)
        .map_err(failed)?
        .completion_type(CompletionType::List)
        .color_mode(color_mode)
        // With the output in a pipe, typing must still show.
        .behavior(Behavior::PreferTerm);
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config.build()).map_err(failed)?;
    editor.set_helper(Some(Assistant::default()));
    let mut history = history_file();
    if let Some(Err(error)) = history.as_ref().filter(|path| path.exists()).map(|path| editor.load_history(path)) {
        diagnostic::note(&format!("cannot read the history, so it is left alone: {error}"));
        history = None;
    }
    print(concat!(
        "hensel ",
        env!("CARGO_PKG_VERSION"),
        ". End a statement with ;  Type help for more, and Ctrl-D to leave."
    ));
    let mut text = String::new();
    loop {
        let label = format!("(C{}) ", session.interpreter.settings.linenum);
        let prompt = awaited(&text).map_or(label.clone(), |awaited| format!("(needs {awaited}) "));
        if let Some(assistant) = editor.helper_mut() {
            assistant.names = session.interpreter.names().map(String::from).collect();
        }
        let mut dropped = None;
        match editor.readline(&prompt) {
            Ok(line)
                if text.is_empty()
                    && let Some(statement) = plain_request(&line, session) =>
            {
                text = statement
            }
            Ok(line) => text.extend([&tidy(line), "\n"]),
            Err(ReadlineError::Interrupted) => text.clear(),
            Err(ReadlineError::Eof) if text.is_empty() => return Ok(()),
            Err(ReadlineError::Eof) => dropped = Some("the statement is unfinished"),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                text.extend(editor.helper().map(Assistant::typed));
                discard_waiting_input();
                dropped = Some("the terminal sent a byte that is not UTF-8");
            }
            Err(error) => return Err(failed(error)),
        }
        if dropped.is_none() && awaited(&text).is_some() {
            continue;
        }
        // Each statement is saved before it runs, so that nothing can lose it.
        if editor.add_history_entry(text.trim()).map_err(failed)?
            && let Some(Err(error)) = history.as_ref().map(|path| editor.append_history(path))
        {
            diagnostic::note(&format!("cannot save the history: {error}"));
            history = None;
        }
        session.interpreter.settings.follow_terminal(editor.dimensions().map(|(columns, _)| columns.into()));
        if let Some(reason) = dropped {
            diagnostic::note(&format!(
                "{reason}, so nothing was run; the Up key brings back what was typed before that"
            ));
            text.clear();
        } else if session.run(Source::new(label.trim(), std::mem::take(&mut text)), true) == End::Quit {
            return Ok(());
        }
    }
}

/// The statement for `help`, `help factor`, `quit` or `exit`, which need no brackets and no `;`.
fn plain_request(line: &str, session: &Session) -> Option<String> {
    let request = line.trim().trim_end_matches([';', '$']).trim_end();
    let mut words = request.strip_suffix("()").unwrap_or(request).split_whitespace();
    let first = words.next().filter(|word| session.interpreter.names().all(|name| name != *word))?;
    match (&*first.to_ascii_lowercase(), words.next(), words.next()) {
        ("quit" | "exit", None, _) => Some("quit()$".into()),
        ("help", topic, None) => Some(format!("? {}", topic.unwrap_or_default())),
        _ => None,
    }
}

/// The editor has dropped what it had read ahead, so the rest of a paste would start in the middle of a statement.
fn discard_waiting_input() {
    #[cfg(unix)]
    let _ = rustix::termios::tcflush(std::io::stdin(), rustix::termios::QueueSelector::IFlush);
}

fn history_file() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("hensel");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}
