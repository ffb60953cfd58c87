//! An answer in the checker's coordinates: the monomials on which its group acts, and w for the root of its field.

use crate::answer::Outcome;
use crate::arith::{Int, Rational};
use crate::descent::with_w;
use crate::lattice::Lattice;
use crate::torus::{Coset, Polynomial, Symmetry, Term};

pub(super) struct Claim {
    /// The monomials other than w.
    pub(super) lattice: Lattice,
    pub(super) field: Int,
    /// The entries in these monomials alone.
    pub(super) entries: Vec<Coset>,
    pub(super) nonzero: Vec<Polynomial>,
    pub(super) generators: Vec<Symmetry>,
}

impl Claim {
    pub(super) fn of(outcome: &Outcome) -> Claim {
        let (closure, field) = (&outcome.closure, outcome.closure.field.clone());
        let orbits = closure.orbits.as_ref();
        let lattice = orbits.map_or_else(|| Lattice::full(closure.unknowns), |orbits| orbits.lattice.clone());
        let projected = |coset: &Coset| if lattice.is_full() { coset.clone() } else { coset.projected(&lattice) };
        // A shift becomes a power of w and a sign.
        let lifted = |symmetry: &Symmetry| {
            let row = |(row, phase): (&Vec<Int>, &Rational)| {
                let monomial = vec![Term { exponents: row.clone(), phase: phase.clone(), coefficient: Int::ONE }];
                let Term { exponents, coefficient, .. } = with_w(&monomial.into(), &field).terms()[0].clone();
                (exponents, if coefficient.is_negative() { Rational::HALF } else { Rational::ZERO })
            };
            let rows = symmetry.matrix.iter().zip(&symmetry.shift).map(row);
            let (matrix, shift) = rows.chain([(w(lattice.rank()), Rational::ZERO)]).unzip();
            Symmetry { matrix, shift }
        };
        Claim {
            entries: closure.cosets.iter().map(projected).collect(),
            nonzero: outcome.statement.nonzero_in_field().iter().map(|f| with_w(f, &field)).collect(),
            generators: orbits.iter().flat_map(|orbits| &orbits.generators).map(lifted).collect(),
            lattice,
            field,
        }
    }

    pub(super) fn unknowns(&self) -> usize {
        self.lattice.rank() + 1
    }

    /// The canonical conjugate of the points of a coset with w = ζ_field.
    pub(super) fn with_w(&self, coset: &Coset) -> Coset {
        let order = coset.order().lcm(&self.field);
        let rows = coset.lattice().rows().map(|row| [row, &[Int::ZERO]].concat()).chain([w(coset.unknowns())]);
        let scale = order.div_exact(coset.order());
        let numerators = coset.numerators().iter().map(|x| x * &scale).chain([order.div_exact(&self.field)]);
        Coset::new(Lattice::spanned_by(self.unknowns(), rows), numerators.collect(), &order).into_canonical(&Int::ONE)
    }

    /// A monomial of the search, whose last unknown, if it has one more than the problem, stands for ζ_conductor.
    pub(super) fn monomial(&self, exponents: &[Int], conductor: &Int) -> Vec<Int> {
        let power = exponents.get(self.lattice.width()).map_or(Int::ZERO, |k| k * self.field.div_exact(conductor));
        [self.lattice.coordinates(exponents).expect("the lattice holds the differences"), vec![power]].concat()
    }
}

/// The exponents of w, after this many other unknowns.
fn w(others: usize) -> Vec<Int> {
    [vec![Int::ZERO; others], vec![Int::ONE]].concat()
}
