//! Dense equations in three unknowns x, y and z, from which z is eliminated.

use super::boxed::Boxed;
use super::resultants::Pairs;
use crate::arith::{Int, Scalar};
use crate::descent::node::Equations;
use crate::support::interrupt;
use crate::tuning;

type Surface<Z> = Boxed<Z, 3>;

impl<Z: Scalar> Surface<Z> {
    fn weight(&self) -> Int {
        self.terms.iter().map(|(_, c)| c.to_int().abs()).sum()
    }

    /// The coefficients of z^0 to z^n, at x = 2^bits and y = x^width.
    fn at(&self, n: usize, bits: u64, width: usize) -> Vec<Int> {
        let mut coefficients = vec![Int::ZERO; n + 1];
        for ([a, b, c], coefficient) in &self.terms {
            coefficients[*c] += coefficient.to_int() * Int::TWO.pow(bits * (a + b * width) as u64);
        }
        coefficients
    }
}

/// Rule 49: an equation in x and y alone that follows from a dense one, if Rule 45 applies to it.
pub(crate) fn eliminated<Z: Scalar>(equations: &Equations<Z>, least_terms: usize) -> Option<Equations<Int>> {
    // So the equation that is added is new, and is added at most twice on a path.
    let has_z = |range: std::ops::Range<usize>| { range }.any(|term| !equations.exponent(term)[2].is_zero());
    if equations.count() > 2 || !equations.ranges().all(has_z) {
        return None;
    }
    let long = equations.ranges().filter(|range| range.len() >= least_terms);
    let mut surfaces = long.filter_map(|range| Surface::of(equations, range));
    let first = surfaces.next()?;
    let resultants = surfaces.take(1).chain([first.reflected()]).filter_map(|second| resultant(&first, &second));
    { resultants }.find(|resultant| Pairs::of(resultant, 0).is_some())
}

/// Rule 49: the determinant of the Bézout matrix in z, if it is not 0 and of a moderate degree.
///
/// It is computed at one huge point, whose digits are its coefficients. Each row of the matrix has coefficients whose sizes
/// sum to at most n times the product of the two weights, and the product of these sums bounds those of the determinant.
fn resultant<Z: Scalar>(f: &Surface<Z>, g: &Surface<Z>) -> Option<Equations<Int>> {
    let n = f.degrees[2].max(g.degrees[2]);
    let [width, height] = [0, 1].map(|j| n * (f.degrees[j] + g.degrees[j]) + 1);
    let bits = n as u64 * (f.weight() * g.weight() * Int::from(n)).bits() + 1;
    if (width as u64).saturating_mul(height as u64).saturating_mul(bits) > tuning::RESULTANT_BITS {
        return None;
    }
    let (f, g) = (f.at(n, bits, width), g.at(n, bits, width));
    let entry = |i: usize, j: usize| {
        (0..=i.min(n - 1 - j)).map(|k| &f[j + k + 1] * &g[i - k] - &f[i - k] * &g[j + k + 1]).sum::<Int>()
    };
    let mut rest = determinant((0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect())?;
    let (base, half, mut equation) = (Int::TWO.pow(bits), Int::TWO.pow(bits - 1), Equations::new(3));
    for place in (0..width * height).take_while(|_| !interrupt::is_raised()) {
        let digit = (&rest + &half).modulo(&base) - &half;
        rest = (rest - &digit).div_exact(&base);
        if !digit.is_zero() {
            equation.push(&[(place % width).into(), (place / width).into(), Int::ZERO], digit);
        }
    }
    equation.close();
    rest.is_zero().then_some(equation)
}

/// By Bareiss's elimination, up to its sign; `None` for 0, and after an interrupt.
fn determinant(mut rows: Vec<Vec<Int>>) -> Option<Int> {
    let mut last = Int::ONE;
    while !rows.is_empty() {
        let mut pivot = rows.swap_remove(rows.iter().position(|row| !row[0].is_zero())?);
        for row in &mut rows {
            interrupt::check().ok()?;
            let minor = |(x, y): (&Int, &Int)| (x * &pivot[0] - y * &row[0]).div_exact(&last);
            *row = row.iter().zip(&pivot).skip(1).map(minor).collect();
        }
        last = pivot.swap_remove(0);
    }
    Some(last)
}
