//! Nodes: tidy systems with a twist, a scope and symmetries, and the cases into which they divide.

mod case;
mod lifting;
mod scope;
mod stabiliser;
mod system;
mod term_maps;
mod tidy;
mod twist;
mod weights;

pub(crate) use case::{Case, Choice};
pub(crate) use lifting::Lifting;
pub(crate) use scope::{Child, Descent, Extent, Node, UNBOUNDED};
pub(crate) use stabiliser::Stabiliser;
pub(crate) use system::{AnySystem, Equations, Pair, Storable, TidySystem};
pub(crate) use term_maps::{TermMap, TermMaps};
pub(crate) use tidy::{Contradiction, Tidied, Tidier};
pub(crate) use twist::Twist;
