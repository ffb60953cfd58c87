//! The JSON answer, as `docs/json.md` specifies it. Each key, and each entry of a long list, has a line of its own.

use std::fmt::Write;

use serde::Serialize;

use crate::answer::{Integers, Outcome};
use crate::arith::{Int, Rational, Scalar};
use crate::closure::Orbits;
use crate::lattice::Lattice;
use crate::problem::{Kind, Statement, Values};
use crate::support::{Result, interrupt};
use crate::torus::{Coset, Polynomial};

/// The value of the key `format`.
pub(crate) const FORMAT: u64 = 1;

/// A JSON object, written key by key.
pub(crate) struct Object(String);

impl Object {
    pub(crate) fn new(complete: bool) -> Object {
        Object(format!("{{\n  \"format\": {FORMAT},\n  \"complete\": {complete}"))
    }

    pub(crate) fn value(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> &mut Object {
        let _ = write!(self.0, ",\n  \"{key}\": {}", compact(value));
        self
    }

    pub(crate) fn list<T: Serialize>(&mut self, key: &str, items: impl IntoIterator<Item = T>) -> &mut Object {
        self.lines(key, items, |out, item| out.push_str(&compact(&item)))
    }

    fn lines<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut String, T),
    ) -> &mut Object {
        let _ = write!(self.0, ",\n  \"{key}\": [");
        let mut any = false;
        for item in items {
            self.0 += if any { ",\n    " } else { "\n    " };
            write(&mut self.0, item);
            any = true;
        }
        self.0 += if any { "\n  ]" } else { "]" };
        self
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "\n}\n"
    }
}

pub(crate) fn compact(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).expect("all keys are strings")
}

fn rows(lattice: &Lattice) -> String {
    compact(&lattice.rows().collect::<Vec<_>>())
}

/// An entry of `cosets`, from the text of its lattice.
fn push_entry(out: &mut String, lattice: &str, coset: &Coset, orbit_size: Option<&Int>, values: Option<&Values>) {
    out.extend(["{\"lattice\":", lattice, ",\"angles\":["]);
    for (i, numerator) in coset.numerators().iter().enumerate() {
        out.push_str(if i == 0 { "\"" } else { ",\"" });
        // Formatting words directly spares a long answer much of its time.
        match numerator.to_i64().zip(coset.order().to_i64()) {
            Some((0, _)) => out.push('0'),
            Some((above, below)) => {
                let common = Scalar::gcd(&above, &below);
                out.extend([
                    itoa::Buffer::new().format(above / common),
                    "/",
                    itoa::Buffer::new().format(below / common),
                ]);
            }
            None => out.push_str(&Rational::new(numerator.clone(), coset.order().clone()).to_string()),
        }
        out.push('"');
    }
    out.push(']');
    if let Some(size) = orbit_size {
        let _ = write!(out, ",\"orbit_size\":\"{size}\"");
    }
    out.extend(values.map(|values| format!(",\"values\":{}", compact(values))));
    out.push('}');
}

/// One coset, in the form of an entry of `cosets`.
pub(crate) fn entry(coset: &Coset) -> String {
    let mut out = String::new();
    push_entry(&mut out, &rows(coset.lattice()), coset, None, None);
    out
}

fn push_group(object: &mut Object, orbits: &Orbits) {
    let generators = orbits.generators.iter().map(|generator| {
        format!("\n    {{\"matrix\":{},\"shift\":{}}}", compact(&generator.matrix), compact(&generator.shift))
    });
    let _ = write!(
        object.0,
        ",\n  \"symmetry\": {{\"order\":\"{}\",\"lattice\":{},\"generators\":[{}]}}",
        orbits.order,
        rows(&orbits.lattice),
        generators.collect::<Vec<_>>().join(",")
    );
}

fn push_system(object: &mut Object, statement: &Statement) {
    let lines = |polynomials: &[Polynomial]| {
        let line = |f: &Polynomial| {
            let terms: Vec<_> =
                f.terms().iter().map(|term| (&term.coefficient, &term.phase, &term.exponents)).collect();
            format!("\n    {}", compact(&terms))
        };
        polynomials.iter().map(line).collect::<Vec<_>>().join(",")
    };
    let (equations, nonzero) = (lines(&statement.system.equations), lines(&statement.nonzero_in_field()));
    let _ = write!(object.0, ",\n  \"system\": {{\"equations\":[{equations}],\"nonzero\":[{nonzero}]}}");
}

/// How an answer came about, as it is saved.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub(crate) version: String,
    pub(crate) method: String,
    /// What cut it short, if that is known.
    pub(crate) stopped: Option<String>,
    /// Whether it has the key `system`, which makes it the claim of a certificate.
    pub(crate) is_claim: bool,
}

/// The value of the key `roles`, with the names in their order.
pub(crate) fn roles(statement: &Statement) -> String {
    let members: Vec<String> =
        statement.roles().iter().map(|role| format!("{}:\"{}\"", compact(&role.name), role.kind)).collect();
    format!("{{{}}}", members.join(","))
}

fn on_lines<T: Serialize>(items: &[T]) -> String {
    format!("[{}]", Vec::from_iter(items.iter().map(|item| format!("\n    {}", compact(item)))).join(","))
}

/// The value of the key `parameters`, which stands where `parameter` cannot.
pub(crate) fn parameters(outcome: &Outcome) -> Result<Option<String>> {
    let names = &outcome.statement.numbers.parameters;
    let cases =
        (!names.is_empty() && outcome.statement.only_parameter().is_none()).then(|| outcome.cases()).transpose()?;
    Ok(cases.map(|cases| format!("{{\"names\":{},\"cases\":{}}}", compact(names), on_lines(&cases))))
}

/// The value of the key `integers`.
pub(crate) fn integers(outcome: &Outcome) -> Option<String> {
    let (Integers { families, points, values }, names) =
        (outcome.integers.as_ref()?, outcome.statement.coordinate_names());
    let values = (!outcome.statement.numbers.rationals.is_empty()).then(|| format!(",\"values\":{}", on_lines(values)));
    Some(format!(
        "{{\"names\":{},\"families\":{},\"points\":{}{}}}",
        compact(&names),
        on_lines(families),
        on_lines(points),
        values.unwrap_or_default()
    ))
}

pub(crate) fn answer(outcome: &Outcome, origin: &Origin, warnings: &[String]) -> Result<String> {
    let Outcome { statement, closure, .. } = outcome;
    let mut object = Object::new(outcome.complete);
    if let Some(cause) = &origin.stopped {
        object.value("stopped", cause);
    }
    object.value("version", &origin.version).value("method", &origin.method).list("problem", &statement.understood);
    if !warnings.is_empty() {
        object.list("warnings", warnings);
    }
    object.value("variables", &statement.coordinate_names());
    let _ = write!(object.0, ",\n  \"roles\": {}", roles(statement));
    if statement.unknowns.iter().any(|unknown| unknown.kind != Kind::Root) {
        object.value("scales", &statement.unknowns.iter().map(|unknown| &unknown.scale).collect::<Vec<_>>());
    }
    if !statement.numbers.rationals.is_empty() {
        object.value("rationals", &statement.numbers.rationals);
    }
    object.value("field", &closure.field);
    if origin.is_claim {
        push_system(&mut object, statement);
    }
    if outcome.up_to_symmetry {
        object.value("up_to_symmetry", &true);
    }
    if let Some(orbits) = closure.orbits.as_ref().filter(|_| !outcome.is_region_only) {
        push_group(&mut object, orbits);
    }
    if let Some(permutations) = &outcome.permutations {
        object.value("permutations", permutations);
    }
    // Entries of one lattice stand together, so its text is made once.
    let mut last: (Option<&Lattice>, String) = (None, String::new());
    if !outcome.is_region_only {
        object.lines(
            "cosets",
            closure.cosets.iter().take_while(|_| !interrupt::is_raised()).enumerate(),
            |out, (i, coset)| {
                if last.0 != Some(coset.lattice()) {
                    last = (Some(coset.lattice()), rows(coset.lattice()));
                }
                push_entry(
                    out,
                    &last.1,
                    coset,
                    closure.orbits.as_ref().map(|orbits| &orbits.sizes[i]),
                    outcome.values.get(i),
                );
            },
        );
    }
    if let Some(parameter) = super::parametric::json(outcome) {
        object.value("parameter", &parameter);
    }
    if let Some(parameters) = parameters(outcome)? {
        let _ = write!(object.0, ",\n  \"parameters\": {parameters}");
    }
    if let Some(integers) = integers(outcome) {
        let _ = write!(object.0, ",\n  \"integers\": {integers}");
    }
    if let Some(pieces) = outcome.bounded_pieces() {
        object.list("solutions", pieces.iter().take_while(|_| !interrupt::is_raised()));
    }
    interrupt::check().map(|()| object.finish())
}
