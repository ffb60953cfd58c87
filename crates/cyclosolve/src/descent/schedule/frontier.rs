//! The walk of Rule 48, over a frontier of cosets in place of a tree of cases.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::walk::{Mode, Walk};
use crate::descent::blocks::Block;
use crate::descent::node::{Child, Descent};
use crate::descent::substitution::{Fate, Frontier};
use crate::support::{Result, parallel};
use crate::torus::Coset;
use crate::tuning;

/// What stands for the tree of a block that is solved by substitution, until the certificate is written.
pub(crate) const BY_SUBSTITUTION: &str = "\nsubstitute";

impl Walk<'_> {
    /// Starts a block: by the descent, unless its equations are short and that does not end soon. Returns the proof, and
    /// nothing after an interrupt.
    pub(crate) fn begin(&self, block: &Block, share: f64) -> Option<String> {
        if block.short.is_none() {
            return Some(self.enter(block.root(self.switches()), share));
        }
        let (taken, steps) = (AtomicU64::new(0), self.switches().threshold(tuning::STEPS_BEFORE_SUBSTITUTION, 2));
        let gives_up = || taken.fetch_add(1, Relaxed) >= steps;
        let mut trial = Walk::new(self.switches(), self.memories, Mode::First(&|_| false, &gives_up));
        trial.forbidden = self.forbidden;
        let proof = trial.enter(block.root(self.switches()), 0.0);
        let (proof, found) =
            if trial.must_stop() { (BY_SUBSTITUTION.into(), Vec::new()) } else { (proof, trial.findings().found) };
        self.take_in(found).then_some(proof)
    }

    pub(crate) fn fate<'a>(&self, block: &'a Block, coset: &Coset, is_least: bool) -> Result<Fate<'a>> {
        let short = block.short.as_ref().expect("only such a block has a frontier");
        short.fate(coset, block.group.as_ref().filter(|_| !is_least), self)
    }

    /// Works on a frontier until it is empty, or the walk must stop.
    pub(crate) fn advance(&self, block: &Block, frontier: &mut Frontier) {
        while let Some((due, are_least)) = (!self.must_stop()).then(|| frontier.next()).flatten() {
            let fate = |coset: &Coset| {
                let fate = (!self.must_stop()).then(|| self.fate(block, coset, are_least).ok())??;
                let found = Vec::from_iter(matches!(fate, Fate::Solves).then(|| coset.clone()));
                self.take_in(found).then_some(fate)
            };
            for (coset, fate) in due.iter().zip(parallel::map(&due, fate)) {
                match fate {
                    None => frontier.insert(coset.clone(), are_least),
                    Some(Fate::Solves) => {}
                    Some(Fate::Moves(image, _)) => frontier.insert(image, true),
                    Some(Fate::Falls(_, parts)) => {
                        let is_wanted = |part: &Coset| {
                            self.forbidden.is_none_or(|forbidden| !forbidden.drops(&Child::Coset(part.clone())))
                        };
                        let kept = parts.into_iter().filter(|(part, wider)| wider.is_none() && is_wanted(part));
                        kept.for_each(|(part, _)| frontier.insert(part, false));
                    }
                }
            }
        }
    }
}
