//! The points whose coordinates have given orders, tried one coordinate after another.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use crate::arith::{Int, Rational};
use crate::lattice::Lattice;
use crate::support::interrupt;
use crate::symmetry::is_kept_by;
use crate::torus::{Coset, Polynomial, Symmetry, System};
use crate::tuning;

/// The largest common multiple of the orders, for which a table of the roots of unity is made.
const LARGEST_TURN: usize = 1 << 16;
/// Rounding errors stay far below this part of an equation's weight, up to this many terms.
const MARGIN: f64 = 1e-8;
const MOST_TERMS: usize = 100_000;

type Complex = [f64; 2];

/// What the choice of one coordinate does to one equation, whose terms are merged if their other exponents agree.
struct Update {
    /// For each old term: its place among the values, its exponent modulo the turn, and the place of its new term.
    terms: Vec<(u32, u32, u32)>,
    new: Range<usize>,
    /// The new term that most has gone into, and the square of the most that it may be in size.
    heaviest: usize,
    limit: f64,
}

struct Level {
    unknown: usize,
    /// Its angles are the multiples of this.
    stride: usize,
    /// An earlier level whose angle this one must not be below.
    floor: Option<usize>,
    updates: Vec<Update>,
}

/// A search that can be left and taken up again.
pub(crate) struct Grid<'a> {
    system: &'a System,
    /// Angles are in units of 1/`roots.len()` of a turn.
    roots: Vec<Complex>,
    units: Arc<Lattice>,
    levels: Vec<Level>,
    values: Vec<Complex>,
    /// The angles of the levels so far. The last is the next to be tried.
    path: Vec<usize>,
    /// The multiplications so far, with each exact test counted at its cost.
    pub(crate) work: u64,
}

impl<'a> Grid<'a> {
    /// The points with x_j^orders[j] = 1; `None` if the orders or the system are too large. If `sorted`, one point is
    /// enough of those that differ by swaps of unknowns that keep the system.
    pub(crate) fn of(system: &'a System, orders: &[Int], sorted: bool) -> Option<Grid<'a>> {
        let turn = orders
            .iter()
            .fold(Int::ONE, |turn, order| turn.lcm(order))
            .to_usize()
            .filter(|&turn| turn <= LARGEST_TURN)?;
        let terms = || system.equations.iter().flat_map(Polynomial::terms);
        if system.unknowns == 0
            || terms().count() * system.unknowns > MOST_TERMS
            || terms().any(|term| term.coefficient.bits() > 400)
        {
            return None;
        }
        let root = |turns: f64, size: f64| [size * (TAU * turns).cos(), size * (TAU * turns).sin()];
        let size = |coefficient: &Int| Rational::from(coefficient.clone()).approximate();
        let mut values: Vec<Complex> =
            terms().map(|term| root(term.phase.approximate(), size(&term.coefficient))).collect();
        // For each equation, its terms: the exponents that are still open, the place, and the weight.
        let mut places = 0..;
        let open = |f: &Polynomial| {
            let exponents = |exponents: &[Int]| {
                exponents.iter().zip(orders).map(|(e, m)| e.modulo(m).residue(turn as u32)).collect()
            };
            f.terms()
                .iter()
                .zip(&mut places)
                .map(|(term, place)| (exponents(&term.exponents), place, size(&term.coefficient).abs()))
                .collect()
        };
        let mut equations: Vec<Vec<(Vec<u32>, usize, f64)>> = system.equations.iter().map(open).collect();
        let mut levels: Vec<Level> = Vec::new();
        for unknown in choice_order(system) {
            let is_touched = |f: &&mut Vec<(Vec<u32>, _, _)>| {
                !f.is_empty() && (levels.is_empty() || f.iter().any(|term| term.0[unknown] != 0))
            };
            let mut updates: Vec<Update> =
                equations.iter_mut().filter(is_touched).map(|f| merge(f, unknown, &mut values)).collect();
            updates.sort_by(|a, b| a.limit.total_cmp(&b.limit));
            let is_twin = |level: &Level| {
                sorted && orders[level.unknown] == orders[unknown] && may_swap(system, level.unknown, unknown)
            };
            levels.push(Level {
                unknown,
                stride: turn / orders[unknown].to_usize()?,
                floor: levels.iter().rposition(is_twin),
                updates,
            });
        }
        let roots = (0..turn).map(|k| root(k as f64 / turn as f64, 1.0)).collect();
        Some(Grid {
            system,
            roots,
            units: Lattice::full(system.unknowns).into(),
            levels,
            values,
            path: vec![0],
            work: 0,
        })
    }

    /// Rule 43: puts in the angle of a level. False if some term then outweighs all that the others can be.
    fn allows(&mut self, depth: usize, angle: usize) -> bool {
        let Grid { roots, levels, values, work, .. } = self;
        *work += 4;
        levels[depth].updates.iter().all(|Update { terms, new, heaviest, limit }| {
            values[new.clone()].fill([0.0; 2]);
            for &(old, exponent, new) in terms {
                let ([a, b], [c, d]) =
                    (values[old as usize], roots[(exponent * angle as u32 % roots.len() as u32) as usize]);
                let sum = &mut values[new as usize];
                *sum = [sum[0] + a * c - b * d, sum[1] + a * d + b * c];
            }
            *work += terms.len() as u64;
            let [x, y] = values[*heaviest];
            x * x + y * y <= *limit
        })
    }

    /// Rule 43: the least angle of the level after these.
    fn first_angle(&self, path: &[usize]) -> usize {
        self.levels[path.len()].floor.map_or(0, |earlier| path[earlier])
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.path.is_empty()
    }

    /// The next solution; `None` at the end, at an interrupt, or once the work has reached `until`.
    pub(crate) fn next_solution(&mut self, until: u64) -> Option<Coset> {
        while let Some(&angle) = self.path.last().filter(|_| self.work < until) {
            let depth = self.path.len() - 1;
            let is_open = angle < self.roots.len();
            let is_allowed = is_open && self.allows(depth, angle);
            if is_allowed && depth + 1 < self.levels.len() {
                self.path.push(self.first_angle(&self.path));
                continue;
            }
            let point = is_allowed.then(|| self.point());
            if !is_open {
                self.path.pop();
            }
            if let Some(depth) = self.path.len().checked_sub(1) {
                self.path[depth] += self.levels[depth].stride;
            }
            if let Some(point) = point {
                self.work += self.cost_of_a_point();
                if self.system.equations.iter().all(|f| f.vanishes_on(&point)) {
                    return Some(point);
                }
            } else if !is_open && interrupt::is_raised() {
                break;
            }
        }
        None
    }

    fn point(&self) -> Coset {
        let mut angles = vec![Int::ZERO; self.levels.len()];
        self.levels.iter().zip(&self.path).for_each(|(level, &angle)| angles[level.unknown] = angle.into());
        Coset::new(self.units.clone(), angles, &self.roots.len().into())
    }

    fn cost_of_a_point(&self) -> u64 {
        let terms: usize = self.system.equations.iter().map(|f| f.terms().len()).sum();
        tuning::EXACT_TERM_WORK * (terms + self.levels.len().pow(2)) as u64
    }

    /// The work of the whole search, as Knuth estimates it: from random paths, each weighted by the choices on it.
    pub(crate) fn estimate(&mut self) -> f64 {
        let (mut total, mut state, mut paths) = (0.0, 1_usize, 0);
        while paths < tuning::GRID_PATHS && (paths == 0 || self.work < tuning::GRID_PATH_WORK) {
            let (mut path, mut weight) = (Vec::new(), 1.0);
            for depth in 0..self.levels.len() {
                let (before, angles) =
                    (self.work, (self.first_angle(&path)..self.roots.len()).step_by(self.levels[depth].stride));
                let allowed: Vec<usize> = angles.filter(|&angle| self.allows(depth, angle)).collect();
                total += weight * (self.work - before) as f64;
                (weight, state) = (weight * allowed.len() as f64, state * 48_271 % 0x7fff_ffff);
                let Some(&angle) = allowed.get((state >> 8) % allowed.len().max(1)) else { break };
                self.allows(depth, angle);
                path.push(angle);
            }
            (total, paths) = (total + weight * self.cost_of_a_point() as f64, paths + 1);
        }
        self.work = 0;
        total / paths as f64
    }
}

/// Takes an unknown out of an equation's open terms, and gives the new ones places among the values.
fn merge(f: &mut Vec<(Vec<u32>, usize, f64)>, unknown: usize, values: &mut Vec<Complex>) -> Update {
    let (mut merged, mut terms, start) = (BTreeMap::new(), Vec::new(), values.len());
    for (mut exponents, old, weight) in f.drain(..) {
        let (exponent, next) = (std::mem::take(&mut exponents[unknown]), start + merged.len());
        let (new, total) = merged.entry(exponents).or_insert((next, 0.0));
        *total += weight;
        terms.push((old as u32, exponent, *new as u32));
    }
    values.resize(start + merged.len(), [0.0; 2]);
    f.extend(merged.into_iter().map(|(exponents, (place, weight))| (exponents, place, weight)));
    let (_, heaviest, most) = *f.iter().max_by(|a, b| a.2.total_cmp(&b.2)).as_ref().expect("it has a term");
    let total: f64 = f.iter().map(|term| term.2).sum();
    Update { terms, new: start..values.len(), heaviest: *heaviest, limit: (total - most + MARGIN * total).powi(2) }
}

/// The unknowns in an order that completes equations early: next comes one of the equation with the fewest open.
fn choice_order(system: &System) -> Vec<usize> {
    let occurs = |f: &Polynomial| {
        (0..system.unknowns).filter(|&j| f.terms().iter().any(|term| !term.exponents[j].is_zero())).collect()
    };
    let (mut open, mut order): (Vec<Vec<usize>>, _) = (system.equations.iter().map(occurs).collect(), Vec::new());
    // An equation in one unknown is complete whenever that is chosen.
    open.retain(|unknowns| unknowns.len() > 1);
    while let Some(next) = open.iter().filter_map(|unknowns| Some((unknowns.len(), *unknowns.first()?))).min() {
        order.push(next.1);
        open.iter_mut().for_each(|unknowns| unknowns.retain(|&j| j != next.1));
    }
    let rest: Vec<usize> = (0..system.unknowns).filter(|j| !order.contains(j)).collect();
    [order, rest].concat()
}

fn may_swap(system: &System, i: usize, j: usize) -> bool {
    let mut matrix = Lattice::full(system.unknowns).basis();
    matrix.swap(i, j);
    is_kept_by(system, &Symmetry { matrix, shift: vec![Rational::ZERO; system.unknowns] })
}

/// For each unknown, a multiple of its order at all solutions, if the binomials among the equations bound them all.
pub(super) fn orders_of(system: &System) -> Option<Vec<Int>> {
    let binomials = system.equations.iter().filter_map(Polynomial::as_binomial);
    let rows = binomials.map(|(row, angle)| row.iter().map(|x| x * angle.denominator()).collect::<Vec<Int>>());
    let lattice =
        Some(Lattice::spanned_by(system.unknowns, rows)).filter(|lattice| lattice.rank() == system.unknowns)?;
    let order = |unit: &[Int]| lattice.index_in(&Lattice::spanned_by(system.unknowns, lattice.rows().chain([unit])));
    Some(Lattice::full(system.unknowns).rows().map(order).collect())
}
