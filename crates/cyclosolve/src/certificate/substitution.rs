//! The proof of a block that was solved by Rule 48. Its walk is done again, in the order that the checker keeps.

use rustc_hash::FxHashMap;

use super::cover::{in_checking_order, tally};
use crate::arith::Int;
use crate::descent::{BY_SUBSTITUTION, Block, Fate, Frontier, Part, Search, ShortEquation, Transcript};
use crate::support::{Refusal, Result, parallel};
use crate::torus::Coset;

/// The text that stands in place of the block's tree, and the leaves.
pub(super) fn by_substitution(search: &Search, block: &Block) -> Result<(String, Vec<Coset>)> {
    let (walk, mut frontier) = (search.lone_walk(), Frontier::default());
    let (mut text, mut leaves, mut orders) = (Transcript::new(true), Vec::new(), FxHashMap::default());
    text.text += BY_SUBSTITUTION;
    frontier.insert(Coset::torus(block.rank()), true);
    while let Some((due, are_least)) = frontier.next() {
        let all = in_checking_order(frontier.all().map(|(coset, _)| coset).chain(&due).cloned().collect());
        let mut fates: FxHashMap<&Coset, Result<Fate>> =
            due.iter().zip(parallel::map(&due, |coset| walk.fate(block, coset, are_least))).collect();
        for coset in &all {
            match fates.remove(coset).transpose()? {
                None => _ = text.step("wait").word("entry"),
                Some(Fate::Solves) => {
                    text.step("leaf");
                    leaves.push(coset.clone());
                }
                Some(Fate::Moves(image, word)) => {
                    text.step("wait").word("move").word(&word.to_string()).word("entry");
                    frontier.insert(image, true);
                }
                Some(Fate::Falls(equation, parts)) => {
                    text.step("use").linear_lemma(&equation.weights).rows(&equation.unknowns);
                    let key = (&equation.unknowns, &equation.weights, coset.order().clone());
                    if !orders.contains_key(&key) {
                        orders.insert(key.clone(), meetings(search, equation, coset)?);
                    }
                    tally(&mut text, orders[&key]);
                    cover_parts(parts, &mut frontier, &mut text);
                }
            }
        }
    }
    Ok((text.text, in_checking_order(leaves)))
}

/// How many intersections the checker makes of a coset with the solutions of an equation.
fn meetings(search: &Search, equation: &ShortEquation, coset: &Coset) -> Result<usize> {
    let torus = Coset::torus(coset.unknowns());
    let solutions = search.linear_solutions(&equation.weights).ok_or(Refusal::Interrupted)?;
    let preimages = solutions.iter().filter_map(|solution| equation.preimage(solution, &torus));
    Ok(preimages.map(|preimage| preimage.twists_against(coset).count()).sum())
}

fn cover_parts(parts: Vec<Part>, frontier: &mut Frontier, text: &mut Transcript) {
    let wider = FxHashMap::from_iter(parts.iter().filter_map(|(part, wider)| Some((part, wider.as_ref()?))));
    for part in in_checking_order(parts.iter().map(|(part, _)| part.clone()).collect()) {
        let part = wider.get(&part).map_or(part.clone(), |lattice| {
            text.step("widen").number(lattice.rank()).rows(lattice.rows());
            part.widened_to(lattice).expect("it lies in that part").into_canonical(&Int::ONE)
        });
        text.word("entry");
        frontier.insert(part, false);
    }
}
