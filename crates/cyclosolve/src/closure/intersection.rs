//! The intersection of two unions of cosets, each with all its conjugates over Q.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arith::Int;
use crate::support::{Result, interrupt, parallel};
use crate::torus::Coset;

/// Rules 30 and 51: the intersections of a conjugate from each list, one of each Galois orbit, sorted. Cosets of one
/// lattice should stand together.
pub(crate) fn intersections(left: &[Coset], right: &[Coset]) -> Result<Vec<Coset>> {
    let [left, right] = [left, right].map(|list| Vec::from_iter(list.chunk_by(|a, b| a.lattice() == b.lattice())));
    let mut all = FxHashSet::default();
    for left in left {
        all.extend(parallel::map(&right, |right| of_two_lattices(left, right)).into_iter().flatten());
        interrupt::check()?;
    }
    let mut all = Vec::from_iter(all);
    all.sort_unstable();
    Ok(all)
}

/// Rules 30 and 51: two cosets meet exactly if they agree on the vectors that their lattices share. Once both are canonical
/// there, with the order d, the conjugations that keep this are those that are 1 modulo d.
fn of_two_lattices(left: &[Coset], right: &[Coset]) -> Vec<Coset> {
    let shared = Arc::new(left[0].lattice().intersection(right[0].lattice()));
    let (mut by_shared, mut found) = (FxHashMap::<Coset, Vec<Coset>>::default(), Vec::new());
    right
        .iter()
        .map(|coset| coset.aligned_on(&shared))
        .for_each(|(key, own)| by_shared.entry(key).or_default().push(own));
    for (key, left) in left.iter().map(|coset| coset.aligned_on(&shared)) {
        for right in by_shared.get(&key).into_iter().flatten().take_while(|_| !interrupt::is_raised()) {
            let (common, d) = (left.order().gcd(right.order()), key.order());
            let twists = right.conjugates_modulo(common, Int::ONE.modulo(d), d.clone());
            found.extend(twists.map(|twist| left.intersection(&twist).expect("they agree").into_canonical(&Int::ONE)));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::support::effort;
    use crate::torus::coset::tests::random_coset;

    #[test]
    fn agrees_with_intersecting_all_conjugates() {
        let (mut rng, mut met) = (fastrand::Rng::with_seed(51), 0);
        for _ in 0..300 * effort() {
            let [left, right] = [(); 2].map(|()| {
                let own = [(); 3].map(|()| random_coset(&mut rng, 3));
                Vec::from_iter(own.iter().flat_map(|own| [1, 2, 3].map(|k| own.power(&k.into()))))
            });
            let conjugates = Vec::from_iter(right.iter().flat_map(|coset| coset.conjugates(&Int::ONE)));
            let naive = left.iter().flat_map(|left| conjugates.iter().filter_map(|right| left.intersection(right)));
            let naive = Vec::from_iter(BTreeSet::from_iter(naive.map(|coset| coset.into_canonical(&Int::ONE))));
            assert_eq!(intersections(&left, &right).unwrap(), naive);
            met += naive.len();
        }
        assert!(met > 3000, "{met}");
    }
}
