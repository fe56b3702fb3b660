//! Implements Mini Babel-17 as a small-step machine, with the results of Obua's interpreter and its order of cases.
//!
//! In the rules, (N, L) is the environment: N is its nonlinear (read-only) part, and L its linear (assignable) part.
//! `state.rs` defines the states, and `focus.rs` moves from one redex to the next.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rules::{STEPS, Step};
use super::state::{Focus, Frame, State};
use super::syntax::{Node, Syntax, Variable};
use super::value::{FreezeBoundary, Value, ValueKind};
use crate::lang::common::{Int, NodeId, Operator, Rounding, Scalar};
use crate::machine::{Check, Fingerprint, Halt, Machine, Rule, RuleId, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct Babel {
    pub syntax: Rc<Syntax>,
    check: Rc<OnceCell<Check>>,
}

impl Babel {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax), check: Rc::default() }
    }

    #[inline(always)]
    fn transition(&self, state: &mut State, tick: &mut Tick) -> Result<Step, Halt> {
        let v = match std::mem::replace(&mut state.focus, Focus::End) {
            Focus::Value(v) => v,
            Focus::End => return self.end_of_block(state, tick),
            Focus::Freeze(expr) => return Ok(self.freeze(state, expr, tick)),
            Focus::Leaf(leaf) => return self.leaf(state, leaf, tick),
        };
        match state.frames.pop() {
            None => Err(Halt::Finished),
            Some(Frame::Statement { node, taken }) => self.statement(state, node, taken, v),
            Some(Frame::Thaw { outer, .. }) => Ok(self.thaw(state, outer, v)),
            Some(Frame::FirstOperand { node }) => self.negation(state, node, v, tick),
            Some(Frame::SecondOperand { node, first }) => match self.syntax.tree[node] {
                Node::Operation(operator, ..) => self.operation(state, node, operator, first, v, tick),
                _ => self.application(state, node, first, v, tick),
            },
            Some(Frame::Return { .. }) => self.leave_call(state, v),
            Some(Frame::Element { done, .. }) => Ok(self.list(state, done, v, tick)),
            Some(Frame::Block { .. } | Frame::Collect { .. } | Frame::WhileBody { .. } | Frame::ForBody { .. }) => {
                Err(Halt::Fault("a block was given a value"))
            }
        }
    }

    /// Implements the paper's `eval_st` and `eval_for`, once the statement's expression is a value.
    #[inline(always)]
    fn statement(&self, state: &mut State, node: NodeId, taken: usize, v: Value) -> Result<Step, Halt> {
        let raise = |state: &mut State, exception, v| {
            state.raise(exception, Some(Frame::Statement { node, taken }), Focus::Value(v))
        };
        let rule = match (&self.syntax.tree[node], &v.kind) {
            // Bind: val x = v, (N, L) ↦ (N - x, L[x → new cell → v])
            (Node::Val(..), _) => {
                state.bind(node, v);
                Step::Bind
            }
            // Rebind: x = v, (N, L) ↦ (N, L) with L(x) := v   if x ∈ L
            (&Node::Assign(Variable { slot: Some(x), .. }, _), _) if state.env.is_linear(x) => {
                state.rebind(x, v, node)?;
                Step::Rebind
            }
            (Node::Assign(..), _) => return Ok(raise(state, Step::Illformed, v)),
            // Yield: yield v ↦ the block's yields, and then v
            (Node::Yield(_), _) => {
                state.add_yield(v);
                Step::Yield
            }
            // If-True: if true then b₁ else b₂ end ↦ begin b₁ end
            (&Node::If { yes, .. }, ValueKind::Scalar(Scalar::Bool(true))) => {
                state.open_block(node, yes);
                Step::IfTrue
            }
            // If-False: if false then b₁ else b₂ end ↦ begin b₂ end
            (&Node::If { no, .. }, ValueKind::Scalar(Scalar::Bool(false))) => {
                if let Some(no) = no {
                    state.open_block(node, no);
                }
                Step::IfFalse
            }
            // While-True: while e /* now true */ do b end ↦ begin b end; while e do b end
            (&Node::While(_, body), ValueKind::Scalar(Scalar::Bool(true))) => {
                state.frames.push(Frame::WhileBody { node });
                state.open_block(node, body);
                Step::WhileTrue
            }
            // While-False: while e /* now false */ do b end ↦ nothing
            (Node::While(..), ValueKind::Scalar(Scalar::Bool(false))) => Step::WhileFalse,
            // For-Next: for x in [v, …] do b end ↦ begin b end; for x in […] do b end   with x bound to v
            (&Node::For { body, .. }, ValueKind::List(elements)) if taken < elements.len() => {
                let element = elements[taken].clone();
                state.frames.push(Frame::ForBody { node, taken: taken as u32 + 1, list: v });
                state.open_block(node, body);
                state.bind(node, element);
                Step::ForNext
            }
            // For-Done: for x in [] do b end ↦ nothing
            (Node::For { .. }, ValueKind::List(_)) => Step::ForDone,

            (Node::If { .. } | Node::While(..) | Node::For { .. }, _) => return Ok(raise(state, Step::TypeError, v)),
            _ => return Err(Halt::Fault("an expression was taken for a statement")),
        };
        state.start_next_statement(&self.syntax);
        Ok(rule)
    }

    /// Ends a block, as the paper's `eval_nestedb` and `eval_e` do. The block's own names go out of scope.
    fn end_of_block(&self, state: &mut State, tick: &mut Tick) -> Result<Step, Halt> {
        if let Some(&Frame::Block { scope, .. }) = state.frames.top() {
            state.frames.pop();
            state.env.bindings.truncate(scope as usize);
            state.open_blocks.pop();
        }
        match state.frames.top() {
            // Leave: begin end, (N, L) ↦ (N, L) without the block's own names
            Some(Frame::Block { .. } | Frame::WhileBody { .. } | Frame::ForBody { .. }) => {
                state.continue_after_block(&self.syntax);
                Ok(Step::Leave)
            }
            // Collect: a block that yielded v ↦ v; one that yielded v₁ … vₙ, with n ≠ 1 ↦ [v₁, …, vₙ]
            Some(&Frame::Collect { node, first_yield }) => {
                state.end_collecting();
                if self.syntax.is_loop(node) {
                    state.open_blocks.pop();
                }
                let only = if state.yields.len() == first_yield + 1 { state.yields.pop() } else { None };
                let v = only.unwrap_or_else(|| Value::list(state.yields.split_off(first_yield), tick));
                state.give(&self.syntax, v);
                Ok(Step::Collect)
            }
            Some(_) | None => Err(Halt::Fault("a block ended inside nothing that waits for one")),
        }
    }

    /// Freeze: e, (N, L) ↦ freeze(e), (N @ deref L, [])
    #[inline(always)]
    fn freeze(&self, state: &mut State, e: NodeId, tick: &Tick) -> Step {
        let outer = state.env.freeze(tick.step);
        state.frames.push(Frame::Thaw { node: e, outer });
        state.descend(&self.syntax, e);
        Step::Freeze
    }

    /// Thaw: freeze(v), (N @ deref L, []) ↦ v, (N, L)
    #[inline(always)]
    fn thaw(&self, state: &mut State, outer: FreezeBoundary, v: Value) -> Step {
        state.env.frozen = outer;
        state.give(&self.syntax, v);
        Step::Thaw
    }

    /// Implements the paper's `eval_simple`, for an expression that has no operands.
    #[inline(always)]
    fn leaf(&self, state: &mut State, leaf: NodeId, tick: &mut Tick) -> Result<Step, Halt> {
        let made_at = tick.step;
        let (rule, v) = match &self.syntax.tree[leaf] {
            // Const: n ↦ n, now a value
            Node::Constant(scalar) => (Step::Constant, Value { kind: ValueKind::Scalar(scalar.clone()), made_at }),
            // Lookup: x, (N, []) ↦ N(x)
            &Node::Name(Variable { slot: Some(x), .. }) => {
                (Step::Lookup, state.env.bindings.get(x).ok_or(Halt::Fault("N lacks a bound name"))?.value.clone())
            }
            Node::Name(_) => return Ok(state.raise(Step::Illformed, None, Focus::Leaf(leaf))),
            // Closure: x => e, (N, []) ↦ ⟨clos x => e, N⟩
            Node::Function(..) => (Step::Closure, Value { kind: state.close_over(leaf), made_at }),
            // List: [] ↦ [], now a value
            Node::List(_) => (Step::List, Value::list(Vec::new(), tick)),
            _ => return Err(Halt::Fault("a compound expression was taken for a leaf")),
        };
        state.give(&self.syntax, v);
        Ok(rule)
    }

    /// Op: v₁ op v₂ ↦ v
    #[inline(always)]
    fn operation(
        &self,
        state: &mut State,
        node: NodeId,
        op: Operator,
        v1: Value,
        v2: Value,
        tick: &mut Tick,
    ) -> Result<Step, Halt> {
        let result = match (op, &v1.kind, &v2.kind) {
            (_, ValueKind::Scalar(Scalar::Int(a)), ValueKind::Scalar(Scalar::Int(b))) => {
                op.apply(a, b, Rounding::Euclidean, tick)?
            }
            (Operator::Equal, a, b) => a.equals(b, tick)?.map(Scalar::Bool),
            (Operator::Unequal, a, b) => a.equals(b, tick)?.map(|are_equal| Scalar::Bool(!are_equal)),
            // Every other operator takes only integers.
            _ => None,
        };
        let Some(result) = result else {
            return Ok(state.raise(Step::TypeError, Some(Frame::SecondOperand { node, first: v1 }), Focus::Value(v2)));
        };
        state.give(&self.syntax, Value { kind: ValueKind::Scalar(result), made_at: tick.step });
        Ok(Step::Operate)
    }

    /// Op: -n ↦ v
    fn negation(&self, state: &mut State, node: NodeId, v: Value, tick: &mut Tick) -> Result<Step, Halt> {
        let ValueKind::Scalar(Scalar::Int(n)) = &v.kind else {
            return Ok(state.raise(Step::TypeError, Some(Frame::FirstOperand { node }), Focus::Value(v)));
        };
        let negated = Scalar::Int(Int::ZERO.minus(n, tick)?);
        state.give(&self.syntax, Value { kind: ValueKind::Scalar(negated), made_at: tick.step });
        Ok(Step::Operate)
    }

    /// Apply: ⟨clos x => e, N′⟩ v ↦ e, (N′ - x, [x → new cell → v])
    #[inline(always)]
    fn application(
        &self,
        state: &mut State,
        node: NodeId,
        function: Value,
        v: Value,
        tick: &Tick,
    ) -> Result<Step, Halt> {
        let ValueKind::Closure(closure) = &function.kind else {
            return Ok(state.raise(
                Step::TypeError,
                Some(Frame::SecondOperand { node, first: function }),
                Focus::Value(v),
            ));
        };
        let Node::Function(_, e) = self.syntax.tree[closure.function] else {
            return Err(Halt::Fault("a closure holds no function"));
        };
        state.push_call(node, closure.clone(), v.clone(), tick.step);
        state.bind(closure.function, v);
        state.evaluate(&self.syntax, e);
        Ok(Step::Apply)
    }

    /// Return: v, the callee's (N, L) ↦ v, the caller's (N, L)
    #[inline(always)]
    fn leave_call(&self, state: &mut State, v: Value) -> Result<Step, Halt> {
        state.pop_call()?;
        state.give(&self.syntax, v);
        Ok(Step::Return)
    }

    /// List: [v₁, …, vₙ] ↦ [v₁, …, vₙ], now a value
    fn list(&self, state: &mut State, before_last: usize, last: Value, tick: &mut Tick) -> Step {
        let first = state.elements.len() - before_last;
        state.elements.push(last);
        let list = Value::list(state.elements.split_off(first), tick);
        state.give(&self.syntax, list);
        Step::List
    }
}

impl Machine for Babel {
    type State = State;
    type Value = Value;

    fn rules(&self) -> &'static [Rule] {
        STEPS
    }

    fn start(&self) -> State {
        let mut state = State::default();
        state.evaluate(&self.syntax, self.syntax.root);
        state
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        match state.raised {
            Some(_) => Err(Halt::Finished),
            None => self.transition(state, tick).map(Step::id),
        }
    }

    fn depth(&self, state: &State) -> usize {
        state.calls.len()
    }

    fn open_calls(&self, state: &State) -> usize {
        state.calls.len()
    }

    /// Counts only the step in which a statement takes effect, which comes once its expression is a value.
    fn is_at_statement(&self, state: &State) -> bool {
        matches!((&state.focus, state.frames.top()), (Focus::Value(_), Some(Frame::Statement { .. })))
    }

    fn redex_span(&self, state: &State) -> Option<Span> {
        let node = state.node()?;
        let span = self.syntax.tree.span(node);
        Some(match (&state.focus, &self.syntax.tree[node]) {
            (Focus::End, _) if self.syntax.is_program(node) => Span::new(span.end(), span.end()),
            (Focus::End, _) => Span::new(span.end().saturating_sub("end".len()), span.end()),
            (Focus::Value(_), &(Node::If { test: head, .. } | Node::While(head, _) | Node::For { list: head, .. })) => {
                Span::new(span.start(), self.syntax.tree.span(head).end())
            }
            _ => span,
        })
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.revision, state.env.bindings.len() as u64, state.env.frozen.count as u64])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        let is_it = |binder| self.syntax.bound_name(binder).is_some_and(|bound| bound.as_str() == name);
        state.env.bindings.iter().rev().find(|binding| is_it(binding.binder)).map(|binding| binding.value.clone())
    }

    fn check(&self) -> &Check {
        self.check.get_or_init(|| super::check::check(&self.syntax))
    }
}
