//! The problems in `examples/` against their published results, in full.

use std::collections::BTreeSet;

use cyclosolve::{Answer, Format, Piece, Problem, Rational, Relation, Solver};

fn solve(name: &str, up_to_symmetry: bool) -> Answer {
    let path = format!("{}/../../examples/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let problem = Problem::from_reader(std::fs::File::open(path).unwrap()).unwrap();
    Solver::new().up_to_symmetry(up_to_symmetry).solve(&problem).unwrap()
}

type Point = Vec<Rational>;

/// A point from its numerators.
fn point(denominator: u32, numerators: &str) -> Point {
    numerators.split_whitespace().map(|n| format!("{n}/{denominator}").parse().unwrap()).collect()
}

/// Points from runs of numerators that share a denominator, in the given normal form.
fn points(table: &[(u32, &str)], normal: fn(Point) -> Point) -> BTreeSet<Point> {
    table.iter().flat_map(|(d, run)| run.split(';').map(|numerators| normal(point(*d, numerators)))).collect()
}

/// The least image of a point under the permutations that keep or exchange its two halves.
fn by_halves(mut point: Point) -> Point {
    let middle = point.len() / 2;
    let mut halves = [point.split_off(middle), point];
    halves.iter_mut().for_each(|half| half.sort());
    halves.sort();
    halves.concat()
}

fn of_dimension(answer: &Answer, dimension: usize) -> Vec<Piece> {
    answer.pieces().unwrap().into_iter().filter(|piece| piece.directions.len() == dimension).collect()
}

fn isolated(answer: &Answer, normal: fn(Point) -> Point) -> BTreeSet<Point> {
    let pieces = of_dimension(answer, 0);
    let points: BTreeSet<Point> = pieces.iter().map(|piece| normal(piece.point.clone())).collect();
    assert_eq!(points.len(), pieces.len(), "two points are equivalent");
    points
}

/// A segment, by its ends and whether each belongs to it, and by a point near each end, which shows how the
/// coordinates of the ends go together once they are put in a normal form.
type Segment = BTreeSet<(Point, bool, Point)>;

fn segment(ends: [(Point, bool); 2], normal: fn(Point) -> Point) -> Segment {
    let share: Rational = "1/101".parse().unwrap();
    let end = |i: usize| {
        let near = ends[i].0.iter().zip(&ends[1 - i].0).map(|(x, y)| x + (y - x) * &share).collect();
        (normal(ends[i].0.clone()), ends[i].1, normal(near))
    };
    [end(0), end(1)].into()
}

fn segments(answer: &Answer, normal: fn(Point) -> Point) -> Vec<Segment> {
    let of_piece = |piece: Piece| {
        let ends = piece.bounds.iter().map(|bound| {
            let t = -(&bound.constant * &bound.coefficients[0]);
            let point = piece.point.iter().zip(&piece.directions[0]).map(|(x, d)| x + Rational::from(d.clone()) * &t);
            (point.collect(), bound.relation == Relation::NonNegative)
        });
        segment(ends.collect::<Vec<_>>().try_into().unwrap(), normal)
    };
    let mut segments: Vec<Segment> = of_dimension(answer, 1).into_iter().map(of_piece).collect();
    segments.sort();
    segments
}

/// Segments from the numerators of their ends, each with whether it is included.
fn expected(denominator: u32, table: &[[(&str, bool); 2]], normal: fn(Point) -> Point) -> Vec<Segment> {
    let of_ends =
        |ends: &[(&str, bool); 2]| segment(ends.map(|(end, closed)| (point(denominator, end), closed)), normal);
    let mut segments: Vec<Segment> = table.iter().map(of_ends).collect();
    segments.sort();
    segments
}

fn assert_shows(answer: &Answer, line: &str) {
    let text = answer.render(Format::Text).unwrap();
    let squeezed: Vec<String> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert!(squeezed.iter().any(|shown| shown == line), "{line}\nis not in\n{text}");
}

#[test]
fn poonen_and_rubinstein_concurrent_diagonals() {
    let answer = solve("diagonals", true);
    let sporadic = [
        (30, "1 1 21 1 2 4; 1 2 16 1 3 7; 1 2 19 2 3 3; 1 3 13 1 4 8; 1 3 14 2 2 8"),
        (30, "1 5 11 2 3 8; 1 5 13 3 4 4; 1 7 8 2 3 9; 1 7 9 2 4 7; 2 2 14 2 3 7"),
        (30, "2 4 11 3 5 5; 2 5 8 3 3 9; 3 4 9 4 5 5"),
        (42, "1 2 26 1 3 9; 1 7 13 2 3 16; 1 7 19 3 4 8; 1 9 15 2 7 8; 2 8 13 3 7 9"),
        (42, "3 5 15 4 5 10"),
        (60, "1 6 31 2 4 16; 1 8 27 2 5 17; 1 10 25 3 4 17; 1 10 31 4 6 8; 1 13 22 3 5 16"),
        (60, "1 13 25 3 8 10; 1 13 27 5 6 8; 1 14 25 4 7 9; 1 16 18 3 5 17; 1 16 23 5 6 9"),
        (60, "1 18 21 5 7 8; 2 3 33 2 4 16; 2 5 35 4 6 8; 2 7 19 3 4 25; 3 5 25 3 6 18"),
        (60, "3 5 27 4 5 16; 3 5 29 4 6 13; 3 6 23 4 5 19; 3 11 18 5 7 16; 4 11 13 5 6 21"),
        (60, "5 8 19 6 9 13; 5 10 17 8 9 11"),
        (84, "1 14 43 4 6 16; 1 18 37 4 7 17; 1 20 35 5 6 17; 1 25 30 5 7 16; 2 7 49 4 6 16"),
        (84, "4 13 23 6 7 31; 6 11 23 7 8 29; 7 18 19 11 13 16"),
        (90, "1 17 47 5 8 12; 1 23 31 4 6 25; 2 19 32 5 9 23; 5 13 35 11 12 14"),
        (120, "1 26 61 6 10 16; 1 32 53 6 11 17; 1 36 49 7 10 17; 1 42 43 7 11 16; 2 13 73 6 10 16"),
        (120, "6 23 29 8 13 41; 10 19 29 12 13 37; 13 18 31 16 19 23"),
        (210, "1 45 121 11 14 18; 6 28 97 15 17 47; 13 21 83 15 24 54; 14 41 48 15 31 61"),
    ];
    assert_eq!(isolated(&answer, by_halves), points(&sporadic, by_halves));
    assert_eq!(of_dimension(&answer, 0).len(), 65);
    let families = [
        [("2 0 4 4 0 2", false), ("2 2 0 6 2 0", false)],
        [("2 6 0 2 0 2", false), ("2 0 2 0 4 4", false)],
        [("2 2 0 2 0 6", false), ("2 0 2 0 1 7", false)],
        [("4 0 4 2 0 2", false), ("0 1 5 0 3 3", false)],
    ];
    assert_eq!(segments(&answer, by_halves), expected(12, &families, by_halves));
    assert_eq!(answer.pieces().unwrap().len(), 65 + 4 + 1);
    let trivial = "(t1, t2, π/2 - t1 - t2, t1, t2, π/2 - t1 - t2) t1 > 0, t2 > 0, t1 + t2 < π/2; orbit of 6";
    assert_shows(&answer, trivial);
    assert_eq!(answer.group().unwrap().order, 72.into());
}

/// The points are published by their number for each denominator, so each is also put into the equation.
#[test]
fn myerson_products_of_sines() {
    let answer = solve("sine-products", true);
    let mut denominators = Vec::new();
    for point in isolated(&answer, by_halves) {
        let parts = |x: &Rational| [x.numerator(), x.denominator()].map(|n| n.to_i64().unwrap());
        let sines =
            Vec::from_iter(point.iter().map(parts).map(|[n, d]| (std::f64::consts::PI * n as f64 / d as f64).sin()));
        assert!((sines[0] * sines[1] - sines[2] * sines[3]).abs() < 1e-14);
        denominators.extend((1..).find(|n| point.iter().all(|x| n % parts(x)[1] == 0)));
    }
    denominators.sort();
    assert_eq!(denominators, [&[30; 9][..], &[42; 3], &[60; 3]].concat());
    assert_eq!(segments(&answer, by_halves), expected(12, &[[("2 0 0 6", false), ("2 6 3 3", true)]], by_halves));
    assert_eq!(answer.pieces().unwrap().len(), 15 + 1 + 1);
    assert_shows(&answer, "(t1, t2, t1, t2) 0 < t1 ≤ 1/2, 0 < t2 ≤ 1/2; orbit of 2");
}

#[test]
fn three_cosines_with_sum_zero() {
    let answer = solve("three-cosines", true);
    assert_eq!(isolated(&answer, |point| point), [point(15, "3 9 10")].into());
    let families = [[("0 3 6", true), ("3 3 3", true)], [("0 4 4", true), ("1 3 5", true)]];
    assert_eq!(segments(&answer, |point| point), expected(6, &families, |point| point));
    assert_eq!(answer.pieces().unwrap().len(), 3);
}

/// A term −cos(πr) is cos(π(1 − r)), and a missing term is cos(π/2).
#[test]
fn conway_and_jones_rational_sums_of_cosines() {
    let answer = solve("four-cosines", false);
    let sorted = |mut point: Point| {
        point.sort();
        point
    };
    let identities = [
        (14, "2 10 6 7"),
        (30, "6 28 8 15; 18 4 16 15"),
        (21, "3 9 20 8; 3 15 2 16; 15 9 4 10"),
        (15, "14 2 4 8"),
        // Twice cos(π/3), less the identity for π/5.
        (15, "5 5 6 12"),
    ];
    assert_eq!(isolated(&answer, sorted), points(&identities, sorted));
    // cos(π/3) with the family of three terms; then cos(π/5) − cos(2π/5) and cos(π/3), each with two terms that cancel.
    let families = [
        [("0 10 20 20", false), ("10 10 10 30", false)],
        [("0 6 18 30", false), ("6 6 18 24", true)],
        [("6 6 18 24", true), ("6 12 18 18", true)],
        [("6 12 18 18", true), ("6 15 15 18", true)],
        [("0 10 15 30", false), ("10 10 15 20", true)],
        [("10 10 15 20", true), ("10 15 15 15", true)],
    ];
    assert_eq!(segments(&answer, sorted), expected(30, &families, sorted));
}

#[test]
fn each_identity_of_conway_and_jones_solves_the_equation_of_its_shape() {
    let identities = [
        ("cos(a) = 1/2", 3, "1"),
        ("cos(a) - cos(b) = 1/2", 5, "1 2"),
        ("cos(a) - cos(b) + cos(c) = 1/2", 7, "1 2 3"),
        ("cos(a) - cos(b) + cos(c) = 1/2", 15, "3 1 4"),
        ("-cos(a) + cos(b) - cos(c) = 1/2", 15, "6 2 7"),
        ("cos(a) + cos(b) - cos(c) + cos(d) = 1/2", 21, "3 9 1 8"),
        ("cos(a) - cos(b) + cos(c) - cos(d) = 1/2", 21, "3 6 2 5"),
        ("-cos(a) + cos(b) + cos(c) + cos(d) = 1/2", 21, "6 9 4 10"),
        ("-cos(a) + cos(b) + cos(c) - cos(d) = 1/2", 15, "1 2 4 7"),
        ("-cos(a) + cos(b) + cos(c) = 0", 303, "3 98 104"),
    ];
    for (equation, denominator, numerators) in identities {
        let answer = Solver::new().solve(&Problem::parse(equation).unwrap()).unwrap();
        let turns = point(2 * denominator, numerators);
        assert!(answer.cosets().iter().any(|coset| coset.contains(&turns).unwrap()), "{equation} at {turns:?}");
    }
}

#[test]
fn gross_hironaka_and_mcmullen_coxeter_polynomials() {
    let answer = solve("coxeter", false);
    assert_shows(&answer, "For every integer n, the solutions are the roots of 8 fixed factors.");
    assert_shows(&answer, "Φ_1(x) for every n");
    for (residue, m) in [(1, 2), (0, 3), (4, 5), (5, 8), (6, 12), (7, 18), (8, 30)] {
        assert_shows(&answer, &format!("Φ_{m}(x) when n ≡ {residue} (mod {m})"));
    }
}

#[test]
fn the_quadric_has_11_points_and_the_curve_48() {
    assert_shows(&solve("quadric", false), "11 isolated points.");
    assert_shows(&solve("curve-48", false), "48 isolated points.");
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let stored = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/curve-48.svg")).unwrap();
    let remedy = "run: cyclosolve --format svg -f examples/curve-48.txt > docs/curve-48.svg";
    assert!(stored == solve("curve-48", false).render(Format::Svg).unwrap(), "{remedy}");
}

/// Each piece's point, with the values that it has if these are fixed.
fn with_values(answer: &Answer) -> BTreeSet<(Point, Option<Point>)> {
    let fixed = |values: cyclosolve::Values| values.directions.is_empty().then_some(values.point);
    of_dimension(answer, 0).into_iter().map(|piece| (piece.point, fixed(piece.values.unwrap()))).collect()
}

#[test]
fn conway_and_jones_with_unknown_coefficients() {
    let answer = solve("rational-cosines", false);
    let identities = [
        (15, "1 2 4 7", "-2 -2 2 -1"),
        (21, "1 3 8 9", "-2 -2 -2 -1"),
        (21, "2 3 5 6", "2 -2 -2 1"),
        (21, "4 6 9 10", "-2 2 2 1"),
    ];
    let combined = [(15, "1 3 4 5; 1 3 4 6; 2 3 6 7; 2 5 6 7"), (21, "3 6 7 9")];
    let identities = identities.map(|(d, angles, values)| (point(d, angles), Some(point(2, values))));
    let combined = points(&combined, |point| point).into_iter().map(|point| (point, None));
    assert_eq!(with_values(&answer), combined.chain(identities).collect());
    assert_eq!(answer.pieces().unwrap().len(), 10);
    assert_shows(&answer, "(t, 1/3 - t, 1/3, 1/3 + t) B = -1, D = -1, E = C/2, any C; 0 < t < 1/6");
}

/// Floating point proposes the products of angles with the denominator 2,520, which all that are known have.
#[test]
fn rational_products_of_three_sines() {
    let sines = Vec::from_iter((0..1260).map(|k| (f64::from(k) * std::f64::consts::PI / 2520.0).sin()));
    let mut near = BTreeSet::new();
    for (a, b) in (1..1260).flat_map(|b| (1..=b).map(move |a| (a, b))) {
        for eighths in 1..8 {
            let wanted = f64::from(eighths) / 8.0 / sines[a] / sines[b];
            let c = sines.partition_point(|&sine| sine < wanted - 1e-13);
            if (b..1260).contains(&c) && sines[c] < wanted + 1e-13 {
                near.insert((point(2520, &format!("{a} {b} {c}")), Some(point(8, &eighths.to_string()))));
            }
        }
    }
    assert_eq!((near.len(), with_values(&solve("rational-sines", false))), (17, near));
}

/// Floating point proposes the arcs of an n-gon that solve the equation.
#[test]
fn the_count_of_concurrent_diagonals_is_that_of_small_polygons() {
    let answer = solve("diagonals", false);
    for n in [6_u32, 7, 8, 12, 18, 24, 30] {
        let sine = |k: u32| (f64::from(k) * std::f64::consts::PI / f64::from(n)).sin();
        let triples = (1..n).flat_map(|a| (1..n - a).flat_map(move |b| (1..n - a - b).map(move |c| [a, b, c])));
        let triples =
            Vec::from_iter(triples.map(|arcs| (arcs.iter().sum::<u32>(), arcs.map(sine).iter().product::<f64>())));
        let partners = |&(sum, product): &(u32, f64)| {
            triples.iter().filter(|other| other.0 + sum == n && (other.1 - product).abs() < 1e-12).count()
        };
        assert_eq!(answer.count_dividing(&(2 * n).into()).unwrap(), triples.iter().map(partners).sum::<usize>().into());
    }
}
