//! The commands of LaTeX, as the tokens of the plain syntax.

use super::cursor::{Lexer, is_line_end};
use super::token::{Bracket, Symbol};
use crate::read::error::Result;
use crate::read::tree::{Fold, Sign};
use crate::read::vocabulary::{Meaning, is_greek, meaning};

/// Whether the text, comments aside, has a mark that only LaTeX uses.
pub(in crate::read) fn is_latex(text: &str) -> bool {
    if !text.bytes().any(|b| matches!(b, b'\\' | b'{' | b'$' | b'&')) {
        return false;
    }
    let is_comment =
        |line: &&str| ["\\\\", "//", "%", "(*", "/*"].iter().any(|mark| line.trim_start().starts_with(mark));
    text.split(is_line_end).filter(|line| !is_comment(line)).any(|line| {
        let code = line.split('#').next().unwrap_or(line);
        // `\[Pi]` is Mathematica's.
        let is_command = |after: &str| {
            after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '(')
                || (after.starts_with('[') && named_character(&after[1..]).is_none())
        };
        // `$.1` is Magma's.
        let has_dollar = code.split('$').skip(1).any(|after| !after.starts_with('.'));
        has_dollar
            || ["^{", "_{", "&="].iter().any(|mark| code.contains(mark))
            || code.split('\\').skip(1).any(is_command)
    })
}

/// The `Alpha` of Mathematica's `\[Alpha]`, from the text after the bracket.
fn named_character(text: &str) -> Option<&str> {
    let after = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    (after.len() < text.len() && after.starts_with(']')).then(|| &text[..text.len() - after.len()])
}

/// The length of the marks of alignment and the spaces that start a text.
fn layout_length(text: &str) -> usize {
    let mut rest = text.trim_start();
    while let Some(after) =
        ["&", "\\quad", "\\qquad", "{}", "\\,", "\\;", "\\ ", "~"].iter().find_map(|mark| rest.strip_prefix(mark))
    {
        rest = after.trim_start();
    }
    text.len() - rest.len()
}

/// What follows the number of an equation, such as `(2.1)`, if the text starts with one that ends its row.
fn after_label(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?;
    let after = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || ".*'".contains(c));
    let after = after.strip_prefix(')').filter(|_| (1..=8).contains(&(inside.len() - after.len())))?;
    let next = after.trim_start_matches([' ', '\t', '.', ',']);
    (next.is_empty()
        || next.starts_with(['\n', '\r', '$'])
        || ["\\\\", "\\end", "\\]"].iter().any(|end| next.starts_with(end)))
    .then_some(after)
}

impl<'a> Lexer<'a> {
    /// Reads what follows a backslash.
    pub(super) fn backslash(&mut self) -> Result<()> {
        let command = self.eat_while(|c| c.is_ascii_alphabetic());
        if !command.is_empty() {
            return self.command(command);
        }
        let c = self.peek().ok_or_else(|| self.error("the input ends with a backslash"))?;
        self.at += c.len_utf8();
        match c {
            '\\' => return self.double_backslash(),
            '\r' => drop(self.eat("\n")),
            '\n' | ' ' | ',' | ';' | ':' | '!' => {}
            '*' => self.push(Symbol::Times),
            '{' => self.push(Symbol::Open(Bracket::Curly)),
            '}' => self.push(Symbol::Close(Bracket::Curly)),
            '[' | '(' => match named_character(self.rest()).filter(|_| c == '[') {
                Some(name) => return self.mathematica_character(name),
                None => self.formulas += 1,
            },
            ']' | ')' => self.end_formula(),
            _ => return Err(self.error("this backslash is not understood")),
        }
        Ok(())
    }

    fn mathematica_character(&mut self, name: &str) -> Result<()> {
        self.at += name.len() + 1;
        match name {
            "ExponentialE" => self.word_token("e"),
            "Degree" | "ImaginaryI" => self.word_token(name),
            "Equal" => self.command("eq"),
            "NotEqual" => self.command("ne"),
            "LessEqual" => self.command("le"),
            "GreaterEqual" => self.command("ge"),
            _ if is_greek(name) => self.name(&name.to_ascii_lowercase()),
            _ => Err(self.error("this character is not understood")),
        }
    }

    /// The end of a row in LaTeX, and a comment in PARI/GP.
    fn double_backslash(&mut self) -> Result<()> {
        if !self.latex {
            if self.rest().trim_start_matches(' ').chars().next().is_some_and(|c| !is_line_end(c)) {
                return self.comment("a comment or the end of a row");
            }
        } else if self.rest().starts_with('[') {
            self.skip_past("]")?;
        }
        let layout = layout_length(self.rest());
        match self.open.last() {
            Some(Bracket::Matrix) => self.push(Symbol::Semicolon),
            _ if self.latex && self.row_goes_on(layout) => self.at += layout,
            Some(Bracket::Curly) => self.push(Symbol::And),
            _ => self.end_line(),
        }
        Ok(())
    }

    /// Whether the row that starts after this much layout is the rest of the one before. It starts with an operator,
    /// and the two do not both have a sign of relation. A minus sign also needs an indent, or a relation to belong to.
    fn row_goes_on(&self, layout: usize) -> bool {
        let (layout, row) = self.rest().split_at(layout);
        let row = ["\\\\", "\\end", "$"].iter().fold(row, |row, end| row.split(end).next().unwrap_or(row));
        let is_relation =
            row.contains(['=', '<', '>']) || ["\\le ", "\\leq", "\\ge", "\\ne"].iter().any(|sign| row.contains(sign));
        let before = self.tokens.list.iter().rev().take(2000).map(|token| token.symbol);
        let was_relation = before
            .take_while(|&symbol| !matches!(symbol, Symbol::Newline | Symbol::And | Symbol::Comma))
            .any(|symbol| matches!(symbol, Symbol::Sign(_)));
        let is_rest = row.starts_with('+')
            || row.starts_with('-') && (layout.contains("quad") || was_relation && layout.contains('&'));
        is_rest && !(is_relation && was_relation)
    }

    /// An `&` outside a matrix, or wide space, parts two formulas if one can end before it and another start after it.
    pub(super) fn alignment(&mut self) -> Result<()> {
        let ends = matches!(self.last(), Some(Symbol::Number | Symbol::Word(_) | Symbol::Close(_)));
        if ends && let Some(after) = after_label(&self.rest()[layout_length(self.rest())..]) {
            self.at = self.text.len() - after.len();
            return Ok(());
        }
        let next = self.rest().trim_start();
        let operators = ["\\le", "\\ge", "\\ne", "\\lt", "\\gt", "\\cdot", "\\times", "\\right", "\\dots", "\\ldots"];
        let is_operator = !next.starts_with("\\left") && operators.iter().any(|operator| next.starts_with(operator));
        if ends && next.starts_with('-') {
            return Err(self
                .error("what follows this gap could be a new formula or the rest of the one before")
                .help("take out the gap, or write a comma before it"));
        }
        if ends && !is_operator && !next.starts_with(['=', '<', '>', '+', '*', '/', '&', ')', '}']) {
            self.push(Symbol::And);
        }
        Ok(())
    }

    pub(super) fn dollar(&mut self) -> Result<()> {
        self.eat("$");
        if self.formulas == 0 {
            self.formulas = 1;
        } else {
            self.end_formula();
        }
        Ok(())
    }

    fn end_formula(&mut self) {
        self.formulas = self.formulas.saturating_sub(1);
        self.push(Symbol::And);
    }

    /// After `^`: whether a degree sign follows, which is then passed.
    pub(super) fn eat_degree_sign(&mut self) -> bool {
        self.latex && ["\\circ", "{\\circ}", "{ \\circ }"].iter().any(|sign| self.eat(sign))
    }

    /// The text of `{…}`, which has no braces inside.
    fn group(&mut self) -> Result<&'a str> {
        self.eat_while(|c| c == ' ');
        if !self.eat("{") {
            return Err(self.error("expected `{` after this command"));
        }
        let start = self.at;
        self.skip_past("}")?;
        Ok(self.text[start..self.at - 1].trim())
    }

    fn command(&mut self, command: &str) -> Result<()> {
        let symbol = match command {
            "cdot" if self.eat("\\cdot\\cdot") => Symbol::Dots,
            "cdot" | "times" | "ast" => Symbol::Times,
            "over" => Symbol::Stack,
            "Rightarrow" | "Longrightarrow" | "implies" | "iff" | "therefore" if self.last().is_none() => return Ok(()),
            "sum" => return self.big(Fold::Sum),
            "prod" => return self.big(Fold::Product),
            "forall" => Symbol::For,
            "in" | "mapsto" => return self.word_token(command),
            "mathbb" if self.eat("{Q}") || self.eat(" Q") => return self.word_token("ℚ"),
            "mathbb" if ["{Z}", " Z", "{N}", " N"].into_iter().any(|set| self.eat(set)) => return self.word_token("ℤ"),
            "bmod" => return self.word_token("mod"),
            "coloneqq" => Symbol::Define,
            "vert" => Symbol::Bar,
            "lvert" => Symbol::Open(Bracket::Bar),
            "rvert" => Symbol::Close(Bracket::Bar),
            "left" if self.eat("|") || self.eat("\\vert") => Symbol::Open(Bracket::Bar),
            "right" if self.eat("|") || self.eat("\\vert") => Symbol::Close(Bracket::Bar),
            "rm" | "it" | "bf" => return self.font_switch(),
            "div" => Symbol::Over,
            "frac" | "dfrac" | "tfrac" | "cfrac" => Symbol::Frac,
            "eq" => Symbol::Sign(Sign::Equal),
            "ne" | "neq" => Symbol::Sign(Sign::Unequal),
            "not" if self.eat("=") => Symbol::Sign(Sign::Unequal),
            "lt" => Symbol::Sign(Sign::Less),
            "gt" => Symbol::Sign(Sign::Greater),
            "le" | "leq" | "leqslant" => Symbol::Sign(Sign::AtMost),
            "ge" | "geq" | "geqslant" => Symbol::Sign(Sign::AtLeast),
            "land" | "wedge" => Symbol::And,
            "left" if self.eat(".") => Symbol::Open(Bracket::Curly),
            "right" if self.eat(".") => Symbol::Close(Bracket::Curly),
            "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
            | "biggr" | "Biggl" | "Biggr" | "displaystyle" | "textstyle" | "nonumber" | "notag" | "limits"
            | "nolimits" | "substack" => return Ok(()),
            "quad" | "qquad" => return self.alignment(),
            "label" | "tag" | "hspace" => return self.group().map(drop),
            "begin" | "end" => return self.environment(command == "begin"),
            "operatorname" | "mathrm" | "mathit" | "mathbf" | "text" | "textrm" | "mbox" => return self.upright(),
            "bar" | "overline" => return self.word_token("conjugate"),
            "dots" | "cdots" | "ldots" | "dotsb" | "dotsc" | "dotsm" => Symbol::Dots,
            "Pi" => return Err(self.error("`\\Pi` is not understood").help("write `\\pi`")),
            _ if is_greek(command) || meaning(command) != Meaning::Name => return self.name(command),
            _ => return Err(self.error("this LaTeX command is not understood")),
        };
        self.push(symbol);
        Ok(())
    }

    /// `\mathrm{word}` is one word.
    fn upright(&mut self) -> Result<()> {
        match self.group()? {
            "" => {}
            "and" | "where" | "with" | "," => self.push(Symbol::And),
            "for" | "for all" | "for each" | "for every" => self.push(Symbol::For),
            "i" => self.push_word("I"),
            word if word.starts_with(|c: char| c.is_ascii_alphabetic())
                && word.bytes().all(|b| b.is_ascii_alphanumeric()) =>
            {
                return self.name(word);
            }
            _ => return Err(self.error("this text is not understood")),
        }
        Ok(())
    }

    /// `{\rm word}` is one word too.
    fn font_switch(&mut self) -> Result<()> {
        self.eat_while(|c| c == ' ');
        let word = self.eat_while(|c| c.is_ascii_alphabetic());
        let is_alone = self.last() == Some(Symbol::Open(Bracket::Curly)) && self.eat("}");
        if is_alone {
            self.open.pop();
            self.start = self.tokens.list.pop().map_or(self.start, |open| open.span.range().start);
        }
        match word {
            "" => Err(self.error("this text is not understood")),
            "i" => self.word_token("I"),
            _ => self.name(word),
        }
    }

    fn environment(&mut self, begins: bool) -> Result<()> {
        let name = self.group()?;
        if begins && (name == "array" || name.starts_with("alignat")) {
            self.group()?;
        }
        // An array is a matrix inside round or square brackets, and otherwise a system.
        let is_array_matrix = match begins {
            true => {
                matches!(self.last(), Some(Symbol::Open(Bracket::Round | Bracket::Square | Bracket::Bar) | Symbol::Bar))
            }
            false => self.open.last() == Some(&Bracket::Matrix),
        };
        let is_matrix = name.ends_with("matrix") || (name == "array" && is_array_matrix);
        match (begins, is_matrix) {
            (true, true) => {
                let after_det = matches!(self.last(), Some(Symbol::Word(w)) if self.tokens.words[w as usize] == "det");
                if name == "vmatrix" && !after_det {
                    self.push_word("det");
                }
                self.push(Symbol::Open(Bracket::Matrix));
            }
            (false, true) => self.push(Symbol::Close(Bracket::Matrix)),
            (true, false) => self.formulas += 1,
            (false, false) => self.end_formula(),
        }
        Ok(())
    }
}
