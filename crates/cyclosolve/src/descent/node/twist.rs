//! Where a node lies in its root.

use std::sync::Arc;

use crate::arith::{Int, Scalar, combination, dot};
use crate::lattice::Lattice;
use crate::torus::Coset;

/// A node's lattice Λ with its twist τ: a solution ζ of the node gives the solutions of the root that are τ·ζ on Λ.
#[derive(Clone, Debug)]
pub(crate) struct Twist {
    /// The basis of the node's Λ, in the root's coordinates.
    pub(crate) basis: Arc<Vec<Vec<Int>>>,
    /// The angles of τ on that basis, times `order`.
    pub(crate) numerators: Vec<Int>,
    pub(crate) order: Int,
}

impl Twist {
    pub(crate) fn root(rank: usize) -> Twist {
        let basis = Lattice::full(rank).basis();
        Twist { basis: Arc::new(basis), numerators: vec![Int::ZERO; rank], order: Int::ONE }
    }

    /// With τ multiplied by ω^form, where ω has order p.
    pub(crate) fn turned(&self, p: u32, form: &[u32]) -> Twist {
        let p = Int::from(p);
        let numerators =
            self.numerators.iter().zip(form).map(|(x, &value)| x * &p + Int::from(value) * &self.order).collect();
        Twist { basis: self.basis.clone(), numerators, order: &self.order * p }
    }

    /// For the sublattice with this basis.
    pub(crate) fn restricted<'a, Z: Scalar>(&self, basis: impl Iterator<Item = &'a [Z]>) -> Twist {
        let (mut vector, width) = (Vec::new(), self.basis.first().map_or(0, Vec::len));
        let (basis, numerators) = basis
            .map(|row| {
                vector.clear();
                vector.extend(row.iter().map(Z::to_int));
                (combination(&vector, &*self.basis, width), dot(&vector, &self.numerators).modulo(&self.order))
            })
            .unzip();
        Twist { basis: Arc::new(basis), numerators, order: self.order.clone() }
    }

    /// The root's coset for one of the node.
    pub(crate) fn placed(&self, coset: &Coset) -> Coset {
        let rows = coset.lattice().rows().map(<[Int]>::to_vec).zip(coset.numerators().iter().cloned());
        self.of_rows(rows, coset.order())
    }

    /// The root's coset for the node's binomials x^row = (−1)^tail, which are independent.
    pub(crate) fn coset(&self, binomials: impl Iterator<Item = Vec<Int>>) -> Coset {
        let with_sign = |mut row: Vec<Int>| {
            let sign = row.pop().expect("the tail is there");
            (row, sign)
        };
        self.of_rows(binomials.map(with_sign), &Int::TWO)
    }

    fn of_rows(&self, rows: impl Iterator<Item = (Vec<Int>, Int)>, denominator: &Int) -> Coset {
        let width = self.basis.first().map_or(0, Vec::len);
        let rows = rows.map(|(row, own)| {
            let numerator = dot(&row, &self.numerators) * denominator + own * &self.order;
            (combination(&row, &*self.basis, width), numerator)
        });
        let coset = Coset::of_rows(width, rows, &(&self.order * denominator));
        coset.unwrap_or_else(|| unreachable!("independent binomials have a solution")).canonical(&Int::ONE)
    }
}
