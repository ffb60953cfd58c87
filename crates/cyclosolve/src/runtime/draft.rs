//! The file of a certificate, which gets its name only when it is whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::support::{Refusal, Result};

/// Where a certificate is to go.
#[derive(Clone)]
pub(super) struct Destination {
    /// As it was given.
    path: PathBuf,
    /// The file that is replaced, behind any link; `None` for a pipe or a device, which is written as it is.
    real: Option<PathBuf>,
}

/// A certificate being written. If it is dropped, it is gone.
pub(super) struct Draft(Option<NamedTempFile>);

impl Destination {
    /// Fails at once if nothing could be written there, and not after a long search.
    pub(super) fn of(path: &Path, others: &[PathBuf]) -> Result<Destination> {
        let real = resolved(path);
        if others.iter().any(|other| resolved(other) == real) {
            return Err(Refusal::Unsuitable(format!(
                "the certificate {} would overwrite the checkpoint",
                path.display()
            )));
        }
        let kind = fs::metadata(path).map(|found| found.file_type());
        let is_special = kind.as_ref().is_ok_and(|kind| !kind.is_file());
        let destination = Destination { path: path.to_owned(), real: (!is_special).then_some(real) };
        if kind.is_ok_and(|kind| kind.is_dir()) || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(destination.failure(&io::Error::other("it is a folder")));
        }
        if is_special { Ok(destination) } else { destination.begin().map(|_| destination) }
    }

    /// A place for a file about as large as the certificate.
    pub(super) fn folder(&self) -> PathBuf {
        self.real.as_ref().and_then(|real| real.parent()).map_or_else(std::env::temp_dir, Path::to_owned)
    }

    pub(super) fn begin(&self) -> Result<(Draft, File)> {
        let begin = || {
            if self.real.is_none() {
                return Ok((Draft(None), File::options().write(true).open(&self.path)?));
            }
            let create = |path: &Path| File::create_new(path);
            let draft = tempfile::Builder::new().prefix(".cyclosolve-draft-").make_in(self.folder(), create)?;
            draft.as_file().try_clone().map(|file| (Draft(Some(draft)), file))
        };
        begin().map_err(|cause| self.failure(&cause))
    }

    pub(super) fn finish(&self, Draft(draft): Draft) -> Result<()> {
        let Some((draft, real)) = draft.zip(self.real.as_ref()) else { return Ok(()) };
        let finished = draft.as_file().sync_all().and_then(|()| draft.persist(real).map_err(|refusal| refusal.error));
        finished.map(drop).map_err(|cause| self.failure(&cause))
    }

    pub(super) fn failure(&self, cause: &io::Error) -> Refusal {
        Refusal::System(format!("the certificate {} cannot be written: {cause}", self.path.display()))
    }
}

/// The path without links, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_folder = || Some(fs::canonicalize(absolute.parent()?).ok()?.join(absolute.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or(absolute)
}
