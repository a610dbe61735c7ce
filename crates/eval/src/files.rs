//! Writing files.

use std::cell::RefCell;
use std::fs::{File, Metadata};
use std::io;
use std::io::{BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use hensel_arith::control::{Error, Result};

/// A file's name, with the home folder for a `~` in front.
pub fn path_of(name: &str) -> PathBuf {
    let within_home = Path::new(name).strip_prefix("~").ok().zip(std::env::home_dir());
    within_home.map_or_else(|| name.into(), |(rest, home)| home.join(rest))
}

/// Replaces a file by way of a temporary one beside it, so that a failure leaves the old contents whole.
pub fn write_atomically(path: &Path, pieces: &[String]) -> Result<(), String> {
    let write = || -> io::Result<()> {
        let target = through_links(path)?;
        let existing = target.metadata().ok();
        if let Some(existing) = &existing {
            if !existing.is_file() || existing.permissions().readonly() {
                return Err(io::Error::other(if existing.is_file() {
                    "it is read-only"
                } else {
                    "it is not an ordinary file"
                }));
            }
            // Renaming would replace even a file that the user may not write.
            File::options().write(true).open(&target)?;
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut copy = tempfile::Builder::new()
            .make_in(folder, |path| File::options().read(true).write(true).create_new(true).open(path))?;
        existing.iter().try_for_each(|existing| copy.as_file().set_permissions(existing.permissions()))?;
        let mut writer = BufWriter::new(&mut copy);
        pieces.iter().try_for_each(|piece| writer.write_all(piece.as_bytes()))?;
        writer.into_inner()?.as_file().sync_all()?;
        if !existing.is_some_and(|existing| has_other_names(&existing)) {
            return copy.persist(&target).map(drop).map_err(|failure| failure.error);
        }
        overwrite(&target, copy.as_file_mut()).or_else(|error| {
            let (_, kept) = copy.keep()?;
            Err(io::Error::other(format!("{error}; the new contents are in {}", kept.display())))
        })
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Where symbolic links lead, even if nothing is there yet.
fn through_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(link) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(link);
    }
    Err(io::Error::other("its symbolic links never end"))
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// Writes in place, which keeps hard links together.
fn overwrite(target: &Path, contents: &mut File) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    contents.rewind()?;
    let len = io::copy(contents, &mut file)?;
    file.set_len(len).and_then(|()| file.sync_all())
}

/// The file that `writefile` opened, if any, with its name.
#[derive(Default)]
pub struct Transcript {
    file: RefCell<Option<(File, String)>>,
    failure: RefCell<Option<Error>>,
}

impl Transcript {
    pub(crate) fn open(&self, name: &str) -> Result<()> {
        self.file.replace(Some((File::create(path_of(name)).map_err(|error| failure(name, &error))?, name.into())));
        Ok(())
    }

    pub(crate) fn close(&self) -> Result<()> {
        match self.file.take() {
            // Some file systems tell only now that they are full.
            Some((file, name)) if file.metadata().is_ok_and(|file| file.is_file()) => {
                file.sync_all().map_err(|error| failure(&name, &error))
            }
            _ => Ok(()),
        }
    }
    pub fn is_open(&self) -> bool {
        self.file.borrow().is_some()
    }

    /// Adds a line at once, so that a crash loses nothing. A file that cannot be written any more is closed.
    pub fn record(&self, line: &str) {
        self.file.borrow_mut().take_if(|(file, name)| {
            writeln!(file, "{line}").map_err(|error| self.failure.replace(Some(failure(name, &error)))).is_err()
        });
    }

    /// Fails, once, if a line could not be written.
    pub fn check(&self) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
}

fn failure(name: &str, error: &io::Error) -> Error {
    Error::Invalid(format!("writefile: cannot write {name}, so nothing is recorded from here on: {error}"))
}
