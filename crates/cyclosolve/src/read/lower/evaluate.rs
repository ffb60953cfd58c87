//! The value of an expression, as a quotient of Laurent polynomials in the system's coordinates.

use smallvec::{SmallVec, smallvec};

use super::linear::{self, Form, division_by_zero, not_a_number};
use super::quotient::{Field, Parts, Quotient};
use super::roles::Roles;
use super::sum::{Powers, Sum, Summand};
use super::{cyclotomy, radicals, signs};
use crate::arith::{Int, Rational};
use crate::read::error::{InputError, Result, Span};
use crate::read::limits::Placed;
use crate::read::tree::{Expr, Function, Node, Word};

pub(super) struct Evaluator<'r> {
    pub(super) roles: &'r Roles,
    pub(super) field: Field,
}

fn root(turns: Rational) -> Summand {
    Summand::constant(turns, Rational::ONE)
}

fn odd_modulus(span: Span) -> InputError {
    InputError::new(span, "a modulus can stand only in an even power, or in an equation such as `|f| = 2|g|`")
        .help("square the equation, and test the solutions")
}

impl Evaluator<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Result<Quotient> {
        let span = expr.span;
        match &expr.node {
            Node::Number(digits) => Ok(Summand::constant(Rational::ZERO, linear::number(digits)).into()),
            Node::Integer(n) => Ok(Summand::constant(Rational::ZERO, n.clone().into()).into()),
            Node::Name(word) => match self.roles.coordinates[*word as usize] {
                Some(j) => Ok(Summand::new(smallvec![(j, Int::ONE)], Rational::ZERO, Rational::ONE).into()),
                None => Err(InputError::new(
                    span,
                    "this name is in an exponent elsewhere, so it is a parameter and can stand only there",
                )),
            },
            Node::ImaginaryUnit => Ok(root(Rational::new(1, 4)).into()),
            Node::Negative(inner) => self.value(inner)?.negated(&mut self.field.budget).at(span),
            Node::Reciprocal(inner) => self.reciprocal(inner),
            Node::Sum(terms) => {
                let mut parts = Parts::default();
                for term in terms {
                    parts.add(self.value(term)?).at(span)?;
                }
                self.field.sum(parts).at(span)
            }
            Node::Product(factors) => self.product(factors, span, Self::value),
            Node::Power(pair) => self.power(&pair[0], &pair[1], false, span),
            Node::Call(function, arguments) => self.call(*function, arguments, span),
            Node::Pi | Node::Degree => Err(InputError::new(span, "π can stand only in an angle")),
            Node::List(_) | Node::Chain(_) | Node::Schema(..) => Err(not_a_number(expr)),
        }
    }

    /// Divides by a product or a power factor by factor, so that the poles stay short.
    fn reciprocal(&mut self, expr: &Expr) -> Result<Quotient> {
        match &expr.node {
            Node::Product(factors) => self.product(factors, expr.span, Self::reciprocal),
            Node::Power(pair) => self.power(&pair[0], &pair[1], true, expr.span),
            _ => {
                let value = self.value(expr)?;
                self.inverse(value, expr.span)
            }
        }
    }

    fn inverse(&mut self, value: Quotient, span: Span) -> Result<Quotient> {
        self.field.inverse(value).at(span)?.ok_or_else(|| division_by_zero(span))
    }

    fn product(
        &mut self,
        factors: &[Expr],
        span: Span,
        each: fn(&mut Self, &Expr) -> Result<Quotient>,
    ) -> Result<Quotient> {
        let (mut singles, mut product) = (Vec::new(), None);
        for factor in factors {
            let mut factor = each(self, factor)?;
            if factor.as_summand().is_some() {
                singles.append(&mut factor.above.0);
                if singles.len() == 1024 {
                    singles = vec![Summand::product(&singles, &mut self.field.budget).at(span)?];
                }
            } else {
                product = Some(if let Some(product) = product {
                    self.field.product(&product, &factor).at(span)?
                } else {
                    factor
                });
            }
        }
        if singles.is_empty() {
            return Ok(product.unwrap_or_default());
        }
        let single = Summand::product(&singles, &mut self.field.budget).at(span)?.into();
        if let Some(product) = product { self.field.product(&product, &single).at(span) } else { Ok(single) }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, inverted: bool, span: Span) -> Result<Quotient> {
        let error = |message: &str| InputError::new(exponent.span, message);
        let form = Form::of(exponent, &mut self.field.budget)?;
        let (constant, mut slopes) =
            form.affine().ok_or_else(|| error("an exponent must be rational, and linear in the parameters"))?;
        slopes.retain(|slope| !slope.1.is_zero());
        if !slopes.is_empty() || !constant.is_integer() {
            let base = self.value(base)?;
            let power = match slopes.is_empty() {
                true => self.fractional_power(base, &constant, span)?,
                false => self.parametric_power(&base, &constant, &slopes, span)?,
            };
            return if inverted { self.inverse(power, span) } else { Ok(power) };
        }
        let k = constant.numerator();
        if let Node::Call(Function::Modulus, inner) = &base.node
            && !k.is_odd()
        {
            let mut square = self.norm(&inner[0])?;
            if k.is_negative() != inverted {
                square = self.inverse(square, span)?;
            }
            return self.field.power(&square, &k.abs().div_exact(&Int::TWO)).at(span);
        }
        let mut value =
            if k.is_negative() || (inverted && !k.is_zero()) { self.reciprocal(base)? } else { self.value(base)? };
        if k.is_negative() && inverted {
            // 1/f^(−k) is f^k, away from the zeros of f.
            value = self.inverse(value, span)?;
        }
        self.field.power(&value, &k.abs()).at(span)
    }

    /// (x^a)^(b·n + c) is x^(a·c) · (x^n)^(a·b), and likewise for several unknowns and parameters.
    fn parametric_power(
        &mut self,
        base: &Quotient,
        constant: &Rational,
        slopes: &[(Word, Rational)],
        span: Span,
    ) -> Result<Quotient> {
        let is_bare = |base: &&Summand| base.coefficient == Rational::ONE && base.monomial.phase.is_zero();
        let Some(own) = base.as_summand().filter(is_bare).map(|base| &base.monomial.powers) else {
            let error = InputError::new(span, "only a product of powers of the unknowns can be raised to a parameter");
            return Err(error.help("for `(-1)^n`, solve even and odd n apart, with `2*n` and `2*n + 1`"));
        };
        if !constant.is_integer() || slopes.iter().any(|slope| !slope.1.is_integer()) {
            return Err(InputError::new(span, "an exponent with a parameter must have whole coefficients"));
        }
        let mut powers = Powers::new();
        for (j, a) in own {
            let moving = slopes.iter().map(|(word, slope)| (self.roles.power(*j, *word), slope));
            for (place, factor) in moving.chain([(Some(*j), constant)]).filter(|(_, factor)| !factor.is_zero()) {
                let place =
                    place.ok_or_else(|| InputError::new(span, "this multiplies two parameters in an exponent"))?;
                powers
                    .push((place, self.field.budget.multiply(factor, &a.clone().into()).at(span)?.numerator().clone()));
            }
        }
        powers.sort();
        Ok(Summand::new(powers, Rational::ZERO, Rational::ONE).into())
    }

    /// The principal value of a power of a constant.
    fn fractional_power(&mut self, base: Quotient, exponent: &Rational, span: Span) -> Result<Quotient> {
        let [above, below] = self.constant_parts(base.clone(), span)?.ok_or_else(|| {
            InputError::new(span, "a root of this has several values")
                .help("take roots only of numbers; for `x^(1/2)`, put `x = y^2`")
        })?;
        // With d = |below|², the root of above/below is that of above·conj(below)·d^(k − 1), over d.
        let (budget, degree) = (&mut self.field.budget, exponent.denominator());
        let (mut radicand, mut divisor) = (above, Sum::one());
        if below != Sum::one() {
            let conjugate = below.conjugate(budget).at(span)?;
            divisor = below.times(&conjugate, budget).at(span)?;
            let scale = divisor.power(&(degree - Int::ONE), budget).and_then(|power| power.times(&conjugate, budget));
            radicand = scale.and_then(|scale| radicand.times(&scale, budget)).at(span)?;
        }
        let root = radicals::principal_root(radicand, degree, budget).at(span)?.ok_or_else(|| {
            let error = InputError::new(
                span,
                "this radical is not cyclotomic: it is not a sum of roots of unity with rational coefficients",
            );
            error.help("raise the equation to a power that removes it, and test the solutions")
        })?;
        let divisor = self.inverse(divisor.into(), span)?;
        let root = self.field.product(&root.into(), &divisor).at(span)?;
        let fraction = self.field.power(&root, &exponent.numerator().modulo(degree)).at(span)?;
        let base = if exponent.is_negative() { self.inverse(base, span)? } else { base };
        self.field
            .power(&base, &exponent.floor().abs())
            .and_then(|whole| self.field.product(&fraction, &whole))
            .at(span)
    }

    /// The numerator and denominator of a value that has no unknown.
    fn constant_parts(&mut self, value: Quotient, span: Span) -> Result<Option<[Sum; 2]>> {
        let below = self.field.denominator(&value).at(span)?;
        let parts = [value.above.simplified(&mut self.field.budget).at(span)?.0, below];
        Ok(parts.iter().all(Sum::is_constant).then_some(parts))
    }

    /// |f|², for roots of unity.
    pub(super) fn norm(&mut self, expr: &Expr) -> Result<Quotient> {
        let value = self.value(expr)?;
        self.field.conjugate(&value).and_then(|conjugate| self.field.product(&value, &conjugate)).at(expr.span)
    }

    /// The square of a side that is not negative: a product of moduli and of such constants. Two of these are equal
    /// exactly if their squares are.
    pub(super) fn square_of_size(&mut self, expr: &Expr) -> Result<Quotient> {
        let span = expr.span;
        match &expr.node {
            Node::Call(Function::Modulus, inner) => self.norm(&inner[0]),
            Node::Product(factors) if expr.has_name() => self.product(factors, span, Self::square_of_size),
            Node::Reciprocal(inner) => self.square_of_size(inner).and_then(|square| self.inverse(square, span)),
            _ => {
                let value = self.value(expr)?;
                let Some([above, below]) = self.constant_parts(value.clone(), span)? else {
                    return Err(odd_modulus(span));
                };
                let budget = &mut self.field.budget;
                let ray = below.conjugate(budget).and_then(|conjugate| above.times(&conjugate, budget));
                if !ray.and_then(|ray| signs::is_size(&ray, budget)).at(span)? {
                    return Err(InputError::new(span, "this is compared with a modulus, and is negative or not real"));
                }
                self.field.product(&value, &value).at(span)
            }
        }
    }

    fn call(&mut self, function: Function, arguments: &[Expr], span: Span) -> Result<Quotient> {
        match function {
            Function::Exp => Ok(self.exponential(&arguments[0])?.into()),
            Function::Sqrt => {
                let radicand = self.value(&arguments[0])?;
                self.fractional_power(radicand, &Rational::HALF, span)
            }
            Function::Zeta => Ok(root(Rational::new(1, self.order(&arguments[0])?)).into()),
            Function::Conjugate => {
                let value = self.value(&arguments[0])?;
                self.field.conjugate(&value).at(span)
            }
            Function::Real | Function::Imaginary => {
                // Re f is the sum of f/2 and its conjugate, and Im f is Re(f/i).
                let half =
                    Summand::constant(Rational::new(-i32::from(function == Function::Imaginary), 4), Rational::HALF);
                let (value, mut parts) = (self.value(&arguments[0])?, Parts::default());
                let half = self.field.product(&value, &half.into()).at(span)?;
                let conjugate = self.field.conjugate(&half).at(span)?;
                parts.add(half).and(parts.add(conjugate)).and_then(|()| self.field.sum(parts)).at(span)
            }
            Function::Modulus if arguments[0].has_name() => Err(odd_modulus(span)),
            Function::Modulus => {
                self.norm(&arguments[0]).and_then(|square| self.fractional_power(square, &Rational::HALF, span))
            }
            Function::Cyclotomic => {
                let (order, value) = (self.order(&arguments[0])?, self.value(&arguments[1])?);
                let (coefficients, stretch) = cyclotomy::cyclotomic(&order, &mut self.field.budget).at(span)?;
                self.field
                    .power(&value, &stretch)
                    .and_then(|value| self.field.polynomial_at(&coefficients, &value))
                    .at(span)
            }
            Function::Determinant => {
                let row = |row: &Expr| row.children().iter().map(|entry| self.value(entry)).collect();
                let rows = arguments.iter().map(row).collect::<Result<Vec<_>>>()?;
                self.field.determinant(&rows).at(span)
            }
            _ => self.trigonometric(function, &arguments[0], span),
        }
    }

    fn order(&mut self, expr: &Expr) -> Result<Int> {
        let order = linear::integer(expr, &mut self.field.budget)?;
        if order > Int::ZERO { Ok(order) } else { Err(InputError::new(expr.span, "an order must be at least 1")) }
    }

    /// exp(iθ), for the angle θ that is the argument of a sine, or −i times that of an exponential.
    fn exponential(&mut self, argument: &Expr) -> Result<Summand> {
        let (budget, span) = (&mut self.field.budget, argument.span);
        let mut factors: SmallVec<[Summand; 2]> = smallvec![root(Rational::ZERO)];
        for (unit, value) in Form::of(argument, budget)?.parts().filter(|part| !part.1.is_zero()) {
            let Some(word) = unit.name else {
                factors.push(root(budget.multiply(value, &Rational::HALF).at(span)?));
                continue;
            };
            let j = self.roles.coordinates[word as usize].expect("every name in an angle is an unknown");
            let unknown = &self.roles.unknowns[j as usize];
            let exponent = budget.multiply(value, &(&unknown.scale * unknown.kind.per_half_turn()).into()).at(span)?;
            factors.push(Summand::new(smallvec![(j, exponent.numerator().clone())], Rational::ZERO, Rational::ONE));
        }
        Summand::product(&factors, budget).at(span)
    }

    fn trigonometric(&mut self, function: Function, argument: &Expr, span: Span) -> Result<Quotient> {
        let z = self.exponential(argument)?;
        let budget = &mut self.field.budget;
        let pair = [z.power(&-Int::ONE, budget).at(span)?, z];
        // cos = (1/z + z)/2 and sin = (i/z − iz)/2.
        let mut wave = |is_sine: bool| {
            let halves =
                [1, -1].map(|side| Summand::constant(Rational::new(side * i32::from(is_sine), 4), Rational::HALF));
            let terms =
                pair.iter().zip(&halves).map(|(z, half)| z.times(half, budget)).collect::<std::result::Result<_, _>>();
            terms.and_then(|terms| Sum::new(terms, budget)).map(Quotient::from).at(span)
        };
        let (above, below) = match function {
            Function::Sin => return wave(true),
            Function::Cos => return wave(false),
            Function::Tan => (wave(true)?, wave(false)?),
            Function::Cot => (wave(false)?, wave(true)?),
            _ => (Sum::one().into(), wave(function == Function::Csc)?),
        };
        let below = self.field.inverse(below).at(span)?;
        let below =
            below.ok_or_else(|| InputError::new(span, format!("`{}` has a pole at this angle", function.name())))?;
        self.field.product(&above, &below).at(span)
    }
}
