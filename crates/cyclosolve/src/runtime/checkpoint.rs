//! The state of a search, and the file that holds it.
//!
//! It is text. Its lines are: `cyclosolve checkpoint 3`; the [`Subject`] as JSON; the record of each block, with the
//! group that pruned it, as one JSON list; each coset found as JSON; the [`Rest`] as JSON; and `crc32` with the
//! checksum of all bytes before that line. Version 1 lacks the records, and before version 3 no case has a path.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::spool::Mark;
use crate::descent::{BlockRecord, WorkUnit};
use crate::problem::Statement;
use crate::read;
use crate::support::{Refusal, Result};
use crate::torus::{Coset, System};

const MAGIC: &str = "cyclosolve checkpoint ";
pub(super) const VERSION: &str = "3";

/// What a search is of. Its units mean nothing for another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Subject {
    pub(super) problem: Vec<String>,
    pub(super) system: System,
    pub(super) up_to_symmetry: bool,
    #[serde(default)]
    pub(super) region_only: bool,
}

impl Subject {
    /// Whether it has the same unknowns, equations and conditions, however they were written.
    fn is_same_problem(&self, other: &Subject) -> bool {
        let read = |lines: &[String]| {
            read::statement(&lines.join("\n")).ok().map(|read| Statement { understood: Vec::new(), ..read })
        };
        self.system == other.system
            && (self.problem == other.problem
                || read(&self.problem).is_some_and(|own| Some(own) == read(&other.problem)))
    }
}

/// How far a search has come. The answer is made of `found` and of what `waiting` will find.
#[derive(Default)]
pub(super) struct State {
    /// `None` only as read from version 1.
    pub(super) records: Option<Vec<BlockRecord>>,
    /// It only grows, at its end.
    pub(super) found: Vec<Coset>,
    pub(super) waiting: Vec<WorkUnit>,
    pub(super) done: u64,
    /// As it was read, for a search that certifies.
    pub(super) proof: Option<Mark>,
}

#[derive(Serialize, Deserialize)]
struct Rest<U> {
    done: u64,
    waiting: Vec<U>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proof: Option<Mark>,
}

/// A checkpoint file, held against other runs for as long as this value lives.
pub(super) struct Checkpoint {
    path: PathBuf,
    lock: (PathBuf, File),
    /// The lines that later saves repeat, and how many cosets they hold, so that each is encoded once.
    settled: Vec<u8>,
    cosets: usize,
}

impl Checkpoint {
    /// Takes the file, and reads its state if it exists.
    pub(super) fn open(path: &Path, subject: &Subject) -> Result<(Checkpoint, Option<State>)> {
        let refusal = |reason: &str| refusal(path, reason);
        // Through a link, the file itself is replaced.
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if real.file_name().is_none() || fs::metadata(&real).is_ok_and(|found| !found.is_file()) {
            return Err(refusal("is not a file"));
        }
        let lock_path = beside(&real, "lock");
        let lock = File::create(&lock_path).map_err(|cause| unwritable(path, &cause))?;
        // Some network file systems have no locks. The checksum still guards against two writers there.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(refusal("is in use by another run"));
        }
        let mut settled = format!("{MAGIC}{VERSION}\n").into_bytes();
        push_line(&mut settled, subject);
        let checkpoint = Checkpoint { path: real, lock: (lock_path, lock), settled, cosets: 0 };
        let state = match read_if_ours(&checkpoint.path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            Err(cause) => return Err(refusal(&format!("cannot be read: {cause}"))),
            Ok(bytes) => {
                let (saved, state) = decode(&bytes).map_err(|reason| refusal(&reason))?;
                if !saved.is_same_problem(subject) {
                    return Err(refusal("belongs to another problem"));
                }
                if saved.up_to_symmetry != subject.up_to_symmetry {
                    let how = if saved.up_to_symmetry { "up to symmetry" } else { "that is not up to symmetry" };
                    return Err(refusal(&format!("belongs to a search {how}")));
                }
                if saved.region_only != subject.region_only {
                    return Err(refusal(if saved.region_only {
                        "belongs to a search of the region only"
                    } else {
                        "belongs to a search that is not of the region only"
                    }));
                }
                Some(state)
            }
        };
        Ok((checkpoint, state))
    }

    /// Notes what the search is made of. It comes before the first save.
    pub(super) fn begin(&mut self, records: &[BlockRecord]) {
        push_line(&mut self.settled, &records);
    }

    /// Replaces the file in one step: whenever the process dies, it holds either the old state or the new.
    pub(super) fn save<'a>(
        &mut self,
        found: &[Coset],
        waiting: impl IntoIterator<Item = &'a WorkUnit>,
        done: u64,
        proof: Option<Mark>,
    ) -> Result<()> {
        found[self.cosets..].iter().for_each(|coset| push_line(&mut self.settled, coset));
        self.cosets = found.len();
        let mut end = Vec::new();
        push_line(&mut end, &Rest { done, waiting: waiting.into_iter().collect(), proof });
        end.extend(checksum_line(&[&self.settled, &end]).bytes());

        let draft = beside(&self.path, "draft");
        let replace = || {
            let mut file = File::create(&draft)?;
            file.write_all(&self.settled)?;
            file.write_all(&end)?;
            file.sync_all()?;
            fs::rename(&draft, &self.path)
        };
        replace().map_err(|cause| {
            let _ = fs::remove_file(&draft);
            unwritable(&self.path, &cause)
        })
    }
}

impl Drop for Checkpoint {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.lock.0);
    }
}

fn unwritable(path: &Path, cause: &io::Error) -> Refusal {
    Refusal::System(format!("the checkpoint {} cannot be written: {cause}", path.display()))
}

pub(super) fn refusal(path: &Path, reason: &str) -> Refusal {
    Refusal::Checkpoint(format!("the checkpoint {} {reason}; nothing was changed", path.display()))
}

/// A hidden name in the folder of `path`, so that a rename stays within one file system.
fn beside(path: &Path, role: &str) -> PathBuf {
    let mut name = std::ffi::OsString::from(".");
    name.push(path.file_name().unwrap_or_default());
    name.push(format!(".cyclosolve-{role}"));
    path.with_file_name(name)
}

/// The file's bytes, or only its first few if they show that it is something else, which may be huge.
fn read_if_ours(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    (&file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == MAGIC.as_bytes() {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn push_line(bytes: &mut Vec<u8>, value: &impl Serialize) {
    serde_json::to_writer(&mut *bytes, value).expect("memory takes any JSON");
    bytes.push(b'\n');
}

fn checksum_line(parts: &[&[u8]]) -> String {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    format!("crc32 {:08x}\n", hasher.finalize())
}

/// Reads a file's bytes. The error completes the sentence "the checkpoint …".
pub(super) fn decode(bytes: &[u8]) -> Result<(Subject, State), String> {
    let Some(after_magic) = bytes.strip_prefix(MAGIC.as_bytes()) else {
        let what = if bytes.is_empty() { "is empty" } else { "is damaged, or is some other kind of file" };
        return Err(format!("{what} (to start afresh, name a file that does not exist)"));
    };
    let version = after_magic.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if !["1", "2", VERSION].iter().any(|known| known.as_bytes() == version) {
        return Err(format!("is damaged, or of a later version than {VERSION}"));
    }
    let (body, last) = bytes.split_at(bytes.len().saturating_sub(checksum_line(&[]).len()));
    if last != checksum_line(&[body]).as_bytes() {
        return Err("is damaged: its checksum is wrong".to_owned());
    }
    let lines: Vec<&[u8]> = body.split(|&byte| byte == b'\n').collect();
    let [_, subject, found @ .., rest, b""] = lines.as_slice() else {
        return Err("is damaged: lines are missing".to_owned());
    };
    let read = || {
        let Rest { done, waiting, proof } = serde_json::from_slice(rest)?;
        let (records, found) = found.split_at(usize::from(version != b"1" && !found.is_empty()));
        let records = records.first().map(|line| serde_json::from_slice(line)).transpose()?;
        let found = found.iter().map(|line| serde_json::from_slice(line)).collect::<Result<_, _>>()?;
        Ok((serde_json::from_slice(subject)?, State { records, found, waiting, done, proof }))
    };
    read().map_err(|cause: serde_json::Error| format!("is damaged: {cause}"))
}

/// Reads the bytes as a checkpoint, for the fuzzer. A wrong checksum is mended first, so that it gets past that.
#[cfg(fuzzing)]
pub fn fuzz_checkpoint(bytes: &[u8]) {
    use crate::descent::Search;
    use crate::support::Flag;

    let _ = decode(bytes);
    let body = &bytes[..bytes.len().saturating_sub(checksum_line(&[]).len())];
    let Ok((subject, mut state)) = decode(&[body, checksum_line(&[body]).as_bytes()].concat()) else { return };
    // A run goes on only if the subject is its own, which the reader made.
    let Ok(statement) = crate::read::statement(&subject.problem.join("\n")) else { return };
    if statement.system == subject.system
        && let Ok(mut search) = Search::new(&statement.system, subject.up_to_symmetry)
        && search.resume(state.records.as_deref(), &mut state.waiting, &mut state.found) == Ok(true)
    {
        let pause = Flag::default();
        pause.raise();
        search.run(state.waiting, &pause, 0);
        let _ = search.finish(state.found);
    }
}
