//! Putting in the values that further lines give to parameters and rational unknowns.

use std::collections::BTreeMap;

use super::multiple_of_pi;
use crate::arith::Rational;
use crate::problem::Numbers;
use crate::read::error::{InputError, Result};
use crate::read::parser::rename;
use crate::read::tree::{Document, Expr, Node, Sign};

fn rational(expr: &Expr) -> Option<Rational> {
    multiple_of_pi(expr).filter(|(_, has_pi)| !has_pi).map(|(value, _)| value)
}

/// The values that the relations such as `n = 7` give, from the `first` on.
pub(in crate::read) fn values_in(
    document: &Document,
    first: usize,
    numbers: &Numbers,
) -> Result<BTreeMap<String, Rational>> {
    let (Document { words, relations, .. }, mut values) = (document, BTreeMap::new());
    for relation in relations.iter().skip(first).filter(|relation| relation.signs() == [Sign::Equal]) {
        let sides = relation.children();
        let name =
            |k: usize| Some((&words[sides[k].name()? as usize], &sides[1 - k])).filter(|_| !sides[1 - k].has_name());
        let Some((name, value)) = name(0).or_else(|| name(1)) else { continue };
        let (is_parameter, own) = (numbers.parameters.contains(name), rational(value));
        if is_parameter || numbers.rationals.contains(name) {
            let what =
                if is_parameter { "a parameter must be a whole number" } else { "this unknown must be rational" };
            let own = own.filter(|own| own.is_integer() || !is_parameter);
            let own = own.ok_or_else(|| InputError::new(value.span, format!("the value of {what}")))?;
            values.entry(name.clone()).or_insert(own);
        }
    }
    Ok(values)
}

/// A relation between numbers that the values leave is dropped if it is true, and otherwise becomes `1 = 0`.
pub(in crate::read) fn put_in_values(document: &mut Document, values: &BTreeMap<String, Rational>) {
    let Document { words, relations, rationals, declared, .. } = document;
    let reading = |word: u32, span| {
        let value = values.get(&words[word as usize])?;
        let [above, below] = [value.numerator(), value.denominator()].map(|n| Node::integer(n, span));
        Some(if value.is_integer() { above.node } else { Node::quotient(above, below) })
    };
    let mut left = relations.len();
    relations.retain_mut(|relation| {
        let had_names = relation.has_name();
        rename(relation, &reading);
        let sides = (had_names && !relation.has_name()).then(|| relation.children().iter().map(rational).collect());
        let Some(Some::<Vec<Rational>>(sides)) = sides else { return true };
        let is_true =
            relation.signs().iter().zip(sides.windows(2)).all(|(sign, pair)| sign.holds(pair[0].cmp(&pair[1])));
        let numbers = [if is_true { "0" } else { "1" }, "0"].map(|digit| Node::number(digit).at(relation.span));
        relation.node = Node::chain(numbers.into(), vec![Sign::Equal]);
        left -= usize::from(is_true);
        !is_true || left == 0
    });
    [rationals, declared]
        .into_iter()
        .for_each(|names| names.retain(|name| !values.contains_key(&words[name.0 as usize])));
}
