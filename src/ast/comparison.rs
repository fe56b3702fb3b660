//! Compares the tree that a student wrote with the expected tree, up to the names of bound variables.

use super::{Ast, Binder, NodeKind, Scope, SubtermPath};

/// Returns whether `written` is a way to write `expected`.
pub fn matches(written: &Ast, expected: &Ast) -> bool {
    Comparison::new(written, expected).next().is_none()
}

/// An iterator over the outermost places at which two trees differ, from left to right.
pub struct Comparison {
    waiting: Vec<NodePair>,
    /// Every pair of equal nodes that has been met, each before its children.
    ancestors: Vec<Ancestor>,
    /// The number of pairs of nodes that have been found equal so far.
    pub equal_nodes: usize,
    /// Whether the two trees have given any bound variable different names so far.
    pub renames_a_variable: bool,
}

pub struct Difference {
    pub written: Ast,
    pub expected: Ast,
    pub path: SubtermPath,
    /// The names that the student has bound around this place.
    pub scope: Scope,
}

struct NodePair {
    written: Ast,
    expected: Ast,
    parent: Option<Parent>,
}

#[derive(Clone, Copy)]
struct Parent {
    /// An index into the comparison's `ancestors`.
    ancestor: usize,
    child: usize,
}

struct Ancestor {
    parent: Option<Parent>,
    /// The node's binder, with the names that the student wrote.
    binder: Option<Binder>,
}

impl Comparison {
    pub fn new(written: &Ast, expected: &Ast) -> Self {
        let roots = NodePair { written: written.clone(), expected: expected.clone(), parent: None };
        Self { waiting: vec![roots], ancestors: Vec::new(), equal_nodes: 0, renames_a_variable: false }
    }

    /// Returns whether the two nodes are equal. If they are, it queues their children to be compared.
    fn compare(&mut self, pair: &NodePair) -> bool {
        let kind = pair.written.kind();
        if !may_stand_for(&kind, &pair.expected.kind()) {
            return matches!(kind, NodeKind::Free(name) if pair.expected.abbreviations().contains(&name));
        }
        let written = pair.written.children();
        let expected = pair.expected.children();
        if written.len() != expected.len() {
            return false;
        }
        let binder = pair.written.binder();
        if let (Some(written), Some(expected)) = (&binder, pair.expected.binder()) {
            self.renames_a_variable |= written.names != expected.names;
        }
        let ancestor = self.ancestors.len();
        self.ancestors.push(Ancestor { parent: pair.parent, binder });
        for (child, (written, expected)) in written.into_iter().zip(expected).enumerate().rev() {
            self.waiting.push(NodePair { written, expected, parent: Some(Parent { ancestor, child }) });
        }
        true
    }

    fn difference(&self, pair: NodePair) -> Difference {
        let mut path = SubtermPath::new();
        let mut scope = Scope::default();
        for parent in std::iter::successors(pair.parent, |parent| self.ancestors[parent.ancestor].parent) {
            path.push(parent.child);
            if let Some(binder) = &self.ancestors[parent.ancestor].binder
                && parent.child >= binder.first_child_in_scope
            {
                scope.0.push(binder.names.clone());
            }
        }
        path.reverse();
        Difference { written: pair.written, expected: pair.expected, path, scope }
    }
}

impl Iterator for Comparison {
    type Item = Difference;

    fn next(&mut self) -> Option<Difference> {
        while let Some(pair) = self.waiting.pop() {
            if !self.compare(&pair) {
                return Some(self.difference(pair));
            }
            self.equal_nodes += 1;
        }
        None
    }
}

/// A student may leave out an underline, or the label of a closure's environment, but may not add a wrong one.
fn may_stand_for(written: &NodeKind, expected: &NodeKind) -> bool {
    match (written, expected) {
        (NodeKind::Constant(written), NodeKind::Value(expected)) => written == expected,
        (NodeKind::Closure { environment: None }, NodeKind::Closure { .. }) => true,
        _ => written == expected,
    }
}
