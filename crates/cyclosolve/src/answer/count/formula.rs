//! Formulas in N with a polynomial for each of some residue classes, and their normal form.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use crate::arith::{Factorisation, Int, Rational};
use crate::problem::Unknown;
use crate::support::{Refusal, Result, interrupt};

/// The most terms of a formula, also on the way to its normal form.
const MAX_TERMS: usize = 100_000;

/// The number of solutions whose order divides N, for every N ≥ 1. Equal functions have equal terms. It prints as a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The number is their sum. They come by modulus, residue and falling power.
    pub terms: Vec<CountTerm>,
    /// The angles that are counted modulo more than a whole turn.
    pub(crate) long_angles: Vec<Unknown>,
}

/// `coefficient·N^power` if N is `residue` modulo `modulus`, and otherwise 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CountTerm {
    /// Never 0.
    pub coefficient: Rational,
    /// At most the largest dimension of a family.
    pub power: Int,
    /// At least 1.
    pub modulus: Int,
    /// From 0 to below the modulus.
    pub residue: Int,
}

/// For each modulus, the coefficient of each residue and power.
#[derive(Default)]
pub(super) struct Terms {
    moduli: BTreeMap<Int, BTreeMap<(Int, Reverse<usize>), Rational>>,
    length: usize,
}

pub(super) fn too_long() -> Refusal {
    Refusal::TooLarge(format!(
        "the formula would take more than {MAX_TERMS} terms, or the divisors of a number that is too hard to factor: ask for \
         the count at one order"
    ))
}

impl Terms {
    pub(super) fn has_room_for(count: &Int) -> bool {
        *count <= MAX_TERMS.into()
    }

    pub(super) fn add(&mut self, modulus: &Int, residue: &Int, power: usize, coefficient: Rational) -> Result<()> {
        let (own, key) = (self.moduli.entry(modulus.clone()).or_default(), (residue.clone(), Reverse(power)));
        let old = own.remove(&key);
        self.length -= usize::from(old.is_some());
        let sum = old.unwrap_or(Rational::ZERO) + coefficient;
        if !sum.is_zero() {
            own.insert(key, sum);
            self.length += 1;
        }
        if self.length > MAX_TERMS { Err(too_long()) } else { interrupt::check() }
    }

    /// Rule 57: a class modulo m is that modulo m/p without the p − 1 others in it. This takes out every residue whose leading
    /// digit modulo a prime power of m is p − 1. The φ(m) classes that are left of each modulus are a basis.
    pub(super) fn into_count(mut self, long_angles: Vec<Unknown>) -> Result<Count> {
        let mut next = self.moduli.keys().next_back().cloned();
        while let Some(modulus) = next {
            let is_plain = self.moduli[&modulus].keys().all(|(residue, _)| residue.is_zero());
            for (p, _) in if is_plain { Vec::new() } else { Factorisation::of(&modulus)?.primes } {
                let (lower, top) = (modulus.div_exact(&p), modulus.div_exact(&modulus.part_prime_to(&p)));
                let is_last = |residue: &Int| residue.modulo(&top).div_floor(&top.div_exact(&p)) + Int::ONE == p;
                for ((residue, Reverse(power)), c) in
                    self.moduli[&modulus].clone().into_iter().filter(|(key, _)| is_last(&key.0))
                {
                    self.add(&lower, &residue.modulo(&lower), power, c.clone())?;
                    for k in 0..p.to_usize().ok_or_else(too_long)? {
                        self.add(&modulus, &(&residue + &lower * Int::from(k)).modulo(&modulus), power, -&c)?;
                    }
                }
            }
            next = self.moduli.range(..modulus).next_back().map(|(modulus, _)| modulus.clone());
        }
        let terms = self.moduli.into_iter().flat_map(|(modulus, own)| {
            own.into_iter().map(move |((residue, Reverse(power)), coefficient)| CountTerm {
                coefficient,
                power: power.into(),
                modulus: modulus.clone(),
                residue,
            })
        });
        Ok(Count { terms: terms.collect(), long_angles })
    }
}
