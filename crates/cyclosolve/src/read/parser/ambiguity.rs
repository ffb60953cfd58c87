//! Neighbouring tokens with two readings: the one that cannot mislead is taken, and otherwise both are named.

use super::cursor::Parser;
use crate::arith::{Int, Rational};
use crate::read::error::{InputError, Result, Span};
use crate::read::lexer::{Bracket, Symbol};
use crate::read::tree::{Expr, Function, Node, Schema, Word};
use crate::read::vocabulary::{Meaning, is_prose, is_symbol, meaning};

/// A decimal as a fraction, if it cannot be a rounding: a short one with a power of 2 below, such as 0.25.
pub(super) fn exact_decimal(text: &str, span: Span) -> Result<(u64, u64)> {
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let places = places.trim_end_matches('0');
    let digits = format!("0{whole}{places}");
    let message = "this decimal could be exact or rounded";
    let Some(above) = digits.parse::<u64>().ok().filter(|_| digits.len() <= 16) else {
        return Err(InputError::new(span, message).help("write a fraction"));
    };
    let below = 10u64.pow(places.len() as u32);
    let common = Int::from(above).gcd(&below.into()).to_i64().map_or(1, i64::unsigned_abs);
    if (below / common).is_power_of_two() {
        return Ok((above / common, below / common));
    }
    // The fraction with the least denominator that agrees to the places given.
    let near = (1..=100u64)
        .map(|d| ((above * d + below / 2) / below, d))
        .find(|&(n, d)| (n * below).abs_diff(above * d) < d && n > 0);
    let exact = Rational::new(above, below);
    let other = near.map(|(n, d)| Rational::new(n, d)).filter(|near| *near != exact);
    let other = other.map_or("the exact value that it rounds".into(), |near| format!("`{near}` if it rounds that"));
    Err(InputError::new(span, message).help(format!("write `{exact}` if it is exact, or {other}")))
}

fn is_like_an_integer(name: &str) -> bool {
    matches!(name, "j" | "k" | "l" | "m" | "n" | "p" | "q" | "r" | "N")
}

impl<'a> Parser<'a> {
    /// A name. In an exponential, `i` is the imaginary unit, also at the start of `ix` and `itheta`.
    pub(super) fn name(&mut self, word: Word, span: Span) -> Node<'a> {
        let rest =
            self.spelling(word).strip_prefix('i').filter(|_| self.seen.in_exponential && !self.is_declared(word));
        let factor = match rest.map(str::to_owned) {
            Some(rest) if rest.is_empty() => None,
            Some(rest) if meaning(&rest) == Meaning::Pi => Some(Node::Pi),
            Some(rest) if meaning(&rest) == Meaning::Name && is_symbol(&rest) => {
                Some(Node::Name(self.tokens.word(&rest)))
            }
            _ => {
                self.seen.names += 1;
                return Node::Name(word);
            }
        };
        self.seen.units += 1;
        self.seen.constants += 1;
        factor
            .map_or(Node::ImaginaryUnit, |factor| Node::Product([Node::ImaginaryUnit.at(span), factor.at(span)].into()))
    }

    /// After `e^`: the exponential if the exponent is imaginary, and a power of the unknown e if it is a number.
    pub(super) fn power_of_e(&mut self, word: Word, base: Expr<'a>) -> Result<Expr<'a>> {
        let outer = std::mem::replace(&mut self.seen.in_exponential, true);
        let (names, constants) = (self.seen.names, self.seen.constants);
        let exponent = self.exponent()?;
        self.seen.in_exponential = outer;
        let (span, is_declared) = (self.since(base.span), self.is_declared(word));
        match (self.seen.constants > constants, self.seen.names > names) {
            (true, _) if !is_declared => {
                if !self.seen.bases.contains(&word) {
                    self.seen.bases.push(word);
                }
                Ok(Node::Call(Function::Exp, [exponent].into()).at(span))
            }
            (false, true) if !is_declared => {
                let e = self.spelling(word);
                let error = InputError::new(
                    span,
                    format!("this could be the exponential function or a power of an unknown `{e}`"),
                );
                Err(error.help(format!("write `exp(I*a)` for the function, or add the line `unknowns {e}`")))
            }
            _ => Ok(Node::Power([base, exponent].into()).at(span)),
        }
    }

    /// Refuses the factors side by side that are more likely a slip, or that have two readings.
    pub(super) fn check_juxtaposition(&mut self, last: &Expr) -> Result<()> {
        if !self.tokens.is_latex
            && self
                .text
                .get(last.span.range().end..self.span().range().start)
                .is_some_and(|gap| gap.contains(['\n', '\r']))
        {
            let error = InputError::new(self.span(), "this line could be a new equation or a factor of the one before");
            return Err(error.help("end the line before with `,` or `*`"));
        }
        let gap = self.text.get(last.span.range().end..self.span().range().start).unwrap_or_default();
        if !self.tokens.is_latex && (gap.contains('\t') || gap.contains("  ")) && gap.trim().is_empty() {
            let error =
                InputError::new(self.span(), "after so wide a gap this could be a factor, a label or another equation");
            return Err(error.help("write `*` or `,`, or leave the label out"));
        }
        if let Symbol::Word(word) = self.peek()
            && self.is_spaced()
            && !self.is_declared(word)
        {
            self.check_prose(word, self.span())?;
        }
        if let Some(word) = last.name().filter(|&word| self.is_spaced() && !self.is_declared(word)) {
            self.check_prose(word, last.span)?;
        }
        if let (Node::Power(pair), Symbol::Word(word)) = (&last.node, self.peek())
            && matches!(pair[1].node, Node::Number(_))
            && self.tokens.list[self.at - 1].symbol == Symbol::Number
            && !self.is_spaced()
            && !self.is_declared(word)
            && is_like_an_integer(self.spelling(word))
            && !pair[0].name().is_some_and(|base| is_like_an_integer(self.spelling(base)))
        {
            let name = self.quote(self.span());
            let message = format!("`{name}` is read as a factor, though it may belong to the exponent");
            self.doubt(self.span(), message, format!("write `x^(2*{name})` or `x^2*{name}`"));
        }
        let (is_short, is_long) = (|word| self.is_word_of(word, 2), |word| self.is_word_of(word, 3));
        match (&last.node, self.peek()) {
            (_, Symbol::Word(_)) if self.meaning() == Some(Meaning::Degree) => Ok(()),
            (Node::Reciprocal(below), _) if !(self.is_spaced() && matches!(below.node, Node::Number(_))) => {
                let error = InputError::new(last.span.to(self.span()), "`a/bc` could be `(a/b)*c` or `a/(b*c)`");
                Err(error.help("write the `*` or the brackets"))
            }
            (Node::Schema(Schema::Dots, _), _) => Ok(()),
            (_, Symbol::Number) => Err(self.expected("an operator before this number")),
            (Node::Number(_), Symbol::Frac) if self.is_numeric_fraction() => {
                let error = InputError::new(last.span.to(self.span()), "this could be a mixed number or a product");
                Err(error.help("write `+` or `\\cdot` between them"))
            }
            (&Node::Name(a), Symbol::Word(b)) if is_long(a) || is_long(b) || (is_short(a) && is_short(b)) => {
                Err(self.expected("an operator between two words").help("start a comment with `#`, or write `*`"))
            }
            _ => Ok(()),
        }
    }

    /// A word that is set off by spaces may be prose.
    fn check_prose(&mut self, word: Word, span: Span) -> Result<()> {
        let name = self.quote(span);
        if is_prose(self.spelling(word)) {
            let error = InputError::new(span, format!("`{name}` could be prose or an unknown"));
            return Err(error.help("start a comment with `#`, or write `*`"));
        } else if self.is_word_of(word, 3) {
            self.doubt(
                span,
                format!("`{name}` is read as an unknown and a factor, though it may be prose"),
                "start a comment with `#`, or write `*`",
            );
        }
        Ok(())
    }

    /// Whether a name starts with this many letters and is no symbol, so that it may be prose.
    pub(super) fn is_word_of(&self, word: Word, letters: usize) -> bool {
        let name = self.spelling(word);
        let is_long = name.chars().take(letters).filter(|c| c.is_alphabetic()).count() == letters;
        is_long && self.tokens.meanings[word as usize] == Meaning::Name && !is_symbol(name)
    }

    fn is_numeric_fraction(&self) -> bool {
        let group = [Symbol::Open(Bracket::Curly), Symbol::Number, Symbol::Close(Bracket::Curly)];
        (0..6).all(|i| self.ahead(i + 1) == group[i % 3])
    }

    /// After `^`: papers number things as `x^{(1)}`.
    pub(super) fn check_superscript(&self) -> Result<()> {
        use Symbol::{Close, Number, Open, Word};
        match [0, 1, 2, 3, 4].map(|steps| self.ahead(steps)) {
            [Open(Bracket::Curly), Open(Bracket::Round), Number | Word(_), Close(_), Close(_)] => {
                let error = InputError::new(self.span(), "`^{(k)}` could be an index, a derivative or a power");
                Err(error.help("write `x_k` for an index, or `x^k` for a power"))
            }
            _ => Ok(()),
        }
    }

    /// A word before a bracket that is no known function. `x(x + 1)` is a product. `f(x)` is more likely a function,
    /// and so is any word before a single term, and any that is longer than a letter.
    pub(super) fn check_bracket_after(&mut self, word: Word, start: Span) -> Result<Node<'a>> {
        let (spelling, name) = (self.spelling(word), self.quote(start));
        if spelling == "S" && self.ahead(1) == Symbol::Number && matches!(self.ahead(2), Symbol::Close(_)) {
            return Ok(self.atom()?.node); // SymPy's S(1).
        }
        let is_unit = self.seen.in_exponential && spelling == "i";
        let is_spaced = self.text[start.range().end..self.span().range().start].contains(char::is_whitespace);
        // `O(x^3)` and `e(a + b)` are functions wherever they are common.
        let is_always_called = !self.seen.uncalled.contains(&word) && !self.is_declared(word);
        let is_notation = is_always_called && (spelling == "O" || spelling == "e" && !is_spaced);
        let is_like_call = !self.brackets_a_sum() || spelling.starts_with(['f', 'g', 'F', 'G', 'P', 'Q']);
        if !is_symbol(spelling) || is_notation || (is_like_call && !is_unit && !is_spaced) {
            let message = format!("`{name}(…)` could be a function or a product, and no such function is known");
            return Err(InputError::new(start, message)
                .help(format!("define it as `{name}(t) := …`, or write `{name}*(…)` for the product")));
        }
        let is_like_index = self.peek() == Symbol::Open(Bracket::Square) && !self.tokens.is_latex;
        let is_rare_factor = is_always_called && !spelling.starts_with(|c| "abcdistuvwxyz".contains(c));
        if !is_spaced && (is_like_index || is_rare_factor) {
            let message = format!("`{name}` is read as a factor, though the bracket may hold its argument or index");
            self.doubt(start, message, format!("write `{name}*(…)` for the product"));
        }
        Ok(self.name(word, start))
    }

    /// Whether the bracket that opens here holds one expression of several terms. A long one is taken to.
    fn brackets_a_sum(&self) -> bool {
        let (mut depth, start) = (0, self.at + usize::from(self.peek() == Symbol::Open(Bracket::Curly)));
        for pair in self.tokens.list[start..].windows(2).take(200) {
            match (pair[0].symbol, pair[1].symbol) {
                (_, Symbol::Open(_)) => depth += 1,
                (_, Symbol::Close(_) | Symbol::Comma) if depth == 0 => return false,
                (_, Symbol::Close(_)) => depth -= 1,
                (Symbol::Number | Symbol::Word(_) | Symbol::Close(_) | Symbol::Bar, Symbol::Plus | Symbol::Minus)
                    if depth == 0 =>
                {
                    break;
                }
                _ => {}
            }
        }
        true
    }
}
