//! Text that may mean another problem: it is read as it was clearly meant, or refused, or read with a warning.

use super::{assert_all_refused, assert_meant, problem, read};

#[test]
fn a_clear_meaning_is_taken() {
    assert_meant(&[
        (r"\zeta_0 + \zeta_1 = \zeta_2", "unknowns zeta_0, zeta_1, zeta_2\nzeta_0 + zeta_1 = zeta_2"),
        (r"\zeta^3 + \zeta + 1", "unknowns zeta\nzeta^3 + zeta + 1"),
        ("y^12\\\n3 + y\\\r\n^2", "y^123 + y^2"),
        ("y + 1 # ends with \\\nz + 1", "y + 1, z + 1"),
        (r"\begin{aligned} 1 &= y \\ &\quad - y^2 \\ &+ y^3 \end{aligned}", "1 = y - y^2 + y^3"),
        (r"\begin{multline} y + y^2 \\ + y^3 = 1 \end{multline}", "y + y^2 + y^3 = 1"),
        (r"y^3 = 1 \qquad (2.1)", "y^3 = 1"),
        (r"$\Rightarrow 2sinacosb = 1$", "2*sin(a)*cos(b) = 1"),
        ("\x1b[01;32my\x1b[0mˆ3 + 𝑦 + １", "y^3 + y + 1"),
        (r"y^3 = 1 \quad (2a)", "y^3 = 1"),
        (r"y = e^{2\pi\sqrt{-1}/3}", "y = zeta(3)"),
        (r"\sin a = \sin b, a, b \in (0, \pi]", "sin(a) = sin(b), 0 < a <= pi, 0 < b <= pi"),
        ("y + z = 1, y, z != -1", "y + z = 1, y != -1, z != -1"),
        ("yᵐ + y + 1", "y^m + y + 1"),
        ("y**1_000 - 3//4", "y^1000 - 3/4"),
        ("(%o3) y + %e^(%i*%pi/3)", "y + zeta(6)"),
        ("sin α = 1, 0 < alpha < pi", "sin(α) = 1, 0 < α < pi"),
        ("y^2 + у + 1", "y^2 + y + 1"),
        (r"y^{3} = i", "y^3 = I"),
        (r"\bar{y}_2 + y^k_1 = {1 \over 2}, k = 3", "1/y_2 + y_1^3 = 1/2"),
        (r"y_\alpha + {\rm e}^{i\pi/3}", "y_alpha + zeta(6)"),
        ("Ideal (y - 1) of Multivariate Polynomial Ring in z, y over Rational Field", "unknowns z, y\ny - 1"),
        ("Poly(y**3 + 1, y, domain='QQ')", "y^3 + 1"),
        ("y - Mod(w^2, w^4 + 1)", "y - I"),
        ("y - RootOf(_Z^2 - _Z + 1)", "y - zeta(6)"),
    ]);
}

#[test]
fn without_one_both_readings_are_named() {
    assert_all_refused(&[
        (r"\zeta_1 + \zeta_7 = 1", "a constant, or an unknown"),
        (r"y + \zeta_m", "an order that is not given, or an unknown"),
        ("  3\ny + 1", "an exponent that is printed above"),
        ("y + 1\n-----\n  y", "a new equation or the rest"),
        ("y + z = 1 (4)", "the number of the equation or a factor"),
        ("(iv) y + z = 1", "the number of the equation or a factor"),
        ("y + z = 1   y*z = 1", "a factor, a label or another equation"),
        ("y + 1 -- note", "a comment or two signs"),
        ("y + y* - 1", "a product or a conjugate"),
        ("y = 2 ³√8", "an exponent or the degree"),
        ("y + y^2 + etc", "further terms"),
        ("Mod(y, y^2 + 1) + y", "be a name of its own"),
        ("Suppose $y + z = 1$", "prose or a product"),
        (r"Let \alpha + \beta = 1", "prose or a product"),
        ("y^2 + 1 in y", "found `in`"),
        ("y^2 = 1 is true", "prose or an unknown"),
        ("1 + y + O(y^2)", "a function or a product"),
        ("e(a + b) + 1", "a function or a product"),
        (r"h\left(2y\right) + 1", "a function or a product"),
        (r"y^{(1)} + y^{(2)}", "an index, a derivative or a power"),
        ("y^2_100", "group the digits"),
        ("Φ₃ + y", "a cyclotomic polynomial or an unknown"),
        ("y + 2j", "the imaginary unit or an unknown"),
        ("1 + #1^2 &", "a comment or be the unknown"),
        ("[2, 0, -1]", "coefficients, or equations"),
        ("[y, 1; 1, y]", "its determinant or for all its entries"),
        (r"y = \sqrt[3]{-8}", "the real root or the principal one"),
        ("Mod(1, 5)*y + 1", "a remainder is understood only"),
        ("x^n + x + 1, n mod 3 = 2", "write `3*k + 2`"),
        ("Mod(s, s^2 + 1)*y + Mod(t, t^4 + 1)", "a second field"),
        ("Poly(y + 1, y, modulus=2)", "wrong number of arguments"),
        ("Ideal (y) of Univariate Polynomial Ring in y over Finite Field of size 2", "prose or an unknown"),
    ]);
}

#[test]
fn what_a_program_may_have_meant_keeps_its_reading_and_gets_a_warning() {
    for (text, unknowns, words) in [
        ("g = y^3 + y + 1", 2, "line 1, column 1: `g` is read as a root of unity"),
        ("g = y^3 + 1 = 0", 2, "may define it"),
        ("w = y + 1/y\nw^2 = 2", 2, "may define it"),
        ("w = sqrt(2)\ny^2 - w*y + 1", 2, "may define it"),
        ("y^3+y^2\n+y+1", 1, "line 2, column 1: this line is read as a new equation"),
        ("y^3 + y^2\n- y - 1", 1, "the rest of the one before"),
        ("y^3+y^2\n-y-1", 1, "the rest of the one before"),
        ("y3 + y + 1", 2, "`y^3`"),
        ("y2 + z2 = 1", 2, "`y^2`"),
        ("uv + vw + 1", 2, "`u*v`"),
        ("y_1y_2 + 1", 1, "`y_1*y_2`"),
        ("y^3 + y^2\n-y + 1", 1, "the rest of the one before"),
        ("zeta[1] + zeta[2] + y", 1, "may be unknowns"),
        (r"\zeta_2 + \zeta_3 = 1", 0, "may be unknowns"),
        ("y2z + 1", 1, "`y^2*z`"),
        ("y1 + y_1 + 1", 2, "the same as `y1`"),
        ("y[k + 1] + 1", 2, "argument or index"),
        ("zeta_1 + zeta_2 + y", 1, "may be unknowns"),
        ("omega*y + 1", 2, "a fixed root of unity"),
        ("Phi_3 + y", 2, "`cyclotomic(3, x)`"),
        ("y + z = 2 approx", 3, "may be prose"),
        ("cos(a) = c*cos(b)", 3, "where a real number would"),
        (r"\cos\theta = \frac{p}{q}", 3, "where a real number would"),
        ("cos(a) = 1/n", 2, "where a real number would"),
        ("y^2n - 1", 2, "may belong to the exponent"),
        ("cos(k*pi/5) = cos(a*pi)", 2, "meant as an integer"),
        ("y + z = 1\n7", 2, "a false equation"),
        ("y, z\ny + z = 1", 2, "alone is read as the equation"),
        ("s := y + 1; t := z + 1; s = 1", 2, "defined and never used"),
    ] {
        let (statement, warnings) = problem(text, &[]).unwrap();
        assert_eq!((statement.unknowns.len(), &statement), (unknowns, &read(text)), "{text}");
        assert!(warnings.iter().any(|warning| warning.contains(words)), "{text}: {warnings:?}");
    }
}

#[test]
fn ordinary_problems_get_no_warning() {
    for text in [
        "z = x + y",
        "t = x + y",
        "x3 = x1 + x2",
        "y = x^3 + 1, y^2 = x",
        "t = x*y, t + x = 1",
        "x = (1 + sqrt(-3))/2, x + y = 1",
        "x = 2",
        "x + y - 1\n-x + y",
        "x+y\n-x*y+1",
        "x2 + x3 + x4",
        "x12 + x13 + x23",
        "x1 + y2",
        "x2^2 + x4",
        "x(y + 1) + a(b - 1)",
        "x^2 - 2*cos(a)*x + 1",
        "x + y = 2*cos(a)",
        "x = cos(a) + I*sin(a)",
        "c = pi - a - b, sin(a) = sin(c)",
        "alpha + beta + 1",
        "f := x + 1; g := y + 1; x != y",
        "unknowns f, xy\nf = xy^2 + 1",
        "omega^2 + omega + 1",
        "0\nx + 1",
        "cos(pi/5) = 1/2",
    ] {
        assert_eq!(problem(text, &[]).unwrap().1, [""; 0], "{text}");
    }
}

#[test]
fn a_place_is_that_in_the_text_before_cleaning() {
    let text = "\x1b[1my^2 +\\\n𝑦 + ?";
    let error = problem(text, &[]).unwrap_err();
    assert_eq!(error.position(), Some((2, 5)));
    assert!(error.render("input", text, false).contains("𝑦 + ?"));
}

#[test]
fn the_names_of_a_stored_answer_stay_as_they_are() {
    let names = ["theta", "yᵏ", "yₖ", "θ", "𝑦"].map(String::from);
    let (statement, warnings) = problem("theta + yᵏ + yₖ + θ + 𝑦 = 0", &names).unwrap();
    assert_eq!((statement.coordinate_names(), warnings), (names.to_vec(), Vec::new()));
}
