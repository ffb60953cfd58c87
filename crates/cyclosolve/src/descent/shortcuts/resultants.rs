//! Dense equations in two unknowns x and y, where a resultant bounds the order of x.
//!
//! The resultant is never made. Its degree gives the bound, and its value at one x is a run of Euclid's algorithm.

use super::boxed::Boxed;
use super::fields::{MAX_DEGREE, root_of_order};
use crate::arith::{Int, Prime, Scalar, totient};
use crate::descent::node::{Case, Equations, TidySystem};

type Curve<Z> = Boxed<Z, 2>;

/// G(±x^power, ±y^power), with a bit for each minus sign. Without a curve G of its own, it is of the first one.
struct Twisted<Z> {
    curve: Option<Curve<Z>>,
    signs: usize,
    power: usize,
}

/// The orders of x with which a solution may need to lie on a curve.
#[derive(Clone, Copy, PartialEq)]
enum Orders {
    All,
    Odd,
    TwiceOdd,
    MultiplesOfFour,
}

impl Orders {
    /// Rule 45: a conjugate of x has the order of x.
    fn hold(self, m: u32) -> bool {
        self == Orders::All
            || self == [Orders::MultiplesOfFour, Orders::Odd, Orders::TwiceOdd, Orders::Odd][m as usize % 4]
    }
}

/// Each solution lies on the first curve and on one of the others, and none of their resultants is 0.
pub(crate) struct Pairs<Z> {
    first: Curve<Z>,
    others: Vec<Twisted<Z>>,
}

impl<Z: Scalar> Curve<Z> {
    /// The coefficients in y, from degree 0 up.
    fn at(&self, prime: Prime, x: u32) -> Vec<u32> {
        let powers: Vec<u32> =
            std::iter::successors(Some(1), |&power| Some(prime.times(power, x))).take(self.degrees[0] + 1).collect();
        // The coefficients are small as a rule, and their products are then summed before they are reduced.
        let mut sums = vec![0_i64; self.degrees[1] + 1];
        for ([a, b], c) in &self.terms {
            sums[*b] += match c.to_word().filter(|c| c.unsigned_abs() < 1 << 18) {
                Some(small) => small * i64::from(powers[*a]),
                None => prime.times(prime.residue(c), powers[*a]).into(),
            };
        }
        sums.iter().map(|sum| prime.residue(sum)).collect()
    }
}

impl<Z> Twisted<Z> {
    fn orders(&self) -> Orders {
        [Orders::All, Orders::MultiplesOfFour, Orders::Odd, Orders::TwiceOdd][2 * (self.power - 1) + (self.signs & 1)]
    }

    /// The value at which G's own x is taken.
    fn argument(&self, prime: Prime, x: u32) -> u32 {
        let power = if self.power == 2 { prime.times(x, x) } else { x };
        if self.signs & 1 == 1 { prime.minus(0, power) } else { power }
    }

    /// Its coefficients in y, from those of G.
    fn coefficients(&self, prime: Prime, own: &[u32]) -> Vec<u32> {
        let mut twisted = vec![0; (own.len() - 1) * self.power + 1];
        for (b, &c) in own.iter().enumerate() {
            twisted[b * self.power] = if b & (self.signs >> 1) == 1 { prime.minus(0, c) } else { c };
        }
        twisted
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
    pub(crate) fn of(equations: &Equations<Z>, least_terms: usize) -> Option<Pairs<Z>> {
        let long = equations.ranges().filter(|range| range.len() >= least_terms);
        let mut curves = long.filter_map(|range| Curve::of(equations, range));
        let first = curves.next()?;
        let twists = || [2, 1, 3, 4, 6, 5, 7].map(|k| Twisted { curve: None, signs: k % 4, power: 1 + k / 4 }).into();
        let as_it_is = |curve| vec![Twisted { curve: Some(curve), signs: 0, power: 1 }];
        let choices = curves.chain([first.reflected()]).map(as_it_is).chain(std::iter::once_with(twists));
        // A resultant that is not 0 somewhere is not the polynomial 0.
        let (prime, x) = (Prime::new(67_108_859), 1_234_567);
        let mut pairs = choices.map(|others| Pairs { first: first.clone(), others });
        pairs.find(|pairs| pairs.degree() <= MAX_DEGREE as usize && pairs.refute(prime, x, pairs.others.iter()))
    }

    pub(crate) fn degree(&self) -> usize {
        self.others.iter().map(|other| self.degree_with(other)).max().unwrap_or(0)
    }

    /// Rule 45: a bound on the degree in x of the resultant in y.
    fn degree_with(&self, other: &Twisted<Z>) -> usize {
        let (f, g) = (self.first.degrees, other.curve.as_ref().unwrap_or(&self.first).degrees);
        (f[0] * g[1] + f[1] * g[0]) * other.power
    }

    /// The operations for one order, as they compare with those of a dense equation in one unknown.
    pub(crate) fn work(&self) -> usize {
        let curves = self.others.iter().map(|other| other.curve.as_ref().unwrap_or(&self.first));
        curves.map(|other| other.terms.len() + self.first.degrees[1] * other.degrees[1]).sum()
    }

    fn refute<'a>(&'a self, prime: Prime, x: u32, mut others: impl Iterator<Item = &'a Twisted<Z>>) -> bool {
        let first = self.first.at(prime, x);
        // Twists that differ only in the sign of y follow each other, and share an evaluation.
        let mut known = (x, first.clone());
        others.all(|other| {
            let argument = other.argument(prime, x);
            let own = other.curve.as_ref().map(|curve| curve.at(prime, argument));
            if own.is_none() && argument != known.0 {
                known = (argument, self.first.at(prime, argument));
            }
            are_coprime(prime, first.clone(), other.coefficients(prime, own.as_ref().unwrap_or(&known.1)))
        })
    }
}

/// Rule 45: a child with x^m = 1 for each of these orders m that is not refuted.
pub(crate) fn branch_on_first_unknown<Z: Scalar>(
    system: &TidySystem<Z>,
    least_terms: usize,
    orders: std::ops::Range<u32>,
) -> Vec<Case> {
    let pairs = Pairs::of(&system.equations, least_terms).filter(|_| system.binomials.rank() == 0);
    let is_refuted = |pairs: &Pairs<Z>, m: u32| {
        let totient = totient(m) as usize;
        let is_open = |other: &&Twisted<Z>| other.orders().hold(m) && totient <= pairs.degree_with(other);
        let open = pairs.others.iter().filter(is_open);
        open.clone().next().is_none() || root_of_order(m).is_some_and(|(prime, root)| pairs.refute(prime, root, open))
    };
    let left = orders.filter(|&m| !pairs.as_ref().is_some_and(|pairs| is_refuted(pairs, m)));
    left.map(|m| Case::Binomials { rows: [vec![m.into()], vec![Int::ZERO; system.rank()]].concat() }).collect()
}
