//! Checking a saved answer, with or without its certificate.

use std::io::Read;

use cyclosolve_check::{Claim, Failure};

use super::answer::recorded_problem;
use super::error::{Error, ErrorKind};
use super::handles::Problem;
use super::solver::Solver;
use crate::answer::Outcome;
use crate::read::SavedAnswer;
use crate::support::interrupt::Interruptible;
use crate::verify::{self, Report};
use crate::write;

impl Solver {
    /// Checks a saved JSON answer against `problem`, or else against the problem that it records, with no code from
    /// either search. Returns a report for a person.
    ///
    /// That every entry is a solution is proved. That none is missing is searched for, among all points of order up to
    /// `order_up_to`; by default, as far as a fixed amount of work goes.
    ///
    /// # Errors
    /// A wrong or incomplete answer gives [`ErrorKind::Refuted`], with what is wrong.
    ///
    /// ```
    /// use cyclosolve::{ErrorKind, Solver};
    /// let json = Solver::new().solve(&"x + y - 1".parse()?)?.to_json();
    /// assert!(Solver::new().verify(json.as_bytes(), None, Some(30))?.starts_with("Proved"));
    /// let changed = json.replace("5/6", "1/6");
    /// assert_eq!(Solver::new().verify(changed.as_bytes(), None, Some(30)).unwrap_err().kind(), ErrorKind::Refuted);
    /// # Ok::<(), cyclosolve::Error>(())
    /// ```
    pub fn verify(
        &self,
        json: impl Read,
        problem: Option<&Problem>,
        order_up_to: Option<u64>,
    ) -> Result<String, Error> {
        let (saved, problem) = (SavedAnswer::read(json).map_err(Error::input)?, problem.cloned());
        self.limited(move || Ok(format!("{}\n", check(&saved, problem, order_up_to, false)?)))
    }

    /// As [`Solver::verify`], but that no solution is missing is proved, from what [`Solver::certificate`] wrote. The
    /// proof is checked by the code of `cyclosolve-check`. The answer's key `system` must be that of the problem.
    ///
    /// Only the solutions in a region, which a certificate does not cover, are still searched.
    ///
    /// # Errors
    /// A claim that the certificate does not prove gives [`ErrorKind::Refuted`], with the step that failed.
    pub fn verify_certificate(
        &self,
        mut json: impl Read,
        certificate: impl Read + Send + 'static,
        problem: Option<&Problem>,
        order_up_to: Option<u64>,
    ) -> Result<String, Error> {
        let (mut bytes, problem) = (Vec::new(), problem.cloned());
        json.read_to_end(&mut bytes).map_err(|cause| Error::input(format!("cannot read the answer: {cause}")))?;
        self.limited(move || {
            let failed = |failure| match failure {
                Failure::Unreadable(_) => Error::input(failure),
                Failure::Unproved(_) => Error::new(ErrorKind::Refuted, failure),
            };
            let claim = Claim::read(&bytes[..]).map_err(failed)?;
            let report = check(&SavedAnswer::read(&bytes[..]).map_err(Error::input)?, problem, order_up_to, true)?;
            claim.check(Interruptible::new(certificate)).map_err(failed)?;
            Ok(format!("{claim}\n{report}\n"))
        })
    }
}

/// The report, if no fault is found. If `is_certified`, the entries are taken to be complete.
fn check(
    saved: &SavedAnswer,
    problem: Option<Problem>,
    order_up_to: Option<u64>,
    is_certified: bool,
) -> Result<Report, Error> {
    let against = |problem: &Problem| {
        let mut outcome = saved.outcome(problem.statement()).map_err(Error::input)?;
        let is_derived = !outcome.statement.numbers.is_empty() && outcome.complete;
        let (statement, closure) = (&outcome.statement, &outcome.closure);
        let derived = is_derived.then(|| Outcome::new(statement.clone(), closure.clone(), true, false)).transpose()?;
        if let Some(derived) = &derived {
            (outcome.parametric, outcome.integers) = (derived.parametric.clone(), derived.integers.clone());
        }
        let system = saved.system(problem.statement()).map_err(Error::input)?;
        if system.is_some_and(|[equations, nonzero]| !verify::is_system_of(problem.statement(), &equations, &nonzero)) {
            return Err(Error::new(ErrorKind::Refuted, "the key `system` is not the system of the problem"));
        }
        let report = verify::verify(&outcome, order_up_to, is_certified)?;
        let fault = if report.passed() {
            fault_in_derived_keys(saved, &outcome, derived.as_ref())?
        } else {
            report.fault.clone()
        };
        fault.map_or(Ok(report), |fault| Err(Error::new(ErrorKind::Refuted, fault)))
    };
    let Some(problem) = problem else { return against(&recorded_problem(saved)?) };
    let report = against(&problem)?;
    // The key `problem` is a claim too.
    if saved.problem.as_ref().is_some_and(|lines| *lines != problem.statement().understood) {
        against(&recorded_problem(saved)?)?;
    }
    Ok(report)
}

/// What is wrong with the keys that follow from the problem and the entries, if anything.
fn fault_in_derived_keys(
    saved: &SavedAnswer,
    outcome: &Outcome,
    derived: Option<&Outcome>,
) -> Result<Option<String>, Error> {
    let value = |text: Option<String>| serde_json::from_str(&text?).ok();
    let rationals = &outcome.statement.numbers.rationals;
    let with_values = derived.filter(|_| !rationals.is_empty());
    let parameter = write::parameter(outcome).and_then(|value| serde_json::to_value(value).ok());
    let roles = serde_json::from_str(&write::json::roles(&outcome.statement)).ok();
    let keys = [
        ("parameter", saved.parameter.is_some() && saved.parameter != parameter),
        ("parameters", saved.parameters.is_some() && saved.parameters != value(write::json::parameters(outcome)?)),
        ("integers", saved.integers != value(write::json::integers(outcome))),
        ("rationals", saved.rationals.as_ref().is_some_and(|names| names != rationals)),
        ("cosets", with_values.is_some_and(|own| (&own.closure, &own.values) != (&outcome.closure, &outcome.values))),
        ("solutions", with_values.is_some_and(|own| own.bounded_pieces() != outcome.bounded_pieces())),
        ("roles", saved.roles.is_some() && saved.roles != roles),
        ("stopped", saved.stopped.is_some()),
    ];
    Ok(keys
        .iter()
        .find(|key| key.1)
        .map(|(key, _)| format!("the key `{key}` does not agree with the rest of the answer")))
}
