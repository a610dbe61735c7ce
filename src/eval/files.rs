//! Writing files.

use std::cell::RefCell;
use std::fs::File;
use std::io::Write;
use std::path::Path;

/// Replaces a file by way of a temporary one beside it, so that a failure leaves the old contents whole.
pub(super) fn write_atomically(path: &Path, text: &str) -> Result<(), String> {
    let write = || -> std::io::Result<()> {
        // Write through a symbolic link, and keep the permissions of the file that is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(std::io::Error::other("it is not an ordinary file"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// The file that `writefile` opened, if any.
#[derive(Default)]
pub(crate) struct Transcript(RefCell<Option<File>>);

impl Transcript {
    pub(super) fn replace(&self, file: Option<File>) {
        self.0.replace(file);
    }

    #[cfg(feature = "cli")]
    pub fn is_open(&self) -> bool {
        self.0.borrow().is_some()
    }

    /// Adds a line at once, so that a crash loses nothing. A file that cannot be written any more is closed.
    pub fn record(&self, line: &str) {
        self.0.borrow_mut().take_if(|file| writeln!(file, "{line}").is_err());
    }
}
