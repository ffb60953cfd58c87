//! The search on other processes. This module cuts the work into tasks; moving and scheduling them is not its job.

use std::collections::{BTreeMap, HashSet};
use std::error::Error as StdError;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::checkpoint;
use super::run::Run;
use super::watch::{Settings, TICK, Threads, Watch};
use crate::descent::{Forbidden, Piece, Search, Switches, WorkUnit};
use crate::support::{Flag, Refusal, Result};
use crate::torus::{Coset, System};
use crate::tuning;

/// A way to run tasks elsewhere, for [`Solver::solve_on`](crate::Solver::solve_on). Each task must reach [`Worker::run`] of the same version.
///
/// A task has no side effects, so it may be run again when a worker dies. It works for a second or two at most as a
/// rule, and then hands back what is left of it.
///
/// ```
/// use std::{error::Error, time::Duration};
/// use cyclosolve::{Cluster, Problem, Solver, Worker};
///
/// #[derive(Default)]
/// struct InProcess(Worker, Vec<(u64, Vec<u8>)>);
///
/// impl Cluster for InProcess {
///     fn capacity(&mut self) -> usize {
///         4
///     }
///     fn submit(&mut self, id: u64, task: Vec<u8>) -> Result<(), Box<dyn Error>> {
///         Ok(self.1.push((id, self.0.run(&task)?)))
///     }
///     fn collect(&mut self, _: Duration) -> Result<Vec<(u64, Vec<u8>)>, Box<dyn Error>> {
///         Ok(std::mem::take(&mut self.1))
///     }
/// }
///
/// let problem = Problem::parse("1 + x + y + z + w")?;
/// assert_eq!(Solver::new().solve_on(&problem, &mut InProcess::default())?, Solver::new().solve(&problem)?);
/// # Ok::<(), cyclosolve::Error>(())
/// ```
pub trait Cluster {
    /// How many tasks are worth having under way at once. It may change during a run.
    fn capacity(&mut self) -> usize;

    /// Starts a task, without waiting for it.
    fn submit(&mut self, id: u64, task: Vec<u8>) -> Result<(), Box<dyn StdError>>;

    /// The results that have come, with their tasks' numbers, in any order. Waits for one, for `patience` at most.
    #[expect(clippy::type_complexity, reason = "an alias would be one more public name")]
    fn collect(&mut self, patience: Duration) -> Result<Vec<(u64, Vec<u8>)>, Box<dyn StdError>>;
}

/// The far end of a [`Cluster`]: runs tasks on one thread. It keeps the set-up of its last problem, so reuse it.
#[derive(Default)]
pub struct Worker {
    last: Option<(Vec<u8>, Arc<Search>)>,
}

/// A unit of work means the same to two builds only if their checkpoints have one format.
fn own_version() -> String {
    format!("{} (checkpoint format {})", crate::VERSION, checkpoint::VERSION)
}

/// A task's first line, the same throughout a run.
#[derive(Serialize, Deserialize)]
struct Setting {
    version: String,
    system: System,
    up_to_symmetry: bool,
    #[serde(default)]
    certifies: bool,
    #[serde(default)]
    forbidden: Vec<Forbidden>,
}

/// A task's second line.
#[derive(Serialize, Deserialize)]
struct Task {
    slice: Duration,
    units: Vec<WorkUnit>,
    serial: u32,
}

#[derive(Serialize, Deserialize)]
struct Reply {
    found: Vec<Coset>,
    remaining: Vec<WorkUnit>,
    done: u64,
    pieces: Vec<Piece>,
}

fn failure(cause: impl std::fmt::Display) -> Refusal {
    Refusal::System(format!("the cluster failed: {cause}"))
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("memory takes any JSON")
}

impl Worker {
    /// A worker that has seen no problem yet.
    pub fn new() -> Worker {
        Worker::default()
    }

    pub(crate) fn work_on(&mut self, task: &[u8]) -> Result<Vec<u8>> {
        let (setting, task) = task.split_at(task.iter().position(|&byte| byte == b'\n').unwrap_or(0));
        let (settings, threads) = (Settings::default(), Threads::new(1)?);
        let mut watch = Watch::new(&settings);
        let search = match &self.last {
            Some((last, search)) if last == setting => search.clone(),
            _ => {
                let Setting { version, system, up_to_symmetry, certifies, forbidden } =
                    serde_json::from_slice(setting).map_err(failure)?;
                if version != own_version() {
                    return Err(failure(format!("a worker has cyclosolve {}, its client {version}", own_version())));
                }
                let pending =
                    threads.start(move || Search::with(&system, up_to_symmetry, Switches::certifying(certifies)));
                let mut search = watch.wait_to_end(&pending)??;
                search.adopt(forbidden);
                self.last.insert((setting.to_vec(), Arc::new(search))).1.clone()
            }
        };
        let Task { slice, units, serial } = serde_json::from_slice(task).map_err(failure)?;
        if !search.accepts(&units, &[]) {
            return Err(failure("a task does not fit its problem"));
        }
        let pause = Flag::default();
        let paused = pause.clone();
        let pending = threads.start(move || search.run(units, &paused, serial));
        let round = pending.within(slice);
        pause.raise();
        let round = round.map_or_else(|| watch.wait_to_end(&pending), Ok)?;
        Ok(encode(&Reply { found: round.found, remaining: round.remaining, done: round.done, pieces: round.pieces }))
    }
}

impl std::fmt::Debug for Worker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Worker").finish_non_exhaustive()
    }
}

/// The units of the tasks that are under way, by the tasks' numbers.
type Away = BTreeMap<u64, Vec<WorkUnit>>;

fn units_of(away: &Away) -> Vec<&WorkUnit> {
    away.values().flatten().collect()
}

impl Run<'_> {
    /// Searches on a cluster. A unit is forgotten only together with taking in the reply to its task.
    pub(crate) fn search_on(&mut self, search: &Search, cluster: &mut dyn Cluster) -> Result<()> {
        let mut away = Away::new();
        let ended = self.exchange(search, cluster, &mut away);
        self.save(&units_of(&away)).and(ended)
    }

    fn exchange(&mut self, search: &Search, cluster: &mut dyn Cluster, away: &mut Away) -> Result<()> {
        let subject = self.subject();
        let (version, certifies) = (own_version(), search.switches.certifies);
        let setting = encode(&Setting {
            version,
            system: subject.system,
            up_to_symmetry: subject.up_to_symmetry,
            certifies,
            forbidden: search.forbidden(),
        });
        let mut known: HashSet<Coset> = self.state.found.iter().cloned().collect();
        let (mut ids, mut saved) = (0.., Instant::now());
        while !(self.state.waiting.is_empty() && away.is_empty()) {
            let capacity = cluster.capacity().max(1);
            let waiting = self.state.waiting.len();
            let slice = if waiting + away.len() < capacity { tuning::HUNGRY_SLICE } else { tuning::FULL_SLICE };
            let share = waiting.div_ceil(capacity).min(tuning::UNITS_PER_TASK);
            while away.len() < capacity && !self.state.waiting.is_empty() {
                let (serial, waiting) = (self.next_round()?, &mut self.state.waiting);
                let task = Task { serial, slice, units: waiting.split_off(waiting.len().saturating_sub(share)) };
                let (id, bytes) = (ids.next().expect("the numbers last"), [&setting[..], &encode(&task)].join(&b'\n'));
                away.insert(id, task.units);
                cluster.submit(id, bytes).map_err(failure)?;
            }
            for (id, reply) in cluster.collect(TICK).map_err(failure)? {
                let Reply { found, remaining, done, pieces } = serde_json::from_slice(&reply).map_err(failure)?;
                if !search.accepts(&remaining, &found) {
                    return Err(failure("a reply does not fit the problem"));
                }
                if away.contains_key(&id) {
                    self.keep(&pieces)?;
                    away.remove(&id);
                    self.state.found.extend(found.into_iter().filter(|coset| known.insert(coset.clone())));
                    self.state.waiting.extend(remaining);
                    self.state.done = self.state.done.saturating_add(done);
                    self.report(&units_of(away));
                }
            }
            if saved.elapsed() > tuning::LONGEST_ROUND / 2 {
                self.save(&units_of(away))?;
                saved = Instant::now();
            }
            self.watch.check()?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_refuses_the_tasks_of_a_build_with_other_units() {
        let run = |version: String| {
            let system = crate::read::statement("x + y - 1").unwrap().system;
            let setting = Setting { version, system, up_to_symmetry: false, certifies: false, forbidden: Vec::new() };
            let task = [encode(&setting), b"\n{}".to_vec()].concat();
            format!("{:?}", Worker::default().work_on(&task))
        };
        assert!(run(crate::VERSION.to_owned()).contains("its client"));
        assert!(!run(own_version()).contains("its client"));
    }
}
