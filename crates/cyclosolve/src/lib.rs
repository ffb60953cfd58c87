//! All solutions in roots of unity of polynomial and trigonometric equations, exactly.
//!
//! Read a [`Problem`], and give it to a [`Solver`], which holds the limits and other settings. The [`Answer`] is a
//! finite list of torsion [`Coset`]s, each with its Galois conjugates. It can be asked for its points, orders and
//! components, written in several [`Format`]s, saved and loaded. Every failure is an [`Error`]: the library never
//! prints or exits, and an answer that is returned is complete.
//!
//! ```
//! use cyclosolve::{OrderBound, Problem, Solver};
//!
//! let problem = Problem::parse("cos(a) + cos(b) = 1/2 \n 0 < a < b < pi")?;
//! let answer = Solver::new().solve(&problem)?;
//! let points: Vec<_> = answer.points(&OrderBound::Any)?.collect::<Result<_, _>>()?;
//! assert!(points.iter().any(|point| point.to_string() == "a = pi/5, b = 3*pi/5"));
//! # Ok::<(), cyclosolve::Error>(())
//! ```

#![forbid(unsafe_code)]

// The layers, whose order `docs/architecture.md` gives.
mod answer;
mod api;
mod arith;
mod certificate;
mod closure;
mod descent;
mod lattice;
mod leroux;
mod polyhedra;
mod problem;
mod read;
mod region;
mod runtime;
mod support;
mod symmetry;
#[cfg(test)]
mod tests;
mod torus;
mod tuning;
mod verify;
mod write;

pub use answer::{
    Case, Congruence, Count, CountTerm, FixedFactor, IntegerFamily, Integers, MovingBinomial, PowerEquation,
};
pub use api::*;
pub use arith::{Int, ParseNumberError, Rational};
pub use closure::OrderBound;
pub use polyhedra::Relation;
pub use problem::{Role, RoleKind, Values, Verdict};
pub use read::Term;
#[cfg(fuzzing)]
pub use runtime::fuzz_checkpoint;
pub use runtime::{Cluster, Progress, Worker};
pub use torus::{Parametrisation, Symmetry};

/// The version of this library, as saved answers record it.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The pages of the manual that have examples in Rust.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/paper.md")]
#[doc = include_str!("../../../docs/questions.md")]
struct Manual;
