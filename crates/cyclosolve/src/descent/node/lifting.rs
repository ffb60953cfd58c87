//! What the leading form of a solution says about its next one.
//!
//! If u has the greatest power of p in its order, then p·u has the greatest in a lattice on which the leading form is 0.

use serde::{Deserialize, Serialize};

use crate::arith::{Int, Prime, Scalar, is_small_prime, subtract_multiple};
use crate::lattice::Lattice;

/// Vectors of a node's Λ modulo its bound, one after another. The leading forms of the duty modulo that prime are not 0 on the
/// first, and are 0 on the others. It is empty if nothing is known.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Lifting(Vec<u32>);

impl Lifting {
    /// Rule 52: for the split of a form, whose Λ has this basis. The next form is ℓ(u) on each p·u that lies in it.
    pub(crate) fn of_split<Z: Scalar>(prime: Prime, form: &[u32], basis: &Lattice<Z>) -> Lifting {
        let p = Z::of(prime.p.into());
        Lifting::of_relations(prime, basis, &[], |multiples| {
            let mut u = vec![Z::ZERO; basis.width()];
            multiples
                .iter()
                .zip(basis.rows())
                .for_each(|(&c, row)| subtract_multiple(&mut u, &Z::of(-i64::from(c)), row));
            u.iter_mut().for_each(|x| *x = x.div_floor(&p));
            prime.value(form, &u)
        })
    }

    /// Rule 52: for a sublattice with this basis. If it has a vector on which the form is known not to be 0, the form stays.
    pub(crate) fn restricted<Z: Scalar>(&self, prime: Prime, basis: &Lattice<Z>) -> Lifting {
        if self.is_empty() {
            return Lifting::default();
        }
        Lifting::of_relations(prime, basis, &self.0, |multiples| multiples[basis.rank()])
    }

    /// Rule 52: each relation modulo p among a basis and some further vectors names a vector by its multiples of the basis.
    /// There the new form has the given value, up to one factor, unless all these values are 0.
    fn of_relations<Z: Scalar>(
        prime: Prime,
        basis: &Lattice<Z>,
        further: &[u32],
        value: impl Fn(&[u32]) -> u32,
    ) -> Lifting {
        let (rank, width) = (basis.rank(), basis.width());
        let column = |j: usize| {
            let own = basis.rows().map(move |row| prime.residue(&row[j]));
            own.chain(further.iter().skip(j).step_by(width).copied()).map(i64::from)
        };
        let (columns, length) = (Vec::from_iter((0..width).flat_map(column)), rank + further.len() / width);
        let mut rows = Vec::new();
        for multiples in prime.annihilator(columns.chunks_exact(length), length).chunks_exact(length) {
            rows.push(value(multiples));
            rows.extend_from_slice(&multiples[..rank]);
        }
        prime.echelon(&mut rows, rank + 1, 0);
        let is_known = rows.first() == Some(&1);
        Lifting(rows.chunks_exact(rank + 1).filter(|_| is_known).flat_map(|row| &row[1..]).copied().collect())
    }

    /// Rule 52: whether a form modulo the bound may be the leading form of a solution in the duty.
    #[inline]
    pub(crate) fn admits(&self, prime: Prime, form: &[u32]) -> bool {
        let value = |vector: &[u32]| {
            vector.iter().zip(form).fold(0, |sum, (&a, &b)| prime.reduce(u64::from(a) * u64::from(b) + u64::from(sum)))
        };
        self.0.chunks_exact(form.len()).enumerate().all(|(k, vector)| (value(vector) != 0) == (k == 0))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it can belong to a node of this rank and bound.
    pub(crate) fn fits(&self, rank: usize, bound: &Int) -> bool {
        let is_residue = |&x: &u32| bound.to_i64().is_some_and(|p| is_small_prime(p) && i64::from(x) < p);
        self.0.len().is_multiple_of(rank) && self.0.iter().all(is_residue)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::dot;

    /// The leading form of the character with these values over p^4, if it is not trivial.
    fn leading_form(p: i64, values: &[i64]) -> Option<Vec<u32>> {
        let digits = |k: u32| Vec::from_iter(values.iter().map(|x| (x.rem_euclid(p.pow(4)) / p.pow(k) % p) as u32));
        (0..4).map(digits).find(|form| form.iter().any(|&x| x != 0))
    }

    #[test]
    fn the_true_leading_form_is_admitted_down_a_chain_of_lattices() {
        let (mut rng, mut known) = (fastrand::Rng::with_seed(52), [0, 0]);
        for round in 0..4000 {
            let p: i64 = [2, 2, 3, 5][round % 4];
            let (prime, mut values) = (Prime::new(p as u32), Vec::from_iter((0..3).map(|_| rng.i64(0..p.pow(4)))));
            let mut lifting = Lifting::default();
            for (step, known) in known.iter_mut().enumerate() {
                let Some(form) = leading_form(p, &values) else { break };
                let vectors = Vec::from_iter((0..40).map(|_| [(); 3].map(|()| rng.i64(-3..4))));
                let inside = vectors.iter().filter(|vector| step > 0 || prime.value(&form, &vector[..]) == 0);
                let basis = Lattice::spanned_by(3, inside.take(3));
                values = basis.rows().map(|row| dot(row, &values)).collect();
                let Some(next) = leading_form(p, &values).filter(|_| basis.rank() == 3) else { break };
                lifting =
                    if step == 0 { Lifting::of_split(prime, &form, &basis) } else { lifting.restricted(prime, &basis) };
                assert!(lifting.admits(prime, &next), "{form:?} {basis:?} {lifting:?}");
                *known += usize::from(lifting.0.len() > 3);
            }
        }
        assert!(known.iter().all(|&count| count > 50), "{known:?}");
    }
}
