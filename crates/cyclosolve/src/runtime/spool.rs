//! The pieces of a proof, which are kept in a file until the search has ended.
//!
//! After its first line the file has, for each piece, a line with its hole and its length, and then its bytes. It only
//! grows. Beside a checkpoint it has a name, and the checkpoint says how much of it counts.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::descent::Piece;
use crate::support::{Refusal, Result, interrupt};

/// The version is that of the certificate that the pieces are for.
const HEAD: &str = "cyclosolve pieces 1\n";

/// How far a spool has come.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Mark {
    length: u64,
    crc32: u32,
    /// How many rounds have been given a serial number.
    rounds: u32,
}

pub(super) struct Spool {
    file: File,
    /// For messages.
    place: String,
    mark: Mark,
    /// Where the piece of each hole starts, and its length.
    index: FxHashMap<u64, (u64, usize)>,
}

/// The file of the pieces that belong to a checkpoint.
pub(super) fn path_beside(checkpoint: &Path) -> PathBuf {
    let mut name = checkpoint.as_os_str().to_owned();
    name.push(".pieces");
    name.into()
}

impl Spool {
    /// In a file without a name, which goes when the process does.
    pub(super) fn unnamed(folder: &Path) -> Result<Spool> {
        let place = format!("a temporary file in {}", folder.display());
        Spool::begin(tempfile::tempfile_in(folder).map_err(|cause| failure(&place, &cause))?, place)
    }

    /// Replaces the file, unless that is something else than pieces.
    pub(super) fn named(path: &Path) -> Result<Spool> {
        let (place, mut head) = (path.display().to_string(), Vec::new());
        let mut replace = || {
            let file = OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path)?;
            (&file).take(HEAD.len() as u64).read_to_end(&mut head)?;
            if !HEAD.as_bytes().starts_with(&head) {
                return Err(io::Error::other("it is some other file"));
            }
            file.set_len(0).map(|()| file)
        };
        Spool::begin(replace().map_err(|cause| failure(&place, &cause))?, place)
    }

    fn begin(file: File, place: String) -> Result<Spool> {
        let mut spool = Spool { file, place, mark: Mark::default(), index: FxHashMap::default() };
        spool.write(HEAD.as_bytes()).map(|()| spool)
    }

    /// The spool as it was at the mark, if the file still has all that. What follows is overwritten later.
    pub(super) fn resumed(path: &Path, mark: Mark) -> Option<Spool> {
        let file = OpenOptions::new().read(true).write(true).open(path).ok()?;
        let (mut reader, mut hasher) = (BufReader::new((&file).take(mark.length)), crc32fast::Hasher::new());
        let (mut index, mut offset, mut bytes) = (FxHashMap::default(), 0, Vec::new());
        while offset < mark.length && !interrupt::is_raised() {
            bytes.clear();
            let start = offset + reader.read_until(b'\n', &mut bytes).ok().filter(|&length| length > 0)? as u64;
            if offset > 0 || bytes != HEAD.as_bytes() {
                let (hole, length) = std::str::from_utf8(&bytes).ok()?.trim_end().split_once(' ')?;
                let (hole, length) = (hole.parse().ok()?, length.parse().ok()?);
                index.insert(hole, (start, (&mut reader).take(length).read_to_end(&mut bytes).ok()?));
            }
            hasher.update(&bytes);
            offset += bytes.len() as u64;
        }
        (hasher.finalize() == mark.crc32).then(|| Spool { file, place: path.display().to_string(), mark, index })
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = self.file.seek(SeekFrom::Start(self.mark.length)).and_then(|_| self.file.write_all(bytes));
        written.map_err(|cause| failure(&self.place, &cause))?;
        let mut hasher = crc32fast::Hasher::new_with_initial(self.mark.crc32);
        hasher.update(bytes);
        (self.mark.length, self.mark.crc32) = (self.mark.length + bytes.len() as u64, hasher.finalize());
        Ok(())
    }

    pub(super) fn append(&mut self, pieces: &[Piece]) -> Result<()> {
        let mut bytes = Vec::new();
        for (hole, text) in pieces {
            bytes.extend(format!("{hole} {}\n", text.len()).bytes());
            self.index.insert(*hole, (self.mark.length + bytes.len() as u64, text.len()));
            bytes.extend_from_slice(text.as_bytes());
        }
        self.write(&bytes)
    }

    /// A serial number that no earlier round has had.
    pub(super) fn next_round(&mut self) -> Result<u32> {
        let next = self.mark.rounds.checked_add(1);
        self.mark.rounds = next.ok_or_else(|| Refusal::TooLarge("the proof has too many pieces".into()))?;
        Ok(self.mark.rounds)
    }

    /// The mark for a checkpoint, once all before it is on the disk.
    pub(super) fn settle(&self) -> Result<Mark> {
        self.file.sync_data().map(|()| self.mark).map_err(|cause| failure(&self.place, &cause))
    }

    pub(super) fn piece(&mut self, hole: u64) -> Result<String> {
        let mut read = || {
            let (start, length) = *self.index.get(&hole).ok_or_else(|| io::Error::other("a piece is missing"))?;
            let mut bytes = vec![0; length];
            self.file.seek(SeekFrom::Start(start)).and_then(|_| self.file.read_exact(&mut bytes))?;
            String::from_utf8(bytes).map_err(io::Error::other)
        };
        read().map_err(|cause| failure(&self.place, &cause))
    }
}

fn failure(place: &str, cause: &io::Error) -> Refusal {
    Refusal::System(format!("the pieces of the certificate cannot be kept in {place}: {cause}"))
}
