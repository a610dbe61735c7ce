use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use hensel_algebra::factor;
use hensel_arith::control;
use hensel_arith::control::{Control, MemoryBudget, Resources};
use hensel_arith::host::{Instant, Threads};
use hensel_expr::{Context, Expr};

use super::workspace::Workspace;
use super::{Domain, Error};

/// An algorithm for factoring in several variables. All give the same factors.
///
/// ```
/// use hensel::{Method, Options};
///
/// let poly: hensel::Poly = "x^6-y^6".parse()?;
/// assert_eq!(poly.factor_with(&Options::new().method(Method::MosesYun))?, poly.factor()?);
/// # Ok::<(), hensel::Error>(())
/// ```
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
///
/// ```
/// let token = hensel::CancelToken::new();
/// let options = hensel::Options::new().cancel_token(&token);
/// std::thread::spawn(move || token.cancel()).join().unwrap();
/// assert!(hensel::Poly::variable("x").factor_with(&options).is_err());
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been used.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().cancel_token(&hensel::CancelToken::new());
    /// assert_eq!(poly.factor_with(&options)?.factors().count(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every computation that has this token fail, now and later, with [`ErrorKind::Cancelled`](crate::ErrorKind).
    ///
    /// ```
    /// let token = hensel::CancelToken::new();
    /// token.cancel();
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().cancel_token(&token);
    /// assert_eq!(poly.factor_with(&options).unwrap_err().kind(), hensel::ErrorKind::Cancelled);
    /// # Ok::<(), hensel::Error>(())
    /// ```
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
    proves_bases: bool,
    pub(super) resources: Resources,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Auto, proves_bases: false, resources: Resources::default() }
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
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new();
    /// assert_eq!(poly.factor_with(&options)?.factors().count(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// The algorithm for factoring.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().method(hensel::Method::Ez);
    /// assert_eq!(poly.factor_with(&options)?.factors().count(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Whether to prove Gröbner bases, and that no solution of a system is missing. Otherwise these rest on checks at
    /// fresh random primes, which is far quicker on large input.
    ///
    /// ```
    /// let options = hensel::Options::new().groebner_proof(true);
    /// assert_eq!(hensel::Interpreter::with_options(&options).run("grobner_proof;")?[0].result(), Some("true"));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn groebner_proof(self, proves_bases: bool) -> Self {
        Self { proves_bases, ..self }
    }

    /// The seed for random choices. It changes times, never results.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().seed(7);
    /// assert_eq!(poly.factor_with(&options)?.factors().count(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.resources.seed = seed;
        self
    }

    /// The number of threads; 0 means one for each core.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().threads(2);
    /// assert_eq!(poly.factor_with(&options)?.factors().count(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.resources.threads = Arc::new(Threads::new(count));
        self
    }

    /// The time that each call, or each statement of an [`Interpreter`](crate::Interpreter), may take.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().timeout(std::time::Duration::ZERO);
    /// assert_eq!(poly.factor_with(&options).unwrap_err().kind(), hensel::ErrorKind::Timeout);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.resources.timeout = Some(timeout);
        self
    }

    /// The moment at which all work stops.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().deadline(std::time::Instant::now());
    /// assert_eq!(poly.factor_with(&options).unwrap_err().kind(), hensel::ErrorKind::Timeout);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.resources.deadline = Some(deadline);
        self
    }

    /// A token by which the work can be stopped.
    ///
    /// ```
    /// let token = hensel::CancelToken::new();
    /// let mut interpreter = hensel::Interpreter::with_options(&hensel::Options::new().cancel_token(&token));
    /// token.cancel();
    /// assert!(interpreter.run("factor(x^2-1);")?[0].error().is_some());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn cancel_token(mut self, token: &CancelToken) -> Self {
        self.resources.interrupt = token.0.clone();
        self
    }

    /// Refuses any one step that plainly needs more bytes than this; 16 GiB at first.
    /// The library does not see the allocator, so it cannot add up what is already in use.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^6-y^6".parse()?;
    /// let options = hensel::Options::new().max_memory(1 << 20);
    /// assert_eq!((poly + 1).pow_with(5000, &options).unwrap_err().kind(), hensel::ErrorKind::OutOfMemory);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.resources.memory = Some(MemoryBudget::new(bytes, || 0));
        self
    }

    /// For operators, which start no threads.
    pub(super) fn plain() -> Self {
        Self::new().threads(1)
    }

    pub(super) fn over<T>(
        &self,
        domain: &impl Domain,
        work: impl FnOnce(&Workspace) -> control::Result<T>,
    ) -> Result<T, Error> {
        let context = self.context();
        self.run(|control| {
            let mut workspace = Workspace::new(domain.coefficients(), control);
            (workspace.method, workspace.algebra.context) = (self.inner_method(), &context);
            work(&workspace)
        })
    }

    pub(super) fn context(&self) -> Context {
        Context {
            options: self.proves_bases.then(|| ("grobner_proof", Expr::truth(true))).into_iter().collect(),
            ..Context::EMPTY
        }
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
        Control::run(&self.resources, work).flatten().map_err(Error::inner)
    }
}
