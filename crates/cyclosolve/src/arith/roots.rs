//! The rational roots of polynomials with integer coefficients, which are listed from degree 0 up. Nothing is factored.

use super::int::Int;
use super::rational::Rational;

/// The common roots of some polynomials, of which the first is not 0, in increasing order.
pub(crate) fn rational_roots(polynomials: &[Vec<Int>]) -> Vec<Rational> {
    let first = &polynomials[0];
    let degree = first.iter().rposition(|c| !c.is_zero()).expect("the first is not 0");
    // A root times the leading coefficient is a root of this monic polynomial, and so an integer.
    let lead = &first[degree];
    let monic = (0..degree).map(|k| &first[k] * lead.pow((degree - 1 - k) as u64)).chain([Int::ONE]);
    let monic = Vec::from_iter(monic);
    let bound = first.iter().map(Int::abs).sum::<Int>();
    let is_root = |x: &Rational| {
        let value = |f: &Vec<Int>| f.iter().rev().fold(Rational::ZERO, |sum, c| sum * x + Rational::from(c.clone()));
        polynomials.iter().all(|f| value(f).is_zero())
    };
    let candidates = landmarks(&monic, &bound).into_iter().map(|y| Rational::new(y, lead.clone()));
    let mut roots = Vec::from_iter(candidates.filter(is_root));
    roots.sort();
    roots
}

/// Increasing integers from −bound to bound, among them the floor and the ceiling of each real root there at which the sign
/// changes, and each integer root. Between neighbours that differ by more than 1, those of the derivative leave the
/// polynomial monotone, so bisection finds its one root.
fn landmarks(f: &[Int], bound: &Int) -> Vec<Int> {
    if f.len() < 2 {
        return vec![-bound, bound.clone()];
    }
    let derivative = Vec::from_iter(f.iter().enumerate().skip(1).map(|(k, c)| c * Int::from(k)));
    let is_below = |x: &Int| f.iter().rev().fold(Int::ZERO, |sum, c| sum * x + c).is_negative();
    let turns = landmarks(&derivative, bound);
    let mut all = turns.clone();
    for ends in turns.windows(2).filter(|ends| is_below(&ends[0]) != is_below(&ends[1])) {
        let (mut low, mut high, starts_below) = (ends[0].clone(), ends[1].clone(), is_below(&ends[0]));
        while &high - &low > Int::ONE {
            let middle = (&low + &high).div_floor(&Int::TWO);
            let end = if is_below(&middle) == starts_below { &mut low } else { &mut high };
            *end = middle;
        }
        all.extend([low, high]);
    }
    all.sort();
    all.dedup();
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_are_those_that_were_multiplied_in() {
        let mut rng = fastrand::Rng::with_seed(51);
        for round in 0..300 {
            let scale = if round % 5 == 0 { 1_000_000_007 } else { 1 };
            let mut root = |_| Rational::new(rng.i64(-6..7) * scale, rng.i64(1..4));
            let mut roots = Vec::from_iter((0..round % 6).map(&mut root));
            // The factor −2 ± x² has no rational root.
            let mut f = Vec::from([-2, 0, 1 - 2 * (round % 2)].map(Int::from));
            for root in &roots {
                let low = f.iter().map(|c| -(c * root.numerator())).chain([Int::ZERO]);
                let high = std::iter::once(Int::ZERO).chain(f.iter().map(|c| c * root.denominator()));
                f = low.zip(high).map(|(a, b)| a + b).collect();
            }
            roots.sort();
            roots.dedup();
            assert_eq!(rational_roots(&[f]), roots);
        }
    }
}
