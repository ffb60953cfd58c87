//! What can be asked of an answer, and the questions that a solver works out.
//!
//! All of them concern the whole set of solutions: an answer up to symmetry is expanded first.

use super::coset::{Coset, meeting};
use super::error::Error;
use super::handles::{Answer, Problem};
use super::lists::{stoppable, unstoppable};
use super::parts::{Factor, Orders};
use super::point::Point;
use super::solver::Solver;
use crate::answer::{self, Count, CyclotomicFactor, Outcome, Sieve, cyclotomic_factors};
use crate::arith::{Int, Rational};
use crate::closure::{OrderBound, Stream, check_length};
use crate::problem::{Kind, Unknown, Verdict};

use crate::runtime::on_threads;
use crate::support::interrupt;
use crate::{torus, tuning};

impl Answer {
    /// The whole answer, from one up to symmetry. Any other answer is returned as it is.
    ///
    /// # Errors
    /// The whole answer may be too large to make.
    pub fn expanded(&self) -> Result<Answer, Error> {
        if !self.is_up_to_symmetry() {
            return Ok(self.clone());
        }
        let old = self.outcome.clone();
        let whole =
            on_threads(move || Outcome::new(old.statement.clone(), old.closure.expanded()?, old.complete, false))?;
        Ok(Answer { outcome: whole.in_region_only(self.outcome.is_region_only).into(), ..self.clone() })
    }

    /// How many maximal connected components the whole answer has of each dimension, from the isolated points up.
    /// They are counted exactly. Only with linear conditions must they be listed for that, to count those that meet them.
    pub fn component_counts(&self) -> Result<Vec<Int>, Error> {
        self.problem().without_numbers()?;
        if self.outcome.statement.conditions.is_empty() {
            return Ok(self.expanded()?.outcome.closure.component_counts()?);
        }
        let mut counts = vec![Int::ZERO; self.outcome.closure.unknowns + 1];
        for component in self.try_components()? {
            counts[component?.dimension()] += Int::ONE;
        }
        Ok(counts)
    }

    /// The maximal connected components of the whole answer, each once and by itself, lazily, the largest dimension
    /// first. With linear conditions, they are those that have a point within them.
    /// Like all lists, it is refused if it has more than 10^12 items.
    pub fn components(&self) -> Result<impl Iterator<Item = Coset> + Send + Sync + use<>, Error> {
        self.try_components().map(unstoppable)
    }

    /// As [`Answer::components`], but [`Solver::limited`] can stop it between two components.
    pub fn try_components(&self) -> Result<impl Iterator<Item = Result<Coset, Error>> + Send + Sync + use<>, Error> {
        let (whole, problem) = (self.expanded()?, self.problem().clone());
        problem.without_numbers()?;
        check_length(&whole.outcome.closure.component_counts()?.into_iter().sum(), "components")?;
        let components = whole.outcome.closure.components()?;
        Ok(meeting(
            Sieve::of(&whole.outcome)?,
            stoppable(components).map(move |coset| Ok(Coset::single(&problem, coset?))),
        ))
    }

    /// Each Galois conjugate of each entry of the whole answer, by itself, lazily. With linear conditions, they are those
    /// that have a point within them.
    pub fn conjugates(&self) -> Result<impl Iterator<Item = Coset> + Send + Sync + use<>, Error> {
        self.problem().without_numbers()?;
        let lists: Vec<_> = self.expanded()?.cosets().iter().map(Coset::conjugates).collect::<Result<_, _>>()?;
        Ok(unstoppable(meeting(Sieve::of(&self.outcome)?, lists.into_iter().flatten().map(Ok))))
    }

    /// The solutions within a bound on their order, each once, lazily, always in the same sequence.
    ///
    /// Exclusions and conditions are met. In an unbounded region there is one point of each class modulo its periods.
    ///
    /// # Errors
    /// The answer must be complete. An item is an error only if a point has too many lifts to the region.
    ///
    /// ```
    /// use cyclosolve::{OrderBound, Problem, Solver};
    /// let answer = Solver::new().solve(&Problem::parse("x*y = -1\nx != 1")?)?;
    /// let points: Vec<_> = answer.points(&OrderBound::Dividing(2.into()))?.collect::<Result<_, _>>()?;
    /// assert_eq!(format!("{points:?}"), "[Point(x = -1, y = 1)]");
    /// assert!(answer.points(&OrderBound::Any).is_err());
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn points(
        &self,
        bound: &OrderBound,
    ) -> Result<impl Iterator<Item = Result<Point, Error>> + Send + Sync + use<>, Error> {
        let (whole, problem) = (self.expanded()?, self.problem().clone());
        let outcome = &whole.outcome;
        let closure = outcome.whole_closure("the points")?;
        let points: Stream<Vec<Rational>> = match outcome.bounded_pieces() {
            // A region may leave finitely many points of an infinite set.
            Some(pieces) if *bound == OrderBound::Any && pieces.iter().all(|piece| piece.dimension == 0) => {
                let points: Vec<_> = pieces.iter().map(|piece| Ok(outcome.statement.in_turns(&piece.point))).collect();
                Box::new(points.into_iter())
            }
            _ => closure
                .scaled(&outcome.statement.scales())
                .check_listable(bound)
                .and_then(|()| outcome.points(bound))?,
        };
        Ok(stoppable(points).map(move |turns| Ok(Point::new(&problem, turns?))))
    }

    /// The set of the orders of the solutions, as a union of ranges of which none lies inside another.
    ///
    /// # Errors
    /// The answer must be complete. With linear conditions it must have no family.
    ///
    /// ```
    /// let answer = cyclosolve::Solver::new().solve(&"(x*y + 1)*(x + y - 2)".parse()?)?;
    /// let orders: Vec<String> = answer.orders()?.iter().map(ToString::to_string).collect();
    /// assert_eq!(orders, ["1", "every multiple of 2"]);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn orders(&self) -> Result<Vec<Orders>, Error> {
        let all = self.expanded()?.outcome.orders()?;
        let orders = all.ranges.into_iter().map(|range| Orders {
            except: all.except.iter().filter(|order| range.contains(order)).cloned().collect(),
            greatest: Some(range.greatest).filter(|greatest| !greatest.is_zero()),
            least: range.least,
        });
        Ok(orders.collect())
    }

    /// The number of solutions whose order divides N, as a formula in N. It is the length of [`Answer::points`].
    ///
    /// ```
    /// let answer = cyclosolve::Solver::new().solve(&"1 + x + y + z".parse()?)?;
    /// assert_eq!(answer.count()?.to_string(), "(3N - 3)·δ_2(N)");
    /// assert_eq!(answer.count_dividing(&10.into())?, 27.into());
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Linear conditions must bound every angle, and leave no family of dimension above 2. A formula of more than 100,000 terms is
    /// refused.
    pub fn count(&self) -> Result<Count, Error> {
        let whole = self.expanded()?.outcome;
        Ok(on_threads(move || whole.count())?)
    }

    /// The value of [`Answer::count`] at one order, which may be huge. No point is listed, and no formula is made.
    pub fn count_dividing(&self, order: &Int) -> Result<Int, Error> {
        let (whole, order) = (self.expanded()?.outcome, order.clone());
        if order <= Int::ZERO {
            return Err(Error::input("an order is at least 1"));
        }
        Ok(on_threads(move || whole.count_dividing(&order))?)
    }

    /// Whether the point with these angles in turns is a solution that the whole answer holds.
    pub fn contains(&self, turns: &[Rational]) -> Result<bool, Error> {
        if self.problem().verdict_at(turns)? != Verdict::Solution {
            return Ok(false);
        }
        if self.is_complete() && self.is_up_to_symmetry() {
            return Ok(true);
        }
        let (whole, point) = (self.expanded()?, torus::Coset::point(turns));
        Ok(whole.outcome.closure.cosets.iter().any(|coset| point.lies_in_orbit(coset, whole.field())))
    }
}

impl Solver {
    /// As [`Answer::points`], without the whole answer where the bound makes less enough. The sequence is always the
    /// same, but may be another than that of the whole answer.
    ///
    /// With a checkpoint, or with Leroux's method, the whole answer is made.
    ///
    /// ```
    /// use cyclosolve::{OrderBound, Solver};
    /// let problem = "(1 + x + 1/x)*(1 + y + 1/y)*(1 + z + 1/z)*(1 + u + 1/u)*(1 + v + 1/v) = 2".parse()?;
    /// assert_eq!(Solver::new().points(&problem, &OrderBound::Dividing(12.into()))?.count(), 1450);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn points(
        &self,
        problem: &Problem,
        bound: &OrderBound,
    ) -> Result<impl Iterator<Item = Result<Point, Error>> + Send + Sync + use<>, Error> {
        let (statement, own) = (problem.statement().clone(), bound.clone());
        if !statement.numbers.is_empty() || !self.may_leave_out_solutions() {
            return self.solve(problem)?.points(bound);
        }
        let started = std::time::Instant::now();
        let answer = match (self.limited(move || Ok(answer::within_bound(&statement, &own)?))?, bound) {
            (Some(outcome), _) => {
                Answer { problem: problem.clone(), outcome: outcome.into(), origin: Default::default() }
            }
            (None, OrderBound::Dividing(n)) if *n > Int::ZERO && problem.statement().conditions.is_empty() => {
                let bounded = Problem(answer::with_order_dividing(problem.statement(), n).into(), problem.1.clone());
                Answer {
                    problem: problem.clone(),
                    ..self.after(started.elapsed()).solve(&bounded).map_err(Error::without_partial)?
                }
            }
            _ => self.after(started.elapsed()).region_only(true).solve(problem)?,
        };
        answer.points(bound)
    }

    /// One solution that meets all conditions and exclusions, or `None` if there is none. It is the same on every run.
    ///
    /// The descent stops at the first coset that it finds, and takes turns with trying the points of small order.
    ///
    /// ```
    /// use cyclosolve::{Problem, Solver};
    /// let witness = Solver::new().any_solution(&Problem::parse("x^2 = 1\nx != 1")?)?;
    /// assert_eq!(witness.unwrap().to_string(), "x = -1");
    /// assert_eq!(Solver::new().any_solution(&Problem::parse("x + y = 3")?)?, None);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn any_solution(&self, problem: &Problem) -> Result<Option<Point>, Error> {
        let statement = problem.without_numbers()?.clone();
        let turns = self.limited(move || Ok(answer::any_solution(&statement)?))?;
        Ok(turns.map(|turns| Point::new(problem, turns)))
    }

    /// The cyclotomic factors of the polynomial in one unknown that `answer` answers, with their multiplicities, by
    /// power and order. For several equations they are those of the greatest common divisor.
    ///
    /// Factors of power 1 are coprime. Others may share roots, and a root's multiplicity is then the largest given.
    ///
    /// # Errors
    /// The answer must be complete, in one unknown, without linear conditions, and not that of the polynomial 0.
    ///
    /// ```
    /// let solver = cyclosolve::Solver::new();
    /// let factors = solver.factors(&solver.solve(&"(x^2 - 1)*(x + 1)*(x - 2)".parse()?)?)?;
    /// assert_eq!(factors.iter().map(ToString::to_string).collect::<Vec<_>>(), ["Phi_1(x)", "Phi_2(x)^2"]);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn factors(&self, answer: &Answer) -> Result<Vec<Factor>, Error> {
        let whole = answer.clone();
        let job = move || Ok(cyclotomic_factors(&whole.expanded()?.outcome)?);
        let at_once = answer.problem().statement().is_small().then(|| interrupt::briefly(tuning::BRIEF_FUEL, &job));
        let found = at_once.flatten().unwrap_or_else(|| self.limited(job))?;
        let factor = |(CyclotomicFactor { power, order, modulus, residue }, multiplicity)| Factor {
            order,
            power,
            multiplicity,
            modulus,
            residue,
            variable: coordinate_text(answer.problem()),
        };
        Ok(found.into_iter().map(factor).collect())
    }
}

/// The one coordinate of a problem, in terms of its unknown.
fn coordinate_text(problem: &Problem) -> String {
    let Unknown { name, kind, scale } = &problem.statement().unknowns[0];
    let over = if scale.is_one() { String::new() } else { format!("/{scale}") };
    match kind {
        Kind::Root => name.clone(),
        Kind::Angle => format!("exp(I*{name}{over})"),
        Kind::Fraction => format!("exp(I*pi*{name}{over})"),
        Kind::Degrees => format!("exp(I*{name}°{over})"),
    }
}
