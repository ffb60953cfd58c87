//! Binomials that no wanted solution meets, and whose nodes can therefore be dropped.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::node::{Child, Node};
use crate::arith::{Int, Rational, combination, value};
use crate::support::{Result, interrupt};
use crate::torus::{Coset, Symmetry, System};
use crate::tuning;

/// The exponents v of x^v = ±1, with a positive first entry, and whether the sign is −1.
type Binomial = (Vec<Int>, bool);

/// In the unknowns of a block. The group that prunes its search permutes them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Forbidden(BTreeSet<Binomial>);

fn binomial(mut exponents: Vec<Int>, is_minus: bool) -> Binomial {
    if exponents.iter().find(|x| !x.is_zero()).is_some_and(Int::is_negative) {
        exponents.iter_mut().for_each(|x| *x = -&*x);
    }
    (exponents, is_minus)
}

impl Forbidden {
    /// Rule 46: those orbits of the ratios of two terms of which `is_unwanted` holds for every member.
    pub(super) fn of(
        system: &System,
        generators: &[Symmetry],
        is_unwanted: &dyn Fn(&[Int], Rational) -> Result<bool>,
    ) -> Result<Forbidden> {
        let pairs = system.equations.iter().flat_map(|f| {
            let terms = f.terms();
            (0..terms.len())
                .flat_map(move |i| terms[..i].iter().map(move |earlier| (&terms[i].exponents, &earlier.exponents)))
        });
        let ratios = pairs
            .take(20 * tuning::FORBIDDEN_CANDIDATES)
            .map(|(a, b)| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<Int>>());
        let candidates: BTreeSet<Binomial> =
            ratios.flat_map(|ratio| [false, true].map(|sign| binomial(ratio.clone(), sign))).collect();
        // The shortest are the likeliest to be forbidden.
        let mut candidates = Vec::from_iter(candidates);
        candidates.sort_by_cached_key(|(exponents, _)| exponents.iter().map(Int::abs).sum::<Int>());
        let mut known = BTreeMap::new();
        for candidate in candidates.into_iter().take(tuning::FORBIDDEN_CANDIDATES) {
            let (mut orbit, mut unexplored, mut is_forbidden) =
                (BTreeSet::from([candidate.clone()]), vec![candidate], true);
            while let Some(own) = unexplored.pop().filter(|_| is_forbidden) {
                interrupt::check()?;
                let (exponents, is_minus) = &own;
                is_forbidden = match known.get(&own) {
                    Some(&is_forbidden) => is_forbidden,
                    None => is_unwanted(exponents, if *is_minus { Rational::HALF } else { Rational::ZERO })?,
                };
                let image = |g: &Symmetry| {
                    binomial(
                        combination(exponents, &g.matrix, system.unknowns),
                        *is_minus == value(exponents, &g.shift).is_integer(),
                    )
                };
                unexplored.extend(generators.iter().map(image).filter(|image| orbit.insert(image.clone())));
            }
            known.extend(orbit.into_iter().map(|member| (member, is_forbidden)));
        }
        Ok(Forbidden(
            known.into_iter().filter_map(|(binomial, is_forbidden)| is_forbidden.then_some(binomial)).collect(),
        ))
    }

    pub(super) fn fits(&self, rank: usize) -> bool {
        self.0.iter().all(|(exponents, _)| exponents.len() == rank)
    }

    /// Rule 46: whether one of them holds on all that a child can report.
    pub(super) fn drops(&self, child: &Child) -> bool {
        let holds_on = |coset: &Coset| {
            let holds = |(exponents, is_minus): &Binomial| {
                coset.angle_of(exponents) == Some(if *is_minus { Rational::HALF } else { Rational::ZERO })
            };
            self.0.iter().any(holds)
        };
        !self.0.is_empty()
            && match child {
                Child::Coset(coset) => holds_on(coset),
                Child::Node(node) => holds_on(&Node::hull(node)),
            }
    }
}
