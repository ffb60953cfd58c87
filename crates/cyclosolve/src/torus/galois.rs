//! Galois conjugation of cosets over Q(ζ_field): the angles are multiplied by a unit that is 1 modulo `field`.

use std::sync::Arc;

use super::coset::Coset;
use crate::arith::{Factorisation, Int, Scalar, in_words, least_unit};
use crate::lattice::Lattice;
use crate::support::{Refusal, Result};

impl Coset {
    /// The coset with every angle multiplied by `k`.
    pub(crate) fn power(&self, k: &Int) -> Coset {
        Coset::new(self.lattice().clone(), self.numerators().iter().map(|x| x * k).collect(), self.order())
    }

    /// All conjugates, each once, this coset first. They are made lazily.
    pub(crate) fn conjugates(&self, field: &Int) -> impl Iterator<Item = Coset> + use<> {
        let coset = self.clone();
        self.multipliers(field).map(move |k| coset.power(&k))
    }

    /// The power that gives each conjugate.
    pub(crate) fn multipliers(&self, field: &Int) -> impl Iterator<Item = Int> + use<> {
        let (order, limit, step) = (self.order().clone(), self.order().clone(), field.gcd(self.order()));
        let candidates = std::iter::successors(Some(Int::ONE), move |k| Some(k + &step).filter(|k| *k < limit));
        candidates.filter(move |k| k.gcd(&order).is_one())
    }

    /// One conjugate over Q for each Galois orbit of the pairs (a conjugate of `other`, a conjugate of this coset).
    /// These are the units modulo the gcd of the two orders.
    pub(crate) fn twists_against(&self, other: &Coset) -> impl Iterator<Item = Coset> {
        self.conjugates_modulo(self.order().gcd(other.order()), Int::ZERO, Int::ONE)
    }

    /// One conjugate over Q for each unit modulo a divisor of the order, among `first`, `first + step`, … below it.
    pub(crate) fn conjugates_modulo(&self, divisor: Int, first: Int, step: Int) -> impl Iterator<Item = Coset> {
        let limit = divisor.clone();
        let classes = std::iter::successors(Some(first), move |k| Some(k + &step)).take_while(move |k| *k < limit);
        classes
            .filter_map(move |k| k.gcd(&divisor).is_one().then(|| self.power(&least_unit(&k, &divisor, self.order()))))
    }

    /// The conjugate whose angles come first in lexicographic order.
    ///
    /// The multipliers that keep the earlier angles are the units that are 1 modulo `fixed`. They take an angle u/d
    /// to exactly the u′/d with u′ prime to d and u′ ≡ u modulo gcd(fixed, d), so each angle is minimised in turn.
    pub(crate) fn into_canonical(self, field: &Int) -> Coset {
        let in_words = self.order().to_i64().and_then(|_| in_words(|| self.least_multiplier::<i64>(field)));
        let k = in_words.unwrap_or_else(|| self.least_multiplier::<Int>(field));
        self.into_conjugate(&k)
    }

    fn least_multiplier<Z: Scalar>(&self, field: &Int) -> Int {
        let order = Z::of_int(self.order());
        let (mut fixed, mut k) = (Z::of_int(&field.gcd(self.order())), Z::ONE);
        for numerator in self.numerators().iter().filter(|x| !x.is_zero()).map(Z::of_int) {
            if fixed == order {
                break;
            }
            let common = numerator.gcd(&order);
            let (own, d) = (numerator.div_exact(&common), order.div_exact(&common));
            let shared = fixed.gcd(&d);
            if shared == d {
                continue;
            }
            let u = own.times(&k).modulo(&d);
            let least = least_unit(&u, &shared, &d);
            // Solve (k + fixed·t)·own ≡ least (mod d) for t. Both factors of the slope are units modulo `free`.
            let free = d.div_exact(&shared);
            let (_, inverse, _) = fixed.div_exact(&shared).times(&own).extended_gcd(&free);
            k.add_product(&least.minus(&u).div_exact(&shared).times(&inverse).modulo(&free), &fixed, false);
            fixed = fixed.times(&free);
        }
        // The order is the least common multiple of the denominators, so k is now a unit modulo it.
        k.to_int()
    }

    /// The canonical conjugate over Q of the coset of a smaller lattice that holds this one, and a conjugate of this one
    /// that lies in it.
    pub(crate) fn aligned_on(&self, lattice: &Arc<Lattice>) -> (Coset, Coset) {
        let wider = self.widened_to(lattice).expect("it is a sublattice");
        let k = least_unit(&wider.least_multiplier::<Int>(&Int::ONE), wider.order(), self.order());
        (wider.into_conjugate(&k), self.clone().into_conjugate(&k))
    }

    pub(crate) fn canonical(&self, field: &Int) -> Coset {
        self.clone().into_canonical(field)
    }

    /// How many conjugates over Q(ζ_field) this coset has.
    ///
    /// The primes of the order that `field` lacks are needed. In an answer of the solver none exceeds the number of
    /// terms; an order from elsewhere is refused if they cannot be found.
    pub(crate) fn conjugate_count(&self, field: &Int) -> Result<Int> {
        let new = Factorisation::of(&self.order().part_prime_to(field))?;
        if !new.rest.is_one() {
            return Err(Refusal::TooLarge(format!("the order {} is too hard to factor", self.order())));
        }
        let lifts = self.order().div_exact(&self.order().gcd(field));
        Ok(new.primes.iter().fold(lifts, |count, (p, _)| &count - count.div_exact(p)))
    }

    /// The sublattice on which the angles are multiples of `1/n`, as the coset that holds this one.
    pub(crate) fn part_of_order_dividing(&self, n: &Int) -> Coset {
        let rows = self.lattice().rows().zip(self.numerators()).map(|(row, x)| [&[x * n], row].concat());
        let modulus = [vec![self.order().clone()], vec![Int::ZERO; self.unknowns()]].concat();
        let kernel = Lattice::kernel(1, self.unknowns(), std::iter::once(modulus).chain(rows));
        self.widened_to(&kernel.into()).expect("it is a sublattice")
    }

    /// Whether this one coset lies in the union of the conjugates of `outer`.
    pub(crate) fn lies_in_orbit(&self, outer: &Coset, field: &Int) -> bool {
        let inside = |outer: &Coset| {
            let widened = self.widened_to(outer.lattice())?;
            Some(widened.order() == outer.order() && widened.canonical(field) == outer.canonical(field))
        };
        // If the outer lattice is not in ours, this coset meets `index` cosets of it, a coset of a group of that
        // order. They are all conjugates only if they are χ^(1 + j·t) with t = order/index, all these being units.
        inside(outer).unwrap_or_else(|| {
            let (mine, order) = (self.lattice(), outer.order());
            let joined = Lattice::spanned_by(self.unknowns(), mine.rows().chain(outer.lattice().rows()));
            if joined.rank() != mine.rank() {
                return false;
            }
            let index = (0..mine.rank()).fold(Int::ONE, |index, i| index * mine.pivot(i).div_exact(joined.pivot(i)));
            if !index.divides(order) {
                return false;
            }
            let t = order.div_exact(&index);
            field.gcd(order).divides(&t)
                && index.part_prime_to(&t).is_one()
                && inside(&outer.part_of_order_dividing(&t)) == Some(true)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::arith::Int;
    use crate::support::effort;
    use crate::torus::coset::tests::random_coset;

    #[test]
    fn the_canonical_conjugate_is_the_least() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..2000 * effort() {
            let (coset, field) = (random_coset(&mut rng, 3), Int::from(rng.choice([1, 1, 3, 4, 5, 9, 12]).unwrap()));
            assert_eq!(Some(coset.canonical(&field)), coset.conjugates(&field).min());
            assert_eq!(coset.conjugate_count(&field), Ok(coset.conjugates(&field).count().into()));
        }
    }

    #[test]
    fn containment_in_an_orbit_agrees_with_the_components() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut spread = 0;
        for _ in 0..20_000 * effort() {
            let (unknowns, field) = (rng.usize(1..3), Int::from(rng.choice([1, 1, 3, 4]).unwrap()));
            let (inner, outer) = (random_coset(&mut rng, unknowns), random_coset(&mut rng, unknowns));
            let naive = inner.components().all(|c| outer.conjugates(&field).any(|o| o.contains(&c)));
            assert_eq!(inner.lies_in_orbit(&outer, &field), naive, "{inner:?} in {outer:?} over {field}");
            spread += usize::from(naive && inner.widened_to(outer.lattice()).is_none());
        }
        assert!(spread > 0, "no case lay across several conjugates");
    }
}
