//! The way from a solution to the entry of an answer up to symmetry that stands for it.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use super::group::{SymmetryGroup, compose, inverse};
use super::images::{Image, least_image};
use super::partitions::Partitions;
use super::words::Word;
use crate::arith::Int;
use crate::lattice::Lattice;
use crate::support::{Result, parallel};
use crate::torus::Coset;

/// The preimage of a coset under the word is an entry, or else lies in a family.
pub(crate) struct Route {
    pub(crate) word: Word,
    pub(crate) family: Option<Family>,
}

/// The lattice of a maximal family, and a word under which its preimage is an entry.
pub(crate) type Family = (Arc<Lattice>, Word);

/// The maximal connected cosets of a system with rational coefficients, one of each orbit.
pub(crate) struct Routes<'a> {
    group: &'a SymmetryGroup,
    /// For the least image of each entry, the element under which its preimage is the entry.
    entries: FxHashMap<Coset, Vec<u32>>,
    partitions: Partitions,
    /// For the representatives met so far that are no entries.
    families: RwLock<FxHashMap<Coset, Family>>,
}

impl<'a> Routes<'a> {
    /// The entries come by falling dimension.
    pub(crate) fn to(entries: &[Coset], group: &'a SymmetryGroup) -> Result<Routes<'a>> {
        let mut partitions = Partitions::default();
        for family in entries.iter().filter(|entry| entry.dimension() > 0) {
            partitions.add_orbit(group.terms.on(family).leaders, &group.generators)?;
        }
        let images = parallel::map(entries, |entry| {
            least_image(group, &Int::ONE, entry).map(|image| (image.coset, inverse(&image.element)))
        });
        Ok(Routes {
            group,
            entries: images.into_iter().collect::<Result<_>>()?,
            partitions,
            families: RwLock::default(),
        })
    }

    /// The route of a connected coset, if it lies in the answer.
    pub(crate) fn from(&self, coset: &Coset) -> Result<Option<Route>> {
        let least = least_image(self.group, &Int::ONE, coset)?;
        if let Some(word) = self.to_entry(&least) {
            return Ok(Some(Route { word, family: None }));
        }
        let (word, image) = (self.word(least.element), least.coset);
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
        let found = coset.widened_to(&lattice).map(|family| least_image(self.group, &Int::ONE, &family)).transpose()?;
        Ok(found.and_then(|image| self.to_entry(&image)).map(|word| (lattice, word)))
    }

    fn to_entry(&self, image: &Image) -> Option<Word> {
        Some(self.word(compose(self.entries.get(&image.coset)?, &image.element)))
    }

    fn word(&self, element: Vec<u32>) -> Word {
        self.group.sift(element).expect("it is a product of elements")
    }
}
