//! Rational unknowns, parameters, angles π/n and `--count`, with the other options.

use serde_json::json;

use crate::{output, run, run_on, text};

const KINDS: [&[&str]; 3] =
    [&["rational r", "x^2 + r*x + 1", "r != 0"], &["x^n + y^k - 1", "n > k"], &["sin(pi/m) = sin(2*pi/n)", "m != 5"]];

#[test]
fn each_kind_loads_and_is_verified() {
    for problem in KINDS {
        let saved = output(&[&["--json"], problem].concat());
        for format in ["json", "text", "latex"] {
            let direct = output(&[&["--format", format, "--threads", "1"], problem].concat());
            assert_eq!(run_on(&["--format", format, "--load", "-"], &saved).out, direct, "{problem:?}");
        }
        assert_eq!(run_on(&[&["verify", "-"], problem].concat(), &saved).status, Some(0), "{problem:?}");
        run(&[&["--up-to-symmetry"], problem].concat()).fails(2, "symmetry");
        run(&[&["--count"], problem].concat()).fails(2, "error");
    }
}

#[test]
fn values_give_the_ordinary_answer() {
    let at = |problem: &[&str], values: &str| {
        run_on(&["--json", "--load", "-", values], output(&[&["--json"], problem].concat()))
    };
    assert_eq!(at(KINDS[0], "r = -1").json()["cosets"], json!([{"lattice": [["1"]], "angles": ["1/6"]}]));
    assert_eq!(at(KINDS[0], "r = 0").json()["cosets"], json!([]));
    assert_eq!(
        at(KINDS[1], "n = 10^30, k = 7").json()["cosets"],
        run(&["--json", "x^(10^30) + y^7 - 1"]).json()["cosets"]
    );
    assert_eq!(at(KINDS[1], "n = 1, k = 7").json()["cosets"], json!([]));
    at(KINDS[1], "n = 1/2").fails(2, "whole number");
}

#[test]
fn parameters_and_integers_have_checkpoints_and_certificates() {
    for (problem, is_covered) in KINDS.into_iter().zip([false, true, true]) {
        let folder = tempfile::tempdir().unwrap();
        let (state, proof) = (folder.path().join("state"), folder.path().join("proof"));
        let saving = [&["--json", "--checkpoint", text(&state)], problem].concat();
        let proving = [&["--json", "--certificate", text(&proof)], problem].concat();
        if is_covered {
            let plain = output(&[&["--json"], problem].concat());
            assert_eq!([output(&saving), output(&saving)], [plain.clone(), plain]);
            let checked = run_on(&["verify", "-", "--certificate", text(&proof)], output(&proving));
            assert!(checked.status == Some(0) && checked.out.contains("Proved by the certificate"), "{checked:?}");
        } else {
            run(&saving).fails(2, "rational unknowns");
            run(&proving).fails(2, "rational unknowns");
            assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        }
    }
}

#[test]
fn a_time_limit_stops_rational_unknowns() {
    let sum = "rational a, b, c, d, e, f, g, h, j, k \n a*x1 + b*x2 + c*x3 + d*x4 + e*x5 + f*x6 + g*x7 + h*x8 + j*x9 + k*y + z = 1";
    let ran = run(&["--json", "--time-limit", "0.3", sum]).fails(3, "time limit");
    assert_eq!(ran.json()["complete"], false);
}

#[test]
fn a_count_is_a_formula_or_a_number() {
    let problem = ["x + y + z + 1", "x != 1"];
    let term = |coefficient, power| json!({"coefficient": coefficient, "power": power, "modulus": "2", "residue": "0"});
    let with = |options: &[&str]| run(&[options, &problem].concat());
    assert_eq!(with(&["--count", "--json"]).json()["count"], json!([term("3", "1"), term("-4", "0")]));
    let listed = with(&["--order-dividing", "12"]).out.lines().count();
    assert_eq!(with(&["--count", "--order-dividing", "12"]).out, format!("{listed}\n"));
    assert_eq!(with(&["--count", "--json", "--order-dividing", "10^20"]).json()["number"], "299999999999999999996");
    assert!(with(&["--count", "--format", "latex"]).out.contains("\\delta"));
    with(&["--count", "--up-to-symmetry"]).fails(2, "cannot be used with");
    with(&["--count", "--order-up-to", "5"]).fails(2, "error");
    with(&["--count", "--format", "svg"]).fails(2, "error");
}
