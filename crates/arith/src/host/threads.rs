//! The threads that share large work.

use std::sync::OnceLock;

use rayon::prelude::*;

use crate::control::Result;

/// A thread pool that starts when large work first asks for it.
#[derive(Default)]
pub struct Threads {
    /// Zero means one for each core.
    count: usize,
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

impl Threads {
    pub fn new(count: usize) -> Self {
        Self { count, pool: OnceLock::new() }
    }

    fn pool(&self) -> Option<&rayon::ThreadPool> {
        // Polynomials nest one level for each variable, and workers build them recursively.
        let start = || rayon::ThreadPoolBuilder::new().num_threads(self.count).stack_size(16 << 20).build().ok();
        self.pool.get_or_init(|| if self.count == 1 || cfg!(target_family = "wasm") { None } else { start() }).as_ref()
    }

    /// Starts the threads, and counts them.
    pub(crate) fn running(&self) -> usize {
        self.pool().map_or(1, rayon::ThreadPool::current_num_threads)
    }

    /// Runs a task for each index below `count`, in any order, until one fails.
    pub(crate) fn for_each_index(&self, count: usize, task: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
        match self.pool() {
            Some(pool) => pool.install(|| (0..count).into_par_iter().with_max_len(1).try_for_each(task)),
            None => (0..count).try_for_each(task),
        }
    }
}
