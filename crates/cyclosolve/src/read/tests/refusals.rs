//! Text that is wrong, or has two readings.

use super::{assert_all_refused, statement};

#[test]
fn both_readings_are_named() {
    assert_all_refused(&[
        ("xy + x + y", "`xy` could be `x*y` or an unknown of its own"),
        ("x1x2 + x1 + x2", "`x1*x2`"),
        ("sin(pix) = sin(x)", "`pi*x`"),
        ("sinx + 1", "`sin(x)`"),
        ("x - sqrt2", "`sqrt(2)`"),
        ("x + i", "the imaginary unit or an unknown"),
        ("e^x - 1", "the exponential function or a power of an unknown `e`"),
        ("e^(I*a) + e", "could be that or an unknown"),
        ("x - 0.333", "`333/1000` if it is exact, or `1/3`"),
        ("x - 0.7071067811865476", "exact or rounded"),
        ("x - 1e5", "scientific notation or a product"),
        ("x - 0,5", "part of a number or stand between"),
        ("1,000*x = 1", "part of a number or stand between"),
        ("1/2x + 1", "`(a/b)*c` or `a/(b*c)`"),
        ("f(x) = y^2 + 1", "a function or a product"),
        (r"\cos a/2", "`\\cos(a/b)` or `\\cos(a)/b`"),
        ("sin pi*a", "`sin(a*b)` or `sin(a)*b`"),
        (r"\cos^{-1} a", "the inverse function or the reciprocal"),
        (r"x = 2\frac{1}{2}", "a mixed number or a product"),
        ("x^2 + x\n   - 1", "a new equation or the rest"),
        ("x^2 + x\n+ 1 = 0", "a new equation or the rest"),
        (r"\begin{split} x + y \\ &- 1 \end{split}", "a new equation or the rest"),
        ("(x^5 - 1) // (x - 1)", "a comment or a division"),
        ("sin(a) = sin(b)\n0 < a, b < pi", "both sides, or each on one side"),
        ("[x + 1\n y + 1]", "a new equation or a factor"),
        ("f := x^2\n- 1;", "a new equation or the rest"),
        (r"x = 1 \quad -y = 1", "a new formula or the rest"),
        ("f(x^2) = x + 1", "a function or a product"),
        ("x != y != z", "neighbours differ or that all three do"),
    ]);
}

#[test]
fn slips_of_syntax() {
    assert_all_refused(&[
        ("", "no equation"),
        ("# only this\n[]", "no equation"),
        ("x +", "line 1, column 4: expected a number, a name or a bracket, found the end of the input"),
        ("x\r\n(y + 1", "line 2, column 1: this bracket is never closed"),
        ("(x + 1]", "closing bracket"),
        ("x + 1)", "never opened"),
        ("1 000*x", "an operator before this number"),
        ("My equations\nx + 1", "between two words"),
        ("1 + x + ...", "dots"),
        ("Equations:\nx + 1", "a word alone"),
        ("%gamma*x + 1\nx + y", "`%`"),
        ("(x + 1)_1", "follows no name"),
        ("x ± 1", "two problems"),
        ("x = 1 || x = -1", "two problems"),
        ("x\u{1b}[2J", "U+001B"),
        ("log(x)", "`log` is not understood"),
        ("foo(x + 1)", "no such function"),
        ("det + 1", "needs arguments"),
        ("sin(a, b)", "one argument"),
        ("det([[1, x], [x]])", "square matrix"),
        ("1 + [x, y]", "a list stands here"),
        (r"\int x", "LaTeX command"),
        ("unknowns x, x", "twice"),
        ("unknowns pi", "the name of an unknown"),
    ]);
}

#[test]
fn problems_without_an_exact_meaning() {
    assert_all_refused(&[
        ("1/(x - x)", "divides by zero"),
        ("x/(1 + zeta(3) + zeta(3)^2)", "divides by zero"),
        ("x^(1/0)", "divides by zero"),
        ("x - 0^(-1)", "divides by zero"),
        ("tan(pi/2) = x", "has a pole"),
        ("x^(1/2) + 1", "several values"),
        ("sqrt(1 + sqrt(2)) = x", "not a sum of roots of unity"),
        ("x = 2^(1/3)", "not cyclotomic"),
        ("zeta(0)", "at least 1"),
        ("zeta(n)", "whole number"),
        ("sin(1) = x", "not a rational multiple of π"),
        ("sin(a*b)", "multiplies two unknowns"),
        ("sin(a^2)", "not linear"),
        ("sin(sin(a))", "linear form"),
        ("exp(a) = 1", "must be imaginary"),
        ("sin(a) = sin(pi*a)", "in one angle and not in another"),
        ("sin(a) = a", "the angle `a` stands outside"),
        ("cos(a) = pi/4", "π stands outside"),
        ("x^2 + x + 1\n0 < x < pi", "linear"),
        ("x + y - 1\nx > 0", "roots of unity have no order"),
        ("cos(a) > 0", "must be linear in angles"),
        ("sin(a) = 0, 0 < a < 1", "compares multiples of π"),
        ("sin(pi*a) = 0, a < pi", "compares multiples of π"),
        ("x^n + n", "can stand only there"),
        ("x^n + (-1)^n", "even and odd"),
        ("x^(n/2) + 1", "whole coefficients"),
    ]);
}

#[test]
fn faults_in_json() {
    assert_all_refused(&[
        ("{\"terms\":\n [[1, 2],]}", "line 2, column 10: this is not valid JSON"),
        ("[[1, [1, 2]], [1, [1]]]", "equation 1, term 2: expected 2 exponents, found 1"),
        ("[[0.1, 1]]", "exact or rounded"),
        ("[[1, 1.5]]", "several values"),
        ("[[1, null]]", "an exponent"),
        (r#"[["1) + (y", 1]]"#, "equation 1, term 1"),
        (r#"[["y", 1]]"#, "not a number"),
        (r#"{"variables": ["pi"], "terms": [[1, 1]]}"#, "cannot be the name"),
        (r#"{"variables": ["x\ny"], "terms": [[1, 1]]}"#, "cannot be the name"),
        (r#"{"varaibles": ["t"], "terms": [[1, 1]]}"#, "`varaibles`"),
        (r#"{"coefficients": [1], "exponents": []}"#, "differ in length"),
        (r#"{"format": 1, "cosets": []}"#, "an answer"),
    ]);
}

#[test]
fn an_error_marks_its_place() {
    let text = "x + y\nα + xy*y";
    let error = statement(text).unwrap_err();
    let expected = "error: `xy` could be `x*y` or an unknown of its own
  ┌─ f.txt:2:5
  │
2 │ α + xy*y
  │     ^^
  │
  = write `x*y`, or add the line `unknowns xy`
";
    assert_eq!(error.render("f.txt", text, false), expected);
    assert!(error.render("f.txt", text, true).contains("\x1b[0;31m"));
}
