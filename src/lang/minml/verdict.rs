//! Why a MinML run ended: with a value, with DivZero, or stuck.

use super::check::{all_errors, unbound_hint};
use super::machine::{Focus, Frame, Kind, MinMl, Passage, State, Value};
use super::print::{Code, env_label};
use super::rules::Step;
use super::state_typing::gamma_of;
use super::syntax::{Expr, Syntax};
use crate::lang::common::{Int, Operator, Premise};
use crate::machine::{Machine, Tick, Verdict};
use crate::source::Span;
use crate::view::{Budget, Ink, Line, Medium, say};

/// How many of a DivZero's steps are listed at each end of a long way out.
const LISTED_PASSAGES: usize = 100;
const MAX_REPLAYED: u64 = 100_000;

pub fn verdict(machine: &MinMl, state: &State, medium: Medium) -> Verdict {
    let syntax = &machine.syntax;
    match state.result() {
        Some(Value { kind: Kind::DivZero(last), .. }) => div_zero(syntax, last, medium),
        Some(value) => Verdict::value(say!("The code is the value {} and the stack is empty.", syntax.value(value))),
        None => stuck(machine, state, medium).note(prediction(machine, state)),
    }
}

fn prediction(machine: &MinMl, state: &State) -> Option<Line> {
    let (of, culprit) = (machine.place(state)?, culprit(state));
    let premise = match (culprit, state.operands()) {
        (None, _) => Premise::Bound(of),
        (Some(culprit), [Some(left), _]) if !std::ptr::eq(culprit, left) => Premise::Operand { of, index: 1 },
        (Some(_), _) => Premise::Operand { of, index: 0 },
    };
    let errors = machine.type_errors.get_or_init(|| all_errors(&machine.syntax));
    errors.note_on_stuck(premise, || origin(machine, culprit?), &machine.syntax.source)
}

/// The text whose step made a value, unless that was too late in the run to be worth a replay.
fn origin(machine: &MinMl, value: &Value) -> Option<Span> {
    if value.made > MAX_REPLAYED {
        return None;
    }
    let mut state = machine.start();
    for step in 1..value.made {
        machine.step(&mut state, &mut Tick { step, work: 0 }).ok()?;
    }
    machine.place(&state)
}

/// The value of the wrong kind in a stuck redex.
pub fn culprit(state: &State) -> Option<&Value> {
    match (state.frames.top()?, state.operands()) {
        (Frame::Right(..), [Some(Value { kind: Kind::Int(_), .. }), right]) => right,
        (_, [held, focus]) => held.or(focus),
    }
}

fn stuck(machine: &MinMl, state: &State, medium: Medium) -> Verdict {
    let syntax = &machine.syntax;
    let redex = syntax.line(state.redex(false).0, medium.budget(Budget::ROW));
    let verdict = Verdict::stuck(machine.place(state).unwrap_or_default(), say!("No rule applies to {}.", redex));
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
    let ends_in_div_zero = matches!(state.operands()[1], Some(Value { kind: Kind::DivZero(_), .. }));
    match frame {
        Frame::Right(..) if ends_in_div_zero => {
            verdict.near_miss(&[Step::PropRight], "an integer on the left", finds())
        }
        Frame::Right(_, operator, _) => verdict.near_miss(rules_for(*operator), "two integers", finds()),
        Frame::Test(..) => verdict.near_miss(&[Step::IfTrue, Step::IfFalse], "a boolean test", finds()),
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
        Kind::Int(_) => "an integer",
        Kind::Bool(_) => "a boolean",
        Kind::Closure(_) => "a closure",
        Kind::DivZero(_) => "an error",
    }
}

fn div_zero(syntax: &Syntax, last: &Passage, medium: Medium) -> Verdict {
    let mut passages: Vec<_> = std::iter::successors(Some(last), |passage| passage.earlier.as_deref()).collect();
    let birth = passages.pop().unwrap_or(last);
    passages.reverse();
    let span = syntax.tree.span(birth.frame.node());
    let zero = Value { kind: Kind::Int(Int::ZERO), made: 0 };
    let division = syntax.line(Code::filled(&birth.frame, Code::Value(zero)), medium.phrase());
    let place = syntax.source.position(span.start()).to_string();
    let mut reason =
        say!("{} made DivZero at step {}, from {} at {}", Step::DivZero.name(), birth.step, division, place);
    reason.append(if passages.is_empty() { "." } else { ". Its way out:" });

    let mut verdict = Verdict::error("DivZero", span, reason);
    let unlisted = LISTED_PASSAGES..passages.len().saturating_sub(LISTED_PASSAGES);
    for (index, passage) in passages.iter().enumerate() {
        if !unlisted.contains(&index) {
            verdict = verdict.note(passage_line(syntax, passage, medium));
        } else if index == unlisted.start {
            verdict = verdict.note(say!("+ {} more", unlisted.len()));
        }
    }
    verdict
}

fn passage_line(syntax: &Syntax, passage: &Passage, medium: Medium) -> Line {
    let rule = Line::new(Ink::Rule, passage.rule.name()).padded(10);
    let place = syntax.source.position(syntax.tree.span(passage.frame.node()).start()).to_string();
    let what = match (&passage.frame, &passage.env) {
        (Frame::Saved(_, _, number), Some(left)) => {
            say!("out of frame {}, which waited for {}", *number, syntax.call_that_made(left))
        }
        (Frame::Argument(..), _) if passage.rule == Step::PropFun => {
            say!("out of the call in which it is the function")
        }
        (frame, _) => say!("out of {}", syntax.line(Code::filled(frame, Code::Hole), medium.phrase())),
    };
    say!("step {}  {} {}, at {}", passage.step, rule, what, place)
}
