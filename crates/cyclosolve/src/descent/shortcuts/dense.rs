//! Dense equations in one unknown, where the degree bounds the order better than the terms do.
//!
//! Φ_m divides an equation of degree D only if φ(m) ≤ D. Each such m is refuted by a root of order m in a finite
//! field, or else decided exactly.

use rustc_hash::FxHashMap;

use super::fields::{MAX_DEGREE, root_of_order};
use super::resultants::Pairs;
use crate::arith::{Int, Rational, Scalar, totient};
use crate::descent::node::{Case, Node, TidySystem, UNBOUNDED};
use crate::descent::switches::{Shortcut, Switches};
use crate::torus::{Coset, Polynomial, Term};
use crate::tuning;

/// A run of this many digits of so many bits, times residues, sums within a word.
const RUN: usize = 128;
const DIGIT_BITS: u64 = 29;

/// The first dense equation, as its coefficients from degree 0 up. Long ones are cut into digits, and there is then a
/// list for each place, the highest first.
fn dense_equation<Z: Scalar>(system: &TidySystem<Z>, least_terms: usize) -> Option<Vec<Vec<i32>>> {
    let (equations, base) = (&system.equations, Int::TWO.pow(DIGIT_BITS));
    equations.ranges().filter(|range| system.rank() == 1 && range.len() >= least_terms).find_map(|range| {
        let degree = equations.exponents[range.end - 1].to_word()?;
        let length = usize::try_from(degree)
            .ok()
            .filter(|&d| degree <= MAX_DEGREE && d <= tuning::DENSE_DEGREE_PER_TERM * range.len())?
            + 1;
        let bits = equations.coefficients[range.clone()]
            .iter()
            .map(Z::bits)
            .max()
            .filter(|&bits| bits <= tuning::DENSE_BITS)?;
        let mut digits = vec![vec![0; length]; bits.div_ceil(DIGIT_BITS) as usize];
        for term in range {
            let (place, coefficient) =
                (usize::try_from(equations.exponents[term].to_word()?).ok()?, &equations.coefficients[term]);
            let mut rest = coefficient.to_int().abs();
            for list in digits.iter_mut().rev() {
                *list.get_mut(place)? =
                    rest.residue(1 << DIGIT_BITS) as i32 * if coefficient.is_below_zero() { -1 } else { 1 };
                rest = rest.div_floor(&base);
            }
        }
        Some(digits)
    })
}

/// Below a bound or a binomial the descent has little left to do.
pub(crate) fn is_whole<Z: Scalar>(system: &TidySystem<Z>, node: &Node) -> bool {
    node.bound == UNBOUNDED && node.twist.order.is_one() && system.binomials.rank() == 0
}

/// Rule 27: cases for all possible orders of the first unknown, if the node is dense.
pub(crate) fn branch_on_orders<Z: Scalar>(
    system: &TidySystem<Z>,
    node: &Node,
    switches: Switches,
) -> Option<Vec<Case>> {
    let is_whole = is_whole(system, node);
    let least_terms = switches.threshold(tuning::DENSE_TERMS, 0);
    let (length, work) = match system.rank() {
        1 if is_whole && switches.allow(Shortcut::Dense) => {
            dense_equation(system, least_terms).map(|f| (f[0].len(), f.len() * f[0].len()))?
        }
        2 | 3 if is_whole && switches.allow(Shortcut::Resultants) => {
            Pairs::of(&system.equations, switches.threshold(tuning::PLANE_TERMS, 0))
                .map(|pairs| (pairs.degree() + 1, pairs.work()))?
        }
        _ => return None,
    };
    let (end, stride) = (6 * length as u32, (8 * tuning::STEP_WORK / work).clamp(1, 6 * length));
    Some((1..end).step_by(stride).map(|from| Case::Orders { from, to: end.min(from + stride as u32) }).collect())
}

/// Rule 27: the solutions of a node in one unknown, without binomials or twist, whose orders are in this range.
pub(crate) fn solutions_of_orders<Z: Scalar>(
    system: &TidySystem<Z>,
    node: &Node,
    orders: std::ops::Range<u32>,
) -> Vec<Coset> {
    let dense = dense_equation(system, 0);
    let survivors =
        orders.filter(|&m| dense.as_ref().is_none_or(|f| totient(m) < f[0].len() as u32 && !is_refuted(f, m)));
    // Modulo x^m − 1 a dense equation is short.
    let folded = |range: std::ops::Range<usize>, m: u32| {
        let mut sums = FxHashMap::<u32, Int>::default();
        range.for_each(|k| {
            *sums.entry(system.equations.exponents[k].residue(m)).or_default() +=
                system.equations.coefficients[k].to_int()
        });
        sums.into_iter()
            .map(|(e, coefficient)| Term { exponents: vec![e.into()], phase: Rational::ZERO, coefficient })
            .collect::<Polynomial>()
    };
    let roots = survivors.map(|m| (m, Coset::point(&[Rational::new(1, m)])));
    let solutions =
        roots.filter(|(m, root)| system.equations.ranges().all(|range| folded(range, *m).vanishes_on(root)));
    solutions
        .map(|(_, root)| root.pulled_back(&node.twist.basis, node.twist.basis[0].len()).canonical(&Int::ONE))
        .collect()
}

/// Rule 27: whether the polynomial is not 0 at an element of order m of a finite field, a root of Φ_m there.
fn is_refuted(digits: &[Vec<i32>], m: u32) -> bool {
    let Some((prime, root)) = root_of_order(m) else { return false };
    let mut powers = [1; RUN + 1];
    (0..RUN).for_each(|k| powers[k + 1] = prime.times(powers[k], root));
    let horner =
        |value: u32, factor: u32, next: u32| prime.reduce(u64::from(value) * u64::from(factor) + u64::from(next));
    let at_root = |list: &Vec<i32>| {
        list.chunks(RUN).rev().fold(0, |value, run| {
            // The bounds above keep this from wrapping.
            let sum = run
                .iter()
                .zip(&powers)
                .fold(0_i64, |sum, (&a, &b)| sum.wrapping_add(i64::from(a).wrapping_mul((b as i32).into())));
            horner(value, powers[RUN], prime.residue(&sum))
        })
    };
    digits.iter().map(at_root).fold(0, |value, digit| horner(value, 1 << DIGIT_BITS, digit)) != 0
}
