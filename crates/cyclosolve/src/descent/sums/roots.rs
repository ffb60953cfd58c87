//! Sums of roots of unity of squarefree order with given weights, and their exact values.

use crate::arith::primes;
use crate::symmetry::mix;

/// The most terms. The product of the primes up to this has fewer bits than an angle.
pub(super) const MOST_TERMS: usize = 40;
const ANGLE_BITS: u32 = 56;

/// The kind of a weight, and below it an angle, in units of 1/`turn`.
pub(super) type Term = u64;

/// A cyclotomic integer: the coefficients that are not 0, by the angles of a basis. In that basis no sign occurs, and
/// no power q − 1 of the root of a prime q.
pub(super) type Value = Vec<(u64, i64)>;

pub(super) fn term(kind: usize, angle: u64) -> Term {
    (kind as u64) << ANGLE_BITS | angle
}

pub(super) fn kind(term: Term) -> usize {
    (term >> ANGLE_BITS) as usize
}

pub(super) fn angle(term: Term) -> u64 {
    term & ((1 << ANGLE_BITS) - 1)
}

pub(super) fn sum(terms: impl IntoIterator<Item = (u64, i64)>) -> Value {
    let mut terms = Value::from_iter(terms);
    terms.sort_unstable();
    terms.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
    terms.retain(|term| term.1 != 0);
    terms
}

pub(super) struct Roots {
    /// The primes up to the number of terms. The roots of level k are those whose order divides the product of the first k + 1.
    pub(super) primes: Vec<u64>,
    /// The product of them all.
    pub(super) turn: u64,
    /// For each kind: its weight, and how many terms have it.
    pub(super) weights: Vec<i64>,
    pub(super) supply: Vec<u8>,
}

impl Roots {
    pub(super) fn new(weights: Vec<i64>, supply: Vec<u8>) -> Roots {
        let primes: Vec<u64> =
            primes::up_to(supply.iter().map(|&count| usize::from(count)).sum()).into_iter().map(u64::from).collect();
        Roots { turn: primes.iter().product(), primes, weights, supply }
    }

    pub(super) fn turned(&self, own: Term, by: u64) -> Term {
        let sum = angle(own) + by;
        term(kind(own), if sum < self.turn { sum } else { sum - self.turn })
    }

    /// The power of the root of order q in a root, and the angle of the other factor.
    pub(super) fn split(&self, angle: u64, q: u64) -> (u64, u64) {
        let step = self.turn / q;
        let power = (0..q).find(|power| (power * (step % q)) % q == angle % q).expect("the step is a unit");
        (power, (angle + self.turn - power * step) % self.turn)
    }

    pub(super) fn value(&self, terms: impl IntoIterator<Item = Term>) -> Value {
        let mut value: Value = terms.into_iter().map(|term| (angle(term), self.weights[kind(term)])).collect();
        for &q in &self.primes {
            for (angle, c) in std::mem::take(&mut value) {
                match self.split(angle, q) {
                    (power, rest) if power == q - 1 => {
                        value.extend((0..power).map(|k| ((rest + k * (self.turn / q)) % self.turn, -c)))
                    }
                    _ => value.push((angle, c)),
                }
            }
        }
        sum(value)
    }

    /// An additive hash.
    pub(super) fn hash(value: &Value) -> u64 {
        value.iter().fold(0, |hash, &(angle, c)| hash.wrapping_add(mix(angle, 1).wrapping_mul(c as u64)))
    }

    /// Rule 44: the rotation of a sum that comes first among those with a term of its first kind at the angle 0, and how
    /// many rotations give it.
    pub(super) fn normal_form(&self, terms: &[Term]) -> (Vec<Term>, u64) {
        let mut terms = terms.to_vec();
        terms.sort_unstable();
        let (mut least, mut count, mut rotated) = (Vec::new(), 0, terms.clone());
        for anchor in terms.chunk_by(|a, b| a == b).map(|run| run[0]).take_while(|&term| kind(term) == kind(terms[0])) {
            rotated.iter_mut().zip(&terms).for_each(|(new, &old)| *new = self.turned(old, self.turn - angle(anchor)));
            rotated.sort_unstable();
            if count == 0 || rotated < least {
                (count, _) = (0, least.clone_from(&rotated));
            }
            count += u64::from(rotated == least);
        }
        (least, count)
    }

    /// For each odd prime of the sum's order, the normal form of its conjugate by a generator of the units modulo that prime.
    pub(super) fn conjugates(&self, terms: &[Term]) -> impl Iterator<Item = Option<Vec<Term>>> {
        self.primes.iter().skip(1).map(move |&q| {
            let generates = |g: &u64| {
                std::iter::successors(Some(*g), |x| Some(x * g % q)).take_while(|&x| x != 1).count() as u64 == q - 2
            };
            let moved = |generator: u64, own: Term| {
                let (power, rest) = self.split(angle(own), q);
                self.turned(term(kind(own), rest), power * generator % q * (self.turn / q))
            };
            let generator =
                terms.iter().any(|&term| !angle(term).is_multiple_of(q)).then(|| (2..q).find(generates))??;
            Some(self.normal_form(&terms.iter().map(|&term| moved(generator, term)).collect::<Vec<_>>()).0)
        })
    }
}
