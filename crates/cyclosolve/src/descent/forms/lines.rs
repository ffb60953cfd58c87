//! A single integer form. Nearly all spaces of a search are such lines, and most are ruled out before classes are made.

use smallvec::SmallVec;

use super::search::FormSearch;
use crate::arith::Scalar;
use crate::arith::primes::{bits_between, bits_of_primes};
use crate::descent::switches::Shortcut;
use crate::tuning;

impl<Z: Scalar> FormSearch<'_, Z> {
    /// Rule 12: one of the last terms of the first equation, if it is alone in its class. The line then has no flat.
    pub(super) fn lone_term(&self, row: &[Z]) -> Option<u32> {
        let row = &row[self.system.equations.range(0)];
        let is_alone = |&term: &usize| row.iter().filter(|&value| *value == row[term]).count() == 1;
        let term = (0..row.len()).rev().take(tuning::LONE_TERMS).find(is_alone)?;
        self.switches.allow(Shortcut::Partner).then_some(term as u32)
    }

    /// Rule 19: terms of the first equation, each alone in its class, such that no prime above `above` and within the
    /// bound divides a gap from each of them. The line then has no child at these primes.
    pub(super) fn terms_without_a_prime(&self, row: &[Z], above: u32) -> Option<SmallVec<[u32; 16]>> {
        let (row, (most_terms, most_lone)) = (&row[self.system.equations.range(0)], tuning::GAPS_BY_BITS);
        let is_allowed = self.switches.allow(Shortcut::Partner) && self.switches.allow(Shortcut::GapProducts);
        if !is_allowed || row.len() > most_terms.min(above as usize) {
            return None;
        }
        let row: SmallVec<[i64; 64]> = row.iter().map(Z::to_word).collect::<Option<_>>()?;
        let (mut common, mut lone) = (bits_between(above, self.bound), SmallVec::new());
        for term in (0..row.len()).rev().take(most_lone) {
            // A gap of 0 has all primes, so a term that is not alone takes none away.
            let others = row[..term].iter().chain(&row[term + 1..]);
            let primes = others.fold(0, |primes, other| primes | bits_of_primes(other.abs_diff(row[term])));
            if common & !primes != 0 {
                common &= primes;
                lone.push(term as u32);
                if common == 0 {
                    return Some(lone);
                }
            }
        }
        None
    }
}
