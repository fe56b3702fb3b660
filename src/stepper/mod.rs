//! A place in a run, and every move from it. Nothing here knows a key, a screen, a clock or any one language.
//!
//! A long move is a job, which [`Stepper::work`] does a slice at a time, so that it can be interrupted.

mod marks;
mod notice;
mod offer;
mod plot;
mod unreached;
mod view_options;

pub use marks::{Mark, Marks};
pub use notice::Notice;
pub use offer::Offer;
pub use plot::{Flag, Plot};
pub use view_options::ViewOptions;

use self::unreached::Unreached;
use crate::lang::Program;
use crate::machine::{
    Breakpoints, Direction, Grain, LOOKAHEAD, Operand, Progress, Query, RuleId, RuleRole, RuleSet, Run, Search,
    Snapshot, Stride,
};
use crate::source::{Diagnostic, plain};
use crate::view::{Folding, Medium, Origin, Row};

pub struct Stepper {
    pub program: Program,
    pub run: Box<dyn Run>,
    pub marks: Marks,
    pub grain: Grain,
    step: u64,
    job: Option<Job>,
    /// The steps that jumps have left, the latest last.
    jumps: Vec<u64>,
    last_search: Option<Query>,
    /// The first warning about the program's text, until it has been reported.
    warning: Option<Diagnostic>,
}

/// A move to the nearest state of some kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// To the grain's next stop.
    Stride,
    Over,
    Out,
    Change,
    Continue,
    Search,
}

/// How far a long move has got.
pub enum Headway {
    Running { step: u64 },
    Searching { step: u64 },
    LookingForMarks,
}

enum Job {
    Seek(u64),
    Find(Finding),
    Audit(Unreached<Mark>),
}

struct Finding {
    motion: Motion,
    direction: Direction,
    times: u64,
    search: Search,
    reached: u64,
}

impl Stepper {
    /// Stands at step 0, on its way to `step`.
    pub fn new(program: Program, mut run: Box<dyn Run>, step: u64) -> Self {
        run.reach(0);
        let job = (step > 0).then_some(Job::Seek(step));
        Self {
            warning: program.warnings().into_iter().next(),
            program,
            run,
            marks: Marks::default(),
            grain: Grain::Rule,
            step: 0,
            job,
            jumps: Vec::new(),
            last_search: None,
        }
    }

    /// Another run of nearly the same program, at the same place. The end stays the end.
    pub fn replaced(self, program: Program, run: Box<dyn Run>) -> Self {
        let step = if self.is_at_end() && self.step > 0 { u64::MAX } else { self.step };
        Self { marks: self.marks, grain: self.grain, last_search: self.last_search, ..Self::new(program, run, step) }
    }

    pub fn step(&self) -> u64 {
        self.step
    }

    /// The step that it is on its way to, or else the one that it is at.
    pub fn destination(&self) -> u64 {
        if let Some(Job::Seek(step)) = self.job { step } else { self.step }
    }

    pub fn now(&self) -> Snapshot {
        self.run.at(self.step)
    }

    pub fn folding(&self) -> Folding {
        self.program.settings.folding
    }

    pub fn fold(&mut self, folding: Folding) {
        self.program.settings.folding = folding;
        self.run.fold(folding);
    }

    /// The steps from a state to the grain's next stop.
    pub fn stride_from(&self, step: u64) -> Option<Stride> {
        Stride::of(self.run.snapshots_from(Medium::Screen, step), self.grain, &self.program.source)
    }

    /// The stop before the present state, unless that is far back.
    pub fn last_stop(&self) -> Option<u64> {
        match self.grain {
            Grain::Rule => self.step.checked_sub(1),
            Grain::Statement | Grain::Call => self.run.stops_before(self.step, self.grain).pop(),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.step == self.run.known() && self.run.ending().is_some()
    }

    pub fn breakpoints(&self) -> Breakpoints {
        self.marks.breakpoints(&self.program.source)
    }

    /// Moves at once, however long that takes.
    pub fn go_to(&mut self, step: u64) {
        self.run.reach(step);
        self.step = step.min(self.run.known());
    }

    /// As [`Stepper::go_to`], remembering the way back.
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

    /// As [`Stepper::jump_to`], but as a job if the step is far off.
    pub fn seek(&mut self, step: u64) {
        if step >= self.run.known() {
            self.run.grow();
        }
        if step < self.run.known() || self.run.ending().is_some() {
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
                // Most strides are short, and are over before anything is drawn.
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

    /// Takes up to `count` strides at once, and returns whether a mark or the end stopped them.
    pub fn run_on(&mut self, count: u64) -> bool {
        let target = match self.grain {
            Grain::Rule => self.step + count,
            // So that no frame of the play takes long, a long stride is taken in parts.
            Grain::Statement | Grain::Call => {
                let ahead = self.run.snapshots_from(Medium::Screen, self.step).skip(1).take(LOOKAHEAD as usize);
                let (mut reached, mut left) = (self.step, count);
                for instant in ahead {
                    reached = instant.step;
                    left -= u64::from(instant.is_stop(self.grain));
                    if left == 0 {
                        break;
                    }
                }
                reached
            }
        };
        self.run.reach(target);
        let marked = Search::within(Query::Break(self.breakpoints()), self.step + 1..target + 1);
        let stop = marked.complete(self.run.as_mut());
        self.go_to(stop.unwrap_or(target));
        stop.is_some() || self.is_at_end()
    }

    /// Allows more steps, if the run stands at a limit that they might get it past.
    pub fn pass_limit(&mut self) -> bool {
        self.now().could_go_on() && self.run.allow_more()
    }

    pub fn offer(&self) -> Option<Offer> {
        self.is_at_end().then(|| Offer::at(&self.now())).flatten()
    }

    /// Does what the verdict at a limit offers, and returns whether it offers anything.
    pub fn take_offer(&mut self) -> bool {
        match self.offer() {
            Some(Offer::SeeTheRepeat { step }) => self.jump_to(step),
            Some(Offer::GoOn) if self.pass_limit() => self.seek(u64::MAX),
            Some(Offer::GoOn) | None => return false,
        }
        true
    }

    pub fn find(&mut self, motion: Motion, direction: Direction, times: u64) -> Option<Notice> {
        let query = match (motion, self.now().calls) {
            (Motion::Stride, _) => Query::Stop(self.grain),
            (Motion::Over, calls) => Query::Calls(calls),
            (Motion::Out, 0) => return Some(Notice::NotInACall),
            (Motion::Out, calls) => Query::Calls(calls - 1),
            (Motion::Change, _) => Query::Change,
            (Motion::Continue, _) => {
                let mut stops = self.breakpoints();
                stops.rules = stops.rules.union(RuleSet::of(self.run.rules(), |rule| rule.role == RuleRole::Raises));
                Query::Break(stops)
            }
            (Motion::Search, _) => match &self.last_search {
                Some(query) => query.clone(),
                None => return Some(Notice::NothingToSearchFor),
            },
        };
        let search = Search::new(query, self.step, direction);
        self.job = Some(Job::Find(Finding { motion, direction, times, search, reached: self.step }));
        None
    }

    /// A rule's name finds that rule; any other text, or text in quotes, finds a redex. No text repeats a search.
    pub fn search_for(&mut self, text: &str, direction: Direction) -> Option<Notice> {
        let text = text.trim();
        if let Some(rule) = RuleId::named(self.run.rules(), text) {
            self.last_search = Some(Query::firing(RuleSet::default().with(rule)));
        } else if !text.is_empty() {
            let unquoted = text.strip_prefix('"').map_or(text, |rest| rest.trim_end_matches('"'));
            self.last_search = Some(Query::Text(plain(unquoted)));
        }
        self.find(Motion::Search, direction, 1)
    }

    /// The operands of the next step, the likeliest to need explaining first.
    pub fn suspects(&self) -> Vec<Operand> {
        Operand::likeliest_first(self.now().operands())
    }

    /// Goes to just before the step that made a row's value.
    pub fn go_to_origin(&mut self, row: &Row) -> Notice {
        let (step, notice) = match row.value.clone() {
            Some((value, Origin::Step(made))) => (made, Notice::Made(value)),
            Some((name, Origin::Frozen(step))) => (step, Notice::Froze(name)),
            Some((value, Origin::Written(span))) => return Notice::Written(value, span),
            None => return Notice::NotAValue,
        };
        self.jump_to(step.saturating_sub(1));
        notice
    }

    pub fn is_moving(&self) -> bool {
        self.job.is_some()
    }

    pub fn headway(&self) -> Option<Headway> {
        Some(match self.job.as_ref()? {
            Job::Seek(_) => Headway::Running { step: self.run.known() },
            Job::Find(finding) => Headway::Searching { step: finding.reached },
            Job::Audit(_) => Headway::LookingForMarks,
        })
    }

    pub fn interrupt(&mut self) -> Option<Notice> {
        self.job.take().map(|_| Notice::Interrupted { at: self.step })
    }

    /// Whether there is a move to finish, a warning to report, or more of the run to explore.
    pub fn has_work(&self) -> bool {
        self.is_moving() || self.warning.is_some() || self.run.ending().is_none()
    }

    /// Does a few thousand steps' worth of that.
    pub fn work(&mut self) -> Option<Notice> {
        match self.job.take() {
            Some(Job::Seek(step)) => self.seek(step),
            Some(Job::Find(finding)) => return self.go_on_finding(finding),
            Some(Job::Audit(mut audit)) => match audit.advance(self.run.as_mut()) {
                None => self.job = Some(Job::Audit(audit)),
                Some(marks) => return (!marks.is_empty()).then_some(Notice::Unreached(marks)),
            },
            None if self.warning.is_some() => return self.warning.take().map(Notice::Warning),
            None => self.run.grow(),
        }
        None
    }

    fn go_on_finding(&mut self, mut finding: Finding) -> Option<Notice> {
        let Finding { motion, direction, times, .. } = finding;
        match self.run.search(&mut finding.search) {
            Progress::Reached(reached) => {
                self.job = Some(Job::Find(Finding { reached, ..finding }));
                None
            }
            Progress::Found(step) => {
                if motion == Motion::Stride {
                    self.go_to(step);
                } else {
                    self.jump_to(step);
                }
                if times > 1 { self.find(motion, direction, times - 1) } else { self.why_stopped(motion) }
            }
            Progress::Exhausted => self.found_nothing(motion, direction),
        }
    }

    fn why_stopped(&self, motion: Motion) -> Option<Notice> {
        let (id, rule) = self.now().next_rule.filter(|_| motion == Motion::Continue)?;
        Some(match rule.role {
            RuleRole::Raises => Notice::BeforeError(rule),
            _ if self.marks.rules.contains(id) => Notice::AtRule(rule),
            _ => Notice::AtMark,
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
            let marks = self.marks.each(self.run.rules()).into_iter();
            let alone = marks.map(|mark| (mark.clone(), mark.breakpoints(&self.program.source)));
            self.job = Some(Job::Audit(Unreached::among(alone)));
        }
        None
    }
}
