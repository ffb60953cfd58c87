//! Which cosets have a point within the linear conditions of a problem.

use std::sync::Arc;

use super::outcome::Outcome;
use crate::closure::Closure;
use crate::problem::Statement;
use crate::region::Region;
use crate::support::Result;
use crate::torus::Coset;

/// A problem that has linear conditions, with its region unless that is empty.
#[derive(Clone)]
pub(crate) struct Sieve(Option<Arc<(Statement, Option<Region>)>>);

impl Sieve {
    pub(crate) fn of(outcome: &Outcome) -> Result<Sieve> {
        let statement = Some(&outcome.statement).filter(|statement| !statement.conditions.is_empty());
        statement.map(|statement| Ok(Arc::new((statement.clone(), Region::of(statement)?)))).transpose().map(Sieve)
    }

    /// For this one coset, without its conjugates.
    pub(crate) fn passes(&self, coset: &Coset) -> Result<bool> {
        let Some((statement, region)) = self.0.as_deref() else { return Ok(true) };
        let Some(region) = region else { return Ok(false) };
        let alone = Closure {
            unknowns: coset.unknowns(),
            field: coset.order().clone(),
            cosets: vec![coset.clone()],
            orbits: None,
        };
        // Too many pieces to list are some.
        Ok(region
            .pieces(&alone, &Vec::from_iter(&statement.without_values(statement.exclusions())), None)?
            .is_none_or(|pieces| !pieces.is_empty()))
    }
}
