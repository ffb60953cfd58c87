//! Dense equations in two unknowns x and y, where a resultant bounds the order of x.
//!
//! The resultant is never made. Its degree gives the bound, and its value at one x is a run of Euclid's algorithm.

use super::fields::{MAX_DEGREE, root_of_order};
use crate::arith::{Int, Prime, Scalar, totient};
use crate::descent::node::{Case, TidySystem};
use crate::tuning;

/// The terms of a polynomial, each with its two exponents. Both start at 0.
#[derive(Clone)]
struct Curve<Z> {
    terms: Vec<([usize; 2], Z)>,
    degrees: [usize; 2],
}

/// Each solution lies on the first curve and on one of the others, and none of their resultants is 0.
pub(crate) struct Pairs<Z> {
    first: Curve<Z>,
    others: Vec<Curve<Z>>,
}

impl<Z: Scalar> Curve<Z> {
    fn of(system: &TidySystem<Z>, range: std::ops::Range<usize>) -> Option<Curve<Z>> {
        let exponent = |term: usize, j: usize| {
            system.equations.exponent(term)[j].to_word().filter(|e| e.unsigned_abs() <= MAX_DEGREE as u64)
        };
        let exponents: Vec<[i64; 2]> =
            range.clone().map(|term| Some([exponent(term, 0)?, exponent(term, 1)?])).collect::<Option<_>>()?;
        let least = [0, 1].map(|j| exponents.iter().map(|e| e[j]).min().unwrap_or(0));
        let shifted = exponents.iter().map(|e| [0, 1].map(|j| (e[j] - least[j]) as usize));
        let terms: Vec<_> = shifted.zip(system.equations.coefficients[range].iter().cloned()).collect();
        Some(Curve { degrees: [0, 1].map(|j| terms.iter().map(|term| term.0[j]).max().unwrap_or(0)), terms })
    }

    /// F(1/x, 1/y), times a monomial.
    fn reflected(&self) -> Curve<Z> {
        let terms = self.terms.iter().map(|(e, c)| ([0, 1].map(|j| self.degrees[j] - e[j]), c.clone())).collect();
        Curve { terms, degrees: self.degrees }
    }

    /// F(±x^power, ±y^power), with a bit for each minus sign.
    fn twisted(&self, signs: usize, power: usize) -> Curve<Z> {
        let sign = |[a, b]: [usize; 2], c: &Z| {
            if (a * (signs & 1) + b * (signs >> 1)) % 2 == 1 { c.negated() } else { c.clone() }
        };
        Curve {
            terms: self.terms.iter().map(|(e, c)| (e.map(|e| e * power), sign(*e, c))).collect(),
            degrees: self.degrees.map(|d| d * power),
        }
    }

    /// The coefficients in y, from degree 0 up.
    fn at(&self, prime: Prime, x: u32) -> Vec<u32> {
        let powers: Vec<u32> =
            std::iter::successors(Some(1), |&power| Some(prime.times(power, x))).take(self.degrees[0] + 1).collect();
        let mut sums = vec![0_u64; self.degrees[1] + 1];
        self.terms.iter().for_each(|([a, b], c)| sums[*b] += u64::from(prime.times(prime.residue(c), powers[*a])));
        sums.into_iter().map(|sum| prime.reduce(sum)).collect()
    }

    /// Rule 45: a bound on the degree in x of the resultant in y.
    fn degree_with(&self, other: &Curve<Z>) -> usize {
        self.degrees[0] * other.degrees[1] + self.degrees[1] * other.degrees[0]
    }
}

/// Rule 45: whether the resultant is not 0. Then one of the two keeps its degree, and their gcd is a constant.
fn are_coprime(prime: Prime, mut f: Vec<u32>, mut g: Vec<u32>) -> bool {
    let keeps_a_degree = f.last() != Some(&0) || g.last() != Some(&0);
    let trim = |f: &mut Vec<u32>| f.truncate(f.iter().rposition(|&c| c != 0).map_or(0, |degree| degree + 1));
    [&mut f, &mut g].into_iter().for_each(trim);
    while let Some(&lead) = g.last() {
        let factor = prime.minus(0, prime.inverse(lead));
        while let Some(shift) = f.len().checked_sub(g.len()) {
            let top = prime.times(f[f.len() - 1], factor);
            prime.add_multiple(&mut f[shift..], top, &g);
            trim(&mut f);
        }
        std::mem::swap(&mut f, &mut g);
    }
    keeps_a_degree && f.len() == 1
}

impl<Z: Scalar> Pairs<Z> {
    /// Rule 45: the pairs of the first equation that has this many terms, and fills a good part of its box.
    pub(crate) fn of(system: &TidySystem<Z>, least_terms: usize) -> Option<Pairs<Z>> {
        let is_dense = |curve: &Curve<Z>| {
            let [a, b] = curve.degrees;
            b > 0 && (a + 1) * (b + 1) <= tuning::DENSE_DEGREE_PER_TERM * curve.terms.len()
        };
        let long = system.equations.ranges().filter(|range| range.len() >= least_terms);
        let mut curves = long.filter_map(|range| Curve::of(system, range)).filter(is_dense);
        let first = curves.next()?;
        let twists = || (1..8).map(|k| first.twisted(k % 4, 1 + k / 4)).collect();
        let choices =
            curves.map(|second| vec![second]).chain([vec![first.reflected()]]).chain(std::iter::once_with(twists));
        // A resultant that is not 0 somewhere is not the polynomial 0.
        let (prime, x) = (Prime::new(67_108_859), 1_234_567);
        let mut pairs = choices.map(|others| Pairs { first: first.clone(), others });
        pairs.find(|pairs| pairs.degree() <= MAX_DEGREE as usize && pairs.refute(prime, x))
    }

    pub(crate) fn degree(&self) -> usize {
        self.others.iter().map(|other| self.first.degree_with(other)).max().unwrap_or(0)
    }

    /// The operations for one order, as they compare with those of a dense equation in one unknown.
    pub(crate) fn work(&self) -> usize {
        8 * self.others.iter().map(|other| other.terms.len() + self.first.degrees[1] * other.degrees[1]).sum::<usize>()
    }

    fn refute(&self, prime: Prime, x: u32) -> bool {
        let first = self.first.at(prime, x);
        self.others.iter().all(|other| are_coprime(prime, first.clone(), other.at(prime, x)))
    }
}

/// Rule 45: a child with x^m = 1 for each of these orders m that is not refuted.
pub(crate) fn branch_on_first_unknown<Z: Scalar>(
    system: &TidySystem<Z>,
    least_terms: usize,
    orders: std::ops::Range<u32>,
) -> Vec<Case> {
    let pairs = Pairs::of(system, least_terms).filter(|_| system.binomials.rank() == 0);
    let is_refuted = |pairs: &Pairs<Z>, m: u32| {
        totient(m) as usize > pairs.degree() || root_of_order(m).is_some_and(|(prime, root)| pairs.refute(prime, root))
    };
    let left = orders.filter(|&m| !pairs.as_ref().is_some_and(|pairs| is_refuted(pairs, m)));
    left.map(|m| Case::Binomials { rows: vec![m.into(), Int::ZERO, Int::ZERO] }).collect()
}
