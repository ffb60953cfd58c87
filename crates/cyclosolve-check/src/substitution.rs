//! The other way to the leaves of a theorem: cosets are cut down by one lemma after another (section 12).

use std::collections::{BTreeSet, HashMap};

use crate::coset::Coset;
use crate::cover::{Target, meet};
use crate::group::Group;
use crate::integer::Int;
use crate::polynomial::{Polynomial, normal_form, substituted};
use crate::text::{Result, Text, need, require};
use crate::walk::Lemma;

/// At all times, each solution has an image under the group in a conjugate of a leaf, or of a coset that is open or
/// yet to be read of. At the end there are only leaves.
pub fn leaves(
    text: &mut Text,
    lemmas: &HashMap<String, Lemma>,
    group: &Group,
    unknowns: usize,
    equations: Vec<Polynomial>,
) -> Result<BTreeSet<Coset>> {
    let (known, mut leaves) = (BTreeSet::from_iter(equations.into_iter().map(normal_form)), BTreeSet::new());
    let torus = Coset::of(unknowns, [], &Int::ONE).into_iter().collect();
    let mut open = Target { group, nonzero: &[], cosets: torus, is_claimed: false };
    while !open.cosets.is_empty() {
        for coset in std::mem::take(&mut open.cosets) {
            match text.step(&["wait", "use", "leaf"])? {
                "wait" => open.cover(text, coset)?,
                "leaf" => _ = leaves.insert(coset),
                _ => {
                    let lemma = need(lemmas.get(text.word()?), "no lemma has this name")?;
                    let map = text.map(lemma.unknowns, unknowns)?;
                    let holds = |f: &Polynomial| known.contains(&normal_form(substituted(f, &map, unknowns)));
                    require(lemma.equations.iter().all(holds), "an equation of the lemma is not one of the theorem")?;
                    let solutions = lemma.cosets.iter().filter_map(|solution| solution.preimage(&map, unknowns));
                    let parts = meet(text, &BTreeSet::from([coset]), solutions)?;
                    parts.into_iter().try_for_each(|part| open.cover(text, part))?;
                }
            }
        }
    }
    Ok(leaves)
}
