//! `f in Q`, which is the equation f = q in a new rational unknown q.

use super::cursor::Parser;
use crate::read::error::{InputError, Result};
use crate::read::lexer::Symbol;
use crate::read::tree::{Expr, Node, Schema, Sign};

impl<'a> Parser<'a> {
    /// If `in Q` follows, makes that equation of the last item.
    pub(super) fn take_rationality(&mut self, items: &mut [Expr<'a>]) -> Result<()> {
        let is_in = |sets: &[&str]| {
            self.is_at_word("in") && matches!(self.ahead(1), Symbol::Word(word) if sets.contains(&self.spelling(word)))
        };
        if is_in(&["Z", "ZZ", "ℤ", "Integers", "N", "NN", "ℕ"]) {
            let error = InputError::new(self.span(), "integers are known by their use, and are not declared");
            return Err(error.help(
                "a name is an integer in `x^n` and `sin(pi/n)`; leave this out, or write a bound such as `n >= 1`",
            ));
        }
        let Some((last, before)) = items.split_last_mut().filter(|_| is_in(&["Q", "QQ", "ℚ", "Rationals"])) else {
            return Ok(());
        };
        self.at += 2;
        let span = self.since(last.span);
        if !last.signs().is_empty() || last.is_list() || last.is(Schema::Define) {
            return Err(InputError::new(span, "only one expression can be in Q").help("write `f in Q` by itself"));
        } else if let Some(bare) = before.last().filter(|item| item.signs().is_empty()) {
            let error = InputError::new(bare.span, "this could be in Q too, or be an equation by itself");
            return Err(error.help("write `in Q` after each expression, or declare names as in `rational r, s`"));
        }
        let mut names = (0..).map(|k| if k == 0 { "q".to_owned() } else { format!("q{k}") });
        let name = names.find(|name| !self.tokens.words.contains(name)).expect("the words are finitely many");
        let word = self.tokens.word(&name);
        self.seen.unknowns.insert(word);
        self.fresh.push((word, span));
        *last = Node::chain(vec![last.take(), Node::Name(word).at(span)], vec![Sign::Equal]).at(span);
        Ok(())
    }

    /// Once definitions and ranges are written out, each such q must stand once, and not for a name alone.
    pub(super) fn settle_rationality(&mut self, relations: &[Expr]) -> Result<()> {
        for (word, span) in std::mem::take(&mut self.fresh) {
            let mut own =
                relations.iter().filter(|relation| relation.children().last().and_then(Expr::name) == Some(word));
            let (Some(relation), None) = (own.next(), own.next()) else {
                return Err(InputError::new(span, "`in Q` cannot stand in a family").help("write out each member"));
            };
            let is_declared = |name: &u32| self.rationals.iter().any(|known| known.0 == *name);
            if let Some(name) = relation.children()[0].name().filter(|name| !is_declared(name)) {
                let name = self.spelling(name);
                let message =
                    format!("`{name}` could be an unknown rational number, an angle, or a root of unity that is ±1");
                let help = format!(
                    "write `rational {name}` for the first; an angle as in `sin(pi*{name})` is rational anyway"
                );
                return Err(InputError::new(span, message).help(help));
            }
            self.rationals.push((word, span));
        }
        Ok(())
    }
}
