//! Defines [`Run`], which is a run with its machine's types erased. The screen and the exports see nothing else. A run
//! is computed on demand, and a state is *known* once the run has reached it.

use std::borrow::Cow;

use super::{Direction, OutlineInterval, Query, Search, SearchProgress, Snapshot};
use crate::machine::contract::{Check, Grain, Halt, Limit, Outcome, Profile, Rule};
use crate::view::{Folding, Medium};

pub trait Run {
    /// Returns the number of the last state reached so far.
    fn last_known_step(&self) -> u64;

    /// Returns why no state follows the last known state, or `None` while one still may.
    fn ending(&self) -> Option<Halt>;

    /// Runs for a few thousand more steps.
    fn run_further(&mut self);

    /// Doubles the step limit, if the limit on steps or on work ended the run. Returns whether it did so.
    fn raise_step_limit(&mut self) -> bool;

    /// Ends the run at its last known state, unless it has already ended.
    fn halt_at_limit(&mut self, limit: Limit);

    /// Returns the memory that the run's states hold.
    fn held_bytes(&self) -> usize;

    /// Returns how many steps a run by substitution would have taken to come as far.
    fn reductions(&self) -> u64;

    /// Changes how states are printed from now on, and nothing else.
    fn set_folding(&mut self, folding: Folding);

    /// Returns the state with this number, or else the last known state, worded for a screen.
    fn at(&self, step: u64) -> Snapshot {
        self.snapshot_for(Medium::Screen, step)
    }

    /// Returns the same state as [`Run::at`], worded for `medium`.
    fn snapshot_for(&self, medium: Medium, step: u64) -> Snapshot;

    /// Returns a state as if nothing were known of the step after it, so that its view gives no answer away.
    fn without_next_step_at(&self, step: u64) -> Snapshot;

    /// Iterates over a known state and the states after it, known or not. It ends early if the steps take much work.
    fn snapshots_from(&self, medium: Medium, step: u64) -> Box<dyn Iterator<Item = Snapshot> + '_>;

    /// Returns the stops that lie a short way before a known state, in order.
    fn stops_before(&self, step: u64, grain: Grain) -> Vec<u64>;

    /// Returns how many strides begin among the known steps.
    fn stride_count(&self, grain: Grain) -> u64;

    /// Continues a search for a few thousand steps.
    fn search(&mut self, search: &mut Search) -> SearchProgress;

    /// Returns the depths and the rules of the known run, by interval. No step is taken again.
    fn outline(&self) -> Cow<'_, [OutlineInterval]>;

    /// Returns how the program ended, once it has ended by its language's rules. No step is taken again.
    fn program_outcome(&self) -> Option<Outcome>;

    /// Returns a new run of the same program, at step 0.
    fn restarted(&self) -> Box<dyn Run>;

    /// Returns this run as far as a known `step`, as if that were its step limit. The run is not repeated.
    fn truncated_at(&self, step: u64) -> Box<dyn Run>;

    /// Returns the run that begins at `step` with a student's `text` in place of the code, if that makes a valid state.
    fn restarted_from_text(&self, step: u64, text: &str) -> Option<Box<dyn Run>>;

    fn rules(&self) -> &'static [Rule];

    fn check(&self) -> &Check;

    fn profile(&self) -> &'static Profile;

    /// Runs until the state after `step` is known, or the run ends.
    fn run_past(&mut self, step: u64) {
        while self.ending().is_none() && self.last_known_step() <= step {
            self.run_further();
        }
    }

    /// Finds the first stop after `step`, however far off it is. Returns `None` from the last state.
    fn stop_after(&mut self, step: u64, grain: Grain) -> Option<u64> {
        self.run_past(step + 1);
        if grain == Grain::Rule || step >= self.last_known_step() {
            return (step < self.last_known_step()).then_some(step + 1);
        }
        let mut search = Search::new(Query::Stop(grain), step, Direction::Forward);
        loop {
            match self.search(&mut search) {
                SearchProgress::Found(stop) => return Some(stop),
                SearchProgress::Exhausted => return Some(self.last_known_step()),
                SearchProgress::Reached(_) => {}
            }
        }
    }

    fn finish(&mut self) -> Snapshot {
        self.run_past(u64::MAX);
        self.at(u64::MAX)
    }
}

impl Search {
    /// Runs the whole search without a pause, and returns the state that it finds.
    pub fn run_to_completion(mut self, run: &mut dyn Run) -> Option<u64> {
        loop {
            match run.search(&mut self) {
                SearchProgress::Found(step) => return Some(step),
                SearchProgress::Exhausted => return None,
                SearchProgress::Reached(_) => {}
            }
        }
    }
}
