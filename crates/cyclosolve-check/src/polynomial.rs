//! Laurent polynomials with integer coefficients, and the test of whether one vanishes on a coset.

use std::collections::BTreeMap;

use crate::coset::Coset;
use crate::integer::{Int, Vector, combination, difference, gcd, is_odd, is_prime, product, residue};

/// The exponents, and the coefficient.
pub type Term = (Vector, Int);
pub type Polynomial = Vec<Term>;

/// Sorted, with like terms added and none of them 0.
pub fn merged<K: Ord>(terms: impl IntoIterator<Item = (K, Int)>) -> Vec<(K, Int)> {
    let mut terms: Vec<(K, Int)> = terms.into_iter().collect();
    terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += &next.1).is_some());
    terms.retain(|term| !term.1.is_zero());
    terms
}

/// The term c·(−1)^t·x^v, from the vector (v, t).
pub fn signed(mut vector: Vector, c: &Int) -> Term {
    let is_negated = vector.pop().is_some_and(|t| is_odd(&t));
    (vector, if is_negated { -c } else { c.clone() })
}

/// The polynomial with a signed monomial put in for each unknown.
pub fn substituted(f: &[Term], map: &[Vector], unknowns: usize) -> Polynomial {
    f.iter().map(|(exponents, c)| signed(combination(exponents, map, unknowns + 1), c)).collect()
}

/// Divides the coefficients by their gcd.
pub fn make_primitive(f: &mut [Term]) {
    let content =
        f.iter().fold(Int::ZERO, |content, term| if content.is_one() { content } else { gcd(&content, &term.1) });
    f.iter_mut().filter(|_| !content.is_one()).for_each(|term| term.1 /= &content);
}

/// One polynomial for all multiples of F(x) and F(1/x) by a rational number and a monomial. They have the same zeros
/// in roots of unity, where F(1/x) is the complex conjugate of F(x).
pub fn normal_form(f: impl IntoIterator<Item = Term>) -> Polynomial {
    let mut f = merged(f);
    make_primitive(&mut f);
    let (Some(first), Some(last)) = (f.first(), f.last()) else { return f };
    let forward = f.iter().map(|(e, c)| (difference(e, &first.0), c * first.1.signum())).collect();
    let backward = f.iter().rev().map(|(e, c)| (difference(&last.0, e), c * last.1.signum())).collect();
    std::cmp::min(forward, backward)
}

/// Whether the polynomial is 0 at every point of the coset (section 2).
pub fn vanishes_on(f: &[Term], coset: &Coset) -> bool {
    let order = coset.order();
    let primes = (2..=u32::try_from(f.len()).unwrap_or(u32::MAX)).filter(|&p| residue(order, p) == 0 && is_prime(p));
    let primes: Vec<u32> = primes.collect();
    let step = order / product(&primes.iter().map(|&p| p.into()).collect::<Vec<_>>());
    // Only those terms can cancel whose ratio is constant, and has a squarefree order with these primes.
    let mut groups: BTreeMap<_, Vec<(Vec<u32>, Int)>> = BTreeMap::new();
    for (exponents, c) in f {
        let (class, turn) = coset.reduce(exponents);
        let power = &turn / &step;
        groups
            .entry((class, turn % &step))
            .or_default()
            .push((primes.iter().map(|&p| residue(&power, p)).collect(), c.clone()));
    }
    groups.into_values().all(|sum| is_zero(sum, &primes))
}

/// Whether Σ c·ω₁^k₁·ω₂^k₂⋯ is 0, for roots ω of distinct prime orders. It is so exactly if the factors of all the
/// powers of ω₁ are equal. Comparing each with the shortest keeps the work polynomial.
fn is_zero(sum: Vec<(Vec<u32>, Int)>, primes: &[u32]) -> bool {
    let sum = merged(sum);
    let Some((&p, others)) = primes.split_first().filter(|_| sum.len() > 1) else { return sum.is_empty() };
    let mut factors: Vec<&[(Vec<u32>, Int)]> = sum.chunk_by(|a, b| a.0[0] == b.0[0]).collect();
    factors.sort_by_key(|factor| factor.len());
    let shortest = if factors.len() == p as usize { factors[0] } else { &[] };
    factors.iter().all(|factor| {
        let own = factor.iter().map(|(k, c)| (k[1..].to_vec(), c.clone()));
        is_zero(own.chain(shortest.iter().map(|(k, c)| (k[1..].to_vec(), -c))).collect(), others)
    })
}
