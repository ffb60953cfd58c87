//! The maximal connected components of a closure: counted without listing them, or listed lazily.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::entries::Closure;
use crate::arith::Int;
use crate::lattice::Lattice;
use crate::support::{Result, interrupt};
use crate::torus::Coset;

impl Coset {
    /// How many connected components of this one coset lie in none of the `others`.
    pub(crate) fn components_outside(&self, others: impl IntoIterator<Item = Coset>) -> Result<Int> {
        // Only an intersection of the full dimension holds components. Each is counted in the first that holds it.
        let mut parts = Vec::new();
        for other in others {
            interrupt::check()?;
            match self.intersection(&other).filter(|part| part.dimension() == self.dimension()) {
                Some(part) if part == *self => return Ok(Int::ZERO),
                part => parts.extend(part),
            }
        }
        parts.sort();
        parts.dedup();
        let mut count = self.component_count();
        let mut counted: Vec<Coset> = Vec::new();
        // A larger part has smaller pivots and so comes first, and one inside it then ends at once.
        // Parts with one lattice are disjoint.
        for run in parts.chunk_by(|a, b| a.lattice() == b.lattice()) {
            let before = counted.len();
            for part in run {
                let new = part.components_outside(counted[..before].iter().cloned())?;
                if !new.is_zero() {
                    count -= new;
                    counted.push(part.clone());
                }
            }
        }
        Ok(count)
    }
}

impl Closure {
    /// How many maximal connected components there are of each dimension, from 0 to the number of unknowns. Only
    /// `cosets` and their conjugates are counted, not their images under `orbits`.
    pub(crate) fn component_counts(&self) -> Result<Vec<Int>> {
        let mut counts = vec![Int::ZERO; self.unknowns + 1];
        let mut conjugates: FxHashMap<&Int, Int> = FxHashMap::default();
        let mut overlaps = self.overlaps()?.into_iter();
        for run in self.cosets.chunk_by(|a, b| a.lattice() == b.lattice()) {
            let whole = run[0].component_count();
            for (coset, earlier) in run.iter().zip(&mut overlaps) {
                if !conjugates.contains_key(coset.order()) {
                    conjugates.insert(coset.order(), coset.conjugate_count(&self.field)?);
                }
                // Conjugates are disjoint, and the union of the earlier entries treats them all alike.
                let others = earlier.iter().flat_map(|&j| self.cosets[j].conjugates(&self.field));
                let new = if earlier.is_empty() { whole.clone() } else { coset.components_outside(others)? };
                counts[coset.dimension()] += new * &conjugates[coset.order()];
            }
        }
        Ok(counts)
    }

    /// The maximal connected components of `cosets` and their conjugates, each once, lazily, the largest dimension
    /// first. After an interrupt every item is an error.
    pub(crate) fn components(&self) -> Result<impl Iterator<Item = Result<Coset>> + Send + use<>> {
        let closure = Arc::new(self.clone());
        Ok(self.overlaps()?.into_iter().enumerate().flat_map(move |(i, earlier)| {
            let closure = closure.clone();
            let all = closure.cosets[i].conjugates(&closure.field).flat_map(|conjugate| conjugate.components());
            all.filter_map(move |component| {
                let old = earlier.iter().any(|&j| component.lies_in_orbit(&closure.cosets[j], &closure.field));
                interrupt::check().map(|()| (!old).then_some(component)).transpose()
            })
        }))
    }

    /// For each entry, the earlier entries that hold some of its components.
    fn overlaps(&self) -> Result<Vec<Vec<usize>>> {
        let mut overlaps = vec![Vec::new(); self.cosets.len()];
        let indices: Vec<usize> = (0..self.cosets.len()).collect();
        let lattice = |i: usize| self.cosets[i].lattice();
        let runs: Vec<&[usize]> = indices.chunk_by(|&i, &j| lattice(i) == lattice(j)).collect();
        let mut span = None;
        for (r, run) in runs.iter().enumerate() {
            interrupt::check()?;
            let mine = lattice(run[0]);
            if mine.index_in_saturation().is_one() {
                continue;
            }
            // Every entry is a preimage under the monomials of `span`. One whose image is connected shares either
            // all its components with another entry or none, and no entry lies inside another.
            let rows = || runs.iter().flat_map(|run| lattice(run[0]).rows());
            let span = span.get_or_insert_with(|| Lattice::spanned_by(self.unknowns, rows()));
            let image = mine.rows().map(|row| span.coordinates(row).expect("the span holds every lattice"));
            if Lattice::spanned_by(span.rank(), image).index_in_saturation().is_one() {
                continue;
            }
            let saturation = mine.saturation();
            for other in runs[..r].iter().filter(|other| lattice(other[0]).rows().all(|row| saturation.contains(row))) {
                interrupt::check()?;
                // Two cosets meet exactly if their characters agree on the vectors that both lattices have.
                let common = Arc::new(mine.intersection(lattice(other[0])));
                let trace = |i: usize| self.cosets[i].widened_to(&common).map(|coset| coset.canonical(&self.field));
                let mut by_trace: FxHashMap<_, Vec<usize>> = FxHashMap::default();
                other.iter().for_each(|&j| by_trace.entry(trace(j)).or_default().push(j));
                run.iter().for_each(|&i| overlaps[i].extend(by_trace.get(&trace(i)).into_iter().flatten()));
            }
        }
        Ok(overlaps)
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::arith::Rational;
    use crate::support::effort;
    use crate::torus::coset::tests::random_coset;

    /// The entries as they are, overlaps and all, but for those inside another.
    pub(crate) fn unexpanded(unknowns: usize, field: Int, cosets: impl IntoIterator<Item = Coset>) -> Closure {
        let mut kept: Vec<Coset> = Vec::new();
        for coset in cosets {
            if !kept.iter().any(|outer| coset.lies_in_orbit(outer, &field)) {
                kept.retain(|inner| !inner.lies_in_orbit(&coset, &field));
                kept.push(coset.canonical(&field));
            }
        }
        kept.sort();
        Closure { unknowns, field, cosets: kept, orbits: None }
    }

    pub(crate) fn random_closure(rng: &mut fastrand::Rng) -> Closure {
        let (unknowns, field) = (rng.usize(1..4), Int::from(rng.choice([1, 1, 3, 4]).unwrap()));
        let mut entry = |_| {
            let coset = random_coset(rng, unknowns).power(&rng.choice([1, 5, 15, 30, 90]).unwrap().into());
            let stretch = Int::from(rng.i32(1..3));
            let rows = coset.binomials().map(|(row, angle)| (row.iter().map(|x| x * &stretch).collect(), angle));
            Coset::of_binomials(unknowns, rows).filter(|coset| coset.dimension() < unknowns)
        };
        unexpanded(unknowns, field, (0..5).filter_map(&mut entry))
    }

    #[test]
    fn counts_and_lists_agree_with_comparing_all_components() {
        let mut rng = fastrand::Rng::with_seed(12);
        let mut overlapping = 0;
        for _ in 0..200 * effort() {
            let closure = random_closure(&mut rng);
            let conjugates = closure.cosets.iter().flat_map(|coset| coset.conjugates(&closure.field));
            let all: Vec<Coset> = conjugates.flat_map(|coset| coset.components()).collect();
            let inside = |c: &Coset| all.iter().take_while(|o| o.dimension() > c.dimension()).any(|o| o.contains(c));
            let maximal: BTreeSet<Coset> = all.iter().filter(|c| !inside(c)).cloned().collect();
            let mut listed: Vec<Coset> = closure.components().unwrap().map(Result::unwrap).collect();
            listed.sort();
            assert!(listed.iter().eq(&maximal), "{closure:?}");
            let count = |d| maximal.iter().filter(|c| c.dimension() == d).count().into();
            assert_eq!(closure.component_counts(), Ok((0..=closure.unknowns).map(count).collect()));
            overlapping += usize::from(maximal.len() < all.len());
        }
        assert!(overlapping > 20);
    }

    #[test]
    fn a_googol_of_points_is_counted_without_repeats() {
        let (a, b) = (Int::from(10).pow(100), Int::from(15).pow(90));
        let roots = |e: &Int| Coset::of_binomials(1, [(vec![e.clone()], Rational::ZERO)]).unwrap();
        let counts = unexpanded(1, Int::ONE, [roots(&a), roots(&b)]).component_counts();
        assert_eq!(counts, Ok(vec![a + b - Int::from(5).pow(90), Int::ZERO]));
    }
}
