//! Integers, fractions, primes and finite fields.

mod factor;
mod int;
mod limbs;
pub(crate) mod primes;
mod rational;
mod residues;
mod roots;
mod scalar;
mod vectors;

pub(crate) use factor::{Factorisation, element_of_order};
pub use int::{Int, ParseNumberError};
pub(crate) use int::{is_prime, word_gcd};
pub(crate) use limbs::LimbTable;
pub(crate) use primes::{FACTORED, is_small_prime, prime_divisors, prime_factors, totient};
pub use rational::Rational;
pub(crate) use residues::Prime;
pub(crate) use roots::rational_roots;
pub(crate) use scalar::{Scalar, dot, eliminate, in_words, least_unit, subtract_multiple};
pub(crate) use vectors::{
    add_multiple, as_fractions, combination, denominator, primitive, product, value, without_content,
};
