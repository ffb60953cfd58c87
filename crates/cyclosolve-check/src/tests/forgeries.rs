//! For each check, a false claim with a certificate that is sound up to that check.

use super::{block, check, unknowns, unsolvable};
use crate::Failure;

/// 1 + x + x², whose roots come from a turn at 3.
const TURN: &str = "1:0 1:1 1:2";
/// (1 + x²)(1 + 2x), whose roots come from a split at 2.
const SPLIT: &str = "1:0 2:1 1:2 2:3";
/// 1 + x + y, and the steps that close its families and its signs.
const LINE: &str = "1:0,0 1:1,0 1:0,1";
const LINE_LEAD: &str = "lead pair 0 1 stuck 2 pair 0 2 stuck 1 stuck 0 each";
/// (1 − x)(1 − y).
const CROSS: &str = "1:0,0 -1:1,0 -1:0,1 1:1,1";
const CROSS_FACTOR: &str = "1  1 0 0  2 0 0 1 0 1 -1";
/// Φ₅(x) and Φ₅(y), and the way to the turn at the form (1, 0).
const PENTAGONS: &str = "1:0,0 1:1,0 1:2,0 1:3,0 1:4,0; 1:0,0 1:0,1 1:0,2 1:0,3 1:0,4";
const PENTAGONS_TURN: &str = "lead pair 0 1 stuck 5 stuck 0 each prime 5 each 0 turn";
const SWAP: &str = "symmetry 0 1 0 1 0 0";
/// The linear equation of three terms, with its proof.
const LEMMA: &str = "lemma three 2 1 3 0 0 1 1 0 1 0 1 1 lead pair 0 1 stuck 2 pair 0 2 stuck 1 stuck 0 each \
    prime 3 each 2 turn leaf . each . free entry images .";

#[track_caller]
fn assert_refused(answer: &str, certificate: &str, cause: &str) {
    match check(answer, certificate) {
        Err(Failure::Unproved(message)) if message.contains(cause) => {}
        other => panic!("{other:?} in place of {cause:?}, for: {certificate:.300}"),
    }
}

/// Each tree is offered as the proof that the system has no solution.
#[track_caller]
fn assert_trees_refused(system: &str, start: &str, trees: &[(&str, &str)]) {
    for (tree, cause) in trees {
        let certificate =
            format!("conductor 1 images . {LEMMA} {} {start} {tree} images . meet . end", block(unknowns(system)));
        assert_refused(&unsolvable(system), &certificate, cause);
    }
}

#[test]
fn tidying_refutes_no_system_that_has_a_solution() {
    let solvable =
        ["1:0 1:1", "2:0 1:1 1:3", "3:0 3:1 2:2 2:3", "2:0 2:1 2:2", TURN, "1:0 -1:2; 1:0 1:1", "1:0 1:1; 1:0 1:1"];
    for system in solvable {
        assert_trees_refused(system, "", &[("absurd", "tidying finds no contradiction")]);
    }
    assert_trees_refused(TURN, "", &[("probe 0 absurd", "no contradiction"), ("probe 1 1", "out of range")]);
    assert_trees_refused(TURN, "", &[("rebase 2 1", "not inverse"), ("rebase 1 2", "not inverse")]);
}

#[test]
fn substitution_loses_no_coset() {
    let (lost, other) = ("not an entry of the answer", "not one of the theorem");
    let refused = |system: &str, proof: &str, cause: &str| {
        let block = block(unknowns(system));
        let certificate = format!("conductor 1 images . {LEMMA} {block} substitute {proof}");
        assert_refused(&unsolvable(system), &certificate, cause);
    };
    refused(LINE, "use three 1 0 0 0 1 0 + . entry leaf entry images . meet + . entry end", lost);
    refused(LINE, "wait entry leaf entry images . meet + . entry end", lost);
    refused(LINE, "use three 1 0 0 1 0 0 . images . meet . end", other);
    refused(LINE, "use four 1 0 0 0 1 0 . images . meet . end", "no lemma has this name");
    refused(LINE, "use three 1 0 0 0 1 0 . images . meet . end", "is due");
    refused(LINE, "wait zero images . meet . end", "no exclusion vanishes");
    refused(LINE, "wait entry images . meet . end", "is due");
}

#[test]
fn no_prime_and_no_form_is_left_out() {
    let turn = "a prime with a turn is not covered";
    assert_trees_refused(
        TURN,
        "lead stuck 0 each",
        &[
            ("none", "some candidates are not covered"),
            ("stuck 0", turn),
            ("products 1 0", turn),
            ("free", turn),
            ("all", turn),
            ("modulus 2 prime 2 each . none stuck 0", turn),
            ("modulus 3 none", "some candidates are not covered"),
            ("modulus 0", "not positive"),
            ("apart", "no separated pair is joined"),
            ("binomial", "all forms are 0 on the binomials"),
            ("prime 9", "not a prime"),
            ("prime 3 each .", "a split or a turn that is not covered"),
            ("prime 3 each 0 split absurd .", "a split or a turn that is not covered"),
            ("prime 3 each 0 turn absurd", "tidying finds no contradiction"),
            ("prime 3 each 0 lowered -", "does not lower the form"),
            ("prime 3 each 0 turn leaf 5", "out of order"),
            ("prime 3 each 0 turn leaf . free", "not free"),
            ("prime 3 lowered -", "does not lower every form"),
            ("prime 3 stuck 0", "may have a turn"),
            ("prime 3 all", "may have a turn"),
            ("prime 3 apart", "join no separated pair"),
            ("prime 3 cut", "cannot be cut"),
            ("prime 3 pair 0 1", "one gap"),
            ("prime 2 each 0 turn", "no turn at 2"),
        ],
    );
    assert_trees_refused(
        SPLIT,
        "lead stuck 0 each",
        &[
            ("prime 2 each .", "a split or a turn that is not covered"),
            ("prime 2 stuck 0", "the class may vanish"),
            ("prime 2 stuck 1", "the class may vanish"),
            ("prime 2 free", "not free"),
            ("prime 2 all absurd", "tidying finds no contradiction"),
            ("pair 0 2", "a prime that divides all gaps"),
            ("stuck 0", "a candidate may join"),
            ("products 1 0", "a prime that divides all products"),
            ("products 0", "a prime that divides all products"),
            ("prime 3 each . stuck 1", "a candidate may join"),
            ("prime 3 each . all", "a candidate may join"),
            ("prime 2 each 0 split lead each none", "some candidates are not covered"),
            ("prime 2 each 0 split probe 1 0 lead none", "some candidates are not covered"),
            ("modulus 2 all absurd", "tidying finds no contradiction"),
        ],
    );
    assert_trees_refused(
        LINE,
        LINE_LEAD,
        &[
            ("prime 5 stuck 0", "a form may join"),
            ("prime 5 all", "a form may join"),
            ("prime 5 pair 0 1 each . stuck 1", "a form may join"),
            ("prime 3 cut each . each . each .", "not covered"),
            ("prime 3 pair 0 1 each . each .", "not covered"),
            ("prime 101 each .", "too many"),
        ],
    );
}

/// Each system has roots that only the named child holds, though its classes come close to a rule that would drop it.
#[test]
fn a_child_is_dropped_only_by_the_rules() {
    let open = [("each .", "a split or a turn that is not covered")];
    // A turn at 5 with classes of odd sums, a turn at 3 with even coefficients, and a split at 3 with odd sums.
    assert_trees_refused("1:0 1:1 1:2 1:3 1:4", "lead stuck 0 each prime 5", &open);
    assert_trees_refused("2:0 2:1 1:2 1:5", "lead stuck 2 each prime 3", &open);
    assert_trees_refused("1:0 1:3 1:6 2:1 2:4 2:7", "lead stuck 0 each prime 3", &open);
    assert_trees_refused(
        "1:0 -2:1 1:2 1:3 -2:4 1:5",
        "lead stuck 0 each prime 3",
        &[("each 0 turn leaf .", "not covered")],
    );
    assert_trees_refused("1:0 1:1 1:2 1:5 -1:8", "lead stuck 0 each prime 3", &open);
    assert_trees_refused("1:0 2:1 1:65537 2:65538", "lead stuck 0 each", &[("stuck 0", "a candidate may join")]);
    // Below a turn at 7, a turn at 5 is within the bound.
    let product = (0..7).flat_map(|a| (0..5).map(move |b| (a, b))).filter(|&(a, b)| (a == 0) != (b == 0));
    let terms: Vec<String> =
        product.map(|(a, b)| format!("{}:{}", if a == 0 { -1 } else { 1 }, 5 * a + 7 * b)).collect();
    let below_seven = "lead stuck 0 each prime 7 each 0 turn lead each";
    assert_trees_refused(&terms.join(" "), below_seven, &[("modulus 5 none", "not covered"), ("none", "not covered")]);
    // Below a split at 3 that fills no equation, a solution of order 1 counts.
    let not_filled = "1:0 1:1 -1:3 -1:4";
    assert_trees_refused(not_filled, "lead stuck 0 each prime 3 each 0 split lead", &[("prime 3", "\"each\"")]);
    // So it does below one that does fill, where the index is 9.
    assert_trees_refused(
        "1:0 1:1 1:2 -1:9 -1:10 -1:11",
        "lead stuck 0 each prime 3 each 0 split lead",
        &[("prime 3", "\"each\"")],
    );
}

#[test]
fn no_family_and_no_sign_is_left_out() {
    assert_trees_refused(
        CROSS,
        "lead",
        &[
            ("each", "where one of"),
            ("none", "some candidates are not covered"),
            ("stuck 0", "a candidate may join"),
            ("products 1 0", "for a single form"),
            ("pair 0 1 stuck 0", "the class may vanish"),
            ("pair 0 1 all absurd", "tidying finds no contradiction"),
            ("pair 0 1 all lowered -", "does not lower the directions"),
            ("pair 0 1 all leaf stuck 0", "a candidate may join"),
        ],
    );
    assert_trees_refused("1:0,0,0 1:1,0,0 1:0,1,0 1:0,0,1", "lead", &[("free", "not free")]);
    assert_trees_refused("1:0 -1:1", "lead", &[("all", "not 0 on the binomials"), ("binomial all", "none is left")]);
    assert_trees_refused(
        "1:0 1:1 1:2 1:3",
        "lead stuck 0",
        &[("heavy", "may cancel"), ("cut heavy heavy", "may cancel")],
    );
    // A probe of one equation has families, though the whole child has none.
    assert_trees_refused(PENTAGONS, PENTAGONS_TURN, &[("probe 1 0 absurd", "no contradiction")]);
}

#[test]
fn no_branch_is_left_out() {
    assert_trees_refused("1:0 1:1 1:2 1:3", "", &[("odd 0", "just two odd")]);
    assert_trees_refused(SPLIT, "odd 0", &[(".", "a case is not covered"), ("0 absurd .", "a case is not covered")]);
    assert_trees_refused(
        SPLIT,
        "odd 0 0 absurd 1",
        &[("same 0 -", "into the earlier one"), ("same 1 -", "an index is out of range"), ("leaf 2", "out of order")],
    );
    let doubling = "factor 0 5  1 0 0  2 0 0  4 0 0  8 0 0  16 0 0  1 0 0 1";
    assert_trees_refused(CROSS, "", &[("factor 0 0 1 0 0 1", "not the equation"), (doubling, "too long")]);
    assert_trees_refused(CROSS, "factor 0 1  1 0 1  2 0 0 1 0 1 -1", &[("", "not the equation")]);
    assert_trees_refused(
        CROSS,
        &format!("factor 0 {CROSS_FACTOR}"),
        &[(".", "not covered"), ("0 leaf . absurd", "no contradiction")],
    );
    assert_trees_refused(
        TURN,
        "use",
        &[("four", "no lemma"), ("three 1 0 3 0", "not one of the node"), ("three 1 0 2 1", "not one of")],
    );
    assert_trees_refused(
        TURN,
        "use three 1 0 2 0",
        &[(".", "a case is not covered"), ("0 absurd", "no contradiction")],
    );
    // The lemma's coset of order 3 is within the bound 3 of this split.
    let nine = "1:0 1:3 1:6 2:1 2:4 2:7";
    assert_trees_refused(
        nine,
        "lead stuck 0 each prime 3 each 0 split use three 1 0 2 0",
        &[(".", "a case is not covered")],
    );
    // Two cases of this lemma share x = −1, and differ in y.
    let squares = "1:0,0 1:1,0 1:2,0 1:3,0; 1:0,0 1:0,1 1:0,2 1:0,3";
    let on_x = "factor 0 2 1 0 1 2 0 1 1 0 0 1 0 leaf 1 leaf . absurd";
    let lemma = format!(
        "lemma squares 2 2  4 0 0 1 1 0 1 2 0 1 3 0 1  4 0 0 1 0 1 1 0 2 1 0 3 1 \
        factor 0 2 0 1 1 0 2 1 1 0 0 1 0 {on_x} 1 {on_x} . absurd entry entry entry entry images ."
    );
    let used = format!("conductor 1 images . {lemma} {} use squares 1 0 0 0 1 0 0 leaf 1 same 0 -", block(2));
    assert_refused(&unsolvable(squares), &used, "into the earlier one");
    let lemma = LEMMA.replace("lead pair 0 1", &format!("{SWAP} lead pair 0 1")).replace("images .", "orbits");
    assert_refused(&unsolvable(TURN), &format!("conductor 1 images . {lemma} end"), "must list the images");
}

#[test]
fn a_symmetry_keeps_the_system_and_the_case() {
    let (unkept, moved) = ("does not keep the case", "moves the lattice");
    assert_trees_refused("1:0,0 1:1,0 1:2,0", "", &[("symmetry 1 0 0 1 1 0", "depend on every direction")]);
    assert_trees_refused(LINE, "", &[("symmetry 1 0 0 1 0 0", "no inverse"), ("symmetry 2 0 0 0 1 0", "no inverse")]);
    assert_trees_refused(LINE, "", &[("symmetry 1 0 1 0 1 0", "each equation"), ("letter 0", "no proved symmetry")]);
    assert_trees_refused(&format!("{LINE}; 1:0,0 -1:3,0"), "", &[(SWAP, "each equation")]);
    // Only with its signs does this map take y = −1 to x = 1. The leaf x = 1 is then still to be covered.
    let signed = "symmetry 0 1 1 1 0 1 factor 0 2 1 0 0 0 1 1 1 0 0 1 0 leaf 1 same 0 0 . absurd";
    assert_trees_refused("1:0,0 -1:1,0 1:0,1 -1:1,1", signed, &[("", "\"entry\"")]);
    let lowered = format!("{LINE_LEAD} prime 3 lowered 0");
    assert_trees_refused(
        LINE,
        SWAP,
        &[(&format!("probe 1 0 {lowered}"), unkept), (&format!("rebase 1 0 0 1 1 0 0 1 {lowered}"), unkept)],
    );
    // The swap lowers the form (1, 0), but not (1, 2) in the same space.
    assert_trees_refused(LINE, SWAP, &[(&format!("{LINE_LEAD} prime 3 lowered 0"), "does not lower every form")]);
    let on_x = format!("{SWAP} factor 1 {CROSS_FACTOR} 0 lead binomial stuck 0 each prime 3");
    assert_trees_refused(&format!("{CROSS}; 1:0,0 1:1,1 1:2,2"), &on_x, &[("lowered 0", unkept)]);
    assert_trees_refused(&format!("{CROSS}; 1:0,0 1:2,2 1:4,4"), &on_x, &[("lowered 0", moved)]);
    assert_trees_refused(PENTAGONS, SWAP, &[(&format!("{PENTAGONS_TURN} lead each prime 5 lowered 0"), unkept)]);
}

#[test]
fn a_leaf_must_lie_in_the_claim() {
    let entry = r#""cosets":[{"lattice":[["1"]],"angles":["0"]}]"#;
    let cover = |system: &str, advice: &str, cause: &str| {
        let answer = if system.starts_with("1:0 -1") {
            unsolvable(system).replace(r#""cosets":[]"#, entry)
        } else {
            unsolvable(system)
        };
        let start = format!("conductor 1 images . {} leaf entry images . meet + .", block(unknowns(system)));
        assert_refused(&answer, &format!("{start} {advice} end"), cause);
    };
    let (four, fermat, mersenne) = ("1:0 -1:4|1:0 -1:1", "4294967297", "2305843009213693951");
    cover(four, "entry", "not an entry");
    cover(four, "", "where one of");
    cover(four, "zero", "no exclusion vanishes");
    cover(four, "widen 2 1 0 0 1 entry", "not constant");
    cover(four, "cut 1 0 2", "not constant");
    cover(four, "cut 1 0 4 entry", "where one of");
    cover(four, "cut 1 0 8 entry", "a smaller power");
    cover(four, "move 0", "no proved symmetry");
    cover(four, "root 1 0 4", "not a prime");
    cover("1:0 -1:3", "root 1 0 3 entry", "where one of");
    cover("1:0 1:3", "lift 1 0 3", "need not be conjugate");
    cover("1:0,0 -1:2,0; 1:0,0 1:0,1", "lift 1 0 0 2", "need not be conjugate");
    cover("1:0 1:2", "root 1 0 2", "divides the order");
    for (proof, cause) in
        [("0", "too little"), ("1 3 2", "does not divide"), ("1 2 3", "no witness"), ("1 2 2", "no witness")]
    {
        cover(&format!("1:0 -1:{fermat}"), &format!("root 1 0 {fermat} {proof}"), cause);
    }
    cover(&format!("1:0 -1:{mersenne}"), &format!("root 1 0 {mersenne} 1 6 37"), "not a prime");
    cover(&format!("1:0 -1:{mersenne}"), &format!("root 1 0 {mersenne} 1 2 37"), "too little");
    // The pairs of two roots of order 3 are two Galois orbits.
    let block = |rows: &str| {
        format!("block 1 {rows} 0 0 lead stuck 0 each prime 3 each 0 turn leaf . prime 2 each . stuck 0 entry images .")
    };
    let both = format!("conductor 1 images . {} {} meet + . meet + .", block("1 0"), block("0 1"));
    assert_refused(&unsolvable("1:0,0 1:1,0 1:2,0; 1:0,0 1:0,1 1:0,2"), &both, "where one of");
}

/// The claim that (1 − x)(1 − y) has the solutions x = 1 and their images.
fn cross(system: &str, lattice: &str, matrix: &str, shift: &str) -> String {
    let group = format!(r#""symmetry":{{"lattice":{lattice},"generators":[{{"matrix":{matrix},"shift":{shift}}}]}}"#);
    unsolvable(system)
        .replace(r#""cosets":[]"#, &format!(r#"{group},"cosets":[{{"lattice":[["1","0"]],"angles":["0"]}}]"#))
}

#[test]
fn the_group_of_the_claim_is_proved_and_is_the_one_used() {
    let (units, swap, zeros) = (r#"[["1","0"],["0","1"]]"#, r#"[["0","1"],["1","0"]]"#, r#"["0","0"]"#);
    let tree = format!("{} {SWAP} factor 0 2 1 0 0 0 1 0 1 0 0 1 0 leaf 1 same 0 0 . absurd entry", block(2));
    let by_group = format!("conductor 1 group {tree} orbits as 0 meet + . entry end");
    let by_images = format!("conductor 1 images + . {tree} images + . meet + + . entry entry end");
    let answer = cross(CROSS, units, swap, zeros);
    assert_eq!([check(&answer, &by_group), check(&answer, &by_images)], [Ok(()), Ok(())]);

    let whole = cross(CROSS, units, units, zeros);
    assert_refused(&whole, &by_group, "does not act as the block's symmetry");
    assert_refused(&whole, &by_group.replace("as 0", ""), "where one of");
    assert_refused(&whole, &by_images.replace("images + . block", "images . block"), "not an entry");
    assert_refused(&cross(CROSS, units, swap, r#"["1/2","0"]"#), &by_group, "each equation");
    assert_refused(&cross(CROSS, units, swap, r#"["1/2","0"]"#), "conductor 1 images + + + .", "does not solve");
    assert_refused(&cross(CROSS, units, swap, r#"["1/3","0"]"#), &by_images, "not in the field");
    assert_refused(&cross(CROSS, units, r#"[["0","2"],["1","0"]]"#, zeros), &by_images, "has no inverse");
    assert_refused(&cross(CROSS, r#"[["1","0"],["2","0"]]"#, swap, zeros), &by_group, "not independent");
    assert_refused(&cross(CROSS, r#"[["1","0"],["0","2"]]"#, swap, zeros), &by_group, "does not act on a monomial");
    assert_refused(&answer, &format!("{by_group} end"), "more follows");
    // With x ≠ 1, the solutions y = 1 are not excluded, though their images are.
    let excluded = cross(&format!("{CROSS}|1:0,0 -1:1,0"), units, swap, zeros);
    let none = excluded.replace(r#"[{"lattice":[["1","0"]],"angles":["0"]}]"#, "[]");
    assert_refused(&none, &by_group.replace("entry end", "zero end"), "beside exclusions");
    // A word that swaps x and y within the first block moves the second.
    let second = by_group.replace("as 0", "block 1 1 0 0 0 leaf entry images . as 0");
    assert_refused(&answer, &second, "does not act as the block's symmetry");
}

#[test]
fn the_claim_is_read_as_it_stands() {
    let absurd =
        |conductor: u32, block: &str| format!("conductor {conductor} images . {block} absurd images . meet . end");
    let (answer, third) = (unsolvable(TURN), unsolvable("1:0 1@1/3:1"));
    assert_refused(&answer.replace("true", "false"), "", "marked incomplete");
    assert_refused(&answer, &absurd(1, "block 1 1 0 1 1 0 0 1"), "does not hold for the value of w");
    assert_refused(&third, &absurd(3, &block(1)), "does not divide the field");
    assert_refused(&third, &absurd(1, &block(1)), "not in the field");
    assert_refused(
        &unsolvable("1:0 1@1/4:1").replace(r#""field":"1""#, r#""field":"2""#),
        &absurd(2, &block(1)),
        "not in the field",
    );
    assert_refused(&unsolvable("1:0 -1:3|1:0 -1@1/3:1"), &absurd(1, &block(1)), "not in the field");
    // An equation that the block's monomials cannot write is none of its equations.
    assert_refused(&unsolvable("1:0,0 1:1,1 -1:0,1"), &absurd(1, "block 1 1 0 0 0"), "no contradiction");
    let wrong = unsolvable("1:0 1:1; 1:0 1:1 1:2")
        .replace(r#""cosets":[]"#, r#""cosets":[{"lattice":[["1"]],"angles":["1/2"]}]"#);
    assert_refused(&wrong, &absurd(1, &block(1)), "does not solve");
}

#[test]
fn a_hostile_certificate_ends_without_harm() {
    let start = format!("conductor 1 images . {}", block(1));
    let deep = |first: &str, step: &str| format!("{start} {first} {}", step.repeat(50_000));
    let two = "leaf entry images . meet + .";
    let nested = [
        deep("", "rebase 1 1 "),
        deep("lead stuck 0 each", "modulus 3 "),
        deep(two, "move - "),
        deep(two, "cut 0 0 1 "),
    ];
    for certificate in nested.into_iter().chain([deep("", "factor 0 0 3 0 1 1 1 2 1 . ")]) {
        assert_refused(&unsolvable(TURN), &certificate, "nest too deeply");
    }
    for long in ["probe 99999999999999", "factor 0 99999999999999", "lead stuck 0 each products 99999999999999"] {
        assert_refused(&unsolvable(TURN), &format!("{start} {long} end"), "a number is missing");
    }
    for huge in ["lemma a 99999999", "block 99999999", "block 0 0 leaf widen 99999999999"] {
        assert_refused(&unsolvable(TURN), &format!("conductor 1 images . {huge} end"), "out of range");
    }
    assert_refused(
        &unsolvable(TURN),
        &format!("conductor 1 images . lemma a 255 0 {}", "letter - ".repeat(200)),
        "too many",
    );
    let long = format!("1:0 1:1 1:2 1{0}:3 1{0}:4 1{0}:5", "0".repeat(100_000));
    assert_refused(&unsolvable(&long), &deep("", "rebase 1 1 "), "hold too much");
    assert_trees_refused(PENTAGONS, PENTAGONS_TURN, &[("lead each prime 7 each 0 turn", "above the bound")]);
    // The class of the even coefficients would be copied for each other class.
    let wide: Vec<String> =
        (0..2053).map(|k| format!("1:{}", k + 1)).chain((0..2053).map(|k| format!("2:{}", 2053 * (k + 2)))).collect();
    let wide = wide[..2052].iter().chain(&wide[2053..]).cloned().collect::<Vec<_>>().join(" ");
    assert_trees_refused(&wide, "lead stuck 0 each prime 2053 each 0", &[("turn", "too many terms")]);
    // A map of infinite order has new images for ever.
    let shear = cross(CROSS, r#"[["1","0"],["0","1"]]"#, r#"[["1","1"],["0","1"]]"#, r#"["0","0"]"#);
    assert_refused(&shear, "conductor 1 images + + .", "where one of");
}
