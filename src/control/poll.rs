//! Stopping code that has no [`Control`] to check, such as one long product of integers.
//!
//! While a computation is guarded, its thread knows the handle. A poll that finds it stopped unwinds to the guard,
//! which returns the error as usual.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::{Control, Error, Result};

thread_local! {
    static GUARDED: RefCell<Option<Control>> = const { RefCell::new(None) };
}

/// Does nothing outside a guard, or in a program that cannot unwind.
pub(crate) fn poll() {
    if let Some(Err(error)) = GUARDED.with_borrow(|control| control.as_ref().map(Control::check))
        && cfg!(panic = "unwind")
    {
        resume_unwind(Box::new(error));
    }
}

/// [`poll`] on a few passes of a long loop.
#[inline]
pub(crate) fn poll_at(pass: usize) {
    if pass % 4096 == 4095 {
        poll();
    }
}

/// The items with their positions, with a [`poll`] now and then.
#[inline]
pub(crate) fn polled<T>(items: &[T]) -> impl DoubleEndedIterator<Item = (usize, &T)> {
    items.iter().enumerate().map(|(i, item)| {
        poll_at(i);
        (i, item)
    })
}

/// [`poll`] after a pass over this many items, if they are many.
#[inline]
pub(crate) fn poll_after(items: usize) {
    if items > 4096 {
        poll();
    }
}

/// Fresh memory is slow to touch, so long vectors are written this many items at a time.
const STRETCH: usize = 1 << 16;

/// Makes `items` at least `len` long, with zeros.
#[inline]
pub(crate) fn pad<T: Clone + Default>(items: &mut Vec<T>, len: usize) {
    items.reserve(len.saturating_sub(items.len()));
    while items.len() < len {
        poll_after(len);
        items.resize(len.min(items.len() + STRETCH), T::default());
    }
}

/// `len` zeros.
#[inline]
pub(crate) fn zeros<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut items = Vec::new();
    pad(&mut items, len);
    items
}

/// Like `to_vec`, but can be stopped.
#[inline]
pub(crate) fn copy_of<T: Clone>(items: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.len());
    for stretch in items.chunks(STRETCH) {
        poll_after(items.len());
        copy.extend_from_slice(stretch);
    }
    copy
}

impl Control {
    /// Runs `work` so that [`poll`] can stop it. Other panics pass through.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        let outer = GUARDED.replace(Some(self.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        GUARDED.set(outer);
        outcome.map_err(|payload| payload.downcast::<Error>().map_or_else(|other| resume_unwind(other), |error| *error))
    }
}
