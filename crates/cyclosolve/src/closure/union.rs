//! A set of Galois orbits of cosets, arranged to tell quickly whether one of them holds a given coset.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arith::{Int, dot};
use crate::lattice::Lattice;
use crate::support::parallel;
use crate::torus::Coset;

/// It holds canonical conjugates.
pub(crate) struct Union {
    field: Int,
    parallels: Vec<Parallel>,
    places: FxHashMap<Arc<Lattice>, usize>,
}

/// The orbits of one lattice, whose cosets are parallel.
struct Parallel {
    lattice: Arc<Lattice>,
    orbits: FxHashSet<ByAngles>,
    /// A multiple of all their orders.
    exponent: Int,
}

/// A coset among others of its lattice, where hashing the lattice would be wasted.
#[derive(PartialEq, Eq)]
struct ByAngles(Coset);

impl Hash for ByAngles {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.order(), self.0.numerators()).hash(state);
    }
}

/// The sets of parallel orbits that can hold cosets of some one lattice.
pub(crate) struct Holders {
    /// Those whose lattice lies in it, with the coordinates of their rows.
    direct: Vec<(usize, Vec<Vec<Int>>)>,
    /// For each of them, its last row times the exponent of its orders, if the entries are small.
    last_rows: Vec<Option<Vec<i32>>>,
    /// Those whose lattice lies only in its saturation.
    spread: Vec<usize>,
}

impl Union {
    pub(crate) fn new(field: &Int) -> Union {
        Union { field: field.clone(), parallels: Vec::new(), places: FxHashMap::default() }
    }

    /// The stored orbit, if it is new. Stored orbits of one lattice share it.
    pub(crate) fn insert(&mut self, coset: Coset) -> Option<Coset> {
        let place = self.places.get(coset.lattice()).copied().unwrap_or_else(|| {
            let lattice = coset.lattice().clone();
            self.places.insert(lattice.clone(), self.parallels.len());
            self.parallels.push(Parallel { lattice, orbits: FxHashSet::default(), exponent: Int::ONE });
            self.parallels.len() - 1
        });
        let parallel = &mut self.parallels[place];
        let keyed = ByAngles(coset.sharing(&parallel.lattice));
        if parallel.orbits.contains(&keyed) {
            return None;
        }
        let coset = keyed.0.clone();
        if !coset.order().divides(&parallel.exponent) {
            parallel.exponent = parallel.exponent.lcm(coset.order());
        }
        parallel.orbits.insert(keyed);
        Some(coset)
    }

    pub(super) fn remove(&mut self, coset: &Coset) {
        if let Some(&place) = self.places.get(coset.lattice()) {
            self.parallels[place].orbits.remove(&ByAngles(coset.clone()));
        }
    }

    /// The holders for a lattice with this saturation, among the lattices of rank below `rank`.
    pub(crate) fn holders(&self, lattice: &Lattice, saturation: &Lattice, rank: usize) -> Holders {
        let (mut direct, mut spread, is_full) = (Vec::new(), Vec::new(), saturation.is_full());
        for (place, parallel) in self.parallels.iter().enumerate() {
            let is_inside = || is_full || parallel.lattice.rows().rev().all(|row| saturation.contains(row));
            if parallel.lattice.rank() < rank && parallel.lattice.has_pivots_among(saturation) && is_inside() {
                match parallel.lattice.rows().map(|row| lattice.coordinates(row)).collect() {
                    Some(coordinates) => direct.push((place, coordinates)),
                    None => spread.push(place),
                }
            }
        }
        let last_row = |(place, rows): &(usize, Vec<Vec<Int>>)| {
            let entry = |x: &Int| {
                (x * &self.parallels[*place].exponent).to_i64().and_then(|x| i16::try_from(x).ok()).map(i32::from)
            };
            rows.last()?.iter().map(entry).collect()
        };
        Holders { last_rows: direct.iter().map(last_row).collect(), direct, spread }
    }

    /// The lattices whose cosets may each hold some components of a coset, but not all.
    pub(super) fn cutting<'a>(&'a self, holders: &'a Holders) -> impl Iterator<Item = &'a Lattice> {
        holders.spread.iter().map(|&place| &*self.parallels[place].lattice)
    }

    /// Rule 35: whether a single conjugate of an orbit among the holders of the coset's lattice holds it.
    pub(super) fn covers(&self, holders: &Holders, coset: &Coset) -> bool {
        self.holder(holders, coset).is_some()
    }

    /// Rule 35: the lattice of such an orbit.
    pub(crate) fn holder(&self, holders: &Holders, coset: &Coset) -> Option<&Arc<Lattice>> {
        let small = |x: &Int| x.to_i64().filter(|&x| x < 1 << 30);
        let words = coset.numerators().iter().map(small).collect::<Option<Vec<i64>>>().zip(small(coset.order()));
        // Nearly every holder is refuted by the order of one monomial, which words can tell.
        let is_refuted = |row: &Option<Vec<i32>>| {
            row.as_ref().zip(words.as_ref()).is_some_and(|(row, (numerators, order))| {
                row.iter().zip(numerators).map(|(&a, x)| i64::from(a) * x).sum::<i64>() % order != 0
            })
        };
        let mut candidates =
            holders.direct.iter().zip(&holders.last_rows).filter(|(_, row)| !is_refuted(row)).map(|(holder, _)| holder);
        let found = candidates.find(|(place, rows)| {
            let parallel = &self.parallels[*place];
            let numerators = rows.iter().map(|row| dot(row, coset.numerators()));
            numerators.clone().all(|x| coset.order().divides(&(x * &parallel.exponent))) && {
                let widened = Coset::new(parallel.lattice.clone(), numerators.collect(), coset.order());
                parallel.orbits.contains(&ByAngles(widened.into_canonical(&self.field)))
            }
        });
        found.map(|(place, _)| &self.parallels[*place].lattice)
    }

    /// The orbits that may each hold some components of a coset, but not all, in their order.
    pub(crate) fn across(&self, holders: &Holders) -> Vec<&Coset> {
        let orbits = holders.spread.iter().flat_map(|&place| &self.parallels[place].orbits);
        let mut orbits: Vec<&Coset> = orbits.map(|orbit| &orbit.0).collect();
        orbits.sort_unstable();
        orbits
    }

    /// Whether the coset lies across several conjugates of one orbit among the holders of its lattice.
    pub(super) fn covers_across(&self, holders: &Holders, coset: &Coset) -> bool {
        // That takes an order with a square factor, which the primes that make up most orders rule out cheaply.
        const PRIMORIAL: i64 = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47;
        let parallels = holders.spread.iter().map(|&place| &self.parallels[place]);
        let mut orbits = parallels
            .filter(|parallel| !parallel.exponent.divides(&PRIMORIAL.into()))
            .flat_map(|parallel| &parallel.orbits);
        orbits.any(|orbit| coset.lies_in_orbit(&orbit.0, &self.field))
    }

    pub(super) fn into_sorted(mut self) -> Vec<Coset> {
        self.parallels.sort_unstable_by(|a, b| (a.lattice.rank(), &a.lattice).cmp(&(b.lattice.rank(), &b.lattice)));
        let lists =
            self.parallels.into_iter().map(|parallel| parallel.orbits.into_iter().map(|keyed| keyed.0).collect());
        let mut lists: Vec<Vec<Coset>> = lists.collect();
        parallel::for_each(&mut lists, |list| list.sort_unstable());
        lists.into_iter().flatten().collect()
    }
}
