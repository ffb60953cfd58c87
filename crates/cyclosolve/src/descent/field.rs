//! Coefficients in Q(ζ_n) become integers by one more unknown w, the last, which stands for ζ_n.

use super::switches::{Shortcut, Switches};
use crate::arith::{Int, Rational, primes};
use crate::torus::{Coset, Polynomial, System, Term};
use crate::tuning;

/// Rule 31: a system with integer coefficients whose solutions with w = ζ_n are those of the given one. On all its
/// solutions w^n = 1. For each small prime p of n it also has Φ_p(w^(n/p)) = 0, so n is never factored.
pub(crate) fn adjoin(system: &System, n: &Int, switches: Switches) -> System {
    let own = system.equations.iter().map(|f| with_w(f, n));
    System {
        unknowns: system.unknowns + 1,
        equations: own.chain(conductor_equations(system.unknowns, n, switches)).collect(),
    }
}

fn term(exponents: &[Int], power: Int, coefficient: Int) -> Term {
    Term { exponents: [exponents, &[power]].concat(), phase: Rational::ZERO, coefficient }
}

/// The polynomial with a power of w, and perhaps a sign, for each root of unity.
pub(crate) fn with_w(f: &Polynomial, n: &Int) -> Polynomial {
    let lift = |old: &Term| {
        // For odd n, a phase may be that of minus a power of ζ_n.
        let power = |phase: &Rational| phase * Rational::from(n.clone());
        match power(&old.phase) {
            whole if whole.is_integer() => term(&old.exponents, whole.floor(), old.coefficient.clone()),
            _ => term(&old.exponents, power(&(&old.phase + Rational::HALF)).floor(), -&old.coefficient),
        }
    };
    f.terms().iter().map(lift).collect()
}

/// Rule 31: the equations in w alone, which follows this many other unknowns.
pub(crate) fn conductor_equations(unknowns: usize, n: &Int, switches: Switches) -> Vec<Polynomial> {
    let zero = vec![Int::ZERO; unknowns];
    let mut equations = vec![vec![term(&zero, n.clone(), Int::ONE), term(&zero, Int::ZERO, -Int::ONE)].into()];
    for p in primes::between(0, tuning::CONDUCTOR_PRIMES)
        .filter(|&p| n.residue(p) == 0 && switches.allow(Shortcut::Conductor))
    {
        equations.push((0..p).map(|k| term(&zero, n.div_exact(&p.into()) * Int::from(k), Int::ONE)).collect());
    }
    equations
}

/// Rule 31: the parts with w = ζ_n of the conjugates of a coset on which w^n = 1, up to conjugation over Q(ζ_n).
pub(crate) fn specialise(coset: &Coset, n: &Int) -> Vec<Coset> {
    let (unknowns, order) = (coset.unknowns() - 1, coset.order());
    let on_w = |row: &[Int]| Rational::new(row[unknowns].clone(), n.clone()).fractional_part();
    // The last row gives the least power of w that is constant. A conjugate must have the angle of ζ_n's power there.
    let Some((last, angle)) = coset.binomials().last() else { return Vec::new() };
    let (wanted, d) = (on_w(&last), angle.denominator());
    let Some(inverse) = angle.numerator().inverse_modulo(d).filter(|_| wanted.denominator() == d) else {
        return Vec::new();
    };
    let conjugates = coset.conjugates_modulo(n.gcd(order), (wanted.numerator() * inverse).modulo(d), d.clone());
    let specialised = |conjugate: Coset| {
        Coset::of_binomials(
            unknowns,
            conjugate.binomials().map(|(row, angle)| (row[..unknowns].to_vec(), angle - on_w(&row))),
        )
    };
    conjugates.filter_map(specialised).collect()
}
