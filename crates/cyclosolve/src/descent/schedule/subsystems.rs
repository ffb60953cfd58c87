//! The walk of Rule 51: each subsystem of a node has a search of its own, which pauses with the one around it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::search::Search;
use super::unit::{Begun, Progress, Rest};
use super::walk::{Mode, Walk};
use crate::arith::Int;
use crate::closure::{compact, intersections};
use crate::descent::node::{Case, Child, Descent, Extent, Node};
use crate::descent::subsystems::Subsystem;
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, MonomialMap, System};
use crate::tuning;

impl Walk<'_> {
    /// Reports the solutions of a node from those of its subsystems, or puts the node aside with its progress.
    pub(super) fn solve_subsystems(&self, node: &Arc<Node>, mut progress: Progress) {
        match self.solutions(node, &mut progress) {
            Ok(cosets) => {
                let is_wanted =
                    |coset: &Coset| self.forbidden.is_none_or(|list| !list.drops(&Child::Coset(coset.clone())));
                cosets
                    .iter()
                    .map(|coset| node.twist.placed(coset))
                    .filter(is_wanted)
                    .for_each(|coset| self.report(coset));
                self.steps.fetch_add(1, Relaxed);
                self.note_step();
            }
            Err(cause) => {
                assert!(cause == Refusal::Interrupted && self.must_stop(), "only a stop ends a descent: {cause:?}");
                let (node, cases, share) = (node.clone(), vec![Case::Whole], progress.share_left());
                self.leave(Rest { node, cases, share, first_hole: None, progress: Some(progress.into()) });
            }
        }
    }

    /// Rule 51: cosets of solutions that cover the node's scope, in its coordinates.
    fn solutions(&self, node: &Node, progress: &mut Progress) -> Result<Vec<Coset>> {
        let system = node.system.to_big();
        let (rank, subsystems) =
            (system.rank(), Vec::from_iter(progress.sets.iter().map(|set| Subsystem::of(&system, set))));
        let are_independent =
            subsystems.iter().map(|subsystem| subsystem.freedom).sum::<usize>() + system.binomials.rank() == rank;
        let extent = Extent { bound: node.bound, isolated: node.isolated && are_independent };
        if !progress
            .solved
            .iter()
            .zip(&subsystems)
            .all(|(own, subsystem)| own.iter().all(|c| c.unknowns() == subsystem.basis.len()))
        {
            (progress.solved, progress.begun) = (Vec::new(), None);
        }
        while let Some(subsystem) =
            subsystems.get(progress.solved.len()).filter(|_| !progress.solved.iter().any(Vec::is_empty))
        {
            let key = (subsystem.system.clone(), extent, self.switches().nesting);
            let cosets = match self.memories.subsystems.get(&key) {
                Some(known) => known.to_vec(),
                None => {
                    let cosets = self.search_subsystem(&subsystem.system, extent, &mut progress.begun)?;
                    let terms: usize = subsystem.system.equations.iter().map(|f| f.terms().len()).sum();
                    let size = (terms + cosets.len()).div_ceil(tuning::REMEMBERED_COSETS);
                    self.memories.subsystems.insert(key, cosets[..].into(), size);
                    cosets
                }
            };
            progress.begun = None;
            progress.solved.push(cosets);
        }
        let binomials = system.binomials.rows().map(|row| (row[..rank].to_vec(), row[rank].clone()));
        let is_solvable = !progress.solved.iter().any(Vec::is_empty);
        let mut joint = Vec::from_iter(Coset::of_rows(rank, binomials, &Int::TWO).filter(|_| is_solvable));
        for (subsystem, cosets) in subsystems.iter().zip(&progress.solved) {
            let mut embedding = MonomialMap::new(subsystem.basis.clone(), rank);
            joint = if are_independent { joint } else { compact(joint, &[])? };
            joint = intersections(&joint, &Vec::from_iter(cosets.iter().map(|coset| embedding.preimage(coset))))?;
        }
        Ok(joint)
    }

    /// The cosets that the search of a subsystem finds. If this walk must stop before, what has been done is in `begun`.
    fn search_subsystem(&self, system: &System, extent: Extent, begun: &mut Option<Begun>) -> Result<Vec<Coset>> {
        let of_subsystem = || Search::of_subsystem(system, extent, self.switches(), self.memories);
        let mut search = (!self.must_stop()).then(of_subsystem).ok_or(Refusal::Interrupted)??;
        let Mode::Until(pause, _) = self.mode else {
            let gives_up = || {
                self.note_step();
                self.must_stop()
            };
            let mode =
                if matches!(self.mode, Mode::First(..)) { Mode::First(&|_| false, &gives_up) } else { self.mode };
            return search.cosets(&search.by_descent(mode).ok_or(Refusal::Interrupted)?);
        };
        if let Some(Begun { records, units, found }) = begun
            && !search.resume(Some(records), units, found)?
        {
            (*begun, search) = (None, of_subsystem()?);
        }
        let begun =
            begun.get_or_insert_with(|| Begun { records: Vec::new(), units: search.start(), found: Vec::new() });
        begun.records = search.records();
        let round = search.run(std::mem::take(&mut begun.units), pause, 0);
        begun.units = round.remaining;
        begun.found.extend(round.found);
        self.steps.fetch_add(round.done, Relaxed);
        self.note_step();
        interrupt::check()?;
        if begun.units.is_empty() { search.cosets(&begun.found) } else { Err(Refusal::Interrupted) }
    }
}
