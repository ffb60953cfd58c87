//! No bytes make the checker panic, and it accepts no claim that brute force refutes.
//!
//! The input is an answer, a zero byte, and a certificate.

#![no_main]

use cyclosolve_check::Claim;
use serde_json::Value;

/// Claims in at most two unknowns are compared with the points of order dividing this.
const ORDER: i64 = 60;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (answer, certificate) = bytes.split_at(bytes.iter().position(|&byte| byte == 0).unwrap_or(0));
    let Ok(claim) = Claim::read(answer) else { return };
    assert!(!claim.to_string().is_empty());
    if claim.check(certificate.get(1..).unwrap_or_default()).is_ok() {
        assert_ne!(serde_json::from_slice(answer).ok().and_then(|answer| is_true(&answer)), Some(false));
    }
});

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A small fraction, times the order.
fn scaled(value: &Value) -> Option<i64> {
    let (above, below) = value.as_str()?.split_once('/').unwrap_or((value.as_str()?, "1"));
    let (above, below) = (i64::from(above.parse::<i8>().ok()?), i64::from(below.parse::<i8>().ok()?));
    (ORDER % below == 0).then_some(above * (ORDER / below))
}

/// Whether the claim holds at those points; `None` if it has a group or large numbers.
fn is_true(answer: &Value) -> Option<bool> {
    let unknowns = Some(list(&answer["variables"]).len()).filter(|&n| n <= 2 && answer["symmetry"].is_null())?;
    let field = scaled(&answer["field"])? / ORDER;
    let multipliers = (1..ORDER * field).filter(|k| (k - 1) % field == 0 && [2, 3, 5].iter().all(|p| k % p != 0));
    let multipliers: Vec<i64> = multipliers.chain([1]).collect();
    for point in (0..ORDER.pow(unknowns as u32)).map(|k| [k % ORDER, k / ORDER]) {
        let turn =
            |row: &Value| list(row).iter().zip(point).map(|(e, t)| Some(scaled(e)? / ORDER * t)).sum::<Option<i64>>();
        let size = |f: &Value| {
            let (mut x, mut y) = (0.0, 0.0);
            for term in list(f) {
                let angle =
                    std::f64::consts::TAU * ((turn(&term[2])? + scaled(&term[1])?) % ORDER) as f64 / ORDER as f64;
                let c = (scaled(&term[0])? / ORDER) as f64;
                (x, y) = (x + c * angle.cos(), y + c * angle.sin());
            }
            Some(f64::hypot(x, y))
        };
        let zeros =
            |key: &str| list(&answer["system"][key]).iter().map(|f| Some(size(f)? < 1e-11)).collect::<Option<Vec<_>>>();
        let mut is_listed = false;
        for entry in list(&answer["cosets"]) {
            let rows = list(&entry["lattice"]).iter().zip(list(&entry["angles"]));
            let rows: Vec<(i64, i64)> = rows.map(|(row, angle)| turn(row).zip(scaled(angle))).collect::<Option<_>>()?;
            is_listed |= multipliers.iter().any(|k| rows.iter().all(|(value, angle)| (value - k * angle) % ORDER == 0));
        }
        if !zeros("nonzero")?.contains(&true) && is_listed == zeros("equations")?.contains(&false) {
            return Some(false);
        }
    }
    Some(true)
}
