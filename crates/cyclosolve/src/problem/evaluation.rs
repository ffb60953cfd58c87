//! The questions that need no search: is this point a solution, and are the roots of unity of this order?

use std::fmt;

use super::statement::Statement;
use crate::arith::{Factorisation, Int, Rational, least_unit};
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, conductor};

/// Whether a point is a solution, or else the first reason why not. It prints as a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is a solution.
    Solution,
    /// A denominator is zero there.
    Pole,
    /// An equation does not hold.
    NotZero,
    /// It solves the equations, but not some `f != g`.
    Excluded,
    /// It solves the equations, but its angles break a linear condition.
    OutsideRegion,
}

/// Which of the roots of unity of one order are solutions. With rational coefficients it is all or none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AtOrder {
    All,
    /// Not all, but the one with this angle in turns is.
    Some(Rational),
    None,
}

impl Statement {
    /// Whether some exclusion rules out the whole of this one coset.
    pub(crate) fn excludes(&self, coset: &Coset) -> bool {
        self.exclusions().iter().any(|g| g.vanishes_on(coset))
    }

    /// The real angles, in units of π, of a point given in turns.
    pub(crate) fn real_angles(&self, turns: &[Rational]) -> Vec<Rational> {
        turns.iter().zip(&self.unknowns).map(|(t, unknown)| t * Rational::from(Int::TWO * &unknown.scale)).collect()
    }

    /// The turns of a point given by its real angles in units of π.
    pub(crate) fn in_turns(&self, angles: &[Rational]) -> Vec<Rational> {
        angles.iter().zip(&self.unknowns).map(|(x, unknown)| x.over(&(Int::TWO * &unknown.scale).into())).collect()
    }

    /// Judges the point with these angles in turns. The conditions see them as they are, not modulo 1.
    pub(crate) fn verdict_at(&self, turns: &[Rational]) -> Verdict {
        let (point, angles) = (Coset::point(turns), self.real_angles(turns));
        if self.denominators.iter().any(|g| g.vanishes_on(&point)) {
            Verdict::Pole
        } else if !self.system.equations.iter().all(|f| f.vanishes_on(&point)) {
            Verdict::NotZero
        } else if self.nonzero.iter().any(|g| g.vanishes_on(&point)) {
            Verdict::Excluded
        } else if !self.conditions.iter().all(|condition| condition.holds_at(&angles)) {
            Verdict::OutsideRegion
        } else {
            Verdict::Solution
        }
    }

    /// The cyclotomic test, for one unknown and no linear conditions. The order is not factored.
    pub(crate) fn at_order(&self, order: &Int) -> Result<AtOrder> {
        if self.system.unknowns != 1 || !self.conditions.is_empty() || *order < Int::ONE {
            let message = "testing the roots of one order needs a positive order, one unknown and no linear conditions";
            return Err(Refusal::Unsuitable(message.into()));
        }
        // With z = exp(iθ/s), the angles of this order are the z of the orders order·g with gcd(order·g, s) = g.
        let (scale, mut verdicts) = (&self.unknowns[0].scale, Vec::new());
        let factors = Some(Factorisation::of(scale)?).filter(|factors| factors.rest.is_one());
        for g in
            factors.ok_or_else(|| Refusal::TooLarge("the angle's denominator is too hard to factor".into()))?.divisors()
        {
            if (order * &g).gcd(scale) == g {
                verdicts.push((self.at_coordinate_order(&(order * &g))?, order * g));
            }
        }
        let is_all = verdicts.iter().all(|verdict| verdict.0 == AtOrder::All);
        let witness = verdicts.into_iter().find_map(|(verdict, order)| match verdict {
            AtOrder::All => Some(Rational::new(1, order).fractional_part()),
            AtOrder::Some(angle) => Some(angle),
            AtOrder::None => None,
        });
        Ok(if is_all { AtOrder::All } else { witness.map_or(AtOrder::None, AtOrder::Some) })
    }

    fn at_coordinate_order(&self, order: &Int) -> Result<AtOrder> {
        // The roots exp(2πi·k/order) with k in one class modulo `shared` are conjugate over the coefficients.
        let shared = conductor(self.system.equations.iter().chain(self.exclusions())).gcd(order);
        let (mut witness, mut all) = (None, true);
        for class in Coset::point(&[Rational::new(1, shared.clone())]).conjugates(&Int::ONE) {
            interrupt::check()?;
            let angle = Rational::new(least_unit(&class.numerators()[0], &shared, order), order.clone());
            if self.verdict_at(std::slice::from_ref(&angle)) == Verdict::Solution {
                witness.get_or_insert(angle);
            } else {
                all = false;
            }
            if !all && witness.is_some() {
                break;
            }
        }
        Ok(witness.map_or(AtOrder::None, |angle| if all { AtOrder::All } else { AtOrder::Some(angle) }))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Solution => "it is a solution",
            Verdict::Pole => "a denominator is zero",
            Verdict::NotZero => "an equation does not hold",
            Verdict::Excluded => "the equations hold, but an exclusion does not",
            Verdict::OutsideRegion => "the equations hold, but a condition on the angles does not",
        })
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::polyhedra::{Condition, Relation};
    use crate::problem::statement::{Kind, Unknown};
    use crate::torus::{Polynomial, System, Term};

    /// The problem of solving a system in roots of unity, with nothing more.
    pub(crate) fn plain(system: System) -> Statement {
        let unknown = |j| Unknown { name: format!("x{j}"), kind: Kind::Root, scale: Int::ONE };
        Statement {
            unknowns: (0..system.unknowns).map(unknown).collect(),
            system,
            conditions: Vec::new(),
            nonzero: Vec::new(),
            denominators: Vec::new(),
            numbers: Default::default(),
            understood: Vec::new(),
        }
    }

    /// x^exponents − exp(2πi·angle).
    pub(crate) fn binomial(exponents: Vec<Int>, angle: Rational) -> Polynomial {
        let constant = Term { exponents: vec![Int::ZERO; exponents.len()], phase: angle, coefficient: -Int::ONE };
        vec![Term { exponents, phase: Rational::ZERO, coefficient: Int::ONE }, constant].into()
    }

    #[test]
    fn the_roots_of_one_order_may_be_solutions_in_part() {
        let e = Int::TWO.pow(521) - Int::ONE;
        let at = |angle: Rational, order: Int| {
            let system = System { unknowns: 1, equations: vec![binomial(vec![e.clone()], angle)] };
            plain(system).at_order(&order).unwrap()
        };
        assert_eq!(at(Rational::HALF, &e * Int::TWO), AtOrder::All);
        assert_eq!(at(Rational::HALF, e.clone()), AtOrder::None);
        let order = &e * Int::from(5);
        assert_eq!(at(Rational::new(2, 5), order.clone()), AtOrder::Some(Rational::new(2, order)));
    }

    #[test]
    fn a_verdict_names_its_reason() {
        let power = |e: i32| binomial(vec![e.into()], Rational::ZERO);
        let mut statement = plain(System { unknowns: 1, equations: vec![power(6)] });
        (statement.denominators, statement.nonzero) = (vec![power(2)], vec![power(3)]);
        let below_pi =
            Condition { coefficients: vec![-Rational::ONE], constant: Rational::ONE, relation: Relation::Positive };
        statement.conditions.push(below_pi);
        let verdicts = [1, 2, 4, 6, 10, 14].map(|k| statement.verdict_at(&[Rational::new(k, 12)]));
        use Verdict::*;
        assert_eq!(verdicts, [NotZero, Solution, Excluded, Pole, OutsideRegion, OutsideRegion]);
    }
}
