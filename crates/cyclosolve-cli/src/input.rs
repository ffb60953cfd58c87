//! Problems and saved answers, from arguments and files.

use std::fs::File;
use std::io::{Read, stdin};
use std::path::Path;

use cyclosolve::{Answer, Error, Problem};

use crate::args::Source;
use crate::failure::Failure;

/// The problem that the command line gives, if it gives one.
pub fn problem(source: &Source) -> Result<Option<Problem>, Failure> {
    if let Some(path) = &source.file {
        return from_file(path, Problem::from_reader).map(Some);
    }
    if source.equations.is_empty() {
        return Ok(None);
    }
    Problem::parse(&arguments(source)).map(Some).map_err(|error| {
        let mut failure = Failure::in_source(&error, "arguments");
        if let Some(name) = source.equations.iter().find(|line| Path::new(line).is_file()) {
            failure.report += &format!("\nTo read the problem from that file, write: -f {name}");
        }
        failure
    })
}

/// The semicolon keeps an argument that starts with a sign from continuing the one before.
fn arguments(source: &Source) -> String {
    source.equations.iter().map(|line| line.trim_start()).collect::<Vec<_>>().join(";\n")
}

/// A saved answer, with the arguments as further conditions.
pub fn answer(path: &Path, source: &Source) -> Result<Answer, Failure> {
    let answer = from_file(path, Answer::from_reader)?;
    if source.equations.is_empty() {
        return Ok(answer);
    }
    answer.subject_to(&arguments(source)).map_err(|error| Failure::in_source(&error, "arguments"))
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    let unreadable = |cause| Failure::usage(format!("cannot read {}: {cause}", path.display()));
    Ok(if path == Path::new("-") { Box::new(stdin()) } else { Box::new(File::open(path).map_err(unreadable)?) })
}

/// Opens a file, and names it in what `read` finds wrong.
pub fn from_file<T>(path: &Path, read: impl FnOnce(Box<dyn Read>) -> Result<T, Error>) -> Result<T, Failure> {
    let name = if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() };
    read(open(path)?).map_err(|error| {
        let mut failure = Failure::in_source(&error, &name);
        if error.position().is_none() {
            failure.report = format!("error: {name}: {error}");
        }
        failure
    })
}
