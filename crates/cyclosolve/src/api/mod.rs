//! The public interface: thin methods over the layers below, and the plain data that they hand out.

mod answer;
mod coset;
mod error;
mod handles;
mod lists;
pub mod paper;
mod parts;
mod point;
mod problem;
mod questions;
mod solver;
mod verify;

pub use answer::Format;
pub use coset::Coset;
pub use error::{Error, ErrorKind};
pub use handles::{Answer, Problem};
pub use parts::{Bound, Factor, Group, Orders, Parametric, Piece};
pub use point::Point;
pub use problem::AtOrder;
pub use solver::{Method, Solver};
