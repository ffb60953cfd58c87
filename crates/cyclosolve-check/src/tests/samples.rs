//! Certificates of version 1, as the solver wrote them. Every later checker must accept them.

use std::path::Path;

use fastrand::Rng;
use serde_json::Value;

use super::effort;
use crate::{Claim, Failure};

fn samples() -> Vec<(Value, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    paths.sort();
    assert!(paths.len() >= 8);
    let read = |path: &Path| std::fs::read_to_string(path).unwrap();
    paths
        .iter()
        .map(|path| (serde_json::from_str(&read(path)).unwrap(), read(&path.with_extension("certificate"))))
        .collect()
}

fn check(answer: &Value, certificate: &str) -> Result<(), Failure> {
    Claim::read(answer.to_string().as_bytes())?.check(certificate.as_bytes())
}

#[test]
fn the_order_of_terms_and_entries_and_their_repeats_do_not_matter() {
    let mut rng = Rng::with_seed(5);
    for (mut answer, certificate) in samples() {
        assert_eq!(check(&answer, &certificate), Ok(()), "{answer}");
        for key in ["equations", "nonzero"] {
            let polynomials = answer["system"][key].as_array_mut().unwrap();
            for terms in polynomials.iter_mut().map(|f| f.as_array_mut().unwrap()) {
                let copy = |c: &str| Value::from([c.into(), terms[0][1].clone(), terms[0][2].clone()]);
                terms.extend([copy("5"), copy("-5")]);
                rng.shuffle(terms);
            }
            polynomials.extend(polynomials.first().cloned());
            rng.shuffle(polynomials);
        }
        let entries = answer["cosets"].as_array_mut().unwrap();
        entries.extend(entries.first().cloned());
        rng.shuffle(entries);
        assert_eq!(check(&answer, &certificate), Ok(()), "{answer}");
    }
}

#[test]
fn a_lost_entry_or_a_changed_equation_is_refused() {
    for (answer, certificate) in samples().into_iter().filter(|(answer, _)| answer["cosets"][0].is_object()) {
        for k in 0..answer["cosets"].as_array().unwrap().len().min(5) {
            let mut lost = answer.clone();
            lost["cosets"].as_array_mut().unwrap().remove(k);
            assert!(matches!(check(&lost, &certificate), Err(Failure::Unproved(_))), "{lost}");
        }
        let (mut changed, mut dropped) = (answer.clone(), answer.clone());
        changed["system"]["equations"][0][0][0] = "77".into();
        dropped["system"]["equations"].as_array_mut().unwrap().clear();
        assert!([changed, dropped].iter().all(|wrong| matches!(check(wrong, &certificate), Err(Failure::Unproved(_)))));
    }
}

#[test]
fn no_change_of_a_certificate_proves_an_answer_that_lacks_an_entry() {
    let mut rng = Rng::with_seed(6);
    for (mut answer, certificate) in samples().into_iter().filter(|(answer, _)| answer["cosets"][0].is_object()) {
        answer["cosets"].as_array_mut().unwrap().pop();
        for _ in 0..100 * effort() {
            let mut words: Vec<&str> = certificate.split_whitespace().collect();
            for _ in 0..rng.usize(1..4) {
                let (at, other) = (rng.usize(3..words.len()), words[rng.usize(..words.len())]);
                match rng.u8(0..3) {
                    0 => words[at] = other,
                    1 => words.insert(at, other),
                    _ => drop(words.drain(at..(at + rng.usize(1..9)).min(words.len() - 1).max(at))),
                }
            }
            assert_ne!(check(&answer, &words.join(" ")), Ok(()), "{words:?}");
        }
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let (answer, certificate) = samples().swap_remove(0);
    let utf16: Vec<u8> = format!("\u{feff}{answer:#}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = format!("\u{feff}{}", certificate.replace('\n', "\r\n"));
    for bytes in [utf16, format!("\u{feff}{answer}").into_bytes()] {
        assert_eq!(Claim::read(&bytes[..]).unwrap().check(windows.as_bytes()), Ok(()));
    }
}

#[test]
fn what_is_no_answer_or_no_whole_certificate_is_unreadable() {
    let (answer, certificate) = samples().swap_remove(0);
    let cut = certificate.trim_end().strip_suffix("end").unwrap();
    for text in ["", "x + y", &certificate.replace("certificate 1", "certificate 2"), cut, &format!("{cut}en")] {
        assert!(matches!(check(&answer, text), Err(Failure::Unreadable(_))), "{text}");
    }
    let changes = [
        ("/format", Value::from(2)),
        ("/system", Value::Null),
        ("/field", "0".into()),
        ("/variables/1", 7.into()),
        ("/field", "0x1".into()),
        ("/variables", ["x", "x"].into()),
        ("/system/equations/0/0/2", ["1"].into()),
        ("/system/equations/0/0/1", "1/0".into()),
        ("/cosets/0/angles", Value::Array(Vec::new())),
        ("/cosets/0/lattice/0", ["1"].into()),
    ];
    for (pointer, value) in changes {
        let mut wrong = answer.clone();
        *wrong.pointer_mut(pointer).unwrap() = value;
        assert!(matches!(check(&wrong, &certificate), Err(Failure::Unreadable(_))), "{pointer}");
    }
}

#[test]
fn the_claim_is_told_in_words_that_no_name_can_disguise() {
    let answer = super::unsolvable("-1:0,0 2@1/3:1,-2 -1:0,1|1:1,0").replace("\"x1\"", r#""y - 1\u001b""#);
    let words = Claim::read(answer.as_bytes()).unwrap().to_string();
    assert!(words.contains(r#"  -1 + 2*zeta(3)^1*x0*"y - 1\u{1b}"^-2 - "y - 1\u{1b}" = 0"#), "{words}");
    assert!(words.contains("\n  x0 != 0\n") && words.contains("cosets (0)"), "{words}");
}
