//! A problem as it was understood: equations, what the unknowns stand for, and the conditions on them.

use serde::{Deserialize, Serialize};

use super::role::{Role, RoleKind};
use crate::arith::Int;
use crate::polyhedra::Condition;
use crate::torus::{Polynomial, System, Term};
use crate::tuning;

/// A problem. Its solutions are the points that solve `system`, meet `conditions`, and are zeros of no exclusion.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Statement {
    /// One for each coordinate of `system`.
    pub(crate) unknowns: Vec<Unknown>,
    /// The equations, with denominators cleared. Each linear equation among angles is here too, as the binomial that
    /// it implies.
    pub(crate) system: System,
    /// Linear equations and inequalities among the real angles.
    pub(crate) conditions: Vec<Condition>,
    /// From `f != g`.
    pub(crate) nonzero: Vec<Polynomial>,
    /// Denominators and poles that can vanish.
    pub(crate) denominators: Vec<Polynomial>,
    /// The name of an integer parameter n in the exponents. There is then one unknown x, and `system` has the two
    /// coordinates x and x^n.
    pub(crate) parameter: Option<String>,
    /// The lines of the problem in the plain syntax. Reading them gives this statement again.
    pub(crate) understood: Vec<String>,
}

impl Statement {
    /// The polynomials that a solution must not make zero.
    pub(crate) fn exclusions(&self) -> Vec<&Polynomial> {
        self.nonzero.iter().chain(&self.denominators).collect()
    }

    /// The same, with coefficients in the field of the answer.
    pub(crate) fn nonzero_in_field(&self) -> Vec<Polynomial> {
        self.exclusions().iter().map(|f| Polynomial::without_common_phase(f.terms())).collect()
    }

    /// Whether it has only equations. The search itself may then work up to symmetry: its symmetries need not keep
    /// conditions or exclusions, and those of x and x^n as two coordinates would mean nothing.
    pub(crate) fn is_only_equations(&self) -> bool {
        self.conditions.is_empty() && self.exclusions().is_empty() && self.parameter.is_none()
    }

    /// Whether work on it is likely to be short, needs little stack, and takes no long step.
    pub(crate) fn is_small(&self) -> bool {
        let terms = || self.system.equations.iter().flat_map(Polynomial::terms);
        let is_short = |term: &Term| {
            term.exponents
                .iter()
                .chain([&term.coefficient, term.phase.denominator()])
                .all(|x| x.bits() <= tuning::BRIEF_BITS)
        };
        self.is_only_equations()
            && self.system.unknowns <= tuning::BRIEF_UNKNOWNS
            && terms().count() <= tuning::BRIEF_TERMS
            && terms().all(is_short)
    }

    pub(crate) fn scales(&self) -> Vec<Int> {
        self.unknowns.iter().map(|unknown| unknown.scale.clone()).collect()
    }

    /// What each name stands for: the unknowns, and then the parameter.
    pub(crate) fn roles(&self) -> Vec<Role> {
        let role = |Unknown { name, kind, scale }: &Unknown| {
            let kind = match kind {
                Kind::Root => RoleKind::RootOfUnity,
                Kind::Angle => RoleKind::Radians,
                Kind::Fraction => RoleKind::MultipleOfPi,
                Kind::Degrees => RoleKind::Degrees,
            };
            Role { name: name.clone(), kind, scale: scale.clone() }
        };
        let parameter = self.parameter.clone().map(|name| Role { name, kind: RoleKind::Parameter, scale: Int::ONE });
        self.unknowns.iter().map(role).chain(parameter).collect()
    }

    /// The name of each coordinate of the system.
    pub(crate) fn coordinate_names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.unknowns.iter().map(|unknown| unknown.name.clone()).collect();
        names.extend(self.parameter.as_ref().map(|n| format!("{}^{n}", names[0])));
        names
    }
}

/// An unknown, and how the system's coordinate z = exp(2πi·t) gives its value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Unknown {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// For an angle θ, z = exp(iθ/scale), so θ/π = 2·scale·t. It is 1 where θ occurs only in whole multiples, and
    /// for a root.
    pub(crate) scale: Int,
}

/// What the user means by an unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Kind {
    /// The root of unity z itself.
    Root,
    /// The angle θ in radians, as in `sin(a)`.
    Angle,
    /// The rational number θ/π, as in `sin(pi*a)`.
    Fraction,
    /// The number 180·θ/π, as in `sin(a°)`.
    Degrees,
}
