//! Memory that the system refuses, as under `ulimit -v`, ends the process with a message and a status of ours.

#![expect(unsafe_code, reason = "only an allocator sees an allocation fail, and that trait is unsafe")]

use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

use crate::ending;

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        ending::abruptly("the system refused more memory", "memory");
    }
    memory
}

// SAFETY: each method hands its arguments to mimalloc unchanged, and returns what that does or never.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }
}
