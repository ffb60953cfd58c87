//! Problems as papers state them: definitions, ranges, dots, and parts of complex numbers.

use super::{assert_all_refused, assert_meant};

#[test]
fn definitions() {
    assert_meant(&[
        ("s := y + 1/y; s^2 = 3", "(y + 1/y)^2 = 3"),
        ("s^2 = 3\ns := y + 1/y", "(y + 1/y)^2 = 3"),
        ("sage: g = y^3 - y + 1", "y^3 - y + 1"),
        (" ? g = y^3 - 1;\n ? h = g + y", "y^3 - 1 + y"),
        ("q(t) = t^3 + 1", "t^3 + 1"),
        ("q(t) = t^3 + 1 = 0", "t^3 + 1"),
        (r"g{\left(t \right)} = t^3 + 1", "t^3 + 1"),
        (r"g(u, v) = 0 \text{ where } g(s, t) = s + t^2", "u + v^2"),
        ("g(s) := s + y; h(y) := g(y^2); h(z)", "z^2 + y"),
        ("g := t -> t^2; g(g(y)) = 1", "y^4 = 1"),
        ("g[t_] := t^2 + 1; g[y] == y", "y^2 + 1 = y"),
        ("ideal J = y + 1, z + 1;", "y + 1, z + 1"),
        ("g: y^2 + 1$\nh: z + %i$", "y^2 + 1, z + I"),
        ("M := Matrix([[x, 1], [1, y]]); det(M)", "x*y - 1"),
        ("one := x = y; two := x != 1; [one, two]", "x = y, x != 1"),
        ("m = 7\nx^m = 1, sin(a) = cos(pi/m)", "x^7 = 1, sin(a) = cos(pi/7)"),
        (r"x = \zeta_m, m = 7", "x = zeta(7)"),
        ("unknowns zeta_m\nzeta_m + 1, m = 1", "unknowns zeta_m\nzeta_m + 1, m - 1"),
        ("unknowns g\ng := x + 1; g - 1", "unknowns g\nx + 1, g - 1"),
    ]);
    assert_all_refused(&[
        ("x := x + 1; x^2", "in terms of itself"),
        ("s := x; s := y; s = 1", "does not have one definition"),
        ("g(s) := s; g(x, y)", "is defined with 1 arguments, and has 2"),
        ("g(s) := s + 1; g^2(x)", "a power of the function or an iterate"),
        ("g(s) = (s + 1)^2 = s^2 + 2*s + 1", "a definition in two forms"),
    ]);
}

#[test]
fn a_condition_on_an_integer_does_not_read_back_as_its_definition() {
    for text in ["x^n, n", "m := n; x^n + 1, m = 3", "f(k) := k + 1; x^n + 1, n = f(2)", "cos(pi/n) = 1/2, n"] {
        assert_eq!(super::read(text).numbers.integer_conditions.len(), 1, "{text}");
    }
}

#[test]
fn sums_and_products_in_every_spelling() {
    let sums = [
        r"\sum_{k=1}^{3} y^k",
        r"\sum\limits^3_{k=1} y^k",
        r"\sum_{0 < k \le 3} y^{k}",
        r"\sum_{k \in \{1, 2, 3\}} y^k",
        "∑_{k=1}^{3} y^k",
        "sum(y^k, k, 1, 3)",
        "sum(k = 1, 3, y^k)",
        "Sum[y^k, {k, 3}]",
        "Sum(y**k, (k, 1, 3))",
        "add(y^k, k = 1..3)",
        "sum(y**k for k in range(1, 4))",
        "sum([y^k for k in [1..3]])",
        "&+[y^k : k in [1..3]]",
        "sum(y^k for k = 0..3 if k != 0)",
        "sum(y^k for k in range(3, 0, -1))",
        "Total[Table[y^k, {k, 1, 3}]]",
        "y + y^2 + ... + y^3",
        "y + . . . + y^3",
    ];
    assert_meant(&sums.map(|sum| (sum, "y + y^2 + y^3")));
    assert_meant(&[
        (r"\sum_{1 \le i < j \le 3} x_i x_j", "x_1*x_2 + x_1*x_3 + x_2*x_3"),
        (r"\sum_{i,j=1}^2 x_{i,j}", "x_1_1 + x_1_2 + x_2_1 + x_2_2"),
        (r"\sum_{\substack{1 \le i, j \le 2 \\ i \ne j}} x_{ij} = x_{11}", "x_12 + x_21 = x_11"),
        (r"\sum_{k=1}^2 x_{2k} x_{k+1} + 1", "x_2^2 + x_4*x_3 + 1"),
        (r"\prod_{k=1}^2 2\sin a_k \prod_{k=1}^2 \cos b_k = 1", "4*sin(a_1)*sin(a_2)*cos(b_1)*cos(b_2) = 1"),
        (r"\prod_{k=1}^2 x_k / \prod_{k=1}^2 y_k = 1", "x_1*x_2/(y_1*y_2) = 1"),
        (r"\sum_{k=1}^2 \zeta_k = 1", "unknowns zeta_1, zeta_2\nzeta_1 + zeta_2 = 1"),
        ("Sum[x[i, j], {i, 2}, {j, i}]", "x_1_1 + x_2_1 + x_2_2"),
        ("Sum(x[i, j], (j, 1, i), (i, 1, 2))", "x_1_1 + x_2_1 + x_2_2"),
        ("sum(x[k]/x[(k + 1) mod 3] for k = 0..2)", "x_0/x_1 + x_1/x_2 + x_2/x_0"),
        ("prod(y^k for k = 1..0) + sum(y^k for k = 1..0) + y", "1 + y"),
        ("det([[y^(i*j) for j = 0..1] for i = 0..1])", "y - 1"),
    ]);
    assert_all_refused(&[
        (r"\sum_k x_k", "no range"),
        (r"\sum_{i<j} x_i x_j", "no range"),
        (r"\sum_{k=1}^m x_k", "`m` has no value"),
        (r"\sum_{k=1}^3 x_k + y_k", "could belong to a range"),
        (r"\sum_{i=1}^3 e^{i a_i}", "the imaginary unit or the index"),
        (r"\prod_{k=1}^3 (1 + x_k) y", "inside the product or outside"),
        (r"\sum_{k=1}^2 x_{2k} x_{3k}", "a product or a pair"),
        ("sum(xk, k, 1, 3)", "never used"),
        ("sum(y^k, k, 5, 1)", "empty or run backwards"),
        ("sum(x[k - 1] for k = 0..2)", "at least 0"),
        ("sum(x[k + 1 mod 3] for k = 0..2)", "the whole sum or to its last term"),
    ]);
}

#[test]
fn a_hadamard_system_has_its_size_in_one_place() {
    let plain = "1 + 1/h_2_2 + 1/h_2_3, 1 + 1/h_3_2 + 1/h_3_3, 1 + h_2_2/h_3_2 + h_2_3/h_3_3";
    let rows = "sum(h[i, k]/h[j, k] for k = 1..n) = 0 for 1 <= i < j <= n";
    let typeset = r"\sum_{k=1}^n h_{i,k} \overline{h_{j,k}} = 0 \quad (1 \le i < j \le n)";
    assert_meant(&[
        (&format!("n := 3\nh[1, k] := 1 for k = 1..n\nh[k, 1] := 1 for k = 1..n\n{rows}"), plain),
        (
            &format!(
                "{typeset}\nh_{{1,k}} := 1, k = 1, \\dots, n\nh_{{k,1}} := 1 \\text{{ for }} 1 \\le k \\le n\nn = 3"
            ),
            plain,
        ),
        (r"\cos a = \frac12 \text{ for } 0 < a < \pi", "cos(a) = 1/2, 0 < a < pi"),
        ("x_k^2 = 1, x_k != y for k = 1, 2", "x_1^2 = 1, x_2^2 = 1, x_1 != y, x_2 != y"),
    ]);
}

#[test]
fn dots_are_filled_where_the_pattern_is_plain() {
    assert_meant(&[
        (r"1 + y + \dots + y^4", "1 + y + y^2 + y^3 + y^4"),
        (r"1 + y^2 + \cdots + y^6", "1 + y^2 + y^4 + y^6"),
        (r"y^4 + y^3 + \ldots + 1", "1 + y + y^2 + y^3 + y^4"),
        (r"1 - y + y^2 - \dots - y^5", "1 - y + y^2 - y^3 + y^4 - y^5"),
        (r"g(y) := y + \dots + y^3; g(y^2)", "y^2 + y^4 + y^6"),
        (r"1 - y - \dots - y^3", "1 - y - y^2 - y^3"),
        (r"1 + 2y + \dots + 4y^3", "1 + 2*y + 3*y^2 + 4*y^3"),
        (r"\sin a + \sin 3a + \dots + \sin 7a", "sin(a) + sin(3*a) + sin(5*a) + sin(7*a)"),
        (r"(1 - y)(1 - y^2) \cdots (1 - y^4) = 1", "(1 - y)*(1 - y^2)*(1 - y^3)*(1 - y^4) = 1"),
        (r"x_1 x_2 + x_2 x_3 + \dots + x_{m-1} x_m, m = 5", "x_1*x_2 + x_2*x_3 + x_3*x_4 + x_4*x_5"),
        (r"\sin a_1 \cdots \sin a_3 = 1, 0 < a_1 < \dots < a_3", "sin(a_1)*sin(a_2)*sin(a_3) = 1, 0 < a_1 < a_2 < a_3"),
        (r"0 < a_1, \dots, a_3 < \pi", "0 < a_1, a_2, a_3 < pi"),
    ]);
    let unclear = [
        r"y + y^2 + y^4 + \dots + y^{16}",
        r"y^2 + \dots + y^{10}",
        r"1 + y^2 + \dots + y^7",
        r"1 - y + y^2 + \dots + y^6",
        r"1 - y + \dots + y^5",
        r"a + b + \dots + f",
        r"\cos a \cos 2a \cdots \cos 16a",
        r"\cos\frac{a}{2} + \cos\frac{a}{4} + \dots + \cos\frac{a}{16}",
        r"y + \dots + y^{10^3}",
        r"x_1 + \dots + x_m",
        r"x_{12} + x_{13} + \dots + x_{34}",
        r"y + \dots + y^{2m - 1}, m = 3",
        r"x_1 x_2 + x_1 x_3 + \dots + x_4 x_5",
    ];
    assert_all_refused(&unclear.map(|text| (text, "not plain")));
}

#[test]
fn parts_and_moduli() {
    assert_meant(&[
        (r"\Re y = \operatorname{Im} z^2", "y + 1/y = (z^2 - z^-2)/I"),
        (r"\mathrm{Re}\, y \bar z = 0", "y/z + z/y"),
        ("abs(y + 2)^2 = 3", "(y + 2)*(1/y + 2) = 3"),
        (r"\left|y + 1\right|^{-2} = 1", "1/(2 + y + 1/y) = 1"),
        ("|y + 1| = sqrt(2)", "y + 1/y"),
        ("2|y + 1| = |z + 3|", "4*(y + 1)*(1/y + 1) = (z + 3)*(1/z + 3)"),
        ("y = |3 + 4*I|/5", "y = 1"),
        (r"\left| \begin{matrix} x & 1 \\ 1 & y \end{matrix} \right|", "x*y - 1"),
        ("re + Re", "unknowns Re, re\nRe + re"),
    ]);
    assert_all_refused(&[
        ("|y + 1| = -1", "negative or not real"),
        ("|y + 1| + |z + 1| = 2", "only in an even power"),
        ("|y + 1| = z", "only in an even power"),
    ]);
}

#[test]
fn the_limits_hold_for_what_is_written_out() {
    let doubling: String = (0..80).map(|k| format!("s{} := s{k}*s{k}\n", k + 1)).collect();
    let chain: String = (0..5000).map(|k| format!("s{} := s{k} + 1\n", k + 1)).collect();
    assert_all_refused(&[
        (r"\sum_{k=0}^{10^{100}} y^k", "limit of 1000000 terms"),
        (r"1 + y + \dots + y^{1000000000000}", "limit of 1000000 terms"),
        ("y^(i + j) = 1 for 1 <= i < j <= 10^9", "limit of 1000000 terms"),
        ("sum(sum(y^(i + j) for i = 1..10^5) for j = 1..10^5)", "limit on work"),
        ("sum(y^(i + j) for i = 1..10^5, j = 1..10^5, i > 10^6)", "limit on work"),
        ("sum(x[k] for k = 1..3000)", "limit of 2000 unknowns"),
        (&format!("{doubling}s80 = 1"), "limit on work"),
        (&format!("{chain}s5000 = 1"), "nested deeper"),
    ]);
}
