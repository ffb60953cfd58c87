//! Many integers of a few words, laid out so that their residues modulo a prime take vector instructions.

use fearless_simd::{Level, dispatch};

use super::int::Int;
use super::residues::Prime;

/// The integers that are taken together, and the most words of one. Then 32 products of 32 and 26 bits sum within a word.
const BLOCK: usize = 128;
const MOST_LIMBS: usize = 16;

/// The words of each integer less the least of them.
#[derive(Clone, Debug)]
pub(crate) struct LimbTable {
    least: Int,
    limbs: usize,
    /// For each block, the lowest words of its integers, then the next, and so on.
    words: Vec<[u64; BLOCK]>,
}

impl LimbTable {
    /// `None` if one is too long.
    pub(crate) fn of<'a>(numbers: impl Iterator<Item = &'a Int> + Clone) -> Option<LimbTable> {
        let least = numbers.clone().min()?.clone();
        let limbs =
            Some((numbers.clone().max()? - &least).bits() as usize / 64 + 1).filter(|&limbs| limbs <= MOST_LIMBS)?;
        let mut words = vec![[0; BLOCK]; numbers.clone().count().div_ceil(BLOCK) * limbs];
        for (k, number) in numbers.enumerate() {
            let rest = if least.is_zero() { number.clone() } else { number - &least };
            let word = [rest.to_i64().map_or(0, i64::unsigned_abs)];
            let block = words[k / BLOCK * limbs..].iter_mut();
            block.zip(rest.limbs().unwrap_or(&word)).for_each(|(row, &limb)| row[k % BLOCK] = limb);
        }
        Some(LimbTable { least, limbs, words })
    }

    /// Writes the residue of each integer, with the widest vectors that the processor has.
    pub(crate) fn residues(&self, prime: Prime, out: &mut [u32]) {
        let mut next = std::iter::successors(Some(1), |&power| Some(prime.reduce(u64::from(power) << 32)));
        let powers = Vec::from_iter((0..self.limbs).map(|_| [(); 2].map(|()| next.next().unwrap_or(0))));
        let least = prime.residue(&self.least);
        dispatch!(Level::new(), _ => self.sum_up(prime, least, &powers, out));
    }

    /// The powers are those of 2^32. The bound above keeps the sums from wrapping.
    #[inline(always)]
    fn sum_up(&self, prime: Prime, least: u32, powers: &[[u32; 2]], out: &mut [u32]) {
        for (block, out) in self.words.chunks_exact(self.limbs).zip(out.chunks_mut(BLOCK)) {
            let mut sums = [u64::from(least); BLOCK];
            for (row, &[low, high]) in block.iter().zip(powers) {
                for (sum, limb) in sums.iter_mut().zip(row) {
                    *sum = sum
                        .wrapping_add((limb & 0xffff_ffff).wrapping_mul(low.into()))
                        .wrapping_add((limb >> 32).wrapping_mul(high.into()));
                }
            }
            out.iter_mut().zip(&sums).for_each(|(residue, &sum)| *residue = prime.reduce(sum));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_agree_with_division() {
        let mut rng = fastrand::Rng::with_seed(8);
        for bits in [0, 1, 63, 64, 65, 333, 1021, 1022] {
            let edges = [Int::TWO.pow(bits) - Int::ONE, -Int::TWO.pow(bits), Int::ZERO, Int::from(i64::MAX)];
            let random = (0..rng.usize(..300)).map(|_| Int::from(rng.u128(..)).pow(9).modulo(&Int::TWO.pow(bits)));
            let numbers = Vec::from_iter(random.chain(edges));
            for p in [2, 3, 65_521, 67_108_859] {
                let mut residues = vec![0; numbers.len()];
                LimbTable::of(numbers.iter()).unwrap().residues(Prime::new(p), &mut residues);
                assert_eq!(residues, Vec::from_iter(numbers.iter().map(|x| x.residue(p))));
            }
        }
        assert!(LimbTable::of([Int::ZERO, Int::TWO.pow(1023)].iter()).is_none());
    }
}
