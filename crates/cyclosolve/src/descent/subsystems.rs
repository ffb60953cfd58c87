//! The subsystems of a node: sets of its equations that have few directions in common, and are cheaper apart than together.

use super::node::{Node, TidySystem, UNBOUNDED};
use super::switches::{Shortcut, Switches};
use crate::arith::{Int, Prime, Rational, Scalar};
use crate::lattice::Lattice;
use crate::torus::{Polynomial, System, Term};
use crate::tuning;

/// Stored progress nests as deep as subsystems do, and a reader of JSON has a limit.
const MOST_NESTED: u8 = 8;

/// Some equations of a node, with all that its binomials say about their differences.
pub(crate) struct Subsystem {
    /// The basis of its lattice of differences, in the node's coordinates.
    pub(crate) basis: Vec<Vec<Int>>,
    /// In that basis.
    pub(crate) system: System,
    /// The dimension of the solutions of its binomials.
    pub(crate) freedom: usize,
}

impl Subsystem {
    /// Rule 51: the subsystem with these equations. Stored progress relies on its basis.
    pub(crate) fn of(system: &TidySystem<Int>, chosen: &[usize]) -> Subsystem {
        let equations = &system.equations;
        let terms = chosen.iter().flat_map(|&k| equations.range(k));
        let lattice = Lattice::spanned_by(system.rank(), terms.map(|term| equations.exponent(term)));
        let (rank, signed) = (lattice.rank(), lattice.rows().flat_map(|row| row.iter().cloned().chain([Int::ZERO])));
        let relations = system.relations(&Vec::from_iter(signed));
        let term = |exponents, coefficient| Term { exponents, phase: Rational::ZERO, coefficient };
        let own = |k: usize| {
            let exponents = lattice.coordinates(equations.exponent(k)).expect("it is one of the generators");
            term(exponents, equations.coefficients[k].clone())
        };
        let binomial = |row: &[Int]| {
            let constant = Int::from(if row[rank].is_odd() { 1 } else { -1 });
            Polynomial::from(vec![term(row[..rank].to_vec(), Int::ONE), term(vec![Int::ZERO; rank], constant)])
        };
        let own = chosen.iter().map(|&k| equations.range(k).map(own).collect());
        let system = System { unknowns: rank, equations: own.chain(relations.rows().map(binomial)).collect() };
        Subsystem { basis: lattice.basis(), system, freedom: rank - relations.rank() }
    }
}

/// Rule 51: sets that hold every equation between them, if the node is likely to gain from being taken apart. Linked
/// sets come in an order in which each is linked to the earlier ones.
pub(crate) fn subsystems<Z: Scalar>(
    system: &TidySystem<Z>,
    node: &Node,
    switches: Switches,
) -> Option<Vec<Vec<usize>>> {
    let (equations, freedom) = (&system.equations, system.rank() - system.binomials.rank());
    let dependent = equations.terms().saturating_sub(equations.count() + freedom);
    let is_worth = switches.allow(Shortcut::Subsystems)
        && switches.nesting < MOST_NESTED
        && equations.count().min(freedom) > 1
        && (switches.is_eager || tuning::subsystems_pay(dependent, node.bound, node.stabiliser.numbers.len()));
    let directions = is_worth.then(|| Directions::of(system))??;
    // A short equation may fix the shared directions, and spare a long one the search of them.
    let is_long = |&k: &usize| directions.bases[k].is_empty() || equations.range(k).len() >= tuning::LINKED_TERMS;
    let peeled = |set: Vec<usize>| match switches.is_eager || node.bound == UNBOUNDED && set.iter().all(is_long) {
        true => directions.peeled(set, switches.threshold(tuning::OWN_DIRECTIONS, 1)),
        false => vec![set],
    };
    Some(Vec::from_iter(directions.independent().into_iter().flat_map(peeled))).filter(|sets| sets.len() > 1)
}

/// For each equation, a basis of the span of its differences beside the binomials. It is taken modulo a prime, which only
/// affects the choice of the subsystems.
struct Directions {
    prime: Prime,
    /// The length of a vector.
    freedom: usize,
    bases: Vec<Vec<u32>>,
}

impl Directions {
    /// `None` if one equation has all directions, as it has in most nodes.
    fn of<Z: Scalar>(system: &TidySystem<Z>) -> Option<Directions> {
        let (prime, equations, rank) = (Prime::new(65_521), &system.equations, system.rank());
        let forms = prime.annihilator(system.binomials.rows(), rank);
        let (freedom, mut bases) = (forms.len() / rank, Vec::new());
        for range in (0..equations.count()).rev().map(|equation| equations.range(equation)) {
            let mut basis = Vec::new();
            // The terms are sorted, so those from the two ends are the least alike.
            for k in 1..range.len() {
                let term = if k % 2 == 1 { range.end - k.div_ceil(2) } else { range.start + k / 2 };
                basis.extend(forms.chunks_exact(rank).map(|form| prime.value(form, equations.exponent(term))));
                if basis.len() >= freedom * freedom || k + 1 == range.len() {
                    prime.echelon(&mut basis, freedom.max(1), 0);
                    if basis.len() == freedom * freedom {
                        return None;
                    }
                }
            }
            bases.push(basis);
        }
        bases.reverse();
        Some(Directions { prime, freedom, bases })
    }

    fn span(&self, equations: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let mut rows = Vec::from_iter(equations.into_iter().flat_map(|k| &self.bases[k]).copied());
        self.prime.echelon(&mut rows, self.freedom, 0);
        rows
    }

    fn rank(&self, equations: impl IntoIterator<Item = usize>) -> usize {
        self.span(equations).len() / self.freedom
    }

    /// Those of a set that have no direction but the ones of some equations.
    fn closure(&self, equations: &[usize], set: &[usize]) -> Vec<usize> {
        let span = self.span(equations.iter().copied());
        let lies_in = |&k: &usize| {
            let mut rows = [&span[..], &self.bases[k]].concat();
            self.prime.echelon(&mut rows, self.freedom, 0);
            rows.len() == span.len()
        };
        set.iter().copied().filter(lies_in).collect()
    }

    /// The least sets whose spans are independent, those of the fewest directions first. An equation without a direction is
    /// in all of them.
    ///
    /// With the vectors as columns, each row of the reduced echelon form of a direct sum lies within one summand.
    fn independent(&self) -> Vec<Vec<usize>> {
        let (columns, count) = (self.bases.concat(), self.bases.len());
        let owners =
            Vec::from_iter((0..count).flat_map(|k| std::iter::repeat_n(k, self.bases[k].len() / self.freedom)));
        let mut rows =
            Vec::from_iter((0..self.freedom).flat_map(|j| columns.iter().skip(j).step_by(self.freedom)).copied());
        self.prime.echelon(&mut rows, owners.len().max(1), 0);
        // Each equation bears the name of one equation of its set.
        let mut names = Vec::from_iter(0..count);
        for row in rows.chunks_exact(owners.len().max(1)) {
            let met = Vec::from_iter(owners.iter().zip(row).filter(|(_, x)| **x != 0).map(|(&k, _)| names[k]));
            names.iter_mut().filter(|name| met.contains(name)).for_each(|name| *name = met[0]);
        }
        let has_directions = |k: usize| !self.bases[k].is_empty();
        let set = |name: usize| Vec::from_iter((0..count).filter(|&k| names[k] == name || !has_directions(k)));
        let mut sets = Vec::from_iter((0..count).filter(|&k| names[k] == k && has_directions(k)).map(set));
        sets.sort_by_cached_key(|set| set.iter().map(|&k| self.bases[k].len()).sum::<usize>());
        sets
    }

    /// Takes from a set one equation after another, with those that lie in its span. Both it and the rest must have at least
    /// `own` directions of their own, and no more than that in common.
    fn peeled(&self, mut set: Vec<usize>, own: usize) -> Vec<Vec<usize>> {
        let mut peeled = Vec::new();
        let peel = |set: &[usize]| {
            let whole = self.rank(set.iter().copied());
            set.iter()
                .rev()
                .filter(|&&k| (own..=whole.saturating_sub(own)).contains(&(self.bases[k].len() / self.freedom)))
                .find_map(|&k| {
                    let first = self.closure(&[k], set);
                    let rest = Vec::from_iter(set.iter().copied().filter(|k| !first.contains(k)));
                    let (a, b) = (self.rank([k]), self.rank(rest.iter().copied()));
                    let (least, common) = (whole - a.max(b), a + b - whole);
                    (least >= own && common <= least).then(|| (first, self.closure(&rest, set)))
                })
        };
        while let Some((first, rest)) = peel(&set) {
            peeled.push(first);
            set = rest;
        }
        peeled.push(set);
        peeled.reverse();
        peeled
    }
}
