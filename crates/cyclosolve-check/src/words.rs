//! A claim in words, so that a person can compare it with the problem.

use std::fmt::{self, Formatter};

use dashu_int::ops::Abs;

use crate::claim::{Angle, Claim, Number, SavedTerm};
use crate::integer::Int;

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // A name that could be taken for a formula, or could control a terminal, is quoted.
        let is_plain = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        let names: Vec<String> =
            self.variables.iter().map(|name| if is_plain(name) { name.clone() } else { format!("{name:?}") }).collect();
        writeln!(f, "The system, in roots of unity {}:", names.join(", "))?;
        let equations = self.system.iter().flat_map(|system| &system.equations).map(|terms| (terms, "="));
        for (terms, relation) in
            equations.chain(self.system.iter().flat_map(|system| &system.nonzero).map(|terms| (terms, "!=")))
        {
            writeln!(f, "  {} {relation} 0", sum(terms, &names))?;
        }
        if let Some(scales) = &self.scales {
            let scales: Vec<String> = scales.iter().map(|scale| scale.0.to_string()).collect();
            writeln!(
                f,
                "A name that the answer calls an angle t stands for exp(i*t/s), with s = {} in order.",
                scales.join(", ")
            )?;
        }
        write!(f, "The claim: its solutions are exactly the points on the answer's cosets ({})", self.cosets.len())?;
        match &self.field {
            Some(Number(field)) if !field.is_one() => write!(f, " and their conjugates over Q(zeta({field}))")?,
            _ => write!(f, " and their conjugates")?,
        }
        if let Some(symmetry) = &self.symmetry {
            write!(
                f,
                ",\nand on the images of these under the group of its generators ({})",
                symmetry.generators.len()
            )?;
        }
        let excludes = self.system.as_ref().is_some_and(|system| !system.nonzero.is_empty());
        write!(f, "{}.", if excludes { ",\nless those at which a line with != fails" } else { "" })
    }
}

fn sum(terms: &[SavedTerm], names: &[String]) -> String {
    let mut text = String::new();
    for (Number(c), Angle(above, below), exponents) in terms {
        let power =
            |(name, Number(e)): (&String, &Number)| if e.is_one() { name.clone() } else { format!("{name}^{e}") };
        let root = (!above.is_zero()).then(|| format!("zeta({below})^{above}"));
        let mut factors: Vec<String> =
            root.into_iter().chain(names.iter().zip(exponents).filter(|pair| !pair.1.0.is_zero()).map(power)).collect();
        if factors.is_empty() || !c.abs().is_one() {
            factors.insert(0, c.abs().to_string());
        }
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(*c < Int::ZERO)];
        text += &factors.join("*");
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
