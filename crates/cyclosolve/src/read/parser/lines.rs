//! The top level: lines, the items between their commas, and declarations.

use super::cursor::Parser;
use crate::read::error::{InputError, Result};
use crate::read::lexer::{Bracket, Symbol};
use crate::read::limits::{Excess, MAX_TERMS, MAX_TOKENS, MAX_UNKNOWNS};
use crate::read::tree::{Expr, Node, Sign};

impl<'a> Parser<'a> {
    /// The items of each line.
    pub(super) fn lines(&mut self) -> Result<Vec<Vec<Expr<'a>>>> {
        let mut lines: Vec<Vec<Expr>> = Vec::new();
        // The first token of the line before.
        let mut before = None;
        loop {
            let follows_directly = self.peek() == Symbol::Newline && self.ahead(1) != Symbol::Newline;
            while matches!(
                self.peek(),
                Symbol::Newline | Symbol::Semicolon | Symbol::And | Symbol::For | Symbol::Comma | Symbol::Dot
            ) {
                self.advance();
            }
            if self.peek() == Symbol::End {
                return Ok(lines);
            } else if lines.len() == MAX_TERMS {
                return Err(Excess::Terms.at(self.span()));
            } else if self.declaration()? {
                continue;
            }
            let (first, items) = (self.at, self.line()?);
            self.check_margins(first)?;
            if let (Some(previous), Some(above), true) = (before, lines.last(), follows_directly) {
                self.check_continuation([previous, first], [above, &items])?;
            }
            before = Some(first);
            lines.push(items);
        }
    }

    /// `unknowns x, y, z` or `rational r, s`
    fn declaration(&mut self) -> Result<bool> {
        let is_rational = self.is_at_word("rational") || self.is_at_word("rationals");
        if !(is_rational || self.is_at_word("unknowns")) || !matches!(self.ahead(1), Symbol::Word(_)) {
            return Ok(false);
        }
        loop {
            self.advance();
            match (self.peek(), self.meaning()) {
                (Symbol::Word(word), Some(meaning)) if meaning.may_be_name() => {
                    let span = self.span();
                    let list = if is_rational { &mut self.rationals } else { &mut self.declared };
                    if list.iter().any(|declared| declared.0 == word) {
                        return Err(InputError::new(span, "this name is listed twice"));
                    }
                    list.push((word, span));
                    self.seen.unknowns.insert(word);
                }
                _ => return Err(self.expected("the name of an unknown")),
            }
            if self.declared.len() + self.rationals.len() > MAX_UNKNOWNS {
                return Err(Excess::Unknowns.at(self.span()));
            }
            self.advance();
            if self.peek() != Symbol::Comma {
                return self.end_of_line().map(|()| true);
            }
        }
    }

    /// The items of one line, between commas.
    fn line(&mut self) -> Result<Vec<Expr<'a>>> {
        let mut items = self.item()?;
        while self
            .take_interval(&mut items)
            .and_then(|()| self.take_rationality(&mut items))
            .and_then(|()| self.take_clauses(&mut items, true))
            .map(|()| self.peek() == Symbol::Comma)?
        {
            let (comma, after_digit) =
                (self.span(), !self.is_spaced() && self.tokens.list[self.at - 1].symbol == Symbol::Number);
            self.advance();
            if matches!(self.peek(), Symbol::Newline | Symbol::And | Symbol::For | Symbol::End) {
                break;
            }
            if items.len() == MAX_TERMS {
                return Err(Excess::Terms.at(comma));
            }
            let in_number = after_digit && self.peek() == Symbol::Number && !self.is_spaced();
            items.extend(self.item()?);
            if in_number && items[items.len() - 2..].iter().any(|item| item.signs().is_empty()) {
                let error =
                    InputError::new(comma, "this comma could be part of a number or stand between two equations");
                return Err(error.help("write `1000` or `1/2` for a number, or put a space after the comma"));
            }
        }
        self.end_of_line().map(|()| items)
    }

    /// `a, b \in (0, \pi]` bounds each name before it.
    fn take_interval(&mut self, items: &mut [Expr<'a>]) -> Result<()> {
        let count = items.iter().rev().take_while(|item| item.name().is_some()).count();
        if count == 0
            || !matches!(self.ahead(1), Symbol::Open(Bracket::Round | Bracket::Square))
            || !self.eat_word("in")
        {
            return Ok(());
        }
        let (open, low) = (self.advance().symbol, self.nested(Self::relation)?);
        if !self.eat(Symbol::Comma) {
            return Err(self.expected("a comma between the ends of an interval"));
        }
        let (high, close) = (self.nested(Self::relation)?, self.peek());
        if !self.eat(Symbol::Close(Bracket::Round)) && !self.eat(Symbol::Close(Bracket::Square)) {
            return Err(self.expected("the end of the interval"));
        }
        self.seen.copied += count * (low.span.range().len() + high.span.range().len());
        if self.seen.copied > MAX_TOKENS {
            return Err(Excess::Tokens.at(low.span));
        }
        let sign = |bracket| {
            if matches!(bracket, Symbol::Open(Bracket::Square) | Symbol::Close(Bracket::Square)) {
                Sign::AtMost
            } else {
                Sign::Less
            }
        };
        for name in items.iter_mut().rev().take(count) {
            *name = Node::chain(vec![low.clone(), name.clone(), high.clone()], vec![sign(open), sign(close)])
                .at(self.since(name.span));
        }
        Ok(())
    }

    fn end_of_line(&self) -> Result<()> {
        match self.peek() {
            Symbol::Newline | Symbol::Semicolon | Symbol::And | Symbol::For | Symbol::End => Ok(()),
            Symbol::Dot if matches!(self.ahead(1), Symbol::Newline | Symbol::And | Symbol::End) => Ok(()),
            Symbol::Close(_) => Err(InputError::new(self.span(), "this bracket was never opened")),
            _ => Err(self.expected("an operator or the end of the line")),
        }
    }
}
