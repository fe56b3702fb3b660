//! Defines what a search of a run looks for, and how far it has come. `search.rs` carries the search out.

use std::ops::Range;

use crate::machine::contract::{Grain, RuleSet};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Back,
}

impl Direction {
    /// Returns an index into a list after moving it in this direction. The index stops at 0.
    pub fn moved(self, place: usize, by: u64) -> usize {
        let by = usize::try_from(by).unwrap_or(usize::MAX);
        if self == Self::Forward { place.saturating_add(by) } else { place.saturating_sub(by) }
    }
}

/// A condition on a state, which a search looks for.
#[derive(Clone, Debug)]
pub enum Query {
    /// At most this many calls are open.
    AtMostOpenCalls(usize),
    /// The step into the state changed the environment, store or output.
    Change,
    Break(Breakpoints),
    /// This grain stops before the state's next step.
    Stop(Grain),
    /// The state's redex contains this text, ignoring spaces.
    Text(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Breakpoints {
    /// A run stops where one of these rules is about to fire.
    pub rules: RuleSet,
    /// A run stops where the redex enters one of these lines, or where a call or a loop begins the line again.
    pub lines: Vec<Span>,
    /// A run stops where one of these names has just been given a different value.
    pub watches: Vec<String>,
}

pub struct Search {
    pub(in crate::machine) query: Query,
    pub(in crate::machine) direction: Direction,
    /// The states that have not yet been examined.
    pub(in crate::machine) remaining: Range<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchProgress {
    Found(u64),
    /// The search has found nothing so far, and has come to this state.
    Reached(u64),
    Exhausted,
}

/// Printing makes a step far more costly, so a search for text covers only this many steps at a time.
pub const TEXT_SLICE_STEPS: u64 = 512;

impl Query {
    /// Returns the query for a state in which one of these rules is about to fire.
    pub fn firing(rules: RuleSet) -> Self {
        Self::Break(Breakpoints { rules, ..Breakpoints::default() })
    }
}

impl Search {
    /// Creates a search of the states after or before `from`, not including `from` itself.
    pub fn new(query: Query, from: u64, direction: Direction) -> Self {
        let remaining = if direction == Direction::Forward { from + 1..u64::MAX } else { 0..from };
        Self { direction, ..Self::within(query, remaining) }
    }

    pub fn within(query: Query, states: Range<u64>) -> Self {
        let query = match query {
            Query::Text(text) => Query::Text(without_spaces(&text)),
            other => other,
        };
        Self { query, direction: Direction::Forward, remaining: states }
    }
}

pub(super) fn without_spaces(text: &str) -> String {
    text.replace(' ', "")
}
