//! A short equation is solved once, in general, and its solutions are substituted.

use std::ops::Range;
use std::sync::Arc;

use crate::arith::{Int, Prime, Scalar, in_words, prime_factors, subtract_multiple};
use crate::closure::Closure;
use crate::descent::memory::Memory;
use crate::descent::node::{Descent, Equations, TidySystem};
use crate::descent::transcript::Transcript;
use crate::lattice::Lattice;
use crate::support::Result;
use crate::torus::Coset;
use crate::tuning;

/// For each case: its place among those that the checker expects, and its binomials one after another, or else the place
/// of an earlier case that it lies in.
pub(crate) type Branches<Z> = Vec<(usize, std::result::Result<Vec<Z>, usize>)>;

/// The equation a₀ + a₁y₁ + … + aₖyₖ = 0.
pub(crate) fn linear_equation(weights: &[i64]) -> Equations<Int> {
    let rank = weights.len() - 1;
    let mut equation = Equations::new(rank);
    for (i, &weight) in weights.iter().enumerate() {
        equation.push(&(1..=rank).map(|j| Int::from(i64::from(i == j))).collect::<Vec<_>>(), weight.into());
    }
    equation.close();
    equation
}

/// What holds on one Galois orbit of solutions of a₀ + a₁y₁ + … + aₖyₖ = 0.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LinearOrbit {
    /// The binomials y^row = (−1)^tail.
    binomials: Vec<Vec<i64>>,
    /// The largest prime in the order of its points, at least.
    prime: u32,
}

/// The solutions of one linear equation.
pub(crate) struct Solved {
    /// The maximal cosets, one of each Galois orbit.
    pub(crate) cosets: Vec<Coset>,
    orbits: Vec<LinearOrbit>,
}

/// The solutions of the linear equations met so far, by their sorted positive coefficients.
#[derive(Default)]
pub(crate) struct LinearSolutions {
    orbits: Memory<Vec<i64>, Arc<Solved>>,
    fates: Memory<Situation, Fates>,
}

/// A search that keeps such solutions.
pub(crate) trait Remembering: Descent {
    fn linear(&self) -> &LinearSolutions;
}

/// The coefficients, the bound, and the binomials that hold among the unknowns.
type Situation = (Vec<i64>, u64, Lattice<i64>);

/// The orbits within a bound that do not contradict some binomials, by their places among all within it. With each, an
/// earlier one that it then lies in, if any. It is `None` if the binomials of an orbit hold already.
type Fates = Option<Arc<[(usize, Option<usize>)]>>;

impl LinearSolutions {
    /// Rule 25: it fails only after an interrupt.
    pub(crate) fn of(&self, weights: &[i64], descent: &dyn Descent) -> Result<Arc<Solved>> {
        self.orbits.get_or_make(weights.to_vec(), |_| Solved::of(weights, descent).map(Arc::new))
    }
}

impl Solved {
    fn of(weights: &[i64], descent: &dyn Descent) -> Result<Solved> {
        let closure = Closure::of(weights.len() - 1, Int::ONE, descent.solve_aside(&linear_equation(weights)))?;
        let orbit = |coset: &Coset| {
            let signs = coset.part_of_order_dividing(&Int::TWO);
            let rows = signs.lattice().rows().zip(signs.numerators());
            let binomials = rows.map(|(row, sign)| row.iter().chain([sign]).map(Int::to_i64).collect());
            let prime = prime_factors(coset.order().to_i64()?.try_into().ok()?).last().unwrap_or(1);
            Some(LinearOrbit { prime, binomials: binomials.collect::<Option<_>>()? })
        };
        let mut orbits: Vec<LinearOrbit> = closure
            .cosets
            .iter()
            .map(orbit)
            .collect::<Option<_>>()
            .expect("the solutions of a few terms have small orders");
        orbits.sort_by(|a, b| (a.binomials.len(), a).cmp(&(b.binomials.len(), b)));
        orbits.dedup_by(|later, first| later.binomials == first.binomials);
        Ok(Solved { cosets: closure.cosets, orbits })
    }
}

/// Rule 25: what becomes of the orbits where these binomials hold.
fn fates(orbits: &[&LinearOrbit], binomials: &Lattice<i64>) -> Fates {
    let holds = |lattice: &Lattice<i64>, row: &[i64]| {
        let mut rest = row.to_vec();
        lattice.reduce(&mut rest);
        rest.split_last().is_some_and(|(sign, rest)| !sign.is_odd() && rest.iter().all(|&x| x == 0))
    };
    in_words(|| {
        let mut fates: Vec<(usize, Option<usize>)> = Vec::new();
        for (place, orbit) in orbits.iter().enumerate() {
            let (mut lattice, mut has_grown) = (binomials.clone(), false);
            let is_consistent = orbit.binomials.iter().all(|row| {
                let mut row = row.clone();
                has_grown |= lattice.insert(&mut row);
                !row[lattice.width()].is_odd()
            });
            let holds_here = |&&(earlier, within): &&(usize, Option<usize>)| {
                within.is_none() && orbits[earlier].binomials.iter().all(|row| holds(&lattice, row))
            };
            match (is_consistent, has_grown) {
                (true, true) => fates.push((place, fates.iter().find(holds_here).map(|earlier| earlier.0))),
                (true, false) => return None,
                (false, _) => {}
            }
        }
        Some(fates.into())
    })
    .flatten()
}

/// Rule 25: the binomials of each orbit of solutions of an equation that is within the bound; `None` if those of one
/// are implied.
pub(crate) fn substituted<Z: Scalar>(
    system: &TidySystem<Z>,
    range: Range<usize>,
    bound: u64,
    descent: &dyn Remembering,
    transcript: &mut Transcript,
) -> Option<Branches<Z>> {
    let (equations, rank) = (&system.equations, system.rank());
    let mut terms: Vec<usize> = range.collect();
    terms.sort_by_key(|&term| equations.coefficients[term].magnitude());
    let weights = terms.iter().map(|&term| equations.coefficients[term].magnitude().to_word());
    let weights: Vec<i64> = weights.collect::<Option<_>>()?;
    let linear = descent.linear();
    let solved = linear.of(&weights, descent).ok()?;
    // The unknown yᵢ is minus the monomial with these exponents and this sign.
    let is_negative = |term: usize| equations.coefficients[term].is_below_zero();
    let unknown = |&term: &usize| {
        let exponents = equations.exponent(terms[0]).iter().zip(equations.exponent(term)).map(|(a, b)| a.minus(b));
        exponents.chain([Z::of((is_negative(term) != is_negative(terms[0])).into())])
    };
    let negated: Vec<Z> = terms[1..].iter().flat_map(unknown).collect();
    let orbits: Vec<&LinearOrbit> = solved.orbits.iter().filter(|orbit| u64::from(orbit.prime) <= bound).collect();
    let list = |orbit: &LinearOrbit| {
        let mut list = Vec::with_capacity(orbit.binomials.len() * (rank + 1));
        for binomial in &orbit.binomials {
            let start = list.len();
            list.resize(start + rank, Z::ZERO);
            list.push(Z::of(binomial[terms.len() - 1]));
            let row = &mut list[start..];
            for (&power, vector) in
                binomial.iter().zip(negated.chunks_exact(rank + 1)).filter(|(power, _)| **power != 0)
            {
                subtract_multiple(row, &Z::of(power), vector);
            }
            system.binomials.reduce(row);
            if row[..rank].iter().all(Z::is_zero) && !row[rank].is_odd() {
                list.truncate(start);
            } else if row[..rank].iter().all(Z::is_zero) {
                return None;
            }
        }
        Some(list)
    };
    // For a few orbits, it is enough to look at each binomial alone.
    let are_many =
        orbits.len() >= descent.switches().threshold(tuning::MANY_ORBITS, 0) && negated.iter().all(|x| x.bits() < 16);
    let is_small = |lattice: &Lattice<Z>| !Z::has_overflowed() && lattice.rows().flatten().all(|x| x.bits() < 16);
    let known = are_many.then(|| system.relations(&negated)).filter(is_small);
    let fates = match known {
        Some(relations) => linear
            .fates
            .get_or_make((weights.clone(), bound, relations.convert()), |key| Ok(fates(&orbits, &key.2)))
            .ok()??,
        None => (0..orbits.len()).map(|place| (place, None)).collect(),
    };
    let case = |&(place, within): &(usize, Option<usize>)| {
        Some((place, within.map_or_else(|| list(orbits[place]).map(Ok), |earlier| Some(Err(earlier)))?))
    };
    let lists: Branches<Z> = fates.iter().filter_map(case).collect();
    if lists.iter().any(|(_, list)| list.as_ref().is_ok_and(Vec::is_empty)) {
        return None;
    }
    if transcript.is_on() {
        transcript.step("use").linear_lemma(&weights);
        transcript.vector(&negated.iter().map(Z::negated).collect::<Vec<Z>>());
    }
    Some(lists)
}

/// Sorts equations by how many independent directions their terms still have beside the binomials, and then by their
/// length. The ranks are taken modulo a prime, which only affects the order.
pub(crate) fn most_constrained_first<Z: Scalar>(
    system: &TidySystem<Z>,
    mut equations: Vec<Range<usize>>,
) -> Vec<Range<usize>> {
    if equations.len() > 1 && system.binomials.rank() > 0 {
        let (prime, rank) = (Prime::new(65_521), system.rank());
        let forms = prime.annihilator(system.binomials.rows(), rank);
        equations.sort_by_cached_key(|range| {
            let values = |form| range.clone().map(move |term| prime.value(form, system.equations.exponent(term)));
            let mut rows: Vec<u32> = forms.chunks_exact(rank).flat_map(values).collect();
            prime.echelon(&mut rows, range.len(), 0);
            rows.len() / range.len()
        });
    }
    equations
}
