//! One run of the descent: its rounds, its checkpoints, and what is left of it when it is cut short.

use std::io::{BufWriter, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::checkpoint::{self, Checkpoint, State, Subject};
use super::draft::Destination;
use super::progress::Forecast;
use super::spool::{self, Spool};
use super::watch::{Pending, Settings, TICK, Threads, Watch, resident_bytes};
use crate::answer::{Outcome, forbid_unwanted};
use crate::descent::{Piece, Round, Search, Switches, WorkUnit};
use crate::problem::Statement;
use crate::support::{Flag, Refusal, Result, interrupt};
use crate::torus::Coset;
use crate::{certificate, leroux, tuning};

/// When a run must end: how long its last round is waited for, and how long the making of a partial answer.
const LAST_ROUND_GRACE: Duration = Duration::from_millis(200);
const SALVAGE_GRACE: Duration = Duration::from_millis(350);

const INCOMPLETE: &str = "; the answer is incomplete";

/// A run that did not reach its end.
pub(crate) struct Stopped {
    pub(crate) cause: Refusal,
    /// After a limit or an interruption, or if only the certificate failed: what was found, and what to add to the message.
    pub(crate) partial: Option<(Box<Outcome>, String)>,
}

pub(crate) struct Run<'a> {
    pub(super) watch: Watch<'a>,
    statement: &'a Arc<Statement>,
    pub(super) state: State,
    checkpoint: Option<Checkpoint>,
    /// The proof so far, if the search certifies.
    spool: Option<Spool>,
    destination: Option<Destination>,
    forecast: Forecast,
    threads: Option<Threads>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(settings: &'a Settings, statement: &'a Arc<Statement>) -> Run<'a> {
        let (state, forecast) = Default::default();
        Run {
            watch: Watch::new(settings),
            statement,
            state,
            checkpoint: None,
            spool: None,
            destination: None,
            forecast,
            threads: None,
        }
    }

    /// Makes the answer, with `work` emptying the queue of units.
    pub(crate) fn solve(
        mut self,
        work: impl FnOnce(&mut Self, &Arc<Search>) -> Result<()>,
    ) -> Result<Outcome, Stopped> {
        let search = self.prepare().map_err(|error| self.cut_short(error, None))?;
        let answer = work(&mut self, &search).and_then(|()| {
            let finish = self.finisher(&search, self.state.found.clone(), true);
            self.run(finish)?
        });
        let answer = answer.map_err(|error| self.cut_short(error, Some(&search))).and_then(|answer| {
            let answer = Arc::new(answer);
            match self.certify(&search, &answer) {
                Ok(()) => Ok(Arc::unwrap_or_clone(answer)),
                Err(cause) if cause.is_stop() => Err(self.cut_short(cause, Some(&search))),
                Err(cause) => Err(Stopped {
                    cause,
                    partial: Some((
                        Arc::unwrap_or_clone(answer).into(),
                        "; the answer is whole, but not certified".into(),
                    )),
                }),
            }
        });
        if let Some(threads) = self.threads {
            threads.discard((search, self.state));
        }
        answer
    }

    /// Writes the certificate, if one is wanted.
    fn certify(&mut self, search: &Arc<Search>, answer: &Arc<Outcome>) -> Result<()> {
        let Some((destination, mut spool)) = self.destination.clone().zip(self.spool.take()) else { return Ok(()) };
        let (draft, file) = destination.begin()?;
        let (search, answer, found, place) =
            (search.clone(), answer.clone(), self.state.found.clone(), destination.clone());
        self.run(move || {
            let mut file = BufWriter::with_capacity(1 << 16, file);
            let mut sink = |text: &str| file.write_all(text.as_bytes()).map_err(|cause| place.failure(&cause));
            certificate::write(&search, &found, &answer, &mut |hole| spool.piece(hole), &mut sink)?;
            file.flush().map_err(|cause| place.failure(&cause))
        })??;
        destination.finish(draft)
    }

    pub(super) fn subject(&self) -> Subject {
        let statement = self.statement;
        Subject {
            problem: statement.understood.clone(),
            system: statement.system.clone(),
            up_to_symmetry: self.by_group(),
            region_only: self.is_region_only(),
        }
    }

    fn is_region_only(&self) -> bool {
        self.watch.settings.region_only && !self.statement.conditions.is_empty() && self.statement.numbers.is_empty()
    }

    fn by_group(&self) -> bool {
        self.watch.settings.up_to_symmetry && self.statement.is_only_equations()
    }

    /// Sets up the search, at its start or where the checkpoint left it.
    fn prepare(&mut self) -> Result<Arc<Search>> {
        let settings = self.watch.settings;
        if settings.region_only && settings.certificate.is_some() {
            return Err(Refusal::Unsuitable(
                "a certificate is about the cosets, which an answer of the region only lacks".into(),
            ));
        }
        let (mut saved, mut own_files) = (None, Vec::from_iter(settings.checkpoint.clone()));
        own_files.extend(settings.checkpoint.as_deref().map(spool::path_beside));
        self.destination = settings.certificate.as_ref().map(|path| Destination::of(path, &own_files)).transpose()?;
        if let Some(path) = &settings.checkpoint {
            let (path, subject) = (path.clone(), self.subject());
            let (checkpoint, state) = self.run(move || Checkpoint::open(&path, &subject))??;
            (self.checkpoint, saved) = (Some(checkpoint), state);
        }
        self.spool = self.open_spool(saved.as_ref())?;
        let (statement, by_group, switches) =
            (self.statement.clone(), self.by_group(), Switches::certifying(self.spool.is_some()));
        let (resumed, is_region_only) = (saved.is_some(), self.is_region_only());
        let (search, state) = self.run(move || {
            let mut search = Search::with(&statement.system, by_group, switches)?;
            let may_forbid = search.is_by_descent() && (is_region_only || !statement.exclusions().is_empty());
            let state = match saved.filter(|_| !search.is_settled()) {
                Some(mut state) => {
                    search.resume(state.records.as_deref(), &mut state.waiting, &mut state.found)?.then_some(state)
                }
                // To find what is forbidden takes longer than a short search.
                None => Some(match may_forbid.then(|| search.within(tuning::STEPS_BEFORE_GRID)).flatten() {
                    Some(found) => State { found, ..State::default() },
                    None => State { waiting: search.start(), ..State::default() },
                }),
            };
            if may_forbid && state.as_ref().is_some_and(|state| !state.waiting.is_empty()) {
                forbid_unwanted(&mut search, &statement, is_region_only)?;
            }
            Ok::<_, Refusal>((Arc::new(search), state))
        })??;
        let misfit =
            || checkpoint::refusal(settings.checkpoint.as_ref().unwrap(), "is damaged: it does not fit the problem");
        self.state = state.ok_or_else(misfit)?;
        self.checkpoint.iter_mut().for_each(|checkpoint| checkpoint.begin(&search.records()));
        self.report(&[]);
        if !resumed {
            self.save(&[])?;
        }
        Ok(search)
    }

    /// A search that has certified so far goes on doing so, whether or not this run is to write the certificate.
    fn open_spool(&mut self, saved: Option<&State>) -> Result<Option<Spool>> {
        let (Some(checkpoint), is_wanted) = (&self.watch.settings.checkpoint, self.destination.is_some()) else {
            return self.destination.as_ref().map(|destination| Spool::unnamed(&destination.folder())).transpose();
        };
        let path = spool::path_beside(checkpoint);
        let (spool, reason) = match saved.map(|state| state.proof) {
            None => return is_wanted.then(|| Spool::named(&path)).transpose(),
            Some(None) => (None, "was saved without a certificate".to_owned()),
            Some(Some(mark)) => {
                let reason = format!("needs {}, which is missing or damaged", path.display());
                (self.run(move || Spool::resumed(&path, mark))?, reason)
            }
        };
        let advice = "(for a certificate, start afresh with a file that does not exist)";
        if spool.is_none() && is_wanted {
            Err(checkpoint::refusal(checkpoint, &format!("{reason} {advice}")))
        } else {
            Ok(spool)
        }
    }

    pub(super) fn next_round(&mut self) -> Result<u32> {
        self.spool.as_mut().map_or(Ok(0), Spool::next_round)
    }

    pub(super) fn keep(&mut self, pieces: &[Piece]) -> Result<()> {
        self.spool.as_mut().map_or(Ok(()), |spool| spool.append(pieces))
    }

    fn threads(&mut self) -> Result<&Threads> {
        let threads = self.threads.take().map_or_else(|| Threads::new(self.watch.settings.threads), Ok)?;
        Ok(self.threads.insert(threads))
    }

    fn run<T: Send + 'static>(&mut self, job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let pending = self.threads()?.start(job);
        self.watch.wait_to_end(&pending)
    }

    /// Searches on this machine, in rounds. Between rounds the state is whole, and can be saved.
    pub(crate) fn search_here(&mut self, search: &Arc<Search>) -> Result<()> {
        let mut length = tuning::FIRST_ROUND;
        let mut unsaved = false;
        while !self.state.waiting.is_empty() {
            let pause = Flag::default();
            // The queue is kept, for a round that never comes back.
            let (search, units, paused) = (search.clone(), self.state.waiting.clone(), pause.clone());
            let serial = self.next_round()?;
            let pending = self.threads()?.start(move || search.run(units, &paused, serial));
            if unsaved {
                self.save(&[])?;
            }
            let round = self.watch.wait(&pending, length);
            pause.raise();
            let paused_at = Instant::now();
            match round.and_then(|round| round.map_or_else(|| self.watch.wait_to_end(&pending), Ok)) {
                Ok(round) => self.absorb(round)?,
                Err(stop) => return self.end_early(&pending).and(Err(stop)),
            }
            // Threads idle while a pause waits for the longest step, so long steps get long rounds, unless the
            // rounds are what a checkpoint may lose.
            let worth = (tuning::ROUND_PER_PAUSE * paused_at.elapsed()).min(4 * tuning::LONGEST_ROUND);
            let worth = if self.checkpoint.is_some() { Duration::ZERO } else { worth };
            (length, unsaved) = (tuning::LONGEST_ROUND.min(length * 2).max(worth), true);
        }
        if unsaved { self.save(&[]) } else { Ok(()) }
    }

    fn end_early(&mut self, last_round: &Pending<Round>) -> Result<()> {
        last_round.within(LAST_ROUND_GRACE).map_or(Ok(()), |round| {
            self.absorb(round)?;
            self.save(&[])
        })
    }

    fn absorb(&mut self, round: Round) -> Result<()> {
        self.keep(&round.pieces)?;
        self.state.found.extend(round.found);
        self.state.waiting = round.remaining;
        self.state.done = self.state.done.saturating_add(round.done);
        self.report(&[]);
        Ok(())
    }

    /// Updates the progress. The units `away` are being worked on elsewhere.
    pub(super) fn report(&mut self, away: &[&WorkUnit]) {
        let work = self.state.waiting.iter().chain(away.iter().copied()).map(|unit| unit.share).sum();
        let progress = &mut self.watch.progress;
        progress.units_done = self.state.done;
        progress.units_waiting = (self.state.waiting.len() + away.len()) as u64;
        progress.cosets_found = self.state.found.len() as u64;
        progress.time_left = self.forecast.time_left(progress.elapsed, work);
    }

    /// Writes the checkpoint, if there is one. The units `away` count as not begun.
    pub(super) fn save(&mut self, away: &[&WorkUnit]) -> Result<()> {
        let State { found, waiting, done, .. } = &self.state;
        let units = waiting.iter().chain(away.iter().copied());
        let Some(checkpoint) = &mut self.checkpoint else { return Ok(()) };
        checkpoint.save(found, units, *done, self.spool.as_ref().map(Spool::settle).transpose()?)
    }

    /// The job that makes an answer from cosets that the search found.
    fn finisher(
        &self,
        search: &Arc<Search>,
        found: Vec<Coset>,
        complete: bool,
    ) -> impl FnOnce() -> Result<Outcome> + Send + use<> {
        let (search, statement, up_to_symmetry) =
            (search.clone(), self.statement.clone(), self.watch.settings.up_to_symmetry);
        let is_region_only = self.is_region_only();
        move || {
            Ok(Outcome::new(Statement::clone(&statement), search.finish(found)?, complete, up_to_symmetry)?
                .in_region_only(is_region_only))
        }
    }

    /// Adds what was found to the error of a limit or an interruption.
    fn cut_short(&mut self, cause: Refusal, search: Option<&Arc<Search>>) -> Stopped {
        if !cause.is_stop() {
            return Stopped { cause, partial: None };
        }
        if let Some(threads) = &self.threads {
            threads.interrupt();
        }
        let (answer, used) = search.and_then(|search| self.salvage(search)).unzip();
        let mut remark = INCOMPLETE.to_owned();
        let (used, found) = (used.unwrap_or(0), self.state.found.len());
        if used < found {
            remark += &format!(", and there was time to sort only {used} of the {found} cosets found");
        }
        if let Some(path) = self.watch.settings.checkpoint.as_ref().filter(|_| search.is_some()) {
            remark += &format!("; the same run resumes from {}", path.display());
        }
        let answer = answer.unwrap_or_else(|| Outcome::of_nothing(self.statement));
        Stopped { cause, partial: Some((answer.into(), remark)) }
    }

    /// The answer from as many of the cosets found as there is time and memory for, and their number.
    ///
    /// Each attempt takes eight times as many as the last, so those that are thrown away cost little.
    fn salvage(&self, search: &Arc<Search>) -> Option<(Outcome, usize)> {
        let since = Instant::now();
        let ceiling =
            self.watch.settings.memory_limit.map(|limit| resident_bytes().max(limit).saturating_add(limit / 8));
        let has_room = || since.elapsed() < SALVAGE_GRACE && ceiling.is_none_or(|most| resident_bytes() <= most);
        // The old threads may be stuck in a long step.
        let threads = Threads::new(self.watch.settings.threads).ok()?;
        let mut found: Vec<&Coset> = self.state.found.iter().collect();
        found.sort_by_key(|coset| std::cmp::Reverse(coset.dimension()));
        let (mut best, mut count) = (None, 0);
        while count < found.len() {
            count = found.len().min((count * 8).max(16));
            let part = found[..count].iter().copied().cloned().collect();
            let pending = threads.start(self.finisher(search, part, false));
            let answer = std::iter::from_fn(|| has_room().then(|| pending.within(TICK))).flatten().next();
            let Some(Ok(answer)) = answer else { break };
            best = Some((answer, count));
        }
        best
    }
}

/// The answer to a small problem, made on the calling thread, if that takes only a moment.
pub(crate) fn at_once(settings: &Settings, statement: &Statement) -> Option<Outcome> {
    let is_plain = statement.is_small() && settings.checkpoint.is_none() && settings.certificate.is_none();
    let solve = || {
        let closure = Search::new(&statement.system, settings.up_to_symmetry)?.to_the_end()?;
        Outcome::new(statement.clone(), closure, true, settings.up_to_symmetry)
    };
    is_plain.then(|| interrupt::briefly(tuning::BRIEF_FUEL, solve))??.ok()
}

/// A run of the paper's method, which is one job.
pub(crate) fn by_leroux(settings: &Settings, statement: &Arc<Statement>) -> Result<Outcome, Stopped> {
    let (own, up_to_symmetry) = (Statement::clone(statement), settings.up_to_symmetry);
    let is_region_only = settings.region_only;
    let (saves, certifies) = (settings.checkpoint.is_some(), settings.certificate.is_some());
    let job = move || {
        if saves {
            return Err(Refusal::Unsuitable("only the default method can save a checkpoint".into()));
        }
        if certifies {
            return Err(Refusal::Unsuitable("only the default method can write a certificate".into()));
        }
        let mut closure = leroux::solve(&own.system)?;
        if up_to_symmetry && own.is_only_equations() {
            closure = closure.up_to_symmetry(&own.system)?;
        }
        Ok(Outcome::new(own, closure, true, up_to_symmetry)?.in_region_only(is_region_only))
    };
    in_one_job(settings, statement, job)
}

/// A run for a problem with rational unknowns, which is one job too.
pub(crate) fn for_all_values(settings: &Settings, statement: &Arc<Statement>) -> Result<Outcome, Stopped> {
    let own = Statement::clone(statement);
    in_one_job(settings, statement, move || Outcome::for_all_values(own))
}

fn in_one_job(
    settings: &Settings,
    statement: &Statement,
    job: impl FnOnce() -> Result<Outcome> + Send + 'static,
) -> Result<Outcome, Stopped> {
    settings.watched(job).flatten().map_err(|cause| {
        let partial = cause.is_stop().then(|| (Outcome::of_nothing(statement).into(), INCOMPLETE.to_owned()));
        Stopped { cause, partial }
    })
}
