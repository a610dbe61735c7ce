//! The files and streams that arguments name.

use hensel_arith::host::files::{path_of, write_atomically};
use hensel_expr::Expr;

use super::Call;
use crate::failure::Outcome;
use crate::streams::Stream;

impl Call<'_> {
    /// The place of an open one.
    pub fn stream(&self, index: usize) -> Outcome<usize> {
        self.argument(index, "an open stream", |arg| self.interpreter.streams.get_index_of(arg.as_symbol()?))
    }

    /// Writes to the stream in an argument; or prints, if that is `true` or is left out.
    pub fn write_to(&mut self, index: usize, text: &str) -> Outcome<()> {
        if self.args.get(index).is_none_or(|arg| arg.as_truth() == Some(true)) {
            self.interpreter.write(text);
            return Ok(());
        }
        let place = self.stream(index)?;
        self.interpreter.streams[place].write(text).or_else(|reason| self.fail(reason))
    }

    /// Like [`Self::write_to`], but a string names a file. That is replaced unless it `appends`.
    pub fn write_out(&mut self, index: usize, text: String, appends: bool) -> Outcome<()> {
        let written = match self.args.get(index) {
            Some(Expr::Text(name)) if appends => Stream::to_write(name, true).and_then(|mut file| file.write(&text)),
            Some(Expr::Text(name)) => write_atomically(&path_of(name), &[text]),
            _ => return self.write_to(index, &text),
        };
        written.or_else(|reason| self.fail(reason))
    }

    pub fn appends_to_files(&self) -> bool {
        self.algebra().context.is_on("file_output_append")
    }

    /// Of a stream, or of the file that a string names.
    pub fn remaining_lines(&mut self, index: usize) -> Outcome<Vec<String>> {
        let all = |stream: &mut Stream| stream.lines().map(Vec::from_iter);
        let lines = match &self.args[index] {
            Expr::Text(name) => Stream::to_read(name).and_then(|mut stream| all(&mut stream)),
            _ => self.stream(index).map(|place| all(&mut self.interpreter.streams[place]))?,
        };
        lines.or_else(|reason| self.fail(reason))
    }
}
