//! L1's expressions.

use std::rc::Rc;

use super::primitive::ValueKind;
use crate::lang::common::{Name, NodeId, SyntaxTree};
use crate::source::Source;

pub struct Syntax {
    pub source: Rc<Source>,
    pub tree: SyntaxTree<Exp>,
    pub program: Vec<NodeId>,
    /// One for each `define`, in order. That is also the order of the environment's cells.
    pub definitions: Vec<Definition>,
}

pub enum Exp {
    /// A number, a boolean or a primitive.
    Literal(ValueKind),
    /// With the definition that a lookup will find.
    Variable(Name, Option<usize>),
    Define(Name, NodeId),
    /// The operator, and then the operands.
    Application(Vec<NodeId>),
}

pub struct Definition {
    pub name: Name,
    pub node: NodeId,
    /// The next definition of the same name.
    pub shadowed_by: Option<usize>,
}

impl Syntax {
    /// What must be evaluated before a compound expression takes its own step.
    pub fn parts(&self, node: NodeId) -> &[NodeId] {
        match &self.tree[node] {
            Exp::Define(_, value) => std::slice::from_ref(value),
            Exp::Application(parts) => parts,
            Exp::Literal(_) | Exp::Variable(..) => &[],
        }
    }
}
