//! The way from a solution to the entry of an answer up to symmetry that stands for it.

use std::sync::{Arc, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::group::{SymmetryGroup, compose, inverse};
use super::partitions::Partitions;
use super::representatives::Chain;
use super::words::Word;
use crate::arith::Int;
use crate::lattice::Lattice;
use crate::support::Result;
use crate::torus::Coset;

/// The preimage of a coset under the word is an entry, or else lies in a family.
pub(crate) struct Route {
    pub(crate) word: Word,
    pub(crate) family: Option<Family>,
}

/// The lattice of a maximal family, and a word under which its preimage is an entry.
pub(crate) type Family = (Arc<Lattice>, Word);

/// Connected entries with rational coefficients, as Rule 36 chooses them.
pub(crate) struct Routes<'a> {
    group: &'a SymmetryGroup,
    chain: Chain<'a>,
    entries: FxHashSet<&'a Coset>,
    partitions: Partitions,
    /// For the representatives met so far that are no entries.
    families: RwLock<FxHashMap<Coset, Family>>,
}

impl<'a> Routes<'a> {
    /// The entries come by falling dimension.
    pub(crate) fn to(entries: &'a [Coset], group: &'a SymmetryGroup) -> Result<Routes<'a>> {
        static RATIONALS: Int = Int::ONE;
        let mut partitions = Partitions::default();
        for family in entries.iter().filter(|entry| entry.dimension() > 0) {
            partitions.add_orbit(group.terms.on(family).leaders, &group.generators)?;
        }
        let (chain, entries) = (Chain::new(group, &RATIONALS), entries.iter().collect());
        Ok(Routes { group, chain, entries, partitions, families: RwLock::default() })
    }

    /// The route of a connected coset, if it lies in the answer.
    pub(crate) fn from(&self, coset: &Coset) -> Result<Option<Route>> {
        let (image, word) = self.representative(coset)?;
        if self.entries.contains(&image) {
            return Ok(Some(Route { word, family: None }));
        }
        let mut family = self.families.read().ok().and_then(|known| known.get(&image).cloned());
        if family.is_none() {
            family = self.family_of(&image)?;
            self.families.write().iter_mut().for_each(|known| known.extend(Some(image.clone()).zip(family.clone())));
        }
        Ok(family.map(|family| Route { word, family: Some(family) }))
    }

    /// The first partition that holds a coset is that of a largest family through it.
    fn family_of(&self, coset: &Coset) -> Result<Option<Family>> {
        let terms = &self.group.terms;
        let Some(leaders) = self.partitions.holding(terms, coset) else { return Ok(None) };
        let gaps = terms.monomials.iter().zip(leaders).map(|(own, &leader)| {
            let leader = &terms.monomials[leader as usize].exponent;
            own.exponent.iter().zip(leader).map(|(a, b)| a - b).collect::<Vec<Int>>()
        });
        let lattice = Arc::new(Lattice::spanned_by(terms.rank, gaps).saturation());
        let found = coset.widened_to(&lattice).map(|family| self.representative(&family)).transpose()?;
        Ok(found.filter(|(entry, _)| self.entries.contains(entry)).map(|(_, word)| (lattice, word)))
    }

    fn representative(&self, coset: &Coset) -> Result<(Coset, Word)> {
        let (image, _, path) = self.chain.representative(&coset.canonical(&Int::ONE))?;
        let identity: Vec<u32> = (0..self.group.terms.monomials.len() as u32).collect();
        let elements = self.group.levels.iter().zip(path).map(|(level, place)| &level.transversal[place]);
        let element = elements.fold(identity, |so_far, element| compose(&inverse(element), &so_far));
        Ok((image, self.group.sift(element).expect("it is a product of elements")))
    }
}
