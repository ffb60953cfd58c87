//! The limits on input, and the budget that bounds the work and memory of expanding it.

use super::error::{InputError, Span};
use crate::arith::{Int, Rational};
use crate::support::interrupt;

/// The size of the text, in bytes.
pub(crate) const MAX_BYTES: usize = 32 << 20;
/// Numbers, names and signs in the text.
pub(super) const MAX_TOKENS: usize = 5_000_000;
/// Brackets, powers and functions inside one another.
pub(super) const MAX_NESTING: usize = 2_000;
/// The nesting that any caller's stack holds, and a bound on the bytes that a level takes in any build.
pub(super) const SHALLOW: usize = 32;
pub(super) const STACK_PER_LEVEL: usize = 16 << 10;
/// The decimal digits of a number, typed or computed.
pub(super) const MAX_DIGITS: usize = 3_000_000;
pub(super) const MAX_BITS: u64 = MAX_DIGITS as u64 * 33_220 / 10_000;
pub(super) const MAX_UNKNOWNS: usize = 2_000;
/// The terms of the expanded problem, and of each polynomial on the way.
pub(super) const MAX_TERMS: usize = 1_000_000;
/// Terms times unknowns, since the solver stores every exponent of every term.
pub(super) const MAX_EXPONENTS: usize = 16_000_000;

/// More would hide the first.
pub(super) const MAX_WARNINGS: usize = 10;
/// The degree of a term in the rational unknowns.
pub(super) const MAX_RATIONAL_DEGREE: u32 = 100;

/// The rows of a determinant, whose sets of columns are the bits of one number.
pub(super) const MAX_ROWS: usize = u128::BITS as usize;

/// The steps that expansion may take. A step is about a nanosecond, and pays for at most half a byte.
const MAX_STEPS: u64 = 1_000_000_000;
/// The steps for making one term of small numbers, and for each further word in it.
pub(super) const TERM_STEPS: u64 = 160;
pub(super) const WORD_STEPS: u64 = 16;
/// The steps for bringing a small fraction to lowest terms.
const FRACTION_STEPS: u64 = 120;

/// A limit that the input goes past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Excess {
    Bytes,
    Tokens,
    Nesting,
    Digits,
    Unknowns,
    Terms,
    Exponents,
    Rows,
    Work,
    Radical,
    /// No limit, but the reader gives up in the same way.
    Interrupt,
}

impl Excess {
    pub(super) fn at(self, span: Span) -> InputError {
        let message = match self {
            Excess::Bytes => format!("the input is longer than the limit of {} MiB", MAX_BYTES >> 20),
            Excess::Tokens => format!("the input has more than the limit of {MAX_TOKENS} numbers, names and signs"),
            Excess::Nesting => format!("this is nested deeper than the limit of {MAX_NESTING} levels"),
            Excess::Digits => format!("this makes a number longer than the limit of {MAX_DIGITS} digits"),
            Excess::Unknowns => format!("there are more than the limit of {MAX_UNKNOWNS} unknowns"),
            Excess::Terms => format!("this expands to more than the limit of {MAX_TERMS} terms"),
            Excess::Exponents => format!("terms times unknowns come to more than the limit of {MAX_EXPONENTS}"),
            Excess::Rows => format!("this matrix has more than the limit of {MAX_ROWS} rows"),
            Excess::Radical => {
                "the field or the numbers of this radical are too large to tell whether it is cyclotomic".into()
            }
            Excess::Interrupt => "interrupted".into(),
            Excess::Work => "expanding this goes past the limit on work: too many terms, or numbers too long".into(),
        };
        InputError::new(span, message)
    }
}

pub(super) fn go_on() -> Result<(), Excess> {
    interrupt::check().map_err(|_| Excess::Interrupt)
}

/// Gives a limit that was passed its place.
pub(super) trait Placed<T> {
    fn at(self, span: Span) -> Result<T, InputError>;
}

impl<T> Placed<T> for Result<T, Excess> {
    fn at(self, span: Span) -> Result<T, InputError> {
        self.map_err(|excess| excess.at(span))
    }
}

/// Arithmetic that counts its steps. The count depends on the input alone, so a refusal is the same on any machine.
pub(super) struct Budget {
    left: u64,
}

impl Budget {
    pub(super) fn new() -> Budget {
        Budget { left: MAX_STEPS }
    }

    /// Fails if `steps` are not left, without spending them.
    pub(super) fn foresee(&self, steps: u64) -> Result<(), Excess> {
        if steps > self.left { Err(Excess::Work) } else { go_on() }
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Excess> {
        self.foresee(steps)?;
        self.left -= steps;
        Ok(())
    }

    /// Pays for a product or quotient of numbers of these many words, or for their gcd.
    pub(super) fn spend_on_product(&mut self, a: u64, b: u64, with_gcd: bool) -> Result<(), Excess> {
        let shorter = a.min(b);
        let gcd = if with_gcd { 40 * shorter * shorter.clamp(8, 300).min(8 + shorter / 8) } else { 0 };
        self.spend((a + b) * (WORD_STEPS + shorter.min(120)) + gcd)
    }

    pub(super) fn add(&mut self, a: &Rational, b: &Rational) -> Result<Rational, Excess> {
        if a.is_integer() && b.is_integer() {
            self.spend(WORD_STEPS * words(a.numerator()).max(words(b.numerator())))?;
            return checked((a.numerator() + b.numerator()).into());
        }
        self.spend(FRACTION_STEPS)?;
        let below = words(a.denominator()) + words(b.denominator());
        self.spend_on_product(size(a) + size(b), below, true)?;
        checked(a + b)
    }

    pub(super) fn negate(&mut self, value: &mut Rational) -> Result<(), Excess> {
        self.spend(WORD_STEPS + 2 * size(value)).map(|()| *value = -&*value)
    }

    pub(super) fn multiply(&mut self, a: &Rational, b: &Rational) -> Result<Rational, Excess> {
        let (m, n) = (words(a.numerator()), words(b.numerator()));
        self.spend_on_product(m, n, false)?;
        if a.is_integer() && b.is_integer() {
            return checked((a.numerator() * b.numerator()).into());
        }
        self.spend(FRACTION_STEPS / 2)?;
        self.spend_on_product(m + n, words(a.denominator()) + words(b.denominator()), true)?;
        checked(a * b)
    }

    /// The power of a base that is not 0.
    pub(super) fn power(&mut self, base: &Rational, exponent: &Int) -> Result<Rational, Excess> {
        let mut raise = |n: &Int| {
            if n.bits() == 1 {
                return Ok(if exponent.is_odd() { n.clone() } else { Int::ONE });
            }
            let k = exponent.abs().to_i64().map(i64::unsigned_abs).ok_or(Excess::Digits)?;
            if (n.bits() - 1).saturating_mul(k) > MAX_BITS {
                return Err(Excess::Digits);
            }
            self.spend_on_product(n.bits() * k / 128, n.bits() * k / 128, false).map(|()| n.pow(k))
        };
        let (above, below) = (raise(base.numerator())?, raise(base.denominator())?);
        self.spend_on_product(words(&above), words(&below), true)?;
        checked(if exponent.is_negative() { Rational::new(below, above) } else { Rational::new(above, below) })
    }

    /// The numerators over the least common denominator, and that denominator.
    pub(super) fn clear_denominators<'a>(
        &mut self,
        values: impl Iterator<Item = &'a Rational> + Clone,
    ) -> Result<(Vec<Int>, Int), Excess> {
        let common = values.clone().try_fold(Int::ONE, |common, x| self.lcm(&common, x.denominator()))?;
        if common.is_one() {
            return Ok((values.map(|x| x.numerator().clone()).collect(), common));
        }
        let numerator = |x: &Rational| {
            self.spend_on_product(words(&common), size(x), false)?;
            Ok(x.numerator() * common.div_exact(x.denominator()))
        };
        Ok((values.map(numerator).collect::<Result<_, _>>()?, common))
    }

    pub(super) fn gcd(&mut self, a: &Int, b: &Int) -> Result<Int, Excess> {
        self.spend_on_product(words(a), words(b), true).map(|()| a.gcd(b))
    }

    pub(super) fn lcm(&mut self, a: &Int, b: &Int) -> Result<Int, Excess> {
        self.spend_on_product(words(a), words(b), a != b)?;
        let multiple = if a == b || b.is_one() { a.clone() } else { a.lcm(b) };
        if multiple.bits() > MAX_BITS { Err(Excess::Digits) } else { Ok(multiple) }
    }
}

fn checked(value: Rational) -> Result<Rational, Excess> {
    if value.numerator().bits().max(value.denominator().bits()) > MAX_BITS { Err(Excess::Digits) } else { Ok(value) }
}

/// The words that an integer takes on the heap.
pub(super) fn words(n: &Int) -> u64 {
    if n.to_i64().is_some() { 0 } else { n.bits() / 64 + 6 }
}

pub(super) fn size(x: &Rational) -> u64 {
    words(x.numerator()) + words(x.denominator())
}

pub(super) fn check_size(text: &str) -> Result<(), InputError> {
    if text.len() > MAX_BYTES { Err(Excess::Bytes.at(Span::default()).without_place()) } else { Ok(()) }
}
