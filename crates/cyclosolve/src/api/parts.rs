//! Plain data that answers hand out.

use std::fmt;

use crate::answer::{FixedFactor, MovingBinomial};
use crate::arith::{Int, Rational};
use crate::polyhedra::Relation;
use crate::problem::Values;
use crate::torus::Symmetry;

/// The symmetries of a problem, and how they make the whole answer from its representatives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The number of its elements.
    pub order: Int,
    /// The group acts on the monomials y_i = x^(row i), and not always on x itself.
    pub lattice: Vec<Vec<Int>>,
    /// Maps that generate it.
    pub generators: Vec<Symmetry>,
    /// For each coset of the answer, how many entries the group makes of it.
    pub orbit_sizes: Vec<Int>,
}

/// A convex set of real angles: in units of π, `point + Σ t_i·directions[i]` for the rational t within `bounds`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// Where all parameters are 0. For a family it may lie outside the bounds.
    pub point: Vec<Rational>,
    /// As many as the dimension.
    pub directions: Vec<Vec<Int>>,
    /// The range of the parameters.
    pub bounds: Vec<Bound>,
    /// In an answer up to symmetry, how many pieces the permutations of the unknowns make of this one.
    pub orbit_size: Option<Int>,
    /// The values of the rational unknowns for which all of it is a solution, if there are such unknowns.
    pub values: Option<Values>,
}

/// A condition on parameters: `Σ coefficients[i]·t_i + constant` compares with 0 as `relation` says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// One for each parameter.
    pub coefficients: Vec<Rational>,
    /// The term without a parameter.
    pub constant: Rational,
    /// How the sum compares with 0.
    pub relation: Relation,
}

/// A set of orders: the multiples of `least` that divide `greatest`. It prints as a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orders {
    /// The least member, which divides all.
    pub least: Int,
    /// `None` for all multiples of `least`.
    pub greatest: Option<Int>,
    /// Those of them that are left out, since all their points are excluded.
    pub except: Vec<Int>,
}

/// A cyclotomic factor Φ_order(x^power), with its multiplicity. It prints as in `Phi_12(x)^2`.
///
/// The power is 1 unless it is too hard to factor, or has too many divisors to list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The order of x^power at the roots.
    pub order: Int,
    /// The power of x.
    pub power: Int,
    /// The highest power of this factor that divides the polynomial.
    pub multiplicity: usize,
    /// 1 where the coefficients are rational. Otherwise the factor may have only the roots with
    /// x^power = exp(2πi·k/order) for the k that are `residue` modulo this.
    pub modulus: Int,
    /// See `modulus`.
    pub residue: Int,
    pub(super) variable: String,
}

impl fmt::Display for Orders {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.least, &self.greatest) {
            (least, Some(greatest)) if least == greatest => least.fmt(f),
            (least, Some(greatest)) if least.is_one() => write!(f, "every divisor of {greatest}"),
            (least, Some(greatest)) => write!(f, "every multiple of {least} that divides {greatest}"),
            (least, None) if least.is_one() => f.write_str("every order"),
            (least, None) => write!(f, "every multiple of {least}"),
        }?;
        let separators = std::iter::once(" except").chain(std::iter::repeat(","));
        self.except.iter().zip(separators).try_for_each(|(order, separator)| write!(f, "{separator} {order}"))
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Factor { order, power, multiplicity, modulus, residue, variable } = self;
        let argument = if power.is_one() { variable.clone() } else { format!("{variable}^{power}") };
        let exponent = if *multiplicity == 1 { String::new() } else { format!("^{multiplicity}") };
        if modulus.is_one() {
            write!(f, "Phi_{order}({argument}){exponent}")
        } else if modulus == order {
            let power = if residue.is_one() { String::new() } else { format!("^{residue}") };
            write!(f, "({argument} - zeta({order}){power}){exponent}")
        } else {
            let units = format!("k prime to {order} with k = {residue} mod {modulus}");
            write!(f, "the product of ({argument} - zeta({order})^k){exponent} over the {units}")
        }
    }
}

/// For each integer n, the solutions are the fixed roots whose congruence holds, and the roots of all moving factors.
///
/// Each stands for its conjugates over Q(ζ_field) too, for the [`Answer::field`](crate::Answer::field).
/// So with rational coefficients an angle of denominator m stands for Φ_m.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parametric {
    /// The name of n.
    pub name: String,
    /// Whether every x is a solution for every n.
    pub always_zero: bool,
    /// Otherwise, the n for which every x is a solution, increasing.
    pub zero_at: Vec<Int>,
    /// By increasing order.
    pub fixed: Vec<FixedFactor>,
    /// Each is the common roots of one or two binomials.
    pub moving: Vec<Vec<MovingBinomial>>,
}
