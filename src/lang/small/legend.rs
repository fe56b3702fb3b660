//! What the environments, stores and locations that a SMALL handout cites hold.

use super::machine::Small;
use super::panes::{bindings, store_label};
use super::print::location;
use super::state::{Control, State};
use super::store::Cell;
use super::syntax::Syntax;
use super::value::{Env, Kind, Value};
use crate::lang::common::find_reachable;
use crate::machine::{Shared, StepContext};
use crate::view::{Label, LabelDefinition, Line, Row, Rows, say};

pub fn define(moment: &StepContext<Small>, label: Label) -> Option<LabelDefinition> {
    let syntax = &moment.machine.syntax;
    let mut states = [&moment.state, moment.next_state()].into_iter();
    match label.letter {
        'r' => {
            let find = |state| find_reachable(held_by(state), inside, Shared::address, |env| env.label == label.number);
            let env = states.find_map(find)?;
            Some(LabelDefinition::Bindings(bindings(syntax, env, None, usize::MAX)))
        }
        's' => {
            let cells = states.find(|state| store_label(&state.store) == label.to_string())?.store.cells.clone();
            let syntax = syntax.clone();
            Some(LabelDefinition::Bindings(Rows::new(cells.len(), move |index| {
                let cell = cells.get(cells.len() - 1 - index)?;
                Some(Row::new(say!("{} = {}", location(cell.location), contents(&syntax, cell))))
            })))
        }
        'ℓ' => {
            let is_wanted = |cell: &&Cell| u64::from(cell.location.number) == label.number;
            let live = states.find_map(|state| state.store.cells.iter().rev().find(is_wanted));
            Some(LabelDefinition::Phrase(match live {
                Some(cell) => contents(syntax, cell),
                None => say!("a location of a block that has ended"),
            }))
        }
        _ => None,
    }
}

fn contents(syntax: &Syntax, cell: &Cell) -> Line {
    cell.contents.as_ref().map_or_else(|| say!("unused"), |contents| syntax.value(contents))
}

fn held_by(state: &State) -> impl Iterator<Item = &Env> {
    let control = match &state.control {
        Control::Declared { env, .. } => Some(env),
        _ => state.sent().and_then(captured),
    };
    let in_frames =
        state.frames.iter().filter_map(|frame| frame.awaits.env().or(frame.awaits.held().and_then(captured)));
    std::iter::once(&state.env).chain(control).chain(in_frames)
}

fn inside(env: &Env) -> impl Iterator<Item = &Env> {
    env.bindings.iter().rev().filter_map(|binding| captured(&binding.value))
}

fn captured(value: &Value) -> Option<&Env> {
    match &value.kind {
        Kind::Routine(closure) => Some(&closure.env),
        Kind::Scalar(_) | Kind::Location(_) => None,
    }
}
