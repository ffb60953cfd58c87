//! From the closure of a problem's equations to its answer.

use super::exclusions::without_zeros;
use super::integers::Integers;
use super::outcome::Outcome;
use super::parametric::ParametricAnswer;
use crate::arith::as_fractions;
use crate::closure::Closure;
use crate::descent::Search;
use crate::problem::Statement;
use crate::region::Region;
use crate::support::Result;
use crate::torus::Coset;

impl Outcome {
    /// Applies the exclusions and the region. Where there are none it costs nothing.
    ///
    /// The statement and closure of an outcome give that outcome again.
    pub(crate) fn new(statement: Statement, closure: Closure, complete: bool, up_to_symmetry: bool) -> Result<Outcome> {
        let mut outcome = Outcome::bare(statement, closure, complete, up_to_symmetry);
        if !outcome.statement.is_only_equations() {
            outcome.apply_conditions()?;
        }
        Ok(outcome)
    }

    /// The same, for a closure that may lack what misses the region.
    pub(crate) fn in_region_only(self, is_region_only: bool) -> Outcome {
        Outcome { is_region_only: is_region_only && self.bounded_pieces().is_some(), ..self }
    }

    /// The incomplete answer of a run that found nothing.
    pub(crate) fn of_nothing(statement: &Statement) -> Outcome {
        let (unknowns, field) = (statement.width(), statement.system.field());
        let closure = Closure { unknowns, field, cosets: Vec::new(), orbits: None };
        let parametric = statement.only_parameter().and_then(|_| ParametricAnswer::of(&closure).ok());
        let integers = statement.numbers.has_divisors.then(Integers::default);
        Outcome { parametric, integers, ..Outcome::bare(statement.clone(), closure, false, false) }
    }

    fn apply_conditions(&mut self) -> Result<()> {
        if self.closure.orbits.is_some() {
            self.closure = self.closure.expanded()?;
        }
        let groups = (!self.statement.numbers.rationals.is_empty()).then(|| self.apply_values()).transpose()?;
        let (statement, exclusions) = (&self.statement, self.statement.exclusions());
        if !exclusions.is_empty() && groups.is_none() {
            self.closure = without_zeros(&self.closure, &exclusions)?;
        }
        self.parametric = statement.only_parameter().map(|_| ParametricAnswer::of(&self.closure)).transpose()?;
        if statement.numbers.has_divisors {
            let whole = || vec![self.closure.clone()];
            self.integers =
                Some(Integers::of(statement, &groups.map_or_else(whole, |all| all.into_values().collect()))?);
            return Ok(());
        }
        let has_region = !statement.conditions.is_empty() || self.up_to_symmetry;
        if !statement.numbers.parameters.is_empty() || !has_region {
            return Ok(());
        } else if let Some(groups) = groups {
            return self.lift_with_values(groups);
        }
        let Some(region) = Region::of(statement)? else {
            self.pieces = Some(Vec::new());
            return Ok(());
        };
        if self.up_to_symmetry {
            self.permutations = Some(region.permutations(statement)?);
        }
        // Modulo the linear equations a permutation can keep the real solutions and not the system as it was given.
        let scale = |j: usize| &statement.unknowns[j].scale;
        if let Some(group) = &self.permutations
            && group.generators.iter().all(|g| (0..g.len()).all(|j| scale(j) == scale(g[j])))
            && (self.complete || statement.conditions.is_empty())
            && let Some(reduced) = group.reduce(&self.closure, statement.conditions.is_empty())?
        {
            self.closure = reduced;
        }
        if !statement.conditions.is_empty() {
            self.pieces = region.pieces(&self.closure, &exclusions, self.permutations.as_ref())?;
            if self.pieces.is_some() {
                self.periods = region.periods.iter().map(|period| as_fractions(period)).collect();
                self.deferred = region.deferred;
            } else {
                self.deferred = statement.conditions.clone();
            }
        }
        Ok(())
    }
}

/// Tells the search of the binomials on which an exclusion vanishes, or that miss a bounded region if only that is wanted.
pub(crate) fn forbid_unwanted(search: &mut Search, statement: &Statement, is_region_only: bool) -> Result<()> {
    let region =
        is_region_only.then(|| Region::of(statement)).transpose()?.flatten().filter(|region| region.is_bounded);
    let exclusions = statement.exclusions();
    search.forbid(&|exponents, angle| {
        let coset = Coset::of_binomials(exponents.len(), [(exponents.to_vec(), angle.clone())]);
        let is_excluded = coset.is_some_and(|coset| exclusions.iter().any(|f| f.vanishes_on(&coset)));
        Ok(is_excluded || region.as_ref().map_or(Ok(false), |region| region.misses(exponents, &angle))?)
    })
}
