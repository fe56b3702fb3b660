//! The bounds at which mapsto stops a run that its language would let go on.

use std::sync::LazyLock;

use crate::view::{Line, say};

pub const DEFAULT_MAX_STEPS: u64 = 10_000_000;
/// Steps for `trace`, and inferences for `derive`.
pub const DEFAULT_MAX_PRINTED: u64 = 10_000;
pub const MAX_DEPTH: usize = 1_000_000;
pub const MAX_INTEGER_BITS: u64 = 1_000_000;

/// Leaves room under 1 GiB for stacks, views and the growth between two readings.
const MAX_RESIDENT_BYTES: usize = 560 << 20;
/// What runs may always add to a process that was large before the first of them.
const MIN_ALLOWANCE_BYTES: usize = 256 << 20;
/// Extra work allowed for each step that is allowed.
const WORK_PER_STEP: u64 = 25;
const WORK_BETWEEN_READINGS: u64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    /// Few steps, but each on huge numbers or terms.
    Work,
    Depth,
    Integer,
    Memory,
}

impl Limit {
    /// Whether allowing more steps lets the run go on.
    pub fn can_be_raised(self) -> bool {
        matches!(self, Self::Steps | Self::Work)
    }

    pub fn reason(self, steps: u64) -> Line {
        let cause = match self {
            Self::Steps => "that is the step limit, and the program may never end",
            Self::Work => "its numbers or terms are so large that it has used up the limit on work",
            Self::Depth => "it is more than 1,000,000 frames deep, so its recursion may never end",
            Self::Integer => "the next step would make an integer of more than 1,000,000 bits",
            Self::Memory => "it needs too much memory, and mapsto keeps within 1 GiB",
        };
        say!("{}: {}.", stopped_after(steps), cause)
    }
}

pub fn stopped_after(steps: u64) -> Line {
    say!("Stopped after {} step{}", steps, if steps == 1 { "" } else { "s" })
}

/// Keeps count of a run's work and memory.
pub struct Meter {
    work: u64,
    work_since_reading: u64,
    ceiling: usize,
}

impl Meter {
    pub fn new() -> Self {
        static CEILING: LazyLock<usize> =
            LazyLock::new(|| MAX_RESIDENT_BYTES.max(resident_bytes() + MIN_ALLOWANCE_BYTES));
        // What an earlier run has freed may still count as resident, and this one can use it again.
        Self { work: 0, work_since_reading: 0, ceiling: CEILING.max(resident_bytes() + (1 << 20)) }
    }

    /// Records a stretch of a run, and names the limit that it has passed, if any.
    pub fn charge(&mut self, steps: u64, work: u64, max_steps: u64) -> Option<Limit> {
        self.work += work;
        self.work_since_reading += steps + work;
        if self.work_since_reading > WORK_BETWEEN_READINGS {
            self.work_since_reading = 0;
            if resident_bytes() > self.ceiling {
                return Some(Limit::Memory);
            }
        }
        (self.work > max_steps.max(DEFAULT_MAX_STEPS).saturating_mul(WORK_PER_STEP)).then_some(Limit::Work)
    }
}

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}
