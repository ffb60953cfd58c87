//! The points of order dividing N in a rational polygon, segment or point of real angles.

use super::formula::{Terms, too_long};
use crate::arith::{Int, Rational, add_multiple, as_fractions, denominator};
use crate::lattice::Lattice;
use crate::polyhedra::{Condition, Flat, Frame, Relation};
use crate::support::{Result, interrupt};

/// If `step` divides N, its points of order dividing N are the integers (x, y) with a·x + b·y + c·N ≥ 0 for each side, or > 0
/// where that is open. Otherwise it has none. A segment has y = 0, and a point x = 0 too.
pub(super) struct Polygon {
    dimension: usize,
    step: Int,
    sides: Vec<([Int; 3], bool)>,
}

impl Polygon {
    /// The bounded part of a flat that meets the conditions. It has that flat as its hull.
    pub(super) fn of(flat: &Flat, conditions: &[Condition]) -> Polygon {
        let (normals, dimension) = (&flat.normals, flat.dimension());
        let turns = Vec::from_iter(flat.values.iter().map(|x| x * Rational::HALF));
        let pinned = (dimension..2)
            .flat_map(|j| [1, -1].map(|sign| ([0, 1, 2].map(|k| Int::from(sign * i32::from(j == k))), false)));
        let mut polygon = Polygon { dimension, step: denominator(&turns), sides: pinned.collect() };
        if dimension == 0 {
            return polygon;
        }
        // The normals are saturated, so they have an integer right inverse. That gives a point of the least order.
        let (rank, width) = (normals.rank(), normals.width());
        let (mut columns, mut origin) = (Lattice::with_tail(rank, width), vec![Rational::ZERO; width]);
        for (j, unit) in Lattice::full(width).rows().enumerate() {
            columns.insert(&mut Vec::from_iter(normals.rows().map(|row| &row[j]).chain(unit).cloned()));
        }
        columns.rows().zip(&flat.values).for_each(|(row, x)| add_multiple(&mut origin, x, &as_fractions(&row[rank..])));
        let axes = Vec::from_iter(normals.orthogonal().rows().map(|row| row.iter().map(|x| x * Int::TWO).collect()));
        for side in Frame::new(origin, &axes).pull_back(conditions).iter().filter(|side| !side.is_constant()) {
            let row = side.integer_row();
            let b = if dimension == 2 { row[1].clone() } else { Int::ZERO };
            polygon.sides.push(([row[0].clone(), b, row[dimension].clone()], side.relation == Relation::Positive));
        }
        polygon
    }

    /// Between the places where two sides cross, one side bounds y from above and one from below.
    pub(super) fn points(&self, n: &Int) -> Int {
        if !self.step.divides(n) {
            return Int::ZERO;
        }
        let closed =
            |([a, b, c], is_open): &([Int; 3], bool)| [a.clone(), b.clone(), c * n - Int::from(u32::from(*is_open))];
        let sides = Vec::from_iter(self.sides.iter().map(closed));
        let mut places = Vec::from_iter(crossings(&sides).map(|[x, _]| x.floor()));
        places.sort();
        places.dedup();
        let between = places.windows(2).map(|ends| (&ends[0] + Int::ONE, &ends[1] - &ends[0] - Int::ONE));
        let strip = |(x, length): (Int, Int)| {
            // At x, a side with b ≠ 0 says that y is at least −room, or at most room.
            let room = |[a, b, c]: &[Int; 3]| Rational::new(a * &x + c, b.abs());
            let nearest =
                |sign: i32| sides.iter().filter(|side| &side[1] * Int::from(sign) > Int::ZERO).min_by_key(|s| room(s));
            let ends = [nearest(1), nearest(-1)].map(|side| side.expect("the polygon is bounded"));
            let is_outside = sides.iter().any(|[a, b, c]| b.is_zero() && (a * &x + c).is_negative());
            if is_outside || (room(ends[0]) + room(ends[1])).is_negative() {
                return Int::ZERO;
            }
            ends.map(|[a, b, c]| floor_sum(&length, &b.abs(), a, &(a * &x + c))).into_iter().sum::<Int>() + length
        };
        places.iter().map(|x| (x.clone(), Int::ONE)).chain(between).map(strip).sum()
    }

    /// Rule 57: by Ehrhart's theorem the number is a polynomial on each class of N modulo the denominators of the vertices.
    pub(super) fn add_to(&self, terms: &mut Terms, weight: &Int) -> Result<()> {
        let sides = Vec::from_iter(self.sides.iter().map(|(side, _)| side.clone()));
        let value = |[a, b, c]: &[Int; 3], [x, y]: &[Rational; 2]| {
            x * Rational::from(a.clone()) + y * Rational::from(b.clone()) + Rational::from(c.clone())
        };
        let vertices = crossings(&sides).filter(|point| sides.iter().all(|side| !value(side, point).is_negative()));
        let period = vertices.fold(self.step.clone(), |period, vertex| period.lcm(&denominator(&vertex)));
        let classes =
            Some(period.div_exact(&self.step)).filter(Terms::has_room_for).and_then(|classes| classes.to_usize());
        for first in (1..=classes.ok_or_else(too_long)?).map(|k| &self.step * Int::from(k)) {
            interrupt::check()?;
            let places = Vec::from_iter((0..=self.dimension).map(|k| &first + &period * Int::from(k)));
            for place in &places {
                // Lagrange's polynomial for this place, from degree 0 up.
                let mut polynomial = vec![Rational::from(self.points(place) * weight)];
                for other in places.iter().filter(|other| *other != place) {
                    let low = polynomial.iter().map(|c| c * Rational::from(-other)).chain([Rational::ZERO]);
                    let sums = low.zip([Rational::ZERO].iter().chain(&polynomial)).map(|(low, high)| low + high);
                    polynomial = sums.map(|c| c.over(&(place - other).into())).collect();
                }
                let residue = first.modulo(&period);
                polynomial.into_iter().enumerate().try_for_each(|(power, c)| terms.add(&period, &residue, power, c))?;
            }
        }
        Ok(())
    }
}

/// The points where two of the lines a·x + b·y + c = 0 cross.
fn crossings(sides: &[[Int; 3]]) -> impl Iterator<Item = [Rational; 2]> {
    let pairs = (0..sides.len()).flat_map(move |i| sides[..i].iter().map(move |other| (&sides[i], other)));
    pairs.filter_map(|([a, b, c], [d, e, f])| {
        let determinant = a * e - b * d;
        Some([Rational::from_parts(b * f - c * e, determinant.clone())?, Rational::new(c * d - a * f, determinant)])
    })
}

/// The sum of ⌊(a·i + b)/m⌋ over 0 ≤ i < count, by counting the same lattice points along the other axis, as in Euclid's algorithm.
fn floor_sum(count: &Int, m: &Int, a: &Int, b: &Int) -> Int {
    let (mut count, mut m, mut a, mut b, mut sum) = (count.clone(), m.clone(), a.clone(), b.clone(), Int::ZERO);
    while !count.is_zero() {
        sum += (&count * (&count - Int::ONE)).div_exact(&Int::TWO) * a.div_floor(&m) + &count * b.div_floor(&m);
        let (slope, top) = (a.modulo(&m), a.modulo(&m) * &count + b.modulo(&m));
        (count, b) = (top.div_floor(&m), top.modulo(&m));
        (m, a) = (slope, m);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sum_of_floors_is_that_of_its_terms() {
        let mut rng = fastrand::Rng::with_seed(54);
        for _ in 0..500 {
            let (count, m, a, b) = (rng.i64(0..20), rng.i64(1..15), rng.i64(-30..30), rng.i64(-30..30));
            let naive: i64 = (0..count).map(|i| (a * i + b).div_euclid(m)).sum();
            assert_eq!(floor_sum(&count.into(), &m.into(), &a.into(), &b.into()), naive.into());
        }
    }
}
