//! An answer as a LaTeX document.

use super::notation::{Notation, Style};
use super::numbers::shortened;
use super::remarks::INCOMPLETE;
use super::symbols::escaped;
use super::table::{Report, Table};
use crate::answer::Outcome;
use crate::read;
use crate::support::Result;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.3}
\begin{document}
\raggedright
";

/// The most characters, roughly as printed, across a table. A wider one is set as running text.
const MAX_WIDTH: usize = 115;
/// The most digits that stay together.
const MAX_DIGITS: usize = 64;

/// The answer as a document that `pdflatex` compiles.
pub(crate) fn latex(outcome: &Outcome) -> Result<String> {
    let notation = Notation::of(&outcome.statement, Style::Latex);
    let Report { problem, roles, summary, tables, notes } = Report::of(outcome, &notation)?;
    let warning = if outcome.complete { String::new() } else { format!(r"\textbf{{{INCOMPLETE}}}") };
    let names: Vec<String> = outcome.statement.roles().into_iter().map(|role| role.name).collect();
    let symbols =
        [notation.names.clone(), names[notation.names.len()..].iter().map(|name| notation.symbol(name)).collect()]
            .concat();
    let problem: Vec<String> = match read::typeset(problem, &names, &symbols)
        .filter(|lines| lines.iter().all(|line| has_short_scripts(line)))
    {
        Some(lines) => lines.iter().map(|line| format!(r"$\displaystyle {line}$")).collect(),
        None => problem.iter().map(|line| format!(r"\texttt{{{}}}", escaped(line))).collect(),
    };
    let mut paragraphs = vec![warning.clone(), problem.join("\\\\[1ex]\n"), roles, summary];
    paragraphs.extend(tables.iter().map(|table| laid_out(table, &notation)));
    for (sentence, formulas) in notes {
        paragraphs.push(formulas.iter().fold(sentence, |text, formula| format!("{text}\\\\\n\\quad ${formula}$")));
    }
    paragraphs.push(warning);
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    Ok(document(&paragraphs.join("\n\n")))
}

/// Whether no number in braces is too long for a line, since it could not break there.
fn has_short_scripts(formula: &str) -> bool {
    let digits = |group: &str| group.trim_start_matches('-').bytes().take_while(u8::is_ascii_digit).count();
    shortened(formula, true).split('{').skip(1).all(|group| digits(group) <= MAX_DIGITS)
}

/// The body as a whole document.
pub(super) fn document(body: &str) -> String {
    format!("{PREAMBLE}{}\n\\end{{document}}\n", breakable(&shortened(body, false)))
}

fn laid_out(table: &Table, notation: &Notation) -> String {
    let lines = || table.groups.iter().flat_map(|(_, lines)| lines);
    let header = if table.has_columns { &notation.names[..] } else { &[] };
    let columns = header.len().max(1);
    let widest = |j: usize| lines().map(|line| &line.cells[j]).chain(header.get(j)).map(|cell| printed(cell)).max();
    let remarks = lines().map(|line| printed(&line.remark)).max().unwrap_or(0);
    let mut text = format!("\\textbf{{{}}}\n", table.title);
    if (0..columns).filter_map(widest).map(|width| width + 3).sum::<usize>() + remarks > MAX_WIDTH {
        if table.has_columns {
            text += &format!("\n${} =$\n", notation.tuple(header));
        }
        for (label, lines) in &table.groups {
            text += &if label.is_empty() { String::new() } else { format!("\n\\emph{{{label}}}\n") };
            text.extend(
                lines.iter().map(|line| format!("\n${}$\\quad {}\n", notation.tuple(&line.cells), line.remark)),
            );
        }
        return text;
    }
    let row = |cells: &[String]| cells.iter().map(|cell| format!("${cell}$ & ")).collect::<String>();
    text += &format!("\\begin{{longtable}}[l]{{{}l}}\n", if table.has_columns { "c" } else { "l" }.repeat(columns));
    if table.has_columns {
        text += &format!("{}\\\\ \\hline\n\\endhead\n", row(header));
    }
    for (label, lines) in &table.groups {
        if !label.is_empty() {
            text += &format!("\\multicolumn{{{}}}{{l}}{{\\emph{{{label}}}}} \\\\*\n", columns + 1);
        }
        text.extend(lines.iter().map(|line| format!("{}{} \\\\\n", row(&line.cells), line.remark)));
    }
    text + "\\end{longtable}"
}

/// About how many characters a formula takes on the page.
fn printed(formula: &str) -> usize {
    let formula = shortened(formula, true);
    let mut parts = formula.split('\\');
    let visible = |text: &str| text.chars().filter(|c| !"{}$^_".contains(*c)).count();
    let first = parts.next().map_or(0, visible);
    first + parts.map(|part| 1 + visible(part.trim_start_matches(|c: char| c.is_ascii_alphabetic()))).sum::<usize>()
}

/// Lets long numbers break across lines, and keeps the source's lines short enough for TeX to read.
fn breakable(body: &str) -> String {
    let (mut text, mut digits, mut column) = (String::new(), 0, 0);
    for c in body.chars() {
        digits = if c.is_ascii_digit() { digits + 1 } else { 0 };
        if digits > MAX_DIGITS && digits % 8 == 1 {
            text += "\\allowbreak\n";
            column = 0;
        }
        let c = if c == ' ' && column > 2000 { '\n' } else { c };
        column = if c == '\n' { 0 } else { column + 1 };
        text.push(c);
    }
    text
}
