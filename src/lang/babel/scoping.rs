//! Holds what the well-formedness check finds out about a program's names, which the machine and the view then read.

use std::collections::{HashMap, HashSet};

use crate::lang::common::NodeId;
use crate::source::Span;

#[derive(Default)]
pub struct Scoping {
    /// The names and assignments that raise Illformed when they are reached.
    pub errors: HashMap<NodeId, ScopeError>,
    pub first_error: Option<NodeId>,
    /// For each binder, the text in which its name is bound.
    pub regions: HashMap<NodeId, Span>,
    /// The spans of the expressions that freeze at least one linear name.
    pub freezing: Vec<Span>,
    /// For each block, the binders in it that shadow a name from outside it.
    pub shadowing: HashMap<NodeId, Vec<NodeId>>,
    /// The functions with no name in scope to capture.
    pub outermost_functions: HashSet<NodeId>,
}

impl Scoping {
    pub fn shadowing_in(&self, block: NodeId) -> &[NodeId] {
        self.shadowing.get(&block).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone, Copy)]
pub enum ScopeError {
    Unbound { inside_its_own_val: bool },
    Frozen { by: NodeId, binder: NodeId },
}
