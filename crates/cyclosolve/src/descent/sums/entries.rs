//! From the minimal vanishing sums of a linear equation to one maximal coset of each orbit.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::{Job, Parts};
use super::roots::{MOST_TERMS, Roots, Term, angle, kind, term};
use crate::arith::{Int, Rational};
use crate::descent::switches::{Shortcut, Switches};
use crate::support::{Result, interrupt, parallel};
use crate::torus::{Coset, System};
use crate::tuning;

/// One equation whose differences of exponents are a basis.
pub(crate) struct LinearEquation {
    parts: Parts,
    /// For each kind, heaviest first, its terms: their exponents, and whether the coefficient is negative.
    terms: Vec<Vec<(Vec<Int>, bool)>>,
    rank: usize,
}

/// A minimal sum in normal form.
struct Sum {
    terms: Vec<Term>,
    /// For each odd prime, the place of a conjugate among all sums.
    conjugates: Vec<u32>,
}

fn factorial(n: usize) -> Int {
    (1..=n).fold(Int::ONE, |product, k| product * Int::from(k))
}

impl LinearEquation {
    /// The equation of a block, if it is such and multisets are the better way.
    pub(crate) fn of(system: &System, switches: Switches) -> Option<LinearEquation> {
        let [f] = &system.equations[..] else { return None };
        let (count, mut kinds) = (f.terms().len(), BTreeMap::<i64, Vec<_>>::new());
        if count != system.unknowns + 1 || !(3..=MOST_TERMS).contains(&count) || !switches.allow(Shortcut::Multisets) {
            return None;
        }
        for own in f.terms() {
            let weight = own.coefficient.abs().to_i64().filter(|&weight| weight < 1 << 32)?;
            kinds.entry(weight).or_default().push((own.exponents.clone(), own.coefficient.is_negative()));
        }
        let (weights, terms): (Vec<i64>, Vec<Vec<_>>) = kinds.into_iter().rev().unzip();
        let group = terms.iter().fold(Int::ONE, |order, alike| order * factorial(alike.len()));
        // Beside a very heavy term most minimal sums are of no use, and the descent has little to do.
        let total: i64 = weights.iter().zip(&terms).map(|(weight, alike)| weight * alike.len() as i64).sum();
        let pays = count >= tuning::SUM_TERMS.0
            && group >= tuning::SUM_GROUP.into()
            && (count <= tuning::SUM_TERMS.1 || 3 * weights[0] <= total);
        let parts = Parts::new(Roots::new(weights, terms.iter().map(|alike| alike.len() as u8).collect()));
        (pays || switches.is_eager).then_some(LinearEquation { parts, terms, rank: system.unknowns })
    }

    pub(crate) fn jobs(&self) -> Vec<(Job, f64)> {
        self.parts.jobs()
    }

    pub(crate) fn fits(&self, job: &Job) -> bool {
        self.parts.fits(job)
    }

    /// The job's minimal sums up to conjugation, each as the coset on which the first terms of their kinds make it up.
    pub(crate) fn run(&self, job: &Job) -> Vec<Coset> {
        let (mut sums, mut cosets) = (Vec::from_iter(self.parts.minimal_sums(job)), Vec::new());
        sums.sort_unstable();
        let mut seen = FxHashSet::default();
        for sum in sums.into_iter().take_while(|_| !interrupt::is_raised()) {
            if !seen.insert(sum.clone()) {
                continue;
            }
            let (mut orbit, mut explored) = (vec![sum], 0);
            while let Some(sum) = orbit.get(explored).cloned() {
                orbit.extend(
                    self.parts.roots.conjugates(&sum).flatten().filter(|conjugate| seen.insert(conjugate.clone())),
                );
                explored += 1;
            }
            cosets.extend(orbit.iter().min().map(|least| self.coset(&[least])));
        }
        cosets
    }

    /// The coset on which the terms, taken in their order, make up these sums.
    fn coset(&self, sums: &[&[Term]]) -> Coset {
        let (turn, mut unused) = (self.parts.roots.turn, Vec::from_iter(self.terms.iter().map(|alike| alike.iter())));
        let mut rows = Vec::new();
        for sum in sums {
            let mut placed = sum.iter().filter_map(|&own| {
                let (exponents, is_negative) = unused[kind(own)].next()?;
                Some((exponents, Int::from(angle(own) + u64::from(*is_negative) * turn / 2)))
            });
            let Some((origin, start)) = placed.next() else { continue };
            rows.extend(placed.map(|(exponents, angle)| {
                (exponents.iter().zip(origin).map(|(a, b)| a - b).collect(), angle - &start)
            }));
        }
        Coset::of_rows(self.rank, rows, &turn.into()).expect("the rows are independent").into_canonical(&Int::ONE)
    }

    /// The sum that `coset` has made a coset of.
    fn sum(&self, coset: &Coset) -> Option<Vec<Term>> {
        let (turn, all) = (self.parts.roots.turn, || {
            self.terms.iter().enumerate().flat_map(|(kind, alike)| alike.iter().map(move |own| (kind, own)))
        });
        let from = |(origin, _): &(Vec<Int>, bool)| {
            let placed = |(kind, (exponents, is_negative)): (usize, &(Vec<Int>, bool))| {
                let ratio = coset.angle_of(&exponents.iter().zip(origin).map(|(a, b)| a - b).collect::<Vec<_>>())?;
                let steps = (ratio * Rational::from(Int::from(turn))).floor().to_i64()?.unsigned_abs();
                Some(term(kind, (steps + u64::from(*is_negative) * turn / 2) % turn))
            };
            Some(all().filter_map(placed).collect::<Vec<Term>>()).filter(|terms| terms.len() > 1)
        };
        self.terms.iter().find_map(|alike| from(&alike[0])).map(|terms| self.parts.roots.normal_form(&terms).0)
    }

    /// All conjugates of the sums that jobs have found, by the kinds of their terms.
    fn sums(&self, found: &[Coset]) -> Result<Vec<Sum>> {
        let mut new: FxHashSet<Vec<Term>> =
            parallel::map(found, |coset| self.sum(coset)).into_iter().flatten().collect();
        let mut known = FxHashMap::default();
        while !new.is_empty() {
            let batch = Vec::from_iter(new.drain());
            let conjugates = parallel::map(&batch, |sum| {
                (!interrupt::is_raised()).then(|| Vec::from_iter(self.parts.roots.conjugates(sum)))
            });
            new.extend(conjugates.iter().flatten().flatten().flatten().cloned());
            known.extend(batch.into_iter().zip(conjugates.into_iter().flatten()));
            new.retain(|sum| !known.contains_key(sum));
            interrupt::check()?;
        }
        let mut all: Vec<&Vec<Term>> = known.keys().collect();
        all.sort_by_cached_key(|sum| (sum.iter().map(|&term| kind(term) as u8).collect::<Vec<_>>(), *sum));
        let places: FxHashMap<&Vec<Term>, u32> = all.iter().copied().zip(0..).collect();
        let sum = |terms: &&Vec<Term>| {
            let conjugates =
                known[*terms].iter().map(|conjugate| places[conjugate.as_ref().unwrap_or(terms)]).collect();
            Sum { terms: terms.to_vec(), conjugates }
        };
        Ok(all.iter().map(sum).collect())
    }

    /// Rule 44: one maximal coset of each orbit, with the number of Galois orbits in it, from what the jobs have found.
    pub(crate) fn entries(&self, found: &[Coset]) -> Result<Vec<(Coset, Int)>> {
        let sums = self.sums(found)?;
        let (mut seen, mut orbits) = (FxHashSet::default(), Vec::new());
        let mut found = |multiset: &[u32]| {
            let (mut orbit, mut explored) =
                (Vec::from_iter(seen.insert(multiset.to_vec()).then(|| multiset.to_vec())), 0);
            while let Some(multiset) = orbit.get(explored).cloned() {
                for k in 0..self.parts.roots.primes.len() - 1 {
                    let mut image: Vec<u32> =
                        multiset.iter().map(|&place| sums[place as usize].conjugates[k]).collect();
                    image.sort_unstable();
                    orbit.extend((!seen.contains(&image)).then(|| image.clone()));
                    seen.insert(image);
                }
                explored += 1;
            }
            orbits.extend(orbit.first().map(|first| (first.clone(), orbit.len())));
        };
        let alike =
            sums.chunk_by(|a, b| a.terms.iter().map(|&term| kind(term)).eq(b.terms.iter().map(|&term| kind(term))));
        let runs: Vec<Run> = alike
            .scan(0, |end, run| Some((&run[0].terms[..], std::mem::replace(end, *end + run.len() as u32)..*end)))
            .collect();
        multisets(&runs, &mut self.parts.roots.supply.clone(), &mut Vec::new(), &mut found);
        interrupt::check()?;
        parallel::map(&orbits, |(multiset, conjugates)| self.entry(&sums, multiset, *conjugates)).into_iter().collect()
    }

    /// Rule 44: the coset of a multiset of sums that has this many conjugates, and the size of its orbit.
    fn entry(&self, sums: &[Sum], multiset: &[u32], conjugates: usize) -> Result<(Coset, Int)> {
        interrupt::check()?;
        let parts: Vec<&[Term]> = multiset.iter().map(|&place| &sums[place as usize].terms[..]).collect();
        let mut fixing = multiset.chunk_by(|a, b| a == b).fold(Int::ONE, |count, run| count * factorial(run.len()));
        for part in &parts {
            let rotations = Int::from(self.parts.roots.normal_form(part).1);
            fixing *= part.chunk_by(|a, b| a == b).fold(rotations, |count, run| count * factorial(run.len()));
        }
        let (coset, group) =
            (self.coset(&parts), self.terms.iter().fold(Int::ONE, |order, alike| order * factorial(alike.len())));
        let size = (group * Int::from(conjugates)).div_exact(&(fixing * coset.conjugate_count(&Int::ONE)?));
        Ok((coset, size))
    }
}

/// The places of the sums whose terms have the same kinds, and the terms of one.
type Run<'a> = (&'a [Term], std::ops::Range<u32>);

/// The rising lists of sums that go on from `chosen` and use up the supply. False if none can, wherever it starts in a run.
fn multisets(runs: &[Run], supply: &mut [u8], chosen: &mut Vec<u32>, found: &mut dyn FnMut(&[u32])) -> bool {
    let Some(first) = supply.iter().position(|&count| count > 0) else {
        found(chosen);
        return true;
    };
    let (last, mut is_possible) = (chosen.last().copied().unwrap_or(0), false);
    for (k, (terms, places)) in runs.iter().enumerate().filter(|(_, run)| kind(run.0[0]) == first) {
        if terms.chunk_by(|&a, &b| kind(a) == kind(b)).all(|run| run.len() <= usize::from(supply[kind(run[0])])) {
            terms.iter().for_each(|&term| supply[kind(term)] -= 1);
            for place in (places.start.max(last)..places.end).take_while(|_| !interrupt::is_raised()) {
                chosen.push(place);
                let goes_on = multisets(&runs[k..], supply, chosen, found);
                chosen.pop();
                is_possible |= goes_on;
                if !goes_on {
                    break;
                }
            }
            terms.iter().for_each(|&term| supply[kind(term)] += 1);
        }
    }
    is_possible
}
