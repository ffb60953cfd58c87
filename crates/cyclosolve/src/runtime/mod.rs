//! Running a search: within limits, with checkpoints, and on clusters.

mod checkpoint;
mod cluster;
mod draft;
mod progress;
mod run;
mod spool;
mod watch;

pub(crate) use run::{Run, Stopped, at_once, by_leroux, for_all_values};
pub(crate) use watch::{Settings, on_threads};

#[cfg(fuzzing)]
pub use checkpoint::fuzz_checkpoint;
pub use cluster::{Cluster, Worker};
pub use progress::Progress;
