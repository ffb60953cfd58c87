//! What all steps of one tree share.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::coset::Coset;
use crate::group::{Group, Map};
use crate::integer::Vector;
use crate::node::{Child, Node};
use crate::polynomial::Polynomial;
use crate::text::{Result, Text};

/// A system all of whose solutions are known to lie on some cosets and their conjugates.
pub struct Lemma {
    pub unknowns: usize,
    pub equations: Vec<Polynomial>,
    pub cosets: BTreeSet<Coset>,
    /// For each coset, the binomials x^v = (−1)^t that hold on it, and a number that some prime of its order reaches.
    pub cases: Vec<(Vec<Vector>, u64)>,
}

pub struct Walk<'a, 'b> {
    pub text: &'a mut Text<'b>,
    pub lemmas: &'a HashMap<String, Lemma>,
    pub group: &'a Group,
    pub leaves: BTreeSet<Coset>,
    /// Reads the proof that a child has no suspect. It is `tree::close`, which calls on all other steps.
    pub close: fn(&mut Walk, &Node, Child) -> Result,
}

impl Walk<'_, '_> {
    pub fn close(&mut self, node: &Node, child: Child) -> Result {
        (self.close)(self, node, child)
    }

    /// Reads a word, which must be a symmetry of the node.
    pub fn symmetry(&mut self, node: &Node) -> Result<Rc<Map>> {
        node.symmetry(self.text.word()?, self.group)
    }
}
