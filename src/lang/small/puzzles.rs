//! The quiz's questions about SMALL's names and continuations.

use super::machine::Small;
use super::state::{Awaits, Control, Frame};
use super::syntax::{Denotation, Phrase};
use super::value::Kind;
use crate::machine::{Machine, Matter, Moment, Puzzle};
use crate::view::{Rival, say};

const LOCATION: &str = "Yes: it denotes a location";
const VALUE: &str = "No: it is bound, but not to a location";
const UNBOUND: &str = "No: nothing binds it here";
/// How far down the continuation wrong answers are looked for.
const FRAMES_LOOKED_AT: usize = 8;

pub fn assignment(moment: &Moment<Small>) -> Option<Puzzle> {
    let (syntax, state) = (&moment.machine.syntax, &moment.state);
    let Control::Phrase(command) = state.control else { return None };
    let Phrase::Assignment(target, _) = syntax.tree[command] else { return None };
    let Phrase::Identifier(name, denotation) = &syntax.tree[target] else { return None };
    let binding = match denotation {
        Denotation::Slot(slot) => state.env.bindings.get(*slot),
        Denotation::Unbound | Denotation::OwnName => None,
    };
    let (right, because) = match binding.map(|binding| (&binding.value, binding.is_parameter)) {
        Some((value, is_parameter)) if matches!(value.kind, Kind::Location(_)) => {
            let whose = if is_parameter { ", which is the caller's own" } else { "" };
            (LOCATION, say!("{} denotes {}{}, so it passes Loc?.", name, syntax.value(value), whose))
        }
        Some((value, _)) => (VALUE, say!("{} denotes {} itself, which Loc? will refuse.", name, syntax.value(value))),
        None => (UNBOUND, say!("The environment has no {}, so E4 will give error.", name)),
    };
    Some(Puzzle::of_assigning(name.into(), &[LOCATION, VALUE, UNBOUND], right, because))
}

/// Asked where something is sent to more than a check, and at a statement.
pub fn continuation(moment: &Moment<Small>) -> Option<Puzzle> {
    let (syntax, state) = (&moment.machine.syntax, &moment.state);
    let is_a_check = |frame: &Frame| matches!(frame.awaits, Awaits::Deref | Awaits::Cont | Awaits::Is(_));
    let top = state.frames.top().filter(|top| !is_a_check(top))?;
    let ask = match state.sent() {
        Some(value) => say!("What does the continuation do with {}?", syntax.value(value)),
        None if state.is_sending() => say!("What does the continuation do next?"),
        None if moment.machine.is_at_statement(state) => say!("Once this is done, what does the continuation do?"),
        None => return None,
    };
    let deed = |frame: &Frame| frame.gloss(syntax, moment.medium);
    let notation = |index| state.frame_notation(index, syntax, moment.medium).unwrap_or_default();
    let first = say!("The top frame is {} = {}.", top.name(), notation(0));
    let later = state.frames.iter().take(FRAMES_LOOKED_AT).skip(1).filter(|frame| !is_a_check(frame)).map(|frame| {
        Rival { text: deed(frame), why_not: say!("That is {}, which comes later. {}", frame.name(), &first) }
    });
    let wrong = later.collect();
    Some(Puzzle { matter: Matter::Continuation, ask, right: Rival { text: deed(top), why_not: first }, wrong })
}
