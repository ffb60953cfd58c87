//! Linear algebra modulo a small prime.

use super::scalar::Scalar;

/// A prime below 2^26. Sums of two residues fit 31 bits and products 52, so the `wrapping_` operations here, which
/// let the compiler use vector instructions, never wrap.
#[derive(Clone, Copy)]
pub(crate) struct Prime {
    pub(crate) p: u32,
    /// ⌊2^64 / p⌋, which gives quotients that are at most 1 too small.
    reciprocal: u64,
}

/// For each small modulus, the inverse of each residue.
static SMALL_INVERSES: [[u8; 64]; 64] = {
    let (mut table, mut k) = ([[0; 64]; 64], 0);
    while k < 1 << 18 {
        let (p, a, b) = (k >> 12, k >> 6 & 63, k & 63);
        if b < p && a * b % p == 1 {
            table[p][a] = b as u8;
        }
        k += 1;
    }
    table
};

impl Prime {
    #[inline]
    pub(crate) fn new(p: u32) -> Prime {
        Prime { p, reciprocal: u64::MAX / u64::from(p) }
    }

    #[inline]
    pub(crate) fn reduce(self, x: u64) -> u32 {
        let quotient = (u128::from(x).wrapping_mul(self.reciprocal.into()) >> 64) as u64;
        let rest = x.wrapping_sub(quotient.wrapping_mul(self.p.into())) as u32;
        if rest >= self.p { rest.wrapping_sub(self.p) } else { rest }
    }

    #[inline]
    pub(crate) fn residue<Z: Scalar>(self, x: &Z) -> u32 {
        match x.to_word() {
            // The added multiple of p makes it positive.
            Some(word) if word.unsigned_abs() < 1 << 36 => {
                self.reduce(word.wrapping_add(i64::from(self.p) << 36) as u64)
            }
            _ => x.residue(self.p),
        }
    }

    /// Takes residues of many numbers. Those of a few words share a table of the powers of 2^32.
    #[inline]
    pub(crate) fn residues<Z: Scalar>(self) -> impl FnMut(&Z) -> u32 {
        let mut powers = [[0_u64; 2]; 16];
        move |x| {
            let long = x
                .as_int()
                .and_then(|x| Some((x.limbs()?, x.is_negative())))
                .filter(|(limbs, _)| limbs.len() <= powers.len());
            let Some((limbs, is_negative)) = long else { return self.residue(x) };
            if powers[0][0] == 0 {
                powers[0][0] = 1;
                (1..2 * powers.len())
                    .for_each(|k| powers[k / 2][k % 2] = self.reduce(powers[(k - 1) / 2][(k - 1) % 2] << 32).into());
            }
            // 32 products of 32 and 26 bits sum within a word.
            let sum = limbs.iter().zip(&powers).fold(0_u64, |sum, (&limb, [low, high])| {
                sum.wrapping_add((limb & 0xffff_ffff).wrapping_mul(*low)).wrapping_add((limb >> 32).wrapping_mul(*high))
            });
            if is_negative { self.minus(0, self.reduce(sum)) } else { self.reduce(sum) }
        }
    }

    /// The value of a form on a vector.
    #[inline]
    pub(crate) fn value<Z: Scalar>(self, form: &[u32], vector: &[Z]) -> u32 {
        // Modulo 2 only the last bits count.
        if self.p == 2 {
            return form.iter().zip(vector).fold(0, |sum, (&a, x)| sum ^ a & u32::from(x.is_odd()));
        }
        // Small entries, which are the rule, are summed before they are reduced.
        let (mut small, mut rest) = (0_i64, 0);
        for (&a, x) in form.iter().zip(vector) {
            match x.to_word().filter(|word| word.unsigned_abs() < 1 << 20 && form.len() < 1 << 16) {
                Some(word) => small = small.wrapping_add(word.wrapping_mul(a.into())),
                None => rest = self.reduce(u64::from(self.residue(x)) * u64::from(a) + u64::from(rest)),
            }
        }
        self.residue(&(small + i64::from(rest)))
    }

    #[inline]
    pub(crate) fn times(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    #[inline]
    pub(crate) fn minus(self, a: u32, b: u32) -> u32 {
        if a >= b { a - b } else { a + self.p - b }
    }

    /// The inverse of a nonzero residue.
    #[inline]
    pub(crate) fn inverse(self, a: u32) -> u32 {
        match SMALL_INVERSES.get(self.p as usize).and_then(|inverses| inverses.get(a as usize)) {
            Some(&inverse) => inverse.into(),
            None if a == 1 || a == self.p - 1 => a,
            None => self.residue(&i64::from(a).extended_gcd(&self.p.into()).1),
        }
    }

    /// `u += v`.
    #[inline]
    pub(crate) fn add(self, u: &mut [u32], v: &[u32]) {
        let p = self.p as i32;
        for (a, &b) in u.iter_mut().zip(v) {
            let over = (a.wrapping_add(b) as i32).wrapping_sub(p);
            *a = over.wrapping_add((over >> 31) & p) as u32;
        }
    }

    /// `u += t·v`.
    #[inline]
    pub(crate) fn add_multiple(self, u: &mut [u32], t: u32, v: &[u32]) {
        match t {
            0 => {}
            1 => self.add(u, v),
            _ => {
                // With this t/p in 32 binary places, the quotient of t·b is at most 1 too small. So the difference,
                // which is taken modulo 2^32, is below 2p.
                let (ratio, p) = (((u64::from(t) * self.reciprocal) >> 32) as u32, self.p as i32);
                let less_p = |x: i32| x.wrapping_sub(p).wrapping_add((x.wrapping_sub(p) >> 31) & p);
                for (a, &b) in u.iter_mut().zip(v) {
                    let quotient = (u64::from(b).wrapping_mul(ratio.into()) >> 32) as u32;
                    let product = less_p(t.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.p)) as i32);
                    *a = less_p(product.wrapping_add(*a as i32)) as u32;
                }
            }
        }
    }

    /// Brings rows of this length to reduced echelon form, in the columns from `first` on. Zero rows are dropped.
    pub(crate) fn echelon(self, rows: &mut Vec<u32>, length: usize, first: usize) {
        let (count, mut done) = (rows.len() / length, 0);
        for column in first..length {
            let Some(found) = (done..count).find(|&k| rows[k * length + column] != 0) else { continue };
            rows[done * length..(found + 1) * length].rotate_right(length);
            let (above, rest) = rows.split_at_mut(done * length);
            let (pivot, below) = rest.split_at_mut(length);
            let inverse = self.inverse(pivot[column]);
            if inverse != 1 {
                pivot.iter_mut().for_each(|x| *x = self.times(*x, inverse));
            }
            for row in above.chunks_exact_mut(length).chain(below.chunks_exact_mut(length)) {
                self.add_multiple(row, self.minus(0, row[column]), pivot);
            }
            done += 1;
        }
        rows.truncate(done * length);
    }

    /// A basis, in reduced echelon form, of the forms that vanish on the rows, which have this length.
    pub(crate) fn annihilator<'a, Z: Scalar>(self, rows: impl Iterator<Item = &'a [Z]>, length: usize) -> Vec<u32> {
        // With the columns reversed, each free column gives a form whose first nonzero entry is there.
        let mut matrix: Vec<u32> = rows.flat_map(|row| row[..length].iter().rev().map(|x| self.residue(x))).collect();
        self.echelon(&mut matrix, length, 0);
        let pivot = |row: &[u32]| row.iter().position(|&x| x != 0).expect("zero rows were dropped");
        let mut forms = Vec::with_capacity(length * length - matrix.len());
        for free in (0..length).rev().filter(|&j| matrix.chunks_exact(length).all(|row| pivot(row) != j)) {
            let start = forms.len();
            forms.resize(start + length, 0);
            forms[start + length - 1 - free] = 1;
            for row in matrix.chunks_exact(length) {
                forms[start + length - 1 - pivot(row)] = self.minus(0, row[free]);
            }
        }
        forms
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_agree_with_division() {
        for p in [2, 3, 61, 67_108_859] {
            for x in [0, 1, -1, 122, (1 << 36) - 1, 1 - (1 << 36), 1 << 36, i64::MAX, i64::MIN] {
                assert_eq!(Prime::new(p).residue(&x), x.residue(p));
                assert_eq!(u64::from(Prime::new(p).reduce(x as u64)), x as u64 % u64::from(p));
            }
        }
    }

    #[test]
    fn multiples_and_inverses_agree_with_division() {
        let mut rng = fastrand::Rng::with_seed(7);
        for p in [2, 3, 13, 61, 67, 65_521, 67_108_859] {
            let (prime, mut residue) = (Prime::new(p), || [0, p - 1, rng.u32(..p), rng.u32(..p)][rng.usize(..4)]);
            for _ in 0..2000 {
                let (mut u, t, v) = ([(); 9].map(|()| residue()), residue(), [(); 9].map(|()| residue()));
                let sum = |k: usize| ((u64::from(u[k]) + u64::from(t) * u64::from(v[k])) % u64::from(p)) as u32;
                let expected: [u32; 9] = std::array::from_fn(sum);
                prime.add_multiple(&mut u, t, &v);
                assert_eq!(u, expected);
                assert!(t == 0 || u64::from(t) * u64::from(prime.inverse(t)) % u64::from(p) == 1);
            }
        }
    }

    #[test]
    fn the_annihilator_holds_exactly_the_forms_that_vanish() {
        let (mut rng, prime) = (fastrand::Rng::with_seed(6), Prime::new(3));
        for _ in 0..200 {
            let rows: Vec<[i64; 4]> = (0..rng.usize(0..5)).map(|_| [(); 4].map(|()| rng.i64(-3..4))).collect();
            let vanishes =
                |f: &[u32]| rows.iter().all(|r| (0..4).map(|j| r[j] * i64::from(f[j])).sum::<i64>() % 3 == 0);
            let forms = prime.annihilator(rows.iter().map(|row| &row[..]), 4);
            let naive = (0..81).filter(|n| vanishes(&[n % 3, n / 3 % 3, n / 9 % 3, n / 27])).count();
            assert!(forms.chunks(4).all(vanishes) && 3_usize.pow(forms.len() as u32 / 4) == naive);
            let mut reduced = forms.clone();
            prime.echelon(&mut reduced, 4, 0);
            assert_eq!(reduced, forms);
        }
    }
}
