//! Nodes, and which of their solutions they must cover.

use std::sync::{Arc, OnceLock};

use super::lifting::Lifting;
use super::stabiliser::Stabiliser;
use super::system::{AnySystem, Equations, TidySystem};
use super::term_maps::TermMaps;
use super::twist::Twist;
use crate::arith::{Int, LimbTable};
use crate::descent::switches::Switches;
use crate::descent::transcript::Transcript;
use crate::torus::Coset;
use crate::tuning;

/// The bound of a node that must cover solutions of any order.
pub(crate) const UNBOUNDED: u64 = u64::MAX;

/// Which solutions of a system its root must cover; see [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub(crate) bound: u64,
    pub(crate) isolated: bool,
}

impl Extent {
    pub(crate) const ALL: Extent = Extent { bound: UNBOUNDED, isolated: false };
}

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
    /// What is known of the leading forms modulo the bound that its duty has.
    pub(crate) lifting: Lifting,
    pub(crate) stabiliser: Stabiliser,
    pub(crate) tables: Tables,
}

/// What many steps of a node need. Each is made when it is first asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    term_maps: OnceLock<Option<TermMaps>>,
    columns: OnceLock<Option<Vec<LimbTable>>>,
}

impl Node {
    /// What the symmetries do to the terms, if they all permute them.
    pub(crate) fn term_maps(&self) -> Option<&TermMaps> {
        let AnySystem::Words(system) = &self.system else { return None };
        self.tables.term_maps.get_or_init(|| TermMaps::of(&system.equations, &self.stabiliser)).as_ref()
    }

    /// Each column of its exponents, if these are many and take a few words.
    pub(crate) fn columns(&self) -> Option<&[LimbTable]> {
        let AnySystem::Big(TidySystem { equations, .. }) = &self.system else { return None };
        let column = |j: usize| LimbTable::of(equations.exponents[j..].iter().step_by(equations.width));
        let are_many = equations.terms() >= tuning::TABULATED_TERMS;
        self.tables.columns.get_or_init(|| are_many.then(|| (0..equations.width).map(column).collect())?).as_deref()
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
    Node(Arc<Node>),
}

/// The search that a step is part of. Some shortcuts call on it for a smaller problem.
pub(crate) trait Descent {
    fn switches(&self) -> Switches;
    /// The solutions of another system; after an interrupt, some of them.
    fn solve_aside(&self, equations: &Equations<Int>) -> Vec<Coset>;
    /// The proof, if the node has none of the solutions that it must cover.
    fn refutation(&self, node: &Arc<Node>) -> Option<Transcript>;
}
