//! An allocator that is not the C library's, since traced code may be in the middle of `malloc`.

use std::alloc::{GlobalAlloc, Layout};
use std::ffi::c_int;
use std::ptr;
use std::sync::Mutex;

/// Smaller blocks are cut from chunks, and never freed.
const OWN_MAPPING: usize = 1 << 16;
const CHUNK: usize = 1 << 22;

/// Maps zeroed memory, which takes no room until it is touched.
pub fn map(hint: u64, len: usize, protection: c_int, flags: c_int) -> Option<*mut u8> {
    assert_eq!(flags & libc::MAP_FIXED, 0);
    let flags: c_int = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: without `MAP_FIXED`, a new mapping disturbs no other.
    let start = unsafe { libc::mmap(hint as *mut _, len, protection, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start.cast())
}

pub fn map_data(len: usize, flags: c_int) -> *mut u8 {
    map(0, len, libc::PROT_READ | libc::PROT_WRITE, flags).unwrap_or_else(|| std::process::abort())
}

/// The free part of the last chunk.
struct Heap(Mutex<(usize, usize)>);

#[global_allocator]
static HEAP: Heap = Heap(Mutex::new((0, 0)));

// SAFETY: blocks are disjoint and aligned, and a mapping is removed only with its own block.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (Ok(mut free), ..=4096) = (self.0.lock(), layout.align()) else {
            return ptr::null_mut();
        };
        if layout.size() >= OWN_MAPPING {
            return map_data(layout.size(), 0);
        }
        let mut start: usize = free.0.next_multiple_of(layout.align());
        if start + layout.size() > free.1 {
            start = map_data(CHUNK, 0) as usize;
            free.1 = start + CHUNK;
        }
        free.0 = start + layout.size();
        start as *mut u8
    }

    /// No memory is used twice, so it is all zero.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller makes the same promises.
        unsafe { self.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        if layout.size() >= OWN_MAPPING {
            // SAFETY: the block is a mapping of its own, and the caller is done with it.
            unsafe { libc::munmap(start.cast(), layout.size()) };
        }
    }
}
