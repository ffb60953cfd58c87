//! The extensions of characters from a lattice to a larger one of the same rank.

use std::sync::Arc;

use super::coset::Coset;
use crate::arith::{Int, dot};
use crate::lattice::Lattice;

/// It divides each coset of the smaller lattice into cosets of the larger.
pub(crate) struct Extension {
    larger: Arc<Lattice>,
    /// The smaller lattice's rows in the larger one's basis, where they are triangular.
    rows: Arc<[Vec<Int>]>,
    index: Int,
}

impl Lattice {
    pub(crate) fn extension_to(&self, larger: &Arc<Lattice>) -> Extension {
        let rows = self.rows().map(|row| larger.coordinates(row).expect("it holds the lattice")).collect();
        Extension { larger: larger.clone(), rows, index: self.index_in(larger) }
    }
}

impl Extension {
    /// The cosets that make up this one, lazily. Each row is solved for its own angle, from the last, by every root.
    pub(crate) fn of(&self, coset: &Coset) -> impl Iterator<Item = Coset> + use<> {
        let (larger, rows, index) = (self.larger.clone(), self.rows.clone(), self.index.clone());
        let denominator = coset.order() * &index;
        let targets: Vec<Int> = coset.numerators().iter().map(|x| x * &index).collect();
        let numbers = std::iter::successors(Some(Int::ZERO), |n| Some(n + Int::ONE));
        numbers.take_while(move |n| *n < index).map(move |mut number| {
            let mut values = vec![Int::ZERO; rows.len()];
            for (i, row) in rows.iter().enumerate().rev() {
                values[i] = &targets[i] - dot(&row[i + 1..], &values[i + 1..]);
                if !row[i].is_one() {
                    values[i] = (&values[i] + number.modulo(&row[i]) * &denominator).div_exact(&row[i]);
                    number = number.div_floor(&row[i]);
                }
            }
            Coset::new(larger.clone(), values, &denominator)
        })
    }
}

impl Coset {
    /// The connected components of this one coset, lazily: the extensions of its character to the saturation.
    pub(crate) fn components(&self) -> impl Iterator<Item = Coset> + use<> {
        let is_connected = self.component_count().is_one();
        let parts =
            (!is_connected).then(|| self.lattice().extension_to(&Arc::new(self.lattice().saturation())).of(self));
        is_connected.then(|| self.clone()).into_iter().chain(parts.into_iter().flatten())
    }
}
