//! Subgroups of Z^n.

use dashu_int::ops::DivEuclid;

use crate::integer::{Int, Vector, add_multiple, bezout, unit};

/// A subgroup by its basis in Hermite form. The first nonzero entry of a row is its pivot. Pivots are positive and
/// move to the right, and the entries above one are at least 0 and below it. So equal subgroups compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lattice {
    pub pivots: Vec<usize>,
    pub rows: Vec<Vector>,
}

impl Lattice {
    pub fn of(vectors: impl IntoIterator<Item = Vector>) -> Lattice {
        let mut lattice = Lattice::default();
        vectors.into_iter().for_each(|vector| lattice.insert(vector));
        lattice
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The product of the pivots, which for a full rank is the index.
    pub fn index(&self) -> Int {
        self.rows.iter().zip(&self.pivots).map(|(row, &column)| &row[column]).product()
    }

    /// Adds a vector to the subgroup, by row operations of determinant ±1.
    pub fn insert(&mut self, mut vector: Vector) {
        self.reduce(&mut vector, 0);
        let mut changed = 0;
        while let Some(column) = vector.iter().position(|x| !x.is_zero()) {
            match self.pivots.binary_search(&column) {
                Ok(i) => {
                    let (g, s, t) = bezout(&self.rows[i][column], &vector[column]);
                    let (a, b) = (&self.rows[i][column] / &g, &vector[column] / &g);
                    for (x, y) in self.rows[i].iter_mut().zip(&mut vector).skip(column) {
                        (*x, *y) = (&s * &*x + &t * &*y, &a * &*y - &b * &*x);
                    }
                    self.reduce(&mut vector, i + 1);
                    changed = i + 1;
                }
                Err(i) => {
                    let row = std::mem::take(&mut vector);
                    self.rows
                        .insert(i, if row[column] < Int::ZERO { row.into_iter().map(|x| -x).collect() } else { row });
                    self.pivots.insert(i, column);
                    changed = i + 1;
                }
            }
        }
        for i in (0..changed).rev() {
            let mut row = std::mem::take(&mut self.rows[i]);
            self.reduce(&mut row, i + 1);
            self.rows[i] = row;
        }
    }

    /// Subtracts from the vector the multiple of row i that leaves it at least 0 and below that pivot.
    fn divide(&self, vector: &mut [Int], i: usize) -> Int {
        let (row, rest) = (&self.rows[i][self.pivots[i]..], &mut vector[self.pivots[i]..]);
        let quotient =
            if rest[0].is_zero() || row[0].is_one() { rest[0].clone() } else { (&rest[0]).div_euclid(&row[0]) };
        add_multiple(rest, &-&quotient, row);
        quotient
    }

    fn reduce(&self, vector: &mut [Int], first_row: usize) {
        for i in first_row..self.rank() {
            if !vector[self.pivots[i]].is_zero() {
                self.divide(vector, i);
            }
        }
    }

    /// One vector of each class modulo the subgroup stands for all: 0 for the subgroup itself.
    pub fn remainder(&self, mut vector: Vector) -> Vector {
        self.reduce(&mut vector, 0);
        vector
    }

    /// The coordinates in the basis, for a vector of the subgroup.
    pub fn coordinates(&self, vector: &[Int]) -> Option<Vector> {
        let mut rest = vector.to_vec();
        let quotients = (0..self.rank()).map(|i| self.divide(&mut rest, i)).collect();
        rest.iter().all(Int::is_zero).then_some(quotients)
    }

    /// Of the combinations of the vectors, those whose first entry is 0, without that entry.
    pub fn kernel(vectors: impl IntoIterator<Item = Vector>) -> Vec<Vector> {
        let rows = Lattice::of(vectors).rows.into_iter();
        rows.filter(|row| row[0].is_zero()).map(|mut row| row.split_off(1)).collect()
    }
}

/// Writes a vector as a combination of some given rows, which need not be in Hermite form.
pub fn coordinates_in(rows: &[Vector]) -> impl Fn(&[Int]) -> Option<Vector> + use<> {
    let count = rows.len();
    // Each vector of this lattice is a combination of the rows, followed by its factors.
    let tracked = Lattice::of(rows.iter().enumerate().map(|(i, row)| [&row[..], &unit(count, i)].concat()));
    move |vector| {
        let rest = tracked.remainder([vector, &vec![Int::ZERO; count]].concat());
        let (outside, factors) = rest.split_at(vector.len());
        outside.iter().all(Int::is_zero).then(|| factors.iter().map(|x| -x).collect())
    }
}
