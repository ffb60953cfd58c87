//! Checks that a saved answer of cyclosolve lists exactly the solutions of its system in roots of unity.
//!
//! The answer is the [`Claim`]. The certificate is advice on how to prove it, and nothing in it is trusted.
//! `docs/certificate.md` has the format, and the proof that an accepted claim is true. Comments here cite its sections.
//!
//! ```
//! let answer = r#"{"format": 1, "complete": true, "variables": ["x"], "field": "1", "cosets": [],
//!     "system": {"equations": [[["1", "0", ["1"]], ["-2", "0", ["0"]]]], "nonzero": []}}"#;
//! let certificate = "cyclosolve certificate 1  conductor 1  images .  block 1 1 0  0  absurd images .  meet .  end";
//! cyclosolve_check::Claim::read(answer.as_bytes())?.check(certificate.as_bytes())?;
//! # Ok::<(), cyclosolve_check::Failure>(())
//! ```

#![forbid(unsafe_code)]

// Each module uses only those before it: first the algebra, and the reading of the certificate.
mod integer;

mod lattice;

mod coset;

mod polynomial;

mod text;

mod group;

// The nodes of the tree of cases, and the steps that close them.
mod tidy;

mod node;

mod walk;

mod classes;

mod affine;

mod stage;

mod branch;

mod tree;

// From the leaves of the trees to the claim.
mod cover;

mod substitution;

mod claim;

mod proof;

mod words;

pub use claim::Claim;
pub use text::Failure;

#[cfg(test)]
mod tests;
