//! The handle that every long computation carries: when to stop, how to choose at random, whom to tell.
//! It knows no algorithm.

mod claim;
mod error;
mod explain;
mod poll;
pub mod thresholds;

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

pub use claim::Claim;
pub use error::{Error, Result, limits};
pub use explain::{Explain, Math, Sink, Stage, Step};
pub use fastrand::Rng;
pub use poll::{copy_of, is_interrupted, make_room, pad, poll, poll_after, poll_at, poll_often, polled, zeros};

pub use crate::explain;
use crate::host::{Instant, Threads};

/// What a computation may use. One value serves many statements.
#[derive(Clone, Default)]
pub struct Resources {
    pub interrupt: Arc<AtomicBool>,
    pub timeout: Option<Duration>,
    pub deadline: Option<Instant>,
    pub activity: Activity,
    pub memory: Option<MemoryBudget>,
    pub seed: u64,
    pub threads: Arc<Threads>,
}

/// What a computation is doing, for a progress line to show.
#[derive(Clone, Default)]
pub struct Activity(Arc<Mutex<Cow<'static, str>>>);

impl Activity {
    pub fn get(&self) -> Cow<'static, str> {
        self.0.lock().map(|activity| activity.clone()).unwrap_or_default()
    }
}

/// A cap on memory, with the means to learn how much is in use.
#[derive(Clone, Copy)]
pub struct MemoryBudget {
    pub bytes: usize,
    pub in_use: fn() -> usize,
    /// How far beyond the cap a statement may go that finds it used up already.
    leeway: usize,
}

impl MemoryBudget {
    pub fn new(bytes: usize, in_use: fn() -> usize) -> Self {
        Self { bytes, in_use, leeway: 0 }
    }

    /// A statement that stopped at the cap leaves values behind. Small statements can still look at them.
    fn with_leeway(self) -> Self {
        const SMALL: usize = 1 << 20;
        Self {
            leeway: ((self.in_use)() + SMALL.min(self.bytes / 8)).saturating_sub(self.bytes).min(self.bytes / 4),
            ..self
        }
    }
}

/// The state of one computation.
#[derive(Clone, Default)]
pub struct Control {
    resources: Resources,
    deadline: Option<Instant>,
    draws: Arc<AtomicU64>,
    /// How many more nanoseconds its steps may take, by estimates from their sizes.
    ration: Option<Arc<AtomicU64>>,
    sink: Option<Sink>,
    /// Whether the steps at hand are wanted. They are not until their variables have names, or while they would distract.
    is_heard: bool,
}

impl Control {
    /// Starts the clock.
    pub fn start(resources: &Resources) -> Self {
        let limit = resources.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let deadline = limit.into_iter().chain(resources.deadline).min();
        let memory = resources.memory.map(MemoryBudget::with_leeway);
        Self {
            resources: Resources { memory, ..resources.clone() },
            deadline,
            draws: Arc::default(),
            ration: None,
            sink: None,
            is_heard: false,
        }
    }

    /// The same computation, without a limit on memory.
    pub fn unmetered(mut self) -> Self {
        self.resources.memory = None;
        self
    }

    /// For one step of arithmetic that has no handle of its own; it cannot be stopped.
    pub fn single_threaded() -> Self {
        Self::start(&Resources { threads: Arc::new(Threads::new(1)), ..Resources::default() })
    }

    /// The same computation, with at most `limit` more time.
    pub fn within(&self, limit: Duration) -> Self {
        Self { deadline: self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min(), ..self.clone() }
    }

    /// The same computation, for a method that has to give way if it swells. Unlike a deadline, this needs no clock.
    pub fn rationed(&self, time: Duration) -> Self {
        Self { ration: Some(Arc::new((time.as_nanos() as u64).into())), ..self.clone() }
    }

    /// The nanoseconds that are left of the ration.
    pub fn ration(&self) -> f64 {
        self.ration.as_ref().map_or(f64::INFINITY, |ration| ration.load(Ordering::Relaxed) as f64)
    }

    /// Fails once the ration, if there is one, is used up.
    pub fn consume(&self, nanoseconds: impl FnOnce() -> f64) -> Result<()> {
        let Some(ration) = &self.ration else { return Ok(()) };
        let cost = nanoseconds() as u64;
        match ration.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| Some(left.saturating_sub(cost))) {
            Ok(left) if left > cost => Ok(()),
            _ => Err(Error::Limit { what: "the work of one method", limit: 0 }),
        }
    }

    /// Fails once the computation should stop. Cheap enough to call every microsecond.
    pub fn check(&self) -> Result<()> {
        if self.resources.interrupt.load(Ordering::Relaxed) {
            return Err(Error::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Timeout);
        }
        self.reserve::<u8>(0)
    }

    /// [`Self::check`] on one pass in a thousand, for loops with a tiny body.
    #[inline]
    pub fn tick(&self, pass: usize) -> Result<()> {
        if pass % 1024 == 1023 { self.check() } else { Ok(()) }
    }

    /// Fails if `count` more values of type `T` would not fit in the memory budget.
    pub fn reserve<T>(&self, count: usize) -> Result<()> {
        let (budget, in_use) = match self.resources.memory {
            Some(memory) => (memory.bytes, (memory.in_use)().saturating_sub(memory.leeway)),
            None => (limits::VAST, 0),
        };
        let needed = count.saturating_mul(size_of::<T>()).saturating_add(in_use);
        if needed > budget { Err(Error::OutOfMemory { budget }) } else { Ok(()) }
    }

    /// Names the stage that begins now.
    pub fn enter(&self, activity: impl Into<Cow<'static, str>>) {
        if let Ok(mut current) = self.resources.activity.0.try_lock() {
            *current = activity.into();
        }
    }

    /// A generator that depends only on the seed and on how many were asked for before.
    pub fn rng(&self) -> Rng {
        let draw = self.draws.fetch_add(1, Ordering::Relaxed);
        Rng::with_seed(Rng::with_seed(self.resources.seed).u64(..) ^ draw.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// A generator that depends on the input too, so that no input can be made for the choices that it will get.
    pub fn rng_for(&self, input: &impl Hash) -> Rng {
        let mut hasher = DefaultHasher::new();
        input.hash(&mut hasher);
        Rng::with_seed(self.rng().u64(..) ^ hasher.finish())
    }

    /// How many tasks of this much work each would run at once.
    pub fn tasks_at_once(&self, work: usize) -> usize {
        if work >= thresholds::PARALLEL_WORK.get() && self.sink.is_none() {
            self.resources.threads.running()
        } else {
            1
        }
    }

    /// Maps in order, on all threads if the total `work`, in word operations, pays for them.
    pub fn map<T: Send, U: Send>(
        &self,
        work: usize,
        items: impl IntoIterator<Item = T>,
        task: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        self.map_all(work, items.into_iter().collect(), &task)
    }

    /// Takes the task by reference, so that it is compiled once for all tasks on the same types.
    fn map_all<T: Send, U: Send>(
        &self,
        work: usize,
        items: Vec<T>,
        task: &(dyn Fn(T) -> Result<U> + Sync),
    ) -> Result<Vec<U>> {
        let mut results = Vec::with_capacity(items.len());
        let pays = work >= thresholds::PARALLEL_WORK.get() && items.len() > 1 && self.sink.is_none();
        if !pays || self.resources.threads.running() == 1 {
            for item in items {
                results.push(task(item)?);
            }
            return Ok(results);
        }
        let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
        self.on_all_threads(slots.len(), &|index| {
            let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            slot.1 = slot.0.take().map(task).transpose()?;
            Ok(())
        })?;
        results.extend(slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1));
        Ok(results)
    }

    fn on_all_threads(&self, count: usize, task: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
        self.resources.threads.for_each_index(count, &|index| self.guard(|| task(index)).flatten())
    }

    /// Where to report steps, if anybody listens.
    pub fn sink(&self) -> Option<&Sink> {
        self.sink.as_ref().filter(|_| self.is_heard)
    }

    pub fn keeps_claims(&self) -> bool {
        self.sink.as_ref().is_some_and(|sink| sink.keeps_claims)
    }

    /// The same computation, reporting to `sink`.
    pub fn reporting_to(&self, sink: Sink) -> Self {
        Self { sink: Some(sink), is_heard: true, ..self.clone() }
    }

    /// For a problem whose variables have these names.
    pub fn naming(&self, names: impl FnOnce() -> Arc<[String]>) -> Self {
        Self { sink: self.sink.as_ref().map(|sink| sink.naming(names())), is_heard: true, ..self.clone() }
    }

    /// For a step that names no variable, and so is reported from any depth.
    pub fn outline(&self) -> Self {
        self.naming(Arc::default)
    }

    /// For a side computation whose steps would only distract.
    pub fn quiet(&self) -> Self {
        Self { is_heard: false, ..self.clone() }
    }

    /// For a sub-problem, whose steps are indented and whose univariate polynomials are in `variable`.
    pub fn nested(&self, variable: Math) -> Self {
        Self { sink: self.sink.as_ref().map(|sink| sink.nested(variable)), ..self.clone() }
    }
}
