//! Formulas in the user's own terms, as plain text, as ASCII or as LaTeX.

use std::collections::{BTreeMap, BTreeSet};

use super::numbers::fits_a_script;
use super::rows::{Row, half_turn, parameter_kind};
use super::symbols;
use crate::arith::{Int, Rational, as_fractions, primitive};
use crate::polyhedra::{Condition, Relation};
use crate::problem::{Kind, Statement, Unknown};
use crate::torus::{Coset, Polynomial};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    Ascii,
    Latex,
}

pub(super) struct Notation<'a> {
    pub(super) style: Style,
    pub(super) unknowns: &'a [Unknown],
    pub(super) names: Vec<String>,
    /// The kind of the parameters.
    pub(super) kind: Kind,
    /// The rational unknowns, whose names a parameter must not have either.
    pub(super) rationals: &'a [String],
}

impl<'a> Notation<'a> {
    pub(super) fn new(unknowns: &'a [Unknown], style: Style) -> Notation<'a> {
        let names: Vec<String> = unknowns.iter().map(|unknown| unknown.name.clone()).collect();
        let names = if style == Style::Latex { symbols::names(&names) } else { names };
        Notation { style, unknowns, names, kind: parameter_kind(unknowns), rationals: &[] }
    }

    pub(super) fn of(statement: &'a Statement, style: Style) -> Notation<'a> {
        Notation { rationals: &statement.numbers.rationals, ..Notation::new(&statement.unknowns, style) }
    }

    /// A name that is no unknown.
    pub(super) fn symbol(&self, name: &str) -> String {
        if self.style == Style::Latex { symbols::names(&[name.into()]).remove(0) } else { name.into() }
    }

    pub(super) fn pick<'s>(&self, plain: &'s str, ascii: &'s str, latex: &'s str) -> &'s str {
        match self.style {
            Style::Plain => plain,
            Style::Ascii => ascii,
            Style::Latex => latex,
        }
    }

    /// A formula as part of a sentence.
    pub(super) fn inline(&self, formula: &str) -> String {
        if self.style == Style::Latex { format!("${formula}$") } else { formula.into() }
    }

    pub(super) fn pi(&self) -> &'static str {
        self.pick("π", "pi", r"\pi ")
    }

    /// `count` symbols that differ from the unknowns, from the first of the letters that allows it.
    pub(super) fn fresh(&self, letters: &str, count: usize) -> Vec<String> {
        let taken: BTreeSet<String> = self
            .unknowns
            .iter()
            .map(|unknown| &unknown.name)
            .chain(self.rationals)
            .map(|name| name.replace('_', ""))
            .collect();
        let stems = (1..).flat_map(|n| letters.chars().map(move |letter| letter.to_string().repeat(n)));
        let numbered = |stem: String| match count {
            1 => vec![stem],
            _ => (1..=count).map(|i| format!("{stem}{i}")).collect(),
        };
        let free = stems.map(numbered).find(|names| names.iter().all(|name| !taken.contains(name)));
        let names = free.expect("there are infinitely many stems");
        if self.style == Style::Latex { symbols::names(&names) } else { names }
    }

    pub(super) fn parameters(&self, count: usize) -> Vec<String> {
        self.fresh("tsuv", count)
    }

    pub(super) fn tuple(&self, cells: &[String]) -> String {
        if let [one] = cells {
            one.clone()
        } else {
            format!("({})", cells.join(self.pick(", ", ", ", r",\allowbreak ")))
        }
    }

    /// A sum of multiples of symbols. The empty symbol is 1.
    pub(super) fn sum<'s>(&self, terms: impl IntoIterator<Item = (&'s Rational, &'s str)>) -> String {
        let mut text = String::new();
        for (x, symbol) in terms.into_iter().filter(|(x, _)| !x.is_zero()) {
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(x.is_negative())];
            let size = x.numerator().abs();
            let top = match (symbol, size.is_one()) {
                ("", _) => size.to_string(),
                (_, true) => symbol.into(),
                (_, false) => format!("{size}{}{symbol}", self.pick("", "*", "")),
            };
            text += &match (x.is_integer(), self.style) {
                (true, _) => top,
                (false, Style::Latex) if x.denominator().bits().max(size.bits()) < 100 => {
                    format!(r"\frac{{{top}}}{{{}}}", x.denominator())
                }
                (false, _) => format!("{top}/{}", x.denominator()),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// `constant + Σ slopes[i]·symbols[i]`, the constant in the unit of the kind.
    pub(super) fn affine(&self, constant: &Rational, kind: Kind, slopes: &[Rational], symbols: &[String]) -> String {
        let unit = match kind {
            Kind::Angle => self.pi(),
            Kind::Degrees => self.pick("°", "", r"^\circ"),
            Kind::Root | Kind::Fraction => "",
        };
        let mut terms: Vec<(&Rational, &str)> = slopes.iter().zip(symbols.iter().map(String::as_str)).collect();
        // The sign for degrees needs a digit before it.
        let sign = Rational::new(if constant.is_negative() { -1 } else { 1 }, constant.denominator().clone());
        let degrees = format!("{}{unit}", constant.numerator().abs());
        let first =
            if kind == Kind::Degrees && !constant.is_zero() { (&sign, degrees.as_str()) } else { (constant, unit) };
        let leads = terms.iter().find(|(x, _)| !x.is_zero()).is_some_and(|(x, _)| !x.is_negative());
        terms.insert(if constant.is_negative() && leads { terms.len() } else { 0 }, first);
        self.sum(terms)
    }

    pub(super) fn angle(&self, value: &Rational, kind: Kind) -> String {
        self.affine(value, kind, &[], &[])
    }

    pub(super) fn power(&self, base: &str, exponent: &Int) -> String {
        match self.style {
            _ if exponent.is_one() => base.into(),
            // A superscript cannot be broken across lines.
            Style::Latex if fits_a_script(exponent) => format!("{base}^{{{exponent}}}"),
            Style::Latex => format!(r"{base}\mathbin{{\uparrow}}({exponent})"),
            _ => format!("{base}^{exponent}"),
        }
    }

    pub(super) fn subscripted(&self, symbol: &str, index: &Int) -> String {
        match self.style {
            Style::Latex if fits_a_script(index) => format!("{symbol}_{{{index}}}"),
            Style::Latex => format!("{symbol}[{index}]"),
            _ => format!("{symbol}_{index}"),
        }
    }

    pub(super) fn phi(&self) -> &'static str {
        self.pick("Φ", "Phi", r"\Phi")
    }

    pub(super) fn zeta(&self) -> &'static str {
        self.pick("ζ", "zeta", r"\zeta")
    }

    /// exp(2πi·turns) times some factors.
    pub(super) fn rotated(&self, turns: &Rational, factors: impl IntoIterator<Item = String>) -> String {
        let turns = turns.fractional_part();
        let root = (*turns.denominator() > Int::TWO)
            .then(|| self.power(&self.subscripted(self.zeta(), turns.denominator()), turns.numerator()));
        let product = root.into_iter().chain(factors).collect::<Vec<_>>().join(self.pick("·", "*", r"\,"));
        format!("{}{}", if turns == Rational::HALF { "-" } else { "" }, if product.is_empty() { "1" } else { &product })
    }

    pub(super) fn powers(&self, bases: &[String], exponents: &[Int]) -> Vec<String> {
        bases.iter().zip(exponents).filter(|(_, e)| !e.is_zero()).map(|(base, e)| self.power(base, e)).collect()
    }

    fn exp(&self, factor: &str, argument: &str) -> String {
        let is_sum = argument.contains(['+', '-']);
        let argument = if is_sum { format!("({argument})") } else { self.pick("·", "", r"\,").to_owned() + argument };
        format!("{}({factor}{}{argument})", self.pick("exp", "exp", r"\exp"), self.pick("i", "I*", r"\mathrm{i}"))
    }

    /// The coordinates of the system, as roots of unity.
    pub(super) fn coordinates(&self) -> Vec<String> {
        let coordinate = |(unknown, name): (&Unknown, &String)| {
            let slope = Rational::ONE.over(&(half_turn(unknown.kind) * Rational::from(unknown.scale.clone())));
            let factor = if unknown.kind == Kind::Angle { "" } else { self.pick("π", "pi*", r"\pi ") };
            if unknown.kind == Kind::Root { name.clone() } else { self.exp(factor, &self.sum([(&slope, &name[..])])) }
        };
        self.unknowns.iter().zip(&self.names).map(coordinate).collect()
    }

    /// The value of each unknown on a row without steps.
    pub(super) fn cells(&self, row: &Row, parameters: &[String]) -> Vec<String> {
        let cell = |(j, unknown): (usize, &Unknown)| {
            let (value, slopes) = (&row.point[j], row.slopes(j));
            match unknown.kind {
                Kind::Root if self.kind == Kind::Root || slopes.iter().all(Rational::is_zero) => {
                    let exponents: Vec<Int> = slopes.iter().map(|x| x.numerator().clone()).collect();
                    self.rotated(value, self.powers(parameters, &exponents))
                }
                Kind::Root => {
                    self.exp(self.pick("2π", "2*pi*", r"2\pi "), &self.affine(value, Kind::Root, &slopes, parameters))
                }
                Kind::Angle if self.kind != Kind::Angle => {
                    let symbols: Vec<String> = parameters.iter().map(|t| format!("{}{t}", self.pi())).collect();
                    self.affine(value, Kind::Angle, &slopes, &symbols)
                }
                kind => self.affine(value, kind, &slopes, parameters),
            }
        };
        self.unknowns.iter().enumerate().map(cell).collect()
    }

    fn sign(&self, relation: Relation, greater: bool) -> &'static str {
        match (relation, greater) {
            (Relation::Zero, _) => "=",
            (Relation::NonZero, _) => self.pick("≠", "!=", r"\ne"),
            (Relation::Positive, true) => ">",
            (Relation::Positive, false) => "<",
            (Relation::NonNegative, true) => self.pick("≥", ">=", r"\ge"),
            (Relation::NonNegative, false) => self.pick("≤", "<=", r"\le"),
        }
    }

    /// Linear conditions on symbols of one kind. The two bounds of one form make a chain.
    pub(super) fn ranges(&self, conditions: &[Condition], kind: Kind, symbols: &[String]) -> Vec<String> {
        // For each form whose first coefficient is positive: a value, the relation, and whether the form is above it.
        let mut forms: BTreeMap<_, Vec<(Rational, Relation, bool)>> = BTreeMap::new();
        for condition in conditions.iter().map(Condition::normalised) {
            let above = !condition.coefficients.iter().find(|x| !x.is_zero()).is_some_and(Rational::is_negative);
            let Condition { coefficients, constant, relation } =
                if above { condition } else { condition.negated(condition.relation) };
            let used: Vec<usize> = (0..symbols.len()).filter(|&j| !coefficients[j].is_zero()).collect();
            forms.entry((used.len(), used, coefficients)).or_default().push((-constant, relation, above));
        }
        let mut texts = Vec::new();
        for ((_, _, form), mut bounds) in forms {
            let side = |slopes: &[Rational], value: &Rational| self.affine(value, kind, slopes, symbols);
            let end = |above: bool| {
                bounds.iter().position(|b| b.2 == above && matches!(b.1, Relation::Positive | Relation::NonNegative))
            };
            if let Some((i, j)) = end(true).zip(end(false)) {
                let [low, high] = [i, j].map(|k| (side(&[], &bounds[k].0), self.sign(bounds[k].1, false)));
                texts.push(format!("{} {} {} {} {}", low.0, low.1, side(&form, &Rational::ZERO), high.1, high.0));
                bounds.remove(i.max(j));
                bounds.remove(i.min(j));
            }
            bounds.sort();
            let left: Vec<Rational> = form.iter().map(|x| x.max(&Rational::ZERO).clone()).collect();
            let right: Vec<Rational> = left.iter().zip(&form).map(|(l, x)| l - x).collect();
            for (value, relation, above) in bounds {
                let sign = self.sign(relation, above);
                texts.push(format!("{} {sign} {}", side(&left, &Rational::ZERO), side(&right, &value)));
            }
        }
        texts
    }

    /// The kind that the unknowns with a nonzero coefficient share.
    fn common_kind<'c>(&self, forms: impl IntoIterator<Item = &'c [Rational]>) -> Option<Kind> {
        let used = forms.into_iter().flat_map(|form| form.iter().zip(self.unknowns)).filter(|(x, _)| !x.is_zero());
        let kinds: Vec<Kind> = used.map(|(_, unknown)| unknown.kind).collect();
        kinds.first().copied().filter(|first| kinds.iter().all(|kind| kind == first))
    }

    /// Conditions of the problem, which are in units of π.
    pub(super) fn conditions(&self, conditions: &[Condition]) -> Vec<String> {
        let common = self.common_kind(conditions.iter().map(|condition| &condition.coefficients[..]));
        let symbol = |(unknown, name): (&Unknown, &String)| match unknown.kind {
            Kind::Angle if common.is_none() => format!("({name}/{})", self.pi()),
            Kind::Degrees if common.is_none() => format!("({name}/180)"),
            _ => name.clone(),
        };
        let symbols: Vec<String> = self.unknowns.iter().zip(&self.names).map(symbol).collect();
        let kind = common.unwrap_or(Kind::Fraction);
        let scaled = conditions.iter().map(|c| Condition { constant: &c.constant * half_turn(kind), ..c.clone() });
        self.ranges(&scaled.collect::<Vec<_>>(), kind, &symbols)
    }

    /// The equation x^exponents = exp(2πi·angle); among angles it is a congruence.
    pub(super) fn binomial(&self, exponents: &[Int], angle: &Rational) -> String {
        let form: Vec<Rational> =
            exponents.iter().zip(self.unknowns).map(|(e, u)| Rational::new(e.clone(), u.scale.clone())).collect();
        let Some(kind) = self.common_kind([&form[..]]).filter(|&kind| kind != Kind::Root) else {
            let monomial = self.rotated(&Rational::ZERO, self.powers(&self.coordinates(), exponents));
            return format!("{monomial} = {}", self.rotated(angle, []));
        };
        let slopes = as_fractions(&primitive(&form));
        let j = form.iter().position(|x| !x.is_zero()).expect("some unknown has a kind");
        let modulus = slopes[j].over(&form[j]) * half_turn(kind) * Rational::new(2, 1);
        format!(
            "{} {} {} {}{})",
            self.affine(&Rational::ZERO, kind, &slopes, &self.names),
            self.pick("≡", "=", r"\equiv"),
            self.angle(&(angle * &modulus), kind),
            self.pick("(mod ", "(mod ", r"\ (\mathrm{mod}\ "),
            self.angle(&modulus, kind)
        )
    }

    pub(super) fn equations(&self, coset: &Coset) -> String {
        let equations: Vec<String> = coset.binomials().map(|(row, angle)| self.binomial(&row, &angle)).collect();
        equations.join(self.pick(", ", ", ", r",\quad\allowbreak "))
    }

    /// A short equation for the zeros of a polynomial, if there is one that a reader would recognise.
    pub(super) fn zeros(&self, f: &Polynomial) -> Option<String> {
        if let Some((exponents, angle)) = f.as_binomial() {
            return Some(self.binomial(&exponents, &angle));
        }
        if self.kind != Kind::Root || f.terms().len() > 8 {
            return None;
        }
        let terms = f.terms().iter().rev().map(|term| {
            let monomial = self.rotated(&term.phase, self.powers(&self.names, &term.exponents));
            (Rational::from(term.coefficient.clone()), if monomial == "1" { String::new() } else { monomial })
        });
        let terms: Vec<(Rational, String)> = terms.collect();
        Some(format!("{} = 0", self.sum(terms.iter().map(|(c, monomial)| (c, &monomial[..])))))
    }
}
