//! Linear forms: the arguments of sines, the sides of conditions, exponents, and whole-number arguments.

use smallvec::{SmallVec, smallvec};

use crate::arith::{Int, Rational};
use crate::read::error::{InputError, Result, Span};
use crate::read::limits::{Budget, Excess, Placed, TERM_STEPS};
use crate::read::tree::{Expr, Node, Word};

/// What a rational number multiplies: `name · π^pi · i`, each if present.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit {
    pub(super) name: Option<Word>,
    /// Whether it has 1/name in place of the name.
    pub(super) inverse: bool,
    pub(super) pi: i32,
    pub(super) imaginary: bool,
    /// Whether a factor π came from a degree sign. It changes no value, only how the name is shown.
    pub(super) degrees: bool,
}

/// A sum of rational multiples of distinct units. A name that cancels stays, with coefficient 0.
#[derive(Clone, Debug)]
pub(super) struct Form(pub(super) SmallVec<[(Unit, Rational); 1]>);

pub(super) fn number(digits: &str) -> Rational {
    digits.parse::<Int>().expect("the parser keeps only digits").into()
}

impl Form {
    pub(super) fn of(expr: &Expr, budget: &mut Budget) -> Result<Form> {
        let single = |unit, value| Ok(Form(smallvec![(unit, value)]));
        let (one, span) = (Unit::default(), expr.span);
        match &expr.node {
            Node::Number(digits) => single(one, number(digits)),
            Node::Integer(n) => single(one, n.clone().into()),
            Node::Name(word) => single(Unit { name: Some(*word), ..one }, Rational::ONE),
            Node::Pi => single(Unit { pi: 1, ..one }, Rational::ONE),
            Node::Degree => single(Unit { pi: 1, degrees: true, ..one }, Rational::new(1, 180)),
            Node::ImaginaryUnit => single(Unit { imaginary: true, ..one }, Rational::ONE),
            Node::Negative(inner) => {
                let mut form = Form::of(inner, budget)?;
                form.0.iter_mut().try_for_each(|part| budget.negate(&mut part.1)).at(span)?;
                Ok(form)
            }
            Node::Reciprocal(inner) => Form::of(inner, budget)?.power(&-Int::ONE, span, budget),
            Node::Power(pair) => Form::of(&pair[0], budget)?.power(&integer(&pair[1], budget)?, span, budget),
            Node::Sum(terms) => {
                let mut parts = SmallVec::new();
                for term in terms {
                    parts.extend(Form::of(term, budget)?.0);
                }
                Form::merged(parts, budget).at(span)
            }
            Node::Product(factors) => {
                factors[1..].iter().try_fold(Form::of(&factors[0], budget)?, |product, factor| {
                    product.times(&Form::of(factor, budget)?, span, budget)
                })
            }
            Node::Call(function, _) => Err(InputError::new(
                span,
                format!("`{}` cannot stand here, where a rational linear form is needed", function.name()),
            )),
            Node::List(_) | Node::Chain(_) | Node::Schema(..) => Err(not_a_number(expr)),
        }
    }

    fn merged(mut parts: SmallVec<[(Unit, Rational); 1]>, budget: &mut Budget) -> std::result::Result<Form, Excess> {
        parts.sort_by_key(|part| part.0);
        let mut merged: SmallVec<[(Unit, Rational); 1]> = SmallVec::new();
        for (unit, value) in parts {
            match merged.last_mut().filter(|last| last.0 == unit) {
                Some(last) => last.1 = budget.add(&last.1, &value)?,
                None => merged.push((unit, value)),
            }
        }
        budget.spend(merged.len() as u64 * TERM_STEPS / 4)?;
        Ok(Form(merged))
    }

    /// The parts that count: those with a name, and the constants that are not 0.
    pub(super) fn parts(&self) -> impl Iterator<Item = &(Unit, Rational)> {
        self.0.iter().filter(|(unit, value)| unit.name.is_some() || !value.is_zero())
    }

    fn times(&self, other: &Form, span: Span, budget: &mut Budget) -> Result<Form> {
        budget.spend((self.0.len() * other.0.len()) as u64 * TERM_STEPS).at(span)?;
        let mut parts = SmallVec::new();
        for ((a, x), (b, y)) in self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b))) {
            let cancels = a.name == b.name && a.inverse != b.inverse;
            if a.name.is_some() && b.name.is_some() && !cancels {
                return Err(match a.inverse != b.inverse {
                    true => InputError::new(span, "this divides one unknown by another, where a linear form is needed")
                        .help("for `sin(k*pi/n)` write `sin(pi*a)`, and ask for `--count` or `--order-dividing`"),
                    false => InputError::new(span, "this multiplies two unknowns, where a linear form is needed"),
                });
            }
            let value = budget.multiply(x, y).at(span)?;
            let (name, imaginary, degrees) =
                (a.name.or(b.name).filter(|_| !cancels), a.imaginary != b.imaginary, a.degrees || b.degrees);
            let inverse = name.is_some() && (a.inverse || b.inverse);
            parts.push((
                Unit { name, inverse, pi: a.pi + b.pi, imaginary, degrees },
                if a.imaginary && b.imaginary { -value } else { value },
            ));
        }
        Form::merged(parts, budget).at(span)
    }

    fn power(self, exponent: &Int, span: Span, budget: &mut Budget) -> Result<Form> {
        if exponent.is_one() {
            return Ok(self);
        }
        let parts: SmallVec<[_; 1]> = self.parts().collect();
        match parts[..] {
            [] if *exponent > Int::ZERO => Ok(self.clone()),
            [] if exponent.is_zero() => Ok(Form(smallvec![(Unit::default(), Rational::ONE)])),
            [] => Err(division_by_zero(span)),
            [(unit, value)]
                if unit.name.is_none() && (unit.pi == 0 || (unit.pi.abs() == 1 && exponent.bits() <= 2)) =>
            {
                let value = budget.power(value, exponent).at(span)?;
                let quarter_turns = if unit.imaginary { exponent.residue(4) } else { 0 };
                let pi = exponent.to_i64().filter(|_| unit.pi != 0).map_or(0, |k| unit.pi * k as i32);
                let unit = Unit { pi, imaginary: quarter_turns % 2 == 1, ..*unit };
                Ok(Form(smallvec![(unit, if quarter_turns >= 2 { -value } else { value })]))
            }
            [(unit, value)] if *exponent == -Int::ONE && unit.pi == 0 && !unit.imaginary && !value.is_zero() => {
                Ok(Form(smallvec![(Unit { inverse: !unit.inverse, ..*unit }, budget.power(value, exponent).at(span)?)]))
            }
            _ => Err(InputError::new(span, "this power or division is not linear, and a linear form is needed here")),
        }
    }

    /// The constant term and the coefficient of each name that occurs, if the form has no other part.
    pub(super) fn affine(&self) -> Option<(Rational, Vec<(Word, Rational)>)> {
        let (mut constant, mut slopes) = (Rational::ZERO, Vec::new());
        for (unit, value) in self.parts() {
            match unit.name {
                _ if unit.pi != 0 || unit.imaginary || unit.inverse => return None,
                None if constant.is_zero() => constant = value.clone(),
                None => constant += value,
                Some(word) => slopes.push((word, value.clone())),
            }
        }
        Some((constant, slopes))
    }
}

pub(in crate::read) fn integer(expr: &Expr, budget: &mut Budget) -> Result<Int> {
    match Form::of(expr, budget)?.affine() {
        Some((value, slopes)) if value.is_integer() && slopes.is_empty() => Ok(value.numerator().clone()),
        _ => Err(InputError::new(expr.span, "a whole number is needed here")),
    }
}

pub(super) fn division_by_zero(span: Span) -> InputError {
    InputError::new(span, "this divides by zero")
}

pub(super) fn not_a_number(expr: &Expr) -> InputError {
    let what = if expr.signs().is_empty() { "a list" } else { "a relation" };
    InputError::new(expr.span, format!("{what} stands here, where a number is needed"))
}
