//! Records where each box (the mutable cell of a variable) was last assigned by `set!`. No rule reads this record. It
//! lets the explanation of a lookup say where the value came from.

use super::syntax::Syntax;
use super::term::{Env, Form, Term, frame_chain};
use crate::machine::{Buffer, Shared, Slots};
use crate::source::Span;

#[derive(Clone, Default)]
pub struct Assignments {
    /// The place of the last `set!`, for each cell of the global environment.
    globals: Slots<Option<Span>>,
    /// The records for local frames, indexed by the location of each frame's boxes in the store.
    frames: Slots<Option<Shared<FrameAssignments>>>,
}

#[derive(Clone)]
struct FrameAssignments {
    /// The frame that this record is for. The store reuses a location once its frame is unreachable.
    frame_number: u64,
    /// The place of the last `set!`, for each of the frame's variables.
    places: Buffer<Option<Span>>,
}

/// The address of the box that a variable refers to in some state.
#[derive(Clone, Copy)]
pub enum BoxAddress {
    Global { cell: usize },
    Local { location: usize, frame_number: u64, index: usize, variable_count: usize },
}

impl BoxAddress {
    /// Returns `None` for a variable that is unbound, or whose frame is never assigned to.
    pub fn from_variable(variable: &Term, env: &Env, syntax: &Syntax, globals_defined: usize) -> Option<Self> {
        match &variable.form {
            Form::Global(identifier) => Some(Self::Global { cell: syntax.cell_of(identifier, globals_defined)? }),
            &Form::Local { up, index, .. } => {
                let frame = frame_chain(env).nth(up as usize)?;
                Some(Self::Local {
                    location: frame.boxes?,
                    frame_number: frame.number,
                    index: index as usize,
                    variable_count: frame.block.variables.len(),
                })
            }
            _ => None,
        }
    }
}

impl Assignments {
    /// Returns the place of the last `set!` that assigned to a box.
    pub fn last(&self, address: BoxAddress) -> Option<Span> {
        match address {
            BoxAddress::Global { cell } => *self.globals.get(cell)?,
            BoxAddress::Local { location, frame_number, index, .. } => {
                let of_frame = self.frames.get(location)?.as_ref().filter(|it| it.frame_number == frame_number)?;
                *of_frame.places.get(index)?
            }
        }
    }

    pub fn record(&mut self, address: BoxAddress, place: Span) {
        // A loop repeats the same `set!`, and returning early saves copying the shared record each time.
        if self.last(address) == Some(place) {
            return;
        }
        match address {
            BoxAddress::Global { cell } => {
                if let Some(last) = slot_or_grow(&mut self.globals, cell) {
                    *last = Some(place);
                }
            }
            BoxAddress::Local { location, frame_number, index, variable_count } => {
                let Some(of_frame) = slot_or_grow(&mut self.frames, location) else { return };
                of_frame.take_if(|earlier| earlier.frame_number != frame_number);
                let unassigned = || FrameAssignments { frame_number, places: vec![None; variable_count].into() };
                let of_frame = of_frame.get_or_insert_with(|| Shared::new(unassigned()));
                if let Some(last) = of_frame.make_mut().places.get_mut(index) {
                    *last = Some(place);
                }
            }
        }
    }
}

/// Returns the slot at `index`, first padding the list with `None` if it is too short.
fn slot_or_grow<T: Clone>(slots: &mut Slots<Option<T>>, index: usize) -> Option<&mut Option<T>> {
    while slots.len() <= index {
        slots.push(None);
    }
    slots.get_mut(index)
}
