//! One step of the descent: a case of a node gives smaller cases, a child, or solutions.

use std::cell::Cell;

use super::children::ChildBuilder;
use super::forms::FormSearch;
use super::node::{AnySystem, Case, Child, Equations, Extent, Node, Stabiliser, Storable, TidySystem};
use super::shortcuts::{
    Remembering, branch_on_binomials, branch_on_first_unknown, branch_on_orders, eliminated, is_whole,
    solutions_of_orders,
};
use super::subsystems::subsystems;
use super::switches::{Shortcut, Switches};
use super::transcript::Transcript;
use crate::arith::{FACTORED, Int, Prime, Scalar, in_words, primes};
use crate::torus::Coset;
use crate::tuning;

#[derive(Debug)]
pub(crate) enum Step {
    /// Cases of the same node, and solutions, which together stand for the case.
    Divided(Vec<Case>, Vec<Coset>),
    Child(Option<Child>),
    /// The sets of equations into which the node is taken apart.
    Subsystems(Vec<Vec<usize>>),
}

thread_local! {
    /// Taken while in use, so that a step inside a step has its own.
    static BUILDER: Cell<Option<Box<ChildBuilder<i64>>>> = const { Cell::new(None) };
}

/// The child that stands for these solutions of a system.
pub(crate) fn root(
    equations: &Equations<Int>,
    extent: Extent,
    stabiliser: &Stabiliser,
    switches: Switches,
) -> (Step, Transcript) {
    fn root_in<Z: Storable>(
        equations: &Equations<Z>,
        extent: Extent,
        stabiliser: &Stabiliser,
        switches: Switches,
    ) -> (Step, Transcript) {
        let mut builder = ChildBuilder::default();
        let child = builder.root(equations, extent, stabiliser, switches);
        with_child(&mut builder, child)
    }
    let in_words = || in_words(|| root_in::<i64>(&equations.convert(), extent, stabiliser, switches));
    equations.fit_words().then(in_words).flatten().unwrap_or_else(|| root_in(equations, extent, stabiliser, switches))
}

fn with_child<Z: Storable>(builder: &mut ChildBuilder<Z>, child: Option<Child>) -> (Step, Transcript) {
    let transcript = builder.transcript(&child);
    (Step::Child(child), transcript)
}

/// Depends on nothing but the node, the case and the switches. The transcript has a hole for each case or node.
pub(crate) fn step(node: &Node, case: &Case, descent: &dyn Remembering) -> (Step, Transcript) {
    let in_big = |system: &TidySystem<Int>| step_in(system, node, case, descent, &mut ChildBuilder::default());
    match &node.system {
        AnySystem::Words(system) => {
            let mut builder = BUILDER.take().unwrap_or_default();
            let step = in_words(|| step_in(system, node, case, descent, &mut builder));
            BUILDER.set(Some(builder));
            step.unwrap_or_else(|| in_big(&system.convert()))
        }
        AnySystem::Big(system) => in_big(system),
    }
}

pub(crate) fn step_in<Z: Storable>(
    system: &TidySystem<Z>,
    node: &Node,
    case: &Case,
    descent: &dyn Remembering,
    builder: &mut ChildBuilder<Z>,
) -> (Step, Transcript) {
    let switches = descent.switches();
    builder.set(switches);
    let child = match case {
        Case::Turn { p, form } => builder.turn(system, node, *p, form, descent),
        Case::Split { forms, modulus } => builder.split(system, node, forms, modulus, descent),
        Case::Binomials { rows } => builder.with_binomials(system, node, rows),
        Case::Quotient { equation, rows } => builder.quotient(system, node, *equation, rows),
        Case::Orders { from, to } if system.rank() > 1 => {
            let cases = branch_on_first_unknown(system, switches.threshold(tuning::PLANE_TERMS, 0), *from..*to);
            return (Step::Divided(cases, Vec::new()), Transcript::default());
        }
        Case::Orders { from, to } => {
            return (Step::Divided(Vec::new(), solutions_of_orders(system, node, *from..*to)), Transcript::default());
        }
        Case::Whole => {
            let by_orders = || Some((branch_on_orders(system, node, switches)?, Transcript::default()));
            if let Some((cases, transcript)) = branch_on_binomials(system, node, descent).or_else(by_orders) {
                return (Step::Divided(cases, Vec::new()), transcript);
            }
            if let Some(sets) = subsystems(system, node, switches) {
                return (Step::Subsystems(sets), Transcript::default());
            }
            let applies = system.rank() == 3
                && is_whole(system, node)
                && switches.allow(Shortcut::Elimination)
                && switches.allow(Shortcut::Resultants);
            // The descents of Rule 25 must have no such step, or they might nest without end.
            let least_terms = switches.threshold(tuning::SPACE_TERMS, tuning::SHORT_TERMS.1 + 1);
            match applies
                .then(|| eliminated(&system.equations, least_terms))
                .flatten()
                .filter(|resultant| resultant.terms() >= switches.threshold(tuning::PLANE_TERMS, 0))
            {
                Some(resultant) => builder.with_equation(system, node, &resultant.convert()),
                None => return divide(FormSearch::new(system, node, switches, &mut builder.classes), node, case),
            }
        }
        _ => return divide(FormSearch::new(system, node, switches, &mut builder.classes), node, case),
    };
    with_child(builder, child)
}

/// A step of the search for forms.
fn divide<'a, Z: Scalar>(mut search: FormSearch<'a, Z>, node: &'a Node, case: &Case) -> (Step, Transcript) {
    let scalars = |values: &[Int]| values.iter().map(Z::of_int).collect::<Vec<Z>>();
    match case {
        Case::Signs { forms } => search.search_signs_among(forms),
        Case::Prime { p, forms, separated, path } => {
            search.resume(separated, path.clone());
            search.search_affine(Prime::new(*p), &search.evaluate_modulo(Prime::new(*p), forms));
        }
        Case::Space { forms, modulus, above, searched, separated, path } => {
            search.searched.clone_from(searched);
            search.resume(separated, path.clone());
            let modulus = Z::of_int(modulus);
            search.search_space(&search.evaluate(&scalars(forms), &modulus), &modulus, *above);
        }
        Case::Flats { forms, separated, path } => {
            search.resume(separated, path.clone());
            search.search_flats(&search.evaluate(&scalars(forms), &Z::ZERO));
        }
        _ => search_whole(&mut search, node),
    }
    let point = |signs: &Vec<u32>| {
        let unit = |i: usize| (0..signs.len()).map(move |j| Int::from(u32::from(i == j)));
        node.twist.coset(signs.iter().enumerate().map(|(i, &sign)| unit(i).chain([sign.into()]).collect()))
    };
    (Step::Divided(search.cases, search.signs.iter().map(point).collect()), search.transcript)
}

/// Rules 1, 2 and 23: a solution lies on a family; or is isolated, and has order at most 2 or a leading form.
fn search_whole<'a, Z: Scalar>(search: &mut FormSearch<'a, Z>, node: &'a Node) {
    search.resume(&[], keeps_choices(search, node).then(Vec::new));
    search.transcript.step("lead");
    if !node.isolated {
        search.search_all_flats();
    }
    if node.bound_divides_order {
        search.search_prime(node.bound as u32);
        return search.close_stage();
    }
    search.search_signs();
    let has_kernels = search.switches.allow(Shortcut::Kernels);
    let last = if has_kernels { tuning::PRIMES_ONE_BY_ONE } else { largest_prime(search.system) };
    primes::between(0, node.bound.min(last.into()) as u32).for_each(|p| search.search_prime(p));
    if has_kernels && node.bound > u64::from(last) {
        search.search_primes_above(last);
    } else {
        search.close_stage();
    }
}

/// Rule 50: whether it can take the place of Rule 32 in this node, and is likely to pay.
fn keeps_choices<Z: Scalar>(search: &FormSearch<Z>, node: &Node) -> bool {
    let (system, symmetries) = (search.system, node.stabiliser.numbers.len());
    let (least_rank, least_bound) = search.switches.threshold(tuning::DOMINANCE, (1, 2));
    search.switches.allow(Shortcut::Dominance)
        && system.binomials.rank() == 0
        && system.rank() >= least_rank
        && node.bound >= least_bound
        && symmetries > 0
        && symmetries * system.equations.terms() <= tuning::TERM_MAPS
        && node.term_maps().is_some()
}

/// A bound on the primes of a node's children, for a search without kernels. A turn's is at most the number of
/// terms. A split's divides a determinant of differences, which is at most the product of their lengths.
fn largest_prime<Z: Scalar>(system: &TidySystem<Z>) -> u32 {
    let vectors = || system.equations.exponents.chunks_exact(system.rank()).chain(system.binomials.rows());
    let column = |j: usize| vectors().map(move |vector| vector[j].to_int()).chain([Int::ZERO]);
    let spread = |j: usize| (column(j).max().unwrap_or_default() - column(j).min().unwrap_or_default()).pow(2);
    let bound = (0..system.rank()).map(spread).sum::<Int>().pow(system.rank() as u64).sqrt_floor();
    let bound = bound.max(system.equations.terms().into()).to_usize().filter(|&bound| bound < FACTORED as usize);
    bound.expect("only small systems are searched without kernels") as u32
}
