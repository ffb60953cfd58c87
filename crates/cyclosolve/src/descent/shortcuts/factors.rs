//! Branching on factors: an equation (x^u ∓ 1)·G = 0 holds where x^u = ±1 or where G = 0.
//!
//! Such a factor is a family of codimension 1, and every flat inside it would otherwise be searched in vain.

use std::collections::BTreeSet;

use crate::arith::Scalar;
use crate::descent::node::{Equations, TidySystem};
use crate::lattice::Lattice;
use crate::tuning;

/// Terms as exponents and coefficient, sorted.
type Terms<Z> = Vec<(Vec<Z>, Z)>;

/// A quotient on the way may be this many times as long as the equation. Stored cases rely on it.
const GROWTH: usize = 4;

fn terms_of<Z: Scalar>(equations: &Equations<Z>, equation: usize) -> Terms<Z> {
    equations
        .range(equation)
        .map(|term| (equations.exponent(term).to_vec(), equations.coefficients[term].clone()))
        .collect()
}

/// The first equation with at least `least` terms that gets shorter by dividing out binomials x^row = (−1)^tail,
/// and these binomials, each as often as it divides.
pub(crate) fn binomial_factors<Z: Scalar>(system: &TidySystem<Z>, least: usize) -> Option<(usize, Vec<Vec<Z>>)> {
    let mut long =
        (0..system.equations.count()).filter(|&k| system.rank() > 1 && system.equations.range(k).len() >= least);
    long.find_map(|equation| {
        let mut terms = terms_of(&system.equations, equation);
        terms.sort();
        let (length, mut factors) = (terms.len(), Vec::new());
        let mut best = (length, 0);
        while !Z::has_overflowed()
            && let Some((factor, quotient)) = candidates(&terms)
                .into_iter()
                .filter(|b| may_divide(&terms, b))
                .find_map(|b| Some((b.clone(), divide(&terms, &b, GROWTH * length)?)))
        {
            factors.push(factor);
            terms = quotient;
            if terms.len() <= best.0 {
                best = (terms.len(), factors.len());
            }
        }
        factors.truncate(best.1);
        (best.0 < length).then_some((equation, factors))
    })
}

/// Rule 26: the equation divided by all these binomials, or by as many of the first as do divide it.
pub(crate) fn quotient<Z: Scalar>(equations: &Equations<Z>, equation: usize, rows: &[Z]) -> Terms<Z> {
    let terms = terms_of(equations, equation);
    let limit = GROWTH * terms.len();
    rows.chunks_exact(equations.width + 1).fold(terms, |terms, row| divide(&terms, row, limit).unwrap_or(terms))
}

/// Binomials that may divide: every term has another on its line in the direction of a factor.
fn candidates<Z: Scalar>(terms: &Terms<Z>) -> Vec<Vec<Z>> {
    let gap = |a: &[Z], b: &[Z]| a.max(b).iter().zip(a.min(b)).map(|(x, y)| x.minus(y)).collect::<Vec<Z>>();
    let primitive = |gap: &[Z]| {
        let common = gap.iter().fold(Z::ZERO, |common, x| common.gcd(x));
        gap.iter().map(|x| x.div_exact(&common)).collect::<Vec<Z>>()
    };
    let gaps = |from: usize| {
        terms.iter().filter(move |term| term.0 != terms[from].0).map(move |term| gap(&term.0, &terms[from].0))
    };
    let mut steps: Vec<(Vec<Z>, Vec<Z>)> = gaps(0).map(|gap| (primitive(&gap), gap)).collect();
    for from in [1, 2, 3].map(|third| third * (terms.len() - 1) / 3) {
        if !steps.is_empty() {
            let directions: BTreeSet<Vec<Z>> = gaps(from).map(|gap| primitive(&gap)).collect();
            steps.retain(|(direction, _)| directions.contains(direction));
        }
    }
    let steps: BTreeSet<Vec<Z>> = steps.into_iter().flat_map(<[_; 2]>::from).collect();
    steps.into_iter().flat_map(|step| [0, 1].map(|sign| step.iter().cloned().chain([Z::of(sign)]).collect())).collect()
}

/// False if the binomial is seen not to divide: the terms on a line in its direction do not cancel where it holds.
fn may_divide<Z: Scalar>(terms: &Terms<Z>, binomial: &[Z]) -> bool {
    let Some((sign, step)) = binomial.split_last() else { return false };
    let Some(j) = step.iter().position(|x| !x.is_zero()) else { return false };
    terms.iter().step_by(terms.len() / tuning::FACTOR_LINES + 1).all(|(origin, _)| {
        let sum = terms.iter().fold(Z::ZERO, |sum, (exponent, coefficient)| {
            let steps = exponent[j].minus(&origin[j]).div_floor(&step[j]);
            let is_on_line = (0..step.len()).all(|i| exponent[i].minus(&origin[i]) == steps.times(&step[i]));
            match (is_on_line, sign.is_odd() && steps.is_odd()) {
                (false, _) => sum,
                (true, false) => sum.plus(coefficient),
                (true, true) => sum.minus(coefficient),
            }
        });
        sum.is_zero()
    })
}

/// The quotient by 1 − (−1)^tail·x^row, if it divides and that takes at most `limit` terms.
fn divide<Z: Scalar>(terms: &Terms<Z>, binomial: &[Z], limit: usize) -> Option<Terms<Z>> {
    let (sign, step) = binomial.split_last()?;
    let line = Lattice::spanned_by(step.len(), [step]);
    let step = line.rows().next()?;
    let mut placed: Vec<_> = terms.iter().map(|term| (term.0.clone(), term)).collect();
    placed.iter_mut().for_each(|(start, _)| line.reduce(start));
    placed.sort();
    // Along each line, a coefficient of the quotient is that of the dividend plus ± the one before.
    let mut quotient = Terms::new();
    for line in placed.chunk_by(|a, b| a.0 == b.0) {
        let (mut place, mut carry) = (Vec::new(), Z::ZERO);
        for (_, (exponent, coefficient)) in line {
            while !carry.is_zero() && place != *exponent {
                quotient.push((place.clone(), carry.clone()));
                place.iter_mut().zip(step).for_each(|(x, y)| *x = x.plus(y));
                carry = if sign.is_odd() { carry.negated() } else { carry };
                if quotient.len() > limit {
                    return None;
                }
            }
            (place, carry) = (exponent.clone(), carry.plus(coefficient));
        }
        if !carry.is_zero() {
            return None;
        }
    }
    quotient.sort();
    Some(quotient)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::torus::Polynomial;

    #[test]
    fn dividing_undoes_multiplying() {
        let mut rng = fastrand::Rng::with_seed(14);
        for _ in 0..300 {
            let (step, sign) = ([rng.i64(0..3), rng.i64(1..4)], rng.i64(0..2));
            let factor: Vec<_> = (0..5).map(|_| (rng.i64(1..4), [rng.i64(-3..4), rng.i64(-3..4)])).collect();
            let shifted = factor.iter().map(|&(c, [a, b])| (c * (2 * sign - 1), [a + step[0], b + step[1]]));
            let terms =
                |f: Polynomial| f.terms().iter().map(|t| (t.exponents.clone(), t.coefficient.clone())).collect();
            let product: Terms<_> = terms(Polynomial::of(shifted.chain(factor.clone())));
            let binomial = [step[0], step[1], sign].map(crate::arith::Int::from);
            assert_eq!(divide(&product, &binomial, 99), Some(terms(Polynomial::of(factor))));
            assert!(may_divide(&product, &binomial));
            assert!(!may_divide(&[&product[..1], &product[..]].concat(), &binomial));
            assert_eq!(divide(&product[1..].to_vec(), &binomial, 99), None);
        }
    }
}
