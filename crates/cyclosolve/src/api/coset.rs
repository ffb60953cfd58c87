//! Torsion cosets with their Galois conjugates.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::error::Error;
use super::handles::Problem;
use super::lists::{stoppable, unstoppable};
use super::point::Point;
use crate::answer::Sieve;
use crate::arith::{Int, Rational};
use crate::closure::{Closure, OrderBound, check_length};
use crate::torus::Parametrisation;
use crate::{torus, write};

/// The torsion coset on which x^`lattice[i]` = exp(2πi·`angles[i]`), together with its Galois conjugates over
/// Q(ζ_`field`). The conditions and exclusions of its problem play no part in it.
///
/// Two are equal when they have the same variables and lattice, and are the same set.
///
/// ```
/// use cyclosolve::{Problem, Solver};
/// let problem = Problem::parse("x + y - 1")?;
/// let coset = Solver::new().solve(&problem)?.cosets().remove(0);
/// assert_eq!(format!("{:?}", coset.angles()), "[1/6, 5/6]");
/// assert!(coset.contains(problem.point("x = 5/6, y = 1/6")?.turns())?);
/// assert_eq!(coset.conjugates()?.count(), 2);
/// # Ok::<(), cyclosolve::Error>(())
/// ```
#[derive(Clone)]
pub struct Coset {
    problem: Problem,
    coset: torus::Coset,
    field: Int,
}

impl Coset {
    /// The solutions of the binomials x^row = exp(2πi·angle) in the variables of `problem`, with their conjugates.
    ///
    /// # Errors
    /// Each row must have an entry for each variable, the binomials must have a solution, and `field` be positive.
    pub fn new(problem: &Problem, binomials: Vec<(Vec<Int>, Rational)>, field: Int) -> Result<Coset, Error> {
        let n = problem.statement().width();
        if field < Int::ONE || binomials.iter().any(|(row, _)| row.len() != n) {
            return Err(Error::input(format!("a coset needs rows of {n} exponents, and a positive field")));
        }
        let coset = torus::Coset::of_binomials(n, binomials);
        Ok(Coset::orbit(problem, coset.ok_or_else(|| Error::input("the binomials contradict each other"))?, field))
    }

    pub(super) fn orbit(problem: &Problem, coset: torus::Coset, field: Int) -> Coset {
        Coset { problem: problem.clone(), coset, field }
    }

    /// One coset by itself: over the field of its own angles it has no other conjugate.
    pub(super) fn single(problem: &Problem, coset: torus::Coset) -> Coset {
        let field = coset.order().clone();
        Coset::orbit(problem, coset, field)
    }

    /// The dimension, which is 0 for a finite set.
    pub fn dimension(&self) -> usize {
        self.coset.dimension()
    }

    /// The exponents of the monomials that are constant on it, in Hermite form. No rows is the whole torus.
    pub fn lattice(&self) -> Vec<Vec<Int>> {
        self.coset.lattice().basis()
    }

    /// The value of each of those monomials, in turns, in `[0, 1)`.
    pub fn angles(&self) -> Vec<Rational> {
        self.coset.angles()
    }

    /// The conjugates have all angles times k, for the k that are 1 modulo this and prime to their denominators.
    pub fn field(&self) -> &Int {
        &self.field
    }

    /// The points of the one coset that [`Coset::angles`] gives, without its conjugates.
    pub fn parametrisation(&self) -> Parametrisation {
        Parametrisation::of(&self.coset)
    }

    /// Whether it or one of its conjugates holds the point with these angles in turns.
    pub fn contains(&self, turns: &[Rational]) -> Result<bool, Error> {
        self.problem.check_length(turns)?;
        Ok(torus::Coset::point(turns).lies_in_orbit(&self.coset, &self.field))
    }

    fn conjugate_count(&self) -> Result<Int, Error> {
        Ok(self.coset.conjugate_count(&self.field)?)
    }

    /// Each conjugate by itself, lazily, starting with the one that [`Coset::angles`] gives.
    /// Like all lists, it is refused if it has more than 10^12 items.
    pub fn conjugates(&self) -> Result<impl Iterator<Item = Coset> + Send + Sync + use<>, Error> {
        check_length(&self.conjugate_count()?, "conjugates")?;
        let problem = self.problem.clone();
        Ok(self.coset.conjugates(&self.field).map(move |coset| Coset::single(&problem, coset)))
    }

    /// Each connected component of each conjugate by itself, lazily.
    pub fn components(&self) -> Result<impl Iterator<Item = Coset> + Send + Sync + use<>, Error> {
        check_length(&(self.conjugate_count()? * self.coset.component_count()), "components")?;
        let (problem, conjugates) = (self.problem.clone(), self.coset.conjugates(&self.field));
        Ok(conjugates.flat_map(|coset| coset.components()).map(move |coset| Coset::single(&problem, coset)))
    }

    /// Its torsion points within a bound, and those of its conjugates, each once, lazily.
    pub fn points(&self, bound: &OrderBound) -> Result<impl Iterator<Item = Point> + Send + Sync + use<>, Error> {
        self.try_points(bound).map(unstoppable)
    }

    /// As [`Coset::points`], but [`Solver::limited`](crate::Solver::limited) can stop it between two points.
    pub fn try_points(
        &self,
        bound: &OrderBound,
    ) -> Result<impl Iterator<Item = Result<Point, Error>> + Send + Sync + use<>, Error> {
        self.problem.without_numbers()?;
        let cosets = vec![self.coset.canonical(&self.field)];
        let closure = Closure { unknowns: self.coset.unknowns(), field: self.field.clone(), cosets, orbits: None };
        let (problem, scales) = (self.problem.clone(), self.problem.statement().scales());
        closure.scaled(&scales).check_listable(bound)?;
        Ok(stoppable(closure.points_by_scaled_order(&scales, bound)?)
            .map(move |point| Ok(Point::new(&problem, point?.angles()))))
    }

    /// The least n for which the conjugates over Q(ζ_n) are the same.
    fn least_field(&self) -> Int {
        self.field.gcd(self.coset.order()).as_conductor()
    }

    fn has_conjugates(&self) -> bool {
        self.least_field() != self.coset.order().as_conductor()
    }

    /// The coset in LaTeX, for math mode.
    pub fn to_latex(&self) -> String {
        let remark = match self.least_field() {
            _ if !self.has_conjugates() => String::new(),
            n if n.is_one() => r"\text{ and its conjugates}".to_owned(),
            n => format!(r"\text{{ and its conjugates over }}\mathbf{{Q}}(\zeta_{{{n}}})"),
        };
        write::coset(self.problem.statement(), &self.coset, true) + &remark
    }

    /// The keys `lattice` and `angles` as an object in JSON, like an entry of an answer.
    pub fn to_json(&self) -> String {
        write::json::entry(&self.coset)
    }
}

impl PartialEq for Coset {
    fn eq(&self, other: &Coset) -> bool {
        let key = |coset: &Coset| (coset.least_field(), coset.coset.canonical(&coset.field));
        key(self) == key(other) && self.problem.variables() == other.problem.variables()
    }
}

impl Eq for Coset {}

impl Hash for Coset {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coset.canonical(&self.field).hash(state);
    }
}

impl fmt::Display for Coset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&write::coset(self.problem.statement(), &self.coset, false))?;
        match self.least_field() {
            _ if !self.has_conjugates() => Ok(()),
            n if n.is_one() => f.write_str(" and its conjugates"),
            n => write!(f, " and its conjugates over Q(zeta({n}))"),
        }
    }
}

impl fmt::Debug for Coset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Coset({self})")
    }
}

/// Those of the single cosets that have a point within the linear conditions.
pub(super) fn meeting(
    sieve: Sieve,
    cosets: impl Iterator<Item = Result<Coset, Error>>,
) -> impl Iterator<Item = Result<Coset, Error>> {
    cosets.filter_map(move |coset| coset.and_then(|coset| Ok(sieve.passes(&coset.coset)?.then_some(coset))).transpose())
}
