//! Removing from a closure the components on which a polynomial vanishes identically.
//!
//! On a component, monomials whose quotient is not constant are linearly independent. So a polynomial vanishes on it
//! exactly if each class of its terms does, modulo the saturation of the lattice.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use crate::arith::{Factorisation, Int, Rational};
use crate::closure::Closure;
use crate::lattice::Lattice;
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, Polynomial, System, Term, conductor};
use crate::{descent, tuning};

/// The most parts into which an entry is cut at once, and the most bits that all its parts may take.
const MAX_PARTS: usize = 100_000;
const MAX_BITS: u64 = 1 << 28;

fn too_large() -> Refusal {
    Refusal::TooLarge(
        "a condition `!=` or a denominator removes some components of a very large set of solutions, and the rest has \
         no short description that could be found: solve without it, and remove its zeros from that answer"
            .into(),
    )
}

/// The closure of the points of `closure` at which no exclusion is zero. Its field holds their coefficients too.
pub(super) fn without_zeros(closure: &Closure, exclusions: &[&Polynomial]) -> Result<Closure> {
    let exclusions: Vec<Polynomial> = exclusions.iter().map(|f| Polynomial::without_common_phase(f.terms())).collect();
    let field = closure.field.lcm(&conductor(&exclusions));
    let mut cosets = over_larger_field(closure, &field)?;
    // A part of a list of maximal connected cosets is such a list.
    if cosets.chunk_by(|a, b| a.lattice() == b.lattice()).all(|run| run[0].component_count().is_one()) {
        let binomials: Vec<_> = exclusions.iter().map(Polynomial::as_binomial).collect();
        let is_excluded = |coset: &Coset| {
            exclusions.iter().zip(&binomials).any(|(f, binomial)| match binomial {
                Some((exponents, angle)) => coset.angle_of(exponents).as_ref() == Some(angle),
                None => f.vanishes_on(coset),
            })
        };
        let mut cosets: Vec<Coset> =
            cosets.into_par_iter().filter(|coset| !interrupt::is_raised() && !is_excluded(coset)).collect();
        cosets.par_sort();
        return interrupt::check().map(|()| Closure { unknowns: closure.unknowns, field, cosets, orbits: None });
    }
    for f in &exclusions {
        let parts = cosets.par_iter().map(|coset| nonzero_parts(coset, f, &field));
        cosets = parts.collect::<Result<Vec<_>, _>>()?.concat();
    }
    if field == closure.field && cosets == closure.cosets {
        return Ok(closure.clone());
    }
    Closure::of(closure.unknowns, field, cosets)
}

/// The orbits over Q(ζ_field) into which the entries fall.
pub(super) fn over_larger_field(closure: &Closure, field: &Int) -> Result<Vec<Coset>> {
    if *field == closure.field {
        return Ok(closure.cosets.clone());
    }
    let mut cosets = Vec::new();
    for coset in &closure.cosets {
        let (old, new) = (closure.field.gcd(coset.order()), field.gcd(coset.order()));
        new.div_exact(&old).to_usize().filter(|&count| count <= MAX_PARTS).ok_or_else(too_large)?;
        cosets.extend(coset.conjugates_modulo(new, Int::ONE.modulo(&old), old).map(|part| part.into_canonical(field)));
        interrupt::check()?;
    }
    Ok(cosets)
}

/// Rule 38: cosets whose conjugates make up the components of the conjugates of `coset` on which `f` does not vanish.
fn nonzero_parts(coset: &Coset, f: &Polynomial, field: &Int) -> Result<Vec<Coset>> {
    interrupt::check()?;
    let (lattice, saturation) = (coset.lattice(), coset.lattice().saturation());
    let mut classes: BTreeMap<Vec<Int>, Vec<Term>> = BTreeMap::new();
    // Whether f vanishes on a component depends only on the angles of this lattice.
    let mut finer = Lattice::clone(lattice);
    for term in f.terms() {
        let mut key = term.exponents.clone();
        saturation.reduce(&mut key);
        let class = classes.entry(key).or_default();
        class.push(term.clone());
        finer.insert(&mut term.exponents.iter().zip(&class[0].exponents).map(|(x, y)| x - y).collect::<Vec<_>>());
    }
    if classes.values().any(|class| class.len() == 1) {
        return Ok(vec![coset.clone()]);
    }
    if lattice.index_in(&finer) <= tuning::PARTS_ONE_BY_ONE.into() {
        let extension = lattice.extension_to(&Arc::new(finer));
        let parts = extension.of(coset);
        let (zeros, rest): (Vec<_>, Vec<_>) = parts.partition(|part| f.vanishes_on(part));
        return Ok(if zeros.is_empty() { vec![coset.clone()] } else { rest });
    }
    let equations = classes.values().map(|class| Polynomial::without_common_phase(class)).collect();
    let zeros = descent::solve(&System { unknowns: coset.unknowns(), equations })?;
    let mut parts = vec![coset.clone()];
    for zero in over_larger_field(&zeros, field)? {
        parts = subtract(parts, &zero, field)?;
    }
    Ok(parts)
}

/// The orbits of `pending` without that of `zero`, whose lattice lies in the saturation of theirs.
///
/// An orbit that is neither inside nor apart is cut along a lattice of prime index, which makes few orbits.
fn subtract(mut pending: Vec<Coset>, zero: &Coset, field: &Int) -> Result<Vec<Coset>> {
    let (mut outside, mut primes, mut bits) = (Vec::new(), Vec::<Int>::new(), 0);
    while let Some(coset) = pending.pop() {
        interrupt::check()?;
        bits += coset.lattice().rows().flatten().map(|x| x.bits() + 64).sum::<u64>() + (1 << 10);
        if bits > MAX_BITS {
            return Err(too_large());
        }
        if zero.conjugates(field).all(|conjugate| conjugate.intersection(&coset).is_none()) {
            outside.push(coset);
            continue;
        }
        if coset.lies_in_orbit(zero, field) {
            continue;
        }
        let lattice = coset.lattice();
        let row = zero.lattice().rows().find(|row| !lattice.contains(row)).expect("else it is inside or apart");
        let order = lattice.index_in(&Lattice::spanned_by(lattice.width(), lattice.rows().chain([row])));
        if !primes.iter().any(|p| p.divides(&order)) {
            primes.extend(Factorisation::of(&order)?.primes.into_iter().map(|(p, _)| p));
        }
        let p = primes.iter().find(|p| p.divides(&order)).ok_or_else(too_large)?;
        let times = |k: &Int| row.iter().map(|x| x * k).collect::<Vec<Int>>();
        let angle = coset.angle_of(&times(&order)).expect("that multiple is in the lattice");
        // Conjugation at a new prime fixes one of the p-th roots of the angle, and permutes all the others.
        let turns: Vec<Int> = if let Some(inverse) = (coset.order() * field).inverse_modulo(p) {
            let fixed = -(angle.numerator() * inverse * coset.order().div_exact(angle.denominator()) * field);
            vec![&fixed + Int::ONE, fixed]
        } else {
            (0..p.to_usize().filter(|&p| p <= MAX_PARTS).ok_or_else(too_large)?).map(Int::from).collect()
        };
        let part = |k: Int| {
            let root = (times(&order.div_exact(p)), (&angle + Rational::from(k)).over(&p.clone().into()));
            let part = Coset::of_binomials(coset.unknowns(), coset.binomials().chain([root]));
            part.expect("every root extends the character").canonical(field)
        };
        pending.extend(turns.into_iter().map(part).collect::<BTreeSet<_>>());
    }
    Ok(outside)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::effort;

    fn components(closure: &Closure) -> BTreeSet<Coset> {
        let conjugates = closure.cosets.iter().flat_map(|coset| coset.conjugates(&closure.field));
        conjugates.flat_map(|coset| coset.components()).collect()
    }

    #[test]
    fn exactly_the_components_inside_the_zeros_go() {
        let (mut rng, mut cut) = (fastrand::Rng::with_seed(43), 0);
        for _ in 0..200 * effort() {
            // The size decides between testing the parts and solving for the zeros.
            let (size, order) = (rng.choice([1, 4, 30, 280, 303]).unwrap(), rng.choice([1, 2, 3, 4, 6]).unwrap());
            let rows = [[size, 0], [rng.i32(0..3), rng.i32(1..3)]].map(|row| row.map(Int::from));
            let lattice = Lattice::spanned_by(2, &rows[..rng.usize(1..3)]);
            let numerators = (0..lattice.rank()).map(|_| rng.i32(0..order).into()).collect();
            let coset = Coset::new(lattice, numerators, &order.into()).canonical(&Int::ONE);
            let closure = Closure { unknowns: 2, field: Int::ONE, cosets: vec![coset], orbits: None };
            let term = |_| Term {
                exponents: vec![rng.i32(0..4).into(), (rng.i32(0..4) / 3).into()],
                phase: Rational::new(rng.choice([0, 0, 0, 0, 6, 6, 3, 4]).unwrap(), 12),
                coefficient: Int::ONE,
            };
            let f: Polynomial = (0..2 + size % 3 % 2).map(term).collect();
            let mut expected = components(&closure);
            let before = expected.len();
            expected.retain(|component| !f.vanishes_on(component));
            cut += usize::from(size > 256 && !expected.is_empty() && expected.len() < before);
            assert_eq!(components(&without_zeros(&closure, &[&f]).unwrap()), expected, "{closure:?} {f:?}");
        }
        assert!(cut > 0, "no large entry was cut");
    }

    #[test]
    fn a_point_is_removed_from_very_many() {
        for size in [Int::from(10).pow(100), Int::from(1_000_000_007).pow(2)] {
            let cosets = vec![Coset::of_binomials(1, [(vec![size.clone()], Rational::ZERO)]).unwrap()];
            let closure = Closure { unknowns: 1, field: Int::ONE, cosets, orbits: None };
            let rest = without_zeros(&closure, &[&Polynomial::of([(1, [1]), (-1, [0])])]).unwrap();
            assert_eq!(rest.component_counts().unwrap()[0], size - Int::ONE);
        }
    }
}
