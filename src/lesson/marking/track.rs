//! A run as the strides that a student is to write down, and places along it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::machine::{Grain, RuleId, Run, Snapshot};
use crate::view::Medium;

/// How many more steps are looked at when a stride is wanted that has not been seen.
const STEPS_AT_ONCE: u64 = 64;

pub struct Track {
    /// The line that it begins at; 0 for the right run.
    line: usize,
    run: RefCell<Box<dyn Run>>,
    first_step: u64,
    grain: Grain,
    strides: RefCell<Vec<(u64, RuleId)>>,
    /// The first step that has not been looked at, while there is one.
    unseen: Cell<Option<u64>>,
}

/// Where so many of a track's strides are done.
#[derive(Clone)]
pub struct Place {
    track: Rc<Track>,
    pub done: usize,
}

impl Track {
    fn stride(&self, index: usize) -> Option<(u64, RuleId)> {
        let (mut strides, mut run) = (self.strides.borrow_mut(), self.run.borrow_mut());
        while strides.len() <= index {
            let first = self.unseen.get()?;
            run.run_past(first + STEPS_AT_ONCE);
            for now in run.snapshots_from(Medium::Screen, first).take(STEPS_AT_ONCE as usize) {
                self.unseen.set(now.next_rule.map(|_| now.step + 1));
                strides.extend(now.next_rule.filter(|_| now.begins_a_stride(self.grain)).map(|(id, _)| (now.step, id)));
            }
        }
        Some(strides[index])
    }
}

impl Place {
    /// The start of the right run.
    pub fn start(run: Box<dyn Run>, grain: Grain) -> Self {
        Self::on(0, run, 0, grain)
    }

    /// The start of a run that the student's `line` has begun.
    pub fn diverted(&self, line: usize, run: Box<dyn Run>) -> Self {
        let first = run.last_known_step();
        Self::on(line, run, first, self.track.grain)
    }

    fn on(line: usize, run: Box<dyn Run>, first: u64, grain: Grain) -> Self {
        let (unseen, strides) = (Cell::new(Some(first)), RefCell::default());
        Self {
            track: Rc::new(Track { line, run: RefCell::new(run), first_step: first, grain, strides, unseen }),
            done: 0,
        }
    }

    /// The line on which the student left the right run, if this is not on it.
    pub fn diverted_at(&self) -> Option<usize> {
        Some(self.track.line).filter(|&line| line > 0)
    }

    /// No other place in one student's answers has it.
    pub fn id(&self) -> (usize, usize) {
        (self.track.line, self.done)
    }

    /// The rule that is due; none at the end.
    pub fn rule(&self) -> Option<RuleId> {
        self.track.stride(self.done).map(|(_, rule)| rule)
    }

    pub fn is_the_end(&self) -> bool {
        self.rule().is_none()
    }

    /// So many strides on, or the end.
    pub fn ahead(&self, strides: usize) -> Self {
        let done = self.done + strides;
        let done = if self.track.stride(done).is_some() { done } else { done.min(self.track.strides.borrow().len()) };
        Self { track: self.track.clone(), done }
    }

    /// This place and those after it at which a stride is due.
    pub fn onward(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()), |place| Some(place.ahead(1))).take_while(|place| !place.is_the_end())
    }

    pub fn now(&self) -> Snapshot {
        self.at(self.track.stride(self.done).map_or(u64::MAX, |(step, _)| step))
    }

    /// The states that may stand for the stride's result: just after its first step, and at the next stop.
    pub fn results(&self) -> Vec<Snapshot> {
        let Some((step, _)) = self.track.stride(self.done) else { return Vec::new() };
        let first = self.at(step + 1);
        let last = (!first.is_stop(self.track.grain)).then(|| self.ahead(1).now());
        [first].into_iter().chain(last).collect()
    }

    /// The states that may stand for what has led here. Before the first stride, that is the run's first state.
    pub fn results_of_the_last_stride(&self) -> Vec<Snapshot> {
        match self.done.checked_sub(1) {
            Some(done) => Self { track: self.track.clone(), done }.results(),
            None => vec![self.at(self.track.first_step)],
        }
    }

    fn at(&self, step: u64) -> Snapshot {
        self.track.run.borrow().at(step)
    }
}
