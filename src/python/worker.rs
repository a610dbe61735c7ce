//! All work runs on a thread of ours, which has a large stack. The caller waits without the GIL, and looks for signals.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use hensel_arith::control;
use hensel_arith::control::{Control, MemoryBudget, Resources};
use hensel_arith::host::{Threads, stack};
use pyo3::exceptions::{
    PyKeyboardInterrupt, PyMemoryError, PyOverflowError, PyRuntimeError, PyTimeoutError, PyValueError,
    PyZeroDivisionError,
};
use pyo3::prelude::*;

use crate::api::{Error, ErrorKind};

/// How often the caller looks for signals.
const TICK: Duration = Duration::from_millis(10);
/// How long it waits for work that was told to stop. After that, the work ends on its own.
const GRACE: Duration = Duration::from_millis(80);

/// What the machine allows.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    pub memory: MemoryBudget,
    pub stack_bytes: usize,
    /// Zero means one for each core.
    pub threads: usize,
}

type Job = Box<dyn FnOnce() + Send>;

struct Workers {
    host: Host,
    process: u32,
    pool: Arc<Threads>,
    idle: Vec<Sender<Job>>,
}

/// Locked only under the GIL, and so never at a fork.
static WORKERS: Mutex<Option<Workers>> = Mutex::new(None);

impl Workers {
    fn new(host: Host) -> Self {
        Self { host, process: std::process::id(), pool: Arc::new(Threads::new(host.threads)), idle: Vec::new() }
    }

    fn with<T>(_: Python, visit: impl FnOnce(&mut Self) -> T) -> T {
        let mut guard = WORKERS.lock().unwrap_or_else(PoisonError::into_inner);
        let workers = guard.as_mut().expect("the module was set up");
        if workers.process != std::process::id() {
            // A child has none of its parent's threads, and even dropping their handles could wait for them.
            std::mem::forget(std::mem::replace(workers, Self::new(workers.host)));
        }
        visit(workers)
    }

    fn hire(&mut self) -> std::io::Result<Sender<Job>> {
        if let Some(worker) = self.idle.pop() {
            return Ok(worker);
        }
        // The limit on depth shrinks with the stack.
        let start = |bytes: usize| {
            let (worker, jobs) = mpsc::channel::<Job>();
            stack::spawn(bytes, move || jobs.into_iter().for_each(|job| job())).map(|()| worker)
        };
        start(self.host.stack_bytes).or_else(|_| start(self.host.stack_bytes / 16))
    }
}

pub(super) fn start(host: Host) {
    WORKERS.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(|| Workers::new(host));
}

#[pyfunction]
pub(super) fn configure(py: Python, threads: Option<u16>, max_memory: Option<usize>) {
    Workers::with(py, |workers| {
        if let Some(count) = threads {
            (workers.host.threads, workers.pool) = (count.into(), Arc::new(Threads::new(count.into())));
        }
        workers.host.memory.bytes = max_memory.unwrap_or(workers.host.memory.bytes);
    })
}

fn exception(error: Error) -> PyErr {
    let place = error.position().map(|(line, column)| format!(", at line {line}, column {column}"));
    let message = format!("{error}{}", place.unwrap_or_default());
    match error.kind() {
        ErrorKind::Syntax | ErrorKind::Invalid => PyValueError::new_err(message),
        ErrorKind::DivisionByZero => PyZeroDivisionError::new_err(message),
        ErrorKind::Limit => PyOverflowError::new_err(message),
        // The advice that follows is for the prompt.
        ErrorKind::OutOfMemory => PyMemoryError::new_err(message.split(';').next().unwrap_or_default().to_owned()),
        ErrorKind::Timeout => PyTimeoutError::new_err(message),
        ErrorKind::Cancelled => PyKeyboardInterrupt::new_err(()),
    }
}

pub(super) fn raised(error: control::Error) -> PyErr {
    exception(Error::inner(error))
}

/// The moment at which a call's time is up.
#[derive(Clone, Copy)]
pub(super) struct Deadline(Option<Instant>);

impl Deadline {
    pub fn after(seconds: Option<f64>) -> Self {
        let span = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        Self(span.and_then(|span| Instant::now().checked_add(span)))
    }

    /// Fails on Ctrl-C, or if the time is up.
    pub fn check(self, py: Python) -> PyResult<()> {
        py.check_signals()?;
        if self.0.is_some_and(|end| Instant::now() >= end) { Err(raised(control::Error::Timeout)) } else { Ok(()) }
    }

    /// [`Self::check`] on a few passes of a loop that holds the GIL.
    pub fn tick(self, py: Python, pass: usize) -> PyResult<()> {
        if pass % 1024 == 1023 { self.check(py) } else { Ok(()) }
    }

    /// Runs one computation.
    pub fn run<T: Send + 'static>(
        self,
        py: Python,
        work: impl FnOnce(&Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        self.watch(py, |resources| Control::run(&resources, work).map_err(Error::inner)?, || Ok(()))
    }

    /// Runs `work`, and calls `meanwhile` now and then, and once more at the end.
    pub fn watch<T: Send + 'static>(
        self,
        py: Python,
        work: impl FnOnce(Resources) -> Result<T, Error> + Send + 'static,
        mut meanwhile: impl FnMut() -> PyResult<()>,
    ) -> PyResult<T> {
        let interrupt = Arc::new(AtomicBool::new(false));
        let (worker, resources) = Workers::with(py, |workers| {
            let (memory, threads, interrupt) = (Some(workers.host.memory), workers.pool.clone(), interrupt.clone());
            (workers.hire(), Resources { interrupt, deadline: self.0, memory, threads, ..Resources::default() })
        });
        let (no_thread, (answer, mut answers)) = (|| PyMemoryError::new_err("cannot start a thread"), mpsc::channel());
        let job = Box::new(move || drop(answer.send(catch_unwind(AssertUnwindSafe(|| work(resources))))));
        let worker = worker.ok().filter(|worker| worker.send(job).is_ok()).ok_or_else(no_thread)?;

        let mut wait = |span: Duration| {
            let answers = &mut answers;
            py.detach(move || answers.recv_timeout(span))
        };
        let outcome = loop {
            match wait(TICK) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => return Err(no_thread()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(reason) = meanwhile().and_then(|()| self.check(py)) {
                interrupt.store(true, Ordering::Relaxed);
                drop(wait(GRACE));
                return Err(reason);
            }
        };
        Workers::with(py, |workers| workers.idle.push(worker));
        meanwhile()?;
        outcome.map_err(|_| PyRuntimeError::new_err("this is a bug in hensel, please report it"))?.map_err(exception)
    }
}
