//! A checker that accepts everything passes every test with a true claim. So nearly all claims here are false.

mod algebra;
mod forger;
mod forgeries;
mod samples;

use crate::{Claim, Failure};

/// Polynomials are parted by `;`. A term is `coefficient:exponents`, or `coefficient@angle:exponents`.
fn polynomials(text: &str) -> String {
    let term = |term: &str| {
        let (coefficient, exponents) = term.split_once(':').unwrap();
        let (coefficient, angle) = coefficient.split_once('@').unwrap_or((coefficient, "0"));
        format!("[{coefficient:?},{angle:?},{:?}]", exponents.split(',').collect::<Vec<_>>())
    };
    let polynomial = |f: &str| format!("[{}]", f.split_whitespace().map(term).collect::<Vec<_>>().join(","));
    text.split_terminator(';').map(polynomial).collect::<Vec<_>>().join(",")
}

fn unknowns(system: &str) -> usize {
    system.split([' ', ';']).next().unwrap().split(',').count()
}

/// The claim that a system has no solution. Exclusions follow a `|`.
fn unsolvable(system: &str) -> String {
    let (equations, nonzero) = system.split_once('|').unwrap_or((system, ""));
    let names: Vec<String> = (0..unknowns(system)).map(|j| format!("x{j}")).collect();
    let system = format!(r#"{{"equations":[{}],"nonzero":[{}]}}"#, polynomials(equations), polynomials(nonzero));
    format!(r#"{{"format":1,"complete":true,"variables":{names:?},"field":"1","system":{system},"cosets":[]}}"#)
}

/// The start of a block whose monomials are the unknowns.
fn block(unknowns: usize) -> String {
    let rows = (0..unknowns).flat_map(|i| (0..=unknowns).map(move |j| if i == j { " 1" } else { " 0" }));
    format!("block {unknowns}{} 0", rows.collect::<String>())
}

fn check(answer: &str, certificate: &str) -> Result<(), Failure> {
    Claim::read(answer.as_bytes())?.check(format!("cyclosolve certificate 1 {certificate}\n").as_bytes())
}

/// `CYCLOSOLVE_EFFORT` multiplies the length of the random tests.
fn effort() -> u64 {
    std::env::var("CYCLOSOLVE_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}
