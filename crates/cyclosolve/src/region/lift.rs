//! The flats of real angles above a union of cosets that meet a region.
//!
//! On the hull of the region a coset says that some independent forms w_i are known modulo 1. A lift is a choice of
//! their values. These are chosen from the last to the first, each within the bounds that the shadow of the region
//! on it and the later ones gives. Shadows come from Fourier-Motzkin elimination. Only the lifts that survive are
//! decided, exactly, so a shadow may leave out any of its inequalities.

use std::cmp::Reverse;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::periods::Region;
use crate::arith::{Int, Rational, Scalar, as_fractions, dot, in_words, primitive, product, without_content};
use crate::closure::Closure;
use crate::lattice::{Effort, Lattice, shorten};
use crate::polyhedra::{Condition, Flat, Frame, Polyhedron, Relation, range, solve};
use crate::support::{Refusal, Result, interrupt};
use crate::torus::Coset;
use crate::tuning;

/// The most values of forms that are tried.
const MAX_STEPS: usize = 200_000_000;

impl Region {
    /// The hull of each piece, modulo the periods, with repeats; `None` if more than `limit` lifts need deciding.
    pub(super) fn lifts(&self, closure: &Closure, limit: usize) -> Result<Option<Vec<Flat>>> {
        let conditions = self.frame.pull_back(&self.kept);
        let mut extent = Vec::new();
        for unit in Lattice::full(self.frame.axes.len()).rows() {
            interrupt::check()?;
            extent.push(range(&conditions, &as_fractions(unit)).map(|end| end.unwrap_or(Rational::ZERO)));
        }
        let budget = Budget { steps: AtomicUsize::new(0), lifts: AtomicUsize::new(0), limit };
        let groups: Vec<&[Coset]> = closure.cosets.chunk_by(|a, b| a.lattice() == b.lattice()).collect();
        let candidates = groups.into_par_iter().map(|cosets| {
            let lifter = Lifter::new(self, cosets[0].lattice(), &extent);
            let values = cosets.par_iter().map(|coset| lifter.values(coset, &closure.field, &budget));
            let values: Vec<Vec<Vec<Rational>>> = values.collect::<Result<_>>()?;
            Ok((lifter, values))
        });
        let Ok(candidates) = candidates.collect::<Result<Vec<_>>>() else {
            return interrupt::check().map(|()| None);
        };
        let flats = candidates.par_iter().flat_map(|(lifter, values)| {
            values.par_iter().flatten().filter_map(|values| lifter.decide(values).transpose())
        });
        flats.collect::<Result<_, _>>().map(Some)
    }
}

/// Totals over all threads. Whether one is exceeded does not depend on the order of the work.
struct Budget {
    steps: AtomicUsize,
    lifts: AtomicUsize,
    limit: usize,
}

impl Budget {
    fn spend(&self, total: &AtomicUsize, amount: &Int, limit: usize) -> Result<usize> {
        interrupt::check()?;
        let amount = amount.to_usize().filter(|&amount| amount <= limit);
        let within = amount.filter(|&amount| total.fetch_add(amount, Ordering::Relaxed) + amount <= limit);
        within.ok_or_else(|| Refusal::TooLarge(String::new()))
    }
}

/// `row · (coordinates, 1) ≥ 0`, or `> 0`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Inequality<Z = Int> {
    row: Vec<Z>,
    strict: bool,
    /// A bit for each inequality of the region that went into it.
    sources: u64,
}

/// What the cosets of one lattice share.
struct Lifter<'a> {
    region: &'a Region,
    /// Combinations of the lattice's rows: those that give the forms w, and those that are constant on the hull.
    forms: Vec<Vec<Int>>,
    relations: Vec<Vec<Int>>,
    /// The angles of the rows at the origin of the region's frame, as numerators and a denominator.
    offsets: (Vec<Int>, Int),
    /// The point with given values of the forms, and the directions along which they stay.
    across: Frame,
    along: Vec<Vec<Rational>>,
    /// The normals of a lift that passes through the interior.
    normals: Arc<Lattice>,
    /// For each form, inequalities in it and the later ones, in which it occurs.
    shadows: Vec<Vec<Inequality>>,
    /// The same in words, if they fit.
    shadows_in_words: Option<Vec<Vec<Inequality<i64>>>>,
}

impl<'a> Lifter<'a> {
    /// `extent` has the range of each parameter of the region's frame that is not a period.
    fn new(region: &'a Region, lattice: &Lattice, extent: &[[Rational; 2]]) -> Lifter<'a> {
        let (frame, width, periods) = (&region.frame, extent.len(), region.periods.len());
        let mut echelon = Lattice::with_tail(width, lattice.rank());
        let (mut relations, mut offsets) = (Vec::new(), Vec::new());
        for (row, unit) in lattice.rows().zip(Lattice::full(lattice.rank()).rows()) {
            let form = region.form_of(row);
            offsets.push(product(&form, &frame.origin));
            let slopes = frame.axes.iter().map(|axis| product(&form, axis).numerator().clone());
            let mut vector: Vec<Int> = slopes.chain(unit.to_vec()).collect();
            echelon.insert(&mut vector);
            if !vector.iter().all(Int::is_zero) {
                relations.push(vector.split_off(width));
            }
        }
        let offsets = Rational::over_common_denominator(&offsets);
        let moved = echelon.rows().take_while(|row| !row[..periods].iter().all(Int::is_zero)).count();
        let mut rows: Vec<Vec<Int>> = echelon.basis();
        narrow(&mut rows[moved..], &extent[periods..], periods);
        let forms = rows.iter_mut().map(|row| row.split_off(width)).collect();
        // The same echelon form again, now with tails that give its rows by the forms.
        let (rank, mut echelon) = (rows.len(), Lattice::with_tail(width, rows.len()));
        for (row, unit) in rows.iter().zip(Lattice::full(rank).rows()) {
            echelon.insert(&mut [row, unit].concat());
        }
        let values = |j: usize| Vec::from_iter(echelon.rows().map(|row| Rational::from(row[width + j].clone())));
        let axes = (0..rank).map(|j| frame.along(&solve(&echelon, &values(j)))).collect();
        let across = Frame { origin: frame.origin.clone(), axes };
        let along: Vec<_> = echelon.orthogonal().rows().map(|row| frame.along(&as_fractions(row))).collect();
        let interior = Flat { values: vec![Rational::ZERO; rank], normals: echelon.saturation().into() };

        let whole = Frame { origin: frame.origin.clone(), axes: [&along[..], &across.axes].concat() };
        let mut shadows = shadows(&whole.pull_back(&region.kept), width).split_off(along.len());
        // The periods move the first forms by a lattice, and a box with its pivots as sides is a fundamental domain.
        let shift = |k: usize| (0..moved).map(|i| rows[i][k].clone()).collect::<Vec<Int>>();
        let shifts = Lattice::spanned_by(moved, (0..periods).map(shift));
        for (i, shadow) in shadows.iter_mut().enumerate() {
            let end = |side: usize| -> Rational {
                let terms = rows[i].iter().zip(extent).skip(periods);
                terms.map(|(c, ends)| Rational::from(c.clone()) * &ends[side ^ usize::from(c.is_negative())]).sum()
            };
            let (low, high) =
                if i < moved { (Rational::ZERO, shifts.pivot(i).clone().into()) } else { (end(0), end(1)) };
            for (slope, constant, strict) in [(Int::ONE, -low, false), (-Int::ONE, high, i < moved)] {
                let mut row = vec![Int::ZERO; rank - i + 1];
                (row[0], row[rank - i]) = (slope * constant.denominator(), constant.numerator().clone());
                shadow.push(Inequality { row, strict, sources: 0 });
            }
        }
        let in_words = |Inequality { row, strict, sources }: &Inequality| {
            Some(Inequality {
                row: row.iter().map(Int::to_i64).collect::<Option<_>>()?,
                strict: *strict,
                sources: *sources,
            })
        };
        let shadows_in_words = shadows.iter().map(|shadow| shadow.iter().map(in_words).collect()).collect();
        Lifter {
            shadows_in_words,
            region,
            forms,
            relations,
            offsets,
            across,
            along,
            normals: frame.image(&interior).normals,
            shadows,
        }
    }

    /// The values of the forms on the lifts of all conjugates of a coset that the shadows allow.
    fn values(&self, coset: &Coset, field: &Int, budget: &Budget) -> Result<Vec<Vec<Rational>>> {
        budget.spend(&budget.steps, &coset.order().div_exact(&coset.order().gcd(field)), MAX_STEPS)?;
        let in_words = self
            .shadows_in_words
            .as_ref()
            .and_then(|shadows| in_words(|| self.values_in(shadows, coset, field, budget)));
        in_words.unwrap_or_else(|| self.values_in(&self.shadows, coset, field, budget))
    }

    fn values_in<Z: Scalar>(
        &self,
        shadows: &[Vec<Inequality<Z>>],
        coset: &Coset,
        field: &Int,
        budget: &Budget,
    ) -> Result<Vec<Vec<Rational>>> {
        let common = coset.order().lcm(&self.offsets.1);
        let factors = [coset.order(), &self.offsets.1].map(|denominator| common.div_exact(denominator));
        // On the conjugate by k, a combination of rows is k·slope − offset over the common denominator.
        let linear = |row: &Vec<Int>| {
            let (slope, offset) = (dot(row, coset.numerators()) * &factors[0], dot(row, &self.offsets.0) * &factors[1]);
            (Z::of_int(&slope.modulo(&common)), Z::of_int(&offset.modulo(&common)))
        };
        let [forms, relations] = [&self.forms, &self.relations].map(|rows| Vec::from_iter(rows.iter().map(linear)));
        let (order, step, common) =
            (Z::of_int(coset.order()), Z::of_int(&field.gcd(coset.order())), Z::of_int(&common));
        let mut choice = Choice {
            shadows,
            forms,
            k: Z::ONE,
            chosen: vec![common.clone(); shadows.len() + 1],
            found: Vec::new(),
            steps: 0,
        };
        // Most conjugates fail at the form that is chosen first, whose bounds are the same for all.
        let first = shadows.len().checked_sub(1).map(|i| (choice.bounds(i), choice.forms[i].clone()));
        while (choice.k.is_one() || choice.k < order) && !Z::has_overflowed() {
            let has_room = first.iter().all(|((low, high), form)| least_value(form, &choice.k, low, &common) <= *high);
            let is_on_hull = |(slope, offset): &(Z, Z)| slope.times(&choice.k).modulo(&common) == *offset;
            if has_room && choice.k.gcd(&order).is_one() && relations.iter().all(is_on_hull) {
                choice.choose(shadows.len(), budget)?;
            }
            choice.k = choice.k.plus(&step);
        }
        budget.spend(&budget.steps, &choice.steps.into(), MAX_STEPS)?;
        Ok(choice.found)
    }

    /// The hull of the part of a lift in the region, if there is one.
    fn decide(&self, values: &[Rational]) -> Result<Option<Flat>> {
        interrupt::check()?;
        let (origin, region) = (self.across.at(values), self.region);
        let flat = if self.along.is_empty() {
            region.kept.iter().all(|bound| bound.holds_at(&origin)).then(|| Flat::through(&origin, &self.normals))
        } else {
            let frame = Frame { origin, axes: self.along.clone() };
            let part = Polyhedron::of(self.along.len(), &frame.pull_back(&region.kept))?;
            part.map(|part| frame.image(&part.hull))
        };
        Ok(flat.map(|flat| flat.modulo(&region.periods)))
    }
}

/// The choice of the values of the forms on the lifts of one conjugate.
struct Choice<'a, Z> {
    shadows: &'a [Vec<Inequality<Z>>],
    forms: Vec<(Z, Z)>,
    k: Z,
    /// The numerators of the values, and then their denominator.
    chosen: Vec<Z>,
    found: Vec<Vec<Rational>>,
    /// Steps that the budget has not been told of yet.
    steps: usize,
}

/// The least numerator from `low` on that a form can have on the conjugate by k.
#[inline]
fn least_value<Z: Scalar>((slope, offset): &(Z, Z), k: &Z, low: &Z, common: &Z) -> Z {
    slope.times(k).minus(offset).minus(low).modulo(common).plus(low)
}

impl<Z: Scalar> Choice<'_, Z> {
    /// The least and the greatest numerator that the shadow allows a form, when the later ones are chosen.
    #[inline]
    fn bounds(&self, i: usize) -> (Z, Z) {
        let (mut low, mut high) = (None, None::<Z>);
        for Inequality { row, strict, .. } in &self.shadows[i] {
            let room =
                dot(&row[1..], &self.chosen[i + 1..]).minus(&Z::of((*strict).into())).div_floor(&row[0].magnitude());
            if !row[0].is_below_zero() {
                low = low.max(Some(room.negated()));
            } else if high.as_ref().is_none_or(|high| room < *high) {
                high = Some(room);
            }
        }
        low.zip(high).expect("every form has a range")
    }

    /// Tries each value of the last of the first `open` forms, when the later ones are chosen.
    fn choose(&mut self, open: usize, budget: &Budget) -> Result<()> {
        let (common, values) = self.chosen.split_last().expect("the denominator is there");
        let Some(i) = open.checked_sub(1) else {
            self.found.push(values.iter().map(|x| Rational::new(x.to_int(), common.to_int())).collect());
            return Ok(());
        };
        let (common, (low, high)) = (common.clone(), self.bounds(i));
        self.chosen[i] = least_value(&self.forms[i], &self.k, &low, &common);
        if self.chosen[i] > high || Z::has_overflowed() {
            return Ok(());
        }
        let count = high.minus(&self.chosen[i]).div_floor(&common).plus(&Z::ONE).to_int();
        let count = match count.to_usize() {
            _ if i == 0 => budget.spend(&budget.lifts, &count, budget.limit)?,
            Some(few) if few.saturating_add(self.steps) < tuning::LIFTED_TOGETHER => {
                self.steps += few;
                few
            }
            _ => budget.spend(&budget.steps, &count, MAX_STEPS)?,
        };
        for _ in 0..count {
            self.choose(i, budget)?;
            self.chosen[i] = self.chosen[i].plus(&common);
        }
        Ok(())
    }
}

/// Changes a basis of forms to one whose forms vary little over a box, the least last. Otherwise a region with few
/// lifts could have very many values of the last form. The box's coordinates are the entries from `start` on.
fn narrow(forms: &mut [Vec<Int>], extent: &[[Rational; 2]], start: usize) {
    let sides = primitive(&Vec::from_iter(extent.iter().map(|[low, high]| high - low)));
    for form in forms.iter_mut() {
        *form = form[start..].iter().zip(&sides).map(|(c, side)| c * side).chain(form.iter().cloned()).collect();
    }
    shorten(forms, sides.len(), Effort::Rough { from: 0 }, |_, _, _| {});
    forms.sort_by_cached_key(|form| Reverse(dot(&form[..sides.len()], form)));
    forms.iter_mut().for_each(|form| drop(form.drain(..sides.len())));
}

/// Rule 39: for each coordinate, consequences of the conditions in which it is the first to occur.
fn shadows(conditions: &[Condition], width: usize) -> Vec<Vec<Inequality>> {
    let inequalities = conditions.iter().filter(|condition| condition.relation != Relation::NonZero).enumerate();
    let inequality = |(k, condition): (usize, &Condition)| Inequality {
        row: condition.integer_row(),
        strict: condition.relation == Relation::Positive,
        sources: 1 << (k % 64),
    };
    let mut current: Vec<Inequality> = inequalities.map(inequality).collect();
    let eliminate = |eliminated: usize| {
        let (mut next, with): (Vec<_>, Vec<_>) = current.drain(..).partition(|inequality| inequality.row[0].is_zero());
        next.iter_mut().for_each(|inequality| drop(inequality.row.remove(0)));
        let room = next.len().max(tuning::SHADOW_INEQUALITIES);
        let (uppers, lowers): (Vec<_>, Vec<_>) = with.iter().partition(|inequality| inequality.row[0].is_negative());
        for (upper, lower) in uppers.iter().flat_map(|upper| lowers.iter().map(move |lower| (upper, lower))) {
            // By Chernikov's rule one with more sources follows from the others.
            let sources = upper.sources | lower.sources;
            if sources.count_ones() as usize <= eliminated + 2 {
                let pairs = upper.row.iter().zip(&lower.row).skip(1);
                let row = without_content(pairs.map(|(u, l)| u * &lower.row[0] - l * &upper.row[0]).collect());
                next.push(Inequality { row, strict: upper.strict || lower.strict, sources });
            }
        }
        next.retain(|inequality| !inequality.row.iter().rev().skip(1).all(Int::is_zero));
        next.sort_by(|a, b| (a.sources.count_ones(), a).cmp(&(b.sources.count_ones(), b)));
        next.dedup_by(|a, b| (&a.row, a.strict) == (&b.row, b.strict));
        next.truncate(room);
        current = next;
        with
    };
    (0..width).map(eliminate).collect()
}
