//! Tokens to a tree, by recursive descent. Definitions, ranges and dots are then written out, and the names settled.

mod ambiguity;
mod calls;
mod clauses;
mod cursor;
mod definitions;
mod expand;
mod layout;
mod lines;
mod names;
mod operators;
mod rationals;
mod relations;

use self::cursor::Parser;
pub(super) use self::names::rename;
use super::error::Result;
use super::lexer::Symbol;
use super::tree::{Document, Expr, Node};

/// Parses a text that is nested at most `nesting` deep. The `known` names are unknowns, whatever else they look like.
pub(super) fn document<'a>(text: &'a str, known: &[String], nesting: usize) -> Result<Document<'a>> {
    let mut parser = Parser::new(text, known, nesting)?;
    parser.find_heads();
    let items = parser.lines()?;
    let mut lines = expand::lines(&mut parser, items)?;
    parser.settle_zetas(lines.iter_mut().flatten())?;
    let mut relations = parser.relations(lines)?;
    parser.settle_rationality(&relations)?;
    parser.settle_names(&mut relations)?;
    let Parser { tokens, declared, rationals, doubts, .. } = parser;
    Ok(Document { words: tokens.words, declared, rationals, relations, doubts })
}

/// The words of a text, and its expressions or relations between commas, perhaps in one pair of brackets.
pub(super) fn items<'a>(text: &'a str, known: &[String], nesting: usize) -> Result<(Vec<String>, Vec<Expr<'a>>)> {
    let mut parser = Parser::new(text, known, nesting)?;
    let mut items = Vec::new();
    while parser.peek() != Symbol::End {
        match parser.relation()? {
            Expr { node: Node::List(inner), .. } => items.extend(inner),
            item => items.push(item),
        }
        if !matches!(parser.peek(), Symbol::Comma | Symbol::Semicolon | Symbol::Newline | Symbol::End) {
            return Err(parser.expected("an operator or a comma"));
        }
        parser.advance();
    }
    expand::items(&mut parser, &mut items)?;
    parser.settle_zetas(items.iter_mut())?;
    Ok((parser.tokens.words, items))
}
