//! Stopping code that has no [`Control`] to check, such as one long product of integers.
//!
//! While a computation is guarded, its thread knows the handle. A poll that finds it stopped unwinds to the guard,
//! which returns the error as usual.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::{Control, Error, Resources, Result};

thread_local! {
    static GUARDED: RefCell<Option<Control>> = const { RefCell::new(None) };
static STEPS: Cell<usize> = const { Cell::new(0) };
}

/// Does nothing outside a guard, or in a program that cannot unwind.
pub fn poll() {
    unwind_if(Control::check);
}

/// Stops if `count` more values of type `T` would not fit in the memory budget.
#[inline]
pub fn make_room<T>(count: usize) {
    if count > STRETCH {
        unwind_if(|control| control.reserve::<T>(count));
    }
}

/// [`poll`] on a few of many small steps that nobody counts.
#[inline]
pub fn poll_often() {
    poll_at(STEPS.replace(STEPS.get().wrapping_add(1)));
}

/// Whether the user has asked the guarded computation to stop.
pub fn is_interrupted() -> bool {
    GUARDED.with_borrow(|control| control.as_ref().is_some_and(|control| control.check() == Err(Error::Interrupted)))
}

fn unwind_if(check: impl FnOnce(&Control) -> Result<()>) {
    if let Some(Err(error)) = GUARDED.with_borrow(|control| control.as_ref().map(check))
        && cfg!(panic = "unwind")
    {
        resume_unwind(Box::new(error));
    }
}

/// [`poll`] on a few passes of a long loop.
#[inline]
pub fn poll_at(pass: usize) {
    if pass % 4096 == 4095 {
        poll();
    }
}

/// The items with their positions, with a [`poll`] now and then.
#[inline]
pub fn polled<T>(items: &[T]) -> impl DoubleEndedIterator<Item = (usize, &T)> {
    items.iter().enumerate().map(|(i, item)| {
        poll_at(i);
        (i, item)
    })
}

/// [`poll`] after a pass over this many items, if they are many.
#[inline]
pub fn poll_after(items: usize) {
    if items > 4096 {
        poll();
    }
}

/// Fresh memory is slow to touch, so long vectors are written this many items at a time.
const STRETCH: usize = 1 << 16;

/// Makes `items` at least `len` long, with zeros.
#[inline]
pub fn pad<T: Clone + Default>(items: &mut Vec<T>, len: usize) {
    make_room::<T>(len.saturating_sub(items.capacity()));
    items.reserve(len.saturating_sub(items.len()));
    while items.len() < len {
        poll_after(len);
        items.resize(len.min(items.len() + STRETCH), T::default());
    }
}

/// `len` zeros.
#[inline]
pub fn zeros<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut items = Vec::new();
    pad(&mut items, len);
    items
}

/// Like `to_vec`, but can be stopped.
#[inline]
pub fn copy_of<T: Clone>(items: &[T]) -> Vec<T> {
    make_room::<T>(items.len());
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

    /// Starts the clock, and runs one whole computation under a guard.
    pub fn run<T>(resources: &Resources, work: impl FnOnce(&Self) -> T) -> Result<T> {
        let control = Self::start(resources);
        control.check().and_then(|()| control.guard(|| work(&control)))
    }
}
