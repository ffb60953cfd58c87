//! The proofs of what Rule 25 remembers, for a certificate.

use super::search::Search;
use super::walk::{Mode, Walk};
use crate::descent::node::{Extent, Stabiliser};
use crate::descent::shortcuts::{Remembering, linear_equation};
use crate::descent::step::root;
use crate::descent::transcript::Transcript;
use crate::support::{Refusal, Result, interrupt};
use crate::torus::Coset;

/// The search for all solutions of a linear equation.
pub(crate) struct LinearLemma {
    /// Its statement and its tree.
    pub(crate) text: String,
    pub(crate) leaves: Vec<Coset>,
}

impl Search {
    /// A walk on the calling thread that goes to the end.
    pub(crate) fn lone_walk(&self) -> Walk<'_> {
        self.walk(Mode::Alone)
    }

    /// The maximal cosets of a lemma; `None` after an interrupt.
    pub(crate) fn linear_solutions(&self, weights: &[i64]) -> Option<Vec<Coset>> {
        let walk = self.lone_walk();
        walk.linear().of(weights, &walk).ok().map(|solved| solved.cosets.clone())
    }

    /// A lemma is named by its coefficients, as in `1+1+2`.
    pub(crate) fn lemma(&self, name: &str) -> Result<LinearLemma> {
        let weights: Option<Vec<i64>> = name.split('+').map(|weight| weight.parse().ok().filter(|&w| w > 0)).collect();
        let weights = weights.ok_or_else(|| Refusal::System(format!("the stored proof names no lemma by {name:?}")))?;
        let (equation, mut statement) = (linear_equation(&weights), Transcript::new(true));
        statement.step("lemma").word(name).number(equation.width).number(1);
        statement.polynomial((0..equation.terms()).map(|term| (equation.exponent(term), &equation.coefficients[term])));
        let walk = self.lone_walk();
        let text =
            statement.text + &walk.enter(root(&equation, Extent::ALL, &Stabiliser::default(), self.switches), 0.0);
        interrupt::check().map(|()| LinearLemma { text, leaves: walk.findings().found })
    }
}
