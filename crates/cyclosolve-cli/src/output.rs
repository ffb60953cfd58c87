//! Standard output: finished texts, short replies, and lists that are printed while they are made.

use std::io::{self, BufWriter, IsTerminal, Write, stderr, stdout};
use std::path::Path;
use std::time::{Duration, Instant};

use cyclosolve::{Error, Format, Problem};
use same_file::Handle;

use crate::failure::Failure;
use crate::guard::{Guard, Phase};

/// A list is shown at least this often, if it has grown.
const FLUSH_INTERVAL: Duration = Duration::from_millis(50);

pub struct Output<'a> {
    pub guard: &'a Guard,
    pub format: Format,
}

/// A JSON array of texts that need no escapes: numbers, and names of unknowns.
pub fn strings<T: ToString>(items: &[T]) -> String {
    let items: Vec<String> = items.iter().map(|item| format!("\"{}\"", item.to_string())).collect();
    format!("[{}]", items.join(","))
}

/// The members of a JSON reply that say how the problem was read.
fn reading(problem: &Problem) -> String {
    let roles: Vec<String> =
        problem.roles().iter().map(|role| format!("\"{}\":\"{}\"", role.name, role.kind)).collect();
    let warnings = Some(problem.warnings()).filter(|warnings| !warnings.is_empty());
    let warnings =
        warnings.map_or(String::new(), |warnings| format!(", \"warnings\": {}", serde_json::json!(warnings)));
    format!("\"variables\": {}, \"roles\": {{{}}}{warnings}", strings(&problem.variables()), roles.join(","))
}

pub fn warn(problem: &Problem) {
    problem.warnings().iter().for_each(|warning| drop(writeln!(stderr(), "warning: {warning}")));
}

/// Refuses a certificate that would take the place of the problem or of the answer.
pub fn check_certificate(path: &Path, problem: Option<&Path>, format: Format) -> Result<(), Failure> {
    // Only a plain file is opened here: a pipe would wait for its writer.
    let own = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let problem = problem.filter(|problem| problem.is_file()).map_or_else(Handle::stdin, Handle::from_path);
    if path == Path::new("-") || own.is_some() && [problem.ok(), Handle::stdout().ok()].contains(&own) {
        let message = "needs a file of its own, which holds neither the problem nor the answer";
        return Err(Failure::usage(format!("the certificate {} {message}", path.display())));
    }
    if format != Format::Json {
        let _ = writeln!(stderr(), "note: a certificate is checked against the answer that --json writes beside it");
    }
    Ok(())
}

/// For a person at a terminal, since the reply to a question has only its items.
pub fn show_roles(problem: &Problem) {
    let roles = problem.roles();
    for alike in roles.chunk_by(|a, b| a.kind == b.kind).filter(|_| stderr().is_terminal()) {
        let names: Vec<&str> = alike.iter().map(|role| role.name.as_str()).collect();
        let _ = writeln!(stderr(), "# {}: {}", names.join(", "), alike[0].kind);
    }
}

impl Output<'_> {
    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    pub fn print(&self, text: &str) -> Result<(), Failure> {
        self.guard.enter(Phase::Printing);
        Failure::of_writing(stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush()))
    }

    /// A reply of one line: `text`, or an object with the JSON `members`.
    pub fn reply(&self, problem: &Problem, text: &str, members: &str) -> Result<(), Failure> {
        let json = format!("{{\"format\": 1, \"complete\": true, {}, {members}}}", reading(problem));
        self.print(&format!("{}\n", if self.is_json() { &json } else { text }))
    }

    /// Prints items, one a line, until they end or the run must. In JSON they are the array `key`.
    pub fn list(
        &self,
        problem: &Problem,
        key: &str,
        items: impl Iterator<Item = Result<String, Error>>,
    ) -> Result<(), Failure> {
        self.guard.enter(Phase::Listing);
        let mut cause = None;
        let items = items.map_while(|item| {
            let item = self.guard.cause().map_or_else(|| Ok(item?), |cause| Err(Failure::cut_short(cause)));
            item.map_err(|failure| cause = Some(failure)).ok()
        });
        let mut out = BufWriter::with_capacity(1 << 16, stdout());
        let written = self.write_items(&mut out, problem, key, items).and_then(|count| {
            match (self.format, &cause) {
                (Format::Json, None) => writeln!(out, "\n], \"complete\": true}}")?,
                (Format::Json, Some(Failure { stopped, .. })) => {
                    writeln!(out, "\n], \"complete\": false, \"stopped\": \"{}\"}}", stopped.unwrap_or("too large"))?
                }
                (_, Some(_)) => writeln!(out, "# incomplete")?,
                (Format::Text, None) if count == 0 => writeln!(out, "no {key}")?,
                _ => {}
            }
            out.flush()
        });
        Failure::of_writing(written)?;
        cause.map_or(Ok(()), Err)
    }

    fn write_items(
        &self,
        out: &mut impl Write,
        problem: &Problem,
        key: &str,
        items: impl Iterator<Item = String>,
    ) -> io::Result<u64> {
        let variables = problem.variables();
        match self.format {
            Format::Json => write!(out, "{{\"format\": 1, {}, \"{key}\": [", reading(problem))?,
            Format::Csv => writeln!(
                out,
                "{}",
                variables.iter().fold("order".to_owned(), |row, name| row + "," + name + " (turns)")
            )?,
            _ => {}
        }
        let (mut count, mut flushed) = (0, Instant::now());
        for item in items {
            match (self.is_json(), count) {
                (true, 0) => write!(out, "\n  {item}"),
                (true, _) => write!(out, ",\n  {item}"),
                (false, _) => writeln!(out, "{item}"),
            }?;
            count += 1;
            // The first items may be followed by a long search for the next.
            if count < 100 || flushed.elapsed() > FLUSH_INTERVAL {
                out.flush()?;
                flushed = Instant::now();
            }
        }
        Ok(count)
    }
}
