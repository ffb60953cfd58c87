//! Problems, and the questions about them that need no search.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use super::error::Error;
use super::handles::Problem;
use super::point::Point;
use crate::arith::{Int, Rational};
use crate::problem::{Numbers, Role, Statement, Verdict};
use crate::read::{self, InputError, Term};
use crate::support::interrupt;

/// Which of the roots of unity of one order are solutions. With rational coefficients it is all or none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AtOrder {
    /// All of them.
    All,
    /// This one, but not all.
    Some(Point),
    /// None of them.
    None,
}

impl Problem {
    /// Reads a problem: one equation or condition a line, or the lacunary encoding in JSON.
    ///
    /// # Errors
    /// Text that is malformed, has two readings, or is past the limits on input is an error that gives the place.
    pub fn parse(text: &str) -> Result<Problem, Error> {
        Problem::of(read::problem(text, &[]), text)
    }

    /// The equations f = 0 in roots of unity, each given by its terms. Nothing is parsed.
    ///
    /// ```
    /// use cyclosolve::{Int, Problem, Term};
    /// let third = "1/3".parse().unwrap();
    /// let terms = vec![Term::new(Int::from(2), [1, -5]), Term::new(Int::from(-1), [0, 0]).times_root(&third)];
    /// assert_eq!(Problem::from_terms(["x", "y"], &[terms])?, Problem::parse("2*x*y^-5 - zeta(3)")?);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// The names must be distinct and not reserved, each term needs an exponent for each, and the limits on input hold.
    pub fn from_terms(
        variables: impl IntoIterator<Item = impl Into<String>>,
        equations: &[Vec<Term>],
    ) -> Result<Problem, Error> {
        Problem::of(
            read::from_terms(variables.into_iter().map(Into::into).collect(), equations).map(|read| (read, Vec::new())),
            "",
        )
    }

    pub(super) fn of(read: Result<(Statement, Vec<String>), InputError>, text: &str) -> Result<Problem, Error> {
        interrupt::check()?;
        read.map(|(statement, warnings)| Problem(statement.into(), warnings.into()))
            .map_err(|fault| Error::in_text(fault, text))
    }

    /// Reads a problem from a file's bytes, in UTF-8 or UTF-16. No more is read than the limit on input.
    pub fn from_reader(reader: impl Read) -> Result<Problem, Error> {
        let mut bytes = Vec::new();
        let read = reader.take(read::MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|cause| Error::input(format!("cannot read the problem: {cause}")))?;
        Problem::parse(&read::decode(&bytes).map_err(|fault| Error::in_text(fault, &String::from_utf8_lossy(&bytes)))?)
    }

    /// Where the text may have meant another problem: each says how it was read, and how to write the other reading.
    /// Show them to whoever wrote the text. They play no part in the equality of problems.
    ///
    /// ```
    /// let warnings = |text| cyclosolve::Problem::parse(text).unwrap().warnings().len();
    /// assert_eq!((warnings("f = x^2 + 1"), warnings("f := x^2 + 1")), (1, 0));
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.1
    }

    /// The statement, for a question that has no meaning with parameters, or with unknown integers or rational numbers.
    pub(super) fn without_numbers(&self) -> Result<&Statement, Error> {
        let Numbers { parameters, rationals, has_divisors, .. } = &self.0.numbers;
        match parameters.first().or(rationals.first()) {
            _ if *has_divisors => {
                Err(Error::input("this cannot be done for angles π/n: the whole answer lists the integers"))
            }
            Some(name) => {
                Err(Error::input(format!("this cannot be done for every {name} at once: give {name} a value")))
            }
            None => Ok(&self.0),
        }
    }

    /// The names of the coordinates, in the order that lattices and points use.
    ///
    /// The coordinate of an angle θ is exp(iθ), or exp(iθ/s) where θ/s occurs. That of an integer n in π/n is
    /// exp(iπ/n). Each power x^n by a parameter is a further coordinate. A rational unknown is none.
    pub fn variables(&self) -> Vec<String> {
        self.0.coordinate_names()
    }

    /// What each name was read as, the unknowns first, in the order of [`Problem::variables`].
    pub fn roles(&self) -> Vec<Role> {
        self.0.roles()
    }

    /// Whether it has a linear equation or inequality among real angles.
    pub fn has_linear_conditions(&self) -> bool {
        !self.0.conditions.is_empty()
    }

    /// Reads a point, such as `x=1/6, y=zeta(6)^5` (a fraction is in turns) or `a=pi/5`.
    pub fn point(&self, text: &str) -> Result<Point, Error> {
        let turns = read::point(self.without_numbers()?, text).map_err(|fault| Error::in_text(fault, text))?;
        Ok(Point::new(self, turns))
    }

    pub(super) fn check_length(&self, turns: &[Rational]) -> Result<(), Error> {
        let (given, needed) = (turns.len(), self.0.width());
        if given == needed { Ok(()) } else { Err(Error::input(format!("the point has {given} angles, not {needed}"))) }
    }

    /// Decides exactly whether the point with the coordinates exp(2πi·turn) is a solution, at any order.
    /// Linear conditions see the turns as they are, not modulo 1.
    ///
    /// ```
    /// use cyclosolve::{Problem, Verdict};
    /// let problem = Problem::parse("2*cos(a) = 1\n0 < a < pi")?;
    /// assert_eq!(problem.verdict_at(problem.point("a = pi/3")?.turns())?, Verdict::Solution);
    /// assert_eq!(problem.verdict_at(problem.point("a = 7*pi/3")?.turns())?, Verdict::OutsideRegion);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn verdict_at(&self, turns: &[Rational]) -> Result<Verdict, Error> {
        self.check_length(turns)?;
        Ok(self.without_numbers()?.verdict_at(turns))
    }

    /// Decides exactly whether the roots of unity of this order are solutions. The order is not factored.
    ///
    /// # Errors
    /// The problem must have one unknown and no linear conditions, and the order must be positive.
    ///
    /// ```
    /// use cyclosolve::{AtOrder, Int, Problem};
    /// let problem = Problem::parse("x^(10^100) + 1")?;
    /// assert_eq!(problem.at_order(&Int::evaluate("2^101")?)?, AtOrder::All);
    /// assert_eq!(problem.at_order(&Int::evaluate("2^100")?)?, AtOrder::None);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn at_order(&self, order: &Int) -> Result<AtOrder, Error> {
        Ok(match self.without_numbers()?.at_order(order)? {
            crate::problem::AtOrder::All => AtOrder::All,
            crate::problem::AtOrder::Some(turn) => AtOrder::Some(Point::new(self, vec![turn])),
            crate::problem::AtOrder::None => AtOrder::None,
        })
    }
}

impl Int {
    /// The value of an integer expression in the syntax of problems, such as `10^100 + 1`.
    pub fn evaluate(text: &str) -> Result<Int, Error> {
        read::integer(text).map_err(|fault| Error::in_text(fault, text))
    }
}

impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Problem, Error> {
        Problem::parse(text)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.understood.join("\n"))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Problem").field(&self.0.understood).finish()
    }
}
