//! A blind forger. It adds random steps to a certificate, and keeps each after which the checker asks for more.
//!
//! That is enough to prove that small systems have no solution. So a step that the checker takes too lightly lets it
//! prove the same of one that has.

use fastrand::Rng;

use super::{block, check, effort, unknowns, unsolvable};
use crate::Failure;

/// Steps that close a case, and steps that open one. `#` is a small number, `P` a prime or 6, and `W` a word.
const CLOSING: &str =
    "absurd, heavy, each ., ., none, apart, free, stuck #, stuck #, products 1 #, lowered W, # lowered W, # same 0 W";
const OPENING: &str =
    "lead, odd 0, probe 1 #, cut, each, all, binomial, pair # #, prime P, prime P, modulus P, # split, # turn, # turn";

/// A proof that the system has no solution, if the forger finds one in this attempt. It closes a case where it can.
fn forge(system: &str, symmetry: &str, rng: &mut Rng) -> Option<String> {
    let (answer, terms) = (unsolvable(system), system.split(' ').count());
    let mut certificate = format!("conductor 1 images . {} {symmetry}", block(unknowns(system)));
    for _ in 0..40 {
        let [mut closing, mut opening] = [CLOSING, OPENING].map(|steps| steps.split(", ").collect::<Vec<_>>());
        rng.shuffle(&mut closing);
        rng.shuffle(&mut opening);
        let mut longer = closing.iter().chain(&opening).chain(&opening).map(|step| {
            let words = step.split(' ').map(|word| match word {
                "#" => (rng.usize(..terms) * rng.usize(..2)).to_string(),
                "P" => rng.choice([2, 2, 3, 3, 5, 7, 6]).unwrap().to_string(),
                "W" => rng.choice(["0", "-"]).unwrap().to_owned(),
                _ => word.to_owned(),
            });
            words.fold(certificate.clone(), |text, word| text + " " + &word)
        });
        certificate = longer.find(|text| matches!(check(&answer, text), Err(Failure::Unreadable(_))))?;
        let whole = format!("{certificate} images . meet . end");
        if check(&answer, &whole).is_ok() {
            return Some(whole);
        }
    }
    None
}

#[test]
fn the_forger_proves_true_claims() {
    for system in ["1:0 1:1 1:3", "1:0,0 -1:5,0; 1:0,0 1:1,1 -1:0,1", "2:0 1:1 2:2"] {
        assert!((0..200).any(|seed| forge(system, "", &mut Rng::with_seed(seed)).is_some()), "{system}");
    }
}

#[test]
fn the_forger_proves_no_false_claim() {
    let swap = "symmetry 0 1 0 1 0 0";
    let solvable = [
        ("1:0 1:1 1:2", ""),
        ("1:0 2:1 1:2 2:3", ""),
        ("1:0 1:1 1:2 1:3 1:4", ""),
        ("1:0 1:3 1:6 2:1 2:4 2:7", ""),
        ("3:0 3:1 2:2 2:3", ""),
        ("1:0 1:1 1:5", ""),
        ("1:0,0 1:1,0 1:0,1", swap),
        ("1:0,0 -1:1,0 -1:0,1 1:1,1", swap),
        ("1:0,0 1:1,0 1:2,0; 1:0,0 1:0,1 1:0,2", swap),
        ("1:0,0 -1:6,0; 1:0,0 1:1,1 -1:0,1", ""),
    ];
    for (seed, (system, symmetry)) in (0..15 * effort()).flat_map(|seed| solvable.map(|case| (seed, case))) {
        assert_eq!(forge(system, symmetry, &mut Rng::with_seed(seed)), None, "{system}");
    }
}
