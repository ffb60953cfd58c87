//! One maximal coset of each orbit, and the orbit's size, without listing the orbit.

use std::collections::{BTreeMap, BTreeSet};

use super::group::{SymmetryGroup, compose, inverse};
use super::images::{Image, least_image};
use super::partitions::Partitions;
use super::terms::origins;
use crate::arith::Int;
use crate::closure::{Closure, Orbits, few_components, maximal};
use crate::lattice::Lattice;
use crate::support::{Result, interrupt, parallel};
use crate::torus::{Coset, MonomialMap, System};

/// The answer up to symmetry. `cosets` gives solutions of the system as cosets in the coordinates of its lattice
/// of differences, such that every solution has an image under the group in a conjugate of one.
pub(crate) fn up_to_symmetry(system: &System, cosets: impl FnOnce(&Lattice) -> Vec<Coset>) -> Result<Closure> {
    of_orbits(system, |lattice, group, field| entries(group, field, cosets(lattice)))
}

/// The maximal cosets among these and their images, one of each orbit, with its size.
fn entries(group: &SymmetryGroup, field: &Int, cosets: Vec<Coset>) -> Result<BTreeMap<Coset, Int>> {
    match few_components(cosets, field) {
        Ok(components) => maximal_orbits(group, field, components),
        Err(cosets) => orbits(group, field, &maximal(cosets, field, &group.generators())?),
    }
}

/// Rule 47: from cosets that stand for all solutions up to the group of a system, those that do so up to the elements
/// that keep a part of its equations. Two elements differ by such a one exactly if they give the part the same image.
pub(crate) fn up_to_subgroup(
    group: &SymmetryGroup,
    system: &System,
    part: &System,
    cosets: Vec<Coset>,
) -> Result<Vec<Coset>> {
    let (terms, origins) = (&group.terms, origins(system, part));
    let image = |element: &[u32]| {
        BTreeSet::from_iter(origins.iter().map(|&origin| terms.monomials[element[origin] as usize].origin))
    };
    let mut elements = vec![Vec::from_iter(0..terms.monomials.len() as u32)];
    let (mut known, mut explored) = (BTreeSet::from([image(&elements[0])]), 0);
    while let Some(element) = elements.get(explored).cloned() {
        interrupt::check()?;
        elements.extend(group.generators.iter().map(|g| compose(g, &element)).filter(|g| known.insert(image(g))));
        explored += 1;
    }
    let cosets = Vec::from_iter(entries(group, &Int::ONE, cosets)?.into_keys());
    let images = parallel::map(&elements, |element| {
        let map = MonomialMap::of_symmetry(&terms.symmetry(&inverse(element)));
        Vec::from_iter(cosets.iter().take_while(|_| !interrupt::is_raised()).map(|coset| map.preimage_once(coset)))
    });
    interrupt::check().map(|()| images.concat())
}

/// The answer with the entries and the sizes of orbits that `orbits` gives, from the lattice of differences, the group
/// and the field.
pub(crate) fn of_orbits(
    system: &System,
    orbits: impl FnOnce(&Lattice, &SymmetryGroup, &Int) -> Result<BTreeMap<Coset, Int>>,
) -> Result<Closure> {
    let (lattice, field) = (system.differences(), system.field());
    let group = SymmetryGroup::of(&system.in_basis(&lattice), u64::MAX)?;
    let (orbits, generators) = (orbits(&lattice, &group, &field)?, group.generators());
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

/// The least image of each coset, with the size of its orbit.
fn orbits(group: &SymmetryGroup, field: &Int, cosets: &[Coset]) -> Result<BTreeMap<Coset, Int>> {
    let images = parallel::map(cosets, |coset| least_image(group, field, coset));
    images.into_iter().map(|image| image.map(|Image { coset, orbit_size, .. }| (coset, orbit_size))).collect()
}

/// Rule 36: the orbits of those connected solutions that lie in no solution of larger dimension, provided that
/// every maximal coset has an image among them. They come by falling dimension.
///
/// A coset lies in a family with given directions exactly if each class of terms under these directions
/// vanishes on it. So only the families' partitions of the terms are listed, not the families.
fn maximal_orbits(group: &SymmetryGroup, field: &Int, cosets: Vec<Coset>) -> Result<BTreeMap<Coset, Int>> {
    let terms = &group.terms;
    let (mut maximal, mut partitions) = (BTreeMap::new(), Partitions::default());
    for run in cosets.chunk_by(|a, b| a.dimension() == b.dimension()) {
        let is_inside =
            parallel::map(run, |coset| interrupt::is_raised() || partitions.holding(terms, coset).is_some());
        let outside = run.iter().zip(is_inside).filter(|(_, is_inside)| !is_inside).map(|(coset, _)| coset.clone());
        for (coset, size) in orbits(group, field, &Vec::from_iter(outside))? {
            if coset.dimension() > 0 {
                partitions.add_orbit(terms.on(&coset).leaders, &group.generators)?;
            }
            maximal.insert(coset, size);
        }
        interrupt::check()?;
    }
    Ok(maximal)
}
