//! Equations that fill a good part of a box of exponents.

use std::array::from_fn;
use std::ops::Range;

use crate::arith::Scalar;
use crate::descent::node::Equations;
use crate::tuning;

/// The terms of a polynomial in N unknowns, divided so that each exponent starts at 0.
#[derive(Clone)]
pub(super) struct Boxed<Z, const N: usize> {
    pub(super) terms: Vec<([usize; N], Z)>,
    pub(super) degrees: [usize; N],
}

impl<Z: Scalar, const N: usize> Boxed<Z, N> {
    /// The equation, if it has the N-th unknown and no later one, and is dense.
    pub(super) fn of(equations: &Equations<Z>, range: Range<usize>) -> Option<Self> {
        let small = |x: &Z| x.to_word().filter(|e| e.unsigned_abs() <= 1 << 16);
        let exponent = |term: usize| -> Option<[i64; N]> {
            let (own, others) = equations.exponent(term).split_at(N);
            others.iter().all(Z::is_zero).then(|| own.iter().map(small).collect::<Option<Vec<_>>>()?.try_into().ok())?
        };
        let exponents: Vec<[i64; N]> = range.clone().map(exponent).collect::<Option<_>>()?;
        let least: [i64; N] = from_fn(|j| exponents.iter().map(|e| e[j]).min().unwrap_or(0));
        let shifted = exponents.iter().map(|e| from_fn(|j| (e[j] - least[j]) as usize));
        let terms: Vec<([usize; N], Z)> = shifted.zip(equations.coefficients[range].iter().cloned()).collect();
        let degrees: [usize; N] = from_fn(|j| terms.iter().map(|term| term.0[j]).max().unwrap_or(0));
        let size = degrees.iter().fold(1_usize, |size, degree| size.saturating_mul(degree + 1));
        (degrees[N - 1] > 0 && size <= tuning::DENSE_DEGREE_PER_TERM * terms.len()).then_some(Boxed { terms, degrees })
    }

    /// F(1/x), times a monomial.
    pub(super) fn reflected(&self) -> Self {
        let terms = self.terms.iter().map(|(e, c)| (from_fn(|j| self.degrees[j] - e[j]), c.clone())).collect();
        Boxed { terms, ..*self }
    }
}
