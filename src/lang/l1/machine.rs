//! Implements L1's rules. Each case of `eval` and `evalSequence` on the course's slides is one step, and the cases are
//! in the slides' order. `state.rs` defines the states.

use std::rc::Rc;

use super::primitive::{self, ValueKind};
use super::rules::{STEPS, Step};
use super::state::{Focus, State, Value};
use super::syntax::{Exp, Syntax};
use crate::lang::common::{DivisionByZero, NodeId};
use crate::machine::{Check, Fingerprint, Halt, Machine, Rule, RuleId, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct L1 {
    pub syntax: Rc<Syntax>,
}

impl L1 {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax) }
    }

    /// Implements the slides' `eval`, for an expression whose parts are all values.
    fn eval(&self, state: &mut State, node: NodeId, tick: &Tick) -> Result<Step, Halt> {
        let new = |kind| Value { kind, made_at: tick.step };
        let (rule, value) = match &self.syntax.tree[node] {
            // Num: eval(NumExp(val)) ⇒ val
            &Exp::Literal(val @ ValueKind::Number(_)) => (Step::Num, new(val)),
            // Bool: eval(BoolExp(val)) ⇒ val
            &Exp::Literal(val @ ValueKind::Boolean(_)) => (Step::Bool, new(val)),
            // PrimOp: eval(PrimOp(op)) ⇒ PrimOp(op)
            &Exp::Literal(op @ ValueKind::Primitive(_)) => (Step::PrimOp, new(op)),
            // Var: eval(VarRef(var)) ⇒ applyEnv(env, var)
            &Exp::Variable(_, Some(cell)) => (Step::Var, *state.env.get(cell).ok_or(Halt::Fault("a cell is missing"))?),
            // Failure: applyEnv(empty-env, var) ⇒ Failure
            Exp::Variable(_, None) => {
                state.focus = Focus::Failure(node);
                return Ok(Step::Failure);
            }
            // Define: eval(DefineExp(var, val)) ⇒ void, with env := extended-env(var, val, env)
            Exp::Define(..) => {
                state.env.push(state.values.pop().ok_or(Halt::Fault("a define has no value"))?);
                state.start_next_expression(&self.syntax, new(ValueKind::Void));
                return Ok(Step::Define);
            }
            // Apply: eval(AppExp(proc, args)) ⇒ applyPrimitive(proc, args)
            Exp::Application(parts) => {
                let parts = state.pop_parts(parts.len());
                let (proc, args) = parts.split_first().ok_or(Halt::Fault("an application is empty"))?;
                let result = primitive::apply(*proc, args).map_err(|_misuse| Halt::Stuck)?;
                if let Some(result) = result.as_number().filter(|_| primitive::divides_by_zero(*proc, args)) {
                    let span = self.syntax.tree.span(node);
                    state.division_by_zero = Some(DivisionByZero { span, result, made_at: tick.step });
                }
                (Step::Apply, new(result))
            }
            Exp::Literal(ValueKind::Void) => return Err(Halt::Fault("void is written in the program")),
        };
        state.give(&self.syntax, value);
        Ok(rule)
    }

    /// Implements the slides' `evalSequence`, once the sequence's first expression is a value.
    fn eval_sequence(&self, state: &mut State, val: Value) -> Result<Step, Halt> {
        if state.is_at_last_expression(&self.syntax) {
            return Err(Halt::Finished);
        }
        // Next: evalSequence([val, exp, …]) ⇒ evalSequence([exp, …])
        state.start_next_expression(&self.syntax, val);
        Ok(Step::Next)
    }
}

impl Machine for L1 {
    type State = State;
    type Value = Value;

    fn rules(&self) -> &'static [Rule] {
        STEPS
    }

    fn start(&self) -> State {
        State::initial(&self.syntax)
    }

    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        let rule = match state.focus {
            Focus::Atom(node) | Focus::Ready(node) => self.eval(state, node, tick),
            Focus::Value(value) => self.eval_sequence(state, value),
            Focus::Failure(_) => Err(Halt::Finished),
        };
        rule.map(Step::id)
    }

    fn depth(&self, state: &State) -> usize {
        state.frames.len()
    }

    /// No call is ever open, since a primitive is applied in one step and L1 has no other procedures.
    fn open_calls(&self, _: &State) -> usize {
        0
    }

    fn is_at_statement(&self, state: &State) -> bool {
        matches!(state.focus, Focus::Ready(_) | Focus::Value(_))
    }

    fn redex_span(&self, state: &State) -> Option<Span> {
        Some(self.syntax.tree.span(match state.focus {
            Focus::Atom(node) | Focus::Ready(node) | Focus::Failure(node) => node,
            Focus::Value(_) if state.is_at_last_expression(&self.syntax) => return None,
            Focus::Value(_) => self.syntax.program[state.index],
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
