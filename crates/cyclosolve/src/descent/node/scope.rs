//! Nodes, and which of their solutions they must cover.

use std::sync::OnceLock;

use super::stabiliser::Stabiliser;
use super::system::{AnySystem, Equations};
use super::term_maps::TermMaps;
use super::twist::Twist;
use crate::arith::Int;
use crate::descent::switches::Switches;
use crate::descent::transcript::Transcript;
use crate::torus::Coset;

/// The bound of a node that must cover solutions of any order.
pub(crate) const UNBOUNDED: u64 = u64::MAX;

/// A system, and its scope: which of its solutions must be covered. Covering more does no harm, since all are solutions.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) system: AnySystem,
    pub(crate) twist: Twist,
    /// Only solutions whose order on Λ has no prime factor above this must be covered.
    pub(crate) bound: u64,
    /// Whether only those must be covered whose order has the bound itself as a prime factor.
    pub(crate) bound_divides_order: bool,
    /// Whether only those must be covered that lie on no family of solutions, as characters of Λ.
    pub(crate) isolated: bool,
    pub(crate) stabiliser: Stabiliser,
    /// Made when they are first asked for.
    pub(crate) term_maps: OnceLock<Option<TermMaps>>,
}

impl Node {
    /// What the symmetries do to the terms, if they all permute them.
    pub(crate) fn term_maps(&self) -> Option<&TermMaps> {
        let AnySystem::Words(system) = &self.system else { return None };
        self.term_maps.get_or_init(|| TermMaps::of(&system.equations, &self.stabiliser)).as_ref()
    }

    /// The root's coset of the twist times the solutions of the binomials alone.
    pub(crate) fn hull(&self) -> Coset {
        match &self.system {
            AnySystem::Words(system) => self.twist.coset(system.binomials.convert::<Int>().basis().into_iter()),
            AnySystem::Big(system) => self.twist.coset(system.binomials.basis().into_iter()),
        }
    }
}

/// What a child turns out to be, if it is not empty.
#[derive(Debug)]
pub(crate) enum Child {
    Coset(Coset),
    Node(Box<Node>),
}

/// The search that a step is part of. Some shortcuts call on it for a smaller problem.
pub(crate) trait Descent {
    fn switches(&self) -> Switches;
    /// The solutions of another system; after an interrupt, some of them.
    fn solve_aside(&self, equations: &Equations<Int>) -> Vec<Coset>;
    /// The proof, if the node has none of the solutions that it must cover.
    fn refutation(&self, node: &Node) -> Option<Transcript>;
}
