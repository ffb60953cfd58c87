//! The solutions of a problem by their order, with its exclusions and conditions applied.

use std::collections::BTreeSet;

use super::outcome::Outcome;
use crate::arith::{Int, Rational, dot};
use crate::closure::{Closure, OrderBound, OrderRange, Stream, scaled_order};
use crate::lattice::Lattice;

use crate::problem::Statement;
use crate::region::{Piece, Region};
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, Polynomial};
use crate::tuning;

/// The largest degree of exclusions along a family for which the orders that they take away are found.
const LARGEST_DEGREE: usize = 10_000;

/// The orders of all solutions: the members of the ranges, but for finitely many.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Orders {
    pub(crate) ranges: Vec<OrderRange>,
    /// Orders whose points are all excluded.
    pub(crate) except: Vec<Int>,
}

impl Outcome {
    /// The closure, if it is all of the answer, so that `what` can be read from it.
    pub(crate) fn whole_closure(&self, what: &str) -> Result<&Closure> {
        let reason = if !self.complete {
            "an incomplete answer"
        } else if self.closure.orbits.is_some() {
            "an answer up to symmetry"
        } else if !self.statement.numbers.parameters.is_empty() {
            "a problem with a parameter"
        } else if !self.statement.numbers.is_empty() {
            "a problem with unknown integers or rational numbers"
        } else {
            return Ok(&self.closure);
        };
        Err(Refusal::Unsuitable(format!("{what} cannot be read from {reason}")))
    }

    /// The solutions with an order within the bound, each once, lazily, as turns of the system's coordinates.
    ///
    /// Without linear conditions the turns are in `[0, 1)`. With them they are real angles that meet the conditions:
    /// all of them in a bounded region, and one of each class modulo the periods in any other.
    pub(crate) fn points(&self, bound: &OrderBound) -> Result<Stream<Vec<Rational>>> {
        let statement = self.statement.clone();
        if let (OrderBound::Dividing(n), Some(pieces)) = (bound, self.bounded_pieces())
            && let Some(points) = self.points_of_pieces(pieces, n)?
        {
            return Ok(Box::new(points.into_iter().map(Ok)));
        }
        let points = self.whole_closure("the points")?.points_by_scaled_order(&statement.scales(), bound)?;
        let mut points = points.filter(move |point| !point.as_ref().is_ok_and(|point| statement.excludes(point)));
        if self.statement.conditions.is_empty() {
            return Ok(Box::new(points.map(|point| point.map(|point| point.angles()))));
        }
        let Some(region) = Region::of(&self.statement)? else { return Ok(Box::new(std::iter::empty())) };
        let lifter = Lifter { inward: region.inward()?, region, statement: self.statement.clone() };
        let batches = std::iter::from_fn(move || {
            match points.by_ref().take(tuning::LIFTED_TOGETHER).collect::<Result<Vec<_>, _>>() {
                Ok(batch) if batch.is_empty() => None,
                batch => Some(batch.and_then(|batch| lifter.lifts(batch))),
            }
        });
        Ok(Box::new(batches.flat_map(|batch| match batch {
            Ok(lifts) => lifts.into_iter().map(Ok).collect(),
            Err(refusal) => vec![Err(refusal)],
        })))
    }

    /// The points of order dividing n in a bounded region, if its families have many more outside it than can be tried
    /// one by one, and not too many inside. Those of a piece's hull are a finite coset, whose lifts are the points.
    fn points_of_pieces(&self, pieces: &[Piece], n: &Int) -> Result<Option<Vec<Vec<Rational>>>> {
        let (statement, closure) = (&self.statement, self.whole_closure("the points")?);
        let outside: Int = closure.cosets.iter().map(|coset| n.pow(coset.dimension() as u64)).sum();
        let region = Region::of(statement)?
            .filter(|_| outside > tuning::POINTS_ONE_BY_ONE.into() && self.permutations.is_none());
        let Some(region) = region else { return Ok(None) };
        let (scales, units) = (statement.scales(), Lattice::<Int>::full(closure.unknowns));
        let powers = units
            .rows()
            .zip(&scales)
            .map(|(unit, scale)| (unit.iter().map(|x| x * scale * n).collect(), Rational::ZERO));
        let all = Coset::of_binomials(closure.unknowns, powers).expect("the rows are independent");
        let hull = |piece: &Piece| piece.hull().coset(&region.turn).intersection(&all);
        let cosets = Vec::from_iter(pieces.iter().filter_map(hull).collect::<BTreeSet<_>>());
        // Over the field of all the orders each coset stands for itself alone.
        let field = cosets.iter().fold(Int::ONE, |field, coset| field.lcm(coset.order()));
        match region.pieces(
            &Closure { unknowns: closure.unknowns, field, cosets, orbits: None },
            &statement.exclusions(),
            None,
        ) {
            Err(Refusal::TooLarge(_)) => Ok(None),
            points => Ok(points?.map(|points| points.iter().map(|point| statement.in_turns(&point.point)).collect())),
        }
    }

    /// The orders that solutions have. That of an angle θ is the order of exp(iθ).
    pub(crate) fn orders(&self) -> Result<Orders> {
        let (statement, closure) = (&self.statement, self.whole_closure("the orders")?);
        let refuse =
            |why: &str| format!("the set of orders is not worked out {why}; list the solutions up to an order");
        let scales = statement.scales();
        if !statement.conditions.is_empty() {
            let points = self.pieces.as_ref().filter(|pieces| pieces.iter().all(|piece| piece.dimension == 0));
            let points = points.filter(|_| self.permutations.is_none());
            let points = points.ok_or_else(|| Refusal::Unsuitable(refuse("for families or classes in a region")))?;
            let orders: BTreeSet<Int> =
                points.iter().map(|piece| scaled_order(&statement.in_turns(&piece.point), &scales)).collect();
            let ranges = orders.into_iter().map(|order| OrderRange { least: order.clone(), greatest: order }).collect();
            return Ok(Orders { ranges, except: Vec::new() });
        }
        let mut orders = Orders { ranges: closure.scaled(&scales).orders()?, except: Vec::new() };
        // No isolated point that is excluded is left in the closure.
        if statement.exclusions().is_empty() || closure.cosets.iter().all(|coset| coset.dimension() == 0) {
            return Ok(orders);
        } else if !scales.iter().all(Int::is_one) {
            return Err(Refusal::Unsuitable(refuse(
                "for families in fractions of angles that have poles or exclusions",
            )));
        }
        // The points of order m of a connected family hold a grid with φ(m) > m/7 values of each parameter. The
        // product of the exclusions is not zero on the family, so it is not on a grid that is wider than its degree.
        let degrees = closure.cosets.iter().map(|c| degree(statement, c));
        let degrees = degrees.collect::<Option<Vec<usize>>>();
        let degrees = degrees.ok_or_else(|| Refusal::TooLarge(refuse("for exclusions at so high a degree")))?;
        for order in (1..=7 * degrees.into_iter().max().unwrap_or(0)).map(Int::from) {
            let conjugates = closure
                .cosets
                .iter()
                .filter(|coset| coset.order().divides(&order))
                .flat_map(|coset| coset.conjugates(&closure.field));
            let mut points = conjugates.filter_map(|coset| coset.torsion(&order)).flat_map(|all| all.components());
            let counts =
                |point: Coset| interrupt::is_raised() || (*point.order() == order && !statement.excludes(&point));
            if orders.ranges.iter().any(|range| range.contains(&order)) && !points.any(counts) {
                orders.except.push(order.clone());
            }
            interrupt::check()?;
        }
        Ok(orders)
    }
}

/// The degree of the product of the exclusions in the parameters of a coset, if it is modest.
fn degree(statement: &Statement, coset: &Coset) -> Option<usize> {
    let along = |direction: &[Int]| -> Int {
        let spread = |g: &Polynomial| {
            let degrees = || g.terms().iter().map(|term| dot(&term.exponents, direction));
            degrees().max().unwrap_or_default() - degrees().min().unwrap_or_default()
        };
        statement.exclusions().into_iter().map(spread).sum()
    };
    let degree = coset.lattice().orthogonal().rows().map(along).max().unwrap_or_default();
    degree.to_usize().filter(|&degree| degree <= LARGEST_DEGREE)
}

/// Takes points of the torus to real angles in a region.
struct Lifter {
    statement: Statement,
    region: Region,
    inward: Vec<Int>,
}

impl Lifter {
    fn lifts(&self, mut points: Vec<Coset>) -> Result<Vec<Vec<Rational>>> {
        points.sort();
        // Over the field of all the orders each point stands for itself alone.
        let field = points.iter().fold(Int::ONE, |field, point| field.lcm(point.order()));
        let closure = Closure { unknowns: self.statement.unknowns.len(), field, cosets: points, orbits: None };
        let pieces = self.region.pieces(&closure, &[], None)?;
        let pieces = pieces.ok_or_else(|| Refusal::TooLarge("each point has too many lifts to the region".into()))?;
        let inside = pieces.iter().map(|piece| self.region.moved_inside(&piece.point, &self.inward));
        let mut lifts: Vec<_> = inside.map(|point| self.statement.in_turns(&point)).collect();
        let scales = self.statement.scales();
        lifts.sort_by_cached_key(|turns| scaled_order(turns, &scales));
        Ok(lifts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Verdict;
    use crate::tests::outcome_of;

    fn points(outcome: &Outcome, limit: i32) -> Vec<Vec<Rational>> {
        outcome.points(&OrderBound::UpTo(limit.into())).unwrap().map(Result::unwrap).collect()
    }

    #[test]
    fn the_points_are_those_that_are_judged_solutions() {
        let problems = [
            ("(x - y)*(x + y - 1)\nx != -1", 0..1),
            ("(x^2 - y^3)/(x - I)", 0..1),
            ("tan(a) = tan(2*b)", 0..1),
            ("(cos(a/2) - cos(b))*(2*cos(b/2) - 1)", 0..1),
            ("cos(a) + cos(b) = 1/2\n-pi < a < b < 3*pi", -1..2),
            ("sin(a/2) = cos(b)\na + b <= 2*pi\na > 0\nb > 0\na != pi/3", 0..2),
        ];
        for (text, turns) in problems {
            let outcome = outcome_of(text);
            let mut expected = BTreeSet::new();
            let scales = outcome.statement.scales();
            for m in 1..=24 {
                let range = || (2 * turns.start * m..2 * turns.end * m).map(|k| Rational::new(k, 2 * m));
                let grid = range().flat_map(|s| range().map(move |t| vec![s.clone(), t]));
                let grid = grid.filter(|point| scaled_order(point, &scales) <= 24.into());
                expected.extend(grid.filter(|point| outcome.statement.verdict_at(point) == Verdict::Solution));
            }
            let mut found = points(&outcome, 24);
            assert!(!found.is_empty() && found.is_sorted_by_key(|point| scaled_order(point, &scales)));
            found.sort();
            assert!(found.iter().eq(&expected), "{text}");
        }
    }

    #[test]
    fn in_an_unbounded_region_each_point_of_the_torus_has_a_lift_that_meets_the_conditions() {
        let all = points(&outcome_of("cos(a) = cos(b)"), 12).len();
        for conditions in
            ["a > 7*pi", "0 < a < b", "a != b", "a > 3*b\nb > 100*pi\na != 4*b", "a > 10^9*b\na < (10^9 + 1)*b"]
        {
            let outcome = outcome_of(&format!("cos(a) = cos(b)\n{conditions}"));
            let found = points(&outcome, 12);
            assert!(found.iter().all(|point| outcome.statement.verdict_at(point) == Verdict::Solution));
            assert_eq!(found.len(), all, "{conditions}");
        }
    }

    #[test]
    fn exclusions_and_regions_take_orders_away() {
        let orders = |text: &str| outcome_of(text).orders();
        let range = |least: i32, greatest: i32| OrderRange { least: least.into(), greatest: greatest.into() };
        let except = vec![2.into(), 6.into()];
        assert_eq!(orders("x + y\nx^6 != 1"), Ok(Orders { ranges: vec![range(2, 0)], except }));
        assert_eq!(orders("cos(a/2) = 1/2\n0 < a < 2*pi").unwrap().ranges, [range(3, 3)]);
        assert_eq!(orders("cos(a/2) = 1/2").unwrap().ranges, [range(3, 3)]);
        assert_eq!(orders("cos(a/4) = 0, cos(b/3) = cos(c)").unwrap().ranges, [range(1, 0)]);
        let large = orders("x^200000 = 1\nx != 1").unwrap();
        assert!(
            (1..=200_000).all(|m| large.ranges.iter().any(|r| r.contains(&m.into())) == (m > 1 && 200_000 % m == 0))
        );
        assert_eq!(orders("cos(3*a) = 1\n0 < a < pi").unwrap().ranges, [range(3, 3)]);
        assert!(matches!(orders("sin(a) = sin(b)\n0 < a < b < pi"), Err(Refusal::Unsuitable(_))));
    }
}
