//! The symmetries of a system: maps y ↦ χ·y^M of the torus of its lattice of differences Λ, with M invertible and χ
//! of finite order, that take each equation to a multiple of an equation.

mod colours;
mod group;
mod images;
mod partitions;
mod refinement;
mod representatives;
mod routes;
mod spelling;
mod terms;
mod words;

pub(crate) use group::SymmetryGroup;
pub(crate) use refinement::{Coloured, StrongGenerators, checksum, mix, strong_generators};
pub(crate) use representatives::{of_orbits, up_to_subgroup, up_to_symmetry};
pub(crate) use routes::{Route, Routes};
pub(crate) use terms::is_kept_by;
pub(crate) use words::Word;
