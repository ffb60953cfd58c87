//! Finite unions of torsion cosets: their normal form, their components and their points.

pub(crate) mod count;
mod entries;
mod expansion;
mod intersection;
mod listing;
mod maximal;
mod membership;
mod points;
mod scaled;
mod union;

pub(crate) use scaled::scaled_order;

pub(crate) use entries::{Closure, Orbits};
pub(crate) use intersection::intersections;
pub(crate) use listing::check_length;
pub(crate) use maximal::{FEW_COMPONENTS, LISTED, compact, few_components, maximal, maximal_preimages};
pub(crate) use membership::Membership;
pub use points::OrderBound;
pub(crate) use points::{OrderRange, Stream};
pub(crate) use union::{Holders, Union};
