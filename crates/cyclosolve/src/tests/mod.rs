//! The methods against each other, against brute force, and against the laws that any answer obeys.

mod hunt;
mod laws;
mod numbers;
mod systems;

pub(crate) use self::hunt::hunted;
use crate::answer::Outcome;
use crate::closure::{Closure, Membership};
use crate::descent;
use crate::support::Flag;
use crate::torus::{Coset, System, Term};

/// The answer to a problem, by the descent.
pub(crate) fn outcome_of(text: &str) -> Outcome {
    solved(text, false)
}

pub(crate) fn solved(text: &str, up_to_symmetry: bool) -> Outcome {
    let statement = crate::read::statement(text).unwrap();
    let closure = search(&statement.system, up_to_symmetry && statement.is_only_equations());
    Outcome::new(statement, closure, true, up_to_symmetry).unwrap()
}

fn search(system: &System, up_to_symmetry: bool) -> Closure {
    let search = descent::Search::new(system, up_to_symmetry).unwrap();
    let round = search.run(search.start(), &Flag::default(), 0);
    assert!(round.remaining.is_empty());
    search.finish(round.found).unwrap()
}

/// The first of some cosets that does not lie in a closure, which may have each in several parts.
fn stray<'a>(cosets: impl IntoIterator<Item = &'a Coset>, closure: &Closure) -> Option<&'a Coset> {
    let membership = Membership::new(closure);
    cosets.into_iter().find(|coset| {
        if membership.contains(coset) {
            false
        } else if coset.component_count() <= (100 * closure.cosets.len()).into() {
            !coset.components().all(|component| membership.contains(&component))
        } else {
            let parts = closure.cosets.iter().flat_map(|entry| entry.conjugates(&closure.field));
            !coset.components_outside(parts).unwrap().is_zero()
        }
    })
}

/// The system as the command reads it.
pub(crate) fn text(system: &System) -> String {
    let term = |Term { exponents, phase, coefficient }: &Term| {
        let root = format!("*zeta({})^{}", phase.denominator(), phase.numerator());
        let powers: String = exponents.iter().enumerate().map(|(j, e)| format!("*x{j}^({e})")).collect();
        format!(" + ({coefficient}){}{powers}", if phase.is_zero() { "" } else { &root })
    };
    system.equations.iter().map(|f| f.terms().iter().map(term).fold("0".to_owned(), |a, b| a + &b) + "\n").collect()
}
