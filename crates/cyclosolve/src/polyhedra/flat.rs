//! Rational affine subspaces.

use std::sync::Arc;

use super::condition::{Condition, Relation};
use crate::arith::{Int, Rational, add_multiple, as_fractions, dot, primitive, value};
use crate::lattice::Lattice;
use crate::torus::Coset;

/// The points at which the rows of a saturated lattice take given values. Equal sets compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Flat {
    pub(crate) normals: Arc<Lattice>,
    pub(crate) values: Vec<Rational>,
}

impl Flat {
    /// The flat with these normals through a point.
    pub(crate) fn through(point: &[Rational], normals: &Arc<Lattice>) -> Flat {
        Flat { values: normals.rows().map(|row| value(row, point)).collect(), normals: normals.clone() }
    }

    /// The common zeros of the conditions' linear forms. There must be some.
    pub(crate) fn where_zero<'a>(width: usize, conditions: impl IntoIterator<Item = &'a Condition>) -> Flat {
        Flat::solving(width, conditions.into_iter().map(Condition::integer_row)).expect("there are some")
    }

    /// The common zeros of forms, each its coefficients and then its constant, if they have any.
    pub(crate) fn solving(width: usize, forms: impl IntoIterator<Item = Vec<Int>>) -> Option<Flat> {
        let mut echelon = Lattice::with_tail(width, 1);
        for mut form in forms {
            echelon.insert(&mut form);
            form[width].is_zero().then_some(())?;
        }
        let values: Vec<Rational> = echelon.rows().map(|row| (-&row[width]).into()).collect();
        Some(Flat::through(&solve(&echelon, &values), &echelon.saturation().into()))
    }

    /// Whether another flat lies in it.
    pub(crate) fn holds(&self, inner: &Flat) -> bool {
        self.normals.rows().all(|row| inner.normals.contains(row))
            && Flat::through(&inner.point(), &self.normals) == *self
    }

    pub(crate) fn dimension(&self) -> usize {
        self.normals.width() - self.normals.rank()
    }

    /// One of its points.
    pub(crate) fn point(&self) -> Vec<Rational> {
        solve(&self.normals, &self.values)
    }

    pub(crate) fn equations(&self) -> impl Iterator<Item = Condition> {
        let rows = self.normals.rows().zip(&self.values);
        rows.map(|(row, x)| Condition { coefficients: as_fractions(row), constant: -x, relation: Relation::Zero })
    }

    /// The images of the points under `u ↦ (u[g[0]], u[g[1]], …)`.
    pub(crate) fn permuted(&self, g: &[usize]) -> Flat {
        if self.dimension() == 0 {
            return Flat { normals: self.normals.clone(), values: permuted(&self.values, g) };
        }
        let normals = Lattice::spanned_by(g.len(), self.normals.rows().map(|row| permuted(row, g)));
        Flat::through(&permuted(&self.point(), g), &normals.into())
    }

    /// The canonical one of its translates by whole combinations of the periods.
    pub(crate) fn modulo(mut self, periods: &[Vec<Int>]) -> Flat {
        let shift = |period: &Vec<Int>| self.normals.rows().map(|row| dot(row, period)).collect::<Vec<Int>>();
        let shifts = Lattice::spanned_by(self.values.len(), periods.iter().map(shift));
        for (i, row) in shifts.rows().enumerate() {
            let turns = self.values[shifts.pivot_column(i)].floor().div_floor(shifts.pivot(i));
            add_multiple(&mut self.values, &(-turns).into(), &as_fractions(row));
        }
        self
    }

    /// Its image in the torus, where one turn of coordinate j has the length `turn[j]`.
    pub(crate) fn coset(&self, turn: &[Int]) -> Coset {
        let rows = self.normals.rows().map(|row| row.iter().zip(turn).map(|(r, l)| r * l).collect::<Vec<Int>>());
        let lattice = Lattice::spanned_by(turn.len(), rows).saturation();
        let point: Vec<Rational> = self.point().iter().zip(turn).map(|(x, l)| x.over(&l.clone().into())).collect();
        let angles: Vec<Rational> = lattice.rows().map(|row| value(row, &point)).collect();
        let (numerators, denominator) = Rational::over_common_denominator(&angles);
        Coset::new(lattice, numerators, &denominator)
    }
}

/// The point at which the rows take the values, and that is 0 outside the pivot columns.
pub(crate) fn solve(echelon: &Lattice, values: &[Rational]) -> Vec<Rational> {
    let mut point = vec![Rational::ZERO; echelon.width()];
    for (i, row) in echelon.rows().enumerate().rev() {
        point[echelon.pivot_column(i)] = (&values[i] - value(row, &point)).over(&echelon.pivot(i).clone().into());
    }
    point
}

pub(crate) fn permuted<T: Clone>(vector: &[T], g: &[usize]) -> Vec<T> {
    g.iter().map(|&j| vector[j].clone()).collect()
}

/// An affine map from a space of parameters: `s ↦ origin + Σ s_i·axes[i]`.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) origin: Vec<Rational>,
    pub(crate) axes: Vec<Vec<Rational>>,
}

impl Frame {
    pub(crate) fn new(origin: Vec<Rational>, axes: &[Vec<Int>]) -> Frame {
        Frame { origin, axes: axes.iter().map(|axis| as_fractions(axis)).collect() }
    }

    pub(crate) fn at(&self, parameters: &[Rational]) -> Vec<Rational> {
        combination(self.origin.clone(), parameters, &self.axes)
    }

    /// The image of a vector.
    pub(crate) fn along(&self, vector: &[Rational]) -> Vec<Rational> {
        combination(vec![Rational::ZERO; self.origin.len()], vector, &self.axes)
    }

    /// The image of a flat of parameters.
    pub(crate) fn image(&self, flat: &Flat) -> Flat {
        let directions = flat.normals.orthogonal();
        let images = directions.rows().map(|direction| primitive(&self.along(&as_fractions(direction))));
        Flat::through(&self.at(&flat.point()), &Lattice::spanned_by(self.origin.len(), images).orthogonal().into())
    }

    /// The conditions as conditions on the parameters.
    pub(crate) fn pull_back(&self, conditions: &[Condition]) -> Vec<Condition> {
        let pulled = conditions.iter().map(|condition| Condition {
            coefficients: self.axes.iter().map(|axis| condition.slope(axis)).collect(),
            constant: condition.value_at(&self.origin),
            relation: condition.relation,
        });
        pulled.collect()
    }
}

fn combination(mut sum: Vec<Rational>, factors: &[Rational], vectors: &[Vec<Rational>]) -> Vec<Rational> {
    factors.iter().zip(vectors).for_each(|(factor, vector)| add_multiple(&mut sum, factor, vector));
    sum
}
