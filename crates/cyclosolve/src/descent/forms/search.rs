//! The search for the forms of one node: what its parts over Z and modulo a prime have in common.

use super::classes::{Classes, Values};
use crate::arith::Scalar;
use crate::descent::node::{Case, Choice, Node, Pair, Stabiliser, TermMaps, TidySystem};
use crate::descent::switches::{Shortcut, Switches};
use crate::descent::transcript::Transcript;
use crate::support::interrupt;
use crate::tuning;

/// Divides a case into smaller ones. It works on until its work is spent, and hands on the rest as it stands, so
/// that no step is long and what comes out does not depend on the clock.
pub(crate) struct FormSearch<'a, Z> {
    pub(crate) system: &'a TidySystem<Z>,
    pub(crate) node: &'a Node,
    pub(crate) bound: u64,
    pub(crate) switches: Switches,
    /// The length of a row of [`Values`].
    pub(crate) length: usize,
    pub(crate) classes: &'a mut Classes<Z>,
    /// The pairs that the forms in hand must not join, because earlier branches did.
    pub(crate) separated: Vec<Pair>,
    /// The primes for which the forms in hand have been searched.
    pub(crate) searched: Vec<u32>,
    /// The choices that led to the forms in hand, where Rule 50 applies, and the symmetries that it uses.
    pub(crate) path: Option<Vec<Choice>>,
    pub(crate) term_maps: Option<&'a TermMaps>,
    /// The number of choices at the last test of Rule 50, if that found earlier images.
    pub(crate) dominated_at: Option<usize>,
    work_left: usize,
    /// Buffers for rows modulo a prime, and for the residues that occur once and twice.
    pub(crate) residue_sets: Vec<[u64; 2]>,
    pub(crate) residues: Vec<u32>,
    pub(crate) form: Vec<u32>,
    /// The equation that last ruled out a whole line of forms. It is tested first on the next.
    pub(crate) strictest: usize,
    /// Whether the differences are independent, so that no split has an isolated solution.
    pub(crate) is_free: bool,
    /// The words in a typical exponent, by which the cost of arithmetic grows.
    pub(crate) words: usize,
    pub(crate) cases: Vec<Case>,
    /// The points of order at most 2 that solve the node.
    pub(crate) signs: Vec<Vec<u32>>,
    pub(crate) transcript: Transcript,
}

impl<'a, Z: Scalar> FormSearch<'a, Z> {
    pub(crate) fn new(
        system: &'a TidySystem<Z>,
        node: &'a Node,
        switches: Switches,
        classes: &'a mut Classes<Z>,
    ) -> Self {
        let last_exponent = system.equations.exponents.iter().rev().take(system.rank());
        FormSearch {
            system,
            node,
            bound: node.bound,
            switches,
            length: system.equations.terms() + system.rank(),
            classes,
            separated: Vec::new(),
            searched: Vec::new(),
            path: None,
            term_maps: None,
            dominated_at: None,
            work_left: switches.threshold(tuning::STEP_WORK, 200),
            is_free: switches.allow(Shortcut::Free) && system.is_free(),
            words: last_exponent.map(|x| x.bits() as usize / 64).max().unwrap_or(0) + 1,
            residues: Vec::new(),
            form: Vec::new(),
            strictest: 0,
            residue_sets: Vec::new(),
            cases: Vec::new(),
            signs: Vec::new(),
            transcript: Transcript::new(switches.certifies),
        }
    }

    /// Goes on where a case has left off.
    pub(crate) fn resume(&mut self, separated: &[Pair], path: Option<Vec<Choice>>) {
        self.term_maps = path.as_ref().and_then(|_| self.node.term_maps());
        (self.separated, self.path) = (separated.to_vec(), path);
    }

    /// The symmetries for Rule 32, unless Rule 50 has taken its place.
    #[inline]
    pub(crate) fn for_least_images(&self) -> Option<&'a Stabiliser> {
        self.path.is_none().then_some(&self.node.stabiliser)
    }

    pub(crate) fn hand_on(&mut self, case: Case) {
        self.cases.push(case);
        self.transcript.hole();
    }

    /// Notes that a stage has no form or no prime left.
    pub(crate) fn close_stage(&mut self) {
        self.transcript.step("none");
    }

    /// Notes why the forms that join none of the pairs need nothing more: a class that needs a partner, or else that
    /// they all have the same classes.
    #[inline]
    pub(crate) fn close_pairs(&mut self, stuck: Option<u32>) {
        match stuck {
            Some(term) => self.transcript.step("stuck").number(term),
            None => self.transcript.step("all"),
        };
    }

    /// Notes that a line has no prime left that divides a gap from the class of each of these terms.
    #[inline]
    pub(crate) fn close_by_products(&mut self, stuck: &[u32]) {
        self.transcript.step("products").number(stuck.len());
        stuck.iter().for_each(|&term| _ = self.transcript.number(term));
    }

    /// Pays for about `work` operations; false if no work was left for them.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> bool {
        let had_work_left = self.work_left > 0 && !Z::has_overflowed();
        self.work_left = self.work_left.saturating_sub(work);
        had_work_left
    }

    #[inline]
    pub(crate) fn values<'v, T>(&self, entries: &'v [T]) -> Values<'v, T> {
        Values { entries, length: self.length }
    }

    /// The forms' values on the basis alone.
    pub(crate) fn on_basis<'v, T>(&self, entries: &'v [T]) -> impl Iterator<Item = &'v T> + use<'v, T, Z> {
        let terms = self.system.equations.terms();
        entries.chunks_exact(self.length).flat_map(move |row| &row[terms..])
    }

    #[inline]
    pub(crate) fn joins_a_separated_pair<T: Eq + std::hash::Hash>(&self, entries: &[T]) -> bool {
        self.separated.iter().any(|&pair| self.values(entries).agree(pair))
    }

    /// One pair of terms for each two classes of an equation.
    pub(crate) fn all_pairs<T: Eq + std::hash::Hash>(&mut self, entries: &[T]) -> Vec<Pair> {
        let (equations, mut pairs) = (&self.system.equations, Vec::new());
        for range in equations.ranges() {
            self.classes.sort(self.values(entries), &equations.coefficients, range);
            pairs.extend(self.classes.pairs());
        }
        pairs
    }

    /// Rules 16 and 18: runs `branch` on each pair, with the earlier pairs separated, so that a form is met in one branch only.
    /// The branch says whether any form joins its pair.
    pub(crate) fn branch_on(&mut self, pairs: &[Pair], mut branch: impl FnMut(&mut Self, Pair) -> bool) {
        let (before, start) = (self.separated.len(), self.depth());
        for (k, &pair) in pairs.iter().enumerate() {
            if interrupt::is_raised() {
                break;
            }
            let before = self.transcript.text.len();
            self.transcript.step("pair").number(pair.0).number(pair.1);
            let (depth, searched) = (self.depth(), self.searched.len());
            self.choose(|_| Choice::Gap(pair, 0));
            self.dominated_at = None;
            if !branch(self, pair) {
                self.transcript.text.truncate(before);
            }
            self.return_to(depth);
            // A prime that a branch has searched was searched for its own forms only.
            self.searched.truncate(searched);
            // A branch that was all images of earlier ones tells nothing new.
            if k < tuning::SEPARATED_PAIRS && self.dominated_at != Some(depth + 1) {
                self.choose(|_| Choice::Passed(pair));
            }
            if k < tuning::SEPARATED_PAIRS && self.switches.allow(Shortcut::SeparatedPairs) {
                self.separated.push(pair);
            }
        }
        self.separated.truncate(before);
        self.return_to(start);
    }
}
