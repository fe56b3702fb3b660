//! Presents a run as a track: the list of strides (steps at the chosen grain) that a student is to write down. The
//! right run is one track, and a slip that marking follows through branches off on another.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::machine::{Grain, RuleId, Run, Snapshot};
use crate::view::Medium;

/// How many more steps are scanned when a stride is wanted that has not been found yet.
const STEPS_PER_SCAN: u64 = 64;

pub struct Track {
    /// The line of the answer at which this track branches off, or 0 for the right run.
    branch_line: usize,
    run: RefCell<Box<dyn Run>>,
    first_step: u64,
    grain: Grain,
    /// The first step of each stride that has been found so far, and that step's rule.
    strides: RefCell<Vec<(u64, RuleId)>>,
    /// The first step that has not been scanned, or `None` once the whole run has been.
    next_unscanned: Cell<Option<u64>>,
}

/// A position on a track, between two strides.
#[derive(Clone)]
pub struct TrackPosition {
    track: Rc<Track>,
    pub strides_done: usize,
}

impl Track {
    fn stride(&self, index: usize) -> Option<(u64, RuleId)> {
        let mut strides = self.strides.borrow_mut();
        let mut run = self.run.borrow_mut();
        while strides.len() <= index {
            let first = self.next_unscanned.get()?;
            run.run_past(first + STEPS_PER_SCAN);
            for now in run.snapshots_from(Medium::Screen, first).take(STEPS_PER_SCAN as usize) {
                self.next_unscanned.set(now.next_rule.map(|_| now.step + 1));
                strides.extend(now.next_rule.filter(|_| now.begins_a_stride(self.grain)).map(|(id, _)| (now.step, id)));
            }
        }
        Some(strides[index])
    }
}

impl TrackPosition {
    /// Returns the start of the right run.
    pub fn start(run: Box<dyn Run>, grain: Grain) -> Self {
        Self::on_new_track(0, run, 0, grain)
    }

    /// Returns the start of a new track for `run`, which begins with the code on the student's `line`.
    pub fn branch_off(&self, branch_line: usize, run: Box<dyn Run>) -> Self {
        let first = run.last_known_step();
        Self::on_new_track(branch_line, run, first, self.track.grain)
    }

    /// Returns the run that goes on from a step of this track with a student's `text` in place of the code.
    pub fn run_from_text(&self, step: u64, text: &str) -> Option<Box<dyn Run>> {
        self.track.run.borrow().restarted_from_text(step, text)
    }

    fn on_new_track(branch_line: usize, run: Box<dyn Run>, first: u64, grain: Grain) -> Self {
        let next_unscanned = Cell::new(Some(first));
        let strides = RefCell::default();
        Self {
            track: Rc::new(Track {
                branch_line,
                run: RefCell::new(run),
                first_step: first,
                grain,
                strides,
                next_unscanned,
            }),
            strides_done: 0,
        }
    }

    /// Returns the line at which this track branches off, or `None` on the right run.
    pub fn branch_line(&self) -> Option<usize> {
        Some(self.track.branch_line).filter(|&branch_line| branch_line > 0)
    }

    /// Returns a key that no other position has while one answer is marked.
    pub fn id(&self) -> (usize, usize) {
        (self.track.branch_line, self.strides_done)
    }

    /// Returns the rule that begins the next stride, or `None` at the end of the run.
    pub fn next_rule(&self) -> Option<RuleId> {
        self.track.stride(self.strides_done).map(|(_, rule)| rule)
    }

    pub fn is_the_end(&self) -> bool {
        self.next_rule().is_none()
    }

    /// Returns the position that many strides later, or the end if that comes first.
    pub fn advanced_by(&self, strides: usize) -> Self {
        let strides_done = self.strides_done + strides;
        let strides_done = if self.track.stride(strides_done).is_some() {
            strides_done
        } else {
            strides_done.min(self.track.strides.borrow().len())
        };
        Self { track: self.track.clone(), strides_done }
    }

    /// Iterates over this position and the later ones, leaving out the end of the run.
    pub fn remaining(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()), |position| Some(position.advanced_by(1)))
            .take_while(|position| !position.is_the_end())
    }

    pub fn state(&self) -> Snapshot {
        self.state_at(self.track.stride(self.strides_done).map_or(u64::MAX, |(step, _)| step))
    }

    /// Returns the states that count as the next stride's result: just after its first step, and at the next stop.
    pub fn result_states(&self) -> Vec<Snapshot> {
        let Some((step, _)) = self.track.stride(self.strides_done) else { return Vec::new() };
        let first = self.state_at(step + 1);
        let last = (!first.is_stop(self.track.grain)).then(|| self.advanced_by(1).state());
        [first].into_iter().chain(last).collect()
    }

    /// Returns the states that count as the previous stride's result, or the track's first state if no stride is done.
    pub fn previous_result_states(&self) -> Vec<Snapshot> {
        match self.strides_done.checked_sub(1) {
            Some(strides_done) => Self { track: self.track.clone(), strides_done }.result_states(),
            None => vec![self.state_at(self.track.first_step)],
        }
    }

    fn state_at(&self, step: u64) -> Snapshot {
        self.track.run.borrow().at(step)
    }
}
