//! What the formats say, and that the programs they are meant for read them.
//!
//! The ignored tests need `pdflatex`, `gp` or `sage`, and are named after them.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use cyclosolve::{Answer, Format, Problem, Solver};

fn solve(problem: &str, up_to_symmetry: bool) -> Answer {
    Solver::new().up_to_symmetry(up_to_symmetry).solve(&Problem::parse(problem).unwrap()).unwrap()
}

fn render(problem: &str, format: Format) -> String {
    solve(problem, false).render(format).unwrap()
}

fn cut_short(answer: &Answer) -> Answer {
    Answer::from_json(&answer.to_json().replacen("\"complete\": true", "\"complete\": false", 1)).unwrap()
}

/// Names that mean something to one of the programs, or to none.
const ODD_NAMES: &str = "lambda + a_1 + a1 + α' + x__y + ж + z + QQ + print = 9*t";

/// Problems with every kind of line and note.
const VARIED: [&str; 17] = [
    "x + y - 1",
    "x^2 + 3",
    "1 = 1",
    "x - x + y - y",
    "(x^12 - 1)/(x - 1)",
    "x^(10^3000) + 1",
    "(x^(10^30)*y^(10^30) + 1)*(x + y + zeta(5))",
    "1 + x^2 + y^2 + z^2 + w^2",
    "tan(alpha) + tan(x_12) = 0\n0 < alpha < pi, 0 < x_12 <= pi, alpha != pi/3",
    "cos(a) + cos(b) + cos(c) = 1\na + b + c = pi, a > 0",
    "sin(a°) = cos(b°)\n0 < a < 90, -360 < b < 360",
    "x = exp(I*a/2)*exp(I*pi*b)\n0 < a < pi*b",
    "cos(10^40*a) = 1/2\na > 1/2*pi",
    "sin(a/2) + sin(b) = 1\nsin(a) != cos(b) + 1",
    "x + y + z + 1\nx^2 + 2*y != 3, x*y != zeta(8)",
    ODD_NAMES,
    "det([[x, 1], [conjugate(y)^2, cyclotomic(6, x)]])/(x + 2) = Re(y)*abs(x + I)^2 - (-1)^(2/3)",
];

fn varied() -> impl Iterator<Item = Answer> {
    let answers = VARIED.into_iter().flat_map(|problem| [false, true].map(|symmetric| solve(problem, symmetric)));
    answers.chain([cut_short(&solve(VARIED[0], false))])
}

#[test]
fn the_text_says_what_the_answer_is() {
    let cases = [
        ("x^2 + 3", "No solutions in roots of unity."),
        ("cos(pi/5) = 1/2", "There are no unknowns, and the statement is false."),
        ("cos(a) = 1/2\n0 < a < pi/3", "No solutions in rational multiples of π."),
        ("cos(a) = 1/2\n0 < a < 0", "No solutions in rational multiples of π."),
        ("x^1000003 - 1", "Φ_1000003(x)   1000002 roots"),
        ("x^(10^100) + 1", &format!("Φ_2(x^1{})", "0".repeat(100))),
        ("(x^(10^30) - 1)/(x - 1)", &format!("\n{} isolated points.", "9".repeat(30))),
        ("x^2 + x + 1\nx != zeta(3)", "\n    ζ_3^2\n"),
        ("t^2 = s^3", "(s, t) =\n  (u^2, u^3)\n"),
        ("tan(a) + tan(b) = 0\n0 < a < pi, 0 < b < pi", "(t, π - t)   0 < t < π, t ≠ π/2\n"),
        ("tan(a) = tan(b)", "poles and zeros of denominators, where a ≡ π/2 (mod π) or b ≡ π/2 (mod π)."),
        ("cos(a) = cos(b)\n0 <= a <= pi, -pi <= b <= 0", "1 family of dimension 1.\n"),
        ("sin(a - b) = 0\n0 <= a <= pi, 0 <= b <= pi", "2 isolated points and 1 family of dimension 1.\n"),
        ("sin(a - b) = 0\n0 <= a < pi, 0 < b <= pi", "1 isolated point and 1 family of dimension 1.\n"),
        (
            "sin(10^20*a + b) = 0, sin(a + (10^20 + 1)*b) = 0\n0 <= a < pi/10^20, 0 <= b < pi/10^20",
            "\n2 isolated points.\n",
        ),
        ("sin(a°) = 1/2\n0 < a < 180", "30°\n    150°\n"),
        ("sin(a/2) = 1", "The answer gives a modulo 4π."),
        ("cos(a) = 1/2\na > 0", "After adding any periods, keep the angles with a > 0."),
        // Modulo 2π the two equations would also allow a = b = π.
        ("sin(a) = sin(b)\na + b = 0, a - b = 0", "\n1 isolated point.\n"),
        ("cos(a) = 0\na + b = pi", "modulo whole multiples of (2π, -2π)."),
        ("cos(10^40*a) = 1/2\na > 0", "before the linear conditions are applied."),
    ];
    for (problem, expected) in cases {
        let text = render(problem, Format::Text);
        assert!(text.contains(expected), "{expected}\nis not in\n{text}");
    }
}

#[test]
fn what_is_too_long_is_refused() {
    let crowded = Solver::new().solve(&Problem::parse("cos(10^100*a) = 1/2\n0 < a < pi").unwrap());
    assert!(crowded.unwrap_err().to_string().contains("too many solutions to list"));
    for (problem, cause) in [("x^(10^100) - 1", "limit"), ("x^(10^100) - y", "limit"), ("x + y + z", "two unknowns")] {
        assert!(solve(problem, false).render(Format::Svg).unwrap_err().to_string().contains(cause), "{problem}");
    }
}

#[test]
fn every_format_marks_an_incomplete_answer() {
    for problem in ["x + y - 1", "x^2 + 3", "cos(a) = 1/2\n0 < a < pi"] {
        let answer = solve(problem, false);
        for format in [Format::Text, Format::Latex, Format::Math, Format::Csv, Format::Sage, Format::Gp, Format::Svg] {
            assert!(!answer.render(format).unwrap().contains("INCOMPLETE"));
            let text = cut_short(&answer).render(format).unwrap();
            assert!(text.contains("INCOMPLETE") && !text.contains("No solutions in"), "{text}");
        }
    }
}

#[test]
fn a_saved_answer_is_written_as_the_first_was() {
    for answer in varied() {
        let saved = Answer::from_json(&answer.to_json()).unwrap();
        for format in [Format::Text, Format::Math, Format::Csv, Format::Svg] {
            assert_eq!(saved.render(format).ok(), answer.render(format).ok());
        }
    }
}

#[test]
fn representatives_without_their_group_are_refused() {
    for problem in ["1 + x + y + z", "x + y = 3", "1 + x + y + z, x*y*z != 1"] {
        let damaged = solve(problem, true).to_json().replace("\"symmetry\"", "\"other\"");
        assert!(Answer::from_json(&damaged).unwrap_err().to_string().contains("no key `symmetry`"), "{problem}");
    }
}

#[test]
fn a_fault_in_further_conditions_has_its_place_in_them() {
    let answer = solve("x^n + x + 1\ny + 1/(1 - x^(n - 2))", false);
    assert!(answer.subject_to("n > 3\nx !=").unwrap_err().to_string().starts_with("line 2, column 5"));
    assert!(answer.subject_to("n = 2").unwrap_err().to_string().starts_with("in the saved problem"));
}

#[test]
fn a_table_has_a_row_for_each_conjugate() {
    let header = "dimension,denominator,x (turns),y (turns),range,orbit size,note\n";
    assert_eq!(render("x + y - 1", Format::Csv), format!("{header}0,6,1/6,5/6,,,\n0,6,5/6,1/6,,,\n"));
    let compact = "1,1,k/1000000,t,whole 0 <= k < 1000000,,\n";
    assert_eq!(render("x^1000000 - 1 + y - y", Format::Csv), format!("{header}{compact}"));
    assert!(render("tan(a) = 1", Format::Csv).ends_with("denominators, where a = pi/2 (mod pi).\"\n"));
}

#[test]
fn the_picture_has_a_mark_for_each_point_and_escapes_the_problem() {
    let picture = render("cos(a) = cos(3*a)\n0 <= a < 2*pi", Format::Svg);
    assert!(picture.contains("0 ≤ a &lt; 2·π"));
    // Four points, and two entries of the key.
    assert_eq!(picture.matches("r=\"5\"").count(), 4 + 2);
}

#[test]
fn every_format_gives_the_roles_also_of_a_long_problem() {
    let long = format!("x = cos(a) + I*sin(pi*b) + cos(c°){}", " + 0".repeat(300));
    let text = render(&long, Format::Text);
    let roles = "Here x is a root of unity; a is an angle in radians, a rational multiple of π; b is a rational number, an angle in units of π; c is a rational number, an angle in degrees.";
    assert_eq!(text.lines().next(), Some(roles));
    assert!(render("x^n + 1", Format::Text).contains("n is an integer parameter"));
    for format in [Format::Latex, Format::Math, Format::Svg, Format::Json] {
        assert!(render("cos(a) = 0", format).contains("angle in radians"), "{format:?}");
    }
}

#[test]
fn a_class_is_a_tuple_also_where_the_differences_are_not_all_exponents() {
    let text = solve("1 + x^2 + y^2", true).render(Format::Text).unwrap();
    assert!(text.contains("(ζ_3^2, ζ_3)") && text.contains("any point with x^2 = 1, y^2 = 1"), "{text}");
    let text = solve("cos(2*a) + cos(2*b) = 1/2", true).render(Format::Text).unwrap();
    assert!(text.contains("(a, b) =") && !text.contains("many components"), "{text}");
}

#[test]
fn no_group_depends_on_how_a_number_is_spelled() {
    for spellings in [
        ["1 + x + zeta(6)*y + zeta(6)*z", "1 + x + (1 + zeta(3))*y + (1 + zeta(3))*z"],
        ["sqrt(5)*x + sqrt(5)*y + 2 + 2*z", "sqrt(5)*x + (4*cos(pi/5) - 1)*y + 2 + 2*z"],
        ["(1 + zeta(5))*(x + y) + 1 + z", "(1 + zeta(5))*x - (zeta(5)^2 + zeta(5)^3 + zeta(5)^4)*y + 1 + z"],
    ] {
        let [first, second] = spellings.map(|problem| solve(problem, true));
        assert_eq!(
            (first.group().unwrap().order, first.cosets()),
            (second.group().unwrap().order, second.cosets()),
            "{spellings:?}"
        );
    }
    assert_eq!(solve("1 + x + (1 + zeta(3))*(y + z)", true).group().unwrap().order, 24.into());
}

#[test]
fn latex_sets_the_problem_as_mathematics_and_long_numbers_as_powers() {
    let document = render("x_1^(10^100) + cos(alpha/2)^2 = sqrt(2)*5/3", Format::Latex);
    assert!(
        document.contains(r"x_{1}^{10^{100}} + \cos^{2}\left(\frac{\alpha }{2}\right) = \frac{\sqrt{2} \cdot 5}{3}"),
        "{document}"
    );
    let document = render("x^(10^100) + 1", Format::Latex);
    assert!(
        document.contains(r"\Phi_{2}(x^{10^{100}})") && !document.contains("0000") && !document.contains("texttt"),
        "{document}"
    );
}

/// An empty directory for one test.
fn directory(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    if path.exists() {
        std::fs::remove_dir_all(&path).unwrap();
    }
    std::fs::create_dir_all(&path).unwrap();
    path
}

/// All that the command prints. It must succeed.
fn run(command: &mut Command) -> String {
    let output = command.stdin(Stdio::null()).output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?}\n{printed}");
    printed
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_the_documents() {
    let (directory, mut bodies) = (directory("latex"), String::new());
    for answer in varied() {
        let document = answer.render(Format::Latex).unwrap();
        let (_, body) = document.split_once("\\begin{document}").unwrap();
        bodies += &body.replace("\\end{document}", "\n\\hrule\n");
    }
    let first = render("x^(n - 1) + x + 1", Format::Latex);
    let formula = render(VARIED[8], Format::Math);
    let all = first.replace("\\end{document}", &format!("\n{bodies}\\[{formula}\\]\n\\end{{document}}"));
    std::fs::write(directory.join("all.tex"), all).unwrap();
    run(Command::new("pdflatex").args(["-halt-on-error", "-no-shell-escape", "all.tex"]).current_dir(&directory));
    let log = String::from_utf8_lossy(&std::fs::read(directory.join("all.log")).unwrap()).into_owned();
    assert!(!log.contains("Missing character"), "{log}");
}

/// Has a program read each answer in `VARIED` and run `listing`, and then read three answers and run the `checks` on
/// them: that the curve has 48 points, all on it; that a family solves its equation; that the names came back.
fn read_back(format: Format, load: &str, listing: &str, checks: [&str; 3], command: &mut Command) {
    let extension = format!("{format:?}").to_lowercase();
    let (directory, mut script, mut expected) = (directory(&extension), String::new(), String::new());
    let mut add = |i: usize, answer: Answer, statement: &str| {
        std::fs::write(directory.join(format!("a{i}.{extension}")), answer.render(format).unwrap()).unwrap();
        script += &format!("{load}(\"a{i}.{extension}\");\n{statement}\n");
    };
    for (i, answer) in varied().enumerate() {
        let table = answer.render(Format::Csv).unwrap();
        let warning = table.lines().next().filter(|_| !answer.is_complete());
        expected.extend(warning.map(|warning| warning.trim_matches('"').to_owned() + "\n"));
        expected += &format!("{}\n", table.lines().count() - 1 - warning.iter().len());
        add(i, answer, listing);
    }
    let problems = ["x*y + 1/(x*y) + x + 1/x + y + 1/y + 1", "x^2*y^3 = zeta(7)", "print + α' + lambda"];
    for (i, (problem, check)) in problems.into_iter().zip(checks).enumerate() {
        add(100 + i, solve(&format!("{}{problem}", ["", "", "unknowns print, α', lambda\n"][i]), false), check);
    }
    std::fs::write(directory.join(format!("all.{extension}")), script).unwrap();
    let printed = run(command.arg(format!("all.{extension}")).current_dir(&directory));
    assert_eq!(printed, expected + "48\n1/7 0\nprint α' lambda\n");
}

#[test]
#[ignore = "needs PARI/GP"]
fn gp_reads_the_code_back() {
    let checks = [
        "f(p) = my([x, y] = solution_roots(p)); x*y + 1/(x*y) + x + 1/x + y + 1/y + 1;\n\
         print(#[p | p <- Set(solution_points), f(p) == 0])",
        "g = solution_families[1]; print(frac(g[1] * [2, 3]~), \" \", g[2][1] * [2, 3]~)",
        "print(strjoin(solution_unknowns, \" \"))",
    ];
    let listing = "print(#solution_points + #solution_families)";
    read_back(Format::Gp, "read", listing, checks, Command::new("gp").args(["-q", "-f"]));
}

#[test]
#[ignore = "needs PARI/GP"]
fn gp_reads_many_rows_on_its_usual_stack() {
    let directory = directory("gp-long");
    std::fs::write(directory.join("long.gp"), render("x^60001 = 1, y = x^2, z = x^3, w = -x", Format::Gp)).unwrap();
    std::fs::write(
        directory.join("count.gp"),
        "read(\"long.gp\");\nprint(#solution_points, \" \", #solution_points[60001])\n",
    )
    .unwrap();
    assert_eq!(run(Command::new("gp").args(["-q", "-f", "count.gp"]).current_dir(&directory)), "60001 4\n");
}

#[test]
#[ignore = "needs Sage"]
fn sage_reads_the_code_back() {
    let checks = [
        "print(len({(x, y) for x, y in map(solution_roots, solution_points) if x*y + 1/(x*y) + x + 1/x + y + 1/y == -1}))",
        "f = solution_families[0]; a = f[0] * vector([2, 3]); print(a - floor(a), f[1][0] * vector([2, 3]))",
        "print(*solution_unknowns)",
    ];
    let listing = "print(len(solution_points) + len(solution_families))";
    read_back(Format::Sage, "load", listing, checks, &mut Command::new("sage"));
}
