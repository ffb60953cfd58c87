//! Relations that are valid as they stand, but look like another question once the roles of their names are known.

use rustc_hash::FxHashMap;

use super::evaluate::Evaluator;
use super::quotient::{Field, Quotient};
use super::roles::Roles;
use super::sum::Sum;
use crate::problem::Kind;
use crate::read::error::{InputError, excerpt};
use crate::read::limits::{Budget, MAX_WARNINGS};
use crate::read::tree::{Document, Expr, Function, Node, Sign, Word};
use crate::read::vocabulary::{is_greek, stem};

struct Reader<'d> {
    document: &'d Document<'d>,
    roles: &'d Roles,
    /// How often each name stands in the problem.
    counts: FxHashMap<Word, usize>,
    /// With a budget of its own: when that runs out, there is only one doubt less.
    evaluator: Evaluator<'d>,
}

pub(super) fn doubts(document: &Document, roles: &Roles) -> Vec<InputError> {
    let mut counts = FxHashMap::default();
    for relation in &document.relations {
        relation.visit(&mut |expr| expr.name().into_iter().for_each(|word| *counts.entry(word).or_default() += 1));
    }
    let mut reader = Reader {
        document,
        roles,
        counts,
        evaluator: Evaluator { roles, field: Field::new(Budget::new(), roles.first_rational()) },
    };
    let relations = document.relations.iter().zip(&roles.conditions).filter(|pair| pair.1.is_none());
    let mut doubts: Vec<InputError> = relations
        .filter_map(|(relation, _)| {
            reader.constant(relation).or_else(|| reader.definition(relation)).or_else(|| reader.real_unknown(relation))
        })
        .take(MAX_WARNINGS)
        .collect();
    doubts.extend(reader.integer_unknown());
    doubts
}

impl Reader<'_> {
    fn name(&self, word: Word) -> String {
        excerpt(&self.document.words[word as usize], 40)
    }

    /// The kind of an unknown that no line declares.
    fn kind(&self, word: Word) -> Option<Kind> {
        let is_declared = self.document.declared.iter().any(|declared| declared.0 == word);
        let j = self.roles.coordinates[word as usize].filter(|_| !is_declared && !self.roles.numbers.has_divisors)?;
        self.roles.unknowns.get(j as usize).map(|unknown| unknown.kind)
    }

    /// The numerator of a − b, with like terms collected.
    fn difference(&mut self, a: &Quotient, b: &Quotient) -> Option<Sum> {
        let field = &mut self.evaluator.field;
        let difference = field.difference(a.clone(), b.clone()).ok()?;
        Some(difference.above.simplified(&mut field.budget).ok()?.0)
    }

    /// A false equation without an unknown, among others that have some.
    fn constant(&mut self, relation: &Expr) -> Option<InputError> {
        let ([Sign::Equal], [left, right]) = (relation.signs(), relation.children()) else { return None };
        if relation.has_name() || self.counts.is_empty() {
            return None;
        }
        let (left, right) = (self.evaluator.value(left).ok()?, self.evaluator.value(right).ok()?);
        let error = InputError::new(
            relation.span,
            "this has no unknown and is read as a false equation, so nothing solves the problem",
        );
        (!self.difference(&left, &right)?.0.is_empty()).then(|| error.help("leave out numbers of lines and equations"))
    }

    /// `f = x^2 + 1` or `t = x + 1/x`: a name that is set to a sum in names of another family, or that is used elsewhere
    /// and set to what is real or constant and not of size 1.
    fn definition(&mut self, relation: &Expr) -> Option<InputError> {
        let ([Sign::Equal, ..], [name, value, ..]) = (relation.signs(), relation.children()) else { return None };
        let word = name.name().filter(|&word| self.kind(word) == Some(Kind::Root))?;
        let (mut is_foreign, mut is_own) = (value.has_name(), false);
        value.visit(&mut |expr| {
            let other = expr.name().map(|other| &self.document.words[other as usize]);
            is_foreign &= !other.is_some_and(|other| are_kin(&self.document.words[word as usize], other));
            is_own |= expr.name() == Some(word);
        });
        let is_reused = self.counts[&word] > 1 || relation.signs().len() > 1;
        if is_own || !is_foreign && !is_reused {
            return None;
        }
        let quotient = self.evaluator.value(value).ok()?;
        let conjugate = self.evaluator.field.conjugate(&quotient).ok()?;
        let is_special =
            !value.has_name() || self.difference(&quotient, &conjugate)?.0.is_empty() || relation.signs().len() > 1;
        if !is_foreign && !is_special {
            return None;
        }
        let is_long = quotient.above.0.len() > 1 && value.has_name() && !is_special;
        if !is_long {
            let norm = self.evaluator.field.product(&quotient, &conjugate).ok()?;
            self.difference(&norm, &Sum::one().into()).filter(|excess| !excess.0.is_empty())?;
        }
        let name = self.name(word);
        let error = InputError::new(
            relation.span,
            format!("`{name}` is read as a root of unity that solves this equation, though the line may define it"),
        );
        Some(error.help(format!("write `{name} := …` to define it, or add the line `unknowns {name}`")))
    }

    /// `sin(a) = r*sin(b)`: a root of unity to the first power in an equation that is otherwise real. It is the only
    /// one there, a factor of a function of an angle, or a divisor that stands nowhere else.
    fn real_unknown(&self, relation: &Expr) -> Option<InputError> {
        let is_wave =
            |node: &Node| matches!(node, Node::Call(function, angle) if function.takes_angle() && angle[0].has_name());
        let is_root = |node: &Node| matches!(node, Node::Name(word) if self.kind(*word) == Some(Kind::Root));
        let is_divisor = |node: &Node| matches!(node, Node::Reciprocal(inner) if is_root(&inner.node) && inner.name().is_some_and(|word| self.counts[&word] == 1));
        let is_complex = |node: &Node| match node {
            Node::Power(pair) => pair[0].find(&is_root).is_some(),
            Node::Reciprocal(inner) => inner.find(&is_root).is_some() && !is_divisor(node),
            Node::Call(function, _) => matches!(
                function,
                Function::Exp
                    | Function::Zeta
                    | Function::Conjugate
                    | Function::Real
                    | Function::Imaginary
                    | Function::Modulus
            ),
            node => matches!(node, Node::ImaginaryUnit),
        };
        let first = relation
            .find(&is_wave)
            .and_then(|_| relation.find(&is_root))
            .filter(|_| relation.find(&is_complex).is_none())?;
        let word = first.name()?;
        let is_alone =
            relation.find(&|node| is_root(node) && !matches!(node, Node::Name(other) if *other == word)).is_none();
        let is_scaled = |node: &Node| matches!(node, Node::Product(factors) if factors.iter().any(|f| is_root(&f.node)) && factors.iter().any(|f| f.find(&is_wave).is_some()));
        let name = self.name(word);
        let error = InputError::new(
            first.span,
            format!("`{name}` is read as a root of unity, though it stands where a real number would"),
        );
        (is_alone || relation.find(&|node| is_scaled(node) || is_divisor(node)).is_some()).then(|| {
            error.help(format!(
                "give it a value, as in `{name} := 1/2`, or add the line `rational {name}` or `unknowns {name}`"
            ))
        })
    }

    /// `cos(k*pi/7)`: these letters usually stand for integers.
    fn integer_unknown(&self) -> Option<InputError> {
        let is_it = |node: &Node| matches!(*node, Node::Name(word) if matches!(self.document.words[word as usize].as_str(), "k" | "m" | "n") && self.kind(word) == Some(Kind::Fraction));
        let found = self.document.relations.iter().find_map(|relation| relation.find(&is_it))?;
        let name = self.name(found.name()?);
        let error = InputError::new(
            found.span,
            format!("`{name}` is read as a rational number, though it may be meant as an integer"),
        );
        Some(error.help(format!("keep the whole values in the answer, or add the line `unknowns {name}`")))
    }
}

/// Whether two names are of one family, as x and y or a₁ and a₂ are.
fn are_kin(a: &str, b: &str) -> bool {
    let (a, b) = (stem(a).0, stem(b).0);
    match (a.as_bytes(), b.as_bytes()) {
        ([b's'..=b'z'], [b's'..=b'z']) => true,
        ([a], [b]) => a.abs_diff(*b) <= if matches!(a, b'f' | b'p') && a != b { u8::from(a > b) } else { 3 },
        _ => a == b || [a, b].iter().all(|name| !name.is_ascii() || is_greek(name)),
    }
}
