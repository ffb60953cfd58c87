//! A whole search: from a system to units of work, and from what they find to the answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::frontier::BY_SUBSTITUTION;
use super::unit::WorkUnit;
use super::walk::{Findings, Memories, Mode, Walk};
use crate::arith::{Int, Rational, combination};
use crate::closure::{Closure, compact, intersections, maximal, maximal_preimages};
use crate::descent::blocks::{Block, BlockRecord, blocks};
use crate::descent::field::{adjoin, specialise};
use crate::descent::forbidden::Forbidden;
use crate::descent::gauss::{Consequence, without_gauss_sums};
use crate::descent::grid::{Grid, orders_of};
use crate::descent::node::Extent;
use crate::descent::substitution::Frontier;
use crate::descent::sums::LinearEquation;
use crate::descent::switches::{Shortcut, Switches};
use crate::lattice::Lattice;
use crate::support::{Flag, Result, interrupt, parallel};
use crate::symmetry::{of_orbits, up_to_symmetry};
use crate::torus::{Coset, MonomialMap, System};
use crate::tuning;

/// All solutions of a system.
pub(crate) fn solve(system: &System) -> Result<Closure> {
    Search::new(system, false)?.to_the_end()
}

/// The same, if the descent ends within this many steps on one thread.
pub(crate) fn solve_within(system: &System, steps: u64) -> Result<Option<Closure>> {
    let search = Search::with(system, false, Switches::default().without(&[Shortcut::Grid, Shortcut::Multisets]))?;
    search.within(steps).map(|found| search.finish(found)).transpose()
}

/// The first coset of solutions in the order of a search on one thread. It is `None` too if `gives_up` says so after a step.
pub(crate) fn any_solution(system: &System, gives_up: &(dyn Fn() -> bool + Sync)) -> Result<Option<Coset>> {
    // With w, a solution counts only if w = ζ_n, and symmetries may lead away from those.
    let switches = Switches::default().without(&[Shortcut::Grid]);
    let switches = if system.field().is_one() { switches } else { switches.without(&[Shortcut::LeastImage]) };
    let search = Search::with(system, false, switches)?;
    if let Some(settled) = &search.settled {
        return Ok(settled.cosets.first().cloned());
    }
    let mut witness = Coset::torus(search.unknowns());
    for block in &search.blocks {
        let placed = |coset: &Coset| coset.pulled_back(&block.basis, search.unknowns());
        let has_w = !search.field.is_one() && block.basis.iter().any(|row| !row[system.unknowns].is_zero());
        let counts = |coset: &Coset| !has_w || !specialise(&placed(coset), &search.field).is_empty();
        let walk = search.walk(Mode::First(&counts, gives_up));
        walk.enter(block.root(switches), 0.0);
        interrupt::check()?;
        let Some(first) = walk.findings().found.into_iter().find(counts) else { return Ok(None) };
        witness = witness.intersection(&placed(&first)).expect("independent binomials have a solution");
    }
    Ok(search.without_w(vec![witness]).first().map(|coset| coset.canonical(&search.field)))
}

/// A search that can be done in pieces, in any order and in any number of processes.
///
/// What it finds are cosets in its own coordinates: the unknowns of its blocks, one block after another.
pub(crate) struct Search {
    system: System,
    field: Int,
    up_to_symmetry: bool,
    pub(crate) blocks: Vec<Block>,
    pub(crate) switches: Switches,
    memories: Arc<Memories>,
    /// The answer, if a shorter system or the grid has given it. There are then no blocks.
    settled: Option<Closure>,
}

/// The number of a hole in a proof, and the text that fills it, which may have holes of its own. The proof of block k
/// fills hole k.
pub(crate) type Piece = (u64, String);

/// What a stretch of work gives.
#[derive(Default)]
pub(crate) struct Round {
    pub(crate) found: Vec<Coset>,
    /// What is left of the units that were given.
    pub(crate) remaining: Vec<WorkUnit>,
    /// The number of steps taken.
    pub(crate) done: u64,
    pub(crate) pieces: Vec<Piece>,
}

impl Search {
    pub(crate) fn new(system: &System, up_to_symmetry: bool) -> Result<Search> {
        Search::with(system, up_to_symmetry, Switches::default())
    }

    pub(crate) fn with(system: &System, up_to_symmetry: bool, switches: Switches) -> Result<Search> {
        let field = system.field();
        if let Some(Consequence { system: short, is_equivalent }) = without_gauss_sums(system, switches) {
            let closure = Search::over(&short, field.clone(), false, switches)?.to_the_end()?;
            if is_equivalent || closure.cosets.is_empty() {
                let (system, blocks, memories) = (system.clone(), Vec::new(), Arc::default());
                return Ok(Search {
                    system,
                    field,
                    up_to_symmetry,
                    blocks,
                    switches,
                    memories,
                    settled: Some(closure),
                });
            }
        }
        let mut search = Search::over(system, field, up_to_symmetry, switches)?;
        if let Some(points) = search.by_the_grid() {
            search.settled = Some(if up_to_symmetry {
                self::up_to_symmetry(system, |lattice| points.iter().map(|point| point.projected(lattice)).collect())?
            } else {
                Closure::of(system.unknowns, search.field.clone(), points)?
            });
            search.blocks.clear();
        }
        interrupt::check().map(|()| search)
    }

    /// Rule 43: the solutions, or one of each orbit and some more, if binomials bound all orders and the descent does not
    /// end in the time that trying the points would take.
    fn by_the_grid(&self) -> Option<Vec<Coset>> {
        let is_open = self.system.equations.len() > self.system.unknowns && self.switches.allow(Shortcut::Grid);
        let mut grid = Grid::of(&self.system, &is_open.then(|| orders_of(&self.system))??, self.up_to_symmetry)?;
        let work = Some(grid.estimate()).filter(|&work| work <= tuning::GRID_ANSWER_WORK)?;
        let steps = self.switches.threshold(tuning::STEPS_BEFORE_GRID + work as u64 / tuning::GRID_WORK_PER_STEP, 0);
        self.within(steps).is_none().then(|| std::iter::from_fn(|| grid.next_solution(u64::MAX)).collect())
    }

    /// What the descent finds, if it ends within this many steps on one thread.
    pub(crate) fn within(&self, steps: u64) -> Option<Vec<Coset>> {
        let taken = AtomicU64::new(0);
        self.by_descent(Mode::First(&|_| false, &|| taken.fetch_add(1, Relaxed) >= steps))
    }

    /// What the descent finds, unless a walk of this mode stops.
    pub(super) fn by_descent(&self, mode: Mode) -> Option<Vec<Coset>> {
        let mut found = Vec::new();
        for (number, block) in self.blocks.iter().enumerate() {
            let walk = self.walk(mode);
            walk.enter(block.root(self.switches), 0.0);
            found.extend(self.embedded(number, (!walk.must_stop()).then(|| walk.findings().found)?));
        }
        Some(found)
    }

    /// Lets the search leave out the solutions on a binomial x^v = exp(2πi·a) for which `is_unwanted` holds.
    pub(crate) fn forbid(&mut self, is_unwanted: &dyn Fn(&[Int], Rational) -> Result<bool>) -> Result<()> {
        let (own, all) = (self.system.unknowns, self.unknowns());
        for block in
            self.blocks.iter_mut().filter(|block| block.linear.is_none() && self.switches.allow(Shortcut::Forbidden))
        {
            let is_unwanted = |exponents: &[Int], angle| {
                let exponents = combination(exponents, &block.basis, all);
                Ok(exponents[own..].iter().all(Int::is_zero) && is_unwanted(&exponents[..own], angle)?)
            };
            block.forbidden = Forbidden::of(&block.system, &block.generators(0), &is_unwanted)?;
        }
        Ok(())
    }

    /// What has been forbidden in each block, for another process.
    pub(crate) fn forbidden(&self) -> Vec<Forbidden> {
        self.blocks.iter().map(|block| block.forbidden.clone()).collect()
    }

    /// Takes over such lists, as far as they fit.
    pub(crate) fn adopt(&mut self, lists: Vec<Forbidden>) {
        let pairs = self.blocks.iter_mut().zip(lists).filter(|(block, list)| list.fits(block.rank()));
        pairs.for_each(|(block, list)| block.forbidden = list);
    }

    /// Whether the descent may be tried by `within`, and its findings be given to `finish`.
    pub(crate) fn is_by_descent(&self) -> bool {
        !self.switches.certifies && self.blocks.iter().all(|block| block.linear.is_none())
    }

    /// The equation of a block whose units are the jobs of Rule 44. The checker can follow only the descent.
    fn by_sums<'a>(&self, block: &'a Block) -> Option<&'a LinearEquation> {
        block.linear.as_ref().filter(|_| !self.switches.certifies)
    }

    /// Cosets of a block, in the search's own coordinates.
    fn embedded(&self, block: usize, cosets: Vec<Coset>) -> Vec<Coset> {
        let Some(columns) = self.columns().nth(block).filter(|_| self.blocks.len() > 1) else { return cosets };
        let unit = |j: usize| (0..self.width()).map(|k| Int::from(u32::from(j == k))).collect();
        let mut embedding = MonomialMap::new(columns.map(unit).collect(), self.width());
        cosets.iter().map(|coset| embedding.preimage(coset)).collect()
    }

    /// Whether there is nothing to search, whatever a checkpoint holds.
    pub(crate) fn is_settled(&self) -> bool {
        self.settled.is_some()
    }

    /// The search whose entries stand for their conjugates over this field, which holds the coefficients.
    fn over(system: &System, field: Int, up_to_symmetry: bool, switches: Switches) -> Result<Search> {
        let adjoined = (!field.is_one()).then(|| adjoin(system, &field, switches));
        let blocks = blocks(adjoined.as_ref().unwrap_or(system), switches)?;
        Ok(Search {
            system: system.clone(),
            field,
            up_to_symmetry,
            blocks,
            switches,
            memories: Arc::default(),
            settled: None,
        })
    }

    /// The descent for a subsystem of a node of another search, which has integer coefficients.
    pub(super) fn of_subsystem(
        system: &System,
        extent: Extent,
        outer: Switches,
        memories: &Arc<Memories>,
    ) -> Result<Search> {
        let switches =
            Switches { nesting: outer.nesting + 1, ..outer }.without(&[Shortcut::Multisets, Shortcut::Substitution]);
        let mut search = Search { memories: memories.clone(), ..Search::over(system, Int::ONE, false, switches)? };
        search.blocks.iter_mut().for_each(|block| block.extent = extent);
        Ok(search)
    }

    pub(crate) fn to_the_end(&self) -> Result<Closure> {
        let round = self.run(self.start(), &Flag::default(), 0);
        interrupt::check()?;
        self.finish(round.found)
    }

    /// The system's unknowns, and w if there is one.
    fn unknowns(&self) -> usize {
        self.system.unknowns + usize::from(!self.field.is_one())
    }

    /// The columns of the search's own coordinates that belong to each block.
    fn columns(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.blocks.iter().scan(0, |end, block| Some(std::mem::replace(end, *end + block.rank())..*end))
    }

    fn width(&self) -> usize {
        self.blocks.iter().map(Block::rank).sum()
    }

    pub(super) fn walk<'a>(&'a self, mode: Mode<'a>) -> Walk<'a> {
        Walk::new(self.switches, &self.memories, mode)
    }

    /// The units that make up the whole search.
    pub(crate) fn start(&self) -> Vec<WorkUnit> {
        (0..self.blocks.len()).flat_map(|block| self.start_of(block)).collect()
    }

    fn start_of(&self, block: usize) -> Vec<WorkUnit> {
        let share = 1.0 / self.blocks.len() as f64;
        let Some(jobs) = self.by_sums(&self.blocks[block]).map(LinearEquation::jobs) else {
            return vec![WorkUnit::whole(block, share, self.switches.certifies)];
        };
        let total: f64 = jobs.iter().map(|job| job.1).sum();
        jobs.into_iter().map(|(job, work)| WorkUnit::of_job(block, job, share * work / total)).collect()
    }

    /// What a checkpoint must store besides the units and the cosets found.
    pub(crate) fn records(&self) -> Vec<BlockRecord> {
        self.blocks.iter().map(|block| block.record(self.by_sums(block).is_some())).collect()
    }

    /// Goes on from a checkpoint, which another build may have made; false if it is not of this search.
    pub(crate) fn resume(
        &mut self,
        records: Option<&[BlockRecord]>,
        units: &mut Vec<WorkUnit>,
        found: &mut Vec<Coset>,
    ) -> Result<bool> {
        if records.is_some_and(|records| records.len() != self.blocks.len()) || !self.accepts(units, found) {
            return Ok(false);
        }
        // What the descent has found is of no use to Rule 44, which is far quicker, so such a block starts again.
        for (number, block) in self.blocks.iter().enumerate() {
            if self.by_sums(block).is_some() != records.is_some_and(|records| records[number].finds_sums) {
                units.retain(|unit| unit.block != number);
                units.extend(self.start_of(number));
                found.retain(|coset| self.block_of(coset) != Some(number));
            }
        }
        for (number, block) in self.blocks.iter_mut().enumerate() {
            match block.inherit(records.map(|records| &records[number]))? {
                None => return Ok(false),
                Some(true) => {}
                // The words in a proof rest on the numbers of the symmetries.
                Some(false) if self.switches.certifies => return Ok(false),
                Some(false) => {
                    WorkUnit::prove_stabilisers(units.iter_mut().filter(|unit| unit.block == number), block)?
                }
            }
        }
        Ok(true)
    }

    /// Whether units and cosets that were read from outside have the shapes of this search's own.
    pub(crate) fn accepts(&self, units: &[WorkUnit], found: &[Coset]) -> bool {
        units.iter().all(|unit| self.blocks.get(unit.block).is_some_and(|block| unit.fits(block)))
            && found.iter().all(|coset| coset.unknowns() == self.width() && self.block_of(coset).is_some())
    }

    fn block_of(&self, coset: &Coset) -> Option<usize> {
        let first = coset.lattice().rows().next()?.iter().position(|x| !x.is_zero())?;
        let (block, columns) = self.columns().enumerate().find(|(_, columns)| columns.contains(&first))?;
        coset.lattice().rows().all(|row| row[columns.end..].iter().all(Int::is_zero)).then_some(block)
    }

    /// Works on the units, on the threads of the current pool, until they are done or either flag is raised. A
    /// pause lets at least one step be taken; an interrupt cuts even a step short. Either way nothing is lost.
    ///
    /// No two rounds of a search that certifies may have the same serial number.
    pub(crate) fn run(&self, mut units: Vec<WorkUnit>, pause: &Flag, serial: u32) -> Round {
        let (mut round, holes) = (Round::default(), AtomicU64::new((u64::from(serial) + 1) << 31));
        units.sort_by_key(|unit| unit.block);
        for units in units.chunk_by(|a, b| a.block == b.block) {
            let (number, mut walk) = (units[0].block, self.walk(Mode::Until(pause, &holes)));
            let block = &self.blocks[number];
            walk.forbidden = Some(&block.forbidden);
            let work_on = |(unit, place): &(&WorkUnit, _)| match (
                unit.job.as_ref().zip(block.linear.as_ref()),
                unit.opened(block, place),
            ) {
                (Some((job, linear)), _) => walk.take_in(linear.run(job)).then(Vec::new),
                (_, Some((node, cases))) => Some(match unit.progress() {
                    Some(progress) => {
                        walk.solve_subsystems(node, progress.clone());
                        Vec::new()
                    }
                    None => walk.run(node, cases, unit.share),
                }),
                _ => walk.begin(block, unit.share).map(|proof| vec![proof]),
            };
            let (cosets, units): (Vec<_>, Vec<_>) = units.iter().partition(|unit| unit.coset.is_some());
            let proofs = parallel::map(&WorkUnit::with_places(units.iter().copied()), |unit| {
                (!walk.must_stop()).then(|| work_on(unit)).flatten()
            });
            let (mut frontier, mut share) = (Frontier::default(), cosets.iter().map(|unit| unit.share).sum());
            cosets
                .iter()
                .filter_map(|unit| unit.coset.clone())
                .for_each(|(coset, is_least)| frontier.insert(coset, is_least));
            for (unit, _) in
                units.iter().zip(&proofs).filter(|(_, proofs)| proofs.iter().flatten().eq([BY_SUBSTITUTION]))
            {
                frontier.insert(Coset::torus(block.rank()), true);
                share += unit.share;
            }
            walk.advance(block, &mut frontier);
            round.remaining.extend(WorkUnit::of_frontier(number, &frontier, share));
            let Findings { found, remaining, steps } = walk.findings();
            round.done += steps;
            round.remaining.extend(WorkUnit::of_rests(number, &remaining));
            for (unit, proofs) in units.iter().zip(proofs) {
                match proofs {
                    Some(proofs) => {
                        round.pieces.extend(unit.first_hole.into_iter().flat_map(|first| first..u64::MAX).zip(proofs))
                    }
                    None => round.remaining.push(WorkUnit::clone(unit)),
                }
            }
            round.found.extend(self.embedded(number, found));
        }
        round
    }

    /// The answer, from all that was found, in any order and with any repeats. A part of it gives a part of that.
    pub(crate) fn finish(&self, mut found: Vec<Coset>) -> Result<Closure> {
        if let Some(closure) = self.settled.clone() {
            return if self.up_to_symmetry && closure.orbits.is_none() {
                closure.up_to_symmetry(&self.system)
            } else {
                Ok(closure)
            };
        }
        // A block's symmetries are the system's too, unless they may move w.
        let keeps_orbits = self.up_to_symmetry && self.field.is_one();
        let basis: Vec<Vec<Int>> = self.blocks.iter().flat_map(|block| block.basis.clone()).collect();
        let in_hermite_basis = |lattice: &Lattice| {
            let rows = basis.iter().map(|row| lattice.coordinates(row).expect("the blocks generate the differences"));
            MonomialMap::new(rows.collect(), lattice.rank())
        };
        if let [Block { linear: Some(linear), .. }] = &self.blocks[..]
            && keeps_orbits
        {
            // The entries are the same with a certificate, which then proves what the multisets have given.
            if self.switches.certifies {
                found = parallel::map(&linear.jobs(), |(job, _)| linear.run(job)).concat();
            }
            return of_orbits(&self.system, |lattice, _, _| {
                let map = in_hermite_basis(lattice);
                Ok(linear.entries(&found)?.into_iter().map(|(coset, size)| (map.preimage_once(&coset), size)).collect())
            });
        }
        if self.blocks.iter().any(|block| self.by_sums(block).is_some() || keeps_orbits && !block.keeps_equations()) {
            for (number, mut own) in self.by_block(&std::mem::take(&mut found)).into_iter().enumerate() {
                if let Some(linear) = self.by_sums(&self.blocks[number]) {
                    own = linear.entries(&own)?.into_iter().map(|entry| entry.0).collect();
                } else if keeps_orbits {
                    own = self.blocks[number].spread(own)?;
                }
                found.extend(self.embedded(number, own));
            }
        }
        let cosets = match &self.blocks[..] {
            [_] if keeps_orbits => found,
            [block] => {
                let generators = block.generators(found.len());
                maximal(found, &Int::ONE, &generators)?
            }
            _ => maximal(self.products(&found, keeps_orbits)?, &Int::ONE, &[])?,
        };
        if keeps_orbits {
            return up_to_symmetry(&self.system, |lattice| {
                let mut map = in_hermite_basis(lattice);
                cosets.iter().map(|coset| map.preimage(coset)).collect()
            });
        }
        let (unknowns, field) = (self.system.unknowns, self.field.clone());
        let is_unchanged = basis.len() == unknowns && Lattice::<Int>::full(unknowns).rows().eq(&basis);
        let mut map = MonomialMap::new(basis, self.unknowns());
        let closure = if !field.is_one() {
            let cosets = self.without_w(cosets.iter().map(|coset| map.preimage(coset)).collect());
            Closure::of(unknowns, field, cosets)?
        } else {
            let cosets = if is_unchanged { cosets } else { maximal_preimages(&cosets, &field, &mut map)? };
            Closure { unknowns, field, cosets, orbits: None }
        };
        if self.up_to_symmetry { closure.up_to_symmetry(&self.system) } else { Ok(closure) }
    }

    /// What was found, block by block, in the block's own unknowns.
    pub(crate) fn by_block(&self, found: &[Coset]) -> Vec<Vec<Coset>> {
        if self.blocks.len() == 1 {
            return vec![found.to_vec()];
        }
        let (mut factors, columns) = (vec![Vec::new(); self.blocks.len()], Vec::from_iter(self.columns()));
        for coset in found {
            let block = self.block_of(coset).expect("a block found it");
            let binomials = coset.binomials().map(|(row, angle)| (row[columns[block].clone()].to_vec(), angle));
            factors[block]
                .push(Coset::of_binomials(columns[block].len(), binomials).expect("its rows lie in the block"));
        }
        factors
    }

    /// Rule 30: the products of one coset from each block.
    fn products(&self, found: &[Coset], keeps_orbits: bool) -> Result<Vec<Coset>> {
        let factors = self.by_block(found);
        if factors.iter().any(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let mut products = vec![Coset::torus(self.width())];
        for (number, (block, cosets)) in self.blocks.iter().zip(factors).enumerate() {
            let generators = if keeps_orbits { Vec::new() } else { block.generators(cosets.len()) };
            products = intersections(&products, &self.embedded(number, compact(cosets, &generators)?))?;
        }
        Ok(products)
    }

    /// For the search of a subsystem: cosets with the same union as its answer would have.
    pub(super) fn cosets(&self, found: &[Coset]) -> Result<Vec<Coset>> {
        let mut map =
            MonomialMap::new(self.blocks.iter().flat_map(|block| block.basis.clone()).collect(), self.unknowns());
        Ok(self.products(found, false)?.iter().map(|coset| map.preimage(coset)).collect())
    }

    fn without_w(&self, cosets: Vec<Coset>) -> Vec<Coset> {
        if self.field.is_one() {
            cosets
        } else {
            cosets.iter().flat_map(|coset| specialise(coset, &self.field)).collect()
        }
    }
}
