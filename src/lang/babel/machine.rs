//! A small-step machine with the results of the paper's interpreter.
//!
//! The focus is what is worked on next, and the frames are what waits for it: statements, open
//! blocks, operators, freezes and calls. All open blocks keep their yields on one stack, each from
//! its own mark, so splicing them into the block around moves nothing.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rules::{STEPS, Step};
use super::state::{Call, Focus, Frame, State};
use super::syntax::{Node, Syntax};
use super::value::{Closure, Kind, Value};
use crate::lang::common::{Int, NodeId, Operator, Rounding, Scalar};
use crate::machine::{Check, Fingerprint, Halt, Machine, Profile, Rule, RuleId, Shared, Tick};
use crate::source::{Span, deeper};

#[derive(Clone)]
pub struct Babel {
    pub syntax: Rc<Syntax>,
    check: Rc<OnceCell<Check>>,
}

impl Babel {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax), check: Rc::default() }
    }

    /// The steps of `eval_st`, once the statement's expression is a value.
    /// One that fails gives its exception, and the value back.
    #[inline(always)]
    fn execute(&self, state: &mut State, node: NodeId, index: usize, value: Value) -> Result<Step, (Step, Value)> {
        let rule = match (&self.syntax.tree[node], &value.kind) {
            (Node::Val(..), _) => {
                state.bind(node, value);
                Step::Bind
            }
            (Node::Assign(variable, _), _) => {
                let slot = variable.slot.filter(|slot| *slot >= state.env.frozen);
                let Some(binding) = slot.and_then(|slot| state.env.bindings.get_mut(slot)) else {
                    return Err((Step::Illformed, value));
                };
                (binding.value, state.revision) = (value, state.revision + 1);
                Step::Rebind
            }
            (Node::Yield(_), _) => {
                state.yields.push(value);
                state.revision += 1;
                Step::Yield
            }
            (&Node::If(_, yes, no), &Kind::Scalar(Scalar::Bool(truth))) => {
                if let Some(block) = if truth { Some(yes) } else { no } {
                    self.open(state, node, block);
                }
                if truth { Step::IfTrue } else { Step::IfFalse }
            }
            (&Node::While(_, body), Kind::Scalar(Scalar::Bool(true))) => {
                state.frames.push(Frame::Again(node));
                self.open(state, node, body);
                Step::WhileTrue
            }
            (Node::While(..), Kind::Scalar(Scalar::Bool(false))) => Step::WhileFalse,
            (&Node::For(_, _, body), Kind::List(list)) => match list.get(index).cloned() {
                Some(element) => {
                    state.frames.push(Frame::Remaining(node, index as u32 + 1, value));
                    self.open(state, node, body);
                    state.bind(node, element);
                    Step::ForNext
                }
                None => Step::ForDone,
            },
            _ => return Err((Step::TypeError, value)),
        };
        self.go_on(state);
        Ok(rule)
    }

    /// The end of `eval_b`, and `eval_e` on a block.
    fn close(&self, state: &mut State, tick: &mut Tick) -> Step {
        if let Some(&Frame::Block { scope, .. }) = state.frames.top() {
            state.frames.discard_inert();
            state.env.bindings.truncate(scope as usize);
            state.open_blocks.pop();
        }
        match state.frames.top() {
            Some(&Frame::Collect(node, mark)) => {
                state.frames.discard_inert();
                if self.syntax.is_loop(node) {
                    state.open_blocks.pop();
                }
                let single = (state.yields.len() == mark + 1).then(|| state.yields.pop()).flatten();
                let value = single.unwrap_or_else(|| list(state.yields.split_off(mark), tick));
                self.deliver(state, value);
                return Step::Collect;
            }
            Some(&Frame::Again(node)) => {
                state.frames.discard_inert();
                self.begin(state, node);
            }
            Some(&Frame::Remaining(node, next, ref list)) => {
                state.focus = Focus::Value(list.clone());
                state.frames.pop();
                state.frames.push(Frame::Statement(node, next as usize));
            }
            _ => self.go_on(state),
        }
        Step::Leave
    }

    /// The steps of `eval_simple` that need no operand.
    #[inline(always)]
    fn evaluate(&self, state: &mut State, leaf: NodeId, tick: &mut Tick) -> Step {
        let new = |kind| Value { kind, made: tick.step };
        let (rule, value) = match &self.syntax.tree[leaf] {
            Node::Constant(scalar) => (Step::Constant, new(Kind::Scalar(scalar.clone()))),
            Node::Name(variable) => match variable.slot.and_then(|slot| state.env.bindings.get(slot)) {
                Some(binding) => (Step::Lookup, binding.value.clone()),
                None => return state.raise(Step::Illformed, Focus::Leaf(leaf)),
            },
            Node::Function(..) => {
                state.closures += 1;
                let closure = Closure {
                    function: leaf,
                    captured: state.env.bindings.clone(),
                    frozen_at: state.env.frozen_at,
                    label: state.closures,
                };
                (Step::Closure, new(Kind::Closure(Shared::new(closure))))
            }
            _ => (Step::List, list(Vec::new(), tick)),
        };
        self.deliver(state, value);
        rule
    }

    /// The steps whose redex is the top frame around a value.
    #[inline(always)]
    fn reduce(&self, state: &mut State, value: Value, tick: &mut Tick) -> Result<Step, Halt> {
        let frame = state.frames.top().ok_or(Halt::NoRule)?;
        let (rule, result) = match frame {
            &Frame::Statement(node, index) => {
                state.frames.discard_inert();
                return Ok(self.execute(state, node, index, value).unwrap_or_else(|(exception, value)| {
                    state.frames.push(Frame::Statement(node, index));
                    state.raise(exception, Focus::Value(value))
                }));
            }
            &Frame::Thaw(_, frozen, frozen_at) => {
                state.frames.discard_inert();
                (state.env.frozen, state.env.frozen_at) = (frozen, frozen_at);
                (Step::Thaw, value)
            }
            Frame::Return(_) => {
                state.frames.discard_inert();
                (state.env, state.revision) = (state.calls.pop().ok_or(Halt::NoRule)?.caller, state.revision + 1);
                (Step::Return, value)
            }
            &Frame::Element(_, count) => {
                state.frames.discard_inert();
                state.elements.push(value);
                (Step::List, list(state.elements.split_off(state.elements.len() - count - 1), tick))
            }
            &Frame::Second(node, Value { kind: Kind::Closure(ref closure), .. })
                if matches!(self.syntax.tree[node], Node::Apply(..)) =>
            {
                let Node::Function(_, body) = self.syntax.tree[closure.function] else { return Err(Halt::NoRule) };
                let callee = closure.env();
                let (function, caller) = (closure.function, std::mem::replace(&mut state.env, callee));
                state.calls.push_with(|| Call { node, function, argument: value.clone(), caller });
                state.frames.top_mut().into_iter().for_each(|top| *top = Frame::Return(node));
                state.bind(function, value);
                self.enter(state, body);
                return Ok(Step::Apply);
            }
            _ => match self.operate(frame, &value, tick)? {
                Some(scalar) => {
                    state.frames.pop();
                    (Step::Operate, Value { kind: Kind::Scalar(scalar), made: tick.step })
                }
                None => return Ok(state.raise(Step::TypeError, Focus::Value(value))),
            },
        };
        self.deliver(state, result);
        Ok(rule)
    }

    /// `None` is a TypeError.
    #[inline(always)]
    fn operate(&self, frame: &Frame, right: &Value, tick: &mut Tick) -> Result<Option<Scalar>, Halt> {
        match (&self.syntax.tree[frame.node()], frame, &right.kind) {
            (
                Node::Operation(operator, ..),
                Frame::Second(_, Value { kind: Kind::Scalar(Scalar::Int(a)), .. }),
                Kind::Scalar(Scalar::Int(b)),
            ) => operator.apply(a, b, Rounding::Euclidean, tick),
            (&Node::Operation(operator @ (Operator::Equal | Operator::Unequal), ..), Frame::Second(_, left), _) => {
                Ok(left
                    .kind
                    .equals(&right.kind, tick)?
                    .map(|are_equal| Scalar::Bool(are_equal == (operator == Operator::Equal))))
            }
            (Node::Negation(_), _, Kind::Scalar(Scalar::Int(n))) => {
                Operator::Sub.apply(&Int::ZERO, n, Rounding::Euclidean, tick)
            }
            _ => Ok(None),
        }
    }

    // What follows only moves to the next redex, which is not a step.

    #[inline(always)]
    fn deliver(&self, state: &mut State, value: Value) {
        let Some(top) = state.frames.top_mut() else { return state.focus = Focus::Value(value) };
        match *top {
            Frame::First(node) => match self.syntax.tree[node] {
                Node::Apply(_, second) | Node::Operation(_, _, second) => {
                    *top = Frame::Second(node, value);
                    self.descend(state, second);
                }
                _ => state.focus = Focus::Value(value),
            },
            Frame::Element(node, count) if count + 1 < self.syntax.members(node).len() => {
                *top = Frame::Element(node, count + 1);
                state.elements.push(value);
                self.descend(state, self.syntax.members(node)[count + 1]);
            }
            _ => state.focus = Focus::Value(value),
        }
    }

    /// `eval_e`
    #[inline(always)]
    fn enter(&self, state: &mut State, expr: NodeId) {
        match state.env.has_linear_part() && !matches!(self.syntax.tree[expr], Node::Collect(_)) {
            true => state.focus = Focus::Freeze(expr),
            false => self.descend(state, expr),
        }
    }

    /// Goes into an expression that needs no freeze, or has had it.
    fn descend(&self, state: &mut State, mut expr: NodeId) {
        loop {
            expr = match &self.syntax.tree[expr] {
                &(Node::Apply(first, _) | Node::Operation(_, first, _) | Node::Negation(first)) => {
                    state.frames.push_with(|| Frame::First(expr));
                    first
                }
                Node::List(elements) if !elements.is_empty() => {
                    state.frames.push(Frame::Element(expr, 0));
                    elements[0]
                }
                &Node::Collect(statement) => {
                    state.frames.push_with(|| Frame::Collect(statement, state.yields.len()));
                    if self.syntax.is_loop(statement) {
                        state.gather_yields(expr);
                    }
                    return deeper(|| self.begin(state, statement));
                }
                _ => return state.focus = Focus::Leaf(expr),
            };
        }
    }

    fn begin(&self, state: &mut State, statement: NodeId) {
        match self.syntax.tree[statement] {
            Node::Begin(block) => {
                self.open(state, statement, block);
                deeper(|| self.go_on(state));
            }
            Node::Val(_, expr) | Node::Assign(_, expr) | Node::Yield(expr) => {
                state.frames.push_with(|| Frame::Statement(statement, 0));
                self.enter(state, expr);
            }
            // A condition is frozen even when it is a block.
            Node::If(expr, ..) | Node::While(expr, _) | Node::For(_, expr, _) => {
                state.frames.push_with(|| Frame::Statement(statement, 0));
                if state.env.has_linear_part() { state.focus = Focus::Freeze(expr) } else { self.descend(state, expr) }
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn open(&self, state: &mut State, owner: NodeId, block: NodeId) {
        state.frames.push_with(|| Frame::Block { owner, block, next: 0, scope: state.env.bindings.len() as u32 });
        state.gather_yields(owner);
    }

    /// Begins the next statement of the block on top, if it has one.
    fn go_on(&self, state: &mut State) {
        if let Some(Frame::Block { block, next, .. }) = state.frames.top_mut()
            && let Some(&statement) = self.syntax.members(*block).get(*next as usize)
        {
            *next += 1;
            return self.begin(state, statement);
        }
        state.focus = Focus::End;
    }
}

fn list(elements: Vec<Value>, tick: &mut Tick) -> Value {
    tick.work += elements.len() as u64;
    Value { kind: Kind::List(Shared::new(elements.into())), made: tick.step }
}

impl Machine for Babel {
    type State = State;
    type Value = Value;

    const RULES: &'static [Rule] = STEPS;

    fn profile(&self) -> &'static Profile {
        super::LANGUAGE.machine(None)
    }

    fn start(&self) -> State {
        let mut state = State::default();
        self.descend(&mut state, self.syntax.root);
        state
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        let rule = match std::mem::replace(&mut state.focus, Focus::End) {
            _ if state.raised.is_some() => return Err(Halt::NoRule),
            Focus::Value(value) => self.reduce(state, value, tick)?,
            Focus::End => self.close(state, tick),
            Focus::Freeze(expr) => {
                let frozen = std::mem::replace(&mut state.env.frozen, state.env.bindings.len());
                let frozen_at = std::mem::replace(&mut state.env.frozen_at, tick.step);
                state.frames.push_with(|| Frame::Thaw(expr, frozen, frozen_at));
                self.descend(state, expr);
                Step::Freeze
            }
            Focus::Leaf(leaf) => self.evaluate(state, leaf, tick),
        };
        Ok(rule.into())
    }

    fn depth(&self, state: &State) -> usize {
        state.calls.len()
    }

    fn calls(&self, state: &State) -> usize {
        state.calls.len()
    }

    fn place(&self, state: &State) -> Option<Span> {
        let node = state.node()?;
        let span = self.syntax.tree.span(node);
        Some(match (&state.focus, &self.syntax.tree[node]) {
            (Focus::End, _) if self.syntax.is_program(node) => Span::new(span.end(), span.end()),
            (Focus::End, _) => Span::new(span.end().saturating_sub("end".len()), span.end()),
            (Focus::Value(_), &(Node::If(head, ..) | Node::While(head, _) | Node::For(_, head, _))) => {
                Span::new(span.start(), self.syntax.tree.span(head).end())
            }
            _ => span,
        })
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.revision, state.env.bindings.len() as u64, state.env.frozen as u64])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        let is_it = |binder| self.syntax.bound_name(binder).is_some_and(|bound| bound.as_str() == name);
        state.env.bindings.iter().rev().find(|binding| is_it(binding.binder)).map(|binding| binding.value.clone())
    }

    fn check(&self) -> &Check {
        self.check.get_or_init(|| super::check::check(&self.syntax))
    }
}
