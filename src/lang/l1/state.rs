//! The states of L1's machine. The program's expressions are taken in order. The frames are the compound
//! expressions around the focus, and the values of their finished parts lie on one stack.
//! Moving to the next redex is not a step.

use super::primitive::ValueKind;
use super::syntax::Syntax;
use crate::lang::common::{DivisionByZero, NodeId, ValueWithOrigin};
use crate::machine::{Slots, Stack};

#[derive(Clone)]
pub struct State {
    /// Which of the program's expressions is being evaluated.
    pub index: usize,
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub values: Stack<Value>,
    /// The chain of `extended-env` cells, oldest first.
    pub env: Slots<Value>,
    /// The latest, if there has been one.
    pub division_by_zero: Option<DivisionByZero>,
}

#[derive(Clone, Copy)]
pub enum Focus {
    /// A literal or a variable.
    Atom(NodeId),
    /// A compound expression whose parts are all on the stack of values.
    Ready(NodeId),
    /// One of the program's own expressions has its value.
    Value(Value),
    /// This variable was not found.
    Failure(NodeId),
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub node: NodeId,
    /// How many of its parts are values.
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

    /// Begins the program's next expression. After the last, the program has the value `last`.
    pub fn start_next_expression(&mut self, syntax: &Syntax, last: Value) {
        match syntax.program.get(self.index + 1) {
            Some(&next) => {
                self.index += 1;
                self.evaluate(syntax, next);
            }
            None => self.focus = Focus::Value(last),
        }
    }

    /// Removes the values of an application's parts, the operator first.
    pub fn pop_parts(&mut self, count: usize) -> Vec<ValueKind> {
        self.values.split_off(self.values.len() - count).iter().map(|value| value.kind).collect()
    }

    /// The values of the redex's parts, if it is compound.
    pub fn ready_values(&self, syntax: &Syntax) -> Vec<Value> {
        let Focus::Ready(node) = self.focus else { return Vec::new() };
        let mut values: Vec<_> = self.values.iter().take(syntax.parts(node).len()).copied().collect();
        values.reverse();
        values
    }
}
