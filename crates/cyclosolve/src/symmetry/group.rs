//! The group of symmetries of a system, as a chain of stabilisers, so that it need never be listed.

use std::collections::{BTreeMap, BTreeSet};

use super::colours::symmetries;
use super::refinement::{Permutation, StrongGenerators};
use super::terms::Terms;
use crate::arith::Int;
use crate::support::{Result, interrupt};
use crate::torus::{Symmetry, System};
use crate::tuning;

pub(crate) struct SymmetryGroup {
    pub(super) terms: Terms,
    pub(super) generators: Vec<Permutation>,
    pub(super) levels: Vec<Level>,
}

/// The subgroup that fixes the earlier base terms is the union of its cosets over the next stabiliser.
pub(super) struct Level {
    pub(super) base: u32,
    /// One element for each image of the base term.
    pub(super) transversal: Vec<Permutation>,
    /// Each element but the first is an earlier one followed by a generator. These are their places.
    pub(super) origins: Vec<(usize, usize)>,
    /// The other terms that this subgroup moves and the next does not.
    pub(super) settled: Vec<u32>,
}

/// First `inner`, then `outer`.
pub(super) fn compose(outer: &[u32], inner: &[u32]) -> Permutation {
    inner.iter().map(|&k| outer[k as usize]).collect()
}

pub(super) fn inverse(permutation: &[u32]) -> Permutation {
    let mut inverse = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(k, &image)| inverse[image as usize] = k);
    inverse
}

impl SymmetryGroup {
    /// The group of a system whose differences generate all of Z^unknowns; a subgroup if finding it takes more
    /// than `budget` refinements.
    pub(crate) fn of(system: &System, budget: u64) -> Result<SymmetryGroup> {
        let terms = Terms::of(system);
        let StrongGenerators { base, generators, .. } = symmetries(&terms, budget)?;
        let mut group = SymmetryGroup { levels: Vec::new(), generators, terms };
        let mut strong: Vec<(usize, &Permutation)> = group.generators.iter().enumerate().collect();
        for base in base {
            interrupt::check()?;
            let mut transversal: Vec<Permutation> = vec![(0..group.terms.monomials.len() as u32).collect()];
            let (mut reached, mut explored, mut origins) = (BTreeSet::from([base]), 0, Vec::new());
            while let Some(known) = transversal.get(explored).cloned() {
                for &(place, g) in strong.iter().filter(|(_, g)| reached.insert(g[known[base as usize] as usize])) {
                    transversal.push(compose(g, &known));
                    origins.push((explored, place));
                }
                explored += 1;
            }
            let (kept, dropped): (Vec<_>, Vec<_>) = strong.iter().partition(|(_, g)| g[base as usize] == base);
            let moves = |list: &[(usize, &Permutation)], term: u32| list.iter().any(|(_, g)| g[term as usize] != term);
            let terms = (0..group.terms.monomials.len() as u32).filter(|&term| term != base);
            let settled = terms.filter(|&term| moves(&dropped, term) && !moves(&kept, term)).collect();
            strong = kept;
            group.levels.push(Level { base, transversal, origins, settled });
        }
        Ok(group)
    }

    pub(crate) fn order(&self) -> Int {
        self.levels.iter().fold(Int::ONE, |order, level| order * Int::from(level.transversal.len()))
    }

    pub(crate) fn generators(&self) -> Vec<Symmetry> {
        self.generators.iter().map(|g| self.terms.symmetry(g)).collect()
    }

    /// Two elements that generate the group if such are met at random, and otherwise the usual generators.
    pub(crate) fn few_generators(&self) -> Vec<Symmetry> {
        let mut state = 1_u64;
        let mut pick = |count: usize| {
            state = state * 48_271 % 0x7fff_ffff;
            (state >> 8) as usize % count
        };
        for _ in 0..if self.generators.len() > 2 { tuning::ATTEMPTS_AT_TWO_GENERATORS } else { 0 } {
            let mut element = || {
                let factors = self.levels.iter().map(|level| level.transversal[pick(level.transversal.len())].clone());
                factors.reduce(|outer, inner| compose(&outer, &inner)).expect("there are generators")
            };
            let pair = [element(), element()];
            if self.is_generated_by(&pair, &mut pick) {
                return pair.iter().map(|g| self.terms.symmetry(g)).collect();
            }
        }
        self.generators()
    }

    /// True only if the elements generate the group: random words in them are sifted into transversals of their
    /// own, until these are as long as the group's.
    fn is_generated_by(&self, elements: &[Permutation], pick: &mut impl FnMut(usize) -> usize) -> bool {
        let mut missing: usize = self.levels.iter().map(|level| level.transversal.len() - 1).sum();
        let mut inverses = vec![BTreeMap::<u32, Permutation>::new(); self.levels.len()];
        let mut word = elements[0].clone();
        for _ in 0..12 * missing + 24 {
            word = (0..3).fold(word, |word, _| compose(&word, &elements[pick(elements.len())]));
            let mut rest = word.clone();
            for (level, known) in self.levels.iter().zip(&mut inverses) {
                let image = rest[level.base as usize];
                if let Some(inverse) = known.get(&image) {
                    rest = compose(inverse, &rest);
                } else if image != level.base {
                    known.insert(image, inverse(&rest));
                    missing -= 1;
                    break;
                }
            }
            if missing == 0 {
                return true;
            }
        }
        false
    }

    /// Every element is, in one way, a map of the first list, followed by one of the second, and so on.
    pub(crate) fn transversals(&self) -> Vec<Vec<Symmetry>> {
        self.levels.iter().map(|level| level.transversal.iter().map(|g| self.terms.symmetry(g)).collect()).collect()
    }

    /// The generators and conjugates of them, up to `count` in all. In a symmetric group they are transpositions.
    pub(crate) fn conjugates_of_generators(&self, count: usize) -> Vec<Symmetry> {
        let mut list = self.generators.clone();
        let (mut known, mut explored): (BTreeSet<Permutation>, _) = (list.iter().cloned().collect(), 0);
        while let Some(element) = list.get(explored).filter(|_| list.len() < count).cloned() {
            let conjugates = self.generators.iter().map(|g| compose(g, &compose(&element, &inverse(g))));
            list.extend(conjugates.filter(|conjugate| known.insert(conjugate.clone())));
            explored += 1;
        }
        list.iter().take(count).map(|g| self.terms.symmetry(g)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::torus::Polynomial;

    fn order(equations: Vec<Polynomial>) -> Int {
        let system = System { unknowns: equations[0].terms()[0].exponents.len(), equations };
        SymmetryGroup::of(&system, u64::MAX).unwrap().order()
    }

    #[test]
    fn a_sum_of_twelve_free_terms_has_all_permutations() {
        let terms = (0..12).map(|i| (1 - 2 * (i % 2), (1..12).map(|j| i64::from(i == j)).collect::<Vec<_>>()));
        assert_eq!(order(vec![Polynomial::of(terms)]), 479_001_600.into());
    }

    #[test]
    fn agrees_with_testing_every_permutation() {
        let mut rng = fastrand::Rng::with_seed(10);
        let mut nontrivial = 0;
        for _ in 0..60 * crate::support::effort() {
            let mut term = |e: [i64; 2]| (rng.choice([1, 1, -1, 2]).unwrap(), e);
            let first = [[0, 0], [1, 0], [0, 1]].map(&mut term);
            let mut others = [[1, 1], [-1, 0], [0, -1], [-1, -1], [2, 0], [1, -1]].map(&mut term);
            rng.shuffle(&mut others);
            let equations = match rng.bool() {
                true => vec![Polynomial::of(first.into_iter().chain(others.into_iter().take(rng.usize(..4))))],
                false => vec![Polynomial::of(first), Polynomial::of(others.into_iter().take(3))],
            };
            let terms = Terms::of(&System { unknowns: 2, equations: equations.clone() });
            let n = terms.monomials.len() as u32;
            let maps = (0..n.pow(n)).map(|code| (0..n).map(|k| code / n.pow(k) % n).collect::<Permutation>());
            let naive = maps.filter(|map| (0..n).all(|k| map.contains(&k)) && terms.is_symmetry(map)).count();
            assert_eq!(order(equations), naive.into());
            nontrivial += usize::from(naive > 1);
        }
        assert!(nontrivial > 10);
    }
}
