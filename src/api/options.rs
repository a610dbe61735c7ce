use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Error;
use crate::control::{self, Control, MemoryBudget, Resources, Threads};
use crate::factor;

/// An algorithm for factoring in several variables. All give the same factors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest way for the input.
    #[default]
    Auto,
    /// Wang's algorithm of 1978.
    Eez,
    /// Wang and Rothschild's algorithm of 1975.
    Ez,
    /// Lenstra's lattice of 1983. It refuses all but small input.
    Lenstra,
    /// Sasaki and Inaba's linear systems.
    MosesYun,
}

/// Stops computations from another thread. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every computation that has this token fail, now and later, with [`ErrorKind::Cancelled`](crate::ErrorKind).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// How to compute, and for how long.
///
/// A value and its clones share one pool of threads, which starts when large work first needs it.
///
/// ```
/// use std::time::Duration;
/// use hensel::{Method, Options, Poly};
///
/// let options = Options::new().method(Method::Eez).threads(1).timeout(Duration::from_secs(60));
/// let poly: Poly = "x^3 + y^3 + z^3 - 3*x*y*z".parse()?;
/// assert_eq!(poly.factor_with(&options)?.factors().count(), 2);
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone)]
pub struct Options {
    method: Method,
    pub(super) resources: Resources,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Auto, resources: Resources::default() }
            .max_memory(usize::try_from(16u64 << 30).unwrap_or(usize::MAX))
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("seed", &self.resources.seed)
            .finish_non_exhaustive()
    }
}

impl Options {
    /// The automatic method on all cores, with a fixed seed and no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// The algorithm for factoring.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The seed for random choices. It changes times, never results.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.resources.seed = seed;
        self
    }

    /// The number of threads; 0 means one for each core.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.resources.threads = Arc::new(Threads::new(count));
        self
    }

    /// The time that each call, or each statement of an [`Interpreter`](crate::Interpreter), may take.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.resources.timeout = Some(timeout);
        self
    }

    /// The moment at which all work stops.
    #[must_use]
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.resources.deadline = Some(deadline);
        self
    }

    /// A token by which the work can be stopped.
    #[must_use]
    pub fn cancel_token(mut self, token: &CancelToken) -> Self {
        self.resources.interrupt = token.0.clone();
        self
    }

    /// Refuses any one step that plainly needs more bytes than this; 16 GiB at first.
    /// The library does not see the allocator, so it cannot add up what is already in use.
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.resources.memory = Some(MemoryBudget::new(bytes, || 0));
        self
    }

    pub(super) fn inner_method(&self) -> factor::Method {
        match self.method {
            Method::Auto => factor::Method::Auto,
            Method::Eez => factor::Method::Eez,
            Method::Ez => factor::Method::Ez,
            Method::Lenstra => factor::Method::Lenstra,
            Method::MosesYun => factor::Method::MosesYun,
        }
    }

    pub(super) fn run<T>(&self, work: impl FnOnce(&Control) -> control::Result<T>) -> Result<T, Error> {
        let control = Control::start(&self.resources);
        control.check().and_then(|()| control.guard(|| work(&control))).flatten().map_err(Error::inner)
    }
}
