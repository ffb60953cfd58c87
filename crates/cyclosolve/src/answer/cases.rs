//! The answer for all values of any number of parameters in the exponents, as cases with congruences.

use serde::Serialize;

use super::outcome::Outcome;
use crate::arith::{Int, Rational};
use crate::lattice::Lattice;
use crate::problem::Statement;
use crate::support::{Result, interrupt};
use crate::torus::Coset;
use crate::tuning;

/// Solutions for the values of the parameters that meet the congruences. It stands for its conjugates too.
///
/// Here a *form* is a coefficient for each parameter, and then a constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The solutions are the roots of unity that meet all of these.
    pub equations: Vec<PowerEquation>,
    /// Each says that a modulus divides a form.
    pub congruences: Vec<Congruence>,
    /// Whether each modulus is to be multiplied by the gcd g of the exponents in the equations. There is then one unknown x,
    /// and the congruences say when the equations have a solution. Over Q these are the roots of Φ_m(x^g), for m the least
    /// common denominator of the angles.
    pub is_over_gcd: bool,
}

/// The product of the unknowns, each raised to its form, is exp(2πi·`angle`).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct PowerEquation {
    /// A form for each unknown.
    pub exponents: Vec<Vec<Int>>,
    /// In turns.
    pub angle: Rational,
}

/// The value of the form is a multiple of the modulus.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Congruence {
    /// A coefficient for each parameter, and then a constant.
    pub form: Vec<Int>,
    /// At least 2.
    pub modulus: Int,
}

impl Outcome {
    /// A case for each entry that some values can meet and that adds to the others, by the order of its constants.
    pub(crate) fn cases(&self) -> Result<Vec<Case>> {
        let (statement, field, mut cases) = (&self.statement, &self.closure.field, Vec::new());
        let with_part = |coset: &'_ Coset| {
            let implied = implied(statement, coset).into_iter().map(|row| (row, Int::ZERO));
            coset.cut_by(implied, &Int::ONE)
        };
        let entries = Vec::from_iter(self.closure.cosets.iter().filter_map(|coset| Some((coset, with_part(coset)?))));
        let compared = &entries[..entries.len().min(tuning::COMPARED_CASES)];
        for (k, (coset, part)) in entries.iter().enumerate() {
            interrupt::check()?;
            // Of two entries with the same part, the first stays.
            let is_wider = |(j, (other, own)): (usize, &(&Coset, Coset))| {
                j != k && part.lies_in_orbit(other, field) && (j < k || !own.lies_in_orbit(coset, field))
            };
            if !compared.iter().enumerate().any(is_wider) {
                cases.extend(case(statement, coset).map(|case| (coset.order().clone(), case)));
            }
        }
        cases.sort();
        cases.dedup();
        Ok(cases.into_iter().map(|(_, case)| case).collect())
    }
}

/// For each unknown, the form that a monomial in the coordinates raises it to.
fn forms(statement: &Statement, row: &[Int]) -> Vec<Vec<Int>> {
    let (numbers, count) = (&statement.numbers, statement.unknowns.len());
    let own = |j: usize| [vec![Int::ZERO; numbers.parameters.len()], vec![row[j].clone()]].concat();
    let mut forms = Vec::from_iter((0..count).map(own));
    numbers.powers.iter().zip(&row[count..]).for_each(|(&(j, n), x)| forms[j][n] = x.clone());
    forms
}

/// Rule 55: where a monomial in the unknowns alone is 1, so is its power by a parameter. These are such powers, as far as they
/// are monomials in the coordinates.
fn implied(statement: &Statement, coset: &Coset) -> Vec<Vec<Int>> {
    let (count, numbers, ones) =
        (statement.unknowns.len(), &statement.numbers, coset.part_of_order_dividing(&Int::ONE));
    let raised = |n: usize| {
        let places = Vec::from_iter(numbers.powers.iter().zip(count..).filter(|(power, _)| power.1 == n));
        let rows = ones.lattice().rows().map(|row| {
            let (mut others, mut power) = (row.to_vec(), vec![Int::ZERO; row.len()]);
            places.iter().for_each(|&(&(j, _), place)| power[place] = std::mem::take(&mut others[j]));
            [others, power].concat()
        });
        Lattice::kernel(coset.unknowns(), coset.unknowns(), rows).basis()
    };
    (0..numbers.parameters.len()).flat_map(raised).collect()
}

/// Rule 55: the binomials in the constant unknowns and their powers become congruences. `None` if these have no solution.
fn case(statement: &Statement, coset: &Coset) -> Option<Case> {
    let (width, count, order) = (coset.unknowns(), statement.unknowns.len(), coset.order());
    let units = Lattice::<Int>::full(width);
    let angles = Vec::from_iter((0..count).map(|j| coset.angle_of(units.row(j))));
    let base = |j: usize| j.checked_sub(count).map_or(j, |power| statement.numbers.powers[power].0);
    let mut columns = Vec::from_iter(0..width);
    columns.sort_by_key(|&j| (angles[base(j)].is_some(), j < count));
    let moved = |row: &[Int]| Vec::from_iter(columns.iter().map(|&j| row[j].clone()));
    let (sorted, length) =
        (Lattice::spanned_by(width, coset.lattice().rows().map(moved)), statement.numbers.parameters.len() + 1);
    let equation = |row: &[Int]| PowerEquation {
        exponents: forms(statement, row),
        angle: coset.angle_of(row).expect("it is in the lattice"),
    };
    let mut equations = Vec::from_iter((0..count).filter(|&j| angles[j].is_some()).map(|j| equation(units.row(j))));
    let multiples = Lattice::<Int>::full(length).basis().into_iter();
    let mut zeros = Lattice::spanned_by(length, multiples.map(|unit| Vec::from_iter(unit.iter().map(|x| x * order))));
    for i in 0..sorted.rank() {
        let mut row = vec![Int::ZERO; width];
        columns.iter().zip(sorted.row(i)).for_each(|(&j, x)| row[j] = x.clone());
        let own = equation(&row);
        if angles[base(columns[sorted.pivot_column(i)])].is_none() {
            equations.push(own);
            continue;
        }
        let steps = |angle: &Rational| angle.numerator() * order.div_exact(angle.denominator());
        let mut form = [vec![Int::ZERO; length - 1], vec![-steps(&own.angle)]].concat();
        for (exponent, angle) in own.exponents.iter().zip(&angles) {
            let steps = angle.as_ref().map_or(Int::ZERO, steps);
            form.iter_mut().zip(exponent).for_each(|(sum, x)| sum.add_product(x, &steps, false));
        }
        zeros.insert(&mut form);
    }
    // An equation that is the power of another by a parameter says nothing new.
    let implied = Lattice::spanned_by(width, implied(statement, coset));
    let is_implied = |own: &PowerEquation| {
        let constants = own.exponents.iter().map(|form| form[length - 1].clone());
        let slopes = statement.numbers.powers.iter().map(|&(j, n)| own.exponents[j][n].clone());
        own.angle.is_zero() && implied.contains(&Vec::from_iter(constants.chain(slopes)))
    };
    equations.retain(|own| !is_implied(own));
    if count == 1 && angles[0].is_none() && equations.len() > 1 {
        return Some(Case { congruences: solvability(&equations, order), equations, is_over_gcd: true });
    }
    let congruence = |form: &[Int]| {
        let common = form.iter().fold(order.clone(), |common, x| common.gcd(x));
        Congruence { form: form.iter().map(|x| x.div_exact(&common)).collect(), modulus: order.div_exact(&common) }
    };
    let congruences = zeros.rows().map(congruence).filter(|congruence| !congruence.modulus.is_one()).collect();
    (zeros.pivot(length - 1) == order).then_some(Case { equations, congruences, is_over_gcd: false })
}

/// Rule 55: a basis of the exponents in which all but the first have the angle 0. The order must divide these, over the gcd.
fn solvability(equations: &[PowerEquation], order: &Int) -> Vec<Congruence> {
    let row = |PowerEquation { exponents, angle }: &PowerEquation| {
        let nearest = angle - Rational::from((angle + Rational::HALF).floor());
        [&[(nearest * Rational::from(order.clone())).floor()], &exponents[0][..]].concat()
    };
    let kernel = Lattice::kernel(1, equations[0].exponents[0].len(), equations.iter().map(row));
    let congruence = |form: &[Int]| Congruence { form: form.to_vec(), modulus: order.clone() };
    kernel.rows().filter(|_| !order.is_one()).map(congruence).collect()
}
