//! Problems that are given as terms. They become the tree that their text would give, so the meaning and the limits
//! are the same.

use super::error::{InputError, Result, Span, excerpt};
use super::limits::{Excess, MAX_BITS, MAX_TOKENS, SHALLOW, check_size};
use super::tree::{Document, Expr, Function, Node, Sign};
use super::{lower, parser};
use crate::arith::{Int, Rational};
use crate::problem::Statement;

/// A coefficient times a monomial, for [`Problem::from_terms`](crate::Problem::from_terms).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    coefficient: Rational,
    turns: Rational,
    exponents: Vec<Int>,
}

impl Term {
    /// The term with this coefficient, and an exponent for each variable.
    pub fn new(coefficient: impl Into<Rational>, exponents: impl IntoIterator<Item = impl Into<Int>>) -> Term {
        let exponents = exponents.into_iter().map(Into::into).collect();
        Term { coefficient: coefficient.into(), turns: Rational::ZERO, exponents }
    }

    /// The term times the root of unity exp(2πi·`turns`).
    #[must_use]
    pub fn times_root(self, turns: &Rational) -> Term {
        Term { turns: (self.turns + turns).fractional_part(), ..self }
    }

    fn numbers(&self) -> impl Iterator<Item = &Int> {
        let fractions = [&self.coefficient, &self.turns].into_iter();
        fractions.flat_map(|x| [x.numerator(), x.denominator()]).chain(&self.exponents)
    }

    fn tree(&self) -> Expr<'static> {
        let at = |node: Node<'static>| node.at(Span::default());
        let size = |n: &Int| at(Node::Integer(n.abs()));

        let power = |base, k: &Int| {
            if k.is_one() { at(base) } else { at(Node::Power([at(base), Node::integer(k, Span::default())].into())) }
        };
        let root = Node::Call(Function::Zeta, [size(self.turns.denominator())].into());
        let bases = std::iter::once((root, self.turns.numerator())).chain((0..).map(Node::Name).zip(&self.exponents));
        let mut factors: Vec<Expr> = bases.filter(|(_, k)| !k.is_zero()).map(|(base, k)| power(base, k)).collect();
        let (above, below) = (self.coefficient.numerator(), self.coefficient.denominator());
        if !below.is_one() {
            factors.insert(0, at(Node::quotient(size(above), size(below))));
        } else if factors.is_empty() || !above.abs().is_one() {
            factors.insert(0, size(above));
        }
        let product = Expr::joined(factors, Node::Product);
        if above.is_negative() { at(Node::Negative(product.into())) } else { product }
    }
}

/// Whether a word can be declared as an unknown, and is then read as just that.
pub(super) fn is_name(name: &str) -> bool {
    let text = format!("{name} - 1\nunknowns {name}");
    let read = parser::document(&text, &[], SHALLOW).and_then(|document| lower::statement(&document));
    read.is_ok_and(|(statement, _)| statement.coordinate_names() == [name])
}

/// The equations f = 0 in these unknowns.
pub(crate) fn from_terms(names: Vec<String>, equations: &[Vec<Term>]) -> Result<Statement> {
    let is_letter = |name: &String| {
        matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes(), [c] if c.is_ascii_alphabetic())
            && !["e", "E", "i", "I"].contains(&name.as_str())
    };
    for (j, name) in names.iter().enumerate() {
        if names[..j].contains(name) || !is_letter(name) && !is_name(name) {
            let error = InputError::whole(format!("`{}` cannot be the name of an unknown", excerpt(name, 40)));
            return Err(error.help("it is repeated, reserved, or not a plain name"));
        }
    }
    let (mut relations, mut is_used, mut tokens) = (Vec::new(), vec![false; names.len()], 0);
    for (terms, i) in equations.iter().zip(1..) {
        for (term, j) in terms.iter().zip(1..) {
            let within = |error: InputError| Err(error.without_place().within(&format!("equation {i}, term {j}")));
            let (given, needed) = (term.exponents.len(), names.len());
            if given != needed {
                return within(InputError::whole(format!("expected {needed} exponents, found {given}")));
            } else if term.numbers().any(|n| n.bits() > MAX_BITS) {
                return within(Excess::Digits.at(Span::default()));
            }
            is_used.iter_mut().zip(&term.exponents).for_each(|(is_used, exponent)| *is_used |= !exponent.is_zero());
        }
        let zero = || Node::Integer(Int::ZERO).at(Span::default());
        let sum =
            if terms.is_empty() { zero() } else { Expr::joined(terms.iter().map(Term::tree).collect(), Node::Sum) };
        tokens += leaves(&sum) * 2;
        relations.push(Node::chain(vec![sum, zero()], vec![Sign::Equal]).at(Span::default()));
    }
    if tokens > MAX_TOKENS {
        return Err(Excess::Tokens.at(Span::default()).without_place());
    }
    // The names are declared only where the text alone might give others, or another order.
    let is_evident = names.iter().all(is_letter)
        && !is_used.contains(&false)
        && names.is_sorted_by(|a, b| lower::natural_order(a, b).is_lt());
    let declared = (0..if is_evident { 0 } else { names.len() as u32 }).map(|word| (word, Span::default())).collect();
    let (statement, _) =
        lower::statement(&Document { words: names, declared, rationals: Vec::new(), relations, doubts: Vec::new() })
            .map_err(InputError::without_place)?;
    check_size(&statement.understood.join("\n")).map(|()| statement)
}

fn leaves(expr: &Expr) -> usize {
    expr.children().iter().map(leaves).sum::<usize>().max(1)
}
