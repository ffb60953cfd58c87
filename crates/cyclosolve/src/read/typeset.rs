//! A tree as LaTeX for math mode.

use super::limits::SHALLOW;
use super::parser;
use super::tree::{Expr, Function, Node, Sign};

/// The relations of a problem in the plain syntax, if it is shallow and has no exponent too long for a line. Each of
/// `names` is set as the symbol in the same place.
pub(crate) fn typeset(lines: &[String], names: &[String], symbols: &[String]) -> Option<Vec<String>> {
    let text = lines.join("\n");
    let document = parser::document(&text, names, SHALLOW).ok()?;
    let symbols = document.words.iter().map(|word| names.iter().position(|name| name == word).map(|j| &symbols[j][..]));
    let setter = Setter { symbols: symbols.collect() };
    let rationals = document.rationals.iter().map(|rational| setter.symbols[rational.0 as usize]);
    let rationals = Some(rationals.collect::<Option<Vec<_>>>()?.join(", ")).filter(|names| !names.is_empty());
    let declaration = rationals.map(|names| Some(format!(r"{names} \in \mathbf{{Q}}")));
    declaration.into_iter().chain(document.relations.iter().map(|relation| setter.set(relation))).collect()
}

/// What cannot break across lines has at most this much LaTeX.
const MAX_UNBROKEN: usize = 160;

struct Setter<'s> {
    symbols: Vec<Option<&'s str>>,
}

fn bracketed(inner: &str) -> String {
    if inner.contains(r"\frac") && inner.len() <= MAX_UNBROKEN {
        format!(r"\left({inner}\right)")
    } else {
        format!("({inner})")
    }
}

impl Setter<'_> {
    fn set(&self, expr: &Expr) -> Option<String> {
        Some(match (&expr.node, expr.children()) {
            (Node::Number(digits), _) => digits.to_string(),
            (Node::Integer(n), _) => n.to_string(),
            (Node::Name(word), _) => self.symbols[*word as usize]?.into(),
            (Node::Pi, _) => r"\pi ".into(),
            (Node::Degree, _) => r"{}^\circ ".into(),
            (Node::ImaginaryUnit, _) => r"\mathrm{i}".into(),
            (Node::Negative(inner), _) => format!("-{}", self.factor(inner)?),
            (Node::Sum(_), terms) => {
                let term = |(i, term): (usize, &Expr)| {
                    let (inner, is_negative) = term.unsigned();
                    Some(
                        [["", "-"], [" + ", " - "]][usize::from(i > 0)][usize::from(is_negative)].to_owned()
                            + &self.factor(inner)?,
                    )
                };
                terms.iter().enumerate().map(term).collect::<Option<_>>()?
            }
            (Node::Product(_), factors) => self.product(factors)?,
            (Node::Power(_), [base, exponent]) => {
                let is_atom = matches!(
                    base.node,
                    Node::Name(_) | Node::Number(_) | Node::Call(Function::Zeta | Function::Modulus, _)
                );
                let is_wave =
                    matches!(base.node, Node::Call(function, _) if function.takes_angle() && function != Function::Exp);
                let (is_natural, base, exponent) =
                    (matches!(exponent.node, Node::Number(_)), self.set(base)?, self.set(exponent)?);
                match base.split_at_checked(4).filter(|_| is_wave && is_natural) {
                    _ if exponent.len() > MAX_UNBROKEN && !is_natural => return None,
                    Some((function, angle)) => format!("{function}^{{{exponent}}}{angle}"),
                    None if is_atom && !base.contains('^') => format!("{base}^{{{exponent}}}"),
                    None => format!("{}^{{{exponent}}}", bracketed(&base)),
                }
            }
            (Node::Call(function, _), arguments) => self.call(*function, arguments)?,
            (Node::Chain(chain), [first, rest @ ..]) => {
                let side = |(sign, side): (&Sign, &Expr)| {
                    let sign = match sign {
                        Sign::Equal => "=",
                        Sign::Unequal => r"\ne",
                        Sign::Less => "<",
                        Sign::AtMost => r"\le",
                        Sign::Greater => ">",
                        Sign::AtLeast => r"\ge",
                    };
                    Some(format!(" {sign} {}", self.set(side)?))
                };
                self.set(first)? + &chain.signs.iter().zip(rest).map(side).collect::<Option<String>>()?
            }
            _ => return None,
        })
    }

    fn factor(&self, expr: &Expr) -> Option<String> {
        self.set(expr)
            .map(|text| if matches!(expr.node, Node::Sum(_) | Node::Negative(_)) { bracketed(&text) } else { text })
    }

    /// Factors side by side. A divisor takes all that stands before it as its numerator.
    fn product(&self, factors: &[Expr]) -> Option<String> {
        let (last, before) = factors.split_last()?;
        let Some(at) = factors.iter().rposition(|factor| matches!(factor.node, Node::Reciprocal(_))) else {
            let mut parts = factors.iter().map(|factor| self.factor(factor));
            return parts
                .next()?
                .and_then(|first| parts.try_fold(first, |product, part| Some(beside(product, &part?))));
        };
        if at < before.len() {
            return Some(beside(self.product(&factors[..=at])?, &self.product(&factors[at + 1..])?));
        }
        let divisor = last.children().first()?;
        let (above, below) =
            (if let [one] = before { self.set(one)? } else { self.product(before)? }, self.set(divisor)?);
        Some(match above.len().max(below.len()) <= MAX_UNBROKEN {
            true => format!(r"\frac{{{above}}}{{{below}}}"),
            false => format!("{}/{}", bracketed(&above), bracketed(&below)),
        })
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> Option<String> {
        if function == Function::Determinant {
            let row = |row: &Expr| {
                Some(row.children().iter().map(|entry| self.set(entry)).collect::<Option<Vec<_>>>()?.join(" & "))
            };
            let rows = arguments.iter().map(row).collect::<Option<Vec<_>>>().filter(|rows| rows.len() <= 10)?;
            return Some(format!(r"\begin{{vmatrix}}{}\end{{vmatrix}}", rows.join(r" \\ ")));
        }
        let first = self.set(&arguments[0])?;
        Some(match function {
            Function::Sqrt => format!(r"\sqrt{{{first}}}"),
            Function::Zeta => format!(r"\zeta_{{{first}}}"),
            Function::Conjugate => format!(r"\overline{{{first}}}"),
            Function::Modulus => format!(r"\lvert {first}\rvert "),
            Function::Cyclotomic => format!(r"\Phi_{{{first}}}{}", bracketed(&self.set(&arguments[1])?)),
            Function::Real | Function::Imaginary => {
                format!(r"\operatorname{{{}}}{}", function.name(), bracketed(&first))
            }
            _ => format!(r"\{}{}", function.name(), bracketed(&first)),
        })
    }
}

/// A dot keeps a number from joining what stands before it.
fn beside(left: String, right: &str) -> String {
    let needs_dot = right.starts_with(|c: char| c.is_ascii_digit()) || right.starts_with(r"\frac");
    left + if needs_dot { r" \cdot " } else { " " } + right
}
