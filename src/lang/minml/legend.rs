//! What the environments that a MinML handout cites hold.

use super::machine::MinMl;
use super::state::{Focus, Frame, State};
use super::value::{Extension, Kind, Value};
use super::view::environment_rows;
use crate::lang::common::find_reachable;
use crate::machine::{Shared, StepContext};
use crate::view::{Label, LabelDefinition};

type Extended<'a> = &'a Shared<Extension>;

pub fn define(moment: &StepContext<MinMl>, label: Label) -> Option<LabelDefinition> {
    if label.letter != 'ρ' {
        return None;
    }
    let find = |state| find_reachable(held_by(state), inside, Shared::address, |env| env.label == label.number);
    let env = find(&moment.state).or_else(|| find(moment.next_state()))?;
    Some(LabelDefinition::Bindings(environment_rows(&moment.machine.syntax, &Some(env.clone()), None, false)))
}

fn held_by(state: &State) -> impl Iterator<Item = Extended<'_>> {
    let focus = match &state.focus {
        Focus::Value(value) => Some(value),
        Focus::Leaf(_) => None,
    };
    // The verdict on a DivZero tells of the frames that it has left.
    let birth = match focus {
        Some(Value { kind: Kind::DivZero(birth), .. }) => Some(birth),
        _ => None,
    };
    let passed = birth.into_iter().flat_map(|birth| birth.env.iter().chain(birth.frames.iter().filter_map(in_frame)));
    state.env.iter().chain(focus.and_then(captured)).chain(state.frames.iter().filter_map(in_frame)).chain(passed)
}

fn in_frame(frame: &Frame) -> Option<Extended<'_>> {
    match frame {
        Frame::Right { left: held, .. } | Frame::Argument { function: held, .. } => captured(held),
        Frame::Saved { env, .. } => env.as_ref(),
        Frame::Left { .. } | Frame::Test { .. } | Frame::Function { .. } => None,
    }
}

fn inside(env: Extended<'_>) -> impl Iterator<Item = Extended<'_>> {
    env.closure.env.iter().chain(captured(&env.argument))
}

fn captured(value: &Value) -> Option<Extended<'_>> {
    match &value.kind {
        Kind::Closure(closure) => closure.env.as_ref(),
        Kind::Int(_) | Kind::Bool(_) | Kind::DivZero(_) => None,
    }
}
