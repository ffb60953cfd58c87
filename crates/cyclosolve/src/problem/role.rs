//! How a name was read, as answers state it.

use std::fmt;

use crate::arith::Int;

/// What a name of a problem stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Role {
    /// The name.
    pub name: String,
    /// What it was read as.
    pub kind: RoleKind,
    /// The coordinate of an angle θ is exp(iθ/`scale`). For any other name it is 1.
    pub scale: Int,
}

/// What a name can be read as. It prints as the word in the JSON key `roles`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RoleKind {
    /// As in `x + 1/x`.
    RootOfUnity,
    /// An angle that is a rational multiple of π, as in `sin(a)`.
    Radians,
    /// An angle in units of π, as in `sin(pi*a)`.
    MultipleOfPi,
    /// An angle in degrees, as in `sin(a°)`.
    Degrees,
    /// An integer in the exponents, as in `x^n`.
    Parameter,
    /// A positive integer that divides an angle, as in `sin(pi/n)`. Its coordinate is exp(iπ/(`scale`·n)).
    Divisor,
    /// An unknown rational number, as after `rational`.
    Rational,
}

impl fmt::Display for RoleKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            RoleKind::RootOfUnity => "root of unity",
            RoleKind::Radians => "angle in radians",
            RoleKind::MultipleOfPi => "angle in units of pi",
            RoleKind::Degrees => "angle in degrees",
            RoleKind::Parameter => "integer parameter",
            RoleKind::Divisor => "positive integer",
            RoleKind::Rational => "rational number",
        })
    }
}
