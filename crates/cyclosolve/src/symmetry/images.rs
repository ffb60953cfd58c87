//! One image of a coset that depends only on its orbit, found without listing the orbit.

use rustc_hash::FxHashMap;

use super::group::{SymmetryGroup, compose, inverse};
use super::terms::TermsOnCoset;
use crate::arith::{Int, Scalar, in_words, least_unit};
use crate::support::{Result, interrupt};
use crate::torus::{Coset, MonomialMap};

pub(super) struct Image {
    pub(super) coset: Coset,
    pub(super) orbit_size: Int,
    /// The image is the preimage under this element.
    pub(super) element: Vec<u32>,
}

/// An image in the making: term k stands as term `sources[k]` does on the conjugate of the coset by `multiplier`.
struct Candidate<Z> {
    sources: Vec<u32>,
    multiplier: Z,
    /// How many elements of the levels so far lead to it.
    ways: Int,
}

/// Level by level, only the images are kept in which the base terms so far stand to each other in the way that comes
/// first. Later levels fix those terms, so the images left at the end are a set that the orbit determines. The
/// elements that lead to one of them are a coset of its stabiliser.
///
/// Images are told apart by how their terms stand, where that determines them, and otherwise as cosets.
pub(super) fn least_image(group: &SymmetryGroup, field: &Int, coset: &Coset) -> Result<Image> {
    let standing = group.terms.on(coset);
    let is_told_by_terms = group.terms.within_classes(&standing.leaders) == **coset.lattice();
    let image = |sources: &[u32]| {
        let map = MonomialMap::of_symmetry(&group.terms.symmetry(&inverse(sources)));
        map.preimage_once(coset).into_canonical(field)
    };
    let exactly = |sources: &[u32]| (!is_told_by_terms).then(|| image(sources));
    let in_words =
        standing.order.to_i64().and_then(|_| in_words(|| candidates::<i64>(group, field, &standing, &exactly)));
    let mut images: FxHashMap<Coset, (Int, Vec<u32>)> = FxHashMap::default();
    for (sources, ways) in in_words.unwrap_or_else(|| candidates::<Int>(group, field, &standing, &exactly)) {
        images.entry(image(&sources)).or_insert((Int::ZERO, sources)).0 += ways;
    }
    interrupt::check()?;
    let (coset, (ways, sources)) = images.into_iter().min().expect("some image comes first");
    Ok(Image { coset, orbit_size: group.order().div_exact(&ways), element: inverse(&sources) })
}

/// The sources and the ways of the images that are left at the end.
fn candidates<Z: Scalar>(
    group: &SymmetryGroup,
    field: &Int,
    TermsOnCoset { leaders, angles, order }: &TermsOnCoset,
    exactly: &dyn Fn(&[u32]) -> Option<Coset>,
) -> Vec<(Vec<u32>, Int)> {
    let (angles, order): (Vec<Z>, Z) = (angles.iter().map(Z::of_int).collect(), Z::of_int(order));
    let mut sizes = vec![0_u32; leaders.len()];
    leaders.iter().for_each(|&leader| sizes[leader as usize] += 1);
    let mut all = vec![Candidate { sources: (0..leaders.len() as u32).collect(), multiplier: Z::ONE, ways: Int::ONE }];
    // The ratios of the base terms so far have this order. The conjugations that keep them are 1 modulo `fixed`.
    let (mut so_far, mut fixed) = (Z::ONE, Z::of_int(&field.gcd(&order.to_int())));
    for (depth, level) in group.levels.iter().enumerate() {
        let (mut least, mut ties, mut known) = (None, Vec::new(), FxHashMap::default());
        for candidate in all.iter().take_while(|_| !interrupt::is_raised() && !Z::has_overflowed()) {
            let earlier: Vec<usize> =
                group.levels[..depth].iter().map(|level| candidate.sources[level.base as usize] as usize).collect();
            for element in &level.transversal {
                let term = candidate.sources[element[level.base as usize] as usize] as usize;
                let alike = earlier.iter().position(|&other| leaders[other] == leaders[term]).unwrap_or(depth);
                let ratio = angles[term]
                    .minus(&angles[*earlier.get(alike).unwrap_or(&term)])
                    .times(&candidate.multiplier)
                    .modulo(&order);
                let (both, numerator, multiplier) =
                    known.entry(ratio).or_insert_with_key(|ratio| lowest(ratio, &order, &so_far, &fixed));
                let key = Some((alike, sizes[leaders[term] as usize], both.clone(), numerator.clone()));
                if least.is_none() || key < least {
                    (least, _) = (key.clone(), ties.clear());
                }
                if key == least {
                    ties.push((candidate, element, multiplier.clone()));
                }
            }
        }
        let Some((_, _, both, _)) = least.filter(|_| !Z::has_overflowed()) else { break };
        (fixed, so_far) = (fixed.div_exact(&fixed.gcd(&both)).times(&both), both);
        let (mut next, mut places, is_alone) = (Vec::<Candidate<Z>>::new(), FxHashMap::default(), ties.len() == 1);
        for (candidate, element, multiplier) in ties {
            let (sources, multiplier) =
                (compose(&candidate.sources, element), candidate.multiplier.times(&multiplier).modulo(&order));
            let mut firsts = vec![u32::MAX; if is_alone { 0 } else { leaders.len() }];
            let standing = (0..firsts.len() as u32).zip(&sources).map(|(term, &source)| {
                let first = &mut firsts[leaders[source as usize] as usize];
                *first = term.min(*first);
                let ratio = angles[source as usize].minus(&angles[sources[*first as usize] as usize]);
                (*first, ratio.times(&multiplier).modulo(&order))
            });
            let place = *places.entry((standing.collect::<Vec<_>>(), exactly(&sources))).or_insert(next.len());
            if place == next.len() {
                next.push(Candidate { sources, multiplier, ways: Int::ZERO });
            }
            next[place].ways += &candidate.ways;
        }
        all = next;
    }
    all.into_iter().map(|candidate| (candidate.sources, candidate.ways)).collect()
}

/// For the angle `ratio / order`: the least common multiple of its denominator and `so_far`, the least numerator over
/// that among its conjugates by the units that are 1 modulo `fixed`, and a unit modulo the order that gives this.
fn lowest<Z: Scalar>(ratio: &Z, order: &Z, so_far: &Z, fixed: &Z) -> (Z, Z, Z) {
    let common = ratio.gcd(order);
    let (own, denominator) = (ratio.div_exact(&common), order.div_exact(&common));
    let (both, shared) = (so_far.div_exact(&so_far.gcd(&denominator)).times(&denominator), fixed.gcd(&denominator));
    let (least, free) = (least_unit(&own, &shared, &denominator), denominator.div_exact(&shared));
    // Solve (1 + fixed·t)·own ≡ least for t, modulo the denominator.
    let (_, inverse, _) = fixed.div_exact(&shared).times(&own).extended_gcd(&free);
    let t = least.minus(&own).div_exact(&shared).times(&inverse).modulo(&free);
    let multiplier = least_unit(&fixed.times(&t).plus(&Z::ONE), &fixed.times(&free), order);
    (both.clone(), least.times(&both.div_exact(&denominator)), multiplier)
}
