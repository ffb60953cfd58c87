//! The solutions of a node that are ±1 on all of Λ.

use super::search::FormSearch;
use crate::arith::{Prime, Scalar};
use crate::descent::node::Case;
use crate::descent::switches::Shortcut;
use crate::tuning;

impl<Z: Scalar> FormSearch<'_, Z> {
    /// Rule 2.
    pub(crate) fn search_signs(&mut self) {
        // The signs (−1)^ℓ meet the binomials if (1, ℓ) vanishes modulo 2 on each (tail, row).
        let rank = self.system.rank();
        let rows: Vec<Z> =
            self.system.binomials.rows().flat_map(|row| row[rank..].iter().chain(&row[..rank])).cloned().collect();
        let forms = Prime::new(2).annihilator(rows.chunks_exact(rank + 1), rank + 1);
        if forms.first() == Some(&1) {
            self.search_signs_among(
                &forms.chunks_exact(rank + 1).flat_map(|form| &form[1..]).copied().collect::<Vec<_>>(),
            );
        }
    }

    /// Searches the first form plus the span of the others.
    pub(crate) fn search_signs_among(&mut self, forms: &[u32]) {
        let mut entries = self.evaluate_modulo(Prime::new(2), forms);
        let (row, directions) = entries.split_at_mut(self.length);
        self.choose_signs(row, directions);
    }

    /// Leaves `row` as it was.
    fn choose_signs(&mut self, row: &mut [u32], directions: &[u32]) {
        if !self.spend(self.length / 4 + 1) {
            let forms = self.on_basis(row).chain(self.on_basis(directions)).copied().collect();
            return self.hand_on(Case::Signs { forms });
        }
        let length = self.length;
        if directions.len() <= self.switches.threshold(tuning::SIGNS_ONE_BY_ONE, 0) * length {
            self.transcript.step("each");
            return self.try_signs(row, directions);
        }
        let is_known = |term: usize| directions.chunks_exact(length).all(|direction| direction[term] == 0);
        if self.switches.allow(Shortcut::OpenSigns) && !self.may_vanish(row, is_known) {
            self.transcript.step("heavy");
            return;
        }
        self.transcript.step("cut");
        self.halve(row, directions, Self::choose_signs);
    }

    fn try_signs(&mut self, row: &mut [u32], directions: &[u32]) {
        self.spend(self.length / 4 + 1);
        if !directions.is_empty() {
            self.halve(row, directions, Self::try_signs);
        } else if self.may_vanish(row, |_| true) {
            self.signs.push(self.on_basis(row).copied().collect());
        }
    }

    /// Searches without the first direction, and with it.
    #[inline]
    fn halve(&mut self, row: &mut [u32], directions: &[u32], search: fn(&mut Self, &mut [u32], &[u32])) {
        let (direction, rest) = directions.split_at(self.length);
        for _ in 0..2 {
            search(self, row, rest);
            row.iter_mut().zip(direction).for_each(|(a, b)| *a ^= b);
        }
    }

    /// Rule 22: whether in each equation the terms of unknown sign weigh enough to cancel the others.
    #[inline]
    fn may_vanish(&self, row: &[u32], is_known: impl Fn(usize) -> bool) -> bool {
        let equations = &self.system.equations;
        equations.ranges().all(|range| {
            let (mut known, mut open) = (Z::ZERO, Z::ZERO);
            for (term, a) in range.clone().zip(&equations.coefficients[range]) {
                if is_known(term) {
                    known = known.plus(&a.times(&Z::of(1 - 2 * i64::from(row[term]))));
                } else {
                    open = open.plus(&a.magnitude());
                }
            }
            known.magnitude() <= open
        })
    }
}
