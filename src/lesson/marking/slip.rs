//! Tells a slip in the right term from a term that has little to do with it, such as one that is invented or is
//! another program's. Marking follows through from a slip, and from nothing else.

use std::collections::HashSet;

use crate::ast::{Ast, Comparison, Difference, FlatTree, NodeKind, PlainNode, SubtermHash, matches, subterm};

/// One line may have so many different slips. The same slip in many places, as after a wrong substitution, is one.
const MAX_SLIPS: usize = 2;
/// It may have more if they only put known things in the wrong places, as when operands are mixed up.
const MAX_MISPLACED: usize = 4;
/// Its slips may together have so many nodes that are not copied from a state.
const MAX_NEW_NODES: usize = 4;
/// Only so many places are looked at, and so many nodes of a tree.
const MAX_DIFFERENCES: usize = 100;
const MAX_NODES: usize = 5000;

/// The subterms that a student may have copied from the states on either side of a step.
pub struct KnownSubterms(HashSet<SubtermHash>);

/// How much of a written subterm was there to be copied.
#[derive(Default)]
struct NodeCounts {
    /// The nodes of its known subterms. A leaf alone is not counted, since it may be known by chance.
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

    /// Whether `written` is an honest try at `due`: it has few slips, and unless they only replace its constants, more of
    /// it is right than is new.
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

    /// Whether all the differences lie in one compound subterm that is known, as after taking the wrong branch.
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

/// Whether two compound terms would have the same text if they had no parentheses.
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
    /// The node's own turn has come.
    Emit,
}

fn replaces_a_constant(difference: &Difference) -> bool {
    matches!(difference.expected.kind(), NodeKind::Constant(_) | NodeKind::Value(_))
        && difference.written.children().is_empty()
}

/// As in `3 + 4` for `3 * 4`.
fn differs_only_in_operator(difference: &Difference) -> bool {
    let written = difference.written.children();
    let expected = difference.expected.children();
    !written.is_empty()
        && written.len() == expected.len()
        && written.iter().zip(&expected).all(|(written, expected)| matches(written, expected))
}
