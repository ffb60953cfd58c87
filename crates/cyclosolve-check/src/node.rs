//! A node of the tree of cases, what is known of its suspects, and its symmetries (sections 4 and 5).

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use crate::coset::{Coset, no_binomials, rows_and_order};
use crate::group::{Group, Map, identity, image};
use crate::integer::{Int, Vector, bezout, combination, extended, residue};
use crate::lattice::Lattice;
use crate::polynomial::{Polynomial, Term};
use crate::text::{Result, need, require};
use crate::tidy::tidy;

/// The bound that bounds nothing, not even primes above it.
pub const UNBOUNDED: u64 = u64::MAX;

/// What is known of the suspects, besides that they solve the system.
#[derive(Clone, Copy)]
pub struct Scope {
    /// No prime of their order is above this.
    pub bound: u64,
    /// Their order is a multiple of `bound^power`. If the power is not 0, the bound is an odd prime.
    pub power: u32,
    /// If present, they lie on no family, as characters of a lattice of this rank.
    pub isolated: Option<usize>,
}

/// What a symmetry of the parent must keep to be one of the child, besides the child's lattice.
pub enum Keeps {
    Nothing,
    /// This form modulo a prime, up to a factor.
    Form(u32, Vec<u32>),
    /// The binomials of the child.
    Binomials,

    /// The child has no symmetries.
    Impossible,
}

/// A case in the coordinates of its parent, whose binomials hold too.
pub struct Child {
    pub binomials: Vec<Vector>,
    pub equations: Vec<Polynomial>,
    pub scope: Scope,
    pub keeps: Keeps,
    /// The prime and the form by which the twist grows.
    pub turn: Option<(u32, Vec<u32>)>,
}

/// A tidy system in a basis of its lattice. Its terms are numbered through all equations.
pub struct Node<'a> {
    pub rank: usize,
    pub binomials: Lattice,
    pub terms: Vec<Term>,
    pub equations: Vec<Range<usize>>,
    pub scope: Scope,
    /// The basis in the theorem's coordinates, each with the angle of the twist on it, times `denominator`.
    twist: Vec<Vector>,
    /// Twice an odd number.
    denominator: Int,
    unknowns: usize,
    /// The parent, the basis in its coordinates, and what its symmetries must keep.
    origin: Option<(&'a Node<'a>, Lattice, Keeps)>,
    /// The symmetries that words have been found to be.
    known: RefCell<HashMap<String, Rc<Map>>>,
}

impl<'a> Node<'a> {
    /// The node without equations, of which the root of a theorem is a child.
    pub fn torus(rank: usize) -> Node<'a> {
        let (scope, twist) = (Scope { bound: UNBOUNDED, power: 0, isolated: None }, identity(rank));
        let (binomials, terms, equations, known) = (no_binomials(rank), Vec::new(), Vec::new(), RefCell::default());
        Node {
            rank,
            binomials,
            terms,
            equations,
            scope,
            twist,
            denominator: 2.into(),
            unknowns: rank,
            origin: None,
            known,
        }
    }

    pub fn polynomials(&self) -> Vec<Polynomial> {
        self.equations.iter().map(|range| self.terms[range.clone()].to_vec()).collect()
    }

    /// Whether the binomials and the differences of exponents are a basis of the lattice.
    pub fn is_free(&self) -> bool {
        rows_and_order(&self.binomials).0.len() + self.terms.len() - self.equations.len() == self.rank
    }

    /// The tidy child, or `None` if it has no suspect.
    pub fn child(&'a self, Child { binomials, equations, mut scope, keeps, turn }: Child) -> Option<Node<'a>> {
        let mut all = self.binomials.clone();
        binomials.into_iter().for_each(|row| all.insert(row));
        let (binomials, equations) = tidy(all, equations, scope.bound == 2)?;
        let (binomials, exponents) = (rows_and_order(&binomials).0, equations.iter().flatten().map(|term| &term.0));
        let basis = Lattice::of(binomials.iter().chain(exponents).map(|vector| vector[..self.rank].to_vec()));
        if scope.isolated.is_some_and(|rank| basis.rank() < rank) {
            return None;
        }
        // On a sublattice, an order is divided by a divisor of the index.
        if scope.power > 0 && (basis.index() % Int::from(scope.bound).pow(scope.power as usize)).is_zero() {
            scope.power = 0;
        }
        (scope.power, scope.isolated) = (scope.power.min(1), scope.isolated.map(|_| basis.rank()));
        let moved = |vector: &[Int]| basis.coordinates(vector).expect("the basis spans all these vectors");
        let mut child = self.moved(binomials, &equations, &basis.rows, moved);
        if let Some((p, form)) = turn {
            for (row, vector) in child.twist.iter_mut().zip(&basis.rows) {
                row[self.unknowns] = &row[self.unknowns] * p + value(p, &form, vector) * &self.denominator;
            }
            child.denominator *= p;
        }
        Some(Node { scope, origin: Some((self, basis, keeps)), ..child })
    }

    /// A node without symmetries in another basis, in which `coordinates` writes the vectors of the present one.
    pub fn moved(
        &'a self,
        binomials: &[Vector],
        equations: &[Polynomial],
        basis: &[Vector],
        coordinates: impl Fn(&[Int]) -> Vector,
    ) -> Node<'a> {
        let mut node = Node::torus(basis.len());
        binomials
            .iter()
            .for_each(|row| node.binomials.insert(extended(&coordinates(&row[..self.rank]), row[self.rank].clone())));
        for f in equations {
            node.equations.push(node.terms.len()..node.terms.len() + f.len());
            node.terms.extend(f.iter().map(|(exponents, c)| (coordinates(exponents), c.clone())));
        }
        let twist = basis.iter().map(|row| combination(row, &self.twist, self.unknowns + 1)).collect();
        let (denominator, origin) = (self.denominator.clone(), Some((self, Lattice::default(), Keeps::Impossible)));
        Node { scope: self.scope, twist, denominator, unknowns: self.unknowns, origin, ..node }
    }

    /// The theorem's coset of the points that are the twist times a solution of these independent binomials.
    pub fn leaf(&self, binomials: &[Vector]) -> Coset {
        let row = |binomial: &Vector| {
            let mut row = combination(binomial, &self.twist, self.unknowns + 1);
            row[self.unknowns] += &binomial[self.rank] * &self.denominator / 2;
            row
        };
        let coset = Coset::of(self.unknowns, binomials.iter().map(row), &self.denominator);
        coset.expect("independent binomials have a solution").least_conjugate()
    }

    /// The word's symmetry in this node's basis, if it keeps the suspects of every node from the root down to this.
    pub fn symmetry(&self, word: &str, group: &Group) -> Result<Rc<Map>> {
        let own = self.admitted(word, group)?;
        let mut known = self.known.borrow_mut();
        if known.len() * self.rank * self.rank > 1 << 21 {
            known.clear();
        }
        if !known.contains_key(word) {
            known.insert(word.to_owned(), own.clone());
        }
        Ok(own)
    }

    fn admitted(&self, word: &str, group: &Group) -> Result<Rc<Map>> {
        if let Some(known) = self.known.borrow().get(word) {
            return Ok(known.clone());
        }
        if word == "-" {
            return Ok(Rc::new(identity(self.rank)));
        }
        let Some((parent, basis, keeps)) = &self.origin else { return group.product(word).map(Rc::new) };
        let outer = parent.admitted(word, group)?;
        let restricted = |row: &Vector| {
            let image = image(row, &outer, parent.rank);
            Some(extended(&basis.coordinates(&image[..parent.rank])?, image[parent.rank].clone()))
        };
        let own: Map = need(basis.rows.iter().map(restricted).collect(), "a symmetry moves the lattice of a node")?;
        let is_kept = match keeps {
            Keeps::Nothing => true,
            Keeps::Form(p, form) => moved_form(*p, form, &outer) == *form,
            Keeps::Binomials => {
                self.binomials.rows.iter().all(|row| self.binomials.coordinates(&image(row, &own, self.rank)).is_some())
            }
            Keeps::Impossible => false,
        };
        require(is_kept, "a symmetry does not keep the case that it is used in").map(|()| Rc::new(own))
    }
}

/// The value of a form modulo p on a vector.
pub fn value(p: u32, form: &[u32], vector: &[Int]) -> u32 {
    let products = form.iter().zip(vector).filter(|(a, x)| **a != 0 && !x.is_zero());
    products.fold(0, |sum, (&a, x)| (sum + u64::from(a) * u64::from(residue(x, p))) % u64::from(p)) as u32
}

/// The inverse of a residue that is not 0.
pub fn inverse(p: u32, a: u32) -> u32 {
    if a == 1 { 1 } else { residue(&bezout(&a.into(), &p.into()).1, p) }
}

/// The leading form of the images of the points with this one, scaled so that its first nonzero value is 1.
pub fn moved_form(p: u32, form: &[u32], map: &Map) -> Vec<u32> {
    let values: Vec<u32> = map.iter().map(|row| value(p, form, row)).collect();
    let scale = values.iter().find(|&&x| x != 0).map_or(0, |&first| inverse(p, first));
    values.iter().map(|&x| (u64::from(x) * u64::from(scale) % u64::from(p)) as u32).collect()
}
