//! Subgroups of Z^n: their Hermite and Smith forms, and short bases.

mod hermite;
mod reduction;
mod smith;

pub(crate) use hermite::{Lattice, inverse};
pub(crate) use reduction::{Effort, shorten, small_coordinates};
pub(crate) use smith::Smith;
