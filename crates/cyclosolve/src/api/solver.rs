//! The solver and its settings.

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use super::error::Error;
use super::handles::{Answer, Problem};
use crate::answer::Outcome;
use crate::runtime::{Cluster, Progress, Run, Settings, Stopped, Worker, at_once, by_leroux, for_all_values};
use crate::support::interrupt;
use crate::tuning;
use crate::write::json::Origin;

/// The way to search. Both give the same set, and share no search code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The descent through the primes of the order. It is the fast one.
    #[default]
    Descent,
    /// Leroux's algorithm as published, which tries every partition of the terms. It serves as a second opinion on
    /// short systems, and refuses at once where it would run for hours.
    Leroux,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Method::Descent => "descent",
            Method::Leroux => "leroux",
        })
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Method, Error> {
        let known = [Method::Descent, Method::Leroux].into_iter().find(|method| method.to_string() == name);
        known.ok_or_else(|| Error::input(format!("unknown method {name:?}: the methods are descent and leroux")))
    }
}

/// Solves problems and answers questions about them, within limits that you may set.
///
/// A call that takes more than a moment works on threads of its own while the calling thread watches the limits, and
/// returns within a second of reaching one. The answer does not depend on the number of threads.
///
/// ```
/// use std::time::Duration;
/// use cyclosolve::{Problem, Solver};
///
/// let solver = Solver::new().threads(1).time_limit(Duration::from_secs(600));
/// let answer = solver.solve(&Problem::parse("x + y - 1")?)?;
/// assert_eq!(answer.cosets().len(), 1);
/// # Ok::<(), cyclosolve::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Solver {
    method: Method,
    settings: Settings,
}

impl Solver {
    /// The descent on all cores, with no limits.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Solver {
        Solver { method, ..self }
    }

    /// Sets the number of threads. 0, the default, is one for each core.
    pub fn threads(mut self, threads: usize) -> Solver {
        self.settings.threads = threads;
        self
    }

    /// Makes [`Solver::solve`] give one coset of each orbit of the problem's symmetries, and the group.
    ///
    /// With conditions or exclusions, the symmetries are the permutations of the unknowns that keep the whole problem.
    pub fn up_to_symmetry(mut self, up_to_symmetry: bool) -> Solver {
        self.settings.up_to_symmetry = up_to_symmetry;
        self
    }

    /// Lets [`Solver::solve`] leave out what misses the region, where the conditions bound every angle. That can be far
    /// quicker. [`Answer::pieces`] are the same, but [`Answer::cosets`] are then only some, and JSON has none.
    pub fn region_only(mut self, region_only: bool) -> Solver {
        self.settings.region_only = region_only;
        self
    }

    /// Ends each call with [`TimeLimit`](crate::ErrorKind::TimeLimit) after this time on the clock.
    pub fn time_limit(mut self, time: Duration) -> Solver {
        self.settings.time_limit = Some(time);
        self
    }

    /// Ends a call with [`MemoryLimit`](crate::ErrorKind::MemoryLimit) once the whole process holds more resident memory than this.
    /// It is measured 50 times a second, so it can be passed by what is allocated in between.
    pub fn memory_limit(mut self, bytes: u64) -> Solver {
        self.settings.memory_limit = Some(bytes);
        self
    }

    /// Makes [`Solver::solve`] save its search in this file every few seconds, and resume from the file if it exists.
    ///
    /// The process may die at any moment; the answer after resuming is the same. A file that is damaged or of another
    /// problem gives an error and is left as it is. The file stays when the search has ended.
    pub fn checkpoint(mut self, path: impl Into<PathBuf>) -> Solver {
        self.settings.checkpoint = Some(path.into());
        self
    }

    /// Makes [`Solver::solve`] write to this file a proof that its answer is complete, which `cyclosolve-check` and
    /// [`Solver::verify_certificate`] check against [`Answer::to_json`].
    ///
    /// The file appears only when it is whole. With a checkpoint, the proof so far is kept in a file of that name
    /// with `.pieces` added.
    ///
    /// ```
    /// use cyclosolve::Solver;
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("line.certificate");
    /// let json = Solver::new().certificate(&path).solve(&"x + y - 1".parse()?)?.to_json();
    /// let report = Solver::new().verify_certificate(json.as_bytes(), std::fs::File::open(&path)?, None, None)?;
    /// assert!(report.contains("no solution of any order is missing"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn certificate(mut self, path: impl Into<PathBuf>) -> Solver {
        self.settings.certificate = Some(path.into());
        self
    }

    /// Calls `observer` on the calling thread, about 50 times a second while work goes on.
    /// If it breaks, the call ends with [`Interrupted`](crate::ErrorKind::Interrupted).
    pub fn on_progress(mut self, observer: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Solver {
        self.settings.observer = Some(Arc::new(observer));
        self
    }

    /// Finds all solutions in roots of unity. An answer that is returned is complete.
    ///
    /// # Errors
    /// At a limit or an interruption, [`Error::partial`] holds what was found.
    pub fn solve(&self, problem: &Problem) -> Result<Answer, Error> {
        self.check_suits(problem, false)?;
        let outcome = match self.method {
            _ if !problem.0.numbers.rationals.is_empty() => for_all_values(&self.settings, &problem.0),
            Method::Descent => at_once(&self.settings, &problem.0)
                .map_or_else(|| Run::new(&self.settings, &problem.0).solve(Run::search_here), Ok),
            Method::Leroux => by_leroux(&self.settings, &problem.0),
        };
        self.answer(problem, outcome)
    }

    /// As [`Solver::solve`], with the search spread over other processes. The answer is the same.
    ///
    /// The threads and the memory limit concern this process alone. Only the descent can be spread.
    pub fn solve_on(&self, problem: &Problem, cluster: &mut dyn Cluster) -> Result<Answer, Error> {
        if self.method != Method::Descent {
            return Err(Error::input("only the default method can run on a cluster"));
        }
        self.check_suits(problem, true)?;
        self.answer(problem, Run::new(&self.settings, &problem.0).solve(|run, search| run.search_on(search, cluster)))
    }

    /// As [`Problem::parse`], within the limits.
    pub fn parse(&self, text: &str) -> Result<Problem, Error> {
        let at_once =
            (text.len() <= tuning::BRIEF_TEXT).then(|| interrupt::briefly(tuning::BRIEF_FUEL, || Problem::parse(text)));
        at_once.flatten().unwrap_or_else(|| {
            let text = text.to_owned();
            self.clone().threads(1).limited(move || Problem::parse(&text))
        })
    }

    /// Runs `job` on this solver's threads and within its limits. So anything long can be stopped: reading a problem,
    /// the questions on an [`Answer`], writing it, and the making of lists whose items are results.
    ///
    /// At a limit this returns its error at once. Each such call inside the job then fails, so that the job ends too.
    ///
    /// ```
    /// use cyclosolve::{ErrorKind, OrderBound, Solver};
    /// let answer = Solver::new().solve(&"x = y".parse()?)?;
    /// let all = move || answer.points(&OrderBound::UpTo(1_000_000.into()))?.try_for_each(|point| point.map(drop));
    /// let hasty = Solver::new().time_limit(std::time::Duration::from_millis(50));
    /// assert_eq!(hasty.limited(all).unwrap_err().kind(), ErrorKind::TimeLimit);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn limited<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        self.settings.watched(job)?
    }

    /// Refuses the settings that parameters and unknown integers or rational numbers do not allow.
    fn check_suits(&self, problem: &Problem, is_spread: bool) -> Result<(), Error> {
        let (statement, Settings { up_to_symmetry, checkpoint, certificate, .. }) =
            (problem.statement(), &self.settings);
        let (has_values, is_plain) = (!statement.numbers.rationals.is_empty(), statement.numbers.is_empty());
        let reasons = [
            (
                *up_to_symmetry && !is_plain && statement.only_parameter().is_none(),
                "no answer up to symmetry is made with parameters, integers or rational unknowns: the group would have to act on these",
            ),
            (
                has_values && certificate.is_some(),
                "no certificate is made with rational unknowns: the checker knows only fixed coefficients",
            ),
            (
                has_values && (checkpoint.is_some() || is_spread),
                "a search with rational unknowns is one job: it has no checkpoint, and no cluster can share it",
            ),
            (has_values && self.method == Method::Leroux, "only the default method takes rational unknowns"),
        ];
        reasons.iter().find(|reason| reason.0).map_or(Ok(()), |reason| Err(Error::input(reason.1)))
    }

    /// Whether a question may be answered from a part of the solutions. No file is then to hold the whole search.
    pub(super) fn may_leave_out_solutions(&self) -> bool {
        self.method == Method::Descent && self.settings.checkpoint.is_none() && self.settings.certificate.is_none()
    }

    /// The solver for the rest of a call of which this much time has gone.
    pub(super) fn after(&self, time: Duration) -> Solver {
        let mut solver = self.clone();
        solver.settings.time_limit = self.settings.time_limit.map(|limit| limit.saturating_sub(time));
        solver
    }

    fn answer(&self, problem: &Problem, outcome: Result<Outcome, Stopped>) -> Result<Answer, Error> {
        let answer = |outcome: Outcome, stopped: Option<&str>, is_claim: bool| {
            let origin = Origin {
                version: crate::VERSION.into(),
                method: self.method.to_string(),
                stopped: stopped.map(String::from),
                is_claim,
            };
            Answer { problem: problem.clone(), outcome: outcome.into(), origin }
        };
        outcome.map(|outcome| answer(outcome, None, self.settings.certificate.is_some())).map_err(
            |Stopped { cause, partial }| match (Error::from(cause), partial) {
                (error, Some((outcome, remark))) => {
                    let stopped = error.kind().stopped().filter(|_| !outcome.complete);
                    let partial = answer(*outcome, stopped, false);
                    error.with_partial(partial, &remark)
                }
                (error, None) => error,
            },
        )
    }
}

impl Worker {
    /// Runs a task that [`Cluster::submit`] was given, and returns what [`Cluster::collect`] is to hand back.
    pub fn run(&mut self, task: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(self.work_on(task)?)
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("method", &self.method)
            .field("threads", &self.settings.threads)
            .field("up_to_symmetry", &self.settings.up_to_symmetry)
            .field("region_only", &self.settings.region_only)
            .field("time_limit", &self.settings.time_limit)
            .field("memory_limit", &self.settings.memory_limit)
            .field("checkpoint", &self.settings.checkpoint)
            .field("certificate", &self.settings.certificate)
            .finish_non_exhaustive()
    }
}
