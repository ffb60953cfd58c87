//! The walk over a tree that writes out each schema in its place.

use rustc_hash::FxHashMap;

use crate::arith::Int;
use crate::read::error::{InputError, Result, Span};
use crate::read::limits::{Budget, Excess, MAX_TOKENS, Placed, go_on};
use crate::read::lower;
use crate::read::parser::cursor::Parser;
use crate::read::parser::names::rename;
use crate::read::tree::{Expr, Function, Node, Schema, Word};

pub(super) struct Expander<'p, 'a> {
    pub(super) parser: &'p mut Parser<'a>,
    pub(super) definitions: FxHashMap<Word, Vec<Definition<'a>>>,
    /// For each item that defines, whether it has been used; and the names whose definitions are being written out.
    pub(super) is_used: Vec<bool>,
    pub(super) open: Vec<Word>,
    /// The values of the indices and parameters, the innermost last.
    pub(super) bindings: Vec<Binding<'a>>,
    /// The words that have been indices, and how often each has been used.
    pub(super) indices: FxHashMap<Word, u64>,
    /// Whether an integer is being worked out, so that `mod` has a meaning.
    pub(super) in_integer: bool,
    /// The order of the root of unity that a number field's generator stands for.
    generator: Option<Int>,
    /// How many more nodes may be made. Each is printed as at most three tokens.
    room: usize,
    pub(super) budget: Budget,
}

#[derive(Clone)]
pub(super) struct Definition<'a> {
    pub(super) parameters: Vec<Word>,
    pub(super) body: Expr<'a>,
    /// The indices of the family that it belongs to.
    pub(super) bindings: Vec<Binding<'a>>,
    pub(super) item: usize,
}

#[derive(Clone)]
pub(super) struct Binding<'a> {
    pub(super) word: Word,
    pub(super) value: Expr<'a>,
    pub(super) is_index: bool,
}

impl<'p, 'a> Expander<'p, 'a> {
    pub(super) fn new(parser: &'p mut Parser<'a>) -> Self {
        Expander {
            parser,
            definitions: FxHashMap::default(),
            is_used: Vec::new(),
            open: Vec::new(),
            bindings: Vec::new(),
            indices: FxHashMap::default(),
            in_integer: false,
            generator: None,
            room: MAX_TOKENS / 3,
            budget: Budget::new(),
        }
    }

    pub(super) fn spend(&mut self, nodes: usize, span: Span) -> Result<()> {
        self.room = self.room.checked_sub(nodes).ok_or_else(|| Excess::Work.at(span))?;
        go_on().at(span)
    }

    /// Pays for a copy of a tree that is to stand at this depth.
    pub(super) fn pay_for(&mut self, expr: &Expr, depth: usize) -> Result<()> {
        if depth > self.parser.nesting {
            return Err(Excess::Nesting.at(expr.span));
        }
        let bytes = match &expr.node {
            Node::Number(digits) => digits.len(),
            Node::Integer(n) => n.bits() as usize / 3,
            Node::Name(word) => self.parser.spelling(*word).len(),
            _ => 0,
        };
        self.spend(1 + bytes / 12, expr.span)?;
        expr.children().iter().try_for_each(|child| self.pay_for(child, depth + 1))
    }

    /// A copy, written out under the present values of the indices.
    pub(super) fn instance(&mut self, expr: &Expr<'a>, depth: usize) -> Result<Expr<'a>> {
        self.pay_for(expr, depth)?;
        let mut copy = expr.clone();
        self.expand(&mut copy, depth).map(|()| copy)
    }

    pub(super) fn integer(&mut self, expr: &Expr<'a>, depth: usize) -> Result<Int> {
        let outer = std::mem::replace(&mut self.in_integer, true);
        let value = self.instance(expr, depth);
        self.in_integer = outer;
        let value = value?;
        if let Some(name) = value.find(&|node| matches!(node, Node::Name(_))) {
            let quoted = self.parser.quote(name.span);
            let error =
                InputError::new(name.span, format!("a whole number is needed here, and `{quoted}` has no value"));
            return Err(error.help(format!("give it one, as in `{quoted} := 5`")));
        }
        lower::integer(&value, &mut self.budget)
    }

    pub(super) fn expand(&mut self, expr: &mut Expr<'a>, depth: usize) -> Result<()> {
        let span = expr.span;
        match &mut expr.node {
            &mut Node::Name(word) => return self.substitute(expr, word, depth),
            Node::ImaginaryUnit => return self.check_unit(span),
            Node::Schema(schema, parts) => {
                let (schema, parts) = (*schema, std::mem::take(parts));
                expr.node = self.schema(schema, &parts, span, depth)?.node;
                return Ok(());
            }
            Node::Power(pair) => {
                return self.power(pair, depth).map(|is_first| {
                    if is_first {
                        *expr = expr.children_mut()[0].take()
                    }
                });
            }
            _ => {}
        }
        for child in expr.children_mut().iter_mut().filter(|child| !child.unsigned().0.is(Schema::Dots)) {
            self.expand(child, depth + 1)?;
        }
        self.fill_dots(expr, depth)?;
        // Bars around a matrix mean its determinant.
        if let Node::Call(function, rows) = &mut expr.node
            && (*function == Function::Determinant || *function == Function::Modulus && rows[0].is_list())
        {
            (*function, *rows) = (Function::Determinant, square(std::mem::take(rows).into(), span)?.into());
        }
        Ok(())
    }

    /// An exponent that has an index in it is worked out. Says whether it is then 1.
    fn power(&mut self, [base, exponent]: &mut [Expr<'a>; 2], depth: usize) -> Result<bool> {
        self.expand(base, depth + 1)?;
        let (outer, had_name) =
            (std::mem::replace(&mut self.in_integer, true), !self.bindings.is_empty() && exponent.has_name());
        self.expand(exponent, depth + 1)?;
        self.in_integer = outer;
        let value =
            (had_name && !exponent.has_name()).then(|| lower::integer(exponent, &mut self.budget).ok()).flatten();
        let Some(value) = value.filter(|value| value.bits() < 64) else { return Ok(false) };
        *exponent = Node::integer(&value, exponent.span);
        Ok(value.is_one())
    }

    fn schema(&mut self, schema: Schema, parts: &[Expr<'a>], span: Span, depth: usize) -> Result<Expr<'a>> {
        match schema {
            Schema::Apply(word) => {
                let arguments =
                    parts.iter().map(|argument| self.instance(argument, depth + 1)).collect::<Result<_>>()?;
                self.defined(word, Some(arguments), span, depth)
            }
            Schema::Index(stem) => {
                let word = self.indexed(stem, parts, depth)?;
                self.instance(&Node::Name(word).at(span), depth)
            }
            Schema::Fold(fold) => self.fold(fold, parts, span, depth),
            Schema::Range => Ok(Node::List(self.range(parts, span, depth)?.into()).at(span)),
            Schema::Modulo if self.in_integer => {
                let (value, modulus) = (self.integer(&parts[0], depth + 1)?, self.integer(&parts[1], depth + 1)?);
                if modulus <= Int::ZERO {
                    return Err(InputError::new(parts[1].span, "a modulus must be at least 1"));
                }
                Ok(Node::integer(&value.modulo(&modulus), span))
            }
            Schema::Modulo | Schema::RootOf => self.algebraic(parts, span, depth),
            Schema::Dots => Err(InputError::new(span, "dots can stand only between terms, factors or items")
                .help("write `x_1 + \\dots + x_5`")),
            Schema::Define => Err(InputError::new(span, "a definition must stand by itself")),
        }
    }

    /// `Mod(f(t), Φ_m(t))` is f(ζ_m), and `RootOf(Φ_m)` is ζ_m. Two such fields would leave open how their generators
    /// are related, so a problem has one.
    fn algebraic(&mut self, parts: &[Expr<'a>], span: Span, depth: usize) -> Result<Expr<'a>> {
        let modulus = self.instance(&parts[parts.len() - 1], depth + 1)?;
        if parts.len() > 1 && !modulus.has_name() {
            let error = InputError::new(span, "a remainder is understood only in an index, an exponent or a range");
            return Err(error.help("for the integers n that are 2 modulo 3, write `3*k + 2` in place of n"));
        }
        let Some((generator, order)) = lower::cyclotomic_order(&modulus, &self.parser.tokens.words) else {
            let error = InputError::new(modulus.span, "this is not a cyclotomic polynomial in one name");
            return Err(error.help("other number fields are not understood"));
        };
        if *self.generator.get_or_insert_with(|| order.clone()) != order {
            return Err(InputError::new(span, "this number is from a second field")
                .help("write each root of unity as `zeta(m)^k`"));
        }
        // Like an index, the generator has no meaning outside.
        self.indices.entry(generator).or_default();
        let root = Node::Call(Function::Zeta, [Node::integer(&order, span)].into());
        let [value, _] = parts else { return Ok(root.at(span)) };
        let mut value = self.instance(value, depth + 2)?;
        rename(&mut value, &|word, _| (word == generator).then(|| root.clone()));
        Ok(value)
    }
}

/// The rows of a square matrix, however many brackets stand around them.
fn square(mut rows: Vec<Expr<'_>>, span: Span) -> Result<Vec<Expr<'_>>> {
    while rows.len() == 1 && rows[0].is_list() {
        let Node::List(inner) = rows.remove(0).node else { unreachable!("it is a list") };
        rows = inner.into();
    }
    if rows.len() == 1 {
        return Ok(vec![Node::List(rows.into()).at(span)]);
    }
    if rows.is_empty() || rows.iter().any(|row| !row.is_list() || row.children().len() != rows.len()) {
        return Err(InputError::new(span, "`det` takes a square matrix").help("write `det([[a, b], [c, d]])`"));
    }
    Ok(rows)
}
