//! The objects of Louis Leroux's paper "Computing the torsion points of a variety defined by lacunary polynomials".
//!
//! To solve by its algorithms, choose [`Method::Leroux`](crate::Method::Leroux).

use super::error::Error;
use super::handles::Problem;
use crate::arith::Int;
use crate::leroux;

/// The largest n for [`separated_family`]. Its exponents have about 210,000 digits.
const LARGEST_FAMILY: usize = 8;

/// The output of Algorithm 1: pairs (m, e) such that the solutions are the roots of the Φ_m(x^e).
///
/// They are sorted, and a pair whose roots are among another's is left out, as in the paper's examples. The zero
/// polynomial has the one pair (1, 0).
///
/// ```
/// let problem = cyclosolve::Problem::parse("1 + x^(10^20) + x^(2*10^20)")?;
/// let pairs = cyclosolve::paper::pairs(&problem)?;
/// assert_eq!(format!("{pairs:?}"), "[(3, 100000000000000000000)]");
/// # Ok::<(), cyclosolve::Error>(())
/// ```
///
/// # Errors
/// The problem must have one unknown, rational coefficients, and no conditions or denominators. One that would take
/// over an hour is refused at once.
pub fn pairs(problem: &Problem) -> Result<Vec<(Int, Int)>, Error> {
    let statement = problem.without_numbers()?;
    if !statement.conditions.is_empty() || !statement.exclusions().is_empty() {
        return Err(Error::input("Algorithm 1 takes equations only, with no conditions or denominators".to_owned()));
    }
    Ok(leroux::maximal_pairs(&statement.system)?)
}

/// The polynomial f of Section 2.3 with 2n terms, and its n! primes: each x^p − 1 divides f, and no x^(pq) − 1 does.
///
/// ```
/// let (problem, primes) = cyclosolve::paper::separated_family(3)?;
/// assert_eq!(format!("{primes:?}"), "[7, 11, 13, 17, 19, 23]");
/// assert!(problem.to_string().contains("x^6282199"));
/// assert!(cyclosolve::paper::separated_family(8).is_ok() && cyclosolve::paper::separated_family(9).is_err());
/// # Ok::<(), cyclosolve::Error>(())
/// ```
///
/// # Errors
/// `n` must be from 1 to 8. The number of digits grows as n!.
pub fn separated_family(n: usize) -> Result<(Problem, Vec<Int>), Error> {
    if !(1..=LARGEST_FAMILY).contains(&n) {
        return Err(Error::input(format!("the family is made for n from 1 to {LARGEST_FAMILY}, not {n}")));
    }
    let (exponents, primes) = leroux::separated_family(n);
    let terms: Vec<String> = exponents.iter().map(|alpha| format!("x^{alpha}")).collect();
    Ok((Problem::parse(&format!("{} - {}", terms[..n].join(" + "), terms[n..].join(" - ")))?, primes))
}

/// The natural logarithm of the bound of Corollary 1.2, (N!)^k·exp(3(n + 1)·√(kN·log kN)), in floating point.
///
/// The closure of the torsion points of k `equations` in n `unknowns`, with integer coefficients and at most N `terms`
/// each, is a union of at most so many torsion cosets, whatever the degree. These need not be connected.
///
/// ```
/// let bound = cyclosolve::paper::log_coset_bound(2, 1, 3).exp();
/// assert!((7.4e7..7.5e7).contains(&bound));
/// ```
pub fn log_coset_bound(unknowns: usize, equations: usize, terms: usize) -> f64 {
    leroux::log_coset_bound(unknowns, equations, terms)
}
