//! The cases into which the search of one node divides.

use serde::{Deserialize, Serialize};

use super::system::Pair;
use crate::arith::{FACTORED, Int, is_small_prime};

/// A part of a node's solutions, named by what their leading form ℓ: Λ → Z/p is. Forms are listed one after
/// another, each by its values on the basis of Λ.
///
/// Cases are stored in checkpoints, so what each stands for must never change. The aliases are those of format 1.
/// With a `path`, symmetries compare forms by Rule 50, and otherwise by Rule 32.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Case {
    /// All of them.
    Whole,
    /// The points (−1)^ℓ, for ℓ the first form plus any combination of the others, modulo 2.
    Signs { forms: Vec<u32> },
    /// Those whose ℓ is the first form plus any combination of the others, modulo p, and joins no pair of `separated`.
    Prime {
        p: u32,
        forms: Vec<u32>,
        #[serde(alias = "apart")]
        separated: Vec<Pair>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        path: Option<Vec<Choice>>,
    },
    /// Those whose ℓ is a combination of the forms modulo a prime that divides `modulus`, exceeds `above` and is
    /// not in `searched`, and joins no pair of `separated`.
    Space {
        forms: Vec<Int>,
        modulus: Int,
        above: u32,
        #[serde(alias = "spent")]
        searched: Vec<u32>,
        #[serde(alias = "apart")]
        separated: Vec<Pair>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        path: Option<Vec<Choice>>,
    },
    /// The families whose directions are combinations of the forms, and join no pair of `separated`.
    Flats {
        forms: Vec<Int>,
        #[serde(alias = "apart")]
        separated: Vec<Pair>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        path: Option<Vec<Choice>>,
    },
    /// Those whose first unknown has its order in `from..to`, for a node in up to three without binomials or twist.
    Orders { from: u32, to: u32 },
    /// The child of a turn by this form.
    Turn { p: u32, form: Vec<u32> },
    /// The child in which the classes of the forms modulo `modulus` vanish. With modulus 0 it looks for the
    /// families that have exactly these directions.
    Split { forms: Vec<Int>, modulus: Int },
    /// The child with the further binomials x^row = (−1)^tail, each row followed by its tail.
    Binomials { rows: Vec<Int> },
    /// The child in which this equation is divided by these binomials, for the solutions that meet none of them.
    Quotient { equation: usize, rows: Vec<Int> },
}

/// A step on the way to a space of forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Choice {
    /// The forms have this gap at the pair. Those with a smaller one come earlier.
    Gap(Pair, u32),
    /// The forms that join the pair come earlier.
    Passed(Pair),
}

impl Case {
    /// Whether the case can be run on a node of this rank, whose equations end at these terms.
    pub(crate) fn fits(&self, rank: usize, ends: &[u32]) -> bool {
        let are_forms = |length: usize| length > 0 && length.is_multiple_of(rank) && length / rank <= rank + 1;
        let are_residues =
            |p: u32, forms: &[u32]| is_small_prime(p.into()) && are_forms(forms.len()) && forms.iter().all(|&x| x < p);
        let are_pairs = |separated: &[Pair], path: &Option<Vec<Choice>>| {
            let chosen = path.iter().flatten().map(|(Choice::Gap(pair, _) | Choice::Passed(pair))| pair);
            separated.iter().chain(chosen).all(|&(i, j)| ends.last().is_some_and(|&end| i.max(j) < end))
        };
        match self {
            Case::Whole => true,
            Case::Signs { forms } => are_residues(2, forms),
            Case::Prime { p, forms, separated, path } => are_residues(*p, forms) && are_pairs(separated, path),
            Case::Space { forms, modulus, separated, path, .. } => {
                are_forms(forms.len()) && !modulus.is_negative() && are_pairs(separated, path)
            }
            Case::Flats { forms, separated, path } => are_forms(forms.len()) && are_pairs(separated, path),
            Case::Orders { from, to } => rank <= 3 && *from > 0 && *to <= FACTORED,
            Case::Turn { p, form } => *p > 2 && are_residues(*p, form) && form.len() == rank,
            Case::Split { forms, modulus } => are_forms(forms.len()) && !modulus.is_negative(),
            Case::Binomials { rows } => rows.len().is_multiple_of(rank + 1),
            Case::Quotient { equation, rows } => *equation < ends.len() && rows.len().is_multiple_of(rank + 1),
        }
    }
}
