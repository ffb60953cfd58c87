//! Every answer has a certificate that the checker accepts, and a wrong answer has none.

use std::collections::BTreeMap;

use cyclosolve_check::{Claim, Failure};

use crate::answer::Outcome;
use crate::descent::tests::{SMALL, hadamard, random_system, short_system, symmetric_system};
use crate::descent::{Search, Switches};
use crate::problem::Statement;
use crate::problem::evaluation::tests::plain;
use crate::support::{Flag, Result, effort};
use crate::write::json::{Origin, answer};

/// The answer, and its certificate if one can be written. With a raised flag the search pauses after every step.
fn certified(
    statement: &Statement,
    up_to_symmetry: bool,
    switches: Switches,
    pause: &Flag,
) -> (Outcome, Result<String>) {
    let search = Search::with(&statement.system, up_to_symmetry && statement.is_only_equations(), switches).unwrap();
    let (mut units, mut found, mut pieces) = (search.start(), Vec::new(), BTreeMap::new());
    for serial in 0.. {
        if units.is_empty() {
            break;
        }
        let stored = serde_json::from_str(&serde_json::to_string(&units).unwrap()).unwrap();
        let round = search.run(stored, pause, serial);
        units = round.remaining;
        found.extend(round.found);
        pieces.extend(round.pieces);
    }
    let outcome = Outcome::new(statement.clone(), search.finish(found.clone()).unwrap(), true, up_to_symmetry).unwrap();
    let mut text = String::new();
    let mut sink = |part: &str| {
        text += part;
        Ok(())
    };
    let written = super::write(&search, &found, &outcome, &mut |hole| Ok(pieces[&hole].clone()), &mut sink);
    (outcome, written.map(|()| text))
}

fn certifying(is_eager: bool, off: u64) -> Switches {
    let usual = Switches::certifying(true);
    Switches { is_eager, off: usual.off | off, ..usual }
}

fn check(outcome: &Outcome, certificate: &str) -> Result<(), Failure> {
    let json = answer(outcome, &Origin { is_claim: true, ..Origin::default() }, &[]).unwrap();
    Claim::read(json.as_bytes())?.check(certificate.as_bytes())
}

pub(crate) fn assert_certified(statement: &Statement, up_to_symmetry: bool, is_eager: bool) -> (Outcome, String) {
    let (outcome, certificate) = certified(statement, up_to_symmetry, certifying(is_eager, 0), &Flag::default());
    let problem =
        || format!("up to symmetry: {up_to_symmetry}, eager: {is_eager}\n{}", crate::tests::text(&statement.system));
    let certificate = certificate.unwrap_or_else(|refusal| panic!("{refusal:?}\n{}", problem()));
    assert_eq!(check(&outcome, &certificate), Ok(()), "{}", problem());
    (outcome, certificate)
}

fn read(text: &str) -> Statement {
    crate::read::statement(text).unwrap()
}

/// Problems that take each of the ways from the leaves to the entries.
const NAMED: [&str; 40] = [
    "x - x",
    "2",
    "x - x + 3 \n y^2 = 1",
    "x^2 = 1 \n y = 2",
    "1 + x + x^2 \n 1 + y + y^2 \n 1 + z + u + v",
    "1 + x^2 + y^2 \n 1 + z^3 + u^3",
    "x^5040 = 1",
    "x^(10^100) = 1",
    "x^(2*10^30) + x^(10^30) + 1",
    "(x^(10^30) - 1)*(y - 1) \n (x - 1)*(y - 1)*(x + 3)",
    "(x^(10^30) + 1)*(x^(2*10^30) + 1)*(x^(4*10^30) - 1)",
    "(x^(10^40) - 1)/(x - 1)",
    "(x^(10^9 + 7) - 1)/(x - 1)",
    "(x^(2^61 - 1) - 1)/(x - 1)",
    "(x^(3*(2^127 - 1)) - 1)/(x^3 - 1)",
    "x^(10^20) = 1 \n y^(6^20) = 1 \n x != 1 \n y^2 != -1",
    "x^600 = 1 \n x^300 != 1 \n x^300 != -1",
    "(x - 1)*(y - 1) \n x != 1",
    "(x - 1)*(y - 1)*(z + 1) \n x != y \n x*y != z",
    "1 + x + y + z \n x != zeta(3)",
    "x^12 = 1 \n x != zeta(12)^5",
    "x + y = zeta(3) \n x != I",
    "x + y + z = sqrt(2)",
    "x + y + z = sqrt(5) + 1",
    "x*y = zeta(10^30 + 1)",
    "x^6 = zeta(10^30)",
    "x + 1/x = zeta(7) + 1/zeta(7) \n y^2 = -1",
    "sqrt(211)*x - 1",
    "x + zeta(3)*y + zeta(3)^2*z + u",
    "x^n + x + 1",
    "x^(2*n) + x^n*x^3 + x - 1 \n x != 1",
    "cos(a) + cos(b) + cos(c) = 1/2 \n 0 < a <= b <= c < pi",
    "cos(a) + cos(b) + cos(c) = 0 \n a + b + c = pi",
    "sin(a/2) + sin(b/2) = sin(c) \n a + b + c = pi \n a > 0, b > 0, c > 0",
    "tan(a)*tan(b) = tan(c)",
    "tan(a) + tan(b) + tan(c) = tan(a)*tan(b)*tan(c)",
    "(x - y)^2*(x*y + 1)*(x^2 - y^4)*(1 + x + y + x*y^2)",
    "(1 + x + 1/x)*(1 + y + 1/y)*(1 + z + 1/z) = 2",
    "1 + a + b + c + d + f + g",
    "1 + x + y + z + u + v \n 1 + x*y + y*z + z*u + u*v + v*x",
];

#[test]
fn every_kind_of_answer_is_certified() {
    for text in NAMED {
        for (up_to_symmetry, is_eager) in [(false, false), (true, false), (true, true)] {
            let (outcome, _) = assert_certified(&read(text), up_to_symmetry, is_eager);
            assert!(is_eager || outcome == crate::tests::solved(text, up_to_symmetry), "{text}");
        }
    }
}

/// Small systems take every step in an eager search.
fn eager_systems() -> impl Iterator<Item = Statement> {
    let mut rng = fastrand::Rng::with_seed(21);
    let random =
        (0..150 * effort()).map(move |k| if k % 3 == 0 { symmetric_system(&mut rng) } else { random_system(&mut rng) });
    let mut rng = fastrand::Rng::with_seed(22);
    let short = (0..30 * effort()).map(move |_| short_system(&mut rng)).chain([hadamard(4, 4), hadamard(3, 5)]);
    SMALL.iter().map(|(system, _)| system.clone()).chain(random).chain(short).map(plain)
}

#[test]
fn eager_searches_are_certified_with_every_step() {
    let mut steps = std::collections::BTreeSet::new();
    for (k, statement) in eager_systems().chain(NAMED.map(read)).enumerate() {
        let (_, certificate) = assert_certified(&statement, k % 2 == 0, true);
        steps.extend(
            certificate.split_whitespace().filter(|word| word.starts_with(char::is_alphabetic)).map(String::from),
        );
    }
    let expected = "absurd all apart as binomial block certificate conductor cut cyclosolve each end entry factor free group \
        heavy images lead leaf lemma letter lift lowered meet modulus move none odd orbits pair prime probe products root \
        same split stuck substitute symmetry turn use wait widen zero";
    assert_eq!(expected.split(' ').filter(|step| !steps.contains(*step)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn pauses_change_no_byte() {
    let pause = Flag::default();
    pause.raise();
    for statement in eager_systems().step_by(5) {
        let (_, whole) = certified(&statement, true, certifying(true, 0), &Flag::default());
        assert_eq!(certified(&statement, true, certifying(true, 0), &pause).1, whole);
    }
}

#[test]
fn an_answer_without_one_of_its_entries_is_refused() {
    let mut refused = 0;
    for (k, statement) in eager_systems().step_by(3).chain(NAMED.map(read)).enumerate() {
        let (outcome, certificate) = assert_certified(&statement, k % 2 == 0, false);
        let count = outcome.closure.cosets.len();
        for lost in (0..count).step_by(count / 3 + 1) {
            let mut wrong = outcome.clone();
            wrong.closure.cosets.remove(lost);
            wrong.closure.orbits.iter_mut().for_each(|orbits| _ = orbits.sizes.remove(lost));
            assert!(matches!(check(&wrong, &certificate), Err(Failure::Unproved(_))), "{statement:?}");
            refused += 1;
        }
    }
    assert!(refused > 100);
}

/// Switches under which a rule is not hidden by others that come first. Those that the checker relies on stay on.
fn with_little_but(rule: u32) -> Switches {
    let optional = [15, 16, 17, 18, 19, 21, 22, 24, 25, 26, 28, 29, 32, 34, 44, 48].into_iter();
    let is_needed =
        |&number: &u32| number == rule || number == 32 && [33, 34, 47].contains(&rule) || rule == 34 && number == 25;
    certifying(true, optional.filter(|number| !is_needed(number)).fold(0, |off, number| off | 1 << number))
}

#[test]
fn a_search_is_certified_with_few_shortcuts_too() {
    for rule in [0, 15, 16, 17, 18, 19, 21, 22, 24, 25, 26, 28, 29, 33, 34] {
        for statement in SMALL.iter().map(|(system, _)| plain(system.clone())) {
            let (outcome, certificate) = certified(&statement, false, with_little_but(rule), &Flag::default());
            assert_eq!(check(&outcome, &certificate.unwrap()), Ok(()), "rule {rule}: {statement:?}");
        }
    }
}

/// For `scripts/mutants.py`. It first runs this on the true solver, which writes its answers to the file `ANSWERS`, and
/// then on each mutant. It ends with the numbers of wrong answers whose certificate was refused, or was not written.
#[test]
#[ignore = "it compares a mutant with the true solver"]
fn no_wrong_answer_of_a_mutant_is_accepted() {
    let (path, mutant) = (std::env::var("ANSWERS").unwrap(), std::env::var("MUTANT").unwrap());
    let (known, rule) =
        (std::fs::read_to_string(&path).unwrap_or_default(), mutant.trim_end_matches(char::is_alphabetic).parse());
    let (mut known, mut written, mut counts) = (known.lines(), String::new(), [0, 0]);
    let ways = [
        (false, with_little_but(rule.unwrap_or(0))),
        (false, certifying(true, 1 << 44 | 1 << 48)),
        (true, certifying(false, 0)),
    ];
    let all = eager_systems().chain(NAMED.map(read)).chain(crate::tests::hunted(4).map(plain));
    for statement in all {
        // Without most shortcuts only short systems end soon.
        let terms: usize = statement.system.equations.iter().map(|f| f.terms().len()).sum();
        for (up_to_symmetry, switches) in ways.into_iter().skip(usize::from(terms * statement.system.unknowns > 60)) {
            let cosets = || {
                let search =
                    Search::with(&statement.system, up_to_symmetry && statement.is_only_equations(), switches)?;
                Outcome::new(statement.clone(), search.to_the_end()?, true, up_to_symmetry)
                    .and_then(|outcome| outcome.closure.expanded())
                    .map(|closure| closure.cosets)
            };
            let (expected, found) = (known.next(), std::panic::catch_unwind(std::panic::AssertUnwindSafe(cosets)));
            let Ok(Ok(found)) = found.map(|found| found.map(|cosets| format!("{cosets:?}"))) else {
                written.push('\n');
                continue;
            };
            if expected.is_some_and(|expected| expected != found) {
                let (outcome, certificate) = certified(&statement, up_to_symmetry, switches, &Flag::default());
                assert!(
                    !certificate.as_ref().is_ok_and(|text| check(&outcome, text).is_ok()),
                    "ACCEPTED: {statement:?}"
                );
                counts[usize::from(certificate.is_err())] += 1;
            }
            written.extend([&found, "\n"]);
        }
        if counts[0] + counts[1] >= 2 {
            break;
        }
    }
    if mutant.is_empty() {
        std::fs::write(path, written).unwrap();
    }
    println!("\nwrong answers: {} {}", counts[0], counts[1]);
}
