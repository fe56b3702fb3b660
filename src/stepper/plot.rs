//! What the timeline shows in each of its columns. It is worked out once, not at every redraw.

use crate::machine::{Breakpoints, Halt, Outcome, Progress, Query, Role, RuleSet, Run, Search};

#[derive(Default)]
pub struct Plot {
    pub depths: Vec<usize>,
    flags: Vec<Option<Flag>>,
    /// Whether the run ends in an error or stuck, once it is known to end.
    ends_badly: Option<bool>,
    states: u64,
    breakpoints: Breakpoints,
    /// One search for each column and kind of flag, still to be made.
    waiting: Vec<(usize, Flag, Search)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flag {
    Breakpoint,
    Error,
}

impl Plot {
    pub fn update(&mut self, run: &dyn Run, columns: usize, breakpoints: Breakpoints) {
        let states = run.known() + 1;
        if self.ends_badly.is_none() && run.ending().is_some_and(Halt::is_the_programs_own) {
            self.ends_badly = run.at(u64::MAX).end().map(|verdict| verdict.outcome != Outcome::Value);
        }
        if (states, columns) != (self.states, self.depths.len()) {
            self.states = states;
            self.depths = run.depths(columns);
        } else if breakpoints == self.breakpoints {
            return;
        }
        let errors = Query::firing(RuleSet::of(run.rules(), |rule| rule.role == Role::Raises));
        let stops =
            (breakpoints != Breakpoints::default()).then(|| (Flag::Breakpoint, Query::Break(breakpoints.clone())));
        let stretches = states.min(columns as u64);
        self.waiting.clear();
        for (flag, query) in stops.into_iter().chain([(Flag::Error, errors)]) {
            for stretch in (0..stretches).rev() {
                let [first, past] = [stretch, stretch + 1].map(|edge| (edge * states).div_ceil(stretches));
                self.waiting.push((self.column_of(first), flag, Search::within(query.clone(), first..past)));
            }
        }
        self.flags = vec![None; columns];
        self.breakpoints = breakpoints;
    }

    pub fn flag(&self, column: usize) -> Option<Flag> {
        if self.ends_badly == Some(true) && column + 1 == self.flags.len() {
            return Some(Flag::Error);
        }
        *self.flags.get(column)?
    }

    pub fn has_work(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn work(&mut self, run: &mut dyn Run) {
        let Some((column, flag, mut search)) = self.waiting.pop() else { return };
        match (run.search(&mut search), self.flags.get_mut(column)) {
            (Progress::Reached(_), _) => self.waiting.push((column, flag, search)),
            (Progress::Found(_), Some(shown)) => *shown = Some(flag).max(*shown),
            _ => {}
        }
    }

    /// In a short run a state has several columns; the first and the last state get the very ends.
    pub fn column_of(&self, step: u64) -> usize {
        let (columns, states) = (self.depths.len() as u64, self.states.max(1));
        let last = columns.saturating_sub(1);
        (if states < columns { step * last / (states - 1).max(1) } else { step * columns / states }).min(last) as usize
    }

    pub fn step_at(&self, column: usize) -> u64 {
        let columns = self.depths.len().max(1);
        if column + 1 >= columns {
            self.states.saturating_sub(1)
        } else {
            (column as u64 * self.states).div_ceil(columns as u64)
        }
    }
}
