//! The walk over the tree of cases, on one thread or many, which can be paused at any step.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use super::unit::{Progress, Rest};
use crate::arith::Int;
use crate::descent::forbidden::Forbidden;
use crate::descent::memory::Memory;
use crate::descent::node::{Case, Child, Descent, Equations, Extent, Node, Stabiliser};
use crate::descent::shortcuts::{LinearSolutions, Remembering};
use crate::descent::step::{Step, root, step};
use crate::descent::switches::{Shortcut, Switches};
use crate::descent::transcript::{HOLE, Transcript};
use crate::support::{Flag, interrupt, parallel};
use crate::torus::{Coset, System};

/// The cosets of the subsystems that have been solved, in any node, by how deep they lie.
type SubsystemSolutions = Memory<(System, Extent, u8), Arc<[Coset]>>;

/// The solutions of smaller systems that a search has met.
#[derive(Default)]
pub(crate) struct Memories {
    linear: LinearSolutions,
    pub(super) subsystems: SubsystemSolutions,
}

/// The tree does not depend on the order of the walk, so neither does the set of cosets found.
pub(crate) struct Walk<'a> {
    switches: Switches,
    pub(super) memories: &'a Arc<Memories>,
    pub(super) mode: Mode<'a>,
    pub(crate) forbidden: Option<&'a Forbidden>,
    has_stepped: AtomicBool,
    /// Or has given up.
    has_found: AtomicBool,
    pub(super) steps: AtomicU64,
    found: Mutex<FxHashSet<Coset>>,
    remaining: Mutex<Vec<Rest>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Mode<'a> {
    /// On the threads of the current pool, if there is one, until the flag is raised. The holes that this leaves in the
    /// proof take their numbers from the counter.
    Until(&'a Flag, &'a AtomicU64),
    /// On those threads, to the end.
    Shared,
    /// On this thread, to the end.
    Alone,
    /// On this thread, until a coset is found that passes the first test, or the second says so after a step.
    First(&'a (dyn Fn(&Coset) -> bool + Sync), &'a (dyn Fn() -> bool + Sync)),
}

/// What a walk leaves.
pub(crate) struct Findings {
    pub(crate) found: Vec<Coset>,
    pub(crate) remaining: Vec<Rest>,
    pub(crate) steps: u64,
}

fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

impl<'a> Walk<'a> {
    pub(crate) fn new(switches: Switches, memories: &'a Arc<Memories>, mode: Mode<'a>) -> Self {
        let (has_stepped, has_found, steps, found, remaining) = Default::default();
        Walk { switches, memories, mode, forbidden: None, has_stepped, has_found, steps, found, remaining }
    }

    pub(crate) fn findings(self) -> Findings {
        let mut found: Vec<Coset> = locked(&self.found).drain().collect();
        found.sort_unstable();
        Findings { found, remaining: std::mem::take(&mut locked(&self.remaining)), steps: self.steps.into_inner() }
    }

    fn is_parallel(&self) -> bool {
        matches!(self.mode, Mode::Until(..) | Mode::Shared) && parallel::is_available()
    }

    /// Does the cases, or puts them aside with their part of `share`. Returns the proof of each, if it certifies.
    pub(crate) fn run(&self, node: &Arc<Node>, cases: &[Case], share: f64) -> Vec<String> {
        const BETWEEN: &str = "|";
        let (mut proof, sequels) =
            (String::new(), vec![BETWEEN; if self.switches.certifies { cases.len() } else { 0 }]);
        self.steps.fetch_add(self.visit(node, cases, &sequels, share, self.is_parallel(), &mut proof), Relaxed);
        proof.split_terminator(BETWEEN).map(String::from).collect()
    }

    /// Goes on from a root, and returns its proof.
    pub(crate) fn enter(&self, root: (Step, Transcript), share: f64) -> String {
        let mut proof = String::new();
        self.steps.fetch_add(self.follow(None, root, share, self.is_parallel(), &mut proof), Relaxed);
        proof
    }

    /// Does what a step of the node has left, and writes the step's transcript with its holes filled.
    fn follow(
        &self,
        node: Option<&Arc<Node>>,
        (step, transcript): (Step, Transcript),
        share: f64,
        parallel: bool,
        proof: &mut String,
    ) -> u64 {
        let mut parts = transcript.text.split(HOLE);
        *proof += parts.next().unwrap_or_default();
        let sequels: Vec<&str> = parts.collect();
        match step {
            Step::Child(Some(child)) if self.forbidden.is_some_and(|forbidden| forbidden.drops(&child)) => {}
            Step::Child(Some(Child::Node(mut child))) => {
                if node.is_some() && !self.switches.allow(Shortcut::Inheritance) {
                    Arc::make_mut(&mut child).stabiliser = Stabiliser::default();
                }
                return self.visit(&child, &[Case::Whole], &sequels, share, parallel, proof);
            }
            Step::Child(Some(Child::Coset(coset))) => self.report(coset),
            Step::Child(None) => {}
            Step::Subsystems(sets) => {
                self.solve_subsystems(node.expect("a root is a child"), Progress::new(sets, share))
            }
            Step::Divided(cases, found) => {
                found.into_iter().for_each(|coset| self.report(coset));
                return node.map_or(0, |node| self.visit(node, &cases, &sequels, share, parallel, proof));
            }
        }
        0
    }

    pub(super) fn report(&self, coset: Coset) {
        if matches!(self.mode, Mode::First(counts, _) if counts(&coset)) {
            self.has_found.store(true, Relaxed);
        }
        locked(&self.found).insert(coset);
    }

    /// Counts work that was done elsewhere as a step, unless an interrupt has cut it short.
    pub(crate) fn take_in(&self, found: Vec<Coset>) -> bool {
        let is_whole = !interrupt::is_raised();
        if is_whole {
            locked(&self.found).extend(found);
            self.steps.fetch_add(1, Relaxed);
            self.note_step();
        }
        is_whole
    }

    pub(super) fn note_step(&self) {
        if !self.has_stepped.load(Relaxed) {
            self.has_stepped.store(true, Relaxed);
        }
        if matches!(self.mode, Mode::First(_, gives_up) if gives_up()) {
            self.has_found.store(true, Relaxed);
        }
    }

    pub(crate) fn must_stop(&self) -> bool {
        interrupt::is_raised()
            || match self.mode {
                Mode::Until(pause, _) => pause.is_raised() && self.has_stepped.load(Relaxed),
                Mode::Shared | Mode::Alone => false,
                Mode::First(..) => self.has_found.load(Relaxed),
            }
    }

    /// Returns the number of steps taken. If it certifies, it writes the proof of each case, and then its sequel.
    fn visit(
        &self,
        node: &Arc<Node>,
        cases: &[Case],
        sequels: &[&str],
        share: f64,
        parallel: bool,
        proof: &mut String,
    ) -> u64 {
        if cases.is_empty() {
            return 0;
        }
        if self.must_stop() {
            return self.put_aside(node, cases, sequels, share, proof);
        }
        // Halving leaves the largest pieces to other threads, and leaves a pause few pieces of all sizes.
        let [case] = cases else {
            let (left, right) = cases.split_at(cases.len() / 2);
            let (first, second) = sequels.split_at(sequels.len() / 2);
            let visit = |half: &[Case], sequels: &[&str], proof: &mut String| {
                self.visit(node, half, sequels, share * half.len() as f64 / cases.len() as f64, parallel, proof)
            };
            if !parallel {
                return visit(left, first, proof) + visit(right, second, proof);
            }
            let mut rest = String::new();
            let (left, right) = rayon::join(|| visit(left, first, proof), || visit(right, second, &mut rest));
            *proof += &rest;
            return left + right;
        };
        let step = step(node, case, self);
        // A step that met the interrupt is not whole.
        if interrupt::is_raised() {
            return self.put_aside(node, cases, sequels, share, proof);
        }
        self.note_step();
        let steps = self.follow(Some(node), step, share, parallel, proof);
        proof.extend(sequels.iter().copied());
        steps + 1
    }

    fn put_aside(&self, node: &Arc<Node>, cases: &[Case], sequels: &[&str], share: f64, proof: &mut String) -> u64 {
        if let Mode::Until(_, holes) = self.mode {
            let first = holes.fetch_add(sequels.len() as u64, Relaxed);
            proof.extend(sequels.iter().zip(first..).map(|(sequel, hole)| format!("{HOLE}{hole}{HOLE}{sequel}")));
            let first_hole = self.switches.certifies.then_some(first);
            self.leave(Rest { node: node.clone(), cases: cases.to_vec(), share, first_hole, progress: None });
        }
        0
    }

    pub(super) fn leave(&self, rest: Rest) {
        locked(&self.remaining).push(rest);
    }
}

impl Remembering for Walk<'_> {
    fn linear(&self) -> &LinearSolutions {
        &self.memories.linear
    }
}

impl Descent for Walk<'_> {
    fn switches(&self) -> Switches {
        self.switches
    }

    fn solve_aside(&self, equations: &Equations<Int>) -> Vec<Coset> {
        let switches = Switches { certifies: false, ..self.switches };
        let walk = Walk::new(switches, self.memories, Mode::Alone);
        walk.enter(root(equations, Extent::ALL, &Stabiliser::default(), switches), 0.0);
        walk.findings().found
    }

    fn refutation(&self, node: &Arc<Node>) -> Option<Transcript> {
        let (walk, mut transcript) =
            (Walk::new(self.switches, self.memories, Mode::First(&|_| true, &|| false)), Transcript::default());
        transcript.text.extend(walk.run(node, &[Case::Whole], 0.0));
        (!walk.has_found.into_inner() && !interrupt::is_raised()).then_some(transcript)
    }
}
