//! The search for the flats, signs and leading forms that the solutions of a node can have.

mod classes;
mod dominance;
mod flats;
mod lines;
mod masks;
mod modular;
mod products;
mod search;
mod signs;
mod spaces;

pub(crate) use classes::{Classes, Values};
pub(crate) use search::FormSearch;
