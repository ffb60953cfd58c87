//! Ways to divide or simplify a node without searching its forms.

mod boxed;
mod branches;
mod coordinates;
mod dense;
mod elimination;
mod factors;
mod fields;
mod resultants;
mod short;

pub(crate) use branches::branch_on_binomials;
pub(crate) use coordinates::shrink;
pub(crate) use dense::{branch_on_orders, is_whole, solutions_of_orders};
pub(crate) use elimination::eliminated;
pub(crate) use factors::quotient;
pub(crate) use resultants::branch_on_first_unknown;
pub(crate) use short::{LinearSolutions, Remembering, linear_equation};
