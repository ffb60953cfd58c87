//! Branching on binomials: a node is replaced by children that each have more binomials, or a shorter equation.

use super::factors::{binomial_factors, quotient};
use super::short::{Branches, Remembering, most_constrained_first, substituted};
use crate::arith::Scalar;
use crate::descent::node::{Case, Equations, Node, TidySystem, UNBOUNDED};
use crate::descent::switches::{Shortcut, Switches};
use crate::descent::transcript::Transcript;
use crate::tuning;

/// Rules 26 and 34: such children that cover the node between them, if an equation gives any.
pub(crate) fn branch_on_binomials<Z: Scalar>(
    system: &TidySystem<Z>,
    node: &Node,
    descent: &dyn Remembering,
) -> Option<(Vec<Case>, Transcript)> {
    let (switches, equations) = (descent.switches(), &system.equations);
    let mut transcript = Transcript::new(switches.certifies);
    let mut candidates = (0..equations.count()).filter(|_| switches.allow(Shortcut::TwoOddTerms));
    let lists = candidates.find_map(|equation| two_odd_terms(equations, equation, &mut transcript)).or_else(|| {
        let (least, most) = switches.threshold(tuning::SHORT_TERMS, (5, 7));
        // An equation by itself is what the solutions of linear equations are computed from.
        let applies = equations.count() > 1 && switches.allow(Shortcut::ShortEquations);
        let short =
            equations.ranges().take_while(|range| applies && range.len() <= (system.rank() / 2).clamp(least, most));
        let is_sorted = node.bound >= switches.threshold(tuning::SORTED_BOUND, 0);
        let short = if is_sorted { most_constrained_first(system, short.collect()) } else { short.collect() };
        short.into_iter().find_map(|range| substituted(system, range, node.bound, descent, &mut transcript))
    });
    let (lists, quotient) = match lists {
        Some(lists) => (lists, None),
        None => by_factors(system, node, switches, &mut transcript)?,
    };
    let mut kept: Vec<(usize, Vec<Z>)> = Vec::with_capacity(lists.len());
    for (place, list) in lists {
        let list = match list {
            Ok(list) => list,
            Err(earlier) => {
                transcript.number(place).word("same").number(earlier).word("-");
                continue;
            }
        };
        let may_repeat =
            !node.stabiliser.is_empty() && !kept.is_empty() && switches.allow(Shortcut::EquivalentBranches);
        let repeat = may_repeat.then(|| {
            let mut binomials = system.binomials.clone();
            list.chunks_exact(system.rank() + 1).for_each(|row| _ = binomials.insert(&mut row.to_vec()));
            node.stabiliser.repeats(&binomials, &kept)
        });
        match repeat.flatten() {
            Some((earlier, symmetry)) => transcript.number(place).word("same").number(earlier).symmetry(symmetry),
            None => {
                kept.push((place, list));
                transcript.number(place).hole()
            }
        };
    }
    transcript.word(".");
    quotient.iter().for_each(|_| _ = transcript.hole());
    let cases = kept.iter().map(|(_, list)| Case::Binomials { rows: list.iter().map(Z::to_int).collect() });
    Some((cases.chain(quotient).collect(), transcript))
}

/// Rule 26: the binomial factors of an equation, and the case of its quotient.
fn by_factors<Z: Scalar>(
    system: &TidySystem<Z>,
    node: &Node,
    switches: Switches,
    transcript: &mut Transcript,
) -> Option<(Branches<Z>, Option<Case>)> {
    // Only near the root: what is below it is rarely a product, and has few flats.
    let applies = !node.isolated && node.bound == UNBOUNDED && switches.allow(Shortcut::BinomialFactors);
    let (equation, mut factors) =
        applies.then(|| binomial_factors(system, switches.threshold(tuning::FACTOR_TERMS, 0)))??;
    if factors.iter().any(|factor| system.binomials.contains(factor)) {
        return None;
    }
    let rows = factors.concat();
    if transcript.is_on() {
        let terms = quotient(&system.equations, equation, &rows);
        transcript.step("factor").number(equation).number(factors.len()).vector(&rows);
        transcript.polynomial(terms.iter().map(|(exponents, c)| (&exponents[..], c)));
    }
    factors.dedup();
    let quotient = Case::Quotient { equation, rows: rows.iter().map(Z::to_int).collect() };
    Some((factors.into_iter().map(Ok).enumerate().collect(), Some(quotient)))
}

/// Rule 24: if exactly two coefficients are odd, the ratio of their monomials is a root of unity that is 1 modulo 2,
/// and only ±1 are. The terms are distinct modulo the binomials, so neither sign is implied.
fn two_odd_terms<Z: Scalar>(
    equations: &Equations<Z>,
    equation: usize,
    transcript: &mut Transcript,
) -> Option<Branches<Z>> {
    let mut odd = equations.range(equation).filter(|&term| equations.coefficients[term].is_odd());
    let (Some(i), Some(j), None) = (odd.next(), odd.next(), odd.next()) else { return None };
    let difference = || equations.exponent(i).iter().zip(equations.exponent(j)).map(|(a, b)| a.minus(b));
    transcript.step("odd").number(equation);
    Some([0, 1].map(|sign| (sign as usize, Ok(difference().chain([Z::of(sign)]).collect()))).into())
}
