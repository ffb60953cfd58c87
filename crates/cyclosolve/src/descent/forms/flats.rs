//! The directions that a node's families can have.
//!
//! A coset is a solution only if each class of terms under its directions vanishes on it. The spaces of directions
//! that are whole annihilators of some differences are the flats of an arrangement of hyperplanes.

use super::search::FormSearch;
use crate::arith::{Int, Scalar};
use crate::descent::node::Case;

impl<Z: Scalar> FormSearch<'_, Z> {
    pub(crate) fn search_all_flats(&mut self) {
        let mut forms = self.identity();
        self.system.binomials.rows().for_each(|binomial| _ = self.impose(&mut forms, &Z::ZERO, binomial, |_, _, _| {}));
        if forms.is_empty() {
            self.close_stage();
        } else {
            self.search_flats(&self.evaluate(&forms, &Z::ZERO));
        }
    }

    /// Rule 1: searches the span of the rows, and the flats in it.
    pub(crate) fn search_flats(&mut self, entries: &[Z]) {
        let forms = |search: &Self| search.on_basis(entries).map(Z::to_int).collect();
        if !self.spend(4 * entries.len() * self.words) {
            let (separated, path) = (self.separated_to_hand_on(entries), self.path.clone());
            return self.hand_on(Case::Flats { forms: forms(self), separated, path });
        }
        let is_line = self.values(entries).is_line();
        if is_line && let Some(term) = self.lone_term(entries) {
            return self.close_pairs(Some(term));
        }
        if !is_line && self.is_span_dominated(entries) {
            return;
        }
        let (obstruction, _) = self.first_obstruction(entries);
        if !is_line {
            let partners = obstruction.map(|obstruction| self.classes.partners(obstruction, &self.separated));
            let pairs = partners.unwrap_or_else(|| self.all_pairs(entries));
            let (mut gaps, mut kernel) = (Vec::new(), Vec::new());
            self.branch_on(&self.with_new_kernels(entries, &pairs), |search, pair| {
                search.kernel(entries, &Z::ZERO, pair, &mut gaps, &mut kernel);
                search.search_flats(&kernel);
                true
            });
        }
        self.close_pairs(obstruction.map(|obstruction| obstruction.term));
        if obstruction.is_none() && !(is_line && self.is_span_dominated(entries)) {
            let forms_in_words = self.on_basis(entries).map(Z::to_word);
            match self.for_least_images().and_then(|stabiliser| stabiliser.lowers_span(forms_in_words)) {
                Some(symmetry) => _ = self.transcript.step("lowered").symmetry(symmetry),
                None => self.hand_on(Case::Split { forms: forms(self), modulus: Int::ZERO }),
            }
        }
    }
}
