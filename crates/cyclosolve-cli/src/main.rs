//! The `cyclosolve` command: a thin layer over the library.

#![deny(unsafe_code)]

mod allocator;
mod args;
mod ending;
mod failure;
mod guard;
mod input;
mod output;
mod questions;

use std::io::{Write, stderr};
use std::path::Path;
use std::sync::Arc;

use clap::CommandFactory;
use cyclosolve::{Format, Solver};

use args::{Cli, Command, Limits, Source};
use failure::{BAD_INPUT, Failure};
use guard::Guard;
use output::Output;

fn main() {
    let status = run().map_or_else(
        |Failure { status, report, stopped }| {
            stopped.into_iter().for_each(ending::settle_json);
            let _ = writeln!(stderr(), "{report}");
            status
        },
        |()| 0,
    );
    let _ = std::io::stdout().flush();
    ending::with(status)
}

fn run() -> Result<(), Failure> {
    let cli = match Cli::read() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            return Err(Failure { status: BAD_INPUT, report: error.to_string().trim_end().to_owned(), stopped: None });
        }
        Err(help) => return Failure::of_writing(help.print()),
    };
    match &cli.command {
        None => solve(&cli),
        Some(Command::Verify { answer, source, certificate, order_up_to, limits }) => {
            verify(answer, source, certificate.as_deref(), *order_up_to, *limits)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "cyclosolve", &mut script);
            Failure::of_writing(std::io::stdout().write_all(&script))
        }
    }
}

fn solve(cli: &Cli) -> Result<(), Failure> {
    let format = cli.format();
    let is_asked = cli.count || cli.questions.is_asked();
    cli.questions.check(format, cli.count)?;
    cli.certificate.iter().try_for_each(|path| output::check_certificate(path, cli.source.file.as_deref(), format))?;
    let guard = Guard::start(cli.limits, format == Format::Json)?;
    let output = Output { guard: &guard, format };
    let saved = cli.load.as_ref().map(|path| input::answer(path, &cli.source)).transpose()?;
    let problem = match &saved {
        Some(answer) => answer.problem().clone(),
        None => input::problem(&cli.source)?
            .ok_or_else(|| Failure::usage("no problem was given: write equations as arguments, or -f FILE"))?,
    };
    output::warn(&problem);
    if cli.region_only && !problem.has_linear_conditions() {
        return Err(Failure::usage("--region-only needs a region: add inequalities that bound every angle"));
    }
    if is_asked && format != Format::Json {
        output::show_roles(&problem);
    }
    if let Some(reply) = cli.questions.without_answer(&problem, &guard, &output) {
        return reply;
    }
    if let Some(bound) = cli.questions.order_bound().filter(|_| saved.is_none() && !cli.count) {
        let points = solver(cli, &guard).points(&problem, &bound);
        guard.clear_progress();
        return questions::list_points(&problem, points?, &output);
    }
    let answer = saved.map_or_else(|| solver(cli, &guard).solve(&problem), Ok);
    guard.clear_progress();
    match answer {
        Ok(answer) if is_asked && !answer.is_complete() => Err(Failure::saved_incomplete()),
        Ok(answer) if cli.count => questions::count(answer, cli.questions.order_dividing.clone(), &guard, &output),
        Ok(answer) if is_asked => cli.questions.of_answer(&answer, &guard, &output),
        Ok(answer) => {
            output.print(&answer.render(format)?)?;
            let complete = answer.is_complete();
            // Freeing a large answer would only delay the exit.
            std::mem::forget(answer);
            if complete { Ok(()) } else { Err(Failure::saved_incomplete()) }
        }
        Err(error) => {
            let partial = error.partial().filter(|_| !is_asked);
            if let Some(text) = partial.and_then(|partial| partial.render(format).ok()) {
                output.print(&text)?;
            }
            Err(error.into())
        }
    }
}

fn solver(cli: &Cli, guard: &Arc<Guard>) -> Solver {
    // A checkpoint may serve a later run in another format.
    let shows_cosets = matches!(cli.format(), Format::Json | Format::Svg) && !cli.questions.is_asked() && !cli.count;
    let keeps_cosets = shows_cosets || cli.checkpoint.is_some() || cli.certificate.is_some();
    let solver = guard
        .solver()
        .method(cli.method)
        .up_to_symmetry(cli.up_to_symmetry)
        .region_only(cli.region_only || !keeps_cosets);
    let solver = cli.certificate.iter().fold(solver, |solver, path| solver.certificate(path));
    cli.checkpoint.iter().fold(solver, |solver, path| solver.checkpoint(path))
}

fn verify(
    answer: &Path,
    source: &Source,
    certificate: Option<&Path>,
    order_up_to: Option<u64>,
    limits: Limits,
) -> Result<(), Failure> {
    let guard = Guard::start(limits, false)?;
    let problem = input::problem(source)?;
    problem.iter().for_each(output::warn);
    let certificate = certificate.map(input::open).transpose()?;
    let verified = input::from_file(answer, |json| match certificate {
        Some(certificate) => guard.solver().verify_certificate(json, certificate, problem.as_ref(), order_up_to),
        None => guard.solver().verify(json, problem.as_ref(), order_up_to),
    });
    guard.clear_progress();
    Output { guard: &guard, format: Format::Text }.print(&verified?)
}
