//! Implements the 23 transitions of the ⟨code, env, stack⟩ machine, in the order of section 4 of Sabry's note.
//!
//! `state.rs` keeps the code split as E[redex]. A transition takes the redex out, and fills the hole with a value
//! (`plug`) or with an expression (`evaluate`). Values are written here without their underlines.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rules::{STEPS, Step};
use super::state::{Focus, State};
use super::syntax::{Expr, Syntax};
use super::value::ValueKind::{self, Bool, Closure, DivZero, Int};
use super::value::{Frame, Value, bindings, look_up};
use crate::lang::common::Operator::{self, Add, Div, Equal, Less, Mul, Sub};
use crate::lang::common::{NodeId, TypeErrors};
use crate::machine::{Check, Fingerprint, Halt, Machine, Rule, RuleId, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct MinMl {
    pub syntax: Rc<Syntax>,
    check: Rc<OnceCell<Check>>,
    pub type_errors: Rc<OnceCell<TypeErrors>>,
}

impl MinMl {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax), check: Rc::default(), type_errors: Rc::default() }
    }

    /// Takes one step. There is one case for each form of state in the note's Lemma 4.1.
    #[inline(always)]
    fn transition(&self, state: &mut State, tick: &mut Tick) -> Result<Step, Halt> {
        let v = match state.take_focus() {
            Focus::Leaf(leaf) => return self.leaf(state, leaf, tick),
            Focus::Value(v) => v,
        };
        match state.frames.pop() {
            // ⟨v, ρ, []⟩
            None => Err(Halt::Finished),
            // Return: ⟨v, ρ′, (E, ρ) : κ⟩ ↦ ⟨E[v], ρ, κ⟩
            Some(Frame::Saved { env, .. }) => {
                state.env = env;
                state.depth -= 1;
                state.plug(&self.syntax, v);
                Ok(Step::Return)
            }
            Some(Frame::Right { node, operator, left }) => self.primitive(state, node, operator, left, v, tick),
            Some(Frame::Left { .. }) => self.left_operand(state, v),
            Some(Frame::Test { yes, no, .. }) => self.conditional(state, v, yes, no),
            Some(Frame::Argument { node, function }) => self.application(state, node, function, v, tick),
            Some(Frame::Function { .. }) => Err(Halt::Fault("an argument was passed over")),
        }
    }

    #[inline(always)]
    fn leaf(&self, state: &mut State, leaf: NodeId, tick: &Tick) -> Result<Step, Halt> {
        let new = |kind| Value { kind, made_at: tick.step };
        let (rule, v) = match &self.syntax.tree[leaf] {
            // Num: ⟨E[n], ρ, κ⟩ ↦ ⟨E[n], ρ, κ⟩, with n now a value
            Expr::Num(n) => (Step::Num, new(Int(n.clone()))),
            // Var: ⟨E[x], ρ, κ⟩ ↦ ⟨E[ρ(x)], ρ, κ⟩
            Expr::Var(_, Some(x)) => (Step::Var, look_up(&state.env, *x).ok_or(Halt::Fault("ρ lacks a bound name"))?),
            Expr::Var(_, None) => return Err(Halt::Stuck),
            // True: ⟨E[true], ρ, κ⟩ ↦ ⟨E[true], ρ, κ⟩, with true now a value
            Expr::Bool(true) => (Step::True, new(Bool(true))),
            // False: ⟨E[false], ρ, κ⟩ ↦ ⟨E[false], ρ, κ⟩, with false now a value
            Expr::Bool(false) => (Step::False, new(Bool(false))),
            // Closure: ⟨E[(fun t′ f (t x) {e})], ρ, κ⟩ ↦ ⟨E[⟨clos (fun t′ f (t x) {e}), ρ⟩], ρ, κ⟩
            Expr::Fun(function) => (Step::Closure, new(ValueKind::closure(*function, &state.env, tick.step))),
            Expr::Primitive { .. } | Expr::If { .. } | Expr::Apply { .. } => {
                return Err(Halt::Fault("a compound expression was taken for a leaf"));
            }
        };
        state.plug(&self.syntax, v);
        Ok(rule)
    }

    /// Steps the redex o(v₁, v₂).
    #[inline(always)]
    fn primitive(
        &self,
        state: &mut State,
        node: NodeId,
        o: Operator,
        v1: Value,
        v2: Value,
        tick: &mut Tick,
    ) -> Result<Step, Halt> {
        let made_at = tick.step;
        let new = |kind| Value { kind, made_at };
        let (rule, v) = match (o, &v1.kind, &v2.kind) {
            // Add: ⟨E[+(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[n₁ + n₂], ρ, κ⟩
            (Add, Int(n1), Int(n2)) => (Step::Add, new(Int(n1.plus(n2, tick)?))),
            // Mul: ⟨E[*(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[n₁ * n₂], ρ, κ⟩
            (Mul, Int(n1), Int(n2)) => (Step::Mul, new(Int(n1.times(n2, tick)?))),
            // Sub: ⟨E[-(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[n₁ - n₂], ρ, κ⟩
            (Sub, Int(n1), Int(n2)) => (Step::Sub, new(Int(n1.minus(n2, tick)?))),
            // Div: ⟨E[/(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[n₁ / n₂], ρ, κ⟩   if n₂ ≠ 0
            (Div, Int(n1), Int(n2)) if !n2.is_zero() => (Step::Div, new(Int(n1.quotient(n2, tick)?))),
            // Div-Zero: ⟨E[/(n, 0)], ρ, κ⟩ ↦ ⟨E[DivZero], ρ, κ⟩
            (Div, Int(_), Int(_)) => {
                (Step::DivZero, new(ValueKind::div_zero(node, v1, state.frames.clone(), state.env.clone())))
            }
            // Eq-True: ⟨E[=(n, n)], ρ, κ⟩ ↦ ⟨E[true], ρ, κ⟩
            (Equal, Int(n1), Int(n2)) if n1.compare(n2, tick).is_eq() => (Step::EqTrue, new(Bool(true))),
            // Eq-False: ⟨E[=(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[false], ρ, κ⟩   if n₁ ≠ n₂
            (Equal, Int(_), Int(_)) => (Step::EqFalse, new(Bool(false))),
            // Less-True: ⟨E[<(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[true], ρ, κ⟩   if n₁ < n₂
            (Less, Int(n1), Int(n2)) if n1.compare(n2, tick).is_lt() => (Step::LessTrue, new(Bool(true))),
            // Less-False: ⟨E[<(n₁, n₂)], ρ, κ⟩ ↦ ⟨E[false], ρ, κ⟩   if n₁ ≥ n₂
            (Less, Int(_), Int(_)) => (Step::LessFalse, new(Bool(false))),
            // Prop-Right: ⟨E[o(n, DivZero)], ρ, κ⟩ ↦ ⟨E[DivZero], ρ, κ⟩
            (_, Int(_), DivZero(_)) => (Step::PropRight, v2),

            (_, Bool(_) | Closure(_), _) | (_, Int(_), Bool(_) | Closure(_)) => return Err(Halt::Stuck),
            (_, DivZero(_), _) => return Err(Halt::Fault("the operand after a DivZero was evaluated")),
            (_, Int(_), Int(_)) => return Err(Halt::Fault("the operator is not one of MinML's")),
        };
        state.plug(&self.syntax, v);
        Ok(rule)
    }

    /// Steps the redex o(v, e), which is one only if v is DivZero.
    fn left_operand(&self, state: &mut State, v: Value) -> Result<Step, Halt> {
        match v.kind {
            // Prop-Left: ⟨E[o(DivZero, e)], ρ, κ⟩ ↦ ⟨E[DivZero], ρ, κ⟩
            DivZero(_) => {
                state.plug(&self.syntax, v);
                Ok(Step::PropLeft)
            }
            Int(_) | Bool(_) | Closure(_) => Err(Halt::Fault("a right operand was passed over")),
        }
    }

    /// Steps the redex `if v then e₁ else e₂`.
    #[inline(always)]
    fn conditional(&self, state: &mut State, v: Value, e1: NodeId, e2: NodeId) -> Result<Step, Halt> {
        match v.kind {
            // If-True: ⟨E[if true then e₁ else e₂], ρ, κ⟩ ↦ ⟨E[e₁], ρ, κ⟩
            Bool(true) => {
                state.evaluate(&self.syntax, e1);
                Ok(Step::IfTrue)
            }
            // If-False: ⟨E[if false then e₁ else e₂], ρ, κ⟩ ↦ ⟨E[e₂], ρ, κ⟩
            Bool(false) => {
                state.evaluate(&self.syntax, e2);
                Ok(Step::IfFalse)
            }
            // Prop-If: ⟨E[if DivZero then e₁ else e₂], ρ, κ⟩ ↦ ⟨E[DivZero], ρ, κ⟩
            DivZero(_) => {
                state.plug(&self.syntax, v);
                Ok(Step::PropIf)
            }
            Int(_) | Closure(_) => Err(Halt::Stuck),
        }
    }

    /// Steps the redex v₁(v₂).
    #[inline(always)]
    fn application(&self, state: &mut State, call: NodeId, v1: Value, v2: Value, tick: &Tick) -> Result<Step, Halt> {
        match (v1.kind, &v2.kind) {
            // Call: ⟨E[cl(v)], ρ, κ⟩ ↦ ⟨e, ρ′[x := v, f := cl], (E, ρ) : κ⟩   if v ≠ DivZero
            (Closure(cl), Int(_) | Bool(_) | Closure(_)) => {
                let e = self.syntax.function(cl.function).body;
                let env = state.extended(cl, v2, tick.step);
                state.push_record(call, env);
                state.evaluate(&self.syntax, e);
                Ok(Step::Call)
            }
            // Prop-Fun: ⟨E[DivZero(v)], ρ, κ⟩ ↦ ⟨E[DivZero], ρ, κ⟩
            (DivZero(mut origin), _) => {
                origin.make_mut().prop_fun_states.push(tick.step);
                state.plug(&self.syntax, Value { kind: DivZero(origin), made_at: v1.made_at });
                Ok(Step::PropFun)
            }
            // Prop-Arg: ⟨E[cl(DivZero)], ρ, κ⟩ ↦ ⟨E[DivZero], ρ, κ⟩
            (Closure(_), DivZero(_)) => {
                state.plug(&self.syntax, v2);
                Ok(Step::PropArg)
            }
            (Int(_) | Bool(_), _) => Err(Halt::Stuck),
        }
    }
}

impl Machine for MinMl {
    type State = State;
    type Value = Value;

    fn rules(&self) -> &'static [Rule] {
        STEPS
    }

    fn start(&self) -> State {
        State::initial(&self.syntax)
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        let rule = self.transition(state, tick)?;
        state.reductions += u64::from(rule.is_a_reduction());
        Ok(rule.id())
    }

    fn depth(&self, state: &State) -> usize {
        state.depth
    }

    fn open_calls(&self, state: &State) -> usize {
        state.depth
    }

    fn is_at_statement(&self, state: &State) -> bool {
        matches!(state.focus, Focus::Value(_))
    }

    fn redex_span(&self, state: &State) -> Option<Span> {
        Some(self.syntax.tree.span(match state.focus {
            Focus::Leaf(leaf) => leaf,
            Focus::Value(_) => state.frames.top()?.node(),
        }))
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.env.as_ref().map_or(0, |env| env.label), 0, 0])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        bindings(&self.syntax, &state.env).find(|bound| bound.name.as_str() == name).map(|bound| bound.value)
    }

    fn reductions(&self, state: &State) -> Option<u64> {
        Some(state.reductions)
    }

    fn check(&self) -> &Check {
        self.check.get_or_init(|| super::check::check(&self.syntax))
    }
}
