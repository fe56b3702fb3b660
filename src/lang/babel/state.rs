//! The states of Mini Babel-17's machine.

use super::rules::Step;
use super::value::{Binding, Env, Value};
use crate::lang::common::NodeId;
use crate::machine::Stack;

#[derive(Clone, Default)]
pub struct State {
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub env: Env,
    pub yields: Stack<Value>,
    /// The elements so far of each list literal that is being evaluated.
    pub elements: Stack<Value>,
    pub calls: Stack<Call>,
    pub open_blocks: Stack<OpenBlock>,
    /// The exception that has ended the run. The rest of the state is as the failed step found it.
    pub raised: Option<Step>,
    cells: u64,
    pub closures: u64,
    /// Counts the changes to the environment and the yields that leave their sizes alone.
    pub revision: u64,
}

#[derive(Clone, Default)]
pub enum Focus {
    /// An expression that needs the linear part frozen first.
    Freeze(NodeId),
    /// A constant, a name, a function or `[]`.
    Leaf(NodeId),
    /// With the top frame, it makes up the redex.
    Value(Value),
    /// The top frame is a block with nothing left to run.
    #[default]
    End,
}

/// Each starts with the node that it came from.
#[derive(Clone)]
pub enum Frame {
    /// A block of `owner` that is running the statement before `next`, and its mark in the environment.
    Block {
        owner: NodeId,
        block: NodeId,
        next: u32,
        scope: u32,
    },
    /// A block or loop as an expression, and its mark in the yields.
    Collect(NodeId, usize),
    /// A statement that waits for its expression; for a `for`, with the index of the next element.
    Statement(NodeId, usize),
    /// A `while` whose body is running.
    Again(NodeId),
    /// A `for` whose body is running, with its list and the index of the next element.
    Remaining(NodeId, u32, Value),
    /// A frozen expression, how much was frozen before it, and by which step.
    Thaw(NodeId, usize, u64),
    /// An operator or application that waits for its first operand.
    First(NodeId),
    Second(NodeId, Value),
    /// A list literal, and how many elements it has so far.
    Element(NodeId, usize),
    Return(NodeId),
}

/// A block, or a loop that is an expression, which is gathering yields.
#[derive(Clone, Copy)]
pub struct OpenBlock {
    pub owner: NodeId,
    pub first_yield: usize,
    /// How many calls it lies in.
    pub depth: usize,
}

#[derive(Clone)]
pub struct Call {
    pub node: NodeId,
    pub function: NodeId,
    pub argument: Value,
    pub caller: Env,
}

impl State {
    #[inline(always)]
    pub fn bind(&mut self, binder: NodeId, value: Value) {
        (self.cells, self.revision) = (self.cells + 1, self.revision + 1);
        self.env.bindings.push(Binding { binder, cell: self.cells, value, bound_under: self.env.frozen_at });
    }

    #[inline(always)]
    pub fn gather_yields(&mut self, owner: NodeId) {
        self.open_blocks.push(OpenBlock { owner, first_yield: self.yields.len(), depth: self.calls.len() });
    }

    #[cold]
    pub fn raise(&mut self, exception: Step, focus: Focus) -> Step {
        (self.raised, self.focus) = (Some(exception), focus);
        exception
    }

    /// The node that the redex came from.
    pub fn node(&self) -> Option<NodeId> {
        match self.focus {
            Focus::Freeze(node) | Focus::Leaf(node) => Some(node),
            Focus::Value(_) | Focus::End => self.frames.top().map(Frame::node),
        }
    }
}

impl Frame {
    #[inline(always)]
    pub fn node(&self) -> NodeId {
        let (Self::Block { owner: node, .. }
        | Self::Collect(node, _)
        | Self::Statement(node, _)
        | Self::Again(node)
        | Self::Remaining(node, ..)
        | Self::Thaw(node, ..)
        | Self::First(node)
        | Self::Second(node, _)
        | Self::Element(node, _)
        | Self::Return(node)) = self;
        *node
    }
}
