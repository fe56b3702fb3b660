//! Stores a syntax tree in one vector. States refer to its nodes by index, so cloning or dropping a state never touches
//! the tree.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use crate::source::{Diagnostic, MAX_NESTING, Span};
use crate::view::{Line, TextKind, say};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone)]
pub struct SyntaxTree<Node> {
    nodes: Vec<Node>,
    spans: Vec<Span>,
    heights: Vec<usize>,
}

impl<Node> Default for SyntaxTree<Node> {
    fn default() -> Self {
        Self { nodes: Vec::new(), spans: Vec::new(), heights: Vec::new() }
    }
}

impl<Node> SyntaxTree<Node> {
    /// Adds a node one level above its children, unless that is too deep.
    pub fn add(&mut self, node: Node, span: Span, children: &[NodeId]) -> Result<NodeId, Diagnostic> {
        let height = children.iter().map(|child| self.heights[child.index()] + 1).max().unwrap_or_default();
        if height > MAX_NESTING {
            return Err(Diagnostic::too_deep(span));
        }
        Ok(self.push(node, span, height))
    }

    /// Adds a node that only puts its children in sequence, which is not nesting.
    pub fn add_sequence(&mut self, node: Node, span: Span, children: &[NodeId]) -> NodeId {
        let height = children.iter().map(|child| self.heights[child.index()]).max().unwrap_or_default();
        self.push(node, span, height)
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter()
    }

    pub fn entries(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        (0..).map(NodeId).zip(&self.nodes)
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.spans[id.index()]
    }

    fn push(&mut self, node: Node, span: Span, height: usize) -> NodeId {
        self.nodes.push(node);
        self.spans.push(span);
        self.heights.push(height);
        NodeId(u32::try_from(self.nodes.len() - 1).unwrap_or(u32::MAX))
    }
}

impl NodeId {
    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl<Node> Index<NodeId> for SyntaxTree<Node> {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl<Node> IndexMut<NodeId> for SyntaxTree<Node> {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}

/// A name that the user chose.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name(Rc<str>);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// A longer name is cut short, since nobody reads it, and printing it at every step would cost more than the step.
const MAX_SHOWN_NAME: usize = 200;

impl From<&Name> for Line {
    fn from(name: &Name) -> Self {
        match name.0.char_indices().nth(MAX_SHOWN_NAME) {
            Some((end, _)) => {
                say!("{}{}", Line::new(TextKind::Name, name.0[..end].to_owned()), Line::new(TextKind::Faint, "…"))
            }
            None => Line::new(TextKind::Name, String::from(&*name.0)),
        }
    }
}
