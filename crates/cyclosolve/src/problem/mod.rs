//! A problem as a value, and the questions about it that need no search.

pub(crate) mod evaluation;
mod numbers;
mod role;
mod statement;
mod values;

pub use role::{Role, RoleKind};

pub(crate) use evaluation::AtOrder;
pub use evaluation::Verdict;
pub(crate) use numbers::Numbers;
pub(crate) use statement::{Kind, Statement, Unknown};
pub use values::Values;
