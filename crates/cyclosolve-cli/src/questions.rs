//! The questions that can be asked in place of the whole answer, and their replies.

use std::sync::Arc;

use cyclosolve::{
    Answer, AtOrder, Coset, Error, Factor, Format, Int, OrderBound, Orders, Point, Problem, Rational, Verdict,
};

use crate::args::Questions;
use crate::failure::Failure;
use crate::guard::Guard;
use crate::output::{Output, strings};

impl Questions {
    pub fn order_bound(&self) -> Option<OrderBound> {
        let dividing = self.order_dividing.clone().map(OrderBound::Dividing);
        dividing.or(self.order_up_to.clone().map(OrderBound::UpTo)).or(self.points.then_some(OrderBound::Any))
    }

    pub fn is_asked(&self) -> bool {
        let flags = [self.factors, self.any, self.orders, self.components, self.conjugates];
        flags.contains(&true) || self.at.is_some() || self.at_order.is_some() || self.order_bound().is_some()
    }

    /// Refuses a format that the reply does not have, before any work is done.
    pub fn check(&self, format: Format, is_count: bool) -> Result<(), Failure> {
        match format {
            Format::Text | Format::Json => Ok(()),
            Format::Latex | Format::Math if is_count => Ok(()),
            _ if is_count => Err(Failure::usage("a count is text, json, latex or math")),
            Format::Csv if self.order_bound().is_some() => Ok(()),
            _ if self.is_asked() => {
                Err(Failure::usage("the reply to a question is text or json, or csv for a list of points"))
            }
            _ => Ok(()),
        }
    }

    /// Replies, if the question is one that needs no whole answer.
    pub fn without_answer(
        &self,
        problem: &Problem,
        guard: &Arc<Guard>,
        output: &Output,
    ) -> Option<Result<(), Failure>> {
        let reply = match (&self.at, &self.at_order) {
            (Some(point), _) => at_point(problem, point),
            (_, Some(order)) => at_order(problem, order),
            _ if self.any => any_solution(problem, guard),
            _ => return None,
        };
        Some(reply.and_then(|(text, members)| output.reply(problem, &text, &members)))
    }

    pub fn of_answer(&self, answer: &Answer, guard: &Arc<Guard>, output: &Output) -> Result<(), Failure> {
        let (problem, json) = (answer.problem(), output.is_json());
        let is_cut = !json && !answer.is_empty() && problem.has_linear_conditions();
        let remark =
            || is_cut.then(|| Ok("# each meets the conditions, and is shown whole and modulo its periods".to_owned()));
        let coset = |coset: Coset| Ok(if json { coset.to_json() } else { coset.to_string() });
        if let Some(bound) = self.order_bound() {
            list_points(problem, answer.points(&bound)?, output)
        } else if self.factors {
            let factors = guard.solver().factors(answer);
            guard.clear_progress();
            let factors = factors?;
            let may_overlap = !json && factors.len() > 1 && factors.iter().any(|factor| factor.power > 1.into());
            let remark = may_overlap.then(|| "# these may share roots: take their least common multiple".to_owned());
            output.list(
                problem,
                "factors",
                factors.iter().map(|factor| factor_line(factor, json)).chain(remark).map(Ok),
            )
        } else if self.orders {
            output.list(problem, "orders", answer.orders()?.iter().map(|orders| Ok(orders_line(orders, json))))
        } else if self.components {
            output.list(problem, "components", answer.components()?.map(coset).chain(remark()))
        } else {
            output.list(problem, "conjugates", answer.conjugates()?.map(coset).chain(remark()))
        }
    }
}

/// The formula, or its value at one order.
pub fn count(answer: Answer, order: Option<Int>, guard: &Arc<Guard>, output: &Output) -> Result<(), Failure> {
    let (problem, format) = (answer.problem().clone(), output.format);
    let reply = guard.solver().limited(move || match order {
        Some(order) => {
            let number = answer.count_dividing(&order)?;
            Ok((number.to_string(), format!("\"order\": \"{order}\", \"number\": \"{number}\"")))
        }
        None => answer
            .count()
            .and_then(|count| Ok((count.render(format)?, format!("\"count\": {}", count.render(Format::Json)?)))),
    });
    guard.clear_progress();
    let (text, members) = reply?;
    output.reply(&problem, text.trim_end(), members.trim_end())
}

pub fn list_points(
    problem: &Problem,
    points: impl Iterator<Item = Result<Point, Error>>,
    output: &Output,
) -> Result<(), Failure> {
    output.list(problem, "points", points.map(|point| Ok(point_line(&point?, output.format))))
}

/// Each unknown's own angle in turns, whatever fraction of it the coordinate has.
fn turns(point: &Point) -> Vec<Rational> {
    let halved = |angle: &Rational| Rational::from_parts(angle.numerator().clone(), angle.denominator() * Int::from(2));
    point.over_pi().iter().filter_map(halved).collect()
}

/// As text, and as the members of a JSON object.
type Reply = Result<(String, String), Failure>;

fn at_point(problem: &Problem, text: &str) -> Reply {
    let point = problem.point(text).map_err(|error| Failure::in_source(&error, "--at"))?;
    let verdict = problem.verdict_at(point.turns())?;
    let holds = verdict == Verdict::Solution;
    let text = if holds { format!("yes: {point} is a solution") } else { format!("no: at {point}, {verdict}") };
    Ok((text, format!("\"point\": {}, \"is_solution\": {holds}", strings(&turns(&point)))))
}

fn at_order(problem: &Problem, order: &Int) -> Reply {
    let (text, which) = match problem.at_order(order)? {
        AtOrder::All => ("yes: every root of unity of that order is a solution".to_owned(), "all"),
        AtOrder::Some(point) => (format!("some: {point} is a solution, but not every root of that order is"), "some"),
        AtOrder::None => ("no: no root of unity of that order is a solution".to_owned(), "none"),
    };
    Ok((text, format!("\"order\": \"{order}\", \"roots\": \"{which}\"")))
}

fn any_solution(problem: &Problem, guard: &Arc<Guard>) -> Reply {
    let found = guard.solver().any_solution(problem);
    guard.clear_progress();
    Ok(match found? {
        Some(point) => (format!("yes: {point}"), format!("\"witness\": {}", strings(&turns(&point)))),
        None => ("no: there is no solution".to_owned(), "\"witness\": null".to_owned()),
    })
}

fn point_line(point: &Point, format: Format) -> String {
    match format {
        Format::Json => strings(&turns(point)),
        Format::Csv => turns(point).iter().fold(point.order().to_string(), |row, turn| format!("{row},{turn}")),
        _ => point.to_string(),
    }
}

fn factor_line(factor: &Factor, json: bool) -> String {
    let Factor { order, power, multiplicity, residue, modulus, .. } = factor;
    if !json {
        return factor.to_string();
    }
    let class = format!(r#""residue":"{residue}","modulus":"{modulus}""#);
    format!(r#"{{"order":"{order}","power":"{power}","multiplicity":"{multiplicity}",{class}}}"#)
}

fn orders_line(orders: &Orders, json: bool) -> String {
    let greatest = orders.greatest.as_ref().map_or("null".to_owned(), |greatest| format!("\"{greatest}\""));
    let (least, except) = (&orders.least, strings(&orders.except));
    if json { format!(r#"{{"least":"{least}","greatest":{greatest},"except":{except}}}"#) } else { orders.to_string() }
}
