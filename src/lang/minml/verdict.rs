//! Builds the verdict that explains how a MinML run ended: with a value, with DivZero, or stuck.

use super::check::{all_errors, unbound_hint};
use super::error_trace;
use super::machine::MinMl;
use super::print::env_label;
use super::rules::Step;
use super::state::{Focus, State};
use super::state_typing::gamma_of;
use super::syntax::Expr;
use super::value::{Frame, Value, ValueKind};
use crate::lang::common::{Operator, TypingPremise};
use crate::machine::{Machine, Tick, Verdict};
use crate::source::Span;
use crate::view::{Budget, Line, Medium, say};

const MAX_REPLAYED_STEPS: u64 = 100_000;

pub fn verdict(machine: &MinMl, state: &State, medium: Medium) -> Verdict {
    let syntax = &machine.syntax;
    match state.result() {
        Some(Value { kind: ValueKind::DivZero(div_zero_origin), made_at }) => {
            error_trace::verdict(syntax, div_zero_origin, *made_at, medium)
        }
        Some(value) => Verdict::value(say!("The code is the value {} and the stack is empty.", syntax.value(value))),
        None => stuck(machine, state, medium).note(type_check_note(machine, state)),
    }
}

/// Returns a note that says whether the type checker predicted this stuck state.
fn type_check_note(machine: &MinMl, state: &State) -> Option<Line> {
    let of = machine.redex_span(state)?;
    let culprit = culprit(state);
    let premise = match (culprit, state.operands()) {
        (None, _) => TypingPremise::Bound(of),
        (Some(culprit), [Some(left), _]) if !std::ptr::eq(culprit, left) => TypingPremise::Operand { of, index: 1 },
        (Some(_), _) => TypingPremise::Operand { of, index: 0 },
    };
    let errors = machine.type_errors.get_or_init(|| all_errors(&machine.syntax));
    errors.note_on_stuck(premise, || span_that_made(machine, culprit?), &machine.syntax.source)
}

/// Replays the run to find the expression whose step made a value. Gives up if the value was made too late in the run.
fn span_that_made(machine: &MinMl, value: &Value) -> Option<Span> {
    if value.made_at > MAX_REPLAYED_STEPS {
        return None;
    }
    let mut state = machine.start();
    for step in 1..value.made_at {
        machine.step(&mut state, &mut Tick { step, work: 0 }).ok()?;
    }
    machine.redex_span(&state)
}

/// Returns the value of the wrong kind in a stuck redex.
pub fn culprit(state: &State) -> Option<&Value> {
    match (state.frames.top()?, state.operands()) {
        (Frame::Right { .. }, [Some(Value { kind: ValueKind::Int(_), .. }), right]) => right,
        (_, [held, focus]) => held.or(focus),
    }
}

fn stuck(machine: &MinMl, state: &State, medium: Medium) -> Verdict {
    let syntax = &machine.syntax;
    let redex = syntax.line(state.redex(false).0, medium.budget(Budget::ROW));
    let verdict = Verdict::stuck(machine.redex_span(state).unwrap_or_default(), say!("No rule applies to {}.", redex));
    if let Focus::Leaf(leaf) = state.focus
        && let Expr::Var(name, _) = &syntax.tree[leaf]
    {
        let finds = say!("{} does not bind it", env_label(&state.env));
        let hint = unbound_hint(syntax, gamma_of(&state.env), name);
        return verdict
            .near_miss(&[Step::Var], say!("{} in the environment", name), finds)
            .hint(hint.as_deref().map(Line::message));
    }
    let (Some(frame), Some(culprit)) = (state.frames.top(), culprit(state)) else { return verdict };
    let finds = || say!("{} is {}", syntax.value(culprit), kind_of(culprit));
    let ends_in_div_zero = matches!(state.operands()[1], Some(Value { kind: ValueKind::DivZero(_), .. }));
    match frame {
        Frame::Right { .. } if ends_in_div_zero => {
            verdict.near_miss(&[Step::PropRight], "an integer on the left", finds())
        }
        Frame::Right { operator, .. } => verdict.near_miss(rules_for(*operator), "two integers", finds()),
        Frame::Test { .. } => verdict.near_miss(&[Step::IfTrue, Step::IfFalse], "a boolean test", finds()),
        _ => verdict.near_miss(
            &[if ends_in_div_zero { Step::PropArg } else { Step::Call }],
            "a closure to apply",
            finds(),
        ),
    }
}

fn rules_for(operator: Operator) -> &'static [Step] {
    match operator {
        Operator::Add => &[Step::Add],
        Operator::Sub => &[Step::Sub],
        Operator::Mul => &[Step::Mul],
        Operator::Div => &[Step::Div, Step::DivZero],
        Operator::Equal => &[Step::EqTrue, Step::EqFalse],
        _ => &[Step::LessTrue, Step::LessFalse],
    }
}

fn kind_of(value: &Value) -> &'static str {
    match value.kind {
        ValueKind::Int(_) => "an integer",
        ValueKind::Bool(_) => "a boolean",
        ValueKind::Closure(_) => "a closure",
        ValueKind::DivZero(_) => "an error",
    }
}
