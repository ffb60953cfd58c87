//! Reading problems: bytes to text, text to tokens, tokens to a tree, and the tree to a statement.

mod answer;
mod clean;
mod encoding;
mod error;
mod lacunary;
mod lexer;
mod limits;
mod lower;
mod parser;
mod plain;
mod point;
mod terms;
#[cfg(test)]
mod tests;
mod tree;
mod typeset;
mod vocabulary;

use std::collections::BTreeMap;
use std::sync::OnceLock;

pub(crate) use answer::SavedAnswer;
pub(crate) use encoding::decode;
pub(crate) use error::InputError;
pub(crate) use limits::MAX_BYTES;
pub(crate) use point::{integer, point};
pub use terms::Term;
pub(crate) use terms::from_terms;
pub(crate) use typeset::typeset;

use self::clean::Cleaned;
use self::error::{Result, Span};
use self::limits::{Excess, MAX_NESTING, SHALLOW, STACK_PER_LEVEL, check_size};
use self::tree::Document;
use crate::arith::Rational;
use crate::problem::Statement;
use crate::support::interrupt;

/// Reads a problem, as text or in the lacunary encoding. With it come the warnings about its reading.
///
/// The `known` names are unknowns just as they are spelled. So a stored answer keeps its meaning when the reader learns
/// another.
pub(crate) fn problem(text: &str, known: &[String]) -> Result<(Statement, Vec<String>)> {
    edited(text, 0, known, &|_| Ok(()))
}

/// A problem with further lines. Those such as `n = 7` give values to its parameters or rational unknowns, which are put in.
pub(crate) struct Extended {
    /// The problem with the values alone, and with the other lines too.
    pub(crate) specialised: Statement,
    pub(crate) statement: Statement,
    pub(crate) values: BTreeMap<String, Rational>,
    pub(crate) warnings: Vec<String>,
}

/// Errors and warnings have their places in the further lines.
pub(crate) fn extended(old: &Statement, further: &str) -> Result<Extended> {
    let text = format!("{};\n{further}", old.understood.join("\n"));
    let is_relation = |line: &&String| !line.starts_with("unknowns ") && !line.starts_with("rational ");
    let (first, values) = (old.understood.iter().filter(is_relation).count(), OnceLock::new());
    let known = Vec::from_iter(old.roles().into_iter().map(|role| role.name));
    let read = |keeps_others: bool| {
        edited(&text, text.len() - further.len(), &known, &|document| {
            let own = lower::values_in(document, first, &old.numbers)?;
            document.relations.truncate(if keeps_others { usize::MAX } else { first });
            lower::put_in_values(document, values.get_or_init(|| own));
            Ok(())
        })
    };
    let (statement, warnings) = read(true)?;
    let values = values.get().cloned().unwrap_or_default();
    // A value may make a line look doubtful that was not.
    let (specialised, warnings) =
        if values.is_empty() { (old.clone(), warnings) } else { (read(false)?.0, Vec::new()) };
    Ok(Extended { specialised, statement, values, warnings })
}

/// A change to a tree before it is evaluated.
type Edit<'a> = &'a (dyn Fn(&mut Document) -> Result<()> + Sync);

/// The text before the byte `start` is a saved problem, whose lines are not counted.
fn edited(text: &str, start: usize, known: &[String], edit: Edit) -> Result<(Statement, Vec<String>)> {
    check_size(text)?;
    if let Some(json) = lacunary::json_in(text) {
        let plain = lacunary::to_plain(&json).map_err(|error| error.located(text))?;
        return Ok((from_text(&plain, &[], edit).map_err(InputError::without_place)?.0, Vec::new()));
    }
    let cleaned = Cleaned::of(text, known, lexer::is_latex);
    let placed = |error: InputError| {
        let error = error.moved(|span| cleaned.restored(span, text));
        if error.start().is_some_and(|at| at < start) {
            return error.without_place().within("in the saved problem");
        }
        error.moved(|span| Span::new(span.range().start - start, span.range().end - start)).located(&text[start..])
    };
    check_size(&cleaned.text)?;
    let (statement, doubts) = from_text(&cleaned.text, known, edit).map_err(placed)?;
    Ok((statement, doubts.into_iter().map(|doubt| placed(doubt).to_string()).collect()))
}

pub(crate) fn statement(text: &str) -> Result<Statement> {
    problem(text, &[]).map(|read| read.0)
}

/// Every pass recurses on the tree. A deep one gets a stack of its own, since the caller's may be small.
fn from_text(text: &str, known: &[String], edit: Edit) -> Result<(Statement, Vec<InputError>)> {
    let read = |nesting| {
        let mut document = parser::document(text, known, nesting)?;
        edit(&mut document).and_then(|()| lower::statement(&document))
    };
    match read(SHALLOW) {
        Err(error) if error.message() == Excess::Nesting.at(Span::default()).message() => std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(MAX_NESTING * STACK_PER_LEVEL);
            let flag = interrupt::current();
            let thread = thread.spawn_scoped(scope, move || interrupt::under(flag, || read(MAX_NESTING)));
            let thread = thread
                .map_err(|cause| InputError::whole(format!("there is no memory for nesting this deep: {cause}")))?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }),
        result => result,
    }
}
