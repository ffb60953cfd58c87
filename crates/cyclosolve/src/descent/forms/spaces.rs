//! The forms for many primes at once, without factoring.
//!
//! A space of integer forms stands for its reductions modulo every prime that divides a modulus M, where 0 stands
//! for any prime. If the forms' values on a difference v have the gcd g, a form that vanishes on v either lies in
//! the kernel of v over Z, or its prime divides g.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::classes::{Obstruction, Values};
use super::products::{Candidates, gcd_with_product, primorial};
use super::search::FormSearch;
use crate::arith::{FACTORED, Scalar, dot, eliminate, is_small_prime, prime_factors, primes, subtract_multiple};
use crate::descent::node::{Case, Pair};
use crate::descent::switches::Shortcut;
use crate::support::interrupt;
use crate::tuning;

impl<Z: Scalar> FormSearch<'_, Z> {
    /// A basis of the integer forms, of which only the values on the basis of Λ are given.
    pub(crate) fn identity(&self) -> Vec<Z> {
        let rank = self.system.rank();
        (0..rank * rank).map(|k| Z::of(i64::from(k % (rank + 1) == 0))).collect()
    }

    /// The rows of [`super::classes::Values`] for these forms, modulo `modulus` unless that is 0.
    pub(crate) fn evaluate(&self, forms: &[Z], modulus: &Z) -> Vec<Z> {
        let rank = self.system.rank();
        let mut entries = Vec::with_capacity(forms.len() / rank * self.length);
        for form in forms.chunks_exact(rank) {
            entries.extend(self.system.equations.exponents.chunks_exact(rank).map(|exponent| dot(form, exponent)));
            entries.extend_from_slice(form);
        }
        reduce(&mut entries, modulus);
        entries
    }

    /// Searches the primes above `above`, up to the bound, starting from all forms that vanish on the binomials.
    pub(crate) fn search_primes_above(&mut self, above: u32) {
        let mut forms = self.identity();
        for binomial in self.system.binomials.rows() {
            self.impose(&mut forms, &Z::ZERO, binomial, |search, forms, common| {
                search.search_divisors(forms, common, above);
            });
        }
        if forms.is_empty() {
            self.close_stage();
        } else {
            self.search_space(&self.evaluate(&forms, &Z::ZERO), &Z::ZERO, above);
        }
    }

    /// Leaves the kernel of `vector` in `forms`. Before that, calls `exception` with all of them and the gcd of
    /// the modulus and their values on it. Returns what is left of the modulus without those primes.
    pub(crate) fn impose(
        &mut self,
        forms: &mut Vec<Z>,
        modulus: &Z,
        vector: &[Z],
        exception: impl FnOnce(&mut Self, &[Z], &Z),
    ) -> Z {
        let rank = self.system.rank();
        let mut gaps: Vec<Z> = forms.chunks_exact(rank).map(|form| dot(form, vector)).collect();
        reduce(&mut gaps, modulus);
        if gaps.iter().all(Z::is_zero) {
            return modulus.clone();
        }
        let common = gaps.iter().fold(modulus.clone(), |common, gap| common.gcd(gap));
        exception(self, forms, &common);
        self.transcript.step("binomial");
        keep_kernel(forms, rank, &mut gaps, modulus);
        without(modulus, &common)
    }

    /// Rule 14: searches those of the forms, given on the basis, that vanish on the binomials modulo a prime of `modulus`.
    fn search_divisors(&mut self, forms: &[Z], modulus: &Z, above: u32) {
        if let Some(small) = self.factorable(modulus) {
            // A small prime is searched from the start, once.
            for p in prime_factors(small) {
                if self.claim(p, above) {
                    self.search_prime(p);
                }
            }
        } else if let Some(modulus) = self.live_part(modulus, above) {
            if self.factorable(&modulus).is_some() {
                return self.search_divisors(forms, &modulus, above);
            }
            let (mut forms, mut modulus) = (forms.to_vec(), modulus);
            self.transcript.step("modulus").vector(std::slice::from_ref(&modulus));
            for binomial in self.system.binomials.rows() {
                modulus = self.impose(&mut forms, &modulus, binomial, |search, forms, common| {
                    search.search_divisors(forms, common, above);
                });
            }
            if !forms.is_empty() {
                self.search_factor(&self.evaluate(&forms, &modulus), &modulus, above);
            }
            self.close_stage();
        }
    }

    #[inline]
    pub(super) fn factorable(&self, modulus: &impl Scalar) -> Option<u32> {
        let word = modulus.to_word().and_then(|word| u32::try_from(word).ok());
        // The split of one form modulo a small prime is that of Rule 3, and the checker must know it as such.
        let is_prime = |small: u32| self.switches.certifies && is_small_prime(small.into());
        word.filter(|&small| small < self.switches.threshold(FACTORED, 6) || is_prime(small))
    }

    /// Rules 14 and 18: whether the prime is still to be searched. It then no longer is.
    #[inline]
    fn claim(&mut self, p: u32, above: u32) -> bool {
        let is_live = p > above && u64::from(p) <= self.bound && !self.searched.contains(&p);
        if is_live && self.switches.allow(Shortcut::SearchedPrimes) {
            self.searched.push(p);
        }
        is_live
    }

    /// A divisor of the modulus with all its primes that are above `above` and within the bound; `None` for 1.
    fn live_part(&self, modulus: &Z, above: u32) -> Option<Z> {
        let live = match u32::try_from(self.bound) {
            Ok(bound) if bound < tuning::PRIMORIAL_BOUND => modulus.to_int().gcd(&primorial(above, bound)),
            _ => modulus.to_int().part_prime_to(&primorial(0, above)),
        };
        (!live.is_one()).then(|| Z::of_int(&live))
    }

    /// Rules 14, 15 and 18: searches the span of the rows modulo the primes of `modulus` that exceed `above`.
    pub(crate) fn search_space(&mut self, entries: &[Z], modulus: &Z, above: u32) {
        if !modulus.is_zero() && self.joins_a_separated_pair(entries) {
            self.transcript.step("apart");
            return;
        }
        if !self.spend(4 * entries.len() * self.words) {
            let (forms, modulus) = (self.on_basis(entries).map(Z::to_int).collect(), modulus.to_int());
            let (searched, separated) = (self.searched.clone(), self.separated_to_hand_on(entries));
            return self.hand_on(Case::Space { forms, modulus, above, searched, separated, path: self.path.clone() });
        }
        if !self.values(entries).is_line() {
            if self.is_span_dominated(entries) {
                return;
            }
        } else if let Some(stuck) = modulus.is_zero().then(|| self.terms_without_a_prime(entries, above)).flatten() {
            return self.close_by_products(&stuck);
        }
        let (obstruction, most_classes) = self.first_obstruction(entries);
        let limit = obstruction.map_or(most_classes, |obstruction| obstruction.count).max(above);
        let is_last = u64::from(limit) >= self.bound;
        let is_line = self.values(entries).is_line() && modulus.is_zero() && self.switches.allow(Shortcut::GapProducts);
        let line = obstruction.filter(|_| !is_last && is_line);
        let candidates = line.and_then(|obstruction| self.gcd_of_gap_products(entries, obstruction, limit));
        let partners =
            obstruction.filter(|_| !is_last).map(|obstruction| self.classes.partners(obstruction, &self.separated));
        // At these primes a turn may spare the classes from vanishing, so they are searched one by one.
        for p in primes::between(above, if is_last { self.bound as u32 } else { limit }) {
            if modulus.residue(p) == 0 && !self.searched.contains(&p) {
                self.search_modulo(entries, p);
            }
        }
        if let Some(Candidates { factors, stuck }) = candidates {
            factors.iter().for_each(|factor| self.search_factor(entries, &Z::of_int(factor), limit));
            self.close_by_products(&stuck);
        } else if is_last {
            self.close_stage();
        } else if obstruction.is_none() && self.is_free {
            self.transcript.step("free");
        } else {
            let pairs = partners.unwrap_or_else(|| self.all_pairs(entries));
            self.search_joined(entries, modulus, limit, &pairs);
            self.close_pairs(obstruction.map(|obstruction| obstruction.term));
            // Modulo 0 the split by these very classes lowers the rank, so it holds no isolated solution.
            if obstruction.is_none() && !modulus.is_zero() {
                let forms = self.on_basis(entries).map(Z::to_int).collect();
                self.hand_on(Case::Split { forms, modulus: modulus.to_int() });
            }
        }
    }

    /// The obstruction of the shortest equation that has one, whose classes are then in `self.classes`; and the
    /// largest number of classes met.
    pub(crate) fn first_obstruction(&mut self, entries: &[Z]) -> (Option<Obstruction>, u32) {
        let (equations, mut most_classes) = (&self.system.equations, 0);
        let obstruction = equations.ranges().find_map(|range| {
            self.classes.sort(self.values(entries), &equations.coefficients, range);
            most_classes = most_classes.max(self.classes.count());
            self.classes.obstruction()
        });
        (obstruction, most_classes)
    }

    /// Rules 14 and 19: searches the forms that join one of the pairs.
    fn search_joined(&mut self, entries: &[Z], modulus: &Z, above: u32, pairs: &[Pair]) {
        let (values, mut kernel, mut gaps) = (self.values(entries), Vec::new(), Vec::new());
        for run in pairs.chunk_by(|a, b| a.0 == b.0) {
            // One gcd with a product leaves only those primes of the modulus that divide one of these gaps.
            let is_batched = values.is_line() && !modulus.is_zero() && self.switches.allow(Shortcut::GapProducts);
            let gap = |&(i, j): &Pair| entries[i as usize].minus(&entries[j as usize]).to_int();
            let modulus = if is_batched {
                &Z::of_int(&gcd_with_product(&modulus.to_int(), run.iter().map(gap).collect(), self.switches))
            } else {
                modulus
            };
            for &(i, j) in run.iter().take_while(|_| !modulus.is_one() && !interrupt::is_raised()) {
                let gaps = values.rows().map(|row| row[i as usize].minus(&row[j as usize]));
                self.search_factor(entries, &gaps.fold(modulus.clone(), |common, gap| common.gcd(&gap)), above);
            }
        }
        if !values.is_line() {
            let pairs = if modulus.is_zero() { &self.with_new_kernels(entries, pairs) } else { pairs };
            self.branch_on(pairs, |search, pair| {
                let common = search.kernel(entries, modulus, pair, &mut gaps, &mut kernel);
                if modulus.is_zero() || common.is_one() {
                    search.search_space(&kernel, modulus, above);
                } else {
                    search.search_factor(&kernel, &without(modulus, &common), above);
                    search.close_stage();
                }
                true
            });
        }
    }

    /// Rule 17: those pairs whose gaps are proportional to those of no earlier or separated pair. The others have
    /// kernels over Z that are searched elsewhere.
    pub(crate) fn with_new_kernels(&self, entries: &[Z], pairs: &[Pair]) -> Vec<Pair> {
        if !self.switches.allow(Shortcut::ParallelGaps) {
            return pairs.to_vec();
        }
        let (values, capacity) =
            (self.values(entries), self.separated.len() + pairs.len().min(tuning::SEPARATED_PAIRS));
        let mut known = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        self.separated.iter().for_each(|&pair| _ = known.insert(slope(values, pair), pair));
        let is_new = |pair: &Pair| match known.entry(slope(values, *pair)) {
            Entry::Occupied(earlier) => !are_proportional(values, *earlier.get(), *pair),
            Entry::Vacant(place) => place.insert(*pair) == pair,
        };
        pairs.iter().copied().filter(is_new).collect()
    }

    /// A line has no kernels to keep separate, and there may be very many lines to hand on.
    pub(crate) fn separated_to_hand_on(&self, entries: &[Z]) -> Vec<Pair> {
        let most = if self.values(entries).is_line() { tuning::SEPARATED_PAIRS_OF_A_LINE } else { usize::MAX };
        self.separated.iter().copied().take(most).collect()
    }

    /// Rule 14: searches the span of the rows modulo the primes of a nonzero number.
    #[inline]
    fn search_factor(&mut self, entries: &[Z], factor: &Z, above: u32) {
        match self.factorable(factor) {
            Some(small) if small <= above => {}
            Some(small) => {
                for p in prime_factors(small) {
                    if self.claim(p, above) {
                        self.search_modulo(entries, p);
                    }
                }
            }
            None => match self.live_part(factor, above) {
                Some(live) if self.factorable(&live).is_some() => self.search_factor(entries, &live, above),
                Some(live) => {
                    self.transcript.step("modulus").vector(std::slice::from_ref(&live));
                    self.search_space(&entries.iter().map(|x| x.modulo(&live)).collect::<Vec<_>>(), &live, above);
                }
                None => {}
            },
        }
    }

    /// Writes a basis of the forms that join the pair over Z. Returns the gcd of the gaps and a nonzero modulus, or 0.
    pub(crate) fn kernel(&self, entries: &[Z], modulus: &Z, (i, j): Pair, gaps: &mut Vec<Z>, kernel: &mut Vec<Z>) -> Z {
        gaps.clear();
        gaps.extend(self.values(entries).rows().map(|row| row[i as usize].minus(&row[j as usize])));
        kernel.clear();
        let common = gaps.iter().filter(|_| !modulus.is_zero()).fold(modulus.clone(), |common, gap| common.gcd(gap));
        if let [a, b] = &gaps[..] {
            let (common, (u, v)) = (a.gcd(b), entries.split_at(self.length));
            let (a, b) = (a.div_exact(&common), b.div_exact(&common));
            kernel.extend(u.iter().zip(v).map(|(x, y)| a.times(y).minus(&b.times(x))));
            reduce(kernel, modulus);
        } else {
            kernel.extend_from_slice(entries);
            keep_kernel(kernel, self.length, gaps, modulus);
        }
        common
    }
}

/// A hash of a pair's gaps that proportional gaps have in common, as a rule: the quotient of two of their combinations.
#[inline]
fn slope<Z: Scalar>(values: Values<Z>, (i, j): Pair) -> u64 {
    const FACTORS: [[f64; 2]; 8] = [
        [1., 8191.],
        [67., 3.],
        [4099., 521.],
        [13., 2053.],
        [1031., 29.],
        [257., 6007.],
        [7001., 131.],
        [389., 1543.],
    ];
    let gaps = values.rows().map(|row| row[i as usize].minus(&row[j as usize]));
    if gaps.clone().any(|gap| gap.to_word().is_none()) {
        let common = gaps.clone().fold(Z::ZERO, |common, gap| common.gcd(&gap));
        return FxBuildHasher.hash_one(Vec::from_iter(gaps.map(|gap| gap.div_exact(&common).magnitude())));
    }
    let (above, below) = gaps.zip(FACTORS.iter().cycle()).fold((0.0, 0.0), |(above, below), (gap, [a, b])| {
        let gap = gap.to_word().unwrap_or(0) as f64;
        (above + gap * a, below + gap * b)
    });
    f64::abs(above / below).to_bits()
}

/// Rule 17: whether the gaps of two pairs are multiples of each other.
fn are_proportional<Z: Scalar>(values: Values<Z>, first: Pair, second: Pair) -> bool {
    let gap = |row: &[Z], (i, j): Pair| row[i as usize].minus(&row[j as usize]);
    let mut gaps = values.rows().map(|row| (gap(row, first), gap(row, second)));
    let Some((a, b)) = gaps.find(|(a, b)| !a.is_zero() || !b.is_zero()) else { return true };
    !a.is_zero() && !b.is_zero() && gaps.all(|(x, y)| a.times(&y) == b.times(&x))
}

fn reduce<Z: Scalar>(entries: &mut [Z], modulus: &Z) {
    if !modulus.is_zero() {
        entries.iter_mut().for_each(|x| *x = x.modulo(modulus));
    }
}

/// Rule 14: a modulus without the primes of a divisor, which have been searched. The modulus 0 stays.
fn without<Z: Scalar>(modulus: &Z, divisor: &Z) -> Z {
    if modulus.is_zero() { Z::ZERO } else { Z::of_int(&modulus.to_int().part_prime_to(&divisor.to_int())) }
}

/// Given the rows' values `gaps` on a vector, not all 0, leaves a basis of the combinations with value 0.
fn keep_kernel<Z: Scalar>(rows: &mut Vec<Z>, length: usize, gaps: &mut [Z], modulus: &Z) {
    let last = gaps.len() - 1;
    let least = (0..=last).filter(|&k| !gaps[k].is_zero()).min_by_key(|&k| gaps[k].magnitude()).expect("one is not 0");
    gaps[least..].rotate_left(1);
    rows[least * length..].rotate_left(length);
    let (others, pivot) = rows.split_at_mut(last * length);
    let mut common = gaps[last].clone();
    for (row, gap) in others.chunks_exact_mut(length).zip(gaps).filter(|(_, gap)| !gap.is_zero()) {
        let quotient = gap.div_floor(&common);
        if quotient.times(&common) == *gap {
            subtract_multiple(row, &quotient, pivot);
        } else {
            common = eliminate(pivot, &common, row, gap);
        }
    }
    rows.truncate(last * length);
    reduce(rows, modulus);
}
