//! Copies a tree into one vector, with hashes for each subterm, so that equal subterms are quick to find.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::{Ast, NodeKind};

/// The nodes in breadth-first order, so the root is first, and each node's children lie together after it.
pub struct FlatTree {
    pub nodes: Vec<FlatNode>,
}

pub struct FlatNode {
    pub node: Ast,
    pub kind: NodeKind,
    pub children: Range<usize>,
    /// The number of nodes in this node's subterm.
    pub size: usize,
    /// A hash that is equal for subterms that are equal up to the names of bound variables.
    pub exact: SubtermHash,
    /// A hash that is equal for a subterm and any copy of it that has been moved under other binders. It does not
    /// distinguish two bound variables, two closures, or a constant from its value.
    pub loose: SubtermHash,
    /// The loose hash that the subterm has once each part with an abbreviation is replaced by that abbreviation.
    pub abbreviated: SubtermHash,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SubtermHash(u64);

impl FlatTree {
    /// Copies the nodes nearest the root, up to about `max_nodes` of them.
    pub fn new(root: &Ast, max_nodes: usize) -> Self {
        let mut nodes = vec![FlatNode::new(root.clone())];
        let mut next = 0;
        while next < nodes.len() && nodes.len() < max_nodes {
            let first_child = nodes.len();
            nodes.extend(nodes[next].node.children().into_iter().map(FlatNode::new));
            nodes[next].children = first_child..nodes.len();
            next += 1;
        }
        let mut tree = Self { nodes };
        for index in (0..tree.nodes.len()).rev() {
            tree.compute_hashes(index);
        }
        tree
    }

    pub fn root(&self) -> &FlatNode {
        &self.nodes[0]
    }

    /// Computes a node's size and hashes. Those of its children must already have been computed.
    fn compute_hashes(&mut self, index: usize) {
        let node = &self.nodes[index];
        let children = &self.nodes[node.children.clone()];
        let size = 1 + children.iter().map(|child| child.size).sum::<usize>();
        let exact = SubtermHash::of(&node.kind, children.iter().map(|child| child.exact));
        let (loose_kind, children) = match &node.kind {
            NodeKind::Bound { .. } => (NodeKind::Bound { distance: 0, index: 0 }, children),
            NodeKind::Closure { .. } => (NodeKind::Closure { environment: None }, &[][..]),
            NodeKind::Value(constant) => (NodeKind::Constant(constant.clone()), children),
            kind => (kind.clone(), children),
        };
        let loose = SubtermHash::of(&loose_kind, children.iter().map(|child| child.loose));
        let abbreviated = match node.node.abbreviations().into_iter().next() {
            Some(name) => SubtermHash::of(&NodeKind::Free(name), std::iter::empty()),
            None => SubtermHash::of(&loose_kind, children.iter().map(|child| child.abbreviated)),
        };
        let node = &mut self.nodes[index];
        node.size = size;
        node.exact = exact;
        node.loose = loose;
        node.abbreviated = abbreviated;
    }
}

impl FlatNode {
    fn new(node: Ast) -> Self {
        let none = SubtermHash::default();
        Self { kind: node.kind(), node, children: 0..0, size: 1, exact: none, loose: none, abbreviated: none }
    }
}

impl SubtermHash {
    fn of(kind: &NodeKind, children: impl Iterator<Item = Self>) -> Self {
        let mut hasher = DefaultHasher::new();
        kind.hash(&mut hasher);
        for child in children {
            child.hash(&mut hasher);
        }
        Self(hasher.finish())
    }
}
