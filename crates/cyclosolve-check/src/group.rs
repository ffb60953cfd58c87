//! Symmetries of a system (section 3).

use std::collections::BTreeSet;

use crate::integer::{Int, Vector, combination, is_odd, unit};
use crate::lattice::Lattice;
use crate::polynomial::{Polynomial, normal_form, substituted};
use crate::text::{Result, Text, need, require};

/// A signed monomial map. Row i is (v, t) if coordinate i of the image of x is (−1)^t·x^v.
pub type Map = Vec<Vector>;

/// The monomial (−1)^t·y^v, in terms of x. The vector may lack its t, and that of the result is 0 or 1.
pub fn image(vector: &[Int], map: &[Vector], unknowns: usize) -> Vector {
    let mut image = combination(vector, map, unknowns + 1);
    let own_sign = vector.get(map.len()).is_some_and(is_odd);
    image[unknowns] = u8::from(is_odd(&image[unknowns]) != own_sign).into();
    image
}

/// The map that applies `inner` to a point, and then `outer`.
pub fn compose(outer: &[Vector], inner: &[Vector], unknowns: usize) -> Map {
    outer.iter().map(|row| image(row, inner, unknowns)).collect()
}

pub fn identity(unknowns: usize) -> Map {
    (0..unknowns).map(|i| unit(unknowns + 1, i)).collect()
}

/// Whether a map of a torus to itself has an inverse.
pub fn is_invertible(map: &[Vector]) -> bool {
    let rows = Lattice::of(map.iter().map(|row| row[..map.len()].to_vec()));
    rows.rank() == map.len() && rows.index().is_one()
}

/// Proved symmetries, which words name by their places.
#[derive(Default)]
pub struct Group {
    unknowns: usize,
    letters: Vec<Map>,
}

impl Group {
    /// Proves that the generators keep the solutions, and reads the products of them that are further letters.
    pub fn read(text: &mut Text, unknowns: usize, equations: &[Polynomial], generators: &[Map]) -> Result<Group> {
        if !generators.is_empty() {
            let known: BTreeSet<Polynomial> = equations.iter().cloned().map(normal_form).collect();
            // Then the group is finite, and no product has long numbers.
            let span = Lattice::of(known.iter().flatten().map(|term| term.0.clone()));
            require(span.rank() == unknowns, "symmetries need equations that depend on every direction")?;
            for map in generators {
                require(is_invertible(map), "a symmetry has no inverse")?;
                let is_kept = |f: &Polynomial| known.contains(&normal_form(substituted(f, map, unknowns)));
                require(known.iter().all(is_kept), "a symmetry does not take each equation to an equation")?;
            }
        }
        let mut group = Group { unknowns, letters: generators.to_vec() };
        while text.take("letter")? {
            require((group.letters.len() + 1) * unknowns * unknowns < 1 << 23, "the letters are too many")?;
            group.letters.push(group.product(text.word()?)?);
        }
        Ok(group)
    }

    /// The symmetry of a word such as `3.0.12`, whose last letter is applied to a point first. `-` is the identity.
    pub fn product(&self, word: &str) -> Result<Map> {
        word.split('.').filter(|_| word != "-").try_fold(identity(self.unknowns), |product, letter| {
            let letter = letter.parse().ok().and_then(|place: usize| self.letters.get(place));
            Ok(compose(&product, need(letter, "a word has a letter that is no proved symmetry")?, self.unknowns))
        })
    }
}
