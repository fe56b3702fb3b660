//! Records a run's outline: the greatest depth and the rules fired in each interval of its steps. The timeline's plot
//! is drawn from the outline, which is gathered during the run so that no step is taken twice.

use crate::machine::contract::RuleSet;

/// Each of a run's first states is an interval by itself. After them, intervals double in length whenever the run does,
/// so that each doubling has this many intervals. That gives several to each column of a wide window.
const INTERVALS_PER_DOUBLING: u64 = 512;

/// Consecutive states, and the steps taken from them. An interval ends where the next begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineInterval {
    pub first: u64,
    pub greatest_depth: usize,
    pub rules: RuleSet,
}

/// A run's intervals, in order. Where they begin depends only on step numbers.
#[derive(Default)]
pub struct RunOutline {
    pub intervals: Vec<OutlineInterval>,
}

impl RunOutline {
    /// Returns the first state of the interval after the one that holds `step`.
    pub fn next_interval_start(step: u64) -> u64 {
        (step | (interval_length(step) - 1)).saturating_add(1)
    }

    /// Records some states from `first` on. They must lie within one interval, and come after all the states so far.
    pub fn add(&mut self, first: u64, greatest_depth: usize, rules: RuleSet) {
        let begins_an_interval = first & (interval_length(first) - 1) == 0;
        match self.intervals.last_mut() {
            Some(last) if !begins_an_interval || last.first == first => {
                last.greatest_depth = last.greatest_depth.max(greatest_depth);
                last.rules.insert_all(&rules);
            }
            _ => self.intervals.push(OutlineInterval { first, greatest_depth, rules }),
        }
    }

    /// Returns a copy that ends with the interval that holds `step`.
    pub fn up_to(&self, step: u64) -> Self {
        Self { intervals: self.intervals.iter().take_while(|interval| interval.first <= step).cloned().collect() }
    }
}

/// Returns the length of the interval that holds `step`, which is a power of two.
fn interval_length(step: u64) -> u64 {
    1 << (step / INTERVALS_PER_DOUBLING).max(1).ilog2()
}
