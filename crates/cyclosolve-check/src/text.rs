//! The certificate as a stream of words, and the ways in which a check fails.

use std::fmt;
use std::io::{BufRead, BufReader, Read};
use std::str::FromStr;

use crate::integer::{Int, Vector};
use crate::polynomial::Polynomial;

/// How deep the steps may nest. With this many bytes for each level, the stack never runs out.
const DEPTH: usize = 20_000;
pub const STACK: usize = DEPTH * 8192;
/// The most bytes of a line, and of the numbers that the nested steps hold.
const BYTES: usize = 1 << 29;

/// Why a claim was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// A file is not an answer, or not a whole certificate.
    Unreadable(String),
    /// The certificate does not prove the claim. That does not make the claim false.
    Unproved(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Unreadable(cause) => write!(f, "{cause}"),
            Failure::Unproved(cause) => write!(f, "the claim is not proved: {cause}"),
        }
    }
}

impl std::error::Error for Failure {}

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub fn need<T>(value: Option<T>, otherwise: &str) -> Result<T> {
    value.ok_or_else(|| Failure::Unproved(otherwise.to_owned()))
}

pub fn require(holds: bool, otherwise: &str) -> Result {
    need(holds.then_some(()), otherwise)
}

pub struct Text<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    line: String,
    /// Where the next word is sought in the line.
    column: usize,
    lines: u64,
    /// The step that was begun last, and its line.
    step: (&'static str, u64),
    /// For each level of the nested steps, the bytes that it and those above it hold.
    levels: Vec<usize>,
}

impl<'a> Text<'a> {
    pub fn new(source: impl Read + 'a) -> Text<'a> {
        let source = BufReader::with_capacity(1 << 16, Box::new(source) as Box<dyn Read>);
        Text { source, line: String::new(), column: 0, lines: 0, step: ("", 0), levels: Vec::new() }
    }

    /// The next word, which is empty at the end.
    pub fn peek(&mut self) -> Result<&str> {
        loop {
            let rest =
                self.line[self.column..].trim_start_matches(|c: char| c.is_ascii_whitespace() || c == '\u{feff}');
            self.column = self.line.len() - rest.len();
            if rest.is_empty() {
                self.line.clear();
                (self.column, self.lines) = (0, self.lines + 1);
                let unreadable = |cause| Failure::Unreadable(format!("cannot read the certificate: {cause}"));
                match (&mut self.source).take(BYTES as u64).read_line(&mut self.line).map_err(unreadable)? {
                    0 => {}
                    BYTES => return Err(unreadable(std::io::Error::other("a line is too long"))),
                    _ => continue,
                }
            }
            return Ok(self.line[self.column..].split_ascii_whitespace().next().unwrap_or_default());
        }
    }

    pub fn word(&mut self) -> Result<&str> {
        let length = self.peek()?.len();
        if length == 0 {
            return Err(Failure::Unreadable("the certificate ends too early".to_owned()));
        }
        self.column += length;
        Ok(&self.line[self.column - length..self.column])
    }

    /// Reads this word if it comes next.
    pub fn take(&mut self, word: &'static str) -> Result<bool> {
        let is_next = self.peek()? == word;
        if is_next {
            (self.column, self.step) = (self.column + word.len(), (word, self.lines));
        }
        Ok(is_next)
    }

    /// Reads the name of a step, which must be one of these.
    pub fn step(&mut self, allowed: &[&'static str]) -> Result<&'static str> {
        let word = self.word()?;
        let step = allowed.iter().find(|step| **step == word);
        let step =
            step.ok_or_else(|| Failure::Unproved(format!("{word:.40?} stands where one of {allowed:?} is due")))?;
        self.step = (step, self.lines);
        Ok(step)
    }

    pub fn number<T: FromStr>(&mut self) -> Result<T> {
        need(self.word()?.parse().ok(), "a number is missing, or out of range")
    }

    pub fn positive(&mut self) -> Result<Int> {
        need(Some(self.number()?).filter(|x| *x > Int::ZERO), "a number is not positive")
    }

    /// Reads a place in a list of this length.
    pub fn index(&mut self, length: usize) -> Result<usize> {
        need(Some(self.number()?).filter(|&index| index < length), "an index is out of range")
    }

    /// Reads the number of the next case in a list of some of them, or the `.` that ends the list.
    pub fn serial(&mut self) -> Result<Option<usize>> {
        if self.peek()? == "." { self.word().map(|_| None) } else { self.number().map(Some) }
    }

    /// Reads `count` items. Each must read something, or a short certificate could take long.
    pub fn items<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| item(self)).collect()
    }

    /// Reads a count, and as many items.
    pub fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.number()?;
        self.items(count, item)
    }

    pub fn vector(&mut self, length: usize) -> Result<Vector> {
        self.items(length, Text::number)
    }

    /// Reads a signed monomial map: for each of `count` monomials, its exponents and its power of −1.
    pub fn map(&mut self, count: usize, unknowns: usize) -> Result<Vec<Vector>> {
        self.items(count, |text| text.vector(unknowns + 1))
    }

    pub fn polynomial(&mut self, unknowns: usize) -> Result<Polynomial> {
        self.list(|text| Ok((text.vector(unknowns)?, text.number()?)))
    }

    /// Each routine that can call itself goes down a level with the numbers that it holds, and up when it has succeeded.
    pub fn down<'n>(&mut self, numbers: impl IntoIterator<Item = &'n Int>) -> Result {
        let own: usize = numbers.into_iter().map(|x| size_of::<Int>() + size_of_val(x.as_sign_words().1)).sum();
        let held = own + self.levels.last().unwrap_or(&0);
        self.levels.push(held);
        require(self.levels.len() < DEPTH && held < BYTES, "the steps nest too deeply, or hold too much")
    }

    pub fn up(&mut self) -> Result {
        self.levels.pop();
        Ok(())
    }

    /// The failure with its place in the certificate.
    pub fn placed(&self, failure: Failure) -> Failure {
        let (step, line) = self.step;
        let Failure::Unproved(cause) = failure else { return failure };
        if self.column == self.line.len() && !self.line.is_empty() {
            // The last line has no end, and its last word may be a part of one.
            return Failure::Unreadable("the certificate ends too early".to_owned());
        }
        Failure::Unproved(format!("after `{step}` in line {line} of the certificate, {cause}"))
    }
}
