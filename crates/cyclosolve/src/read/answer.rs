//! A saved JSON answer, read back. Its shape is checked here, and nothing of its truth.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read};

use serde::Deserialize;
use serde_json::error::Category;

use super::limits::MAX_BYTES;
use crate::answer::Outcome;
use crate::arith::{Int, Rational};
use crate::closure::{Closure, Orbits};
use crate::lattice::Lattice;
use crate::problem::{Statement, Values};
use crate::region::{Permutations, Piece, Region};
use crate::support::interrupt::{self, Interruptible};
use crate::torus::{Coset, Polynomial, Symmetry, Term};

const UNORDERED: &str = "the answer's variables are not in the problem's order";

/// The keys of an answer. Those that only this program writes are optional, and unknown ones are ignored.
#[derive(Deserialize)]
pub(crate) struct SavedAnswer {
    format: u64,
    pub(crate) complete: bool,
    pub(crate) version: Option<String>,
    pub(crate) method: Option<String>,
    pub(crate) problem: Option<Vec<String>>,
    #[serde(default)]
    pub(crate) warnings: Vec<String>,
    #[serde(default)]
    pub(crate) variables: Vec<String>,
    pub(crate) stopped: Option<String>,
    pub(crate) roles: Option<serde_json::Value>,
    pub(crate) parameter: Option<serde_json::Value>,
    pub(crate) parameters: Option<serde_json::Value>,
    pub(crate) integers: Option<serde_json::Value>,
    pub(crate) rationals: Option<Vec<String>>,
    pub(crate) system: Option<SavedSystem>,
    scales: Option<Vec<Int>>,
    field: Option<Int>,
    #[serde(default)]
    pub(crate) up_to_symmetry: bool,
    symmetry: Option<SavedGroup>,
    permutations: Option<Permutations>,
    /// An answer of the region only has none.
    cosets: Option<Vec<Entry>>,
    solutions: Option<Vec<Piece>>,
}

/// Each term is its coefficient, its phase and its exponents.
#[derive(Deserialize)]
pub(crate) struct SavedSystem {
    equations: Vec<Vec<(Int, Rational, Vec<Int>)>>,
    nonzero: Vec<Vec<(Int, Rational, Vec<Int>)>>,
}

#[derive(Deserialize)]
struct Entry {
    lattice: Vec<Vec<Int>>,
    angles: Vec<Rational>,
    orbit_size: Option<Int>,
    values: Option<Values>,
}

#[derive(Deserialize)]
struct SavedGroup {
    order: Int,
    lattice: Vec<Vec<Int>>,
    generators: Vec<Generator>,
}

#[derive(Deserialize)]
struct Generator {
    matrix: Vec<Vec<Int>>,
    shift: Vec<Rational>,
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

impl SavedAnswer {
    /// Reads UTF-8, or the UTF-16 that redirection writes in some shells.
    pub(crate) fn read(reader: impl Read) -> Result<SavedAnswer, String> {
        let mut reader = BufReader::new(Interruptible::new(reader));
        let unreadable = |cause: std::io::Error| format!("cannot read the answer: {cause}");
        let saved: Result<SavedAnswer, _> = if let [0xEF | 0xFE | 0xFF, ..] = reader.fill_buf().map_err(unreadable)? {
            let mut bytes = Vec::new();
            reader.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
            serde_json::from_str(&super::decode(&bytes).map_err(|fault| fault.message().to_owned())?)
        } else {
            serde_json::from_reader(reader)
        };
        let mut saved = saved.map_err(|cause| match cause.classify() {
            Category::Io => unreadable(cause.into()),
            _ => format!("this is not an answer in JSON: {cause}"),
        })?;
        // They are shown as they stand, so none may control a terminal.
        saved.warnings.iter_mut().for_each(|warning| warning.retain(|c| !c.is_control()));
        require(saved.format == 1, || format!("the answer has format {}, and only 1 is known", saved.format))?;
        require(saved.cosets.is_some() || saved.solutions.is_some(), || {
            "this is not an answer in JSON: missing field `cosets`".into()
        })?;
        let distinct: HashSet<&String> = saved.variables.iter().collect();
        require(distinct.len() == saved.variables.len(), || "the answer's variables are not distinct".into())?;
        require(saved.field.is_some() || saved.is_blank(), || {
            "this is not an answer in JSON: missing field `field`".into()
        })?;
        require(saved.field.as_ref().is_none_or(|field| *field > Int::ZERO), || {
            "the answer's field is not positive".into()
        })?;
        Ok(saved)
    }

    fn entries(&self) -> &[Entry] {
        self.cosets.as_deref().unwrap_or_default()
    }

    pub(crate) fn is_region_only(&self) -> bool {
        self.cosets.is_none()
    }

    /// For an answer of the region only: the cosets under its solutions.
    fn closure_of_solutions(&self, statement: &Statement, field: Int) -> Result<Closure, String> {
        let (unknowns, pieces) = (statement.system.unknowns, self.solutions.as_deref().unwrap_or_default());
        require(self.variables == statement.coordinate_names() && statement.numbers.is_empty(), || UNORDERED.into())?;
        let fits =
            |piece: &Piece| piece.point.len() == unknowns && piece.directions.iter().all(|row| row.len() == unknowns);
        require(pieces.iter().all(fits), || {
            format!("in the answer's solutions, a row does not have {unknowns} entries")
        })?;
        let permutes = |g: &Vec<usize>| g.len() == unknowns && (0..unknowns).all(|j| g.contains(&j));
        require(self.permutations.iter().flat_map(|group| &group.generators).all(permutes), || {
            "a generator of the answer is no permutation".into()
        })?;
        let closure = Region::of(statement).and_then(|region| match region {
            Some(region) if !region.is_bounded => Ok(None),
            Some(region) => region.closure_of(pieces, self.permutations.as_ref(), field).map(Some),
            None => Closure::of(unknowns, field, Vec::new()).map(Some),
        });
        let closure = closure
            .map_err(|_| "the answer's solutions have too many images")?
            .filter(|_| !statement.conditions.is_empty());
        closure.ok_or_else(|| "the answer has no cosets, though its region is not bounded".into())
    }

    /// Whether it is what a stop leaves before the problem is known: no entry, and no claim to be complete.
    pub(crate) fn is_blank(&self) -> bool {
        !self.complete
            && self.entries().is_empty()
            && self.variables.is_empty()
            && self.problem.as_ref().is_none_or(Vec::is_empty)
    }

    /// Representatives without their group would pass for all solutions.
    pub(crate) fn require_group(&self, statement: &Statement) -> Result<(), String> {
        let has_sizes = self.entries().iter().any(|entry| entry.orbit_size.is_some());
        let are_representatives = has_sizes || self.up_to_symmetry && statement.is_only_equations();
        require(self.symmetry.is_some() || !are_representatives, || {
            "the answer is up to symmetry, but has no key `symmetry`".into()
        })
    }

    /// The entries in the order and with the conjugates that were saved, in the coordinates of `statement`.
    pub(crate) fn closure(&self, statement: &Statement) -> Result<Closure, String> {
        let names = statement.coordinate_names();
        if self.is_blank() {
            return Ok(Closure { unknowns: names.len(), field: Int::ONE, cosets: Vec::new(), orbits: None });
        }
        let columns: Option<Vec<usize>> =
            names.iter().map(|name| self.variables.iter().position(|saved| saved == name)).collect();
        let columns = columns
            .filter(|columns| columns.len() == self.variables.len())
            .ok_or_else(|| format!("the answer's variables are {:?}, and the problem's {names:?}", self.variables))?;
        let scales = statement.unknowns.iter().zip(&columns).map(|(unknown, &j)| (&unknown.scale, j));
        let fit = self.scales.as_ref().is_none_or(|saved| scales.clone().all(|(scale, j)| saved.get(j) == Some(scale)));
        require(fit, || "the answer's scales of the angles are not the problem's".into())?;
        if self.is_region_only() {
            return self.closure_of_solutions(statement, self.field.clone().unwrap_or(Int::ONE));
        }
        let cosets = self.entries().iter().enumerate().map(|(i, entry)| {
            require(!interrupt::is_raised(), || "interrupted".into())?;
            entry.coset(&columns).map_err(|fault| format!("in the answer's cosets[{i}], {fault}"))
        });
        let cosets = cosets.collect::<Result<_, _>>()?;
        let is_whole = statement.numbers.is_empty() || statement.only_parameter().is_some() || !self.up_to_symmetry;
        require(is_whole, || "an answer to this problem cannot be up to symmetry".into())?;
        let orbits = self.symmetry.as_ref().map(|group| {
            require(self.variables == names, || UNORDERED.into())?;
            let sizes = self.entries().iter().map(|entry| entry.orbit_size.clone().filter(|size| *size > Int::ZERO));
            group.orbits(names.len(), sizes.collect::<Option<_>>().ok_or("a coset has no positive orbit_size")?)
        });
        let orbits = orbits.transpose().map_err(|fault| format!("in the answer's symmetry, {fault}"))?;
        Ok(Closure { unknowns: names.len(), field: self.field.clone().unwrap_or(Int::ONE), cosets, orbits })
    }

    /// The equations and the exclusions of the key `system`, in the coordinates of a statement that fits the answer.
    pub(crate) fn system(&self, statement: &Statement) -> Result<Option<[Vec<Polynomial>; 2]>, String> {
        let Some(SavedSystem { equations, nonzero }) = &self.system else { return Ok(None) };
        let names = statement.coordinate_names();
        let columns: Vec<usize> =
            names.iter().filter_map(|name| self.variables.iter().position(|saved| saved == name)).collect();
        let fits = equations.iter().chain(nonzero).flatten().all(|term| term.2.len() == self.variables.len());
        require(fits, || "in the answer's system, a term does not have an exponent for each variable".into())?;
        let term = |(coefficient, phase, exponents): &(Int, Rational, Vec<Int>)| Term {
            exponents: columns.iter().map(|&j| exponents[j].clone()).collect(),
            phase: phase.clone(),
            coefficient: coefficient.clone(),
        };
        Ok(Some([equations, nonzero].map(|list| list.iter().map(|f| f.iter().map(term).collect()).collect())))
    }

    /// Everything as it was saved, with nothing worked out again, for checking against `statement`.
    pub(crate) fn outcome(&self, statement: &Statement) -> Result<Outcome, String> {
        let closure = self.closure(statement)?;
        let has_angles = self.solutions.is_some() || self.permutations.is_some();
        require(!has_angles || self.variables == statement.coordinate_names(), || UNORDERED.into())?;
        Ok(Outcome {
            parametric: None,
            values: self.entries().iter().filter_map(|entry| entry.values.clone()).collect(),
            integers: None,
            statement: statement.clone(),
            closure,
            pieces: self.solutions.clone(),
            periods: Vec::new(),
            deferred: Vec::new(),
            permutations: self.permutations.clone(),
            complete: self.complete,
            up_to_symmetry: self.up_to_symmetry,
            is_region_only: self.is_region_only(),
        })
    }
}

impl Entry {
    fn coset(&self, columns: &[usize]) -> Result<Coset, String> {
        let n = columns.len();
        require(self.lattice.iter().all(|row| row.len() == n), || format!("a row does not have {n} entries"))?;
        require(self.lattice.len() == self.angles.len(), || "the rows and the angles differ in number".into())?;
        let rows = self.lattice.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect());
        let coset = Coset::of_binomials(n, rows.zip(self.angles.iter().cloned()));
        let coset = coset.filter(|coset| coset.lattice().rank() == self.lattice.len());
        coset.ok_or_else(|| "the rows are not independent".into())
    }
}

impl SavedGroup {
    fn orbits(&self, unknowns: usize, sizes: Vec<Int>) -> Result<Orbits, String> {
        require(self.order > Int::ZERO, || "the order is not positive".into())?;
        let are_rows = |rows: &[Vec<Int>], width| rows.iter().all(|row| row.len() == width);
        require(are_rows(&self.lattice, unknowns), || format!("a row does not have {unknowns} entries"))?;
        let lattice = Lattice::spanned_by(unknowns, &self.lattice);
        let is_normal = lattice.rows().eq(self.lattice.iter().map(Vec::as_slice));
        require(is_normal, || "the lattice is not in Hermite form".into())?;
        let rank = lattice.rank();
        let generators = self.generators.iter().map(|Generator { matrix, shift }| {
            let is_square = shift.len() == rank && matrix.len() == rank && are_rows(matrix, rank);
            let is_invertible = is_square && Lattice::spanned_by(rank, matrix).is_full();
            require(is_invertible, || format!("a generator is not an invertible map of {rank} coordinates"))?;
            Ok(Symmetry { matrix: matrix.clone(), shift: shift.clone() })
        });
        Ok(Orbits { generators: generators.collect::<Result<_, String>>()?, lattice, order: self.order.clone(), sizes })
    }
}
