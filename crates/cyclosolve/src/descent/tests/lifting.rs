//! Rule 52 on systems with solutions whose orders have a high power of a prime.

use super::{ALL, EAGER, by_the_plain_descent, solve, system};
use crate::arith::{Int, Rational};
use crate::descent::switches::{Shortcut, Switches};
use crate::descent::{Search, WorkUnit};
use crate::support::{Flag, effort};
use crate::torus::{Coset, Polynomial, System};

/// One equation, made of polygons that vanish at a point of this order. It may be kept by turning the unknowns round.
fn planted(rng: &mut fastrand::Rng, unknowns: usize, terms: usize, order: i64, is_cyclic: bool) -> (System, Coset) {
    // Turning the unknowns takes the point to a conjugate.
    let turns = (1..order).filter(|k| k.pow(unknowns as u32) % order == 1);
    let multiplier = rng.choice(Vec::from_iter(turns)).unwrap();
    let angle = |j: u32| if is_cyclic || j == 0 { multiplier.pow(j) } else { rng.i64(0..order) };
    let point = Vec::from_iter((0..unknowns as u32).map(angle));
    let mut all = Vec::new();
    while all.len() < terms {
        let sides = rng.choice(Vec::from_iter([2, 3, 5].into_iter().filter(|p| order % p == 0))).unwrap();
        let (start, weight) = (rng.i64(0..order), rng.choice([1, 1, 1, -1, 2]).unwrap());
        for side in 0..sides {
            let mut exponents = Vec::from_iter((0..unknowns).map(|j| if j == 0 { 0 } else { rng.i64(-1..=2) }));
            let others: i64 = exponents.iter().zip(&point).map(|(e, angle)| e * angle).sum();
            exponents[0] = (start + side * order / sides - others).rem_euclid(order);
            for _ in 0..if is_cyclic { unknowns } else { 1 } {
                all.push((weight, exponents.clone()));
                exponents.rotate_left(1);
            }
        }
    }
    let point = Coset::point(&Vec::from_iter(point.iter().map(|&k| Rational::new(k, order))));
    (System { unknowns, equations: vec![Polynomial::of(all)] }, point)
}

const ORDERS: [i64; 9] = [8, 16, 32, 9, 27, 24, 36, 25, 72];

#[test]
fn lifting_agrees_with_the_plain_descent() {
    let mut rng = fastrand::Rng::with_seed(52);
    for round in 0..60 * effort() as usize {
        let (system, _) = planted(&mut rng, 1 + round % 2, 5, ORDERS[round % 5], false);
        assert_eq!(solve(&system, false, EAGER), by_the_plain_descent(&system), "{system:?}");
    }
}

#[test]
fn lifting_keeps_planted_points_and_spares_steps() {
    let (mut rng, mut steps) = (fastrand::Rng::with_seed(53), [0, 0]);
    for round in 0..300 * effort() as usize {
        let (system, point) = planted(&mut rng, 2 + round % 4 / 3, 7 + round % 5, ORDERS[round % 9], round % 7 < 2);
        let usual = if round % 2 == 0 { ALL } else { EAGER };
        let answers = [usual, usual.without(&[Shortcut::Lifting])].map(|switches| {
            let search = Search::with(&system, false, switches).unwrap();
            let round = search.run(search.start(), &Flag::default(), 0);
            steps[usize::from(switches.allow(Shortcut::Lifting))] += round.done;
            search.finish(round.found).unwrap()
        });
        assert_eq!(answers[0], answers[1], "{system:?}");
        assert!(answers[0].cosets.iter().any(|coset| point.lies_in_orbit(coset, &Int::ONE)), "{system:?}");
    }
    assert!(steps[1] < steps[0], "{steps:?}");
}

/// The search is stopped at some step, and goes on in a build that numbers its symmetries otherwise.
#[test]
fn a_node_with_a_lifting_is_stored_and_resumed() {
    let (mut rng, pause, mut seen) = (fastrand::Rng::with_seed(54), Flag::default(), 0);
    pause.raise();
    let system = system("x + 1/x + y + 1/y + z + 1/z + x*y*z + 1/(x*y*z) + x*y + y*z + z*x + 1");
    let expected = solve(&system, false, Switches::default().without(&[Shortcut::Lifting]));
    let first = Search::with(&system, false, EAGER).unwrap();
    let (mut units, mut found) = (first.start(), Vec::new());
    while !units.is_empty() {
        let round = first.run(units, &pause, 0);
        units = round.remaining;
        found.extend(round.found);
        let stored = serde_json::to_string(&units).unwrap();
        if stored.contains("lifting") && rng.u8(..4) == 0 {
            let mut units: Vec<WorkUnit> = serde_json::from_str(&stored).unwrap();
            let mut second = Search::with(&system, false, EAGER).unwrap();
            assert_eq!(second.resume(None, &mut units, &mut found.clone()), Ok(true));
            let all = [found.clone(), second.run(units, &Flag::default(), 0).found].concat();
            assert_eq!(second.finish(all).unwrap(), expected);
            let damaged: Vec<WorkUnit> =
                serde_json::from_str(&stored.replace("\"lifting\":[", "\"lifting\":[99,")).unwrap();
            assert!(!first.accepts(&damaged, &[]));
            seen += 1;
        }
    }
    assert!(seen > 3, "{seen}");
}
