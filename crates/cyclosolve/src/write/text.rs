//! An answer as plain text.

use super::notation::{Notation, Style};
use super::remarks::INCOMPLETE;
use super::table::{Line, Report, Table};
use crate::answer::Outcome;
use crate::support::Result;

/// Remarks are aligned after formulas of up to this many characters.
const MAX_ALIGNED: usize = 80;

/// The answer for a person to read.
pub(crate) fn text(outcome: &Outcome) -> Result<String> {
    let notation = Notation::of(&outcome.statement, Style::Plain);
    let Report { problem, roles, summary, tables, notes } = Report::of(outcome, &notation)?;
    let warning = if outcome.complete { "" } else { INCOMPLETE };
    let mut paragraphs = vec![warning.into(), [problem, &[roles]].concat().join("\n").trim().into(), summary];
    paragraphs.extend(tables.iter().map(|table| laid_out(table, &notation)));
    let notes = notes.into_iter().map(|(sentence, formulas)| [vec![sentence], formulas].concat().join("\n  "));
    paragraphs.extend([notes.collect::<Vec<_>>().join("\n"), warning.into()]);
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    Ok(paragraphs.join("\n\n") + "\n")
}

fn laid_out(table: &Table, notation: &Notation) -> String {
    let mut text = format!("{}:", table.title);
    if table.has_columns {
        text += &format!(" {} =", notation.tuple(&notation.names));
    }
    let formula = |line: &Line| notation.tuple(&line.cells);
    let widths = table.groups.iter().flat_map(|(_, lines)| lines).map(|line| formula(line).chars().count());
    let width = widths.filter(|&width| width <= MAX_ALIGNED).max().unwrap_or(0);
    for (label, lines) in &table.groups {
        let indent = if label.is_empty() { "  " } else { "    " };
        if !label.is_empty() {
            text += &format!("\n  {label}");
        }
        for line in lines {
            text += format!("\n{indent}{:width$}   {}", formula(line), line.remark).trim_end();
        }
    }
    text
}
