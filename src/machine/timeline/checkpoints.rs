//! Defines [`Timeline`], which stores a machine's run. The run is divided into segments of a few thousand steps, and
//! keeps a checkpoint and a summary for each segment, and nothing for each step. Any state is found by replaying from
//! the checkpoint before it, so no language needs an undo.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

use super::outline::RunOutline;
use crate::machine::containers::held_bytes;
use crate::machine::contract::{
    BeforeStep, Grain, Halt, Limit, MAX_DEPTH, Machine, Profile, ResourceMeter, RuleId, RuleSet, StepContext,
    StopFlags, Tick,
};
use crate::view::{Folding, Medium};

/// A segment ends early after this much work, so that no replay takes long enough to notice.
const SEGMENT_WORK: u64 = 1_000_000;

/// A replay caches a state every `NEARBY_SPACING` steps, over the last `NEARBY_STEPS` steps before its target.
const NEARBY_SPACING: u64 = 16;
const NEARBY_STEPS: u64 = 256;

pub struct Timeline<M: Machine> {
    pub(super) machine: M,
    pub(super) profile: &'static Profile,
    pub(super) segments: Vec<Segment<M::State>>,
    pub(super) outline: RunOutline,
    pub(super) frontier: NumberedState<M::State>,
    pub(super) ending: Option<Halt>,
    pub(super) max_steps: u64,
    pub(super) folding: Folding,
    pub(super) meter: ResourceMeter,
    pub(super) watch_cache: WatchCache,
    /// A cache of states near the state that was asked for last, so that its neighbours need almost no replay.
    pub(super) nearby: RefCell<Vec<NumberedState<M::State>>>,
}

#[derive(Clone)]
pub(super) struct NumberedState<S> {
    pub step: u64,
    pub state: S,
}

/// The steps from one checkpoint up to the state `end`, where the next segment starts.
pub(super) struct Segment<S> {
    pub checkpoint: NumberedState<S>,
    pub end: u64,
    pub summary: SegmentSummary,
}

/// The rules fired and the fewest calls open in a segment, counting the states at both of its ends.
#[derive(Clone)]
pub(super) struct SegmentSummary {
    pub rules: RuleSet,
    pub fewest_calls: usize,
}

impl<M: Machine> Timeline<M> {
    pub fn new(machine: M, profile: &'static Profile, max_steps: u64) -> Self {
        let state = machine.start();
        Self::beginning_at(machine, profile, 0, state, max_steps)
    }

    /// Creates a timeline that starts at `step`. It has no earlier states, and must not be asked for one.
    pub(super) fn beginning_at(
        machine: M,
        profile: &'static Profile,
        step: u64,
        state: M::State,
        max_steps: u64,
    ) -> Self {
        let mut outline = RunOutline::default();
        outline.add(step, machine.depth(&state), RuleSet::default());
        Self {
            frontier: NumberedState { step, state },
            machine,
            profile,
            segments: Vec::new(),
            outline,
            ending: None,
            max_steps,
            folding: Folding::default(),
            meter: ResourceMeter::default(),
            watch_cache: WatchCache::default(),
            nearby: RefCell::default(),
        }
    }

    /// Takes one step. It is not inlined because machines inline their `step`, and one copy of that code is enough
    /// besides the copy in the hot loop.
    #[inline(never)]
    pub(super) fn advance(&self, step: u64, state: &mut M::State) -> Result<RuleId, Halt> {
        self.machine.step(state, &mut Tick { step: step + 1, work: 0 })
    }

    pub(super) fn segment_of(&self, step: u64) -> Option<&Segment<M::State>> {
        self.segments.get(self.segments.partition_point(|segment| segment.end <= step))
    }

    /// Returns the state at `step`, which must be known.
    pub(super) fn state_at(&self, step: u64) -> M::State {
        let checkpoint = self.segment_of(step).map_or(&self.frontier, |segment| &segment.checkpoint);
        let mut nearby = self.nearby.borrow_mut();
        nearby.retain(|known| known.step.abs_diff(step) <= NEARBY_STEPS);
        let earlier = nearby.iter().chain([checkpoint]).filter(|known| known.step <= step);
        let mut position = earlier.max_by_key(|known| known.step).unwrap_or(checkpoint).clone();
        let first = (position.step + 1).max(step.saturating_sub(NEARBY_STEPS)).next_multiple_of(NEARBY_SPACING);
        for kept in (first..=step).step_by(NEARBY_SPACING as usize) {
            self.replay(&mut position, kept);
            nearby.push(position.clone());
        }
        self.replay(&mut position, step);
        position.state
    }

    fn replay(&self, position: &mut NumberedState<M::State>, target: u64) {
        while position.step < target && self.advance(position.step, &mut position.state).is_ok() {
            position.step += 1;
        }
    }

    pub(super) fn peek(&self, step: u64, state: &M::State) -> Result<(RuleId, M::State), Halt> {
        let mut next = state.clone();
        self.advance(step, &mut next).map(|rule| (rule, next))
    }

    /// Returns the rule and the state that led to a known state, if there are any, and then that state itself.
    pub(super) fn state_with_previous(&self, step: u64) -> (Option<(RuleId, M::State)>, M::State) {
        let first = self.segments.first().map_or(self.frontier.step, |segment| segment.checkpoint.step);
        let before = (step > first).then(|| self.state_at(step - 1));
        match before.map(|before| (self.peek(step - 1, &before), before)) {
            Some((Ok((rule, state)), before)) => (Some((rule, before)), state),
            _ => (None, self.state_at(step)),
        }
    }

    /// Returns a known state with its neighbours. `look_ahead` finds the next step, or withholds it.
    pub(super) fn context_at(
        &self,
        step: u64,
        medium: Medium,
        look_ahead: impl Fn(u64, &M::State) -> Option<(RuleId, M::State)>,
    ) -> StepContext<M> {
        let step = step.min(self.frontier.step);
        let (previous, state) = self.state_with_previous(step);
        let next = if self.ending_at(step).is_some() { None } else { look_ahead(step, &state) };
        StepContext { machine: self.machine.clone(), step, state, previous, next, medium, folding: self.folding }
    }

    /// Returns why the run ends, if no known state comes after `step`.
    pub(super) fn ending_at(&self, step: u64) -> Option<Halt> {
        self.ending.filter(|_| step >= self.frontier.step)
    }

    pub(super) fn before_step(&self, state: &M::State) -> BeforeStep {
        BeforeStep { is_statement: self.machine.is_at_statement(state), open_calls: self.machine.open_calls(state) }
    }

    pub(super) fn stop_flags(&self, before_step: BeforeStep, rule: RuleId, after: &M::State) -> Option<StopFlags> {
        Some(before_step.stop_flags(self.machine.rules().get(rule.index())?, self.machine.open_calls(after)))
    }

    /// Returns the steps that begin a stride, within a range of known steps.
    pub(super) fn stride_starts_among(&self, steps: Range<u64>, grain: Grain) -> impl Iterator<Item = u64> {
        let mut state = self.state_at(steps.start);
        steps.filter(move |&step| {
            let before_step = self.before_step(&state);
            let stop_flags =
                self.advance(step, &mut state).ok().and_then(|rule| self.stop_flags(before_step, rule, &state));
            stop_flags.is_some_and(|step| grain.stops_before(step))
        })
    }

    /// Takes the steps of one new segment. This is the hot loop.
    pub(super) fn run_segment(&mut self) -> Option<Halt> {
        let held_before = held_bytes();
        let checkpoint = self.frontier.clone();
        let machine = &self.machine;
        let state = &mut self.frontier.state;
        let mut summary = SegmentSummary { rules: RuleSet::default(), fewest_calls: usize::MAX };
        let last = self.max_steps.min(checkpoint.step + M::CHECKPOINT_SPACING);
        let mut tick = Tick { step: checkpoint.step, work: 0 };
        let mut halt = None;
        // Each turn covers one interval of the outline, so that recording the outline adds nothing to each step.
        while halt.is_none() && tick.step < last && tick.work < SEGMENT_WORK && machine.depth(state) <= MAX_DEPTH {
            let first = tick.step;
            let end = last.min(RunOutline::next_interval_start(first));
            let mut greatest_depth = 0;
            let mut rules = RuleSet::default();
            while tick.step < end && tick.work < SEGMENT_WORK {
                let depth = machine.depth(state);
                if depth > greatest_depth {
                    if depth > MAX_DEPTH {
                        break;
                    }
                    greatest_depth = depth;
                }
                summary.fewest_calls = summary.fewest_calls.min(machine.open_calls(state));
                tick.step += 1;
                machine.add_congruences(state, &mut rules);
                match machine.step(state, &mut tick) {
                    Ok(rule) => rules.insert(rule),
                    Err(why) => {
                        halt = Some(why);
                        tick.step -= 1;
                        break;
                    }
                }
            }
            summary.rules.insert_all(&rules);
            self.outline.add(first, greatest_depth, rules);
        }
        self.frontier.step = tick.step;
        if halt.is_some() {
            let mut replayed = checkpoint.clone();
            self.replay(&mut replayed, tick.step);
            self.frontier = replayed;
        }
        let depth = self.machine.depth(&self.frontier.state);
        self.outline.add(tick.step, depth, RuleSet::default());
        summary.fewest_calls = summary.fewest_calls.min(self.machine.open_calls(&self.frontier.state));
        let kept = held_bytes().wrapping_sub(held_before).wrapping_add(size_of::<Segment<M::State>>());
        let exceeded_limit = self.meter.charge(tick.work, kept, self.max_steps);
        if tick.step > checkpoint.step {
            self.segments.push(Segment { checkpoint, end: tick.step, summary });
        }
        let too_deep = (depth > MAX_DEPTH).then_some(Limit::Depth);
        let limit = too_deep.or(exceeded_limit).or((tick.step >= self.max_steps).then_some(Limit::Steps));
        // A program that ends just as it meets a limit keeps its own outcome.
        halt.or_else(|| {
            limit.map(|limit| self.peek(tick.step, &self.frontier.state).err().unwrap_or(Halt::Limit(limit)))
        })
    }
}

/// For each name and each segment of the timeline, the segment's last state in which the name gets a value or comes
/// back into scope.
#[derive(Default)]
pub(super) struct WatchCache(pub HashMap<String, HashMap<usize, Option<u64>>>);
