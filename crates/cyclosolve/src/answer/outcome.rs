//! Everything that an answer is: the problem, its closure, and what the conditions leave of it.

use super::integers::Integers;
use super::parametric::ParametricAnswer;
use crate::arith::Rational;
use crate::closure::Closure;
use crate::polyhedra::Condition;
use crate::problem::{Kind, Statement, Values};
use crate::region::{Permutations, Piece};

/// The answer to a problem. `Outcome::new` makes one from the closure of its equations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) statement: Statement,
    /// Without the components on which an exclusion vanishes. Inequalities leave it as it is.
    pub(crate) closure: Closure,
    /// The solutions in real angles, the largest dimension first. It is `None` where there are no linear conditions,
    /// and where an unbounded region has too many pieces to list.
    pub(crate) pieces: Option<Vec<Piece>>,
    /// In units of π. Each piece stands for its translates by all whole combinations of these.
    pub(crate) periods: Vec<Vec<Rational>>,
    /// The conditions that some translates of each piece meet and others do not.
    pub(crate) deferred: Vec<Condition>,
    /// If present, `pieces` has one entry for each orbit of this group.
    pub(crate) permutations: Option<Permutations>,
    /// The answer for every value of the parameter, if the problem has one, and one unknown.
    pub(crate) parametric: Option<ParametricAnswer>,
    /// With rational unknowns, their values for each entry. One coset may then be listed several times.
    pub(crate) values: Vec<Values>,
    /// The solutions, if the unknowns are integers that divide angles.
    pub(crate) integers: Option<Integers>,
    pub(crate) complete: bool,
    pub(crate) up_to_symmetry: bool,
    /// Whether the closure may lack what misses the region. There are then bounded pieces.
    pub(crate) is_region_only: bool,
}

impl Outcome {
    /// The closure as it is, with no condition applied.
    pub(crate) fn bare(statement: Statement, closure: Closure, complete: bool, up_to_symmetry: bool) -> Outcome {
        let (pieces, periods, deferred, permutations, parametric, values, integers) = Default::default();
        Outcome {
            statement,
            closure,
            pieces,
            periods,
            deferred,
            permutations,
            parametric,
            values,
            integers,
            complete,
            up_to_symmetry,
            is_region_only: false,
        }
    }

    /// The pieces, if the conditions bound every angle.
    pub(crate) fn bounded_pieces(&self) -> Option<&[Piece]> {
        let moves_an_angle = |period: &Vec<Rational>| {
            period.iter().zip(&self.statement.unknowns).any(|(x, unknown)| !x.is_zero() && unknown.kind != Kind::Root)
        };
        self.pieces.as_deref().filter(|_| !self.periods.iter().any(moves_an_angle))
    }
}
