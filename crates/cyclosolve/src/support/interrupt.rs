//! How long computations are told to give up.
//!
//! Each call of the library works on threads of its own, which share one flag. So any routine can ask whether it is
//! still wanted, and no other call is affected. On a thread without a flag nothing is ever interrupted.

use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::refusal::{Refusal, Result};

/// A flag that any thread may raise, and that stays raised. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flag(Arc<AtomicBool>);

impl Flag {
    pub(crate) fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

thread_local! {
    static INTERRUPT: RefCell<Option<Flag>> = const { RefCell::new(None) };
    /// How often the flag may still be looked at before it is raised, or 0 if that is not limited.
    static FUEL: Cell<u32> = const { Cell::new(0) };
}

/// The flag that interrupts this thread.
pub(crate) fn current() -> Option<Flag> {
    INTERRUPT.with_borrow(Clone::clone)
}

/// Runs a job with this flag, or none, in place of the thread's own.
pub(crate) fn under<T>(flag: Option<Flag>, job: impl FnOnce() -> T) -> T {
    let outer = INTERRUPT.replace(flag);
    let result = job();
    INTERRUPT.set(outer);
    result
}

/// Cheap enough for inner loops.
pub(crate) fn is_raised() -> bool {
    let fuel = FUEL.get();
    if fuel > 0 {
        FUEL.set(fuel - 1);
    }
    INTERRUPT.with_borrow(|flag| {
        flag.iter().filter(|_| fuel == 1).for_each(Flag::raise);
        flag.as_ref().is_some_and(Flag::is_raised)
    })
}

/// Runs a job on this thread, if it is short: it is interrupted, and gives nothing, once it has asked so many times.
/// Within another call it is not tried, since that has threads already.
pub(crate) fn briefly<T>(fuel: u32, job: impl FnOnce() -> T) -> Option<T> {
    /// Leaves the caller's thread as it was, also at a panic.
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            FUEL.set(0);
            INTERRUPT.set(None);
        }
    }
    if current().is_some() || rayon::current_thread_index().is_some() {
        return None;
    }
    let (flag, _restore) = (Flag::default(), Restore);
    INTERRUPT.set(Some(flag.clone()));
    FUEL.set(fuel);
    Some(job()).filter(|_| !flag.is_raised())
}

pub(crate) fn check() -> Result<()> {
    if is_raised() { Err(Refusal::Interrupted) } else { Ok(()) }
}

/// Bytes that end in an error when the thread that wrapped them is interrupted, whichever thread reads them.
pub(crate) struct Interruptible<R>(R, Option<Flag>);

impl<R> Interruptible<R> {
    pub(crate) fn new(reader: R) -> Self {
        Interruptible(reader, current())
    }
}

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.as_ref().is_some_and(Flag::is_raised) {
            Err(io::Error::other("interrupted"))
        } else {
            self.0.read(buffer)
        }
    }
}
