//! Whether a sum of roots of unity is zero, in time polynomial in its terms and digits, and without factoring.

use super::coset::Coset;
use super::polynomial::{Polynomial, Term};
use crate::arith::{Int, dot, primes};

impl Polynomial {
    /// Whether the polynomial is zero at every point of this one coset.
    pub(crate) fn vanishes_on(&self, coset: &Coset) -> bool {
        self.cancels_on(coset, |term| term.coefficient.clone(), &mut |_| false)
    }

    /// Let the coefficient of each term be multiplied by the unknown rational number in its `slot`. These are linear forms in
    /// those numbers that are all 0 exactly if the polynomial vanishes on the coset. Further exponents are left aside.
    pub(crate) fn conditions_on(&self, coset: &Coset, slots: usize, slot: impl Fn(&Term) -> usize) -> Vec<Vec<Int>> {
        let form = |term: &Term| {
            let mut form = vec![Int::ZERO; slots];
            form[slot(term)] = term.coefficient.clone();
            form
        };
        let mut forms = Vec::new();
        self.cancels_on(coset, form, &mut |form| {
            forms.push(form);
            true
        });
        forms
    }

    /// Reduces the vanishing to that of sums of coefficients. Each that is not plainly 0 is shown to `rest`, until that refuses.
    fn cancels_on<C: Coefficient>(&self, coset: &Coset, coefficient: impl Fn(&Term) -> C, rest: Rest<C>) -> bool {
        // Monomials that differ modulo the lattice are distinct characters of the subgroup, hence independent on
        // the coset. So the terms of each class must cancel among themselves.
        let order = self.terms().iter().fold(coset.order().clone(), |order, t| order.lcm(t.phase.denominator()));
        let scale = order.div_exact(coset.order());
        let mut coordinates = Vec::new();
        let mut terms = Vec::with_capacity(self.terms().len());
        for term in self.terms() {
            let mut class = term.exponents[..coset.unknowns()].to_vec();
            coordinates.clear();
            coset.lattice().divide(&mut class, &mut coordinates);
            let phase = term.phase.numerator() * order.div_exact(term.phase.denominator());
            let power = (dot(&coordinates, coset.numerators()) * &scale + phase).modulo(&order);
            terms.push((class, power, term));
        }
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.chunk_by(|a, b| a.0 == b.0).all(|class| {
            sum_vanishes(
                class.iter().map(|(_, power, term)| (power.clone(), coefficient(term))).collect(),
                &order,
                rest,
            )
        })
    }
}

/// An integer, or a linear form with integer coefficients.
trait Coefficient: Clone {
    fn add(&mut self, other: &Self);
    fn negated(&self) -> Self;
    fn is_nothing(&self) -> bool;
}

impl Coefficient for Int {
    fn add(&mut self, other: &Int) {
        *self += other;
    }

    fn negated(&self) -> Int {
        -self
    }

    fn is_nothing(&self) -> bool {
        self.is_zero()
    }
}

impl Coefficient for Vec<Int> {
    fn add(&mut self, other: &Vec<Int>) {
        self.iter_mut().zip(other).for_each(|(x, y)| *x += y);
    }

    fn negated(&self) -> Vec<Int> {
        self.iter().map(|x| -x).collect()
    }

    fn is_nothing(&self) -> bool {
        self.iter().all(Int::is_zero)
    }
}

/// Pairs (k, c) that stand for Σ c·ζ^k, with ζ a root of unity whose order is given apart.
type Sum<C> = Vec<(Int, C)>;

/// Says whether a coefficient that must be 0 may be so.
type Rest<'a, C> = &'a mut dyn FnMut(C) -> bool;

/// Rule 37: whether the sum is zero when ζ has this order.
fn sum_vanishes<C: Coefficient>(sum: Sum<C>, order: &Int, rest: Rest<C>) -> bool {
    // In a minimal vanishing sum of at most N terms, the ratios of the roots have squarefree order with no prime
    // above N (Conway and Jones). So only those terms can cancel whose ratios have an order dividing `radical`.
    let primes: Vec<u32> = primes::up_to(sum.len()).into_iter().filter(|&p| order.residue(p) == 0).collect();
    let radical = primes.iter().fold(Int::ONE, |product, &p| product * Int::from(p));
    let step = order.div_exact(&radical);
    let mut terms: Vec<_> = sum.into_iter().map(|(k, c)| (k.modulo(&step), (k.div_floor(&step), c))).collect();
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms.chunk_by(|a, b| a.0 == b.0).all(|class| {
        squarefree_sum_vanishes(class.iter().map(|term| term.1.clone()).collect(), &radical, &primes, rest)
    })
}

/// Whether the sum is zero when the order of ζ is the product of the distinct, increasing `primes`.
///
/// Write it as Σ F_r·ζ_p^r with each F_r in the field of the other primes. It is zero exactly if all F_r are equal.
/// Comparing each with the shortest does not raise the sum of the squares of the lengths, so the work is polynomial.
fn squarefree_sum_vanishes<C: Coefficient>(mut sum: Sum<C>, order: &Int, primes: &[u32], rest: Rest<C>) -> bool {
    sum.iter_mut().for_each(|term| term.0 = term.0.modulo(order));
    sum.sort_by(|a, b| a.0.cmp(&b.0));
    sum.dedup_by(|next, kept| {
        let alike = next.0 == kept.0;
        if alike {
            kept.1.add(&next.1);
        }
        alike
    });
    sum.retain(|term| !term.1.is_nothing());
    let Some((&p, others)) = primes.split_last().filter(|_| sum.len() > 1) else {
        return sum.into_iter().all(|term| rest(term.1));
    };
    sum.sort_by_cached_key(|term| term.0.residue(p));
    let mut classes: Vec<&[(Int, C)]> = sum.chunk_by(|a, b| a.0.residue(p) == b.0.residue(p)).collect();
    classes.sort_by_key(|class| class.len());
    let shortest = if classes.len() == p as usize { classes.remove(0) } else { &[] };
    let order = order.div_exact(&p.into());
    classes.into_iter().all(|class| {
        let difference = class.iter().cloned().chain(shortest.iter().map(|(k, c)| (k.clone(), c.negated())));
        squarefree_sum_vanishes(difference.collect(), &order, others, rest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rational;
    use crate::support::effort;
    use crate::torus::coset::tests::random_coset;
    use crate::torus::polynomial::Term;

    /// Multiplies by X^(m/p) − 1 for each prime p of m, densely: this kills the roots of X^m − 1 of lower order.
    fn vanishes_densely(mut dense: Vec<i64>) -> bool {
        let m = dense.len();
        for p in primes::up_to(m).into_iter().map(|p| p as usize).filter(|p| m.is_multiple_of(*p)) {
            dense = (0..m).map(|k| dense[(k + m / p) % m] - dense[k]).collect();
        }
        dense.iter().all(|&c| c == 0)
    }

    #[test]
    fn sums_of_polygons_and_stray_terms_agree_with_dense_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(10);
        let mut seen = [0, 0];
        for _ in 0..3000 * effort() {
            let m: usize = rng.choice([1, 2, 4, 6, 9, 12, 30, 35, 60, 105, 180, 210]).unwrap();
            let mut dense = vec![0; m];
            for _ in 0..rng.usize(0..6) {
                let sides = rng.choice([1, 2, 2, 3, 3, 5, 5, 7, 7]).unwrap();
                let (start, c) = (rng.usize(0..m), rng.i64(-2..3));
                (0..sides).filter(|_| m.is_multiple_of(sides)).for_each(|k| dense[(start + k * m / sides) % m] += c);
            }
            let sum = dense.iter().enumerate().filter(|t| *t.1 != 0).map(|(k, &c)| (k.into(), c.into())).collect();
            let expected = vanishes_densely(dense.clone());
            assert_eq!(sum_vanishes(sum, &m.into(), &mut |_: Int| false), expected, "{dense:?}");
            seen[usize::from(expected)] += 1;
        }
        assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
    }

    #[test]
    fn a_huge_order_is_not_factored() {
        let semiprime = (Int::TWO.pow(521) - Int::ONE) * (Int::TWO.pow(607) - Int::ONE);
        let power = |e: Int| Term { exponents: vec![e], phase: Rational::ZERO, coefficient: Int::ONE };
        let f: Polynomial = (0..3).map(|k| power(&semiprime * Int::from(k))).collect();
        let at = |m: Int| f.vanishes_on(&Coset::point(&[Rational::new(1, m)]));
        assert!(at(&semiprime * Int::from(3)) && !at(&semiprime * Int::from(9)) && !at(semiprime.clone()));
    }

    #[test]
    fn a_binomial_vanishes_on_a_coset_exactly_if_its_monomial_has_that_angle() {
        let mut rng = fastrand::Rng::with_seed(11);
        let mut vanished = 0;
        for _ in 0..5000 * effort() {
            let coset = random_coset(&mut rng, 2);
            let exponents: Vec<Int> = (0..2).map(|_| rng.i32(-3..4).into()).collect();
            let angle = Rational::new(rng.i32(0..6), 6);
            let expected = coset.angle_of(&exponents) == Some(angle.clone());
            let f = Polynomial::from(vec![
                Term { exponents, phase: Rational::new(1, 7), coefficient: Int::ONE },
                Term { exponents: vec![Int::ZERO; 2], phase: angle + Rational::new(1, 7), coefficient: -Int::ONE },
            ]);
            assert_eq!(f.vanishes_on(&coset), expected);
            vanished += usize::from(expected);
        }
        assert!(vanished > 20);
    }
}
