//! Defines MinML's states ⟨code, ρ, κ⟩. The code is kept split as E[redex], as Lemma 4.1 of Sabry's note allows.
//!
//! E is a list of frames, and κ shares that list: a `Saved` frame marks each call and holds the caller's ρ, and the
//! frames below it, down to the next `Saved`, are the caller's E. Moving to the next redex is not a step.

use super::syntax::{Expr, Syntax};
use super::value::{Closure, Env, Extension, Frame, Value, ValueKind};
use crate::lang::common::NodeId;
use crate::machine::{Shared, Stack};

#[derive(Clone)]
pub struct State {
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub env: Env,
    /// The length of κ.
    pub depth: usize,
    /// How many environments have been made by calls. The next one takes its label from this count.
    environment_count: u64,
    /// How many of the steps so far were reductions: primitives, choices of a branch and calls.
    pub reductions: u64,
}

#[derive(Clone)]
pub enum Focus {
    /// A constant, a variable or a `fun`, which is the redex.
    Leaf(NodeId),
    /// A value, which together with the top frame makes up the redex.
    Value(Value),
}

impl State {
    /// Returns the initial state ⟨e, ∅, []⟩.
    pub fn initial(syntax: &Syntax) -> Self {
        let focus = Focus::Leaf(syntax.root);
        let mut state =
            Self { focus, frames: Stack::default(), env: None, depth: 0, environment_count: 0, reductions: 0 };
        state.evaluate(syntax, syntax.root);
        state
    }

    /// Takes the focus out and leaves a placeholder, which the step must replace.
    #[inline(always)]
    pub fn take_focus(&mut self) -> Focus {
        std::mem::replace(&mut self.focus, Focus::Leaf(NodeId::default()))
    }

    /// Fills the hole with an expression, giving E[e], and moves to the next redex.
    #[inline(always)]
    pub fn evaluate(&mut self, syntax: &Syntax, mut node: NodeId) {
        loop {
            node = match syntax.tree[node] {
                Expr::Primitive { operator, left, right } => {
                    self.frames.push(Frame::Left { node, operator, right });
                    left
                }
                Expr::If { test, yes, no } => {
                    self.frames.push(Frame::Test { node, yes, no });
                    test
                }
                Expr::Apply { function, argument } => {
                    self.frames.push(Frame::Function { node, argument });
                    function
                }
                Expr::Num(_) | Expr::Var(..) | Expr::Bool(_) | Expr::Fun(_) => break,
            };
        }
        self.focus = Focus::Leaf(node);
    }

    /// Fills the hole with a value, giving E[v], and moves to the next redex.
    #[inline(always)]
    pub fn plug(&mut self, syntax: &Syntax, value: Value) {
        match self.frames.top_mut() {
            // o(DivZero, e) is a redex as it stands.
            Some(top @ &mut Frame::Left { node, operator, right }) if !matches!(value.kind, ValueKind::DivZero(_)) => {
                *top = Frame::Right { node, operator, left: value };
                self.evaluate(syntax, right);
            }
            Some(top @ &mut Frame::Function { node, argument }) => {
                *top = Frame::Argument { node, function: value };
                self.evaluate(syntax, argument);
            }
            _ => self.focus = Focus::Value(value),
        }
    }

    /// Makes the environment ρ′[x := argument, f := closure], with a new label.
    #[inline(always)]
    pub fn extended(&mut self, closure: Shared<Closure>, argument: Value, made_at: u64) -> Env {
        self.environment_count += 1;
        Some(Shared::new(Extension { closure, argument, label: self.environment_count, made_at }))
    }

    /// Pushes (E, ρ), and goes on in `env` with an empty context.
    #[inline(always)]
    pub fn push_record(&mut self, call: NodeId, env: Env) {
        self.depth += 1;
        let caller = std::mem::replace(&mut self.env, env);
        self.frames.push(Frame::Saved { node: call, env: caller, number: self.depth });
    }

    pub fn result(&self) -> Option<&Value> {
        self.operands()[1].filter(|_| self.frames.top().is_none())
    }

    /// Returns the redex's values: first the value that the top frame holds, then the value in focus.
    pub fn operands(&self) -> [Option<&Value>; 2] {
        match (&self.focus, self.frames.top()) {
            (Focus::Leaf(_), _) => [None, None],
            (Focus::Value(value), Some(Frame::Right { left: held, .. } | Frame::Argument { function: held, .. })) => {
                [Some(held), Some(value)]
            }
            (Focus::Value(value), _) => [None, Some(value)],
        }
    }

    /// Returns the value that the last step produced, which may since have moved from the focus into a frame. The
    /// result is meaningful only after a step that produces a value.
    pub fn newest_value(&self) -> Option<&Value> {
        self.operands()[1].or_else(|| {
            self.frames.iter().take_while(|frame| !frame.is_saved()).find_map(|frame| match frame {
                Frame::Right { left: held, .. } | Frame::Argument { function: held, .. } => Some(held),
                _ => None,
            })
        })
    }
}
