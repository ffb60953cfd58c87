//! From answers to text.

mod cases;
mod code;
mod count;
mod csv;
mod inline;
pub(crate) mod json;
mod labels;
mod latex;
mod notation;
mod numbers;
mod parametric;
mod remarks;
mod report;
mod rows;
mod svg;
mod symbols;
mod table;
mod text;
mod values;

pub(crate) use code::{gp, sage};
pub(crate) use csv::csv;
pub(crate) use inline::{coset, math, point};
pub(crate) use latex::latex;
pub(crate) use parametric::json as parameter;
pub(crate) use svg::svg;
pub(crate) use text::text;
