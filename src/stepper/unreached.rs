//! Finds the breakpoints that a whole run never stops at, a slice at a time.

use crate::machine::{Breakpoints, Query, Run, Search, SearchProgress};

/// `T` is what the caller knows each breakpoint by.
pub struct UnreachedSearch<T> {
    /// The last is being looked for.
    waiting: Vec<(T, Search)>,
    unreached: Vec<T>,
}

impl<T> UnreachedSearch<T> {
    pub fn among(breakpoints: impl DoubleEndedIterator<Item = (T, Breakpoints)>) -> Self {
        let search = |(name, only)| (name, Search::within(Query::Break(only), 0..u64::MAX));
        Self { waiting: breakpoints.rev().map(search).collect(), unreached: Vec::new() }
    }

    /// Searches on for a few thousand steps, and returns those never reached once all are known.
    pub fn advance(&mut self, run: &mut dyn Run) -> Option<Vec<T>> {
        let Some((name, mut search)) = self.waiting.pop() else { return Some(std::mem::take(&mut self.unreached)) };
        match run.search(&mut search) {
            SearchProgress::Reached(_) => self.waiting.push((name, search)),
            SearchProgress::Exhausted => self.unreached.push(name),
            SearchProgress::Found(_) => {}
        }
        None
    }
}
