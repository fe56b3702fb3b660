//! The steps from one stop to the next, told in one sentence of what they do to the program.

use std::borrow::Borrow;

use super::{Grain, Outcome, Snapshot};
use crate::source::Source;
use crate::view::{Line, Mark, say};

/// One thing that a step does, in the program's own terms rather than the machine's.
pub struct Effect {
    pub kind: EffectKind,
    /// With no capital and no full stop.
    pub clause: Line,
    /// How often a stride does it.
    times: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EffectKind {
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
    /// Ever shorter sentences, which keep the deeds that matter most.
    pub briefer: Vec<Line>,
}

/// How many steps of a stride are looked at.
pub const LOOKAHEAD: u64 = 1000;
const MAX_CLAUSES: usize = 4;

impl EffectKind {
    pub fn with_clause(self, clause: Line) -> Effect {
        Effect { kind: self, clause, times: 1 }
    }
}

impl Effect {
    fn words(&self) -> Line {
        if self.times == 1 { self.clause.clone() } else { say!("{} ({} times)", self.clause.clone(), self.times) }
    }
}

impl Stride {
    /// `instants` are the state that it starts at, and those that follow. There is none from the last state.
    pub fn of(
        mut instants: impl Iterator<Item = impl Borrow<Snapshot>>,
        grain: Grain,
        source: &Source,
    ) -> Option<Self> {
        let first = instants.next().filter(|first| first.borrow().next_rule.is_some())?;
        let first = first.borrow();
        let mut deeds = first.effects();
        let (mut last_step, mut stop) = (None, None);
        for instant in instants.take(LOOKAHEAD as usize - 1) {
            if instant.borrow().is_stop(grain) {
                stop = Some(instant);
                break;
            }
            for deed in instant.borrow().effects() {
                add(&mut deeds, deed);
            }
            last_step = Some(instant);
        }
        let stop: Option<&Snapshot> = stop.as_ref().map(Borrow::borrow);
        let last_step = last_step.as_ref().map_or(first, Borrow::borrow);
        let steps = stop.map(|stop| stop.step - first.step);
        let briefer = briefer(&deeds);

        // Where a state is a term, a step's own sentence is in the program's terms already.
        if steps == Some(1)
            && (deeds.is_empty() || ((first.terms().is_some() || first.sides.is_some()) && grain != Grain::Call))
        {
            return Some(Self { steps, sentence: first.sentence(), briefer });
        }
        let ends_badly = stop.and_then(Snapshot::end).is_some_and(|verdict| verdict.outcome == Outcome::Error);
        let closing = match stop {
            None => {
                Some(say!("The stride goes on: those are only its first {} steps.", last_step.step + 1 - first.step))
            }
            Some(_) if ends_badly && last_step.effects().is_empty() => Some(last_step.sentence()),
            Some(stop) => deeds.is_empty().then(|| destination(first, stop, source)),
        };
        Some(Self { steps, sentence: Line::join(in_words(deeds).into_iter().chain(closing), " "), briefer })
    }
}

fn add(deeds: &mut Vec<Effect>, deed: Effect) {
    if deed.kind == EffectKind::Notable
        && let Some(earlier) = deeds.iter_mut().find(|earlier| earlier.clause == deed.clause)
    {
        earlier.times += 1;
        return;
    }
    let last = |kind| deeds.iter().rposition(|earlier| earlier.kind == kind);
    match (deed.kind, last(deed.kind), last(EffectKind::Calls)) {
        (EffectKind::Routine, ..) => return,
        (EffectKind::Sets(_), Some(earlier), _) => drop(deeds.remove(earlier)),
        // A call that begins and ends along the way is no part of the story.
        (EffectKind::Returns, _, Some(call @ 1..)) => return drop(deeds.remove(call)),
        _ => {}
    }
    deeds.push(deed);
}

fn in_words(mut deeds: Vec<Effect>) -> Option<Line> {
    if deeds.len() > MAX_CLAUSES {
        let mut is_first = true;
        deeds.retain(|deed| std::mem::take(&mut is_first) || deed.kind != EffectKind::Notable);
    }
    let untold = if deeds.len() > MAX_CLAUSES { deeds.split_off(MAX_CLAUSES - 1).len() } else { 0 };
    let more = (untold > 0).then(|| say!("and {} more changes", untold));
    let clauses = Line::join(deeds.iter().map(Effect::words).chain(more), "; ");
    (!clauses.is_empty()).then(|| say!("{}.", clauses.capitalised()))
}

fn briefer(deeds: &[Effect]) -> Vec<Line> {
    let mut kept: Vec<_> = deeds.iter().take(2 * MAX_CLAUSES).collect();
    let mut sentences = Vec::new();
    while !kept.is_empty() {
        let clauses = Line::join(kept.iter().map(|deed| deed.words()), "; ").without(Mark::Elaboration);
        sentences.push(say!("{}{}.", clauses.capitalised(), if kept.len() < deeds.len() { ", and more" } else { "" }));
        let is_a_change = |deed: &&Effect| matches!(deed.kind, EffectKind::Sets(_) | EffectKind::Adds);
        kept.remove(kept.iter().rposition(|deed| !is_a_change(deed)).unwrap_or(kept.len() - 1));
    }
    sentences
}

fn destination(first: &Snapshot, stop: &Snapshot, source: &Source) -> Line {
    let is_call = stop.effects().iter().any(|deed| deed.kind == EffectKind::Calls);
    match stop.place.filter(|_| stop.next_rule.is_some()).map(|place| source.line_of(place.start())) {
        Some(line) if is_call => say!("Go on as far as the call on line {}.", line),
        Some(line) if first.step == 0 => say!("Get ready for the first stop, on line {}.", line),
        Some(line) => say!("Go on to line {}.", line),
        None => say!("Go on to the end."),
    }
}
