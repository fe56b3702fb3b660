//! Defines the states of L1's machine, and the moves to the next redex, which are not steps.
//!
//! The top-level expressions are evaluated in order. The focus is the next redex. The frames are the compound
//! expressions around the focus, and the values of their evaluated parts are on one stack.

use super::primitive::ValueKind;
use super::syntax::Syntax;
use crate::lang::common::{DivisionByZero, NodeId, ValueWithOrigin};
use crate::machine::{Slots, Stack};

#[derive(Clone)]
pub struct State {
    /// The index of the top-level expression that is being evaluated.
    pub index: usize,
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub values: Stack<Value>,
    /// The chain of `extended-env` cells, oldest first.
    pub env: Slots<Value>,
    /// The latest division by zero, if there has been one.
    pub division_by_zero: Option<DivisionByZero>,
}

#[derive(Clone, Copy)]
pub enum Focus {
    /// A literal or a variable.
    Atom(NodeId),
    /// A compound expression whose parts are all on the stack of values.
    Ready(NodeId),
    /// The value of a top-level expression.
    Value(Value),
    /// A variable whose lookup failed.
    Failure(NodeId),
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub node: NodeId,
    /// The number of the expression's parts that have been evaluated.
    pub done: usize,
}

pub type Value = ValueWithOrigin<ValueKind>;

impl State {
    pub fn initial(syntax: &Syntax) -> Self {
        let focus = Focus::Value(Value { kind: ValueKind::Void, made_at: 0 });
        let mut state = Self {
            index: 0,
            focus,
            frames: Stack::default(),
            values: Stack::default(),
            env: Slots::default(),
            division_by_zero: None,
        };
        if let Some(&first) = syntax.program.first() {
            state.evaluate(syntax, first);
        }
        state
    }

    /// Gives a value to the innermost frame.
    pub fn give(&mut self, syntax: &Syntax, value: Value) {
        let Some(Frame { node, done }) = self.frames.pop() else {
            self.focus = Focus::Value(value);
            return;
        };
        self.values.push(value);
        match syntax.parts(node).get(done + 1) {
            Some(&next) => {
                self.frames.push(Frame { node, done: done + 1 });
                self.evaluate(syntax, next);
            }
            None => self.focus = Focus::Ready(node),
        }
    }

    fn evaluate(&mut self, syntax: &Syntax, mut node: NodeId) {
        while let Some(&first) = syntax.parts(node).first() {
            self.frames.push(Frame { node, done: 0 });
            node = first;
        }
        self.focus = Focus::Atom(node);
    }

    pub fn is_at_last_expression(&self, syntax: &Syntax) -> bool {
        self.index + 1 >= syntax.program.len()
    }

    /// Starts the next top-level expression. If there is none, `last` becomes the program's value.
    pub fn start_next_expression(&mut self, syntax: &Syntax, last: Value) {
        match syntax.program.get(self.index + 1) {
            Some(&next) => {
                self.index += 1;
                self.evaluate(syntax, next);
            }
            None => self.focus = Focus::Value(last),
        }
    }

    /// Pops the values of an application's parts, and returns them with the operator first.
    pub fn pop_parts(&mut self, count: usize) -> Vec<ValueKind> {
        self.values.split_off(self.values.len() - count).iter().map(|value| value.kind).collect()
    }

    /// Returns the values of the redex's parts, or nothing if the redex is not compound.
    pub fn ready_values(&self, syntax: &Syntax) -> Vec<Value> {
        let Focus::Ready(node) = self.focus else { return Vec::new() };
        let mut values: Vec<_> = self.values.iter().take(syntax.parts(node).len()).copied().collect();
        values.reverse();
        values
    }
}
