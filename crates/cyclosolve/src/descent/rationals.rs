//! The descent with coefficients that are linear forms in unknown rational numbers.
//!
//! Once all coefficients of a node are known not to be 0, its children depend only on its exponents. So the usual search for
//! forms runs on a stand-in, and only tidying needs the coefficients: it branches on which of them vanish.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use super::field::{adjoin, specialise};
use super::node::{Case, Equations, Node, Stabiliser, Storable, TidySystem, Twist, UNBOUNDED};
use super::schedule::walk::{Memories, Mode, Walk};
use super::step::{Step, step};
use super::switches::{Shortcut, Switches};
use crate::arith::{Int, Prime, dot, primes, without_content};
use crate::lattice::Lattice;
use crate::support::{Refusal, Result, interrupt, parallel};
use crate::torus::{Coset, Polynomial, System, Term};

/// A coefficient, by its values on the unknown numbers. The first of these stands for 1.
type Form = Vec<Int>;
type Equation = Vec<(Vec<Int>, Form)>;

/// A node for all those values at which some forms vanish and others do not. The first kind have been eliminated.
#[derive(Clone)]
struct Stratum {
    /// The binomials x^row = (−1)^tail.
    binomials: Lattice,
    equations: Vec<Equation>,
    nonzero: Vec<Form>,
    twist: Twist,
    bound: u64,
    /// If only isolated solutions count, the rank of Λ at these.
    isolated: Option<usize>,
}

/// Cosets, up to conjugation over the system's field. For any values of its last `count` unknowns, each solution lies on one
/// that is wholly a solution for them. `slot` gives a term's place in a form of this length.
pub(crate) fn cosets_for_all_values(
    system: &System,
    count: usize,
    (slots, slot): (usize, &dyn Fn(&Term) -> usize),
) -> Result<Vec<Coset>> {
    let (field, own) = (system.field(), system.unknowns - count);
    let adjoined = if field.is_one() { system.clone() } else { adjoin(system, &field, Switches::default()) };
    let form =
        |place: usize, c: &Int| Vec::from_iter((0..slots).map(|k| if k == place { c.clone() } else { Int::ZERO }));
    let term = |term: &Term| {
        ([&term.exponents[..own], &term.exponents[system.unknowns..]].concat(), form(slot(term), &term.coefficient))
    };
    let rank = adjoined.unknowns - count;
    let root = Stratum {
        binomials: Lattice::with_tail(rank, 1),
        equations: adjoined.equations.iter().map(|f: &Polynomial| f.terms().iter().map(term).collect()).collect(),
        nonzero: vec![form(0, &Int::ONE)],
        twist: Twist::root(rank),
        bound: UNBOUNDED,
        isolated: None,
    };
    let search = Search::default();
    search.tidy(root)?;
    let found = search.found.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
    Ok(if field.is_one() { Vec::from_iter(found) } else { found.iter().flat_map(|c| specialise(c, &field)).collect() })
}

fn is_zero(form: &[Int]) -> bool {
    form.iter().all(Int::is_zero)
}

/// Whether one of two forms that are not 0 is a multiple of the other.
fn are_parallel(f: &[Int], g: &[Int]) -> bool {
    f.iter().position(|x| !x.is_zero()).is_some_and(|j| f.iter().zip(g).all(|(x, y)| x * &g[j] == y * &f[j]))
}

/// The coefficients over a form that divides them all, if there is one.
fn constants(equation: &Equation) -> Option<Vec<Int>> {
    let (first, j) = (&equation[0].1, equation[0].1.iter().position(|x| !x.is_zero())?);
    let are_multiples = equation.iter().all(|(_, form)| are_parallel(first, form));
    are_multiples.then(|| without_content(equation.iter().map(|(_, form)| form[j].clone()).collect()))
}

impl Stratum {
    fn rank(&self) -> usize {
        self.binomials.width()
    }

    /// Goes over to the values at which a form is 0, by eliminating one of them.
    fn impose(&mut self, zero: &Form) {
        let j = zero.iter().position(|x| !x.is_zero()).expect("it is not 0 already");
        for form in self.equations.iter_mut().flatten().map(|term| &mut term.1).chain(&mut self.nonzero) {
            *form = form.iter().zip(zero).map(|(x, y)| x * &zero[j] - y * &form[j]).collect();
        }
    }

    /// Reduces by the binomials and merges like terms. The shortest equations come first.
    fn merge(&mut self) {
        for equation in &mut self.equations {
            let mut sums = BTreeMap::<Vec<Int>, Form>::new();
            for (mut exponents, form) in std::mem::take(equation) {
                exponents.push(Int::ZERO);
                self.binomials.reduce(&mut exponents);
                let is_negated = exponents.pop().is_some_and(|sign| sign.is_odd());
                let sum = sums.entry(exponents).or_insert_with(|| vec![Int::ZERO; form.len()]);
                sum.iter_mut().zip(&form).for_each(|(sum, x)| sum.add_product(x, &Int::ONE, is_negated));
            }
            let content = sums.values().flatten().fold(Int::ZERO, |content, x| content.gcd(x));
            let divided =
                |(exponents, form): (_, Form)| (exponents, form.iter().map(|x| x.div_exact(&content)).collect());
            *equation = sums.into_iter().filter(|(_, form)| !is_zero(form)).map(divided).collect();
        }
        self.equations.retain(|equation| !equation.is_empty());
        self.equations.sort_by_key(Vec::len);
        self.nonzero = std::mem::take(&mut self.nonzero).into_iter().map(without_content).collect();
        self.nonzero.sort();
        self.nonzero.dedup();
    }

    /// Rule 5: the same in a basis of its Λ, unless the rank of that is too small.
    fn restricted(mut self) -> Option<Stratum> {
        for equation in &mut self.equations {
            let first = equation[0].0.clone();
            equation.iter_mut().for_each(|term| term.0.iter_mut().zip(&first).for_each(|(x, y)| *x -= y));
        }
        let (rank, exponents) = (self.rank(), self.equations.iter().flatten().map(|term| &term.0[..]));
        let span = Lattice::spanned_by(rank, self.binomials.rows().map(|row| &row[..rank]).chain(exponents));
        let (moved, mut binomials) =
            (|vector: &[Int]| span.coordinates(vector).expect("it spans them"), Lattice::with_tail(span.rank(), 1));
        self.binomials.rows().for_each(|row| _ = binomials.insert(&mut [&moved(row), &row[rank..]].concat()));
        binomials.reduce_tails(&Int::TWO);
        self.equations.iter_mut().flatten().for_each(|term| term.0 = moved(&term.0));
        let (twist, isolated) = (self.twist.restricted(span.rows()), self.isolated.map(|_| span.rank()));
        (span.rank() >= self.isolated.unwrap_or(0)).then(|| Stratum { binomials, twist, isolated, ..self })
    }

    /// Rule 53: a node with the same exponents. An equation has its true coefficients if these are multiples of one form.
    /// In any other they are all 2, which lets the search conclude only that a single term cannot vanish.
    fn stand_in(&self) -> Node {
        let mut equations = Equations::new(self.rank());
        for equation in &self.equations {
            let coefficients = constants(equation).unwrap_or_else(|| vec![Int::TWO; equation.len()]);
            equation.iter().zip(coefficients).for_each(|((exponents, _), c)| equations.push(exponents, c));
            equations.close();
        }
        Node {
            lifting: Default::default(),
            tables: Default::default(),
            system: Int::store(TidySystem { binomials: self.binomials.clone(), equations }),
            twist: self.twist.clone(),
            bound: self.bound,
            bound_divides_order: false,
            isolated: self.isolated.is_some(),
            stabiliser: Stabiliser::default(),
        }
    }

    /// Rules 1, 3 and 4: the flat, the split or the turn of some forms.
    fn child(&self, forms: &[Int], modulus: &Int, turn: Option<(u32, &[u32])>) -> Stratum {
        let value =
            |form: &[Int], e: &[Int]| if modulus.is_zero() { dot(form, e) } else { dot(form, e).modulo(modulus) };
        let mut equations = Vec::new();
        for equation in &self.equations {
            let mut classes = BTreeMap::<Vec<Int>, Equation>::new();
            for term in equation {
                let key = forms.chunks(self.rank()).map(|form| value(form, &term.0)).collect();
                classes.entry(key).or_default().push(term.clone());
            }
            let mut classes = Vec::from_iter(classes.into_values());
            classes.sort_by_key(Vec::len);
            let common =
                if turn.is_some_and(|(p, _)| classes.len() == p as usize) { classes.remove(0) } else { Vec::new() };
            let negated = common.iter().map(|(e, form)| (e.clone(), Vec::from_iter(form.iter().map(|x| -x))));
            equations.extend(classes.into_iter().map(|class| class.into_iter().chain(negated.clone()).collect()));
        }
        let largest = modulus.to_i64().map(i64::unsigned_abs).filter(|&word| word > 0).unwrap_or(UNBOUNDED);
        let (twist, bound) = match turn {
            Some((p, form)) => (self.twist.turned(p, form), primes::between(0, p - 1).next_back().unwrap_or(2).into()),
            None => (self.twist.clone(), self.bound.min(largest)),
        };
        let isolated = Some(self.rank() - if modulus.is_zero() { forms.len() / self.rank() } else { 0 });
        Stratum { binomials: self.binomials.clone(), equations, nonzero: self.nonzero.clone(), twist, bound, isolated }
    }
}

#[derive(Default)]
struct Search {
    memories: Arc<Memories>,
    found: Mutex<FxHashSet<Coset>>,
}

impl Search {
    fn report(&self, cosets: impl IntoIterator<Item = Coset>) {
        self.found.lock().unwrap_or_else(std::sync::PoisonError::into_inner).extend(cosets);
    }

    /// Rule 53: branches until no coefficient can be 0 and no equation has fewer than three terms.
    fn tidy(&self, mut node: Stratum) -> Result<()> {
        interrupt::check()?;
        node.merge();
        if node.nonzero.iter().any(|form| is_zero(form)) {
            return Ok(());
        }
        let is_open = |form: &&Form| !node.nonzero.iter().any(|known| are_parallel(known, form));
        let open = node.equations.iter().flatten().map(|term| &term.1).find(is_open).cloned();
        let branches = match (node.equations.first().map(Vec::as_slice), open) {
            (None, _) => {
                let is_wanted = node.binomials.rank() >= node.isolated.unwrap_or(0);
                self.report(is_wanted.then(|| node.twist.coset(node.binomials.basis().into_iter())));
                return Ok(());
            }
            (Some([(_, form)]), _) => {
                node.impose(&form.clone());
                return self.tidy(node);
            }
            (Some([(u, a), (v, b)]), _) if !is_open(&a) || !is_open(&b) => {
                let with_sign = |sign: u32| {
                    let (mut child, mut row) = (node.clone(), Vec::from_iter(u.iter().zip(v).map(|(x, y)| x - y)));
                    row.push(sign.into());
                    child.binomials.insert(&mut row);
                    child.binomials.reduce_tails(&Int::TWO);
                    (!row[u.len()].is_odd()).then_some(child)
                };
                Vec::from_iter([0, 1].into_iter().filter_map(with_sign))
            }
            (_, Some(form)) => {
                let mut vanishing = node.clone();
                vanishing.impose(&form);
                node.nonzero.push(form);
                vec![vanishing, node]
            }
            (_, None) => return node.restricted().map_or(Ok(()), |node| self.descend(&node)),
        };
        parallel::map(&branches, |branch| self.tidy(branch.clone())).into_iter().collect()
    }

    /// Rule 53: the usual descent if no unknown number is left in effect, and otherwise the children of the stand-in.
    fn descend(&self, node: &Stratum) -> Result<()> {
        let stand_in = node.stand_in();
        if node.equations.iter().all(|equation| constants(equation).is_some()) {
            let walk = Walk::new(Switches::default(), &self.memories, Mode::Shared);
            walk.run(&stand_in.into(), &[Case::Binomials { rows: Vec::new() }], 0.0);
            self.report(walk.findings().found);
            return interrupt::check();
        }
        self.try_signs(node)?;
        self.divide(node, &stand_in, &Case::Whole)
    }

    fn divide(&self, node: &Stratum, stand_in: &Node, case: &Case) -> Result<()> {
        use Shortcut::{BinomialFactors, Dense, Elimination, Resultants, ShortEquations, Subsystems, TwoOddTerms};
        interrupt::check()?;
        match case {
            Case::Signs { .. } => Ok(()),
            Case::Split { forms, modulus } => self.tidy(node.child(forms, modulus, None)),
            Case::Turn { p, form } => {
                let forms = Vec::from_iter(form.iter().map(|&x| Int::from(x)));
                self.tidy(node.child(&forms, &(*p).into(), Some((*p, form))))
            }
            _ => {
                let others = [BinomialFactors, Dense, Elimination, Resultants, ShortEquations, Subsystems, TwoOddTerms];
                let walk = Walk::new(Switches::default().without(&others), &self.memories, Mode::Alone);
                let (Step::Divided(cases, _), _) = step(stand_in, case, &walk) else {
                    unreachable!("the search for forms makes no child")
                };
                parallel::map(&cases, |case| self.divide(node, stand_in, case)).into_iter().collect()
            }
        }
    }

    /// Rule 2: reports each character of order at most 2 that solves the node for some of its values.
    fn try_signs(&self, node: &Stratum) -> Result<()> {
        let (rank, two) = (node.rank(), Prime::new(2));
        // The last value of such a form is 1 if the others have the signs of the binomials.
        let forms = two.annihilator(node.binomials.rows(), rank + 1);
        let too_many = || Refusal::TooLarge("a problem with rational unknowns has too many other unknowns".into());
        let mut signs = vec![0; rank + 1];
        for serial in 1..1_u64.checked_shl((forms.len() / (rank + 1)) as u32).ok_or_else(too_many)? {
            interrupt::check()?;
            two.add(&mut signs, &forms[serial.trailing_zeros() as usize * (rank + 1)..]);
            let sum = |equation: &Equation| {
                let mut sum = vec![Int::ZERO; equation[0].1.len()];
                for (exponents, form) in equation {
                    let is_negated = two.value(&signs[..rank], exponents) == 1;
                    sum.iter_mut().zip(form).for_each(|(sum, x)| sum.add_product(x, &Int::ONE, is_negated));
                }
                sum
            };
            let zeros = || Lattice::spanned_by(node.nonzero[0].len(), node.equations.iter().map(sum)).saturation();
            if (signs[rank] == 1).then(zeros).is_some_and(|zeros| !node.nonzero.iter().any(|form| zeros.contains(form)))
            {
                let row = |i: usize| (0..rank).map(|j| u32::from(i == j)).chain([signs[i]]).map(Int::from).collect();
                self.report([node.twist.coset((0..rank).map(row))]);
            }
        }
        Ok(())
    }
}
