//! Quotients of Laurent polynomials. Nothing is cancelled, and every divisor is remembered, so no pole is lost.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::sum::{Result, Sum, Summand};
use crate::arith::{Int, Rational};
use crate::read::limits::{Budget, Excess, MAX_ROWS, MAX_TERMS, TERM_STEPS, WORD_STEPS};

/// A polynomial over a product of powers of the field's divisors.
#[derive(Clone, Debug, Default)]
pub(super) struct Quotient {
    pub(super) above: Sum,
    below: Denominator,
}

/// The multiplicity of each divisor, by its index.
type Denominator = BTreeMap<usize, u32>;

impl From<Sum> for Quotient {
    fn from(above: Sum) -> Quotient {
        Quotient { above, below: Denominator::new() }
    }
}

impl From<Summand> for Quotient {
    fn from(summand: Summand) -> Quotient {
        Sum::from(summand).into()
    }
}

impl Quotient {
    /// The one term, if that is all there is.
    pub(super) fn as_summand(&self) -> Option<&Summand> {
        if let ([one], true) = (&self.above.0[..], self.below.is_empty()) { Some(one) } else { None }
    }

    pub(super) fn negated(mut self, budget: &mut Budget) -> Result<Quotient> {
        self.above.negate(budget).map(|()| self)
    }
}

/// The arithmetic of quotients, and all that has been divided by.
pub(super) struct Field {
    pub(super) budget: Budget,
    /// Each has first term 1, so that x − 1 and 2 − 2x are one divisor.
    divisors: Vec<Sum>,
    index: FxHashMap<Sum, usize>,
    /// The divisors that may vanish at roots of unity.
    pub(super) poles: Vec<Sum>,
    /// The coordinates from this one on are rational numbers. They are their own conjugates, and may be 0.
    first_rational: u32,
}

impl Field {
    pub(super) fn new(budget: Budget, first_rational: u32) -> Field {
        Field { budget, divisors: Vec::new(), index: FxHashMap::default(), poles: Vec::new(), first_rational }
    }

    pub(super) fn copy(&mut self, value: &Quotient) -> Result<Quotient> {
        let steps = value.above.0.iter().map(|summand| TERM_STEPS + WORD_STEPS * summand.words());
        self.budget.spend(steps.sum::<u64>() + value.below.len() as u64 * TERM_STEPS).map(|()| value.clone())
    }

    pub(super) fn difference(&mut self, a: Quotient, b: Quotient) -> Result<Quotient> {
        if b.above.0.is_empty() {
            return Ok(a);
        }
        let mut parts = Parts::default();
        parts.add(a).and(parts.add(b.negated(&mut self.budget)?)).and_then(|()| self.sum(parts))
    }

    /// The sum, over the least common multiple of the lists of divisors.
    pub(super) fn sum(&mut self, parts: Parts) -> Result<Quotient> {
        let mut below = Denominator::new();
        for (&divisor, &k) in parts.fractions.keys().flatten() {
            below.entry(divisor).and_modify(|most| *most = k.max(*most)).or_insert(k);
        }
        let mut summands = Vec::new();
        for (own, group) in std::iter::once((Denominator::new(), parts.whole)).chain(parts.fractions) {
            self.budget.spend(below.len() as u64 * TERM_STEPS)?;
            if below.is_empty() {
                summands = group;
            } else if !group.is_empty() {
                let missing = below.iter().map(|(divisor, k)| (*divisor, k - own.get(divisor).unwrap_or(&0)));
                let group = Sum::new(group, &mut self.budget)?;
                summands.extend(self.times_divisors(group, missing)?.0);
            }
        }
        Ok(Quotient { above: Sum::new(summands, &mut self.budget)?, below })
    }

    pub(super) fn denominator(&mut self, value: &Quotient) -> Result<Sum> {
        self.times_divisors(Sum::one(), value.below.clone().into_iter())
    }

    fn times_divisors(&mut self, mut sum: Sum, powers: impl Iterator<Item = (usize, u32)>) -> Result<Sum> {
        for (divisor, k) in powers.filter(|power| power.1 > 0) {
            sum = match k {
                1 => sum.times(&self.divisors[divisor], &mut self.budget)?,
                _ => sum.times(&self.divisors[divisor].power(&k.into(), &mut self.budget)?, &mut self.budget)?,
            };
        }
        Ok(sum)
    }

    pub(super) fn product(&mut self, a: &Quotient, b: &Quotient) -> Result<Quotient> {
        self.budget.spend((1 + a.below.len() + b.below.len()) as u64 * TERM_STEPS)?;
        let mut below = a.below.clone();
        for (&divisor, &k) in &b.below {
            let total = below.entry(divisor).or_default();
            *total = total.checked_add(k).ok_or(Excess::Terms)?;
        }
        Ok(Quotient { above: a.above.times(&b.above, &mut self.budget)?, below })
    }

    /// A power with k ≥ 0.
    pub(super) fn power(&mut self, base: &Quotient, k: &Int) -> Result<Quotient> {
        let raised = |(&divisor, &own): (&usize, &u32)| {
            let total = (k * Int::from(own)).to_usize().filter(|&total| total < MAX_TERMS).ok_or(Excess::Terms)?;
            Ok((divisor, total as u32))
        };
        let below = base.below.iter().filter(|_| !k.is_zero()).map(raised).collect::<Result<_>>()?;
        Ok(Quotient { above: base.above.power(k, &mut self.budget)?, below })
    }

    /// The reciprocal, or `None` of 0. From now on the zeros of the value are poles.
    pub(super) fn inverse(&mut self, value: Quotient) -> Result<Option<Quotient>> {
        let (above, is_certain) = value.above.simplified(&mut self.budget)?;
        let Some(first) = above.0.first() else { return Ok(None) };
        let mut unit = first.power(&-Int::ONE, &mut self.budget)?;
        unit.monomial.powers.retain(|power| power.0 < self.first_rational);
        let mut below = Denominator::new();
        if above.0.len() > 1 || self.has_rationals(&above) {
            let divisor = Sum::new(above.scaled(&unit, &mut self.budget)?.0, &mut self.budget)?;
            let index = match self.index.get(&divisor) {
                Some(&index) => index,
                None => self.admit(divisor, is_certain)?,
            };
            below.insert(index, 1);
        }
        Ok(Some(Quotient { above: self.times_divisors(unit.into(), value.below.into_iter())?, below }))
    }

    fn admit(&mut self, divisor: Sum, is_certain: bool) -> Result<usize> {
        let divisor = Quotient::from(divisor);
        let is_constant = divisor.above.is_constant();
        if self.has_rationals(&divisor.above)
            || !(is_constant && is_certain || self.has_dominant_term(&divisor.above)?)
        {
            let pole = self.copy(&divisor)?;
            self.poles.push(pole.above);
        }
        let key = self.copy(&divisor)?;
        self.index.insert(key.above, self.divisors.len());
        self.divisors.push(divisor.above);
        Ok(self.divisors.len() - 1)
    }

    fn has_rationals(&self, sum: &Sum) -> bool {
        sum.0.iter().flat_map(|summand| &summand.monomial.powers).any(|power| power.0 >= self.first_rational)
    }

    fn conjugate_of(&mut self, sum: &Sum) -> Result<Sum> {
        let mut conjugate = sum.conjugate(&mut self.budget)?;
        let powers = conjugate.0.iter_mut().flat_map(|summand| &mut summand.monomial.powers);
        powers.filter(|power| power.0 >= self.first_rational).for_each(|power| power.1 = -&power.1);
        Ok(conjugate)
    }

    /// Whether one coefficient outweighs all the others, so that the sum has no zero in roots of unity.
    fn has_dominant_term(&mut self, sum: &Sum) -> Result<bool> {
        let (whole, _) = self.budget.clear_denominators(sum.0.iter().map(|summand| &summand.coefficient))?;
        let mut sizes: Vec<Int> = whole.iter().map(Int::abs).collect();
        sizes.sort();
        Ok(sizes.pop().is_some_and(|largest| largest > sizes.into_iter().sum()))
    }

    pub(super) fn conjugate(&mut self, value: &Quotient) -> Result<Quotient> {
        let mut conjugate = Quotient::from(self.conjugate_of(&value.above)?);
        for (&divisor, &k) in &value.below {
            let divisor = self.conjugate_of(&self.divisors[divisor].clone())?;
            // A divisor that turns out to be 0 is a pole everywhere already.
            let inverse = self.inverse(divisor.into())?.unwrap_or_default();
            let power = self.power(&inverse, &k.into())?;
            conjugate = self.product(&conjugate, &power)?;
        }
        Ok(conjugate)
    }

    /// The polynomial with these coefficients, from the constant up, at a value.
    pub(super) fn polynomial_at(&mut self, coefficients: &[i64], value: &Quotient) -> Result<Quotient> {
        let (mut parts, mut power) = (Parts::default(), Quotient::from(Sum::one()));
        for (i, &c) in coefficients.iter().enumerate() {
            if let Some(one) = value.as_summand() {
                self.budget.spend(TERM_STEPS)?;
                let mut term = one.power(&i.into(), &mut self.budget)?;
                term.coefficient = self.budget.multiply(&term.coefficient, &Int::from(c).into())?;
                parts.whole.push(term);
                continue;
            }
            if i > 0 {
                power = self.product(&power, value)?;
            }
            let term = self.product(&power, &Summand::constant(Rational::ZERO, Int::from(c).into()).into())?;
            parts.add(term)?;
        }
        self.sum(parts)
    }

    /// By expansion along the rows. The minor on each set of columns is made once, and never if it is 0.
    pub(super) fn determinant(&mut self, rows: &[Vec<Quotient>]) -> Result<Quotient> {
        if rows.len() > MAX_ROWS {
            return Err(Excess::Rows);
        }
        let mut minors = vec![(0u128, Quotient::from(Sum::one()))];
        for (i, row) in rows.iter().enumerate() {
            // A column with only zeros below must be used by now, which keeps the minors of a band matrix few.
            let is_spent = |j: &usize| rows[i + 1..].iter().all(|later| later[*j].above.0.is_empty());
            let spent = (0..rows.len()).filter(is_spent).fold(0u128, |spent, j| spent | 1 << j);
            let mut larger: BTreeMap<u128, Parts> = BTreeMap::new();
            for (columns, minor) in &minors {
                self.budget.spend(row.len() as u64 * 4)?;
                for (j, entry) in row.iter().enumerate() {
                    if columns >> j & 1 == 0 && !entry.above.0.is_empty() && (columns | 1 << j) & spent == spent {
                        self.budget.spend(12 * TERM_STEPS)?;
                        let term = self.product(minor, entry)?;
                        let is_odd = (columns >> j).count_ones() % 2 == 1;
                        larger.entry(columns | 1 << j).or_default().add(if is_odd {
                            term.negated(&mut self.budget)?
                        } else {
                            term
                        })?;
                    }
                }
            }
            minors =
                larger.into_iter().map(|(columns, parts)| Ok((columns, self.sum(parts)?))).collect::<Result<_>>()?;
            minors.retain(|(_, minor)| !minor.above.0.is_empty());
        }
        Ok(minors.pop().map(|(_, determinant)| determinant).unwrap_or_default())
    }
}

/// The terms of a sum that is being gathered, by their denominators. They are collected once, at the end.
#[derive(Default)]
pub(super) struct Parts {
    whole: Vec<Summand>,
    fractions: BTreeMap<Denominator, Vec<Summand>>,
}

impl Parts {
    pub(super) fn add(&mut self, term: Quotient) -> Result<()> {
        let group = if term.below.is_empty() { &mut self.whole } else { self.fractions.entry(term.below).or_default() };
        if group.is_empty() {
            *group = term.above.0;
        } else {
            group.extend(term.above.0);
        }
        if group.len() > 2 * MAX_TERMS { Err(Excess::Terms) } else { Ok(()) }
    }
}
