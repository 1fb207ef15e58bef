//! The limits on this process's memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::ending::{exit, exit_code, interrupt};
use crate::Status;

static ALLOCATED: AtomicUsize = AtomicUsize::new(0);
static MEMORY_LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// The limit holds until the answer is claimed.
pub fn limit_memory(mebibytes: u32) {
    MEMORY_LIMIT.store((mebibytes as usize).saturating_mul(1 << 20), Relaxed);
}

/// How many threads with a large stack fit under a limit on the address space, beside their heaps.
pub fn room_for_jobs() -> usize {
    #[cfg(unix)]
    if let Some(bytes) = rustix::process::getrlimit(rustix::process::Resource::As).current {
        const BYTES_PER_JOB: u64 = 512 << 20;
        return usize::try_from(bytes / BYTES_PER_JOB).unwrap_or(usize::MAX).max(1);
    }
    usize::MAX
}

/// The system allocator, which answers `ResourceOut` where it would fail or pass the limit.
pub struct Allocator;

impl Allocator {
    #[inline]
    fn grow(bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        let is_within =
            ALLOCATED.fetch_add(bytes, Relaxed).saturating_add(bytes) <= MEMORY_LIMIT.load(Relaxed);
        if !is_within {
            interrupt(Status::ResourceOut);
        }
        let pointer = allocate();
        if pointer.is_null() {
            interrupt(Status::ResourceOut);
            exit(exit_code(Status::ResourceOut));
        }
        pointer
    }
}

// SAFETY: every call goes to the system allocator with its arguments unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        Allocator::grow(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        Allocator::grow(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATED.fetch_sub(layout.size(), Relaxed);
        Allocator::grow(size, || unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        ALLOCATED.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}
