//! Short forms: one coset or point on a line, and an answer as one formula for a notebook.

use super::cases::coordinates;
use super::notation::{Notation, Style};
use super::numbers::shortened;
use super::rows::{Row, period};
use super::table::Report;
use crate::answer::Outcome;
use crate::arith::Rational;
use crate::problem::Statement;
use crate::support::Result;
use crate::torus::Coset;

/// The most lines of solutions in a formula.
const MAX_LINES: usize = 40;

fn notation(statement: &Statement, latex: bool) -> Notation<'_> {
    Notation::of(statement, if latex { Style::Latex } else { Style::Plain })
}

fn finished(formula: &str, notation: &Notation) -> String {
    if notation.style == Style::Latex { shortened(formula, true).replace(r"\allowbreak", "") } else { formula.into() }
}

fn assignment(row: &Row, notation: &Notation) -> String {
    let cells = notation.cells(row, &notation.parameters(row.directions.len()));
    finished(&format!("{} = {}", notation.tuple(&notation.names), notation.tuple(&cells)), notation)
}

/// One coset, without its conjugates, as text or as LaTeX for math mode: in parametric form if it is connected, and
/// otherwise by its equations.
pub(crate) fn coset(statement: &Statement, coset: &Coset, latex: bool) -> String {
    let style = if latex { Style::Latex } else { Style::Plain };
    let (unknowns, names) = coordinates(statement, style);
    let notation = Notation { names, rationals: &statement.numbers.rationals, ..Notation::new(&unknowns, style) };
    if coset.component_count().is_one() {
        return assignment(&Row::of_coset(coset, None, &unknowns), &notation);
    }
    finished(&notation.equations(coset), &notation)
}

/// A point, from the real number of turns of each coordinate of the system, as text or as LaTeX for math mode.
pub(crate) fn point(statement: &Statement, turns: &[Rational], latex: bool) -> String {
    let point = turns.iter().zip(&statement.unknowns).map(|(t, unknown)| t * period(unknown)).collect();
    let row =
        Row { point, directions: Vec::new(), bounds: Vec::new(), steps: Vec::new(), orbit_size: None, values: None };
    assignment(&row, &notation(statement, latex))
}

/// The beginning of the answer as one `array` for math mode, which MathJax and KaTeX render.
pub(crate) fn math(outcome: &Outcome) -> Result<String> {
    let notation = notation(&outcome.statement, true);
    let Report { roles, summary, tables, notes, .. } = Report::of(outcome, &notation)?;
    // In a sentence, formulas stand between dollar signs.
    let prose = |sentence: &str| -> String {
        let sentence = shortened(sentence, false);
        let parts = sentence.split('$').enumerate().filter(|(_, part)| !part.is_empty());
        parts.map(|(i, part)| if i % 2 == 0 { format!(r"\text{{{part}}}") } else { format!("{{{part}}}") }).collect()
    };
    let mut lines =
        Vec::from_iter((!outcome.complete).then(|| r"\textbf{INCOMPLETE: solutions may be missing.}".into()));
    lines.extend((!roles.is_empty()).then(|| prose(&roles)));
    lines.push(prose(&summary));
    let mut count = 0;
    for table in &tables {
        let names = if table.has_columns { notation.tuple(&notation.names) + " =" } else { String::new() };
        lines.extend((count < MAX_LINES).then(|| format!(r"\textbf{{{}: }}{names}", table.title)));
        for line in table.groups.iter().flat_map(|(_, lines)| lines) {
            let text =
                || format!(r"\quad {}\qquad {}", shortened(&notation.tuple(&line.cells), true), prose(&line.remark));
            lines.extend((count < MAX_LINES).then(text));
            count += 1;
        }
    }
    if count > MAX_LINES {
        lines.push(prose(&format!("Not shown: {} more of the {count} lines.", count - MAX_LINES)));
    }
    for (sentence, formulas) in notes {
        lines.push(prose(&sentence));
        lines.extend(formulas.iter().map(|formula| format!(r"\quad {}", shortened(formula, true))));
    }
    Ok(format!("\\begin{{array}}{{l}}\n{}\n\\end{{array}}", lines.join(" \\\\\n")).replace(r"\allowbreak", ""))
}
