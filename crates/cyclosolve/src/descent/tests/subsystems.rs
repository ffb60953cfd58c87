//! Rule 51 on systems whose equations are linked by little.

use serde_json::{Value, json};

use super::{ALL, METHODS, by_the_plain_descent, only_forms, solve, system};
use crate::descent::switches::{Shortcut, Switches};
use crate::descent::{Search, WorkUnit, any_solution};
use crate::support::{Flag, effort};
use crate::torus::System;

/// Branching on short equations would come first in nearly all small systems.
const EAGER: Switches = Switches {
    off: METHODS & !(1 << Shortcut::Subsystems as u32) | 1 << Shortcut::ShortEquations as u32,
    ..super::EAGER
};

/// A sum of monomials in these quantities, as text.
fn sum(rng: &mut fastrand::Rng, quantities: &[&str], terms: usize) -> String {
    let mut term = |k: usize| {
        let factors = String::from_iter(quantities.iter().map(|x| format!("*({x})^({})", rng.i32(-1..=2))));
        format!("{}{factors}", if k.is_multiple_of(2) { "+1" } else { "-1" })
    };
    (0..terms).map(&mut term).collect()
}

/// Two or three equations, with a link of finite order, in the coefficients, free, disguised, or made by a split.
fn linked_system(rng: &mut fastrand::Rng, most_terms: usize) -> System {
    let (quantities, link): (&[&[&str]], _) = match rng.u8(..8) {
        0 => (&[&["a", "t"], &["x", "t"]], "t^2 = 1"),
        1 => (&[&["a", "b", "t"], &["x", "t"]], "t^6 = -1"),
        2 => (&[&["a", "zeta(3)"], &["x", "I"], &["u", "zeta(12)"]], ""),
        3 => (&[&["a", "t"], &["x", "t"], &["u", "x"]], ""),
        4 => (&[&["a*x", "b"], &["a/x*b"]], ""),
        5 => (&[&["a", "s", "t"], &["x", "s*t"]], "1 + s + t"),
        6 => (&[&["a", "b"], &["x", "y"]], "a*b = -x^2*y"),
        _ => return system(&format!("({})*(1 + t) + {}", sum(rng, &["a"], 4), sum(rng, &["x", "t"], most_terms))),
    };
    let mut equation = |quantities: &&[&str]| {
        let terms = 2 * rng.usize(2..=most_terms / 2);
        sum(rng, quantities, terms)
    };
    system(&format!("{}\n{link}", Vec::from_iter(quantities.iter().map(&mut equation)).join("\n")))
}

/// Runs a search one step at a time, on half of the units as a cluster might, and shows `inspect` each stored list of them.
fn step_by_step(system: &System, mut inspect: impl FnMut(&Search, &mut Value)) -> crate::closure::Closure {
    let (search, pause) = (Search::with(system, false, EAGER).unwrap(), Flag::default());
    pause.raise();
    let (mut units, mut found) = (search.start(), Vec::new());
    while !units.is_empty() {
        let mut stored = serde_json::to_value(units.split_off(units.len() / 2)).unwrap();
        inspect(&search, &mut stored);
        let round = search.run(serde_json::from_value(stored).unwrap(), &pause, 0);
        assert!(search.accepts(&round.remaining, &round.found));
        units.extend(round.remaining);
        found.extend(round.found);
    }
    search.finish(found).unwrap()
}

fn progress(units: &mut Value) -> Option<&mut Value> {
    units.as_array_mut()?.iter_mut().find_map(|unit| unit.pointer_mut("/part/progress"))
}

#[test]
fn subsystems_agree_with_the_plain_descent() {
    let texts = [
        "1 + a + t*a^2 \n 1 + x + t*x^2 \n t^2 = 1",
        "1 + a + t \n 1 + x + t^2",
        "1 + a*x + (a*x)^2 \n 1 + a/x + (a/x)^2",
        "1 + a + I*a^2 - I \n 1 + x + I*x^2 + I",
        "1 + a + a^2 + t*(1 + x + x^2)",
    ];
    for system in texts.map(system) {
        assert_eq!(solve(&system, false, EAGER), by_the_plain_descent(&system), "{system:?}");
    }
}

#[test]
fn subsystems_change_no_answer_however_the_search_is_cut() {
    let (mut rng, mut apart) = (fastrand::Rng::with_seed(51), 0);
    for round in 0..200 * effort() {
        let system = linked_system(&mut rng, 8);
        let expected = [false, true].map(|by_orbits| solve(&system, by_orbits, only_forms()));
        assert_eq!([false, true].map(|by_orbits| solve(&system, by_orbits, EAGER)), expected, "{system:?}");
        let search = Search::with(&system, false, Switches { off: 0, ..EAGER }).unwrap();
        assert_eq!(search.finish(search.within(u64::MAX).unwrap()).unwrap(), expected[0], "{system:?}");
        let mut was_apart = false;
        if round % 2 == 0 {
            assert_eq!(step_by_step(&system, |_, units| was_apart |= progress(units).is_some()), expected[0]);
        }
        apart += usize::from(was_apart && !expected[0].cosets.is_empty());
    }
    assert!(apart > 30, "{apart}");
}

/// The first equation has the family a = b = c, which is no factor. In the second system a point of it is isolated.
#[test]
fn a_subsystem_keeps_the_families_that_its_node_needs() {
    let switches = EAGER.without(&[Shortcut::TwoOddTerms, Shortcut::BinomialFactors]);
    let independent = system("(a - b)*(2 + c) + (b - c)*(5 + t*a) \n 1 + x + t*x^2 + x^3 \n t^2 = 1");
    assert_eq!(solve(&independent, false, switches), solve(&independent, false, only_forms()));
    let linked = system("(a - b)*(2 + c) + (b - c)*(5 + a) \n (1 + c + c^2)*(3 + x) + (x - 1)*(7 + c)");
    let mut search = Search::with(&linked, false, switches).unwrap();
    search.blocks[0].extent.isolated = true;
    let (found, all) = (search.to_the_end().unwrap().cosets, solve(&linked, false, only_forms()).cosets);
    assert!(!all.is_empty() && all.iter().all(|coset| coset.dimension() == 0 && found.contains(coset)), "{all:?}");
}

/// The turn at 3 makes two independent equations of one.
#[test]
fn subsystems_are_found_below_a_turn() {
    let system = system("1 + t*(1 + a + a^2 + a^3 + a^4) + t^2*(1 + x + x^2 + x^5 + x^6) \n t^3 = 1");
    let mut orders = Vec::new();
    let answer = step_by_step(&system, |_, units| {
        let with_progress = units.as_array().unwrap().iter().filter(|unit| unit.pointer("/part/progress").is_some());
        orders.extend(with_progress.map(|unit| unit["part"]["order"].to_string()));
    });
    assert_eq!(answer, solve(&system, false, only_forms()));
    assert!(orders.iter().any(|order| order.contains('3')), "{orders:?}");
}

#[test]
fn progress_that_does_not_fit_is_refused_or_begun_again() {
    let system = system("1 + a + b + t*a*b + a^2 \n 1 + x + y + t*x^2 + t*y^2 \n t^2 = 1");
    let (expected, mut seen) = (solve(&system, false, only_forms()), [0, 0]);
    let answer = step_by_step(&system, |search, units| {
        for sets in [json!([[0]]), json!([[0, 1], [1]]), json!([[0], [2]]), json!([[0], [], [1]])] {
            let mut damaged = units.clone();
            let Some(progress) = progress(&mut damaged) else { return };
            progress["sets"] = sets;
            assert!(!search.accepts(&serde_json::from_value::<Vec<WorkUnit>>(damaged).unwrap(), &[]));
        }
        let progress = progress(units).unwrap();
        if let Some(begun) = progress.get_mut("begun").filter(|begun| begun.is_object() && seen[0] < 2) {
            (begun["records"], begun["units"], seen[0]) = (json!([]), json!([]), seen[0] + 1);
        } else if progress["solved"] != json!([]) && seen[1] < 2 {
            (progress["solved"][0], seen[1]) =
                (serde_json::to_value([crate::torus::Coset::torus(9)]).unwrap(), seen[1] + 1);
        }
    });
    assert_eq!((answer, seen), (expected, [2, 2]));
}

/// Each ends in a moment if the descent goes on as a whole, and not at all if it is taken apart without care.
#[test]
fn components_are_not_multiplied_and_short_equations_come_first() {
    let roots = ["x", "y", "z"].map(|x| format!("({x}^1009 - 1)*(9 + {x} + {x}^2*w + {x}^3 + {x}^5)")).join("\n");
    for text in [&(roots + "\nw^5 = 1"), "x^1009 = 1, y^1009 = 1, z^1009 = 1"] {
        assert_eq!(solve(&system(text), false, EAGER.without(&[Shortcut::BinomialFactors])).cosets.len(), 1, "{text}");
    }
    let long = "a+b+c+d+f+g+h+1/a+1/b+1/c+1/d+1/f+1/g+1/h+a*b+c*d+f*g+h*a+b*d+c*f+g*h+a*d+b*f+c*h";
    let system = system(&format!("{long} \n 1+a+x \n 1+b+y \n 1+c+z \n 1+x*y+z"));
    assert!(Search::with(&system, false, ALL).unwrap().within(20_000).is_some());
}

#[test]
fn long_linked_equations_take_few_steps_and_a_repeated_one_none() {
    let long = |seed: u64, quantities: &[&str]| sum(&mut fastrand::Rng::with_seed(seed), quantities, 16);
    let steps = |lines: &[String], switches: Switches| {
        let search = Search::with(&system(&(lines.join("\n") + "\na^4 = 1")), false, switches).unwrap();
        search.run(search.start(), &Flag::default(), 0).done
    };
    let [first, twin, other] = [(1, ["a", "b", "c", "d"]), (1, ["a", "x", "y", "z"]), (2, ["a", "x", "y", "z"])]
        .map(|(seed, quantities)| long(seed, &quantities));
    let (lines, twins) = ([first.clone(), other], [first.clone(), twin]);
    assert!(5 * steps(&lines, ALL) < steps(&lines, ALL.without(&[Shortcut::Subsystems])));
    let [once, twice] = [&[first][..], &twins].map(|lines| steps(lines, ALL));
    assert!(2 * twice < 3 * once, "{once} {twice}");
    let system = system(&(lines.join("\n") + "\na^4 = 1"));
    let witness = any_solution(&system, &|| false).unwrap().unwrap();
    assert!(system.equations.iter().all(|f| f.vanishes_on(&witness)));
}
