//! Integers of any size. No other file names the library that supplies the large ones.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{
    CheckedRoot, DivExact, DivMod, ExtendedGcd, FloorSqrt, Gcd, Mod, ModPow, Parity, Pow, UnsignedAbs,
};
use malachite::base::num::conversion::traits::FromStringBase;
use malachite::base::num::factorization::traits::{Factor, IsPrime};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// An integer of any size. It is read and written in decimal.
///
/// ```
/// use cyclosolve::Int;
/// let n: Int = "9223372036854775807".parse().unwrap();
/// assert_eq!((n + Int::from(1)).to_string(), "9223372036854775808");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Int(Repr);

/// A value that fits a word is always `Small`, so that equality can be derived. Copies of a large one share it.
#[derive(Clone, PartialEq, Eq)]
enum Repr {
    Small(i64),
    Big(Arc<Integer>),
}
use Repr::{Big, Small};

impl Int {
    pub(crate) const ZERO: Int = Int(Small(0));
    pub(crate) const ONE: Int = Int(Small(1));
    pub(crate) const TWO: Int = Int(Small(2));

    fn from_big(value: Integer) -> Int {
        let small = (value.significant_bits() <= 64).then(|| i64::try_from(&value).ok()).flatten();
        Int(small.map_or_else(|| Big(Arc::new(value)), Small))
    }

    fn with_big<T>(&self, f: impl FnOnce(&Integer) -> T) -> T {
        match &self.0 {
            Small(a) => f(&Integer::from(*a)),
            Big(a) => f(a),
        }
    }

    #[inline(never)]
    fn with_both<T>(&self, other: &Int, f: impl FnOnce(&Integer, &Integer) -> T) -> T {
        self.with_big(|a| other.with_big(|b| f(a, b)))
    }

    /// Uses `small` where both are words and it gives a value, and `big` otherwise.
    #[inline(always)]
    fn combine(
        &self,
        other: &Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: impl FnOnce(&Integer, &Integer) -> Integer,
    ) -> Int {
        if let (Small(a), Small(b)) = (&self.0, &other.0)
            && let Some(c) = small(*a, *b)
        {
            return Int(Small(c));
        }
        self.with_both(other, |a, b| Int::from_big(big(a, b)))
    }

    /// The value as a machine word, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(a) => Some(a),
            Big(_) => None,
        }
    }

    /// Reads hexadecimal digits with an optional minus sign before them, as `{:x}` writes. It takes linear time.
    pub fn from_hex(text: &str) -> Result<Int, ParseNumberError> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let value = digits.bytes().all(|b| b.is_ascii_hexdigit()).then(|| Integer::from_string_base(16, text));
        value.flatten().map(Int::from_big).ok_or(ParseNumberError("an integer in hexadecimal digits"))
    }

    pub(crate) fn to_usize(&self) -> Option<usize> {
        self.to_i64().and_then(|a| a.try_into().ok())
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Small(a) => *a < 0,
            Big(a) => **a < 0,
        }
    }

    #[inline]
    pub(crate) fn is_odd(&self) -> bool {
        match &self.0 {
            Small(a) => a & 1 == 1,
            Big(a) => a.odd(),
        }
    }

    #[inline]
    pub(crate) fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of binary digits of the absolute value; 0 for 0.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Small(a) => u64::from(64 - a.unsigned_abs().leading_zeros()),
            Big(a) => a.significant_bits(),
        }
    }

    /// The quotient rounded down. The divisor is not 0.
    #[inline]
    pub(crate) fn div_floor(&self, divisor: &Int) -> Int {
        self.combine(divisor, word_div_floor, |a, b| a.div_mod(b).0)
    }

    /// The quotient by a divisor that is known to divide.
    #[inline]
    pub(crate) fn div_exact(&self, divisor: &Int) -> Int {
        debug_assert!(divisor.divides(self));
        if divisor.is_one() { self.clone() } else { self.combine(divisor, i64::checked_div, |a, b| a.div_exact(b)) }
    }

    /// The residue in `0..modulus`. The modulus is positive.
    #[inline]
    pub(crate) fn modulo(&self, modulus: &Int) -> Int {
        let small = |a: i64, b: i64| if (0..b).contains(&a) { Some(a) } else { a.checked_rem_euclid(b) };
        self.combine(modulus, small, |a, b| a.mod_op(b))
    }

    /// Adds `a·b`, or subtracts it, in place.
    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: &Int, b: &Int, subtract: bool) {
        if let (Small(sum), Small(a), Small(b)) = (&mut self.0, &a.0, &b.0)
            && let Some(product) = a.checked_mul(*b)
            && let Some(result) = if subtract { sum.checked_sub(product) } else { sum.checked_add(product) }
        {
            *sum = result;
        } else {
            self.add_big_product(a, b, subtract);
        }
    }

    #[inline(never)]
    fn add_big_product(&mut self, a: &Int, b: &Int, subtract: bool) {
        if !a.is_zero() && !b.is_zero() {
            let product = a.with_both(b, |a, b| a * b);
            *self = Int::from_big(self.with_big(|sum| if subtract { sum - product } else { sum + product }));
        }
    }

    /// The residue in `0..modulus`, without allocating.
    #[inline]
    pub(crate) fn residue(&self, modulus: u32) -> u32 {
        match &self.0 {
            Small(a) => a.rem_euclid(i64::from(modulus)) as u32,
            Big(a) => {
                let r = u32::try_from(&(a.unsigned_abs_ref() % Natural::from(modulus))).expect("a residue fits");
                if **a < 0 && r != 0 { modulus - r } else { r }
            }
        }
    }

    /// The words of its size, the lowest first, if it does not fit one word.
    #[inline]
    pub(super) fn limbs(&self) -> Option<&[malachite::platform::Limb]> {
        match &self.0 {
            Small(_) => None,
            Big(a) => Some(a.unsigned_abs_ref().as_limbs_asc()),
        }
    }

    /// Whether `multiple` is a multiple of this; 0 divides only 0.
    #[inline]
    pub(crate) fn divides(&self, multiple: &Int) -> bool {
        if self.is_zero() { multiple.is_zero() } else { multiple.modulo(&self.abs()).is_zero() }
    }

    /// The greatest common divisor, never negative; gcd(0, n) = |n|.
    #[inline]
    pub(crate) fn gcd(&self, other: &Int) -> Int {
        self.combine(
            other,
            |a, b| word_gcd(a.unsigned_abs(), b.unsigned_abs()).try_into().ok(),
            |a, b| a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()).into(),
        )
    }

    /// The least common multiple, never negative.
    pub(crate) fn lcm(&self, other: &Int) -> Int {
        if self.is_zero() { Int::ZERO } else { (self.div_exact(&self.gcd(other)) * other).abs() }
    }

    /// `(g, s, t)` with `g = gcd = s·self + t·other`.
    pub(crate) fn extended_gcd(&self, other: &Int) -> (Int, Int, Int) {
        if let (Small(a), Small(b)) = (&self.0, &other.0)
            && let Some((g, s, t)) = word_extended_gcd(*a, *b)
        {
            return (g.into(), s.into(), t.into());
        }
        let (g, s, t) = self.with_both(other, |a, b| a.extended_gcd(b));
        (Int::from_big(g.into()), Int::from_big(s), Int::from_big(t))
    }

    /// The inverse in `0..modulus`, if there is one.
    pub(crate) fn inverse_modulo(&self, modulus: &Int) -> Option<Int> {
        let (g, s, _) = self.extended_gcd(modulus);
        g.is_one().then(|| s.modulo(modulus))
    }

    /// The largest positive divisor that is prime to `other`. This integer is not 0.
    pub(crate) fn part_prime_to(&self, other: &Int) -> Int {
        let mut rest = self.abs();
        let mut common = rest.gcd(other);
        while !common.is_one() {
            rest = rest.div_exact(&common);
            // Squaring removes a high power in few steps.
            common = rest.gcd(&(&common * &common));
        }
        rest
    }

    /// The least m with Q(ζ_m) = Q(ζ_self): half of it if it is twice an odd number.
    pub(crate) fn as_conductor(&self) -> Int {
        if self.residue(4) == 2 { self.div_exact(&Int::TWO) } else { self.clone() }
    }

    pub(crate) fn pow(&self, exponent: u64) -> Int {
        Int::from_big(self.with_big(|a| a.pow(exponent)))
    }

    /// The power in `0..modulus`. The exponent is not negative, and the modulus is positive.
    pub(crate) fn pow_modulo(&self, exponent: &Int, modulus: &Int) -> Int {
        let natural = |x: &Int| x.with_big(|a| a.unsigned_abs());
        Int::from_big(natural(&self.modulo(modulus)).mod_pow(natural(exponent), natural(modulus)).into())
    }

    /// The square root rounded down. This integer is not negative.
    pub(crate) fn sqrt_floor(&self) -> Int {
        Int::from_big(self.with_big(|a| a.floor_sqrt()))
    }

    /// The number whose power with this positive exponent it is, if there is one. This integer is positive.
    pub(crate) fn exact_root(&self, degree: &Int) -> Option<Int> {
        let degree = degree.to_i64().map_or(u64::MAX, i64::unsigned_abs).min(self.bits() + 1);
        self.with_big(|a| a.checked_root(degree)).map(Int::from_big)
    }

    /// The product, by a balanced tree, so that it takes quasilinear time.
    pub(crate) fn product(factors: &[Int]) -> Int {
        match factors {
            [] => Int::ONE,
            [one] => one.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                Int::product(left) * Int::product(right)
            }
        }
    }
}

/// Whether a word is prime. The library's test has been verified for all words.
pub(crate) fn is_prime(n: u64) -> bool {
    n.is_prime()
}

/// A prime factor of a word above 1.
pub(super) fn prime_factor(n: u64) -> u64 {
    n.factor().into_iter().next().map_or(n, |(p, _)| p)
}

/// The binary gcd, after one division that levels the sizes.
#[inline]
pub(crate) fn word_gcd(a: u64, b: u64) -> u64 {
    let (mut a, b) = (a.min(b), a.max(b));
    if a <= 1 {
        return if a == 0 { b } else { 1 };
    }
    let mut b = b % a;
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}

#[inline]
pub(super) fn word_div_floor(a: i64, b: i64) -> Option<i64> {
    if b > 0 && b & (b - 1) == 0 {
        return Some(a >> b.trailing_zeros());
    }
    a.checked_div(b).map(|q| q - i64::from(a % b != 0 && (a < 0) != (b < 0)))
}

/// Euclid's algorithm, unless a word is `i64::MIN`. The cofactors never exceed the inputs.
#[inline]
pub(super) fn word_extended_gcd(a: i64, b: i64) -> Option<(i64, i64, i64)> {
    let (mut old, mut new) = ((a.checked_abs()?, a.signum(), 0), (b.checked_abs()?, 0, b.signum()));
    while new.0 > 1 {
        let q = old.0 / new.0;
        (old, new) = (new, (old.0 % new.0, old.1 - q * new.1, old.2 - q * new.2));
    }
    Some(if new.0 == 1 { new } else { old })
}

macro_rules! from_primitive {
    ($($t:ty)*) => {$(
        impl From<$t> for Int {
            #[inline]
            fn from(value: $t) -> Int {
                i64::try_from(value).map_or_else(|_| Int::from_big(value.into()), |a| Int(Small(a)))
            }
        }
    )*};
}
from_primitive!(i32 u32 i64 u64 usize i128 u128);

/// Derives an operator on owned values, and its assigning form, from the one on references.
macro_rules! forward_operator {
    ($t:ty, $op:ident $method:ident, $assign:ident $assign_method:ident) => {
        impl $op<$t> for $t {
            type Output = $t;
            #[inline]
            fn $method(self, other: $t) -> $t {
                (&self).$method(&other)
            }
        }
        impl $op<&$t> for $t {
            type Output = $t;
            #[inline]
            fn $method(self, other: &$t) -> $t {
                (&self).$method(other)
            }
        }
        impl $op<$t> for &$t {
            type Output = $t;
            #[inline]
            fn $method(self, other: $t) -> $t {
                self.$method(&other)
            }
        }
        impl<T: std::borrow::Borrow<$t>> $assign<T> for $t {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                *self = (&*self).$method(other.borrow());
            }
        }
    };
}
pub(super) use forward_operator;

macro_rules! operator {
    ($op:ident $method:ident $checked:ident, $assign:ident $assign_method:ident) => {
        impl $op<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, i64::$checked, |a, b| a.$method(b))
            }
        }
        forward_operator!(Int, $op $method, $assign $assign_method);
    };
}
operator!(Add add checked_add, AddAssign add_assign);
operator!(Sub sub checked_sub, SubAssign sub_assign);
operator!(Mul mul checked_mul, MulAssign mul_assign);

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        -&self
    }
}

impl std::iter::Sum for Int {
    fn sum<I: Iterator<Item = Int>>(terms: I) -> Int {
        terms.fold(Int::ZERO, |sum, term| sum + term)
    }
}

impl std::hash::Hash for Int {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match &self.0 {
            Small(a) => a.hash(state),
            Big(a) => a.hash(state),
        }
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.with_both(other, Integer::cmp),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(a) => a.fmt(f),
            Big(a) => a.fmt(f),
        }
    }
}

impl fmt::LowerHex for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_big(|a| fmt::LowerHex::fmt(a, f))
    }
}

/// Text that does not spell a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseNumberError(pub(super) &'static str);

impl fmt::Display for ParseNumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.0)
    }
}

impl std::error::Error for ParseNumberError {}

impl FromStr for Int {
    type Err = ParseNumberError;

    /// Reads decimal digits with an optional minus sign before them.
    fn from_str(text: &str) -> Result<Int, ParseNumberError> {
        let error = ParseNumberError("an integer in decimal digits");
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
            return Err(error);
        }
        text.parse().map(|a| Int(Small(a))).or_else(|_| Integer::from_str(text).map(Int::from_big).map_err(|_| error))
    }
}

/// Stores a number as its text, so that no reader rounds it, and shows it so when debugging.
macro_rules! as_text {
    ($t:ty) => {
        impl fmt::Debug for $t {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
        impl serde::Serialize for $t {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
        impl<'de> serde::Deserialize<'de> for $t {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(super) use as_text;
as_text!(Int);

#[cfg(test)]
mod tests {
    use super::*;

    fn edges() -> Vec<i128> {
        let centres = [0, 6, 1 << 31, 1 << 62, 1 << 63, 3 << 62];
        centres.iter().flat_map(|c| [c - 1, *c, c + 1]).flat_map(|x: i128| [x, -x]).collect()
    }

    #[test]
    fn agrees_with_wider_words_at_the_edge_of_a_word() {
        for a in edges() {
            let x = Int::from(a);
            assert_eq!(a.to_string().parse(), Ok(x.clone()));
            assert_eq!(Int::from_hex(&format!("{x:x}")), Ok(x.clone()));
            assert_eq!(i128::from(x.residue(7)), a.rem_euclid(7));
            for b in edges() {
                let y = Int::from(b);
                assert_eq!((&x + &y, &x - &y, x.cmp(&y)), ((a + b).into(), (a - b).into(), a.cmp(&b)));
                assert!(a.checked_mul(b).is_none_or(|c| &x * &y == c.into()));
                let (g, s, t) = x.extended_gcd(&y);
                assert!(g == x.gcd(&y) && g.divides(&x) && g.divides(&y) && g == s * &x + t * &y);
                if b > 0 {
                    assert_eq!((x.div_floor(&y), x.modulo(&y)), (a.div_euclid(b).into(), a.rem_euclid(b).into()));
                    assert_eq!((-&x).div_floor(&-&y), x.div_floor(&y));
                }
            }
        }
    }

    #[test]
    fn the_part_prime_to_a_number_loses_whole_prime_powers() {
        assert_eq!((Int::from(6).pow(90) * Int::from(-35)).part_prime_to(&30.into()), 7.into());
    }

    #[test]
    fn only_decimal_digits_are_an_integer() {
        assert!(["", "-", "+1", "1_0", "1.0", " 1", "--1"].iter().all(|text| text.parse::<Int>().is_err()));
    }
}
