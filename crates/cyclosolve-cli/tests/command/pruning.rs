//! Questions and conditions that spare a part of the search give what the whole answer gives.

use std::collections::BTreeSet;

use crate::{output, run, run_on, text};

/// Its search is long enough for the region to prune it.
const SUMS: [&str; 4] = [
    "cos(pi*a1) + cos(pi*b1) = cos(pi*a2) + cos(pi*b2)",
    "cos(pi*a1) + cos(pi*b1) = cos(pi*a3) + cos(pi*b3)",
    "0 <= a1 < a2 < a3 <= b3 < b2 < b1 <= 1",
    "a1 + b1 != 1",
];
const NEIGHBOURS: &str = "(1 + x + 1/x)*(1 + y + 1/y)*(1 + z + 1/z)*(1 + u + 1/u) = 2";
const COSINES: &str = "cos(a) + cos(b) + cos(c) + cos(d) + cos(f) = 0";

fn lines(text: &str) -> BTreeSet<&str> {
    let lines: BTreeSet<&str> = text.lines().collect();
    assert!(lines.len() == text.lines().count() && lines.len() > 1, "{text:.200}");
    lines
}

#[test]
fn an_answer_of_the_region_only_has_the_same_solutions() {
    let symmetric =
        [COSINES, "0 < a < pi/2, 0 < b < pi/2, 0 < c < pi/2, pi/2 < d < pi, pi/2 < f < pi", "--up-to-symmetry"];
    for problem in [&SUMS[..], &symmetric, &["sin(a) = cos(b)", "0 < a < b < pi"]] {
        let (whole, only) =
            (run(&[&["--json"], problem].concat()), run(&[&["--json", "--region-only"], problem].concat()));
        assert!(only.json().get("cosets").is_none() && only.json()["solutions"][0].is_object());
        assert_eq!(only.json()["solutions"], whole.json()["solutions"]);
        assert_eq!(run_on(&["--json", "--load", "-"], &only.out).out, only.out);
        for format in ["text", "csv", "latex", "sage"] {
            let shown = output(&[&["--format", format], problem].concat());
            assert_eq!(run_on(&["--format", format, "--load", "-"], &whole.out).out, shown);
            assert_eq!(run_on(&["--format", format, "--load", "-"], &only.out).out, shown);
        }
        assert_eq!(run_on(&["verify", "-", "--order-up-to", "6"], &only.out).status, Some(0));
    }
    let mut short = run(&["--json", "--region-only", "cos(a) + cos(b) = 1/2", "0 < a < b < pi"]).json();
    short["solutions"].as_array_mut().unwrap().pop();
    assert_eq!(run_on(&["verify", "-"], short.to_string()).status, Some(1));
}

#[test]
fn the_region_only_needs_a_region_and_a_checkpoint_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let state = folder.path().join("state");
    run(&["--json", "--region-only", "x + y - 1"]).fails(2, "needs a region");
    run(&["--json", "--region-only", "--certificate", text(&state), "sin(a) = 1", "0 < a < pi"])
        .fails(2, "cannot be used");
    let saved = [&["--json", "--checkpoint", text(&state)][..], &SUMS].concat();
    let only = output(&[&saved[..], &["--region-only"]].concat());
    run(&saved).fails(2, "a search of the region only");
    assert_eq!(output(&[&saved[..], &["--region-only"]].concat()), only);
    assert!(run(&["--json", "--region-only", "sin(a) = 1", "a > 0"]).json()["cosets"].is_array());
}

#[test]
fn exclusions_that_prune_leave_what_they_leave_of_the_whole_answer() {
    let (equation, exclusions) =
        ("1 + a + b + c + d + f + a*b", ["a != -1", "b != -1", "c != -d", "c != -f", "d != -f"]);
    let later = run_on(&[&["--json", "--load", "-"][..], &exclusions].concat(), output(&["--json", equation]));
    assert_eq!(run(&[&["--json", equation][..], &exclusions].concat()).json()["cosets"], later.json()["cosets"]);
}

#[test]
fn a_bound_on_the_order_gives_the_points_of_the_whole_answer() {
    let region = [COSINES, "0 <= a <= b <= c <= d <= f <= pi"];
    let halves = ["cos(a/2) + cos(b) + cos(c) + cos(d) + cos(a + b) = 1/2", "a != b"];
    let questions: [(&[&str], [&str; 2]); 6] = [
        (&[NEIGHBOURS], ["--order-dividing", "30"]),
        (&[NEIGHBOURS], ["--order-up-to", "12"]),
        (&[NEIGHBOURS, "x != y"], ["--order-dividing", "2^2*3*5*7"]),
        (&region, ["--order-dividing", "60"]),
        (&region, ["--order-up-to", "9"]),
        (&halves, ["--order-dividing", "6"]),
    ];
    for (problem, question) in questions {
        let whole = output(&[&["--json"], problem].concat());
        let expected = run_on(&[&["--load", "-"][..], &question].concat(), whole).out;
        assert_eq!(lines(&output(&[problem, &question].concat())), lines(&expected), "{problem:?} {question:?}");
    }
}

#[test]
fn the_points_of_families_in_a_region_are_those_of_each_order() {
    let problem = ["tan(a)*tan(b) = tan(c)*tan(d)", "0 < a <= b < pi/2, 0 < c <= d < pi/2"];
    let listed = |question: [&str; 2]| output(&[&problem[..], &question, &["--format", "csv"]].concat());
    let (dividing, up_to) = (listed(["--order-dividing", "60"]), listed(["--order-up-to", "60"]));
    let divides = |line: &&str| line.split(',').next().unwrap().parse::<u32>().map_or(true, |order| 60 % order == 0);
    assert_eq!(lines(&dividing), up_to.lines().filter(divides).collect());
}

#[test]
fn a_witness_of_small_order_is_found_where_the_descent_finds_none_soon() {
    let equation = "(1 + x + 1/x)*(1 + y + 1/y)*(1 + z + 1/z)*(1 + u + 1/u)*(1 + v + 1/v) = 2";
    for problem in [&[equation][..], &[equation, "x != 1, y != 1, x != -1"]] {
        let reply = output(&[&["--any"], problem].concat());
        let at = output(&[&["--at", reply.trim().strip_prefix("yes: ").unwrap()], problem].concat());
        assert!(at.starts_with("yes"), "{at}");
    }
}
