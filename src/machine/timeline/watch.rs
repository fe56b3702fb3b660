//! Detects the steps at which a watched name changes. A name changes when its value differs from the last value that it
//! had, however long ago that was.

use super::Timeline;
use crate::machine::contract::{Fingerprint, Machine, Value};
use std::task::Poll;

/// A watch that follows one name through consecutive states.
pub(super) struct Watch<'a, M: Machine> {
    name: &'a str,
    last_value: Option<M::Value>,
    /// The fingerprint of the last state examined. No name can change until the fingerprint does.
    fingerprint: Option<Fingerprint>,
}

impl<'a, M: Machine> Watch<'a, M> {
    /// Starts a watch after the state `step`. If the name has no value there, this looks back for its last value, a
    /// segment at each call, and returns `Pending` while earlier segments remain to be searched.
    pub fn after(step: u64, name: &'a str, timeline: &mut Timeline<M>) -> Poll<Self> {
        last_step_with_value(name, step, timeline).map(|step_with_value| {
            let last_value = step_with_value.and_then(|step| timeline.machine.value_of(&timeline.state_at(step), name));
            Self { name, last_value, fingerprint: None }
        })
    }

    /// Moves the watch on to this state, and returns whether the name has changed.
    pub fn changes_at(&mut self, machine: &M, state: &M::State) -> bool {
        let fingerprint = Some(machine.fingerprint(state));
        if std::mem::replace(&mut self.fingerprint, fingerprint) == fingerprint {
            return false;
        }
        let Some(value) = machine.value_of(state, self.name) else { return false };
        let is_as_before = |last: &M::Value| last.identity() == value.identity() || last.equals(&value);
        let has_changed = !self.last_value.as_ref().is_some_and(is_as_before);
        self.last_value = Some(value);
        has_changed
    }
}

fn last_step_with_value<M: Machine>(name: &str, step: u64, timeline: &mut Timeline<M>) -> Poll<Option<u64>> {
    if timeline.machine.value_of(&timeline.state_at(step), name).is_some() {
        return Poll::Ready(Some(step));
    }
    let own = timeline.segments.partition_point(|segment| segment.end <= step);
    let start = timeline.segments.get(own).map_or(step, |segment| segment.checkpoint.step);
    if let Some(step_with_value) = last_step_with_value_between(name, start, step, timeline) {
        return Poll::Ready(Some(step_with_value));
    }
    for earlier in (0..own).rev() {
        match timeline.watch_cache.0.get(name).and_then(|known| known.get(&earlier)) {
            Some(&Some(step_with_value)) => return Poll::Ready(Some(step_with_value)),
            Some(None) => {}
            None => {
                let segment = &timeline.segments[earlier];
                let step_with_value =
                    last_step_with_value_between(name, segment.checkpoint.step, segment.end, timeline);
                timeline.watch_cache.0.entry(name.to_owned()).or_default().insert(earlier, step_with_value);
                return Poll::Pending;
            }
        }
    }
    Poll::Ready(None)
}

/// Finds the last state in `first..end` in which the name is given a value or comes back into scope.
fn last_step_with_value_between<M: Machine>(name: &str, first: u64, end: u64, timeline: &Timeline<M>) -> Option<u64> {
    let machine = &timeline.machine;
    let mut state = timeline.state_at(first);
    let mut fingerprint = None;
    let mut step_with_value = None;
    for step in first..end {
        let now = Some(machine.fingerprint(&state));
        if now != fingerprint && machine.value_of(&state, name).is_some() {
            step_with_value = Some(step);
        }
        fingerprint = now;
        if timeline.advance(step, &mut state).is_err() {
            break;
        }
    }
    step_with_value
}
