//! A count as a formula in N.

use std::fmt;

use super::notation::{Notation, Style};
use super::numbers::shortened;
use super::rows::period;
use crate::answer::{Count, CountTerm};
use crate::arith::{Int, Rational};

impl Count {
    /// A sentence with the formula.
    pub(crate) fn sentence(&self, is_latex: bool) -> String {
        let notation = Notation::new(&self.long_angles, if is_latex { Style::Latex } else { Style::Plain });
        let [n, m, k, delta] =
            ["N", "m", "k", notation.pick("δ_m(k)", "", r"\delta_m(k)")].map(|text| notation.inline(text));
        let (formula, gap) = (notation.inline(&self.written(notation.style)), notation.pick("\n  ", "", "\n\n"));
        let mut text = format!("The number of solutions whose order divides {n} is{gap}{formula}");
        if self.terms.iter().any(|term| !term.modulus.is_one()) {
            text += &format!("{}where {delta} is 1 if {m} divides {k}, and otherwise 0.", gap.trim_end_matches(' '));
        }
        for (unknown, name) in self.long_angles.iter().zip(&notation.names) {
            let [name, period] =
                [name, &notation.angle(&period(unknown), unknown.kind)].map(|text| notation.inline(text));
            text += &format!("{}The angle {name} is counted modulo {period}.", gap.trim_end_matches(' '));
        }
        if is_latex { super::latex::document(&text) } else { text + "\n" }
    }

    /// The formula alone, for math mode.
    pub(crate) fn math(&self) -> String {
        shortened(&self.written(Style::Latex), true) + "\n"
    }

    fn written(&self, style: Style) -> String {
        let (notation, mut text) = (Notation::new(&[], style), String::new());
        for terms in self.terms.chunk_by(|a, b| (&a.modulus, &a.residue) == (&b.modulus, &b.residue)) {
            let CountTerm { coefficient, modulus, residue, .. } = &terms[0];
            let sign = Rational::new(if coefficient.is_negative() && !modulus.is_one() { -1 } else { 1 }, 1);
            let term = |term: &CountTerm| {
                (&term.coefficient * &sign, notation.powers(&["N".into()], std::slice::from_ref(&term.power)).concat())
            };
            let own = Vec::from_iter(terms.iter().map(term));
            let polynomial = notation.sum(own.iter().map(|(c, power)| (c, &power[..])));
            let argument = if residue.is_zero() { "N".into() } else { format!("N - {residue}") };
            let delta =
                format!("{}({argument})", notation.subscripted(notation.pick("δ", "delta", r"\delta"), modulus));
            let times = notation.pick("·", "*", r"\,");
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(sign.is_negative())];
            text += &match (*modulus == Int::ONE, terms.len()) {
                (true, _) => polynomial,
                (_, 1) if polynomial == "1" => delta,
                (_, 1) if coefficient.is_integer() || style == Style::Latex => format!("{polynomial}{times}{delta}"),
                _ => format!("({polynomial}){times}{delta}"),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// Here δ_m(k) is 1 if m divides k, and otherwise 0.
impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(Style::Plain))
    }
}
