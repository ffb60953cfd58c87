//! One maximal coset of each orbit, and the orbit's size, without listing the orbit.

use std::collections::BTreeMap;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::group::{SymmetryGroup, inverse};
use super::partitions::Partitions;
use super::terms::TermsOnCoset;
use crate::arith::Int;
use crate::closure::{Closure, FEW_COMPONENTS, Orbits, maximal};
use crate::lattice::Lattice;
use crate::support::{Result, interrupt, parallel};
use crate::torus::{Coset, MonomialMap, System};

/// The answer up to symmetry. `cosets` gives solutions of the system as cosets in the coordinates of its lattice
/// of differences, such that every solution has an image under the group in a conjugate of one.
pub(crate) fn up_to_symmetry(system: &System, cosets: impl FnOnce(&Lattice) -> Vec<Coset>) -> Result<Closure> {
    let (lattice, field) = (system.differences(), system.field());
    let group = SymmetryGroup::of(&system.in_basis(&lattice), u64::MAX)?;
    let (cosets, generators) = (cosets(&lattice), group.generators());
    let chain = Chain::new(&group, &field);
    let orbits = if cosets.iter().all(|coset| coset.component_count() <= FEW_COMPONENTS.into()) {
        let components: FxHashSet<Coset> =
            cosets.iter().flat_map(Coset::components).map(|c| c.into_canonical(&field)).collect();
        chain.maximal_orbits(components.into_iter().collect())?
    } else {
        chain.orbits(&maximal(cosets, &field, &generators)?)?
    };
    let mut map = MonomialMap::new(lattice.basis(), system.unknowns);
    let entries = orbits.into_iter().map(|(coset, size)| (map.preimage(&coset).into_canonical(&field), size));
    let (cosets, sizes) = entries.collect::<BTreeMap<_, _>>().into_iter().unzip();
    let orbits = Orbits { lattice, generators, order: group.order(), sizes };
    Ok(Closure { unknowns: system.unknowns, field, cosets, orbits: Some(orbits) })
}

impl Closure {
    /// This whole answer to a system, up to symmetry.
    pub(crate) fn up_to_symmetry(&self, system: &System) -> Result<Closure> {
        up_to_symmetry(system, |lattice| self.cosets.iter().map(|coset| coset.projected(lattice)).collect())
    }
}

pub(super) struct Chain<'a> {
    group: &'a SymmetryGroup,
    field: &'a Int,
    /// For each level and each element of its transversal, the inverse map, whose preimages are the images.
    inverses: Vec<Vec<MonomialMap>>,
}

impl<'a> Chain<'a> {
    pub(super) fn new(group: &'a SymmetryGroup, field: &'a Int) -> Self {
        let map = |g: &Vec<u32>| MonomialMap::of_symmetry(&group.terms.symmetry(&inverse(g)));
        Chain {
            group,
            field,
            inverses: group.levels.iter().map(|level| level.transversal.iter().map(map).collect()).collect(),
        }
    }

    /// The representative of each coset's orbit, with the orbit's size.
    fn orbits(&self, cosets: &[Coset]) -> Result<BTreeMap<Coset, Int>> {
        parallel::map(cosets, |coset| self.representative(coset).map(|(image, size, _)| (image, size)))
            .into_iter()
            .collect()
    }

    /// An image of the coset that depends only on its orbit, the size of the orbit, and the places in the transversals
    /// of the elements whose inverses lead to it.
    ///
    /// Level by level, only the images are kept in which the base terms so far stand to each other in the way that
    /// comes first. Later levels fix those terms, so the images left at the end are a set that the orbit
    /// determines. The elements that lead to one of them are a coset of its stabiliser.
    pub(super) fn representative(&self, coset: &Coset) -> Result<(Coset, Int, Vec<usize>)> {
        let mut images = FxHashMap::from_iter([(coset.clone(), (Int::ONE, vec![0; self.group.levels.len()]))]);
        for (depth, level) in self.group.levels.iter().enumerate().filter(|(_, level)| level.transversal.len() > 1) {
            let mut bases: Vec<usize> = self.group.levels[..=depth].iter().map(|level| level.base as usize).collect();
            let units = Arc::new(Lattice::full(depth + 1));
            let (mut least, mut ties) = (None, Vec::new());
            for (image, ways) in &images {
                interrupt::check()?;
                let standing = self.group.terms.on(image);
                for (place, element) in level.transversal.iter().enumerate() {
                    bases[depth] = element[level.base as usize] as usize;
                    let key = Some(self.key(&standing, &bases, &units));
                    if least.is_none() || key < least {
                        (least, ties) = (key, vec![(image, ways, place)]);
                    } else if key == least {
                        ties.push((image, ways, place));
                    }
                }
            }
            let mut next: FxHashMap<Coset, (Int, Vec<usize>)> = FxHashMap::default();
            for (image, (ways, path), place) in ties {
                let moved = self.inverses[depth][place].preimage_once(image).into_canonical(self.field);
                let extended = || (Int::ZERO, [&path[..depth], &[place], &path[depth + 1..]].concat());
                next.entry(moved).or_insert_with(extended).0 += ways;
            }
            images = next;
        }
        let (image, (ways, path)) = images.into_iter().min().expect("some image comes first");
        Ok((image, self.group.order().div_exact(&ways), path))
    }

    /// How the last of these terms stands to the others and to its class, in words that conjugation keeps.
    fn key(&self, standing: &TermsOnCoset, terms: &[usize], units: &Arc<Lattice>) -> (usize, usize, Coset) {
        let TermsOnCoset { leaders, angles, order } = standing;
        let first_alike = |term: usize| terms.iter().position(|&other| leaders[other] == leaders[term]).unwrap_or(0);
        let ratios = terms.iter().map(|&term| &angles[term] - &angles[terms[first_alike(term)]]).collect();
        let last = terms[terms.len() - 1];
        let class_size = leaders.iter().filter(|&&leader| leader == leaders[last]).count();
        (first_alike(last), class_size, Coset::new(units.clone(), ratios, order).into_canonical(self.field))
    }

    /// Rule 36: the orbits of those connected solutions that lie in no solution of larger dimension, provided that
    /// every maximal coset has an image among them.
    ///
    /// A coset lies in a family with given directions exactly if each class of terms under these directions
    /// vanishes on it. So only the families' partitions of the terms are listed, not the families.
    fn maximal_orbits(&self, mut cosets: Vec<Coset>) -> Result<BTreeMap<Coset, Int>> {
        cosets.sort_unstable();
        let terms = &self.group.terms;
        let (mut maximal, mut partitions) = (BTreeMap::new(), Partitions::default());
        for run in cosets.chunk_by(|a, b| a.dimension() == b.dimension()) {
            let orbits = Vec::from_iter(self.orbits(run)?);
            let is_inside = parallel::map(&orbits, |(coset, _)| {
                interrupt::is_raised() || partitions.holding(terms, coset).is_some()
            });
            for ((coset, size), _) in orbits.into_iter().zip(is_inside).filter(|(_, is_inside)| !is_inside) {
                if coset.dimension() > 0 {
                    partitions.add_orbit(terms.on(&coset).leaders, &self.group.generators)?;
                }
                maximal.insert(coset, size);
            }
            interrupt::check()?;
        }
        Ok(maximal)
    }
}
