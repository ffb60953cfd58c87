//! The partitions of the terms that families make, by which a coset is seen to lie in one of them.

use std::f64::consts::TAU;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::terms::{Terms, TermsOnCoset};
use crate::arith::{Int, Rational};
use crate::support::{Result, interrupt};
use crate::torus::{Coset, Polynomial, Term};

/// Partitions of the terms.
#[derive(Default)]
pub(super) struct Partitions {
    /// Each as the first term of each term's class.
    known: FxHashSet<Arc<[u32]>>,
    list: Vec<Arc<[u32]>>,
    /// The smallest class of each, which nearly always refutes it, and where each of these ends.
    smallest: Vec<u32>,
    ends: Vec<usize>,
}

impl Partitions {
    pub(super) fn add_orbit(&mut self, leaders: Vec<u32>, generators: &[Vec<u32>]) -> Result<()> {
        let (mut explored, mut image, mut renamed) = (self.list.len(), leaders.clone(), leaders);
        self.add(&image);
        while let Some(partition) = self.list.get(explored).cloned() {
            interrupt::check()?;
            for generator in generators {
                renamed.fill(u32::MAX);
                for (term, (leader, &source)) in (0..).zip(image.iter_mut().zip(generator)) {
                    let name = &mut renamed[partition[source as usize] as usize];
                    *name = term.min(*name);
                    *leader = *name;
                }
                self.add(&image);
            }
            explored += 1;
        }
        Ok(())
    }

    fn add(&mut self, leaders: &[u32]) {
        if !self.known.contains(leaders) {
            let partition = Arc::<[u32]>::from(leaders);
            self.smallest.extend(classes(leaders).into_iter().min_by_key(Vec::len).unwrap_or_default());
            self.ends.push(self.smallest.len());
            self.known.insert(partition.clone());
            self.list.push(partition);
        }
    }

    /// The first of the partitions whose classes all vanish on the coset.
    pub(super) fn holding(&self, terms: &Terms, coset: &Coset) -> Option<&[u32]> {
        let standing = terms.on(coset);
        // A real linear function of each term, on which a vanishing class gives 0 up to rounding. A number that is
        // too large becomes NaN, which refutes nothing.
        let float = |x: &Int| x.to_i64().map_or(f64::NAN, |word| word as f64);
        let turn = |numerator: &Int, denominator: &Int| TAU * float(numerator) / float(denominator);
        let values: Vec<(f64, f64)> = (0..terms.monomials.len())
            .map(|term| {
                let angle =
                    turn(&standing.angles[term], &standing.order) + f64::from(standing.leaders[term] % 1000) + 0.5;
                let parts = terms.shapes[terms.monomials[term].shape].iter();
                let parts = parts.map(|(phase, weight)| (turn(phase.numerator(), phase.denominator()), float(weight)));
                parts.fold((0.0, 0.0), |(sum, size), (phase, weight)| {
                    (sum + weight * (angle + phase).cos(), size + weight)
                })
            })
            .collect();
        let is_refuted = |class: &[u32]| {
            let (sum, size) = class
                .iter()
                .fold((0.0, 0.0), |(sum, size), &k| (sum + values[k as usize].0, size + values[k as usize].1));
            f64::abs(sum) > 1e-7 * size
        };
        let starts = std::iter::once(&0).chain(&self.ends);
        let survivors = starts
            .zip(&self.ends)
            .zip(&self.list)
            .filter(|((start, end), _)| !is_refuted(&self.smallest[**start..**end]));
        let mut sums = values.clone();
        survivors.map(|(_, leaders)| &leaders[..]).find(|leaders| {
            sums.fill((0.0, 0.0));
            for (&leader, value) in leaders.iter().zip(&values) {
                let sum = &mut sums[leader as usize];
                *sum = (sum.0 + value.0, sum.1 + value.1);
            }
            !sums.iter().any(|(sum, size)| sum.abs() > 1e-7 * size)
                && classes(leaders).iter().all(|class| vanishes(terms, &standing, class))
        })
    }
}

fn classes(leaders: &[u32]) -> Vec<Vec<u32>> {
    let mut classes = vec![Vec::new(); leaders.len()];
    (0..).zip(leaders).for_each(|(term, &leader)| classes[leader as usize].push(term));
    classes.retain(|class| !class.is_empty());
    classes
}

/// Whether these terms sum to 0 on the coset, exactly. Its classes are independent there, so each gets an unknown.
fn vanishes(terms: &Terms, standing: &TermsOnCoset, class: &[u32]) -> bool {
    let parts = class.iter().map(|&term| term as usize).flat_map(|term| {
        let angle = Rational::new(standing.angles[term].clone(), standing.order.clone());
        terms.shapes[terms.monomials[term].shape].iter().map(move |(phase, weight)| Term {
            exponents: vec![standing.leaders[term].into()],
            phase: &angle + phase,
            coefficient: weight.clone(),
        })
    });
    parts.collect::<Polynomial>().vanishes_on(&Coset::torus(1))
}
