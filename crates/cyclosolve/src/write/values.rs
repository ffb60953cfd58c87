//! Values of rational unknowns, and the integers n of angles π/n, for a person.

use super::notation::Notation;
use super::remarks::{counted, listed};
use super::table::{Line, Report, Table};
use crate::answer::{IntegerFamily, Integers, Outcome};
use crate::arith::{Int, Rational, as_fractions};
use crate::polyhedra::{Polyhedron, solve};
use crate::problem::{Kind, Statement, Values};
use crate::support::Result;

/// The values, with each number that is not free in terms of the earlier ones that are.
pub(super) fn values(statement: &Statement, values: &Values, notation: &Notation) -> String {
    let names = Vec::from_iter(statement.numbers.rationals.iter().map(|name| notation.symbol(name)));
    let count = names.len();
    // With the columns reversed, the pivots are the last numbers.
    let reversed = values.flat().permuted(&Vec::from_iter((0..count).rev()));
    let (normals, origin) = (&reversed.normals, reversed.point());
    let is_free = |j: usize| (0..normals.rank()).all(|i| normals.pivot_column(i) != count - 1 - j);
    let axis = |j: usize| {
        let entries = Vec::from_iter(normals.rows().map(|row| Rational::from(-&row[count - 1 - j])));
        if is_free(j) { solve(normals, &entries) } else { vec![Rational::ZERO; count] }
    };
    let axes = Vec::from_iter((0..count).map(axis));
    let equation = |j: usize| {
        let slopes = Vec::from_iter(axes.iter().map(|axis| axis[count - 1 - j].clone()));
        notation.inline(&format!(
            "{} = {}",
            names[j],
            notation.affine(&origin[count - 1 - j], Kind::Fraction, &slopes, &names)
        ))
    };
    let free = Vec::from_iter((0..count).filter(|&j| is_free(j)).map(|j| notation.inline(&names[j])));
    let any = (!free.is_empty()).then(|| format!("any {}", listed(&free, "and")));
    Vec::from_iter((0..count).filter(|&j| !is_free(j)).map(equation).chain(any)).join(", ")
}

/// That the values shown are not all allowed, if that may be.
pub(super) fn proviso(outcome: &Outcome) -> Option<String> {
    let statement = &outcome.statement;
    let has_exclusions = statement.exclusions().len() > statement.without_values(statement.exclusions()).len();
    (has_exclusions || !statement.numbers.value_conditions.is_empty()).then(|| {
        "Of the points and values of a line, those count that meet the conditions and make no denominator 0.".into()
    })
}

/// The report on the integers, without the problem.
pub(super) fn report(outcome: &Outcome, integers: &Integers, notation: &Notation) -> Result<Report<'static>> {
    let (statement, Integers { families, points, .. }) = (&outcome.statement, integers);
    let either = |all: &[Values]| Vec::from_iter(all.iter().map(|own| values(statement, own, notation))).join("; or ");
    let family = |family: &IntegerFamily| {
        let (count, t) = (family.directions.len(), notation.parameters(family.directions.len()));
        let cell = |j: usize| {
            let slopes = Vec::from_iter(family.directions.iter().map(|direction| direction[j].clone()));
            notation.affine(&family.point[j].clone().into(), Kind::Fraction, &as_fractions(&slopes), &t)
        };
        let inverses = Vec::from_iter(t.iter().map(|t| format!("/{t}")));
        let side = |row: &[Int], sign: i32| {
            let sizes = row.iter().map(|c| c * Int::from(sign)).zip(&inverses).filter(|(c, _)| *c > Int::ZERO);
            Vec::from_iter(sizes.map(|(c, inverse)| format!("{c}{inverse}"))).join(" + ")
        };
        let equations = family.equations.iter().map(|row| format!("{} = {}", side(row, 1), side(row, -1)));
        let range = Polyhedron::of(count, &family.pulled_back(&statement.numbers.integer_conditions))?;
        let bounds = Vec::from_iter(
            range.into_iter().flat_map(|range| range.hull.equations().chain(range.bounds).collect::<Vec<_>>()),
        );
        let remarks = equations.chain(notation.ranges(&bounds, Kind::Fraction, &t)).map(|text| notation.inline(&text));
        let remarks = [either(&family.values), Vec::from_iter(remarks).join(", ")];
        let remark = Vec::from_iter(remarks.into_iter().filter(|part| !part.is_empty())).join("; ");
        Ok(Line { cells: (0..family.point.len()).map(cell).collect(), remark })
    };
    let point = |(k, point): (usize, &Vec<Int>)| {
        let remark = integers.values.get(k).map_or(String::new(), |all| either(all));
        Ok(Line { cells: point.iter().map(Int::to_string).collect(), remark })
    };
    let lists: [Result<Vec<Line>>; 2] =
        [families.iter().map(family).collect(), points.iter().enumerate().map(point).collect()];
    let (mut tables, mut counts) = (Vec::new(), Vec::new());
    let words = [("Families", "family", "families"), ("Isolated solutions", "isolated solution", "isolated solutions")];
    for (lines, (title, one, many)) in lists.into_iter().zip(words) {
        if let Some(lines) = Some(lines?).filter(|lines| !lines.is_empty()) {
            counts.insert(0, counted(&lines.len().into(), one, many));
            tables.push(Table { title: title.into(), has_columns: true, groups: vec![(String::new(), lines)] });
        }
    }
    let summary = match (outcome.complete, counts.is_empty()) {
        (true, true) => "No solutions in positive integers.".into(),
        (false, true) => "No solutions were found so far.".into(),
        (complete, false) => format!("{}{}.", if complete { "" } else { "Found so far: " }, listed(&counts, "and")),
    };
    let has_provisos = !statement.exclusions().is_empty()
        || !statement.conditions.is_empty()
        || !statement.numbers.value_conditions.is_empty()
        || !statement.numbers.integer_conditions.is_empty();
    let proviso =
        " Of a family, only those members count that meet all conditions and make no denominator 0. There may be none.";
    let note = format!("Parameters are positive integers.{}", if has_provisos { proviso } else { "" });
    let notes =
        (!families.is_empty()).then_some(note).into_iter().chain(self::proviso(outcome).filter(|_| !points.is_empty()));
    let notes = notes.map(|note| (note, Vec::new())).collect();
    Ok(Report { problem: &[], roles: String::new(), summary, tables, notes })
}
