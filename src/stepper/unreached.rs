//! Finds the breakpoints that a whole run never stops at. It works a slice at a time, so that it can be interrupted.

use crate::machine::{Breakpoints, Query, Run, Search, SearchProgress};

/// A search for unreached breakpoints. `T` is the caller's identifier for a breakpoint.
pub struct UnreachedSearch<T> {
    /// The breakpoints that are still to be searched for. The search for the last of them is in progress.
    waiting: Vec<(T, Search)>,
    unreached: Vec<T>,
}

impl<T> UnreachedSearch<T> {
    pub fn among(breakpoints: impl DoubleEndedIterator<Item = (T, Breakpoints)>) -> Self {
        let search = |(name, only)| (name, Search::within(Query::Break(only), 0..u64::MAX));
        Self { waiting: breakpoints.rev().map(search).collect(), unreached: Vec::new() }
    }

    /// Searches for a few thousand more steps. Once every search is over, it returns the unreached breakpoints.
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
