//! The descent, the default method. `docs/mathematics.md` proves that it misses nothing, rule by rule.
//!
//! Start at `plain.rs`, which is the theorem as a program. The rest is the same with every shortcut in [`switches`].
//! A [`node`] is a tidy system with its scope. [`forms`] finds the flats, signs and leading forms that it may have,
//! unless one of the [`shortcuts`] divides it sooner, and [`children`] makes a simpler node for each. A [`step`] does
//! a bounded part of this, and [`schedule`] does all steps, from the [`blocks`] of a system to its answer.

mod blocks;
mod children;
mod field;
mod forbidden;
mod forms;
mod gauss;
mod grid;
mod memory;
mod node;
#[cfg(test)]
mod plain;
mod rationals;
mod schedule;
mod shortcuts;
mod step;
mod substitution;
mod subsystems;
mod sums;
mod switches;
#[cfg(test)]
pub(crate) mod tests;
mod transcript;

pub(crate) use blocks::{Block, BlockRecord};
pub(crate) use field::{conductor_equations, with_w};
pub(crate) use forbidden::Forbidden;
pub(crate) use grid::Grid;
pub(crate) use rationals::cosets_for_all_values;
pub(crate) use schedule::{BY_SUBSTITUTION, Piece, Round, Search, WorkUnit, any_solution, solve, solve_within};
pub(crate) use substitution::{Fate, Frontier, Part, ShortEquation};
pub(crate) use switches::Switches;
pub(crate) use transcript::{HOLE, LEMMA, SYMMETRY, Transcript};
