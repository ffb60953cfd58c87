//! From the closure of the equations to the answer, and the questions that an answer settles.

mod bounded;
mod cases;
mod conditions;
mod count;
mod cyclotomic;
mod exclusions;
mod integers;
mod multiplicities;
mod outcome;
mod parametric;
mod questions;
mod rationals;
mod sieve;
mod specialised;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use sieve::Sieve;

pub(crate) use bounded::{any_solution, with_order_dividing, within_bound};
pub use cases::{Case, Congruence, PowerEquation};
pub(crate) use conditions::forbid_unwanted;
pub use count::{Count, CountTerm};
pub(crate) use cyclotomic::CyclotomicFactor;
pub use integers::{IntegerFamily, Integers};
pub(crate) use multiplicities::cyclotomic_factors;
pub(crate) use outcome::Outcome;
pub(crate) use parametric::ParametricAnswer;
pub use parametric::{FixedFactor, MovingBinomial};
