//! A problem as it was understood: equations, what the unknowns stand for, and the conditions on them.

use serde::{Deserialize, Serialize};

use super::numbers::Numbers;
use super::role::{Role, RoleKind};
use crate::arith::Int;
use crate::polyhedra::Condition;
use crate::torus::{Polynomial, System, Term};
use crate::tuning;

/// A problem. Its solutions are the points that solve `system`, meet `conditions`, and are zeros of no exclusion.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Statement {
    /// One for each of the first coordinates of `system`.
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
    /// They add to the coordinates of `system`.
    pub(crate) numbers: Numbers,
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
        self.conditions.is_empty() && self.exclusions().is_empty() && self.numbers.is_empty()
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

    /// The coordinates of the system that are roots of unity. Only the rational unknowns are not.
    pub(crate) fn width(&self) -> usize {
        self.system.unknowns - self.numbers.rationals.len()
    }

    /// The parameter, if there is one, and one unknown. The coordinates are then x and x^n.
    pub(crate) fn only_parameter(&self) -> Option<&String> {
        self.numbers.parameters.first().filter(|_| self.unknowns.len() == 1 && self.width() == 2)
    }

    pub(crate) fn scales(&self) -> Vec<Int> {
        self.unknowns.iter().map(|unknown| unknown.scale.clone()).collect()
    }

    /// What each name stands for: the unknowns, and then the parameters or the rational unknowns.
    pub(crate) fn roles(&self) -> Vec<Role> {
        let role = |Unknown { name, kind, scale }: &Unknown| {
            let kind = match kind {
                _ if self.numbers.has_divisors => RoleKind::Divisor,
                Kind::Root => RoleKind::RootOfUnity,
                Kind::Angle => RoleKind::Radians,
                Kind::Fraction => RoleKind::MultipleOfPi,
                Kind::Degrees => RoleKind::Degrees,
            };
            Role { name: name.clone(), kind, scale: scale.clone() }
        };
        let lists = [(&self.numbers.parameters, RoleKind::Parameter), (&self.numbers.rationals, RoleKind::Rational)];
        let numbers = lists
            .into_iter()
            .flat_map(|(names, kind)| names.iter().map(move |name| Role { name: name.clone(), kind, scale: Int::ONE }));
        self.unknowns.iter().map(role).chain(numbers).collect()
    }

    /// The name of each coordinate of the system that is a root of unity.
    pub(crate) fn coordinate_names(&self) -> Vec<String> {
        let power = |&(j, n): &(usize, usize)| format!("{}^{}", self.unknowns[j].name, self.numbers.parameters[n]);
        self.unknowns.iter().map(|unknown| unknown.name.clone()).chain(self.numbers.powers.iter().map(power)).collect()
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
