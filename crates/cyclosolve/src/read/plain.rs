//! A tree in the plain syntax, with the brackets that make it read back the same.

use super::tree::{Document, Expr, Function, Node, Sign, Word};
use super::vocabulary::{Meaning, meaning};
use crate::problem::Statement;

impl Document<'_> {
    /// An unknown that would be read as a constant has to be declared, and then all are, to keep their order.
    pub(super) fn plain_lines(&self, statement: &Statement) -> Vec<String> {
        let unknowns = &statement.unknowns;
        let mut names: Vec<&str> = self.declared.iter().map(|&(word, _)| self.words[word as usize].as_str()).collect();
        if unknowns
            .iter()
            .any(|unknown| meaning(&unknown.name) == Meaning::Zeta && !names.contains(&unknown.name.as_str()))
        {
            names = unknowns.iter().map(|unknown| unknown.name.as_str()).collect();
        }
        let declaration = (!names.is_empty()).then(|| format!("unknowns {}", names.join(", ")));
        let rationals = Vec::from_iter(self.rationals.iter().map(|&(word, _)| self.words[word as usize].as_str()));
        let rationals = (!rationals.is_empty()).then(|| format!("rational {}", rationals.join(", ")));
        declaration
            .into_iter()
            .chain(rationals)
            .chain(self.relations.iter().map(|relation| self.plain_line(relation, statement)))
            .collect()
    }

    /// `n = 0` would be read as the definition of an integer n, so such a condition is written `1*n = 0`.
    fn plain_line(&self, relation: &Expr, statement: &Statement) -> String {
        let is_integer = |word: Word| {
            statement.numbers.has_divisors || statement.numbers.parameters.contains(&self.words[word as usize])
        };
        match (relation.signs(), relation.children()) {
            ([Sign::Equal], [name, value]) if name.name().is_some_and(is_integer) && !value.has_name() => {
                format!("1*{}", plain(relation, &self.words))
            }
            _ => plain(relation, &self.words),
        }
    }
}

pub(super) fn plain(expr: &Expr, words: &[String]) -> String {
    let mut printer = Printer { words, out: String::new() };
    printer.write(expr, Binding::Sum);
    printer.out
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

struct Printer<'w> {
    words: &'w [String],
    out: String,
}

impl Printer<'_> {
    fn write(&mut self, expr: &Expr, needed: Binding) {
        let binding = match expr.node {
            Node::Sum(_) | Node::Negative(_) | Node::Chain(_) => Binding::Sum,
            Node::Product(_) | Node::Reciprocal(_) => Binding::Product,
            Node::Power(_) => Binding::Power,
            _ => Binding::Atom,
        };
        if binding < needed {
            self.out.push('(');
        }
        match &expr.node {
            Node::Number(digits) => self.out.push_str(digits),
            Node::Integer(n) => self.out.push_str(&n.to_string()),
            Node::Name(word) => self.out.push_str(&self.words[*word as usize]),
            Node::Pi => self.out.push_str("pi"),
            Node::Degree => self.out.push_str("deg"),
            Node::ImaginaryUnit => self.out.push('I'),
            Node::Negative(inner) => self.after("-", inner, Binding::Product),
            Node::Reciprocal(inner) => self.after("/", inner, Binding::Power),
            Node::Sum(terms) => self.sum(terms),
            Node::Product(factors) => self.product(factors),
            Node::Power(pair) => {
                self.write(&pair[0], Binding::Atom);
                self.after("^", &pair[1], Binding::Atom);
            }
            Node::Call(Function::Determinant, rows) => self.list("det([", rows, "])"),
            Node::Call(function, arguments) => {
                self.out.push_str(function.name());
                self.list("(", arguments, ")");
            }
            Node::List(items) | Node::Schema(_, items) => self.list("[", items, "]"),
            Node::Chain(chain) => {
                self.write(&chain.sides[0], Binding::Sum);
                for (sign, side) in chain.signs.iter().zip(&chain.sides[1..]) {
                    self.after(sign.spaced(), side, Binding::Sum);
                }
            }
        }
        if binding < needed {
            self.out.push(')');
        }
    }

    fn after(&mut self, text: &str, expr: &Expr, needed: Binding) {
        self.out.push_str(text);
        self.write(expr, needed);
    }

    fn sum(&mut self, terms: &[Expr]) {
        for (i, term) in terms.iter().enumerate() {
            match &term.node {
                Node::Negative(inner) => self.after(if i == 0 { "-" } else { " - " }, inner, Binding::Product),
                _ => self.after(if i == 0 { "" } else { " + " }, term, Binding::Product),
            }
        }
    }

    fn product(&mut self, factors: &[Expr]) {
        self.write(&factors[0], Binding::Product);
        for factor in &factors[1..] {
            match factor.node {
                Node::Degree => self.out.push('°'),
                Node::Reciprocal(_) => self.write(factor, Binding::Product),
                _ => self.after("*", factor, Binding::Power),
            }
        }
    }

    fn list(&mut self, open: &str, items: &[Expr], close: &str) {
        self.out.push_str(open);
        for (i, item) in items.iter().enumerate() {
            self.after(if i == 0 { "" } else { ", " }, item, Binding::Sum);
        }
        self.out.push_str(close);
    }
}

impl Sign {
    fn spaced(self) -> &'static str {
        match self {
            Sign::Equal => " = ",
            Sign::Unequal => " != ",
            Sign::Less => " < ",
            Sign::AtMost => " <= ",
            Sign::Greater => " > ",
            Sign::AtLeast => " >= ",
        }
    }
}

impl Function {
    pub(super) fn name(self) -> &'static str {
        match self {
            Function::Sin => "sin",
            Function::Cos => "cos",
            Function::Tan => "tan",
            Function::Cot => "cot",
            Function::Sec => "sec",
            Function::Csc => "csc",
            Function::Exp => "exp",
            Function::Sqrt => "sqrt",
            Function::Zeta => "zeta",
            Function::Conjugate => "conjugate",
            Function::Real => "Re",
            Function::Imaginary => "Im",
            Function::Modulus => "abs",
            Function::Cyclotomic => "cyclotomic",
            Function::Determinant => "det",
        }
    }
}
