//! The values of the rational unknowns for which a given coset solves a problem. It takes no search.

use serde::{Deserialize, Serialize};

use super::statement::Statement;
use crate::arith::{Int, Rational, as_fractions, rational_roots};
use crate::lattice::Lattice;
use crate::polyhedra::{Flat, Frame, Polyhedron};
use crate::support::{Result, interrupt};
use crate::torus::{Coset, Polynomial, Term};

/// Values of the rational unknowns: `point` plus any rational combination of the `directions`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Values {
    /// A value for each.
    pub point: Vec<Rational>,
    /// None if the values are fixed.
    pub directions: Vec<Vec<Int>>,
}

impl Values {
    pub(crate) fn of(flat: &Flat) -> Values {
        Values { point: flat.point(), directions: flat.normals.orthogonal().basis() }
    }

    pub(crate) fn flat(&self) -> Flat {
        Flat::through(&self.point, &Lattice::spanned_by(self.point.len(), &self.directions).orthogonal().into())
    }
}

impl Polynomial {
    /// With values for its last unknowns, and the denominators cleared.
    pub(crate) fn at_values(&self, values: &[Rational]) -> Polynomial {
        let start = |term: &Term| term.exponents.len() - values.len();
        let coefficient = |term: &Term| {
            let powers = term.exponents[start(term)..].iter().map(|e| e.to_usize().expect("degrees are small") as u64);
            let power = |(x, k): (&Rational, u64)| Rational::new(x.numerator().pow(k), x.denominator().pow(k));
            values.iter().zip(powers).map(power).fold(Rational::from(term.coefficient.clone()), |c, x| c * x)
        };
        let (whole, _) = Rational::over_common_denominator(&Vec::from_iter(self.terms().iter().map(coefficient)));
        let term = |(term, coefficient): (&Term, Int)| Term {
            exponents: term.exponents[..start(term)].to_vec(),
            phase: term.phase.clone(),
            coefficient,
        };
        self.terms().iter().zip(whole).map(term).collect()
    }

    /// Whether it is 0 on the whole coset for all values in the flat. A polynomial of degree d in each direction is, if it
    /// is on a grid of d + 1 values for each.
    pub(crate) fn vanishes_for(&self, coset: &Coset, values: &Flat) -> bool {
        let degree = |term: &Term| term.exponents[coset.unknowns()..].iter().cloned().sum::<Int>();
        let degree = self.terms().iter().map(degree).max().unwrap_or_default();
        let frame = Frame::new(values.point(), &values.normals.orthogonal().basis());
        let mut steps = vec![Int::ZERO; frame.axes.len()];
        while !interrupt::is_raised() && self.at_values(&frame.at(&as_fractions(&steps))).vanishes_on(coset) {
            // Those points of the grid are enough whose steps add up to at most the degree.
            let is_full = steps.iter().cloned().sum::<Int>() == degree;
            let next = if is_full { steps.iter().position(|step| !step.is_zero()).map(|j| j + 1) } else { Some(0) };
            let Some(next) = next.filter(|&next| next < steps.len()) else { return true };
            steps[..next].fill(Int::ZERO);
            steps[next] += Int::ONE;
        }
        false
    }
}

impl Statement {
    /// A coefficient is a linear form in 1 and the rational unknowns, or in the powers of the only one. This is the place in
    /// it of a term of an equation.
    pub(crate) fn slot(&self, term: &Term) -> usize {
        match &term.exponents[self.width()..self.system.unknowns] {
            [degree] => degree.to_usize().expect("degrees are small"),
            exponents => exponents.iter().position(Int::is_one).map_or(0, |k| k + 1),
        }
    }

    /// Those of some of its polynomials that have no rational unknown, in the other coordinates.
    pub(crate) fn without_values<'a>(&self, polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Vec<Polynomial> {
        let is_free =
            |g: &&Polynomial| g.terms().iter().all(|term| term.exponents[self.width()..].iter().all(Int::is_zero));
        let ones = vec![Rational::ONE; self.numbers.rationals.len()];
        polynomials.into_iter().filter(is_free).map(|g| g.at_values(&ones)).collect()
    }

    /// The length of these forms.
    pub(crate) fn slots(&self) -> usize {
        let terms = self.system.equations.iter().flat_map(Polynomial::terms);
        terms.map(|term| self.slot(term)).fold(self.numbers.rationals.len(), usize::max) + 1
    }

    /// Rule 54: the values for which all of a coset solves the equations: one flat or none, or some points of a line.
    pub(crate) fn values_on(&self, coset: &Coset) -> Vec<Flat> {
        let (count, slots) = (self.numbers.rationals.len(), self.slots());
        let forms = self.system.equations.iter().flat_map(|f| f.conditions_on(coset, slots, |term| self.slot(term)));
        let forms = Lattice::spanned_by(slots, forms);
        if count > 1 || forms.rank() == 0 {
            return Vec::from_iter(Flat::solving(count, forms.rows().map(|form| [&form[1..], &form[..1]].concat())));
        }
        let point = |root: Rational| Flat::through(&[root], &Lattice::full(1).into());
        rational_roots(&forms.basis()).into_iter().map(point).collect()
    }

    /// Rule 54: whether some point of the coset, with some of the values, meets the conditions on these and all exclusions.
    pub(crate) fn admits(&self, coset: &Coset, values: &Flat) -> Result<bool> {
        let conditions = Vec::from_iter(self.numbers.value_conditions.iter().cloned().chain(values.equations()));
        let hull = match self.numbers.value_conditions.is_empty() {
            true => Some(values.clone()),
            false => Polyhedron::of(values.normals.width(), &conditions)?.map(|allowed| allowed.hull),
        };
        Ok(hull.is_some_and(|hull| self.exclusions().iter().all(|g| !g.vanishes_for(coset, &hull))))
    }

    /// Those of [`Statement::values_on`] that it admits. Without rational unknowns there is at most the empty list of values.
    pub(crate) fn admitted_values(&self, coset: &Coset) -> Result<Vec<Flat>> {
        let admitted = |values: Flat| self.admits(coset, &values).map(|admits| admits.then_some(values)).transpose();
        self.values_on(coset).into_iter().filter_map(admitted).collect()
    }
}
