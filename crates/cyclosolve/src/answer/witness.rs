//! One solution that meets every condition and exclusion.

use super::outcome::Outcome;
use crate::arith::{Rational, is_prime};
use crate::closure::Closure;
use crate::polyhedra::{Condition, Frame, point_by_slices};
use crate::region::{Piece, Region};
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, Parametrisation};

impl Outcome {
    /// A solution, if there is any, as the real number of turns of each coordinate of the system.
    pub(crate) fn witness(&self) -> Result<Option<Vec<Rational>>> {
        let Some(region) = Region::of(&self.statement)? else { return Ok(None) };
        let Some(piece) = self.simplest_piece(&region)? else { return Ok(None) };
        let in_turns = |point: &[Rational]| -> Vec<Rational> {
            point.iter().zip(&region.turn).map(|(x, turn)| x.over(&turn.clone().into())).collect()
        };
        let (family, exclusions) = (Frame::new(piece.point, &piece.directions), self.statement.exclusions());
        let is_allowed = |parameters: &[Rational]| {
            let point = Coset::point(&in_turns(&family.at(parameters)));
            !exclusions.iter().any(|exclusion| exclusion.vanishes_on(&point))
        };
        let point = family.at(&sample(piece.dimension, &piece.bounds, is_allowed)?);

        Ok(Some(in_turns(&region.moved_inside(&point, &region.inward()?))))
    }

    fn simplest_piece(&self, region: &Region) -> Result<Option<Piece>> {
        let simplest = |pieces: &[Piece]| pieces.iter().min_by_key(|piece| piece.dimension).cloned();
        if let Some(pieces) = &self.pieces {
            return Ok(simplest(pieces));
        }
        if self.statement.conditions.is_empty() {
            let coset = self.closure.cosets.iter().min_by_key(|coset| (coset.dimension(), coset.order()));
            return Ok(coset.map(Parametrisation::of).map(|Parametrisation { point, directions, .. }| Piece {
                dimension: directions.len(),
                point: point.iter().zip(&region.turn).map(|(x, turn)| x * Rational::from(turn.clone())).collect(),
                directions: directions
                    .iter()
                    .map(|d| d.iter().zip(&region.turn).map(|(x, l)| x * l).collect())
                    .collect(),
                bounds: Vec::new(),
                orbit_size: None,
                values: None,
            }));
        }
        // There were too many pieces to list, so the components are lifted one at a time.
        for component in self.closure.components()? {
            let (unknowns, field) = (self.closure.unknowns, self.closure.field.clone());
            let part = Closure { unknowns, field, cosets: vec![component?], orbits: None };
            let pieces = region.pieces(&part, &self.statement.exclusions(), None)?;
            let message = "one family of solutions meets the region in too many pieces: narrow the region";
            if let Some(piece) = simplest(&pieces.ok_or_else(|| Refusal::TooLarge(message.into()))?) {
                return Ok(Some(piece));
            }
        }
        Ok(None)
    }
}

/// A point of a polyhedron with an interior, outside finitely many families of parallel hyperplanes that `accepts`
/// refuses. Each coordinate brings a new prime into the denominator, and large primes avoid all such families.
fn sample(width: usize, bounds: &[Condition], accepts: impl Fn(&[Rational]) -> bool) -> Result<Vec<Rational>> {
    let mut shares = (2u64..).filter(|&p| is_prime(p)).map(|p| Rational::new(1, p));
    let mut point = vec![Rational::ZERO; width];
    while !(bounds.iter().all(|bound| bound.holds_at(&point)) && accepts(&point)) {
        point =
            point_by_slices(width, bounds, |ends| match (ends, shares.next().expect("the primes never run out")) {
                ([Some(low), Some(high)], share) => (high - &low) * share + low,
                ([None, Some(high)], share) => high - share,
                ([low, None], share) => low.unwrap_or(Rational::ZERO) + share,
            })?;
        interrupt::check()?;
    }
    Ok(point)
}
