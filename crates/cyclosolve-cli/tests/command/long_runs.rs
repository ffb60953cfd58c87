//! Limits, signals and checkpoints.

use std::fs;
use std::path::Path;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::{Ran, command, data, output, run, run_on, text};

/// It takes some rounds of the search, and so some saves.
const LONG: &str = include_str!("../data/long.txt");
/// No test lasts until its end.
const ENDLESS: &str = include_str!("../data/endless.txt");

fn wait_until(condition: impl Fn() -> bool) {
    let since = Instant::now();
    while !condition() {
        assert!(since.elapsed() < Duration::from_secs(120), "it never happened");
        sleep(Duration::from_millis(5));
    }
}

fn has_cosets(state: &Path) -> bool {
    fs::read_to_string(state).is_ok_and(|saved| saved.contains("\n{\"unknowns\""))
}

#[cfg(unix)]
fn signal(child: Child, name: &str) -> Ran {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {name} {}", child.id())]).status().unwrap().success());
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_limit_is_status_3_and_every_format_says_incomplete() {
    for (limit, cause) in [(["--time-limit", "0.1"], "time"), (["--memory-limit", "1"], "memory")] {
        let ran = run(&[&["--json", ENDLESS][..], &limit].concat()).fails(3, &format!("{cause} limit"));
        assert_eq!((&ran.json()["complete"], &ran.json()["stopped"]), (&false.into(), &cause.into()));
    }
    for format in ["text", "latex", "csv", "sage", "gp"] {
        let ran = run(&["--format", format, "--time-limit", "0.2", ENDLESS]).fails(3, "incomplete");
        assert!(ran.out.is_empty() || ran.out.to_lowercase().contains("incomplete"), "{format}: {ran:?}");
    }
    assert_eq!(run(&["--orders", "--time-limit", "0.1", ENDLESS]).fails(3, "time limit").out, "");
    assert_eq!(output(&["--time-limit", "1e30", "--memory-limit", "2GiB", "x + 1"]), output(&["x + 1"]));
}

#[test]
fn the_time_limit_holds_while_the_input_does_not_come() {
    let mut child = command(&["--json", "--time-limit", "0.05", "-f", "-"]).spawn().unwrap();
    let _open = child.stdin.take();
    let ran = Ran::from(child.wait_with_output().unwrap()).fails(3, "time limit");
    assert_eq!((&ran.json()["complete"], &ran.json()["stopped"]), (&false.into(), &"time".into()));
    for short in [&ran.out, r#"{"format": 1, "complete": false, "cosets": []}"#] {
        assert!(run_on(&["--load", "-"], short).fails(3, "cut short").out.contains("INCOMPLETE"));
        run_on(&["verify", "-"], short).fails(1, "incomplete");
    }
}

#[test]
fn a_request_that_is_too_large_says_so_in_json() {
    assert_eq!(
        run(&["--json", "cos(10^100*a) = 1/2", "0 < a < pi"]).fails(3, "too many").json()["stopped"],
        "too large"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_is_a_limit_like_ours() {
    let script = r#"ulimit -v 150000; exec "$0" --json --threads 1 --time-limit 300 '1 + a + b + c + d + f + g + h + j + k + l + m'"#;
    let ran = Ran::from(Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_cyclosolve")]).output().unwrap());
    assert_eq!(ran.fails(3, "the system refused more memory").json()["stopped"], "memory");
}

#[test]
fn a_checkpoint_that_cannot_be_written_is_status_1() {
    let folder = tempfile::tempdir().unwrap();
    run(&["--checkpoint", text(&folder.path().join("missing/state")), "x + 1"]).fails(1, "cannot be written");
}

/// The recipe in the manual, with a stand-in for `sbatch`.
#[test]
#[cfg(unix)]
fn a_job_resubmits_itself_only_when_its_time_ran_out() {
    let manual = include_str!("../../../../docs/long-runs.md");
    let recipe = manual.split("```").find(|block| block.contains("sbatch \"$0\"")).unwrap().trim_start_matches("sh");
    for (problem, limit, printed) in
        [(ENDLESS, "0.2", "again\n"), (ENDLESS, "99 --memory-limit 1", ""), ("x + 1", "99", "")]
    {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("problem.txt"), problem).unwrap();
        let script =
            format!("sbatch() {{ echo again; }}\ncyclosolve() {{ \"$0\" \"$@\"; }}\n{}", recipe.replace("3500", limit));
        let mut shell = Command::new("sh");
        let ran = Ran::from(
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_cyclosolve")]).current_dir(&folder).output().unwrap(),
        );
        assert_eq!(ran.out, printed, "{ran:?}");
    }
}

#[test]
fn a_list_that_is_cut_short_says_so_at_its_end() {
    let arguments = ["--time-limit", "0.3", "--order-up-to", "100000", "x - y"];
    assert!(run(&arguments).fails(3, "incomplete").out.ends_with("# incomplete\n"));
    assert_eq!(run(&[&arguments[..], &["--json"]].concat()).fails(3, "incomplete").json()["stopped"], "time");
}

#[test]
#[cfg(unix)]
fn a_signal_ends_the_run_with_what_was_found() {
    for name in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let state = folder.path().join("state");
        let child = command(&["--json", "--checkpoint", text(&state), ENDLESS]).spawn().unwrap();
        wait_until(|| has_cosets(&state));
        run(&["--checkpoint", text(&state), ENDLESS]).fails(2, "in use by another run");
        let ran = signal(child, name).fails(3, "interrupted; the answer is incomplete");
        assert_eq!((&ran.json()["complete"], &ran.json()["stopped"]), (&false.into(), &"interrupt".into()));
        let partial = cyclosolve::Answer::from_json(&ran.out).unwrap();
        assert!(!partial.cosets().is_empty());
        for coset in partial.cosets().iter().take(20) {
            assert!(partial.contains(&coset.parametrisation().point).unwrap());
        }
        run_on(&["verify", "-", "--order-up-to", "1"], &ran.out).fails(1, "incomplete");
    }
}

/// Half of the kills come at a random time, and half as soon as a save has begun. A run that ends is begun anew.
#[test]
fn fifty_kills_change_no_byte() {
    let expected = output(&["--json", "--threads", "1", LONG]);
    let folder = tempfile::tempdir().unwrap();
    let (state, draft) = (folder.path().join("state"), folder.path().join(".state.cyclosolve-draft"));
    let arguments = ["--json", "--checkpoint", text(&state), LONG];
    let effort: u32 = std::env::var("CYCLOSOLVE_EFFORT").map_or(1, |text| text.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(5);
    let mut kills = 0;
    while kills < 50 * effort {
        let answer = tempfile::NamedTempFile::new().unwrap();
        let mut child = command(&arguments).stdout(answer.reopen().unwrap()).spawn().unwrap();
        // Some come while the process starts and reads the checkpoint.
        let ceiling = if kills % 5 == 0 { 30 } else { 400 };
        sleep(Duration::from_millis(rng.u64(0..ceiling)));
        if kills % 2 == 1 {
            let before = fs::metadata(&draft).and_then(|found| found.modified()).ok();
            let is_saving = || fs::metadata(&draft).and_then(|found| found.modified()).is_ok_and(|t| Some(t) != before);
            while !is_saving() && child.try_wait().unwrap().is_none() {
                std::thread::yield_now();
            }
        }
        child.kill().unwrap();
        let ran = Ran::from(child.wait_with_output().unwrap());
        assert_eq!(ran.err, "");
        if ran.status == Some(0) {
            assert_eq!(fs::read_to_string(&answer).unwrap(), expected);
            fs::remove_file(&state).unwrap();
        } else {
            kills += 1;
        }
    }
    assert_eq!(output(&arguments), expected);
    assert!(fs::read_to_string(&state).unwrap().contains("\"waiting\":[]"));
    assert_eq!(output(&arguments), expected);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "only the checkpoint is left");
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let state = folder.path().join("state");
    let problem = "1 + x + y + z";
    output(&["--checkpoint", text(&state), problem]);
    let good = fs::read(&state).unwrap();
    let refuses = |bytes: &[u8], arguments: &[&str], reason: &str| {
        fs::write(&state, bytes).unwrap();
        assert_eq!(run(&[&["--checkpoint", text(&state)], arguments].concat()).fails(2, reason).out, "");
        assert_eq!(fs::read(&state).unwrap(), bytes);
    };
    refuses(&good, &["1 + x + y - z"], "another problem");
    refuses(&good, &[problem, "x != y"], "another problem");
    refuses(&good, &[problem, "--up-to-symmetry"], "not up to symmetry");
    refuses(b"", &[problem], "is empty");
    refuses(b"my thesis\n", &[problem], "some other kind of file");
    refuses(b"cyclosolve checkpoint 4\n", &[problem], "later version");
    refuses(&[&good[..], b"\n"].concat(), &[problem], "damaged");
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..30 {
        let (mut flipped, place) = (good.clone(), rng.usize(1..good.len()));
        flipped[place] ^= 1 << rng.u8(0..8);
        refuses(&flipped, &[problem], "damaged");
        refuses(&good[..place], &[problem], "damaged");
    }
    run(&["--checkpoint", text(folder.path()), problem]).fails(2, "is not a file");
}

/// Each sample was left half done by a release. Between them they have symmetry, choices, blocks, subsystems, liftings, cyclotomic coefficients and
/// changed coordinates.
#[test]
fn the_checkpoints_of_every_release_resume() {
    let names = fs::read_dir(data("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let samples: Vec<String> = names.filter(|name| name.starts_with("checkpoint-")).collect();
    assert!(samples.len() >= 6);
    for name in samples {
        let folder = tempfile::tempdir().unwrap();
        let (state, saved) = (folder.path().join("state"), fs::read_to_string(data(&name)).unwrap());
        fs::write(&state, &saved).unwrap();
        assert!(has_cosets(&state) && !saved.contains("\"waiting\":[]"), "{name}");
        let subject: serde_json::Value = serde_json::from_str(saved.lines().nth(1).unwrap()).unwrap();
        let mut fresh = vec!["--json"];
        fresh.extend(subject["problem"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()));
        fresh.extend((subject["up_to_symmetry"] == true).then_some("--up-to-symmetry"));
        let (expected, resumed) = (output(&fresh), [&fresh[..], &["--checkpoint", text(&state)]].concat());
        // The second run reads what the first has saved.
        assert!(output(&resumed) == expected && output(&resumed) == expected, "{name}");
    }
}
