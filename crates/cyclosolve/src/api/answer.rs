//! Answers: making, saving, loading and writing them.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use super::coset::{Coset, meeting};
use super::error::Error;
use super::handles::{Answer, Problem};
use super::parts::{Bound, Group, Parametric, Piece};
use crate::answer::{Case, Count, Integers, Outcome, ParametricAnswer, Sieve};
use crate::arith::Int;
use crate::closure::Orbits;
use crate::polyhedra::Condition;
use crate::problem::{Statement, Values};
use crate::read::{Extended, SavedAnswer};
use crate::runtime::on_threads;
use crate::support::interrupt;
use crate::write::json::Origin;
use crate::{read, torus, write};

/// The forms in which [`Answer::render`] writes. Each reads from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For a person to read.
    Text,
    /// For programs, and for [`Answer::from_json`].
    Json,
    /// A LaTeX document.
    Latex,
    /// LaTeX for math mode, as notebooks show it. A long answer is cut, and says so.
    Math,
    /// A table.
    Csv,
    /// Code for SageMath.
    Sage,
    /// Code for PARI/GP.
    Gp,
    /// A picture, for one or two unknowns.
    Svg,
}

impl Answer {
    /// The answer to the same equations under further inequalities and exclusions, without a new search.
    ///
    /// A line such as `n = 7` gives a value to a parameter or a rational unknown. The result is then the answer to the problem
    /// with that value put in.
    ///
    /// An answer up to symmetry is expanded first, and the result is up to the permutations of the new problem.
    ///
    /// ```
    /// use cyclosolve::{Problem, Solver};
    /// let answer = Solver::new().solve(&Problem::parse("cos(a) = 1/2")?)?;
    /// assert_eq!(answer.subject_to("0 < a < 3*pi")?.pieces().map(|pieces| pieces.len()), Some(3));
    /// assert!(answer.subject_to("cos(b) = 0").is_err());
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text must bring no equation, no unknown and no finer fraction of an angle.
    pub fn subject_to(&self, conditions: &str) -> Result<Answer, Error> {
        let old = self.problem.statement();
        let read = read::extended(old, conditions);
        interrupt::check()?;
        let Extended { specialised, statement, values, warnings } =
            read.map_err(|fault| Error::in_text(fault, conditions))?;
        let problem = Problem::of(Ok((statement.clone(), [self.problem.warnings(), &warnings].concat())), conditions)?;
        // An equation in the unknown numbers alone only narrows their values.
        let has_unknown = |f: &&torus::Polynomial| {
            let own = |term: &torus::Term| term.exponents.iter().take(statement.width()).any(|x| !x.is_zero());
            old.numbers.is_empty() || f.terms().iter().any(|term| own(term) || !term.phase.is_zero())
        };
        let [new, before] = [&statement, &specialised].map(|own| {
            (own.roles(), own.coordinate_names(), Vec::from_iter(own.system.equations.iter().filter(has_unknown)))
        });
        if new != before {
            return Err(Error::input("these conditions change the equations or the unknowns: solve the whole problem"));
        }
        let (old, origin) = (self.outcome.clone(), self.origin.clone());
        let outcome = on_threads(move || {
            let is_same = values.is_empty() && statement.system == old.statement.system;
            let closure = if is_same { old.closure.clone() } else { old.closure_at(&statement, &values)? };
            let up_to_symmetry = old.up_to_symmetry && is_same;
            Ok(Outcome::new(statement, closure, old.complete, up_to_symmetry)?.in_region_only(old.is_region_only))
        })?;
        Ok(Answer { problem, outcome: outcome.into(), origin: Origin { is_claim: false, ..origin } })
    }

    /// Reads what [`Answer::to_json`] wrote, in this or any earlier release.
    ///
    /// Its shape is checked, and its content is taken on trust: [`Solver::verify`](crate::Solver::verify) checks that.
    pub fn from_json(json: &str) -> Result<Answer, Error> {
        Answer::from_reader(json.as_bytes())
    }

    /// As [`Answer::from_json`], from a file's bytes.
    pub fn from_reader(reader: impl Read) -> Result<Answer, Error> {
        let saved = SavedAnswer::read(reader).map_err(Error::input)?;
        let problem = recorded_problem(&saved)?;
        saved.require_group(problem.statement()).map_err(Error::input)?;
        let mut closure = saved.closure(problem.statement()).map_err(Error::input)?;
        if closure.orbits.is_none() {
            closure.cosets.iter_mut().for_each(|coset| *coset = coset.canonical(&closure.field));
            closure.cosets.sort();
        }
        let (statement, complete, up_to_symmetry) = (problem.statement().clone(), saved.complete, saved.up_to_symmetry);
        let outcome = on_threads(move || Outcome::new(statement, closure, complete, up_to_symmetry))?;
        let outcome = outcome.in_region_only(saved.is_region_only());
        let origin = Origin {
            version: saved.version.unwrap_or_default(),
            method: saved.method.unwrap_or_default(),
            stopped: saved.stopped,
            is_claim: saved.system.is_some(),
        };
        Ok(Answer { problem, outcome: outcome.into(), origin })
    }

    /// The problem that it answers.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// False only for [`Error::partial`], and for what was saved from that. Solutions may then be missing.
    pub fn is_complete(&self) -> bool {
        self.outcome.complete
    }

    /// Whether it holds one entry of each orbit of a group. See [`Answer::expanded`].
    pub fn is_up_to_symmetry(&self) -> bool {
        self.outcome.up_to_symmetry
    }

    /// Whether it holds no solution that meets the conditions.
    pub fn is_empty(&self) -> bool {
        let Outcome { closure, pieces, integers, .. } = &*self.outcome;
        let has_no_integers = integers.as_ref().is_some_and(|own| own.points.is_empty() && own.families.is_empty());
        has_no_integers || pieces.as_ref().map_or(closure.cosets.is_empty(), Vec::is_empty)
    }

    /// The n for which each coset stands for its conjugates over Q(ζ_n). It is 1 for rational coefficients.
    pub fn field(&self) -> &Int {
        &self.outcome.closure.field
    }

    /// The entries, the largest dimension first. None lies inside another.
    ///
    /// Their union is the Zariski closure of the solutions of the equations, less the components on which an exclusion
    /// vanishes. Inequalities leave them as they are: see [`Answer::pieces`].
    pub fn cosets(&self) -> Vec<Coset> {
        let entry = |coset: &torus::Coset| Coset::orbit(&self.problem, coset.clone(), self.field().clone());
        self.outcome.closure.cosets.iter().map(entry).collect()
    }

    /// The entries, less those conjugates of theirs that have no point within the linear conditions. An entry that loses
    /// some gives the others one by one. Each is still whole: [`Answer::pieces`] has its parts within the conditions.
    ///
    /// ```
    /// let answer = cyclosolve::Solver::new().solve(&"cos(a) = 1/2, 0 < a < pi".parse()?)?;
    /// assert_eq!(format!("{:?}", answer.cosets_in_region()?), "[Coset(a = π/3)]");
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn cosets_in_region(&self) -> Result<Vec<Coset>, Error> {
        if self.outcome.statement.conditions.is_empty() || self.outcome.integers.is_some() {
            return Ok(self.cosets());
        }
        let (sieve, mut kept) = (Sieve::of(&self.outcome)?, Vec::new());
        for entry in self.cosets() {
            let mut all = 0_usize;
            let inside: Vec<Coset> =
                meeting(sieve.clone(), entry.conjugates()?.inspect(|_| all += 1).map(Ok)).collect::<Result<_, _>>()?;
            kept.extend(if inside.len() == all { vec![entry] } else { inside });
        }
        Ok(kept)
    }

    /// The group whose images of [`Answer::cosets`] make the whole answer, or `None` if they are the whole answer.
    pub fn group(&self) -> Option<Group> {
        let Orbits { lattice, generators, order, sizes } = self.outcome.closure.orbits.clone()?;

        Some(Group { order, lattice: lattice.basis(), generators, orbit_sizes: sizes })
    }

    /// The solutions in real angles, the largest dimension first, if linear conditions bound every angle.
    pub fn pieces(&self) -> Option<Vec<Piece>> {
        let bound = |Condition { coefficients, constant, relation }| Bound { coefficients, constant, relation };
        let piece = |crate::region::Piece { point, directions, bounds, orbit_size, values, .. }| Piece {
            point,
            directions,
            bounds: bounds.into_iter().map(bound).collect(),
            orbit_size,
            values,
        };
        Some(self.outcome.bounded_pieces()?.iter().cloned().map(piece).collect())
    }

    /// The solutions for all integers n at once, if the problem has one unknown, and one parameter n in its exponents.
    ///
    /// A moving factor may have roots that are zeros of a denominator. Those are not solutions.
    ///
    /// ```
    /// use cyclosolve::{Problem, Solver};
    /// let answer = Solver::new().solve(&Problem::parse("x^n + x + 1")?)?;
    /// let fixed = &answer.parametric().unwrap().fixed[0];
    /// assert_eq!(format!("{} when n is {:?} mod {}", fixed.angle, fixed.residues, fixed.modulus), "1/3 when n is [2] mod 3");
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn parametric(&self) -> Option<Parametric> {
        let name = self.outcome.statement.only_parameter()?.clone();
        let ParametricAnswer { always_zero, zero_at, fixed, moving, .. } = self.outcome.parametric.clone()?;
        Some(Parametric { name, always_zero, zero_at, fixed, moving })
    }

    /// The solutions for all values of the parameters at once, if the problem has any. [`Problem::roles`] has their order.
    ///
    /// The conditions and exclusions of the problem apply to them too.
    ///
    /// ```
    /// let cases = cyclosolve::Solver::new().solve(&"x^n + x^k - 1".parse()?)?.cases()?.unwrap();
    /// assert_eq!(format!("{:?}", cases[0].congruences), "[Congruence { form: [1, 1, 0], modulus: 6 }]");
    /// assert!(cases[0].is_over_gcd);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn cases(&self) -> Result<Option<Vec<Case>>, Error> {
        Ok((!self.outcome.statement.numbers.parameters.is_empty()).then(|| self.outcome.cases()).transpose()?)
    }

    /// For each of [`Answer::cosets`], the values of the rational unknowns for which all of it solves the equations. An entry may
    /// then lie in another that has fewer values. It is `None` without rational unknowns.
    ///
    /// ```
    /// let answer = cyclosolve::Solver::new().solve(&"x + 1/x in Q".parse()?)?;
    /// assert_eq!(answer.values().unwrap().iter().map(|own| own.point[0].to_string()).collect::<Vec<_>>(), ["2", "-2", "-1", "0", "1"]);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn values(&self) -> Option<&[Values]> {
        (!self.outcome.statement.numbers.rationals.is_empty()).then_some(&self.outcome.values)
    }

    /// The solutions, if the unknowns are positive integers n in angles π/n.
    ///
    /// ```
    /// let answer = cyclosolve::Solver::new().solve(&"1/sin(pi/n) = 1/sin(2*pi/n) + 1/sin(3*pi/n)".parse()?)?;
    /// assert_eq!(answer.integers().unwrap().points, [[7.into()]]);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn integers(&self) -> Option<&Integers> {
        self.outcome.integers.as_ref()
    }

    /// The answer in JSON: the same bytes on every run, with a newline at the end.
    pub fn to_json(&self) -> String {
        interrupt::under(None, || self.render(Format::Json)).expect("only an interrupt ends it early")
    }

    /// The answer in a format, with a newline at the end. An incomplete answer says so in each.
    ///
    /// # Errors
    /// A format may not suit the answer, as a picture does not suit three unknowns, or the text may be too long.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let writer = match format {
            Format::Json => return Ok(write::json::answer(&self.outcome, &self.origin, self.problem.warnings())?),
            Format::Text => write::text,
            Format::Latex => write::latex,
            Format::Math => write::math,
            Format::Csv => write::csv,
            Format::Sage => write::sage,
            Format::Gp => write::gp,
            Format::Svg => write::svg,
        };
        if !matches!(format, Format::Text | Format::Latex | Format::Math) {
            self.problem.without_numbers()?;
        }
        Ok(writer(&self.outcome)?)
    }
}

pub(super) fn recorded_problem(saved: &SavedAnswer) -> Result<Problem, Error> {
    if saved.is_blank() {
        return Problem::of(Ok((Statement::default(), Vec::new())), "");
    }
    let lines = saved.problem.as_ref().ok_or_else(|| Error::input("the answer does not record its problem"))?;
    let text = lines.join("\n");
    let read = read::problem(&text, &saved.variables).map(|(statement, _)| (statement, saved.warnings.clone()));
    Problem::of(read, &text).map_err(|error| Error::input(format!("in the answer's problem, {error}")))
}

impl PartialEq for Answer {
    fn eq(&self, other: &Answer) -> bool {
        let (a, b) = (&self.outcome, &other.outcome);
        (a.complete, &a.statement.unknowns, a.is_region_only) == (b.complete, &b.statement.unknowns, b.is_region_only)
            && (a.is_region_only || a.closure == b.closure)
            && (&a.pieces, &a.periods, &a.deferred) == (&b.pieces, &b.periods, &b.deferred)
            && (&a.values, &a.integers) == (&b.values, &b.integers)
    }
}

impl Eq for Answer {}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Answer({})", self.to_json().trim_end())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Format, Error> {
        use Format::{Csv, Gp, Json, Latex, Math, Sage, Svg, Text};
        let mut all = [Text, Json, Latex, Math, Csv, Sage, Gp, Svg].into_iter();
        all.find(|format| format!("{format:?}").to_lowercase() == name).ok_or_else(|| {
            Error::input(format!("unknown format {name:?}: they are text, json, latex, math, csv, sage, gp and svg"))
        })
    }
}

impl Count {
    /// As text or a LaTeX document it is a sentence, for math mode the formula alone, and in JSON the list of its terms.
    ///
    /// # Errors
    /// It has no other format.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        match format {
            Format::Text | Format::Latex => Ok(self.sentence(format == Format::Latex)),
            Format::Math => Ok(self.math()),
            Format::Json => Ok(write::json::compact(&self.terms) + "\n"),
            _ => Err(Error::input("a count is text, json, latex or math")),
        }
    }
}
