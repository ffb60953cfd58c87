//! Rational unknowns, parameters, angles π/n and counts, against solving for one value after another and against brute force.

use std::collections::BTreeSet;

use crate::arith::{Int, Rational, denominator, dot};
use crate::support::effort;
use crate::torus::Coset;
use crate::{Answer, Case, ErrorKind, Format, OrderBound, Problem, Solver};

fn solved(text: &str) -> Answer {
    Solver::new().threads(1).solve(&text.parse().unwrap_or_else(|error| panic!("{error}: {text}"))).unwrap()
}

fn pick<'a>(rng: &mut fastrand::Rng, options: &'a str) -> &'a str {
    rng.choice(Vec::from_iter(options.split(' '))).unwrap()
}

fn sum(rng: &mut fastrand::Rng, terms: std::ops::Range<usize>, term: impl Fn(&mut fastrand::Rng) -> String) -> String {
    Vec::from_iter((0..rng.usize(terms)).map(|_| term(rng))).join(" + ")
}

/// The saved answer passes `verify`, and reads back the same.
fn assert_holds_up(answer: &Answer, order: u64) {
    let json = answer.to_json();
    Solver::new()
        .threads(1)
        .verify(json.as_bytes(), None, Some(order))
        .unwrap_or_else(|error| panic!("{error}: {json}"));
    assert_eq!(Answer::from_json(&json).unwrap().to_json(), json);
    assert!([Format::Text, Format::Latex, Format::Math].into_iter().all(|format| answer.render(format).is_ok()));
}

/// Returns the answer with the values, unless they make the problem divide by 0.
fn assert_specialises(answer: &Answer, text: &str, values: &[(&str, String)]) -> Option<Answer> {
    let lines = Vec::from_iter(values.iter().map(|(name, value)| format!("{name} = {value}")));
    let own = text.lines().filter(|line| !line.starts_with("rational")).collect::<Vec<_>>().join("\n");
    let own = values.iter().fold(own, |text, (name, value)| text.replace(name, &format!("({value})")));
    let loaded = answer.subject_to(&lines.join("\n")).ok();
    assert_eq!(loaded, Problem::parse(&own).ok().map(|_| solved(&own)), "{text} at {lines:?}");
    if values.len() > 1 {
        let in_turn = lines.iter().try_fold(answer.clone(), |answer, line| answer.subject_to(line)).ok();
        assert_eq!(in_turn, loaded, "{text} at {lines:?} in turn");
    }
    loaded
}

#[test]
fn rational_unknowns_agree_with_solving_for_each_value() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(50), [0; 3]);
    for round in 0..60 * effort() {
        let (names, coefficients): (&[&str], _) = match round % 4 {
            0 => (&["R"], "1 -1 2 R R R^2 (R-1) R^3/4"),
            1 => (&["R", "S"], "1 -1 R S (R+S) (1-R) zeta(3) R*I"),
            _ => (&["R", "S", "T"], "1 1 -1 R R S T (R-S) 2*T"),
        };
        let term = |rng: &mut fastrand::Rng| {
            format!("{}*x^({})*y^({})", pick(rng, coefficients), rng.i32(-2..3), rng.i32(-1..2) * rng.i32(0..3))
        };
        let more = match round % 5 {
            0 => format!("\n{}", sum(&mut rng, 2..4, term)),
            1 => "\nx != y\nR*x != 1".into(),
            _ => String::new(),
        };
        let text = format!("rational {}\n{}{more}", names.join(", "), sum(&mut rng, 3..8, term));
        let answer = solved(&text);
        assert_holds_up(&answer, 15);
        let mut lists =
            Vec::from_iter((0..3).map(|_| Vec::from_iter(names.iter().map(|_| Rational::new(rng.i32(-2..3), 1)))));
        let values = answer.values().unwrap();
        for own in (0..values.len().min(4)).map(|_| &values[rng.usize(..values.len())]) {
            let moved =
                |j: usize| &own.point[j] + Rational::from(own.directions.iter().map(|row| row[j].clone()).sum::<Int>());
            lists.push((0..names.len()).map(moved).collect());
            seen[own.directions.len().min(1)] += 1;
        }
        for list in lists {
            let values = Vec::from_iter(names.iter().copied().zip(list.iter().map(Rational::to_string)));
            seen[2] += assert_specialises(&answer, &text, &values).map_or(0, |answer| answer.cosets().len());
        }
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn pieces_with_values_agree_with_solving_for_each_value() {
    let (mut rng, mut pieces) = (fastrand::Rng::with_seed(51), 0);
    for _ in 0..15 * effort() {
        let term = |rng: &mut fastrand::Rng| {
            format!("{}*cos(pi*({}))", pick(rng, "1 -1 R S 2 (R+1)"), pick(rng, "a b a+b 2*a a-b 0"))
        };
        let text = format!("rational R, S\n{} = R\n0 <= a <= b < 1", sum(&mut rng, 2..5, term));
        let answer = solved(&text);
        assert_holds_up(&answer, 12);
        let own = answer.pieces().unwrap();
        for values in own.iter().step_by(own.len() / 4 + 1).map(|piece| piece.values.as_ref().unwrap()) {
            let values = Vec::from_iter(["R", "S"].into_iter().zip(values.point.iter().map(Rational::to_string)));
            assert!(!assert_specialises(&answer, &text, &values).unwrap().is_empty());
        }
        pieces += own.len();
    }
    assert!(pieces > 100);
}

/// The family a = b, with r = 1, meets this region in one point, which is a solution for every r.
#[test]
fn a_piece_is_listed_once_with_all_its_values() {
    let answer = solved("rational r \n cos(pi*a) = r*cos(pi*b) \n 0 < a <= 1/2 <= b < 1");
    let shown = |piece: &crate::Piece| {
        let values = piece.values.as_ref().unwrap();
        format!("{} {:?} {}", piece.directions.len(), values.point, values.directions.len())
    };
    let mut pieces = Vec::from_iter(answer.pieces().unwrap().iter().map(shown));
    pieces.sort();
    assert_eq!(pieces, ["0 [0] 1", "1 [-1] 0", "1 [0] 0"]);
}

fn shown_values(text: &str) -> Vec<String> {
    let values = solved(text).values().unwrap().to_vec();
    BTreeSet::from_iter(values.iter().map(|own| format!("{:?}{:?}", own.point, own.directions))).into_iter().collect()
}

#[test]
fn a_rational_unknown_is_real_and_may_be_zero() {
    assert_eq!(shown_values("rational r \n conj(r*x) = 2*x"), ["[-2][]", "[2][]"]);
    assert_eq!(shown_values("rational r \n abs(r*x)^2 = 9"), ["[-3][]", "[3][]"]);
    assert_eq!(shown_values("rational r \n r*x/r = r + 1"), ["[-2][]"]);
    assert_eq!(shown_values("rational r \n 1/(r + x) = x"), ["[0][]"]);
    assert_eq!(shown_values("rational r \n (r - 2)*x/(r - 2) = r - 1"), ["[0][]"]);
    assert_eq!(shown_values("rational r, s \n x = r \n y = s \n r*s != 1 \n r > 0"), ["[1, -1][]"]);
    assert_eq!(shown_values("rational r \n x^(2*10^20) + r*x^(10^20) + 1 \n r > 0"), ["[1][]", "[2][]"]);
    assert_eq!(solved("rational r \n x = r").subject_to("r = 1, r != 0").unwrap(), solved("x = 1"));
    assert!(solved("rational r \n x = r \n r > 0").subject_to("r = -1").unwrap().is_empty());
}

#[test]
fn values_that_break_a_condition_leave_nothing() {
    for condition in ["n > 2", "n != 2", "n = 2*k + 1"] {
        let answer = solved(&format!("x^n + x^k + 1 \n {condition}"));
        for values in ["n = 2, k = 1", "n = 2, k = 1, n > 0"] {
            assert!(answer.subject_to(values).unwrap().is_empty(), "{condition}");
        }
    }
    assert!(!solved("x^n + x + 1 \n n > 2").subject_to("n = 5").unwrap().is_empty());
    assert_eq!(solved("x^n + x^k + 1 \n n > 2").subject_to("n = 2").unwrap().cases().unwrap(), Some(Vec::new()));
    assert!(solved("x^n + x + 1").subject_to("n = 2, n != 2").unwrap().is_empty());
    assert_eq!(
        solved("rational r, s \n x + r*y = s").subject_to("r = 2*s").unwrap(),
        solved("rational r, s \n x + r*y = s \n r = 2*s")
    );
    assert!(solved("rational r, s \n x + r*y = s").subject_to("r = I*s").is_err());
}

#[test]
fn the_text_says_what_a_line_holds_for() {
    let text =
        |problem: &str| solved(problem).render(Format::Text).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    let sines = text("rational r \n sin(pi/m) = r*sin(pi/n)");
    assert!(
        ["(t, t) r = 1; t ≥ 1", "(1, t) r = 0; t ≥ 1", "(1, 1) any r"].iter().all(|line| sines.contains(line)),
        "{sines}"
    );
    assert!(text("rational t \n x + t*y").contains("(s, s) t = -1"));
    assert!(!text("cos(pi/l) = cos(pi/m + pi/n) \n l > m").contains("famil"));
    let count = solved("sin(a/2)^2 = 1/4").count().unwrap().render(Format::Text).unwrap();
    assert!(count.contains("a is counted modulo 4π"), "{count}");
}

#[test]
fn verify_finds_a_wrong_value_and_a_lost_entry() {
    let json = solved("x + 1/x in Q").to_json();
    let lost = json.lines().filter(|line| !line.contains("\"1/4\"")).collect::<Vec<_>>().join("\n");
    let integers = solved("sin(pi/n)^2 = 1/2").to_json().replace("[\"4\"]]", "[\"5\"]]");
    let cases = solved("x^n + x^k - 1").to_json().replace("\"modulus\":\"6\"", "\"modulus\":\"3\"");
    for wrong in [json.replace("[\"-2\"]", "[\"-3\"]"), lost, integers, cases] {
        assert_eq!(
            Solver::new().verify(wrong.as_bytes(), None, Some(6)).unwrap_err().kind(),
            ErrorKind::Refuted,
            "{wrong}"
        );
    }
}

/// The solutions that a case gives at some values, of which the last is 1.
fn cosets_of(case: &Case, values: &[Int], unknowns: usize) -> Option<Coset> {
    let exponents =
        |equation: &crate::PowerEquation| Vec::from_iter(equation.exponents.iter().map(|form| dot(form, values)));
    let coset = Coset::of_binomials(unknowns, case.equations.iter().map(|own| (exponents(own), own.angle.clone())));
    let g = case.equations.iter().flat_map(exponents).fold(Int::ZERO, |g, x| g.gcd(&x));
    let factor = if case.is_over_gcd { g.clone() } else { Int::ONE };
    let holds = case
        .congruences
        .iter()
        .all(|own| dot(&own.form, values).modulo(&(&own.modulus * &factor).max(Int::ONE)).is_zero());
    if case.is_over_gcd && !g.is_zero() {
        let order = denominator(&Vec::from_iter(case.equations.iter().map(|own| own.angle.clone())));
        let factor = Coset::of_binomials(1, [(vec![g], Rational::new(1, order))]).filter(|_| holds);
        assert_eq!(coset.as_ref().map(|coset| coset.canonical(&Int::ONE)), factor, "{case:?} at {values:?}");
    }
    coset.filter(|_| holds)
}

#[test]
fn parameters_agree_with_solving_for_each_value() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(52), [0; 3]);
    for round in 0..60 * effort() {
        let powers = ["x^K x^N x^(K+N) x^(2*N-1) x 1 x^2", "x^N y^N x*y^K (x*y)^(K+1) x y 1", "x^N y^N x y 1 (x/y)^N"]
            [round as usize % 3];
        let term = |rng: &mut fastrand::Rng| {
            format!("{}*{}", pick(rng, if round % 4 == 0 { "1 -1 I" } else { "1 -1" }), pick(rng, powers))
        };
        let text =
            format!("x^(0*K + 0*N)*({})", sum(&mut rng, 3..7, term)) + if round % 5 == 0 { "\nx^K != -1" } else { "" };
        let answer = solved(&text);
        assert_holds_up(&answer, 4);
        let (cases, field) = (answer.cases().unwrap().unwrap(), answer.field());
        cases.iter().for_each(|case| seen[usize::from(case.is_over_gcd)] += case.congruences.len());
        for _ in 0..8 {
            let values = [rng.i32(-4..13), rng.i32(-4..13), 1].map(Int::from);
            let loaded =
                assert_specialises(&answer, &text, &[("K", values[0].to_string()), ("N", values[1].to_string())])
                    .unwrap();
            let problem = loaded.problem();
            let given =
                Vec::from_iter(cases.iter().filter_map(|case| cosets_of(case, &values, problem.variables().len())));
            let all =
                given.iter().flat_map(|coset| coset.conjugates(field)).filter_map(|coset| coset.torsion(&60.into()));
            let points = all.flat_map(|coset| coset.components()).map(|point| point.angles());
            let points = BTreeSet::from_iter(
                points.filter(|turns| problem.verdict_at(turns).unwrap() != crate::Verdict::Excluded),
            );
            let listed =
                loaded.points(&OrderBound::Dividing(60.into())).unwrap().map(|point| point.unwrap().turns().to_vec());
            assert_eq!(points, listed.collect(), "{text} at {values:?}");
            seen[2] += points.len();
        }
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn a_case_that_others_hold_is_left_out() {
    let cases = solved("(x^(d + 2) - 1)*(y - 1) - (y^(d + 2) - 1)*(x - 1)").cases().unwrap().unwrap();
    assert_eq!(Vec::from_iter(cases.iter().map(|case| case.equations.len())), [1, 1, 1, 2, 2]);
}

/// `verify` tries all small integers.
#[test]
fn integers_agree_with_trying_each() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(53), [0; 2]);
    for _ in 0..40 * effort() {
        let term = |rng: &mut fastrand::Rng| {
            let angle = pick(rng, "pi/m pi/n 2*pi/n pi/(2*m) pi/m+pi/n pi/l 3*pi/l pi/m-pi/l 0 pi/3");
            format!("{}({angle})", pick(rng, "cos -cos cos -cos sin -sin 2*cos -tan"))
        };
        let condition = pick(&mut rng, "m>0 m>0 m<=n n<7 m+n!=8 1/m+1/n>1/2 2*m>=n+3 1/m+1/n=1/l m=2*n+1");
        let right = pick(&mut rng, "0 0 0 R R^2*sin(pi/n)");
        let declaration = if right == "0" { "" } else { "rational R" };
        let left = sum(&mut rng, if right == "0" { 2..4 } else { 1..3 }, term);
        let text = format!("{declaration}\n{left} + 0*cos(pi/l + pi/m + pi/n) = {right}\n{condition}");
        let answer = solved(&text);
        assert_holds_up(&answer, 2);
        let integers = answer.integers().unwrap();
        seen[0] += integers.points.len();
        seen[1] += integers.families.len();
    }
    assert!(seen[0] > 20 && seen[1] > 10, "{seen:?}");
    let harmonic = solved("cos(pi/l) = cos(pi/m + 2*pi/n)");
    assert_holds_up(&harmonic, 2);
    assert_eq!(harmonic.integers().unwrap().families[0].equations.len(), 1);
}

#[test]
fn finitely_many_integers_are_all_listed_however_large() {
    let points = |text: &str| {
        let integers = solved(text).integers().unwrap().clone();
        assert_eq!(integers.families, [], "{text}");
        format!("{:?}", integers.points)
    };
    assert!(
        points("sin(pi/a + pi/b + pi/c + pi/d) = 0 \n 1 < a < b < c < d").starts_with("[[2, 3, 7, 42], [2, 3, 8, 24]")
    );
    assert_eq!(points("cos(pi/n) = cos(pi/10^30)"), format!("[[{}]]", Int::from(10).pow(30)));
    assert_eq!(points("cos(pi/n) + 2*sin(pi/m)^2 = 1 \n 3 < m < 7"), "[[4, 2], [6, 3]]");
    assert_eq!(points("sin(pi/m) = sin(2*pi/n) \n n = m + 5"), "[[5, 10]]");
    assert_eq!(points("cos(2*pi/n) in Q \n n > 2"), "[[3], [4], [6]]");
    assert_eq!(points("sin((n - 2)*pi/n) = 1"), "[[4]]");
}

fn assert_counts(text: &str, orders: impl Iterator<Item = u32>) -> usize {
    let answer = solved(text);
    let terms = answer.count().unwrap().terms;
    for n in orders.map(Int::from) {
        let present = terms.iter().filter(|term| n.modulo(&term.modulus) == term.residue);
        let value: Rational =
            present.map(|term| &term.coefficient * Rational::from(n.pow(term.power.to_usize().unwrap() as u64))).sum();
        let listed = Int::from(answer.points(&OrderBound::Dividing(n.clone())).unwrap().count());
        assert_eq!((value, answer.count_dividing(&n).unwrap()), (listed.clone().into(), listed), "{text} at {n}");
    }
    terms.iter().filter(|term| !term.power.is_zero()).count()
}

#[test]
fn a_count_is_the_length_of_the_list() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(54), [0; 2]);
    for round in 0..80 * effort() {
        let text = if round % 2 == 0 {
            let term = |rng: &mut fastrand::Rng| {
                format!("{}*{}", pick(rng, "1 -1 1 -1 zeta(3)"), pick(rng, "1 x y z x*y y^2 z^3 x/z"))
            };
            let exclusion = pick(&mut rng, "1!=0 x!=y x^2!=-1 x+y!=1 x*y*z!=1,y!=I");
            format!("x*y*z*({})*({})\n{exclusion}", sum(&mut rng, 2..5, term), sum(&mut rng, 1..3, term))
        } else {
            let term = |rng: &mut fastrand::Rng| {
                format!("{}({})", pick(rng, "cos -cos sin -tan"), pick(rng, "a b c a+b 2*c a/2 b-c"))
            };
            let bound = pick(&mut rng, "a<=b a+2*b<pi b!=c a+b+c=pi 3*a>c+pi/5 cos(a)!=cos(2*b) x^2=exp(I*a)");
            format!(
                "{} = 0*cos(a + b + c)\n0 < a <= pi, 0 <= b < 2*pi/3, -pi/2 < c < pi\n{bound}",
                sum(&mut rng, 2..4, term)
            )
        };
        if solved(&text).pieces().is_none_or(|pieces| pieces.iter().all(|piece| piece.directions.len() < 3)) {
            seen[round as usize % 2] += assert_counts(&text, [1, 2, 3, 4, 5, 6, 7, 10, 12, 15, 18].into_iter());
        }
    }
    assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
    assert_counts("sin(a/2) = sin(b/3)", 1..13);
    assert_counts("x^360360 = 1 \n (y^1000 - 1)*(y^600 + 1)", [1, 8, 16, 45, 80].into_iter());
}

#[test]
fn a_count_has_one_form_and_reaches_huge_orders() {
    let formula = |text: &str| solved(text).count().map(|count| count.to_string()).map_err(|error| error.kind());
    assert_eq!(formula("cos(a) = cos(a) \n 0 < a < pi"), Ok("N/2 - 1/2 - (1/2)·δ_2(N)".into()));
    assert_eq!(formula("cos(a) = cos(a) \n pi/7 < a <= 2*pi + pi/7"), Ok("N".into()));
    assert_eq!(formula("cos(a) = cos(a) \n 0 < a < pi/1000003"), Err(ErrorKind::TooLarge));
    assert_eq!(formula("cos(a) = cos(b) \n a > 0"), Err(ErrorKind::Input));
    assert_eq!(formula("cos(a + b + c) = cos(a + b + c) \n 0 < a < b < c < pi"), Err(ErrorKind::Input));
    let (huge, half) = (Int::from(10).pow(60), Int::from(5) * Int::from(10).pow(59));
    let triangle = solved("cos(a + b) = cos(a + b) \n 0 < a < b < pi").count_dividing(&huge).unwrap();
    assert_eq!(triangle * Int::TWO, (&half - Int::ONE) * (&half - Int::TWO));
}

#[test]
fn what_lies_outside_is_refused_with_the_reason() {
    let refused = [
        ("rational r, s \n r*s*x = 1", "product or a power of rational unknowns"),
        ("rational r, s \n x/r = s", "product or a power of rational unknowns"),
        ("rational r \n x = r^101", "degree"),
        ("rational r \n x^r = 1", "cannot stand in an exponent"),
        ("rational r \n sin(pi*r) = 0", "cannot stand in an angle"),
        ("rational r \n sin(pi*a) = r \n a < r", "not linear in the angles alone"),
        ("rational r \n x^n = r", "without angles or rational unknowns"),
        ("rational r \n abs(x + 1) = r", "modulus"),
        ("r in Q \n sin(a) = r", "could be an unknown rational number"),
        ("sin(a), sin(b) in Q", "could be in Q too"),
        ("sin(k*a) in Q for k = 1..3", "cannot stand in a family"),
        (r"x^n = 1, n \in \mathbb{N}", "known by their use"),
        ("x^n = 1, n ∈ ℤ", "known by their use"),
        ("x^n = 1 \n abs(n) < 3", "must be linear"),
        ("x^n = 1 \n n > 2 \n n = 5", "has no unknown"),
        ("sin(a) = 1 in Q", "only one expression"),
        ("x^(n*k) = 1", "multiplies two unknowns"),
        ("(x^n)^k = 1", "multiplies two parameters"),
        ("x^(1/n) = 1", "linear in the parameters"),
        ("x^n = n", "parameter"),
        ("x^n = x^k \n n*k > 3", "multiplies two unknowns"),
        ("sin(k*pi/n) = 1/2", "divides one unknown by another"),
        ("sin(pi/(n + 1)) = 1/2", "not linear"),
        ("sin(1/n) = 0", "not a rational multiple"),
        ("n*sin(pi/n) = 3", "only in a linear condition"),
        ("sin(pi/n) = sin(pi*n)", "divides one angle and multiplies another"),
        ("sin(pi/n) = sin(a)", "every unknown must do that"),
        ("sin(pi/n) = sin(pi/m) \n n + 1/m > 3", "not linear"),
        ("sin(pi*a) = 0 \n 1/a > 2", "not linear in the angles alone"),
    ];
    for (text, reason) in refused {
        let error = Problem::parse(text).map(drop).map_err(|error| error.to_string());
        assert!(error.as_ref().is_err_and(|error| error.contains(reason)), "{text}: {error:?}");
    }
    for text in ["x + 1/x in Q", "x^n = y^k", "sin(pi/n) = 1"] {
        let answer = solved(text);
        assert!(Solver::new().up_to_symmetry(true).solve(answer.problem()).is_err() && answer.count().is_err());
        assert!(answer.points(&OrderBound::UpTo(3.into())).is_err() && answer.render(Format::Csv).is_err());
    }
    assert!(
        solved("x^n = x^k").subject_to("n = 1/2").is_err() && solved("x^n = x^k").subject_to("n = 1, x = 1").is_err()
    );
    let spellings = [r"\sin a \in \mathbb{Q}", "sin(a) ∈ ℚ", "sin a in QQ", "f := sin(a) \n f in Q"];
    assert!(spellings.iter().all(|text| Problem::parse(text).unwrap().to_string() == "rational q\nsin(a) = q"));
}
