//! A system with integer coefficients, stored flat.

use std::ops::Range;

use crate::arith::{Int, Scalar};
use crate::lattice::Lattice;

/// Numbers with fewer bits are kept in words.
const WORD_BITS: u64 = 62;

/// Two terms of one equation.
pub(crate) type Pair = (u32, u32);

/// Equations in `width` unknowns. Terms are numbered through all of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Equations<Z> {
    pub(crate) width: usize,
    /// `width` entries for each term.
    pub(crate) exponents: Vec<Z>,
    pub(crate) coefficients: Vec<Z>,
    /// For each equation, the number of the term after its last.
    pub(crate) ends: Vec<u32>,
}

impl<Z: Scalar> Equations<Z> {
    pub(crate) fn new(width: usize) -> Self {
        Equations { width, ..Equations::default() }
    }

    pub(crate) fn clear(&mut self, width: usize) {
        self.width = width;
        self.exponents.clear();
        self.coefficients.clear();
        self.ends.clear();
    }

    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn terms(&self) -> usize {
        self.coefficients.len()
    }

    #[inline]
    pub(crate) fn range(&self, equation: usize) -> Range<usize> {
        equation.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[equation] as usize
    }

    #[inline]
    pub(crate) fn ranges(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        (0..self.count()).map(|equation| self.range(equation))
    }

    #[inline]
    pub(crate) fn exponent(&self, term: usize) -> &[Z] {
        &self.exponents[term * self.width..][..self.width]
    }

    /// Adds a term to the equation that is being written.
    #[inline]
    pub(crate) fn push(&mut self, exponent: &[Z], coefficient: Z) {
        self.exponents.extend(exponent.iter().cloned());
        self.coefficients.push(coefficient);
    }

    /// Ends the equation that is being written.
    pub(crate) fn close(&mut self) {
        self.ends.push(self.terms().try_into().expect("fewer than 2^32 terms fit in memory"));
    }

    pub(crate) fn fit_words(&self) -> bool {
        self.exponents.iter().chain(&self.coefficients).all(|x| x.bits() < WORD_BITS)
    }

    pub(crate) fn convert<W: Scalar>(&self) -> Equations<W> {
        let convert = |values: &[Z]| values.iter().map(|x| W::of_int(&x.to_int())).collect();
        let (exponents, coefficients) = (convert(&self.exponents), convert(&self.coefficients));
        Equations { width: self.width, exponents, coefficients, ends: self.ends.clone() }
    }
}

/// A tidy system, in coordinates where its lattice of differences Λ (the binomials' included) is all of Z^rank.
///
/// Its equations come shortest first. Each has distinct exponents, the first of them 0, and content 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TidySystem<Z> {
    /// The binomials x^row = (−1)^tail.
    pub(crate) binomials: Lattice<Z>,
    pub(crate) equations: Equations<Z>,
}

impl<Z: Scalar> TidySystem<Z> {
    #[inline]
    pub(crate) fn rank(&self) -> usize {
        self.equations.width
    }

    /// Rule 15: whether the differences are linearly independent. Then every split lowers the rank.
    pub(crate) fn is_free(&self) -> bool {
        self.binomials.rank() + self.equations.terms() - self.equations.count() == self.rank()
    }

    /// The binomials y^row = (−1)^tail that its own imply, where each y, or each 1/y, is the monomial of one of the vectors.
    /// These are listed one after another, each followed by its sign.
    pub(crate) fn relations(&self, vectors: &[Z]) -> Lattice<Z> {
        let (rank, count) = (self.rank(), vectors.len() / (self.rank() + 1));
        let (mut tracked, mut relations) =
            (self.binomials.with_longer_tails(count, std::iter::repeat(Z::ZERO)), Lattice::with_tail(count, 1));
        for (i, vector) in vectors.chunks_exact(rank + 1).enumerate() {
            let mut row: Vec<Z> = vector.iter().cloned().chain((0..count).map(|j| Z::of((i == j).into()))).collect();
            tracked.insert(&mut row);
            row[rank..].rotate_left(1);
            relations.insert(&mut row.split_off(rank));
        }
        relations.reduce_tails(&Z::of(2));
        relations
    }

    pub(crate) fn convert<W: Scalar>(&self) -> TidySystem<W> {
        TidySystem { binomials: self.binomials.convert(), equations: self.equations.convert() }
    }
}

/// A system in machine words where they hold it.
#[derive(Clone, Debug)]
pub(crate) enum AnySystem {
    Words(TidySystem<i64>),
    Big(TidySystem<Int>),
}

impl AnySystem {
    pub(crate) fn to_big(&self) -> TidySystem<Int> {
        match self {
            AnySystem::Words(system) => system.convert(),
            AnySystem::Big(system) => system.clone(),
        }
    }
}

/// The scalars that systems are made of.
pub(crate) trait Storable: Scalar {
    fn store(system: TidySystem<Self>) -> AnySystem;
}

impl Storable for i64 {
    fn store(system: TidySystem<i64>) -> AnySystem {
        AnySystem::Words(system)
    }
}

impl Storable for Int {
    fn store(system: TidySystem<Int>) -> AnySystem {
        let fits = system.equations.fit_words() && system.binomials.rows().flatten().all(|x| x.bits() < WORD_BITS);
        if fits { AnySystem::Words(system.convert()) } else { AnySystem::Big(system) }
    }
}
