//! Joining the pieces of a tree, which were written in any order, into one text.

use std::collections::BTreeSet;

use super::cover::inconsistency;
use crate::descent::{HOLE, LEMMA, SYMMETRY};
use crate::support::{Result, interrupt};

/// Gives the piece for a hole.
pub(super) type Pieces<'a> = &'a mut dyn FnMut(u64) -> Result<String>;

/// Hands the text of a hole to `sink`, part by part, with all holes in it filled.
pub(super) fn fill(hole: u64, pieces: Pieces, mut sink: impl FnMut(&str) -> Result<()>) -> Result<()> {
    let mut open = vec![(pieces(hole)?, 0)];
    while let Some((piece, done)) = open.pop() {
        interrupt::check()?;
        let mut parts = piece[done..].splitn(3, HOLE);
        sink(parts.next().unwrap_or_default())?;
        if let (Some(hole), Some(rest)) = (parts.next(), parts.next()) {
            let inner = pieces(hole.parse().map_err(|_| inconsistency("a stored piece of the proof is damaged"))?)?;
            let done = piece.len() - rest.len();
            open.extend([(piece, done), (inner, 0)]);
        }
    }
    Ok(())
}

/// The name or number that a text starts with, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.find([' ', '\n']).unwrap_or(text.len()))
}

pub(super) fn note_lemmas(text: &str, names: &mut BTreeSet<String>) {
    for name in text.split(LEMMA).skip(1).map(|part| first_word(part).0) {
        if !names.contains(name) {
            names.insert(name.to_owned());
        }
    }
}

/// The text as the checker reads it: with a word for each number of a symmetry, and no mark before a lemma.
pub(super) fn spelled_out(text: &str, words: &[String]) -> Result<String> {
    let mut parts = text.split(SYMMETRY);
    let mut spelled = parts.next().unwrap_or_default().to_owned();
    for (number, rest) in parts.map(first_word) {
        let word = number.parse().ok().and_then(|number: usize| words.get(number));
        spelled.extend([word.ok_or_else(|| inconsistency("a stored piece of the proof is damaged"))?, rest]);
    }
    Ok(if spelled.contains(LEMMA) { spelled.replace(LEMMA, "") } else { spelled })
}
