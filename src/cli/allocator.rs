//! An allocator that knows how much is in use, for the memory budget.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc_aligned, mi_zalloc, mi_zalloc_aligned};

/// A thread reports to the shared count once its own has drifted this far, so threads rarely contend.
const DRIFT: isize = 1 << 16;

static IN_USE: AtomicIsize = AtomicIsize::new(-DRIFT);

thread_local! {
    /// It starts at the limit, so that the first allocation is reported.
static UNREPORTED: Cell<isize> = const { Cell::new(DRIFT) };
}

pub(super) fn in_use() -> usize {
    IN_USE.load(Ordering::Relaxed).max(0) as usize
}

#[inline]
fn count(change: isize) {
    let mut drift = UNREPORTED.get() + change;
    if drift.abs() > DRIFT {
        report(std::mem::take(&mut drift));
    }
    UNREPORTED.set(drift);
}

#[cold]
fn report(change: isize) {
    let total = IN_USE.fetch_add(change, Ordering::Relaxed) + change;
    choose_pages(total);
}

/// Clearing a huge page takes longer than a small run does, so they are allowed only once the heap would fill one.
/// The setting is the whole process's, so within Python it is left alone.
#[cfg(all(target_os = "linux", not(feature = "python")))]
fn choose_pages(in_use: isize) {
    use std::sync::atomic::AtomicU8;

    use rustix::thread::{disable_transparent_huge_pages, transparent_huge_pages_are_disabled};
    const HUGE_PAGE: isize = 2 << 20;
    const UNTOUCHED: u8 = 0;
    const SMALL: u8 = 1;
    const SETTLED: u8 = 2;
    static PAGES: AtomicU8 = AtomicU8::new(UNTOUCHED);
    let next = match PAGES.load(Ordering::Relaxed) {
        UNTOUCHED if transparent_huge_pages_are_disabled() == Ok(false) => {
            disable_transparent_huge_pages(true).map_or(SETTLED, |()| SMALL)
        }
        UNTOUCHED => SETTLED,
        SMALL if in_use > HUGE_PAGE => disable_transparent_huge_pages(false).map_or(SETTLED, |()| SETTLED),
        _ => return,
    };
    PAGES.store(next, Ordering::Relaxed);
}

#[cfg(any(not(target_os = "linux"), feature = "python"))]
fn choose_pages(_: isize) {}

/// Every block is aligned to a word, and asking for alignment takes a slower path.
#[inline]
fn is_plain(layout: Layout) -> bool {
    layout.align() <= align_of::<usize>()
}

/// mimalloc, with a count.
pub struct CountingAllocator;

// SAFETY: mimalloc gets every size and alignment that is asked for, and counting allocates nothing.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe {
            if is_plain(layout) { mi_malloc(layout.size()) } else { mi_malloc_aligned(layout.size(), layout.align()) }
        }
        .cast()
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe {
            if is_plain(layout) { mi_zalloc(layout.size()) } else { mi_zalloc_aligned(layout.size(), layout.align()) }
        }
        .cast()
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { mi_free(pointer.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { mi_realloc_aligned(pointer.cast(), size, layout.align()) }.cast()
    }
}

/// Keeps our allocator from reserving address space far ahead of its use. To be called before it is first used.
pub(super) fn reserve_no_arenas() {
    /// mimalloc's `mi_option_arena_reserve`, in KiB, for which the bindings have no name.
    const ARENA_RESERVE: libmimalloc_sys::mi_option_t = 23;
    // SAFETY: it only sets an option, which no other thread reads yet.
    unsafe { libmimalloc_sys::mi_option_set(ARENA_RESERVE, 0) }
}

/// Likewise for the system's allocator too. To be called before any other thread starts.
pub(super) fn spare_address_space() {
    reserve_no_arenas();
    // SAFETY: it only sets an option, and no other thread runs.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}
