//! Symmetries that permute the terms of a node, so that the image of a form is read off its values.

use std::sync::Arc;

use super::stabiliser::{Stabiliser, image};
use super::system::{Equations, Pair};
use crate::arith::{Scalar, in_words};

/// For each symmetry and each term, another term, and whether its equation is taken to the conjugate of that one's.
#[derive(Clone, Debug)]
pub(crate) struct TermMaps {
    terms: usize,
    images: Arc<[(u32, bool)]>,
}

/// One of them.
#[derive(Clone, Copy)]
pub(crate) struct TermMap<'a>(&'a [(u32, bool)]);

impl TermMap<'_> {
    /// The pair at which a form has the gap that its image has at this one.
    #[inline]
    pub(crate) fn moved(self, (i, j): Pair) -> Pair {
        let ((i, is_reversed), (j, _)) = (self.0[i as usize], self.0[j as usize]);
        if is_reversed { (j, i) } else { (i, j) }
    }
}

impl TermMaps {
    /// Rule 50: `None` unless each symmetry takes the exponents of each equation to those of one, up to a shift and a sign.
    pub(crate) fn of(equations: &Equations<i64>, stabiliser: &Stabiliser) -> Option<TermMaps> {
        let (rank, terms) = (equations.width, equations.terms());
        let maps = || {
            let (mut images, mut moved, mut order) = (Vec::new(), Vec::new(), Vec::new());
            for rows in stabiliser.symmetries() {
                moved.clear();
                (0..terms).for_each(|term| moved.extend(&image(rank, equations.exponent(term), rows)[..rank]));
                let moved = |term: usize| -> &[i64] { &moved[term * rank..][..rank] };
                let start = images.len();
                images.resize(start + terms, (0, false));
                for range in equations.ranges() {
                    // The exponents of an equation rise from 0.
                    order.clear();
                    order.extend(range.clone());
                    order.sort_unstable_by(|&a, &b| moved(a).cmp(moved(b)));
                    let (first, last) = (order[0], order[order.len() - 1]);
                    let place = |k: usize, is_reversed| if is_reversed { range.len() - 1 - k } else { k };
                    let fits = |&(target, is_reversed): &(usize, bool)| {
                        order.iter().enumerate().all(|(k, &term)| {
                            let (upper, lower) = if is_reversed { (last, term) } else { (term, first) };
                            let difference = moved(upper).iter().zip(moved(lower)).map(|(a, b)| a.minus(b));
                            difference.eq(equations.exponent(target + place(k, is_reversed)).iter().copied())
                        })
                    };
                    let targets = equations.ranges().filter(|target| target.len() == range.len());
                    let (target, is_reversed) =
                        targets.flat_map(|to| [(to.start, false), (to.start, true)]).find(fits)?;
                    for (k, &term) in order.iter().enumerate() {
                        images[start + term] = ((target + place(k, is_reversed)) as u32, is_reversed);
                    }
                }
            }
            Some(TermMaps { terms, images: images.into() })
        };
        in_words(maps)?
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = TermMap<'_>> {
        self.images.chunks_exact(self.terms).map(TermMap)
    }
}
