//! Units of work: cases with their node, in a form that can be stored or sent to another machine.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::arith::{Int, combination, dot, is_small_prime};
use crate::descent::blocks::{Block, BlockRecord};
use crate::descent::node::{Case, Equations, Lifting, Node, Stabiliser, Storable, TidySystem, Twist, UNBOUNDED};
use crate::descent::substitution::Frontier;
use crate::descent::sums::Job;
use crate::lattice::Lattice;
use crate::support::{Result, interrupt};
use crate::torus::Coset;
use crate::tuning;

/// A part of the search that is still to be done. It is described by what it must cover, not by how the search
/// came to it, so a later version can go on from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorkUnit {
    pub(super) block: usize,
    /// Its rough part of the whole search, between 0 and 1. It only serves to show progress.
    pub(crate) share: f64,
    /// `None` for the whole block, for a job, or for a coset.
    part: Option<Part>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) job: Option<Job>,
    /// A coset of the frontier of Rule 48, and whether it is the least of its orbit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) coset: Option<(Coset, bool)>,
    /// In a search that certifies: the number of the hole that the proof of its first case fills. The others follow.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) first_hole: Option<u64>,
}

/// The aliases here are the names of format 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Part {
    #[serde(flatten)]
    node: Arc<StoredNode>,
    #[serde(alias = "tasks")]
    cases: Vec<Case>,
    /// What has been done of the only case, which is then the whole node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    progress: Option<Box<Progress>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct StoredNode {
    /// Each row is followed by its sign.
    binomials: Vec<Vec<Int>>,
    /// Each term is its exponents followed by its coefficient.
    equations: Vec<Vec<Vec<Int>>>,
    basis: Vec<Vec<Int>>,
    twist: Vec<Int>,
    order: Int,
    bound: Int,
    #[serde(alias = "attained")]
    bound_divides_order: bool,
    isolated: bool,
    #[serde(default, skip_serializing_if = "Lifting::is_empty")]
    lifting: Lifting,
    /// Places in the block's list of symmetries. Leaving some out is always sound.
    stabiliser: Vec<u32>,
}

/// Cases that a pause has left. In a proof, they fill the holes with the numbers from `first_hole` on.
pub(crate) struct Rest {
    pub(crate) node: Arc<Node>,
    pub(crate) cases: Vec<Case>,
    pub(crate) share: f64,
    pub(crate) first_hole: Option<u64>,
    /// How far the subsystems of the node have been solved, if it has been taken apart.
    pub(crate) progress: Option<Box<Progress>>,
}

/// How far the subsystems of a node have been solved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Progress {
    /// The equations of each subsystem.
    pub(super) sets: Vec<Vec<usize>>,
    /// The share of the whole node.
    share: f64,
    /// The cosets of the first subsystems, each in its own basis.
    pub(super) solved: Vec<Vec<Coset>>,
    /// The search of the next subsystem, if it has begun.
    pub(super) begun: Option<Begun>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Begun {
    pub(super) records: Vec<BlockRecord>,
    pub(super) units: Vec<WorkUnit>,
    pub(super) found: Vec<Coset>,
}

impl Progress {
    pub(super) fn new(sets: Vec<Vec<usize>>, share: f64) -> Progress {
        Progress { sets, share, solved: Vec::new(), begun: None }
    }

    /// Whether its sets hold this many equations between them, and none holds all.
    fn fits(&self, equations: usize) -> bool {
        let is_proper = |set: &Vec<usize>| (1..equations).contains(&set.len()) && set.iter().all(|&k| k < equations);
        self.sets.iter().all(is_proper)
            && (0..equations).all(|k| self.sets.iter().any(|set| set.contains(&k)))
            && self.solved.len() <= self.sets.len()
    }

    pub(super) fn share_left(&self) -> f64 {
        let of_next = self.begun.as_ref().map_or(1.0, |begun| begun.units.iter().map(|unit| unit.share).sum());
        self.share * ((self.sets.len() - self.solved.len()) as f64 - 1.0 + of_next) / self.sets.len() as f64
    }
}

/// Holds a node from when a unit first needs it.
type Place = Arc<OnceLock<Arc<Node>>>;

impl WorkUnit {
    pub(super) fn whole(block: usize, share: f64, certifies: bool) -> WorkUnit {
        WorkUnit { block, share, part: None, job: None, coset: None, first_hole: certifies.then_some(block as u64) }
    }

    pub(super) fn of_job(block: usize, job: Job, share: f64) -> WorkUnit {
        WorkUnit { block, share, part: None, job: Some(job), coset: None, first_hole: None }
    }

    /// A unit for each coset of a frontier, the next that are due last.
    pub(super) fn of_frontier(block: usize, frontier: &Frontier, share: f64) -> Vec<WorkUnit> {
        let share = share / frontier.all().count().max(1) as f64;
        let unit = |(coset, is_least): (&Coset, bool)| WorkUnit {
            coset: Some((coset.clone(), is_least)),
            ..WorkUnit::whole(block, share, false)
        };
        frontier.all().map(unit).collect()
    }

    /// A unit for each rest. Those of one node share it.
    pub(super) fn of_rests(block: usize, rests: &[Rest]) -> Vec<WorkUnit> {
        let mut stored = FxHashMap::default();
        let unit = |Rest { node, cases, share, first_hole, progress }: &Rest| {
            let node = stored.entry(Arc::as_ptr(node)).or_insert_with(|| Arc::new(StoredNode::of(node))).clone();
            let part = Some(Part { node, cases: cases.clone(), progress: progress.clone() });
            WorkUnit { part, first_hole: *first_hole, ..WorkUnit::whole(block, *share, false) }
        };
        rests.iter().map(unit).collect()
    }

    /// Whether it has the shape of a unit of this block.
    pub(super) fn fits(&self, block: &Block) -> bool {
        let is_job_of = |job| block.linear.as_ref().is_some_and(|linear| linear.fits(job));
        self.job.as_ref().is_none_or(is_job_of)
            && self.coset.as_ref().is_none_or(|(coset, _)| block.short.is_some() && coset.unknowns() == block.rank())
            && self.part.as_ref().is_none_or(|Part { node, cases, progress }| {
                let rank = node.basis.len();
                let is_term = |term: &Vec<Int>| term.len() == rank + 1 && !term[rank].is_zero();
                let is_shaped = rank > 0
                    && node.basis.iter().all(|row| row.len() == block.rank())
                    && Lattice::spanned_by(block.rank(), &node.basis).rank() == rank
                    && node.twist.len() == rank
                    && node.order > Int::ZERO
                    && node.bound > Int::ONE
                    && (!node.bound_divides_order || node.bound.to_i64().is_some_and(is_small_prime))
                    && node.lifting.fits(rank, &node.bound)
                    && node.binomials.iter().all(|row| row.len() == rank + 1)
                    && !node.equations.is_empty()
                    && node.equations.iter().all(|terms| terms.len() > 1 && terms.iter().all(is_term));
                is_shaped && {
                    let ends = node.system().equations.ends;
                    cases.iter().all(|case| case.fits(rank, &ends))
                        && progress.as_ref().is_none_or(|progress| *cases == [Case::Whole] && progress.fits(ends.len()))
                }
            })
    }

    pub(super) fn progress(&self) -> Option<&Progress> {
        self.part.as_ref()?.progress.as_deref()
    }

    /// For each unit, a place for its node. Units with equal nodes share it.
    pub(super) fn with_places<'a>(units: impl IntoIterator<Item = &'a WorkUnit>) -> Vec<(&'a WorkUnit, Place)> {
        let mut places = FxHashMap::<_, Place>::default();
        let place =
            |unit: &'a WorkUnit| (unit, places.entry(unit.part.as_ref().map(|part| &part.node)).or_default().clone());
        units.into_iter().map(place).collect()
    }

    /// The node and its cases, unless it is the whole block.
    pub(super) fn opened<'a>(&'a self, block: &Block, place: &'a Place) -> Option<(&'a Arc<Node>, &'a [Case])> {
        let Part { node, cases, .. } = self.part.as_ref()?;
        Some((place.get_or_init(|| node.opened(block).into()), cases))
    }

    /// For units whose numbers may be places in another list: keeps those that name a symmetry of the node here too.
    pub(super) fn prove_stabilisers<'a>(units: impl Iterator<Item = &'a mut WorkUnit>, block: &Block) -> Result<()> {
        let mut known = FxHashMap::default();
        for Part { node, .. } in units.filter_map(|unit| unit.part.as_mut()) {
            let proved =
                || Arc::new(StoredNode { stabiliser: node.proved_symmetries(block), ..StoredNode::clone(node) });
            *node = known.entry(node.clone()).or_insert_with(proved).clone();
        }
        interrupt::check()
    }
}

impl StoredNode {
    fn of(node: &Node) -> StoredNode {
        let TidySystem { binomials, equations } = node.system.to_big();
        let term = |k: usize| [equations.exponent(k), &equations.coefficients[k..=k]].concat();
        StoredNode {
            binomials: binomials.basis(),
            equations: equations.ranges().map(|range| range.map(term).collect()).collect(),
            basis: node.twist.basis.to_vec(),
            twist: node.twist.numerators.clone(),
            order: node.twist.order.clone(),
            bound: node.bound.into(),
            bound_divides_order: node.bound_divides_order,
            isolated: node.isolated,
            lifting: node.lifting.clone(),
            stabiliser: node.stabiliser.numbers.clone(),
        }
    }

    fn opened(&self, block: &Block) -> Node {
        Node {
            system: Int::store(self.system()),
            twist: Twist {
                basis: Arc::new(self.basis.clone()),
                numerators: self.twist.clone(),
                order: self.order.clone(),
            },
            bound: self.bound.to_i64().map_or(UNBOUNDED, i64::unsigned_abs),
            bound_divides_order: self.bound_divides_order,
            isolated: self.isolated,
            lifting: self.lifting.clone(),
            stabiliser: self.stabiliser(block),
            tables: Default::default(),
        }
    }

    fn system(&self) -> TidySystem<Int> {
        let rank = self.basis.len();
        let (mut binomials, mut equations) = (Lattice::with_tail(rank, 1), Equations::new(rank));
        self.binomials.iter().for_each(|row| _ = binomials.insert(&mut row.clone()));
        for terms in &self.equations {
            terms.iter().for_each(|term| equations.push(&term[..rank], term[rank].clone()));
            equations.close();
        }
        TidySystem { binomials, equations }
    }

    fn stabiliser(&self, block: &Block) -> Stabiliser {
        block.stabiliser.numbered(&self.stabiliser).restricted(self.basis.iter().map(Vec::as_slice))
    }

    /// Rule 33: those of its symmetries that keep its binomials, take its twist to a conjugate, and take each equation
    /// to one of its equations, up to a unit and complex conjugation.
    fn proved_symmetries(&self, block: &Block) -> Vec<u32> {
        let (TidySystem { binomials, equations }, rank) = (self.system(), self.basis.len());
        // Under Rule 52 a symmetry of the scope need not keep the duty.
        if self.stabiliser.is_empty() || !self.lifting.is_empty() || equations.terms() > tuning::PROVED_NODE_TERMS {
            return Vec::new();
        }
        // An equation whose monomials, each with its sign, are these: over one of its terms, and reflected if `side` is −1.
        let seen_from = |monomials: &[Vec<Int>], range: Range<usize>, origin: usize, side: i32| {
            let term = |k: usize| {
                let mut ratio =
                    combination(&[side.into(), (-side).into()], [&monomials[k], &monomials[origin]], rank + 1);
                binomials.reduce(&mut ratio);
                let negate =
                    ratio.pop().is_some_and(|sign| sign.is_odd()) != equations.coefficients[origin].is_negative();
                (ratio, if negate { -&equations.coefficients[k] } else { equations.coefficients[k].clone() })
            };
            range.map(term).collect::<BTreeSet<_>>()
        };
        let own: Vec<Vec<Int>> =
            (0..equations.terms()).map(|k| [equations.exponent(k), &[Int::ZERO]].concat()).collect();
        let mut known = FxHashSet::default();
        for (range, side) in equations.ranges().flat_map(|range| [(range.clone(), 1), (range, -1)]) {
            known.extend(range.clone().map(|origin| seen_from(&own, range.clone(), origin, side)));
        }
        let twist = |numerators| Coset::new(Lattice::full(rank), numerators, &self.order).into_canonical(&Int::ONE);
        let keeps = |_, rows: &[i64]| {
            let rows: Vec<Vec<Int>> =
                rows.chunks(rank + 1).map(|row| row.iter().map(|&x| x.into()).collect()).collect();
            let images: Vec<Vec<Int>> = own.iter().map(|vector| combination(vector, &rows, rank + 1)).collect();
            twist(rows.iter().map(|row| dot(&self.twist, row)).collect()) == twist(self.twist.clone())
                && equations.ranges().all(|range| known.contains(&seen_from(&images, range.clone(), range.start, 1)))
        };
        self.stabiliser(block)
            .of_binomials(&binomials)
            .filtered(|number, rows| !interrupt::is_raised() && keeps(number, rows))
            .numbers
    }
}
