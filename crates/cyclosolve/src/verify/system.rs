//! Whether the system that a certificate speaks of is that of a problem.

use std::collections::BTreeSet;

use crate::arith::Int;
use crate::problem::Statement;
use crate::torus::{Polynomial, Term};

/// Whether the equations and the exclusions are the statement's, each up to a rational factor and a monomial.
pub(crate) fn is_system_of(statement: &Statement, equations: &[Polynomial], nonzero: &[Polynomial]) -> bool {
    let set = |list: &[Polynomial]| list.iter().map(over_first_term).collect::<BTreeSet<_>>();
    let without_zero = |mut set: BTreeSet<Polynomial>| {
        set.remove(&Polynomial::default());
        set
    };
    without_zero(set(&statement.system.equations)) == without_zero(set(equations))
        && set(&statement.nonzero_in_field()) == set(nonzero)
}

fn over_first_term(f: &Polynomial) -> Polynomial {
    let Some(first) = f.terms().first() else { return f.clone() };
    let content = f.terms().iter().fold(Int::ZERO, |content, term| content.gcd(&term.coefficient));
    let content = if first.coefficient.is_negative() { -content } else { content };
    let divided = |term: &Term| Term {
        exponents: term.exponents.iter().zip(&first.exponents).map(|(a, b)| a - b).collect(),
        phase: &term.phase - &first.phase,
        coefficient: term.coefficient.div_exact(&content),
    };
    f.terms().iter().map(divided).collect()
}
