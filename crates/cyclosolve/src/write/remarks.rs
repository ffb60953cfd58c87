//! The sentences of an answer: its summary, what its rows stand for, what is left out, and its group.

use std::collections::BTreeSet;

use super::notation::Notation;
use super::rows::{in_own_units, period};
use crate::answer::Outcome;
use crate::arith::{Int, Rational};
use crate::closure::Orbits;
use crate::problem::{Kind, Statement};
use crate::region::Permutations;
use crate::support::{Refusal, Result};
use crate::torus::{Polynomial, Symmetry};

/// What every format says of an answer that was cut short.
pub(super) const INCOMPLETE: &str = "INCOMPLETE: the search was stopped before it finished. These are solutions, but \
                                     others may be missing, and a point or family here may lie in a larger family.";

/// The count with the noun in the right number.
pub(super) fn counted(count: &Int, one: &str, many: &str) -> String {
    format!("{count} {}", if count.is_one() { one } else { many })
}

/// "a, b and c".
pub(super) fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The sentence that says what each name was read as.
pub(super) fn roles(statement: &Statement, notation: &Notation) -> String {
    let pi = notation.inline(notation.pi());
    let phrase = |kind: Kind| {
        let own = notation.names.iter().zip(&statement.unknowns).filter(|(_, unknown)| unknown.kind == kind);
        let names: Vec<String> = own.map(|(name, _)| notation.inline(name)).collect();
        let [one, many] = match kind {
            _ if statement.numbers.has_divisors => ["a positive integer".into(), "positive integers".into()],
            Kind::Root => ["a root of unity".into(), "roots of unity".into()],
            Kind::Angle => [
                format!("an angle in radians, a rational multiple of {pi}"),
                format!("angles in radians, rational multiples of {pi}"),
            ],
            Kind::Fraction => [
                format!("a rational number, an angle in units of {pi}"),
                format!("rational numbers, angles in units of {pi}"),
            ],
            Kind::Degrees => {
                ["a rational number, an angle in degrees".into(), "rational numbers, angles in degrees".into()]
            }
        };
        let role = if names.len() == 1 { format!("is {one}") } else { format!("are {many}") };
        (!names.is_empty()).then(|| format!("{} {role}", listed(&names, "and")))
    };
    let numbers = [
        (&statement.numbers.parameters, ["is an integer parameter", "are integer parameters"]),
        (&statement.numbers.rationals, ["is an unknown rational number", "are unknown rational numbers"]),
    ];
    let numbers = numbers.into_iter().filter(|(names, _)| !names.is_empty()).map(|(names, roles)| {
        let symbols = Vec::from_iter(names.iter().map(|name| notation.inline(&notation.symbol(name))));
        format!("{} {}", listed(&symbols, "and"), roles[usize::from(names.len() > 1)])
    });
    let phrases: Vec<String> = [Kind::Root, Kind::Angle, Kind::Fraction, Kind::Degrees]
        .into_iter()
        .filter_map(phrase)
        .chain(numbers)
        .collect();
    if phrases.is_empty() { String::new() } else { format!("Here {}.", phrases.join("; ")) }
}

/// The counts of each dimension in words.
fn by_dimension(counts: &[Int], classes: bool) -> String {
    let phrase = |(d, count): (usize, &Int)| match (d, classes) {
        (0, false) => counted(count, "isolated point", "isolated points"),
        (0, true) => counted(count, "class", "classes") + " of isolated points",
        (_, false) => counted(count, "family", "families") + &format!(" of dimension {d}"),
        (_, true) => counted(count, "class", "classes") + &format!(" of families of dimension {d}"),
    };
    listed(&counts.iter().enumerate().filter(|(_, count)| !count.is_zero()).map(phrase).collect::<Vec<_>>(), "and")
}

/// How many isolated points and families there are.
pub(super) fn summary(outcome: &Outcome, notation: &Notation) -> Result<String> {
    let closure = &outcome.closure;
    let tally = |items: &mut dyn Iterator<Item = (usize, Int)>| {
        let mut counts = vec![Int::ZERO; closure.unknowns + 1];
        items.for_each(|(dimension, weight)| counts[dimension] += weight);
        counts
    };
    if outcome.pieces.as_ref().map_or(closure.cosets.is_empty(), Vec::is_empty) {
        return Ok(match notation.kind {
            _ if !outcome.complete => "No solutions were found so far.".into(),
            _ if closure.unknowns == 0 => "There are no unknowns, and the statement is false.".into(),
            Kind::Root => "No solutions in roots of unity.".into(),
            Kind::Angle => format!("No solutions in rational multiples of {}.", notation.inline(notation.pi())),
            Kind::Fraction | Kind::Degrees => "No rational solutions.".into(),
        });
    }
    if closure.unknowns == 0 {
        return Ok("There are no unknowns, and the statement is true.".into());
    }
    let mut text = if let Some(pieces) = &outcome.pieces {
        let mut text = by_dimension(&tally(&mut pieces.iter().map(|piece| (piece.dimension, Int::ONE))), false);
        if outcome.permutations.is_some() {
            let all = tally(&mut pieces.iter().map(|p| (p.dimension, p.orbit_size.clone().unwrap_or(Int::ONE))));
            text += &format!(", up to symmetry (in all, {})", by_dimension(&all, false));
        }
        text
    } else if closure.orbits.is_some() {
        let counts = tally(&mut closure.cosets.iter().map(|coset| (coset.dimension(), Int::ONE)));
        by_dimension(&counts, true) + ", up to symmetry and Galois conjugation"
    } else {
        match closure.component_counts() {
            Ok(counts) => by_dimension(&counts, false),
            Err(Refusal::Interrupted) => return Err(Refusal::Interrupted),
            Err(_) => counted(&closure.cosets.len().into(), "set", "sets") + " of solutions, too intricate to count",
        }
    };
    if outcome.pieces.is_none() && !outcome.deferred.is_empty() {
        text += ", before the linear conditions are applied";
    } else if outcome.pieces.is_some() && outcome.bounded_pieces().is_none() {
        text += ", modulo periods";
    }
    Ok(format!("{}{text}.", if outcome.complete { "" } else { "Found so far: " }))
}

/// The periods of the rows in the unknowns' own units, without those that only turn a root of unity.
pub(super) fn periods(outcome: &Outcome) -> Vec<Vec<Rational>> {
    let unknowns = &outcome.statement.unknowns;
    let single =
        |j: usize| (0..unknowns.len()).map(|k| if j == k { period(&unknowns[j]) } else { Rational::ZERO }).collect();
    let mut periods: Vec<Vec<Rational>> = match outcome.pieces {
        Some(_) => outcome.periods.iter().map(|period| in_own_units(period, unknowns)).collect(),
        None => (0..unknowns.len()).filter(|&j| unknowns[j].kind != Kind::Root).map(single).collect(),
    };
    periods.retain(|period| period.iter().zip(unknowns).any(|(x, unknown)| !x.is_zero() && unknown.kind != Kind::Root));
    periods
}

/// What must be known to get the solutions from the rows: periods, conditions that remain, and exclusions.
pub(super) fn provisos(outcome: &Outcome, notation: &Notation) -> Vec<String> {
    let (statement, mut sentences) = (&outcome.statement, Vec::new());
    let inline = |formulas: Vec<String>| formulas.iter().map(|formula| notation.inline(formula)).collect::<Vec<_>>();
    let periods = periods(outcome);
    let moved = |period: &[Rational]| (0..period.len()).filter(|&j| !period[j].is_zero()).collect::<Vec<_>>();
    let angle = |period: &[Rational], j: usize| notation.angle(&period[j], statement.unknowns[j].kind);
    if periods.iter().any(|period| moved(period).len() > 1) {
        let vector =
            |period: &Vec<Rational>| notation.tuple(&Vec::from_iter((0..period.len()).map(|j| angle(period, j))));
        let vectors = listed(&inline(periods.iter().map(vector).collect()), "and");
        sentences.push(format!("The angles are given modulo whole multiples of {vectors}."));
    } else if !periods.is_empty() {
        let singles: Vec<(usize, String)> = periods.iter().map(|p| (moved(p)[0], angle(p, moved(p)[0]))).collect();
        let phrases = singles.chunk_by(|a, b| a.1 == b.1).map(|alike| {
            let names = inline(alike.iter().map(|(j, _)| notation.names[*j].clone()).collect());
            format!("{} modulo {}", listed(&names, "and"), notation.inline(&alike[0].1))
        });
        sentences.push(format!("The answer gives {}.", phrases.collect::<Vec<_>>().join("; ")));
    }
    if !outcome.deferred.is_empty() {
        let conditions = listed(&inline(notation.conditions(&outcome.deferred)), "and");
        let how_many =
            if outcome.pieces.is_some() { "Each line gives infinitely many" } else { "A line may give none" };
        sentences.push(format!("After adding any periods, keep the angles with {conditions}. {how_many}."));
    }
    let mut left_out = |polynomials: &[Polynomial], reason: &str| {
        let zeros: Option<BTreeSet<String>> = polynomials.iter().map(|f| notation.zeros(f)).collect();
        let zeros = zeros.map(Vec::from_iter);
        let zeros = zeros.filter(|zeros| zeros.concat().len() < 400).map(|zeros| listed(&inline(zeros), "or"));
        if !polynomials.is_empty() {
            let which = zeros.map_or(String::new(), |zeros| format!(", where {zeros}"));
            sentences.push(format!("Left out, also from within families: {reason}{which}."));
        }
    };
    left_out(&statement.without_values(&statement.denominators), "poles and zeros of denominators");
    let unequal = notation.inline(notation.pick("≠", "!=", r"\ne"));
    left_out(
        &statement.without_values(&statement.nonzero),
        &format!("the points at which a condition with {unequal} fails"),
    );
    sentences
}

/// A sentence on the group of an answer up to symmetry, and a formula for each generator.
pub(super) fn group(outcome: &Outcome, notation: &Notation) -> Option<(String, Vec<String>)> {
    let sentence = |order: &Int, what: &str, generators: &[String]| {
        let ending = if generators.is_empty() { "." } else { ", and is generated by:" };
        format!("The group of {what} has order {order}{ending}")
    };
    if outcome.pieces.is_none() && outcome.closure.orbits.is_none() {
        return None;
    }
    if let Some(Permutations { generators, order }) = &outcome.permutations {
        let generators: Vec<String> = generators.iter().map(|g| cycles(g, notation)).collect();
        return Some((sentence(order, "permutations that preserve the problem", &generators), generators));
    }
    let Orbits { lattice, generators, order, .. } = outcome.closure.orbits.as_ref()?;
    let direct = lattice.is_full() && outcome.statement.unknowns.iter().all(|unknown| unknown.kind == notation.kind);
    let symbols = if direct { notation.names.clone() } else { notation.fresh("wyz", lattice.rank()) };
    let image = |(row, shift): (&Vec<Int>, &Rational), i: usize| {
        if !direct || notation.kind == Kind::Root {
            return notation.rotated(shift, notation.powers(&symbols, row));
        }
        let scale = |j: usize| &notation.unknowns[j].scale;
        let slopes: Vec<Rational> =
            row.iter().enumerate().map(|(j, x)| Rational::new(x * scale(i), scale(j).clone())).collect();
        notation.affine(&(shift * period(&notation.unknowns[i])), notation.kind, &slopes, &symbols)
    };
    let map = |Symmetry { matrix, shift }: &Symmetry| {
        let images: Vec<String> = matrix.iter().zip(shift).enumerate().map(|(i, row)| image(row, i)).collect();
        format!("{} {} {}", notation.tuple(&symbols), notation.pick("↦", "->", r"\mapsto"), notation.tuple(&images))
    };
    let generators: Vec<String> = generators.iter().map(map).collect();
    let mut text = sentence(order, "symmetries", &generators);
    if !direct && !generators.is_empty() {
        let monomial = |row| notation.rotated(&Rational::ZERO, notation.powers(&notation.coordinates(), row));
        let definitions =
            symbols.iter().zip(lattice.rows()).map(|(w, row)| notation.inline(&format!("{w} = {}", monomial(row))));
        text = format!("The symmetries act on {}. {text}", listed(&definitions.collect::<Vec<_>>(), "and"));
    }
    Some((text, generators))
}

/// A permutation of the unknowns as a product of cycles.
fn cycles(g: &[usize], notation: &Notation) -> String {
    let cycle = |start: usize| {
        let cycle: Vec<usize> = std::iter::successors(Some(start), |&j| Some(g[j]).filter(|&k| k != start)).collect();
        let names: Vec<&str> = cycle.iter().map(|&j| &notation.names[j][..]).collect();
        let is_first = cycle.len() > 1 && cycle.iter().all(|&j| j >= start);
        is_first.then(|| format!("({})", names.join(notation.pick(" ", " ", r"\;"))))
    };
    (0..g.len()).filter_map(cycle).collect()
}
