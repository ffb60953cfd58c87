//! Lattices of integer forms, which stand for the leading forms at many primes at once, or for the directions of
//! families (section 9).

use std::cell::LazyCell;
use std::collections::HashSet;

use crate::affine::{Affine, all_forms, echelon, split};
use crate::classes::{Classes, Pair};
use crate::integer::{Int, Vector, gcd, is_prime, modulo, prime_to, product, residue};
use crate::lattice::Lattice;
use crate::node::{Keeps, Node, UNBOUNDED};
use crate::text::{Result, need, require};
use crate::walk::Walk;

#[derive(Clone)]
pub struct Stage<'a> {
    node: &'a Node<'a>,
    /// Forms, each by its values on the binomials, on the basis and on each term.
    rows: Vec<Vector>,
    /// The stage has the span of the rows modulo each prime of this. Every prime divides 0.
    modulus: Int,
    /// The primes of this have no candidate in the stage.
    done: Int,
    /// Whether the stage is of directions, and so has the span of the rows over Q instead.
    is_flat: bool,
}

impl<'a> Stage<'a> {
    pub fn of_directions(node: &'a Node) -> Stage<'a> {
        Stage { node, rows: all_forms(node), modulus: Int::ZERO, done: Int::ZERO, is_flat: true }
    }

    pub fn of_leading_forms(node: &'a Node) -> Stage<'a> {
        let modulus = if node.scope.power > 0 { node.scope.bound.into() } else { Int::ZERO };
        Stage { node, rows: Vec::new(), modulus: Int::ZERO, done: Int::ONE, is_flat: false }
            .with(all_forms(node), modulus)
    }

    fn with(&self, mut rows: Vec<Vector>, modulus: Int) -> Stage<'a> {
        rows.iter_mut().flatten().filter(|_| !modulus.is_zero()).for_each(|x| *x = modulo(x, &modulus));
        Stage { rows, modulus, done: self.done.clone(), ..*self }
    }

    fn binomials(&self) -> usize {
        self.node.binomials.rank() - 1
    }

    /// The first binomial on which some form is not 0.
    fn open_binomial(&self) -> Option<usize> {
        (0..self.binomials()).find(|&k| self.rows.iter().any(|row| !row[k].is_zero()))
    }

    fn column(&self, term: usize) -> Vec<&Int> {
        self.rows.iter().map(|row| &row[self.binomials() + self.node.rank + term]).collect()
    }

    fn gaps(&self, (i, j): Pair) -> Vector {
        let first = self.binomials() + self.node.rank;
        self.rows.iter().map(|row| &row[first + i] - &row[first + j]).collect()
    }

    /// Whether no candidate in the stage has a prime that divides all these numbers.
    fn is_done_at(&self, numbers: &[Int]) -> bool {
        let common = numbers.iter().fold(self.modulus.clone(), |common, x| gcd(&common, x));
        if common.is_zero() || common.is_one() {
            return common.is_one();
        }
        let (rest, bound) = (prime_to(&common, &self.done), self.node.scope.bound);
        // Without a divisor up to 2^16, a number below 2^32 is a prime.
        let is_large_prime = u32::try_from(&rest).is_ok_and(|p| u64::from(p) > bound);
        let divisor = (2..=bound.min(1 << 16) as u32).take_while(|_| !rest.is_one()).find(|&d| residue(&rest, d) == 0);
        rest.is_one() || divisor.is_none() && (bound <= 1 << 16 || is_large_prime)
    }

    /// Whether no candidate in the stage has a prime from `first` to `last`.
    fn is_done_between(&self, first: u32, last: u64) -> bool {
        let Ok(last) = u32::try_from(last.min(self.node.scope.bound)) else { return false };
        (first..=last).all(|p| !is_prime(p) || residue(&self.modulus, p) != 0 || residue(&self.done, p) == 0)
    }

    /// The forms on which these gaps are 0. At the primes that divide all gaps they would be more.
    fn kernel(&self, gaps: Vector) -> Result<Stage<'a>> {
        require(self.is_done_at(&gaps), "a prime that divides all gaps is not covered")?;
        let common = gaps.iter().fold(self.modulus.clone(), |common, gap| gcd(&common, gap));
        let modulus = if self.modulus.is_zero() { Int::ZERO } else { prime_to(&self.modulus, &common) };
        Ok(self.with(
            Lattice::kernel(gaps.into_iter().zip(&self.rows).map(|(gap, row)| [&[gap], &row[..]].concat())),
            modulus,
        ))
    }

    /// Closes the candidates in the stage, given that none of them joins a separated pair.
    pub fn close(mut self, walk: &mut Walk, separated: &mut Vec<Pair>) -> Result {
        let (node, before) = (self.node, separated.len());
        let steps = ["prime", "pair", "stuck", "none", "binomial", "modulus", "apart", "products", "free", "all"];
        walk.text.down(self.rows.iter().flatten().chain([&self.done]))?;
        loop {
            match walk.text.step(&steps)? {
                "prime" => {
                    let p = walk.text.number()?;
                    require(is_prime(p), "the number is not a prime")?;
                    let all = self.open_binomial().map(|_| all_forms(node));
                    let rows = echelon(p, all.as_ref().unwrap_or(&self.rows), self.binomials());
                    (0..rows.len())
                        .try_for_each(|k| Affine { node, p, rows: rows[k..].to_vec() }.close(walk, separated))?;
                    self.done *= p;
                }
                "modulus" => {
                    let modulus = gcd(&self.modulus, &walk.text.positive()?);
                    self.with(self.rows.clone(), modulus.clone()).close(walk, separated)?;
                    self.done *= modulus;
                }
                "binomial" => {
                    let k = need(self.open_binomial(), "all forms are 0 on the binomials")?;
                    self = self.kernel(self.rows.iter().map(|row| row[k].clone()).collect())?;
                }
                "pair" => {
                    let pair = (walk.text.index(node.terms.len())?, walk.text.index(node.terms.len())?);
                    self.kernel(self.gaps(pair))?.close(walk, separated)?;
                    separated.push(pair);
                }
                step => break self.finish(step, walk, separated)?,
            }
        }
        separated.truncate(before);
        walk.text.up()
    }

    /// The last step of a stage.
    fn finish(&self, step: &str, walk: &mut Walk, separated: &[Pair]) -> Result {
        let node = self.node;
        let no_turn_above =
            |count: usize| require(self.is_done_between(3, count as u64), "a prime with a turn is not covered");
        let stuck = |walk: &mut Walk| {
            let term = walk.text.index(node.terms.len())?;
            let classes = Classes::around(node, term, |term| self.column(term));
            let partners = classes.partners(term)?;
            no_turn_above(partners.len() + 1).map(|()| (classes, partners))
        };
        match step {
            "none" => {
                let is_done =
                    || if self.modulus.is_zero() { self.is_done_between(2, UNBOUNDED) } else { self.is_done_at(&[]) };
                require(self.rows.is_empty() || !self.is_flat && is_done(), "some candidates are not covered")
            }
            "apart" => {
                require(separated.iter().any(|&(i, j)| self.column(i) == self.column(j)), "no separated pair is joined")
            }
            "stuck" => {
                stuck(walk).and_then(|(classes, partners)| self.are_barred(&classes, partners.into_iter(), separated))
            }
            "products" => {
                require(self.rows.len() == 1, "products of gaps are for a single form")?;
                let mut products = Vec::new();
                for _ in 0..walk.text.number::<usize>()? {
                    products.push(product(
                        &stuck(walk)?.1.into_iter().flat_map(|pair| self.gaps(pair)).collect::<Vector>(),
                    ));
                }
                require(self.is_done_at(&products), "a prime that divides all products is not covered")
            }
            _ => {
                let all: Vec<Classes> =
                    node.equations.iter().map(|f| Classes::of(node, f, |term| self.column(term))).collect();
                all.iter().try_for_each(|classes| no_turn_above(classes.list.len()))?;
                if step == "free" {
                    return require(node.is_free() && !self.is_flat, "the node is not free");
                }
                all.iter().try_for_each(|classes| self.are_barred(classes, classes.pairs(), separated))?;
                self.close_classes(walk, &all)
            }
        }
    }

    /// That no candidate joins one of the pairs: its classes are separated, or it would take a prime that is done.
    fn are_barred(&self, classes: &Classes, mut pairs: impl Iterator<Item = Pair>, separated: &[Pair]) -> Result {
        let direction = |gaps: Vector| {
            let common = gaps.iter().fold(Int::ZERO, |common, gap| gcd(&common, gap));
            let first = gaps.iter().find(|gap| !gap.is_zero())?;
            Some(gaps.iter().map(|gap| gap / &common * first.signum()).collect::<Vector>())
        };
        let directions =
            LazyCell::new(|| separated.iter().map(|&pair| direction(self.gaps(pair))).collect::<HashSet<_>>());
        let separates = classes.separates(separated);
        let has_no_kernel = |gaps: Vector| self.rows.len() == 1 || directions.contains(&direction(gaps));
        let is_barred = |pair| separates(pair) || self.is_done_at(&self.gaps(pair)) && has_no_kernel(self.gaps(pair));
        require(pairs.all(is_barred), "a candidate may join a pair that no case has covered")
    }

    /// The candidates that are left have the classes of the stage, and these all vanish.
    fn close_classes(&self, walk: &mut Walk, all: &[Classes]) -> Result {
        let (node, bound) = (self.node, u64::try_from(&self.modulus).unwrap_or(UNBOUNDED));
        if !self.modulus.is_zero() {
            return walk.close(node, split(node, all, bound, Keeps::Impossible));
        }
        require(
            self.open_binomial().is_none() && !self.rows.is_empty(),
            "a form is not 0 on the binomials, or none is left",
        )?;
        if !self.is_flat {
            // These classes span a smaller rank, so no isolated solution makes them all vanish.
            return Ok(());
        }
        let forms = Lattice::of(self.rows.iter().map(|row| row[self.binomials()..][..node.rank].to_vec()));
        if walk.text.take("lowered")? {
            let map = walk.symmetry(node)?;
            let moved = |form: &Vector| map.iter().map(|row| form.iter().zip(row).map(|(a, b)| a * b).sum()).collect();
            return require(
                Lattice::of(forms.rows.iter().map(moved)) < forms,
                "the symmetry does not lower the directions",
            );
        }
        let mut child = split(node, all, UNBOUNDED, Keeps::Nothing);
        child.scope.isolated = Some(node.rank - forms.rank());
        walk.close(node, child)
    }
}
