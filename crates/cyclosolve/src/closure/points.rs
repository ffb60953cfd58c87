//! The torsion points of a closure by their order: which orders there are, and the points as a stream.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::entries::Closure;
use super::membership::Membership;
use crate::arith::{Factorisation, Int, denominator};
use crate::lattice::{Lattice, Smith};
use crate::support::{Refusal, Result, interrupt};
use crate::torus::Coset;
use crate::tuning;

/// Items that are made on demand. After an interrupt they are errors.
pub(crate) type Stream<T> = Box<dyn Iterator<Item = Result<T>> + Send + Sync>;

/// Which points to list, by their order: the least n for which the n-th power of every root of unity is 1. An angle θ
/// counts as exp(iθ).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderBound {
    /// All of them. There must be finitely many.
    Any,
    /// Those whose order divides this.
    Dividing(Int),
    /// Those whose order is at most this, by increasing order.
    UpTo(Int),
}

/// The multiples of `least` that divide `greatest`; all multiples if `greatest` is 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct OrderRange {
    pub(crate) least: Int,
    pub(crate) greatest: Int,
}

impl OrderRange {
    pub(crate) fn contains(&self, order: &Int) -> bool {
        self.least.divides(order) && order.divides(&self.greatest)
    }

    /// The members up to a limit, in increasing order.
    pub(crate) fn up_to(&self, limit: &Int) -> Result<Stream<Int>> {
        let (least, ratio) = (self.least.clone(), self.greatest.div_exact(&self.least));
        let last = limit.div_floor(&least);
        if !ratio.is_zero() && last > tuning::ORDERS_ONE_BY_ONE.into() {
            let known = Factorisation::of(&ratio)?;
            if known.rest.is_one() {
                return Ok(Box::new(known.divisors().take_while(move |d| *d <= last).map(move |d| Ok(d * &least))));
            }
        }
        let last = if ratio.is_zero() { last } else { last.min(ratio.clone()) };
        let numbers = std::iter::successors(Some(Int::ONE), |d| Some(d + Int::ONE)).take_while(move |d| *d <= last);
        Ok(Box::new(
            numbers.filter_map(move |d| interrupt::check().map(|()| d.divides(&ratio).then(|| d * &least)).transpose()),
        ))
    }
}

impl Coset {
    /// The points of this one coset whose order divides `n`, which is positive.
    pub(crate) fn torsion(&self, n: &Int) -> Option<Coset> {
        if !self.order().divides(n) {
            return None;
        } else if self.lattice().is_full() {
            return Some(self.clone());
        }
        let full = Lattice::<Int>::full(self.unknowns());
        let multiples = full.rows().map(|unit| (unit.iter().map(|x| x * n).collect(), Int::ZERO));
        let own = self.lattice().rows().map(<[Int]>::to_vec).zip(self.numerators().iter().cloned());
        Coset::of_rows(self.unknowns(), multiples.chain(own), self.order())
    }

    /// The orders of the torsion points.
    ///
    /// In Smith coordinates the coset is a product of sets x^d = ω and whole circles. At a prime of the order of ω
    /// all x have the same order, and at any other every power up to that in d occurs. So the orders are a range.
    pub(crate) fn orders(&self) -> Result<OrderRange> {
        let finite = self.dimension() == 0;
        if self.component_count().is_one() {
            let least = self.order().clone();
            return Ok(OrderRange { greatest: if finite { least.clone() } else { Int::ZERO }, least });
        }
        let exponent = Smith::of(self.lattice()).invariants.pop().expect("the torus is connected");
        let some_multiple = denominator(&self.base_point()).lcm(&exponent);
        let mut least = some_multiple.div_exact(&some_multiple.part_prime_to(self.order()));
        let known = Factorisation::of(self.order())?;
        if !known.rest.is_one() {
            return Err(Refusal::TooLarge(format!("the order {} is too hard to factor", self.order())));
        }
        for (p, _) in known.primes {
            // Take out as many factors p as can go, by the binary digits of their number.
            let squares = std::iter::successors(Some(p), |q| Some(q * q)).take_while(|q| q.divides(&least));
            for power in squares.collect::<Vec<Int>>().into_iter().rev() {
                interrupt::check()?;
                if power.divides(&least) && self.torsion(&least.div_exact(&power)).is_some() {
                    least = least.div_exact(&power);
                }
            }
        }
        Ok(OrderRange { least, greatest: if finite { some_multiple } else { Int::ZERO } })
    }
}

impl Closure {
    /// The orders of the points of `cosets`, as a union of ranges of which none lies in another.
    pub(crate) fn orders(&self) -> Result<Vec<OrderRange>> {
        let all: BTreeSet<OrderRange> = self.cosets.iter().map(|c| c.orders()).collect::<Result<_, _>>()?;
        let wide: Vec<&OrderRange> = all.iter().filter(|range| range.least != range.greatest).collect();
        let inside = |inner: &OrderRange| {
            wide.iter().any(|&outer| outer != inner && outer.contains(&inner.least) && outer.contains(&inner.greatest))
        };
        Ok(all.iter().filter(|range| !inside(range)).cloned().collect())
    }

    /// The greatest order that a bound allows.
    pub(super) fn limit_of(&self, bound: &OrderBound) -> Result<Int> {
        match bound {
            OrderBound::Dividing(n) | OrderBound::UpTo(n) if *n < Int::ONE => {
                Err(Refusal::Unsuitable(format!("an order is a positive integer, and {n} is not")))
            }
            OrderBound::Dividing(n) | OrderBound::UpTo(n) => Ok(n.clone()),
            OrderBound::Any if self.cosets.iter().any(|coset| coset.dimension() > 0) => {
                Err(Refusal::TooLarge("there are infinitely many points: give a bound on their order".into()))
            }
            OrderBound::Any => Ok(self.orders()?.into_iter().map(|orders| orders.greatest).max().unwrap_or(Int::ONE)),
        }
    }

    /// The points of `cosets` and their conjugates with an order within the bound, each once, always in the same
    /// sequence. Each is found from an entry that holds it, so the work follows the number of points.
    pub(crate) fn points(&self, bound: &OrderBound) -> Result<Stream<Coset>> {
        let source = Arc::new(Source { closure: self.clone(), membership: Membership::new(self) });
        let limit = &self.limit_of(bound)?;
        if matches!(bound, OrderBound::Dividing(_)) {
            return Ok(source.points((0..self.cosets.len()).collect(), limit.clone()));
        }
        let mut ranges: BTreeMap<OrderRange, Vec<usize>> = BTreeMap::new();
        for (i, coset) in self.cosets.iter().enumerate().filter(|(_, coset)| coset.order() <= limit) {
            ranges.entry(coset.orders()?).or_default().push(i);
        }
        let mut schedule = Schedule::default();
        for (range, entries) in ranges {
            schedule.add(range.up_to(limit)?, entries)?;
        }
        Ok(Box::new(std::iter::from_fn(move || schedule.next_order().transpose()).flat_map(move |step| match step {
            Ok((order, entries)) => {
                let points = source.clone().points(entries, order.clone());
                Box::new(points.filter(move |point| point.as_ref().map_or(true, |point| *point.order() == order)))
            }
            Err(error) => Box::new(std::iter::once(Err(error))) as Stream<Coset>,
        })))
    }
}

/// What a stream of points reads from.
struct Source {
    closure: Closure,
    membership: Membership,
}

impl Source {
    /// The points of order dividing `n` whose first entry is among the given ones.
    fn points(self: Arc<Source>, entries: Vec<usize>, n: Int) -> Stream<Coset> {
        Box::new(entries.into_iter().flat_map(move |i| {
            let (source, entry) = (self.clone(), &self.closure.cosets[i]);
            // An entry that is one point lies in no other.
            let earlier = if entry.lattice().is_full() { 0 } else { i };
            // Either all conjugates have such points, or none has.
            let conjugates = entry.torsion(&n).map(|_| entry.conjugates(&self.closure.field)).into_iter().flatten();
            let n = n.clone();
            let points = conjugates.filter_map(move |conjugate| conjugate.torsion(&n)).flat_map(|all| all.components());
            points.filter_map(move |point| {
                let new = !source.membership.is_in_first(earlier, &point);
                interrupt::check().map(|()| new.then_some(point)).transpose()
            })
        }))
    }
}

/// Merges the increasing orders of several groups of entries.
#[derive(Default)]
struct Schedule {
    by_next_order: BTreeMap<Int, Vec<ComingOrders>>,
    current: Vec<ComingOrders>,
}

/// The orders still to come of some entries.
type ComingOrders = (Stream<Int>, Vec<usize>);

impl Schedule {
    fn add(&mut self, mut orders: Stream<Int>, entries: Vec<usize>) -> Result<()> {
        if let Some(next) = orders.next().transpose()? {
            self.by_next_order.entry(next).or_default().push((orders, entries));
        }
        Ok(())
    }

    /// The next order, with the entries that have points of it.
    fn next_order(&mut self) -> Result<Option<(Int, Vec<usize>)>> {
        // The groups of the last order move on only now, since finding a next divisor can be slow.
        while let Some((orders, entries)) = self.current.pop() {
            self.add(orders, entries)?;
        }
        let Some((order, groups)) = self.by_next_order.pop_first() else { return Ok(None) };
        let mut entries: Vec<usize> = groups.iter().flat_map(|group| &group.1).copied().collect();
        entries.sort_unstable();
        self.current = groups;
        Ok(Some((order, entries)))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::arith::Rational;
    use crate::closure::count::tests::{random_closure, unexpanded};
    use crate::support::{Flag, effort, interrupt};

    /// Every point of the torus whose order divides `n`.
    pub(crate) fn all_points(unknowns: usize, n: usize) -> impl Iterator<Item = Coset> {
        (0..n.pow(unknowns as u32)).map(move |k| {
            Coset::point(&(0..unknowns).map(|j| Rational::new(k / n.pow(j as u32) % n, n)).collect::<Vec<_>>())
        })
    }

    #[test]
    fn streams_and_orders_agree_with_trying_every_point() {
        let mut rng = fastrand::Rng::with_seed(14);
        for _ in 0..100 * effort() {
            let closure = random_closure(&mut rng);
            let limit = [0, 72, 18, 8][closure.unknowns];
            let stream = |bound| closure.points(&bound).unwrap().map(Result::unwrap).collect::<Vec<_>>();
            let (ranges, up_to) = (closure.orders().unwrap(), stream(OrderBound::UpTo(limit.into())));
            assert!(up_to.is_sorted_by_key(Coset::order) && up_to.iter().all(|point| *point.order() <= limit.into()));
            let sorted = |mut points: Vec<Coset>| {
                points.sort();
                points
            };
            for n in 1..=limit {
                let inside = |point: &Coset| closure.cosets.iter().any(|c| point.lies_in_orbit(c, &closure.field));
                let expected = sorted(all_points(closure.unknowns, n).filter(inside).collect());
                let n = Int::from(n);
                assert_eq!(sorted(stream(OrderBound::Dividing(n.clone()))), expected, "{closure:?}");
                assert_eq!(sorted(up_to.iter().filter(|p| p.order().divides(&n)).cloned().collect()), expected);
                let occurs = expected.iter().any(|point| *point.order() == n);
                assert_eq!(ranges.iter().any(|range| range.contains(&n)), occurs, "{n} in {closure:?}");
            }
        }
    }

    #[test]
    fn a_stream_with_huge_gaps_starts_at_once() {
        let googol = Int::from(10).pow(100);
        let closure = unexpanded(1, Int::ONE, Coset::of_binomials(1, [(vec![googol.clone()], Rational::HALF)]));
        let range = OrderRange { least: Int::TWO.pow(101), greatest: &googol * Int::TWO };
        assert_eq!(closure.orders(), Ok(vec![range]));
        let mut points = closure.points(&OrderBound::UpTo(googol)).unwrap();
        assert_eq!(points.next(), Some(Ok(Coset::point(&[Rational::new(1, Int::TWO.pow(101))]))));
        let flag = Flag::default();
        flag.raise();
        assert_eq!(interrupt::under(Some(flag), || points.next()), Some(Err(Refusal::Interrupted)));
    }
}
