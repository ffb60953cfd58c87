//! One image of a coset that depends only on its orbit, found without listing the orbit.

use std::cmp::Reverse;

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

/// Level by level, only the images are kept in which the terms that are settled so far stand to each other in the way that comes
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

/// A candidate followed by an element of a transversal, and the multiplier of that.
type Tie<'a, Z> = (&'a Candidate<Z>, &'a [u32], Z);

/// What all images that are left agree on.
struct Agreement<'a, Z> {
    leaders: &'a [u32],
    /// For each term, its angle over that of its leader, and the size of its class.
    angles: Vec<Z>,
    sizes: Vec<u32>,
    /// The least denominator of these angles.
    order: Z,
    /// The conjugations that keep the ratios so far are 1 modulo this.
    fixed: Z,
    /// Of the terms that were compared, the first of each class.
    firsts: Vec<u32>,
}

impl<'a, Z: Scalar> Agreement<'a, Z> {
    fn new(TermsOnCoset { leaders, angles, order }: &'a TermsOnCoset, field: &Int) -> Self {
        let over_leader = |(angle, &leader): (&Int, &u32)| Z::of_int(&(angle - &angles[leader as usize]));
        let mut angles = Vec::from_iter(angles.iter().zip(leaders).map(over_leader));
        let common =
            angles.iter().fold(Z::of_int(order), |common, x| if common.is_one() { common } else { common.gcd(x) });
        angles.iter_mut().for_each(|angle| *angle = angle.div_exact(&common));
        let (order, mut sizes) = (Z::of_int(order).div_exact(&common), vec![0; leaders.len()]);
        leaders.iter().for_each(|&leader| sizes[leader as usize] += 1);
        let fixed = Z::of_int(&field.gcd(&order.to_int()));
        Agreement { leaders, angles, sizes, order, fixed, firsts: Vec::new() }
    }

    /// Keeps the images in which this term stands best: in the earliest class, else in a large one, and at the least angle.
    fn compare<'t>(&mut self, term: u32, all: impl Iterator<Item = Tie<'t, Z>>) -> Vec<Tie<'t, Z>> {
        let (mut least, mut ties, mut known) = (None, Vec::new(), FxHashMap::default());
        for (candidate, element, multiplier) in all {
            let source = |term: u32| candidate.sources[element[term as usize] as usize] as usize;
            let (own, leader) = (source(term), self.leaders[source(term)]);
            let alike = self.firsts.iter().position(|&first| self.leaders[source(first)] == leader);
            let ratio = alike.map_or(Z::ZERO, |k| self.angles[own].minus(&self.angles[source(self.firsts[k])]));
            let ratio = ratio.times(&multiplier).modulo(&self.order);
            let (denominator, numerator, factor) = match self.fixed == self.order || ratio.is_zero() {
                true => (Z::ONE, ratio, Z::ONE),
                false => known.entry(ratio).or_insert_with_key(|ratio| lowest(ratio, &self.order, &self.fixed)).clone(),
            };
            let key = Some((alike.unwrap_or(usize::MAX), Reverse(self.sizes[leader as usize]), denominator, numerator));
            if least.is_none() || key < least {
                (least, _) = (key.clone(), ties.clear());
            }
            if key == least {
                ties.push((candidate, element, multiplier.times(&factor).modulo(&self.order)));
            }
        }
        if let Some((alike, _, denominator, _)) = least {
            self.fixed = self.fixed.div_exact(&self.fixed.gcd(&denominator)).times(&denominator);
            self.firsts.extend((alike == usize::MAX).then_some(term));
        }
        ties
    }

    /// How all terms of an image stand: the first of each one's class, and its angle over that.
    fn standing(&self, sources: &[u32], multiplier: &Z) -> Vec<(u32, Z)> {
        let mut firsts = vec![u32::MAX; sources.len()];
        let standing = (0..).zip(sources).map(|(term, &source)| {
            let first = &mut firsts[self.leaders[source as usize] as usize];
            *first = u32::min(term, *first);
            let ratio = self.angles[source as usize].minus(&self.angles[sources[*first as usize] as usize]);
            (*first, if ratio.is_zero() { ratio } else { ratio.times(multiplier).modulo(&self.order) })
        });
        standing.collect()
    }
}

/// The sources and the ways of the images that are left at the end.
fn candidates<Z: Scalar>(
    group: &SymmetryGroup,
    field: &Int,
    standing: &TermsOnCoset,
    exactly: &dyn Fn(&[u32]) -> Option<Coset>,
) -> Vec<(Vec<u32>, Int)> {
    let mut agreement = Agreement::<Z>::new(standing, field);
    let identity = (0..standing.leaders.len() as u32).collect();
    let mut all = vec![Candidate { sources: identity, multiplier: Z::ONE, ways: Int::ONE }];
    for (depth, level) in group.levels.iter().enumerate() {
        let may_go_on = || !interrupt::is_raised() && !Z::has_overflowed();
        let products = all.iter().take_while(|_| may_go_on()).flat_map(|candidate| {
            level.transversal.iter().map(move |element| (candidate, &element[..], candidate.multiplier.clone()))
        });
        let mut ties = agreement.compare(level.base, products);
        for &term in &level.settled {
            if ties.len() > 1 || depth + 1 < group.levels.len() {
                ties = agreement.compare(term, ties.into_iter());
            }
        }
        let (mut next, mut places, is_alone) = (Vec::<Candidate<Z>>::new(), FxHashMap::default(), ties.len() == 1);
        for (candidate, element, multiplier) in ties.into_iter().take_while(|_| may_go_on()) {
            let sources = compose(&candidate.sources, element);
            let key = (!is_alone).then(|| (agreement.standing(&sources, &multiplier), exactly(&sources)));
            let place = *places.entry(key).or_insert(next.len());
            if place == next.len() {
                next.push(Candidate { sources, multiplier, ways: Int::ZERO });
            }
            next[place].ways += &candidate.ways;
        }
        all = next;
    }
    all.into_iter().map(|candidate| (candidate.sources, candidate.ways)).collect()
}

/// For the angle `ratio / order`: its denominator, the least numerator among its conjugates by the units that are 1
/// modulo `fixed`, and a unit modulo the order that gives this.
fn lowest<Z: Scalar>(ratio: &Z, order: &Z, fixed: &Z) -> (Z, Z, Z) {
    let common = ratio.gcd(order);
    let (own, denominator) = (ratio.div_exact(&common), order.div_exact(&common));
    let shared = fixed.gcd(&denominator);
    let (least, free) = (least_unit(&own, &shared, &denominator), denominator.div_exact(&shared));
    // Solve (1 + fixed·t)·own ≡ least for t, modulo the denominator.
    let (_, inverse, _) = fixed.div_exact(&shared).times(&own).extended_gcd(&free);
    let t = least.minus(&own).div_exact(&shared).times(&inverse).modulo(&free);
    let multiplier = least_unit(&fixed.times(&t).plus(&Z::ONE), &fixed.times(&free), order);
    (denominator, least, multiplier)
}
