//! Torsion cosets, and their Galois conjugates.

use crate::integer::{Int, Vector, bezout, combination, extended, gcd, least_unit, modulo, unit};
use crate::lattice::Lattice;

/// The points x with x^v = exp(2πi·t/N) for each vector (v, t) of a lattice, whose last row is (0, …, 0, N). The
/// order N is as small as it can be, so equal cosets compare equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Coset(pub Lattice);

/// The binomials x^v = (−1)^t that say nothing, for a lattice that is to take others as vectors (v, t).
pub fn no_binomials(rank: usize) -> Lattice {
    Lattice::of([extended(&vec![Int::ZERO; rank], 2)])
}

/// The rows of a lattice like that of a coset but for the last, and the last one's N.
pub fn rows_and_order(lattice: &Lattice) -> (&[Vector], &Int) {
    let (last, rows) = lattice.rows.split_last().expect("the row of the order is always there");
    (rows, &last[last.len() - 1])
}

impl Coset {
    /// The solutions of the rows (v, t) in this many unknowns, if there are any. The denominator is positive.
    pub fn of(unknowns: usize, rows: impl IntoIterator<Item = Vector>, denominator: &Int) -> Option<Coset> {
        let whole_turn = extended(&vec![Int::ZERO; unknowns], denominator.clone());
        Coset::with_rows(Lattice::of([whole_turn]), rows)
    }

    /// The same, beside the rows of a lattice like that of a coset. They contradict each other if its N falls.
    fn with_rows(mut lattice: Lattice, rows: impl IntoIterator<Item = Vector>) -> Option<Coset> {
        let (n, denominator) = (lattice.rows[0].len() - 1, rows_and_order(&lattice).1.clone());
        for row in rows {
            lattice.insert(row);
            if *rows_and_order(&lattice).1 != denominator {
                return None;
            }
        }
        let common = lattice.rows.iter().fold(Int::ZERO, |common, row| gcd(&common, &row[n]));
        lattice.rows.iter_mut().for_each(|row| row[n] /= &common);
        Some(Coset(lattice))
    }

    pub fn unknowns(&self) -> usize {
        self.0.rows[0].len() - 1
    }

    pub fn order(&self) -> &Int {
        rows_and_order(&self.0).1
    }

    /// The rows (v, t), with each t multiplied by a factor.
    pub fn rows_times(&self, factor: Int) -> impl Iterator<Item = Vector> {
        let n = self.unknowns();
        rows_and_order(&self.0).0.iter().map(move |row| extended(&row[..n], &row[n] * &factor))
    }

    /// The pair (u, t) with x^v = x^u·exp(2πi·t/N) on the coset, where u depends only on the class of v.
    pub fn reduce(&self, v: &[Int]) -> (Vector, Int) {
        let mut rest = self.0.remainder(extended(v, 0));
        let turn = rest.pop().unwrap_or_default();
        (rest, modulo(&-turn, self.order()))
    }

    /// The t with x^v = exp(2πi·t/N), if that monomial is constant on the coset.
    pub fn angle(&self, v: &[Int]) -> Option<Int> {
        let (rest, turn) = self.reduce(v);
        rest.iter().all(Int::is_zero).then_some(turn)
    }

    /// The points that a signed monomial map takes into the coset.
    pub fn preimage(&self, map: &[Vector], unknowns: usize) -> Option<Coset> {
        let row = |row: Vector| {
            let mut image = combination(&row[..map.len()], map, unknowns + 1);
            image[unknowns] = &image[unknowns] * self.order() + &row[map.len()];
            image
        };
        Coset::of(unknowns, self.rows_times(2.into()).map(row), &(self.order() * 2))
    }

    /// The intersection with the conjugate of `other` whose angles are k times its own.
    pub fn meet(&self, other: &Coset, k: &Int) -> Option<Coset> {
        let (n, mut own) = (self.unknowns(), self.0.clone());
        own.rows.iter_mut().for_each(|row| row[n] *= other.order());
        Coset::with_rows(own, other.rows_times(self.order() * k))
    }

    /// The binomials x^v = (−1)^t that hold on the coset and so on its conjugates, as rows (v, t) in Hermite form.
    pub fn signs(&self) -> Vec<Vector> {
        // A combination has the first entry 0 if its angle is its last entry times a half turn.
        let (n, order) = (self.unknowns(), self.order());
        let own = self.0.rows.iter().map(|row| [&[&row[n] * 2], &row[..n], &[Int::ZERO]].concat());
        let half_turn = [&[-order], &unit(n + 1, n)[..]].concat();
        let mut rows = Lattice::kernel(own.chain([half_turn]));
        rows.pop();
        rows
    }

    /// The conjugate whose angles come first in lexicographic order.
    ///
    /// The multiplier k is chosen modulo one denominator after another, and is a unit modulo each. So it is one modulo
    /// their least common multiple, the order.
    pub fn least_conjugate(mut self) -> Coset {
        let (n, order, count) = (self.unknowns(), self.order().clone(), self.0.rank() - 1);
        let (mut k, mut known) = (Int::ONE, Int::ONE);
        for row in &mut self.0.rows[..count] {
            let common = gcd(&row[n], &order);
            let (numerator, denominator) = (&row[n] / &common, &order / &common);
            if !(&known % &denominator).is_zero() {
                let (shared, inverse_of_known, _) = bezout(&known, &denominator);
                let least = least_unit(modulo(&(&numerator * &k), &shared), &shared, &denominator);
                let wanted = least * bezout(&numerator, &denominator).1;
                let step = (wanted - &k) / &shared * inverse_of_known * &known;
                known *= denominator / shared;
                k = modulo(&(k + step), &known);
            }
            row[n] = &row[n] * &k % &order;
        }
        self
    }
}
