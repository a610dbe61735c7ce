//! Files that a script has opened, to write or read them piece by piece.

use hensel_arith::host::files::{Output, path_of};

use crate::Source;

pub enum Stream {
    /// Nothing is buffered, so a script that never closes it loses nothing.
    Writing {
        file: Output,
        name: String,
        is_within_line: bool,
    },
    Reading {
        lines: std::vec::IntoIter<String>,
    },
}

impl Stream {
    pub fn to_write(name: &str, appends: bool) -> Result<Self, String> {
        let file = Output::open(&path_of(name), appends);
        let file = file.map_err(|error| format!("cannot write {name}: {error}"))?;
        Ok(Self::Writing { file, name: name.into(), is_within_line: false })
    }

    pub fn to_read(name: &str) -> Result<Self, String> {
        let lines = Vec::from_iter(Source::read(&path_of(name))?.text.lines().map(String::from));
        Ok(Self::Reading { lines: lines.into_iter() })
    }

    pub fn write(&mut self, text: &str) -> Result<(), String> {
        let Self::Writing { file, name, is_within_line } = self else { return Err("the stream is for reading".into()) };
        *is_within_line = text.chars().next_back().map_or(*is_within_line, |last| last != '\n');
        file.write(text).map_err(|error| format!("cannot write {name}: {error}"))
    }

    pub fn is_within_line(&self) -> bool {
        matches!(self, Self::Writing { is_within_line: true, .. })
    }

    /// Those that are still to be read.
    pub fn lines(&mut self) -> Result<&mut impl Iterator<Item = String>, String> {
        if let Self::Reading { lines } = self { Ok(lines) } else { Err("the stream is for writing".into()) }
    }
}
