//! Runs jobs on other threads while the caller's thread watches the limits.
//!
//! The caller never computes, so it can return on time even from a step that cannot be interrupted, such as one
//! huge gcd. Such a step is left behind, and its thread ends when it next looks at the interrupt.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::progress::Progress;
use crate::support::{Flag, Refusal, Result, interrupt};

/// How often the limits are looked at. A job that ends wakes the caller at once.
pub(super) const TICK: Duration = Duration::from_millis(20);

/// The stack of each thread. Only the pages that a deep search touches are ever real memory.
const STACK_BYTES: usize = 32 << 20;

/// Threads for jobs. Dropping them raises their interrupt, and waits for nothing.
pub(super) struct Threads {
    pool: ThreadPool,
    interrupt: Flag,
}

/// The result of a job that has been started.
pub(super) struct Pending<T>(Receiver<std::thread::Result<T>>);

impl Threads {
    /// `count` threads, or one for each core if that is 0.
    pub(super) fn new(count: usize) -> Result<Threads> {
        let (interrupt, builder) = (Flag::default(), ThreadPoolBuilder::new().num_threads(count));
        let flag = interrupt.clone();
        let pool = builder
            .spawn_handler(move |worker| {
                let (flag, thread) = (Some(flag.clone()), std::thread::Builder::new().stack_size(STACK_BYTES));
                thread.spawn(|| interrupt::under(flag, || worker.run())).map(drop)
            })
            .build();
        Ok(Threads {
            pool: pool.map_err(|cause| Refusal::System(format!("cannot start threads: {cause}")))?,
            interrupt,
        })
    }

    pub(super) fn start<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Pending<T> {
        let (sender, receiver) = channel();

        // Nobody listens if the caller has given up.
        self.pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(job)))));
        Pending(receiver)
    }

    pub(super) fn interrupt(&self) {
        self.interrupt.raise();
    }

    /// Frees a large value without making the caller wait.
    pub(super) fn discard(&self, value: impl Send + 'static) {
        self.pool.spawn(move || drop(value));
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.interrupt();
    }
}

impl<T> Pending<T> {
    /// The result, if it comes within `time`. A panic of the job goes on in the caller.
    pub(super) fn within(&self, time: Duration) -> Option<T> {
        self.0.recv_timeout(time).ok().map(|result| result.unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

type Observer = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// What a [`Solver`](crate::Solver) has been told, apart from the method.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) threads: usize,
    pub(crate) up_to_symmetry: bool,
    pub(crate) region_only: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(crate) certificate: Option<PathBuf>,
    pub(crate) observer: Option<Arc<Observer>>,
}

impl Settings {
    /// Runs one job within the limits.
    pub(crate) fn watched<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        // Within another call, no more threads than that has.
        let count = if self.threads == 0 && interrupt::current().is_some() {
            rayon::current_num_threads()
        } else {
            self.threads
        };
        let threads = Threads::new(count)?;
        Watch::new(self).wait_to_end(&threads.start(job))
    }
}

/// Runs a job that needs many threads or much stack: on those of the call in progress, or else on new ones.
pub(crate) fn on_threads<T: Send + 'static>(job: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    if interrupt::current().is_some() { job() } else { Settings::default().watched(job)? }
}

/// The limits and the progress of one call.
pub(super) struct Watch<'a> {
    pub(super) settings: &'a Settings,
    pub(super) progress: Progress,
    started: Instant,
}

impl<'a> Watch<'a> {
    pub(super) fn new(settings: &'a Settings) -> Watch<'a> {
        Watch { settings, progress: Progress::default(), started: Instant::now() }
    }

    /// Reports the progress, and fails if the run must end.
    pub(super) fn check(&mut self) -> Result<()> {
        interrupt::check()?;
        self.progress.elapsed = self.started.elapsed();
        if self.settings.observer.as_ref().is_some_and(|observer| observer(&self.progress).is_break()) {
            return Err(Refusal::Interrupted);
        }
        if self.settings.time_limit.is_some_and(|limit| self.progress.elapsed >= limit) {
            return Err(Refusal::TimeLimit);
        }
        if self.settings.memory_limit.is_some_and(|limit| resident_bytes() > limit) {
            return Err(Refusal::MemoryLimit);
        }
        Ok(())
    }

    /// Waits for a job, for `patience` at most.
    pub(super) fn wait<T>(&mut self, pending: &Pending<T>, patience: Duration) -> Result<Option<T>> {
        // A call within another must notice that one's end, however short its own jobs are.
        interrupt::check()?;
        let since = Instant::now();
        while let Some(left) = patience.checked_sub(since.elapsed()) {
            if let Some(result) = pending.within(left.min(TICK)) {
                return Ok(Some(result));
            }
            self.check()?;
        }
        Ok(None)
    }

    /// Waits for a job until it ends or the run must.
    pub(super) fn wait_to_end<T>(&mut self, pending: &Pending<T>) -> Result<T> {
        Ok(self.wait(pending, Duration::MAX)?.expect("the patience has no end"))
    }
}

/// The memory that the process holds, or 0 on a system that does not tell.
pub(super) fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}
