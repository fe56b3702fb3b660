//! Every way to move along a run. A long move is a job, done a slice at a time so that Esc can stop it.

use std::time::{Duration, Instant};

use super::session::Session;
use crate::machine::{Breakpoints, Direction, Operand, Progress, Query, Role, RuleId, RuleSet, Search, Unreached};
use crate::source::printable;
use crate::view::{Ink, Line, Origin, Row, say};

pub enum Job {
    Seek(u64),
    Find { motion: Motion, direction: Direction, times: u64, search: Search, reached: u64 },
    Audit(Unreached<Line>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Over,
    Out,
    Change,
    Continue,
    Search,
}

pub struct Playback {
    /// When the next step is due, while playing.
    pub due: Option<Instant>,
    speed: usize,
}

const STEPS_A_SECOND: [f64; 10] = [0.25, 0.5, 1.0, 2.0, 4.0, 10.0, 30.0, 100.0, 1000.0, 10_000.0];
const FRAMES_A_SECOND: f64 = 30.0;
/// For an operand, in the footer.
const NAME_WIDTH: usize = 16;

impl Default for Playback {
    fn default() -> Self {
        Self { due: None, speed: 2 }
    }
}

impl Playback {
    pub fn rate(&self) -> f64 {
        STEPS_A_SECOND[self.speed]
    }

    pub fn change_speed(&mut self, direction: Direction) -> Line {
        self.speed = direction.moved(self.speed, 1).min(STEPS_A_SECOND.len() - 1);
        self.due = self.due.map(|_| Instant::now() + self.pause());
        say!("Playing speed: {} steps a second.", self.rate().to_string())
    }

    pub fn toggle(&mut self) {
        self.due = if self.due.is_some() { None } else { Some(Instant::now()) };
    }

    fn pause(&self) -> Duration {
        Duration::from_secs_f64(1.0 / self.rate().min(FRAMES_A_SECOND))
    }
}

impl Session {
    pub fn is_moving(&self) -> bool {
        self.job.is_some()
    }

    pub fn has_work(&self) -> bool {
        self.is_moving() || self.run.ending().is_none() || self.plot.has_work()
    }

    /// How far a long move has got.
    pub fn progress(&self) -> Option<Line> {
        Some(match self.job.as_ref()? {
            Job::Seek(_) => say!("Running: step {}…", self.run.known()),
            Job::Find { reached, .. } => say!("Searching: step {}…", *reached),
            Job::Audit(_) => say!("Searching the whole run…"),
        })
    }

    pub fn interrupt(&mut self) -> Line {
        self.job = None;
        say!("Interrupted; still at step {}.", self.step)
    }

    /// Does a few thousand steps' worth of work, and returns a message if a move has ended with one.
    pub fn work(&mut self) -> Option<Line> {
        match self.job.take() {
            Some(Job::Seek(step)) => self.seek(step),
            Some(Job::Find { motion, direction, times, mut search, .. }) => match self.run.search(&mut search) {
                Progress::Reached(reached) => self.job = Some(Job::Find { motion, direction, times, search, reached }),
                Progress::Found(step) => {
                    self.jump_to(step);
                    return if times > 1 { self.find(motion, direction, times - 1) } else { self.why_stopped(motion) };
                }
                Progress::Exhausted => return self.found_nothing(motion, direction),
            },
            Some(Job::Audit(mut audit)) => match audit.advance(self.run.as_mut()) {
                None => self.job = Some(Job::Audit(audit)),
                Some(unreached) if unreached.is_empty() => {}
                Some(unreached) => return Some(say!("Never reached in this run: {}.", Line::join(unreached, "; "))),
            },
            None if self.run.ending().is_none() => self.run.grow(),
            None => self.plot.work(self.run.as_mut()),
        }
        None
    }

    pub fn seek(&mut self, step: u64) {
        if step >= self.run.known() {
            self.run.grow();
        }
        match step < self.run.known() || self.run.ending().is_some() {
            true => self.jump_to(step),
            false => self.job = Some(Job::Seek(step)),
        }
    }

    pub fn take_steps(&mut self, direction: Direction, count: u64) -> Option<Line> {
        let target = if direction == Direction::Forward {
            self.step.saturating_add(count)
        } else {
            self.step.saturating_sub(count)
        };
        match count {
            _ if direction == Direction::Forward && self.is_at_end() => {
                return Some(say!("This is the last state; g goes to the first."));
            }
            1 => self.go_to(target),
            _ => self.seek(target),
        }
        None
    }

    /// Goes on past a limit, if that is where the run stands.
    pub fn pass_limit(&mut self) -> bool {
        self.now().could_go_on() && self.run.allow_more()
    }

    /// Does what the verdict at a limit offers, and returns whether it offers anything.
    pub fn take_offer(&mut self) -> bool {
        match self.now().recurrence().filter(|_| self.is_at_end()) {
            Some(recurrence) => self.jump_to(recurrence.again),
            None if self.pass_limit() => self.seek(u64::MAX),
            None => return false,
        }
        true
    }

    pub fn find(&mut self, motion: Motion, direction: Direction, times: u64) -> Option<Line> {
        let query = match (motion, self.now().calls) {
            (Motion::Over, calls) => Query::Calls(calls),
            (Motion::Out, 0) => return Some(say!("This step is not inside a call.")),
            (Motion::Out, calls) => Query::Calls(calls - 1),
            (Motion::Change, _) => Query::Change,
            (Motion::Continue, _) => {
                let mut stops = self.breakpoints();
                stops.rules = stops.rules.union(RuleSet::of(self.run.rules(), |rule| rule.role == Role::Raises));
                Query::Break(stops)
            }
            (Motion::Search, _) => match &self.last_search {
                Some(query) => query.clone(),
                None => return Some(say!("Type a rule's name, or some text of a redex, to search for.")),
            },
        };
        self.job = Some(Job::Find {
            motion,
            direction,
            times,
            search: Search::new(query, self.step, direction),
            reached: self.step,
        });
        None
    }

    /// A rule's name finds that rule; any other text, or text in quotes, finds a redex.
    pub fn search_for(&mut self, text: &str, direction: Direction) -> Option<Line> {
        let text = text.trim();
        if !text.is_empty() {
            self.last_search = Some(match RuleId::named(self.run.rules(), text) {
                Some(rule) => Query::firing(RuleSet::default().with(rule)),
                None => Query::Text(crate::source::plain(
                    text.strip_prefix('"').map_or(text, |rest| rest.trim_end_matches('"')),
                )),
            });
        }
        self.find(Motion::Search, direction, 1)
    }

    fn why_stopped(&self, motion: Motion) -> Option<Line> {
        let now = self.now();
        let (id, rule) = now.next_rule.filter(|_| motion == Motion::Continue)?;
        let name = Line::new(Ink::Rule, rule.name);
        Some(match rule.role {
            Role::Raises => say!("Stopped before the error: {} is next.", name),
            _ if self.marks.rules.contains(id) => say!("Stopped at the breakpoint on {}.", name),
            _ => say!("Stopped at a breakpoint or watch; c goes on."),
        })
    }

    fn found_nothing(&mut self, motion: Motion, direction: Direction) -> Option<Line> {
        let (side, end) = if direction == Direction::Forward { ("after", u64::MAX) } else { ("before", 0) };
        match motion {
            Motion::Change => return Some(say!("Nothing changes {} this step.", side)),
            Motion::Search => return Some(say!("No match {} this step.", side)),
            Motion::Over | Motion::Out | Motion::Continue => self.jump_to(end),
        }
        if motion == Motion::Continue && self.run.ending().is_some() {
            self.job = Some(Job::Audit(Unreached::among(self.each_breakpoint().into_iter())));
        }
        None
    }

    fn each_breakpoint(&self) -> Vec<(Line, Breakpoints)> {
        let none = Breakpoints::default;
        let lines = self.marks.lines.iter().map(|&line| {
            let only = Breakpoints { lines: vec![self.program.source.line_span(line)], ..none() };
            (say!("line {}, where no redex starts", line), only)
        });
        let rules = RuleId::all(self.run.rules()).filter(|(id, _)| self.marks.rules.contains(*id)).map(|(id, rule)| {
            (Line::new(Ink::Rule, rule.name), Breakpoints { rules: RuleSet::default().with(id), ..none() })
        });
        let watches = self.marks.watches.iter().map(|name| {
            (
                say!("a value for {}", Line::new(Ink::Name, name.clone())),
                Breakpoints { watches: vec![name.clone()], ..none() },
            )
        });
        lines.chain(rules).chain(watches).collect()
    }

    /// Goes to the step that made the selected value, or else the `nth` operand of this step.
    pub fn why(&mut self, nth: u64) -> Line {
        let selected = self.selected_row().filter(|row| row.value.is_some());
        let operand = || Some(self.suspects().into_iter().nth(usize::try_from(nth).ok()?.checked_sub(1)?)?.row);
        match selected.or_else(operand) {
            Some(row) => self.go_to_origin(&row),
            None => say!("No value to follow: nothing went into this step. Tab selects one; Ctrl+O goes back."),
        }
    }

    fn suspects(&self) -> Vec<Operand> {
        Operand::likeliest_first(self.now().operands())
    }

    /// The keys that ask about this step's own operands, each named as the program has it.
    fn further_questions(&self) -> Line {
        let source = &self.program.source;
        let name = |operand: &Operand| match operand.written {
            Some(span) => {
                let words: Vec<_> = source.slice(span).split_whitespace().take(NAME_WIDTH).collect();
                Line::new(Ink::Name, printable(&words.join(" ")).into_owned()).clipped(NAME_WIDTH, "…")
            }
            None => operand.row.text.clone().clipped(NAME_WIDTH, "…"),
        };
        let suspects = self.suspects();
        let are_alike = matches!(&suspects[..], [a, b, ..] if name(a).to_string() == name(b).to_string());
        let ask = |(key, operand): (&'static str, &Operand)| {
            let place = match (operand.written, &operand.row.value) {
                _ if !are_alike => Line::default(),
                (Some(span), _) => say!(" at {}", source.position(span.start()).to_string()),
                (None, Some((_, Origin::Step(made)))) => say!(" from step {}", made.saturating_sub(1)),
                (None, _) => Line::default(),
            };
            say!("{}: why {}{}?  ", key, name(operand), place)
        };
        Line::join(["w", "2w"].into_iter().zip(&suspects).map(ask), "")
    }

    pub fn go_to_origin(&mut self, row: &Row) -> Line {
        match &row.value {
            Some((value, Origin::Step(made))) => {
                self.focus_on(None);
                self.jump_to(made.saturating_sub(1));
                say!("This step made {}.  {}Ctrl+O: back", value.clone().clipped(24, "…"), self.further_questions())
            }
            Some((name, Origin::Frozen(step))) => {
                self.focus_on(None);
                self.jump_to(step.saturating_sub(1));
                say!("This step froze {}.  Ctrl+O: back", name.clone().clipped(24, "…"))
            }
            Some((value, Origin::Written(span))) => {
                let place = self.program.source.position(span.start()).to_string();
                say!("No step made {}: it is written in the program, at {}.", value, place)
            }
            None => say!("This row is not a value."),
        }
    }

    pub fn return_from_jump(&mut self) -> Option<Line> {
        let Some(step) = self.jumps.pop() else { return Some(say!("There is no jump to return from.")) };
        self.go_to(step);
        None
    }

    /// Takes the steps that are due while playing, and returns whether there were any.
    pub fn play_on(&mut self, now: Instant) -> bool {
        if self.playback.due.is_none_or(|due| now < due) {
            return false;
        }
        let target = self.step + (self.playback.rate() / FRAMES_A_SECOND).ceil() as u64;
        self.run.reach(target);
        let stop =
            Search::within(Query::Break(self.breakpoints()), self.step + 1..target + 1).complete(self.run.as_mut());
        self.go_to(stop.unwrap_or(target));
        self.playback.due = (stop.is_none() && !self.is_at_end()).then(|| now + self.playback.pause());
        true
    }
}
