//! Checking a saved answer against its problem, with no code from either search nor from the making of regions.
//!
//! That every entry solves the problem is proved in exact arithmetic. That no solution is missing is only searched
//! for, among all points up to some order, unless a certificate proves it.

mod cosets;
mod elimination;
mod grid;
mod numbers;
mod order;
mod pieces;
mod symmetry;
mod system;
#[cfg(test)]
mod tests;
mod work;

use std::fmt;

pub(crate) use self::system::is_system_of;
use self::work::{Stop, each_order};
use crate::answer::Outcome;
use crate::problem::Kind;
use crate::support::{Refusal, Result};

/// The search keeps a table as long as the order.
const LARGEST_ORDER: u64 = 1 << 24;

/// What a check of an answer found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    /// What is wrong with the answer, if anything was found.
    pub(crate) fault: Option<String>,
    /// Every point of the torus up to this order was tried.
    pub(crate) order: u64,
    entries: usize,
    up_to_symmetry: bool,
    excludes: bool,
    is_certified: bool,
    is_region_only: bool,
    has_unchecked_order: bool,
    /// How many pieces a region has, and up to which order its points were tried, if they were.
    region: Option<(usize, Option<u64>)>,
    /// Up to which number the integers that divide angles were tried.
    integers: Option<u32>,
}

impl Report {
    pub(crate) fn passed(&self) -> bool {
        self.fault.is_none()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(fault) = &self.fault {
            return write!(f, "{fault}");
        }
        let images = if self.up_to_symmetry { " and their images under the group" } else { "" };
        let except = if self.excludes { ", except where they are excluded" } else { "" };
        let Report { entries, order, .. } = self;
        writeln!(f, "Proved in exact arithmetic: all entries ({entries}){images} solve the equations{except}.")?;
        if let Some((pieces, _)) = self.region {
            writeln!(f, "Proved in exact arithmetic: all solutions in the region ({pieces}) meet the conditions too.")?;
        }
        if self.is_certified {
            writeln!(f, "Proved by the certificate: no solution of any order is missing from the entries.")?;
        } else if !self.is_region_only {
            writeln!(f, "Searched, not proved: no solution of order up to {order} is missing from the entries.")?;
        }
        match self.region {
            Some((_, Some(order))) => {
                writeln!(f, "Searched, not proved: none of order up to {order} is missing in the region.")?
            }
            Some((_, None)) => writeln!(f, "Not searched: the region, as it mixes angles with roots of unity.")?,
            None => {}
        }
        if let Some(bound) = self.integers {
            writeln!(
                f,
                "Searched, not proved: the integers up to {bound} are solutions exactly where the answer says so."
            )?;
        }
        if self.has_unchecked_order {
            writeln!(f, "Not checked: the order of the group, which moves too many monomials.")?;
        }
        f.write_str(match self.is_certified {
            true => "Checked: the system above is that of the problem, as it was read.",
            false => "This check says nothing about a missing solution of higher order.",
        })
    }
}

/// Checks an answer as it was saved. Every point of order up to `bound` is tried; with no bound, as many orders as a
/// fixed amount of work allows, and none of the torus if a certificate covers that.
pub(crate) fn verify(answer: &Outcome, bound: Option<u64>, is_certified: bool) -> Result<Report> {
    if bound.is_some_and(|bound| bound == 0 || bound > LARGEST_ORDER) {
        return Err(Refusal::Unsuitable(format!("the order to search up to must be from 1 to {LARGEST_ORDER}")));
    }
    let mut report = Report {
        fault: None,
        order: 0,
        entries: answer.closure.cosets.len(),
        up_to_symmetry: answer.closure.orbits.is_some(),
        excludes: !answer.statement.exclusions().is_empty(),
        is_certified,
        is_region_only: answer.is_region_only,
        region: None,
        integers: None,
        has_unchecked_order: false,
    };
    let mut check = || {
        let has_values = !answer.statement.numbers.rationals.is_empty();
        has_values.then(|| numbers::prove_values(answer)).transpose()?;
        let claim = (!has_values).then(|| cosets::Claim::prove(&answer.statement, &answer.closure)).transpose()?;
        let pieces = answer.bounded_pieces().filter(|_| !has_values);
        let pieces = pieces.map(|saved| pieces::Claim::prove(answer, saved)).transpose()?;
        report.has_unchecked_order = !order::check_orders(answer)?;
        if !answer.complete {
            return Err(Stop::Fault(
                "the answer is marked incomplete, though what it lists does solve the problem".into(),
            ));
        }
        let integers = answer.integers.as_ref();
        report.integers = integers.map(|integers| numbers::search_integers(&answer.statement, integers)).transpose()?;
        let Some(mut claim) = claim else {
            report.order = each_order(bound, |order, work| numbers::search_values(answer, order, work))?;
            return Ok(());
        };
        if (bound.is_some() || !is_certified) && !answer.is_region_only {
            report.order = each_order(bound, |order, work| claim.search(order, work))?;
        }
        let roots = answer.statement.unknowns.iter().any(|unknown| unknown.kind == Kind::Root);
        match (pieces, answer.bounded_pieces()) {
            (Some(_), Some(saved)) if roots => report.region = Some((saved.len(), None)),
            (Some(pieces), Some(saved)) => {
                pieces.has_isolated_points(claim.entries())?;
                let order = each_order(bound, |order, work| pieces.search(order, work))?;
                report.region = Some((saved.len(), Some(order)));
            }
            _ if integers.is_none() && pieces::are_due(&answer.statement)? => {
                return Err(Stop::Fault("the region is bounded, but the answer lists no solutions in it".into()));
            }
            _ => {}
        }
        Ok(())
    };
    match check() {
        Err(Stop::Refused(refusal)) => return Err(refusal),
        Err(Stop::Fault(fault)) => report.fault = Some(fault),
        Ok(()) | Err(Stop::Spent) => {}
    }
    Ok(report)
}

/// The whole answer from one up to symmetry, if it is short.
#[cfg(test)]
pub(crate) fn expanded(closure: &crate::closure::Closure) -> Option<crate::closure::Closure> {
    let Some(orbits) = &closure.orbits else { return Some(closure.clone()) };
    match symmetry::ClaimedGroup::new(orbits, closure).and_then(|group| group.expand(closure)) {
        Ok(all) => all,
        Err(stop) => panic!("{stop:?}"),
    }
}
