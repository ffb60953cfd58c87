//! The children of a node: by a split, a turn, further binomials, or a quotient.

use std::ops::Range;

use super::forms::{Classes, Values};
use super::node::{
    Child, Contradiction, Descent, Equations, Extent, Lifting, Node, Stabiliser, Storable, Tidied, Tidier, TidySystem,
    Twist, UNBOUNDED,
};
use super::shortcuts::{quotient, shrink};
use super::switches::{Shortcut, Switches};
use super::transcript::Transcript;
use crate::arith::{Int, Prime, dot, is_small_prime, primes};
use crate::lattice::{Lattice, inverse};
use crate::tuning;

/// Buffers for making children.
#[derive(Default)]
pub(crate) struct ChildBuilder<Z> {
    pub(crate) classes: Classes<Z>,
    tidier: Tidier<Z>,
    values: Vec<u32>,
    /// The node's terms, class by class.
    terms: Vec<u32>,
    /// The child's equations, as a class minus another one, which may be empty. Both are ranges in `terms`.
    plan: Vec<(Range<u32>, Range<u32>)>,
    transcript: Transcript,
    /// Whether a probe has refuted the child, and the transcript has the proof.
    is_refuted: bool,
}

/// The scope of a child; see [`Node`].
#[derive(Clone, Copy)]
struct Scope<'a> {
    bound: u64,
    /// The bound is a prime p, and only those solutions count whose order on the parent's Λ has the factor p^power.
    power: u32,
    /// The rank of the child's Λ at its isolated solutions, if only those count. A smaller Λ has none.
    isolated: Option<usize>,
    origin: Origin<'a>,
}

/// What is known of the leading forms of a child's duty on the parent's Λ.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// They are this form modulo the bound, and the child is its split.
    Split(&'a [u32]),
    /// The child has the parent's bound, and a part of its duty.
    Within(&'a Lifting),
    Other,
}

impl<Z: Storable> ChildBuilder<Z> {
    pub(crate) fn set(&mut self, switches: Switches) {
        (self.classes.switches, self.tidier.switches) = (switches, switches);
        (self.transcript, self.is_refuted) = (Transcript::new(switches.certifies), false);
    }

    /// What the checker needs to follow the making of this child. That of a node ends in a hole.
    pub(crate) fn transcript(&mut self, child: &Option<Child>) -> Transcript {
        let mut transcript = std::mem::take(&mut self.transcript);
        match child {
            None if self.is_refuted => &mut transcript,
            None => transcript.step("absurd"),
            Some(Child::Coset(_)) => transcript.step("leaf"),
            Some(Child::Node(_)) => transcript.hole(),
        };
        transcript
    }

    /// The node for a system with distinct exponents whose differences generate everything.
    pub(crate) fn root(
        &mut self,
        equations: &Equations<Z>,
        Extent { bound, isolated }: Extent,
        stabiliser: &Stabiliser,
        switches: Switches,
    ) -> Option<Child> {
        self.set(switches);
        self.tidier.start(&Lattice::with_tail(equations.width, 1), false);
        self.tidier.generates = true;
        let mut order: Vec<usize> = (0..equations.count()).collect();
        order.sort_by_key(|&equation| equations.range(equation).len());
        order.into_iter().try_for_each(|equation| self.tidier.add_equation(equations, equation)).ok()?;
        let scope = Scope { bound, power: 0, isolated: isolated.then_some(equations.width), origin: Origin::Other };
        self.finish(scope, || Twist::root(equations.width), |_| stabiliser.clone())
    }

    /// The child with further binomials.
    pub(crate) fn with_binomials(&mut self, system: &TidySystem<Z>, node: &Node, rows: &[Int]) -> Option<Child> {
        self.tidier.start(&system.binomials, node.bound == 2);
        for row in rows.chunks_exact(system.rank() + 1) {
            self.tidier.add_binomial(row.iter().map(Z::of_int)).ok()?;
        }
        self.with_own_equations(system, node, |binomials| node.stabiliser.of_binomials(binomials))
    }

    /// Rule 23: adds the node's equations to what has been started, and keeps its scope.
    fn with_own_equations(
        &mut self,
        system: &TidySystem<Z>,
        node: &Node,
        stabiliser: impl FnOnce(&Lattice<Z>) -> Stabiliser,
    ) -> Option<Child> {
        (0..system.equations.count())
            .try_for_each(|equation| self.tidier.add_equation(&system.equations, equation))
            .ok()?;
        let scope = Scope {
            bound: node.bound,
            power: node.bound_divides_order.into(),
            isolated: node.isolated.then_some(system.rank()),
            origin: Origin::Within(&node.lifting),
        };
        self.finish(scope, || node.twist.clone(), stabiliser)
    }

    /// Rule 49: the child with a further equation that follows from the others.
    pub(crate) fn with_equation(&mut self, system: &TidySystem<Z>, node: &Node, more: &Equations<Z>) -> Option<Child> {
        self.tidier.start(&system.binomials, false);
        self.tidier.add_equation(more, 0).ok()?;
        self.with_own_equations(system, node, |_| node.stabiliser.clone())
    }

    /// Rule 26: the child in which an equation is divided by binomials.
    pub(crate) fn quotient(
        &mut self,
        system: &TidySystem<Z>,
        node: &Node,
        divided: usize,
        rows: &[Int],
    ) -> Option<Child> {
        let rows: Vec<Z> = rows.iter().map(Z::of_int).collect();
        self.tidier.start(&system.binomials, false);
        quotient(&system.equations, divided, &rows).iter().for_each(|(e, c)| self.tidier.add_term(e, c, false));
        self.tidier.close().ok()?;
        let mut others = (0..system.equations.count()).filter(|&equation| equation != divided);
        others.try_for_each(|equation| self.tidier.add_equation(&system.equations, equation)).ok()?;
        let scope = Scope { bound: node.bound, power: 0, isolated: None, origin: Origin::Other };
        self.finish(scope, || node.twist.clone(), |_| node.stabiliser.of_factors(&rows))
    }

    /// Rules 1, 5 and 14: the child in which the classes of a space of forms vanish. Modulo 0 it is a flat.
    pub(crate) fn split(
        &mut self,
        system: &TidySystem<Z>,
        node: &Node,
        forms: &[Int],
        modulus: &Int,
        descent: &dyn Descent,
    ) -> Option<Child> {
        let (rank, count) = (system.rank(), forms.len() / system.rank());
        if let Some(p) = modulus.to_i64().filter(|&p| count == 1 && is_small_prime(p)).map(|p| p as u32) {
            return self.split_by_form(
                system,
                node,
                p,
                &forms.iter().map(|x| x.residue(p)).collect::<Vec<_>>(),
                descent,
            );
        }
        let (forms, divisor): (Vec<Z>, Z) = (forms.iter().map(Z::of_int).collect(), Z::of_int(modulus));
        let value = |form: &[Z], exponent: &[Z]| {
            if modulus.is_zero() { dot(form, exponent) } else { dot(form, exponent).modulo(&divisor) }
        };
        let exponents = || system.equations.exponents.chunks_exact(rank);
        let entries: Vec<Z> =
            forms.chunks_exact(rank).flat_map(|form| exponents().map(move |e| value(form, e))).collect();
        let values = Values { entries: &entries, length: system.equations.terms() };
        self.plan_classes(system, |classes, range| classes.sort(values, &system.equations.coefficients, range), None);
        let largest_prime = modulus.to_i64().map(i64::unsigned_abs).filter(|&word| word > 0);
        let bound = node.bound.min(largest_prime.unwrap_or(UNBOUNDED));
        self.write(system, node, bound, descent).ok()?;
        let is_flat = modulus.is_zero();
        let scope = Scope {
            bound,
            power: 0,
            isolated: Some(rank.saturating_sub(if is_flat { count } else { 0 })),
            origin: Origin::Other,
        };
        // A symmetry that keeps a flat's Λ keeps its directions, and the others are dropped with the change of basis.
        let stabiliser = |_: &Lattice<Z>| if is_flat { node.stabiliser.clone() } else { Stabiliser::default() };
        self.finish(scope, || node.twist.clone(), stabiliser)
    }

    /// Rules 3 and 23: the split of one form.
    fn split_by_form(
        &mut self,
        system: &TidySystem<Z>,
        node: &Node,
        p: u32,
        form: &[u32],
        descent: &dyn Descent,
    ) -> Option<Child> {
        // Where the form fills an equation, the turn covers the orders that p divides once.
        let fills = self.plan_form(system, node, p, form, None) == p && p > 2;
        let power = if fills && descent.switches().allow(Shortcut::Squares) { 2 } else { 0 };
        self.write(system, node, p.into(), descent).ok()?;
        let scope = Scope { bound: p.into(), power, isolated: Some(system.rank()), origin: Origin::Split(form) };
        self.finish(scope, || node.twist.clone(), |_| node.stabiliser.of_form(Prime::new(p), form))
    }

    /// Rule 4: the turn of one form.
    pub(crate) fn turn(
        &mut self,
        system: &TidySystem<Z>,
        node: &Node,
        p: u32,
        form: &[u32],
        descent: &dyn Descent,
    ) -> Option<Child> {
        self.plan_form(system, node, p, form, Some(p));
        let bound = primes::between(0, p - 1).next_back().unwrap_or(2).into();
        self.write(system, node, bound, descent).ok()?;
        let scope = Scope { bound, power: 0, isolated: Some(system.rank()), origin: Origin::Other };
        self.finish(scope, || node.twist.turned(p, form), |_| node.stabiliser.of_form(Prime::new(p), form))
    }

    /// Rule 28: tidies the planned equations. If they are many, the shortest few are first solved by
    /// themselves, which nearly always refutes the child. If they are very many, some more are tried next.
    fn write(
        &mut self,
        system: &TidySystem<Z>,
        node: &Node,
        bound: u64,
        descent: &dyn Descent,
    ) -> Result<(), Contradiction> {
        let length = |plan: &[(Range<u32>, Range<u32>)]| plan.iter().map(|(a, b)| a.len() + b.len()).sum::<usize>();
        // One long equation has about as few solutions as several.
        let are_long = self.plan.iter().all(|(a, b)| a.len() + b.len() >= tuning::LONE_PROBE_TERMS * system.rank());
        let (mut few, mut fraction, all) = (if are_long { 1 } else { system.rank() + 1 }, 2, length(&self.plan));
        let shortest_first = |(a, b): &(Range<u32>, Range<u32>)| {
            (u64::from(a.end - a.start + b.end - b.start) << 32) + u64::from(a.start)
        };
        while all >= descent.switches().threshold(tuning::PROBE_TERMS, 0)
            && descent.switches().allow(Shortcut::Probe)
            && few < self.plan.len()
            && fraction * length(self.plan.select_nth_unstable_by_key(few, shortest_first).0) <= all
        {
            self.plan[..few].sort_unstable_by_key(shortest_first);
            self.transcript.step("probe").number(few);
            for (class, _) in &self.plan[..if self.transcript.is_on() { few } else { 0 }] {
                self.transcript.number(self.plan.iter().filter(|other| other.0.start < class.start).count());
            }
            self.write_first(few, system, bound)?;
            let scope = Scope { bound, power: 0, isolated: None, origin: Origin::Other };
            let probe = self.finish(scope, || node.twist.clone(), |_| Stabiliser::default()).ok_or(Contradiction)?;
            if let Child::Node(part) = probe
                && let Some(proof) = descent.refutation(&part)
            {
                self.transcript.text += &proof.text;
                self.is_refuted = true;
                return Err(Contradiction);
            }
            self.transcript.text.clear();
            let growth = descent.switches().threshold(tuning::PROBE_GROWTH, (2, 1));
            (few, fraction) = (few * growth.0, growth.1);
        }
        self.plan.sort_unstable_by_key(shortest_first);
        self.write_first(self.plan.len(), system, bound)
    }

    fn plan_form(&mut self, system: &TidySystem<Z>, node: &Node, p: u32, form: &[u32], turn: Option<u32>) -> u32 {
        let (prime, mut values) = (Prime::new(p), std::mem::take(&mut self.values));
        values.clear();
        if let (Some([column]), [1]) = (node.columns(), form) {
            values.resize(system.equations.terms(), 0);
            column.residues(prime, &mut values);
        } else if form == [1] {
            values.extend(system.equations.exponents.iter().map(prime.residues()));
        } else {
            values.extend(
                system.equations.exponents.chunks_exact(system.rank()).map(|exponent| prime.value(form, exponent)),
            );
        }
        let sort = |classes: &mut Classes<Z>, range| {
            classes.sort_residues::<false>(p, &values, &system.equations.coefficients, range)
        };
        let most_classes = self.plan_classes(system, sort, turn);
        self.values = values;
        most_classes
    }

    /// Plans an equation for each class that `sort` finds. In a turn at p, an equation that fills
    /// all p classes gives their differences with one of them instead. Returns the largest number of classes.
    fn plan_classes(
        &mut self,
        system: &TidySystem<Z>,
        sort: impl Fn(&mut Classes<Z>, Range<usize>),
        turn: Option<u32>,
    ) -> u32 {
        let ChildBuilder { classes, terms, plan, .. } = self;
        let mut most_classes = 0;
        plan.clear();
        terms.clear();
        terms.resize(system.equations.terms(), 0);
        for range in system.equations.ranges() {
            sort(classes, range.clone());
            most_classes = most_classes.max(classes.count());
            let (first, mut start) = (plan.len(), range.start as u32);
            for class in &classes.classes {
                plan.push((start..start, 0..0));
                start += class.size;
            }
            for (term, &label) in range.zip(&classes.labels) {
                let members = &mut plan[first + label as usize].0;
                terms[members.end as usize] = term as u32;
                members.end += 1;
            }
            if turn == Some(classes.count()) {
                // Few odd terms give the most to parity, and few terms the shortest equations.
                let lightest = classes.classes.iter().enumerate().min_by_key(|(_, class)| (class.odd, class.size));
                let (common, _) = plan.swap_remove(first + lightest.map_or(0, |(k, _)| k));
                plan[first..].iter_mut().for_each(|equation| equation.1 = common.clone());
            }
        }
        most_classes
    }

    /// Starts the tidier with the first `count` planned equations.
    fn write_first(&mut self, count: usize, system: &TidySystem<Z>, bound: u64) -> Result<(), Contradiction> {
        self.tidier.start(&system.binomials, bound == 2);
        for (plus, minus) in &self.plan[..count] {
            for (class, negate) in [(plus, false), (minus, true)] {
                for &term in &self.terms[class.start as usize..class.end as usize] {
                    let term = term as usize;
                    self.tidier.add_term(system.equations.exponent(term), &system.equations.coefficients[term], negate);
                }
            }
            self.tidier.close()?;
        }
        Ok(())
    }

    /// Rules 23, 33 and 52: the child of the system being tidied. Its twist and stabiliser, in the parent's coordinates, are
    /// made only if it survives.
    fn finish(
        &mut self,
        Scope { bound, mut power, isolated, origin }: Scope,
        twist: impl FnOnce() -> Twist,
        stabiliser: impl FnOnce(&Lattice<Z>) -> Stabiliser,
    ) -> Option<Child> {
        let switches = self.tidier.switches;
        let (mut system, basis) = match self.tidier.finish(isolated.unwrap_or(0)).filter(|_| !Z::has_overflowed())? {
            Tidied::Binomials(binomials) => {
                let rows = binomials.rows().map(|row| row.iter().map(Z::to_int).collect());
                return Some(Child::Coset(twist().coset(rows)));
            }
            Tidied::System(system, basis) => (system, basis),
        };
        let (mut twist, mut stabiliser) = (twist(), stabiliser(self.tidier.binomials()));
        let mut lifting = match (origin, &basis) {
            (Origin::Split(form), Some(basis)) if switches.allow(Shortcut::Lifting) => {
                Lifting::of_split(Prime::new(bound as u32), form, basis)
            }
            (Origin::Within(lifting), None) => lifting.clone(),
            (Origin::Within(lifting), Some(basis)) => lifting.restricted(Prime::new(bound as u32), basis),
            _ => Lifting::default(),
        };
        if let Some(basis) = basis {
            // On a sublattice of finite index, the order is divided by a divisor of that index.
            for i in 0..basis.rank() {
                let mut pivot = basis.pivot(i).clone();
                while power > 0 && pivot.residue(bound as u32) == 0 {
                    (power, pivot) = (power - 1, pivot.div_exact(&Z::of(bound as i64)));
                }
            }
            (twist, stabiliser) = (twist.restricted(basis.rows()), stabiliser.restricted(basis.rows()));
        }
        if switches.allow(Shortcut::SmallCoordinates)
            && let Some(basis) = shrink(&mut system)
        {
            (twist, stabiliser) = (twist.restricted(basis.iter().map(Vec::as_slice)), Stabiliser::default());
            lifting = Lifting::default();
            if self.transcript.is_on() {
                self.transcript.step("rebase").rows(&basis).rows(inverse(&basis));
            }
        }
        let (system, bound_divides_order, isolated) = (Z::store(system), power > 0, isolated.is_some());
        let tables = Default::default();
        Some(Child::Node(
            Node { system, twist, bound, bound_divides_order, isolated, lifting, stabiliser, tables }.into(),
        ))
    }
}
