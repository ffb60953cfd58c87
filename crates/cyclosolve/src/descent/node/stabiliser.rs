//! The symmetries that a node may use to skip children.
//!
//! Each maps the solutions that the node must cover onto themselves. Any *subset* of such symmetries may be used.
//! The order in which forms and lattices are compared here is part of the checkpoint format.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::arith::{Prime, Scalar, dot, in_words, subtract_multiple};
use crate::lattice::Lattice;
use crate::tuning;

type Vector = SmallVec<[i64; 16]>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Stabiliser {
    rank: usize,
    /// For each symmetry, its place in the root's list.
    pub(crate) numbers: Vec<u32>,
    /// For each symmetry, a row for each vector of the basis: its image, and then 1 if the sign changes.
    entries: Vec<i64>,
}

impl Stabiliser {
    /// The root's list: each symmetry of the first factor after each of the second, and so on, the last factor
    /// varying fastest. Those that act as Galois conjugation are left out, so the place of each among all products is
    /// given too. It is empty if words cannot hold it.
    pub(crate) fn of_products(rank: usize, factors: &[Vec<Vec<i64>>]) -> (Stabiliser, Vec<usize>) {
        let times = |outer: Vec<Vec<i64>>, inner: Vec<Vec<i64>>| {
            outer.iter().flat_map(|outer| inner.iter().map(|inner| Stabiliser::compose(rank, outer, inner))).collect()
        };
        let (mut list, mut places) = (Stabiliser { rank, ..Stabiliser::default() }, Vec::new());
        let products = in_words(|| factors.iter().cloned().reduce(times)).flatten().unwrap_or_default();
        for (place, rows) in products.iter().enumerate() {
            list.push(list.numbers.len() as u32, rows);
            places.resize(list.numbers.len(), place);
        }
        (list.distinct(), places)
    }

    /// Without those that act as an earlier one does, or as that followed by x ↦ 1/x, which is a conjugation.
    fn distinct(self) -> Stabiliser {
        let mut known = FxHashSet::with_capacity_and_hasher(self.numbers.len(), Default::default());
        self.filtered(|_, rows| {
            let sign = rows[..self.rank].iter().find(|&&x| x != 0).map_or(1, |x| x.signum());
            let rows = rows.chunks_exact(self.rank + 1);
            let entries = rows.flat_map(|row| row[..self.rank].iter().map(|x| x.times(&sign)).chain([row[self.rank]]));
            known.insert(entries.collect::<Vec<i64>>())
        })
    }

    /// The rows of the map that applies `inner` to a point, and then `outer`.
    fn compose(rank: usize, outer: &[i64], inner: &[i64]) -> Vec<i64> {
        let signed = |row: &[i64]| {
            let mut image = image(rank, row, inner);
            image[rank] = (image[rank] ^ row[rank]) & 1;
            image
        };
        outer.chunks_exact(rank + 1).flat_map(signed).collect()
    }

    fn push(&mut self, number: u32, rows: &[i64]) {
        let rank = self.rank;
        let is_scalar = |scalar: i64| {
            let rows = rows.chunks_exact(rank + 1).enumerate();
            { rows }.all(|(i, row)| (0..rank).all(|j| row[j] == if i == j { scalar } else { 0 }))
        };
        if !is_scalar(1) && !is_scalar(-1) {
            self.numbers.push(number);
            self.entries.extend_from_slice(rows);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    pub(super) fn symmetries(&self) -> impl Iterator<Item = &[i64]> {
        self.entries.chunks_exact((self.rank * (self.rank + 1)).max(1))
    }

    /// The number of the first symmetry that passes a test, among the first `most`.
    #[inline]
    fn find(&self, most: usize, test: impl FnMut(&[i64]) -> bool) -> Option<u32> {
        self.symmetries().take(most).position(test).map(|k| self.numbers[k])
    }

    /// Compares the image of a form with the form, both scaled to start with 1, as far as `is_known` holds for the
    /// vectors that they are evaluated on.
    #[inline]
    fn compare(&self, rows: &[i64], prime: Prime, form: &[u32], is_known: impl Fn(usize, &[i64]) -> bool) -> Ordering {
        let mut scale = 0;
        for (i, row) in rows.chunks_exact(self.rank + 1).enumerate().take_while(|(i, row)| is_known(*i, row)) {
            let value = prime.value(form, row);
            if scale == 0 && value != 0 {
                scale = prime.inverse(value);
            }
            let order = prime.times(value, scale).cmp(&form[i]);
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }

    /// Rule 32: a symmetry that takes the form to an earlier one.
    #[inline]
    pub(crate) fn lowers(&self, prime: Prime, form: &[u32]) -> Option<u32> {
        self.find(usize::MAX, |rows| self.compare(rows, prime, form, |_, _| true).is_lt())
    }

    /// Rule 32: a symmetry that is seen to lower every form in the first plus the span of the others.
    pub(crate) fn lowers_all<'a>(
        &self,
        prime: Prime,
        mut forms: impl Iterator<Item = &'a [u32]> + Clone,
    ) -> Option<u32> {
        let first = forms.next().expect("an affine space has a point");
        let is_known = |i: usize, row: &[i64]| forms.clone().all(|form| form[i] == 0 && prime.value(form, row) == 0);
        self.find(tuning::SYMMETRIES_PER_SPACE, |rows| self.compare(rows, prime, first, is_known).is_lt())
    }

    /// Rule 32: a symmetry that takes the lattice of forms with this basis to an earlier one.
    pub(crate) fn lowers_span(&self, forms: impl Iterator<Item = Option<i64>>) -> Option<u32> {
        let lowers = |forms: Vec<i64>| {
            let span = Lattice::spanned_by(self.rank, forms.chunks_exact(self.rank));
            let (zero, mut moved, mut image) = (Lattice::zero(self.rank), Lattice::default(), Vec::new());
            self.find(usize::MAX, |rows| {
                moved.assign(&zero, 0);
                for form in span.rows() {
                    image.clear();
                    image.extend(rows.chunks_exact(self.rank + 1).map(|row| dot(form, row)));
                    moved.insert(&mut image);
                }
                moved < span
            })
        };
        let forms = (!self.is_empty()).then(|| forms.collect::<Option<_>>())??;
        in_words(|| lowers(forms))?
    }

    pub(crate) fn filtered(&self, mut keep: impl FnMut(u32, &[i64]) -> bool) -> Stabiliser {
        let mut kept = Stabiliser { rank: self.rank, ..Stabiliser::default() };
        for (&number, rows) in self.numbers.iter().zip(self.symmetries()).filter(|(number, rows)| keep(**number, rows))
        {
            kept.numbers.push(number);
            kept.entries.extend_from_slice(rows);
        }
        kept
    }

    /// Those with these places in the root's list, which are sorted.
    pub(crate) fn numbered(&self, numbers: &[u32]) -> Stabiliser {
        self.filtered(|number, _| numbers.binary_search(&number).is_ok())
    }

    /// Rule 33: those that keep a form up to scale.
    pub(crate) fn of_form(&self, prime: Prime, form: &[u32]) -> Stabiliser {
        self.filtered(|_, rows| self.compare(rows, prime, form, |_, _| true).is_eq())
    }

    /// Rule 33: those that keep a lattice of binomials with their signs.
    pub(crate) fn of_binomials<Z: Scalar>(&self, binomials: &Lattice<Z>) -> Stabiliser {
        self.unless_too_large(|| {
            let binomials = binomials.convert::<i64>();
            self.filtered(|_, rows| binomials.rows().all(|binomial| self.implies(&binomials, binomial, rows)))
        })
    }

    /// Rule 33: those that permute these binomials, which are listed one after another.
    pub(crate) fn of_factors<Z: Scalar>(&self, factors: &[Z]) -> Stabiliser {
        self.unless_too_large(|| {
            let factors = words(factors);
            let factors = factors.chunks_exact(self.rank + 1);
            let alone = |factor: &[i64]| {
                let mut lattice = Lattice::with_tail(self.rank, 1);
                lattice.insert(&mut factor.to_vec());
                lattice
            };
            let lattices: Vec<Lattice<i64>> = factors.clone().map(alone).collect();
            self.filtered(|_, rows| {
                lattices.iter().all(|own| factors.clone().any(|factor| self.implies(own, factor, rows)))
            })
        })
    }

    /// Rules 33 and 34: whether a point that meets `binomials` has an image that meets `binomial`.
    fn implies(&self, binomials: &Lattice<i64>, binomial: &[i64], rows: &[i64]) -> bool {
        let mut image = image(self.rank, binomial, rows);
        binomials.reduce(&mut image);
        image[..self.rank].iter().all(|&x| x == 0) && (image[self.rank] ^ binomial[self.rank]) & 1 == 0
    }

    /// Rule 34: the place of an `earlier` list, and a symmetry that takes every point that meets `binomials` to one
    /// that meets it.
    pub(crate) fn repeats<Z: Scalar>(
        &self,
        binomials: &Lattice<Z>,
        earlier: &[(usize, Vec<Z>)],
    ) -> Option<(usize, u32)> {
        let repeats = || {
            let binomials = binomials.convert::<i64>();
            earlier.iter().find_map(|(place, list)| {
                let list = words(list);
                let list = list.chunks_exact(self.rank + 1);
                let implies = |rows: &[i64]| list.clone().all(|binomial| self.implies(&binomials, binomial, rows));
                Some((*place, self.find(usize::MAX, implies)?))
            })
        };
        in_words(repeats)?
    }

    /// Rule 33: those that keep the lattice with this basis, in its coordinates. The basis is in echelon form.
    pub(crate) fn restricted<'a, Z: Scalar>(&self, basis: impl Iterator<Item = &'a [Z]>) -> Stabiliser {
        self.unless_too_large(|| {
            let basis: Vec<Vec<i64>> = basis.map(words).collect();
            let pivots: Vec<usize> = basis.iter().filter_map(|row| row.iter().position(|&x| x != 0)).collect();
            let (mut kept, mut moved) = (Stabiliser { rank: basis.len(), ..Stabiliser::default() }, Vec::new());
            for (&number, rows) in self.numbers.iter().zip(self.symmetries()) {
                moved.clear();
                let keeps = basis.iter().all(|vector| {
                    let mut rest = image(self.rank, vector, rows);
                    for (row, &pivot) in basis.iter().zip(&pivots) {
                        moved.push(Scalar::div_floor(&rest[pivot], &row[pivot]));
                        subtract_multiple(&mut rest, &moved[moved.len() - 1], row);
                    }
                    moved.push(rest[self.rank] & 1);
                    rest[..self.rank].iter().all(|&x| x == 0)
                });
                if keeps && pivots.len() == basis.len() {
                    kept.push(number, &moved);
                }
            }
            if basis.len() < self.rank { kept.distinct() } else { kept }
        })
    }

    fn unless_too_large(&self, subset: impl FnOnce() -> Stabiliser) -> Stabiliser {
        if self.is_empty() { Stabiliser::default() } else { in_words(subset).unwrap_or_default() }
    }
}

fn words<Z: Scalar>(values: &[Z]) -> Vec<i64> {
    values.iter().map(|x| i64::of_int(&x.to_int())).collect()
}

/// The image of a vector of Λ, followed by a number that is odd if the sign changes.
#[inline]
pub(super) fn image(rank: usize, vector: &[i64], rows: &[i64]) -> Vector {
    let mut image = Vector::from_elem(0, rank + 1);
    for (factor, row) in vector.iter().zip(rows.chunks_exact(rank + 1)).filter(|(factor, _)| **factor != 0) {
        subtract_multiple(&mut image, &factor.negated(), row);
    }
    image
}
