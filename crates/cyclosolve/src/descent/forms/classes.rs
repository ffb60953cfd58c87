//! The classes of terms on which a space of forms agrees, and which of them need a partner.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHasher;

use crate::arith::Scalar;
use crate::descent::node::Pair;
use crate::descent::switches::{Shortcut, Switches};

/// Linear forms, one a row: each has its value on every term, and then on every vector of the basis.
pub(crate) struct Values<'a, T> {
    pub(crate) entries: &'a [T],
    pub(crate) length: usize,
}

impl<T> Clone for Values<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Values<'_, T> {}

impl<'a, T: Eq + Hash> Values<'a, T> {
    #[inline]
    pub(crate) fn rows(self) -> std::slice::ChunksExact<'a, T> {
        self.entries.chunks_exact(self.length)
    }

    #[inline]
    pub(crate) fn is_line(self) -> bool {
        self.entries.len() == self.length
    }

    #[inline]
    pub(crate) fn agree(self, (mut i, mut j): Pair) -> bool {
        while (i as usize) < self.entries.len() {
            if self.entries[i as usize] != self.entries[j as usize] {
                return false;
            }
            (i, j) = (i + self.length as u32, j + self.length as u32);
        }
        true
    }

    #[inline]
    fn hash(self, mut term: usize) -> usize {
        let mut hasher = FxHasher::default();
        while let Some(value) = self.entries.get(term) {
            value.hash(&mut hasher);
            term += self.length;
        }
        hasher.finish() as usize
    }
}

/// The terms of one equation on which all the forms agree.
#[derive(Clone, Default)]
pub(crate) struct Class<Z> {
    pub(crate) first_term: u32,
    pub(crate) size: u32,
    /// How many of its coefficients are odd.
    pub(crate) odd: u32,
    total: Z,
    largest: Z,
}

impl<Z: Scalar> Class<Z> {
    /// Rule 12: whether one coefficient outweighs all the others.
    #[inline]
    fn is_outweighed(&self) -> bool {
        self.largest > self.total.minus(&self.largest)
    }
}

/// A reason why some class cannot vanish, and so must merge with another, for a split and for a turn at any prime above `count`.
///
/// With fewer than p classes in an equation, one residue is empty and every class vanishes. With fewer than p
/// classes that hold an odd coefficient, one residue is 0 modulo 2 and so are all; a single odd term is not.
#[derive(Clone, Copy)]
pub(crate) struct Obstruction {
    pub(crate) count: u32,
    by_parity: bool,
    /// The first term of the first such class.
    pub(crate) term: u32,
}

/// The classes of one equation. It keeps its buffers from one use to the next.
#[derive(Default)]
pub(crate) struct Classes<Z> {
    pub(crate) switches: Switches,
    pub(crate) classes: Vec<Class<Z>>,
    /// For each term of the equation, the number of its class.
    pub(crate) labels: Vec<u32>,
    range: Range<usize>,
    table: Vec<u32>,
}

impl<Z: Scalar> Classes<Z> {
    /// Sorts the terms in `range` into classes. The hash only finds the place; the values decide.
    pub(crate) fn sort<T: Eq + Hash>(&mut self, values: Values<T>, coefficients: &[Z], range: Range<usize>) {
        let mask = (4 * range.len() + 4 * range.len().min(32)).next_power_of_two() - 1;
        self.sort_by::<true>(mask + 1, coefficients, range, |table, classes, term| {
            let mut slot = values.hash(term) & mask;
            while classes.get(table[slot] as usize).is_some_and(|class| !values.agree((class.first_term, term as u32)))
            {
                slot = (slot + 1) & mask;
            }
            slot
        });
    }

    /// The same for one form modulo p, whose values are places themselves unless p is large. Only an obstruction
    /// needs the classes to be weighed.
    pub(crate) fn sort_residues<const WEIGHS: bool>(
        &mut self,
        p: u32,
        row: &[u32],
        coefficients: &[Z],
        range: Range<usize>,
    ) {
        if p as usize <= 8 * range.len() + 64 {
            self.sort_by::<WEIGHS>(p as usize, coefficients, range, |_, _, term| row[term] as usize);
        } else {
            self.sort(Values { entries: row, length: row.len() }, coefficients, range);
        }
    }

    /// `slot` gives the place of a term's class in a table of this size, which holds the classes' numbers.
    #[inline]
    fn sort_by<const WEIGHS: bool>(
        &mut self,
        size: usize,
        coefficients: &[Z],
        range: Range<usize>,
        slot: impl Fn(&[u32], &[Class<Z>], usize) -> usize,
    ) {
        let Classes { classes, labels, table, .. } = self;
        table.clear();
        table.resize(size, u32::MAX);
        classes.clear();
        labels.clear();
        labels.resize(range.len(), 0);
        for ((term, coefficient), label) in range.clone().zip(&coefficients[range.clone()]).zip(labels) {
            let (odd, slot) = (coefficient.is_odd().into(), slot(table, classes, term));
            let weight = if WEIGHS { coefficient.magnitude() } else { Z::ZERO };
            if let Some(class) = classes.get_mut(table[slot] as usize) {
                (class.size, class.odd) = (class.size + 1, class.odd + odd);
                if WEIGHS {
                    class.total = class.total.plus(&weight);
                    if weight > class.largest {
                        class.largest = weight;
                    }
                }
            } else {
                table[slot] = classes.len() as u32;
                classes.push(Class { first_term: term as u32, size: 1, odd, total: weight.clone(), largest: weight });
            }
            *label = table[slot];
        }
        self.range = range;
    }

    pub(crate) fn count(&self) -> u32 {
        self.classes.len() as u32
    }

    /// Rules 12 and 13: the obstruction with the fewest partners, if some class cannot vanish.
    pub(crate) fn obstruction(&self) -> Option<Obstruction> {
        if self.switches.allow(Shortcut::OddPartner)
            && let Some(stuck) = self.classes.iter().find(|class| class.odd == 1)
        {
            let count = self.classes.iter().filter(|class| class.odd > 0).count() as u32;
            return Some(Obstruction { count, by_parity: true, term: stuck.first_term });
        }
        let stuck = self
            .classes
            .iter()
            .find(|class| class.is_outweighed())
            .filter(|_| self.switches.allow(Shortcut::Partner))?;
        Some(Obstruction { count: self.count(), by_parity: false, term: stuck.first_term })
    }

    /// The first terms of the classes that have this obstruction.
    pub(crate) fn obstructed(&self, obstruction: Obstruction) -> impl Iterator<Item = u32> {
        let has_it =
            move |class: &&Class<Z>| if obstruction.by_parity { class.odd == 1 } else { class.is_outweighed() };
        self.classes.iter().filter(has_it).map(|class| class.first_term)
    }

    /// Rules 12 and 13: the first terms of the classes that can lift this obstruction.
    pub(crate) fn possible_partners(&self, obstruction: Obstruction) -> impl Iterator<Item = u32> {
        self.classes.iter().filter(move |class| !obstruction.by_parity || class.odd > 0).map(|class| class.first_term)
    }

    /// Rule 16: pairs of which a form must join one, if it joins none of `separated`.
    pub(crate) fn partners(&mut self, obstruction: Obstruction, separated: &[Pair]) -> Vec<Pair> {
        let first = obstruction.term;
        let label = |term: u32| self.labels.get((term as usize).wrapping_sub(self.range.start)).copied();
        let barred = &mut self.table[..self.classes.len()];
        barred.fill(0);
        for &(i, j) in separated {
            if let (Some(i), Some(j)) = (label(i), label(j))
                && (Some(i) == label(first) || Some(j) == label(first))
            {
                (barred[i as usize], barred[j as usize]) = (1, 1);
            }
        }
        let is_free = |&other: &u32| other != first && label(other).is_some_and(|k| self.table[k as usize] == 0);
        let mut pairs = Vec::with_capacity(obstruction.count as usize);
        pairs.extend(self.possible_partners(obstruction).filter(is_free).map(|other| (first, other)));
        pairs
    }

    /// One pair of terms for each two classes.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = Pair> {
        let classes = &self.classes;
        (0..classes.len())
            .flat_map(move |i| classes[i + 1..].iter().map(move |j| (classes[i].first_term, j.first_term)))
    }
}
