//! The algebra against its naive twins.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use fastrand::Rng;

use super::effort;
use crate::coset::Coset;
use crate::integer::{Int, Vector, combination, extended, gcd, is_prime, largest_prime, prime_to};
use crate::lattice::{Lattice, coordinates_in};
use crate::polynomial::{Polynomial, vanishes_on};

fn vector(rng: &mut Rng, length: usize, reach: i64) -> Vector {
    (0..length).map(|_| rng.i64(-reach..=reach).into()).collect()
}

/// The points of order dividing 12 in two unknowns, by their angles times 12.
fn points(coset: Option<&Coset>) -> BTreeSet<[i64; 2]> {
    let holds = |coset: &Coset, point: &[i64; 2]| {
        let gap = |row: &Vector| (&row[0] * point[0] + &row[1] * point[1]) * coset.order() - &row[2] * 12;
        coset.0.rows.iter().all(|row| gap(row) % (coset.order() * 12) == Int::ZERO)
    };
    (0..144).map(|k| [k / 12, k % 12]).filter(|point| coset.is_some_and(|coset| holds(coset, point))).collect()
}

fn coset(rng: &mut Rng, order: i64) -> Coset {
    let rows: Vec<Vector> = (0..rng.usize(0..3)).map(|_| extended(&vector(rng, 2, 2), rng.i64(0..order))).collect();
    Coset::of(2, rows, &order.into()).unwrap_or_else(|| coset(rng, order))
}

#[test]
fn a_lattice_is_the_same_whatever_spans_it() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 * effort() {
        let rows: Vec<Vector> = (0..rng.usize(0..5)).map(|_| vector(&mut rng, 4, 6)).collect();
        let (lattice, inside) = (Lattice::of(rows.clone()), combination(&vector(&mut rng, 5, 3), &rows, 4));
        assert_eq!(Lattice::of([inside.clone()].into_iter().chain(rows.iter().rev().cloned())), lattice);
        assert_eq!(combination(&lattice.coordinates(&inside).unwrap(), &lattice.rows, 4), inside);
        assert!(lattice.rows.iter().all(|row| combination(&coordinates_in(&rows)(row).unwrap(), &rows, 4) == *row));
        let any = vector(&mut rng, 4, 3);
        let is_inside = Lattice::of(rows.iter().cloned().chain([any.clone()])) == lattice;
        assert_eq!([lattice.coordinates(&any).is_some(), coordinates_in(&rows)(&any).is_some()], [is_inside; 2]);
    }
}

#[test]
fn cosets_agree_with_their_points() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 * effort() {
        let (a, b, map) = (coset(&mut rng, 12), coset(&mut rng, 12), [(); 2].map(|()| vector(&mut rng, 3, 2)));
        let times_five = points(Some(&b)).iter().map(|point| point.map(|x| x * 5 % 12)).collect();
        assert_eq!(points(a.meet(&b, &5.into()).as_ref()), &points(Some(&a)) & &times_five);
        let image = |point: &[i64; 2]| {
            map.clone()
                .map(|row| i64::try_from(&row[0] * point[0] + &row[1] * point[1] + &row[2] * 6).unwrap().rem_euclid(12))
        };
        let own = points(Some(&a));
        let naive = (0..144).map(|k| [k / 12, k % 12]).filter(|point| own.contains(&image(point))).collect();
        assert_eq!(points(a.preimage(&map, 2).as_ref()), naive);
        let (signs, v) = (Coset::of(2, a.signs(), &2.into()).unwrap(), vector(&mut rng, 2, 4));
        let sign = |coset: &Coset| coset.angle(&v).filter(|t| t * 2 % coset.order() == Int::ZERO).map(|t| t.is_zero());
        assert_eq!(sign(&signs), sign(&a));
    }
}

#[test]
fn the_least_conjugate_is_the_least_of_all() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..500 * effort() {
        let order = rng.choice([8, 30, 36, 105]).unwrap();
        let own = coset(&mut rng, order);
        let units = (1..order).map(Int::from).filter(|k| gcd(k, &order.into()).is_one());
        let least = units.map(|k| Coset::of(2, own.rows_times(k), own.order()).unwrap()).min();
        assert_eq!(Some(own.least_conjugate()), least);
    }
}

/// At these small orders and coefficients, a sum that is not 0 is far from it.
#[test]
fn the_zero_test_agrees_with_floating_point() {
    let (mut rng, mut zeros) = (Rng::with_seed(4), 0);
    for _ in 0..4000 * effort() {
        let order = rng.choice([4, 6, 9, 10, 12, 15, 30, 42]).unwrap();
        let mut terms = Vec::new();
        for _ in 0..rng.usize(1..4) {
            let sides = rng.choice([2, 3, 5, 7]).filter(|sides| order % sides == 0).unwrap_or(1);
            let (start, free, c) = (rng.i64(0..order), rng.i64(0..2), rng.i64(-2..3));
            terms.extend((0..sides).map(|k| (start + k * order / sides, free, c)));
        }
        match rng.u8(0..4) {
            0 => _ = terms.pop(),
            1 => terms[0].1 ^= 1,
            _ => {}
        }
        let size = |class: i64| {
            let own = terms.iter().filter(|term| term.1 == class);
            let parts = own.map(|&(k, _, c)| ((TAU * k as f64 / order as f64).sin_cos(), c as f64));
            let (x, y) = parts.fold((0.0, 0.0), |(x, y), ((sin, cos), c)| (x + c * cos, y + c * sin));
            f64::hypot(x, y)
        };
        let f: Polynomial = terms.iter().map(|&(k, free, c)| (vec![k.into(), free.into()], c.into())).collect();
        let line = Coset::of(2, [vec![Int::ONE, Int::ZERO, Int::ONE]], &order.into()).unwrap();
        assert_eq!(vanishes_on(&f, &line), size(0) + size(1) < 1e-9, "{terms:?} at order {order}");
        zeros += u64::from(vanishes_on(&f, &line));
    }
    assert!(zeros > 400);
}

#[test]
fn primes_agree_with_trying_each_number() {
    for n in 1..600_u32 {
        let primes: Vec<u32> = (2..=n).filter(|&p| n % p == 0 && (2..p).all(|d| p % d != 0)).collect();
        assert_eq!((is_prime(n), largest_prime(&n.into())), (primes == [n], primes.last().map_or(1, |&p| p.into())));
        let part = (1..=n).rev().find(|d| n % d == 0 && d % 2 != 0 && d % 3 != 0).unwrap();
        assert_eq!(prime_to(&n.into(), &12.into()), part.into());
    }
    assert_eq!(largest_prime(&Int::from(65537).pow(3)), 1 << 16);
}
