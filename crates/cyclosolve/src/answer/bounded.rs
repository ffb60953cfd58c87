//! Questions that need only the solutions of small order, or only one.

use std::sync::Mutex;

use super::outcome::Outcome;
use crate::arith::{Int, Rational};
use crate::closure::{Closure, OrderBound};
use crate::descent::{self, Grid};
use crate::problem::Statement;
use crate::support::{Result, interrupt};
use crate::torus::{Coset, Term};
use crate::tuning;

/// The most orders that have a grid each.
const MOST_GRIDS: usize = 1000;

/// The grid of the points whose order divides n. That of an angle θ is the order of exp(iθ).
fn grid<'a>(statement: &'a Statement, n: &Int) -> Option<Grid<'a>> {
    Grid::of(&statement.system, &statement.scales().iter().map(|scale| scale * n).collect::<Vec<_>>(), false)
}

fn outcome(statement: &Statement, cosets: Vec<Coset>) -> Result<Outcome> {
    let closure = Closure::of(statement.system.unknowns, statement.system.field(), cosets)?;
    Outcome::new(statement.clone(), closure, true, false)
}

/// An outcome that has all solutions within the bound, if the grid or a short descent gives one.
///
/// The descent goes first, for as long as the grid is expected to take.
pub(crate) fn within_bound(statement: &Statement, bound: &OrderBound) -> Result<Option<Outcome>> {
    let orders: Vec<Int> = match bound {
        OrderBound::Dividing(n) if *n > Int::ZERO => vec![n.clone()],
        // Each order up to n divides one above n/2.
        OrderBound::UpTo(n) => {
            n.to_usize().filter(|&n| n <= MOST_GRIDS).into_iter().flat_map(|n| n / 2 + 1..=n).map(Int::from).collect()
        }
        _ => Vec::new(),
    };
    let by_descent = |steps: u64| {
        let closure = descent::solve_within(&statement.system, steps)?;
        closure.map(|closure| Outcome::new(statement.clone(), closure, true, false)).transpose()
    };
    let Some(largest) = orders.last() else { return Ok(None) };
    if let Some(whole) = by_descent(tuning::STEPS_BEFORE_GRID)? {
        return Ok(Some(whole));
    }
    let work = grid(statement, largest).map(|mut grid| grid.estimate() * orders.len() as f64);
    let Some(work) = work.filter(|&work| work <= tuning::GRID_LIST_WORK) else {
        return interrupt::check().map(|()| None);
    };
    let steps = Some(work as u64 / tuning::GRID_WORK_PER_STEP).filter(|&steps| steps > 2 * tuning::STEPS_BEFORE_GRID);
    if let Some(whole) = steps.map(by_descent).transpose()?.flatten() {
        return Ok(Some(whole));
    }
    let mut points = Vec::new();
    for order in &orders {
        let Some(mut grid) = grid(statement, order) else { return Ok(None) };
        points.extend(std::iter::from_fn(|| grid.next_solution(u64::MAX)));
        interrupt::check()?;
    }
    outcome(statement, points).map(Some)
}

/// The problem with the further equations that the order divides n.
pub(crate) fn with_order_dividing(statement: &Statement, n: &Int) -> Statement {
    let (mut bounded, zero) = (statement.clone(), vec![Int::ZERO; statement.system.unknowns]);
    for (j, scale) in statement.scales().iter().enumerate() {
        let mut power = zero.clone();
        power[j] = scale * n;
        let term = |exponents, coefficient| Term { exponents, phase: Rational::ZERO, coefficient };
        bounded.system.equations.push(vec![term(power, Int::ONE), term(zero.clone(), -Int::ONE)].into());
    }
    bounded
}

/// The search for a solution among the orders 1, 2, 3, …, which goes on a little at a time.
struct SmallOrders<'a> {
    statement: &'a Statement,
    order: u64,
    grid: Option<Grid<'a>>,
    witness: Option<Result<Vec<Rational>>>,
}

impl SmallOrders<'_> {
    /// Whether it has a result after this much more work.
    fn go_on(&mut self, work: u64) -> bool {
        if self.grid.as_ref().is_none_or(Grid::is_finished) && (self.order == 0 || self.grid.is_some()) {
            self.order += 1;
            self.grid = grid(self.statement, &self.order.into());
        }
        if let Some(grid) = self.grid.as_mut().filter(|_| self.witness.is_none()) {
            let point = grid.next_solution(grid.work + work);
            self.witness =
                point.and_then(|point| outcome(self.statement, vec![point]).and_then(|own| own.witness()).transpose());
        }
        self.witness.is_some()
    }
}

/// One solution that meets all conditions, as the real number of turns of each coordinate.
///
/// After its first steps the descent takes turns with the grid, and stops at the first coset that it finds. Only if the
/// conditions leave nothing of that, and the grid has had a further share of time, is the whole answer made.
pub(crate) fn any_solution(statement: &Statement) -> Result<Option<Vec<Rational>>> {
    let shared = Mutex::new((0, SmallOrders { statement, order: 0, grid: None, witness: None }));
    let take_turn = || {
        shared.lock().is_ok_and(|mut shared| {
            shared.0 += 1;
            shared.0 > tuning::STEPS_BEFORE_GRID && shared.1.go_on(tuning::GRID_WORK_PER_STEP)
        })
    };
    let first = descent::any_solution(&statement.system, &take_turn)?;
    let found = || shared.lock().ok().and_then(|mut shared| shared.1.witness.take());
    let Some(first) = first else { return found().transpose() };
    if let Some(witness) = outcome(statement, vec![first])?.witness()? {
        return Ok(Some(witness));
    }
    let whole = |closure| Outcome::new(statement.clone(), closure, true, false)?.witness();
    if let Some(closure) = descent::solve_within(&statement.system, tuning::STEPS_BEFORE_GRID)? {
        return whole(closure);
    }
    let has_witness = (0..10 * tuning::STEPS_BEFORE_GRID).any(|_| take_turn() || interrupt::is_raised());
    interrupt::check()?;
    if has_witness { found().transpose() } else { whole(descent::solve(&statement.system)?) }
}
