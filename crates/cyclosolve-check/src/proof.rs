//! The certificate as a whole (section 13).

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::Read;

use crate::claim::{Claim, Statement};
use crate::coset::Coset;
use crate::cover::{Target, add_images, meet};
use crate::group::{Group, Map, compose};
use crate::integer::{Int, difference, extended, largest_prime};
use crate::lattice::coordinates_in;
use crate::polynomial::{Polynomial, vanishes_on};
use crate::text::{Failure, Result, STACK, Text, require};
use crate::walk::Lemma;
use crate::{substitution, tree};

/// Each solution of some system has an image under the generators' group in a conjugate of one of the cosets.
struct Theorem {
    generators: Vec<Map>,
    cosets: BTreeSet<Coset>,
}

impl Claim {
    /// Succeeds only if the claim is true, whatever the certificate is. That is read once, from start to end.
    pub fn check(&self, certificate: impl Read + Send) -> Result {
        let check = || {
            let mut text = Text::new(certificate);
            for word in ["cyclosolve", "certificate", "1"] {
                if !text.take(word)? {
                    return Err(Failure::Unreadable("this is not a certificate of version 1".to_owned()));
                }
            }
            prove(self, &mut text).map_err(|failure| text.placed(failure))
        };
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, check);
            let thread = thread.map_err(|cause| Failure::Unproved(format!("cannot start a thread: {cause}")))?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

fn prove(claim: &Claim, text: &mut Text) -> Result {
    text.step(&["conductor"])?;
    let mut statement = claim.statement(&text.positive()?)?;
    let group = prove_entries(text, &mut statement)?;
    let lemmas = prove_lemmas(text)?;
    let mut blocks = Vec::new();
    while text.take("block")? {
        blocks.push(prove_block(text, &statement, &lemmas)?);
    }
    let Statement { unknowns, nonzero, entries, base, .. } = statement;
    // A word of the claim's group does to one block what its generator does, and nothing to the others.
    for (number, (own, theorem)) in blocks.iter().enumerate() {
        for generator in &theorem.generators {
            text.step(&["as"])?;
            let word = group.product(text.word()?)?;
            let acts = |(other, (map, _)): (usize, &(Map, Theorem))| {
                compose(map, &word, unknowns)
                    == if other == number { compose(generator, own, unknowns) } else { map.clone() }
            };
            require(blocks.iter().enumerate().all(acts), "the word does not act as the block's symmetry")?;
        }
    }
    let mut cosets = BTreeSet::from([base]);
    for (map, theorem) in blocks {
        text.step(&["meet"])?;
        cosets = meet(text, &cosets, theorem.cosets.iter().filter_map(|coset| coset.preimage(&map, unknowns)))?;
    }
    let mut target = Target { group: &group, nonzero: &nonzero, cosets: entries, is_claimed: true };
    cosets.into_iter().try_for_each(|coset| target.cover(text, coset))?;
    text.step(&["end"])?;
    require(text.peek()?.is_empty(), "more follows")
}

/// Proves that the entries and their images are solutions: by listing the images, or by proving the symmetries.
fn prove_entries(text: &mut Text, statement: &mut Statement) -> Result<Group> {
    let Statement { unknowns, equations, nonzero, generators, entries, base } = statement;
    let group = if text.step(&["images", "group"])? == "images" {
        add_images(text, entries, generators)?;
        Group::read(text, *unknowns, &[], &[])?
    } else {
        require(nonzero.is_empty(), "a group may not be used beside exclusions")?;
        // The equation w^field = 1 keeps the group finite.
        let power = |k: &Int| extended(&vec![Int::ZERO; *unknowns - 1], k.clone());
        let on_w = vec![(power(base.order()), Int::ONE), (power(&Int::ZERO), -Int::ONE)];
        Group::read(text, *unknowns, &[&equations[..], &[on_w]].concat(), generators)?
    };
    let are_solutions = entries.iter().all(|entry| equations.iter().all(|f| vanishes_on(f, entry)));
    require(are_solutions, "an entry of the answer, or an image of one, does not solve the equations").map(|()| group)
}

fn prove_lemmas(text: &mut Text) -> Result<HashMap<String, Lemma>> {
    let mut lemmas = HashMap::new();
    while text.take("lemma")? {
        let (name, unknowns) = (text.word()?.to_owned(), text.index(256)?);
        let equations = text.list(|text| text.polynomial(unknowns))?;
        let theorem = prove_theorem(text, &lemmas, unknowns, equations.clone())?;
        require(theorem.generators.is_empty(), "a lemma must list the images of its cosets")?;
        let mut cases = BTreeMap::new();
        for coset in &theorem.cosets {
            let prime = cases.entry(coset.signs()).or_insert(u64::MAX);
            *prime = largest_prime(coset.order()).min(*prime);
        }
        let mut cases = Vec::from_iter(cases);
        cases.sort_by_key(|(binomials, _)| binomials.len());
        lemmas.insert(name, Lemma { unknowns, equations, cosets: theorem.cosets, cases });
    }
    Ok(lemmas)
}

/// A block is a list of monomials. Its equations are those of the claim that can be written in them, and some that
/// hold for the value of w.
fn prove_block(text: &mut Text, statement: &Statement, lemmas: &HashMap<String, Lemma>) -> Result<(Map, Theorem)> {
    let rank = text.index(statement.unknowns + 1)?;
    let monomials = text.items(rank, |text| text.vector(statement.unknowns))?;
    let on_w = text.list(|text| text.polynomial(statement.unknowns))?;
    require(on_w.iter().all(|f| vanishes_on(f, &statement.base)), "an equation does not hold for the value of w")?;
    let coordinates = coordinates_in(&monomials);
    let written =
        |f: &Polynomial| f.iter().map(|(e, c)| Some((coordinates(&difference(e, &f[0].0))?, c.clone()))).collect();
    let equations =
        BTreeSet::from_iter(statement.equations.iter().chain(&on_w).filter_map(written)).into_iter().collect();
    Ok((monomials.iter().map(|row| extended(row, 0)).collect(), prove_theorem(text, lemmas, rank, equations)?))
}

fn prove_theorem(
    text: &mut Text,
    lemmas: &HashMap<String, Lemma>,
    unknowns: usize,
    equations: Vec<Polynomial>,
) -> Result<Theorem> {
    let mut generators = Vec::new();
    while text.take("symmetry")? {
        generators.push(text.map(unknowns, unknowns)?);
    }
    let group = Group::read(text, unknowns, &equations, &generators)?;
    let mut target = Target { group: &group, nonzero: &[], cosets: BTreeSet::new(), is_claimed: false };
    let leaves = if text.take("substitute")? { substitution::leaves } else { tree::leaves };
    leaves(text, lemmas, &group, unknowns, equations)?.into_iter().try_for_each(|leaf| target.cover(text, leaf))?;
    if text.step(&["images", "orbits"])? == "images" {
        add_images(text, &mut target.cosets, &std::mem::take(&mut generators))?;
    }
    Ok(Theorem { generators, cosets: target.cosets })
}
