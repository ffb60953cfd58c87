//! The answer to a problem with rational unknowns: each coset and piece with its values.

use std::collections::{BTreeMap, BTreeSet};

use super::exclusions::over_larger_field;
use super::outcome::Outcome;
use crate::arith::as_fractions;
use crate::closure::{Closure, LISTED, maximal};
use crate::descent::cosets_for_all_values;
use crate::polyhedra::Flat;
use crate::problem::{Statement, Values};
use crate::region::Region;
use crate::support::{Result, interrupt, parallel};
use crate::torus::{Coset, conductor};

impl Outcome {
    /// Solves a problem with rational unknowns.
    pub(crate) fn for_all_values(statement: Statement) -> Result<Outcome> {
        let (system, slot) = (&statement.system, |term: &_| statement.slot(term));
        let cosets = cosets_for_all_values(system, statement.numbers.rationals.len(), (statement.slots(), &slot))?;
        let closure = Closure { unknowns: statement.width(), field: system.field(), cosets, orbits: None };
        Outcome::new(statement, closure, true, false)
    }

    /// Rule 54: makes the entries from cosets that hold each solution together with its values, and gives the closure of each
    /// flat of values.
    pub(super) fn apply_values(&mut self) -> Result<BTreeMap<Flat, Closure>> {
        let statement = &self.statement;
        let field = self.closure.field.lcm(&conductor(&statement.nonzero_in_field()));
        let mut parts = BTreeSet::new();
        for coset in over_larger_field(&self.closure, &field)? {
            interrupt::check()?;
            match coset.component_count() <= LISTED.into() {
                true => parts.extend(coset.components().map(|part| part.into_canonical(&field))),
                false => _ = parts.insert(coset.into_canonical(&field)),
            }
        }
        let (parts, mut groups) = (Vec::from_iter(parts), BTreeMap::<Flat, Vec<Coset>>::new());
        let values = parallel::map(&parts, |part| interrupt::check().and_then(|()| statement.admitted_values(part)));
        for (part, values) in parts.iter().zip(values) {
            values?.into_iter().for_each(|values| groups.entry(values).or_default().push(part.clone()));
        }
        let mut entries = Vec::new();
        for (values, cosets) in &mut groups {
            *cosets = maximal(std::mem::take(cosets), &field, &[])?;
            entries.extend(cosets.iter().map(|coset| (coset.clone(), Values::of(values))));
        }
        entries.sort();
        (self.closure.cosets, self.values) = entries.into_iter().unzip();
        let closure = |cosets| Closure { unknowns: self.closure.unknowns, field: field.clone(), cosets, orbits: None };
        let groups = groups.into_iter().map(|(values, cosets)| (values, closure(cosets))).collect();
        self.closure.field = field;
        Ok(groups)
    }

    /// Rule 54: the pieces of each flat of values, but for those that have more values and so belong to another.
    pub(super) fn lift_with_values(&mut self, groups: BTreeMap<Flat, Closure>) -> Result<()> {
        let statement = &self.statement;
        let Some(region) = Region::of(statement)? else {
            self.pieces = Some(Vec::new());
            return Ok(());
        };
        let (exclusions, mut pieces) = (statement.without_values(statement.exclusions()), Vec::new());
        for (values, closure) in groups {
            let Some(own) = region.pieces(&closure, &Vec::from_iter(&exclusions), None)? else {
                self.deferred = statement.conditions.clone();
                return Ok(());
            };
            for mut piece in own {
                if statement.admitted_values(&piece.hull().coset(&region.turn))?.contains(&values) {
                    piece.values = Some(Values::of(&values));
                    pieces.push(piece);
                }
            }
        }
        pieces.sort_by_cached_key(|piece| piece.place());
        self.periods = region.periods.iter().map(|period| as_fractions(period)).collect();
        (self.pieces, self.deferred) = (Some(pieces), region.deferred);
        Ok(())
    }
}
