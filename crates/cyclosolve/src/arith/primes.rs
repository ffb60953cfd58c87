//! Small primes.

/// Numbers below this are factored by a table. It also exceeds the number of terms of any equation that fits in memory.
pub(crate) const FACTORED: u32 = 1 << 26;

const TABLE: usize = 1 << 13;

static LEAST_FACTOR: [u16; TABLE] = {
    let mut least = [0; TABLE];
    let mut n = TABLE / 2;
    // Each divisor overwrites the larger ones.
    while n >= 2 {
        let mut multiple = n;
        while multiple < TABLE {
            least[multiple] = n as u16;
            multiple += n;
        }
        n -= 1;
    }
    least
};

/// The first so many primes have a bit each in a word, and all later ones share the other bits.
const OWN_BITS: u32 = 40;

/// For each number: the bits of its primes, and those of all primes up to it that have their own.
static BITS: [[u64; TABLE]; 2] = {
    let (mut bits, mut count, mut n) = ([[0; TABLE]; 2], 0, 2);
    bits[0][0] = u64::MAX;
    while n < TABLE {
        let (is_prime, mut multiple) = (bits[0][n] == 0, n);
        while is_prime && multiple < TABLE {
            bits[0][multiple] |= 1 << if count < OWN_BITS { count } else { OWN_BITS + count % (u64::BITS - OWN_BITS) };
            multiple += n;
        }
        count += is_prime as u32;
        bits[1][n] = (1 << if count < OWN_BITS { count } else { OWN_BITS }) - 1;
        n += 1;
    }
    bits
};

/// A word that has the bit of each prime of n, and perhaps others.
#[inline]
pub(crate) fn bits_of_primes(n: u64) -> u64 {
    BITS[0][if n < TABLE as u64 { n as usize } else { 0 }]
}

/// A word that has the bit of each prime in `above + 1..=limit`, and perhaps others.
#[inline]
pub(crate) fn bits_between(above: u32, limit: u64) -> u64 {
    let up_to = |n: u64| BITS[1][n.min(TABLE as u64 - 1) as usize];
    let has_shared = up_to(limit).count_ones() == OWN_BITS;
    (if has_shared { u64::MAX } else { up_to(limit) }) & !up_to(above.into())
}

#[inline]
fn least_factor(n: u32, from: u32) -> u32 {
    match LEAST_FACTOR.get(n as usize) {
        Some(0) => n,
        Some(&least) => least.into(),
        None if n.is_multiple_of(2) => 2,
        None => {
            let odd_primes = (from | 1..TABLE as u32).step_by(2).take_while(|d| d * d <= n);
            odd_primes.filter(|&d| least_factor(d, 2) == d).find(|&d| n.is_multiple_of(d)).unwrap_or(n)
        }
    }
}

/// Euler's φ(n), for `n < FACTORED`.
pub(crate) fn totient(n: u32) -> u32 {
    prime_divisors(n).fold(n, |totient, p| totient / p * (p - 1))
}

/// The distinct primes of `n < FACTORED`, increasing.
pub(crate) fn prime_divisors(n: u32) -> impl Iterator<Item = u32> {
    let mut last = 1;
    prime_factors(n).filter(move |&p| std::mem::replace(&mut last, p) != p)
}

/// The prime factors of `n < FACTORED`, increasing, with repeats.
#[inline]
pub(crate) fn prime_factors(mut n: u32) -> impl Iterator<Item = u32> {
    let mut p = 2;
    std::iter::from_fn(move || {
        (n > 1).then(|| {
            p = least_factor(n, p);
            n /= p;
            p
        })
    })
}

pub(crate) fn is_small_prime(n: i64) -> bool {
    u32::try_from(n).is_ok_and(|n| (2..FACTORED).contains(&n) && least_factor(n, 2) == n)
}

/// The primes in `above + 1..=limit`.
#[inline]
pub(crate) fn between(above: u32, limit: u32) -> impl DoubleEndedIterator<Item = u32> {
    (above.max(1).saturating_add(1)..=limit).filter(|&n| least_factor(n, 2) == n)
}

/// The primes up to `limit` inclusive.
pub(crate) fn up_to(limit: usize) -> Vec<u32> {
    between(0, limit.min(FACTORED as usize) as u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::int::is_prime;

    #[test]
    fn the_table_agrees_with_the_test_of_primality() {
        let primes: Vec<u32> = (0..=20_000).filter(|&n| is_prime(n.into())).collect();
        assert!(between(0, 20_000).eq(primes.iter().copied()));
        for n in (1..20_000).chain([8191 * 8191, FACTORED - 1]) {
            assert_eq!(prime_factors(n).product::<u32>(), n);
            assert!(prime_factors(n).all(|p| primes.binary_search(&p).is_ok()));
        }
    }

    #[test]
    fn a_prime_has_its_bit_in_its_multiples_and_in_the_ranges_that_hold_it() {
        for p in between(0, 9000) {
            let (own, prime) = (bits_of_primes(p.into()), u64::from(p));
            assert!(own.count_ones() == 1 || p as usize >= TABLE);
            assert!((0..3 * TABLE as u64).step_by(p as usize).all(|n| bits_of_primes(n) & own == own));
            for (above, limit) in [(0, prime), (p - 1, prime), (p - 1, prime + 200), (p / 2, u64::MAX)] {
                assert_ne!(bits_between(above, limit) & own, 0, "{p}");
            }
        }
        assert_eq!((bits_of_primes(2 * 9 * 7), bits_between(3, 12)), (0b1011, 0b11100));
    }
}
