//! Torsion cosets: the sets B(L, ω) = {x : x^L = ω} of the paper.

use std::cmp::Ordering;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::arith::{Int, Rational, combination, dot};
use crate::lattice::Lattice;

/// The points x with x^row = exp(2πi·numerator/order) for each row of a lattice. Equal sets compare equal.
///
/// It is a character of finite order of the lattice. It is connected only if the lattice is saturated.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub(crate) struct Coset {
    lattice: Arc<Lattice>,
    /// In `0..order`, and with no factor common to all and the order.
    numerators: Vec<Int>,
    order: Int,
}

impl Coset {
    /// The coset with the angles `numerators / denominator`, in turns, on the rows of the lattice.
    pub(crate) fn new(lattice: impl Into<Arc<Lattice>>, mut numerators: Vec<Int>, denominator: &Int) -> Coset {
        let lattice = lattice.into();
        debug_assert_eq!(lattice.rank(), numerators.len());
        numerators.iter_mut().for_each(|x| *x = x.modulo(denominator));
        let common = numerators.iter().fold(denominator.clone(), |common, x| common.gcd(x));
        if !common.is_one() {
            numerators.iter_mut().for_each(|x| *x = x.div_exact(&common));
        }
        Coset { lattice, numerators, order: denominator.div_exact(&common) }
    }

    /// The whole torus.
    pub(crate) fn torus(unknowns: usize) -> Coset {
        Coset::new(Lattice::zero(unknowns), Vec::new(), &Int::ONE)
    }

    /// The point with these angles, in turns.
    pub(crate) fn point(angles: &[Rational]) -> Coset {
        let (numerators, denominator) = Rational::over_common_denominator(angles);
        Coset::new(Lattice::full(angles.len()), numerators, &denominator)
    }

    /// The solutions of the binomials x^row = exp(2πi·angle), which may be dependent; `None` if there are none.
    pub(crate) fn of_binomials(
        unknowns: usize,
        binomials: impl IntoIterator<Item = (Vec<Int>, Rational)>,
    ) -> Option<Coset> {
        let (rows, angles): (Vec<_>, Vec<_>) = binomials.into_iter().unzip();
        let (numerators, denominator) = Rational::over_common_denominator(&angles);
        Coset::of_rows(unknowns, rows.into_iter().zip(numerators), &denominator)
    }

    /// As [`Coset::of_binomials`], with the angles over one denominator.
    pub(crate) fn of_rows(
        unknowns: usize,
        rows: impl IntoIterator<Item = (Vec<Int>, Int)>,
        denominator: &Int,
    ) -> Option<Coset> {
        Coset::of_more_rows(Lattice::with_tail(unknowns, 1), rows, denominator)
    }

    /// The points of this coset that solve further binomials, given as for [`Coset::of_rows`].
    pub(crate) fn cut_by(&self, rows: impl IntoIterator<Item = (Vec<Int>, Int)>, denominator: &Int) -> Option<Coset> {
        let own = self.lattice.with_longer_tails(1, self.numerators.iter().map(|x| x * denominator));
        Coset::of_more_rows(own, rows.into_iter().map(|(row, x)| (row, x * &self.order)), &(denominator * &self.order))
    }

    /// The tails of the lattice are the numerators of its rows.
    fn of_more_rows(
        mut lattice: Lattice,
        rows: impl IntoIterator<Item = (Vec<Int>, Int)>,
        denominator: &Int,
    ) -> Option<Coset> {
        let unknowns = lattice.width();
        for (mut row, numerator) in rows {
            row.push(numerator);
            lattice.insert(&mut row);
            if !denominator.divides(&row[unknowns]) {
                return None;
            }
            lattice.reduce_tails(denominator);
        }
        let numerators = lattice.rows().map(|row| row[unknowns].clone()).collect();
        Some(Coset::new(lattice.without_tails(), numerators, denominator))
    }

    pub(crate) fn lattice(&self) -> &Arc<Lattice> {
        &self.lattice
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.lattice.width()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.unknowns() - self.lattice.rank()
    }

    /// The order of the character: the least common denominator of the angles.
    pub(crate) fn order(&self) -> &Int {
        &self.order
    }

    /// The angles times the order.
    pub(crate) fn numerators(&self) -> &[Int] {
        &self.numerators
    }

    /// The angle of each row of the lattice, in turns, in `[0, 1)`.
    pub(crate) fn angles(&self) -> Vec<Rational> {
        self.numerators.iter().map(|x| Rational::new(x.clone(), self.order.clone())).collect()
    }

    /// Each row of the lattice with its angle.
    pub(crate) fn binomials(&self) -> impl Iterator<Item = (Vec<Int>, Rational)> {
        self.lattice.rows().map(<[Int]>::to_vec).zip(self.angles())
    }

    /// The angle of the monomial x^exponents, if it is constant on the coset.
    pub(crate) fn angle_of(&self, exponents: &[Int]) -> Option<Rational> {
        let numerator = dot(&self.lattice.coordinates(exponents)?, &self.numerators);
        Some(Rational::new(numerator.modulo(&self.order), self.order.clone()))
    }

    /// The one coset of `lattice` that holds this coset, if `lattice` lies in this coset's own.
    pub(crate) fn widened_to(&self, lattice: &Arc<Lattice>) -> Option<Coset> {
        let numerator = |row| Some(dot(&self.lattice.coordinates(row)?, &self.numerators));
        Some(Coset::new(lattice.clone(), lattice.rows().map(numerator).collect::<Option<_>>()?, &self.order))
    }

    /// Whether `inner` is a subset of this one coset (not of its Galois orbit).
    pub(crate) fn contains(&self, inner: &Coset) -> bool {
        inner.widened_to(&self.lattice).as_ref() == Some(self)
    }

    pub(crate) fn intersection(&self, other: &Coset) -> Option<Coset> {
        self.cut_by(other.lattice.rows().map(<[Int]>::to_vec).zip(other.numerators.iter().cloned()), &other.order)
    }

    /// The preimage under the monomial map y_i = x^(basis[i]), whose rows are independent and of length `unknowns`.
    pub(crate) fn pulled_back(&self, basis: &[Vec<Int>], unknowns: usize) -> Coset {
        let image = |row: &[Int]| combination(row, basis, unknowns);
        let rows = self.lattice.rows().map(image).zip(self.numerators.iter().cloned());
        Coset::of_rows(unknowns, rows, &self.order).expect("independent rows always have a solution")
    }

    /// The angles of one torsion point of the coset.
    pub(crate) fn base_point(&self) -> Vec<Rational> {
        let mut point = vec![Rational::ZERO; self.unknowns()];
        for (i, angle) in self.angles().into_iter().enumerate().rev() {
            let row = self.lattice.row(i);
            let known: Rational = row.iter().zip(&point).map(|(r, t)| Rational::from(r.clone()) * t).sum();
            point[self.lattice.pivot_column(i)] = (angle - known).over(&self.lattice.pivot(i).clone().into());
        }
        point.iter().map(Rational::fractional_part).collect()
    }

    /// The number of connected components of this one coset.
    pub(crate) fn component_count(&self) -> Int {
        self.lattice.index_in_saturation()
    }

    /// The same coset, holding this copy of its lattice in place of its own.
    pub(crate) fn sharing(self, lattice: &Arc<Lattice>) -> Coset {
        debug_assert_eq!(self.lattice, *lattice);
        Coset { lattice: lattice.clone(), ..self }
    }

    /// The conjugate for a unit `k` modulo the order.
    pub(super) fn into_conjugate(mut self, k: &Int) -> Coset {
        if !k.is_one() {
            self.numerators.iter_mut().for_each(|x| *x = (&*x * k).modulo(&self.order));
        }
        self
    }
}

/// The order of an answer: the largest dimension first, then by lattice, order and angles.
impl Ord for Coset {
    fn cmp(&self, other: &Coset) -> Ordering {
        let by_lattice = if Arc::ptr_eq(&self.lattice, &other.lattice) {
            Ordering::Equal
        } else {
            (self.lattice.rank(), &self.lattice).cmp(&(other.lattice.rank(), &other.lattice))
        };
        by_lattice.then_with(|| (&self.order, &self.numerators).cmp(&(&other.order, &other.numerators)))
    }
}

impl PartialOrd for Coset {
    fn partial_cmp(&self, other: &Coset) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A coset in a checkpoint or a unit of work.
#[derive(Serialize, Deserialize)]
struct Stored {
    unknowns: usize,
    binomials: Vec<(Vec<Int>, Rational)>,
}

impl From<Coset> for Stored {
    fn from(coset: Coset) -> Stored {
        Stored { unknowns: coset.unknowns(), binomials: coset.binomials().collect() }
    }
}

impl TryFrom<Stored> for Coset {
    type Error = &'static str;

    fn try_from(Stored { unknowns, binomials }: Stored) -> Result<Coset, &'static str> {
        if u32::try_from(unknowns).is_err() || binomials.iter().any(|(row, _)| row.len() != unknowns) {
            return Err("a row of a coset has the wrong length");
        }
        Coset::of_binomials(unknowns, binomials).ok_or("the binomials of a coset contradict each other")
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::support::effort;

    pub(crate) fn random_coset(rng: &mut fastrand::Rng, unknowns: usize) -> Coset {
        let rows: Vec<Vec<Int>> =
            (0..rng.usize(1..=unknowns)).map(|_| (0..unknowns).map(|_| rng.i32(-3..4).into()).collect()).collect();
        let lattice = Lattice::spanned_by(unknowns, rows);
        let order = rng.choice([1, 2, 3, 4, 6, 12, 15, 18, 30]).unwrap();
        let numerators = (0..lattice.rank()).map(|_| rng.i32(0..order).into()).collect();
        Coset::new(lattice, numerators, &order.into())
    }

    #[test]
    fn components_are_distinct_connected_and_inside() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..300 * effort() {
            let coset = random_coset(&mut rng, 3);
            let components: std::collections::BTreeSet<Coset> = coset.components().collect();
            assert_eq!(Int::from(components.len()), coset.component_count());
            assert!(components.iter().all(|c| c.component_count().is_one() && coset.contains(c)));
            let point = Coset::point(&coset.base_point());
            assert_eq!(components.iter().filter(|c| c.contains(&point)).count(), 1);
            assert_eq!(coset.intersection(&point), Some(point));
        }
    }
}
