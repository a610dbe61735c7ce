//! The recording of a session in a file.

use std::cell::RefCell;
use std::io;

use hensel_arith::control::{Error, Result};
use hensel_arith::host::files::{Output, path_of};

/// The file that `writefile` opened, if any, with its name.
#[derive(Default)]
pub struct Transcript {
    file: RefCell<Option<(Output, String)>>,
    failure: RefCell<Option<Error>>,
}

impl Transcript {
    pub(crate) fn open(&self, name: &str) -> Result<()> {
        self.file
            .replace(Some((Output::open(&path_of(name), false).map_err(|error| failure(name, &error))?, name.into())));
        Ok(())
    }

    pub(crate) fn close(&self) -> Result<()> {
        self.file.take().map_or(Ok(()), |(file, name)| file.close().map_err(|error| failure(&name, &error)))
    }
    pub fn is_open(&self) -> bool {
        self.file.borrow().is_some()
    }

    /// Adds a line at once, so that a crash loses nothing. A file that cannot be written any more is closed.
    pub fn record(&self, line: &str) {
        self.file.borrow_mut().take_if(|(file, name)| {
            file.write(&format!("{line}\n")).map_err(|error| self.failure.replace(Some(failure(name, &error)))).is_err()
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
