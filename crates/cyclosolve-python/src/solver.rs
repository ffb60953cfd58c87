//! Problems, and the work on them.

use std::error::Error as StdError;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cyclosolve::{AtOrder, Progress, Term, Verdict};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::{Stream, order_bound};
use crate::classes::{Answer, Problem};
use crate::convert::{self, Fraction, Integer, PointParts, exception, fractions, rationals};
use crate::wait::{Cause, ask, wait_for};

/// Up to this many exponents, all of one word, are taken in sooner than a thread could start.
const SHORT_TERMS: usize = 128;

fn unreadable(path: &Path, cause: &std::io::Error) -> std::io::Error {
    std::io::Error::new(cause.kind(), format!("cannot read {}: {cause}", path.display()))
}

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, text: String, name: &str) -> PyResult<Problem> {
        let cause = Cause::default();
        cause.run(py, name, || cause.solver(|_, _| Ok(())).parse(&text)).map(Problem)
    }

    /// A term is its exponents, its coefficient, and the turns of a root of unity that multiplies it.
    #[staticmethod]
    fn from_terms(
        py: Python<'_>,
        names: Vec<String>,
        equations: Vec<Vec<(Vec<Integer>, Fraction, Fraction)>>,
    ) -> PyResult<Problem> {
        let is_word = |x: &cyclosolve::Int| x.to_i64().is_some();
        let is_short = equations.iter().flatten().all(|(exponents, c, turns)| {
            exponents
                .iter()
                .map(|e| &e.0)
                .chain([c.0.numerator(), c.0.denominator(), turns.0.denominator()])
                .all(is_word)
        });
        let term = |(exponents, coefficient, turns): (Vec<Integer>, Fraction, Fraction)| {
            Term::new(coefficient.0, exponents.into_iter().map(|exponent| exponent.0)).times_root(&turns.0)
        };
        let equations: Vec<Vec<Term>> =
            equations.into_iter().map(|terms| terms.into_iter().map(term).collect()).collect();
        let is_short = is_short && equations.iter().map(Vec::len).sum::<usize>() * names.len() <= SHORT_TERMS;
        let make = move || cyclosolve::Problem::from_terms(names, &equations);
        if is_short { make().map_err(exception) } else { wait_for(py, 1, "input", make) }.map(Problem)
    }

    #[staticmethod]
    fn from_file(py: Python<'_>, path: PathBuf) -> PyResult<Problem> {
        let (name, own) = (path.display().to_string(), path.clone());
        let read = move || {
            std::fs::File::open(own)
                .map_or_else(|cause| Ok(Err(cause)), |file| cyclosolve::Problem::from_reader(file).map(Ok))
        };
        let problem = wait_for(py, 1, &name, read)?.map(Problem);
        Ok(problem.map_err(|cause| unreadable(&path, &cause))?)
    }

    #[getter]
    fn variables(&self) -> Vec<String> {
        self.0.variables()
    }

    /// Each name, what it was read as, and its scale.
    #[getter]
    fn roles(&self) -> Vec<(String, String, Integer)> {
        self.0.roles().into_iter().map(|role| (role.name, role.kind.to_string(), Integer(role.scale))).collect()
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn point(&self, py: Python<'_>, text: String) -> PyResult<Vec<Fraction>> {
        Ok(fractions(ask(py, &self.0, move |problem| problem.point(&text))?.turns().to_vec()))
    }

    fn is_solved_at(&self, py: Python<'_>, turns: Vec<Fraction>) -> PyResult<bool> {
        Ok(ask(py, &self.0, |problem| problem.verdict_at(&rationals(turns)))? == Verdict::Solution)
    }

    fn is_solved_at_order(&self, py: Python<'_>, order: Integer) -> PyResult<bool> {
        Ok(ask(py, &self.0, move |problem| problem.at_order(&order.0))? == AtOrder::All)
    }
}

#[pyclass(frozen, module = "cyclosolve._native")]
pub struct Solver {
    solver: cyclosolve::Solver,
    cause: Cause,
}

/// The order, the power, the multiplicity, the residue, the modulus and the text.
type FactorParts = (Integer, Integer, usize, Integer, Integer, String);

#[pymethods]
impl Solver {
    /// `parts` is whether the answer is up to symmetry, and whether it is of the region only. `files` are the checkpoint
    /// and the certificate.
    #[new]
    fn new(
        method: &str,
        threads: usize,
        parts: (bool, bool),
        time_limit: Option<f64>,
        memory_limit: Option<u64>,
        files: (Option<PathBuf>, Option<PathBuf>),
        observer: Py<PyAny>,
    ) -> PyResult<Solver> {
        let (cause, (checkpoint, certificate)) = (Cause::default(), files);
        let mut solver = cause.solver(move |py, progress| {
            let Progress { elapsed, units_done, units_waiting, cosets_found, time_left, .. } = progress;
            let left = time_left.map(|time| time.as_secs_f64());
            let parts = (elapsed.as_secs_f64(), units_done, units_waiting, cosets_found, left, progress.to_string());
            observer.call1(py, parts).map(drop)
        });
        solver = solver.method(method.parse().map_err(exception)?).threads(threads);
        solver = solver.up_to_symmetry(parts.0).region_only(parts.1);
        if let Some(seconds) = time_limit {
            solver = solver.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        solver = memory_limit.into_iter().fold(solver, cyclosolve::Solver::memory_limit);
        solver = certificate.into_iter().fold(solver, cyclosolve::Solver::certificate);
        Ok(Solver { solver: checkpoint.into_iter().fold(solver, cyclosolve::Solver::checkpoint), cause })
    }

    fn solve(&self, py: Python<'_>, problem: &Problem, cluster: Option<Py<PyAny>>) -> PyResult<Answer> {
        let mut cluster = cluster.map(|object| Cluster { object, cause: self.cause.clone() });
        let answer = self.cause.run(py, "input", || match &mut cluster {
            Some(cluster) => self.solver.solve_on(&problem.0, cluster),
            None => self.solver.solve(&problem.0),
        });
        answer.map(Answer)
    }

    fn any_solution(&self, py: Python<'_>, problem: &Problem) -> PyResult<Option<PointParts>> {
        Ok(self.cause.run(py, "input", || self.solver.any_solution(&problem.0))?.as_ref().map(convert::point))
    }

    fn points(
        &self,
        py: Python<'_>,
        problem: &Problem,
        dividing: Option<Integer>,
        up_to: Option<Integer>,
    ) -> PyResult<Stream> {
        self.cause
            .run(py, "input", || self.solver.points(&problem.0, &order_bound(dividing, up_to)))
            .map(Stream::of_points)
    }

    fn factors(&self, py: Python<'_>, answer: &Answer) -> PyResult<Vec<FactorParts>> {
        let parts = |f: cyclosolve::Factor| {
            let text = f.to_string();
            (Integer(f.order), Integer(f.power), f.multiplicity, Integer(f.residue), Integer(f.modulus), text)
        };
        Ok(self.cause.run(py, "input", || self.solver.factors(&answer.0))?.into_iter().map(parts).collect())
    }

    fn verify(
        &self,
        py: Python<'_>,
        json: &[u8],
        problem: Option<&Problem>,
        order_up_to: Option<u64>,
        certificate: Option<PathBuf>,
    ) -> PyResult<String> {
        let (json, problem) = (json.to_vec(), problem.map(|problem| problem.0.clone()));
        let certificate = certificate
            .map(|path| std::fs::File::open(&path).map_err(|cause| unreadable(&path, &cause)))
            .transpose()?;
        // Within the limits from the start, since reading a long answer takes time too.
        let verify = move || match certificate {
            Some(file) => cyclosolve::Solver::new().verify_certificate(&json[..], file, problem.as_ref(), order_up_to),
            None => cyclosolve::Solver::new().verify(&json[..], problem.as_ref(), order_up_to),
        };
        self.cause.run(py, "input", || self.solver.limited(verify))
    }
}

/// A Python object with the methods of a cluster. What they raise stops the run as Ctrl-C does, and is raised again.
struct Cluster {
    object: Py<PyAny>,
    cause: Cause,
}

impl Cluster {
    fn call<T: Default>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> T {
        if self.cause.0.lock().unwrap().is_some() {
            return T::default();
        }
        Python::attach(|py| call(self.object.bind(py))).unwrap_or_else(|raised| {
            *self.cause.0.lock().unwrap() = Some(raised);
            T::default()
        })
    }
}

impl cyclosolve::Cluster for Cluster {
    fn capacity(&mut self) -> usize {
        self.call(|cluster| cluster.call_method0("capacity")?.extract())
    }

    fn submit(&mut self, id: u64, task: Vec<u8>) -> Result<(), Box<dyn StdError>> {
        self.call(|cluster| cluster.call_method1("submit", (id, task)).map(drop));
        Ok(())
    }

    fn collect(&mut self, patience: Duration) -> Result<Vec<(u64, Vec<u8>)>, Box<dyn StdError>> {
        let replies: Vec<(u64, PyBackedBytes)> =
            self.call(|cluster| cluster.call_method1("collect", (patience.as_secs_f64(),))?.extract());
        Ok(replies.into_iter().map(|(id, reply)| (id, reply.to_vec())).collect())
    }
}

#[pyclass(module = "cyclosolve._native")]
pub struct Worker(cyclosolve::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new() -> Worker {
        Worker(cyclosolve::Worker::new())
    }

    fn run(&mut self, py: Python<'_>, task: &[u8]) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.run(task)).map_err(exception)
    }
}
