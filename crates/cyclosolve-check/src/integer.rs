//! Integers of any size, and vectors of them.

use dashu_int::ops::{Abs, ExtendedGcd, Gcd, RemEuclid};

pub type Int = dashu_int::IBig;
pub type Vector = Vec<Int>;

pub fn gcd(a: &Int, b: &Int) -> Int {
    if a.is_zero() { b.abs() } else { a.gcd(b).into() }
}

/// The gcd g of two numbers that are not both 0, and s and t with g = s·a + t·b.
pub fn bezout(a: &Int, b: &Int) -> (Int, Int, Int) {
    let (g, s, t) = a.gcd_ext(b);
    (g.into(), s, t)
}

/// The remainder from 0 to below the modulus. Modulo 0 a number is itself.
pub fn modulo(x: &Int, modulus: &Int) -> Int {
    if modulus.is_zero() { x.clone() } else { x.rem_euclid(modulus).into() }
}

pub fn residue(x: &Int, p: u32) -> u32 {
    (x % i64::from(p)).rem_euclid(p.into()) as u32
}

pub fn is_odd(x: &Int) -> bool {
    x.as_sign_words().1.first().is_some_and(|word| word % 2 == 1)
}

/// A positive number without the primes of `other`. Every prime divides 0.
pub fn prime_to(x: &Int, other: &Int) -> Int {
    let (mut rest, mut common) = (x.clone(), gcd(x, other));
    while !common.is_one() {
        rest /= &common;
        common = gcd(&rest, &(&common * &common));
    }
    rest
}

pub fn is_prime(n: u32) -> bool {
    n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))
}

/// The largest prime of a positive number, or a lower bound on it if that is above 2^16. It is 1 for 1.
pub fn largest_prime(x: &Int) -> u64 {
    let (mut rest, mut largest) = (x.clone(), 1);
    for d in 2..1 << 16 {
        if let Some(prime) = u64::try_from(&rest).ok().filter(|&rest| rest < d * d) {
            return prime.max(largest);
        }
        if (&rest % Int::from(d)).is_zero() {
            (rest, largest) = (prime_to(&rest, &d.into()), d);
        }
    }
    if rest.is_one() { largest } else { 1 << 16 }
}

/// The least number from `start` on, in steps of `step`, that is prime to `n`. The primes that `step` and `n` share
/// must not divide `start`.
pub fn least_unit(mut start: Int, step: &Int, n: &Int) -> Int {
    while !gcd(&start, n).is_one() {
        start += step;
    }
    start
}

/// Halving keeps the two factors of each multiplication alike in size.
pub fn product(factors: &[Int]) -> Int {
    match factors {
        [] => Int::ONE,
        [x] => x.clone(),
        _ => product(&factors[..factors.len() / 2]) * product(&factors[factors.len() / 2..]),
    }
}

pub fn unit(length: usize, i: usize) -> Vector {
    (0..length).map(|j| Int::from(u8::from(i == j))).collect()
}

pub fn difference(u: &[Int], v: &[Int]) -> Vector {
    u.iter().zip(v).map(|(a, b)| a - b).collect()
}

/// The vector with one more entry.
pub fn extended(vector: &[Int], last: impl Into<Int>) -> Vector {
    vector.iter().cloned().chain([last.into()]).collect()
}

/// `u += factor·v`, as far as both go.
pub fn add_multiple(u: &mut [Int], factor: &Int, v: &[Int]) {
    if !factor.is_zero() {
        u.iter_mut().zip(v).filter(|(_, y)| !y.is_zero()).for_each(|(x, y)| *x += factor * y);
    }
}

/// The sum of each factor times its row, as far as both go.
pub fn combination(factors: &[Int], rows: &[Vector], length: usize) -> Vector {
    let mut sum = vec![Int::ZERO; length];
    factors.iter().zip(rows).for_each(|(factor, row)| add_multiple(&mut sum, factor, row));
    sum
}
