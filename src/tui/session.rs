//! One program in the stepper: its run, the place in it, and what is selected and marked.

use std::collections::BTreeSet;

use super::motion::{Job, Playback};
use super::plot::Plot;
use crate::lang::Program;
use crate::machine::{Breakpoints, Instant, Query, RuleSet, Run};
use crate::source::Token;
use crate::view::{Body, Budget, PaneKey, Row};

/// The pane with the next rule, or the verdict.
pub const RULE_PANE: PaneKey = PaneKey("rule");

pub struct Session {
    pub program: Program,
    pub tokens: Vec<Token>,
    pub run: Box<dyn Run>,
    pub step: u64,
    pub focus: Option<PaneKey>,
    /// The selected row of the focused pane. Drawing sets it if it is unset, and keeps it in range.
    pub selected: Option<usize>,
    pub is_zoomed: bool,
    pub marks: Marks,
    pub plot: Plot,
    pub job: Option<Job>,
    pub playback: Playback,
    /// The steps that jumps have left, the latest last.
    pub jumps: Vec<u64>,
    pub last_search: Option<Query>,
}

/// Where the user has asked to stop.
#[derive(Clone, Default)]
pub struct Marks {
    pub rules: RuleSet,
    pub lines: BTreeSet<usize>,
    pub watches: Vec<String>,
}

impl Session {
    pub fn new(program: Program, mut run: Box<dyn Run>, step: u64) -> Self {
        run.reach(0);
        Self {
            tokens: program.language.lexicon.tokens(&program.source),
            program,
            run,
            step: 0,
            focus: None,
            selected: None,
            is_zoomed: false,
            marks: Marks::default(),
            plot: Plot::default(),
            job: (step > 0).then_some(Job::Seek(step)),
            playback: Playback::default(),
            jumps: Vec::new(),
            last_search: None,
        }
    }

    /// Another run of nearly the same program, at the same place. The end stays the end.
    pub fn replaced(self, program: Program, run: Box<dyn Run>) -> Self {
        let step = if self.is_at_end() && self.step > 0 { u64::MAX } else { self.step };
        let Self { marks, last_search, focus, is_zoomed, .. } = self;
        Self { marks, last_search, focus, is_zoomed, ..Self::new(program, run, step) }
    }

    pub fn now(&self) -> Instant {
        self.run.at(self.step)
    }

    pub fn is_at_end(&self) -> bool {
        self.step == self.run.known() && self.run.ending().is_some()
    }

    /// Moves at once, so it is for steps that are known or near.
    pub fn go_to(&mut self, step: u64) {
        self.run.reach(step);
        self.step = step.min(self.run.known());
        // A row keeps its meaning from step to step; in a term or the source, the redex comes back into view.
        if self.selected_row().is_none() {
            self.selected = None;
        }
    }

    /// As [`Session::go_to`], remembering the way back.
    pub fn jump_to(&mut self, step: u64) {
        let from = self.step;
        self.go_to(step);
        if self.step != from {
            self.jumps.push(from);
        }
    }

    pub fn focus_on(&mut self, pane: Option<PaneKey>) {
        if self.focus != pane {
            (self.focus, self.selected) = (pane, None);
        }
        self.is_zoomed &= pane.is_some();
    }

    pub fn selected_row(&self) -> Option<Row> {
        let (focus, selected) = self.focus.zip(self.selected)?;
        match self.now().panes(Budget(0)).into_iter().find(|pane| pane.key == focus)?.body {
            Body::Rows(rows) => rows.get(selected),
            Body::Term(_) => None,
        }
    }

    /// The selected line of Source, or else the redex's.
    pub fn selected_line(&self) -> usize {
        match self.selected.filter(|_| self.focus == Some(PaneKey::SOURCE)) {
            Some(index) => index + 1,
            None => self.now().place.map_or(1, |place| self.program.source.line_of(place.start())),
        }
    }

    pub fn breakpoints(&self) -> Breakpoints {
        let lines = self.marks.lines.iter().map(|&line| self.program.source.line_span(line)).collect();
        Breakpoints { rules: self.marks.rules, lines, watches: self.marks.watches.clone() }
    }
}
