//! A right answer passes, and each way to spoil one is caught.

use super::*;
use crate::arith::{Int, Rational};
use crate::closure::{Closure, Orbits};
use crate::polyhedra::{Condition, Relation};
use crate::problem::Verdict;
use crate::region::Piece;
use crate::tests::{outcome_of, solved};
use crate::torus::Coset;

const CURVE: &str = "x*y + 1/(x*y) + x + 1/x + y + 1/y + 1";
const COSINES: &str = "cos(pi*x) + cos(pi*y) + cos(pi*z) = 0\n0 <= x <= 1/2 <= y <= z <= 1";
const SINES: &str = "sin(a)*sin(b) = sin(c)/2\n0 < a <= pi/2\n0 < b <= pi/2\n0 < c <= pi/2";

fn fault(answer: &Outcome, order: u64) -> String {
    verify(answer, Some(order), false).unwrap().fault.unwrap_or_default()
}

fn spoiled(answer: &Outcome, spoil: impl FnOnce(&mut Outcome)) -> Outcome {
    let mut answer = answer.clone();
    spoil(&mut answer);
    answer
}

fn with_entry_changed(coset: &Coset, by: Rational) -> Coset {
    let binomials =
        coset.binomials().enumerate().map(|(i, (row, angle))| (row, if i == 0 { angle + &by } else { angle }));
    Coset::of_binomials(coset.unknowns(), binomials).unwrap()
}

#[test]
fn an_entry_dropped_an_angle_changed_and_a_point_added_are_caught() {
    let lacunary = CURVE.replace('x', "(u^(10^40)*v)").replace('y', "(u^3*v^(10^30))");
    let problems = [CURVE, &lacunary, "1 + x + y + z", "x + y + zeta(5)", "x^12 = 1\nx != -1", "tan(a)*tan(b) = 3"];
    for (text, up_to_symmetry) in problems.into_iter().flat_map(|text| [(text, false), (text, true)]) {
        let answer = solved(text, up_to_symmetry);
        assert_eq!(fault(&answer, 30), "", "{text}");
        assert!(!answer.closure.cosets.is_empty());
        for (i, coset) in answer.closure.cosets.iter().enumerate() {
            let dropped = spoiled(&answer, |answer| {
                answer.closure.cosets.remove(i);
                answer.closure.orbits.iter_mut().for_each(|orbits| drop(orbits.sizes.remove(i)));
            });
            assert!(fault(&dropped, 30).contains("is missing"), "{text} without {coset:?}");
            let changed = spoiled(&answer, |a| a.closure.cosets[i] = with_entry_changed(coset, Rational::new(1, 1009)));
            assert!(fault(&changed, 1).contains("does not solve equation 1"));
        }
        let stray = Coset::point(&vec![Rational::new(1, 11); answer.closure.unknowns]);
        assert!(fault(&spoiled(&answer, |answer| answer.closure.cosets.push(stray)), 1).contains("does not solve"));
    }
}

#[test]
fn the_search_finds_the_least_order_that_trying_every_point_does() {
    let mut rng = fastrand::Rng::with_seed(30);
    let mut found = 0;
    for _ in 0..100 * crate::support::effort() {
        let root = rng.choice([1, 2, 3, 4, 5]).unwrap();
        let mut term = |_| format!(" + zeta({root})^{}*x^({})*y^({})", rng.u8(..5), rng.i8(-2..3), rng.i8(-2..3));
        // 1, x and y cannot cancel, so the search is in x and y themselves.
        let text = format!("(1 + x + y)*x^3{}", (0..2).map(&mut term).collect::<String>());
        let empty = spoiled(&outcome_of(&text), |answer| answer.closure.cosets.clear());
        let solves = |m: u64| {
            let mut points = (0..m * m).map(|k| [Rational::new(k / m, m), Rational::new(k % m, m)]);
            points.any(|point| empty.statement.verdict_at(&point) == Verdict::Solution)
        };
        let least = (1..=12).find(|&m| solves(m));
        assert_eq!((1..=12).find(|&m| !fault(&empty, m).is_empty()), least, "{text}");
        found += usize::from(least.is_some());
    }
    assert!(found > 20);
}

#[test]
fn a_point_is_a_solution_only_with_its_conjugates_and_outside_the_exclusions() {
    let answer = outcome_of("x = zeta(5)");
    assert!(fault(&spoiled(&answer, |answer| answer.closure.field = Int::ONE), 5).contains("does not solve"));
    let pole = Coset::point(&[Rational::ZERO]);
    let answer = spoiled(&outcome_of("(x^3 - 1)/(x - 1)"), |answer| answer.closure.cosets.push(pole));
    assert!(fault(&answer, 5).contains("at a pole"));
    assert!(fault(&spoiled(&outcome_of("x - 1"), |answer| answer.complete = false), 5).contains("incomplete"));
}

#[test]
fn a_group_is_not_trusted() {
    let answer = solved("1 + x + y + z + u", true);
    let with_group = |spoil: &dyn Fn(&mut Orbits)| {
        let answer = spoiled(&answer, |answer| spoil(answer.closure.orbits.as_mut().unwrap()));
        verify(&answer, Some(6), false).map(|report| report.passed())
    };
    assert_eq!(with_group(&|orbits| orbits.sizes[0] += Int::ONE), Ok(false));
    assert_eq!(with_group(&|orbits| orbits.generators[0].shift[0] += Rational::HALF), Ok(false));
    assert_eq!(with_group(&|orbits| orbits.generators[0].matrix[0].fill(Int::TWO)), Ok(false));
    // An orbit that is said to be huge is not listed, so the generators are proved instead.
    let huge = |orbits: &mut Orbits| orbits.sizes[0] = Int::from(10).pow(9);
    assert_eq!(with_group(&huge), Ok(true));
    assert_eq!(with_group(&|orbits| (huge(orbits), orbits.generators.truncate(1)).0), Ok(false));
    assert!(with_group(&|orbits| (huge(orbits), orbits.generators[0].shift[0] += Rational::HALF).0).is_err());
}

#[test]
fn the_solutions_in_a_region_are_checked_too() {
    for (text, up_to_symmetry) in [(COSINES, false), (SINES, false), (SINES, true)] {
        let answer = solved(text, up_to_symmetry);
        assert_eq!(fault(&answer, 60), "", "{text}");
        let with_pieces =
            |spoil: &dyn Fn(&mut Vec<Piece>)| fault(&spoiled(&answer, |a| spoil(a.pieces.as_mut().unwrap())), 60);
        for (i, piece) in answer.pieces.iter().flatten().enumerate() {
            assert!(with_pieces(&|pieces| drop(pieces.remove(i))).contains("is missing"), "{text} without {piece:?}");
            let turned = with_pieces(&|pieces| pieces[i].point[0] += Rational::from(Int::TWO));
            assert!(turned.contains("breaks a condition"), "{turned}");
            assert!(with_pieces(&|pieces| pieces[i].point[2] += Rational::new(1, 1009)).contains("does not solve"));
            for j in 0..piece.bounds.len() {
                let flip = |bound: &mut Condition| {
                    let is_open = bound.relation == Relation::Positive;
                    bound.relation = if is_open { Relation::NonNegative } else { Relation::Positive };
                };
                let flipped = with_pieces(&|pieces| flip(&mut pieces[i].bounds[j]));
                // The end of a closed range may lie on another piece as well.
                assert!(flipped.contains("breaks a condition") || piece.bounds[j].relation == Relation::NonNegative);
            }
        }
        assert!(fault(&spoiled(&answer, |answer| answer.pieces = None), 1).contains("lists no solutions"));
    }
}

#[test]
fn a_report_tells_the_proof_from_the_search() {
    let report = verify(&outcome_of("x + y - 1"), Some(12), false).unwrap().to_string();
    assert!(
        report.starts_with("Proved in exact arithmetic")
            && report.contains("not proved: no solution of order up to 12")
    );
    let wrong_torus = spoiled(&outcome_of("x + y - 1"), |a| a.closure = Closure { unknowns: 3, ..a.closure.clone() });
    assert!(fault(&wrong_torus, 1).contains("2 unknowns"));
}
