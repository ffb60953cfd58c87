//! An answer as rows of a table, in the units in which the unknowns were typed.

use crate::answer::Outcome;
use crate::arith::{Int, Rational, as_fractions, denominator};
use crate::lattice::Lattice;
use crate::polyhedra::Condition;
use crate::problem::{Kind, Unknown, Values};
use crate::region::Piece;
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, NaturalBasis, Parametrisation};

/// The most rows of a format that lists every conjugate.
pub(super) const MAX_ROWS: usize = 1_000_000;

/// The number that stands for the angle π: roots are given in turns, and angles as multiples of π.
pub(super) fn half_turn(kind: Kind) -> Rational {
    match kind {
        Kind::Root => Rational::HALF,
        Kind::Angle | Kind::Fraction => Rational::ONE,
        Kind::Degrees => Rational::new(180, 1),
    }
}

/// The length, in its own unit, of one turn of an unknown's coordinate in the system.
pub(super) fn period(unknown: &Unknown) -> Rational {
    half_turn(unknown.kind) * Rational::from(&unknown.scale * Int::TWO)
}

/// The kind of the parameters of families: that of the unknowns, if they are all of one.
pub(super) fn parameter_kind(unknowns: &[Unknown]) -> Kind {
    let first = unknowns.first().map_or(Kind::Root, |unknown| unknown.kind);
    if unknowns.iter().all(|unknown| unknown.kind == first) { first } else { Kind::Fraction }
}

/// A vector in units of π, in the unknowns' own units.
pub(super) fn in_own_units(vector: &[Rational], unknowns: &[Unknown]) -> Vec<Rational> {
    vector.iter().zip(unknowns).map(|(x, unknown)| x * half_turn(unknown.kind)).collect()
}

/// The values `point + Σ t_i·directions[i] + Σ k_j·step_j`, for rational t within `bounds` and `0 ≤ k_j < count_j`.
pub(super) struct Row {
    pub(super) point: Vec<Rational>,
    pub(super) directions: Vec<Vec<Rational>>,
    pub(super) bounds: Vec<Condition>,
    /// Each count with its step.
    pub(super) steps: Vec<(Int, Vec<Rational>)>,
    pub(super) orbit_size: Option<Int>,
    pub(super) values: Option<Values>,
}

impl Row {
    pub(super) fn of_piece(piece: &Piece, unknowns: &[Unknown]) -> Row {
        let unit = half_turn(parameter_kind(unknowns));
        let direction = |d: &Vec<Int>| in_own_units(&as_fractions(d), unknowns).iter().map(|x| x.over(&unit)).collect();
        Row {
            point: in_own_units(&piece.point, unknowns),
            directions: piece.directions.iter().map(direction).collect(),
            bounds: piece.bounds.iter().map(|b| Condition { constant: &b.constant * &unit, ..b.clone() }).collect(),
            steps: Vec::new(),
            orbit_size: piece.orbit_size.clone(),
            values: piece.values.clone(),
        }
    }

    pub(super) fn of_coset(coset: &Coset, orbit_size: Option<Int>, unknowns: &[Unknown]) -> Row {
        let Parametrisation { point, mut directions, torsion } = Parametrisation::of(coset);
        let turns: Vec<Rational> = unknowns.iter().map(|unknown| (&unknown.scale * Int::TWO).into()).collect();
        let mut point: Vec<Rational> = point.iter().zip(&turns).map(|(x, turn)| x * turn).collect();
        if !directions.is_empty() && unknowns.iter().any(|unknown| !unknown.scale.is_one()) {
            let scaled = |d: &Vec<Int>| d.iter().zip(unknowns).map(|(x, u)| x * &u.scale).collect::<Vec<Int>>();
            let basis =
                NaturalBasis::of(&Lattice::spanned_by(unknowns.len(), directions.iter().map(scaled)).saturation());
            let reduced = |(x, turn): (&Rational, &Rational)| x.over(turn).fractional_part() * turn;
            point = basis.base_point(point).iter().zip(&turns).map(reduced).collect();
            directions = basis.directions;
        }
        let step = |(count, vector): (Int, Vec<Int>)| {
            let step = vector.into_iter().zip(unknowns).map(|(x, u)| Rational::new(x, count.clone()) * period(u));
            (count.clone(), step.collect())
        };
        let piece =
            Piece { dimension: directions.len(), point, directions, bounds: Vec::new(), orbit_size, values: None };
        Row { steps: torsion.into_iter().map(step).collect(), ..Row::of_piece(&piece, unknowns) }
    }

    /// The common denominator of its point. For a point in roots of unity this is the order.
    pub(super) fn denominator(&self) -> Int {
        denominator(&self.point)
    }

    /// The coefficient of each parameter in one unknown.
    pub(super) fn slopes(&self, unknown: usize) -> Vec<Rational> {
        self.directions.iter().map(|direction| direction[unknown].clone()).collect()
    }
}

/// The pieces, or else every conjugate of every entry, unless there are more than `limit`.
pub(super) fn all_rows(outcome: &Outcome, limit: usize) -> Result<Vec<Row>> {
    let (closure, unknowns) = (&outcome.closure, &outcome.statement.unknowns);
    let mut count = Int::from(outcome.pieces.as_ref().map_or(0, Vec::len));
    for coset in closure.cosets.iter().filter(|_| outcome.pieces.is_none()) {
        count += coset.conjugate_count(&closure.field)?;
    }
    if count > limit.into() {
        return Err(too_many(&count, limit));
    }
    if let Some(pieces) = &outcome.pieces {
        return pieces.iter().map(|piece| interrupt::check().map(|()| Row::of_piece(piece, unknowns))).collect();
    }
    let mut rows = Vec::new();
    for (i, coset) in closure.cosets.iter().enumerate() {
        for conjugate in coset.conjugates(&closure.field) {
            interrupt::check()?;
            rows.push(Row::of_coset(&conjugate, closure.orbits.as_ref().map(|o| o.sizes[i].clone()), unknowns));
        }
    }
    rows.sort_by_cached_key(|row| (std::cmp::Reverse(row.directions.len()), row.denominator(), row.point.clone()));
    Ok(rows)
}

pub(super) fn too_many(count: &Int, limit: usize) -> Refusal {
    Refusal::TooLarge(format!(
        "this format would list {count} points and families, and its limit is {limit}; text and JSON stay compact"
    ))
}
