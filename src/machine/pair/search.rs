//! A search of both runs, a slice of the pair's steps at a time.

use std::ops::Range;

use super::Pair;
use crate::machine::search::FORMATTED_SLICE;
use crate::machine::{Breakpoints, Direction, Progress, Query, RuleSet, Run, Search};

const SLICE: u64 = 8192;

impl Pair {
    pub(super) fn search_a_slice(&mut self, search: &mut Search) -> Progress {
        let is_forward = search.direction == Direction::Forward;
        let Range { start, end } = search.left;
        let nearest = if is_forward { start } else { end.saturating_sub(1) };
        if nearest >= self.known() {
            self.grow();
        }
        let past_the_known = self.known() + u64::from(self.ending().is_some());
        if start >= end || (nearest >= past_the_known && self.ending().is_some()) {
            return Progress::Exhausted;
        }
        if nearest >= past_the_known {
            return Progress::Reached(self.known());
        }
        let length = if matches!(search.query, Query::Text(_)) { FORMATTED_SLICE } else { SLICE };
        let slice = if is_forward {
            start..end.min(start + length).min(past_the_known)
        } else {
            start.max(end.saturating_sub(length))..end
        };

        let found =
            [self.in_lead(search, slice.clone()), self.in_follower(search, slice.clone())].into_iter().flatten();
        search.left = if is_forward { slice.end..end } else { start..slice.start };
        if is_forward { found.min() } else { found.max() }.map_or(Progress::Reached(nearest), Progress::Found)
    }

    fn in_lead(&mut self, search: &Search, slice: Range<u64>) -> Option<u64> {
        let left = slice.start..slice.end.min(self.lead.known() + 1);
        Search { query: search.query.clone(), direction: search.direction, left }.complete(self.lead.as_mut())
    }

    /// While the lead runs, the follower is searched only for rules and for text.
    fn in_follower(&mut self, search: &Search, slice: Range<u64>) -> Option<u64> {
        let has_the_same_rules = self.has_one_table_of_rules();
        let alone = self.lead.known().max(slice.start)..slice.end;
        let (query, slice) = match &search.query {
            Query::Text(_) => (search.query.clone(), slice),
            Query::Break(marks) if has_the_same_rules && alone.start > slice.start => {
                (Query::firing(marks.rules), slice)
            }
            Query::Break(marks) if !has_the_same_rules => {
                (Query::Break(Breakpoints { rules: RuleSet::default(), ..marks.clone() }), alone)
            }
            query => (query.clone(), alone),
        };
        if slice.is_empty() {
            return None;
        }
        let left = self.followers_step(slice.start)..self.followers_step(slice.end).min(self.follower.known() + 1);
        let found = Search { query, direction: search.direction, left }.complete(self.follower.as_mut())?;

        // The last of the pair's states at which the follower is still there.
        let (mut first, mut past) = (slice.start, slice.end);
        while past - first > 1 {
            let middle = first.midpoint(past);
            if self.followers_step(middle) <= found { first = middle } else { past = middle }
        }
        Some(first)
    }
}
