//! `--certificate`, and `verify` with it.

use std::fs;
use std::path::Path;

use crate::{command, data, output, run, run_on, text};

const LONG: &str = include_str!("../data/long.txt");
const ENDLESS: &str = include_str!("../data/endless.txt");

fn check(answer: &str, certificate: &Path) -> Result<(), cyclosolve_check::Failure> {
    cyclosolve_check::Claim::read(answer.as_bytes())?.check(fs::File::open(certificate).unwrap())
}

fn names_in(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    std::collections::BTreeSet::from_iter(names).into_iter().collect()
}

#[test]
fn every_problem_of_the_gallery_is_certified() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    let proof = folder.path().join("proof");
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples")).unwrap() {
        let path = entry.unwrap().path();
        // A linear equation is proved by the descent, which does not reach 17 terms, and rational unknowns have no
        // certificate. The gallery says so.
        if path.ends_with("vanishing-sums.txt") || path.file_name().unwrap().to_str().unwrap().starts_with("rational-")
        {
            continue;
        }
        let answer = output(&["--json", "--up-to-symmetry", "--certificate", text(&proof), "-f", text(&path)]);
        assert_eq!(check(&answer, &proof), Ok(()), "{path:?}");
        count += 1;
    }
    assert!(count >= 10);
}

#[test]
fn every_known_case_is_certified_and_has_its_usual_answer() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof");
    for line in fs::read_to_string(data("cases.jsonl")).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let lines: Vec<&str> = case["problem"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect();
        let certified = run_on(&["--json", "--certificate", text(&proof), "-f", "-"], lines.join("\n"));
        assert_eq!(check(&certified.out, &proof), Ok(()), "{}", case["name"]);
        let mut answer = certified.json();
        assert!(answer.as_object_mut().unwrap().remove("system").is_some());
        assert_eq!(answer, run_on(&["--json", "-f", "-"], lines.join("\n")).json(), "{}", case["name"]);
    }
}

#[test]
fn threads_stops_and_kills_change_no_byte() {
    let folder = tempfile::tempdir().unwrap();
    let [alone, proof, state] = ["alone", "proof", "state"].map(|name| folder.path().join(name));
    let answer = output(&["--json", "--threads", "1", "--certificate", text(&alone), LONG]);
    let resumed = ["--json", "--threads", "3", "--certificate", text(&proof), "--checkpoint", text(&state), LONG];
    run(&[&resumed[..], &["--time-limit", "0.15"]].concat()).fails(3, "resumes from");
    assert_eq!(names_in(folder.path()), ["alone", "state", "state.pieces"]);
    // A run that does not ask for the certificate keeps the proof going.
    run(&["--json", "--checkpoint", text(&state), "--time-limit", "0.15", LONG]);
    let mut child = command(&resumed).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(250));
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(output(&resumed), answer);
    assert!(fs::read(&proof).unwrap() == fs::read(&alone).unwrap());
    assert_eq!(check(&answer, &proof), Ok(()));
}

#[test]
fn a_checkpoint_without_its_proof_gives_no_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let [proof, state, pieces] = ["proof", "state", "state.pieces"].map(|name| folder.path().join(name));
    let arguments = ["--json", "--checkpoint", text(&state), "1 + x + y + z", "--certificate", text(&proof)];
    let answer = output(&arguments[..4]);
    run(&arguments).fails(2, "was saved without a certificate");
    fs::remove_file(&state).unwrap();
    fs::write(&pieces, "my own notes").unwrap();
    run(&arguments).fails(1, "some other file");
    fs::remove_file(&pieces).unwrap();
    output(&arguments);
    fs::write(&pieces, fs::read_to_string(&pieces).unwrap().replace("leaf", "deaf")).unwrap();
    run(&arguments).fails(2, "missing or damaged");
    assert_eq!(output(&arguments[..4]), answer);
}

#[test]
fn a_run_that_is_cut_short_leaves_no_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof");
    let ran = run(&["--json", "--certificate", text(&proof), "--time-limit", "0.3", ENDLESS]).fails(3, "incomplete");
    assert!(names_in(folder.path()).is_empty() && ran.json().get("system").is_none());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_leaves_no_certificate_and_loses_no_answer() {
    let ran = run(&["--json", "--certificate", "/dev/full", "x + y - 1"]).fails(1, "whole, but not certified");
    assert_eq!(ran.out, output(&["--json", "x + y - 1"]));
    // The file system takes 4 kB of a file, which is the pieces and not the certificate; and then not the pieces.
    for (problem, message) in
        [("x^60 = 1; y^60 = 1", "cannot be written"), ("1 + a + b + c + d + f + g", "cannot be kept")]
    {
        let folder = tempfile::tempdir().unwrap();
        let script = r#"trap '' XFSZ; ulimit -f 8; exec "$0" --json --certificate proof "$1""#;
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_cyclosolve"), problem]).current_dir(&folder);
        crate::Ran::from(shell.output().unwrap()).fails(1, message);
        assert!(names_in(folder.path()).is_empty());
    }
}

#[test]
fn what_cannot_be_certified_is_refused_before_the_search() {
    let folder = tempfile::tempdir().unwrap();
    let (path, missing) = (folder.path().join("file"), folder.path().join("missing/proof"));
    fs::write(&path, "x + 1").unwrap();
    let refusals: [(&[&str], _, _); 7] = [
        (&[text(&path), "--orders", "x + 1"], 2, "cannot be used with"),
        (&[text(&path), "--load", "-"], 2, "cannot be used with"),
        (&[text(&path), "--method", "leroux", "x + 1"], 2, "only the default method"),
        (&[text(&path), "-f", text(&path)], 2, "a file of its own"),
        (&[text(&path), "--checkpoint", text(&path), "x + 1"], 2, "would overwrite the checkpoint"),
        (&[text(&missing), ENDLESS], 1, "cannot be written"),
        (&[text(folder.path()), ENDLESS], 1, "it is a folder"),
    ];
    for (arguments, status, message) in refusals {
        run(&[&["--json", "--certificate"], arguments].concat()).fails(status, message);
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), "x + 1");
}

#[test]
fn verify_ties_the_system_to_the_problem() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof");
    let answer = output(&["--json", "--certificate", text(&proof), "(x + y - 1)*(x + 1)", "x != -1"]);
    let verify = |answer: &str, problem: &[&str]| {
        run_on(&[&["verify", "-", "--certificate", text(&proof)], problem].concat(), answer)
    };
    assert!(verify(&answer, &[]).out.contains("Proved by the certificate"));
    assert_eq!(verify(&answer, &["(1 - y - x)*(2*x + 2)", "1/x != -1"]).status, Some(0));
    verify(&answer, &["(x + y - 1)*(x + 1)"]).fails(1, "not the system of the problem");
    verify(&answer.replace("x + y - 1", "x + y + 1"), &[]).fails(1, "not the system of the problem");
    verify(&answer.replace(r#"{"lattice":[["1","0"],["0","1"]],"angles":["1/6","5/6"]}"#, ""), &[])
        .fails(1, "not an entry");
    assert_eq!(run_on(&["--json", "--load", "-"], &answer).out, answer);
    assert!(run_on(&["--json", "--load", "-", "y != 1"], &answer).json().get("system").is_none());
    fs::write(&proof, "something else").unwrap();
    verify(&answer, &[]).fails(2, "not a certificate");
}
