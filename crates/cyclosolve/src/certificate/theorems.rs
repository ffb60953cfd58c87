//! The parts of a certificate, in their order: the claim's group, the lemmas, the blocks, and their products.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::Claim;
use super::cover::{MOST_COMPONENTS, Target, in_checking_order, inconsistency, tally, with_images};
use super::pieces::{Pieces, fill, note_lemmas, spelled_out};
use super::substitution::by_substitution;
use crate::answer::Outcome;
use crate::arith::{Int, Rational, combination, value};
use crate::closure::maximal;
use crate::descent::{BY_SUBSTITUTION, Block, Search, Transcript, conductor_equations};
use crate::lattice::inverse;
use crate::support::{Result, interrupt, parallel};
use crate::symmetry::{Routes, SymmetryGroup};
use crate::torus::{Coset, MonomialMap, Symmetry};

type Sink<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

/// A block as the checker is told of it.
struct Theorem<'a> {
    number: usize,
    block: &'a Block,
    /// Its unknowns, in the claim's.
    monomials: Vec<Vec<Int>>,
    generators: Vec<Symmetry>,
    leaves: Vec<Coset>,
}

/// What follows the trees of the blocks.
struct Sequel {
    /// For each block, the way from its leaves to its cosets.
    sieves: Vec<Transcript>,
    /// The steps `meet`, and the cosets that they leave.
    meets: Transcript,
    products: Vec<Coset>,
}

/// Writes the certificate of the answer that a search has made from what it found.
pub(crate) fn write(search: &Search, found: &[Coset], outcome: &Outcome, pieces: Pieces, sink: Sink) -> Result<()> {
    let (claim, conductor) = (Claim::of(outcome), outcome.statement.system.field());
    let (mut leaves, mut trees) = (search.by_block(found), BTreeMap::new());
    for (number, block) in search.blocks.iter().enumerate() {
        if pieces(number as u64)? == BY_SUBSTITUTION {
            let (tree, own) = by_substitution(search, block)?;
            (leaves[number], _) = (own, trees.insert(number as u64, tree));
        }
    }
    let pieces = &mut |hole: u64| trees.get(&hole).map_or_else(|| pieces(hole), |tree| Ok(tree.clone()));
    let theorem = |((number, block), leaves): ((usize, &'_ Block), _)| {
        let monomials = block.basis.iter().map(|row| claim.monomial(row, &conductor)).collect();
        let generators = block.group.as_ref().map(SymmetryGroup::generators).unwrap_or_default();
        Theorem { number, block: &search.blocks[number], monomials, generators, leaves: in_checking_order(leaves) }
    };
    let mut theorems: Vec<Theorem> = search.blocks.iter().enumerate().zip(leaves).map(theorem).collect();
    // A block without solutions is the whole proof. A constant equation would count for every block, so it goes first.
    if let Some(empty) =
        theorems.iter().filter(|theorem| theorem.leaves.is_empty()).min_by_key(|theorem| theorem.block.rank())
    {
        let number = empty.number;
        theorems.retain(|theorem| theorem.number == number);
    }
    let (group, sequel) = match by_orbits(outcome, &claim, &theorems)? {
        Some((group, sequel)) => (Some(group), sequel),
        None => (None, sequel_of(&claim, &theorems, true)?),
    };

    let mut text = Transcript::new(true);
    text.text += "cyclosolve certificate 1";
    text.step("conductor").vector(std::slice::from_ref(&conductor));
    let entries = claim.entries.iter().map(|entry| claim.with_w(entry)).collect();
    let mut target = Target::new(match &group {
        Some(group) => {
            put_letters(text.step("group"), group);
            entries
        }
        None => with_images(entries, &claim.generators, &mut text)?,
    });
    sink(&text.text)?;

    let mut lemmas = BTreeSet::new();
    for theorem in &theorems {
        fill(theorem.number as u64, pieces, |part| {
            note_lemmas(part, &mut lemmas);
            Ok(())
        })?;
    }
    write_lemmas(search, lemmas, sink)?;
    for (theorem, sieve) in theorems.iter().zip(&sequel.sieves) {
        let words = theorem.block.words();
        sink(&statement(theorem, &claim, &conductor, search).text)?;
        fill(theorem.number as u64, pieces, |part| sink(&spelled_out(part, &words)?))?;
        sink(&sieve.text)?;
    }

    let mut text = Transcript::new(true);
    if let Some(group) = &group {
        for symmetry in as_claimed(&theorems) {
            let word = group.word_of(&symmetry).ok_or_else(|| inconsistency("the answer's group lacks a symmetry"))?;
            text.step("as").word(&word.to_string());
        }
        target.routes = Some(Routes::to(&claim.entries, group)?);
    }
    text.text += &sequel.meets.text;
    target.nonzero = &claim.nonzero;
    target.cover_all(&sequel.products, &mut text)?;
    interrupt::check()?;
    sink(&(text.text + "\nend\n"))
}

/// The answer's group, if the solver has made the answer without listing the images. Then the checker need not either.
fn by_orbits(outcome: &Outcome, claim: &Claim, theorems: &[Theorem]) -> Result<Option<(SymmetryGroup, Sequel)>> {
    let is_listed = !outcome.statement.is_only_equations() || outcome.closure.orbits.is_none() || !claim.field.is_one();
    let is_listed = is_listed || theorems.iter().any(|theorem| !theorem.block.keeps_equations());
    if is_listed || claim.entries.is_empty() || claim.entries.iter().any(|entry| !entry.component_count().is_one()) {
        return Ok(None);
    }
    let sequel = sequel_of(claim, theorems, false)?;
    if sequel.products.iter().any(|coset| coset.component_count() > MOST_COMPONENTS.into()) {
        return Ok(None);
    }
    Ok(Some((SymmetryGroup::of(&outcome.statement.system.in_basis(&claim.lattice), u64::MAX)?, sequel)))
}

fn sequel_of(claim: &Claim, theorems: &[Theorem], lists_images: bool) -> Result<Sequel> {
    let base = claim.with_w(&Coset::torus(claim.lattice.rank()));
    let mut sequel = Sequel { sieves: Vec::new(), meets: Transcript::new(true), products: vec![base] };
    for Theorem { monomials, generators, leaves, .. } in theorems {
        let mut sieve = Transcript::new(true);
        let cosets = if lists_images {
            sieved(leaves, generators, &mut sieve)?
        } else {
            let cosets = if theorems.len() == 1 { leaves.clone() } else { maximal(leaves.clone(), &Int::ONE, &[])? };
            let cosets = Target::new(cosets).cover_all(leaves, &mut sieve)?;
            sieve.step("orbits");
            in_checking_order(cosets)
        };
        sequel.sieves.push(sieve);
        let (mut map, mut products, mut count) = (MonomialMap::new(monomials.clone(), claim.unknowns()), Vec::new(), 0);
        for right in cosets.iter().map(|coset| map.preimage(coset)) {
            for left in &sequel.products {
                interrupt::check()?;
                let both =
                    right.twists_against(left).inspect(|_| count += 1).filter_map(|twist| left.intersection(&twist));
                products.extend(both.map(|coset| coset.into_canonical(&Int::ONE)));
            }
        }
        tally(sequel.meets.step("meet"), count);
        sequel.products = in_checking_order(products);
    }
    Ok(sequel)
}

/// Writes the way from the leaves to the maximal cosets and all their images, and gives these.
fn sieved(leaves: &[Coset], generators: &[Symmetry], text: &mut Transcript) -> Result<Vec<Coset>> {
    let reached = Target::new(maximal(leaves.to_vec(), &Int::ONE, generators)?).cover_all(leaves, text)?;
    with_images(reached, generators, text)
}

/// Proves the lemmas, each after those that it uses. These have fewer terms.
fn write_lemmas(search: &Search, mut wanted: BTreeSet<String>, sink: Sink) -> Result<()> {
    let mut proofs = BTreeMap::new();
    let mut names = Vec::from_iter(wanted.clone());
    while !names.is_empty() {
        let prove = |name: &String| -> Result<String> {
            let (lemma, mut sieve) = (search.lemma(name)?, Transcript::new(true));
            sieved(&in_checking_order(lemma.leaves), &[], &mut sieve)?;
            Ok(lemma.text + &sieve.text)
        };
        let known = wanted.clone();
        for (name, proof) in names.iter().zip(parallel::map(&names, prove)) {
            note_lemmas(proofs.entry((name.split('+').count(), name.clone())).or_insert(proof?), &mut wanted);
        }
        names = wanted.difference(&known).cloned().collect();
    }
    proofs.values().try_for_each(|proof| sink(&spelled_out(proof, &[])?))
}

/// The head of a block: its monomials, the equations for w, and its symmetries.
fn statement(theorem: &Theorem, claim: &Claim, conductor: &Int, search: &Search) -> Transcript {
    let mut text = Transcript::new(true);
    text.step("block").number(theorem.monomials.len()).rows(&theorem.monomials);
    let has_w = theorem.monomials.iter().any(|row| !row[claim.unknowns() - 1].is_zero());
    let on_w = if has_w { conductor_equations(claim.lattice.width(), conductor, search.switches) } else { Vec::new() };
    text.number(on_w.len());
    for f in &on_w {
        let exponents: Vec<Vec<Int>> =
            f.terms().iter().map(|term| claim.monomial(&term.exponents, conductor)).collect();
        text.polynomial(exponents.iter().zip(f.terms()).map(|(exponents, term)| (&exponents[..], &term.coefficient)));
    }
    for Symmetry { matrix, shift } in &theorem.generators {
        text.step("symmetry");
        matrix.iter().zip(shift).for_each(|(row, shift)| _ = text.vector(row).number(u8::from(!shift.is_zero())));
    }
    theorem.block.group.iter().for_each(|group| put_letters(&mut text, group));
    text
}

fn put_letters(text: &mut Transcript, group: &SymmetryGroup) {
    group.letters().for_each(|word| _ = text.step("letter").word(&word.to_string()));
}

/// Each generator of each block, as a map of the claim's monomials that fixes the other blocks. The monomials of all
/// blocks together are another basis of the same lattice.
fn as_claimed(theorems: &[Theorem]) -> Vec<Symmetry> {
    let basis: Vec<Vec<Int>> =
        theorems.iter().flat_map(|theorem| &theorem.monomials).map(|row| row[..row.len() - 1].to_vec()).collect();
    let (rank, inverse, mut start) = (basis.len(), inverse(&basis), 0);
    let mut all = Vec::new();
    for theorem in theorems {
        let own = start..start + theorem.monomials.len();
        for Symmetry { matrix, shift } in &theorem.generators {
            let (mut images, mut shifts) = (basis.clone(), vec![Rational::ZERO; rank]);
            images.splice(own.clone(), matrix.iter().map(|row| combination(row, &basis[own.clone()], rank)));
            shifts.splice(own.clone(), shift.iter().cloned());
            let (matrix, shift) =
                inverse.iter().map(|row| (combination(row, &images, rank), value(row, &shifts))).unzip();
            all.push(Symmetry { matrix, shift });
        }
        start = own.end;
    }
    all
}
