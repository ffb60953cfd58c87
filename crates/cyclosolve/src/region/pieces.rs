//! From the lifts that meet a region to its maximal pieces, with their parameters' ranges.

use std::cmp::Reverse;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::orbits::{OrbitUnion, Permutations};
use super::periods::Region;
use crate::arith::{Int, Rational, add_multiple, as_fractions, denominator, dot};
use crate::closure::Closure;
use crate::lattice::Lattice;
use crate::polyhedra::{Condition, Flat, Frame, Polyhedron, Relation, range};
use crate::problem::Values;
use crate::support::{Refusal, Result, interrupt};
use crate::torus::{Coset, NaturalBasis, Polynomial};

/// A convex set of real angles: `point + Σ t_i·directions[i]` in units of π, for the rational t within `bounds`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Piece {
    /// The number of parameters. Their range has an interior.
    pub(crate) dimension: usize,
    pub(crate) point: Vec<Rational>,
    pub(crate) directions: Vec<Vec<Int>>,
    /// Conditions on the parameters, none implied by the others.
    pub(crate) bounds: Vec<Condition>,
    /// How many pieces the group makes of this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) orbit_size: Option<Int>,
    /// Those of the rational unknowns for which all of it is a solution.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) values: Option<Values>,
}

impl Piece {
    /// Pieces are listed by this key: the largest first, and then the simplest.
    pub(crate) fn place(&self) -> impl Ord + Send + use<> {
        (Reverse(self.dimension), denominator(&self.point), self.point.clone())
    }

    pub(crate) fn hull(&self) -> Flat {
        Flat::through(&self.point, &Lattice::spanned_by(self.point.len(), &self.directions).orthogonal().into())
    }
}

/// The most lifts that are listed for a bounded region. For an unbounded one the closure serves beyond far fewer.
const MAX_LIFTS: usize = 1_000_000;
const MAX_PERIODIC_LIFTS: usize = 10_000;
/// The most hyperplanes of one exclusion that are named among the bounds of a piece.
const MAX_CUTS: usize = 16;

impl Region {
    /// The maximal pieces on which no exclusion vanishes, or one of each orbit of a group that keeps the problem.
    /// The closure then needs only one entry of each orbit. It is `None` if the region is unbounded and they are many.
    pub(crate) fn pieces(
        &self,
        closure: &Closure,
        exclusions: &[&Polynomial],
        group: Option<&Permutations>,
    ) -> Result<Option<Vec<Piece>>> {
        let limit = if self.is_bounded { MAX_LIFTS } else { MAX_PERIODIC_LIFTS };
        let Some(OrbitUnion { members, mut representatives }) = self.orbits(closure, group, limit)? else {
            let message = format!(
                "the region has too many solutions to list (the limit is {MAX_LIFTS} points and families, before \
                 any symmetry): narrow it, or leave out the bounds to get them in compact form"
            );
            return if self.is_bounded { Err(Refusal::TooLarge(message)) } else { Ok(None) };
        };
        let mut families: Vec<Flat> = members.into_iter().filter(|flat| flat.dimension() > 0).collect();
        families.par_sort_unstable();
        representatives.par_sort_unstable();
        let families: Vec<&[Flat]> = families.chunk_by(|a, b| a.normals == b.normals).collect();
        let parallel = representatives.par_chunk_by(|a, b| a.0.normals == b.0.normals);
        let maximal = parallel.map(|flats| self.maximal(flats, &families, exclusions));
        let maximal = maximal.collect::<Result<Vec<_>, _>>()?.concat().into_par_iter();
        let pieces = maximal.map(|(flat, size)| self.piece(flat, group.map(|_| Int::from(*size)), exclusions));
        let mut pieces: Vec<Piece> = pieces.collect::<Result<_, _>>()?;
        pieces.par_sort_by_cached_key(Piece::place);
        Ok(Some(pieces))
    }

    /// The least closure that has these pieces, and their images under a group, among its lifts.
    pub(crate) fn closure_of(&self, pieces: &[Piece], group: Option<&Permutations>, field: Int) -> Result<Closure> {
        let mut hulls: Vec<Flat> = pieces.iter().map(|piece| piece.hull().modulo(&self.periods)).collect();
        if let Some(group) = group {
            let image = |flat: &Flat, g: usize| flat.permuted(&group.generators[g]).modulo(&self.periods);
            let images = group.orbit_union(&hulls, MAX_LIFTS, image, |_| ())?;
            hulls = Vec::from_iter(
                images.ok_or_else(|| Refusal::TooLarge("the solutions have too many images".into()))?.members,
            );
        }
        Closure::of(self.turn.len(), field, hulls.iter().map(|hull| hull.coset(&self.turn)).collect())
    }

    /// The orbits of the lifts. Without a group each is alone in its own, and only the families count as members.
    fn orbits(
        &self,
        closure: &Closure,
        group: Option<&Permutations>,
        limit: usize,
    ) -> Result<Option<OrbitUnion<Flat>>> {
        let Some(mut flats) = self.lifts(closure, limit)? else { return Ok(None) };
        flats.par_sort_unstable();
        flats.dedup();
        let Some(group) = group else {
            let members = flats.iter().filter(|flat| flat.dimension() > 0).cloned().collect();
            return Ok(Some(OrbitUnion {
                members,
                representatives: flats.into_iter().map(|flat| (flat, 1)).collect(),
            }));
        };
        // The member that is shown has its parameters early and plain, and then its small angles first.
        let plainness = |flat: &Flat| {
            let family = (flat.dimension() > 0).then(|| NaturalBasis::of(&flat.normals.orthogonal()).directions);
            let slopes = family.into_iter().flatten().flatten().map(|x| (!x.is_one(), x.abs(), x.is_negative()));
            (slopes.collect::<Vec<_>>(), flat.values.clone())
        };
        let image = |flat: &Flat, g: usize| flat.permuted(&group.generators[g]).modulo(&self.periods);
        group.orbit_union(&flats, limit, image, plainness)
    }

    /// Rule 39: those of some parallel flats that lie in no larger family and in the zeros of no exclusion.
    fn maximal<'a>(
        &self,
        flats: &'a [(Flat, usize)],
        families: &[&[Flat]],
        exclusions: &[&Polynomial],
    ) -> Result<Vec<&'a (Flat, usize)>> {
        let directions = flats[0].0.normals.orthogonal();
        let is_wider = |other: &Flat| {
            other.dimension() > directions.rank()
                && other.normals.rows().all(|normal| directions.rows().all(|row| dot(normal, row).is_zero()))
        };
        let wider: Vec<&[Flat]> = families.iter().copied().filter(|parallel| is_wider(&parallel[0])).collect();
        let stays = |flat: &Flat| {
            let point = flat.point();
            let holds = |parallel: &&[Flat]| {
                parallel.binary_search(&Flat::through(&point, &parallel[0].normals).modulo(&self.periods)).is_ok()
            };
            let is_excluded = |coset: Coset| exclusions.iter().any(|exclusion| exclusion.vanishes_on(&coset));
            !wider.iter().any(holds) && (exclusions.is_empty() || !is_excluded(flat.coset(&self.turn)))
        };
        let kept = flats.par_iter().filter(|(flat, _)| !interrupt::is_raised() && stays(flat)).collect();
        interrupt::check().map(|()| kept)
    }

    fn piece(&self, flat: &Flat, orbit_size: Option<Int>, exclusions: &[&Polynomial]) -> Result<Piece> {
        interrupt::check()?;
        let dimension = flat.dimension();
        if dimension == 0 {
            let (directions, bounds) = (Vec::new(), Vec::new());
            return Ok(Piece { dimension, point: flat.values.clone(), directions, bounds, orbit_size, values: None });
        }
        let basis = NaturalBasis::of(&flat.normals.orthogonal());
        let mut point = basis.base_point(flat.point());
        let reduced = Flat::through(&point, &Lattice::full(point.len()).into()).modulo(&self.periods).values;
        if basis.base_point(reduced.clone()) == reduced {
            point = reduced;
        }
        let mut directions = basis.directions;
        if let [direction] = &mut directions[..] {
            self.start_at_zero(&mut point, direction);
        }
        let frame = Frame::new(point, &directions);
        let mut conditions = frame.pull_back(&self.kept);
        let cuts: Vec<Condition> = exclusions.iter().flat_map(|f| self.cuts(f, &frame, &conditions)).collect();
        conditions.extend(cuts);
        let range = Polyhedron::of(dimension, &conditions)?.expect("the flat is the hull of a piece");
        Ok(Piece { dimension, point: frame.origin, directions, bounds: range.bounds, orbit_size, values: None })
    }

    /// Moves the parameter of a segment so that its range starts at 0, unless it would then cease to be an unknown.
    fn start_at_zero(&self, point: &mut [Rational], direction: &mut [Int]) {
        let frame = Frame::new(point.to_vec(), &[direction.to_vec()]);
        let [Some(low), Some(high)] = range(&frame.pull_back(&self.kept), &[Rational::ONE]) else { return };
        let (first, last) = (frame.at(std::slice::from_ref(&low)), frame.at(std::slice::from_ref(&high)));
        let starts =
            |end: &[Rational], slope: Int| end.iter().zip(&*direction).any(|(x, d)| x.is_zero() && *d == slope);
        if starts(&first, Int::ONE) || !direction.iter().any(Int::is_one) {
            add_multiple(point, &low, &as_fractions(direction));
        } else if starts(&last, -Int::ONE) {
            add_multiple(point, &high, &as_fractions(direction));
            direction.iter_mut().for_each(|x| *x = -&*x);
        }
    }

    /// The hyperplanes in which a binomial exclusion, such as a pole of a tangent, meets a piece, if they are few.
    fn cuts(&self, exclusion: &Polynomial, frame: &Frame, conditions: &[Condition]) -> Vec<Condition> {
        let Some((exponents, angle)) = exclusion.as_binomial() else { return Vec::new() };
        let form = Condition { coefficients: self.form_of(&exponents), constant: -angle, relation: Relation::NonZero };
        let form = frame.pull_back(&[form]).remove(0);
        let [Some(low), Some(high)] = range(conditions, &form.coefficients) else { return Vec::new() };
        let first = -(-(low + &form.constant)).floor();
        let count = ((high + &form.constant).floor() - &first + Int::ONE).to_usize().filter(|&n| n <= MAX_CUTS);
        let cut = |k| Condition { constant: &form.constant - Rational::from(&first + Int::from(k)), ..form.clone() };
        (0..count.unwrap_or(0)).map(cut).collect()
    }
}
