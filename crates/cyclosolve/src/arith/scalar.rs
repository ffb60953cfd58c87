//! One body of code for machine words and for big integers.
//!
//! A routine that is generic over [`Scalar`] is first run on `i64` inside [`in_words`]. An operation whose result does
//! not fit gives 1 and leaves a mark on its thread, as a floating-point unit does. [`in_words`] then throws the whole
//! result away, and the caller runs the routine again on [`Int`]. So no answer rests on a word that did not fit, and
//! nothing unwinds. A loop or an assertion that relies on exact values must ask [`Scalar::has_overflowed`].

use std::cell::Cell;
use std::fmt::Debug;
use std::hash::Hash;

use super::int::{Int, word_div_floor, word_extended_gcd, word_gcd};

/// Exact integer arithmetic. The operations mean what they do on [`Int`].
pub(crate) trait Scalar: Clone + Ord + Hash + Debug + Default + Send + Sync + 'static {
    const ZERO: Self;
    const ONE: Self;
    fn of(value: i64) -> Self;
    fn of_int(value: &Int) -> Self;
    fn to_int(&self) -> Int;
    fn to_word(&self) -> Option<i64>;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn div_floor(&self, divisor: &Self) -> Self;
    fn div_exact(&self, divisor: &Self) -> Self;
    fn modulo(&self, modulus: &Self) -> Self;
    fn residue(&self, modulus: u32) -> u32;
    fn gcd(&self, other: &Self) -> Self;
    fn extended_gcd(&self, other: &Self) -> (Self, Self, Self);
    fn is_odd(&self) -> bool;
    fn bits(&self) -> u64;

    /// Itself, if it is of the type that can be long.
    #[inline]
    fn as_int(&self) -> Option<&Int> {
        None
    }

    /// Whether the computation in progress is void.
    fn has_overflowed() -> bool {
        false
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self, subtract: bool) {
        *self = if subtract { self.minus(&a.times(b)) } else { self.plus(&a.times(b)) };
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.to_word() == Some(0)
    }

    #[inline]
    fn is_one(&self) -> bool {
        self.to_word() == Some(1)
    }

    #[inline]
    fn is_below_zero(&self) -> bool {
        *self < Self::ZERO
    }

    #[inline]
    fn negated(&self) -> Self {
        Self::ZERO.minus(self)
    }

    #[inline]
    fn magnitude(&self) -> Self {
        if self.is_below_zero() { self.negated() } else { self.clone() }
    }
}

thread_local! {
    /// Whether a word has overflowed in the innermost [`in_words`], if there is one.
    static OVERFLOWED: Cell<Option<bool>> = const { Cell::new(None) };
}

#[cold]
#[inline(never)]
fn overflow<Z: Scalar>() -> Z {
    assert!(OVERFLOWED.replace(Some(true)).is_some(), "a word overflowed where nobody would notice");
    Z::ONE
}

/// Runs a computation on words; `None` if one of them overflowed. It must leave nothing behind that is relied on.
pub(crate) fn in_words<T>(computation: impl FnOnce() -> T) -> Option<T> {
    let outer = OVERFLOWED.replace(Some(false));
    let value = computation();
    (OVERFLOWED.replace(outer) == Some(false)).then_some(value)
}

/// Implements methods of [`Scalar`], each by one expression.
macro_rules! methods {
    ($($name:ident($($arguments:tt)*) -> $result:ty = $value:expr;)*) => {$(
        #[inline]
        fn $name($($arguments)*) -> $result {
            $value
        }
    )*};
}

macro_rules! word {
    ($word:ty) => {
        impl Scalar for $word {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            methods! {
                of(value: i64) -> Self = Self::try_from(value).unwrap_or_else(|_| overflow());
                of_int(value: &Int) -> Self = value.to_i64().map_or_else(overflow, Self::of);
                to_int(&self) -> Int = i64::from(*self).into();
                to_word(&self) -> Option<i64> = Some(i64::from(*self));
                plus(&self, other: &Self) -> Self = self.checked_add(*other).unwrap_or_else(overflow);
                minus(&self, other: &Self) -> Self = self.checked_sub(*other).unwrap_or_else(overflow);
                times(&self, other: &Self) -> Self = self.checked_mul(*other).unwrap_or_else(overflow);
                div_floor(&self, d: &Self) -> Self =
                    if *d == 1 { *self } else { word_div_floor((*self).into(), (*d).into()).map_or_else(overflow, Self::of) };
                div_exact(&self, d: &Self) -> Self =
                    if *d == 1 { *self } else { self.checked_div(*d).unwrap_or_else(overflow) };
                modulo(&self, modulus: &Self) -> Self = self.checked_rem_euclid(*modulus).unwrap_or_else(overflow);
                residue(&self, modulus: u32) -> u32 = i64::from(*self).rem_euclid(modulus.into()) as u32;
                gcd(&self, other: &Self) -> Self =
                    word_gcd(self.unsigned_abs().into(), other.unsigned_abs().into()).try_into().unwrap_or_else(|_| overflow());
                extended_gcd(&self, other: &Self) -> (Self, Self, Self) = match word_extended_gcd((*self).into(), (*other).into()) {
                    Some((g, s, t)) => (Self::of(g), Self::of(s), Self::of(t)),
                    None => (overflow(), 1, 1),
                };
                is_odd(&self) -> bool = self & 1 == 1;
                bits(&self) -> u64 = (Self::BITS - self.unsigned_abs().leading_zeros()).into();
                has_overflowed() -> bool = OVERFLOWED.get() == Some(true);
            }
        }
    };
}
word!(i64);
// Words that overflow all the time show that a void computation does no harm.
#[cfg(test)]
word!(i8);

impl Scalar for Int {
    #[inline]
    fn as_int(&self) -> Option<&Int> {
        Some(self)
    }

    const ZERO: Int = Int::ZERO;
    const ONE: Int = Int::ONE;
    methods! {
        of(value: i64) -> Int = value.into();
        of_int(value: &Int) -> Int = value.clone();
        to_int(&self) -> Int = self.clone();
        to_word(&self) -> Option<i64> = self.to_i64();
        plus(&self, other: &Int) -> Int = self + other;
        minus(&self, other: &Int) -> Int = self - other;
        times(&self, other: &Int) -> Int = self * other;
        div_floor(&self, divisor: &Int) -> Int = Int::div_floor(self, divisor);
        div_exact(&self, divisor: &Int) -> Int = Int::div_exact(self, divisor);
        modulo(&self, modulus: &Int) -> Int = Int::modulo(self, modulus);
        residue(&self, modulus: u32) -> u32 = Int::residue(self, modulus);
        gcd(&self, other: &Int) -> Int = Int::gcd(self, other);
        extended_gcd(&self, other: &Int) -> (Int, Int, Int) = Int::extended_gcd(self, other);
        is_odd(&self) -> bool = Int::is_odd(self);
        bits(&self) -> u64 = Int::bits(self);
        is_below_zero(&self) -> bool = self.is_negative();
        add_product(&mut self, a: &Int, b: &Int, subtract: bool) -> () = Int::add_product(self, a, b, subtract);
    }
}

/// The inner product, over the length of the shorter vector.
#[inline]
pub(crate) fn dot<Z: Scalar>(u: &[Z], v: &[Z]) -> Z {
    let mut sum = Z::ZERO;
    for (a, b) in u.iter().zip(v) {
        sum.add_product(a, b, false);
    }
    sum
}

/// `u -= q·v`, over the length of the shorter vector.
#[inline]
pub(crate) fn subtract_multiple<Z: Scalar>(u: &mut [Z], q: &Z, v: &[Z]) {
    for (a, b) in u.iter_mut().zip(v) {
        a.add_product(q, b, true);
    }
}

/// A unimodular step on two vectors that takes their values `(a, b)` under some linear form to `(g, 0)`, where
/// `g = ±gcd(a, b)`. Returns `g`. They are not both 0.
pub(crate) fn eliminate<Z: Scalar>(u: &mut [Z], a: &Z, v: &mut [Z], b: &Z) -> Z {
    let (g, s, t) = a.extended_gcd(b);
    let (a, b) = (a.div_exact(&g), b.div_exact(&g));
    for (x, y) in u.iter_mut().zip(v) {
        (*x, *y) = (s.times(x).plus(&t.times(y)), a.times(y).minus(&b.times(x)));
    }
    g
}

/// The least k ≥ 0 that is prime to `order` and is `residue` modulo `modulus`. The residue is a unit.
pub(crate) fn least_unit<Z: Scalar>(residue: &Z, modulus: &Z, order: &Z) -> Z {
    let mut k = residue.modulo(modulus);
    while !k.gcd(order).is_one() && !Z::has_overflowed() {
        k = k.plus(modulus);
    }
    k
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_give_the_exact_value_or_none() {
        let edges = [i64::MIN, i64::MIN + 1, -6, -1, 1, 4, 1 << 32, i64::MAX];
        fn results<Z: Scalar>(a: Z, b: Z, which: usize) -> Int {
            let (plus, minus, times) = (Z::plus, Z::minus, Z::times);
            let bezout = |a: &Z, b: &Z| a.extended_gcd(b).0;
            [plus, minus, times, Z::div_floor, Z::gcd, bezout][which](&a, &b).to_int()
        }
        for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))) {
            for which in 0..6 {
                let exact = results(Int::from(a), Int::from(b), which);
                assert!(in_words(|| results(a, b, which)).is_none_or(|word| word == exact));
            }
        }
        assert_eq!((in_words(|| i64::MAX.plus(&1)), in_words(|| 2_i64.times(&3))), (None, Some(6)));
    }
}
