//! What the sets of residues that a form takes on the terms say about its children.

use std::array::from_fn;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::search::FormSearch;
use crate::arith::Scalar;
use crate::descent::switches::Shortcut;

/// The children that a form may have.
#[derive(Clone, Copy)]
pub(super) struct Children {
    pub(super) split: bool,
    pub(super) turn: bool,
}

/// The primes for which all forms of a line are tested at once, each in a lane of a vector.
pub(super) const LINE_PRIMES: RangeInclusive<u32> = 5..=13;
const LANES: usize = u16::BITS as usize;

/// For p, d and v: a word for each t, with the bit v + t·d modulo p.
type Lines = [[u16; LANES]; LANES * LANES];

fn lines(p: usize) -> &'static Lines {
    static LINES: [OnceLock<Box<Lines>>; LANES] = [const { OnceLock::new() }; LANES];
    LINES[p].get_or_init(|| Box::new(from_fn(|k| from_fn(|t| 1 << ((k % LANES + t * (k / LANES)) % p)))))
}

impl<Z: Scalar> FormSearch<'_, Z> {
    /// Rule 21: a bit for each t, unless the row plus t times the direction leaves an equation unfilled, with a class of a single
    /// term. For other primes than [`LINE_PRIMES`], every bit is set.
    #[inline]
    pub(super) fn open_on_line(&mut self, p: u32, row: &[u32], direction: &[u32]) -> u16 {
        if !LINE_PRIMES.contains(&p) || !self.switches.allow(Shortcut::Masks) {
            return u16::MAX;
        }
        let (lines, all) = (lines(p as usize), u16::MAX >> (u16::BITS - p));
        let mut open = [u16::MAX; LANES];
        let equations = &self.system.equations;
        for equation in (self.strictest..equations.count()).chain(0..self.strictest) {
            let (range, mut once, mut twice) = (equations.range(equation), [0; LANES], [0; LANES]);
            for (&v, &d) in row[range.clone()].iter().zip(&direction[range]) {
                let bits = &lines[d as usize % LANES * LANES + v as usize % LANES];
                twice = from_fn(|t| twice[t] | once[t] & bits[t]);
                once = from_fn(|t| once[t] | bits[t]);
            }
            open = from_fn(|t| if (once[t] == all) | (once[t] == twice[t]) { open[t] } else { 0 });
            if open == [0; LANES] {
                self.strictest = equation;
                return 0;
            }
        }
        (0..LANES).fold(0, |bits, t| bits | open[t] & 1 << t)
    }

    /// Rule 21: whether the first equation is not filled, and has a class of a single term.
    pub(super) fn has_lone_term(&mut self, p: u32, row: &[u32]) -> bool {
        let (row, sets) = (&row[self.system.equations.range(0)], &mut self.residue_sets);
        if p as usize > 1024 * row.len() {
            return false;
        }
        sets.clear();
        sets.resize(p.div_ceil(64) as usize, [0; 2]);
        for &value in row {
            let ([once, twice], bit) = (&mut sets[value as usize / 64], 1_u64 << (value % 64));
            (*once, *twice) = (*once | bit, *twice | *once & bit);
        }
        sets.iter().any(|[once, twice]| once != twice)
            && (row.len() < p as usize || sets.iter().map(|[once, _]| once.count_ones()).sum::<u32>() < p)
    }

    /// Rule 21: the same from sets of residues held in a word, without the weights.
    #[inline]
    pub(super) fn children_by_masks(&self, p: u32, row: &[u32]) -> Children {
        let (equations, all) = (&self.system.equations, u64::MAX >> (64 - p));
        let (mut split, mut turn, mut fills) = (true, p > 2, false);
        for range in equations.ranges() {
            let (row, coefficients) = (&row[range.clone()], &equations.coefficients[range]);
            let bits = || row.iter().map(|value| 1_u64 << (value & 63));
            let (once, twice) = once_and_twice(bits());
            if once != all && once != twice {
                return Children { split: false, turn: false };
            }
            let odd_bits = || bits().zip(coefficients).map(|(bit, a)| if a.is_odd() { bit } else { 0 });
            let (odd_once, odd_twice) = once_and_twice(odd_bits());
            fills |= once == all;
            split &= once == twice && odd_once == odd_twice;
            turn &= odd_once == all || odd_once == odd_twice;
            // These children have only solutions of 2-power order, where an odd sum of coefficients cannot vanish.
            let odd_sum = if p <= 3 { odd_bits().fold(0, |sum, bit| sum ^ bit) } else { 0 };
            split &= p != 2 || odd_sum == 0;
            turn &= odd_sum == 0 || odd_sum == all;
            if !(split || turn) {
                break;
            }
        }
        Children { split, turn: turn && fills }
    }
}

/// The bits that are set in one of the words, and those that are set in two.
#[inline]
fn once_and_twice(words: impl Iterator<Item = u64>) -> (u64, u64) {
    words.fold((0, 0), |(once, twice), word| (once | word, twice | once & word))
}
