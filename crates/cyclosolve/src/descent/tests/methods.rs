//! The methods that take the place of the descent, and the binomials that cut it short.

use std::collections::BTreeSet;

use super::{
    SMALL, by_the_plain_descent, expanded, hadamard, only_forms, random_terms, short_system, solve, symmetric_system,
    system,
};
use crate::arith::{Int, Rational};
use crate::closure::Closure;
use crate::descent::node::{AnySystem, Child};
use crate::descent::shortcuts::eliminated;
use crate::descent::step::Step;
use crate::descent::{Grid, Search, Switches, WorkUnit};
use crate::support::{Flag, effort};
use crate::torus::{Coset, Polynomial, System};

/// Each method is taken wherever it applies.
const EAGER: Switches = Switches { off: 0, is_eager: true, certifies: false, nesting: 0 };

fn linear(weights: &[i64]) -> System {
    let term = |(i, &weight): (usize, &i64)| (weight, Vec::from_iter((1..weights.len()).map(|j| i64::from(i == j))));
    System { unknowns: weights.len() - 1, equations: vec![Polynomial::of(weights.iter().enumerate().map(term))] }
}

/// The dimension and the size of each orbit.
fn orbits(closure: &Closure) -> Vec<(usize, Int)> {
    let sizes = closure.orbits.iter().flat_map(|orbits| orbits.sizes.clone());
    let mut orbits = Vec::from_iter(closure.cosets.iter().map(Coset::dimension).zip(sizes));
    orbits.sort();
    orbits
}

#[test]
fn each_method_agrees_with_the_plain_descent() {
    for (system, expected) in SMALL.iter() {
        assert_eq!(solve(system, false, EAGER), *expected, "{system:?}");
    }
    for weights in [&[1, 1, 1][..], &[1, -1, 1, 1], &[2, 1, 1, -1, 1], &[3, 2, 2, 1, 1], &[2, 2, -1, 1, 3]] {
        assert_eq!(solve(&linear(weights), false, EAGER), by_the_plain_descent(&linear(weights)), "{weights:?}");
    }
}

#[test]
fn multisets_give_the_orbits_that_the_descent_finds() {
    let mut rng = fastrand::Rng::with_seed(44);
    let random = (0..40 * effort()).map(|_| {
        let most = rng.choice([1, 2, 2, 3, 5]).unwrap();
        Vec::from_iter((0..rng.usize(3..9)).map(|_| rng.i64(1..=most) * rng.choice([1, -1]).unwrap()))
    });
    // In the last two, a minimal sum has two terms in every class at its largest prime.
    for weights in [vec![1; 9], vec![2, 2, 2, 1, 1, 1, 1, 1, 1], vec![3, 3, 2, 2, 1, 1, 4, 4]].into_iter().chain(random)
    {
        let system = linear(&weights);
        let (found, known) = (solve(&system, true, EAGER), solve(&system, true, super::EAGER));
        assert_eq!(orbits(&found), orbits(&known), "{weights:?}");
        if weights.len() < 7 {
            assert_eq!(expanded(&found), solve(&system, false, only_forms()), "{weights:?}");
        }
    }
    let blocks = system("1 + a^2 + b + c + d*a \n 2 + x + y - z + u");
    assert_eq!(solve(&blocks, false, EAGER), solve(&blocks, false, only_forms()));
}

/// Those of 13 to 15 terms are by an independent program, up to rotation. Here they are counted from their orbits.
#[test]
fn the_minimal_sums_are_as_many_as_is_known() {
    for (terms, expected) in [(13, 220), (14, 518), (15, 1126)] {
        let closure = solve(&linear(&vec![1; terms]), true, Switches::default());
        let conjugates =
            closure.cosets.iter().filter(|coset| coset.dimension() == 0).flat_map(|point| point.conjugates(&Int::ONE));
        let rotated = |point: Coset| {
            let angles = [vec![Rational::ZERO], point.angles()].concat();
            let from = |anchor: &Rational| {
                let mut turned = Vec::from_iter(angles.iter().map(|angle| (angle - anchor).fractional_part()));
                turned.sort();
                turned
            };
            angles.iter().map(from).min()
        };
        assert_eq!(conjugates.map(rotated).collect::<BTreeSet<_>>().len(), expected);
    }
}

#[test]
fn multisets_pause_and_take_over_a_search_of_the_descent() {
    let (system, pause) = (linear(&[2, 1, 1, 1, 1, 1, 1, 1]), Flag::default());
    pause.raise();
    let expected = solve(&system, true, EAGER);
    for first in [EAGER, super::EAGER] {
        let earlier = Search::with(&system, true, first).unwrap();
        let (mut units, mut found) = (earlier.start(), Vec::new());
        for _ in 0..6 {
            let round = earlier.run(units, &pause, 0);
            units = serde_json::from_value::<Vec<WorkUnit>>(serde_json::to_value(round.remaining).unwrap()).unwrap();
            found.extend(round.found);
        }
        let mut later = Search::with(&system, true, EAGER).unwrap();
        assert!(!units.is_empty() && later.resume(Some(&earlier.records()), &mut units, &mut found).unwrap());
        found.extend(later.run(units, &Flag::default(), 0).found);
        assert_eq!(later.finish(found).unwrap(), expected);
    }
}

#[test]
fn the_grid_has_the_points_at_which_all_equations_vanish() {
    let (mut rng, mut solutions) = (fastrand::Rng::with_seed(43), 0);
    let heavy = system("10^20*x + (10^20 + 1)*y + 1");
    for system in SMALL.iter().map(|(system, _)| system.clone()).chain([heavy]).filter(|system| system.unknowns < 4) {
        let orders = Vec::from_iter((0..system.unknowns).map(|_| rng.choice([2, 6, 10, 12]).unwrap()));
        let point = |k: usize| {
            let digits = orders
                .iter()
                .scan(k, |rest, &order| Some(Rational::new(std::mem::replace(rest, *rest / order) % order, order)));
            Coset::point(&digits.collect::<Vec<_>>())
        };
        let all = (0..orders.iter().product()).map(point);
        let naive: BTreeSet<Coset> =
            all.filter(|point| system.equations.iter().all(|f| f.vanishes_on(point))).collect();
        let mut grid = Grid::of(&system, &Vec::from_iter(orders.iter().map(|&order| order.into())), false).unwrap();
        let mut found = BTreeSet::new();
        while !grid.is_finished() {
            found.extend(grid.next_solution(grid.work + 50));
        }
        assert_eq!(found, naive, "{system:?}");
        solutions += naive.len();
    }
    assert!(solutions > 100);
}

#[test]
fn binomials_that_bound_all_orders_give_the_same_answer_on_the_grid() {
    let problems = [
        "1 + a + b + c + d + f \n a^6 = 1, b^6 = 1, c^6 = 1, d^6 = 1, f^6 = 1",
        "1 + a + b + 2*c + d \n a^6 = 1, b^6 = 1, c^6 = 1, d^3 = -1",
        "a + b + c = zeta(3) \n a^12 = 1, (a*b)^6 = -1, c^4 = a^2",
        "a + b + c + 1 \n a*b + c + 1 + a \n a^4 = 1, b^4 = 1, c^4 = 1",
    ];
    for system in problems.map(system) {
        assert!(Search::with(&system, true, EAGER).unwrap().is_settled());
        for up_to_symmetry in [false, true] {
            assert_eq!(
                solve(&system, up_to_symmetry, EAGER),
                solve(&system, up_to_symmetry, only_forms()),
                "{system:?}"
            );
        }
    }
}

#[test]
fn resultants_lose_no_point_of_a_dense_curve() {
    let (mut rng, mut points) = (fastrand::Rng::with_seed(45), 0);
    let named = [
        // Reciprocal, with each of the twists needed; of the largest orders for their degrees; with a falling degree.
        "x*y + 1/(x*y) + x + 1/x + y + 1/y + 1",
        "x + 1/x + y + 1/y = 1",
        "x^2 + 1/x^2 + y + 1/y + x*y + 1/(x*y) + x/y + y/x",
        "x + y - 1",
        "y - x^2 - x^3 + x",
        "x*y + 1/(x*y) + x/y + y/x + x + 1/x + y + 1/y + x^2 + 1/x^2 + 1",
        "cyclotomic(30, x) + (y - x)*(2 + y)",
        "(x + 1)*y^2 + (x + 2)*y + x^2",
        "(1 + x + y)*(2 + x*y)\n(1 + x + y)*(x - y + 3)",
    ];
    let random = (0..60 * effort()).map(|round| {
        let mut terms = random_terms(&mut rng, 2, 12, 2);
        terms.iter_mut().for_each(|term| term.1 = term.1.iter().map(|e| e.rem_euclid(4)).collect());
        let mirror = terms.iter().map(|(c, e)| (*c, e.iter().map(|e| 3 - e).collect())).filter(|_| round % 2 == 0);
        System { unknowns: 2, equations: vec![Polynomial::of([mirror.collect(), terms.clone()].concat())] }
    });
    for system in named.map(system).into_iter().chain(random) {
        let expected = solve(&system, false, only_forms());
        assert_eq!(solve(&system, false, EAGER), expected, "{system:?}");
        points += expected.cosets.len();
    }
    assert!(points > 100);
}

#[test]
fn elimination_loses_no_point_of_a_dense_surface() {
    let (mut rng, mut points) = (fastrand::Rng::with_seed(49), 0);
    for round in 0..40 * effort() {
        let (degrees, scale) =
            ([[1, 1, 1], [2, 1, 1], [1, 1, 2], [1, 2, 2]][round as usize % 4], 1 + round % 3 / 2 * 999);
        let mut surface = |_| {
            let corners = (0..27).map(|k| vec![k % 3, k / 3 % 3, k / 9]);
            let inside = corners.filter(|e| e.iter().zip(degrees).all(|(&e, degree)| e <= degree));
            Polynomial::of(inside.map(|e| (rng.choice([1, 1, -1, -1, -1, scale as i64]).unwrap(), e)))
        };
        let system = System { unknowns: 3, equations: (0..1 + round % 5 / 4).map(&mut surface).collect() };
        let expected = solve(&system, false, only_forms());
        assert_eq!(solve(&system, false, EAGER), expected, "{system:?}");
        let search = Search::with(&system, false, EAGER).unwrap();
        if let [block] = &search.blocks[..]
            && let Step::Child(Some(Child::Node(root))) = block.root(EAGER).0
            && let AnySystem::Words(tidy) = &root.system
        {
            points += usize::from(tidy.rank() == 3 && eliminated(&tidy.equations, 0).is_some()) * expected.cosets.len();
        }
    }
    assert!(points > 30, "{points}");
}

/// Systems of short equations, with their answers by the search for forms alone: whole, and up to symmetry.
fn short_systems() -> impl Iterator<Item = (System, [Closure; 2])> {
    let mut rng = fastrand::Rng::with_seed(48);
    let named = [
        "1 + x + y \n 1 + 1/y + 1/z \n 1 + z + x",
        "1 + x^2 + y^2 \n 1 + x^3*z + y*z^2 + z^4",
        "x + y + z + u = zeta(5) \n x*y + z*u = 1",
        "1 + x^(10^20) + y \n 1 + y*z + z^(10^9) + x^(10^20)",
        "a + b/a + c/b + d/c + 1/d \n b + c/a + d/b + 1/c + a/d",
    ];
    let random = (0..80 * effort()).map(move |_| short_system(&mut rng));
    let all = [hadamard(4, 4), hadamard(3, 5)].into_iter().chain(named.map(system)).chain(random);
    all.map(|system| (system.clone(), [false, true].map(|by_orbits| solve(&system, by_orbits, only_forms()))))
}

#[test]
fn conjugate_equations_prune_and_leave_the_answer_its_own_group() {
    let mut wider = 0;
    for (system, expected) in short_systems() {
        assert_eq!([false, true].map(|by_orbits| solve(&system, by_orbits, super::EAGER)), expected, "{system:?}");
        let search = Search::with(&system, true, super::EAGER).unwrap();
        wider += usize::from(!expected[1].cosets.is_empty() && search.blocks.iter().any(|b| !b.keeps_equations()));
    }
    assert!(wider > 5, "{wider}");
}

#[test]
fn substitution_finds_what_the_descent_does_however_it_is_cut() {
    let (pause, mut substituted) = (Flag::default(), 0);
    pause.raise();
    for (system, expected) in short_systems() {
        assert_eq!([false, true].map(|by_orbits| solve(&system, by_orbits, EAGER)), expected, "{system:?}");
        let search = Search::with(&system, true, EAGER).unwrap();
        let (mut units, mut found, mut has_frontier) = (search.start(), Vec::new(), false);
        // As on a cluster, each round has only some of the units.
        while !units.is_empty() {
            let stored = serde_json::to_string(&units.split_off(units.len() / 2)).unwrap();
            let round = search.run(serde_json::from_str(&stored).unwrap(), &pause, 0);
            assert!(search.accepts(&round.remaining, &round.found));
            has_frontier |= stored.contains("coset");
            units.extend(round.remaining);
            found.extend(round.found);
        }
        assert_eq!(search.finish(found).unwrap(), expected[1], "{system:?}");
        substituted += usize::from(has_frontier && !expected[1].cosets.is_empty());
    }
    assert!(substituted > 20, "{substituted}");
}

#[test]
fn a_binomial_whose_images_are_wanted_is_not_forbidden() {
    let system = system("(x - 1)*(y - 1)*(z - 1)");
    for j in 0..3 {
        let mut search = Search::with(&system, false, super::EAGER).unwrap();
        let is_unit = |v: &[Int]| (0..3).all(|k| v[k] == u32::from(j == k).into());
        search.forbid(&|v, angle| Ok(angle.is_zero() && is_unit(v))).unwrap();
        assert_eq!(search.to_the_end().unwrap().cosets.len(), 3);
    }
}

#[test]
fn a_forbidden_binomial_takes_away_only_what_lies_on_one() {
    let (mut rng, mut pruned) = (fastrand::Rng::with_seed(46), 0);
    let plain = SMALL.iter().filter(|(system, _)| system.unknowns > 1).cloned();
    let symmetric = Vec::from_iter((0..60 * effort()).map(|_| symmetric_system(&mut rng)));
    for (system, expected) in
        plain.chain(symmetric.into_iter().map(|system| (system.clone(), solve(&system, false, only_forms()))))
    {
        // The unwanted ratios are those of few unknowns, with a sign that no symmetry need keep.
        let sign = [Rational::ZERO, Rational::HALF][rng.usize(..2)].clone();
        let is_unwanted = |v: &[Int], angle: &Rational| {
            *angle == sign && v.iter().map(Int::abs).sum::<Int>() <= Int::TWO || v[0].is_zero()
        };
        let mut search = Search::with(&system, false, super::EAGER).unwrap();
        search.forbid(&|v, angle| Ok(is_unwanted(v, &angle))).unwrap();
        let found = search.to_the_end().unwrap();
        let box_of_vectors = (0..13_i64.pow(system.unknowns as u32))
            .map(|k| Vec::from_iter((0..system.unknowns as u32).map(|j| Int::from(k / 13_i64.pow(j) % 13 - 6))));
        let vectors: Vec<Vec<Int>> = box_of_vectors.filter(|v| !v.iter().all(Int::is_zero)).collect();
        for lost in expected.cosets.iter().filter(|coset| !found.cosets.contains(coset)) {
            let is_on = |v: &Vec<Int>| {
                lost.angle_of(v).is_some_and(|angle| *angle.denominator() <= Int::TWO && is_unwanted(v, &angle))
            };
            assert!(vectors.iter().any(is_on), "{lost:?} of {system:?}");
            pruned += 1;
        }
    }
    assert!(pruned > 20);
}
