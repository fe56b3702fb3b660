//! Searches both runs of a [`Pair`], a slice of the pair's steps at a time.

use std::ops::Range;

use super::Pair;
use crate::machine::timeline::TEXT_SLICE_STEPS;
use crate::machine::{Breakpoints, Direction, Query, RuleSet, Run, Search, SearchProgress};

const SLICE_STEPS: u64 = 8192;

impl Pair {
    pub(super) fn search_next_slice(&mut self, search: &mut Search) -> SearchProgress {
        let is_forward = search.direction == Direction::Forward;
        let Range { start, end } = search.remaining;
        let nearest = if is_forward { start } else { end.saturating_sub(1) };
        if nearest >= self.last_known_step() {
            self.run_further();
        }
        let searchable_end = self.last_known_step() + u64::from(self.ending().is_some());
        if start >= end || (nearest >= searchable_end && self.ending().is_some()) {
            return SearchProgress::Exhausted;
        }
        if nearest >= searchable_end {
            return SearchProgress::Reached(self.last_known_step());
        }
        let length = if matches!(search.query, Query::Text(_)) { TEXT_SLICE_STEPS } else { SLICE_STEPS };
        let slice = if is_forward {
            start..end.min(start + length).min(searchable_end)
        } else {
            start.max(end.saturating_sub(length))..end
        };

        let found = [self.search_lead(search, slice.clone()), self.search_follower(search, slice.clone())]
            .into_iter()
            .flatten();
        search.remaining = if is_forward { slice.end..end } else { start..slice.start };
        if is_forward { found.min() } else { found.max() }
            .map_or(SearchProgress::Reached(nearest), SearchProgress::Found)
    }

    fn search_lead(&mut self, search: &Search, slice: Range<u64>) -> Option<u64> {
        let remaining = slice.start..slice.end.min(self.lead.last_known_step() + 1);
        Search { query: search.query.clone(), direction: search.direction, remaining }
            .run_to_completion(self.lead.as_mut())
    }

    /// Searches the follower. Until the lead ends, the follower is searched only for text, and for rules if both runs
    /// have the same rules.
    fn search_follower(&mut self, search: &Search, slice: Range<u64>) -> Option<u64> {
        let has_the_same_rules = self.shares_rule_table();
        let follower_only = self.lead.last_known_step().max(slice.start)..slice.end;
        let (query, slice) = match &search.query {
            Query::Text(_) => (search.query.clone(), slice),
            Query::Break(breakpoints) if has_the_same_rules && follower_only.start > slice.start => {
                (Query::firing(breakpoints.rules.clone()), slice)
            }
            Query::Break(breakpoints) if !has_the_same_rules => {
                (Query::Break(Breakpoints { rules: RuleSet::default(), ..breakpoints.clone() }), follower_only)
            }
            query => (query.clone(), follower_only),
        };
        if slice.is_empty() {
            return None;
        }
        let remaining = self.follower_step_at(slice.start)
            ..self.follower_step_at(slice.end).min(self.follower.last_known_step() + 1);
        let found =
            Search { query, direction: search.direction, remaining }.run_to_completion(self.follower.as_mut())?;

        // A binary search finds the last of the pair's states at which the follower is still at `found`.
        let mut first = slice.start;
        let mut past = slice.end;
        while past - first > 1 {
            let middle = first.midpoint(past);
            if self.follower_step_at(middle) <= found { first = middle } else { past = middle }
        }
        Some(first)
    }
}
