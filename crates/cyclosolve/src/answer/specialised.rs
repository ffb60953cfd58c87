//! An answer with values put in for some of its parameters or rational unknowns. No search is run again.

use std::collections::BTreeMap;

use super::outcome::Outcome;
use crate::arith::{Int, Rational};
use crate::closure::Closure;
use crate::problem::Statement;
use crate::support::{Result, interrupt};
use crate::torus::Coset;

impl Outcome {
    /// Rules 40 and 54: the closure of a statement that is this one's with these values put in.
    pub(crate) fn closure_at(&self, new: &Statement, values: &BTreeMap<String, Rational>) -> Result<Closure> {
        let (old, width, count) = (&self.statement.numbers, new.width(), new.unknowns.len());
        // Each old coordinate is a power of a new one.
        let image = |&(unknown, parameter): &(usize, usize)| {
            let (name, numbers) = (&old.parameters[parameter], &new.numbers);
            let is_same = |&(x, n): &(usize, usize)| x == unknown && numbers.parameters[n] == *name;
            match numbers.powers.iter().position(is_same) {
                Some(place) => (count + place, Int::ONE),
                None => (unknown, values[name].numerator().clone()),
            }
        };
        let images = Vec::from_iter((0..count).map(|j| (j, Int::ONE)).chain(old.powers.iter().map(image)));
        let binomial = |(row, angle): (Vec<Int>, Rational)| {
            let mut exponents = vec![Int::ZERO; width];
            row.iter().zip(&images).for_each(|(x, (j, power))| exponents[*j].add_product(x, power, false));
            (exponents, angle)
        };
        let mut cosets = Vec::new();
        for coset in &self.closure.cosets {
            interrupt::check()?;
            cosets.extend(Coset::of_binomials(width, coset.binomials().map(binomial)));
        }
        // The field may have become smaller. The further conjugates are then solutions too.
        let field = new.system.field();
        if !new.numbers.rationals.is_empty() {
            return Ok(Closure { unknowns: width, field, cosets, orbits: None });
        }
        // Besides the values of rational unknowns, a condition that has become false is among these equations.
        cosets.retain(|coset| new.system.equations.iter().all(|f| f.vanishes_on(coset)));
        Closure::of(width, field, cosets)
    }
}
