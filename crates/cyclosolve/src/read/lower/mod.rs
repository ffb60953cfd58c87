//! From the tree to a statement: polynomials with whole coefficients, and linear conditions.

mod cyclotomy;
mod doubts;
mod evaluate;
mod linear;
mod quotient;
mod radicals;
mod roles;
mod signs;
mod sum;
mod traces;
mod values;

pub(super) use self::linear::integer;
pub(super) use self::roles::natural_order;
pub(super) use self::values::{put_in_values, values_in};

use self::evaluate::Evaluator;
use self::linear::Form;
use self::quotient::Field;
use self::roles::{Roles, Subject};
use self::sum::{Sum, Summand};
use super::error::{InputError, Result, Span};
use super::limits::{Budget, Excess, MAX_EXPONENTS, MAX_RATIONAL_DEGREE, MAX_TERMS, MAX_WARNINGS, Placed};
use super::tree::{Document, Expr, Function, Node, Sign, Word};
use crate::arith::{Int, Rational};
use crate::polyhedra::{Condition, Relation};
use crate::problem::{Kind, Statement, Unknown};
use crate::torus::{Polynomial, System, Term};

/// The statement, and the doubts about its reading in the order of the text.
pub(super) fn statement(document: &Document) -> Result<(Statement, Vec<InputError>)> {
    if document.relations.is_empty() && document.declared.is_empty() {
        return Err(InputError::whole("there is no equation").help("write one such as `x + y - 1`"));
    }
    let mut budget = Budget::new();
    let roles = Roles::of(document, &mut budget)?;
    let width = roles.first_rational() as usize + roles.numbers.rationals.len();
    let statement = Statement {
        unknowns: roles.unknowns.clone(),
        system: System { unknowns: width, equations: Vec::new() },
        conditions: Vec::new(),
        nonzero: Vec::new(),
        denominators: Vec::new(),
        numbers: roles.numbers.clone(),
        understood: Vec::new(),
    };
    let mut builder = Builder {
        evaluator: Evaluator { roles: &roles, field: Field::new(budget, roles.first_rational()) },
        statement,
        terms: 0,
    };
    for (relation, sides) in document.relations.iter().zip(&roles.conditions) {
        match sides {
            Some((subject, sides)) => builder.conditions(*subject, relation.signs(), sides).at(relation.span)?,
            None => builder.equations(relation)?,
        }
    }
    let mut statement = builder.statement;
    statement.denominators.sort();
    statement.denominators.dedup();
    statement.understood = document.plain_lines(&statement);
    let mut doubts = [document.doubts.clone(), doubts::doubts(document, &roles)].concat();
    doubts.sort_by_key(InputError::start);
    doubts.truncate(MAX_WARNINGS);
    Ok((statement, doubts))
}

/// Whether a side is a product with a factor |f| that has an unknown.
fn is_modulus(side: &Expr) -> bool {
    match side.node {
        Node::Call(Function::Modulus, _) => side.has_name(),
        Node::Product(_) | Node::Reciprocal(_) => side.children().iter().any(is_modulus),
        _ => false,
    }
}

struct Builder<'r> {
    evaluator: Evaluator<'r>,
    statement: Statement,
    /// How many rows of exponents or coefficients the statement has.
    terms: usize,
}

impl Builder<'_> {
    fn equations(&mut self, relation: &Expr) -> Result<()> {
        let (sides, span) = (relation.children(), relation.span);
        let value = if sides.iter().any(is_modulus) { Evaluator::square_of_size } else { Evaluator::value };
        let mut left = value(&mut self.evaluator, &sides[0])?;
        for (i, &sign) in relation.signs().iter().enumerate() {
            let right = value(&mut self.evaluator, &sides[i + 1])?;
            let field = &mut self.evaluator.field;
            let next = if i + 2 < sides.len() { field.copy(&right).at(span)? } else { Default::default() };
            let difference = field.difference(std::mem::replace(&mut left, next), right).at(span)?;
            let polynomial = self.polynomial(difference.above).at(span)?;
            self.check_degrees(&polynomial, sign == Sign::Equal, span)?;
            let list =
                if sign == Sign::Equal { &mut self.statement.system.equations } else { &mut self.statement.nonzero };
            list.push(polynomial);
        }
        for pole in std::mem::take(&mut self.evaluator.field.poles) {
            let pole = self.polynomial(pole).at(span)?;
            self.check_degrees(&pole, false, span)?;
            self.statement.denominators.push(pole);
        }
        Ok(())
    }

    fn check_degrees(&self, f: &Polynomial, is_equation: bool, span: Span) -> Result<()> {
        let (width, count) = (self.statement.width(), self.statement.numbers.rationals.len());
        let degrees =
            f.terms().iter().filter(|_| count > 0).map(|term| term.exponents[width..].iter().cloned().sum::<Int>());
        let degree = degrees.max().unwrap_or_default();
        if is_equation && count > 1 && degree > Int::ONE {
            let message = "with its denominators cleared, this has a product or a power of rational unknowns, though there are several";
            return Err(
                InputError::new(span, message).help("give each such product a name of its own on the line `rational`")
            );
        } else if degree > MAX_RATIONAL_DEGREE.into() {
            return Err(InputError::new(
                span,
                format!("the degree in the rational unknowns is above {MAX_RATIONAL_DEGREE}"),
            ));
        }
        Ok(())
    }

    fn reserve(&mut self, rows: usize) -> sum::Result<()> {
        self.terms += rows;
        if self.terms > MAX_TERMS {
            return Err(Excess::Terms);
        }
        if self.terms * self.statement.system.unknowns > MAX_EXPONENTS { Err(Excess::Exponents) } else { Ok(()) }
    }

    /// A polynomial with the same zeros and whole coefficients, over as small a field as is plain to see.
    fn polynomial(&mut self, sum: Sum) -> sum::Result<Polynomial> {
        let budget = &mut self.evaluator.field.budget;
        let Sum(summands) = sum.simplified(budget)?.0.without_common_root(budget)?;
        let (coefficients, _) = budget.clear_denominators(summands.iter().map(|summand| &summand.coefficient))?;
        self.reserve(summands.len().max(1))?;
        let term = |(Summand { monomial, .. }, coefficient)| {
            let mut exponents = vec![Int::ZERO; self.statement.system.unknowns];
            monomial.powers.into_iter().for_each(|(j, exponent)| exponents[j as usize] = exponent);
            Term { exponents, phase: monomial.phase, coefficient }
        };
        Ok(summands.into_iter().zip(coefficients).map(term).collect())
    }

    fn conditions(&mut self, subject: Subject, signs: &[Sign], sides: &[Form]) -> sum::Result<()> {
        for (&sign, pair) in signs.iter().zip(sides.windows(2)) {
            self.reserve(2)?;
            let (roles, budget) = (self.evaluator.roles, &mut self.evaluator.field.budget);
            let (larger, smaller) = if matches!(sign, Sign::Less | Sign::AtMost) { (1, 0) } else { (0, 1) };
            let relation = match sign {
                Sign::Equal => Relation::Zero,
                Sign::Unequal => Relation::NonZero,
                Sign::Less | Sign::Greater => Relation::Positive,
                Sign::AtMost | Sign::AtLeast => Relation::NonNegative,
            };
            let (first, count) = match subject {
                Subject::Rationals => (roles.first_rational(), roles.numbers.rationals.len()),
                Subject::Integers if !roles.parameters.is_empty() => (0, roles.parameters.len()),
                _ => (0, roles.unknowns.len()),
            };
            let place = |word: Word| {
                let parameter = || roles.parameters.iter().position(|&parameter| parameter == word);
                roles.coordinates[word as usize].map(|j| (j - first) as usize).or_else(parameter)
            };
            let mut condition =
                Condition { coefficients: vec![Rational::ZERO; count], constant: Rational::ZERO, relation };
            for (side, factor) in [(larger, Int::ONE), (smaller, -Int::ONE)] {
                for (unit, value) in pair[side].parts() {
                    let (target, factor) = match unit.name.and_then(place) {
                        Some(j) if subject == Subject::Angles => {
                            (&mut condition.coefficients[j], &factor * roles.unknowns[j].kind.per_half_turn())
                        }
                        Some(j) => (&mut condition.coefficients[j], factor.clone()),
                        None => (&mut condition.constant, factor.clone()),
                    };
                    let term = budget.multiply(value, &factor.into())?;
                    *target = budget.add(target, &term)?;
                }
            }
            if relation == Relation::Zero && subject == Subject::Angles {
                let binomial = self.binomial(&condition)?;
                self.statement.system.equations.push(binomial);
            }
            match subject {
                Subject::Angles => self.statement.conditions.push(condition),
                Subject::Integers => self.statement.numbers.integer_conditions.push(condition),
                Subject::Rationals => self.statement.numbers.value_conditions.push(condition),
            }
        }
        Ok(())
    }

    /// What a linear equation says of the roots of unity. With θ/π = 2·scale·t it is an equation in the turns t.
    /// Scaled to coprime whole coefficients k, it reads k·t = c, and so z^k = exp(2πi·c).
    fn binomial(&mut self, condition: &Condition) -> sum::Result<Polynomial> {
        let (unknowns, budget) = (&self.statement.unknowns, &mut self.evaluator.field.budget);
        let (mut indices, mut slopes) = (Vec::new(), Vec::new());
        for ((coefficient, unknown), j) in
            condition.coefficients.iter().zip(unknowns).zip(0..).filter(|entry| !entry.0.0.is_zero())
        {
            indices.push(j);
            slopes.push(budget.multiply(coefficient, &(&unknown.scale * Int::TWO).into())?);
        }
        if slopes.is_empty() {
            return self.polynomial(Summand::constant(Rational::ZERO, condition.constant.clone()).into());
        }
        let (whole, denominator) = budget.clear_denominators(slopes.iter())?;
        let content = whole.iter().try_fold(Int::ZERO, |content, k| budget.gcd(&content, k))?;
        let powers = indices.into_iter().zip(&whole).map(|(j, k)| (j, k.div_exact(&content))).collect();
        let turns = budget.multiply(&-&condition.constant, &Rational::new(denominator, content))?;
        self.polynomial(Sum(vec![
            Summand::new(powers, Rational::ZERO, Rational::ONE),
            Summand::constant(turns, -Rational::ONE),
        ]))
    }
}

/// The value of a constant as `q·π^k`, if it has that form with k = 0 or 1. Zero has k = 0.
pub(super) fn multiple_of_pi(expr: &Expr) -> Option<(Rational, bool)> {
    let form = Form::of(expr, &mut Budget::new()).ok()?;
    let has_pi = form.parts().any(|(unit, _)| unit.pi != 0);
    let is_plain = form.parts().all(|(unit, _)| unit.name.is_none() && !unit.imaginary && unit.pi == i32::from(has_pi));
    is_plain.then(|| (form.parts().map(|(_, value)| value.clone()).sum(), has_pi))
}

/// The roles of the names in one expression, and its value if that has no denominator.
fn evaluated(expr: &Expr, words: &[String]) -> Result<(Roles, Option<Sum>)> {
    let (declared, rationals, doubts) = Default::default();
    let document = Document { words: words.to_vec(), declared, rationals, relations: vec![expr.clone()], doubts };
    let mut budget = Budget::new();
    let roles = Roles::of(&document, &mut budget)?;
    let mut evaluator = Evaluator { roles: &roles, field: Field::new(budget, roles.first_rational()) };
    let value = evaluator.value(expr)?;
    let is_whole = evaluator.field.denominator(&value).at(expr.span)? == Sum::one();
    Ok((roles, is_whole.then_some(value.above)))
}

/// The angle in turns of a constant that is a root of unity.
pub(super) fn root_of_unity(expr: &Expr) -> Result<Rational> {
    let error = || InputError::new(expr.span, "this is not a root of unity");
    if expr.has_name() {
        return Err(error());
    }
    let value = evaluated(expr, &[])?.1.ok_or_else(|| error().help("write it as `zeta(m)^k`"))?;
    signs::turns_of_root(value, &mut Budget::new())
        .at(expr.span)?
        .ok_or_else(|| error().help("write it as `zeta(m)^k`"))
}

/// The name t and the order m, if the expression is Φ_m(t).
pub(super) fn cyclotomic_order(expr: &Expr, words: &[String]) -> Option<(Word, Int)> {
    let word = expr.find(&|node| matches!(node, Node::Name(_)))?.name()?;
    let (roles, value) = evaluated(expr, words).ok()?;
    let is_in_one_root = roles.numbers.is_empty() && matches!(roles.unknowns[..], [Unknown { kind: Kind::Root, .. }]);
    Some((word, cyclotomy::order_of(&value.filter(|_| is_in_one_root)?, &mut Budget::new())?))
}
