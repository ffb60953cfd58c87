//! The answers with rational unknowns or angles π/n: their proof, and the search for a solution outside them.

use super::work::{Stop, Work, describe};
use crate::answer::{IntegerFamily, Integers, Outcome};
use crate::arith::{Int, Rational, as_fractions};
use crate::polyhedra::Flat;
use crate::problem::{Statement, Values};
use crate::torus::{Coset, conductor};

/// The work for each term at a point, where all is done in exact arithmetic.
const TERM_WORK: usize = 2000;
/// About this many lists of integers are tried.
const INTEGER_LISTS: f64 = 20_000.0;

/// Each entry solves the equations for all its values.
pub(super) fn prove_values(answer: &Outcome) -> Result<(), Stop> {
    let (statement, closure, count) = (&answer.statement, &answer.closure, answer.statement.numbers.rationals.len());
    let fits = |length: usize| length == count;
    let are_shaped =
        answer.values.iter().all(|own| fits(own.point.len()) && own.directions.iter().map(Vec::len).all(fits));
    if !are_shaped || answer.values.len() != closure.cosets.len() {
        return Err(Stop::Fault(format!("an entry does not have values for {count} rational unknowns")));
    } else if !conductor(&statement.system.equations).divides(&closure.field.lcm(&Int::TWO)) {
        return Err(Stop::Fault("the answer's field does not hold the coefficients".into()));
    }
    for (k, (coset, values)) in closure.cosets.iter().zip(&answer.values).enumerate() {
        let wrong = statement.system.equations.iter().position(|f| !f.vanishes_for(coset, &values.flat()));
        crate::support::interrupt::check()?;
        if let Some(wrong) = wrong {
            return Err(Stop::Fault(format!("cosets[{k}] does not solve equation {} for all its values", wrong + 1)));
        }
    }
    Ok(())
}

/// Each list of this length of numbers below the base.
fn lists(length: usize, base: u32) -> impl Iterator<Item = Vec<u32>> {
    std::iter::successors(Some(vec![0; length]), move |list| {
        let place = list.iter().position(|&x| x + 1 < base)?;
        Some([&vec![0; place], &[list[place] + 1][..], &list[place + 1..]].concat())
    })
}

/// Each point of this order is on an entry that has all the values for which it is a solution.
pub(super) fn search_values(answer: &Outcome, order: u32, work: &mut Work) -> Result<(), Stop> {
    let (statement, closure) = (&answer.statement, &answer.closure);
    let terms: usize = statement.system.equations.iter().map(|f| f.terms().len()).sum();
    for list in lists(closure.unknowns, order) {
        work.spend(TERM_WORK * (terms + 1))?;
        let turns = Vec::from_iter(list.into_iter().map(|k| Rational::new(k, order)));
        let point = Some(Coset::point(&turns)).filter(|point| *point.order() == order.into());
        for values in
            point.iter().map(|point| statement.admitted_values(point)).collect::<Result<Vec<_>, _>>()?.concat()
        {
            let mut entries = closure.cosets.iter().zip(&answer.values);
            let holds = |coset: &Coset| point.as_ref().is_some_and(|point| point.lies_in_orbit(coset, &closure.field));
            if !entries.any(|(coset, own)| holds(coset) && own.flat().holds(&values)) {
                let (point, values) = (describe(statement, &turns), values.point());
                return Err(Stop::Fault(format!("the solution {point} with the values {values:?} is missing")));
            }
        }
    }
    Ok(())
}

fn is_member(family: &IntegerFamily, integers: &[Int]) -> bool {
    let multiple = |direction: &Vec<Int>| {
        direction.iter().zip(integers).find(|(m, _)| !m.is_zero()).map(|(m, n)| Rational::new(m.clone(), n.clone()))
    };
    let inverses = Vec::from_iter(family.directions.iter().filter_map(multiple));
    let t = Vec::from_iter(inverses.iter().map(|inverse| inverse.denominator().clone()));
    let own = crate::arith::combination(&t, &family.directions, integers.len());
    inverses.iter().all(|inverse| inverse.numerator().is_one())
        && own.iter().zip(&family.point).map(|(a, b)| a + b).eq(integers.iter().cloned())
        && family.equations.iter().all(|row| crate::arith::value(row, &inverses).is_zero())
}

/// Tries the listed points, and all integers up to the bound that it returns.
pub(super) fn search_integers(statement: &Statement, integers: &Integers) -> Result<u32, Stop> {
    let count = statement.unknowns.len();
    let bound = INTEGER_LISTS.powf(1.0 / count as f64) as u32;
    let all = lists(count, bound).map(|list| Vec::from_iter(list.into_iter().map(|k| Int::from(k + 1))));
    for list in integers.points.iter().cloned().chain(all) {
        crate::support::interrupt::check()?;
        let angles = Vec::from_iter(list.iter().map(|n| Rational::new(1, n.clone())));
        let (point, fractions) = (Coset::point(&statement.in_turns(&angles)), as_fractions(&list));
        let is_allowed = statement.numbers.integer_conditions.iter().all(|condition| condition.holds_at(&fractions))
            && statement.conditions.iter().all(|condition| condition.holds_at(&angles));
        let own = if is_allowed { statement.admitted_values(&point)? } else { Vec::new() };
        let (place, around) = (
            integers.points.binary_search(&list).ok(),
            Vec::from_iter(integers.families.iter().filter(|f| is_member(f, &list))),
        );
        let (is_listed, is_given) = (place.is_some(), !around.is_empty());
        let given = around.iter().map(|family| &family.values).chain(place.and_then(|k| integers.values.get(k)));
        let (given, true_ones) = (Vec::from_iter(given.flatten().map(Values::flat)), statement.values_on(&point));
        let is_among = |values: &Flat, all: &[Flat]| all.iter().any(|other| other.holds(values));
        let lacks = |values: &Flat| !statement.numbers.rationals.is_empty() && !is_among(values, &given);
        if !own.is_empty() && !is_listed && !is_given || own.iter().any(lacks) {
            return Err(Stop::Fault(format!("the solution {list:?} is missing")));
        } else if is_listed && own.is_empty()
            || is_given && true_ones.is_empty()
            || !given.iter().all(|values| is_among(values, &true_ones))
        {
            return Err(Stop::Fault(format!("the integers {list:?} are no solution")));
        }
    }
    Ok(bound)
}
