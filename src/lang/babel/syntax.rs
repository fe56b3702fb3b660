//! Mini Babel-17's statements and expressions.

use std::rc::Rc;

use super::check::Scoping;
use crate::lang::common::{Disambiguator, Name, NodeId, Operator, Scalar, SyntaxTree};
use crate::source::Source;

pub struct Syntax {
    pub source: Rc<Source>,
    pub tree: SyntaxTree<Node>,
    /// The program, as a `begin` block that is an expression.
    pub root: NodeId,
    pub scoping: Scoping,
    /// The functions that capture nothing and share a parameter, and the blocks that share a keyword and a line.
    pub disambiguator: Disambiguator,
    pub has_calls: bool,
}

#[derive(Clone)]
pub enum Node {
    Block(Rc<[NodeId]>),

    Val(Name, NodeId),
    Assign(Variable, NodeId),
    Yield(NodeId),
    Begin(NodeId),
    If {
        test: NodeId,
        yes: NodeId,
        no: Option<NodeId>,
    },
    While(NodeId, NodeId),
    For {
        name: Name,
        list: NodeId,
        body: NodeId,
    },

    /// One of the last four, as an expression. Every other expression is simple.
    Collect(NodeId),
    Constant(Scalar),
    Name(Variable),
    Function(Name, NodeId),
    Apply(NodeId, NodeId),
    Operation(Operator, NodeId, NodeId),
    Negation(NodeId),
    List(Rc<[NodeId]>),
}

#[derive(Clone)]
pub struct Variable {
    pub name: Name,
    /// Its place among the bindings in scope, counted from the oldest.
    pub slot: Option<usize>,
}

impl Node {
    /// The word with which a `b` begins.
    pub fn block_keyword(&self) -> Option<&'static str> {
        match self {
            Self::Begin(_) => Some("begin"),
            Self::If { .. } => Some("if"),
            Self::While(..) => Some("while"),
            Self::For { .. } => Some("for"),
            _ => None,
        }
    }
}

impl Syntax {
    /// A block's statements, or a list's elements.
    #[inline]
    pub fn members(&self, id: NodeId) -> &[NodeId] {
        if let Node::Block(members) | Node::List(members) = &self.tree[id] { members } else { &[] }
    }

    /// The name that a `val`, a `for` or a function binds.
    pub fn bound_name(&self, binder: NodeId) -> Option<&Name> {
        if let Node::Val(name, _) | Node::For { name, .. } | Node::Function(name, _) = &self.tree[binder] {
            Some(name)
        } else {
            None
        }
    }

    pub fn variable(&self, id: NodeId) -> Option<&Variable> {
        if let Node::Name(variable) | Node::Assign(variable, _) = &self.tree[id] { Some(variable) } else { None }
    }

    pub fn is_loop(&self, id: NodeId) -> bool {
        matches!(self.tree[id], Node::While(..) | Node::For { .. })
    }

    pub fn is_program(&self, id: NodeId) -> bool {
        matches!(self.tree[self.root], Node::Collect(program) if program == id)
    }
}
