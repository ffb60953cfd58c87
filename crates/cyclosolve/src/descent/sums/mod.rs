//! Linear equations with many equal coefficients, solved by multisets in place of ordered tuples.
//!
//! A solution sorts the terms into minimal vanishing sums. These are built from [`parts`] of equal value, over the
//! [`roots`] of squarefree order, and [`entries`] puts them together.

mod entries;
mod parts;
mod roots;

pub(crate) use entries::LinearEquation;
pub(crate) use parts::Job;
