//! The claim of a saved answer, and the same claim with integer coefficients (section 1).

use std::collections::BTreeSet;
use std::io::Read;

use serde::Deserialize;

use crate::coset::Coset;
use crate::group::{Map, is_invertible};
use crate::integer::{Int, Vector, difference, extended, gcd, is_odd, modulo, unit};
use crate::lattice::{Lattice, coordinates_in};
use crate::polynomial::{Polynomial, merged};
use crate::text::{Failure, Result, need, require};

/// A lattice in this many unknowns takes the square of that in memory.
const MOST_UNKNOWNS: usize = 2048;

/// What an answer says: its system has the solutions that its cosets give, and no others. It prints in words.
#[derive(Deserialize)]
pub struct Claim {
    format: u64,
    complete: bool,
    #[serde(default)]
    pub(crate) variables: Vec<String>,
    pub(crate) scales: Option<Vec<Number>>,
    pub(crate) field: Option<Number>,
    pub(crate) system: Option<System>,
    pub(crate) symmetry: Option<Symmetry>,
    pub(crate) cosets: Vec<Entry>,
}

#[derive(Deserialize)]
pub struct System {
    pub equations: Vec<Vec<SavedTerm>>,
    pub nonzero: Vec<Vec<SavedTerm>>,
}

/// The coefficient, the angle of a root of unity that multiplies it, and the exponents.
pub type SavedTerm = (Number, Angle, Vec<Number>);

#[derive(Deserialize)]
pub struct Entry {
    lattice: Vec<Vec<Number>>,
    angles: Vec<Angle>,
}

#[derive(Deserialize)]
pub struct Symmetry {
    lattice: Vec<Vec<Number>>,
    pub generators: Vec<Generator>,
}

#[derive(Deserialize)]
pub struct Generator {
    matrix: Vec<Vec<Number>>,
    shift: Vec<Angle>,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Number(pub Int);

/// A fraction of a turn: the numerator, and a positive denominator.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Angle(pub Int, pub Int);

impl TryFrom<String> for Number {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Number, &'static str> {
        let is_plain = text.strip_prefix('-').unwrap_or(&text).bytes().all(|byte| byte.is_ascii_digit());
        text.parse().ok().filter(|_| is_plain).map(Number).ok_or("expected an integer")
    }
}

impl TryFrom<String> for Angle {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Angle, &'static str> {
        let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
        let (Number(above), Number(below)) = (above.to_owned().try_into()?, below.to_owned().try_into()?);
        if below > Int::ZERO { Ok(Angle(above, below)) } else { Err("expected a positive denominator") }
    }
}

/// The claim in the monomials on which its group acts, and one more unknown w, which stands for exp(2πi/field).
pub struct Statement {
    pub unknowns: usize,
    pub equations: Vec<Polynomial>,
    pub nonzero: Vec<Polynomial>,
    pub generators: Vec<Map>,
    /// Least conjugates, each with the value of w.
    pub entries: BTreeSet<Coset>,
    /// All points with that value.
    pub base: Coset,
}

impl Claim {
    /// Reads a JSON answer, in UTF-8 or in the UTF-16 that some shells write.
    pub fn read(mut answer: impl Read) -> Result<Claim> {
        let unreadable =
            |cause: &dyn std::fmt::Display| Failure::Unreadable(format!("cannot read the answer: {cause}"));
        let mut bytes = Vec::new();
        answer.read_to_end(&mut bytes).map_err(|cause| unreadable(&cause))?;
        if let Some(units) = bytes.strip_prefix(b"\xff\xfe") {
            let units: Vec<u16> = units.chunks_exact(2).map(|unit| u16::from_le_bytes([unit[0], unit[1]])).collect();
            bytes = String::from_utf16_lossy(&units).into_bytes();
        }
        let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let claim: Claim = serde_json::from_slice(json).map_err(|cause| unreadable(&cause))?;
        let fault = claim.fault();
        require(claim.complete, "the answer is marked incomplete")?;
        fault.map_or(Ok(claim), |fault| Err(unreadable(&fault)))
    }

    /// What is wrong with the shape of the answer.
    fn fault(&self) -> Option<&'static str> {
        let Some(System { equations, nonzero }) = &self.system else {
            return Some("it lacks the key `system`, which --certificate adds");
        };
        let n = self.variables.len();
        let are_rows = |rows: &[Vec<Number>], length: usize| rows.iter().all(|row| row.len() == length);
        let is_entry = |entry: &Entry| are_rows(&entry.lattice, n) && entry.lattice.len() == entry.angles.len();
        let is_group = |Symmetry { lattice, generators }: &Symmetry| {
            let is_square = |g: &Generator| {
                [g.matrix.len(), g.shift.len()] == [lattice.len(); 2] && are_rows(&g.matrix, lattice.len())
            };
            lattice.len() <= n && are_rows(lattice, n) && generators.iter().all(is_square)
        };
        let shapes = [
            (self.format == 1, "its format is not 1"),
            (
                n <= MOST_UNKNOWNS && BTreeSet::from_iter(&self.variables).len() == n,
                "its variables repeat, or are too many",
            ),
            (self.field.as_ref().is_some_and(|field| field.0 > Int::ZERO), "its field is not a positive number"),
            (equations.iter().chain(nonzero).flatten().all(|term| term.2.len() == n), "a term has the wrong length"),
            (
                self.scales.as_ref().is_none_or(|all| all.len() <= n && all.iter().all(|s| s.0 > Int::ZERO)),
                "its scales are wrong",
            ),
            (self.cosets.iter().all(is_entry), "an entry has the wrong shape"),
            (self.symmetry.as_ref().is_none_or(is_group), "its symmetry has the wrong shape"),
        ];
        shapes.into_iter().find(|shape| !shape.0).map(|shape| shape.1)
    }

    /// The coefficients of the equations are written by the roots of unity whose order divides `conductor`, and signs.
    pub(crate) fn statement(&self, conductor: &Int) -> Result<Statement> {
        let (system, Number(field)) = need(self.system.as_ref().zip(self.field.as_ref()), "the answer has no system")?;
        require((field % conductor).is_zero(), "the conductor does not divide the field")?;
        let integers = |row: &Vec<Number>| row.iter().map(|x| x.0.clone()).collect::<Vector>();
        let basis: Option<Vec<Vector>> =
            self.symmetry.as_ref().map(|group| group.lattice.iter().map(integers).collect());
        let n = basis.as_ref().map_or(self.variables.len(), Vec::len);
        let is_basis = basis.as_ref().is_none_or(|rows| Lattice::of(rows.clone()).rank() == n);
        require(is_basis, "the monomials of the group are not independent")?;
        let in_basis = basis.as_deref().map(coordinates_in);
        let moved = |v: Vector| {
            need(in_basis.as_ref().map_or(Some(v.clone()), |find| find(&v)), "the group does not act on a monomial")
        };

        // The root of unity with this angle, as the power of w and whether a sign goes with it.
        let as_power = |Angle(above, below): &Angle, order: &Int| {
            let twice: Int = modulo(above, below) * 2 * order;
            let (steps, is_late) = (&twice / below % order, &twice / below >= *order);
            require(
                (twice % below).is_zero() && (is_odd(order) || !is_odd(&steps)),
                "a root of unity is not in the field",
            )?;
            let power = if is_odd(&steps) { (&steps + order) / 2 } else { &steps / 2 };
            Ok((power * (field / order), is_late != is_odd(&steps)))
        };
        let polynomial = |terms: &Vec<SavedTerm>, order: &Int| {
            let term = |(Number(c), angle, exponents): &SavedTerm| {
                let (power, is_negated) = as_power(angle, order)?;
                Ok((extended(&integers(exponents), power), if is_negated { -c } else { c.clone() }))
            };
            let f = merged(terms.iter().map(term).collect::<Result<Vec<_>>>()?);
            let last = self.variables.len();
            f.iter()
                .map(|(e, c)| Ok((extended(&moved(difference(&e[..last], &f[0].0))?, e[last].clone()), c.clone())))
                .collect()
        };
        let generator = |Generator { matrix, shift }: &Generator| {
            let row = |(row, angle)| {
                as_power(angle, field).map(|(power, sign)| extended(&extended(&integers(row), power), u8::from(sign)))
            };
            let map: Map = matrix.iter().zip(shift).map(row).chain([Ok(unit(n + 2, n))]).collect::<Result<_>>()?;
            require(is_invertible(&map), "a generator of the answer has no inverse").map(|()| map)
        };
        let entry = |Entry { lattice, angles }: &Entry| {
            let order = angles.iter().fold(field.clone(), |order, angle| &order / gcd(&order, &angle.1) * &angle.1);
            let row = |(row, Angle(above, below)): (_, &Angle)| {
                Ok(extended(&extended(&moved(integers(row))?, 0), &order / below * above))
            };
            let mut rows: Vec<Vector> = lattice.iter().zip(angles).map(row).collect::<Result<_>>()?;
            rows.push(extended(&unit(n + 1, n), &order / field));
            need(Coset::of(n + 1, rows, &order).map(Coset::least_conjugate), "an entry is empty")
        };
        Ok(Statement {
            unknowns: n + 1,
            equations: system.equations.iter().map(|f| polynomial(f, conductor)).collect::<Result<_>>()?,
            nonzero: system.nonzero.iter().map(|f| polynomial(f, field)).collect::<Result<_>>()?,
            generators: self
                .symmetry
                .iter()
                .flat_map(|group| &group.generators)
                .map(generator)
                .collect::<Result<_>>()?,
            entries: self.cosets.iter().map(entry).collect::<Result<_>>()?,
            base: entry(&Entry { lattice: Vec::new(), angles: Vec::new() })?,
        })
    }
}
