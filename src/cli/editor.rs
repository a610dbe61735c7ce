//! Completion and highlighting at the prompt.

use std::borrow::Cow;
use std::cell::RefCell;

use hensel_eval::completions;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::output::INPUT_LABEL;

#[derive(Default)]
pub(super) struct Assistant {
    /// The user's variables, functions and arrays.
    pub names: Vec<String>,
    files: FilenameCompleter,
    brackets: MatchingBracketHighlighter,
    /// The line so far, which the editor does not give back when it fails.
    typed: RefCell<String>,
}

impl Assistant {
    pub fn typed(&self) -> String {
        self.typed.take()
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if typed.matches('"').count() % 2 == 1 {
            return self.files.complete(line, cursor, context);
        }
        let (start, found) = completions(typed, &self.names);
        Ok((start, found.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        self.brackets.highlight(line, cursor)
    }

    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, cursor, kind)
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        format!("{INPUT_LABEL}{prompt}{INPUT_LABEL:#}").into()
    }
}

impl Hinter for Assistant {
    type Hint = String;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<String> {
        line.clone_into(&mut self.typed.borrow_mut());
        None
    }
}

impl Validator for Assistant {}

impl Helper for Assistant {}
