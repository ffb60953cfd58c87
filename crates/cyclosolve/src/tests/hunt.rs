//! The hunt for a wrong answer. Each kind of system is a test, and `CYCLOSOLVE_EFFORT` multiplies their number.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fastrand::Rng;

use super::systems::{self, Case};
use super::{search, stray, text};
use crate::answer::Outcome;
use crate::certificate::tests::assert_certified;
use crate::closure::Closure;
use crate::problem::evaluation::tests::plain;
use crate::support::effort;
use crate::torus::System;
use crate::{descent, leroux, verify};

/// The paper's method is run where it expects to need less than this.
const SECONDS: f64 = 0.01;

/// How many systems went through each check.
#[derive(Debug, Default)]
struct Tally {
    brute_force: u64,
    with_solutions: u64,
    planted: u64,
    paper: u64,
    with_a_group: u64,
}

fn hunt(kind: &'static str, count: u64, make: fn(&mut Rng) -> Case) {
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    // A system that takes long is named while it runs, so that a hang can be traced.
    let (started, seeds) = mpsc::channel();
    std::thread::spawn(move || {
        let mut running = None;
        loop {
            match seeds.recv_timeout(Duration::from_secs(5)) {
                Ok(seed) => running = Some(seed),
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => running.take().into_iter().for_each(|seed| {
                    println!("slow: {kind}, seed {seed}:\n{}", text(&make(&mut Rng::with_seed(seed)).system));
                }),
            }
        }
    });
    for seed in 0..count * effort() {
        started.send(seed).unwrap();
        let case = make(&mut Rng::with_seed(seed));
        if catch_unwind(AssertUnwindSafe(|| check(&case, &mut tally))).is_err() {
            faults.push(format!("seed {seed}:\n{}", text(&case.system)));
        }
    }
    println!("{kind}: {tally:?}");
    let shortest = faults.iter().min_by_key(|fault| fault.len());
    assert!(faults.is_empty(), "{} systems failed; the shortest has {}", faults.len(), shortest.unwrap());
    assert!(tally.with_solutions * 4 > tally.brute_force, "too few of these systems have a solution");
}

fn check(Case { system, planted }: &Case, tally: &mut Tally) {
    let answer = descent::solve(system).unwrap();
    let has_twin = leroux::seconds(system) < SECONDS;
    assert_no_fault(system, &answer, if has_twin { [30, 18, 10, 6, 4] } else { [210, 60, 30, 12, 6] });
    tally.brute_force += 1;
    tally.with_solutions += u64::from(!answer.cosets.is_empty());

    for coset in planted {
        assert!(system.equations.iter().all(|f| f.vanishes_on(coset)), "{coset:?} was planted wrongly");
    }
    assert_eq!(stray(planted, &answer), None, "a planted coset is missing");
    tally.planted += u64::from(!planted.is_empty());

    let witness = descent::any_solution(system, &|| false).unwrap();
    assert_eq!((witness.is_none(), stray(&witness, &answer)), (answer.cosets.is_empty(), None), "a wrong witness");

    if has_twin {
        // As the algorithms give them, since the normal form is code that the methods share.
        let cosets = leroux::cosets(system).unwrap();
        assert_eq!(stray(&cosets, &answer), None, "the paper's method finds more");
        assert_same(&Closure::of(system.unknowns, system.field(), cosets).unwrap(), &answer);
        tally.paper += 1;
    }

    for up_to_symmetry in [false, true] {
        assert_certified(&plain(system.clone()), up_to_symmetry, false);
    }

    let representatives = search(system, true);
    if let Some(all) = verify::expanded(&representatives) {
        assert_same(&all, &answer);
        tally.with_a_group += u64::from(representatives.orbits.is_some_and(|orbits| !orbits.order.is_one()));
    }
}

/// Proves each entry, and tries all points up to the order that is given for this many unknowns.
fn assert_no_fault(system: &System, closure: &Closure, orders: [u64; 5]) {
    let statement = plain(system.clone());
    let answer = Outcome::new(statement, closure.clone(), true, false).unwrap();
    let report = verify::verify(&answer, Some(orders[system.unknowns.clamp(1, 5) - 1]), false).unwrap();
    assert!(report.passed(), "{report}");
}

/// The two are equal as sets, with equally many components.
pub(super) fn assert_same(a: &Closure, b: &Closure) {
    if a == b {
        return;
    }
    for (one, other) in [(a, b), (b, a)] {
        assert_eq!((stray(&one.cosets, other), &one.field), (None, &other.field), "a coset is in one answer only");
    }
    let counts = [a, b].map(|closure| closure.component_counts().unwrap());
    assert_eq!(counts[0], counts[1]);
}

macro_rules! hunts {
    ($($kind:ident $count:literal)*) => {$(
        #[test]
        fn $kind() {
            hunt(stringify!($kind), $count, systems::$kind);
        }
    )*

        /// The first systems of each kind.
        pub(crate) fn hunted(count: u64) -> impl Iterator<Item = System> {
            (0..count).flat_map(|seed| [$(systems::$kind),*].map(|make| make(&mut Rng::with_seed(seed)).system))
        }
    };
}

hunts! {
    few_terms 200
    repeated_and_reciprocal 80
    square_orders 80
    prime_many_terms 60
    irregular_sums 80
    common_factors 100
    word_edges 80
    cyclotomic_coefficients 120
    symmetric 80
    many_terms 20
    short_equations 60
    independent_blocks 40
}
