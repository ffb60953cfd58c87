//! Proofs that a number is prime, for the checker.

use crate::arith::{Factorisation, Int};
use crate::descent::Transcript;
use crate::support::{Refusal, Result, interrupt};

/// Writes Pocklington's proof for a prime. One below 2^32 needs none.
pub(super) fn prove_prime(n: &Int, text: &mut Transcript) -> Result<()> {
    if n.bits() <= 32 {
        return Ok(());
    }
    let minus_one = n - Int::ONE;
    let Factorisation { primes, rest } = Factorisation::of(&minus_one)?;
    if minus_one.div_exact(&rest).pow(2) <= *n {
        return Err(Refusal::TooLarge(format!("the certificate needs a proof that {n} is prime, and none was found")));
    }
    text.number(primes.len());
    for (q, _) in &primes {
        // Modulo a prime, any number that is no q-th power is a witness.
        let mut candidates = (2_u64..).map(Int::from).take_while(|_| !interrupt::is_raised());
        let witness = candidates.find(|a| !a.pow_modulo(&minus_one.div_exact(q), n).is_one());
        text.vector(&[q.clone(), witness.ok_or(Refusal::Interrupted)?]);
        prove_prime(q, text)?;
    }
    Ok(())
}
