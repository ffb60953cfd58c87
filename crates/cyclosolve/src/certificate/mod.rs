//! Writing the certificate of an answer, as `docs/certificate.md` specifies it.
//!
//! The descent has written down its trees of cases, in [`pieces`]. What is added here leads from their leaves to the
//! answer's [`claim`]: each coset on the way is shown to lie in the next list by a [`cover`].

mod claim;
mod cover;
mod pieces;
mod primality;
mod substitution;
#[cfg(test)]
pub(crate) mod tests;

mod theorems;

pub(crate) use theorems::write;
