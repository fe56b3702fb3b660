//! Keeps the current step of a run, and makes every kind of move from it. Nothing here depends on keys, a screen, a
//! clock or a particular language.
//!
//! A long move is a job, which [`Stepper::work`] does a slice at a time, so that it can be interrupted.

mod breakpoint_set;
mod notice;
mod offer;
mod overlay_kind;
mod plot;
mod unreached;
mod view_options;

pub use breakpoint_set::{Breakpoint, BreakpointSet};
pub use notice::Notice;
pub use offer::LimitOffer;
pub use overlay_kind::OverlayKind;
pub use plot::{Plot, PlotFlag};
pub use view_options::ViewOptions;

use self::breakpoint_set::same_named;
use self::unreached::UnreachedSearch;
use crate::lang::Program;
use crate::machine::{
    Breakpoints, Direction, Grain, Operand, Query, RuleId, RuleRole, RuleSet, Run, STRIDE_LOOKAHEAD, Search,
    SearchProgress, Snapshot, Stride,
};
use crate::source::{Diagnostic, normalise};
use crate::view::{Folding, Medium, Origin, Row};

pub struct Stepper {
    pub program: Program,
    pub run: Box<dyn Run>,
    pub breakpoint_set: BreakpointSet,
    pub grain: Grain,
    step: u64,
    job: Option<Job>,
    /// The steps from which jumps were made, the latest last.
    jumps: Vec<u64>,
    last_search: Option<Query>,
    /// The first warning about the program's text, until it has been reported.
    warning: Option<Diagnostic>,
}

/// A move to the nearest state of some kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// A move to the grain's next stop.
    Stride,
    Over,
    Out,
    Change,
    Continue,
    Search,
}

/// How far a long move has got.
pub enum JobProgress {
    Running { step: u64 },
    Searching { step: u64 },
    CheckingBreakpoints,
}

enum Job {
    Seek(u64),
    Find(SearchJob),
    CheckUnreached(UnreachedSearch<Breakpoint>),
}

struct SearchJob {
    motion: Motion,
    direction: Direction,
    times: u64,
    search: Search,
    reached: u64,
}

impl Stepper {
    /// Creates a stepper at step 0, with a job to move to `step`.
    pub fn new(program: Program, mut run: Box<dyn Run>, step: u64) -> Self {
        run.run_past(0);
        let job = (step > 0).then_some(Job::Seek(step));
        Self {
            warning: program.warnings().into_iter().next(),
            program,
            run,
            breakpoint_set: BreakpointSet::default(),
            grain: Grain::Rule,
            step: 0,
            job,
            jumps: Vec::new(),
            last_search: None,
        }
    }

    /// Replaces the run with a run of nearly the same program, and returns to the same step. A stepper that was at the
    /// end moves to the end of the new run.
    pub fn replaced(self, program: Program, run: Box<dyn Run>) -> Self {
        let step = if self.is_at_end() && self.step > 0 { u64::MAX } else { self.step };
        let last_search = match self.last_search {
            Some(Query::Break(found)) => Some(Query::firing(same_named(&found.rules, self.run.rules(), run.rules()))),
            other => other,
        };
        Self {
            breakpoint_set: self.breakpoint_set.renumbered(self.run.rules(), run.rules()),
            grain: self.grain,
            last_search,
            ..Self::new(program, run, step)
        }
    }

    pub fn step(&self) -> u64 {
        self.step
    }

    /// Returns the step that the stepper is seeking, or else the current step.
    pub fn destination(&self) -> u64 {
        if let Some(Job::Seek(step)) = self.job { step } else { self.step }
    }

    pub fn now(&self) -> Snapshot {
        self.run.at(self.step)
    }

    pub fn folding(&self) -> Folding {
        self.program.settings.folding
    }

    pub fn set_folding(&mut self, folding: Folding) {
        self.program.settings.folding = folding;
        self.run.set_folding(folding);
    }

    /// Describes the steps from a state to the grain's next stop.
    pub fn stride_from(&self, step: u64) -> Option<Stride> {
        Stride::from_snapshots(self.run.snapshots_from(Medium::Screen, step), self.grain, &self.program.source)
    }

    /// Returns the stop before the current state, unless that stop is far back.
    pub fn last_stop(&self) -> Option<u64> {
        match self.grain {
            Grain::Rule => self.step.checked_sub(1),
            Grain::Statement | Grain::Call => self.run.stops_before(self.step, self.grain).pop(),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.step == self.run.last_known_step() && self.run.ending().is_some()
    }

    pub fn breakpoints(&self) -> Breakpoints {
        self.breakpoint_set.for_search(&self.program.source)
    }

    /// Moves to a step without a pause, however long that takes.
    pub fn go_to(&mut self, step: u64) {
        self.run.run_past(step);
        self.step = step.min(self.run.last_known_step());
    }

    /// Moves as [`Stepper::go_to`] does, and records the step to return to.
    pub fn jump_to(&mut self, step: u64) {
        let from = self.step;
        self.go_to(step);
        if self.step != from {
            self.jumps.push(from);
        }
    }

    pub fn return_from_jump(&mut self) -> Option<Notice> {
        let Some(step) = self.jumps.pop() else { return Some(Notice::NoJumpToReturnFrom) };
        self.go_to(step);
        None
    }

    /// Moves as [`Stepper::jump_to`] does, but starts a job if the step is far off.
    pub fn seek(&mut self, step: u64) {
        if step >= self.run.last_known_step() {
            self.run.run_further();
        }
        if step < self.run.last_known_step() || self.run.ending().is_some() {
            self.jump_to(step);
        } else {
            self.job = Some(Job::Seek(step));
        }
    }

    pub fn take_steps(&mut self, direction: Direction, count: u64) -> Option<Notice> {
        let target = match direction {
            Direction::Forward if self.is_at_end() => return Some(Notice::AtLastState),
            _ if self.grain != Grain::Rule => {
                self.find(Motion::Stride, direction, count);
                // Most strides are short, so one slice of work finishes them before anything is drawn.
                return self.work();
            }
            Direction::Forward => self.step.saturating_add(count),
            Direction::Back => self.step.saturating_sub(count),
        };
        if count == 1 {
            self.go_to(target);
        } else {
            self.seek(target);
        }
        None
    }

    /// Takes up to `count` strides at once, and returns whether a breakpoint or the end of the run stopped them.
    pub fn play_strides(&mut self, count: u64) -> bool {
        let target = match self.grain {
            Grain::Rule => self.step + count,
            // A long stride is taken in parts, so that no frame of playback takes long.
            Grain::Statement | Grain::Call => {
                let ahead = self.run.snapshots_from(Medium::Screen, self.step).skip(1).take(STRIDE_LOOKAHEAD as usize);
                let mut reached = self.step;
                let mut left = count;
                for snapshot in ahead {
                    reached = snapshot.step;
                    left -= u64::from(snapshot.is_stop(self.grain));
                    if left == 0 {
                        break;
                    }
                }
                reached
            }
        };
        self.run.run_past(target);
        let breakpoint_search = Search::within(Query::Break(self.breakpoints()), self.step + 1..target + 1);
        let stop = breakpoint_search.run_to_completion(self.run.as_mut());
        self.go_to(stop.unwrap_or(target));
        stop.is_some() || self.is_at_end()
    }

    /// Allows more steps, if the stepper is at a limit that more steps might get past. Returns whether it did so.
    pub fn raise_limit(&mut self) -> bool {
        self.now().could_go_on() && self.run.raise_step_limit()
    }

    pub fn offer(&self) -> Option<LimitOffer> {
        self.is_at_end().then(|| LimitOffer::for_last_state(&self.now())).flatten()
    }

    /// Does what the verdict at a limit offers, and returns whether it offers anything.
    pub fn take_offer(&mut self) -> bool {
        match self.offer() {
            Some(LimitOffer::SeeTheRepeat { step }) => self.jump_to(step),
            Some(LimitOffer::GoOn) if self.raise_limit() => self.seek(u64::MAX),
            Some(LimitOffer::GoOn) | None => return false,
        }
        true
    }

    pub fn find(&mut self, motion: Motion, direction: Direction, times: u64) -> Option<Notice> {
        let query = match (motion, self.now().open_calls) {
            (Motion::Stride, _) => Query::Stop(self.grain),
            (Motion::Over, calls) => Query::AtMostOpenCalls(calls),
            (Motion::Out, 0) => return Some(Notice::NotInACall),
            (Motion::Out, calls) => Query::AtMostOpenCalls(calls - 1),
            (Motion::Change, _) => Query::Change,
            (Motion::Continue, _) => {
                let mut stops = self.breakpoints();
                stops.rules.insert_all(&RuleSet::matching(self.run.rules(), |rule| rule.role == RuleRole::Raises));
                Query::Break(stops)
            }
            (Motion::Search, _) => match &self.last_search {
                Some(query) => query.clone(),
                None => return Some(Notice::NothingToSearchFor),
            },
        };
        let search = Search::new(query, self.step, direction);
        self.job = Some(Job::Find(SearchJob { motion, direction, times, search, reached: self.step }));
        None
    }

    /// Starts a search. A rule's name finds that rule; any other text, or text in quotes, finds a redex that contains
    /// it. An empty text repeats the last search.
    pub fn search_for(&mut self, text: &str, direction: Direction) -> Option<Notice> {
        let text = text.trim();
        if let Some(rule) = RuleId::named(self.run.rules(), text) {
            self.last_search = Some(Query::firing(RuleSet::default().with(rule)));
        } else if !text.is_empty() {
            let unquoted = text.strip_prefix('"').map_or(text, |rest| rest.trim_end_matches('"'));
            self.last_search = Some(Query::Text(normalise(unquoted)));
        }
        self.find(Motion::Search, direction, 1)
    }

    /// Returns the operands of the next step, starting with the likeliest to need explaining.
    pub fn relevant_operands(&self) -> Vec<Operand> {
        Operand::most_relevant_first(self.now().operands())
    }

    /// Goes to just before the step that made a row's value.
    pub fn go_to_origin(&mut self, row: &Row) -> Notice {
        let (step, notice) = match row.value.clone() {
            Some((value, Origin::Step(made))) => (made, Notice::ValueMade(value)),
            Some((value, Origin::Affected { step, verb })) => (step, Notice::ValueAffected { value, verb }),
            Some((value, Origin::InSource(span))) => return Notice::ValueInSource(value, span),
            None => return Notice::NotAValue,
        };
        self.jump_to(step.saturating_sub(1));
        notice
    }

    pub fn is_moving(&self) -> bool {
        self.job.is_some()
    }

    pub fn job_progress(&self) -> Option<JobProgress> {
        Some(match self.job.as_ref()? {
            Job::Seek(_) => JobProgress::Running { step: self.run.last_known_step() },
            Job::Find(search_job) => JobProgress::Searching { step: search_job.reached },
            Job::CheckUnreached(_) => JobProgress::CheckingBreakpoints,
        })
    }

    pub fn interrupt(&mut self) -> Option<Notice> {
        self.job.take().map(|_| Notice::Interrupted { at: self.step })
    }

    /// Returns whether there is a move to finish, a warning to report, or more of the run to compute.
    pub fn has_work(&self) -> bool {
        self.is_moving() || self.warning.is_some() || self.run.ending().is_none()
    }

    /// Does a few thousand steps' worth of the work that [`Stepper::has_work`] reports.
    pub fn work(&mut self) -> Option<Notice> {
        match self.job.take() {
            Some(Job::Seek(step)) => self.seek(step),
            Some(Job::Find(search_job)) => return self.continue_search(search_job),
            Some(Job::CheckUnreached(mut unreached_search)) => match unreached_search.advance(self.run.as_mut()) {
                None => self.job = Some(Job::CheckUnreached(unreached_search)),
                Some(breakpoints) => return (!breakpoints.is_empty()).then_some(Notice::Unreached(breakpoints)),
            },
            None if self.warning.is_some() => return self.warning.take().map(Notice::Warning),
            None => self.run.run_further(),
        }
        None
    }

    fn continue_search(&mut self, mut search_job: SearchJob) -> Option<Notice> {
        let SearchJob { motion, direction, times, .. } = search_job;
        match self.run.search(&mut search_job.search) {
            SearchProgress::Reached(reached) => {
                self.job = Some(Job::Find(SearchJob { reached, ..search_job }));
                None
            }
            SearchProgress::Found(step) => {
                if motion == Motion::Stride {
                    self.go_to(step);
                } else {
                    self.jump_to(step);
                }
                if times > 1 { self.find(motion, direction, times - 1) } else { self.why_stopped(motion) }
            }
            SearchProgress::Exhausted => self.found_nothing(motion, direction),
        }
    }

    fn why_stopped(&self, motion: Motion) -> Option<Notice> {
        let (id, rule) = self.now().next_rule.filter(|_| motion == Motion::Continue)?;
        Some(match rule.role {
            RuleRole::Raises => Notice::BeforeError(rule),
            _ if self.breakpoint_set.rules.contains(id) => Notice::AtRule(rule),
            _ => Notice::AtLineOrWatch,
        })
    }

    fn found_nothing(&mut self, motion: Motion, direction: Direction) -> Option<Notice> {
        match (motion, direction) {
            (Motion::Change, _) => return Some(Notice::NoChange(direction)),
            (Motion::Search, _) => return Some(Notice::NoMatch(direction)),
            (Motion::Stride, Direction::Forward) => self.go_to(u64::MAX),
            (Motion::Stride, Direction::Back) => self.go_to(0),
            (Motion::Over | Motion::Out | Motion::Continue, Direction::Forward) => self.jump_to(u64::MAX),
            (Motion::Over | Motion::Out | Motion::Continue, Direction::Back) => self.jump_to(0),
        }
        if motion == Motion::Continue && self.run.ending().is_some() {
            let breakpoints = self.breakpoint_set.to_list(self.run.rules()).into_iter();
            let alone = breakpoints.map(|breakpoint| (breakpoint.clone(), breakpoint.for_search(&self.program.source)));
            self.job = Some(Job::CheckUnreached(UnreachedSearch::among(alone)));
        }
        None
    }
}
