//! The roots of a search: the parts of a system that share no unknown, each in small coordinates.

use serde::{Deserialize, Serialize};

use super::forbidden::Forbidden;
use super::node::{Equations, Extent, Stabiliser};
use super::step::{Step, root};
use super::substitution::ShortSystem;
use super::sums::LinearEquation;
use super::switches::{Shortcut, Switches};
use super::transcript::Transcript;
use crate::arith::{Int, Rational, combination};
use crate::closure::maximal;
use crate::lattice::small_coordinates;
use crate::support::{Result, interrupt};
use crate::symmetry::{SymmetryGroup, Word, is_kept_by, up_to_subgroup};
use crate::torus::{Coset, Symmetry, System, Term};
use crate::tuning;

/// Equations with integer coefficients that shared unknowns connect.
pub(crate) struct Block {
    /// The basis of its lattice of differences, in the system's unknowns. Its own unknowns are these monomials.
    pub(crate) basis: Vec<Vec<Int>>,
    /// In its own unknowns.
    pub(super) system: System,
    pub(super) extent: Extent,
    pub(super) forbidden: Forbidden,
    /// The group that prunes the search, if one does, and the factors whose products `stabiliser` lists.
    pub(crate) group: Option<SymmetryGroup>,
    factors: Vec<Vec<Vec<i64>>>,
    /// Its equations and their conjugates, if the group is that of these.
    with_conjugates: Option<System>,
    pub(crate) stabiliser: Stabiliser,
    /// The place of each of these among all the products.
    places: Vec<usize>,
    /// Further symmetries, by which an earlier build has pruned this search.
    inherited: Vec<Symmetry>,
    /// Its equation, if Rule 44 can solve it.
    pub(super) linear: Option<LinearEquation>,
    /// Its equations, if Rule 48 can solve them.
    pub(super) short: Option<ShortSystem>,
}

/// What a checkpoint must know of a block to mean the same to another build. A symmetry is a row for each unknown:
/// the exponents of its image, and then 1 if its sign changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BlockRecord {
    basis: Vec<Vec<Int>>,
    /// They generate every group that has pruned the search.
    generators: Vec<Vec<Vec<Int>>>,
    /// The numbers in units of work are places among the products of these; see [`Stabiliser::of_products`].
    factors: Vec<Vec<Vec<i64>>>,
    /// Whether what it finds are the minimal sums of Rule 44, and not solutions.
    #[serde(default)]
    pub(super) finds_sums: bool,
}

fn rows_of(symmetry: &Symmetry) -> Vec<Vec<Int>> {
    let rows = symmetry.matrix.iter().zip(&symmetry.shift);
    rows.map(|(row, shift)| [row, &[u32::from(!shift.is_zero()).into()][..]].concat()).collect()
}

fn symmetry_of(rows: &[Vec<Int>]) -> Symmetry {
    let part = |row: &Vec<Int>| (row[..rows.len()].to_vec(), Rational::new(row[rows.len()].residue(2), 2));
    let (matrix, shift) = rows.iter().map(part).unzip();
    Symmetry { matrix, shift }
}

/// Rule 30: the blocks of a system with integer coefficients.
pub(crate) fn blocks(system: &System, switches: Switches) -> Result<Vec<Block>> {
    // Each part has the unknowns that vary in it, and its equations.
    let mut parts: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
    for (number, equation) in system.equations.iter().enumerate().filter(|(_, f)| !f.terms().is_empty()) {
        let terms = equation.terms();
        let varies: Vec<bool> =
            (0..system.unknowns).map(|j| terms.iter().any(|t| t.exponents[j] != terms[0].exponents[j])).collect();
        let (mut unknowns, mut equations) = (Vec::new(), Vec::new());
        let is_linked = |unknowns: &[usize]| !switches.allow(Shortcut::Blocks) || unknowns.iter().any(|&j| varies[j]);
        for part in parts.extract_if(.., |part| is_linked(&part.0)) {
            unknowns.extend(part.0);
            equations.extend(part.1);
        }
        unknowns.extend((0..system.unknowns).filter(|&j| varies[j]));
        equations.push(number);
        unknowns.sort_unstable();
        unknowns.dedup();
        parts.push((unknowns, equations));
    }
    parts.sort();
    parts.iter().map(|(unknowns, equations)| Block::new(system, unknowns, equations, switches)).collect()
}

impl Block {
    /// Rule 29: the block in a basis of its lattice of differences, and a short one if that is worth seeking.
    fn new(whole: &System, unknowns: &[usize], equations: &[usize], switches: Switches) -> Result<Block> {
        // Exponents with more bits are worth a search for smaller ones. Checkpoints of format 1 rely on this number.
        const SMALL_BITS: u64 = 8;
        interrupt::check()?;
        let part = System {
            unknowns: whole.unknowns,
            equations: equations.iter().map(|&k| whole.equations[k].clone()).collect(),
        };
        let own = part.relative_exponents().map(|exponent| unknowns.iter().map(|&j| exponent[j].clone()).collect());
        let part = part.with_exponents(unknowns.len(), own);
        let lattice = part.differences();
        let mut basis: Vec<Vec<Int>> = lattice.basis();
        let mut system = if lattice.is_full() { part } else { part.in_basis(&lattice) };
        let bits = |system: &System| system.relative_exponents().flatten().map(|x| x.bits()).max().unwrap_or(0);
        if system.unknowns > 1
            && bits(&system) > switches.threshold(SMALL_BITS, 0)
            && switches.allow(Shortcut::SmallCoordinates)
            && let Some((change, coordinates)) = small_coordinates(&system.relative_exponents().collect::<Vec<_>>())
        {
            system = system.with_exponents(system.unknowns, coordinates.into_iter());
            basis = change.iter().map(|row| combination(row, lattice.rows(), unknowns.len())).collect();
        }
        for row in &mut basis {
            let short = std::mem::replace(row, vec![Int::ZERO; whole.unknowns]);
            unknowns.iter().zip(short).for_each(|(&j, x)| row[j] = x);
        }
        // In one unknown there is nothing to prune, and in very many the group costs more than it can spare.
        let short = ShortSystem::of(&system).filter(|_| switches.allow(Shortcut::Substitution));
        let most = if short.is_some() { 2 * tuning::GROUP_RANK } else { tuning::GROUP_RANK };
        let is_worth = (2..=most).contains(&system.unknowns) && bits(&system) <= tuning::GROUP_BITS;
        // The entries of Rule 44 are one of each orbit of the whole group.
        let linear = LinearEquation::of(&system, switches);
        let budget = if linear.is_some() { u64::MAX } else { tuning::GROUP_REFINEMENTS };
        let group = (linear.is_some() || is_worth && switches.allow(Shortcut::LeastImage))
            .then(|| SymmetryGroup::of(&system, budget));
        let (mut group, mut both) = (group.transpose()?, None);
        if let Some(own) = group.as_ref().filter(|_| switches.allow(Shortcut::ConjugateEquations))
            && let Some((wider, equations)) = wider_group(&system, own)?
        {
            (group, both) = (Some(wider), Some(equations));
        }
        let factors = group
            .as_ref()
            .filter(|_| switches.allow(Shortcut::LeastImage))
            .and_then(|group| factors_of(group, &system))
            .unwrap_or_default();
        let (stabiliser, places) = Stabiliser::of_products(system.unknowns, &factors);
        let group = group.filter(|_| linear.is_some() || !stabiliser.is_empty());
        Ok(Block {
            linear,
            short,
            extent: Extent::ALL,
            forbidden: Forbidden::default(),
            basis,
            system,
            group,
            with_conjugates: both,
            factors,
            stabiliser,
            places,
            inherited: Vec::new(),
        })
    }

    /// Rule 32: generators of the group that the cosets found must be closed under. For many, it pays to look for few.
    pub(crate) fn generators(&self, found: usize) -> Vec<Symmetry> {
        let are_few = found < tuning::COSETS_FOR_TWO_GENERATORS;
        let own = self.group.iter().flat_map(|group| if are_few { group.generators() } else { group.few_generators() });
        own.chain(self.inherited.iter().cloned()).collect()
    }

    /// Whether all that has pruned the search are symmetries of the equations as they are written.
    pub(crate) fn keeps_equations(&self) -> bool {
        self.with_conjugates.is_none() && self.inherited.iter().all(|symmetry| is_kept_by(&self.system, symmetry))
    }

    /// Rule 47: cosets with the same images under the symmetries of the written equations as those found have under all
    /// that pruned.
    pub(super) fn spread(&self, found: Vec<Coset>) -> Result<Vec<Coset>> {
        match self.group.as_ref().zip(self.with_conjugates.as_ref()) {
            _ if self.keeps_equations() => Ok(found),
            Some((group, both)) if self.inherited.is_empty() => up_to_subgroup(group, both, &self.system, found),
            _ => maximal(found, &Int::ONE, &self.generators(0)),
        }
    }

    pub(super) fn record(&self, finds_sums: bool) -> BlockRecord {
        let generators = self.generators(0).iter().map(rows_of).collect();
        BlockRecord { basis: self.basis.clone(), generators, factors: self.factors.clone(), finds_sums }
    }

    /// Takes over the group of a checkpoint, and says whether that numbers its symmetries as this block does. `None`
    /// if the record is not of this block. Format 1 has no record, but any group that pruned it lies in the whole one.
    pub(crate) fn inherit(&mut self, record: Option<&BlockRecord>) -> Result<Option<bool>> {
        let (rank, both) = (self.rank(), with_conjugates(&self.system));
        let symmetry = |rows: &Vec<Vec<Int>>| {
            let is_square = rows.len() == rank && rows.iter().all(|row| row.len() == rank + 1);
            is_square.then(|| symmetry_of(rows)).filter(|symmetry| is_kept_by(&both, symmetry))
        };
        let stored = match record {
            Some(record) if record.basis != self.basis => None,
            Some(record) => record.generators.iter().map(symmetry).collect(),
            None if rank > 1 => Some(SymmetryGroup::of(&self.system, u64::MAX)?.generators()),
            None => Some(Vec::new()),
        };
        let (Some(stored), own) = (stored, self.generators(0)) else { return Ok(None) };
        self.inherited.extend(stored.into_iter().filter(|symmetry| !own.contains(symmetry)));
        Ok(Some(record.is_some_and(|record| record.factors == self.factors)))
    }

    pub(crate) fn rank(&self) -> usize {
        self.basis.len()
    }

    /// For each number of a symmetry, its word in the letters of the group.
    pub(crate) fn words(&self) -> Vec<String> {
        let Some(group) = &self.group else { return Vec::new() };
        let word = |rows: &Vec<i64>| {
            let rows: Vec<Vec<Int>> =
                rows.chunks(self.rank() + 1).map(|row| row.iter().map(|&x| x.into()).collect()).collect();
            group.word_of(&symmetry_of(&rows)).expect("the factors lie in the group")
        };
        let factors: Vec<Vec<Word>> = self.factors.iter().map(|factor| factor.iter().map(word).collect()).collect();
        let product = |&place: &usize| {
            let (mut rest, mut word) = (place, Word::default());
            for factor in factors.iter().rev() {
                (word, rest) = (factor[rest % factor.len()].then(&word), rest / factor.len());
            }
            word.to_string()
        };
        self.places.iter().map(product).collect()
    }

    pub(super) fn root(&self, switches: Switches) -> (Step, Transcript) {
        let mut equations = Equations::new(self.rank());
        for equation in &self.system.equations {
            equation.terms().iter().for_each(|term| equations.push(&term.exponents, term.coefficient.clone()));
            equations.close();
        }
        root(&equations, self.extent, &self.stabiliser, switches)
    }
}

/// The equations and their complex conjugates F(1/x), which have the same solutions.
fn with_conjugates(system: &System) -> System {
    let conjugate = |term: &Term| Term { exponents: term.exponents.iter().map(|x| -x).collect(), ..term.clone() };
    let conjugates = system.equations.iter().map(|f| f.terms().iter().map(conjugate).collect());
    System { unknowns: system.unknowns, equations: system.equations.iter().cloned().chain(conjugates).collect() }
}

/// Rule 47: the equations with their conjugates, and their group, if it has more than their own group and x ↦ 1/x give.
fn wider_group(system: &System, own: &SymmetryGroup) -> Result<Option<(SymmetryGroup, System)>> {
    if system.equations.len() < 2 {
        return Ok(None);
    }
    let both = with_conjugates(system);
    let wider = SymmetryGroup::of(&both, tuning::GROUP_REFINEMENTS)?;
    Ok((wider.order() > own.order() * Int::TWO).then_some((wider, both)))
}

/// Factors whose products are the whole group, where listing it is cheap beside the search to be expected, and a part
/// of it otherwise. `None` if words cannot hold them.
fn factors_of(group: &SymmetryGroup, system: &System) -> Option<Vec<Vec<Vec<i64>>>> {
    let longest = system.equations.iter().map(|f| f.terms().len()).max().unwrap_or(0);
    let factors = match group.order() <= tuning::listed_group(system.unknowns, longest).into() {
        true => group.transversals(),
        false => vec![group.conjugates_of_generators(tuning::PARTIAL_GROUP)],
    };
    let in_words = |symmetry: &Symmetry| rows_of(symmetry).iter().flatten().map(Int::to_i64).collect();
    factors.iter().rev().map(|factor| factor.iter().map(in_words).collect()).collect()
}
