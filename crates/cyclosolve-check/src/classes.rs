//! The classes into which forms sort the terms of an equation.

use std::hash::Hash;
use std::ops::Range;

use dashu_int::ops::Abs;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::integer::{Int, is_odd};
use crate::node::Node;
use crate::polynomial::Polynomial;
use crate::text::{Result, need};

/// Two terms.
pub type Pair = (usize, usize);

#[derive(Clone, Copy)]
pub struct Class {
    pub first: usize,
    pub size: usize,
    /// How many of its coefficients are odd.
    pub odd: usize,
}

/// The classes of one equation, in the order of their first terms.
pub struct Classes<'a> {
    node: &'a Node<'a>,
    terms: Range<usize>,
    /// The class of each term.
    labels: Vec<usize>,
    pub list: Vec<Class>,
}

impl<'a> Classes<'a> {
    /// Two terms are in one class if their keys are equal.
    pub fn of<K: Hash + Eq>(node: &'a Node, terms: &Range<usize>, key: impl Fn(usize) -> K) -> Classes<'a> {
        let mut list: Vec<Class> = Vec::with_capacity(terms.len());
        let mut known = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
        let label = |term: usize| {
            let label = *known.entry(key(term)).or_insert(list.len());
            if label == list.len() {
                list.push(Class { first: term, size: 0, odd: 0 });
            }
            list[label].size += 1;
            list[label].odd += usize::from(is_odd(&node.terms[term].1));
            label
        };
        Classes { node, terms: terms.clone(), labels: terms.clone().map(label).collect(), list }
    }

    /// The classes of the equation that has this term.
    pub fn around<K: Hash + Eq>(node: &'a Node, term: usize, key: impl Fn(usize) -> K) -> Classes<'a> {
        Classes::of(node, &node.equations[node.equations.partition_point(|range| range.end <= term)], key)
    }

    pub fn polynomials(&self) -> Vec<Polynomial> {
        let mut classes = vec![Polynomial::new(); self.list.len()];
        self.labels
            .iter()
            .zip(&self.node.terms[self.terms.clone()])
            .for_each(|(&k, term)| classes[k].push(term.clone()));
        classes
    }

    /// For each class, whether one coefficient is larger in size than the others together.
    fn outweighed(&self) -> Vec<bool> {
        let mut weights = vec![(Int::ZERO, Int::ZERO); self.list.len()];
        for (&k, (_, c)) in self.labels.iter().zip(&self.node.terms[self.terms.clone()]) {
            let (largest, total) = std::mem::take(&mut weights[k]);
            weights[k] = (largest.max(c.abs()), total + c.abs());
        }
        weights.into_iter().map(|(largest, total)| largest * 2 > total).collect()
    }

    /// If some class cannot vanish: a number such that no turn at a larger prime has a solution (section 6).
    pub fn obstacle(&self) -> Option<usize> {
        if self.list.iter().any(|class| class.odd == 1) {
            return Some(self.list.iter().filter(|class| class.odd > 0).count());
        }
        self.outweighed().contains(&true).then_some(self.list.len())
    }

    /// The class of the term must be one that cannot vanish. Gives its pairs with the classes that could help it. A
    /// form that joins none has no flat and no split, and no turn at a prime above their number plus 1.
    pub fn partners(&self, term: usize) -> Result<Vec<Pair>> {
        let label = self.labels[term - self.terms.start];
        let (own, by_parity) = (self.list[label].first, self.list[label].odd == 1);
        let partners = self.list.iter().filter(|class| class.first != own && (!by_parity || class.odd > 0));
        let is_stuck = by_parity || self.outweighed()[label];
        need(is_stuck.then(|| partners.map(|class| (own, class.first)).collect()), "the class may vanish")
    }

    /// A pair of terms for each two classes.
    pub fn pairs(&self) -> impl Iterator<Item = Pair> {
        let later = move |k: usize| self.list[k + 1..].iter().map(move |other| (self.list[k].first, other.first));
        (0..self.list.len()).flat_map(later)
    }

    /// Tells whether the classes of two terms hold the two ends of a separated pair.
    pub fn separates(&self, separated: &[Pair]) -> impl Fn(Pair) -> bool {
        let labels = |(i, j): Pair| {
            let label = |term: usize| self.labels.get(term.checked_sub(self.terms.start)?);
            label(i).zip(label(j)).map(|(a, b)| (a.min(b), a.max(b)))
        };
        let apart: FxHashSet<_> = separated.iter().filter_map(|&pair| labels(pair)).collect();
        move |pair| labels(pair).is_some_and(|labels| apart.contains(&labels))
    }
}
