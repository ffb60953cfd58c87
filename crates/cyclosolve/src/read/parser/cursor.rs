//! The place of the parser among the tokens, and what it has seen.

use rustc_hash::FxHashSet;

use crate::read::error::{InputError, Result, Span};
use crate::read::lexer::{self, Symbol, Token, Tokens};
use crate::read::limits::{Excess, MAX_WARNINGS, Placed, go_on};
use crate::read::tree::Word;
use crate::read::vocabulary::Meaning;

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Tokens,
    pub(super) at: usize,
    /// How much deeper the text may go.
    pub(super) nesting: usize,
    pub(super) declared: Vec<(Word, Span)>,
    /// The rational unknowns, and the new ones of `in Q` that are still to join them.
    pub(super) rationals: Vec<(Word, Span)>,
    pub(super) fresh: Vec<(Word, Span)>,
    pub(super) seen: Seen,
    pub(super) doubts: Vec<InputError>,
    /// The numbers that have lost their first digit to a `\frac`, with their spans before.
    pub(super) shortened: Vec<(usize, Span)>,
}

/// What the text has shown of the letters `e` and `i`, and the names that it has defined.
#[derive(Default)]
pub(super) struct Seen {
    pub(super) in_exponential: bool,
    /// How many times `i` has stood for the imaginary unit.
    pub(super) units: usize,
    /// How many names there have been, and how many of π and the imaginary unit: to tell what a part just read has.
    pub(super) names: usize,
    pub(super) constants: usize,
    /// The letters, `e` or `E`, that have stood for the base of the exponential.
    pub(super) bases: Vec<Word>,
    /// The names that are unknowns in any case.
    pub(super) unknowns: FxHashSet<Word>,
    /// The functions that the text defines, and the tokens at which their definitions start.
    pub(super) functions: FxHashSet<Word>,
    pub(super) heads: FxHashSet<usize>,
    pub(super) has_definitions: bool,
    /// Whether a letter may stand as an index.
    pub(super) may_have_indices: bool,
    /// The words that stand somewhere without a bracket after them.
    pub(super) uncalled: FxHashSet<Word>,
    /// Whether a `|` would close a modulus.
    pub(super) in_bars: bool,
    /// The bytes of the bounds that have been repeated for several names.
    pub(super) copied: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, known: &[String], nesting: usize) -> Result<Parser<'a>> {
        let mut tokens = lexer::tokens(text, known)?;
        let seen = Seen { unknowns: known.iter().map(|name| tokens.word(name)).collect(), ..Seen::default() };
        Ok(Parser {
            text,
            tokens,
            at: 0,
            nesting,
            declared: Vec::new(),
            rationals: Vec::new(),
            fresh: Vec::new(),
            seen,
            doubts: Vec::new(),
            shortened: Vec::new(),
        })
    }

    pub(super) fn peek(&self) -> Symbol {
        self.tokens.list[self.at].symbol
    }

    pub(super) fn ahead(&self, steps: usize) -> Symbol {
        self.tokens.list.get(self.at + steps).map_or(Symbol::End, |token| token.symbol)
    }

    pub(super) fn span(&self) -> Span {
        self.tokens.list[self.at].span
    }

    /// From `start` to the end of the last token passed.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.tokens.list[self.at - 1].span)
    }

    pub(super) fn advance(&mut self) -> Token {
        let token = self.tokens.list[self.at];
        self.at += usize::from(token.symbol != Symbol::End);
        token
    }

    pub(super) fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.peek() == symbol;
        self.at += usize::from(found);
        found
    }

    pub(super) fn is_spaced(&self) -> bool {
        self.at == 0 || self.tokens.list[self.at - 1].span.range().end < self.span().range().start
    }

    pub(super) fn spelling(&self, word: Word) -> &str {
        &self.tokens.words[word as usize]
    }

    /// The meaning of the next token, if it is a word.
    pub(super) fn meaning(&self) -> Option<Meaning> {
        if let Symbol::Word(word) = self.peek() { Some(self.tokens.meanings[word as usize]) } else { None }
    }

    pub(super) fn is_at_word(&self, spelling: &str) -> bool {
        matches!(self.peek(), Symbol::Word(word) if self.spelling(word) == spelling)
    }

    pub(super) fn eat_word(&mut self, spelling: &str) -> bool {
        self.is_at_word(spelling) && self.eat(self.peek())
    }

    pub(super) fn is_declared(&self, word: Word) -> bool {
        self.seen.unknowns.contains(&word)
    }

    /// Keeps a reading that the writer may not have meant, with a warning.
    pub(super) fn doubt(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if self.doubts.len() < MAX_WARNINGS {
            self.doubts.push(InputError::new(span, message).help(help));
        }
    }

    /// Parses ahead, and comes back unless that gives something.
    pub(super) fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (at, doubts, shortened) = (self.at, self.doubts.len(), self.shortened.len());
        let flags = (self.seen.in_exponential, self.seen.in_bars);
        parse(self).or_else(|| {
            (self.at, (self.seen.in_exponential, self.seen.in_bars)) = (at, flags);
            self.doubts.truncate(doubts);
            self.shortened.drain(shortened..).rev().for_each(|(token, span)| self.tokens.list[token].span = span);
            None
        })
    }

    pub(super) fn quote(&self, span: Span) -> String {
        span.quote(self.text)
    }

    pub(super) fn expected(&self, what: &str) -> InputError {
        let found = match self.peek() {
            Symbol::End => "the end of the input".into(),
            Symbol::Newline => "the end of the line".into(),
            _ => format!("`{}`", self.quote(self.span())),
        };
        InputError::new(self.span(), format!("expected {what}, found {found}"))
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        go_on().at(self.span())?;
        self.nesting = self.nesting.checked_sub(1).ok_or_else(|| Excess::Nesting.at(self.span()))?;
        let result = parse(self);
        self.nesting += 1;
        result
    }
}
