//! Showing that a coset lies in a set that conjugation keeps, and listing the images of cosets (section 11).

use std::collections::BTreeSet;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::UnsignedAbs;

use crate::coset::Coset;
use crate::group::{Group, Map};
use crate::integer::{Int, Vector, bezout, extended, gcd, is_prime, least_unit, prime_to};
use crate::polynomial::{Polynomial, vanishes_on};
use crate::text::{Result, Text, need, require};

/// The images under a group of the conjugates of some cosets, together with the zeros of some polynomials.
pub struct Target<'a> {
    /// It has no letters if there are polynomials.
    pub group: &'a Group,
    pub nonzero: &'a [Polynomial],
    pub cosets: BTreeSet<Coset>,
    /// Whether the cosets are the claim's. Otherwise they are being collected.
    pub is_claimed: bool,
}

impl Target<'_> {
    pub fn cover(&mut self, text: &mut Text, coset: Coset) -> Result {
        let n = coset.unknowns();
        text.down(coset.0.rows.iter().flatten())?;
        match text.step(&["entry", "zero", "move", "widen", "cut", "lift", "root"])? {
            "entry" => {
                let is_new = self.cosets.insert(coset.least_conjugate());
                require(!(is_new && self.is_claimed), "a coset that must be covered is not an entry of the answer")?;
            }
            "zero" => {
                require(self.nonzero.iter().any(|f| vanishes_on(f, &coset)), "no exclusion vanishes on the coset")?
            }
            "move" => {
                let map = self.group.product(text.word()?)?;
                self.cover(text, need(coset.preimage(&map, n), "the image is empty")?)?;
            }
            "widen" => {
                let row = |v: Vector| Some(extended(&v, coset.angle(&v)?));
                let count = text.index(n + 1)?;
                let rows: Option<Vec<Vector>> =
                    text.items(count, |text| text.vector(n))?.into_iter().map(row).collect();
                let wider = rows.and_then(|rows| Coset::of(n, rows, coset.order()));
                self.cover(text, need(wider, "a monomial is not constant on the coset")?)?;
            }
            step => self.cut(step, text, &coset)?,
        }
        text.up()
    }

    /// Cuts the coset by the value of a monomial x^v whose power q is constant, and covers one part of each Galois
    /// orbit. With x^(qv) = exp(2πi·t/N), the values are the exp(2πi·(t + jN)/(qN)).
    fn cut(&mut self, step: &str, text: &mut Text, coset: &Coset) -> Result {
        let (v, q, order) = (text.vector(coset.unknowns())?, text.positive()?, coset.order());
        let t =
            need(coset.angle(&v.iter().map(|x| x * &q).collect::<Vector>()), "the power is not constant on the coset")?;
        let (mut numerator, mut parts) = (t.clone(), q.clone());
        if step == "lift" {
            require(prime_to(&q, order).is_one() && gcd(&t, &q).is_one(), "the parts need not be conjugate")?;
            parts = Int::ONE;
        } else if step == "root" {
            // One value has an order that divides N, and all the others are conjugate.
            let (common, inverse, _) = bezout(&q, order);
            require(common.is_one(), "the prime divides the order")?;
            prove_prime(text, &q)?;
            (numerator, parts) = (t * inverse * &q, 2.into());
        }
        while parts > Int::ZERO {
            let rows = coset.rows_times(q.clone()).chain([extended(&v, numerator.clone())]);
            self.cover(text, need(Coset::of(v.len(), rows, &(order * &q)), "a smaller power is constant")?)?;
            (numerator, parts) = (numerator + order, parts - 1);
        }
        Ok(())
    }
}

/// By trial division below 2^32, and otherwise by Pocklington's criterion, from a list of primes q with witnesses a.
fn prove_prime(text: &mut Text, n: &Int) -> Result {
    if let Ok(small) = u32::try_from(n) {
        return require(is_prime(small), "the number is not a prime");
    }
    let (ring, minus_one) = (ConstDivisor::new(n.unsigned_abs()), n - Int::ONE);
    let power = |a: &Int, exponent: &Int| Int::from(ring.reduce(a.clone()).pow(&exponent.unsigned_abs()).residue());
    let mut rest = minus_one.clone();
    text.down([n])?;
    for _ in 0..text.number::<usize>()? {
        let (q, a) = (text.positive()?, text.positive()?);
        require((&minus_one % &q).is_zero(), "the prime does not divide the number less 1")?;
        let is_witness = power(&a, &minus_one).is_one() && gcd(&(power(&a, &(&minus_one / &q)) - 1), n).is_one();
        require(is_witness, "the number is no witness")?;
        prove_prime(text, &q)?;
        rest = prime_to(&rest, &q);
    }
    require((minus_one / rest).pow(2) > *n, "too little of the number less 1 is factored")?;
    text.up()
}

/// Closes a set of least conjugates under invertible maps. The certificate pays for each new one with a `+`, and so
/// a short certificate cannot take long.
pub fn add_images(text: &mut Text, cosets: &mut BTreeSet<Coset>, generators: &[Map]) -> Result {
    let mut unexplored: Vec<Coset> = cosets.iter().filter(|_| !generators.is_empty()).cloned().collect();
    while let Some(coset) = unexplored.pop() {
        for image in generators.iter().filter_map(|map| coset.preimage(map, map.len())).map(Coset::least_conjugate) {
            if !cosets.contains(&image) {
                text.step(&["+"])?;
                cosets.insert(image.clone());
                unexplored.push(image);
            }
        }
    }
    text.step(&["."]).map(drop)
}

/// The intersections of a conjugate of one coset of each list, up to conjugation. Each is paid for with a `+`.
pub fn meet(text: &mut Text, left: &BTreeSet<Coset>, right: impl Iterator<Item = Coset>) -> Result<BTreeSet<Coset>> {
    let mut both = BTreeSet::new();
    for other in right {
        for coset in left {
            let common = gcd(coset.order(), other.order());
            let mut k = least_unit(Int::ONE, &Int::ONE, &common);
            while k <= common {
                text.step(&["+"])?;
                both.extend(
                    coset.meet(&other, &least_unit(k.clone(), &common, other.order())).map(Coset::least_conjugate),
                );
                k = least_unit(k + 1, &Int::ONE, &common);
            }
        }
    }
    text.step(&["."]).map(|_| both)
}
