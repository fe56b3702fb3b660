//! What the timeline's plot needs to know of a run, gathered while it runs so that nothing is run twice.

use super::RuleSet;

/// A run's first states are each a stretch. After them, stretches double in length whenever the run does, so that
/// there are this many for each doubling. That is several to each column of a wide window.
const STRETCHES_PER_DOUBLING: u64 = 512;

/// Some states in a row, and the steps taken from them. It ends where the next stretch begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub first: u64,
    pub greatest_depth: usize,
    pub rules: RuleSet,
}

/// A run's stretches, in order. Where they begin depends on nothing but the numbers of the steps.
#[derive(Default)]
pub struct Outline {
    pub stretches: Vec<Stretch>,
}

impl Outline {
    /// The first state of the stretch after the one that holds `step`.
    pub fn next_stretch(step: u64) -> u64 {
        (step | (stretch_length(step) - 1)).saturating_add(1)
    }

    /// Adds some states from `first` on, which lie within one stretch and come after all that it has.
    pub fn add(&mut self, first: u64, greatest_depth: usize, rules: RuleSet) {
        let begins_a_stretch = first & (stretch_length(first) - 1) == 0;
        match self.stretches.last_mut() {
            Some(last) if !begins_a_stretch || last.first == first => {
                last.greatest_depth = last.greatest_depth.max(greatest_depth);
                last.rules = last.rules.union(rules);
            }
            _ => self.stretches.push(Stretch { first, greatest_depth, rules }),
        }
    }

    /// As far as the stretch that holds `step`.
    pub fn up_to(&self, step: u64) -> Self {
        Self { stretches: self.stretches.iter().copied().take_while(|stretch| stretch.first <= step).collect() }
    }
}

/// Of the stretch that holds a step. It is a power of two.
fn stretch_length(step: u64) -> u64 {
    1 << (step / STRETCHES_PER_DOUBLING).max(1).ilog2()
}
