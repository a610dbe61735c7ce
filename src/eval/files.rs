//! Writing files.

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
        let mut file = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
        existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))
}
