//! What a step writes down for the checker, in the words of `docs/certificate.md`.

use crate::arith::{Int, Scalar};

/// Stands for the proof of a case that was handed on. In a stored piece, the number of that case follows.
pub(crate) const HOLE: char = '@';
/// Comes before the number of a symmetry, whose word is known only to its block.
pub(crate) const SYMMETRY: char = '#';
/// Comes before the name of a lemma, which must be proved first.
pub(crate) const LEMMA: char = '$';

/// A part of a certificate. One that is off stays empty, and costs next to nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Transcript {
    is_on: bool,
    pub(crate) text: String,
}

impl Transcript {
    pub(crate) fn new(is_on: bool) -> Transcript {
        Transcript { is_on, text: String::new() }
    }

    #[inline]
    pub(crate) fn is_on(&self) -> bool {
        self.is_on
    }

    #[inline]
    fn put(&mut self, before: char, word: &str) -> &mut Transcript {
        if self.is_on {
            self.text.push(before);
            self.text.push_str(word);
        }
        self
    }

    /// Begins a line with the name of a step.
    #[inline]
    pub(crate) fn step(&mut self, name: &str) -> &mut Transcript {
        self.put('\n', name)
    }

    #[inline]
    pub(crate) fn word(&mut self, word: &str) -> &mut Transcript {
        self.put(' ', word)
    }

    #[inline]
    pub(crate) fn number(&mut self, number: impl itoa::Integer) -> &mut Transcript {
        if self.is_on { self.put(' ', itoa::Buffer::new().format(number)) } else { self }
    }

    pub(crate) fn vector<Z: Scalar>(&mut self, entries: &[Z]) -> &mut Transcript {
        for x in if self.is_on { entries } else { &[] } {
            match x.to_word() {
                Some(word) => self.number(word),
                None => self.word(&x.to_int().to_string()),
            };
        }
        self
    }

    pub(crate) fn rows(&mut self, rows: impl IntoIterator<Item = impl AsRef<[Int]>>) -> &mut Transcript {
        rows.into_iter().for_each(|row| _ = self.vector(row.as_ref()));
        self
    }

    /// The number of terms, and the exponents and the coefficient of each.
    pub(crate) fn polynomial<'a, Z: Scalar>(
        &mut self,
        terms: impl ExactSizeIterator<Item = (&'a [Z], &'a Z)>,
    ) -> &mut Transcript {
        self.number(terms.len());
        terms.for_each(|(exponents, coefficient)| _ = self.vector(exponents).vector(std::slice::from_ref(coefficient)));
        self
    }

    #[inline]
    pub(crate) fn hole(&mut self) -> &mut Transcript {
        self.put(HOLE, "")
    }

    #[inline]
    pub(crate) fn symmetry(&mut self, number: u32) -> &mut Transcript {
        if self.is_on { self.word("").put(SYMMETRY, itoa::Buffer::new().format(number)) } else { self }
    }

    /// Names the lemma of the linear equation with these coefficients.
    pub(crate) fn linear_lemma(&mut self, weights: &[i64]) -> &mut Transcript {
        self.word("").put(LEMMA, &weights.iter().map(i64::to_string).collect::<Vec<_>>().join("+"))
    }
}
