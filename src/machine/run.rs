//! Defines [`Run`] and [`Snapshot`], which are a run and one of its states with the machine's types erased. The screen
//! and the exports see nothing else. A run is computed on demand, and a state is *known* once the run has reached it.

use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::grain::StopFlags;
use super::limit::stopped_after;
use super::{
    Check, Direction, Fingerprint, Grain, Halt, Limit, Outcome, OutlineInterval, Profile, Query, Recurrence, Rule,
    RuleId, RunResult, Search, SearchProgress, Sides, Verdict, View, When,
};
use crate::source::Span;
use crate::view::diagram::{Graph, GraphTarget};
use crate::view::{Budget, Folding, Line, Medium, Pane, PaneKey, Presentation, say};

pub trait Run {
    /// Returns the number of the last state reached so far.
    fn last_known_step(&self) -> u64;

    /// Returns why no state follows the last known state, or `None` while one still may.
    fn ending(&self) -> Option<Halt>;

    /// Runs for a few thousand more steps.
    fn run_further(&mut self);

    /// Doubles the step limit, if the limit on steps or on work ended the run. Returns whether it did so.
    fn raise_step_limit(&mut self) -> bool;

    /// Ends the run at its last known state, unless it has already ended.
    fn halt_at_limit(&mut self, limit: Limit);

    /// Returns the memory that the run's states hold.
    fn held_bytes(&self) -> usize;

    /// Returns how many steps a run by substitution would have taken to come as far.
    fn reductions(&self) -> u64;

    /// Changes how states are printed from now on, and nothing else.
    fn set_folding(&mut self, folding: Folding);

    /// Returns the state with this number, or else the last known state, worded for a screen.
    fn at(&self, step: u64) -> Snapshot {
        self.snapshot_for(Medium::Screen, step)
    }

    /// Returns the same state as [`Run::at`], worded for `medium`.
    fn snapshot_for(&self, medium: Medium, step: u64) -> Snapshot;

    /// Returns a state as if nothing were known of the step after it, so that its view gives no answer away.
    fn without_next_step_at(&self, step: u64) -> Snapshot;

    /// Iterates over a known state and the states after it, known or not. It ends early if the steps take much work.
    fn snapshots_from(&self, medium: Medium, step: u64) -> Box<dyn Iterator<Item = Snapshot> + '_>;

    /// Returns the stops that lie a short way before a known state, in order.
    fn stops_before(&self, step: u64, grain: Grain) -> Vec<u64>;

    /// Returns how many strides begin among the known steps.
    fn stride_count(&self, grain: Grain) -> u64;

    /// Continues a search for a few thousand steps.
    fn search(&mut self, search: &mut Search) -> SearchProgress;

    /// Returns the depths and the rules of the known run, by interval. No step is taken again.
    fn outline(&self) -> Cow<'_, [OutlineInterval]>;

    /// Returns how the program ended, once it has ended by its language's rules. No step is taken again.
    fn program_outcome(&self) -> Option<Outcome>;

    /// Returns a new run of the same program, at step 0.
    fn restarted(&self) -> Box<dyn Run>;

    /// Returns this run as far as a known `step`, as if that were its step limit. The run is not repeated.
    fn truncated_at(&self, step: u64) -> Box<dyn Run>;

    /// Returns the run that begins at `step` with a student's `text` in place of the code, if that makes a valid state.
    fn restarted_from_text(&self, step: u64, text: &str) -> Option<Box<dyn Run>>;

    fn rules(&self) -> &'static [Rule];

    fn check(&self) -> &Check;

    fn profile(&self) -> &'static Profile;

    /// Runs until the state after `step` is known, or the run ends.
    fn run_past(&mut self, step: u64) {
        while self.ending().is_none() && self.last_known_step() <= step {
            self.run_further();
        }
    }

    /// Finds the first stop after `step`, however far off it is. Returns `None` from the last state.
    fn stop_after(&mut self, step: u64, grain: Grain) -> Option<u64> {
        self.run_past(step + 1);
        if grain == Grain::Rule || step >= self.last_known_step() {
            return (step < self.last_known_step()).then_some(step + 1);
        }
        let mut search = Search::new(Query::Stop(grain), step, Direction::Forward);
        loop {
            match self.search(&mut search) {
                SearchProgress::Found(stop) => return Some(stop),
                SearchProgress::Exhausted => return Some(self.last_known_step()),
                SearchProgress::Reached(_) => {}
            }
        }
    }

    fn finish(&mut self) -> Snapshot {
        self.run_past(u64::MAX);
        self.at(u64::MAX)
    }
}

/// One state of a [`Run`]. It dereferences to its language's [`View`].
pub struct Snapshot {
    pub step: u64,
    pub depth: usize,
    pub open_calls: usize,
    pub fingerprint: Fingerprint,
    pub redex_span: Option<Span>,
    pub last_rule: Option<&'static Rule>,
    pub next_rule: Option<(RuleId, &'static Rule)>,
    /// The states of the two sides, if two runs are side by side.
    pub sides: Option<Rc<Sides>>,
    /// The count of [`Run::reductions`] before and after the next step.
    pub(super) reductions: Range<u64>,
    pub(super) stop_flags: Option<StopFlags>,
    pub(super) ending: Option<Halt>,
    pub(super) view: Box<dyn View>,
}

impl Snapshot {
    /// Returns whether this grain stops before the next step.
    pub fn begins_a_stride(&self, grain: Grain) -> bool {
        self.stop_flags.is_some_and(|step| grain.stops_before(step))
    }

    /// Returns whether this state is a stop of the grain. The first and the last state are always stops.
    pub fn is_stop(&self, grain: Grain) -> bool {
        self.step == 0 || self.ending.is_some() || self.begins_a_stride(grain)
    }

    pub fn panes_for(&self, presentation: Presentation, budget: Budget) -> Vec<Pane> {
        match presentation {
            Presentation::Machine => self.panes(budget),
            Presentation::Lecture => self.lecture_panes(budget),
            Presentation::Diagram => vec![match self.diagram() {
                Some(graph) => Pane::rows(PaneKey::DIAGRAM, diagram_title(&graph), graph.rows()),
                None => Pane::term(PaneKey::DIAGRAM, "Diagram", Line::from(NO_ENVIRONMENTS).into()),
            }],
        }
    }

    /// Returns the graph for the screen's diagram, including the nodes that the last step made unreachable.
    pub fn diagram(&self) -> Option<Graph> {
        let graph = self.graph(When::Now, GraphTarget::Screen)?;
        let before = (graph.omitted == 0).then(|| self.graph(When::Before, GraphTarget::Screen)).flatten();
        Some(match before {
            Some(before) => graph.with_lost_nodes_from(before),
            None => graph,
        })
    }

    /// Returns the verdict, if the run ends here.
    pub fn final_verdict(&self) -> Option<Verdict> {
        let stopped = |title, reason| Verdict {
            outcome: Outcome::Limit,
            ..Verdict::error(title, self.redex_span.unwrap_or_default(), reason)
        };
        Some(match self.ending? {
            _ if self.sides.is_some() => self.view.verdict(),
            Halt::Finished | Halt::Stuck => self.view.verdict(),
            Halt::Limit(limit) => {
                let reason = match self.recurrence() {
                    Some(recurrence) => say!("{}. {}", stopped_after(self.step), recurrence.sentence()),
                    None => limit.reason(self.step),
                };
                stopped("Limit", reason).hint(self.view.hint_at_limit())
            }
            Halt::Fault(what) => {
                let blame = "This is a fault in mapsto, not in the program";
                stopped("Fault", say!("{}. {}: {}.", stopped_after(self.step), blame, what))
            }
        })
    }

    /// Returns the schema that the next step instantiates, with its side condition.
    pub fn next_rule_schema(&self) -> Option<Line> {
        let (_, rule) = self.next_rule?;
        Some(rule.schema_of_case(self.view.other_case().unwrap_or(rule.schema)))
    }

    /// Returns whether the run stops here only for lack of steps, so that allowing more might finish it.
    pub fn could_go_on(&self) -> bool {
        match &self.sides {
            Some(sides) => self.ending.is_some() && sides.both().iter().any(|side| side.snapshot.could_go_on()),
            None => {
                matches!(self.ending, Some(Halt::Limit(limit)) if limit.can_be_raised()) && self.recurrence().is_none()
            }
        }
    }

    pub fn is_at_the_step_limit(&self) -> bool {
        self.ending == Some(Halt::Limit(Limit::Steps))
    }

    pub fn recurrence(&self) -> Option<Recurrence> {
        self.view.terms()?.recurrence()
    }

    /// Returns the outputs so far, and the result if the run ends here with one.
    pub fn final_result(&self) -> RunResult {
        let run_result = self.view.run_result();
        RunResult {
            result: run_result.result.filter(|_| self.ending.is_some_and(Halt::is_program_outcome)),
            ..run_result
        }
    }
}

pub const NO_ENVIRONMENTS: &str =
    "A run by substitution has no environments to draw: each value is put in place of its name.";

fn diagram_title(graph: &Graph) -> Line {
    if graph.omitted == 0 { say!("Diagram") } else { say!("Diagram, with at least {} more omitted", graph.omitted) }
}

impl Deref for Snapshot {
    type Target = dyn View;

    fn deref(&self) -> &Self::Target {
        self.view.as_ref()
    }
}
