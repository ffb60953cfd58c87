//! Finite fields with a root of unity of a given order, at which a dense equation can be refuted.

use crate::arith::{FACTORED, Prime, is_small_prime, prime_factors};
use crate::tuning;

/// Up to this degree, φ(m) ≤ D gives m < 6D: the least m with m ≥ 6φ(m) has φ(m) above 10^7.
pub(super) const MAX_DEGREE: i64 = 1 << 16;

/// Rule 27: a prime field and an element of order m in it, which is a root of Φ_m there.
pub(super) fn root_of_order(m: u32) -> Option<(Prime, u32)> {
    let mut candidates = (tuning::DENSE_FIELD / m * m + m + 1..FACTORED).step_by(m as usize);
    let prime = Prime::new(candidates.find(|&q| is_small_prime(q.into()))?);
    let power = |base: u32, exponent: u32| {
        let bits = (0..32 - exponent.leading_zeros()).rev();
        bits.fold(1, |x, bit| prime.times(prime.times(x, x), if exponent >> bit & 1 == 1 { base } else { 1 }))
    };
    let mut roots = (2..prime.p).map(|base| power(base, (prime.p - 1) / m));
    Some((prime, roots.find(|&root| prime_factors(m).all(|p| power(root, m / p) != 1))?))
}
