//! What each name stands for, and which relations are conditions on real angles.
//!
//! A name in the argument of a sine is an angle, or an integer if it divides that; one in an exponent is a parameter. A relation with a bare π or
//! a bare angle is a condition, and all its names are then angles. Every other name is a root of unity.

use std::cmp::Ordering;
use std::collections::{BTreeSet, VecDeque};

use super::linear::{Form, Unit};
use crate::arith::Int;
use crate::problem::{Kind, Numbers, Unknown};
use crate::read::error::{InputError, Result, Span, excerpt};
use crate::read::limits::{Budget, Excess, MAX_UNKNOWNS, Placed};
use crate::read::tree::{Document, Expr, Function, Node, Word};

pub(super) struct Roles {
    pub(super) unknowns: Vec<Unknown>,
    /// For each word that is an unknown, a rational one too, its index.
    pub(super) coordinates: Vec<Option<u32>>,
    /// Still without their conditions.
    pub(super) numbers: Numbers,
    pub(super) parameters: Vec<Word>,
    /// For each relation that is a condition: what it is about, and its sides.
    pub(super) conditions: Vec<Option<(Subject, Vec<Form>)>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Angles,
    Integers,
    Rationals,
}

#[derive(Clone, Default)]
struct Usage {
    first: Option<Span>,
    angle: Option<(Kind, Int)>,
    /// Where it first stands in an exponent, and where it first divides an angle.
    as_parameter: Option<Span>,
    as_divisor: Option<Span>,
    is_rational: bool,
    /// The relations in which it stands outside every sine and exponent.
    bare_in: Vec<u32>,
}

struct Survey<'d, 'b> {
    words: &'d [String],
    usages: Vec<Usage>,
    /// Each name in the base of a power, with each name in its exponent.
    powers: BTreeSet<(Word, Word)>,
    /// The relations that must be conditions, and are still to be read as such.
    queue: VecDeque<u32>,
    budget: &'b mut Budget,
}

impl Roles {
    pub(super) fn of(document: &Document, budget: &mut Budget) -> Result<Roles> {
        let Document { words, declared, rationals, relations, .. } = document;
        let mut usages = vec![Usage::default(); words.len()];
        rationals.iter().for_each(|rational| usages[rational.0 as usize].is_rational = true);
        let mut survey = Survey { words, usages, powers: BTreeSet::new(), queue: VecDeque::new(), budget };
        for (relation, index) in relations.iter().zip(0..) {
            survey.visit(relation, index)?;
        }
        // Those with a known angle come first, since they say in which unit their other names are.
        let with_pi = std::mem::take(&mut survey.queue);
        survey.queue = survey
            .usages
            .iter()
            .filter(|usage| usage.angle.is_some())
            .flat_map(|usage| usage.bare_in.clone())
            .collect();
        let has_numbers = survey.usages.iter().any(Usage::is_number);
        let on_numbers = |relation| if has_numbers { survey.on_numbers(relation) } else { Ok(None) };
        let (mut conditions, mut with_pi) =
            (relations.iter().map(on_numbers).collect::<Result<Vec<_>>>()?, with_pi.into_iter());
        while let Some(index) = survey.queue.pop_front().or_else(|| with_pi.next()) {
            if conditions[index as usize].is_none() {
                conditions[index as usize] = Some((Subject::Angles, survey.condition(&relations[index as usize])?));
            }
        }
        for (relation, _) in relations.iter().zip(&conditions).filter(|(_, sides)| sides.is_none()) {
            if relation.signs().iter().any(|sign| sign.is_order()) {
                return Err(survey.misplaced_inequality(relation));
            }
        }

        let mut order: Vec<Word> =
            (0..words.len() as Word).filter(|&word| survey.usages[word as usize].first.is_some()).collect();
        order.retain(|word| declared.iter().all(|declared| declared.0 != *word));
        order.sort_by(|&a, &b| natural_order(&words[a as usize], &words[b as usize]));
        order.splice(..0, declared.iter().map(|declared| declared.0));
        let is_parameter = |word: &Word| survey.usages[*word as usize].as_parameter.is_some();
        let mut parameters = Vec::from_iter((0..words.len() as Word).filter(is_parameter));
        parameters.sort_by(|&a, &b| natural_order(&words[a as usize], &words[b as usize]));
        order.retain(|word| !is_parameter(word) && !survey.usages[*word as usize].is_rational);
        survey.check_company(&order, &parameters, rationals)?;
        if order.len() + survey.powers.len() + rationals.len() > MAX_UNKNOWNS {
            return Err(Excess::Unknowns.at(Span::default()).without_place());
        }
        let (mut unknowns, mut coordinates) = (Vec::new(), vec![None; words.len()]);
        for (word, index) in order.into_iter().map(|word| word as usize).zip(0..) {
            let (kind, scale) = survey.usages[word].angle.clone().unwrap_or((Kind::Root, Int::ONE));
            unknowns.push(Unknown { name: words[word].clone(), kind, scale });
            coordinates[word] = Some(index);
        }
        let power = |&(x, n): &(Word, Word)| {
            Some((coordinates[x as usize]? as usize, parameters.iter().position(|&parameter| parameter == n)?))
        };
        let powers = Vec::from_iter(BTreeSet::from_iter(survey.powers.iter().filter_map(power)));
        for (rational, index) in rationals.iter().zip((unknowns.len() + powers.len()) as u32..) {
            coordinates[rational.0 as usize] = Some(index);
        }
        let numbers = Numbers {
            parameters: parameters.iter().map(|&word| words[word as usize].clone()).collect(),
            powers,
            has_divisors: survey.usages.iter().any(|usage| usage.as_divisor.is_some()),
            rationals: rationals.iter().map(|rational| words[rational.0 as usize].clone()).collect(),
            ..Numbers::default()
        };
        Ok(Roles { unknowns, coordinates, numbers, parameters, conditions })
    }

    /// The first coordinate that is no root of unity.
    pub(super) fn first_rational(&self) -> u32 {
        (self.unknowns.len() + self.numbers.powers.len()) as u32
    }

    /// The coordinate that is this one raised to a parameter, if that is an unknown itself.
    pub(super) fn power(&self, coordinate: u32, parameter: Word) -> Option<u32> {
        let pair = (coordinate as usize, self.parameters.iter().position(|&word| word == parameter)?);
        self.numbers.powers.binary_search(&pair).ok().map(|place| (self.unknowns.len() + place) as u32)
    }
}

impl Usage {
    fn is_integer(&self) -> bool {
        self.as_parameter.or(self.as_divisor).is_some()
    }

    fn is_number(&self) -> bool {
        self.is_integer() || self.is_rational
    }
}

impl Survey<'_, '_> {
    fn name(&self, word: Word) -> String {
        excerpt(&self.words[word as usize], 40)
    }

    fn visit(&mut self, expr: &Expr, relation: u32) -> Result<()> {
        match &expr.node {
            Node::Name(word) => {
                let usage = &mut self.usages[*word as usize];
                usage.first.get_or_insert(expr.span);
                if usage.bare_in.last() != Some(&relation) {
                    usage.bare_in.push(relation);
                }
            }
            Node::Pi | Node::Degree => self.queue.push_back(relation),
            Node::Call(function, arguments) if function.takes_angle() => self.argument(*function, &arguments[0])?,
            Node::Power(pair) => {
                self.visit(&pair[0], relation)?;
                self.exponent(&pair[0], &pair[1])?;
            }
            _ => expr.children().iter().try_for_each(|child| self.visit(child, relation))?,
        }
        Ok(())
    }

    fn exponent(&mut self, base: &Expr, expr: &Expr) -> Result<()> {
        let Some(word) = expr.name() else {
            return expr.children().iter().try_for_each(|part| self.exponent(base, part));
        };
        if self.usages[word as usize].is_rational {
            return Err(InputError::new(expr.span, "a rational unknown cannot stand in an exponent"));
        }
        self.usages[word as usize].as_parameter.get_or_insert(expr.span);
        base.visit(&mut |part| self.powers.extend(part.name().map(|unknown| (unknown, word))));
        if self.powers.len() > MAX_UNKNOWNS { Err(Excess::Unknowns.at(expr.span)) } else { Ok(()) }
    }

    /// Refuses the kinds of names that cannot share a problem.
    fn check_company(&self, unknowns: &[Word], parameters: &[Word], rationals: &[(Word, Span)]) -> Result<()> {
        let usage = |word: &Word| &self.usages[*word as usize];
        if let Some((word, span)) = parameters.first().and_then(|word| Some((*word, usage(word).as_parameter?))) {
            let has_angles = self.usages.iter().any(|usage| usage.angle.is_some());
            if has_angles || unknowns.is_empty() || !rationals.is_empty() {
                let message = format!(
                    "a parameter such as `{}` can stand only in the exponents of a problem in roots of unity, without angles or \
                     rational unknowns",
                    self.name(word)
                );
                return Err(InputError::new(span, message));
            }
        }
        let divisor = unknowns.iter().find_map(|word| Some((*word, usage(word).as_divisor?)));
        match divisor.zip(unknowns.iter().find(|word| usage(word).as_divisor.is_none())) {
            Some(((divisor, span), &other)) => {
                let (divisor, other) = (self.name(divisor), self.name(other));
                let message =
                    format!("`{divisor}` divides an angle, so every unknown must do that, and `{other}` does not");
                Err(InputError::new(span, message).help(format!("write `pi*{divisor}` for any rational multiple of π")))
            }
            None => Ok(()),
        }
    }

    /// The relation as a condition on integers or on rational unknowns, if it is one. Among the integers n that divide angles, a
    /// linear condition on the 1/n is one on their angles.
    fn on_numbers(&mut self, relation: &Expr) -> Result<Option<(Subject, Vec<Form>)>> {
        let usage = |word: Word| &self.usages[word as usize];
        let all = |test: &dyn Fn(&Usage) -> bool| {
            let is_other =
                |node: &Node| matches!(node, Node::Call(..)) || matches!(*node, Node::Name(word) if !test(usage(word)));
            relation.has_name() && relation.find(&is_other).is_none()
        };
        let is_inequality = relation.signs().iter().any(|sign| sign.is_order());
        let subject = match (all(&Usage::is_integer), is_inequality && all(&|usage| usage.is_rational)) {
            (true, _) => Subject::Integers,
            (_, true) => Subject::Rationals,
            _ => {
                let stray = bare(relation, &|word| usage(word).as_divisor.is_some()).filter(|stray| stray.has_name());
                let message =
                    "an integer that divides an angle can stand elsewhere only in a linear condition on such integers";
                return stray.map_or(Ok(None), |stray| Err(InputError::new(stray.span, message)));
            }
        };
        let sides = relation.children().iter().map(|side| Form::of(side, self.budget)).collect::<Result<Vec<_>>>()?;
        let units = Vec::from_iter(sides.iter().flat_map(Form::parts).map(|part| part.0));
        let named = || units.iter().filter_map(|unit| Some((&self.usages[unit.name? as usize], unit.inverse)));
        let are_angles = named().all(|(usage, is_inverse)| is_inverse && usage.as_divisor.is_some());
        let is_plain = units.iter().all(|unit| !unit.imaginary && unit.pi == if are_angles { units[0].pi } else { 0 });
        if !is_plain || !are_angles && named().any(|(_, is_inverse)| is_inverse) {
            return Err(InputError::new(relation.span, "this condition is not linear with rational coefficients"));
        }
        Ok(Some((if are_angles && named().next().is_some() { Subject::Angles } else { subject }, sides)))
    }

    /// The argument of a sine is a rational linear form in the angles and π; that of `exp` is i times one.
    fn argument(&mut self, function: Function, argument: &Expr) -> Result<()> {
        let error = |message: &str, help: &str| Err(InputError::new(argument.span, message).help(help));
        for (unit, value) in Form::of(argument, self.budget)?.parts() {
            if unit.imaginary != (function == Function::Exp) {
                return match function {
                    Function::Exp => {
                        error("the argument of an exponential must be imaginary", "write `exp(I*a)` or `exp(2*pi*I/5)`")
                    }
                    _ => error("an angle must be real", "take `I` out of the argument"),
                };
            }
            let (Some(word), Some(kind)) = (unit.name, kind_of(unit, 1)) else {
                if unit.name.is_none() && unit.pi == 1 {
                    continue;
                }
                return error("this angle is not a rational multiple of π", "write `pi/6` or `30°`");
            };
            let usage = &mut self.usages[word as usize];
            if usage.is_rational {
                return error(
                    "a rational unknown cannot stand in an angle",
                    "leave this name out of the line `rational`",
                );
            } else if unit.inverse && kind == Kind::Angle {
                return error("this angle is not a rational multiple of π", "write `pi/n`");
            } else if usage.angle.is_some() && usage.as_divisor.is_some() != unit.inverse {
                return error("a name divides one angle and multiplies another", "it is either an integer or an angle");
            }
            usage.first.get_or_insert(argument.span);
            usage.as_divisor = usage.as_divisor.or(unit.inverse.then_some(argument.span));
            let kind = if unit.inverse { Kind::Fraction } else { kind };
            let (known, scale) = usage.angle.get_or_insert((kind, Int::ONE));
            if (*known == Kind::Angle) != (kind == Kind::Angle) {
                let message = format!("`{}` is multiplied by π or ° in one angle and not in another", self.name(word));
                return error(&message, "it is either an angle in radians or a rational number");
            }
            let multiple = self.budget.multiply(value, &known.per_half_turn().into()).at(argument.span)?;
            *scale = self.budget.lcm(scale, multiple.denominator()).at(argument.span)?;
        }
        Ok(())
    }

    /// The sides of a condition. Every term must be a rational multiple of one power of π, which then cancels.
    fn condition(&mut self, relation: &Expr) -> Result<Vec<Form>> {
        if relation.find(&|node| matches!(node, Node::Call(..) | Node::ImaginaryUnit)).is_some() {
            return Err(self.not_linear(relation));
        }
        let mut sides = Vec::new();
        for side in relation.children() {
            let side = Form::of(side, self.budget);
            sides.push(side.map_err(|error| if error.advice().is_none() { error.help(LINEAR) } else { error })?);
        }
        let units: Vec<Unit> = sides.iter().flat_map(Form::parts).map(|part| part.0).collect();
        let units = || units.iter().copied();
        if units().any(|unit| unit.inverse || unit.name.is_some_and(|word| self.usages[word as usize].is_number())) {
            return Err(InputError::new(relation.span, "this condition is not linear in the angles alone").help(LINEAR));
        }
        let kind =
            |unit: &Unit| unit.name.and_then(|word| self.usages[word as usize].angle.as_ref()).map(|angle| angle.0);
        let mut weights = units().filter_map(|unit| match (unit.name, kind(&unit)) {
            (Some(_), None) => None,
            (_, kind) => Some(unit.pi + i32::from(kind == Some(Kind::Angle))),
        });
        let weight = weights.next().unwrap_or(1);
        let in_degrees = units().any(|unit| kind(&unit) == Some(Kind::Degrees));
        let mismatch = InputError::new(relation.span, "this compares multiples of π with numbers that are not")
            .help("with `sin(a)` write `a < pi/2`; with `sin(pi*a)`, `a < 1/2`; with `sin(a°)`, `a < 90`");
        if weights.any(|other| other != weight) {
            return Err(mismatch);
        }
        for unit in units() {
            let Some(word) = unit.name else { continue };
            let usage = &mut self.usages[word as usize];
            let kind = kind_of(&Unit { degrees: unit.degrees || in_degrees, ..unit }, weight)
                .ok_or_else(|| mismatch.clone())?;
            match &usage.angle {
                Some((known, _)) if (*known == Kind::Angle) != (kind == Kind::Angle) => return Err(mismatch),
                Some(_) => {}
                None => {
                    usage.angle = Some((kind, Int::ONE));
                    self.queue.extend(&usage.bare_in);
                }
            }
        }
        Ok(sides)
    }

    fn not_linear(&self, relation: &Expr) -> InputError {
        let (span, what) = match bare(relation, &|word| self.usages[word as usize].angle.is_some()) {
            Some(expr) => {
                (expr.span, expr.name().map_or("π".into(), |word| format!("the angle `{}`", self.name(word))))
            }
            None => (relation.span, "an angle".into()),
        };
        InputError::new(span, format!("{what} stands outside a trigonometric function here")).help(LINEAR)
    }

    fn misplaced_inequality(&self, relation: &Expr) -> InputError {
        let error = |message: &str, help: &str| InputError::new(relation.span, message).help(help);
        let is_no_number = |node: &Node| matches!(*node, Node::Name(word) if !self.usages[word as usize].is_number());
        if !relation.has_name() {
            error(
                "this inequality has no unknown",
                "leave it out; a name that is set, as by `n = 5`, stands for that number",
            )
        } else if relation.find(&is_no_number).is_none() {
            error(
                "a condition on integers or rational unknowns must be linear",
                "its coefficients must be rational too",
            )
        } else {
            error(
                "an inequality must be linear in angles",
                "roots of unity have no order; write `exp(I*a)` for one, and bound `a`, or declare a number by `rational r`",
            )
        }
    }
}

const LINEAR: &str = "an angle or π can stand bare only in a linear condition, such as `a + 2*b = pi`";

/// The first angle or π that stands outside every function of an angle.
fn bare<'e, 'a>(expr: &'e Expr<'a>, is_angle: &impl Fn(Word) -> bool) -> Option<&'e Expr<'a>> {
    match expr.node {
        Node::Pi | Node::Degree => Some(expr),
        Node::Name(word) => is_angle(word).then_some(expr),
        Node::Call(function, _) if function.takes_angle() => None,
        _ => expr.children().iter().find_map(|child| bare(child, is_angle)),
    }
}

/// What the name of a unit must be, for the unit to be a rational multiple of π^weight.
fn kind_of(unit: &Unit, weight: i32) -> Option<Kind> {
    match weight - unit.pi {
        1 => Some(Kind::Angle),
        0 => Some(if unit.degrees { Kind::Degrees } else { Kind::Fraction }),
        _ => None,
    }
}

impl Kind {
    /// The rational factor in the value of an unknown whose angle is π.
    pub(super) fn per_half_turn(self) -> Int {
        Int::from(if self == Kind::Degrees { 180 } else { 1 })
    }
}

/// Alphabetical, with numbers compared by value: x2 before x10.
pub(in crate::read) fn natural_order(a: &str, b: &str) -> Ordering {
    fn pieces(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|piece| {
            let zeros = piece.iter().take_while(|&&b| b == b'0').count();
            (if piece[0].is_ascii_digit() { piece.len() - zeros } else { 0 }, &piece[zeros..])
        })
    }
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}
