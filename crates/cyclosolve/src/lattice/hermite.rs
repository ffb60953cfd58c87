//! Subgroups of Z^n in Hermite normal form.

use smallvec::SmallVec;

use crate::arith::{Int, Scalar, eliminate, subtract_multiple};

/// A subgroup of Z^width, by its basis in Hermite normal form: the rows' first nonzero entries (pivots) are positive
/// and move to the right, and the entries above a pivot lie in `0..pivot`. Equal subgroups compare equal.
///
/// Rows may carry a *tail* of further entries, which take part in every row operation and in nothing else.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Lattice<Z = Int> {
    width: usize,
    stride: usize,
    pivots: SmallVec<[u32; 8]>,
    entries: Vec<Z>,
}

impl<Z: Scalar> Lattice<Z> {
    /// The zero subgroup.
    pub(crate) fn zero(width: usize) -> Self {
        Self::with_tail(width, 0)
    }

    /// The zero subgroup, whose rows will have `tail` further entries.
    pub(crate) fn with_tail(width: usize, tail: usize) -> Self {
        Lattice { width, stride: width + tail, pivots: SmallVec::new(), entries: Vec::new() }
    }

    /// All of Z^width.
    pub(crate) fn full(width: usize) -> Self {
        let entries = (0..width * width).map(|k| Z::of(i64::from(k % (width + 1) == 0))).collect();
        Lattice { width, stride: width, pivots: (0..width as u32).collect(), entries }
    }

    /// The subgroup that the vectors generate.
    pub(crate) fn spanned_by(width: usize, vectors: impl IntoIterator<Item = impl AsRef<[Z]>>) -> Self {
        let mut lattice = Self::zero(width);
        let mut row = Vec::with_capacity(width);
        for vector in vectors {
            row.clear();
            row.extend_from_slice(vector.as_ref());
            lattice.insert(&mut row);
        }
        lattice
    }

    #[inline]
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// A row of the basis, with its tail.
    #[inline]
    pub(crate) fn row(&self, i: usize) -> &[Z] {
        &self.entries[i * self.stride..][..self.stride]
    }

    #[inline]
    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = &[Z]> + DoubleEndedIterator + Clone {
        (0..self.rank()).map(|i| self.row(i))
    }

    #[inline]
    pub(crate) fn pivot_column(&self, i: usize) -> usize {
        self.pivots[i] as usize
    }

    #[inline]
    pub(crate) fn pivot(&self, i: usize) -> &Z {
        &self.entries[i * self.stride + self.pivot_column(i)]
    }

    /// Whether its pivot columns are among those of `other`, as they are if it lies in `other`.
    #[inline]
    pub(crate) fn has_pivots_among(&self, other: &Self) -> bool {
        self.pivots.iter().all(|column| other.pivots.contains(column))
    }

    /// Whether this is all of Z^width.
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.rank() == self.width && self.has_unit_pivots()
    }

    /// Takes the first entry of each row's tail modulo `modulus`.
    pub(crate) fn reduce_tails(&mut self, modulus: &Z) {
        for row in self.entries.chunks_exact_mut(self.stride) {
            row[self.width] = row[self.width].modulo(modulus);
        }
    }

    /// The same subgroup with the tails cut off.
    pub(crate) fn without_tails(&self) -> Self {
        let mut lattice = Self::default();
        lattice.assign(self, 0);
        lattice
    }

    /// The same with further entries in each tail: this many at a time.
    pub(crate) fn with_longer_tails(&self, more: usize, mut further: impl Iterator<Item = Z>) -> Self {
        let mut entries = Vec::with_capacity((self.rank() + 4) * (self.stride + more));
        self.rows().for_each(|row| entries.extend(row.iter().cloned().chain(further.by_ref().take(more))));
        Lattice { width: self.width, stride: self.stride + more, pivots: self.pivots.clone(), entries }
    }

    /// Becomes a copy of `other` with this many entries of its tails, in the memory that it has.
    #[inline]
    pub(crate) fn assign(&mut self, other: &Self, tail: usize) {
        (self.width, self.stride) = (other.width, other.width + tail);
        self.pivots.clear();
        self.pivots.extend_from_slice(&other.pivots);
        self.entries.clear();
        self.entries.reserve(other.rank() * self.stride);
        other.rows().for_each(|row| self.entries.extend_from_slice(&row[..self.stride]));
    }

    /// The same subgroup with scalars of another type.
    pub(crate) fn convert<W: Scalar>(&self) -> Lattice<W> {
        let entries = self.entries.iter().map(|x| W::of_int(&x.to_int())).collect();
        Lattice { width: self.width, stride: self.stride, pivots: self.pivots.clone(), entries }
    }

    /// Replaces a vector by the canonical one of its class modulo the subgroup. Its tail, if it has one, follows.
    #[inline]
    pub(crate) fn reduce(&self, vector: &mut [Z]) {
        for (i, &column) in self.pivots.iter().enumerate() {
            let column = column as usize;
            let row = &self.row(i)[column..];
            if vector[column].is_below_zero() || vector[column] >= row[0] {
                let q = vector[column].div_floor(&row[0]);
                subtract_multiple(&mut vector[column..], &q, row);
            }
        }
    }

    /// Adds a vector (with its tail) to the subgroup, and says whether the subgroup grew. Afterwards `vector` is
    /// zero but for its tail, which is that of the one new relation among the old rows and the vector, or zero.
    pub(crate) fn insert(&mut self, vector: &mut [Z]) -> bool {
        debug_assert_eq!(vector.len(), self.stride);
        // The rows from `changed` on stay as they are.
        let (mut i, mut changed) = (0, 0);
        for column in 0..self.width {
            let has_pivot = self.pivots.get(i) == Some(&(column as u32));
            if !vector[column].is_zero() {
                if !has_pivot {
                    if vector[column].is_below_zero() {
                        vector.iter_mut().for_each(|x| *x = x.negated());
                    }
                    if self.entries.is_empty() {
                        self.entries.reserve(self.width.min(8) * self.stride);
                    }
                    self.entries.extend(vector.iter_mut().map(std::mem::take));
                    self.entries[i * self.stride..].rotate_right(self.stride);
                    self.pivots.insert(i, column as u32);
                    changed = i + 1;
                    break;
                }
                let row = &mut self.entries[i * self.stride..][column..self.stride];
                let vector = &mut vector[column..];
                subtract_multiple(vector, &vector[0].div_floor(&row[0]), row);
                if !vector[0].is_zero() {
                    changed = i + 1;
                    if let ([a], [b]) = (&mut *row, &mut *vector) {
                        // No cofactors are wanted, which halves the cost for huge entries.
                        *a = a.gcd(&std::mem::take(b));
                    } else {
                        let (a, b) = (row[0].clone(), vector[0].clone());
                        eliminate(row, &a, vector, &b);
                    }
                }
            }
            i += usize::from(has_pivot);
        }
        self.reduce_above_pivots(changed);
        changed > 0
    }

    /// Reduces the first `rows` rows by those below them.
    #[inline]
    fn reduce_above_pivots(&mut self, rows: usize) {
        for i in (0..rows).rev() {
            let (above, below) = self.entries.split_at_mut((i + 1) * self.stride);
            let upper = &mut above[i * self.stride..];
            for (lower, &column) in below.chunks_exact(self.stride).zip(&self.pivots[i + 1..]) {
                let (upper, lower) = (&mut upper[column as usize..], &lower[column as usize..]);
                if upper[0].is_below_zero() || upper[0] >= lower[0] {
                    subtract_multiple(upper, &upper[0].div_floor(&lower[0]), lower);
                }
            }
        }
    }

    /// Appends the coordinates of `vector` in the basis to `out`, and leaves its remainder in `vector`. They are its
    /// coordinates only if the remainder is zero.
    #[inline]
    pub(crate) fn divide(&self, vector: &mut [Z], out: &mut impl Extend<Z>) {
        out.extend(self.pivots.iter().enumerate().map(|(i, &column)| {
            let (row, rest) = (&self.row(i)[column as usize..], &mut vector[column as usize..]);
            let q = rest[0].div_floor(&row[0]);
            if !q.is_zero() {
                subtract_multiple(rest, &q, row);
            }
            q
        }));
    }

    /// The coordinates of a vector in the basis, if it lies in the subgroup.
    pub(crate) fn coordinates(&self, vector: &[Z]) -> Option<Vec<Z>> {
        let (mut rest, mut out) = (SmallVec::<[Z; 12]>::from(&vector[..self.width]), Vec::with_capacity(self.rank()));
        self.divide(&mut rest, &mut out);
        rest.iter().all(Z::is_zero).then_some(out)
    }

    pub(crate) fn contains(&self, vector: &[Z]) -> bool {
        let mut rest = SmallVec::<[Z; 12]>::from(&vector[..self.width]);
        self.reduce(&mut rest);
        rest.iter().all(Z::is_zero)
    }

    /// Of the combinations of rows (a | b) whose part a, of this length, is 0: the lattice of the parts b. In the
    /// Hermite form of the rows they come last.
    pub(crate) fn kernel(length: usize, width: usize, rows: impl IntoIterator<Item = Vec<Z>>) -> Self {
        let both = Self::spanned_by(length + width, rows);
        let last = (0..both.rank()).filter(|&i| both.pivot_column(i) >= length);
        Self::spanned_by(width, last.map(|i| &both.row(i)[length..]))
    }

    /// The vectors in both subgroups.
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let uses = |lattice: &Self, j: usize| lattice.rows().any(|row| !row[j].is_zero());
        if !(0..self.width).any(|j| uses(self, j) && uses(other, j)) {
            return Self::zero(self.width);
        }
        let zeros = vec![Z::ZERO; self.width];
        let rows = self.rows().map(|row| [row, row].concat()).chain(other.rows().map(|row| [row, &zeros].concat()));
        Self::kernel(self.width, self.width, rows)
    }

    /// The integer vectors that are orthogonal to the subgroup.
    pub(crate) fn orthogonal(&self) -> Self {
        let unit = |j: usize| (0..self.width).map(move |k| Z::of(i64::from(j == k)));
        let columns = (0..self.width).map(|j| self.rows().map(|row| row[j].clone()).chain(unit(j)).collect());
        Self::kernel(self.rank(), self.width, columns)
    }

    /// The basis, as rows of their own.
    pub(crate) fn basis(&self) -> Vec<Vec<Z>> {
        self.rows().map(<[Z]>::to_vec).collect()
    }

    /// The integer vectors that have a nonzero multiple in the subgroup.
    pub(crate) fn saturation(&self) -> Self {
        if self.has_unit_pivots() {
            self.without_tails()
        } else if self.rank() == self.width {
            Self::full(self.width)
        } else {
            self.orthogonal().orthogonal()
        }
    }

    /// The index in a larger subgroup of the same rank. The two have the same pivot columns, so it is a ratio of pivots.
    pub(crate) fn index_in(&self, larger: &Self) -> Z {
        (0..self.rank()).fold(Z::ONE, |index, i| index.times(&self.pivot(i).div_exact(larger.pivot(i))))
    }

    pub(crate) fn index_in_saturation(&self) -> Z {
        if self.has_unit_pivots() { Z::ONE } else { self.index_in(&self.saturation()) }
    }

    #[inline]
    fn has_unit_pivots(&self) -> bool {
        (0..self.rank()).all(|i| self.pivot(i).is_one())
    }
}

/// The inverse of a square matrix with determinant ±1. The Hermite form of (M | 1) is (1 | M⁻¹).
pub(crate) fn inverse(matrix: &[Vec<Int>]) -> Vec<Vec<Int>> {
    let (rank, units) = (matrix.len(), Lattice::<Int>::full(matrix.len()));
    let both = Lattice::spanned_by(2 * rank, matrix.iter().zip(units.rows()).map(|(row, unit)| [row, unit].concat()));
    both.rows().map(|row| row[rank..].to_vec()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::dot;
    use crate::support::effort;

    #[test]
    fn the_hermite_form_depends_only_on_the_subgroup() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 * effort() {
            let (width, scale) = (rng.usize(1..5), Int::from(rng.choice([1, 2, i64::MAX]).unwrap()));
            let mut entry = || Int::from(rng.i32(-1..2)) * &scale + Int::from(rng.i32(-3..4));
            let mut vectors: Vec<Vec<Int>> = (0..4).map(|_| (0..width).map(|_| entry()).collect()).collect();
            vectors.truncate(rng.usize(2..5));
            let lattice = Lattice::spanned_by(width, &vectors);
            for v in &vectors {
                let c = lattice.coordinates(v).unwrap();
                assert!((0..width).all(|j| v[j] == lattice.rows().zip(&c).map(|(row, c)| &row[j] * c).sum()));
            }
            let first = vectors[0].clone();
            subtract_multiple(&mut vectors[1], &rng.i32(-5..5).into(), &first);
            rng.shuffle(&mut vectors);
            assert_eq!(Lattice::spanned_by(width, &vectors), lattice);

            let (orthogonal, saturation) = (lattice.orthogonal(), lattice.saturation());
            assert_eq!((orthogonal.rank() + lattice.rank(), saturation.rank()), (width, lattice.rank()));
            assert!(orthogonal.rows().all(|u| vectors.iter().all(|v| dot(u, v).is_zero())));
            let index = lattice.index_in_saturation();
            assert!(saturation.rows().all(|u| lattice.contains(&u.iter().map(|x| x * &index).collect::<Vec<_>>())));
        }
    }

    #[test]
    fn a_relation_shows_in_the_tail() {
        let mut lattice = Lattice::<i64>::with_tail(1, 1);
        let (mut four, mut six) = ([4, 1], [6, 0]);
        assert!(lattice.insert(&mut four) && lattice.insert(&mut six));
        assert_eq!((four, six[0], six[1].abs(), *lattice.pivot(0)), ([0, 0], 0, 3, 2));
    }
}
