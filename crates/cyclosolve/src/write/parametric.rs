//! The answer for every value of a parameter in the exponents: as a report for a person, and as JSON.

use serde::Serialize;

use super::notation::{Notation, Style};
use super::remarks::{counted, listed, provisos};
use super::symbols;
use super::table::{Line, Report, Table};
use crate::answer::{FixedFactor, MovingBinomial, Outcome, ParametricAnswer};
use crate::arith::{Int, Rational};

/// Writes factors in the unknown and the parameter.
struct Writer<'a> {
    notation: &'a Notation<'a>,
    answer: &'a ParametricAnswer,
    n: String,
}

/// The report, without the problem.
pub(super) fn report(
    outcome: &Outcome,
    parameter: &str,
    answer: &ParametricAnswer,
    notation: &Notation,
) -> Report<'static> {
    let n =
        if notation.style == Style::Latex { symbols::names(&[parameter.into()]).concat() } else { parameter.into() };
    let writer = Writer { notation, answer, n };
    let (x, n) = (notation.inline(&notation.names[0]), notation.inline(&writer.n));

    let fixed: Vec<Line> = answer.fixed.iter().map(|factor| writer.fixed(factor)).collect();
    let moving: Vec<Line> = answer.moving.iter().map(|binomials| writer.moving(binomials)).collect();
    let mut tables = Vec::new();
    let mut counts = Vec::new();
    for (kind, title, lines) in [
        ("fixed", "Fixed factors".into(), fixed),
        ("moving", format!("Factors for every {n}, which move with it"), moving),
    ] {
        if !lines.is_empty() {
            counts.push(counted(&lines.len().into(), &format!("{kind} factor"), &format!("{kind} factors")));
            tables.push(Table { title, has_columns: false, groups: vec![(String::new(), lines)] });
        }
    }
    let summary = match (outcome.complete, counts.is_empty()) {
        _ if answer.always_zero => format!("For every integer {n}, every root of unity {x} is a solution."),
        (true, true) => format!("No solutions in roots of unity, for any integer {n}."),
        (false, true) => "No solutions were found so far.".into(),
        (true, false) => format!("For every integer {n}, the solutions are the roots of {}.", listed(&counts, "and")),
        (false, false) => format!("Found so far: {}.", listed(&counts, "and")),
    };

    let mut sentences = Vec::new();
    if !answer.zero_at.is_empty() {
        let values: Vec<String> =
            answer.zero_at.iter().map(|value| notation.inline(&format!("{} = {value}", writer.n))).collect();
        sentences.push(format!("When {}, the polynomial is zero, and every {x} is a solution.", listed(&values, "or")));
    }
    if outcome.complete && !tables.is_empty() {
        sentences.push(format!("There is no other solution, for any {n}."));
    }
    let mut angles =
        answer.fixed.iter().map(|factor| &factor.angle).chain(answer.moving.iter().flatten().map(|b| &b.angle));
    if angles.any(|angle| !answer.is_cyclotomic(angle)) || answer.moving.iter().any(|binomials| binomials.len() > 1) {
        let field = notation.inline(&format!("Q({})", notation.subscripted(notation.zeta(), &answer.field)));
        let over = if answer.field.is_one() { notation.inline("Q") } else { field };
        let definition = notation.inline(notation.pick("ζ_m = exp(2πi/m)", "", r"\zeta_m = \exp(2\pi\mathrm{i}/m)"));
        sentences.push(format!("Here {definition}, and an equation stands for its conjugates over {over} too."));
    }
    // Exclusions are polynomials in the two coordinates.
    let unknowns = [notation.unknowns[0].clone(), notation.unknowns[0].clone()];
    let names = vec![notation.names[0].clone(), format!("({})", writer.power(&Int::ONE, &Int::ZERO))];
    sentences.extend(provisos(outcome, &Notation { unknowns: &unknowns, names, ..*notation }));
    let notes = sentences.into_iter().map(|sentence| (sentence, Vec::new())).collect();
    Report { problem: &[], roles: String::new(), summary, tables, notes }
}

impl Writer<'_> {
    /// x^(slope·n + constant).
    fn power(&self, slope: &Int, constant: &Int) -> String {
        let (notation, x) = (self.notation, &self.notation.names[0]);
        let exponent = notation.sum([(&slope.clone().into(), &self.n[..]), (&constant.clone().into(), "")]);
        match notation.style {
            _ if slope.is_zero() => notation.power(x, constant),
            Style::Latex if slope.bits() + constant.bits() < 200 => format!("{x}^{{{exponent}}}"),
            Style::Latex => format!(r"{x}\mathbin{{\uparrow}}({exponent})"),
            _ if exponent == self.n => format!("{x}^{exponent}"),
            _ => format!("{x}^({exponent})"),
        }
    }

    fn equation(&self, power: &str, angle: &Rational) -> String {
        format!("{power} = {}", self.notation.rotated(angle, []))
    }

    /// The cyclotomic polynomial in a power, or an equation if only some of its roots are meant.
    fn factor(&self, power: &str, angle: &Rational) -> String {
        if !self.answer.is_cyclotomic(angle) {
            return self.equation(power, angle);
        }
        format!("{}({power})", self.notation.subscripted(self.notation.phi(), angle.denominator()))
    }

    fn fixed(&self, FixedFactor { angle, modulus, residues }: &FixedFactor) -> Line {
        let notation = self.notation;
        let residues =
            residues.iter().map(Int::to_string).collect::<Vec<_>>().join(notation.pick(", ", ", ", r",\allowbreak "));
        let (congruent, modulo) =
            (notation.pick("≡", "=", r"\equiv"), notation.pick(" (mod ", " (mod ", r"\ (\mathrm{mod}\ "));
        let remark = match modulus.is_one() {
            true => format!("for every {}", notation.inline(&self.n)),
            false => {
                format!("when {}", notation.inline(&format!("{} {congruent} {residues}{modulo}{modulus})", self.n)))
            }
        };
        Line { cells: vec![self.factor(&notation.names[0], angle)], remark }
    }

    fn moving(&self, binomials: &[MovingBinomial]) -> Line {
        let show = if binomials.len() == 1 { Self::factor } else { Self::equation };
        let parts: Vec<String> =
            binomials.iter().map(|b| show(self, &self.power(&b.slope, &b.constant), &b.angle)).collect();
        let remark = if binomials.len() == 1 { "" } else { "the common roots" };
        Line { cells: vec![parts.join(self.notation.pick(", ", ", ", r",\quad\allowbreak "))], remark: remark.into() }
    }
}

/// The value of the key `parameter`, if the problem has one.
pub(crate) fn json(outcome: &Outcome) -> Option<impl Serialize> {
    #[derive(Serialize)]
    struct Parameter {
        name: String,
        always_zero: bool,
        zero_at: Vec<Int>,
        fixed: Vec<Fixed>,
        moving: Vec<Vec<MovingBinomial>>,
    }
    #[derive(Serialize)]
    struct Fixed {
        order: Int,
        angle: Rational,
        modulus: Int,
        residues: Vec<Int>,
    }
    let name = outcome.statement.only_parameter()?.clone();
    let ParametricAnswer { always_zero, zero_at, fixed, moving, .. } = outcome.parametric.clone()?;
    let fixed = fixed.into_iter().map(|FixedFactor { angle, modulus, residues }| Fixed {
        order: angle.denominator().clone(),
        angle,
        modulus,
        residues,
    });
    Some(Parameter { name, always_zero, zero_at, fixed: fixed.collect(), moving })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::closure::Closure;
    use crate::support::effort;
    use crate::torus::Coset;
    use crate::{descent, read, write};

    fn solved(text: &str) -> Outcome {
        let statement = read::statement(text).unwrap();
        let closure = descent::solve(&statement.system).unwrap();
        Outcome::new(statement, closure, true, false).unwrap()
    }

    fn shown(text: &str) -> String {
        write::text(&solved(text)).unwrap()
    }

    /// The solutions for one n, as the parametric answer gives them.
    fn specialised(answer: &ParametricAnswer, n: &Int) -> Closure {
        let holds = |factor: &&FixedFactor| factor.residues.contains(&n.modulo(&factor.modulus));
        let fixed = answer.fixed.iter().filter(holds).map(|factor| Coset::point(std::slice::from_ref(&factor.angle)));
        let binomial = |b: &MovingBinomial| (vec![&b.slope * n + &b.constant], b.angle.clone());
        let moving = answer.moving.iter().filter_map(|factor| Coset::of_binomials(1, factor.iter().map(binomial)));
        let cosets = fixed.chain(moving).chain(answer.always_zero.then(|| Coset::torus(1))).collect();
        Closure::of(1, answer.field.clone(), cosets).unwrap()
    }

    /// Compares with solving for each n, and returns the answer.
    fn check(text: &str, values: impl IntoIterator<Item = i32>) -> ParametricAnswer {
        let answer = solved(text).parametric.unwrap();
        // The two may have different fields, so all conjugates are compared.
        let points = |closure: &Closure| {
            let conjugates = closure.cosets.iter().flat_map(|coset| coset.conjugates(&closure.field));
            conjugates.flat_map(|coset| coset.components()).collect::<std::collections::BTreeSet<_>>()
        };
        for n in values {
            let direct = solved(&text.replace('n', &format!("({n})"))).closure;
            assert_eq!(points(&specialised(&answer, &n.into())), points(&direct), "{text} at {n}");
            assert_eq!(
                answer.always_zero || answer.zero_at.contains(&n.into()),
                direct.cosets == [Coset::torus(1)],
                "{text} at {n}"
            );
        }
        answer
    }

    const COXETER: &str = "x^(n-2)*(x^3 - x - 1) + x^3 + x^2 - 1";

    #[test]
    fn the_coxeter_polynomials_have_their_published_factors() {
        let answer = check(COXETER, -40..400);
        let class = |f: &FixedFactor| format!("{}: {:?} mod {}", f.angle.denominator(), f.residues, f.modulus);
        let expected = [
            "1: [0] mod 1",
            "2: [1] mod 2",
            "3: [0] mod 3",
            "5: [4] mod 5",
            "8: [5] mod 8",
            "12: [6] mod 12",
            "18: [7] mod 18",
            "30: [8] mod 30",
        ];
        assert_eq!(answer.fixed.iter().map(class).collect::<Vec<_>>(), expected);
        assert!(answer.moving.is_empty() && answer.zero_at.is_empty());
    }

    #[test]
    fn random_problems_agree_with_solving_for_each_value() {
        let mut rng = fastrand::Rng::with_seed(31);
        let mut seen = [0; 3];
        for _ in 0..120 * effort() {
            let coefficients = if rng.u8(0..4) == 0 { ["1", "-1", "I", "zeta(3)"] } else { ["1", "-1", "1", "-1"] };
            let mut sum = |terms: std::ops::Range<usize>| {
                let count = rng.usize(terms);
                let term =
                    |_| format!("{}*x^({}*n + {})", rng.choice(coefficients).unwrap(), rng.i32(-1..3), rng.i32(-3..4));
                (0..count).map(term).collect::<Vec<_>>().join(" + ")
            };
            let answer = check(&format!("({})*({})", sum(2..5), sum(1..3)), -7..14);
            for (count, found) in seen.iter_mut().zip([answer.fixed.len(), answer.moving.len(), answer.zero_at.len()]) {
                *count += found;
            }
        }
        assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
    }

    #[test]
    fn many_points_stay_a_pair_of_binomials() {
        let text = "x^(1000*n + 1000) - 1; x^(3000*n) + x^2000 + x^1000";
        assert!(check(text, [-1, 0, 3]).moving.iter().any(|factor| factor.len() == 2));
        assert!(shown(text).contains("the common roots"));
    }

    #[test]
    fn the_text_has_classes_moving_factors_and_zeros() {
        let expected = "(x^(n - 2) - 1)*(x^(2*n) + x + 1) = 0
Here x is a root of unity; n is an integer parameter.

For every integer n, the solutions are the roots of 1 fixed factor and 1 moving factor.

Fixed factors:
  Φ_3(x)   when n ≡ 1 (mod 3)

Factors for every n, which move with it:
  Φ_1(x^(n - 2))

When n = 2, the polynomial is zero, and every x is a solution.
There is no other solution, for any n.
";
        assert_eq!(shown("(x^(n-2) - 1)*(x^(2n) + x + 1)"), expected);
        assert!(shown("x^k + 2").contains("No solutions in roots of unity, for any integer k."));
        assert!(shown("x^n - x^n").contains("every root of unity x is a solution"));
        assert!(shown("x^n - I").contains("x^n = ζ_4\n"));
        assert!(shown("(x^n - 1)/(x - 1)").contains("poles and zeros of denominators, where x = 1."));
    }

    #[test]
    fn classes_have_their_least_modulus() {
        let answer = check("x^(2*n) + x^2 + 1", 0..12);
        let sixth = answer.fixed.iter().find(|factor| factor.angle == Rational::new(1, 6)).unwrap();
        assert_eq!((&sixth.modulus, &sixth.residues[..]), (&3.into(), &[Int::TWO][..]));
    }

    #[test]
    fn latex_and_json_have_the_same_content() {
        let outcome = solved("(x^(n-2) - 1)*(x^(2n) + x + 1)");
        let latex = write::latex(&outcome).unwrap();
        assert!(
            latex.contains(r"$\Phi_{3}(x)$ & when $n \equiv 1\ (\mathrm{mod}\ 3)$")
                && latex.contains(r"\Phi_{1}(x^{n - 2})")
        );
        let expected = r#"{"name":"n","always_zero":false,"zero_at":["2"],"fixed":[{"order":"3","angle":"1/3","modulus":"3","residues":["1"]}],"moving":[[{"slope":"1","constant":"-2","angle":"0"}]]}"#;
        assert_eq!(serde_json::to_string(&json(&outcome)).unwrap(), expected);
    }
}
