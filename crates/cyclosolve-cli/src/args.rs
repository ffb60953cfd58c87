//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use cyclosolve::{Format, Int, Method};

const FORMATS: [&str; 8] = ["text", "json", "latex", "math", "csv", "sage", "gp", "svg"];

const EXAMPLES: &str = "\
Examples:
  cyclosolve 'x + y - 1'                            all solutions in roots of unity
  cyclosolve 'cos(a) + cos(b) = 1/2' '0 < a <= b < pi'
  cyclosolve --factors 'x^(10^100) + x^2 + 1'       cyclotomic factors, at any degree
  cyclosolve --up-to-symmetry --format latex -f problem.txt
  cyclosolve --json --checkpoint state -f problem.txt > answer.json
  cyclosolve verify answer.json -f problem.txt
  cyclosolve --json --certificate proof -f problem.txt > answer.json
  cyclosolve-check answer.json proof                a small program checks that nothing is missing";

const STATUSES: &str = "\
Exit status:
  0  a complete answer, also if it is \"none\" or \"no\"
  1  output could not be written, or verify found the answer wrong
  2  bad input or usage
  3  a limit was reached or the run was interrupted: what was printed is incomplete";

/// Finds all solutions in roots of unity, or in rational multiples of pi, of polynomial and trigonometric equations
#[derive(Parser)]
#[command(name = "cyclosolve", version, before_help = EXAMPLES, after_help = STATUSES)]
#[command(arg_required_else_help = true, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub source: Source,
    /// Take the answer from a file that --json wrote, instead of solving; arguments are then further conditions, or values such as n=7
    #[arg(long, value_name = "ANSWER")]
    #[arg(conflicts_with_all = ["file", "method", "up_to_symmetry", "checkpoint", "any", "at", "at_order"])]
    pub load: Option<PathBuf>,

    /// The same as --format json
    #[arg(long, conflicts_with = "format", help_heading = "Output")]
    json: bool,
    /// How to write the answer
    #[arg(long, default_value = "text", help_heading = "Output")]
    #[arg(value_parser = PossibleValuesParser::new(FORMATS).try_map(|name| name.parse::<Format>()))]
    format: Format,
    /// Also write to this file a proof that the answer is complete, which cyclosolve-check checks against --json
    #[arg(long, value_name = "CERT", conflicts_with_all = ["Questions", "load"], help_heading = "Output")]
    pub certificate: Option<PathBuf>,
    /// Leave the cosets out of the JSON answer, so that the search may use the inequalities; other formats need no flag
    #[arg(long, conflicts_with_all = ["certificate", "load"], help_heading = "Output")]
    pub region_only: bool,
    /// Give one solution of each orbit of the problem's symmetries, and the group
    #[arg(long, conflicts_with = "Questions", help_heading = "Output")]
    pub up_to_symmetry: bool,

    /// The number of solutions whose order divides N, as a formula in N
    #[arg(long, help_heading = "Questions (one at most, in place of the answer)")]
    #[arg(conflicts_with_all = ["factors", "any", "at", "at_order", "points", "order_up_to", "orders", "components"])]
    #[arg(conflicts_with_all = ["conjugates", "certificate", "up_to_symmetry"])]
    pub count: bool,
    #[command(flatten, next_help_heading = "Questions (one at most, in place of the answer)")]
    pub questions: Questions,

    /// How to search; leroux is the published algorithm, a slow second opinion
    #[arg(long, default_value = "descent", conflicts_with_all = ["any", "at", "at_order"], help_heading = "Running")]
    #[arg(value_parser = PossibleValuesParser::new(["descent", "leroux"]).try_map(|name| name.parse::<Method>()))]
    pub method: Method,
    /// Save the search in this file every few seconds, and resume from it if it exists
    #[arg(long, value_name = "STATE", conflicts_with_all = ["any", "at", "at_order"], help_heading = "Running")]
    pub checkpoint: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Running")]
    pub limits: Limits,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check a saved answer: prove its entries, and search for missing points up to an order
    Verify {
        /// A file that --json wrote; without equations or --file, it is checked against the problem that it records
        answer: PathBuf,
        #[command(flatten)]
        source: Source,
        /// Prove with this file, which --certificate wrote, that no solution of any order is missing
        #[arg(long, value_name = "CERT")]
        certificate: Option<PathBuf>,
        /// Search all points of order up to N [default: what takes a few seconds]
        #[arg(long, value_name = "N", value_parser = count::<{ u64::MAX }>)]
        order_up_to: Option<u64>,
        #[command(flatten)]
        limits: Limits,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that is to read it
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Source {
    /// An equation (f alone means f = 0), a condition on angles, or an exclusion f != g
    #[arg(value_name = "EQUATION")]
    pub equations: Vec<String>,
    /// Read the problem from a file, one equation a line; - is standard input
    #[arg(short, long, conflicts_with = "equations")]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
#[group(multiple = false)]
pub struct Questions {
    /// The cyclotomic factors of a polynomial in one unknown, with multiplicities
    #[arg(long)]
    pub factors: bool,
    /// Is there a solution? Stops at the first, and shows it
    #[arg(long)]
    pub any: bool,
    /// Is this point a solution? 'x=1/6, y=5/6' in turns, or 'a=pi/5'
    #[arg(long, value_name = "POINT")]
    pub at: Option<String>,
    /// Are the roots of unity of order M solutions? M may be huge, such as 10^100+1
    #[arg(long, value_name = "M", value_parser = order)]
    pub at_order: Option<Int>,
    /// List all solutions, if they are finitely many
    #[arg(long)]
    pub points: bool,
    /// List the solutions whose order divides N; with --count, give their number
    #[arg(long, value_name = "N", value_parser = order)]
    pub order_dividing: Option<Int>,
    /// List the solutions whose order is at most N
    #[arg(long, value_name = "N", value_parser = order)]
    pub order_up_to: Option<Int>,
    /// The set of the orders of the solutions
    #[arg(long)]
    pub orders: bool,
    /// List the maximal connected components
    #[arg(long)]
    pub components: bool,
    /// List every Galois conjugate of every entry of the answer
    #[arg(long)]
    pub conjugates: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Limits {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count::<1024>)]
    pub threads: Option<u64>,
    /// Stop after this many seconds, and print what was found
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop at this much memory, such as 500M or 2GiB (a bare number is megabytes), and print what was found
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub memory_limit: Option<u64>,
}

impl Cli {
    /// Reads the process's arguments, or says what is wrong with them.
    pub fn read() -> Result<Cli, clap::Error> {
        let mut arguments: Vec<OsString> = std::env::args_os().collect();
        // A space before its minus sign keeps an equation from being taken for an option.
        for i in 1..arguments.len() {
            let names_a_file = ["-f", "--file", "--load", "--checkpoint", "--certificate"]
                .iter()
                .any(|flag| arguments[i - 1] == *flag);
            if let Some(text) = arguments[i].to_str().filter(|text| !names_a_file && is_negated_expression(text)) {
                arguments[i] = format!(" {text}").into();
            }
        }
        Cli::try_parse_from(arguments)
    }

    pub fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }
}

/// Whether an argument with a leading minus sign is mathematics. `-j` and `--name=value` are options, known or not.
fn is_negated_expression(argument: &str) -> bool {
    match (argument.strip_prefix("--"), argument.strip_prefix('-')) {
        (Some(long), _) => !long.bytes().take_while(|&b| b != b'=').all(|b| b.is_ascii_alphanumeric() || b == b'-'),
        (None, Some(short)) => !short.bytes().all(|b| b.is_ascii_alphabetic()),
        (None, None) => false,
    }
}

fn count<const MOST: u64>(text: &str) -> Result<u64, String> {
    let most = if MOST == u64::MAX { String::new() } else { format!(" and at most {MOST}") };
    let number = text.parse().ok().filter(|n| (1..=MOST).contains(n));
    number.ok_or_else(|| format!("expected a whole number, at least 1{most}"))
}

fn order(text: &str) -> Result<Int, String> {
    let order = Int::evaluate(text).map_err(|error| error.to_string())?;
    if order > Int::from(0) { Ok(order) } else { Err("an order is at least 1".to_owned()) }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds >= 0.0).ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let unit = if text.ends_with(|c: char| c.is_ascii_digit()) { "M" } else { "" };
    let size = format!("{text}{unit}").parse::<bytesize::ByteSize>().ok().filter(|size| size.as_u64() > 0);
    size.map(|size| size.as_u64()).ok_or("expected a size such as 500M or 2GiB")
}
