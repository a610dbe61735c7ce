//! How much memory the process may use: the machine's, its control group's, and what `ulimit` leaves.

use hensel_arith::host::stack;

pub(super) struct Machine {
    /// The cap on address space, if there is one.
    pub address_space: Option<usize>,
}

/// For the program itself, its libraries and the allocator's tables.
const FIXED_BYTES: usize = 40 << 20;
/// Under a cap, there is one thread for each so many bytes, since a thread's stack counts too.
const BYTES_PER_THREAD: usize = 256 << 20;

impl Machine {
    /// Allocates nothing.
    pub fn inspect() -> Self {
        #[cfg(unix)]
        let cap = {
            use rustix::process::{Resource, getrlimit};
            [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
        };
        #[cfg(not(unix))]
        let cap: Option<u64> = None;
        Self { address_space: cap.and_then(|cap| cap.try_into().ok()) }
    }

    pub fn stack_bytes(&self) -> usize {
        self.address_space.map_or(stack::FULL_BYTES, |cap| (cap / 8).min(stack::FULL_BYTES))
    }

    /// Where each of many callers has a stack of its own.
    #[cfg(feature = "python")]
    pub fn shared_stack_bytes(&self) -> usize {
        self.address_space.map_or(stack::FULL_BYTES, |cap| (cap / 64).min(stack::FULL_BYTES))
    }

    /// The number of threads to use when so many are asked for. Zero means one for each core.
    pub fn threads(&self, asked: usize) -> usize {
        let wanted = || if asked > 0 { asked } else { std::thread::available_parallelism().map_or(1, usize::from) };
        self.address_space.map_or(asked, |cap| wanted().min(cap / BYTES_PER_THREAD).max(1))
    }

    /// The memory budget. A vector that doubles needs three times its size for a moment, and a cap allows no excess.
    pub fn budget(&self, asked: Option<u64>) -> usize {
        /// For a system that does not say.
        const MODEST: u64 = 1 << 32;
        let wanted = asked.or_else(|| Some(physical_memory()? / 2)).unwrap_or(MODEST).try_into().unwrap_or(usize::MAX);
        let room = |cap: usize| (cap.saturating_sub(self.stack_bytes() + FIXED_BYTES) / 5).max(1 << 20);
        wanted.min(self.address_space.map_or(usize::MAX, room))
    }
}

#[cfg(target_os = "linux")]
fn physical_memory() -> Option<u64> {
    let system = rustix::system::sysinfo();
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let total = (system.totalram as u64).saturating_mul(system.mem_unit.into());
    Some(group_limit(&groups, "/sys/fs/cgroup".as_ref()).map_or(total, |limit| limit.min(total)))
}

#[cfg(not(target_os = "linux"))]
fn physical_memory() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some(system.total_memory()).filter(|&total| total > 0)
}

/// The least limit of the process's control groups and of all above them, in either version of their files.
#[cfg(target_os = "linux")]
fn group_limit(groups: &str, root: &std::path::Path) -> Option<u64> {
    let limits = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (root.to_path_buf(), "memory.max"),
            _ if controllers.split(',').any(|controller| controller == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit =
            |group: &std::path::Path| std::fs::read_to_string(root.join(group).join(file)).ok()?.trim().parse().ok();
        std::path::Path::new(path.trim_start_matches('/')).ancestors().filter_map(limit).min()
    };
    groups.lines().filter_map(limits).min()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_limit_of_a_group_above_counts() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("jobs/memory.max", "3000\n"),
            ("jobs/7/memory.max", "max\n"),
            ("memory/old/memory.limit_in_bytes", "500\n"),
        ];
        for (name, text) in files.map(|(name, text)| (root.path().join(name), text)) {
            std::fs::create_dir_all(name.parent().unwrap()).unwrap();
            std::fs::write(name, text).unwrap();
        }
        let limits =
            ["0::/jobs/7\n", "3:cpu:/jobs\n4:memory:/old\n", "0::/\n"].map(|groups| group_limit(groups, root.path()));
        assert_eq!(limits, [Some(3000), Some(500), None]);
    }
}
