//! Answers, cosets, and the lists that they make.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use cyclosolve::{Error, OrderBound, Point};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::classes::{Answer, Problem};
use crate::convert::{self, Fraction, Integer, Rows, exception, fractions, integers, rationals, rows};
use crate::wait::{ask, wait_for};

/// The order, the lattice, the generators and the sizes of the orbits.
type GroupParts = (Integer, Rows, Vec<(Rows, Vec<Fraction>)>, Vec<Integer>);
/// The point, the directions, the bounds and the size of the orbit.
type PieceParts = (Vec<Fraction>, Rows, Vec<(Vec<Fraction>, Fraction, String)>, Option<Integer>);
/// The least, the greatest and the exceptions.
type OrdersParts = (Integer, Option<Integer>, Vec<Integer>);
/// The fields of [`cyclosolve::Parametric`], in order.
type ParametricParts =
    (String, bool, Vec<Integer>, Vec<(Fraction, Integer, Vec<Integer>)>, Vec<Vec<(Integer, Integer, Fraction)>>);
/// The point and the directions.
type ValuesParts = (Vec<Fraction>, Rows);
/// The equations, the congruences, and whether these are over the gcd.
type CaseParts = (Vec<(Rows, Fraction)>, Vec<(Vec<Integer>, Integer)>, bool);
/// The families, each with its point, directions, equations and values; the points; and their values.
type IntegersParts = (Vec<(Vec<Integer>, Rows, Rows, Vec<ValuesParts>)>, Rows, Vec<Vec<ValuesParts>>);
/// The terms, the formula as text, and in LaTeX.
type CountParts = (Vec<(Fraction, Integer, Integer, Integer)>, String, String);

fn values(values: cyclosolve::Values) -> ValuesParts {
    (fractions(values.point), rows(values.directions))
}

pub fn order_bound(dividing: Option<Integer>, up_to: Option<Integer>) -> OrderBound {
    dividing.map(|n| OrderBound::Dividing(n.0)).or(up_to.map(|n| OrderBound::UpTo(n.0))).unwrap_or(OrderBound::Any)
}

#[pymethods]
impl Answer {
    #[staticmethod]
    fn from_json(py: Python<'_>, json: &[u8]) -> PyResult<Answer> {
        let json = json.to_vec();
        wait_for(py, 0, "input", move || cyclosolve::Answer::from_reader(&json[..])).map(Answer)
    }

    #[getter]
    fn problem(&self) -> Problem {
        Problem(self.0.problem().clone())
    }

    #[getter]
    fn complete(&self) -> bool {
        self.0.is_complete()
    }

    #[getter]
    fn up_to_symmetry(&self) -> bool {
        self.0.is_up_to_symmetry()
    }

    #[getter]
    fn field(&self) -> Integer {
        Integer(self.0.field().clone())
    }

    fn equals(&self, other: &Answer) -> bool {
        self.0 == other.0
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn render(&self, py: Python<'_>, format: String) -> PyResult<String> {
        ask(py, &self.0, move |answer| answer.render(format.parse()?))
    }

    fn cosets(&self) -> Vec<Coset> {
        self.0.cosets().into_iter().map(Coset).collect()
    }

    fn cosets_in_region(&self, py: Python<'_>) -> PyResult<Vec<Coset>> {
        Ok(ask(py, &self.0, cyclosolve::Answer::cosets_in_region)?.into_iter().map(Coset).collect())
    }

    fn group(&self) -> Option<GroupParts> {
        let group = self.0.group()?;
        let generators = group.generators.into_iter().map(|map| (rows(map.matrix), fractions(map.shift)));
        Some((Integer(group.order), rows(group.lattice), generators.collect(), integers(group.orbit_sizes)))
    }

    fn pieces(&self) -> Option<Vec<PieceParts>> {
        let bound = |b: cyclosolve::Bound| (fractions(b.coefficients), Fraction(b.constant), b.relation.to_string());
        let piece = |p: cyclosolve::Piece| {
            let bounds = p.bounds.into_iter().map(bound).collect();
            (fractions(p.point), rows(p.directions), bounds, p.orbit_size.map(Integer))
        };
        Some(self.0.pieces()?.into_iter().map(piece).collect())
    }

    fn parametric(&self) -> Option<ParametricParts> {
        let cyclosolve::Parametric { name, always_zero, zero_at, fixed, moving, .. } = self.0.parametric()?;
        let fixed = fixed.into_iter().map(|f| (Fraction(f.angle), Integer(f.modulus), integers(f.residues)));
        let binomial = |b: cyclosolve::MovingBinomial| (Integer(b.slope), Integer(b.constant), Fraction(b.angle));
        let moving = moving.into_iter().map(|factor| factor.into_iter().map(binomial).collect());
        Some((name, always_zero, integers(zero_at), fixed.collect(), moving.collect()))
    }

    fn values(&self) -> Option<Vec<ValuesParts>> {
        Some(self.0.values()?.iter().cloned().map(values).collect())
    }

    fn piece_values(&self) -> Option<Vec<ValuesParts>> {
        self.0.values().and(self.0.pieces())?.into_iter().map(|piece| piece.values.map(values)).collect()
    }

    fn cases(&self, py: Python<'_>) -> PyResult<Option<Vec<CaseParts>>> {
        let case = |case: cyclosolve::Case| {
            let equations = case.equations.into_iter().map(|e| (rows(e.exponents), Fraction(e.angle)));
            let congruences = case.congruences.into_iter().map(|c| (integers(c.form), Integer(c.modulus)));
            (equations.collect(), congruences.collect(), case.is_over_gcd)
        };
        Ok(ask(py, &self.0, cyclosolve::Answer::cases)?.map(|cases| cases.into_iter().map(case).collect()))
    }

    fn integers(&self) -> Option<IntegersParts> {
        let cyclosolve::Integers { families, points, values: of_points, .. } = self.0.integers()?.clone();
        let all = |own: Vec<cyclosolve::Values>| Vec::from_iter(own.into_iter().map(values));
        let families =
            families.into_iter().map(|f| (integers(f.point), rows(f.directions), rows(f.equations), all(f.values)));
        Some((families.collect(), rows(points), of_points.into_iter().map(all).collect()))
    }

    fn count(&self, py: Python<'_>) -> PyResult<CountParts> {
        let (count, math) = ask(py, &self.0, |answer| {
            answer.count().and_then(|count| count.render(cyclosolve::Format::Math).map(|math| (count, math)))
        })?;
        let term = |t: cyclosolve::CountTerm| {
            (Fraction(t.coefficient), Integer(t.power), Integer(t.modulus), Integer(t.residue))
        };
        let text = count.to_string();
        Ok((count.terms.into_iter().map(term).collect(), text, math.trim_end().to_owned()))
    }

    fn count_dividing(&self, py: Python<'_>, order: Integer) -> PyResult<Integer> {
        ask(py, &self.0, move |answer| answer.count_dividing(&order.0)).map(Integer)
    }

    fn subject_to(&self, py: Python<'_>, conditions: String) -> PyResult<Answer> {
        let answer = self.0.clone();
        wait_for(py, 0, "input", move || answer.subject_to(&conditions)).map(Answer)
    }

    fn expanded(&self, py: Python<'_>) -> PyResult<Answer> {
        let answer = self.0.clone();
        wait_for(py, 0, "input", move || answer.expanded()).map(Answer)
    }

    fn component_counts(&self, py: Python<'_>) -> PyResult<Vec<Integer>> {
        ask(py, &self.0, cyclosolve::Answer::component_counts).map(integers)
    }

    fn components(&self, py: Python<'_>) -> PyResult<Stream> {
        ask(py, &self.0, cyclosolve::Answer::try_components).map(Stream::of_cosets)
    }

    fn conjugates(&self, py: Python<'_>) -> PyResult<Stream> {
        ask(py, &self.0, |answer| Ok(answer.conjugates()?.map(Ok))).map(Stream::of_cosets)
    }

    fn points(&self, py: Python<'_>, dividing: Option<Integer>, up_to: Option<Integer>) -> PyResult<Stream> {
        ask(py, &self.0, |answer| answer.points(&order_bound(dividing, up_to))).map(Stream::of_points)
    }

    fn orders(&self, py: Python<'_>) -> PyResult<Vec<OrdersParts>> {
        let orders = ask(py, &self.0, cyclosolve::Answer::orders)?;
        Ok(orders.into_iter().map(|o| (Integer(o.least), o.greatest.map(Integer), integers(o.except))).collect())
    }

    fn contains(&self, py: Python<'_>, turns: Vec<Fraction>) -> PyResult<bool> {
        ask(py, &self.0, |answer| answer.contains(&rationals(turns)))
    }
}

#[pyclass(frozen, module = "cyclosolve._native")]
pub struct Coset(cyclosolve::Coset);

/// The point, the directions and the torsion.
type ParametrisationParts = (Vec<Fraction>, Rows, Vec<(Integer, Vec<Integer>)>);

#[pymethods]
impl Coset {
    #[new]
    fn new(problem: &Problem, lattice: Rows, angles: Vec<Fraction>, field: Integer) -> PyResult<Coset> {
        let rows = lattice.into_iter().map(|row| row.into_iter().map(|x| x.0).collect());
        cyclosolve::Coset::new(&problem.0, rows.zip(rationals(angles)).collect(), field.0).map(Coset).map_err(exception)
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    #[getter]
    fn field(&self) -> Integer {
        Integer(self.0.field().clone())
    }

    #[getter]
    fn lattice(&self) -> Rows {
        rows(self.0.lattice())
    }

    #[getter]
    fn angles(&self) -> Vec<Fraction> {
        fractions(self.0.angles())
    }

    fn equals(&self, other: &Coset) -> bool {
        self.0 == other.0
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn latex(&self) -> String {
        self.0.to_latex()
    }

    fn parametrisation(&self) -> ParametrisationParts {
        let parts = self.0.parametrisation();
        let torsion = parts.torsion.into_iter().map(|(order, vector)| (Integer(order), integers(vector)));
        (fractions(parts.point), rows(parts.directions), torsion.collect())
    }

    fn contains(&self, turns: Vec<Fraction>) -> PyResult<bool> {
        self.0.contains(&rationals(turns)).map_err(exception)
    }

    fn conjugates(&self, py: Python<'_>) -> PyResult<Stream> {
        ask(py, &self.0, |coset| Ok(coset.conjugates()?.map(Ok))).map(Stream::of_cosets)
    }

    fn components(&self, py: Python<'_>) -> PyResult<Stream> {
        ask(py, &self.0, |coset| Ok(coset.components()?.map(Ok))).map(Stream::of_cosets)
    }

    fn points(&self, py: Python<'_>, dividing: Option<Integer>, up_to: Option<Integer>) -> PyResult<Stream> {
        ask(py, &self.0, |coset| coset.try_points(&order_bound(dividing, up_to))).map(Stream::of_points)
    }
}

enum Item {
    Coset(Result<cyclosolve::Coset, Error>),
    Point(Result<Point, Error>),
}

/// Items are made in batches that double up to this size, or that have taken this long.
const LARGEST_BATCH: usize = 1024;
const BATCH_TIME: Duration = Duration::from_millis(10);

/// A lazy list.
#[pyclass(module = "cyclosolve._native")]
pub struct Stream {
    /// `None` after Ctrl-C, which leaves it with the thread that was waited for.
    rest: Option<Box<dyn Iterator<Item = Item> + Send + Sync>>,
    ready: VecDeque<Item>,
    batch: usize,
}

impl Stream {
    fn of(items: impl Iterator<Item = Item> + Send + Sync + 'static) -> Stream {
        Stream { rest: Some(Box::new(items.fuse())), ready: VecDeque::new(), batch: 1 }
    }

    fn of_cosets(cosets: impl Iterator<Item = Result<cyclosolve::Coset, Error>> + Send + Sync + 'static) -> Stream {
        Stream::of(cosets.map(Item::Coset))
    }

    pub fn of_points(points: impl Iterator<Item = Result<Point, Error>> + Send + Sync + 'static) -> Stream {
        Stream::of(points.map(Item::Point))
    }
}

#[pymethods]
impl Stream {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        if self.ready.is_empty() {
            // To end quietly here would pass a part off as the whole.
            let mut rest = self.rest.take().ok_or_else(|| PyRuntimeError::new_err("this list was interrupted"))?;
            let batch = self.batch;
            self.batch = LARGEST_BATCH.min(2 * batch);
            (self.ready, self.rest) = wait_for(py, 1, "input", move || {
                let (mut ready, since) = (VecDeque::new(), Instant::now());
                while (ready.is_empty() || (ready.len() < batch && since.elapsed() < BATCH_TIME))
                    && let Some(item) = rest.next()
                {
                    ready.push_back(item);
                }
                Ok((ready, Some(rest)))
            })?;
        }
        let item = self.ready.pop_front().map(|item| match item {
            Item::Coset(coset) => Coset(coset.map_err(exception)?).into_py_any(py),
            Item::Point(point) => convert::point(&point.map_err(exception)?).into_py_any(py),
        });
        item.transpose()
    }
}
