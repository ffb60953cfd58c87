//! The `cyclosolve-check` command.

use std::fs::File;
use std::io::{Read, Write, stderr, stdin, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cyclosolve_check::{Claim, Failure};

const USAGE: &str = "\
Usage: cyclosolve-check ANSWER CERTIFICATE

Checks the two files that `cyclosolve --json --certificate CERTIFICATE > ANSWER` wrote. One may be -, standard input.
Exit status: 0 if the claim is proved, 1 if it is not, 2 if a file cannot be read as an answer or a certificate.";

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &arguments[..] {
        [answer, certificate] => check(answer, certificate),
        [flag] if flag == "--help" || flag == "-h" => Ok(USAGE.to_owned()),
        [flag] if flag == "--version" || flag == "-V" => Ok(format!("cyclosolve-check {}", env!("CARGO_PKG_VERSION"))),
        _ => Err(Failure::Unreadable(format!("two files are needed\n{USAGE}"))),
    };
    // The status tells the verdict even where nothing can be written.
    let _ = match &outcome {
        Ok(report) => writeln!(stdout(), "{report}"),
        Err(failure) => writeln!(stderr(), "error: {failure}"),
    };
    ExitCode::from(outcome.map_or_else(|failure| if let Failure::Unproved(_) = failure { 1 } else { 2 }, |_| 0))
}

fn check(answer: &Path, certificate: &Path) -> Result<String, Failure> {
    let (answer, certificate) = (open(answer)?, open(certificate)?);
    let claim = Claim::read(answer)?;
    let _ = writeln!(stdout(), "{claim}");
    claim.check(certificate)?;
    Ok("The claim is proved.".to_owned())
}

fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    let unreadable = |cause| Failure::Unreadable(format!("cannot read {}: {cause}", path.display()));
    Ok(if path == "-" { Box::new(stdin()) } else { Box::new(File::open(path).map_err(unreadable)?) })
}
