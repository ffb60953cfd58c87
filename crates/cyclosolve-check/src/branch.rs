//! Steps that divide the suspects of a node by binomials that they meet (section 10).

use crate::coset::rows_and_order;
use crate::group::{compose, image};
use crate::integer::{Vector, difference, extended, is_odd};
use crate::node::{Child, Keeps, Node, Scope};
use crate::polynomial::{Term, merged, normal_form, substituted};
use crate::text::{Result, need, require};
use crate::walk::Walk;

/// If just two coefficients of an equation are odd, the ratio of their monomials is 1 or −1.
pub fn by_odd_terms(walk: &mut Walk, node: &Node) -> Result {
    let terms = &node.terms[node.equations[walk.text.index(node.equations.len())?].clone()];
    let odd: Vec<&Term> = terms.iter().filter(|term| is_odd(&term.1)).collect();
    require(odd.len() == 2, "the equation does not have just two odd coefficients")?;
    close_cases(walk, node, &[0, 1].map(|sign| vec![extended(&difference(&odd[0].0, &odd[1].0), sign)]))
}

/// An equation is a product of binomials 1 − (−1)^t·x^v and a quotient.
pub fn by_factors(walk: &mut Walk, node: &Node) -> Result {
    let (mut equations, divided) = (node.polynomials(), walk.text.index(node.equations.len())?);
    let mut factors = walk.text.list(|text| text.vector(node.rank + 1))?;
    let quotient = walk.text.polynomial(node.rank)?;
    let (mut product, f) = (quotient.clone(), std::mem::replace(&mut equations[divided], quotient));
    for factor in factors.iter().rev() {
        let shifted = |(e, c): &Term| {
            (
                e.iter().zip(factor).map(|(a, b)| a + b).collect(),
                if is_odd(&factor[node.rank]) { c.clone() } else { -c },
            )
        };
        product = merged(product.iter().map(shifted).chain(product.iter().cloned()));
        require(product.len() <= 4 * f.len(), "a product on the way is too long")?;
    }
    require(normal_form(product) == normal_form(f), "the product is not the equation")?;
    factors.dedup();
    close_cases(walk, node, &factors.iter().map(|factor| vec![factor.clone()]).collect::<Vec<_>>())?;
    // Now no suspect meets a factor.
    let scope = Scope { power: 0, isolated: None, ..node.scope };
    walk.close(node, Child { binomials: Vec::new(), equations, scope, keeps: Keeps::Nothing, turn: None })
}

/// With monomials put in, the equations of a lemma are equations of the node. So a suspect gives a solution of the lemma.
pub fn by_lemma(walk: &mut Walk, node: &Node) -> Result {
    let lemma = need(walk.lemmas.get(walk.text.word()?), "no lemma has this name")?;
    let map = walk.text.map(lemma.unknowns, node.rank)?;
    for f in lemma.equations.iter().map(|f| normal_form(substituted(f, &map, node.rank))) {
        let mut own = node.equations.iter().filter(|range| range.len() == f.len());
        let holds = own.any(|range| normal_form(node.terms[range.clone()].to_vec()) == f);
        require(holds, "an equation of the lemma is not one of the node")?;
    }
    let cases = lemma.cases.iter().filter(|(_, prime)| *prime <= node.scope.bound);
    close_cases(walk, node, &cases.map(|(binomials, _)| compose(binomials, &map, node.rank)).collect::<Vec<_>>())
}

/// Closes the suspects that meet all binomials of some case. A case that is not listed must contradict the node.
fn close_cases(walk: &mut Walk, node: &Node, cases: &[Vec<Vector>]) -> Result {
    let with = |binomials: &[Vector]| {
        let mut all = node.binomials.clone();
        binomials.iter().for_each(|row| all.insert(row.clone()));
        all
    };
    let mut next = walk.text.serial()?;
    for (serial, binomials) in cases.iter().enumerate() {
        if next != Some(serial) {
            require(rows_and_order(&with(binomials)).1.is_one(), "a case is not covered")?;
            continue;
        }
        if walk.text.take("same")? {
            let (earlier, map) = (&cases[walk.text.index(serial)?], walk.symmetry(node)?);
            let own = with(binomials);
            let is_met = |row: &Vector| own.coordinates(&image(row, &map, node.rank)).is_some();
            require(earlier.iter().all(is_met), "the symmetry does not take the case into the earlier one")?;
        } else {
            let (binomials, equations) = (binomials.clone(), node.polynomials());
            walk.close(node, Child { binomials, equations, scope: node.scope, keeps: Keeps::Binomials, turn: None })?;
        }
        next = walk.text.serial()?;
    }
    require(next.is_none(), "a case is out of order or out of range")
}
