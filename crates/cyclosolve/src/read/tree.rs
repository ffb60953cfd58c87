//! The tree of a problem, which no longer shows the system it was pasted from.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::error::{InputError, Span};
use crate::arith::Int;

/// An index into [`Document::words`].
pub(crate) type Word = u32;

pub(super) struct Document<'a> {
    /// The spelling of every name, in the plain syntax.
    pub(super) words: Vec<String>,
    /// The names on an `unknowns` line, in its order.
    pub(super) declared: Vec<(Word, Span)>,
    /// Those on a `rational` line, and then one for each `in Q`.
    pub(super) rationals: Vec<(Word, Span)>,
    /// Each is a [`Node::Chain`].
    pub(super) relations: Vec<Expr<'a>>,
    /// What the writer may have meant otherwise.
    pub(super) doubts: Vec<InputError>,
}

#[derive(Clone, Debug)]
pub(super) struct Expr<'a> {
    pub(super) node: Node<'a>,
    pub(super) span: Span,
}

/// Sums and products are flat, so that the depth of a tree is bounded by the nesting of its text.
#[derive(Clone, Debug)]
pub(super) enum Node<'a> {
    /// Decimal digits, kept as text since printing a long number costs more than reading it.
    Number(Cow<'a, str>),
    /// A number that was never text. It is not negative.
    Integer(Int),
    Name(Word),
    Pi,
    /// π/180.
    Degree,
    ImaginaryUnit,
    Negative(Box<Expr<'a>>),
    /// Only a factor of a product, and never the first.
    Reciprocal(Box<Expr<'a>>),
    Sum(Box<[Expr<'a>]>),
    Product(Box<[Expr<'a>]>),
    Power(Box<[Expr<'a>; 2]>),
    /// With the right number of arguments. Those of a determinant are its rows, as lists.
    Call(Function, Box<[Expr<'a>]>),
    List(Box<[Expr<'a>]>),
    Chain(Box<Chain<'a>>),
    /// Only in the parser, which writes each out before it hands the tree on.
    Schema(Schema, Box<[Expr<'a>]>),
}

/// A short way to write something, and what its children are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Schema {
    /// A name or a function's head, and its value.
    Define,
    /// The arguments of a function that the text defines.
    Apply(Word),
    /// The indices of this stem.
    Index(Word),
    /// A body, and the clauses that give values to its indices. Without clauses the body is a list.
    Fold(Fold),
    /// The first integer, the last, and perhaps the step.
    Range,
    /// A remainder of integers, or an element of a number field as PARI/GP prints it.
    Modulo,
    /// A polynomial, for its root.
    RootOf,
    Dots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fold {
    Sum,
    Product,
    List,
}

/// `sides[0] signs[0] sides[1] signs[1] sides[2] …`
#[derive(Clone, Debug)]
pub(super) struct Chain<'a> {
    pub(super) sides: Vec<Expr<'a>>,
    pub(super) signs: Vec<Sign>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Exp,
    Sqrt,
    Zeta,
    Conjugate,
    Real,
    Imaginary,
    Modulus,
    Cyclotomic,
    Determinant,
}

impl Function {
    /// Whether the argument is a linear form in angles.
    pub(super) fn takes_angle(self) -> bool {
        use Function::{Cos, Cot, Csc, Exp, Sec, Sin, Tan};
        matches!(self, Sin | Cos | Tan | Cot | Sec | Csc | Exp)
    }
}

impl Sign {
    /// Whether it holds between two sides that compare so.
    pub(super) fn holds(self, order: Ordering) -> bool {
        match self {
            Sign::Equal => order.is_eq(),
            Sign::Unequal => order.is_ne(),
            Sign::Less => order.is_lt(),
            Sign::AtMost => order.is_le(),
            Sign::Greater => order.is_gt(),
            Sign::AtLeast => order.is_ge(),
        }
    }

    pub(super) fn is_order(self) -> bool {
        !matches!(self, Sign::Equal | Sign::Unequal)
    }
}

impl<'a> Node<'a> {
    pub(super) fn at(self, span: Span) -> Expr<'a> {
        Expr { node: self, span }
    }

    pub(super) fn number(digits: impl Into<Cow<'a, str>>) -> Node<'a> {
        Node::Number(digits.into())
    }

    pub(super) fn integer(n: &Int, span: Span) -> Expr<'a> {
        let size = Node::Integer(n.abs()).at(span);
        if n.is_negative() { Node::Negative(size.into()).at(span) } else { size }
    }

    pub(super) fn quotient(above: Expr<'a>, below: Expr<'a>) -> Node<'a> {
        let span = below.span;
        Node::Product([above, Node::Reciprocal(below.into()).at(span)].into())
    }

    pub(super) fn chain(sides: Vec<Expr<'a>>, signs: Vec<Sign>) -> Node<'a> {
        Node::Chain(Chain { sides, signs }.into())
    }
}

impl<'a> Expr<'a> {
    /// The one part, or all of them under `join`. There is at least one.
    pub(super) fn joined(mut parts: Vec<Expr<'a>>, join: fn(Box<[Expr<'a>]>) -> Node<'a>) -> Expr<'a> {
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        if parts.len() == 1 { parts.remove(0) } else { join(parts.into()).at(span) }
    }

    pub(super) fn children(&self) -> &[Expr<'a>] {
        match &self.node {
            Node::Negative(inner) | Node::Reciprocal(inner) => std::slice::from_ref(inner),
            Node::Sum(parts)
            | Node::Product(parts)
            | Node::Call(_, parts)
            | Node::List(parts)
            | Node::Schema(_, parts) => parts,
            Node::Power(pair) => &pair[..],
            Node::Chain(chain) => &chain.sides,
            _ => &[],
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Expr<'a>] {
        match &mut self.node {
            Node::Negative(inner) | Node::Reciprocal(inner) => std::slice::from_mut(inner),
            Node::Sum(parts)
            | Node::Product(parts)
            | Node::Call(_, parts)
            | Node::List(parts)
            | Node::Schema(_, parts) => parts,
            Node::Power(pair) => &mut pair[..],
            Node::Chain(chain) => &mut chain.sides,
            _ => &mut [],
        }
    }

    /// The first subexpression that passes the test.
    pub(super) fn find(&self, test: &impl Fn(&Node) -> bool) -> Option<&Expr<'a>> {
        if test(&self.node) { Some(self) } else { self.children().iter().find_map(|child| child.find(test)) }
    }

    /// Shows every subexpression to `see`, the outer ones first.
    pub(super) fn visit<'e>(&'e self, see: &mut impl FnMut(&'e Expr<'a>)) {
        see(self);
        self.children().iter().for_each(|child| child.visit(see));
    }

    /// Moves it out, and leaves a hole.
    pub(super) fn take(&mut self) -> Expr<'a> {
        std::mem::replace(&mut self.node, Node::Pi).at(self.span)
    }

    pub(super) fn is(&self, schema: Schema) -> bool {
        matches!(self.node, Node::Schema(own, _) if own == schema)
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self.node, Node::List(_))
    }

    /// The expression without a minus sign in front, and whether it had one.
    pub(super) fn unsigned(&self) -> (&Expr<'a>, bool) {
        if let Node::Negative(inner) = &self.node { (inner, true) } else { (self, false) }
    }

    pub(super) fn has_name(&self) -> bool {
        self.find(&|node| matches!(node, Node::Name(_))).is_some()
    }

    pub(super) fn name(&self) -> Option<Word> {
        if let Node::Name(word) = self.node { Some(word) } else { None }
    }

    /// The signs of a chain; none for anything else.
    pub(super) fn signs(&self) -> &[Sign] {
        if let Node::Chain(chain) = &self.node { &chain.signs } else { &[] }
    }
}
