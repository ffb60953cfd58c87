//! The positive integers n for which the angles π/n solve a problem.
//!
//! Each piece of solutions is a linear system in the unit fractions u = 1/n. While that keeps the u away from 0, one of them
//! is large, and so has few values. What is left at the end is a cone, whose unit fractions are infinitely many.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::arith::{Int, Rational, as_fractions, primitive};
use crate::closure::Closure;
use crate::lattice::Lattice;
use crate::polyhedra::{Condition, Flat, Frame, Polyhedron, Relation, range};
use crate::problem::{Statement, Values};
use crate::region::Region;
use crate::support::{Refusal, Result, interrupt};

/// The most partial choices of integers that are tried.
const MAX_CHOICES: usize = 300_000;

/// The positive integers n that solve a problem in angles π/n, in the order of its variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Integers {
    /// Of their members, those are solutions that meet the conditions and exclusions of the problem.
    pub families: Vec<IntegerFamily>,
    /// The solutions that no family gives, in increasing order.
    pub points: Vec<Vec<Int>>,
    /// With rational unknowns, all their values for each point. A point that has more than a family through it is listed too.
    pub values: Vec<Vec<Values>>,
}

/// The integers `point + Σ t_i·directions[i]`, for the positive integers t that meet the equations.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct IntegerFamily {
    /// The integers that are fixed, and 0 for the others.
    pub point: Vec<Int>,
    /// Each of the others is a multiple of one t.
    pub directions: Vec<Vec<Int>>,
    /// Each row c says that Σ c_i/t_i = 0.
    pub equations: Vec<Vec<Int>>,
    /// With rational unknowns, the values for which all members solve the equations.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Values>,
}

/// `sign·x_j + constant` in a relation to 0.
fn on_coordinate(width: usize, j: usize, sign: i32, constant: Rational, relation: Relation) -> Condition {
    let coefficients = (0..width).map(|k| Rational::new(if k == j { sign } else { 0 }, 1)).collect();
    Condition { coefficients, constant, relation }
}

/// The same condition on integers, with its constant rounded.
fn tightened(condition: &Condition) -> Condition {
    let Condition { coefficients, constant, relation } = condition.normalised();
    let (constant, relation) = match relation {
        Relation::Positive => (Rational::from(-(-constant).floor() - Int::ONE), Relation::NonNegative),
        Relation::NonNegative => (constant.floor().into(), relation),
        Relation::Zero if !constant.is_integer() => {
            return Condition { coefficients: vec![Rational::ZERO; coefficients.len()], constant, relation };
        }
        _ => (constant, relation),
    };
    Condition { coefficients, constant, relation }
}

impl IntegerFamily {
    /// The family of a flat of positive unit fractions, with a t for each set of coordinates that are proportional on it. `None`
    /// if a constant coordinate is no unit fraction. The equations are right only if the others can all be 0.
    fn of(flat: &Flat) -> Option<IntegerFamily> {
        let (origin, axes) = (flat.point(), flat.normals.orthogonal());
        let (mut point, mut classes) = (vec![Int::ZERO; origin.len()], BTreeMap::<Vec<Int>, Vec<_>>::new());
        for (j, constant) in origin.iter().enumerate() {
            let slopes = Vec::from_iter(axes.rows().map(|axis| Rational::from(axis[j].clone())));
            match slopes.iter().position(|slope| !slope.is_zero()) {
                None => point[j] = constant.numerator().is_one().then(|| constant.denominator().clone())?,
                Some(k) => {
                    let function = primitive(&[&slopes, std::slice::from_ref(constant)].concat());
                    let inverse = Rational::from(function[k].clone()).over(&slopes[k]);
                    classes.entry(function).or_default().push((j, inverse));
                }
            }
        }
        let mut classes = Vec::from_iter(classes.into_values());
        classes.sort();
        let direction = |class: &Vec<(usize, Rational)>| {
            let mut direction = vec![Rational::ZERO; origin.len()];
            class.iter().for_each(|(j, inverse)| direction[*j] = inverse.clone());
            primitive(&direction)
        };
        let directions = Vec::from_iter(classes.iter().map(direction));
        // Along an axis, 1/t changes as a coordinate of its class does, times that one's multiple of t.
        let change = |axis: &[Int]| {
            Vec::from_iter(classes.iter().zip(&directions).map(|(class, d)| &axis[class[0].0] * &d[class[0].0]))
        };
        let equations = Lattice::spanned_by(classes.len(), axes.rows().map(change)).orthogonal().basis();
        Some(IntegerFamily { point, directions, equations, values: Vec::new() })
    }

    /// Rule 56: a term that is alone on its side of an equation is larger than each of the others.
    fn comparisons(&self) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for row in &self.equations {
            let is_alone = |&i: &usize| row.iter().filter(|c| *c * &row[i] > Int::ZERO).count() == 1;
            for (i, j) in (0..row.len()).filter(is_alone).flat_map(|i| (0..row.len()).map(move |j| (i, j))) {
                let mut coefficients = vec![Rational::ZERO; row.len()];
                (coefficients[j], coefficients[i]) = (row[i].abs().into(), (-row[j].abs()).into());
                conditions.extend((i != j).then_some(Condition {
                    coefficients,
                    constant: Rational::ZERO,
                    relation: Relation::Positive,
                }));
            }
        }
        conditions
    }

    /// Conditions on the integers, as conditions on the t.
    pub(crate) fn pulled_back(&self, conditions: &[Condition]) -> Vec<Condition> {
        let count = self.directions.len();
        let positive = (0..count).map(|i| on_coordinate(count, i, 1, Rational::ZERO, Relation::Positive));
        let own = Frame::new(as_fractions(&self.point), &self.directions).pull_back(conditions);
        own.into_iter().chain(positive).map(|condition| tightened(&condition)).collect()
    }
}

struct Search<'a> {
    statement: &'a Statement,
    turn: &'a [Int],
    /// The conditions of the problem on the unit fractions, and that they lie in (0, 1].
    bounds: &'a [Condition],
    seen: BTreeSet<Flat>,
    choices: usize,
    /// Each solution or family, with its unit fractions and its values.
    found: Vec<(IntegerFamily, Flat, Vec<Flat>)>,
}

impl Integers {
    /// Rule 56: from the closure of the equations in the angles π/n, or that of each flat of values.
    pub(super) fn of(statement: &Statement, closures: &[Closure]) -> Result<Integers> {
        let (width, mut boxed) = (statement.unknowns.len(), statement.clone());
        for j in 0..width {
            boxed.conditions.push(on_coordinate(width, j, 1, Rational::ZERO, Relation::Positive));
            boxed.conditions.push(on_coordinate(width, j, -1, Rational::ONE, Relation::NonNegative));
        }
        let Some(region) = Region::of(&boxed)? else { return Ok(Integers::default()) };
        let (seen, choices, found) = Default::default();
        let mut search = Search { statement, turn: &region.turn, bounds: &boxed.conditions, seen, choices, found };
        for closure in closures {
            for piece in region.pieces(closure, &[], None)?.expect("the region is bounded") {
                search.explore(&piece.hull())?;
            }
        }
        search.found.sort();
        let (wide, mut integers) =
            (Vec::from_iter(search.found.iter().filter(|(_, hull, _)| hull.dimension() > 0)), Integers::default());
        for (family, hull, values) in &search.found {
            interrupt::check()?;
            let around = Vec::from_iter(wide.iter().filter(|(_, other, _)| other != hull && other.holds(hull)));
            if values.iter().all(|own| around.iter().flat_map(|other| &other.2).any(|other| other.holds(own))) {
                continue;
            }
            let values = (!statement.numbers.rationals.is_empty()).then(|| values.iter().map(Values::of).collect());
            if hull.dimension() == 0 {
                integers.points.push(family.point.clone());
                integers.values.extend(values);
            } else {
                integers.families.push(IntegerFamily { values: values.unwrap_or_default(), ..family.clone() });
            }
        }
        Ok(integers)
    }
}

impl Search<'_> {
    /// Rule 56: finds the unit fractions on a flat.
    fn explore(&mut self, flat: &Flat) -> Result<()> {
        interrupt::check()?;
        let (width, on_integers) = (self.turn.len(), &self.statement.numbers.integer_conditions);
        let conditions = Vec::from_iter(self.bounds.iter().cloned().chain(flat.equations()));
        let hull = match flat.dimension() {
            0 => self.bounds.iter().all(|bound| bound.holds_at(&flat.values)).then(|| flat.clone()),
            _ => Polyhedron::of(width, &conditions)?.map(|part| part.hull),
        };
        let Some((family, hull)) = hull.and_then(|hull| Some((IntegerFamily::of(&hull)?, hull))) else { return Ok(()) };
        let mut on_multiples = family.pulled_back(on_integers);
        let is_new = self.seen.insert(hull.clone());
        let values = if is_new { self.statement.admitted_values(&hull.coset(self.turn))? } else { Vec::new() };
        if values.is_empty() {
            return Ok(());
        }
        // For each t: a coordinate, which is 1/(multiple·t).
        let first = |direction: &Vec<Int>| direction.iter().cloned().enumerate().find(|(_, x)| !x.is_zero());
        let leaders = Vec::from_iter(family.directions.iter().filter_map(first));
        let (count, mut sum) = (leaders.len(), vec![Rational::ZERO; width]);
        for (i, (j, multiple)) in leaders.iter().enumerate() {
            let unit = on_coordinate(width, *j, 1, Rational::ZERO, Relation::Zero).coefficients;
            let ends = range(&conditions, &unit).map(|end| end.filter(|end| !end.is_zero()));
            for (end, sign) in ends.into_iter().zip([-1, 1]) {
                let constant = end.map(|end| Rational::new(-sign, multiple.clone()).over(&end));
                on_multiples
                    .extend(constant.map(|c| tightened(&on_coordinate(count, i, sign, c, Relation::NonNegative))));
            }
            sum[*j] = multiple.clone().into();
        }
        if Polyhedron::of(count, &on_multiples)?.is_none() {
            return Ok(());
        } else if count == 0 {
            self.found.push((family, hull, values));
            return Ok(());
        }
        let limits = |i: usize| {
            let [low, high] =
                range(&on_multiples, &on_coordinate(count, i, 1, Rational::ZERO, Relation::Zero).coefficients);
            (i, low.map_or(Int::ONE, |low| -(-low).floor()), high.map(|high| high.floor()))
        };
        let limits = Vec::from_iter((0..count).map(limits));
        let bounded = limits.iter().filter_map(|(i, low, high)| Some((*i, low.clone(), high.clone()?)));
        // If the 1/t sum to at least some number, the largest is at least its share of that.
        let least = range(&conditions, &sum)[0].clone().filter(|least| !least.is_zero());
        let branches = match (bounded.min_by_key(|(_, low, high)| high - low), least) {
            (Some(fewest), _) => vec![fewest],
            (None, Some(least)) => {
                let most = Rational::new(count, 1).over(&least).floor();
                limits.into_iter().map(|(i, low, _)| (i, low, most.clone())).collect()
            }
            (None, None) => {
                on_multiples.extend(family.comparisons());
                self.found.extend(Polyhedron::of(count, &on_multiples)?.map(|_| (family, hull, values)));
                return Ok(());
            }
        };
        for (i, low, high) in branches {
            let more = (&high - &low + Int::ONE).max(Int::ZERO).to_usize();
            self.choices = more.and_then(|more| more.checked_add(self.choices)).filter(|&all| all <= MAX_CHOICES).ok_or_else(|| {
                Refusal::TooLarge(format!(
                    "the integers are finitely many at some step, but more than {MAX_CHOICES} would have to be tried: narrow \
                     their bounds, or leave out upper ones to get families"
                ))
            })?;
            let (j, multiple) = &leaders[i];
            for t in (0..more.unwrap_or(0)).map(|step| &low + Int::from(step)) {
                let fixed = on_coordinate(width, *j, -1, Rational::new(1, t * multiple), Relation::Zero);
                let rows = hull.equations().chain([fixed]).map(|equation| equation.integer_row());
                Flat::solving(width, rows).map_or(Ok(()), |flat| self.explore(&flat))?;
            }
        }
        Ok(())
    }
}
