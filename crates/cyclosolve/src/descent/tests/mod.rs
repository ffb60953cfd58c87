//! No shortcut, pause, overflow or number of threads changes an answer.

mod dominance;
mod lifting;
mod methods;
mod subsystems;

use std::sync::LazyLock;

use super::blocks::{BlockRecord, blocks};
use super::children::ChildBuilder;
use super::field::{adjoin, specialise};
use super::gauss::without_gauss_sums;
use super::node::{AnySystem, Case, Child, Storable, TidySystem};
use super::plain::plain_descent;
use super::schedule::walk::{Mode, Walk};
use super::schedule::{Search, WorkUnit, any_solution};
use super::step::{Step, step, step_in};
use super::switches::{Shortcut, Switches};
use crate::arith::{Int, Rational, Scalar, in_words};
use crate::closure::{Closure, maximal};
use crate::support::{Flag, effort};
use crate::torus::{Coset, MonomialMap, Polynomial, System, Term};

const ALL: Switches = Switches { off: 0, is_eager: false, certifies: false, nesting: 0 };
const EAGER: Switches = Switches { off: METHODS, is_eager: true, certifies: false, nesting: 0 };

/// The numbers of the shortcuts.
const SHORTCUTS: std::ops::RangeInclusive<u32> = Shortcut::Binomials as u32..=Shortcut::EquivalentBranches as u32;

/// Those that take the place of the whole descent, and would hide the others. They have tests of their own.
const METHODS: u64 = 1 << Shortcut::Substitution as u32
    | 1 << Shortcut::Elimination as u32
    | 1 << Shortcut::Grid as u32
    | 1 << Shortcut::Subsystems as u32
    | 1 << Shortcut::Multisets as u32
    | 1 << Shortcut::Resultants as u32;

fn without(shortcuts: &[Shortcut]) -> Switches {
    ALL.without(shortcuts)
}

/// Nothing but tidying and the search for forms, which is quick enough for systems that the plain descent is not.
fn only_forms() -> Switches {
    use Shortcut::{BinomialFactors, Dense, GapProducts, LeastImage, Probe, ShortEquations, TwoOddTerms};
    without(&[
        BinomialFactors,
        Dense,
        GapProducts,
        LeastImage,
        Probe,
        ShortEquations,
        TwoOddTerms,
        Shortcut::Grid,
        Shortcut::Multisets,
        Shortcut::Resultants,
        Shortcut::Substitution,
        Shortcut::Elimination,
        Shortcut::Subsystems,
        Shortcut::Lifting,
    ])
}

fn solve(system: &System, up_to_symmetry: bool, switches: Switches) -> Closure {
    Search::with(system, up_to_symmetry, switches).unwrap().to_the_end().unwrap()
}

fn system(text: &str) -> System {
    crate::read::statement(text).unwrap().system
}

type Terms = Vec<(i64, Vec<i64>)>;

/// Random terms, and often polygons of terms that vanish together at a planted point.
fn random_terms(rng: &mut fastrand::Rng, unknowns: usize, count: usize, reach: i64) -> Terms {
    let mut terms = Terms::new();
    let order = rng.choice([6, 10, 12, 15, 21, 30]).unwrap();
    while terms.len() < count {
        let sides = rng.choice([1, 2, 3, 5, 7]).filter(|sides| order % sides == 0).unwrap_or(1);
        let (coefficient, start) = (rng.choice([1, 1, 1, -1, -1, 2, -2, 3]).unwrap(), rng.i64(0..order));
        for side in 0..sides {
            let mut exponents: Vec<i64> = (0..unknowns).map(|_| rng.i64(-reach..=reach)).collect();
            if sides > 1 {
                exponents[0] =
                    start + side * order / sides - exponents[1..].iter().sum::<i64>() + order * rng.i64(0..=reach / 4);
            }
            terms.push((coefficient, exponents));
        }
    }
    terms
}

pub(crate) fn random_system(rng: &mut fastrand::Rng) -> System {
    let (unknowns, equations, terms, reach) = match rng.u8(0..6) {
        0 => (1, 1, rng.usize(20..120), 400),
        1 => (1, 1, rng.usize(4..12), 1 << 40),
        2 => (2, 1, rng.usize(4..24), 4),
        3 => (3, 1, rng.usize(4..8), 2),
        _ => (rng.usize(2..5), 2, rng.usize(3..5), 1),
    };
    let equations = (0..equations).map(|_| Polynomial::of(random_terms(rng, unknowns, terms, reach))).collect();
    System { unknowns, equations }
}

/// A system that is kept by a random signed permutation of the unknowns, or by two.
pub(crate) fn symmetric_system(rng: &mut fastrand::Rng) -> System {
    let unknowns = rng.usize(2..4);
    let maps: Vec<Vec<(usize, i64, bool)>> = (0..rng.usize(1..3))
        .map(|_| {
            let mut places: Vec<usize> = (0..unknowns).collect();
            rng.shuffle(&mut places);
            places.into_iter().map(|j| (j, rng.choice([1, 1, -1]).unwrap(), rng.u8(0..5) == 0)).collect()
        })
        .collect();
    let image = |map: &[(usize, i64, bool)], (c, e): &(i64, Vec<i64>)| {
        let flips = map.iter().filter(|(j, _, flips)| *flips && e[*j] % 2 != 0).count();
        (if flips % 2 == 1 { -c } else { *c }, map.iter().map(|(j, sign, _)| sign * e[*j]).collect::<Vec<_>>())
    };
    let seed =
        |rng: &mut fastrand::Rng| (rng.choice([1, 1, -1, 2]).unwrap(), (0..unknowns).map(|_| rng.i64(-1..3)).collect());
    if rng.u8(0..4) == 0 {
        // The symmetry permutes the equations.
        let first: Terms = (0..rng.usize(4..7)).map(|_| seed(rng)).collect();
        let orbit =
            std::iter::successors(Some(first), |terms| Some(terms.iter().map(|t| image(&maps[0], t)).collect()));
        return System { unknowns, equations: orbit.take(12).map(Polynomial::of).collect() };
    }
    let mut terms: Terms = (0..rng.usize(2..5)).map(|_| seed(rng)).collect();
    for k in 0.. {
        let Some(term) = terms.get(k).cloned() else { break };
        for new in maps.iter().map(|map| image(map, &term)) {
            if !terms.contains(&new) {
                terms.push(new);
            }
        }
    }
    if terms.len() > 16 { symmetric_system(rng) } else { System { unknowns, equations: vec![Polynomial::of(terms)] } }
}

/// Short equations that a permutation of the unknowns takes to each other, or to each other's conjugates.
pub(crate) fn short_system(rng: &mut fastrand::Rng) -> System {
    let unknowns = rng.usize(3..6);
    let term = |rng: &mut fastrand::Rng| {
        let mut exponents = vec![0; unknowns];
        (0..2).for_each(|_| exponents[rng.usize(..unknowns)] += rng.choice([1, 1, 1, -1, -1, 2]).unwrap());
        (rng.choice([1, 1, 1, 1, -1, -1, 2]).unwrap(), exponents)
    };
    let first: Terms = (0..rng.usize(3..7)).map(|_| term(rng)).collect();
    let (moved, count) = (rng.usize(3..=unknowns), rng.usize(2..6));
    let equation = |k: usize| {
        let sign = rng.choice([1, -1]).unwrap();
        let image =
            |e: &[i64]| Vec::from_iter((0..unknowns).map(|j| sign * e[if j < moved { (j + k) % moved } else { j }]));
        Polynomial::of(first.iter().map(|(c, e)| (*c, image(e))))
    };
    System { unknowns, equations: (0..moved.min(count)).map(equation).collect() }
}

/// The complex Hadamard matrices of this size whose first row and column are 1, or this many rows of them.
pub(crate) fn hadamard(rows: usize, size: usize) -> System {
    let entry = |i: usize, j: usize| if i * j == 0 { "1".to_owned() } else { format!("x{i}_{j}") };
    let product = |i, k| Vec::from_iter((0..size).map(|j| format!("{}/{}", entry(i, j), entry(k, j)))).join(" + ");
    system(&Vec::from_iter((0..rows).flat_map(|i| (0..i).map(move |k| product(i, k)))).join("\n"))
}

/// Systems that the plain descent solves in a moment, with its answers.
pub(crate) static SMALL: LazyLock<Vec<(System, Closure)>> = LazyLock::new(|| {
    let named = [
        "1 + a + b + c + d",
        "x*y + 1/(x*y) + x + 1/x + y + 1/y + 1",
        "x + 1/x + y + 1/y = 1",
        "(x - y)*(x*y + 1)*(x + y - 1)",
        "(x^2 - 1)*(2 + x*y + y + x + y^2)",
        "(1 + x^3 + x^6)*(1 + x + 3*x^2)",
        "(1 + x + x^2)*(x^4 + 1)*(x + 2)",
        "cyclotomic(30, x)",
        "cyclotomic(21, x)",
        "(x^7 - 1)*(2*x^5 + x^3 + 2)",
        "x^11 = 1\nx^25 - x^3 + 2*x^18 - 2*x^7",
        "3*x + 3*y = 2 + 2*z + 2*x*y",
        "1 + x + x^2\n1 + y + y^2\n1 + z",
        "1 + x + y\n1 + x*z + z^2 + y*z + y",
        "1 + x + y + z\n1 + x*y + y*z + z*x",
        "x + y = zeta(3)",
        "x^2 + I*x + x*y = I*y^2",
    ];
    let mut rng = fastrand::Rng::with_seed(16);
    let mut systems = Vec::from(named.map(system));
    for round in 0..40 * effort() as usize {
        let (unknowns, equations, terms, reach) =
            [(1, 1, 12, 30), (1, 2, 6, 9), (2, 1, 7, 2), (2, 2, 5, 1), (3, 1, 5, 1)][round % 5];
        // A factor with solutions, or terms of equal weight, make most of them solvable.
        let mut equation = |_| {
            let count = rng.usize(3..=terms);
            if unknowns == 1 {
                return Polynomial::of(random_terms(&mut rng, 1, count, reach));
            }
            let term = |_| {
                (rng.choice([1, 1, -1, -1, 2]).unwrap(), Vec::from_iter((0..unknowns).map(|_| rng.i64(-reach..=reach))))
            };
            Polynomial::of((0..count).map(term))
        };
        systems.push(System { unknowns, equations: (0..equations).map(&mut equation).collect() });
    }
    systems.into_iter().map(|system| (system.clone(), by_the_plain_descent(&system))).collect()
});

fn by_the_plain_descent(system: &System) -> Closure {
    let field = system.field();
    let cosets = match field.is_one() {
        true => plain_descent(system),
        false => {
            let adjoined = adjoin(system, &field, without(&[Shortcut::Conductor]));
            plain_descent(&adjoined).iter().flat_map(|coset| specialise(coset, &field)).collect()
        }
    };
    Closure::of(system.unknowns, field, cosets).unwrap()
}

/// Compares with the plain descent, with just these shortcuts on and with just these off.
fn check_against_the_plain_descent(numbers: &[u32], systems: impl Iterator<Item = &'static (System, Closure)>) {
    let chosen = numbers.iter().fold(0, |bits, number| bits | 1 << number);
    for (system, expected) in systems {
        for off in [!chosen, chosen | METHODS] {
            let found = solve(system, false, Switches { off, ..EAGER });
            assert_eq!(
                found,
                *expected,
                "rules {numbers:?} {}: {system:?}",
                if off != !chosen { "off" } else { "alone" }
            );
        }
    }
}

#[test]
fn the_plain_descent_finds_the_published_solutions() {
    let counts = |k: usize| format!("{:?}", SMALL[k].1.component_counts().unwrap());
    // The 24 orderings of a pentagon, and 10 ways to choose a digon beside a triangle, in either sense.
    assert_eq!((counts(0), counts(1)), ("[24, 20, 0, 0, 0]".into(), "[48, 0, 0]".into()));
    assert!(SMALL.iter().filter(|(_, answer)| !answer.cosets.is_empty()).count() * 2 > SMALL.len());
}

#[test]
fn each_shortcut_agrees_with_the_plain_descent() {
    check_against_the_plain_descent(&[], SMALL.iter());
    SHORTCUTS.for_each(|number| check_against_the_plain_descent(&[number], SMALL.iter()));
    for later in [Shortcut::Dominance, Shortcut::Subsystems, Shortcut::Lifting] {
        check_against_the_plain_descent(&[later as u32], SMALL.iter());
    }
    // Only Rule 32 finds a group for it.
    for other in SHORTCUTS {
        check_against_the_plain_descent(
            &[Shortcut::LeastImage as u32, Shortcut::Dominance as u32, other],
            SMALL.iter(),
        );
    }
}

#[test]
fn each_pair_of_shortcuts_agrees_with_the_plain_descent() {
    for (k, (a, b)) in SHORTCUTS.flat_map(|a| SHORTCUTS.filter(move |&b| a < b).map(move |b| (a, b))).enumerate() {
        check_against_the_plain_descent(&[a, b], SMALL.iter().skip(k % 3).step_by(3));
    }
}

/// Exponents that only kernels, gcds and a change of basis can deal with, and that the plain descent sees through.
#[test]
fn huge_coordinates_agree_with_the_plain_descent() {
    let factor = Int::from(10).pow(30) + Int::from(7);
    for (small, _) in SMALL.iter().filter(|(system, _)| system.unknowns == 2 && system.field().is_one()) {
        let sheared = |e: Vec<Int>| {
            let first = &e[0] + &e[1] * &factor;
            vec![first.clone(), &e[1] + first * &factor]
        };
        let huge = small.with_exponents(2, small.relative_exponents().map(sheared));
        let expected = by_the_plain_descent(&huge);
        for switches in [ALL, EAGER, without(&[Shortcut::SmallCoordinates])] {
            assert_eq!(solve(&huge, false, switches), expected, "{huge:?}");
        }
    }
}

impl Storable for i8 {
    fn store(system: TidySystem<i8>) -> AnySystem {
        AnySystem::Words(system.convert())
    }
}

/// Every step of some searches is done again on words of 8 bits.
#[test]
fn a_step_on_words_that_overflow_is_void_or_right() {
    let (mut rng, memories, mut seen) = (fastrand::Rng::with_seed(17), Default::default(), [0, 0]);
    let walk = Walk::new(EAGER, &memories, Mode::Alone);
    for round in 0..300 * effort() {
        let mut system = if round % 2 == 0 { symmetric_system(&mut rng) } else { random_system(&mut rng) };
        let weigh = |term: &Term| Term { coefficient: &term.coefficient * Int::from(rng.i32(30..32)), ..term.clone() };
        if round % 3 == 0 {
            system.equations[0] = system.equations[0].terms().iter().map(weigh).collect();
        }
        let roots = blocks(&system, EAGER).unwrap().into_iter().filter_map(|block| match block.root(EAGER).0 {
            Step::Child(child) => child,
            _ => None,
        });
        let whole = |child| if let Child::Node(node) = child { Some((node, Case::Whole)) } else { None };
        let mut waiting: Vec<(_, Case)> = roots.filter_map(whole).collect();
        while let Some((node, case)) = waiting.pop() {
            let exact = step(&node, &case, &walk);
            let narrow = in_words(|| {
                let system = node.system.to_big().convert::<i8>();
                (!i8::has_overflowed()).then(|| step_in(&system, &node, &case, &walk, &mut ChildBuilder::default()))
            });
            seen[usize::from(narrow.is_some())] += 1;
            assert!(narrow.flatten().is_none_or(|narrow| format!("{narrow:?}") == format!("{exact:?}")), "{system:?}");
            match exact.0 {
                Step::Divided(cases, _) => waiting.extend(cases.into_iter().map(|case| (node.clone(), case))),
                Step::Child(child) => waiting.extend(child.and_then(whole)),
                Step::Subsystems(_) => unreachable!("they are switched off"),
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}

/// The search is stopped at some step, and goes on in a build that finds another group, or none.
#[test]
fn a_search_goes_on_under_another_group() {
    let (mut rng, pause) = (fastrand::Rng::with_seed(18), Flag::default());
    pause.raise();
    // In these, children that a symmetry of their lattice does not keep have solutions of their own.
    let named = ["1 + a + b + c + d + f", "x*y + 1/(x*y) + x + 1/x + y + 1/y + 1", "x + 1/x + y + 1/y + z + 1/z + 1"];
    for round in 0..400 * effort() as usize {
        let system = if round % 4 == 0 { symmetric_system(&mut rng) } else { system(named[round % 4 - 1]) };
        let first = Search::with(&system, false, EAGER).unwrap();
        let (mut units, mut found) = (first.start(), Vec::new());
        for _ in 0..rng.usize(1..60) {
            let round = first.run(units, &pause, 0);
            units = round.remaining;
            found.extend(round.found);
        }
        let (records, groupless) = (first.records(), Switches { is_eager: true, ..without(&[Shortcut::LeastImage]) });
        // The numbers of symmetries in a file without records may mean anything.
        let mut scrambled = serde_json::to_value(&units).unwrap();
        for part in
            scrambled.as_array_mut().unwrap().iter_mut().map(|unit| &mut unit["part"]).filter(|part| part.is_object())
        {
            part["stabiliser"] = (0..400).collect();
        }
        let scrambled = serde_json::from_value(scrambled).unwrap();
        for (switches, records, mut units) in
            [(groupless, Some(&records[..]), units.clone()), (groupless, None, units), (EAGER, None, scrambled)]
        {
            let mut second = Search::with(&system, false, switches).unwrap();
            assert_eq!(second.resume(records, &mut units, &mut found.clone()), Ok(true));
            let all = [found.clone(), second.run(units, &Flag::default(), 0).found].concat();
            assert_eq!(second.finish(all).unwrap(), solve(&system, false, only_forms()), "{system:?}");
        }
    }
}

#[test]
fn a_stored_map_that_is_no_symmetry_is_refused() {
    let resumes = |text: &str, records: &[BlockRecord]| {
        Search::new(&system(text), false).unwrap().resume(Some(records), &mut Vec::new(), &mut Vec::new())
    };
    let records = Search::new(&system("1 + x + y + z"), false).unwrap().records();
    assert_eq!((resumes("1 + x + y + z", &records), resumes("1 + x + y + 2*z", &records)), (Ok(true), Ok(false)));
    assert_eq!((resumes("1 + x^2 + y + z", &records), resumes("1 + x + y + z", &[])), (Ok(false), Ok(false)));
}

#[test]
fn thresholds_change_no_answer() {
    let (mut rng, mut solved) = (fastrand::Rng::with_seed(11), 0);
    for _ in 0..300 * effort() {
        let system = random_system(&mut rng);
        let plain = solve(&system, false, only_forms());
        assert_eq!(solve(&system, false, EAGER), plain, "{system:?}");
        assert_eq!(solve(&system, false, ALL), plain, "{system:?}");
        let witness = any_solution(&system, &|| false).unwrap();
        assert_eq!(witness.is_some(), !plain.cosets.is_empty());
        assert!(plain.cosets.iter().chain(&witness).all(|c| system.equations.iter().all(|f| f.vanishes_on(c))));
        solved += usize::from(witness.is_some());
    }
    assert!(solved > 50);
}

#[test]
fn dense_equations_have_the_same_answer_on_either_side_of_the_switch() {
    let mut rng = fastrand::Rng::with_seed(15);
    for round in 0..30 * effort() {
        let signs: String =
            (0..rng.usize(2..160)).map(|e| format!("{:+}*x^{e}", rng.choice([-1, 1, 2]).unwrap())).collect();
        let factors: String = (0..rng.usize(0..5)).map(|_| format!("*cyclotomic({}, x)", rng.u32(1..100))).collect();
        // The largest orders for their degrees stand alone, and coefficients have several digits.
        let text = match round % 6 {
            0 => format!("cyclotomic({}, x)", [210, 420, 2310, 30, 1050][round as usize / 6 % 5]),
            1 => format!("(2^{}*x + 3)*({signs}){factors}", rng.choice([27, 28, 29, 30, 57, 58, 64, 200]).unwrap()),
            2 => format!("({signs}){factors}\n(x^500 - 2)*(x^2 + 1){factors}"),
            _ => format!("({signs}){factors}"),
        };
        let (system, dense) = (system(&text), Switches { is_eager: true, ..without(&[Shortcut::ShortEquations]) });
        assert_eq!(solve(&system, false, dense), solve(&system, false, only_forms()), "{text}");
    }
}

/// Checks the sizes of the orbits too.
fn expanded(closure: &Closure) -> Closure {
    let orbits = closure.orbits.as_ref().unwrap();
    let mut map = MonomialMap::new(orbits.lattice.basis(), closure.unknowns);
    let mut all = Vec::new();
    for (coset, size) in closure.cosets.iter().zip(&orbits.sizes) {
        let orbit = maximal(vec![coset.projected(&orbits.lattice)], &closure.field, &orbits.generators).unwrap();
        assert_eq!(Int::from(orbit.len()), *size);
        all.extend(orbit);
    }
    assert_eq!(maximal(all.clone(), &closure.field, &[]).unwrap().len(), all.len(), "orbits overlap or nest");
    Closure::of(closure.unknowns, closure.field.clone(), all.iter().map(|c| map.preimage(c)).collect()).unwrap()
}

#[test]
fn symmetries_change_no_answer_and_orbits_expand_to_it() {
    let (mut rng, mut shortened) = (fastrand::Rng::with_seed(12), 0);
    let named = [
        "x + 1/x + y + 1/y + z + 1/z + w + 1/w = 1",
        "1 + a + b + c + d + f + g",
        "(x - y)*(y - z)*(z - x)*(x + y + z + 1)",
        "(x^2 - y^2)^2*(x*y + 1)*(x + 1/x + y + 1/y - 1)\nx + y + z + x*y*z",
        "sin(a)*sin(b)*sin(c) = 1/8",
        "x + y + z = zeta(7) + zeta(7)^2 + zeta(7)^4",
        "1 + x + x^2\n1 + y + y^2\n1 + z + w",
        "1+a+b+c\n1+d+f+g\n1+d/a+f/b+g/c",
    ];
    for system in named.map(system).into_iter().chain((0..200 * effort()).map(|_| symmetric_system(&mut rng))) {
        let plain = solve(&system, false, only_forms());
        let representatives = solve(&system, true, ALL);
        for off in [METHODS, METHODS | 1 << Shortcut::Dominance as u32] {
            assert_eq!(solve(&system, false, Switches { off, ..EAGER }), plain, "{system:?}");
        }
        assert_eq!(expanded(&representatives), plain, "{system:?}");
        assert_eq!(plain.up_to_symmetry(&system).as_ref(), Ok(&representatives));
        shortened += usize::from(representatives.cosets.len() < plain.cosets.len());
    }
    assert!(shortened > 30);
}

#[test]
fn a_search_paused_and_stored_at_every_step_finds_the_same() {
    let (mut rng, calm, pause) = (fastrand::Rng::with_seed(13), Flag::default(), Flag::default());
    pause.raise();
    for round in 0..40 * effort() {
        let system = if round % 2 == 0 { symmetric_system(&mut rng) } else { random_system(&mut rng) };
        let search = Search::with(&system, false, EAGER).unwrap();
        let (mut units, mut found) = (search.start(), std::collections::BTreeSet::new());
        while let Some(unit) = units.pop() {
            let stored: Vec<WorkUnit> = serde_json::from_str(&serde_json::to_string(&[unit]).unwrap()).unwrap();
            assert!(search.accepts(&stored, &[]));
            let round = search.run(stored, &pause, 0);
            assert!(search.accepts(&[], &round.found));
            units.extend(round.remaining);
            found.extend(round.found);
        }
        assert_eq!(found, search.run(search.start(), &calm, 0).found.into_iter().collect(), "{system:?}");
    }
}

#[test]
fn threads_change_no_answer() {
    let system = system("x + 1/x + y + 1/y + z + 1/z + x*y^2*z + 1/(x*y^2*z) + x*z + 1/(x*z) = 1");
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    assert_eq!(pool.install(|| solve(&system, false, EAGER)), solve(&system, false, ALL));
}

/// Each has a solution that only one narrow way leads to.
#[test]
fn solutions_at_the_edge_of_a_rule_are_found() {
    let polygon: Vec<String> = (0..67).map(|k| format!("x^{}", k + 67 * (k * k % 11))).collect();
    let huge = "x^(1000000007*1000000009) = 1\nx^(3*1000000007 + 5) - x^5 + x^(8*1000000007 + 77) - x^77";
    let cases = [
        // A turn at a prime above the width of a mask.
        (&*polygon.join(" + "), "1/67"),
        // The signs that are still open only just cancel the others.
        ("17 + a + 3*(b + c + d + f + g + h)", "0 1/2 1/2 1/2 1/2 1/2 1/2"),
        // A prime that is too large to be found by factoring divides a binomial's exponent.
        (huge, "1/1000000007"),
        // The split at 3 removes the whole square from the order.
        ("(1 + x + 3*x^2)*(x^18 + 1)*(x^9 + 3)", "1/36"),
    ];
    for (text, angles) in cases {
        let point = Coset::point(&angles.split(' ').map(|angle| angle.parse().unwrap()).collect::<Vec<_>>());
        let answer = solve(&system(text), false, ALL);
        assert!(answer.cosets.iter().any(|coset| point.lies_in_orbit(coset, &Int::ONE)), "{text}");
    }
}

/// One gap is a multiple of p·q and another of q, so a stage modulo p·q has a case in which only the small prime is left.
#[test]
fn a_small_prime_of_a_large_modulus_is_searched_in_every_case() {
    let mut rng = fastrand::Rng::with_seed(19);
    for _ in 0..200 * effort() {
        let (p, q) = (rng.choice([11, 13, 101]).unwrap(), rng.choice([10_000_019, 67_108_879, 1_000_000_007]).unwrap());
        let slope = rng.i64(1..p);
        let mut terms = vec![(1, vec![0, 0]), (-1, vec![p * q * rng.i64(1..3), p * q * rng.i64(-2..3)])];
        for [a, b] in [[q * rng.i64(1..7), q * rng.i64(-5..6)], [rng.i64(1..3 * p * q), rng.i64(-p * q..p * q)]] {
            let step = rng.i64(-9..10);
            terms
                .extend([(1, vec![a, b]), (-1, vec![a + (-step * slope).rem_euclid(p) + p * rng.i64(0..3), b + step])]);
        }
        let system = System { unknowns: 2, equations: vec![Polynomial::of(terms)] };
        let (point, answer) = (Coset::point(&[1, slope].map(|k| Rational::new(k, p))), solve(&system, false, ALL));
        assert!(answer.cosets.iter().any(|coset| point.lies_in_orbit(coset, &Int::ONE)), "{system:?}");
        assert_eq!(solve(&system, false, without(&[Shortcut::SearchedPrimes])), answer, "{system:?}");
    }
}

#[test]
fn a_huge_field_is_not_factored() {
    let closure = solve(&system("x + y + zeta(10^30 + 57)"), false, ALL);
    let third = |k: i32| Rational::new(k, 3) + Rational::new(1, Int::from(10).pow(30) + Int::from(57));
    assert_eq!(closure.cosets, [Coset::point(&[third(1), third(2)]).canonical(&closure.field)]);
}

/// The minimal vanishing sums of `weight` roots of unity up to rotation are the isolated points of 1 + x₁ + … up
/// to permuting the terms. An entry stands for a Galois orbit, which may hold several.
fn minimal_sums(weight: usize) -> usize {
    let terms = (0..weight).map(|i| (1, (1..weight).map(|j| i64::from(i == j)).collect::<Vec<_>>()));
    let closure = solve(&System { unknowns: weight - 1, equations: vec![Polynomial::of(terms)] }, true, ALL);
    assert_eq!(closure.orbits.as_ref().unwrap().order, (1..=weight).product::<usize>().into());
    let up_to_rotation = |point: Coset| {
        let angles = [point.angles(), vec![Rational::ZERO]].concat();
        let rotated = |origin: &Rational| {
            let mut sum: Vec<_> = angles.iter().map(|angle| (angle - origin).fractional_part()).collect();
            sum.sort();
            sum
        };
        angles.iter().map(rotated).min()
    };
    let points =
        closure.cosets.iter().filter(|coset| coset.dimension() == 0).flat_map(|point| point.conjugates(&Int::ONE));
    points.map(up_to_rotation).collect::<std::collections::BTreeSet<_>>().len()
}

/// The counts are those of Poonen and Rubinstein.
#[test]
fn the_minimal_vanishing_sums_are_as_published() {
    assert_eq!([2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map(minimal_sums), [1, 1, 0, 1, 1, 3, 3, 4, 6, 18, 69]);
}

#[test]
fn gauss_sums_are_taken_apart_without_changing_the_answer() {
    let least = Switches { is_eager: true, ..without(&[Shortcut::GaussSums]) };
    let texts = ["sqrt(5)*x - 2", "sqrt(5)*(x - y) + x*y - 1", "sqrt(5)*x - x^2 - 3", "2*x^2 - (1 + sqrt(5))*x + 2"];
    // Here both parts are nonzero at a solution: 1 + 2x + 2/x = √5, and 1 + 2(x + x^2 + x^4) = √−7.
    let edges =
        ["sqrt(5) - 1 - 2*x - 2/x", "sqrt(-7) - 1 - 2*(x + x^2 + x^4)", "sqrt(5)*(x - 1/x) - x - 2*x^2 + 1/x + 2/x^2"];
    for text in texts.into_iter().chain(edges) {
        assert!(without_gauss_sums(&system(text), EAGER).is_some(), "{text}");
        assert_eq!(solve(&system(text), false, EAGER), solve(&system(text), false, least), "{text}");
    }
    assert_eq!(solve(&system(texts[0]), false, EAGER), by_the_plain_descent(&system(texts[0])));
    let large = system("sqrt(30011)*(x + y - 1) + x*y - 1");
    assert!(Search::new(&large, false).unwrap().is_settled());
    assert_eq!(solve(&large, false, ALL).cosets, solve(&system("x + y - 1"), false, ALL).cosets);
    assert!(any_solution(&large, &|| false).unwrap().is_some());
}
