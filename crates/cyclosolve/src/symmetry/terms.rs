//! The terms that symmetries permute, and the exact test of whether a permutation is a symmetry.

use std::collections::{BTreeMap, BTreeSet};

use super::spelling::respelled;
use crate::arith::{Int, Rational, combination, dot, value};
use crate::lattice::Lattice;
use crate::torus::{Coset, Polynomial, Symmetry, System, Term};

/// A coefficient up to a root of unity: positive multiples of roots of unity, one of them 1.
type Shape = Vec<(Rational, Int)>;

/// Trying every turn of a very long coefficient would take quadratic time, and gain only rare symmetries.
const TURNS_OF_A_SHAPE: usize = 64;

/// One monomial of an equation, with its whole coefficient.
pub(super) struct Monomial {
    /// Less that of its equation's first monomial.
    pub(super) exponent: Vec<Int>,
    /// The coefficient is the shape with this number, times the root of unity with the angle `phase / denominator`.
    pub(super) shape: usize,
    phase: Int,
    /// The number of its equation's first monomial.
    pub(super) origin: usize,
}

pub(super) struct Terms {
    pub(super) rank: usize,
    pub(super) monomials: Vec<Monomial>,
    pub(super) shapes: Vec<Shape>,
    denominator: Int,
    /// Each vector of the basis, as a combination of the monomials' exponents.
    basis: Vec<Vec<(usize, Int)>>,
}

impl Terms {
    /// The system's differences generate all of Z^unknowns. Equations that are multiples of each other count once.
    pub(super) fn of(system: &System) -> Terms {
        let equations = distinct(&respelled(&system.equations));
        let denominator = equations.iter().flatten().fold(Int::TWO, |d, term| d.lcm(term.2.denominator()));
        let (mut monomials, mut numbers) = (Vec::new(), BTreeMap::new());
        for equation in equations {
            let origin = monomials.len();
            for (exponent, shape, phase) in equation {
                let next = numbers.len();
                let phase = (phase * Rational::from(denominator.clone())).floor();
                monomials.push(Monomial { exponent, shape: *numbers.entry(shape).or_insert(next), phase, origin });
            }
        }
        let mut shapes = vec![Shape::new(); numbers.len()];
        numbers.into_iter().for_each(|(shape, number)| shapes[number] = shape);
        let basis = basis_from(&monomials, system.unknowns);
        Terms { rank: system.unknowns, monomials, shapes, denominator, basis }
    }

    /// Where the permutation takes the ratio of a term to its origin: the exponent, and the change of phase.
    fn moved(&self, permutation: &[u32], term: usize) -> (impl Iterator<Item = Int>, Int) {
        let (own, monomial) = (&self.monomials[term], |k: usize| &self.monomials[permutation[k] as usize]);
        let (image, origin) = (monomial(term), monomial(own.origin));
        (image.exponent.iter().zip(&origin.exponent).map(|(a, b)| a - b), &image.phase - &origin.phase - &own.phase)
    }

    /// The only matrix and shifts (times the denominator) that could induce the permutation.
    fn candidate(&self, permutation: &[u32]) -> (Vec<Vec<Int>>, Vec<Int>) {
        let image = |combination: &Vec<(usize, Int)>| {
            let (mut row, mut shift) = (vec![Int::ZERO; self.rank], Int::ZERO);
            for (term, factor) in combination {
                let (exponent, phase) = self.moved(permutation, *term);
                row.iter_mut().zip(exponent).for_each(|(x, y)| *x += y * factor);
                shift += phase * factor;
            }
            (row, shift.modulo(&self.denominator))
        };
        self.basis.iter().map(image).unzip()
    }

    /// Whether a map of the torus gives each term the value that its image had, up to one factor for each equation.
    /// The map is then invertible, since it permutes generators of Λ.
    pub(super) fn is_symmetry(&self, permutation: &[u32]) -> bool {
        let (matrix, shift) = self.candidate(permutation);
        self.monomials.iter().enumerate().all(|(term, own)| {
            let (image, origin) = (&self.monomials[permutation[term] as usize], permutation[own.origin] as usize);
            let (exponent, phase) = self.moved(permutation, term);
            let rows = || own.exponent.iter().zip(&matrix).filter(|(x, _)| !x.is_zero());
            image.shape == own.shape
                && image.origin == self.monomials[origin].origin
                && exponent.enumerate().all(|(j, x)| x == rows().map(|(x, row)| x * &row[j]).sum())
                && self.denominator.divides(&(phase - dot(&own.exponent, &shift)))
        })
    }

    /// The map of a permutation that is a symmetry.
    pub(super) fn symmetry(&self, permutation: &[u32]) -> Symmetry {
        let (matrix, shift) = self.candidate(permutation);
        Symmetry { matrix, shift: shift.into_iter().map(|x| Rational::new(x, self.denominator.clone())).collect() }
    }

    /// The permutation of a map, if that is a symmetry.
    pub(super) fn permutation(&self, symmetry: &Symmetry) -> Option<Vec<u32>> {
        let equations: Vec<&[Monomial]> = self.monomials.chunk_by(|a, b| a.origin == b.origin).collect();
        let mut permutation = vec![0; self.monomials.len()];
        for equation in &equations {
            let image = |(term, own): (usize, &Monomial)| {
                let shift = value(&own.exponent, &symmetry.shift) * Rational::from(self.denominator.clone());
                (combination(&own.exponent, &symmetry.matrix, self.rank), &own.phase + shift.floor(), own.shape, term)
            };
            let mut images: Vec<_> = (equation[0].origin..).zip(*equation).map(image).collect();
            images.sort();
            let is_image = |other: &&&[Monomial]| {
                other.len() == images.len()
                    && other.iter().zip(&images).all(|(own, (exponent, phase, shape, _))| {
                        own.exponent.iter().zip(&images[0].0).map(|(a, b)| a + b).eq(exponent.iter().cloned())
                            && self.denominator.divides(&(phase - &images[0].1 - &own.phase))
                            && own.shape == *shape
                    })
            };
            let origin = equations.iter().find(is_image)?[0].origin as u32;
            (origin..).zip(&images).for_each(|(place, image)| permutation[image.3] = place);
        }
        Some(permutation)
    }

    /// The span of the ratios of terms with the same leader.
    pub(super) fn within_classes(&self, leaders: &[u32]) -> Lattice {
        if self.monomials.iter().zip(leaders).all(|(monomial, &leader)| monomial.origin == leader as usize) {
            return Lattice::full(self.rank);
        }
        let ratio = |(monomial, &leader): (&Monomial, &u32)| {
            monomial
                .exponent
                .iter()
                .zip(&self.monomials[leader as usize].exponent)
                .map(|(a, b)| a - b)
                .collect::<Vec<_>>()
        };
        Lattice::spanned_by(self.rank, self.monomials.iter().zip(leaders).map(ratio))
    }

    /// How the terms stand to each other on a coset.
    pub(super) fn on(&self, coset: &Coset) -> TermsOnCoset {
        let (lattice, order) = (coset.lattice(), coset.order() * &self.denominator);
        let (mut leaders, mut quotients) = (rustc_hash::FxHashMap::default(), Vec::new());
        let (leaders, angles) = (0..self.monomials.len() as u32)
            .zip(&self.monomials)
            .map(|(term, monomial)| {
                let angle = |quotients: &[Int]| {
                    dot(quotients, coset.numerators()) * &self.denominator + &monomial.phase * coset.order()
                };
                if lattice.is_full() {
                    return (monomial.origin as u32, angle(&monomial.exponent).modulo(&order));
                }
                let mut rest = monomial.exponent.clone();
                quotients.clear();
                lattice.divide(&mut rest, &mut quotients);
                (*leaders.entry((monomial.origin, rest)).or_insert(term), angle(&quotients).modulo(&order))
            })
            .unzip();
        TermsOnCoset { leaders, angles, order }
    }
}

/// The classes of terms whose ratios are constant on a coset, and these ratios. A symmetry only permutes them.
pub(super) struct TermsOnCoset {
    /// For each term, the first of its class.
    pub(super) leaders: Vec<u32>,
    /// Two terms of a class are their shapes times roots of unity whose ratio has the angle (a − b) / order.
    pub(super) angles: Vec<Int>,
    pub(super) order: Int,
}

/// Whether a map takes each equation to a multiple of an equation.
pub(crate) fn is_kept_by(system: &System, symmetry: &Symmetry) -> bool {
    let image = |term: &Term| Term {
        exponents: combination(&term.exponents, &symmetry.matrix, system.unknowns),
        phase: &term.phase + value(&term.exponents, &symmetry.shift),
        coefficient: term.coefficient.clone(),
    };
    let images: Vec<Polynomial> = system.equations.iter().map(|f| f.terms().iter().map(image).collect()).collect();
    distinct(&images) == distinct(&system.equations)
}

/// The number of the first monomial of each equation of a system that a part of it has too.
pub(super) fn origins(system: &System, part: &System) -> Vec<usize> {
    let (own, mut end) = (distinct(&respelled(&part.equations)), 0);
    let origin = |equation: Vec<_>| {
        end += equation.len();
        own.contains(&equation).then(|| end - equation.len())
    };
    distinct(&respelled(&system.equations)).into_iter().filter_map(origin).collect()
}

fn distinct(equations: &[Polynomial]) -> BTreeSet<Vec<(Vec<Int>, Shape, Rational)>> {
    equations.iter().map(normalised).filter(|terms| !terms.is_empty()).collect()
}

/// The exponents, shapes and phases of an equation divided by its content and by its first monomial and phase.
fn normalised(equation: &Polynomial) -> Vec<(Vec<Int>, Shape, Rational)> {
    let content = equation.terms().iter().fold(Int::ZERO, |content, term| content.gcd(&term.coefficient));
    let mut monomials: Vec<(Vec<Int>, Shape, Rational)> = Vec::new();
    for terms in equation.terms().chunk_by(|a, b| a.exponents == b.exponents) {
        let phases = || {
            terms.iter().map(|t| if t.coefficient.is_negative() { &t.phase + Rational::HALF } else { t.phase.clone() })
        };
        let turned_by = |phase: Rational| {
            let weights = terms.iter().map(|term| term.coefficient.abs().div_exact(&content));
            let mut shape: Shape = phases().map(|own| (own - &phase).fractional_part()).zip(weights).collect();
            shape.sort();
            (shape, phase)
        };

        let (shape, phase) = phases().take(TURNS_OF_A_SHAPE).map(turned_by).min().expect("a chunk has a term");
        let exponent = terms[0].exponents.iter().zip(&equation.terms()[0].exponents).map(|(a, b)| a - b).collect();
        monomials.push((exponent, shape, phase));
    }
    let first = monomials.first().map_or(Rational::ZERO, |monomial| monomial.2.clone());
    monomials.iter_mut().for_each(|monomial| monomial.2 = (&monomial.2 - &first).fractional_part());
    monomials
}

fn basis_from(monomials: &[Monomial], rank: usize) -> Vec<Vec<(usize, Int)>> {
    let mut span = Lattice::zero(rank);
    let mut grows = |term: &usize| !span.is_full() && span.insert(&mut monomials[*term].exponent.clone());
    let chosen: Vec<usize> = (0..monomials.len()).filter(|term| grows(term)).collect();
    let mut tracked = Lattice::with_tail(rank, chosen.len());
    for (&term, unit) in chosen.iter().zip(Lattice::<Int>::full(chosen.len()).rows()) {
        tracked.insert(&mut [&monomials[term].exponent, unit].concat());
    }
    assert!(tracked.is_full(), "the differences generate the lattice");
    let combination =
        |row: &[Int]| chosen.iter().copied().zip(row[rank..].to_vec()).filter(|(_, c)| !c.is_zero()).collect();
    tracked.rows().map(combination).collect()
}
