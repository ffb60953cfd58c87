//! The primes that divide some gap from each of several terms, found by products and not gap by gap.

use std::collections::BTreeSet;

use super::classes::Obstruction;
use super::search::FormSearch;
use crate::arith::{FACTORED, Factorisation, Int, Scalar, primes};
use crate::descent::switches::Switches;
use crate::support::{interrupt, parallel};
use crate::tuning;

/// Numbers that have between them every prime above some limit at which the classes of these terms all find partners.
pub(super) struct Candidates {
    pub(super) factors: BTreeSet<Int>,
    pub(super) stuck: Vec<u32>,
}

impl<Z: Scalar> FormSearch<'_, Z> {
    /// Rule 19: the candidates above `above`, for a single form with large values and any prime, and the obstructed classes
    /// in `self.classes`. Such a prime divides, for each of these classes, the product of its gaps to the others. A few
    /// such products take quasilinear time.
    pub(super) fn gcd_of_gap_products(&self, row: &[Z], obstruction: Obstruction, above: u32) -> Option<Candidates> {
        let large = self.switches.threshold(tuning::LARGE_GAP, 1);
        let is_small = |term: u32| row[term as usize].to_word().is_some_and(|word| word.unsigned_abs() < large);
        // A few huge gaps are better taken one by one, on several threads.
        let are_few = u64::from(obstruction.count) * tuning::WORDS_PER_GAP < self.words as u64;
        if are_few || self.classes.possible_partners(obstruction).all(is_small) {
            return None;
        }
        let (mut common, mut factors, mut stuck) = (Int::ZERO, BTreeSet::new(), Vec::new());
        for (round, first) in self.classes.obstructed(obstruction).enumerate() {
            stuck.push(first);
            let others = self.classes.possible_partners(obstruction).filter(|&other| other != first);
            let gaps = Vec::from_iter(others.map(|other| row[other as usize].minus(&row[first as usize]).to_int()));
            let next = match round {
                // Most of the primes that two long products share are small, and each of those is soon searched.
                1 if needs_a_tree(&common, &gaps, self.switches) => {
                    factors = split_above(&gcds(&common, &gaps), above);
                    Int::product(&Vec::from_iter(factors.split_off(&FACTORED.into())))
                }
                1 => gcd_with_product(&common, gaps, self.switches).part_prime_to(&primorial(0, above)),
                _ => gcd_with_product(&common, gaps, self.switches),
            };
            let is_settled = std::mem::replace(&mut common, next.clone()) == next;
            if is_settled || self.factorable(&next).is_some() || interrupt::is_raised() {
                break;
            }
        }
        factors.insert(common);
        (!interrupt::is_raised()).then_some(Candidates { factors, stuck })
    }
}

pub(super) fn primorial(above: u32, limit: u32) -> Int {
    Int::product(&primes::between(above, limit).map(Int::from).collect::<Vec<_>>())
}

fn needs_a_tree(modulus: &Int, factors: &[Int], switches: Switches) -> bool {
    let (many, long) = switches.threshold(tuning::PRODUCT_TREE, (6, 0));
    factors.len() > many && (modulus.is_zero() || modulus.bits() > long)
}

/// Rule 19: divisors of the positive numbers that have between them all their primes above `above`. Words are split into primes.
fn split_above(numbers: &[Int], above: u32) -> BTreeSet<Int> {
    let (small, mut divisors) = (gcds(&primorial(0, above), numbers), BTreeSet::new());
    for rest in numbers.iter().zip(&small).map(|(number, small)| number.part_prime_to(small)).filter(|x| !x.is_one()) {
        match rest.to_i64().and_then(|_| Factorisation::of(&rest).ok()) {
            Some(known) => divisors.extend(known.primes.into_iter().map(|(p, _)| p).chain([known.rest])),
            None => _ = divisors.insert(rest),
        }
    }
    divisors
}

/// The sizes of the factors, the products of two of them, and so on. No operation on it is as long as one gcd with its root,
/// which could not be interrupted.
fn product_tree(factors: &[Int]) -> Vec<Vec<Int>> {
    let mut tree = vec![Vec::from_iter(factors.iter().map(Int::abs))];
    while let Some(level) = tree.last().filter(|level| level.len() > 1 && !interrupt::is_raised()) {
        tree.push(parallel::map(&Vec::from_iter(level.chunks(2)), |pair| Int::product(pair)));
    }
    tree
}

/// Rule 19: the gcd of a positive number with each of many that are not 0, by a tree of remainders. After an interrupt
/// there are none.
fn gcds(modulus: &Int, factors: &[Int]) -> Vec<Int> {
    let (mut tree, mut rests) = (product_tree(factors), vec![modulus.clone()]);
    while let Some(level) = tree.pop().filter(|_| !interrupt::is_raised()) {
        let rest = |&k: &usize| {
            let rest = rests[k / 2].modulo(&level[k]);
            if tree.is_empty() { rest.gcd(&level[k]) } else { rest }
        };
        rests = parallel::map(&Vec::from_iter(0..level.len()), rest);
    }
    if interrupt::is_raised() { Vec::new() } else { rests }
}

/// Rule 19: the gcd of a modulus, which may be 0, and the product of the factors. After an interrupt it is void.
pub(super) fn gcd_with_product(modulus: &Int, mut factors: Vec<Int>, switches: Switches) -> Int {
    if needs_a_tree(modulus, &factors, switches) {
        if modulus.is_zero() {
            return product_tree(&factors).pop().and_then(|mut root| root.pop()).unwrap_or(Int::ONE);
        }
        factors = gcds(modulus, &factors);
    }
    if modulus.is_zero() {
        return Int::product(&factors).abs();
    }
    // Runs of factors about as long as the modulus are multiplied out before they are reduced.
    let run = (modulus.bits() / factors.first().map_or(1, |factor| factor.bits().max(1))).max(1) as usize;
    factors.chunks(run).fold(Int::ONE, |product, run| (product * Int::product(run)).modulo(modulus)).gcd(modulus)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trees_agree_with_one_gcd_at_a_time() {
        let mut rng = fastrand::Rng::with_seed(19);
        for _ in 0..200 {
            let mut smooth =
                |most| Int::product(&Vec::from_iter((0..rng.usize(..most)).map(|_| rng.u32(1..3000).into())));
            let (modulus, factors) = (smooth(200), Vec::from_iter((0..37).map(|_| smooth(12))));
            assert_eq!(gcds(&modulus, &factors), Vec::from_iter(factors.iter().map(|factor| factor.gcd(&modulus))));
            let (divisors, all) = (Int::product(&Vec::from_iter(split_above(&factors, 100))), Int::product(&factors));
            assert!(primes::between(0, 3000).all(|p| (divisors.residue(p) == 0) == (p > 100 && all.residue(p) == 0)));
        }
    }
}
