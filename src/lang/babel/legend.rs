//! Defines the labels such as ρ₁ for the legend of a Mini Babel-17 handout. Each stands for what a closure captured.

use super::machine::Babel;
use super::panes::Phrases;
use super::state::{Frame, State};
use super::value::{Value, ValueKind};
use crate::lang::common::find_reachable;
use crate::machine::StepContext;
use crate::view::{Label, LabelDefinition};

/// The most elements of a list that are searched. No text shows more, and a long list must not exhaust the search.
const SEARCHED_ELEMENTS: usize = 2000;

pub fn define(context: &StepContext<Babel>, label: Label) -> Option<LabelDefinition> {
    if label.letter != 'ρ' {
        return None;
    }
    let is_wanted = |value: &Value| matches!(&value.kind, ValueKind::Closure(closure) if closure.label == label.number);
    let find = |state| find_reachable(values_in_state(state), values_in_value, address, is_wanted);
    let ValueKind::Closure(closure) = &find(&context.state).or_else(|| find(context.next_state()))?.kind else {
        return None;
    };
    Some(LabelDefinition::Bindings(Phrases::new(context).captured_rows(closure)))
}

fn values_in_state(state: &State) -> impl Iterator<Item = &Value> {
    let in_frames = state.frames.iter().take(SEARCHED_ELEMENTS).flat_map(|frame| match frame {
        Frame::SecondOperand { first: held, .. } => std::slice::from_ref(held).iter().take(1),
        Frame::ForBody { taken: next, list, .. } => elements(list, *next as usize),
        _ => [].iter().take(0),
    });
    let focus = state.operands()[1];
    // A `for` that is about to take an element has its list in focus.
    let remaining = match (focus, state.frames.top()) {
        (Some(list), Some(Frame::Statement { taken: next, .. })) => Some(elements(list, *next)),
        _ => None,
    };
    focus
        .into_iter()
        .chain(remaining.into_iter().flatten())
        .chain(in_frames)
        .chain(state.elements.iter().take(SEARCHED_ELEMENTS))
        .chain(state.yields.iter().take(SEARCHED_ELEMENTS))
        .chain(state.calls.iter().take(SEARCHED_ELEMENTS).map(|call| &call.argument))
        .chain(state.env.bindings.iter().rev().map(|binding| &binding.value))
}

fn elements(list: &Value, first: usize) -> std::iter::Take<std::slice::Iter<'_, Value>> {
    let rest = match &list.kind {
        ValueKind::List(elements) => elements.get(first..).unwrap_or(&[]),
        ValueKind::Scalar(_) | ValueKind::Closure(_) => &[],
    };
    rest.iter().take(SEARCHED_ELEMENTS)
}

fn values_in_value(value: &Value) -> impl Iterator<Item = &Value> {
    let captured = match &value.kind {
        ValueKind::Closure(closure) => Some(closure.captured.bindings.iter().rev().take(SEARCHED_ELEMENTS)),
        ValueKind::Scalar(_) | ValueKind::List(_) => None,
    };
    captured.into_iter().flatten().map(|binding| &binding.value).chain(elements(value, 0))
}

fn address(value: &Value) -> usize {
    match &value.kind {
        ValueKind::Closure(closure) => closure.address(),
        ValueKind::List(elements) => elements.address(),
        ValueKind::Scalar(_) => 0,
    }
}
