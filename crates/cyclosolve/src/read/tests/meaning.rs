//! What the statement says: unknowns, fields, conditions and poles.

use super::{assert_same, read};
use crate::arith::{Int, Rational};
use crate::polyhedra::Relation;
use crate::problem::Kind;
use crate::read::{integer, point};
use crate::torus::{Coset, Polynomial};

fn rationals(text: &str) -> Vec<Rational> {
    text.split(' ').map(|word| word.parse().unwrap()).collect()
}

#[test]
fn unknowns_are_in_natural_order_and_none_is_lost() {
    let names = |text| read(text).unknowns.into_iter().map(|unknown| unknown.name).collect::<Vec<_>>();
    assert_eq!(names("x10 + x2 + y - y + sin(a - a) + x"), ["a", "x", "x2", "x10", "y"]);
    assert_eq!(names("unknowns z, u\nb + a + z"), ["z", "u", "a", "b"]);
}

#[test]
fn each_angle_has_its_kind_and_the_least_scale() {
    let statement =
        read("sin(a/2 + 2*b/3) + cos(a/3) + sin(2*pi*c) + sin(d°) + exp(I*f) + x\na/7 + g = pi\nd + h = 90");
    let found: Vec<_> =
        statement.unknowns.iter().map(|unknown| (unknown.kind, unknown.scale.to_i64().unwrap())).collect();
    let (angle, degrees) = (Kind::Angle, Kind::Degrees);
    assert_eq!(
        found,
        [
            (angle, 6),
            (angle, 3),
            (Kind::Fraction, 1),
            (degrees, 1),
            (angle, 1),
            (angle, 1),
            (degrees, 1),
            (Kind::Root, 1)
        ]
    );
}

#[test]
fn the_field_is_no_larger_than_it_plainly_must_be() {
    for (text, field) in [
        ("sin(a)*sin(b) = 1/4", 1),
        ("sin(a) + sin(b) = sin(c)", 1),
        ("tan(a)*tan(b) = 3", 1),
        ("zeta(7)*x + zeta(7)", 1),
        ("sqrt(3)^2*x + 2*cos(pi/3) + sqrt(5)*sqrt(20)*y", 1),
        ("cos(pi/5) - cos(2*pi/5) = cos(a)", 1),
        ("x = sqrt(-3)", 3),
        ("x = sqrt(5)", 5),
        ("x = sqrt(3)", 12),
        ("sin(a) = 1/2", 4),
    ] {
        assert_eq!(read(text).system.field(), field.into(), "{text}");
    }
}

#[test]
fn constants_have_their_exact_values() {
    for (left, right) in [
        ("(-1)^(2/5)", "zeta(5)"),
        ("(-I)^(1/2)", "zeta(8)^(-1)"),
        ("sqrt(-4/9)", "2*I/3"),
        ("sqrt(10^100)", "10^50"),
        ("sqrt(2*1000003^2)", "2*1000003*cos(45°)"),
        ("sqrt(cos(pi/3))", "sin(pi/4)"),
        ("8^(-3/2)", "sqrt(2)/32"),
        ("4*cos(pi/5)", "1 + sqrt(5)"),
        ("tan(pi/12)", "2 - sqrt(3)"),
        ("sqrt(7)*sqrt(11)", "sqrt(77)"),
        ("cyclotomic(10^100, x)", "cyclotomic(10, x^(10^99))"),
        (
            "cyclotomic(1, x)*cyclotomic(3, x)*cyclotomic(5, x)*cyclotomic(7, x)*cyclotomic(15, x)*cyclotomic(21, x)*cyclotomic(35, x)*cyclotomic(105, x)",
            "x^105 - 1",
        ),
        ("det([[1, x, x^2], [1, y, y^2], [1, z, z^2]])", "(y - x)*(z - x)*(z - y)"),
    ] {
        assert_eq!(read(&format!("{left} = {right}")).system.equations, [Polynomial::default()], "{left}");
    }
}

#[test]
fn a_band_matrix_may_be_large() {
    let entry = |i: usize, j: usize| ["x + 1/x", "1", "0"][i.abs_diff(j).min(2)];
    let rows: Vec<String> =
        (0..60).map(|i| format!("[{}]", (0..60).map(|j| entry(i, j)).collect::<Vec<_>>().join(","))).collect();
    assert_same(&format!("det([{}])*(x - 1/x)", rows.join(",")), "x^61 - x^(-61)");
}

#[test]
fn poles_outlive_cancelling_and_nesting() {
    for (text, poles) in [
        ("(x - 1)/(x - 1) = 1", &["0"][..]),
        ("1/(1/(x + 1))", &["1/2"]),
        ("1/(x/(x - 1)^(-2)) + 0/(x + 1)", &["0", "1/2"]),
        ("(1/(x - 1))^0 + 1/(x + 1)^0", &["0"]),
        ("1/(1 + 1/(x^2 + x))", &["1/3", "1/2", "2/3"]),
        ("tan(x)*cot(x) = 1", &["0", "1/4", "1/2", "3/4"]),
        ("1/sec(x)", &["1/4", "3/4"]),
        ("x != 1/(x - I)", &["1/4"]),
    ] {
        let statement = read(text);
        let is_pole =
            |t: &Rational| statement.denominators.iter().any(|d| d.vanishes_on(&Coset::point(std::slice::from_ref(t))));
        let found: Vec<String> = (0..12).map(|k| Rational::new(k, 12)).filter(is_pole).map(|t| t.to_string()).collect();
        assert_eq!(found, poles, "{text}");
    }
    assert!(read("1/x + 1/(x - 2) + x/sqrt(2)").denominators.is_empty());
}

#[test]
fn conditions_are_on_real_angles() {
    let statement = read("sin(a) = sin(pi*b) + sin(c°)\n0 < a <= pi*b + 30°\nc >= 90*b, 2*a != pi");
    let found: Vec<_> = statement
        .conditions
        .iter()
        .map(|c| ([&c.coefficients[..], std::slice::from_ref(&c.constant)].concat(), c.relation))
        .collect();
    let expected = [
        ("1 0 0 0", Relation::Positive),
        ("-1 1 0 1/6", Relation::NonNegative),
        ("0 -90 180 0", Relation::NonNegative),
        ("2 0 0 -1", Relation::NonZero),
    ];
    assert_eq!(found, expected.map(|(row, relation)| (rationals(row), relation)));
    assert_eq!((statement.system.equations.len(), statement.nonzero.len()), (1, 0));
}

#[test]
fn a_linear_equation_implies_its_primitive_binomial() {
    let last = |text| read(text).system.equations.pop().unwrap();
    assert_eq!(last("2*a + 2*b = 2*pi"), last("x*y + 1"));
    assert_eq!(last("sin(a/2) = 0, a - b/3 = pi/3"), last("x^6/y + 1"));
    assert_eq!(last("sin(pi*a) = 0, a + b = 1/2"), last("x*y - I"));
}

#[test]
fn a_parameter_is_a_second_coordinate() {
    let statement = read("x^(n-2)*(x^3 - x - 1) + (x^2)^(3*n + 1)");
    assert_eq!((statement.only_parameter().map(String::as_str), statement.unknowns.len()), (Some("n"), 1));
    assert_eq!(statement.system, read("y/x^2*(x^3 - x - 1) + x^2*y^6").system);
}

#[test]
fn points_and_orders() {
    let statement = read("sin(a/2) + sin(pi*b) + sin(c°) + x");
    let expected = rationals("5/4 1/6 1/12 1/2");
    for text in ["a=5*pi, b=1/3, c=30, x=1/2", "x = -1; c = 30°; b = 1/3; a = 900°", "(5pi, 1/3, 30, zeta(4)^2)"] {
        assert_eq!(point(&statement, text).as_ref(), Ok(&expected));
    }
    for (text, words) in [
        ("a=1/2", "multiple of π"),
        ("a=0", "no value for `b`"),
        ("y=0", "no such"),
        ("a=0, a=0", "already"),
        ("x=2*I", "not a root"),
    ] {
        assert!(point(&statement, text).unwrap_err().message().contains(words), "{text}");
    }
    assert_eq!(integer("10^30+1"), Ok(Int::from(10).pow(30) + Int::ONE));
    assert!(["", "1/2", "x", "1, 2"].iter().all(|text| integer(text).is_err()));
}
