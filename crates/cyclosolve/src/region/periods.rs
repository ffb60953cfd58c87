//! A region, with the directions in which it is unbounded.
//!
//! Let V be the span of the directions in which the region is unbounded. A point of the torus has a lift in the
//! region exactly if it has one that meets the conditions that are constant along V, since a long period that points
//! into the region repairs all the others. So those others are *deferred*, and pieces are taken modulo periods in V.

use crate::arith::{Int, Rational, add_multiple, as_fractions, dot, primitive};
use crate::lattice::Lattice;
use crate::polyhedra::{Condition, Flat, Frame, Polyhedron, Relation, point_by_slices, range};
use crate::problem::{Kind, Statement};
use crate::support::Result;

/// A region that is not empty. Without conditions it is the whole space.
pub(crate) struct Region {
    /// For each unknown, the length of one turn of its coordinate in the system.
    pub(crate) turn: Vec<Int>,
    pub(crate) hull: Flat,
    /// The hull, in parameters whose whole values differ by whole turns. The first axes are the periods.
    pub(super) frame: Frame,
    /// A basis of the whole turns in V.
    pub(crate) periods: Vec<Vec<Int>>,
    /// The bounds that are constant along V.
    pub(crate) kept: Vec<Condition>,
    pub(crate) deferred: Vec<Condition>,
    /// Whether the periods move only unknowns that are roots of unity.
    pub(crate) is_bounded: bool,
}

impl Region {
    /// Rule 39: the region of a problem; `None` if its conditions contradict each other.
    pub(crate) fn of(statement: &Statement) -> Result<Option<Region>> {
        let width = statement.unknowns.len();
        let Some(Polyhedron { hull, bounds }) = Polyhedron::of(width, &statement.conditions)? else {
            return Ok(None);
        };
        let inequalities = bounds.iter().filter(|bound| bound.relation != Relation::NonZero);
        let homogeneous = |c: Condition| Condition { constant: Rational::ZERO, ..c };
        let cone = inequalities.map(|bound| bound.with(Relation::NonNegative)).chain(hull.equations());
        let cone = Polyhedron::of(width, &cone.map(homogeneous).collect::<Vec<_>>())?;
        let span = cone.expect("a cone holds the origin").hull;

        let turn: Vec<Int> = statement.unknowns.iter().map(|unknown| &unknown.scale * Int::TWO).collect();
        let scaled = |vector: &[Int]| vector.iter().zip(&turn).map(|(x, l)| x * l).collect::<Vec<Int>>();
        let [across_span, across_hull] =
            [&span, &hull].map(|flat| Lattice::spanned_by(width, flat.normals.rows().map(scaled)));
        // In turns. The tails of the echelon form extend a basis of the whole turns in V to one of those in the hull.
        let mut extension = Lattice::with_tail(across_span.rank(), width);
        for direction in across_hull.orthogonal().rows() {
            let values = across_span.rows().map(|normal| dot(normal, direction));
            extension.insert(&mut values.chain(direction.to_vec()).collect::<Vec<Int>>());
        }
        let periods: Vec<Vec<Int>> = across_span.orthogonal().rows().map(scaled).collect();
        let others = extension.rows().map(|row| scaled(&row[across_span.rank()..]));
        let frame = Frame::new(hull.point(), &periods.iter().cloned().chain(others).collect::<Vec<_>>());

        let (kept, deferred) = bounds.into_iter().partition(|bound| {
            let form = primitive(&bound.coefficients);
            periods.iter().all(|period| dot(&form, period).is_zero())
        });
        let is_bounded = periods.iter().all(|period| {
            period.iter().zip(&statement.unknowns).all(|(x, unknown)| x.is_zero() || unknown.kind == Kind::Root)
        });
        Ok(Some(Region { turn, hull, frame, periods, kept, deferred, is_bounded }))
    }

    /// A short combination of the periods along which every deferred inequality grows.
    pub(crate) fn inward(&self) -> Result<Vec<Int>> {
        let rises = |bound: &Condition| {
            let form = primitive(&bound.coefficients);
            let coefficients = self.periods.iter().map(|period| dot(&form, period).into()).collect();
            Condition { coefficients, constant: -Rational::ONE, relation: Relation::NonNegative }
        };
        let cone: Vec<_> =
            self.deferred.iter().filter(|bound| bound.relation != Relation::NonZero).map(rises).collect();
        let nearest_to_zero = |[low, high]: [Option<Rational>; 2]| {
            high.into_iter().fold(low.into_iter().fold(Rational::ZERO, Rational::max), Rational::min)
        };
        Ok(primitive(&point_by_slices(self.periods.len(), &cone, nearest_to_zero)?))
    }

    /// A translate by periods that meets the deferred conditions too. With r periods, k^r·inward + (1, k, k², …)
    /// does for large k: it is long, points inward, and lies on no given hyperplane.
    pub(crate) fn moved_inside(&self, point: &[Rational], inward: &[Int]) -> Vec<Rational> {
        let translate = |steps: Vec<Int>| {
            let mut point = point.to_vec();
            for (step, period) in steps.into_iter().zip(&self.periods) {
                add_multiple(&mut point, &step.into(), &as_fractions(period));
            }
            point
        };
        let sizes = std::iter::successors(Some(Int::ZERO), |k| Some((k * Int::TWO).max(Int::ONE)));
        let candidates = sizes.flat_map(|k| {
            let generic = |(i, step): (usize, &Int)| step * k.pow(inward.len() as u64) + k.pow(i as u64);
            [inward.iter().map(|step| step * &k).collect(), inward.iter().enumerate().map(generic).collect()]
        });
        let is_inside = |point: &Vec<Rational>| self.deferred.iter().all(|bound| bound.holds_at(point));
        candidates.map(translate).find(is_inside).expect("the candidates never run out")
    }

    /// Rule 46: whether it is seen that no point of the region has x^exponents = exp(2πi·angle).
    pub(crate) fn misses(&self, exponents: &[Int], angle: &Rational) -> Result<bool> {
        let (form, conditions) =
            (self.form_of(exponents), self.kept.iter().cloned().chain(self.hull.equations()).collect::<Vec<_>>());
        let [Some(low), Some(high)] = range(&conditions, &form) else { return Ok(false) };
        let mut value = Rational::from((&high - angle).floor()) + angle;
        // Of two values within the range, one is as good as always met.
        if &value - Rational::ONE > low && value < high {
            return Ok(false);
        }
        for _ in 0..3 {
            let equation = Condition { coefficients: form.clone(), constant: -&value, relation: Relation::Zero };
            if value < low {
                return Ok(true);
            } else if Polyhedron::of(form.len(), &[&conditions[..], &[equation]].concat())?.is_some() {
                break;
            }
            value -= Rational::ONE;
        }
        Ok(false)
    }

    /// The linear form in angles that gives the angle of a monomial, in turns.
    pub(super) fn form_of(&self, exponents: &[Int]) -> Vec<Rational> {
        as_fractions(exponents).iter().zip(&self.turn).map(|(e, l)| e.over(&l.clone().into())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_binomial_is_missed_only_beyond_the_ends_that_belong_to_the_region() {
        let statement = crate::read::statement("sin(a) = sin(b) \n 0 <= a < b < pi \n a + b != pi").unwrap();
        let region = Region::of(&statement).unwrap().unwrap();
        let misses = |exponents: [i32; 2], angle: i32| {
            region.misses(&exponents.map(Int::from), &Rational::new(angle, 2)).unwrap()
        };
        assert_eq!([misses([1, 0], 0), misses([0, 2], 1), misses([3, 1], 0), misses([-1, 0], 0)], [false; 4]);
        assert_eq!([misses([1, 0], 1), misses([0, 2], 0), misses([1, -1], 0), misses([1, 1], 1)], [true; 4]);
    }
}
