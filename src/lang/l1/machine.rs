//! The slides' `eval`, one case at a time.
//!
//! The program's expressions are taken in order. The frames are the compound expressions around the
//! focus, and the values of their finished parts lie on one stack.

use std::rc::Rc;

use super::primitive::{self, Datum};
use super::rules::{STEPS, Step};
use super::syntax::{Exp, Syntax};
use crate::lang::common::{Made, NodeId};
use crate::machine::{Check, Fingerprint, Halt, Machine, Profile, Rule, RuleId, Slots, Stack, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct L1 {
    pub syntax: Rc<Syntax>,
}

#[derive(Clone)]
pub struct State {
    /// Which of the program's expressions is being evaluated.
    pub index: usize,
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub values: Stack<Value>,
    /// The chain of `extended-env` cells, oldest first.
    pub env: Slots<Value>,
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

pub type Value = Made<Datum>;

impl L1 {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax) }
    }

    /// Gives a value to the innermost frame, and moves to the next redex.
    fn deliver(&self, state: &mut State, value: Value) {
        let Some(Frame { node, done }) = state.frames.pop() else { return state.focus = Focus::Value(value) };
        state.values.push(value);
        match self.syntax.parts(node).get(done + 1) {
            Some(&next) => {
                state.frames.push(Frame { node, done: done + 1 });
                self.descend(state, next);
            }
            None => state.focus = Focus::Ready(node),
        }
    }

    fn descend(&self, state: &mut State, mut node: NodeId) {
        while let Some(&first) = self.syntax.parts(node).first() {
            state.frames.push(Frame { node, done: 0 });
            node = first;
        }
        state.focus = Focus::Atom(node);
    }

    /// Begins the program's next expression, if it has one.
    fn go_on(&self, state: &mut State) -> Option<()> {
        let next = *self.syntax.program.get(state.index + 1)?;
        state.index += 1;
        self.descend(state, next);
        Some(())
    }
}

impl Machine for L1 {
    type State = State;
    type Value = Value;

    const RULES: &'static [Rule] = STEPS;

    fn profile(&self) -> &'static Profile {
        super::LANGUAGE.machine(None)
    }

    fn start(&self) -> State {
        let focus = Focus::Value(Value { kind: Datum::Void, made: 0 });
        let mut state =
            State { index: 0, focus, frames: Stack::default(), values: Stack::default(), env: Slots::default() };
        self.syntax.program.iter().take(1).for_each(|&first| self.descend(&mut state, first));
        state
    }

    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        let new = |kind| Value { kind, made: tick.step };
        let node = match state.focus {
            Focus::Atom(node) | Focus::Ready(node) => node,
            Focus::Value(_) => return self.go_on(state).map(|()| Step::Next.into()).ok_or(Halt::NoRule),
            Focus::Failure(_) => return Err(Halt::NoRule),
        };
        let (rule, value) = match &self.syntax.tree[node] {
            &Exp::Literal(datum @ Datum::Number(_)) => (Step::Num, new(datum)),
            &Exp::Literal(datum @ Datum::Boolean(_)) => (Step::Bool, new(datum)),
            &Exp::Literal(datum) => (Step::PrimOp, new(datum)),
            Exp::Variable(_, found) => match found.and_then(|cell| state.env.get(cell)) {
                Some(value) => (Step::Var, *value),
                None => {
                    state.focus = Focus::Failure(node);
                    return Ok(Step::Failure.into());
                }
            },
            Exp::Define(..) => {
                state.env.push(state.values.pop().ok_or(Halt::NoRule)?);
                if self.go_on(state).is_some() {
                    return Ok(Step::Define.into());
                }
                (Step::Define, new(Datum::Void))
            }
            Exp::Application(parts) => {
                let data: Vec<_> =
                    state.values.split_off(state.values.len() - parts.len()).iter().map(|value| value.kind).collect();
                let (operator, operands) = data.split_first().ok_or(Halt::NoRule)?;
                (Step::Apply, new(primitive::apply(*operator, operands).map_err(|_| Halt::NoRule)?))
            }
        };
        self.deliver(state, value);
        Ok(rule.into())
    }

    fn depth(&self, state: &State) -> usize {
        state.frames.len()
    }

    /// A primitive is applied in one step, and L1 has no other procedures.
    fn calls(&self, _: &State) -> usize {
        0
    }

    fn place(&self, state: &State) -> Option<Span> {
        Some(self.syntax.tree.span(match state.focus {
            Focus::Atom(node) | Focus::Ready(node) | Focus::Failure(node) => node,
            Focus::Value(_) => {
                *self.syntax.program.get(state.index).filter(|_| state.index + 1 < self.syntax.program.len())?
            }
        }))
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.env.len() as u64, 0, 0])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        let cells = self.syntax.definitions.iter().zip(state.env.iter());
        cells.rev().find(|(definition, _)| definition.name.as_str() == name).map(|(_, value)| *value)
    }

    fn check(&self) -> &Check {
        &Check::SyntaxOnly
    }
}
