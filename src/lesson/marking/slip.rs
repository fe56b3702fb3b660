//! Tells a slip, which is a small mistake in the right term, from a term that has little to do with it, such as an
//! invented term or another program's. Marking continues from the student's own term only after a slip.

use std::collections::HashSet;

use crate::ast::{Ast, Comparison, Difference, FlatTree, NodeKind, PlainNode, SubtermHash, matches, subterm};

/// The most distinct slips in one line. The same slip in many places, as after a wrong substitution, counts once.
const MAX_SLIPS: usize = 2;
/// The most slips in a line that only puts known subterms in the wrong places, as when operands are mixed up.
const MAX_MISPLACED: usize = 4;
/// The most nodes in all of a line's slips that are not copied from a state.
const MAX_NEW_NODES: usize = 4;
/// The most differences, and the most nodes of a tree, that are examined.
const MAX_DIFFERENCES: usize = 100;
const MAX_NODES: usize = 5000;

/// The subterms that a student may have copied from the states on either side of a step.
pub struct KnownSubterms(HashSet<SubtermHash>);

/// How many nodes of a written subterm could have been copied from a state, and how many are new.
#[derive(Default)]
struct NodeCounts {
    /// The nodes of the known subterms in it. A lone leaf is not counted, since it may be known by chance.
    copied: usize,
    new: usize,
}

impl KnownSubterms {
    pub fn from_states<'a>(states: impl IntoIterator<Item = &'a Ast>) -> Self {
        let mut known = HashSet::new();
        for node in states.into_iter().flat_map(|state| FlatTree::new(state, MAX_NODES).nodes) {
            known.extend([node.loose, node.abbreviated]);
            // A variable that the student forgets to replace is left free.
            for name in node.node.binder().into_iter().flat_map(|binder| binder.names) {
                known.insert(FlatTree::new(&PlainNode::free(&name), 1).root().loose);
            }
        }
        Self(known)
    }

    pub fn contains(&self, written: &Ast) -> bool {
        self.count_nodes(&FlatTree::new(written, MAX_NODES)).new == 0
    }

    /// Checks whether `written` is an honest attempt at `expected`. It must have few slips and, unless they only
    /// replace constants, more right nodes than new ones.
    pub fn is_a_slip(&self, written: &Ast, expected: &Ast) -> bool {
        let mut comparison = Comparison::new(written, expected);
        let differences: Vec<_> = comparison.by_ref().take(MAX_DIFFERENCES).collect();
        if written.children().is_empty() || self.differs_by_a_known_subterm(written, &differences) {
            return true;
        }
        let mut slips = HashSet::new();
        let mut right = comparison.equal_nodes;
        let mut wrong = 0;
        let mut has_anything_new = false;
        for difference in &differences {
            let written = FlatTree::new(&difference.written, MAX_NODES);
            let expected = FlatTree::new(&difference.expected, MAX_NODES);
            if !slips.insert((written.root().loose, expected.root().loose)) {
                continue;
            }
            let counts = if is_regrouped(&difference.written, &difference.expected) {
                NodeCounts { copied: written.root().size, new: 0 }
            } else if differs_only_in_operator(difference) {
                NodeCounts { copied: written.root().size - 1, new: 1 }
            } else {
                self.count_nodes(&written)
            };
            right += counts.copied;
            wrong += counts.new.max(1);
            has_anything_new |= counts.new > 0;
        }
        // Another student's program may differ in little but its names and two numbers.
        let max_slips = match (comparison.renames_a_variable, has_anything_new) {
            (true, _) => 1,
            (false, true) => MAX_SLIPS,
            (false, false) => MAX_MISPLACED,
        };
        slips.len() <= max_slips
            && wrong <= MAX_NEW_NODES
            && (wrong < right || differences.iter().all(replaces_a_constant))
    }

    /// Checks whether all the differences lie in one known compound subterm, as after taking the wrong branch.
    fn differs_by_a_known_subterm(&self, written: &Ast, differences: &[Difference]) -> bool {
        let (Some(first), Some(last)) = (differences.first(), differences.last()) else { return true };
        let shared = first.path.iter().zip(&last.path).take_while(|(a, b)| a == b).count();
        subterm(written, &first.path[..shared]).is_some_and(|part| !part.children().is_empty() && self.contains(&part))
    }

    fn count_nodes(&self, written: &FlatTree) -> NodeCounts {
        let mut counts = NodeCounts::default();
        let mut waiting = vec![written.root()];
        while let Some(node) = waiting.pop() {
            if !self.0.contains(&node.loose) {
                counts.new += 1;
                waiting.extend(&written.nodes[node.children.clone()]);
            } else if node.size > 1 {
                counts.copied += node.size;
            }
        }
        counts
    }
}

/// Checks whether two compound terms would have the same text if they had no parentheses.
pub fn is_regrouped(written: &Ast, expected: &Ast) -> bool {
    let in_reading_order = |term: &Ast| {
        let tree = FlatTree::new(term, MAX_NODES);
        let mut kinds = Vec::new();
        let mut waiting = vec![(tree.root(), TraversalStep::Expand)];
        while let Some((node, visit)) = waiting.pop() {
            match (visit, &node.kind, &tree.nodes[node.children.clone()]) {
                (TraversalStep::Emit, NodeKind::Application, _) => {}
                (TraversalStep::Emit, NodeKind::Bound { .. }, _) => {
                    kinds.push(NodeKind::Bound { distance: 0, index: 0 })
                }
                (TraversalStep::Emit, kind, _) => kinds.push(kind.clone()),
                (TraversalStep::Expand, NodeKind::Form { variables: 0, .. }, [left, right]) => {
                    waiting.extend([
                        (right, TraversalStep::Expand),
                        (node, TraversalStep::Emit),
                        (left, TraversalStep::Expand),
                    ]);
                }
                (TraversalStep::Expand, _, children) => {
                    waiting.extend(children.iter().rev().map(|child| (child, TraversalStep::Expand)));
                    waiting.push((node, TraversalStep::Emit));
                }
            }
        }
        kinds
    };
    let has_parts = !written.children().is_empty() || !expected.children().is_empty();
    has_parts && in_reading_order(written) == in_reading_order(expected)
}

#[derive(Clone, Copy)]
enum TraversalStep {
    /// The node and its children are still to be put in order.
    Expand,
    /// The node itself comes next in reading order.
    Emit,
}

fn replaces_a_constant(difference: &Difference) -> bool {
    matches!(difference.expected.kind(), NodeKind::Constant(_) | NodeKind::Value(_))
        && difference.written.children().is_empty()
}

/// Checks for the right operands under a wrong operator, as in `3 + 4` for `3 * 4`.
fn differs_only_in_operator(difference: &Difference) -> bool {
    let written = difference.written.children();
    let expected = difference.expected.children();
    !written.is_empty()
        && written.len() == expected.len()
        && written.iter().zip(&expected).all(|(written, expected)| matches(written, expected))
}
