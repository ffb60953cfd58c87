//! The command's exit statuses, and the size that lets a person read the checker.

use std::path::Path;
use std::process::Command;

fn run(arguments: &[&str]) -> (Option<i32>, String) {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let output =
        Command::new(env!("CARGO_BIN_EXE_cyclosolve-check")).args(arguments).current_dir(data).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_status_tells_proved_from_unproved_from_unreadable() {
    let cases: [(&[&str], _, _); 7] = [
        (&["curve.json", "curve.certificate"], 0, "The claim is proved."),
        (&["curve.json", "exclusion.certificate"], 1, "in line 4 of the certificate"),
        (&["curve.certificate", "curve.json"], 2, "cannot read the answer"),
        (&["curve.json", "curve.json"], 2, "not a certificate"),
        (&["curve.json", "missing"], 2, "cannot read missing"),
        (&["curve.json"], 2, "Usage"),
        (&["--help"], 0, "Exit status"),
    ];
    for (arguments, status, words) in cases {
        let (code, text) = run(arguments);
        assert!(code == Some(status) && text.contains(words), "{arguments:?}: {code:?} {text}");
    }
}

#[test]
fn the_checker_is_small_and_takes_nothing_from_the_solver() {
    let home = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = std::fs::read_dir(home.join("src")).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<String> =
        files.filter(|path| path.is_file()).map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!((1000..2500).contains(&sources.iter().map(|source| source.lines().count()).sum::<usize>()));
    assert!(!sources.iter().any(|source| source.contains("#[path") || source.contains("include!")));
    let manifest = std::fs::read_to_string(home.join("Cargo.toml")).unwrap();
    assert!(!manifest.contains("../") && !manifest.contains("malachite"));
}
