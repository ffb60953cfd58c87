//! Advice on how a coset lies in a list of Galois orbits, or in the zeros of exclusions.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::primality::prove_prime;
use crate::arith::{Factorisation, Int};
use crate::closure::{FEW_COMPONENTS, Holders, LISTED, Union};
use crate::descent::Transcript;
use crate::lattice::Lattice;
use crate::support::{Refusal, Result, interrupt, parallel};
use crate::symmetry::{Route, Routes};
use crate::torus::{Coset, MonomialMap, Polynomial, Symmetry};
use crate::tuning;

/// The solver has listed no more components of one coset than this.
pub(super) const MOST_COMPONENTS: usize = 4 * LISTED;

/// Where the cosets must lie. All conjugation is over Q.
pub(super) struct Target<'a> {
    cosets: FxHashSet<Coset>,
    union: Union,
    is_connected: bool,
    pub(super) nonzero: &'a [Polynomial],
    /// If present, the cosets stand for their images, and the last unknown is w = 1.
    pub(super) routes: Option<Routes<'a>>,
}

/// The advice for some cosets, and those of the target that it leads to.
pub(super) struct Advice {
    pub(super) text: Transcript,
    pub(super) reached: Vec<Coset>,
    holders: FxHashMap<Arc<Lattice>, Arc<Holders>>,
}

/// The solver has made an answer that its own search contradicts.
pub(super) fn inconsistency(what: &str) -> Refusal {
    Refusal::System(format!(
        "no certificate was written, since {what}; this is a fault of cyclosolve, please report it"
    ))
}

/// Sorts cosets as the checker does, and drops repeats.
pub(super) fn in_checking_order(mut cosets: Vec<Coset>) -> Vec<Coset> {
    fn pivots(coset: &Coset) -> impl Iterator<Item = usize> {
        (0..coset.lattice().rank()).map(|i| coset.lattice().pivot_column(i)).chain([coset.unknowns()])
    }
    fn rows(coset: &Coset) -> impl Iterator<Item = (&[Int], &Int)> {
        coset.lattice().rows().zip(coset.numerators())
    }
    cosets.sort_unstable_by(|a, b| {
        pivots(a).cmp(pivots(b)).then_with(|| rows(a).cmp(rows(b))).then(a.order().cmp(b.order()))
    });
    cosets.dedup();
    cosets
}

/// The step `images`: the canonical cosets with all their images.
pub(super) fn with_images(cosets: Vec<Coset>, generators: &[Symmetry], text: &mut Transcript) -> Result<Vec<Coset>> {
    let mut maps: Vec<MonomialMap> = generators.iter().map(MonomialMap::of_symmetry).collect();
    let mut known: FxHashSet<Coset> = cosets.into_iter().collect();
    let (mut unexplored, before) = (Vec::from_iter(known.iter().cloned()), known.len());
    while let Some(coset) = unexplored.pop() {
        interrupt::check()?;
        let images = maps.iter_mut().map(|map| map.preimage(&coset).into_canonical(&Int::ONE));
        unexplored.extend(images.filter(|image| !known.contains(image) && known.insert(image.clone())));
    }
    tally(text.step("images"), known.len() - before);
    Ok(known.into_iter().collect())
}

/// Pays for this many cosets.
pub(super) fn tally(text: &mut Transcript, count: usize) {
    (1..=count).for_each(|k| _ = if k % 64 == 0 { text.step("+") } else { text.word("+") });
    text.word(".");
}

impl<'a> Target<'a> {
    /// The cosets are canonical.
    pub(super) fn new(cosets: Vec<Coset>) -> Target<'a> {
        let mut union = Union::new(&Int::ONE);
        let cosets: FxHashSet<Coset> = cosets.into_iter().filter_map(|coset| union.insert(coset)).collect();
        let lattices: FxHashSet<&Arc<Lattice>> = cosets.iter().map(Coset::lattice).collect();
        let is_connected = lattices.iter().all(|lattice| lattice.index_in_saturation().is_one());
        Target { cosets, union, is_connected, nonzero: &[], routes: None }
    }

    /// Writes the advice for each coset in turn, and gives the cosets of the target that it leads to.
    pub(super) fn cover_all(&self, cosets: &[Coset], text: &mut Transcript) -> Result<Vec<Coset>> {
        let chunks: Vec<&[Coset]> = cosets.chunks(tuning::COVERED_TOGETHER).collect();
        let advice = parallel::map(&chunks, |chunk| {
            let mut advice = Advice { text: Transcript::new(true), reached: Vec::new(), holders: FxHashMap::default() };
            chunk.iter().try_for_each(|coset| self.cover(coset, &mut advice)).map(|()| (advice.text, advice.reached))
        });
        let mut all = Vec::new();
        for advice in advice {
            let (part, reached) = advice?;
            text.text += &part.text;
            all.extend(reached);
        }
        Ok(all)
    }

    fn cover(&self, coset: &Coset, advice: &mut Advice) -> Result<()> {
        interrupt::check()?;
        let (least, lattice) = (coset.canonical(&Int::ONE), coset.lattice());
        if self.cosets.contains(&least) {
            advice.text.step("entry");
            advice.reached.push(least);
            return Ok(());
        }
        if let Some(routes) = &self.routes {
            return match lattice.index_in_saturation().is_one() {
                true => route(routes, coset, &mut advice.text),
                false => self.cut(coset, lattice.saturation().rows(), advice),
            };
        }
        let holders = advice.holders.entry(lattice.clone());
        let holders =
            holders.or_insert_with(|| self.union.holders(lattice, &lattice.saturation(), usize::MAX).into()).clone();
        if let Some(wider) = self.union.holder(&holders, coset) {
            advice.text.step("widen").number(wider.rank()).rows(wider.rows());
            return self.cover(&coset.widened_to(wider).expect("its lattice is smaller"), advice);
        }
        if self.nonzero.iter().any(|f| f.vanishes_on(coset)) {
            advice.text.step("zero");
            return Ok(());
        }
        let (saturation, components) = (lattice.saturation(), lattice.index_in_saturation());
        if components <= FEW_COMPONENTS.into() || self.is_connected && components <= MOST_COMPONENTS.into() {
            return self.cut(coset, saturation.rows(), advice);
        }
        // Among very many components the way is shown by the nearest orbit, or else by the terms of an exclusion.
        let index = |other: &Coset| {
            lattice.index_in(&Lattice::spanned_by(lattice.width(), lattice.rows().chain(other.lattice().rows())))
        };
        let across = self.union.across(&holders);
        let holder = across.iter().find(|other| coset.lies_in_orbit(other, &Int::ONE));
        if let Some(nearest) =
            holder.or_else(|| across.iter().filter(|other| meet(coset, other)).min_by_key(|other| index(other)))
        {
            return self.cut(coset, nearest.lattice().rows(), advice);
        }
        let ratios: BTreeSet<Vec<Int>> = self.nonzero.iter().flat_map(|f| constant_ratios(f, &saturation)).collect();
        self.cut(coset, ratios.iter().map(Vec::as_slice), advice)
    }

    /// Cuts by the first of these monomials that is not constant on the coset. Each is constant on its components.
    fn cut<'v>(
        &self,
        coset: &Coset,
        mut monomials: impl Iterator<Item = &'v [Int]>,
        advice: &mut Advice,
    ) -> Result<()> {
        let (lattice, order) = (coset.lattice(), coset.order());
        let v = monomials
            .find(|v| !lattice.contains(v))
            .ok_or_else(|| inconsistency("the answer lacks a solution that was found"))?;
        let whole = lattice.index_in(&Lattice::spanned_by(lattice.width(), lattice.rows().chain([v])));
        let times = |k: &Int| v.iter().map(|x| x * k).collect::<Vec<Int>>();
        let angle = coset.angle_of(&times(&whole)).expect("that power is constant");
        let t = angle.numerator() * order.div_exact(angle.denominator());
        let lifts = |q: &Int| q.part_prime_to(order).is_one() && t.gcd(q).is_one();
        let q = if lifts(&whole) { whole.clone() } else { least_prime(&whole)? };
        let (step, first, parts) = match q.inverse_modulo(order) {
            _ if lifts(&q) => ("lift", t.clone(), Int::ONE),
            Some(inverse) => ("root", &t * inverse * &q, Int::TWO),
            None => ("cut", t.clone(), q.clone()),
        };
        let v = times(&whole.div_exact(&q));
        advice.text.step(step).vector(&v).vector(std::slice::from_ref(&q));
        if step == "root" {
            prove_prime(&q, &mut advice.text)?;
        }
        let too_many = || Refusal::TooLarge(format!("the certificate would cut a coset into {parts} parts"));
        for j in 0..parts.to_usize().filter(|&parts| parts <= MOST_COMPONENTS).ok_or_else(too_many)? {
            let own = lattice.rows().zip(coset.numerators()).map(|(row, x)| (row.to_vec(), x * &q));
            let rows = own.chain([(v.clone(), &first + Int::from(j) * order)]);
            self.cover(
                &Coset::of_rows(v.len(), rows, &(order * &q)).expect("every root extends the character"),
                advice,
            )?;
        }
        Ok(())
    }
}

/// The way of a connected coset with w = 1 to an entry of an answer up to symmetry.
fn route(routes: &Routes, coset: &Coset, text: &mut Transcript) -> Result<()> {
    let (n, rank) = (coset.unknowns() - 1, coset.lattice().rank() - 1);
    let lattice = Lattice::spanned_by(n, coset.lattice().rows().take(rank).map(|row| &row[..n]));
    let own = Coset::new(lattice, coset.numerators()[..rank].to_vec(), coset.order());
    let Route { family, word } =
        routes.from(&own)?.ok_or_else(|| inconsistency("the answer lacks an orbit that was found"))?;
    text.step("move").word(&word.to_string());
    if let Some((family, word)) = family {
        text.word("widen").number(family.rank() + 1);
        family.rows().for_each(|row| _ = text.vector(row).number(0));
        text.vector(coset.lattice().row(rank)).word("move").word(&word.to_string());
    }
    text.word("entry");
    Ok(())
}

fn least_prime(n: &Int) -> Result<Int> {
    let least = Factorisation::of(n)?.primes.into_iter().next().map(|(p, _)| p);
    least.ok_or_else(|| Refusal::TooLarge(format!("the certificate needs a prime of {n}, which is too hard to factor")))
}

/// Whether a conjugate of one coset meets the other. They must agree on the monomials that are constant on both.
fn meet(a: &Coset, b: &Coset) -> bool {
    let n = a.unknowns();
    let rows = a.lattice().rows().map(|row| [row, row].concat());
    let others = b.lattice().rows().map(|row| [row, &vec![Int::ZERO; n]].concat());
    let common = Arc::new(Lattice::kernel(n, n, rows.chain(others)));
    let [a, b] = [a, b].map(|coset| coset.widened_to(&common).map(|wide| wide.into_canonical(&Int::ONE)));
    a == b
}

/// The ratio of each term to the first with which it has a ratio in the lattice.
fn constant_ratios(f: &Polynomial, lattice: &Lattice) -> Vec<Vec<Int>> {
    let mut firsts = FxHashMap::default();
    let ratio = |exponents: &Vec<Int>| {
        let mut class = exponents.clone();
        lattice.reduce(&mut class);
        exponents
            .iter()
            .zip(firsts.entry(class).or_insert_with(|| exponents.clone()).iter())
            .map(|(a, b)| a - b)
            .collect()
    };
    f.terms().iter().map(|term| &term.exponents).map(ratio).collect()
}
