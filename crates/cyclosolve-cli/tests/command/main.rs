//! The command, run as a user runs it. One test program holds all of these, so that it is linked once.

mod cases;
mod certificates;
mod docs;
mod long_runs;
mod numbers;
mod pruning;
mod questions;
mod readings;
mod usage;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// What a finished command left.
#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ran {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) -> Ran {
        assert!(self.status == Some(status) && self.err.contains(message), "expected {status}, {message:?}: {self:?}");
        self
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclosolve"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &[&str]) -> Ran {
    run_on(arguments, "")
}

fn run_on(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut child = command(arguments).spawn().unwrap();
    // A command that refuses its arguments reads nothing.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

/// The output of a command that must succeed in silence.
#[track_caller]
fn output(arguments: &[&str]) -> String {
    let ran = run(arguments);
    assert!(ran.status == Some(0) && ran.err.is_empty(), "{arguments:?}: {ran:?}");
    ran.out
}

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}
