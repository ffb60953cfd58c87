//! The forms modulo one small prime p that can lead to a split or a turn.
//!
//! Galois conjugation scales a form, so only those whose first nonzero value on the basis is 1 are searched. They
//! fall into affine spaces: a first form plus the span of some others. Under Rule 50 the values on the terms take the
//! place of those on the basis.

use smallvec::SmallVec;

use super::masks::{Children, LINE_PRIMES};
use super::search::FormSearch;
use crate::arith::{Int, Prime, Scalar};
use crate::descent::node::{Case, Choice, Pair};
use crate::descent::switches::Shortcut;
use crate::tuning;

impl<Z: Scalar> FormSearch<'_, Z> {
    /// Searches all forms modulo p that vanish on the binomials.
    pub(crate) fn search_prime(&mut self, p: u32) {
        let prime = Prime::new(p);
        let forms = prime.annihilator(self.system.binomials.rows(), self.system.rank());
        self.search_span(prime, &forms);
    }

    /// Rule 6: searches one form of each line in the span of forms that are in reduced echelon form.
    pub(crate) fn search_span(&mut self, prime: Prime, forms: &[u32]) {
        let rank = self.system.rank();
        self.transcript.step("prime").number(prime.p);
        if forms.is_empty() {
        } else if self.spend(forms.len() * self.length) || self.path.is_some() {
            self.search_lines(prime, &mut self.evaluate_modulo(prime, forms));
        } else {
            for start in (0..forms.len()).step_by(rank) {
                self.hand_on(Case::Prime {
                    p: prime.p,
                    forms: forms[start..].to_vec(),
                    separated: self.separated.clone(),
                    path: None,
                });
            }
        }
    }

    /// The same for the span of any rows of integer values.
    pub(crate) fn search_modulo(&mut self, entries: &[Z], p: u32) {
        let (prime, terms) = (Prime::new(p), self.system.equations.terms());
        if !self.spend(entries.len()) && self.path.is_none() {
            let mut forms = self.on_basis(entries).map(prime.residues()).collect();
            prime.echelon(&mut forms, self.system.rank(), 0);
            return self.search_span(prime, &forms);
        }
        let mut rows = std::mem::take(&mut self.residues);
        rows.clear();
        rows.extend(entries.iter().map(prime.residues()));
        self.transcript.step("prime").number(p);
        // A multiple of a form has the same classes, so a single one is scaled only if it has a child.
        if rows.len() == self.length && rows[terms..].iter().any(|&x| x != 0) && self.children_of(p, &rows).is_none() {
            self.transcript.step("each").word(".");
        } else {
            self.search_lines(prime, &mut rows);
        }
        self.residues = rows;
    }

    /// Rule 6: searches the affine spaces that hold one form of each line in the span of the rows.
    fn search_lines(&mut self, prime: Prime, rows: &mut Vec<u32>) {
        prime.echelon(rows, self.length, if self.path.is_some() { 0 } else { self.system.equations.terms() });
        let before = self.depth();
        for start in (0..rows.len()).step_by(self.length) {
            let depth = self.depth();
            self.choose(|search| Choice::Gap(search.leading_pair(&rows[start..]), 1));
            self.search_affine(prime, &rows[start..]);
            self.return_to(depth);
            self.choose(|search| Choice::Gap(search.leading_pair(&rows[start..]), 0));
        }
        self.return_to(before);
    }

    /// The rows of [`super::classes::Values`] for these forms.
    pub(crate) fn evaluate_modulo(&self, prime: Prime, forms: &[u32]) -> Vec<u32> {
        let (equations, rank) = (&self.system.equations, self.system.rank());
        let mut entries = vec![0; forms.len() / rank * self.length + equations.terms()];
        let (rows, column) = entries.split_at_mut(forms.len() / rank * self.length);
        for j in (0..rank).filter(|&j| forms.chunks_exact(rank).any(|form| form[j] != 0)) {
            if let Some(columns) = self.node.columns() {
                columns[j].residues(prime, column);
            } else {
                let (mut residue_of, exponents) = (prime.residues(), equations.exponents.chunks_exact(rank));
                column.iter_mut().zip(exponents).for_each(|(residue, exponent)| *residue = residue_of(&exponent[j]));
            }
            for (row, form) in rows.chunks_exact_mut(self.length).zip(forms.chunks_exact(rank)) {
                prime.add_multiple(row, form[j], column);
                row[equations.terms() + j] = form[j];
            }
        }
        entries.truncate(entries.len() - equations.terms());
        entries
    }

    /// Rules 15 and 20: searches the first row plus the span of the others.
    pub(crate) fn search_affine(&mut self, prime: Prime, entries: &[u32]) {
        let (p, equations) = (prime.p, &self.system.equations);
        let forms = u64::from(p).saturating_pow((entries.len() / self.length - 1) as u32);
        if !self.spend(entries.len()) {
            let forms = self.on_basis(entries).copied().collect();
            return self.hand_on(Case::Prime { p, forms, separated: self.separated.clone(), path: self.path.clone() });
        }
        // The checker takes forms one by one, and only a few at a time.
        let is_by_lines = LINE_PRIMES.contains(&p) && !self.switches.certifies;
        let few = if is_by_lines { tuning::FORMS_LINE_BY_LINE } else { tuning::FORMS_ONE_BY_ONE };
        if forms <= self.switches.threshold(few, 1) || !self.switches.allow(Shortcut::AffineSpaces) {
            return self.try_each_form(prime, entries, forms);
        }
        let on_basis = self.values(entries).rows().map(|row| &row[equations.terms()..]);
        if self.joins_a_separated_pair(entries) {
            self.transcript.step("apart");
            return;
        }
        if self.is_affine_dominated(prime, entries) {
            return;
        }
        if let Some(symmetry) = self.for_least_images().and_then(|stabiliser| stabiliser.lowers_all(prime, on_basis)) {
            self.transcript.step("lowered").symmetry(symmetry);
            return;
        }
        let (mut may_turn, mut partners, mut stuck, mut pairs) = (false, None, None, 0);
        for range in equations.ranges() {
            self.classes.sort(self.values(entries), &equations.coefficients, range);
            let count = u64::from(self.classes.count());
            may_turn |= p > 2 && count >= u64::from(p);
            pairs += count * (count - 1) / 2;
            if let Some(obstruction) = self.classes.obstruction().filter(|obstruction| p == 2 || obstruction.count < p)
            {
                (partners, stuck) = (Some(self.classes.partners(obstruction, &self.separated)), Some(obstruction.term));
                break;
            }
        }
        if partners.is_none() && !may_turn {
            if self.is_free {
                self.transcript.step("free");
                return;
            }
            // Every class may vanish. Forms that join no two classes all give the same split.
            if pairs < u64::from(p) {
                partners = Some(self.all_pairs(entries));
            }
        }
        let mut smaller = Vec::with_capacity(entries.len() - self.length);
        match partners {
            Some(pairs) if pairs.len() < p as usize => {
                self.branch_on(&pairs, |search, pair| {
                    search
                        .join(prime, entries, pair, &mut smaller)
                        .then(|| search.search_affine(prime, &smaller))
                        .is_some()
                });
                self.close_pairs(stuck);
                if stuck.is_none() {
                    self.hand_on(Case::Split {
                        forms: self.on_basis(entries).map(|&x| x.into()).collect(),
                        modulus: p.into(),
                    });
                }
            }
            _ if entries.len() == 2 * self.length => self.try_each_form(prime, entries, forms),
            _ => {
                self.transcript.step("cut");
                let (first, second, rest) = (..self.length, self.length..2 * self.length, 2 * self.length..);
                smaller.extend(entries[first].iter().chain(&entries[rest]));
                let depth = self.depth();
                for gap in 0..p {
                    self.choose(|search| Choice::Gap(search.leading_pair(&entries[second.clone()]), gap));
                    self.search_affine(prime, &smaller);
                    self.return_to(depth);
                    prime.add(&mut smaller[first], &entries[second.clone()]);
                }
            }
        }
    }

    /// Writes the forms of the affine space that join the pair; false if there are none. The last row that can is
    /// the pivot, which keeps the echelon form.
    fn join(&self, prime: Prime, entries: &[u32], (i, j): Pair, joined: &mut Vec<u32>) -> bool {
        let gap = |row: &[u32]| prime.minus(row[i as usize], row[j as usize]);
        let rows = || entries.chunks_exact(self.length).enumerate();
        let Some((k @ 1.., pivot)) = rows().rfind(|(_, row)| gap(row) != 0) else { return false };
        let factor = prime.minus(0, prime.inverse(gap(pivot)));
        joined.clear();
        for (_, row) in rows().filter(|&(other, _)| other != k) {
            let start = joined.len();
            joined.extend_from_slice(row);
            prime.add_multiple(&mut joined[start..], prime.times(gap(row), factor), pivot);
        }
        true
    }

    /// Tries each of the `forms` in the affine space. Adding a row p times comes back, so a counter in base p
    /// meets them all.
    fn try_each_form(&mut self, prime: Prime, entries: &[u32], forms: u64) {
        let terms_per_operation = if LINE_PRIMES.contains(&prime.p) { 32 } else { 4 };
        self.spend(forms as usize * self.length / terms_per_operation);
        let (first, directions) = entries.split_at(self.length);
        self.transcript.step("each");
        if directions.is_empty() {
            self.try_form(prime, first, 0);
            self.transcript.word(".");
            return;
        }
        let (mut row, (along, across)) = (std::mem::take(&mut self.form), directions.split_at(self.length));
        first.clone_into(&mut row);
        let mut digits = SmallVec::<[u32; 8]>::from_elem(0, across.len() / self.length);
        for line in (0..forms).step_by(prime.p as usize) {
            let open = self.open_on_line(prime.p, &row, along);
            for step in (0..prime.p).take_while(|_| open != 0) {
                if open >> (step % u16::BITS) & 1 == 1 {
                    self.try_form(prime, &row, line + u64::from(step));
                }
                prime.add(&mut row, along);
            }
            for (digit, direction) in digits.iter_mut().zip(across.chunks_exact(self.length)) {
                prime.add(&mut row, direction);
                *digit += 1;
                if *digit < prime.p {
                    break;
                }
                *digit = 0;
            }
        }
        self.form = row;
        self.transcript.word(".");
    }

    /// Rule 15: the children that a form may have, if any.
    #[inline]
    fn children_of(&mut self, p: u32, row: &[u32]) -> Option<Children> {
        let has_masks = self.switches.allow(Shortcut::Masks);
        let Children { split, turn } = match p {
            ..=u64::BITS if has_masks => self.children_by_masks(p, row),
            _ if has_masks && self.has_lone_term(p, row) => return None,
            _ => self.children(p, row),
        };
        Some(Children { split: split && !self.is_free, turn }).filter(|children| children.split || children.turn)
    }

    /// Rules 3, 4 and 52: hands on the children of one form.
    #[inline]
    fn try_form(&mut self, prime: Prime, row: &[u32], serial: u64) {
        let (p, form) = (prime.p, &row[self.system.equations.terms()..]);
        if u64::from(p) == self.bound && !self.node.lifting.admits(prime, form) {
            return;
        }
        let Some(Children { split, turn }) = self.children_of(p, row) else { return };
        if self.joins_a_separated_pair(row) || self.is_form_dominated(prime, row) {
            return;
        }
        if let Some(symmetry) = self.for_least_images().and_then(|stabiliser| stabiliser.lowers(prime, form)) {
            self.transcript.number(serial).word("lowered").symmetry(symmetry);
            return;
        }
        let scale = prime.inverse(form.iter().copied().find(|&x| x != 0).unwrap_or(1));
        let form = form.iter().map(|&x| prime.times(x, scale));
        if split {
            self.transcript.number(serial).word("split");
            self.hand_on(Case::Split { forms: form.clone().map(Int::from).collect(), modulus: p.into() });
        }
        if turn {
            self.transcript.number(serial).word("turn");
            self.hand_on(Case::Turn { p, form: form.collect() });
        }
    }

    /// Rules 4 and 12: an obstruction rules out the split, and the turn too if it holds at p.
    fn children(&mut self, p: u32, row: &[u32]) -> Children {
        let (equations, mut split, mut fills) = (&self.system.equations, true, false);
        for range in equations.ranges() {
            self.classes.sort_residues::<true>(p, row, &equations.coefficients, range);
            fills |= self.classes.count() == p;
            match self.classes.obstruction() {
                Some(obstruction) if obstruction.count < p => return Children { split: false, turn: false },
                Some(_) => split = false,
                None => {}
            }
        }
        Children { split, turn: fills && p > 2 }
    }
}
