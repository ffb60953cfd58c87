//! Doing all steps: in any order, on any number of threads and machines, with pauses.

mod frontier;
mod lemmas;
mod search;
mod subsystems;
mod unit;

pub(crate) use frontier::BY_SUBSTITUTION;
pub(crate) use search::{Piece, Round, Search, any_solution, solve, solve_within};

pub(crate) use unit::WorkUnit;

pub(super) mod walk;
