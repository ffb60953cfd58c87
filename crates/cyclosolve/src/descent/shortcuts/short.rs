//! A short equation is solved once, in general, and its solutions are substituted.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use crate::arith::{Int, Scalar, prime_factors, subtract_multiple};
use crate::closure::Closure;
use crate::descent::node::{Descent, Equations, TidySystem};
use crate::descent::transcript::Transcript;
use crate::support::interrupt;
use crate::torus::Coset;
use crate::tuning;

/// For each child: its place among the cases that the checker expects, and its binomials one after another.
pub(crate) type Branches<Z> = Vec<(usize, Vec<Z>)>;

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

/// The solutions of the linear equations met so far, by their sorted positive coefficients. It is emptied when full.
#[derive(Default)]
pub(crate) struct LinearSolutions(RwLock<FxHashMap<Vec<i64>, Arc<[LinearOrbit]>>>);

impl LinearSolutions {
    /// Rule 25: `None` if the search was interrupted.
    fn of(&self, weights: &[i64], descent: &dyn Descent) -> Option<Arc<[LinearOrbit]>> {
        if let Some(known) = self.0.read().ok()?.get(weights) {
            return Some(known.clone());
        }
        let closure = Closure::of(weights.len() - 1, Int::ONE, descent.solve_aside(&linear_equation(weights))).ok()?;
        let orbit = |coset: &Coset| {
            let signs = coset.part_of_order_dividing(&Int::TWO);
            let rows = signs.lattice().rows().zip(signs.numerators());
            let binomials = rows.map(|(row, sign)| row.iter().chain([sign]).map(Int::to_i64).collect());
            let prime = prime_factors(coset.order().to_i64()?.try_into().ok()?).last().unwrap_or(1);
            Some(LinearOrbit { prime, binomials: binomials.collect::<Option<_>>()? })
        };
        let mut orbits: Vec<LinearOrbit> = closure.cosets.iter().map(orbit).collect::<Option<_>>()?;
        orbits.sort();
        orbits.dedup_by(|later, first| later.binomials == first.binomials);
        interrupt::check().ok()?;
        let (orbits, mut known) = (Arc::<[LinearOrbit]>::from(orbits), self.0.write().ok()?);
        if known.len() >= tuning::REMEMBERED_EQUATIONS {
            known.clear();
        }
        known.insert(weights.to_vec(), orbits.clone());
        Some(orbits)
    }
}

/// Rule 25: the binomials of each orbit of solutions of an equation that is within the bound; `None` if those of one
/// are implied.
pub(crate) fn substituted<Z: Scalar>(
    system: &TidySystem<Z>,
    range: std::ops::Range<usize>,
    bound: u64,
    linear: &LinearSolutions,
    descent: &dyn Descent,
    transcript: &mut Transcript,
) -> Option<Branches<Z>> {
    let (equations, rank) = (&system.equations, system.rank());
    let mut terms: Vec<usize> = range.collect();
    terms.sort_by_key(|&term| equations.coefficients[term].magnitude());
    let weights = terms.iter().map(|&term| equations.coefficients[term].magnitude().to_word());
    let weights: Vec<i64> = weights.collect::<Option<_>>()?;
    let orbits = linear.of(&weights, descent)?;
    // The unknown yᵢ is minus the monomial with these exponents and this sign.
    let is_negative = |term: usize| equations.coefficients[term].is_below_zero();
    let unknown = |&term: &usize| {
        let exponents = equations.exponent(terms[0]).iter().zip(equations.exponent(term)).map(|(a, b)| a.minus(b));
        exponents.chain([Z::of((is_negative(term) != is_negative(terms[0])).into())])
    };
    let negated: Vec<Z> = terms[1..].iter().flat_map(unknown).collect();
    let mut lists = Vec::with_capacity(orbits.len());
    for (place, orbit) in orbits.iter().filter(|orbit| u64::from(orbit.prime) <= bound).enumerate() {
        let (mut list, mut is_possible) = (Vec::with_capacity(orbit.binomials.len() * (rank + 1)), true);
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
            if row[..rank].iter().all(Z::is_zero) {
                is_possible &= !row[rank].is_odd();
                list.truncate(start);
            }
        }
        match (is_possible, list.is_empty()) {
            (true, true) => return None,
            (true, false) => lists.push((place, list)),
            (false, _) => {}
        }
    }
    if transcript.is_on() {
        transcript.step("use").lemma(&weights.iter().map(i64::to_string).collect::<Vec<_>>().join("+"));
        transcript.vector(&negated.iter().map(Z::negated).collect::<Vec<Z>>());
    }
    Some(lists)
}
