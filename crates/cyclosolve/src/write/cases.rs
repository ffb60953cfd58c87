//! The answer for all values of several parameters, or in several unknowns, as a report for a person.

use super::notation::{Notation, Style};
use super::remarks::{counted, listed, provisos};
use super::table::{Line, Report, Table};
use crate::answer::{Case, Congruence, Outcome, PowerEquation};
use crate::arith::{Int, Rational, as_fractions, denominator};
use crate::problem::{Kind, Statement, Unknown};
use crate::support::Result;

struct Writer<'a> {
    notation: &'a Notation<'a>,
    parameters: Vec<String>,
    /// The name of a gcd.
    g: String,
    field: &'a Int,
}

/// An unknown for each coordinate, and its name. That of a power is (x^n), and that of an angle π/n is (1/n).
pub(super) fn coordinates(statement: &Statement, style: Style) -> (Vec<Unknown>, Vec<String>) {
    let (notation, numbers) = (Notation::new(&statement.unknowns, style), &statement.numbers);
    let power = |&(j, n): &(usize, usize)| {
        let (x, n) = (&notation.names[j], notation.symbol(&numbers.parameters[n]));
        (
            statement.unknowns[j].clone(),
            if style == Style::Latex { format!("({{{x}}}^{{{n}}})") } else { format!("({x}^{n})") },
        )
    };
    let own = notation.names.iter().map(|name| if numbers.has_divisors { format!("(1/{name})") } else { name.clone() });
    statement.unknowns.iter().cloned().zip(own).chain(numbers.powers.iter().map(power)).unzip()
}

/// The report, without the problem.
pub(super) fn report(outcome: &Outcome, notation: &Notation) -> Result<Report<'static>> {
    let (statement, field, cases) = (&outcome.statement, &outcome.closure.field, outcome.cases()?);
    let parameters = Vec::from_iter(statement.numbers.parameters.iter().map(|name| notation.symbol(name)));
    let names = statement.roles().into_iter().map(|role| role.name).collect::<Vec<_>>();
    let g = (1..).map(|length| "g".repeat(length)).find(|g| !names.contains(g)).expect("the names are finitely many");
    let writer = Writer { notation, parameters, g: notation.symbol(&g), field };
    let inline =
        |formulas: &[String]| listed(&Vec::from_iter(formulas.iter().map(|text| notation.inline(text))), "and");
    let mut values = format!(
        "{} {}",
        ["every integer", "all integers"][usize::from(writer.parameters.len() > 1)],
        inline(&writer.parameters)
    );
    let conditions = notation.ranges(&statement.numbers.integer_conditions, Kind::Fraction, &writer.parameters);
    if !conditions.is_empty() {
        values += &format!(" with {}", inline(&conditions));
    }
    let count = counted(&cases.len().into(), "case", "cases");
    let summary = match (outcome.complete, cases.is_empty()) {
        (true, true) => format!("For {values}, there is no solution in roots of unity."),
        (false, true) => "No solutions were found so far.".into(),
        (true, false) => format!("For {values}, the solutions are those of {count}."),
        (false, false) => format!("Found so far: {count}."),
    };
    let lines = Vec::from_iter(cases.iter().map(|case| writer.line(case)));
    let mut sentences = Vec::new();
    if lines.iter().any(|line| line.cells[0].contains(notation.zeta())) {
        let over =
            if field.is_one() { "Q".into() } else { format!("Q({})", notation.subscripted(notation.zeta(), field)) };
        let m = ["m", "j", "N"].into_iter().find(|m| !names.iter().any(|name| name == m)).unwrap_or("m");
        let definition = notation.pick("ζ_@ = exp(2πi/@)", "", r"\zeta_@ = \exp(2\pi\mathrm{i}/@)").replace('@', m);
        let definition = notation.inline(&definition);
        sentences.push(format!(
            "Here {definition}, and a case stands for its conjugates over {} too.",
            notation.inline(&over)
        ));
    }
    if lines.iter().any(|line| line.cells[0].contains(notation.phi())) {
        sentences.push("A polynomial stands for its roots, and for every root of unity where it is 0.".into());
    }
    let (unknowns, names) = coordinates(statement, notation.style);
    sentences.extend(provisos(outcome, &Notation { unknowns: &unknowns, names, ..*notation }));
    let table = Table { title: "Cases".into(), has_columns: false, groups: vec![(String::new(), lines)] };
    let (tables, notes) =
        (Vec::from_iter((!cases.is_empty()).then_some(table)), sentences.into_iter().map(|s| (s, Vec::new())));
    Ok(Report { problem: &[], roles: String::new(), summary, tables, notes: notes.collect() })
}

impl Writer<'_> {
    fn form(&self, form: &[Int]) -> String {
        self.notation.sum(as_fractions(form).iter().zip(self.parameters.iter().map(String::as_str).chain([""])))
    }

    fn power(&self, base: &str, exponent: &str) -> String {
        match self.notation.style {
            _ if exponent == "1" => base.into(),
            Style::Latex if exponent.len() < 100 => format!("{base}^{{{exponent}}}"),
            Style::Latex => format!(r"{base}\mathbin{{\uparrow}}({exponent})"),
            _ if exponent.parse::<Int>().is_ok()
                || exponent == self.g
                || self.parameters.iter().any(|n| n == exponent) =>
            {
                format!("{base}^{exponent}")
            }
            _ => format!("{base}^({exponent})"),
        }
    }

    fn monomial(&self, equation: &PowerEquation) -> String {
        let used =
            self.notation.names.iter().zip(&equation.exponents).filter(|(_, form)| !form.iter().all(Int::is_zero));
        self.notation.rotated(&Rational::ZERO, used.map(|(x, form)| self.power(x, &self.form(form))))
    }

    fn congruence(&self, Congruence { form, modulus }: &Congruence, is_over_gcd: bool) -> String {
        let notation = self.notation;
        if is_over_gcd {
            let above =
                Some(self.form(form)).map(|above| if above.contains(' ') { format!("({above})") } else { above });
            let quotient = format!("{}/{}", above.unwrap_or_default(), self.g);
            return format!("{} divides {}", notation.inline(&modulus.to_string()), notation.inline(&quotient));
        }
        let (constant, slopes) = form.split_last().expect("a form has a constant");
        let nearest = |x: &Int| Some(x.modulo(modulus)).map(|x| if &x * Int::TWO > *modulus { x - modulus } else { x });
        let (left, right) =
            (self.form(&Vec::from_iter(slopes.iter().filter_map(nearest))), (-constant).modulo(modulus));
        let (sign, modulo) =
            (notation.pick("≡", "=", r"\equiv"), notation.pick(" (mod ", " (mod ", r"\ (\mathrm{mod}\ "));
        notation.inline(&format!("{left} {sign} {right}{modulo}{modulus})"))
    }

    fn line(&self, Case { equations, congruences, is_over_gcd }: &Case) -> Line {
        let notation = self.notation;
        let order = denominator(&Vec::from_iter(equations.iter().map(|equation| equation.angle.clone())));
        let is_cyclotomic = notation.names.len() == 1 && self.field.gcd(&order) <= Int::TWO;
        let factor = |power: &str| format!("{}({power})", notation.subscripted(notation.phi(), &order));
        let equation = |own: &PowerEquation| format!("{} = {}", self.monomial(own), notation.rotated(&own.angle, []));
        let cell = match &equations[..] {
            [] => notation.pick("every point", "every point", r"\text{every point}").into(),
            [one] if is_cyclotomic => factor(&self.monomial(one)),
            _ if is_cyclotomic => factor(&self.power(&notation.names[0], &self.g)),
            _ => Vec::from_iter(equations.iter().map(equation)).join(notation.pick(", ", ", ", r",\quad\allowbreak ")),
        };
        let conditions =
            listed(&Vec::from_iter(congruences.iter().map(|own| self.congruence(own, *is_over_gcd))), "and");
        let exponents = Vec::from_iter(equations.iter().map(|equation| self.form(&equation.exponents[0])));
        let gcd = format!("{} = {}({})", self.g, notation.pick("gcd", "gcd", r"\gcd"), exponents.join(", "));
        let remark = match (conditions.is_empty(), *is_over_gcd && (is_cyclotomic || !conditions.is_empty())) {
            (true, false) => "always".into(),
            (true, true) => format!("with {}", notation.inline(&gcd)),
            (false, false) => format!("when {conditions}"),
            (false, true) => format!("when {conditions}, with {}", notation.inline(&gcd)),
        };
        Line { cells: vec![cell], remark }
    }
}
