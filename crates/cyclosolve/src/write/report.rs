//! The content of an answer for a person, which text and LaTeX lay out.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::notation::Notation;
use super::remarks::{self, counted};
use super::rows::{Row, all_rows};
use super::table::{Line, Report, Table};
use super::{cases, parametric, values};
use crate::answer::{CyclotomicFactor, Outcome};
use crate::arith::{Int, Rational};
use crate::problem::{Kind, Statement};
use crate::support::{Refusal, Result, interrupt};
use crate::torus::Coset;

/// The most characters and lines of a problem that is repeated.
const MAX_PROBLEM: (usize, usize) = (1000, 24);
/// Up to this many solutions in angles are all listed. Beyond it there is one of each Galois orbit.
const MAX_CONJUGATES: usize = 1000;
/// Φ_m(x^e) is shown by its factors if it has no more than this many.
const MAX_FACTORS: usize = 32;

/// Of so many components of a class, the simplest is shown.
const MAX_TRIED: usize = 256;

/// A connected set of solutions, and how many conjugates it stands for if it stands for them.
type Entry = (Row, Option<Int>);

impl<'a> Report<'a> {
    pub(super) fn of(outcome: &'a Outcome, notation: &Notation) -> Result<Report<'a>> {
        let understood = &outcome.statement.understood[..];
        let length: usize = understood.iter().map(String::len).sum();
        let problem = if length <= MAX_PROBLEM.0 && understood.len() <= MAX_PROBLEM.1 { understood } else { &[] };
        let roles = remarks::roles(&outcome.statement, notation);
        let numbers = &outcome.statement.numbers;
        if let Some(answer) = outcome.parametric.as_ref().filter(|_| numbers.integer_conditions.is_empty()) {
            return Ok(Report {
                problem,
                roles,
                ..parametric::report(outcome, &numbers.parameters[0], answer, notation)
            });
        } else if !numbers.parameters.is_empty() {
            return Ok(Report { problem, roles, ..cases::report(outcome, notation)? });
        } else if let Some(integers) = &outcome.integers {
            return Ok(Report { problem, roles, ..values::report(outcome, integers, notation)? });
        } else if outcome.closure.unknowns == 0 && !outcome.values.is_empty() {
            let all =
                Vec::from_iter(outcome.values.iter().map(|own| values::values(&outcome.statement, own, notation)));
            let (summary, notes) = (format!("The values are: {}.", all.join("; or ")), values::proviso(outcome));
            return Ok(Report {
                problem,
                roles,
                summary,
                tables: Vec::new(),
                notes: Vec::from_iter(notes.map(|n| (n, Vec::new()))),
            });
        }
        let summary = remarks::summary(outcome, notation)?;
        let tables = if outcome.closure.unknowns == 0 { Vec::new() } else { tables(outcome, notation)? };

        let mut sentences = legend(outcome, notation, &tables);
        if !tables.is_empty() || !outcome.statement.exclusions().is_empty() {
            sentences.extend(remarks::provisos(outcome, notation).into_iter().chain(values::proviso(outcome)));
        }
        let notes =
            sentences.into_iter().map(|sentence| (sentence, Vec::new())).chain(remarks::group(outcome, notation));
        Ok(Report { problem, roles, summary, tables, notes: notes.collect() })
    }
}

fn tables(outcome: &Outcome, notation: &Notation) -> Result<Vec<Table>> {
    let (closure, unknowns) = (&outcome.closure, notation.unknowns);
    if let Some(pieces) = &outcome.pieces {
        let entries = pieces.iter().map(|piece| (Row::of_piece(piece, unknowns), None));
        return connected_tables(entries.collect(), &outcome.statement, notation);
    }
    let (mut entries, mut compact) = (Vec::new(), Vec::new());
    let in_one_root = unknowns.len() == 1 && notation.kind == Kind::Root && outcome.values.is_empty();
    let mut factors = BTreeMap::new();
    for (i, coset) in closure.cosets.iter().enumerate() {
        interrupt::check()?;
        let conjugates = coset.conjugate_count(&closure.field)?;
        let orbit_size = closure.orbits.as_ref().map(|orbits| orbits.sizes[i].clone());
        if in_one_root && coset.dimension() == 0 && closure.field.gcd(coset.order()) <= Int::TWO {
            for (power, order, roots) in cyclotomic_factors(coset, conjugates, orbit_size.is_none())? {
                let argument = notation.power(&notation.names[0], &power);
                let factor = format!("{}({argument})", notation.subscripted(notation.phi(), &order));
                let remark = remark(counted(&roots, "root", "roots"), &None, &orbit_size);
                factors.insert((power, order), Line { cells: vec![factor], remark });
            }
        } else if coset.component_count().is_one() {
            let values = outcome.values.get(i).cloned();
            entries.push((Row { values, ..Row::of_coset(coset, orbit_size, unknowns) }, Some(conjugates)));
        } else if orbit_size.is_some() {
            // The components differ by points at which every monomial of the symmetries is 1, so one stands for all.
            let part = coset.components().take(MAX_TRIED).min_by_key(|part| (part.order().clone(), part.angles()));
            entries
                .push((Row::of_coset(&part.expect("a coset has a component"), orbit_size, unknowns), Some(conjugates)));
        } else {
            let mut line = compact_line(coset, conjugates, notation);
            line.remark.extend(
                outcome.values.get(i).map(|own| format!("; {}", values::values(&outcome.statement, own, notation))),
            );
            compact.push(line);
        }
    }
    if notation.kind != Kind::Root && compact.is_empty() && closure.orbits.is_none() && outcome.values.is_empty() {
        match all_rows(outcome, MAX_CONJUGATES) {
            Err(Refusal::TooLarge(_)) => {}
            rows => entries = rows?.into_iter().map(|row| (row, None)).collect(),
        }
    }
    let mut tables = connected_tables(entries, &outcome.statement, notation)?;
    let titles = ["The roots of these cyclotomic polynomials", "Sets of many components, one of each Galois orbit"];
    for (title, lines) in
        titles.into_iter().zip([factors.into_values().collect(), compact]).filter(|(_, lines)| !lines.is_empty())
    {
        tables.push(Table { title: title.into(), has_columns: false, groups: vec![(String::new(), lines)] });
    }
    Ok(tables)
}

/// A table for each dimension. That of the points is grouped by order or denominator.
fn connected_tables(mut entries: Vec<Entry>, statement: &Statement, notation: &Notation) -> Result<Vec<Table>> {
    entries.sort_by_cached_key(|(row, _)| (Reverse(row.directions.len()), row.denominator(), row.point.clone()));
    let mut tables = Vec::new();
    for entries in entries.chunk_by(|a, b| a.0.directions.len() == b.0.directions.len()) {
        let dimension = entries[0].0.directions.len();
        let parameters = notation.parameters(dimension);
        let line = |(row, conjugates): &Entry| {
            interrupt::check()?;
            let ranges = notation.ranges(&row.bounds, notation.kind, &parameters);
            let range = ranges.iter().map(|range| notation.inline(range)).collect::<Vec<_>>().join(", ");
            let parts = row.values.iter().map(|own| values::values(statement, own, notation)).chain([range]);
            let range = Vec::from_iter(parts.filter(|part| !part.is_empty())).join("; ");
            Ok(Line { cells: notation.cells(row, &parameters), remark: remark(range, conjugates, &row.orbit_size) })
        };
        let mut groups = Vec::new();
        for run in entries.chunk_by(|a, b| dimension > 0 || a.0.denominator() == b.0.denominator()) {
            let word = if notation.kind == Kind::Root { "order" } else { "denominator" };
            let count: Int = run.iter().map(|(_, conjugates)| conjugates.clone().unwrap_or(Int::ONE)).sum();
            let count = match run[0] {
                (Row { orbit_size: Some(_), .. }, Some(_)) => counted(&run.len().into(), "class", "classes"),
                _ => counted(&count, "point", "points"),
            };
            let label = format!("{word} {} ({count})", run[0].0.denominator());
            let label = if dimension == 0 { label } else { String::new() };
            groups.push((label, run.iter().map(line).collect::<Result<_>>()?));
        }
        let mut title =
            if dimension == 0 { "Isolated points".into() } else { format!("Families of dimension {dimension}") };
        if entries.iter().any(|(_, conjugates)| conjugates.as_ref().is_some_and(|count| !count.is_one())) {
            title += ", one of each Galois orbit";
        }
        tables.push(Table { title, has_columns: true, groups });
    }
    Ok(tables)
}

fn remark(first: String, conjugates: &Option<Int>, orbit_size: &Option<Int>) -> String {
    let conjugates = conjugates.iter().filter(|count| !count.is_one()).map(|count| format!("{count} conjugates"));
    let orbit = orbit_size.iter().map(|size| format!("orbit of {size}"));
    Some(first)
        .into_iter()
        .filter(|text| !text.is_empty())
        .chain(conjugates)
        .chain(orbit)
        .collect::<Vec<_>>()
        .join("; ")
}

/// Each factor Φ_order(x^power) of an entry in one unknown, as its power, order and number of roots. The entry stays
/// whole unless it `may_split` and has few factors that are quickly found.
fn cyclotomic_factors(coset: &Coset, conjugates: Int, may_split: bool) -> Result<Vec<(Int, Int, Int)>> {
    let power = coset.lattice().pivot(0);
    if may_split && !power.is_one() && power.to_i64().is_some() {
        let factors = CyclotomicFactor::of(coset, &Int::ONE)?;
        if factors.len() <= MAX_FACTORS {
            let with_degree = |factor: CyclotomicFactor| {
                let roots = factor.roots().conjugate_count(&Int::ONE)? * &factor.power;
                Ok((factor.power, factor.order, roots))
            };
            return factors.into_iter().map(with_degree).collect();
        }
    }
    Ok(vec![(power.clone(), coset.order().clone(), conjugates * power)])
}

fn compact_line(coset: &Coset, conjugates: Int, notation: &Notation) -> Line {
    let size = match coset.dimension() {
        0 => format!("{} points", coset.component_count()),
        dimension => format!("{} families of dimension {dimension}", coset.component_count()),
    };
    let cells = vec![notation.equations(coset)];
    Line { cells, remark: remark(size, &Some(conjugates), &None) }
}

/// The meaning of the symbols that the tables use.
fn legend(outcome: &Outcome, notation: &Notation, tables: &[Table]) -> Vec<String> {
    let lines = || tables.iter().flat_map(|table| &table.groups).flat_map(|(_, lines)| lines);
    let uses = |symbol: &str| lines().flat_map(|line| &line.cells).any(|cell| cell.contains(symbol));
    let (closure, mut sentences) = (&outcome.closure, Vec::new());
    if uses(&format!("{}_", notation.zeta())) {
        let definition = notation.pick("ζ_n = exp(2πi/n)", "", r"\zeta_n = \exp(2\pi\mathrm{i}/n)");
        sentences.push(format!("Here {}.", notation.inline(definition)));
    }
    if uses(r"\uparrow") {
        sentences.push(r"A long exponent is written after $\uparrow$.".into());
    }
    if tables.iter().any(|table| table.title.starts_with("Families")) {
        sentences.push(match notation.kind {
            Kind::Root => "Parameters are any roots of unity.".into(),
            Kind::Angle => format!("Parameters are rational multiples of {}.", notation.inline(notation.pi())),
            Kind::Fraction | Kind::Degrees => "Parameters are rational.".into(),
        });
    }
    if lines().any(|line| line.remark.contains("conjugates"))
        && (notation.kind != Kind::Root || !closure.field.is_one())
    {
        let fixing = if closure.field.is_one() { String::new() } else { format!(" and is 1 modulo {}", closure.field) };
        let modulo = if notation.kind == Kind::Root { "" } else { " modulo the periods" };
        sentences.push(format!(
            "A conjugate has its constant angles multiplied by an integer that is prime to their orders{modulo}{fixing}."
        ));
    }
    if outcome.pieces.is_none() && closure.orbits.is_some() && !tables.is_empty() {
        sentences.push("The size of an orbit counts conjugates as one.".into());
    }
    if let Some(orbits) =
        closure.orbits.as_ref().filter(|_| outcome.pieces.is_none() && tables.iter().any(|table| table.has_columns))
        && closure.cosets.iter().any(|coset| !coset.component_count().is_one())
    {
        let kernel =
            Coset::of_binomials(closure.unknowns, orbits.lattice.rows().map(|row| (row.to_vec(), Rational::ZERO)));
        let equations = notation.inline(&notation.equations(&kernel.expect("the point 1 is on it")));
        let action = if notation.kind == Kind::Root { "multiplying it by" } else { "adding to it" };
        sentences.push(format!("A line also stands for what comes from {action} any point with {equations}, and an orbit counts these as one."));
    }
    let is_large = |coset: &Coset| !coset.component_count().is_one();
    if outcome.pieces.is_none()
        && closure.cosets.len() > 1
        && closure.orbits.is_none()
        && closure.cosets.iter().any(is_large)
    {
        sentences.push("Should two lines share components, the summary counts these once.".into());
    }
    sentences
}
