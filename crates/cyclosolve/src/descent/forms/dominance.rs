//! Forms that a symmetry takes to an earlier part of the search.

use std::hash::Hash;

use super::classes::Values;
use super::search::FormSearch;
use crate::arith::{Prime, Scalar};
use crate::descent::node::{Choice, Pair, TermMap};

/// Rule 50: whether the images of all the forms are seen to come before the choices.
/// `gap` gives the gap of a pair, if the forms agree on it.
#[inline]
fn comes_before<T: Eq + Hash>(
    choices: impl Iterator<Item = Choice>,
    map: TermMap,
    values: Values<T>,
    mut gap: impl FnMut(Pair) -> Option<u32>,
) -> bool {
    for choice in choices {
        match choice {
            Choice::Passed(pair) if values.agree(map.moved(pair)) => return true,
            Choice::Passed(_) => {}
            Choice::Gap(pair, 0) if values.agree(map.moved(pair)) => {}
            Choice::Gap(_, 0) => return false,
            Choice::Gap(pair, own) => match gap(map.moved(pair)) {
                Some(gap) if gap == own => {}
                gap => return gap.is_some_and(|gap| gap < own),
            },
        }
    }
    false
}

impl<Z: Scalar> FormSearch<'_, Z> {
    /// Rule 50: whether a symmetry takes the whole span of the rows to forms that come earlier.
    pub(crate) fn is_span_dominated(&mut self, entries: &[Z]) -> bool {
        let values = self.values(entries);
        self.is_dominated(|path, map| comes_before(path.iter().copied(), map, values, |_| None))
    }

    /// Rule 50: the same for the first row plus the span of the others.
    pub(crate) fn is_affine_dominated(&mut self, prime: Prime, entries: &[u32]) -> bool {
        let values = self.values(entries);
        self.is_dominated(|path, map| comes_before(path.iter().copied(), map, values, scaled_gaps(prime, values)))
    }

    /// Rule 50: the same for one of the forms that are tried one by one. These come in the order of their values.
    pub(crate) fn is_form_dominated(&mut self, prime: Prime, row: &[u32]) -> bool {
        let (values, ranges) = (self.values(row), self.system.equations.ranges());
        let own = ranges
            .flat_map(|terms| terms.clone().map(move |term| Choice::Gap((term as u32, terms.start as u32), row[term])));
        self.is_dominated(|path, map| {
            comes_before(path.iter().copied().chain(own.clone()), map, values, scaled_gaps(prime, values))
        })
    }

    #[inline]
    fn is_dominated(&mut self, by: impl Fn(&[Choice], TermMap) -> bool) -> bool {
        let (Some(path), Some(maps)) = (&self.path, self.term_maps) else { return false };
        let is_dominated = maps.iter().any(|map| by(path, map));
        self.dominated_at = is_dominated.then_some(path.len());
        is_dominated
    }

    /// The pair whose gap a row in echelon form decides: its first term with a value, and the first of that equation.
    pub(crate) fn leading_pair(&self, row: &[u32]) -> Pair {
        let equations = &self.system.equations;
        let term = row[..equations.terms()].iter().position(|&value| value != 0).unwrap_or(0);
        (term as u32, equations.ranges().find(|terms| terms.contains(&term)).map_or(0, |terms| terms.start as u32))
    }

    /// Goes on after one more choice, if choices are kept.
    #[inline]
    pub(crate) fn choose(&mut self, choice: impl FnOnce(&Self) -> Choice) {
        if self.path.is_some() {
            let choice = choice(self);
            self.path.iter_mut().for_each(|path| path.push(choice));
        }
    }

    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.path.as_ref().map_or(0, Vec::len)
    }

    /// Takes back all but this many choices.
    #[inline]
    pub(crate) fn return_to(&mut self, depth: usize) {
        self.path.iter_mut().for_each(|path| path.truncate(depth));
    }
}

/// Gives the gaps on which the forms of an affine space agree, scaled so that the first that is not 0 is 1.
#[inline]
fn scaled_gaps(prime: Prime, values: Values<u32>) -> impl FnMut(Pair) -> Option<u32> {
    let (first, directions) = values.entries.split_at(values.length);
    let (directions, mut scale) = (Values { entries: directions, ..values }, 0);
    move |(i, j)| {
        let gap = directions.agree((i, j)).then(|| prime.minus(first[i as usize], first[j as usize]))?;
        if scale == 0 && gap != 0 {
            scale = prime.inverse(gap);
        }
        Some(prime.times(gap, scale))
    }
}
