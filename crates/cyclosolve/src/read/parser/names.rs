//! Names whose reading depends on the other names of the problem.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Parser;
use crate::read::error::{InputError, Result, Span};
use crate::read::lexer::Symbol;
use crate::read::limits::{Excess, MAX_UNKNOWNS};
use crate::read::tree::{Expr, Function, Node, Word};
use crate::read::vocabulary::{Callable, Meaning, index, is_greek, is_symbol, stem, transliterated};

/// A name, where it is first used, and whether it ever is in an angle.
type Use = (Word, Span, bool);

impl<'a> Parser<'a> {
    /// `zeta_5` is a constant. But nobody writes ζ₁ for 1, so beside that a typeset ζ is an unknown.
    pub(super) fn settle_zetas<'e>(&mut self, items: impl Iterator<Item = &'e mut Expr<'a>>) -> Result<()>
    where
        'a: 'e,
    {
        let is_zeta = |name: &String| ["zeta", "ζ"].contains(&stem(name).0) && !stem(name).1.is_empty();
        if !self.tokens.words.iter().any(is_zeta) {
            return Ok(());
        }
        let (items, mut zetas): (Vec<_>, BTreeMap<Word, Span>) = (items.collect(), BTreeMap::new());
        for item in &items {
            item.visit(&mut |expr| {
                if let Some(word) =
                    expr.name().filter(|&word| !self.is_declared(word) && is_zeta(&self.tokens.words[word as usize]))
                {
                    zetas.entry(word).or_insert(expr.span);
                }
            });
        }
        let is_open = |word: Word| {
            stem(self.spelling(word)).1.starts_with('_') && self.tokens.meanings[word as usize] != Meaning::Zeta
        };
        if let Some((_, &span)) =
            zetas.iter().find(|(word, _)| is_open(**word) && !self.spelling(**word).contains('\''))
        {
            let error =
                InputError::new(span, "this could be a root of unity of an order that is not given, or an unknown");
            return Err(error.help("give the order a value, as in `n := 5`, or list the name after `unknowns`"));
        }
        zetas.retain(|&word, _| self.tokens.meanings[word as usize] == Meaning::Zeta);
        let order = |word: Word| index(self.spelling(word)).parse().unwrap_or(usize::MAX);
        // Nor ζ₂ for −1, in a statement that would have no unknown.
        let has_others = items
            .iter()
            .any(|item| item.find(&|node| matches!(node, Node::Name(word) if !zetas.contains_key(word))).is_some());
        let least = zetas.iter().min_by_key(|(word, _)| order(**word));
        if let Some((&word, &span)) = least.filter(|(word, _)| order(**word) <= 1 + usize::from(!has_others)) {
            let help = "write `zeta(5)` for a constant, and list the unknowns after `unknowns`";
            if order(word) == 2 || !self.tokens.is_latex && self.spelling(word).is_ascii() {
                self.doubt(span, "`zeta_k` is read as exp(2πi/k), though these may be unknowns", help);
            } else if let Some((_, &span)) = zetas.iter().find(|(word, _)| order(**word) > zetas.len()) {
                return Err(InputError::new(span, "this could be a constant, or an unknown as ζ₁ must be").help(help));
            } else {
                return Ok(());
            }
        }
        for item in items {
            rename(item, &|word, span| {
                let order = || Node::number(index(self.spelling(word)).to_owned()).at(span);
                zetas.contains_key(&word).then(|| Node::Call(Function::Zeta, [order()].into()))
            });
        }
        Ok(())
    }

    /// Takes the readings that are plain from the whole problem, refuses the names that have none, and warns of others.
    pub(super) fn settle_names(&mut self, relations: &mut [Expr<'a>]) -> Result<()> {
        let mut uses = self.uses(relations)?;
        let unit = self.tokens.word("i");
        let has = |name: &str| uses.iter().any(|found| self.spelling(found.0) == name);
        let is_unit = |&(word, _, is_angle): &Use| {
            word == unit && (self.seen.units > 0 || self.tokens.is_latex && !is_angle && !has("h"))
        };
        let (mut first, mut readings) = (FxHashMap::default(), FxHashMap::default());
        first.extend(
            uses.iter()
                .filter(|found| self.is_declared(found.0))
                .map(|found| (transliterated(self.spelling(found.0)), found.0)),
        );
        for found in uses.iter().filter(|found| !self.is_declared(found.0)) {
            let same = *first.entry(transliterated(self.spelling(found.0))).or_insert(found.0);
            if is_unit(found) || same != found.0 {
                readings.insert(found.0, if is_unit(found) { Node::ImaginaryUnit } else { Node::Name(same) });
            }
        }
        if !readings.is_empty() {
            relations.iter_mut().for_each(|relation| rename(relation, &|word, _| readings.get(&word).cloned()));
            uses = self.uses(relations)?;
        }
        let spellings: Vec<String> = uses.iter().map(|found| self.spelling(found.0).to_owned()).collect();
        let names: FxHashSet<&str> = spellings.iter().map(String::as_str).collect();
        uses.retain(|found| !self.is_declared(found.0));
        uses.iter().try_for_each(|&found| self.check_name(found, &names))?;
        let has_powers = self.tokens.list.iter().any(|token| token.symbol == Symbol::Caret);
        let lost = if has_powers { None } else { self.lost_exponent(&uses, &names) };
        let mut alike = FxHashMap::default();
        for &(word, span, is_angle) in &uses {
            let name = self.spelling(word).to_owned();
            let (letters, rest) = stem(&name);
            let twin = alike.insert(name.replace('_', ""), name.clone());
            let is_constant = matches!(transliterated(&name).as_str(), "omega" | "zeta")
                && names.iter().any(|name| stem(name).0.len() == 1);
            let other = if lost == Some(word) {
                format!("`{letters}^{rest}`")
            } else if let Some(twin) = twin.filter(|twin| twin.matches('_').count() != name.matches('_').count()) {
                format!("the same as `{twin}`")
            } else if let Some(product) = as_monomial(&name, &names) {
                format!("`{product}`")
            } else if self.tokens.meanings[word as usize] == Meaning::Callable(Callable::Phi) && !is_angle {
                format!("`cyclotomic({}, x)`", index(&name))
            } else if is_constant && !is_angle {
                "a fixed root of unity such as `zeta(3)`".into()
            } else {
                continue;
            };
            let message =
                format!("`{}` is read as an unknown of its own, though it may mean {other}", self.quote(span));
            self.doubt(span, message, format!("write that, or add the line `unknowns {name}`"));
        }
        Ok(())
    }

    /// The names in the order of their first use.
    fn uses(&self, relations: &[Expr]) -> Result<Vec<Use>> {
        let mut found = vec![None; self.tokens.words.len()];
        relations.iter().for_each(|relation| note_uses(relation, false, &mut found));
        let mut uses: Vec<Use> = found
            .into_iter()
            .zip(0..)
            .filter_map(|(found, word)| found.map(|(span, is_angle)| (word, span, is_angle)))
            .collect();
        uses.sort_by_key(|found| found.1.range().start);
        uses.get(MAX_UNKNOWNS).map_or(Ok(()), |found| Err(Excess::Unknowns.at(found.1)))?;
        Ok(uses)
    }

    fn check_name(&self, (word, span, is_angle): Use, names: &FxHashSet<&str>) -> Result<()> {
        let name = self.spelling(word);
        let is_suffix = || {
            let mut pairs = self.tokens.list.windows(2).filter(|pair| pair[1].symbol == Symbol::Word(word));
            self.tokens.list[0].symbol != Symbol::Word(word)
                && pairs.all(|pair| {
                    pair[0].symbol == Symbol::Number && pair[0].span.range().end == pair[1].span.range().start
                })
        };
        let is_typeset = self.tokens.is_latex || !name.is_ascii();
        let (message, other) = if self.seen.bases.contains(&word) {
            (
                format!("`{name}` is the base of an exponential elsewhere, and could be that or an unknown"),
                "`exp(…)` for the exponential".into(),
            )
        } else if !is_angle && (name == "i" && !names.contains("h") || matches!(name, "j" | "im") && is_suffix()) {
            (format!("`{name}` could be the imaginary unit or an unknown"), "`I` for the imaginary unit".into())
        } else if name == "etc" {
            ("`etc` could stand for further terms or be an unknown".into(), "dots and the last term".into())
        } else if is_typeset && !is_angle && self.tokens.meanings[word as usize] == Meaning::Callable(Callable::Phi) {
            (
                format!("`{name}` could be a cyclotomic polynomial or an unknown"),
                format!("`cyclotomic({}, x)`", index(name)),
            )
        } else if let Some(reading) = as_product(name, names).or_else(|| as_call(name)) {
            (format!("`{name}` could be `{reading}` or an unknown of its own"), format!("`{reading}`"))
        } else {
            return Ok(());
        };
        Err(InputError::new(span, message).help(format!("write {other}, or add the line `unknowns {name}`")))
    }

    /// A name such as `x4` whose digits look like an exponent that copying has lowered. Indices start at 0 or 1, or
    /// rise by 1, or all have two digits as those of pairs do.
    fn lost_exponent(&self, uses: &[Use], names: &FxHashSet<&str>) -> Option<Word> {
        let mut numbered: BTreeMap<&str, Vec<(u64, Word)>> = BTreeMap::new();
        for &(word, ..) in uses.iter().filter(|found| !found.2) {
            let (letters, digits) = stem(self.spelling(word));
            if let Some(k) = digits.parse().ok().filter(|_| is_symbol(letters)) {
                numbered.entry(letters).or_default().push((k, word));
            }
        }
        if numbered.values().flatten().any(|found| found.0 <= 1) {
            return None;
        }
        let are_indices = |found: &[(u64, Word)]| {
            found.len() > 1
                && (found.windows(2).all(|pair| pair[1].0.checked_sub(pair[0].0) == Some(1))
                    || found.iter().all(|k| k.0 > 10))
        };
        numbered
            .iter()
            .find(|(letters, found)| names.contains(**letters) || !are_indices(found))
            .map(|(_, found)| found[0].1)
    }
}

/// Puts a node in the place of each name for which `reading` gives one.
pub(in crate::read) fn rename<'a>(expr: &mut Expr<'a>, reading: &impl Fn(Word, Span) -> Option<Node<'a>>) {
    match expr.name().and_then(|word| reading(word, expr.span)) {
        Some(node) => expr.node = node,
        None => expr.children_mut().iter_mut().for_each(|child| rename(child, reading)),
    }
}

/// Notes where each name is first used, and whether ever as an angle.
fn note_uses(expr: &Expr, in_angle: bool, uses: &mut [Option<(Span, bool)>]) {
    if let Some(word) = expr.name() {
        uses[word as usize].get_or_insert((expr.span, false)).1 |= in_angle;
    }
    let in_angle = in_angle || matches!(expr.node, Node::Call(function, _) if function.takes_angle());
    expr.children().iter().for_each(|child| note_uses(child, in_angle, uses));
}

/// `x^2*y`, if the name is `x2y` and so may be a monomial. Its letters are distinct, and lie close in the alphabet, or
/// one is an unknown by itself, or it is like the `ax` of a textbook.
fn as_monomial(name: &str, names: &FxHashSet<&str>) -> Option<String> {
    // `x1x2` and `x_1y_1`: letters that each have an index.
    let starts: Vec<usize> =
        name.char_indices().filter(|(_, c)| c.is_alphabetic()).map(|(at, _)| at).chain([name.len()]).collect();
    let factors: Vec<&str> = starts.windows(2).map(|pair| &name[pair[0]..pair[1]]).collect();
    if factors.len() > 1 && factors.iter().all(|factor| !index(factor).is_empty()) {
        return Some(factors.join("*"));
    }
    let letters: Vec<u8> = name.bytes().filter(u8::is_ascii_lowercase).collect();
    let is_plain = name.bytes().all(|b| b.is_ascii_lowercase() || b.is_ascii_digit()) && !is_greek(stem(name).0);
    let is_distinct = || letters.iter().enumerate().all(|(i, letter)| !letters[..i].contains(letter));
    if !is_plain || !(2..=4).contains(&letters.len()) || !is_distinct() {
        return None;
    }
    let are_close = letters.iter().max()? - letters.iter().min()? <= 4;
    let has_unknown = letters.iter().any(|&letter| names.contains(char::from(letter).to_string().as_str()));
    let spelled = |(at, c): (usize, char)| match c {
        'a'..='z' if at > 0 => format!("*{c}"),
        '2'..='9' if name[..at].ends_with(char::is_alphabetic) => format!("^{c}"),
        _ => c.to_string(),
    };
    let is_monomial = are_close || letters.len() == 2 && (has_unknown || letters[1] >= b'x');
    is_monomial.then(|| name.char_indices().map(spelled).collect())
}

/// `x*y`, if the name is `xy` and the problem also has `x` and `y`.
fn as_product(name: &str, names: &FxHashSet<&str>) -> Option<String> {
    if name.len() > 24 || is_symbol(name) && name.chars().filter(|c| c.is_alphabetic()).count() == 1 || is_greek(name) {
        return None;
    }
    // `splits[i]` is a way to write the first i bytes as other names.
    let mut splits: Vec<Option<Vec<&str>>> = vec![Some(Vec::new())];
    for end in 1..=name.len() {
        let extend = |start: usize| {
            let part = name
                .get(start..end)
                .filter(|&part| part != name && (names.contains(part) || matches!(part, "pi" | "I")))?;
            Some([splits[start].as_deref()?, &[part]].concat())
        };
        splits.push((0..end).find_map(extend));
    }
    splits.pop()?.filter(|parts| parts.iter().any(|part| *part != parts[0])).map(|parts| parts.join("*"))
}

/// `sin(a)`, if the name is `sina`, and `sqrt(2)` if it is `sqrt2`.
fn as_call(name: &str) -> Option<String> {
    ["sin", "cos", "tan", "cot", "sqrt"].iter().find_map(|function| {
        let argument = name.strip_prefix(function)?;
        let symbol = argument.trim_start_matches(|c: char| c.is_ascii_digit());
        (symbol.is_empty() || is_symbol(symbol)).then(|| format!("{function}({argument})"))
    })
}
