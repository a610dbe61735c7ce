//! Files and folders.

pub use std::fs::read;
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

/// A file's name, with the home folder for a `~` in front.
pub fn path_of(name: &str) -> PathBuf {
    let within_home = Path::new(name).strip_prefix("~").ok().zip(std::env::home_dir());
    within_home.map_or_else(|| name.into(), |(rest, home)| home.join(rest))
}

/// A browser has no files, and every use of one is an error there.
pub fn temp_dir() -> PathBuf {
    if cfg!(target_family = "wasm") { PathBuf::new() } else { std::env::temp_dir() }
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Whether two paths lead to one file.
pub fn are_the_same(first: &Path, second: &Path) -> bool {
    first.canonicalize().ok() == second.canonicalize().ok()
}

/// A file that is being written. Nothing is buffered, so a crash loses nothing.
pub struct Output(File);

impl Output {
    pub fn open(path: &Path, appends: bool) -> io::Result<Self> {
        File::options().create(true).write(true).append(appends).truncate(!appends).open(path).map(Self)
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        self.0.write_all(text.as_bytes())
    }

    /// Some file systems tell only now that they are full.
    pub fn close(self) -> io::Result<()> {
        if self.0.metadata().is_ok_and(|file| file.is_file()) { self.0.sync_all() } else { Ok(()) }
    }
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
        // A change of owner may clear permissions, so it comes first.
        let is_renamed = existing.as_ref().is_none_or(|existing| can_replace(copy.as_file(), existing));
        existing.iter().try_for_each(|existing| copy.as_file().set_permissions(existing.permissions()))?;
        let mut writer = BufWriter::new(&mut copy);
        pieces.iter().try_for_each(|piece| writer.write_all(piece.as_bytes()))?;
        writer.into_inner()?.as_file().sync_all()?;
        if is_renamed {
            return copy.persist(&target).map(|_| sync_folder(folder)).map_err(|failure| failure.error);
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

/// Writes in place, which keeps hard links together, and an owner that we may not give to a new file.
fn overwrite(target: &Path, contents: &mut File) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    contents.rewind()?;
    let len = io::copy(contents, &mut file)?;
    file.set_len(len).and_then(|()| file.sync_all())
}

/// Gives a copy the owner and group of the file that it is to replace, and says whether renaming it then loses nothing.
#[cfg(unix)]
fn can_replace(copy: &File, original: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_the_owners = copy.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (original.uid(), original.gid()));
    (has_the_owners || fchown(copy, Some(original.uid()), Some(original.gid())).is_ok()) && original.nlink() == 1
}

#[cfg(not(unix))]
fn can_replace(_: &File, _: &Metadata) -> bool {
    true
}

/// Makes a new name last through a crash. Not every system can open or sync a folder, and the file is whole anyway.
fn sync_folder(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).unwrap_or_default();
}
