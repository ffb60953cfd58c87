//! The tree of cases, which shows that each solution of a system is covered by a leaf (sections 4 and 5).

use std::collections::{BTreeSet, HashMap};

use crate::affine::close_signs;
use crate::branch::{by_factors, by_lemma, by_odd_terms};
use crate::coset::{Coset, rows_and_order};
use crate::group::Group;
use crate::integer::{Int, combination, unit};
use crate::node::{Child, Keeps, Node, Scope};
use crate::polynomial::Polynomial;
use crate::stage::Stage;
use crate::text::{Result, Text, need, require};
use crate::walk::{Lemma, Walk};

/// Reads a tree, and gives its leaves. Each solution has an image under the group in a conjugate of one.
pub fn leaves(
    text: &mut Text,
    lemmas: &HashMap<String, Lemma>,
    group: &Group,
    unknowns: usize,
    equations: Vec<Polynomial>,
) -> Result<BTreeSet<Coset>> {
    let (mut walk, torus) = (Walk { text, lemmas, group, leaves: BTreeSet::new(), close }, Node::torus(unknowns));
    walk.close(
        &torus,
        Child { binomials: Vec::new(), equations, scope: torus.scope, keeps: Keeps::Nothing, turn: None },
    )?;
    Ok(walk.leaves)
}

fn close(walk: &mut Walk, parent: &Node, mut child: Child) -> Result {
    if walk.text.take("probe")? {
        // With fewer equations, a suspect may lie on a family.
        let kept = walk.text.list(|text| text.index(child.equations.len()))?;
        child.equations = kept.into_iter().map(|k| std::mem::take(&mut child.equations[k])).collect();
        (child.scope, child.keeps) = (Scope { power: 0, isolated: None, ..child.scope }, Keeps::Impossible);
    }
    let node = parent.child(child);
    if walk.text.take("absurd")? {
        require(node.is_none(), "tidying finds no contradiction")?;
    } else {
        close_node(walk, &need(node, "tidying finds a contradiction, which the certificate does not expect")?)?;
    }
    Ok(())
}

fn close_node(walk: &mut Walk, node: &Node) -> Result {
    let (rank, binomials) = (node.rank, rows_and_order(&node.binomials).0);
    walk.text.down(node.terms.iter().flat_map(|(e, c)| e.iter().chain([c])).chain(binomials.iter().flatten()))?;
    match walk.text.step(&["lead", "leaf", "odd", "use", "factor", "rebase"])? {
        "leaf" => _ = walk.leaves.insert(node.leaf(binomials)),
        "odd" => by_odd_terms(walk, node)?,
        "use" => by_lemma(walk, node)?,
        "factor" => by_factors(walk, node)?,
        "rebase" => {
            let (basis, inverse) =
                (walk.text.items(rank, |text| text.vector(rank))?, walk.text.items(rank, |text| text.vector(rank))?);
            let coordinates = |vector: &[Int]| combination(vector, &inverse, rank);
            require((0..rank).all(|i| coordinates(&basis[i]) == unit(rank, i)), "the two matrices are not inverse")?;
            close_node(walk, &node.moved(binomials, &node.polynomials(), &basis, coordinates))?;
        }
        _ => {
            // A suspect lies on a family; or it is isolated, and has order at most 2 or a leading form.
            if node.scope.isolated.is_none() {
                Stage::of_directions(node).close(walk, &mut Vec::new())?;
            }
            if node.scope.power == 0 {
                close_signs(walk, node)?;
            }
            Stage::of_leading_forms(node).close(walk, &mut Vec::new())?;
        }
    }
    walk.text.up()
}
