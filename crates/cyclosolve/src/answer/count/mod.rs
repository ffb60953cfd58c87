//! The number of solutions whose order divides N.
//!
//! Inclusion and exclusion write the solutions as a signed sum of [`cells`], which are cosets or rational [`polygon`]s. Each has
//! its number for any N, and its [`formula`].

mod cells;
mod formula;
mod polygon;

pub use formula::{Count, CountTerm};
