//! From the closure of the equations to the answer, and the questions that an answer settles.

mod bounded;
mod conditions;
mod cyclotomic;
mod exclusions;
mod multiplicities;
mod outcome;
mod parametric;
mod questions;
mod sieve;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use sieve::Sieve;

pub(crate) use bounded::{any_solution, with_order_dividing, within_bound};
pub(crate) use conditions::forbid_unwanted;
pub(crate) use cyclotomic::CyclotomicFactor;
pub(crate) use multiplicities::cyclotomic_factors;
pub(crate) use outcome::Outcome;
pub(crate) use parametric::ParametricAnswer;
pub use parametric::{FixedFactor, MovingBinomial};
