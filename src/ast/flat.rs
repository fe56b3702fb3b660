//! A tree copied into one vector, with a fingerprint for each subterm, so that equal subterms are quick to find.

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
    /// How many nodes its subterm has.
    pub size: usize,
    /// Equal for subterms that are equal up to the names of bound variables.
    pub exact: SubtermHash,
    /// Equal for a subterm and any copy of it that has been moved under other binders. It tells no two bound
    /// variables apart, nor two closures, nor a constant from its value.
    pub loose: SubtermHash,
    /// The loose fingerprint of the subterm once every part of it that has an abbreviation is written so.
    pub abbreviated: SubtermHash,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SubtermHash(u64);

impl FlatTree {
    /// Copies about `max_nodes` nodes at most, those nearest the root.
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

    /// Those of the node's children must have been taken.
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
