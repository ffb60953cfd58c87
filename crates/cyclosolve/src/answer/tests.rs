//! Pieces against brute force over a grid of angles, and groups against problems whose group is known.

use super::outcome::Outcome;
use crate::arith::{Int, Rational, add_multiple, as_fractions, product};
use crate::closure::Closure;
use crate::closure::count::tests::unexpanded;
use crate::lattice::Lattice;
use crate::polyhedra::{Condition, Flat, Frame, Polyhedron, Relation, permuted};
use crate::problem::{Kind, Statement, Unknown};
use crate::region::{Piece, Region};
use crate::support::effort;
use crate::torus::coset::tests::random_coset;
use crate::torus::{Coset, Polynomial, System};

/// Sixths from -1 to 2.
fn grid(width: usize) -> impl Iterator<Item = Vec<Rational>> {
    (0..19usize.pow(width as u32)).map(move |number| {
        (0..width as u32).map(|j| Rational::new((number / 19usize.pow(j) % 19) as i32 - 6, 6)).collect()
    })
}

fn in_torus(statement: &Statement, point: &[Rational]) -> Coset {
    let turns = point.iter().zip(&statement.unknowns).map(|(x, u)| x.over(&(&u.scale * Int::TWO).into()));
    Coset::point(&turns.collect::<Vec<_>>())
}

fn solves(statement: &Statement, closure: &Closure, point: &[Rational]) -> bool {
    statement.conditions.iter().all(|condition| condition.holds_at(point)) && {
        let point = in_torus(statement, point);
        closure.cosets.iter().flat_map(|coset| coset.conjugates(&closure.field)).any(|coset| coset.contains(&point))
            && !statement.nonzero.iter().any(|f| f.vanishes_on(&point))
    }
}

/// A closure, and a region many of whose faces pass through its points or are parallel to its families.
fn random_problem(rng: &mut fastrand::Rng, bounded: bool) -> (Statement, Closure) {
    let width = rng.choice([1, 2, 2, 2, 3]).unwrap();
    let unknown = |j| Unknown { name: format!("a{j}"), kind: Kind::Angle, scale: (1 + rng.i32(0..4) / 3).into() };
    let unknowns: Vec<Unknown> = (0..width).map(unknown).collect();
    let cosets = std::iter::repeat_with(|| random_coset(rng, width));
    let cosets: Vec<Coset> =
        cosets.filter(|c| c.order().divides(&12.into()) && c.lattice().rank() > 0).take(2).collect();
    let closure = unexpanded(width, rng.choice([1, 1, 3, 4]).unwrap().into(), cosets);
    let system = System { unknowns: width, equations: Vec::new() };
    let (conditions, nonzero, denominators, understood) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut statement =
        Statement { unknowns, system, conditions, nonzero, denominators, numbers: Default::default(), understood };

    let solutions: Vec<_> = grid(width).step_by(5).filter(|point| solves(&statement, &closure, point)).collect();
    let anchor = rng.choice(solutions).unwrap_or_else(|| vec![Rational::ZERO; width]);
    let inequalities = [Relation::NonNegative, Relation::NonNegative, Relation::Positive];
    for (j, unit) in Lattice::full(width).rows().enumerate() {
        for sign in [1, -1].map(|sign| Rational::new(sign, 1)) {
            let coefficients = as_fractions(unit).iter().map(|x| x * &sign).collect();
            let constant = Rational::new(rng.i32(0..5), 3) - &sign * &anchor[j];
            let bound = Condition { coefficients, constant, relation: rng.choice(inequalities).unwrap() };
            statement.conditions.extend((bounded || rng.bool()).then_some(bound));
        }
    }
    for _ in 0..rng.usize(0..3) {
        let normal = closure.cosets[0].lattice().row(0).iter().zip(&statement.unknowns);
        let coefficients: Vec<Rational> = match rng.bool() {
            true => normal.map(|(x, u)| Rational::new(x.clone(), u.scale.clone())).collect(),
            false => (0..width).map(|_| Rational::new(rng.i32(-2..3), 1)).collect(),
        };
        let constant = Rational::new(rng.choice([0, 0, 1, 6]).unwrap(), 6) - product(&coefficients, &anchor);
        let relation = rng.choice([&inequalities[..], &[Relation::Zero, Relation::NonZero]].concat()).unwrap();
        statement.conditions.push(Condition { coefficients, constant, relation });
    }
    if rng.u8(..4) == 0 {
        let exponents: Vec<i64> = (0..width).map(|j| rng.i64(0..3) + i64::from(j == 0)).collect();
        statement.nonzero.push(Polynomial::of([(1, exponents), (rng.choice([1, -1]).unwrap(), vec![0; width])]));
    }
    (statement, closure)
}

fn hull(piece: &Piece) -> Flat {
    Flat::through(&piece.point, &Lattice::spanned_by(piece.point.len(), &piece.directions).orthogonal().into())
}

/// The parameters of a point of the piece's hull, by the normal equations.
fn parameters(piece: &Piece, point: &[Rational]) -> Vec<Rational> {
    let frame = Frame::new(piece.point.clone(), &piece.directions);
    let equation = |axis: &Vec<Rational>| Condition {
        coefficients: axis.clone(),
        constant: -product(axis, point),
        relation: Relation::Zero,
    };
    Flat::where_zero(piece.dimension, &frame.pull_back(&Vec::from_iter(frame.axes.iter().map(equation)))).point()
}

fn check_against_the_grid(bounded: bool, seed: u64) {
    let (mut rng, mut touching) = (fastrand::Rng::with_seed(seed), 0);
    for _ in 0..150 * effort() {
        let (statement, closure) = random_problem(&mut rng, bounded);
        let width = closure.unknowns;
        let Some(region) = Region::of(&statement).unwrap() else {
            assert!(!grid(width).any(|point| statement.conditions.iter().all(|c| c.holds_at(&point))));
            continue;
        };
        assert!(region.is_bounded || !bounded);
        let pieces = region.pieces(&closure, &statement.exclusions(), None).unwrap().unwrap();
        let hulls: Vec<Flat> = pieces.iter().map(|piece| hull(piece).modulo(&region.periods)).collect();
        let is_on =
            |point: &[Rational], flat: &Flat| Flat::through(point, &flat.normals).modulo(&region.periods) == *flat;
        for point in grid(width).filter(|_| width < 3 || rng.u8(..8) == 0) {
            let holds = |conditions: &[Condition], point: &[Rational]| conditions.iter().all(|c| c.holds_at(point));
            // The bounds are constant along the periods, and so can be tested on any translate.
            let listed = pieces.iter().zip(&hulls).any(|(piece, flat)| {
                is_on(&point, flat)
                    && if bounded {
                        holds(&piece.bounds, &parameters(piece, &point))
                    } else {
                        holds(&region.kept, &point)
                    }
            });
            let allowed = listed
                && holds(&region.deferred, &point)
                && !statement.nonzero.iter().any(|f| f.vanishes_on(&in_torus(&statement, &point)));
            assert_eq!(
                allowed,
                solves(&statement, &closure, &point),
                "{point:?} in {pieces:?}\n{statement:?}\n{closure:?}"
            );
        }
        for (i, piece) in pieces.iter().enumerate().take(12) {
            let range = Polyhedron::of(piece.dimension, &piece.bounds).unwrap().unwrap();
            assert_eq!((range.hull.dimension(), range.bounds.len()), (piece.dimension, piece.bounds.len()));
            let mut generic = piece.point.clone();
            for (direction, p) in piece.directions.iter().zip([101, 103, 107]) {
                add_multiple(&mut generic, &Rational::new(1, p), &as_fractions(direction));
            }
            assert!(hulls.iter().enumerate().all(|(j, flat)| is_on(&generic, flat) == (i == j)), "{pieces:?}");
            let alone = Outcome {
                pieces: Some(vec![piece.clone()]),
                ..Outcome::bare(statement.clone(), closure.clone(), true, false)
            };
            let turns = alone.witness().unwrap().unwrap();
            let witness: Vec<Rational> = turns.iter().zip(as_fractions(&region.turn)).map(|(t, l)| t * l).collect();
            assert!(solves(&statement, &closure, &witness), "{witness:?} of {piece:?}\n{statement:?}");
            let least = closure.cosets.iter().map(Coset::dimension).min().unwrap();
            touching += usize::from(region.hull.dimension() == width && piece.dimension < least);
        }
    }
    assert!(touching > 0, "no family only touched the boundary");
}

#[test]
fn the_pieces_of_a_bounded_region_are_its_solutions() {
    check_against_the_grid(true, 44);
}

#[test]
fn the_translates_of_the_pieces_of_an_unbounded_region_are_its_solutions() {
    check_against_the_grid(false, 45);
}

fn group_order(problem: &str) -> String {
    let statement = crate::read::statement(problem).unwrap();
    let region = Region::of(&statement).unwrap().unwrap();
    region.permutations(&statement).unwrap().order.to_string()
}

#[test]
fn the_group_keeps_equations_region_and_exclusions() {
    let cases = [
        ("cos(a) + cos(b) + cos(c) = 1\n0 < a < pi, 0 < b < pi, 0 < c < pi", 6),
        ("cos(a) + cos(b) + cos(c) = 1\n0 < a < pi, 0 < b < pi, 0 < c <= pi", 2),
        ("cos(a) + cos(b) + cos(c) = 1\n0 < a <= b <= c < pi", 1),
        // Redundant conditions, and other ways to say the same, do not matter.
        ("cos(a) + cos(b) = 1\n0 < a < pi, 0 <= b < pi, b != 0, a + 2*b < 4*pi, a != 2*pi", 2),
        ("cos(a) + cos(b) = 1\n0 <= a < pi, 0 <= b < pi, a + 2*b > 0", 2),
        ("cos(a) + cos(b) + cos(c) = 1\na + b + c = pi, a > 0, b > 0, a + b < pi", 6),
        ("cos(a) + cos(b) - cos(a + b) = 1\na + b + c = pi, a > 0, b > 0, c > 0", 6),
        ("sin(a/2)*sin(b/2)*cos((a + b)/2) = 1/8\na + b + c = pi, a > 0, b > 0, c > 0", 6),
        ("cos(a) + cos(b) + cos(c) = 1\n0 < a < pi, 0 < b < pi, 0 < c < pi, a != b", 2),
        ("tan(a) + tan(b) + tan(c) = 3\n0 < a < pi, 0 < b < pi, 0 < c < pi", 6),
        ("x + y + z = 1\nx != 1", 2),
        ("x + zeta(3)*y + zeta(3)^2*z\nx*y*z != 1", 3),
        ("x*(1 + zeta(3)) - zeta(3)^2*y + 1\nx != y", 2),
        ("x + 2*y + 1, 2*x + 4*y + 2, y + 2*x + 1\nx != y", 2),
    ];
    for (problem, order) in cases {
        assert_eq!(group_order(problem), order.to_string(), "{problem}");
    }
}

#[test]
fn a_large_group_is_found_without_listing_it() {
    let sum = |term: &dyn Fn(usize) -> String| (0..20).map(term).collect::<Vec<_>>().join(" + ");
    let exclusion = format!("\n{} != 0", sum(&|j| format!("x{j}")));
    let order = |term: &dyn Fn(usize) -> String| group_order(&(sum(term) + &exclusion));
    assert_eq!(order(&|j| format!("x{j}^2")), "2432902008176640000");
    assert_eq!(order(&|j| format!("{}*x{j}", j + 1)), "1");
    assert_eq!(order(&|j| format!("zeta(20)^{j}*x{j}")), "20");
    assert_eq!(order(&|j| format!("(-1)^{j}*x{j}")), (2 * 3_628_800u64.pow(2)).to_string());
    assert_eq!(order(&|j| format!("x{j}*y{j} + y{j}*x{}", (j + 1) % 20)), "40");
}

#[test]
fn the_group_is_that_of_a_search_through_all_permutations() {
    let (mut rng, mut nontrivial) = (fastrand::Rng::with_seed(46), 0);
    let tuples = (0..256).map(|n| vec![n % 4, n / 4 % 4, n / 16 % 4, n / 64]);
    let all: Vec<Vec<usize>> = tuples.filter(|g| (0..4).all(|j| g.contains(&j))).collect();
    let mut statement = crate::read::statement("cos(a) + cos(b) + cos(c) + cos(d)\na + b + c + d > 0").unwrap();
    for _ in 0..200 * effort() {
        let (planted, sign) = (rng.choice(&all).unwrap(), rng.choice([1, -1]).unwrap());
        let mut terms = Vec::new();
        for _ in 0..rng.usize(1..4) {
            let first = (rng.i64(1..3), Vec::from_iter((0..4).map(|_| rng.i64(0..2))));
            terms.extend(std::iter::successors(Some(first), |(c, e)| Some((c * sign, permuted(e, planted)))).take(12));
        }
        statement.system.equations = vec![Polynomial::of(terms)];
        let region = Region::of(&statement).unwrap().unwrap();
        let problem = crate::region::invariance::CentredProblem::new(&statement, &region).unwrap();
        let count = all.iter().filter(|g| problem.is_kept_by(g)).count();
        assert!(problem.is_kept_by(planted));
        assert_eq!(region.permutations(&statement).unwrap().order, count.into(), "{statement:?}");
        nontrivial += usize::from(count > 2 && count < 24);
    }
    assert!(nontrivial > 0);
}
