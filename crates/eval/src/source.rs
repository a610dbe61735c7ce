//! Scripts and typed lines, kept for the messages that point into them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use hensel_arith::host::files;
use hensel_expr::syntax::decode;

/// A text that statements are read from.
pub struct Source {
    pub name: String,
    pub text: String,
    /// The file, if it is one.
    pub path: Option<PathBuf>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: &str, text: String) -> Self {
        Self { name: name.into(), text, path: None, line_starts: OnceLock::new() }
    }

    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = files::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        Ok(Self { path: Some(path.into()), ..Self::new(&path.display().to_string(), decode(bytes)) })
    }

    /// The line and column, from 1, of a byte.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let starts = self
            .line_starts
            .get_or_init(|| [0].into_iter().chain(self.text.match_indices('\n').map(|(i, _)| i + 1)).collect());
        let line = starts.partition_point(|&start| start <= offset);
        (line, self.text[starts[line - 1]..offset].chars().count() + 1)
    }
}
