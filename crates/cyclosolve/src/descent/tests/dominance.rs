//! Comparing forms by the choices that led to them leaves a form of every orbit, as comparing whole forms does.

use std::collections::BTreeSet;

use super::{ALL, EAGER, METHODS, only_forms, solve, system, without};
use crate::descent::blocks::blocks;
use crate::descent::node::{Case, Child};
use crate::descent::schedule::walk::{Mode, Walk};
use crate::descent::step::{Step, step};
use crate::descent::switches::{Shortcut, Switches};
use crate::support::effort;
use crate::torus::{Polynomial, System};

/// The circulant Hadamard matrices of this size.
fn circulant(size: usize) -> System {
    let entry = |j: usize| if j.is_multiple_of(size) { "1".to_owned() } else { format!("x{}", j % size) };
    let product = |shift| Vec::from_iter((0..size).map(|j| format!("{}/{}", entry(j + shift), entry(j)))).join(" + ");
    system(&Vec::from_iter((1..=size / 2).map(product)).join("\n"))
}

/// One or two equations with coefficients ±1, each of which a rotation of four or five unknowns keeps.
fn cyclic_system(rng: &mut fastrand::Rng) -> System {
    let (unknowns, equations) = (rng.usize(4..6), rng.usize(1..3));
    let mut equation = |_| {
        let mut terms = std::collections::BTreeMap::new();
        for _ in 0..rng.usize(2..4) {
            let (sign, mut exponents) = (rng.choice([1, -1]).unwrap(), vec![0; unknowns]);
            (0..rng.usize(0..4)).for_each(|_| exponents[rng.usize(..unknowns)] += rng.choice([1, 1, -1]).unwrap());
            for _ in 0..unknowns {
                exponents.rotate_left(1);
                terms.insert(exponents.clone(), sign);
            }
        }
        Polynomial::of(terms.into_iter().map(|(exponents, sign)| (sign, exponents)))
    };
    System { unknowns, equations: (0..equations).map(&mut equation).collect() }
}

/// How many flats and how many turns the root hands on, and whether a case had choices.
fn flats_and_turns(system: &System, switches: Switches) -> ([usize; 2], bool) {
    let memories = Default::default();
    let (walk, mut children, mut has_choices) =
        (Walk::new(switches, &memories, Mode::Alone), <[BTreeSet<_>; 2]>::default(), false);
    for block in blocks(system, switches).unwrap() {
        let Step::Child(Some(Child::Node(root))) = block.root(switches).0 else { continue };
        let mut waiting = vec![Case::Whole];
        while let Some(case) = waiting.pop() {
            has_choices |= matches!(case, Case::Prime { path: Some(_), .. } | Case::Flats { path: Some(_), .. });
            match &case {
                Case::Split { modulus, .. } if modulus.is_zero() => _ = children[0].insert(format!("{case:?}")),
                Case::Turn { .. } => _ = children[1].insert(format!("{case:?}")),
                Case::Whole | Case::Prime { .. } | Case::Space { .. } | Case::Flats { .. } => {
                    if let Step::Divided(cases, _) = step(&root, &case, &walk).0 {
                        waiting.extend(cases);
                    }
                }
                _ => {}
            }
        }
    }
    (children.map(|children| children.len()), has_choices)
}

fn systems() -> impl Iterator<Item = System> {
    let named = [
        "1 + a + b + c + d + f + g",
        "(1 + x + 1/x)*(1 + y + 1/y)*(1 + z + 1/z) = 2",
        "a + b + c + d = 1/a + 1/b + 1/c + 1/d",
    ];
    let mut rng = fastrand::Rng::with_seed(50);
    (5..=8).map(circulant).chain(named.map(system)).chain((0..30 * effort()).map(move |_| cyclic_system(&mut rng)))
}

/// With coefficients ±1, which forms have a turn does not depend on the way to them. Each rule leaves one of each orbit.
#[test]
fn both_ways_to_compare_forms_leave_as_many() {
    let mut with_choices = 0;
    for system in systems() {
        let expected =
            flats_and_turns(&system, Switches { off: METHODS | without(&[Shortcut::Dominance]).off, ..EAGER });
        let (counts, has_choices) = flats_and_turns(&system, EAGER);
        assert_eq!((counts, false), expected, "{system:?}");
        with_choices += usize::from(has_choices && counts[1] > 0);
    }
    assert!(with_choices > 15, "{with_choices}");
}

#[test]
fn dominance_changes_no_answer() {
    for system in systems() {
        let expected = solve(&system, false, only_forms());
        assert_eq!(solve(&system, false, EAGER), expected, "{system:?}");
        assert_eq!(solve(&system, false, Switches { off: METHODS, ..ALL }), expected, "{system:?}");
    }
}
