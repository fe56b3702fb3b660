//! The steps from one stop to the next, told in one sentence of what they do to the program.

use std::borrow::Borrow;

use super::{Grain, Instant, Outcome};
use crate::source::Source;
use crate::view::{Line, say};

/// One thing that a step does, in the program's own terms rather than the machine's.
pub struct Deed {
    pub kind: DeedKind,
    /// With no capital and no full stop.
    pub clause: Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DeedKind {
    /// Told only of a stride's first step.
    Routine,
    /// Told unless the stride has too much else to tell.
    Notable,
    /// Gives a value to the variable with this number. Only the last such deed is told.
    Sets(u64),
    Adds,
    Calls,
    Returns,
}

pub struct Stride {
    /// `None` if the next stop is too far off to look for.
    pub steps: Option<u64>,
    pub sentence: Line,
}

/// How many steps of a stride are looked at.
pub const LOOKAHEAD: u64 = 1000;
const MAX_CLAUSES: usize = 4;

impl DeedKind {
    pub fn told(self, clause: Line) -> Deed {
        Deed { kind: self, clause }
    }
}

impl Stride {
    /// `instants` are the state that it starts at, and those that follow. There is none from the last state.
    pub fn of(mut instants: impl Iterator<Item = impl Borrow<Instant>>, grain: Grain, source: &Source) -> Option<Self> {
        let first = instants.next().filter(|first| first.borrow().next_rule.is_some())?;
        let first = first.borrow();
        let mut deeds = first.deeds();
        let (mut last_step, mut stop) = (None, None);
        for instant in instants.take(LOOKAHEAD as usize) {
            if instant.borrow().is_stop(grain) {
                stop = Some(instant);
                break;
            }
            for deed in instant.borrow().deeds() {
                add(&mut deeds, deed);
            }
            last_step = Some(instant);
        }
        let stop: Option<&Instant> = stop.as_ref().map(Borrow::borrow);
        let last_step = last_step.as_ref().map_or(first, Borrow::borrow);
        let steps = stop.map(|stop| stop.step - first.step);

        // Where a state is a term, a step's own sentence is in the program's terms already.
        if steps == Some(1) && (deeds.is_empty() || first.terms().is_some()) {
            return Some(Self { steps, sentence: first.sentence() });
        }
        let ends_badly = stop.and_then(Instant::end).is_some_and(|verdict| verdict.outcome == Outcome::Error);
        let closing = match stop {
            None => Some(say!("More follows before the next stop.")),
            Some(_) if ends_badly && last_step.deeds().is_empty() => Some(last_step.sentence()),
            Some(stop) => deeds.is_empty().then(|| destination(stop, source)),
        };
        Some(Self { steps, sentence: Line::join(in_words(deeds).into_iter().chain(closing), " ") })
    }
}

fn add(deeds: &mut Vec<Deed>, deed: Deed) {
    let last = |kind| deeds.iter().rposition(|earlier| earlier.kind == kind);
    match (deed.kind, last(deed.kind), last(DeedKind::Calls)) {
        (DeedKind::Routine, ..) => return,
        (DeedKind::Sets(_), Some(earlier), _) => drop(deeds.remove(earlier)),
        // A call that begins and ends along the way is no part of the story.
        (DeedKind::Returns, _, Some(call @ 1..)) => return drop(deeds.remove(call)),
        _ => {}
    }
    deeds.push(deed);
}

fn in_words(mut deeds: Vec<Deed>) -> Option<Line> {
    if deeds.len() > MAX_CLAUSES {
        let mut is_first = true;
        deeds.retain(|deed| std::mem::take(&mut is_first) || deed.kind != DeedKind::Notable);
    }
    let untold = if deeds.len() > MAX_CLAUSES { deeds.split_off(MAX_CLAUSES - 1).len() } else { 0 };
    let more = (untold > 0).then(|| say!("and {} more changes", untold));
    let clauses = Line::join(deeds.into_iter().map(|deed| deed.clause).chain(more), "; ");
    (!clauses.is_empty()).then(|| say!("{}.", clauses.capitalised()))
}

fn destination(stop: &Instant, source: &Source) -> Line {
    let is_call = stop.deeds().iter().any(|deed| deed.kind == DeedKind::Calls);
    match stop.place.filter(|_| stop.next_rule.is_some()).map(|place| source.line_of(place.start())) {
        Some(line) if is_call => say!("Go on as far as the call on line {}.", line),
        Some(line) => say!("Go on to line {}.", line),
        None => say!("Go on to the end."),
    }
}
