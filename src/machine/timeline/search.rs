//! Finds the nearest state of a run, forward or back, that satisfies a query. A search covers one segment of the
//! timeline at a time, so that a key can interrupt it, and skips the segments whose summaries rule out a match.

use std::ops::Range;
use std::task::Poll;

use super::checkpoints::SegmentSummary;
use super::query::without_spaces;
use super::watch::Watch;
use super::{Breakpoints, Direction, Query, Run, Search, SearchProgress, TEXT_SLICE_STEPS, Timeline};
use crate::machine::contract::{Fingerprint, Machine, MachineView, RuleId, RuleRole, RuleSet, StepContext, View};
use crate::view::{Budget, Medium, TermPart};

/// The facts that a query compares between a state and the state before it.
struct StateFacts {
    open_calls: usize,
    fingerprint: Fingerprint,
    line: Option<usize>,
}

/// A search for text prints the redex at every step, so it prints only this much of a large redex.
const SEARCHED_REDEX_BUDGET: Budget = Budget(400);

impl Search {
    pub(super) fn advance<M: Machine>(&mut self, timeline: &mut Timeline<M>) -> SearchProgress
    where
        StepContext<M>: MachineView<M>,
    {
        let forward = self.direction == Direction::Forward;
        let nearest = if forward { self.remaining.start } else { self.remaining.end.saturating_sub(1) };
        if nearest >= timeline.last_known_step() {
            timeline.run_further();
        }
        if self.remaining.is_empty() || (nearest > timeline.last_known_step() && timeline.ending().is_some()) {
            return SearchProgress::Exhausted;
        }
        let (segment, may_match) = match timeline.segment_of(nearest) {
            Some(segment) => (segment.checkpoint.step..segment.end, self.query.may_hold(&segment.summary)),
            None if timeline.ending().is_some() => (nearest..nearest + 1, true),
            None => return SearchProgress::Reached(timeline.last_known_step()),
        };
        let mut states = segment.start.max(self.remaining.start)..segment.end.min(self.remaining.end);
        if matches!(self.query, Query::Text(_)) {
            states.start = states.start.max(nearest.saturating_sub(TEXT_SLICE_STEPS));
            states.end = states.end.min(nearest + TEXT_SLICE_STEPS);
        }
        if may_match {
            let Poll::Ready(watches) = self.query.watches(states.start.saturating_sub(1), timeline) else {
                return SearchProgress::Reached(nearest);
            };
            if let Some(found) = self.scan(timeline, states.clone(), watches) {
                return SearchProgress::Found(found);
            }
        }
        self.remaining = if forward { states.end..self.remaining.end } else { self.remaining.start..states.start };
        SearchProgress::Reached(nearest)
    }

    fn scan<M: Machine>(&self, timeline: &Timeline<M>, states: Range<u64>, mut watches: Vec<Watch<M>>) -> Option<u64>
    where
        StepContext<M>: MachineView<M>,
    {
        let first = states.start.saturating_sub(1);
        let state = timeline.state_at(first);
        let mut context = StepContext {
            machine: timeline.machine.clone(),
            step: first,
            state,
            previous: None,
            next: None,
            medium: Medium::Screen,
            folding: timeline.folding,
        };
        let mut before = None;
        let mut found = None;
        for step in first..states.end {
            context.step = step;
            let now = self.query.facts(&context.machine, &context.state);
            let mut holds = self.query.holds_of_state(&context, before.as_ref(), &now);
            for watch in &mut watches {
                holds |= watch.changes_at(&context.machine, &context.state);
            }
            let mut congruences = RuleSet::default();
            context.machine.add_congruences(&context.state, &mut congruences);
            let before_step = timeline.before_step(&context.state);
            let rule =
                (step < timeline.last_known_step()).then(|| timeline.advance(step, &mut context.state).ok()).flatten();
            let fires = rule.is_some_and(|rule| self.query.holds_of_step(&context.machine, rule, &congruences, &now));
            if let (Query::Stop(grain), Some(rule)) = (&self.query, rule) {
                holds |=
                    timeline.stop_flags(before_step, rule, &context.state).is_some_and(|it| grain.stops_before(it));
            }
            if states.contains(&step) && (holds || fires) {
                found = Some(step);
                if self.direction == Direction::Forward {
                    break;
                }
            }
            before = Some(now);
        }
        found
    }
}

impl Query {
    fn may_hold(&self, summary: &SegmentSummary) -> bool {
        match self {
            Self::AtMostOpenCalls(most) => summary.fewest_calls <= *most,
            Self::Break(Breakpoints { rules, lines, watches }) => {
                summary.rules.intersects(rules) || !lines.is_empty() || !watches.is_empty()
            }
            Self::Change | Self::Stop(_) | Self::Text(_) => true,
        }
    }

    fn watches<M: Machine>(&self, after: u64, timeline: &mut Timeline<M>) -> Poll<Vec<Watch<'_, M>>> {
        let mut watches = Vec::new();
        if let Self::Break(breakpoints) = self {
            for name in &breakpoints.watches {
                watches.push(std::task::ready!(Watch::after(after, name, timeline)));
            }
        }
        Poll::Ready(watches)
    }

    fn facts<M: Machine>(&self, machine: &M, state: &M::State) -> StateFacts {
        let line = match self {
            Self::Break(Breakpoints { lines, .. }) if !lines.is_empty() => {
                machine.redex_span(state).and_then(|place| lines.iter().position(|line| line.contains(place.start())))
            }
            _ => None,
        };
        StateFacts { open_calls: machine.open_calls(state), fingerprint: machine.fingerprint(state), line }
    }

    fn holds_of_state<M: Machine>(
        &self,
        context: &StepContext<M>,
        before: Option<&StateFacts>,
        now: &StateFacts,
    ) -> bool
    where
        StepContext<M>: MachineView<M>,
    {
        match self {
            Self::AtMostOpenCalls(most) => now.open_calls <= *most,
            Self::Change => before.is_some_and(|before| before.fingerprint != now.fingerprint),
            Self::Break(_) => {
                now.line.is_some()
                    && before.is_none_or(|then| then.line != now.line || then.open_calls < now.open_calls)
            }
            Self::Stop(_) => false,
            Self::Text(text) => {
                context.machine.redex_span(&context.state).is_some()
                    && without_spaces(&context.print(TermPart::Redex, SEARCHED_REDEX_BUDGET).flat().to_string())
                        .contains(text)
            }
        }
    }

    fn holds_of_step<M: Machine>(&self, machine: &M, rule: RuleId, congruences: &RuleSet, now: &StateFacts) -> bool {
        let Self::Break(breakpoints) = self else { return false };
        let repeats = machine.rules().get(rule.index()).is_some_and(|rule| rule.role == RuleRole::Repeats);
        breakpoints.rules.contains(rule) || breakpoints.rules.intersects(congruences) || (repeats && now.line.is_some())
    }
}
