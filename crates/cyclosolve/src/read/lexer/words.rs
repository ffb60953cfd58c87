//! Names, with every way of writing an index brought to one: `x_{12}`, `x[12]` and `x₁₂` are all `x_12`.

use super::cursor::{Lexer, lowered, raised_letter};
use super::token::Symbol;
use crate::read::error::Result;
use crate::read::vocabulary::{Meaning, is_greek, is_prose, is_symbol, meaning};

/// A Greek letter is a name by itself, so that `2πa` and `iθ` are products.
fn stands_alone(c: char) -> bool {
    matches!(c, '\u{370}'..='\u{3ff}' | '\u{2100}'..='\u{214f}')
}

fn continues_name(c: char) -> bool {
    c.is_ascii_alphabetic()
        || (c.is_alphabetic() && !stands_alone(c) && c != 'º' && raised_letter(c).or(lowered(c)).is_none())
}

impl Lexer<'_> {
    /// Reads a word whose first letter has been passed.
    pub(super) fn word(&mut self, first: char) -> Result<()> {
        if !stands_alone(first) {
            self.eat_while(continues_name);
        }
        let stem = &self.text[self.start..self.at];
        let separator = match stem {
            "and" => Some(Symbol::And),
            // Elsewhere these two may be names.
            "where" | "for" if self.is_before_operand() => Some(if stem == "for" { Symbol::For } else { Symbol::And }),
            _ => None,
        };
        if let Some(symbol) = separator.filter(|_| !self.rest().starts_with(|c: char| c == '_' || c.is_ascii_digit())) {
            self.push(symbol);
            return Ok(());
        }
        if self.latex && !is_symbol(stem) && !self.is_word(stem) {
            self.at = self.start + self.first_factor(stem)?.len();
        }
        self.name(&self.text[self.start..self.at])
    }

    pub(super) fn is_before_name(&self, name: &str) -> bool {
        self.rest()
            .strip_prefix(name)
            .is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\'')))
    }

    fn is_before_operand(&self) -> bool {
        self.rest().starts_with(' ')
            && self.rest().trim_start_matches(' ').starts_with(|c: char| c.is_alphanumeric() || "$\\(".contains(c))
    }

    /// Whether these letters are one word in LaTeX too. A short name of a function is, if its bracket follows.
    fn is_word(&self, stem: &str) -> bool {
        let is_called = self.rest().starts_with('(') || self.rest().starts_with("\\left(");
        match meaning(stem) {
            Meaning::Name => matches!(stem, "unknowns" | "rational" | "rationals") || is_greek(stem),
            Meaning::Callable(_) if stem.len() <= 3 && stem.starts_with(|c: char| c.is_ascii_lowercase()) => is_called,
            _ => true,
        }
    }

    /// In LaTeX, letters side by side are a product, unless they start with the name of a function or are prose.
    fn first_factor<'s>(&self, letters: &'s str) -> Result<&'s str> {
        let names = [
            "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "log", "sin", "cosec", "cos", "tan", "cot", "sec",
            "csc", "exp", "sqrt", "pi",
        ];
        if let Some(name) = names.iter().find(|name| letters.starts_with(**name)) {
            return Ok(&letters[..name.len()]);
        }
        let is_apart = self.text[..self.start].chars().next_back().is_none_or(|c| c.is_whitespace() || c == '$');
        let is_sentence = is_prose(letters)
            && self.open.is_empty()
            && is_apart
            && self.peek().is_none_or(|c| c.is_whitespace() || c == ':');
        if is_sentence || (self.has_delimiters && self.formulas == 0) {
            let error = self.error("this could be prose or a product of letters");
            return Err(error.help("leave out the prose, or write `*` between the letters"));
        }
        if letters.chars().nth(6).is_some() && !names.iter().any(|name| letters.contains(name)) {
            return Err(self.error("in LaTeX this word would be a product of letters").help("use `\\mathrm{…}`"));
        }
        Ok(&letters[..letters.chars().next().map_or(0, char::len_utf8)])
    }

    /// Reads the indices and primes that follow a stem.
    pub(super) fn name(&mut self, stem: &str) -> Result<()> {
        if !self.rest().starts_with(|c: char| matches!(c, '0'..='9' | '_' | '[' | '\'') || !c.is_ascii())
            || self.is_at_limit()
        {
            return self.word_token(stem);
        }
        // In `x^k_1` the index is that of x.
        if self.latex && self.last() == Some(Symbol::Caret) && self.peek() == Some('_') {
            return self.word_token(stem);
        }
        let mut name = String::from(stem);
        let is_function = matches!(meaning(stem), Meaning::Function(f) if f.takes_angle());
        let takes_digits = !(self.latex && (is_function || meaning(stem) != Meaning::Name && !matches!(stem, "zeta")));
        loop {
            match self.peek() {
                Some('0'..='9') if takes_digits => name += self.eat_while(|c| c.is_ascii_digit()),
                Some('_') if self.subscript(&mut name) => {}
                Some(c) if lowered(c).is_some() => {
                    name.push('_');
                    name.extend(self.eat_while(|c| lowered(c).is_some()).chars().filter_map(lowered));
                }
                Some('[') if self.bracketed_index(&mut name) => {}
                Some(c) if !self.latex && continues_name(c) && self.text[..self.at].ends_with(is_in_plain_name) => {
                    name += self.eat_while(continues_name);
                }
                _ => break,
            }
        }
        name.extend(self.eat_while(|c| matches!(c, '\'' | '′')).chars().map(|_| '\''));
        self.word_token(&name)
    }

    /// After a `_` that is no part of a name: the index of `x^2_1`, `\bar{z}_1` or `x_{k+1}`, or the limit of a sum.
    pub(super) fn late_subscript(&mut self) -> Result<()> {
        let (mut suffix, is_limit) = (String::new(), self.is_at_limit());
        self.big = self.big.filter(|_| !is_limit);
        self.at -= 1;
        if is_limit || !self.subscript(&mut suffix) {
            self.at += 1;
            self.push(Symbol::Underscore);
        } else if suffix == "_" {
            return Err(self.error("this index follows no name"));
        } else {
            let word = self.tokens.word(&suffix);
            self.push(Symbol::Suffix(word));
        }
        Ok(())
    }

    /// Reads `_` and an index of letters, digits and commas. Any other index is left to the parser.
    fn subscript(&mut self, name: &mut String) -> bool {
        let rest = &self.rest()[1..];
        let (length, index) = if let Some(group) = rest.strip_prefix('{') {
            let after = group.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ',' || c == ' ');
            let inside = &group[..group.len() - after.len()];
            if inside.trim().is_empty() || !after.starts_with('}') {
                return false;
            }
            (inside.len() + 2, inside.replace(' ', "").replace(',', "_"))
        } else if rest.starts_with(|c: char| c == '(' || c == '\\' || stands_alone(c)) {
            return false;
        } else if self.latex && rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            (1, rest[..1].into())
        } else {
            let length = rest.bytes().take_while(u8::is_ascii_digit).count();
            (length, rest[..length].into())
        };
        self.at += 1 + length;
        name.extend(["_", &index]);
        true
    }

    /// `x[1]`, `x[1, 2]` or `x[[1]]`, unless the word is a function as in `Sqrt[2]`.
    fn bracketed_index(&mut self, name: &mut String) -> bool {
        let rest = self.rest();
        let (open, close) = if rest.starts_with("[[") { ("[[", "]]") } else { ("[", "]") };
        let after = rest[open.len()..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
        let indices = rest[open.len()..rest.len() - after.len()].split(',').map(str::trim);
        let well_formed = after.starts_with(close) && indices.clone().all(|i| !i.is_empty() && !i.contains(' '));
        // No function has a long name, and looking one up at each of many indices would take quadratic time.
        if !well_formed || (name.len() < 32 && meaning(name) != Meaning::Name && name != "zeta") {
            return false;
        }
        indices.for_each(|index| name.extend(["_", index]));
        self.at = self.text.len() - after.len() + close.len();
        true
    }
}

fn is_in_plain_name(c: char) -> bool {
    c.is_ascii_digit() || c == '_'
}
