//! Tidying a system: binomials are drawn out and shorten the rest, until nothing changes (section 5).

use dashu_int::ops::Abs;

use crate::coset::rows_and_order;
use crate::integer::{Int, difference, extended, gcd, is_odd};
use crate::lattice::Lattice;
use crate::polynomial::{Polynomial, Term, make_primitive, merged, normal_form, signed};

/// Binomials and further equations with the same solutions, or `None` if there is no solution. If `is_dyadic`, that
/// means none whose order is a power of 2. The result does not depend on the order of the equations.
pub fn tidy(
    mut binomials: Lattice,
    mut equations: Vec<Polynomial>,
    is_dyadic: bool,
) -> Option<(Lattice, Vec<Polynomial>)> {
    // A short equation is the likeliest to end the work.
    equations.sort_by_key(Vec::len);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for f in std::mem::take(&mut equations) {
            let mut f = merged(f.iter().map(|(e, c)| signed(binomials.remainder(extended(e, 0)), c)));
            make_primitive(&mut f);
            let Some((heaviest, weight)) = f.iter().max_by_key(|term| (&term.1).abs()) else { continue };
            let others = f.iter().map(|term| (&term.1).abs()).sum::<Int>() - weight.abs();
            if weight.abs() == others {
                // Each other term points opposite to the heaviest.
                for (e, c) in f.iter().filter(|term| term.0 != *heaviest) {
                    binomials.insert(extended(&difference(e, heaviest), u8::from(c.sign() == weight.sign())));
                }
                has_grown = true;
            } else if weight.abs() > others || has_a_lone_unit(&f) || is_dyadic && is_odd(&(others + weight)) {
                return None;
            } else {
                equations.push(f);
            }
        }
        // The binomials imply 1 = −1.
        if rows_and_order(&binomials).1.is_one() {
            return None;
        }
    }
    let mut equations: Vec<Polynomial> = equations.into_iter().map(normal_form).collect();
    equations.sort_by(|f, g| {
        let by_exponents = || f.iter().map(|term| &term.0).cmp(g.iter().map(|term| &term.0));
        f.len().cmp(&g.len()).then_with(by_exponents).then_with(|| f.cmp(g))
    });
    equations.dedup();
    Some((binomials, equations))
}

/// Whether a prime divides all coefficients of a primitive polynomial but one.
fn has_a_lone_unit(f: &[Term]) -> bool {
    let mut after = vec![Int::ZERO; f.len() + 1];
    (0..f.len()).rev().for_each(|k| after[k] = gcd(&after[k + 1], &f[k].1));
    let mut before = Int::ZERO;
    (0..f.len()).any(|k| {
        let without = gcd(&before, &after[k + 1]);
        before = gcd(&before, &f[k].1);
        !without.is_one()
    })
}
