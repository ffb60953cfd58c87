//! The normal form of a union of cosets: its maximal connected components where they are few enough to list, and
//! otherwise the given cosets that lie in no other.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::entries::Closure;
use super::union::{Holders, Union};
use crate::arith::Int;
use crate::lattice::Lattice;
use crate::support::{Refusal, Result, interrupt, parallel};
use crate::torus::{Coset, MonomialMap, Symmetry};
use crate::tuning;

/// A union with at most this many maximal connected components is always listed by them.
pub(crate) const LISTED: usize = 100_000;

/// So is any union of cosets with at most this many components each: that makes it longer only by this factor.
pub(crate) const FEW_COMPONENTS: i64 = 64;

impl Closure {
    /// The union of the cosets and their conjugates over Q(ζ_field).
    pub(crate) fn of(unknowns: usize, field: Int, cosets: Vec<Coset>) -> Result<Closure> {
        let cosets = maximal(cosets, &field, &[])?;
        Ok(Closure { unknowns, field, cosets, orbits: None })
    }
}

/// The cosets of one lattice.
struct Batch {
    lattice: Arc<Lattice>,
    saturation: Arc<Lattice>,
    /// The number of components of each coset.
    components: Int,
    cosets: Vec<Coset>,
}

impl Batch {
    fn is_tame(&self) -> bool {
        self.components <= FEW_COMPONENTS.into()
    }

    fn components(&self) -> impl Iterator<Item = Coset> {
        let extension = self.lattice.extension_to(&self.saturation);
        self.cosets.iter().flat_map(move |coset| extension.of(coset))
    }
}

/// The cosets by lattice, the largest dimension first, without repeats.
fn batches(cosets: Vec<Coset>, field: &Int) -> Vec<Batch> {
    let mut batches = by_lattice(cosets);
    for batch in &mut batches {
        batch.cosets = in_order(std::mem::take(&mut batch.cosets), field);
    }
    batches
}

/// The cosets by lattice, the largest dimension first.
fn by_lattice(cosets: impl IntoIterator<Item = Coset>) -> Vec<Batch> {
    let (mut batches, mut places): (Vec<Batch>, _) = (Vec::new(), FxHashMap::default());
    let mut place = 0;
    for coset in cosets {
        if batches.get(place).is_none_or(|batch| batch.lattice != *coset.lattice()) {
            place = *places.entry(coset.lattice().clone()).or_insert_with_key(|lattice: &Arc<Lattice>| {
                let saturation = Arc::new(lattice.saturation());
                let components = lattice.index_in(&saturation);
                batches.push(Batch { components, lattice: lattice.clone(), saturation, cosets: Vec::new() });
                batches.len() - 1
            });
        }
        let batch = &mut batches[place];
        batch.cosets.push(coset.sharing(&batch.lattice));
    }
    batches.sort_unstable_by(|a, b| (a.lattice.rank(), &a.lattice).cmp(&(b.lattice.rank(), &b.lattice)));
    batches
}

/// The canonical conjugates, sorted, without repeats.
fn in_order(cosets: Vec<Coset>, field: &Int) -> Vec<Coset> {
    let mut cosets: Vec<Coset> = cosets.into_iter().map(|coset| coset.into_canonical(field)).collect();
    cosets.sort_unstable();
    cosets.dedup();
    cosets
}

/// The canonical conjugates of the components, the largest dimension first, without repeats. If a coset has more than a
/// few, the cosets come back whole.
pub(crate) fn few_components(cosets: Vec<Coset>, field: &Int) -> Result<Vec<Coset>, Vec<Coset>> {
    let whole = by_lattice(cosets);
    let cosets = |batches: Vec<Batch>| batches.into_iter().flat_map(|batch| batch.cosets).collect();
    if !whole.iter().all(Batch::is_tame) {
        return Err(cosets(whole));
    }
    Ok(cosets(batches(whole.iter().flat_map(Batch::components).collect(), field)))
}

/// The normal form of the union of the cosets, their conjugates, and their images under the group.
pub(crate) fn maximal(cosets: Vec<Coset>, field: &Int, generators: &[Symmetry]) -> Result<Vec<Coset>> {
    let mut batches = batches(cosets, field);
    let is_tame = batches.iter().all(Batch::is_tame);
    if is_tame && batches.iter().any(|batch| !batch.components.is_one()) {
        batches = self::batches(batches.iter().flat_map(Batch::components).collect(), field);
    }
    let maps = generators.iter().map(MonomialMap::of_symmetry).collect();
    let mut list = List { union: Union::new(field), field, maps, room: (!is_tame).then_some(LISTED) };
    let outcome =
        batches.iter().try_for_each(|batch| list.add_components(&batch.lattice, &batch.saturation, &batch.cosets));
    match outcome {
        Ok(()) => Ok(list.union.into_sorted()),
        Err(Refusal::Interrupted) => Err(Refusal::Interrupted),
        Err(_) => {
            (list.union, list.room) = (Union::new(field), None);
            batches.into_iter().flat_map(|batch| batch.cosets).try_for_each(|coset| list.add(coset))?;
            outermost(list.union.into_sorted(), field)
        }
    }
}

/// Cosets that have, with their conjugates over Q, the same union as the given ones and their images under the group. They
/// are the maximal ones, unless whole cosets are far fewer. That counts where the list is to be multiplied by others.
pub(crate) fn compact(cosets: Vec<Coset>, generators: &[Symmetry]) -> Result<Vec<Coset>> {
    let (field, maps) = (&Int::ONE, generators.iter().map(MonomialMap::of_symmetry).collect());
    let (whole, components) = (batches(cosets.clone(), field), maximal(cosets, field, generators)?);
    if whole.iter().all(|batch| batch.components <= tuning::COMPACTION.into()) {
        return Ok(components);
    }
    let mut list = List { union: Union::new(field), field, maps, room: None };
    for Batch { lattice, saturation, cosets, .. } in whole {
        let uncovered = list.uncovered(&list.union.holders(&lattice, &saturation, lattice.rank() + 1), &cosets)?;
        uncovered.into_iter().try_for_each(|coset| list.add(coset.clone()))?;
    }
    // An order stands in for the number of conjugates.
    let (whole, size) =
        (list.union.into_sorted(), |cosets: &[Coset]| cosets.iter().map(Coset::order).cloned().sum::<Int>());
    Ok(if size(&whole) * Int::from(tuning::COMPACTION) < size(&components) { whole } else { components })
}

/// As [`maximal`], for the preimages of a normal form under a monomial map.
pub(crate) fn maximal_preimages(cosets: &[Coset], field: &Int, map: &mut MonomialMap) -> Result<Vec<Coset>> {
    let are_connected = cosets.chunk_by(|a, b| a.lattice() == b.lattice()).all(|run| run[0].component_count().is_one());
    let preimages = by_lattice(cosets.iter().map(|coset| map.preimage(coset)));
    if !are_connected || !preimages.iter().all(Batch::is_tame) {
        return maximal(preimages.into_iter().flat_map(|batch| batch.cosets).collect(), field, &[]);
    }
    // The map takes each component of a preimage onto the maximal coset that it comes from, so none lies in another.
    interrupt::check()?;
    let components = by_lattice(preimages.iter().flat_map(Batch::components));
    Ok(components.into_iter().flat_map(|batch| in_order(batch.cosets, field)).collect())
}

/// The components are more than [`LISTED`].
const TOO_MANY: Refusal = Refusal::TooLarge(String::new());

/// A union being built, closed under a group.
struct List<'a> {
    union: Union,
    field: &'a Int,
    maps: Vec<MonomialMap>,
    /// How many more components may be added, if that is limited.
    room: Option<usize>,
}

impl List<'_> {
    /// Adds the components that lie in nothing of larger dimension. All of that has been added before.
    fn add_components(&mut self, lattice: &Arc<Lattice>, saturation: &Arc<Lattice>, cosets: &[Coset]) -> Result<()> {
        let holders = self.union.holders(lattice, saturation, lattice.rank());
        let uncovered = self.uncovered(&holders, cosets)?;
        if uncovered.is_empty() || lattice == saturation {
            return uncovered.into_iter().try_for_each(|coset| self.add(coset.clone()));
        }
        // Cosets with very many components may be covered by several families together. Each family covers whole
        // cosets of the two lattices' sum, and one for which those are very many covers next to nothing.
        let is_near = |finer: &Arc<Lattice>| lattice.index_in(finer) <= (4 * LISTED).into();
        let sums = self
            .union
            .cutting(&holders)
            .map(|other| Lattice::spanned_by(lattice.width(), lattice.rows().chain(other.rows())));
        let finer = std::iter::once(saturation.clone()).chain(sums.map(Arc::new)).find(is_near).ok_or(TOO_MANY)?;
        let (extend, field) = (lattice.extension_to(&finer), self.field);
        let mut pieces = FxHashSet::default();
        for (k, coset) in uncovered.iter().enumerate() {
            interrupt::check()?;
            pieces.extend(extend.of(coset).map(|piece| piece.into_canonical(field)));
            if pieces.len() > LISTED / 10 || k + 1 == uncovered.len() {
                self.add_components(&finer, saturation, &pieces.drain().collect::<Vec<_>>())?;
            }
        }
        Ok(())
    }

    fn uncovered<'c>(&self, holders: &Holders, cosets: &'c [Coset]) -> Result<Vec<&'c Coset>> {
        let are_covered = parallel::map(cosets, |coset| self.union.covers(holders, coset));
        interrupt::check()?;
        Ok(cosets.iter().zip(are_covered).filter_map(|(coset, is_covered)| (!is_covered).then_some(coset)).collect())
    }

    /// Adds the orbit of a canonical coset under the group.
    fn add(&mut self, coset: Coset) -> Result<()> {
        let mut unexplored: Vec<Coset> = self.union.insert(coset).into_iter().collect();
        while let Some(coset) = unexplored.pop() {
            interrupt::check()?;
            if let Some(room) = &mut self.room {
                let size = coset.conjugate_count(self.field)?.to_usize();
                *room = size.and_then(|size| room.checked_sub(size)).ok_or(TOO_MANY)?;
            }
            for map in &mut self.maps {
                unexplored.extend(self.union.insert(map.preimage(&coset).into_canonical(self.field)));
            }
        }
        Ok(())
    }
}

/// Drops each of the sorted orbits that lies in one other that is still there.
fn outermost(cosets: Vec<Coset>, field: &Int) -> Result<Vec<Coset>> {
    let mut union = Union::new(field);
    cosets.iter().for_each(|coset| _ = union.insert(coset.clone()));
    for run in cosets.chunk_by(|a, b| a.lattice() == b.lattice()) {
        let lattice = run[0].lattice();
        let holders = union.holders(lattice, &lattice.saturation(), lattice.rank() + 1);
        for coset in run {
            interrupt::check()?;
            union.remove(coset);
            if !union.covers(&holders, coset) && !union.covers_across(&holders, coset) {
                union.insert(coset.clone());
            }
        }
    }
    Ok(union.into_sorted())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rational;
    use crate::support::effort;
    use crate::torus::coset::tests::random_coset;

    #[test]
    fn agrees_with_comparing_all_components() {
        let mut rng = fastrand::Rng::with_seed(9);
        for _ in 0..300 * effort() {
            let field = Int::from(rng.choice([1, 3, 4]).unwrap());
            let cosets: Vec<Coset> = (0..rng.usize(1..9)).map(|_| random_coset(&mut rng, 2)).collect();
            let all: Vec<Coset> = cosets.iter().flat_map(Coset::components).map(|c| c.canonical(&field)).collect();
            let is_maximal = |c: &Coset| !all.iter().any(|d| d != c && c.lies_in_orbit(d, &field));
            let naive: std::collections::BTreeSet<Coset> = all.iter().filter(|c| is_maximal(c)).cloned().collect();
            assert_eq!(maximal(cosets.clone(), &field, &[]), Ok(Vec::from_iter(naive)));

            let sorted = batches(cosets.clone(), &field).into_iter().flat_map(|batch| batch.cosets).collect();
            let outer = outermost(sorted, &field).unwrap();
            assert!(cosets.iter().all(|c| outer.iter().any(|d| c.lies_in_orbit(d, &field))));
            assert!(outer.iter().all(|c| outer.iter().filter(|d| c.lies_in_orbit(d, &field)).count() == 1));
        }
    }

    #[test]
    fn a_googol_of_points_on_two_lines_is_dropped() {
        let binomial = |x: Int, y: i32, angle| (vec![x, y.into()], Rational::new(angle, 2));
        let coset = |binomials: Vec<_>| Coset::of_binomials(2, binomials).unwrap();
        let lines = [0, 1].map(|angle| coset(vec![binomial(Int::ZERO, 1, angle)]));
        let points = coset(vec![binomial(Int::from(10).pow(100), 0, 0), binomial(Int::ZERO, 2, 0)]);
        let normal = |cosets: &[Coset]| maximal(cosets.to_vec(), &Int::ONE, &[]).unwrap();
        assert_eq!(normal(&[points.clone(), lines[0].clone(), lines[1].clone()]), lines);
        assert_eq!(normal(&[points.clone(), lines[0].clone()]), [lines[0].clone(), points]);
    }
}
