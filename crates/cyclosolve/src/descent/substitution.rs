//! A system of short equations, solved one equation at a time: the solutions of each are put into the others.

use std::collections::BTreeSet;
use std::iter::from_fn;
use std::sync::Arc;

use super::memory::Memory;
use super::shortcuts::Remembering;
use crate::arith::{Int, combination, dot};
use crate::lattice::Lattice;
use crate::support::Result;
use crate::symmetry::{SymmetryGroup, Word};
use crate::torus::{Coset, Polynomial, System};
use crate::tuning;

/// A block all of whose equations are short.
pub(crate) struct ShortSystem {
    equations: Vec<ShortEquation>,
    /// By the weights and twice the order of a coset: the solutions, up to the conjugations that fix such a coset.
    solutions: Memory<(Vec<i64>, Int), Arc<[Coset]>>,
    parts: Memory<Situation, Option<Arc<[Part]>>>,
}

/// The equation a₀ + a₁y₁ + … + aₖyₖ = 0 with positive weights, in signed monomials y.
pub(crate) struct ShortEquation {
    pub(crate) weights: Vec<i64>,
    /// For each y its exponents, and then 1 if it has a minus sign.
    pub(crate) unknowns: Vec<Vec<Int>>,
}

/// The weights, the values that the y take on a coset, and twice the order of that coset.
type Situation = (Vec<i64>, Coset, Int);

/// A part of a coset on which an equation holds, and the lattice of a larger one among the parts, if there is one.
pub(crate) type Part = (Coset, Option<Arc<Lattice>>);

/// What becomes of a coset.
pub(crate) enum Fate<'a> {
    Solves,
    /// It waits for the others of its orbit, as this least image: its preimage under the word.
    Moves(Coset, Word),
    Falls(&'a ShortEquation, Vec<Part>),
}

/// The cosets whose solutions are still to be found.
#[derive(Default)]
pub(crate) struct Frontier {
    fresh: BTreeSet<Coset>,
    /// Those that are the least of their orbits, and have many parts.
    least: BTreeSet<Coset>,
}

impl Frontier {
    pub(crate) fn insert(&mut self, coset: Coset, is_least: bool) {
        if is_least {
            self.fresh.remove(&coset);
            self.least.insert(coset);
        } else if !self.least.contains(&coset) {
            self.fresh.insert(coset);
        }
    }

    /// Takes out some that are due, and says whether they are least images. Those come last, and the largest of them
    /// first, so that all cosets of an orbit have met by then. The smallest fresh ones come first, which keeps them few.
    pub(crate) fn next(&mut self) -> Option<(Vec<Coset>, bool)> {
        let (are_least, (fresh, least)) = (self.fresh.is_empty(), tuning::SUBSTITUTED_TOGETHER);
        let due = match are_least {
            false => Vec::from_iter(from_fn(|| self.fresh.pop_last()).take(fresh)),
            true => {
                let largest = self.least.first()?.dimension();
                let count = self.least.iter().take(least).filter(|coset| coset.dimension() == largest).count();
                Vec::from_iter(from_fn(|| self.least.pop_first()).take(count))
            }
        };
        Some((due, are_least))
    }

    /// Each with whether it is a least image, the next that are due last.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&Coset, bool)> {
        self.least.iter().rev().map(|coset| (coset, true)).chain(self.fresh.iter().map(|coset| (coset, false)))
    }
}

impl ShortEquation {
    fn of(equation: &Polynomial) -> Option<ShortEquation> {
        let mut terms = Vec::from_iter(equation.terms());
        terms.sort_by_key(|term| term.coefficient.abs());
        let weights = terms.iter().map(|term| term.coefficient.abs().to_i64()).collect::<Option<_>>()?;
        let (first, others) = terms.split_first().filter(|_| terms.len() <= tuning::SUBSTITUTED_TERMS)?;
        let unknowns = others.iter().map(|term| {
            let sign = u32::from(term.coefficient.is_negative() != first.coefficient.is_negative());
            term.exponents.iter().zip(&first.exponents).map(|(a, b)| a - b).chain([sign.into()]).collect()
        });
        Some(ShortEquation { weights, unknowns: unknowns.collect() })
    }

    /// The points of a coset at which the y lie in a given one.
    pub(crate) fn preimage(&self, values: &Coset, within: &Coset) -> Option<Coset> {
        let rows = values.lattice().rows().zip(values.numerators()).map(|(row, numerator)| {
            let mut row = combination(row, &self.unknowns, within.unknowns() + 1);
            let sign = row.pop().expect("the sign is there");
            (row, numerator * Int::TWO + sign * values.order())
        });
        within.cut_by(rows, &(values.order() * Int::TWO))
    }

    /// Rule 48: the values that the y take on a coset. Its rows with pivot 1 are used up in reducing the y, so only the
    /// others take part in a relation.
    fn values_on(&self, coset: &Coset) -> Coset {
        let (lattice, count, denominator) = (coset.lattice(), self.unknowns.len(), coset.order() * Int::TWO);
        let (width, mut quotients) = (lattice.width(), Vec::new());
        let (mut tracked, mut relations) = (Lattice::with_tail(width, count + 1), Vec::new());
        for i in (0..lattice.rank()).filter(|&i| !lattice.pivot(i).is_one()) {
            let tail = vec![Int::ZERO; count];
            tracked.insert(&mut [lattice.row(i), &tail, &[&coset.numerators()[i] * -Int::TWO]].concat());
        }
        for (i, unknown) in self.unknowns.iter().enumerate() {
            let mut row = Vec::with_capacity(width + count + 1);
            row.extend_from_slice(&unknown[..width]);
            quotients.clear();
            lattice.divide(&mut row, &mut quotients);
            row.extend((0..count).map(|j| Int::from(u32::from(i == j))));
            row.push(dot(&quotients, coset.numerators()) * Int::TWO + &unknown[width] * coset.order());
            tracked.insert(&mut row);
            relations.push((row[width..width + count].to_vec(), row[width + count].clone()));
        }
        Coset::of_rows(count, relations, &denominator).expect("the coset has a point")
    }
}

impl ShortSystem {
    pub(crate) fn of(system: &System) -> Option<ShortSystem> {
        let applies = system.equations.len() > 1 && system.equations.iter().all(|f| f.terms().len() > 1);
        let equations = applies.then(|| system.equations.iter().map(ShortEquation::of).collect::<Option<_>>())??;
        Some(ShortSystem { equations, solutions: Memory::default(), parts: Memory::default() })
    }

    /// Rule 48: divides a coset by the equation that leaves it the least freedom, of those that do not hold on it.
    pub(crate) fn fate(
        &self,
        coset: &Coset,
        group: Option<&SymmetryGroup>,
        descent: &dyn Remembering,
    ) -> Result<Fate<'_>> {
        let mut equations = Vec::from_iter(self.equations.iter().map(|equation| (equation.values_on(coset), equation)));
        equations.sort_by_key(|(values, _)| values.dimension());
        let mut best: Option<(usize, &ShortEquation, Arc<[Part]>)> = None;
        for (values, equation) in equations {
            let dimension = values.dimension();
            if best.as_ref().is_some_and(|(least, _, parts)| *least < dimension || parts.is_empty()) {
                break;
            }
            let situation = (equation.weights.clone(), values, coset.order() * Int::TWO);
            let parts = self.parts.get_or_make(situation, |situation| self.parts(situation, descent))?;
            if let Some(parts) = parts.filter(|parts| best.as_ref().is_none_or(|best| parts.len() < best.2.len())) {
                best = Some((dimension, equation, parts));
            }
        }
        let Some((_, equation, parts)) = best else { return Ok(Fate::Solves) };
        if let Some(group) = group.filter(|_| parts.len() >= descent.switches().threshold(tuning::MANY_PARTS, 1)) {
            return group.least(coset).map(|(image, word)| Fate::Moves(image, word));
        }
        let placed = |values: &Coset| equation.preimage(values, coset).expect("the y take these values");
        let wider = |lattice: &Arc<Lattice>, own: &Coset| {
            placed(&own.widened_to(lattice).expect("it lies in that part")).lattice().clone()
        };
        let part = |(own, lattice): &Part| {
            (placed(own).into_canonical(&Int::ONE), lattice.as_ref().map(|lattice| wider(lattice, own)))
        };
        Ok(Fate::Falls(equation, parts.iter().map(part).collect()))
    }

    /// Rule 48: the solutions among the values, up to the conjugations that fix the coset; `None` if all are.
    fn parts(&self, (weights, values, order): &Situation, descent: &dyn Remembering) -> Result<Option<Arc<[Part]>>> {
        let solutions = self.solutions.get_or_make((weights.clone(), order.clone()), |_| {
            let solved = descent.linear().of(weights, descent)?;
            let twists =
                |own: &'_ Coset| Vec::from_iter(own.conjugates_modulo(own.order().gcd(order), Int::ZERO, Int::ONE));
            Ok(solved.cosets.iter().flat_map(twists).collect())
        })?;
        let mut parts = Vec::from_iter(solutions.iter().filter_map(|solution| intersection(values, solution)));
        parts.sort_unstable();
        parts.dedup();
        // The first that holds a part is as large as any, and so lies in no other.
        let holder = |part: &Coset| {
            let larger = parts.iter().take_while(|other| other.dimension() > part.dimension());
            { larger }.find(|other| other.contains(part)).map(|other| other.lattice().clone())
        };
        Ok((!parts.contains(values)).then(|| parts.iter().map(|part| (part.clone(), holder(part))).collect()))
    }
}

/// Most solutions of a linear equation are points, which need only be put in.
fn intersection(values: &Coset, solution: &Coset) -> Option<Coset> {
    let (point, other) = match (solution.lattice().is_full(), values.lattice().is_full()) {
        (true, _) => (solution, values),
        (_, true) => (values, solution),
        _ => return values.intersection(solution),
    };
    let common = point.order() * other.order();
    let holds = |(row, numerator): (&[Int], &Int)| {
        let gap = dot(row, point.numerators()) * other.order() - numerator * point.order();
        common.divides(&gap)
    };
    other.lattice().rows().zip(other.numerators()).all(holds).then(|| point.clone())
}
