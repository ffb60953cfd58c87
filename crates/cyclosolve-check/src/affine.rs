//! Affine spaces of forms modulo one prime: the leading forms of suspects, and their signs (sections 7 and 8).

use dashu_int::ops::Abs;

use crate::classes::{Classes, Pair};
use crate::coset::rows_and_order;
use crate::group::Map;
use crate::integer::{Int, Vector, extended, residue, unit};
use crate::node::{Child, Keeps, Node, Scope, inverse, moved_form, value};
use crate::polynomial::Polynomial;
use crate::text::{Result, require};
use crate::walk::Walk;

/// The values of a form on the basis, and then on each term.
type Row = Vec<u32>;

/// The first row plus the span of the others. Each form in it has 1 as its first nonzero value.
pub struct Affine<'a> {
    pub node: &'a Node<'a>,
    pub p: u32,
    pub rows: Vec<Row>,
}

fn add_multiple(p: u32, u: &mut [u32], factor: u32, v: &[u32]) {
    let sum = |x: u32, y: u32| ((u64::from(x) + u64::from(factor) * u64::from(y)) % u64::from(p)) as u32;
    u.iter_mut().zip(v).filter(|(_, y)| **y != 0).for_each(|(x, &y)| *x = sum(*x, y));
}

/// The reduced echelon basis of those combinations of the rows modulo p that are 0 in the first `zeros` columns,
/// without these columns.
pub fn echelon(p: u32, rows: &[Vector], zeros: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = rows.iter().map(|row| row.iter().map(|x| residue(x, p)).collect()).collect();
    let mut done = 0;
    let lead = |row: &Row| row.iter().position(|&x| x != 0);
    while let Some((column, k)) = (done..rows.len()).filter_map(|k| Some((lead(&rows[k])?, k))).min() {
        let (mut pivot, old) = (vec![0; rows[k].len()], rows.remove(k));
        add_multiple(p, &mut pivot, inverse(p, old[column]), &old);
        for row in &mut rows {
            let factor = p - row[column];
            add_multiple(p, row, factor, &pivot);
        }
        rows.insert(done, pivot);
        done += 1;
    }
    rows[..done].iter().filter(|row| lead(row) >= Some(zeros)).map(|row| row[zeros..].to_vec()).collect()
}

/// For each coordinate, the values of that form on the binomials, on the basis and on each term.
pub fn all_forms(node: &Node) -> Vec<Vector> {
    let binomials = rows_and_order(&node.binomials).0;
    let row = |j: usize| {
        let on_binomials = binomials.iter().map(|row| row[j].clone());
        on_binomials.chain(unit(node.rank, j)).chain(node.terms.iter().map(|term| term.0[j].clone())).collect()
    };
    (0..node.rank).map(row).collect()
}

/// Closes the suspects of order at most 2. They are the (−1)^ℓ for which ℓ has the signs of the binomials.
pub fn close_signs(walk: &mut Walk, node: &Node) -> Result {
    let (binomials, mut rows) = (rows_and_order(&node.binomials).0, all_forms(node));
    rows.iter_mut().for_each(|row| row.insert(binomials.len(), Int::ZERO));
    // The combinations that have this row are marked by a 1 in the new column.
    let marked = binomials.iter().map(|row| row[node.rank].clone()).chain(unit(1 + node.rank + node.terms.len(), 0));
    rows.push(marked.collect());
    let rows = echelon(2, &rows, binomials.len());
    if rows.first().is_none_or(|first| first[0] == 0) {
        return Ok(());
    }
    Affine { node, p: 2, rows: rows.iter().map(|row| row[1..].to_vec()).collect() }.close_signs(walk)
}

impl<'a> Affine<'a> {
    /// The values of the rows on a term. All forms agree on two terms exactly if these do.
    fn column(&self, term: usize) -> Vec<u32> {
        self.rows.iter().map(|row| row[self.node.rank + term]).collect()
    }

    fn is_constant_on(&self, (i, j): Pair) -> bool {
        self.rows[1..].iter().all(|row| row[self.node.rank + i] == row[self.node.rank + j])
    }

    /// Runs a job on each of the p parallel spaces that lack the first direction.
    fn cut(&self, mut job: impl FnMut(&Affine<'a>) -> Result) -> Result {
        require(self.rows.len() > 1, "a single form cannot be cut")?;
        let mut part = Affine { rows: self.rows.clone(), ..*self };
        let direction = part.rows.remove(1);
        (0..self.p).try_for_each(|_| job(&part).map(|()| add_multiple(self.p, &mut part.rows[0], 1, &direction)))
    }

    /// Runs a job on each form. The factor of the first direction counts fastest.
    fn each(&self, mut job: impl FnMut(usize, &[u32]) -> Result) -> Result {
        let (p, mut row) = (self.p as usize, self.rows[0].clone());
        let count = p.saturating_pow(self.rows.len() as u32 - 1);
        require(count <= self.node.terms.len().saturating_pow(2).max(64), "the forms are too many to go through")?;
        for serial in 0..count {
            job(serial, &row)?;
            let moves = |k: &usize| (serial + 1).is_multiple_of(p.pow(*k as u32 - 1));
            (1..self.rows.len()).take_while(moves).for_each(|k| add_multiple(self.p, &mut row, 1, &self.rows[k]));
        }
        Ok(())
    }

    fn close_signs(&self, walk: &mut Walk) -> Result {
        let node = self.node;
        // Whether the terms whose signs are known outweigh the others in some equation.
        let is_heavy = |row: &[u32], directions: &[Row]| {
            node.equations.iter().any(|range| {
                let (mut known, mut open) = (Int::ZERO, Int::ZERO);
                for (k, (_, c)) in (node.rank + range.start..).zip(&node.terms[range.clone()]) {
                    match (directions.iter().all(|direction| direction[k] == 0), row[k]) {
                        (true, 0) => known += c,
                        (true, _) => known -= c,
                        (false, _) => open += c.abs(),
                    }
                }
                known.abs() > open
            })
        };
        walk.text.down([])?;
        match walk.text.step(&["cut", "heavy", "each"])? {
            "cut" => self.cut(|part| part.close_signs(walk))?,
            "heavy" => require(is_heavy(&self.rows[0], &self.rows[1..]), "the open signs may cancel the others")?,
            _ => self.each(|_, row| {
                let signs = || (0..node.rank).map(|i| extended(&unit(node.rank, i), row[i])).collect::<Vec<_>>();
                walk.leaves.extend((!is_heavy(row, &[])).then(|| node.leaf(&signs())));
                Ok(())
            })?,
        }
        walk.text.up()
    }

    /// Closes the candidates in the space, given that none of them joins a separated pair.
    pub fn close(&self, walk: &mut Walk, separated: &mut Vec<Pair>) -> Result {
        let (node, p, before) = (self.node, self.p, separated.len());
        walk.text.down([])?;
        while walk.text.take("pair")? {
            let pair = (walk.text.index(node.terms.len())?, walk.text.index(node.terms.len())?);
            self.joining(pair)?.close(walk, separated)?;
            separated.push(pair);
        }
        let no_turn_above = |count: usize| require(p == 2 || count < p as usize, "a form may have a turn");
        let are_barred = |classes: &Classes, pairs: &mut dyn Iterator<Item = Pair>| {
            let separates = classes.separates(separated);
            let is_open = pairs.filter(|&pair| !self.is_constant_on(pair)).any(|pair| !separates(pair));
            require(!is_open, "a form may join a pair that no case has covered")
        };
        match walk.text.step(&["each", "stuck", "cut", "apart", "lowered", "free", "all"])? {
            "each" => self.close_each(walk, separated)?,
            "cut" => self.cut(|part| part.close(walk, separated))?,
            "apart" => {
                let is_joined = separated.iter().any(|&(i, j)| self.column(i) == self.column(j));
                require(is_joined, "the forms join no separated pair")?;
            }
            "lowered" => require(self.is_lowered_by(&*walk.symmetry(node)?), "the symmetry does not lower every form")?,
            "stuck" => {
                let term = walk.text.index(node.terms.len())?;
                let classes = Classes::around(node, term, |term| self.column(term));
                let partners = classes.partners(term)?;
                no_turn_above(partners.len() + 1)?;
                are_barred(&classes, &mut partners.into_iter())?;
            }
            step => {
                let all: Vec<Classes> =
                    node.equations.iter().map(|f| Classes::of(node, f, |term| self.column(term))).collect();
                all.iter().try_for_each(|classes| no_turn_above(classes.list.len()))?;
                if step == "free" {
                    require(node.is_free(), "the node is not free")?;
                } else {
                    all.iter().try_for_each(|classes| are_barred(classes, &mut classes.pairs()))?;
                    walk.close(node, split(node, &all, p.into(), Keeps::Impossible))?;
                }
            }
        }
        separated.truncate(before);
        walk.text.up()
    }

    /// The forms that join a pair. The last direction that does not is used up, which keeps the echelon form.
    fn joining(&self, (i, j): Pair) -> Result<Affine<'a>> {
        require(!self.is_constant_on((i, j)), "all forms have one gap at the pair")?;
        let (p, rank, mut rows) = (self.p, self.node.rank, self.rows.clone());
        let gap = |row: &Row| (u64::from(row[rank + i]) + u64::from(p - row[rank + j])) % u64::from(p);
        let pivot = rows.remove(rows.iter().rposition(|row| gap(row) != 0).unwrap_or_default());
        let factor = u64::from(p - inverse(p, gap(&pivot) as u32));
        for row in &mut rows {
            let factor = gap(row) * factor % u64::from(p);
            add_multiple(p, row, factor as u32, &pivot);
        }
        Ok(Affine { rows, ..*self })
    }

    /// Whether the image of each form comes before it, by the first coordinates, where neither varies in the space.
    fn is_lowered_by(&self, map: &Map) -> bool {
        let (p, rank) = (self.p, self.node.rank);
        let is_fixed =
            |&i: &usize| self.rows[1..].iter().all(|row| row[i] == 0 && value(p, &row[..rank], &map[i]) == 0);
        let known = (0..rank).take_while(is_fixed).count();
        moved_form(p, &self.rows[0][..rank], map)[..known] < self.rows[0][..known]
    }

    /// Each form has a split and a turn. Those that the certificate does not list must be seen to have no suspect.
    fn close_each(&self, walk: &mut Walk, separated: &[Pair]) -> Result {
        let (node, p) = (self.node, self.p);
        let mut next = walk.text.serial()?;
        self.each(|serial, row| {
            let (form, values) = row.split_at(node.rank);
            let classes = || node.equations.iter().map(|f| Classes::of(node, f, |term| values[term]));
            let (mut may_split, mut may_turn) = (true, true);
            while next == Some(serial) {
                match walk.text.step(&["lowered", "split", "turn"])? {
                    "lowered" => {
                        require(
                            *moved_form(p, form, &*walk.symmetry(node)?) < *form,
                            "the symmetry does not lower the form",
                        )?;
                        (may_split, may_turn) = (false, false);
                    }
                    "split" => {
                        let all: Vec<Classes> = classes().collect();
                        let mut child = split(node, &all, p.into(), Keeps::Form(p, form.to_vec()));
                        // The orders that p divides only once are left to the turn.
                        let fills = p > 2 && all.iter().any(|classes| classes.list.len() == p as usize);
                        child.scope.power = if fills && child.scope.bound == u64::from(p) { 2 } else { 0 };
                        may_split = walk.close(node, child).map(|()| false)?;
                    }
                    _ => may_turn = walk.close(node, turn(node, p, form, classes())?).map(|()| false)?,
                }
                next = walk.text.serial()?;
            }
            let is_open = (may_split || may_turn)
                && has_child(p, classes(), may_split && !node.is_free(), may_turn && p > 2)
                && separated.iter().all(|&(i, j)| values[i] != values[j]);
            require(!is_open, "a form has a split or a turn that is not covered")
        })?;
        require(next.is_none(), "a form is out of order or out of range")
    }
}

/// False if the classes show that the children in question have no suspect.
fn has_child<'a>(p: u32, all: impl Iterator<Item = Classes<'a>>, mut may_split: bool, mut may_turn: bool) -> bool {
    let mut fills = false;
    for classes in all {
        let (obstacle, odd_sums) = (classes.obstacle(), classes.list.iter().filter(|class| class.odd % 2 == 1).count());
        fills |= classes.list.len() == p as usize;
        may_split &= obstacle.is_none() && !(p == 2 && odd_sums > 0);
        may_turn &= obstacle.is_none_or(|count| count >= p as usize) && !(p == 3 && odd_sums % 3 != 0);
        if !may_split && !may_turn {
            return false;
        }
    }
    may_split || may_turn && fills
}

/// The child in which every class vanishes, for the isolated suspects whose order has no prime above `bound`.
pub fn split(node: &Node, all: &[Classes], bound: u64, keeps: Keeps) -> Child {
    let scope = Scope { bound: bound.min(node.scope.bound), power: 0, isolated: Some(node.rank) };
    let equations = all.iter().flat_map(Classes::polynomials).collect();
    Child { binomials: Vec::new(), equations, scope, keeps, turn: None }
}

/// The child in which the p classes of an equation are equal. Each is compared with the first of those that have the
/// fewest odd coefficients, and then the fewest terms.
fn turn<'a>(node: &Node, p: u32, form: &[u32], all: impl Iterator<Item = Classes<'a>>) -> Result<Child> {
    require(p > 2 && u64::from(p) <= node.scope.bound, "there is no turn at 2, or above the bound")?;
    let equal = |classes: Classes| {
        let (mut parts, list) = (classes.polynomials(), classes.list);
        let lightest =
            (0..list.len()).min_by_key(|&k| (list[k].odd, list[k].size)).filter(|_| list.len() == p as usize);
        let common: Polynomial =
            lightest.map(|k| parts.remove(k)).into_iter().flatten().map(|(e, c)| (e, -c)).collect();
        require(common.len() * parts.len() * node.rank < 1 << 22, "the turn has too many terms")?;
        Ok(parts.into_iter().map(move |part| [part, common.clone()].concat()))
    };
    let scope = Scope { bound: u64::from(p) - 1, power: 0, isolated: Some(node.rank) };
    let (keeps, turn) = (Keeps::Form(p, form.to_vec()), Some((p, form.to_vec())));
    let equations = all.map(equal).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    Ok(Child { binomials: Vec::new(), equations, scope, keeps, turn })
}
