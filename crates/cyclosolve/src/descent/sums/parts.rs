//! Minimal vanishing sums, from parts of equal value in which no terms cancel.

use std::sync::{Arc, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::roots::{Roots, Term, Value, kind, sum, term};
use crate::support::interrupt;
use crate::tuning;

/// Sorted terms of which no subset has the sum 0.
type Part = Vec<Term>;

/// Parts, each with a bit for each partial sum of the smallest class that it shares.
type Marked = Arc<[(Part, Vec<u64>)]>;
type Valued = Arc<[(Value, Part)]>;
type Table<K, V> = RwLock<FxHashMap<K, V>>;

/// A share of the minimal sums. Jobs are stored in checkpoints, so what each stands for must never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Job {
    /// The place of the largest prime of their order among all primes.
    level: usize,
    terms: usize,
    /// The terms of their smallest class at that prime. At the prime 2 it is 1.
    smallest: usize,
    /// Of the choices of that class and the next, those at this place modulo the second number.
    share: (usize, usize),
}

/// The tables that the jobs of one equation share.
pub(super) struct Parts {
    pub(super) roots: Roots,
    /// By level, value and number of terms.
    with_value: Table<(usize, Value, usize), Arc<[Part]>>,
    /// By level and number of terms.
    all: Table<(usize, usize), Valued>,
}

/// The choice of the classes at one prime, when the smallest is known.
struct Choice<'a> {
    /// For each other class: its rotation, and its possible parts with 0, 1, … more terms than the fewest.
    classes: Vec<(u64, Vec<Marked>)>,
    terms: Vec<Term>,
    supply: Vec<u8>,
    /// Says whether a part of the first of these classes is wanted.
    is_wanted: &'a mut dyn FnMut() -> bool,
    found: &'a mut dyn FnMut(&[Term]),
}

fn remembered<K: Eq + std::hash::Hash, V: Clone>(table: &Table<K, V>, key: K, make: impl FnOnce(&K) -> V) -> V {
    let known = table.read().ok().and_then(|table| table.get(&key).cloned());
    known.unwrap_or_else(|| {
        let made = make(&key);
        // What an interrupt has cut short is not kept.
        table
            .write()
            .iter_mut()
            .filter(|_| !interrupt::is_raised())
            .zip([key])
            .for_each(|(table, key)| drop(table.insert(key, made.clone())));
        made
    })
}

impl Parts {
    pub(super) fn new(roots: Roots) -> Parts {
        Parts { roots, with_value: RwLock::default(), all: RwLock::default() }
    }

    fn terms(&self) -> usize {
        self.roots.supply.iter().map(|&count| usize::from(count)).sum()
    }

    /// Rule 44: jobs that between them find every minimal sum that can be part of a solution, each with its share of the work.
    pub(super) fn jobs(&self) -> Vec<(Job, f64)> {
        let (all, mut jobs) = (self.terms(), Vec::new());
        for (level, &p) in self.roots.primes.iter().enumerate() {
            // A single term is left over for no other sum.
            for terms in (p as usize..=all).rev().filter(|&terms| terms + 1 != all) {
                let shares = if level == 0 || terms < tuning::SUM_TERMS_SHARED { 1 } else { tuning::SUM_SHARES };
                let most = if level == 0 { 1 } else { terms / p as usize };
                let job = |smallest| (0..shares).map(move |k| Job { level, terms, smallest, share: (k, shares) });
                jobs.extend((1..=most).flat_map(job).map(|job| (job, 2.7_f64.powi(terms as i32) / shares as f64)));
            }
        }
        jobs
    }

    pub(super) fn fits(&self, Job { level, terms, smallest, share }: &Job) -> bool {
        let p = self.roots.primes.get(*level);
        *terms <= self.terms() && share.0 < share.1 && p.is_some_and(|&p| (1..=terms / p as usize).contains(smallest))
    }

    /// Rule 44: the normal forms of the job's minimal sums.
    pub(super) fn minimal_sums(&self, &Job { level, terms, smallest, share }: &Job) -> FxHashSet<Vec<Term>> {
        let (mut sums, mut choices) = (FxHashSet::default(), 0);
        let mut found = |terms: &[Term]| _ = sums.insert(self.roots.normal_form(terms).0);
        if level == 0 {
            for (kind, &weight) in self.roots.weights.iter().enumerate() {
                let rests = self.with_value(0, vec![(0, -weight)], terms - 1);
                let has_room = |rest: &&Part| {
                    rest.iter().filter(|&&own| self::kind(own) == kind).count() < usize::from(self.roots.supply[kind])
                };
                rests.iter().filter(has_room).for_each(|rest| found(&[&rest[..], &[term(kind, 0)]].concat()));
            }
            return sums;
        }
        let mut is_wanted = || {
            choices += 1;
            choices % share.1 == share.0
        };
        for (value, part) in
            self.parts(level - 1, smallest, true).iter().filter(|(_, part)| self.roots.normal_form(part).0 == *part)
        {
            let mut partial = self.partial_sums(part);
            partial.retain(|partial| partial != value);
            self.combine(level, (0, part, &partial), &|_| value.clone(), terms, &mut is_wanted, &mut found);
        }
        sums
    }

    /// Rule 44: all parts of this level, value and number of terms.
    fn with_value(&self, level: usize, value: Value, terms: usize) -> Arc<[Part]> {
        if value.is_empty() || terms == 0 {
            return Vec::from_iter((value.is_empty() && terms == 0).then(Vec::new)).into();
        }
        remembered(&self.with_value, (level, value, terms), |(_, value, _)| {
            let mut parts = Vec::new();
            if level == 0 {
                self.with_signs(value[0].1, terms, &mut Vec::new(), 0, &mut parts);
                return parts.into();
            }
            // The classes have the values of the coordinates, plus one number that the smallest class fixes.
            let q = self.roots.primes[level];
            let mut coordinates = vec![Value::new(); q as usize];
            for &(angle, c) in value {
                let (power, rest) = self.roots.split(angle, q);
                coordinates[power as usize].push((rest, c));
            }
            let mut found = |terms: &[Term]| {
                parts.push(terms.to_vec());
                parts.last_mut().into_iter().for_each(|part| part.sort_unstable());
            };
            for smallest in (0..=terms / q as usize)
                .map(|count| remembered(&self.all, (level - 1, count), |_| self.parts(level - 1, count, false).into()))
            {
                for (own, part) in smallest.iter() {
                    let partial = self.partial_sums(part);
                    for (place, coordinate) in coordinates.iter().enumerate() {
                        let common = || own.iter().copied().chain(coordinate.iter().map(|&(angle, c)| (angle, -c)));
                        let target = |j: usize| sum(common().chain(coordinates[j].iter().copied()));
                        self.combine(level, (place, part, &partial), &target, terms, &mut || true, &mut found);
                    }
                }
            }
            parts.into()
        })
    }

    /// The parts of level 0 that go on from `terms`, with the kinds from `first` on. Each kind has one sign.
    fn with_signs(&self, value: i64, count: usize, terms: &mut Vec<Term>, first: usize, parts: &mut Vec<Part>) {
        let Some(&weight) =
            self.roots.weights.get(first).filter(|&&weight| count > 0 && value.abs() <= weight * count as i64)
        else {
            return parts.extend((value == 0 && count == 0 && self.is_part(terms)).then(|| terms.clone()));
        };
        self.with_signs(value, count, terms, first + 1, parts);
        for (sign, angle) in [(1, 0), (-1, self.roots.turn / 2)] {
            let before = terms.len();
            for taken in (1..=count.min(self.roots.supply[first].into())).take_while(|_| !interrupt::is_raised()) {
                terms.push(term(first, angle));
                self.with_signs(value - sign * weight * taken as i64, count - taken, terms, first + 1, parts);
            }
            terms.truncate(before);
        }
    }

    /// All parts of this level and number of terms, with their values. If `anchored`, the first term has the angle 0.
    fn parts(&self, level: usize, count: usize, anchored: bool) -> Vec<(Value, Part)> {
        let step = self.roots.turn / self.roots.primes[..=level].iter().product::<u64>();
        let mut parts = vec![Part::new()];
        for _ in 0..count {
            let longer = |part: &Part| {
                let (last, end) =
                    (part.last().copied().unwrap_or(0), if anchored && part.is_empty() { 1 } else { self.roots.turn });
                let has_room = |&kind: &usize| {
                    part.iter().filter(|&&own| self::kind(own) == kind).count() < usize::from(self.roots.supply[kind])
                };
                let kinds = (kind(last)..self.roots.weights.len()).filter(has_room);
                let terms = kinds.flat_map(|kind| (0..end).step_by(step as usize).map(move |angle| term(kind, angle)));
                let parts = terms.filter(|&term| term >= last).map(|term| [&part[..], &[term]].concat());
                parts.take_while(|_| !interrupt::is_raised()).filter(|part| self.is_part(part)).collect::<Vec<_>>()
            };
            parts = parts.iter().flat_map(longer).collect();
        }
        parts.into_iter().map(|part| (self.roots.value(part.iter().copied()), part)).collect()
    }

    fn is_part(&self, terms: &[Term]) -> bool {
        self.shared(terms, &[Value::new()]) == [0]
    }

    /// The hash of each subset of sorted terms, but for repeats of equal terms, and the subset at a place among them.
    fn subsets<'a>(&self, terms: &'a [Term]) -> (Vec<u64>, impl Fn(usize) -> Vec<Term> + use<'a>) {
        let mut hashes = vec![0_u64];
        for run in terms.chunk_by(|a, b| a == b) {
            let hash = Roots::hash(&self.roots.value([run[0]]));
            (0..hashes.len() * run.len()).for_each(|k| hashes.push(hashes[k].wrapping_add(hash)));
        }
        let subset = |mut place: usize| {
            let mut taken = |run: &[Term]| {
                let count = place % (run.len() + 1);
                place /= run.len() + 1;
                count
            };
            terms.chunk_by(|a, b| a == b).flat_map(|run| &run[..taken(run)]).copied().collect()
        };
        (hashes, subset)
    }

    /// The values of the subsets that are not empty.
    fn partial_sums(&self, part: &[Term]) -> Vec<Value> {
        let (hashes, subset) = self.subsets(part);
        let mut values: Vec<Value> = (1..hashes.len()).map(|place| self.roots.value(subset(place))).collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    /// A bit for each of the values that some subset has, other than the empty one. The hash only proposes.
    fn shared(&self, terms: &[Term], values: &[Value]) -> Vec<u64> {
        let mut bits = vec![0; values.len().div_ceil(64)];
        let (hashes, subset) = self.subsets(if values.is_empty() { &[] } else { terms });
        for (k, value) in values.iter().enumerate() {
            let hash = Roots::hash(value);
            let has_it =
                (1..hashes.len()).any(|place| hashes[place] == hash && self.roots.value(subset(place)) == *value);
            bits[k / 64] |= u64::from(has_it) << (k % 64);
        }
        bits
    }

    /// Rule 44: the sums of this many terms whose class j has the value `target(j)`, in which the given class is the first
    /// of the smallest, and in which not all classes share one of its given partial sums.
    fn combine(
        &self,
        level: usize,
        (place, smallest, partial): (usize, &Part, &[Value]),
        target: &dyn Fn(usize) -> Value,
        terms: usize,
        is_wanted: &mut dyn FnMut() -> bool,
        found: &mut dyn FnMut(&[Term]),
    ) {
        let q = self.roots.primes[level] as usize;
        let (rotation, mut fewest) = (|j: usize| j as u64 * (self.roots.turn / q as u64), Vec::new());
        let Some(mut spare) = terms.checked_sub(q * smallest.len() + place) else { return };
        for j in (0..q).filter(|&j| j != place) {
            let (value, floor) = (target(j), smallest.len() + usize::from(j < place));
            let Some(more) =
                (0..=spare).find(|more| !self.with_value(level - 1, value.clone(), floor + more).is_empty())
            else {
                return;
            };
            spare -= more;
            fewest.push((j, value, floor + more));
        }
        let mut known = FxHashMap::default();
        let mut class = |(j, value, fewest): (usize, Value, usize)| {
            let mut with_bits = |count: usize| {
                let with_bits = |part: &Part| (part.clone(), self.shared(part, partial));
                let make =
                    || self.with_value(level - 1, value.clone(), count).iter().map(with_bits).collect::<Arc<[_]>>();
                known.entry((value.clone(), count)).or_insert_with(make).clone()
            };
            (rotation(j), (fewest..=fewest + spare).map(&mut with_bits).collect())
        };
        let mut supply = self.roots.supply.clone();
        smallest.iter().for_each(|&term| supply[kind(term)] -= 1);
        let own = smallest.iter().map(|&term| self.roots.turned(term, rotation(place))).collect();
        let mut choice =
            Choice { classes: fewest.into_iter().map(&mut class).collect(), terms: own, supply, is_wanted, found };
        self.choose(&mut choice, 0, spare, &vec![u64::MAX; partial.len().div_ceil(64)]);
    }

    /// Chooses the classes from the one at this place on, with `spare` more terms than their fewest.
    fn choose(&self, choice: &mut Choice, place: usize, spare: usize, common: &[u64]) {
        let Some(&(rotation, _)) = choice.classes.get(place) else {
            if common.iter().all(|&bits| bits == 0) {
                (choice.found)(&choice.terms);
            }
            return;
        };
        let (before, is_last) = (choice.terms.len(), place + 1 == choice.classes.len());
        for more in (if is_last { spare } else { 0 }..=spare).take_while(|_| !interrupt::is_raised()) {
            let parts = choice.classes[place].1[more].clone();
            for (part, bits) in parts.iter() {
                let fits = |run: &[Term]| run.len() <= usize::from(choice.supply[kind(run[0])]);
                if part.chunk_by(|&a, &b| kind(a) == kind(b)).all(fits) && (place > 0 || (choice.is_wanted)()) {
                    part.iter().for_each(|&term| choice.supply[kind(term)] -= 1);
                    choice.terms.extend(part.iter().map(|&term| self.roots.turned(term, rotation)));
                    self.choose(
                        choice,
                        place + 1,
                        spare - more,
                        &common.iter().zip(bits).map(|(a, b)| a & b).collect::<Vec<_>>(),
                    );
                    choice.terms.truncate(before);
                    part.iter().for_each(|&term| choice.supply[kind(term)] += 1);
                }
            }
        }
    }
}
