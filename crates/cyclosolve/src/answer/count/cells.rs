//! The solutions as a signed sum of cosets, or of polygons of real angles.

use std::collections::BTreeMap;

use super::formula::{Count, Terms, too_long};
use super::polygon::Polygon;
use crate::answer::outcome::Outcome;
use crate::arith::{Factorisation, Int, Rational, as_fractions};
use crate::closure::Closure;
use crate::descent;
use crate::lattice::Lattice;
use crate::polyhedra::{Condition, Flat, Polyhedron, Relation};
use crate::problem::{Kind, Statement};
use crate::region::Region;
use crate::support::{Refusal, Result, interrupt, parallel};
use crate::torus::{Coset, Polynomial, System};

/// Each set with its weight. The weights of those through a point add up to 1 for a solution, and otherwise to 0.
enum Cells {
    Cosets(BTreeMap<Coset, Int>),
    Polygons(Vec<(Polygon, Int)>),
}

impl Outcome {
    /// The formula for every N.
    pub(crate) fn count(&self) -> Result<Count> {
        let (mut terms, scales) = (Terms::default(), self.statement.scales());
        match self.cells()? {
            Cells::Cosets(cells) => {
                cells.iter().try_for_each(|(coset, weight)| add_coset(&mut terms, coset, &scales, weight))?
            }
            Cells::Polygons(cells) => {
                cells.iter().try_for_each(|(polygon, weight)| polygon.add_to(&mut terms, weight))?
            }
        }
        let periodic = self.statement.unknowns.iter().filter(|_| self.statement.conditions.is_empty());
        terms.into_count(periodic.filter(|unknown| !unknown.scale.is_one()).cloned().collect())
    }

    /// The number for one positive N.
    pub(crate) fn count_dividing(&self, n: &Int) -> Result<Int> {
        let scales = self.statement.scales();
        let checked = |number: Int| interrupt::check().map(|()| number);
        match self.cells()? {
            Cells::Cosets(cells) => {
                cells.iter().map(|(coset, weight)| checked(points(coset, &scales, n) * weight)).sum()
            }
            Cells::Polygons(cells) => cells.iter().map(|(polygon, weight)| checked(polygon.points(n) * weight)).sum(),
        }
    }

    fn cells(&self) -> Result<Cells> {
        let closure = self.whole_closure("the count")?;
        if self.statement.conditions.is_empty() {
            coset_cells(&self.statement, closure).map(Cells::Cosets)
        } else {
            polygon_cells(&self.statement, closure).map(Cells::Polygons)
        }
    }
}

/// Rule 57: adds a set without some others, each of whose parts is taken away in the first that holds it.
fn add_outside<T: Ord + Clone>(
    cells: &mut BTreeMap<T, Int>,
    (whole, weight): (&T, &Int),
    others: &[T],
    meet: &(impl Fn(&T, &T) -> Result<Option<(usize, T)>> + Sync),
) -> Result<()> {
    let mut parts = Vec::new();
    for other in others {
        interrupt::check()?;
        match meet(whole, other)? {
            Some((_, part)) if part == *whole => return Ok(()),
            part => parts.extend(part),
        }
    }
    // With the largest first, a part inside another ends at once.
    parts.sort();
    parts.dedup();
    let parts = Vec::from_iter(parts.into_iter().map(|(_, part)| part));
    *cells.entry(whole.clone()).or_default() += weight;
    (0..parts.len()).try_for_each(|k| add_outside(cells, (&parts[k], &-weight), &parts[..k], meet))
}

/// The sum over the members, each of them with a weight and without the first so many others. `meet` gives an intersection
/// with its codimension.
fn union<T: Ord + Clone + Send + Sync>(
    members: &[(T, Int, usize)],
    others: &[T],
    meet: impl Fn(&T, &T) -> Result<Option<(usize, T)>> + Sync,
) -> Result<BTreeMap<T, Int>> {
    let own = |(member, weight, count): &(T, Int, usize)| {
        let mut cells = BTreeMap::new();
        add_outside(&mut cells, (member, weight), &others[..*count], &meet).map(|()| cells)
    };
    let mut all = BTreeMap::<T, Int>::new();
    for cells in parallel::map(members, own) {
        cells?.into_iter().for_each(|(cell, weight)| *all.entry(cell).or_default() += weight);
    }
    all.retain(|_, weight| !weight.is_zero());
    Ok(all)
}

/// For each exclusion, a closure that has its zeros among the solutions. No isolated solution is such a zero.
fn zeros(statement: &Statement, closure: &Closure) -> Result<Vec<Closure>> {
    let of = |g: Polynomial| {
        let own = if g.as_binomial().is_some() { &[][..] } else { &statement.system.equations };
        descent::solve(&System { unknowns: closure.unknowns, equations: [own, &[g]].concat() })
    };
    let has_families = closure.cosets.iter().any(|coset| coset.dimension() > 0);
    statement.nonzero_in_field().into_iter().filter(|_| has_families).map(of).collect()
}

fn coset_cells(statement: &Statement, closure: &Closure) -> Result<BTreeMap<Coset, Int>> {
    let conjugates =
        |closure: &Closure| Vec::from_iter(closure.cosets.iter().flat_map(|c| c.conjugates(&closure.field)));
    let (mut others, mut members) =
        (Vec::from_iter(zeros(statement, closure)?.iter().flat_map(conjugates)), Vec::new());
    for coset in &closure.cosets {
        interrupt::check()?;
        // Conjugates are disjoint, and the earlier entries and the zeros treat them all alike.
        let is_point = coset.lattice().is_full();
        members.push((coset.clone(), coset.conjugate_count(&closure.field)?, if is_point { 0 } else { others.len() }));
        others.extend(coset.conjugates(&closure.field).take_while(|_| !is_point && !interrupt::is_raised()));
    }
    union(&members, &others, |a: &Coset, b: &Coset| Ok(a.intersection(b).map(|both| (both.lattice().rank(), both))))
}

fn polygon_cells(statement: &Statement, closure: &Closure) -> Result<Vec<(Polygon, Int)>> {
    // A root of unity counts once, as an angle from 0 to below a whole turn.
    let (width, mut boxed) = (closure.unknowns, statement.clone());
    for (unit, unknown) in Lattice::full(width).rows().zip(&mut boxed.unknowns).filter(|(_, u)| u.kind == Kind::Root) {
        let low =
            Condition { coefficients: as_fractions(unit), constant: Rational::ZERO, relation: Relation::NonNegative };
        boxed.conditions.extend([Condition { constant: Int::TWO.into(), ..low.negated(Relation::Positive) }, low]);
        unknown.kind = Kind::Fraction;
    }
    let Some(region) = Region::of(&boxed)? else { return Ok(Vec::new()) };
    if !region.is_bounded {
        let message = "a count needs conditions that bound every angle, or no linear condition at all";
        return Err(Refusal::Unsuitable(message.into()));
    }
    let hulls = |closure: &Closure, exclusions: &[&Polynomial]| -> Result<Vec<Flat>> {
        Ok(region.pieces(closure, exclusions, None)?.iter().flatten().map(|piece| piece.hull()).collect())
    };
    let own = hulls(closure, &statement.exclusions())?;
    if let Some(large) = own.iter().find(|flat| flat.dimension() > 2) {
        return Err(Refusal::Unsuitable(format!(
            "in a region, a count needs families of dimension at most 2, and one has dimension {}",
            large.dimension()
        )));
    }
    let (cuts, conditions): (Vec<_>, Vec<_>) =
        boxed.conditions.iter().cloned().partition(|condition| condition.relation == Relation::NonZero);
    let mut others = Vec::from_iter(cuts.iter().filter_map(|cut| Flat::solving(width, [cut.integer_row()])));
    for zeros in zeros(statement, closure)? {
        others.extend(hulls(&zeros, &[])?);
    }
    let before = others.len();
    let member =
        |(k, flat): (usize, &Flat)| (flat.clone(), Int::ONE, if flat.dimension() == 0 { 0 } else { before + k });
    let members = Vec::from_iter(own.iter().enumerate().map(member));
    others.extend(own);
    let meet = |a: &Flat, b: &Flat| {
        let rows = a.equations().chain(b.equations()).map(|equation| equation.integer_row());
        let hull = match Flat::solving(width, rows) {
            Some(flat) if flat.dimension() > 0 => {
                let all = Vec::from_iter(conditions.iter().cloned().chain(flat.equations()));
                Polyhedron::of(width, &all)?.map(|part| part.hull)
            }
            point => point.filter(|point| conditions.iter().all(|condition| condition.holds_at(&point.values))),
        };
        Ok(hull.map(|hull| (hull.normals.rank(), hull)))
    };
    Ok(union(&members, &others, meet)?
        .into_iter()
        .map(|(flat, weight)| (Polygon::of(&flat, &conditions), weight))
        .collect())
}

/// The points of a coset whose coordinates, raised to their scales, have an order dividing n.
fn points(coset: &Coset, scales: &[Int], n: &Int) -> Int {
    let units = Lattice::<Int>::full(scales.len());
    let rows = units.rows().zip(scales).map(|(unit, scale)| (unit.iter().map(|x| x * scale * n).collect(), Int::ZERO));
    coset.cut_by(rows, &Int::ONE).map_or(Int::ZERO, |torsion| torsion.component_count())
}

/// Rule 57: over N^dimension, the number of points depends only on the gcd of N with a multiple of the orders of the
/// components. So Möbius inversion over the divisors of that gives the terms.
fn add_coset(terms: &mut Terms, coset: &Coset, scales: &[Int], weight: &Int) -> Result<()> {
    let dimension = coset.dimension();
    if scales.iter().all(Int::is_one) && coset.component_count().is_one() {
        return terms.add(coset.order(), &Int::ZERO, dimension, weight.clone().into());
    }
    let alone = Closure { unknowns: scales.len(), field: Int::ONE, cosets: vec![coset.clone()], orbits: None };
    let image = alone.scaled(scales).cosets.remove(0);
    let factors = Factorisation::of(&image.component_count())?;
    let factors =
        Some(factors).filter(|factors| factors.rest.is_one() && Terms::has_room_for(&factors.divisor_count()));
    let factors = factors.ok_or_else(too_long)?;
    let mut shares = BTreeMap::new();
    for divisor in factors.divisors() {
        interrupt::check()?;
        let n = &divisor * image.order();
        shares.insert(divisor, Rational::new(points(coset, scales, &n), n.pow(dimension as u64)));
    }
    for (p, _) in &factors.primes {
        let lower =
            |divisor: &Int| if p.divides(divisor) { shares[&divisor.div_exact(p)].clone() } else { Rational::ZERO };
        shares = shares.iter().map(|(divisor, share)| (divisor.clone(), share - lower(divisor))).collect();
    }
    let weight = Rational::from(weight.clone());
    shares
        .into_iter()
        .try_for_each(|(divisor, share)| terms.add(&(divisor * image.order()), &Int::ZERO, dimension, share * &weight))
}
