//! The stack that statements run on. Half of it is for evaluation, and half for walking the deepest value.

use std::cell::Cell;

/// Enough for the deepest input that the limits allow.
pub const FULL_BYTES: usize = 512 << 20;
/// What the page's engine is linked with.
pub const BROWSER_BYTES: usize = 32 << 20;
const LEAST_BYTES: usize = 2 << 20;

thread_local! {
    static BYTES: Cell<usize> = const { Cell::new(if cfg!(target_family = "wasm") { BROWSER_BYTES } else { FULL_BYTES }) };
}

/// The size of this thread's stack, if [`run`] made it.
pub fn bytes() -> usize {
    BYTES.get()
}

/// Starts a thread that lives on by itself, with a stack of this size.
pub fn spawn(bytes: usize, work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    let bytes = bytes.clamp(LEAST_BYTES, FULL_BYTES);
    std::thread::Builder::new()
        .stack_size(bytes)
        .spawn(move || {
            BYTES.set(bytes);
            work()
        })
        .map(drop)
}

/// Runs `work` on a stack of `most_bytes`, or on a smaller one if the system refuses that.
/// The limit on depth shrinks with it.
pub fn run<T: Send>(most_bytes: usize, work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    let (mut bytes, mut work) = (most_bytes.clamp(LEAST_BYTES, FULL_BYTES), Some(work));
    loop {
        let on_thread = || {
            BYTES.set(bytes);
            work.take().expect("a thread that started is the last")()
        };
        let outcome = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, on_thread)?;
            Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        if outcome.is_ok() || bytes < 4 * LEAST_BYTES {
            return outcome;
        }
        bytes /= 4;
    }
}
