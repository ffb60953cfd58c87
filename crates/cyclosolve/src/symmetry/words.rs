//! The elements of a group as words, by which a certificate names them.
//!
//! The letters are the generators, and then the elements of the transversals but for the identities.

use std::fmt;

use super::group::{SymmetryGroup, compose, inverse};
use super::images::least_image;
use crate::arith::Int;
use crate::support::Result;
use crate::torus::{Coset, Symmetry};

/// Its letters are applied to an exponent from left to right, and so to a point from right to left.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word(Vec<usize>);

impl Word {
    pub(crate) fn then(&self, other: &Word) -> Word {
        Word([&self.0[..], &other.0].concat())
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.0.split_first() else { return f.write_str("-") };
        write!(f, "{first}").and_then(|()| rest.iter().try_for_each(|letter| write!(f, ".{letter}")))
    }
}

impl SymmetryGroup {
    /// The word of the element at this place in the transversal of this level.
    fn letter(&self, level: usize, place: usize) -> Word {
        let earlier: usize = self.levels[..level].iter().map(|level| level.origins.len()).sum();
        Word(place.checked_sub(1).map(|place| self.generators.len() + earlier + place).into_iter().collect())
    }

    /// Each letter that is no generator, as a word in earlier ones.
    pub(crate) fn letters(&self) -> impl Iterator<Item = Word> {
        self.levels.iter().enumerate().flat_map(move |(depth, level)| {
            level
                .origins
                .iter()
                .map(move |&(earlier, generator)| self.letter(depth, earlier).then(&Word(vec![generator])))
        })
    }

    /// A word with at most one letter of each level, if the map is in the group.
    pub(crate) fn word_of(&self, symmetry: &Symmetry) -> Option<Word> {
        self.sift(self.terms.permutation(symmetry)?)
    }

    /// An image of a coset that depends only on its orbit under the group and conjugation, and a word under which it is a
    /// conjugate of the preimage.
    pub(crate) fn least(&self, coset: &Coset) -> Result<(Coset, Word)> {
        let image = least_image(self, &Int::ONE, coset)?;
        Ok((image.coset, self.sift(image.element).expect("it is a product of elements")))
    }

    pub(super) fn sift(&self, mut rest: Vec<u32>) -> Option<Word> {
        let mut word = Word::default();
        for (depth, level) in self.levels.iter().enumerate() {
            let base = level.base as usize;
            let place = level.transversal.iter().position(|element| element[base] == rest[base])?;
            (word, rest) = (self.letter(depth, place).then(&word), compose(&inverse(&level.transversal[place]), &rest));
        }
        rest.iter().copied().eq(0..rest.len() as u32).then_some(word)
    }
}
