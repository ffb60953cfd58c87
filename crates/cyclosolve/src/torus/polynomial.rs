//! Laurent polynomials whose coefficients are sums of roots of unity, and systems of them.

use serde::{Deserialize, Serialize};

use crate::arith::{Int, Rational};
use crate::lattice::Lattice;

/// `coefficient · exp(2πi·phase) · x^exponents`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Term {
    pub(crate) exponents: Vec<Int>,
    pub(crate) phase: Rational,
    pub(crate) coefficient: Int,
}

/// A sum of terms, sorted, with phases in `[0, 1/2)`, no coefficient 0, and no two alike in exponents and phase.
///
/// With phases this form is not unique: 1 + ζ₃ + ζ₃² has three terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "Vec<Term>")]
pub(crate) struct Polynomial(Vec<Term>);

impl Polynomial {
    pub(crate) fn terms(&self) -> &[Term] {
        &self.0
    }

    /// The terms, divided by the root of unity in the first.
    pub(crate) fn without_common_phase(terms: &[Term]) -> Polynomial {
        terms.iter().map(|term| Term { phase: &term.phase - &terms[0].phase, ..term.clone() }).collect()
    }

    fn relative(&self, term: &Term) -> Vec<Int> {
        term.exponents.iter().zip(&self.0[0].exponents).map(|(a, b)| a - b).collect()
    }

    /// The polynomial with these coefficients and exponents.
    #[cfg(test)]
    pub(crate) fn of<E: AsRef<[i64]>>(terms: impl IntoIterator<Item = (i64, E)>) -> Polynomial {
        let term = |(c, e): (i64, E)| Term {
            exponents: e.as_ref().iter().map(|&x| x.into()).collect(),
            phase: Rational::ZERO,
            coefficient: c.into(),
        };
        terms.into_iter().map(term).collect()
    }
}

impl From<Vec<Term>> for Polynomial {
    fn from(mut terms: Vec<Term>) -> Polynomial {
        for term in terms.iter_mut().filter(|term| !term.phase.is_zero()) {
            term.phase = term.phase.fractional_part();
            if term.phase >= Rational::HALF {
                term.phase -= Rational::HALF;
                term.coefficient = -&term.coefficient;
            }
        }
        terms.sort_by(|a, b| (&a.exponents, &a.phase).cmp(&(&b.exponents, &b.phase)));
        terms.dedup_by(|next, kept| {
            let alike = next.exponents == kept.exponents && next.phase == kept.phase;
            if alike {
                kept.coefficient += &next.coefficient;
            }
            alike
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Polynomial(terms)
    }
}

impl FromIterator<Term> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Polynomial {
        Vec::from_iter(terms).into()
    }
}

/// The equations `f = 0` in roots of unity. Every term has `unknowns` exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct System {
    pub(crate) unknowns: usize,
    pub(crate) equations: Vec<Polynomial>,
}

impl System {
    /// The least n with every phase in Q(ζ_n); 1 where there are no phases.
    pub(crate) fn field(&self) -> Int {
        conductor(&self.equations)
    }

    /// The exponents of each equation, less those of its first term.
    pub(crate) fn relative_exponents(&self) -> impl Iterator<Item = Vec<Int>> {
        self.equations.iter().flat_map(|f| f.0.iter().map(|term| f.relative(term)))
    }

    /// The lattice Λ that the differences of exponents within each equation generate. Whether a point is a solution
    /// depends only on the values of the monomials in Λ.
    pub(crate) fn differences(&self) -> Lattice {
        let mut lattice = Lattice::zero(self.unknowns);
        for mut exponent in self.relative_exponents() {
            if lattice.is_full() {
                break;
            }
            lattice.insert(&mut exponent);
        }
        lattice
    }

    /// The system in the unknowns y_i = x^(row i), for a lattice that holds the differences.
    pub(crate) fn in_basis(&self, lattice: &Lattice) -> System {
        let coordinates = |exponent: Vec<Int>| lattice.coordinates(&exponent).expect("it holds the differences");
        self.with_exponents(lattice.rank(), self.relative_exponents().map(coordinates))
    }

    /// The same coefficients with these exponents, one for each term in order.
    pub(crate) fn with_exponents(&self, unknowns: usize, mut exponents: impl Iterator<Item = Vec<Int>>) -> System {
        let moved = |(term, exponents): (&Term, _)| Term {
            exponents,
            phase: term.phase.clone(),
            coefficient: term.coefficient.clone(),
        };
        System {
            unknowns,
            equations: self.equations.iter().map(|f| f.0.iter().zip(&mut exponents).map(moved).collect()).collect(),
        }
    }
}

/// The least n with every phase of the polynomials in Q(ζ_n). It is never twice an odd number.
pub(crate) fn conductor<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Int {
    let terms = polynomials.into_iter().flat_map(Polynomial::terms);
    terms.fold(Int::ONE, |n, term| n.lcm(term.phase.denominator())).as_conductor()
}

impl Polynomial {
    /// The exponents e and the angle a, if the polynomial is zero exactly where x^e = exp(2πi·a).
    pub(crate) fn as_binomial(&self) -> Option<(Vec<Int>, Rational)> {
        let [low, high] = self.terms() else { return None };
        let sign = if low.coefficient == high.coefficient { Rational::HALF } else { Rational::ZERO };
        let exponents = high.exponents.iter().zip(&low.exponents).map(|(x, y)| x - y).collect();
        let angle = (&low.phase - &high.phase + sign).fractional_part();
        (low.coefficient.abs() == high.coefficient.abs() && low.exponents != high.exponents)
            .then_some((exponents, angle))
    }
}
