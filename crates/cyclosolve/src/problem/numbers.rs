//! The names of a problem that stand for integers or rational numbers, and not for a point of the torus.

use serde::{Deserialize, Serialize};

use crate::polyhedra::Condition;

/// A problem with parameters has no angle and no rational unknown.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Numbers {
    /// The integers in exponents.
    pub(crate) parameters: Vec<String>,
    /// The places of an unknown x and a parameter n for each x^n. These are coordinates too, after the unknowns.
    pub(crate) powers: Vec<(usize, usize)>,
    /// Whether every unknown is a positive integer n that divides an angle. Its own angle is then π/n.
    pub(crate) has_divisors: bool,
    /// On the parameters, or on those integers n.
    pub(crate) integer_conditions: Vec<Condition>,
    /// The unknown rational numbers. Each has a last entry in the exponents of every polynomial, which is not negative.
    pub(crate) rationals: Vec<String>,
    /// The inequalities among these.
    pub(crate) value_conditions: Vec<Condition>,
}

impl Numbers {
    pub(crate) fn is_empty(&self) -> bool {
        self.parameters.is_empty() && self.rationals.is_empty() && !self.has_divisors
    }
}
