//! What the timeline's plot needs to know of a run, gathered while it runs so that nothing is run twice.

use super::RuleSet;

/// A run's first states are each a stretch. After them, stretches double in length whenever the run does, so that
/// there are this many for each doubling. That is several to each column of a wide window.
const INTERVALS_PER_DOUBLING: u64 = 512;

/// Some states in a row, and the steps taken from them. It ends where the next stretch begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutlineInterval {
    pub first: u64,
    pub greatest_depth: usize,
    pub rules: RuleSet,
}

/// A run's stretches, in order. Where they begin depends on nothing but the numbers of the steps.
#[derive(Default)]
pub struct RunOutline {
    pub intervals: Vec<OutlineInterval>,
}

impl RunOutline {
    /// The first state of the stretch after the one that holds `step`.
    pub fn next_interval_start(step: u64) -> u64 {
        (step | (interval_length(step) - 1)).saturating_add(1)
    }

    /// Adds some states from `first` on, which lie within one stretch and come after all that it has.
    pub fn add(&mut self, first: u64, greatest_depth: usize, rules: RuleSet) {
        let begins_an_interval = first & (interval_length(first) - 1) == 0;
        match self.intervals.last_mut() {
            Some(last) if !begins_an_interval || last.first == first => {
                last.greatest_depth = last.greatest_depth.max(greatest_depth);
                last.rules = last.rules.union(rules);
            }
            _ => self.intervals.push(OutlineInterval { first, greatest_depth, rules }),
        }
    }

    /// As far as the stretch that holds `step`.
    pub fn up_to(&self, step: u64) -> Self {
        Self { intervals: self.intervals.iter().copied().take_while(|interval| interval.first <= step).collect() }
    }
}

/// Of the stretch that holds a step. It is a power of two.
fn interval_length(step: u64) -> u64 {
    1 << (step / INTERVALS_PER_DOUBLING).max(1).ilog2()
}
