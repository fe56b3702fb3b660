//! Collects a program's type errors, and decides whether one of them predicted the state in which a run is stuck, or is
//! only in the same program.

use crate::source::{Diagnostic, Source, Span};
use crate::view::{Line, say};

/// A checker stops looking after this many errors.
pub const MAX_TYPE_ERRORS: usize = 100;

/// All the type errors of a program, in order. After each error, the checker goes on as if the premise had held.
#[derive(Default)]
pub struct TypeErrors {
    pub found: Vec<TypeError>,
    /// Whether the checker reached the end of the program.
    pub is_complete: bool,
}

pub struct TypeError {
    pub premise: TypingPremise,
    /// The text that has the wrong type.
    pub span: Span,
    pub diagnostic: Diagnostic,
}

/// A requirement that a typing rule makes of one construct, and that the construct's step therefore relies on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypingPremise {
    /// The variable here is bound.
    Bound(Span),
    /// This operand of the operator, `if` or application here is of the right kind.
    Operand { of: Span, index: usize },
    /// A premise that no step relies on directly, such as that two branches have the same type.
    Indirect,
}

impl TypeErrors {
    /// Returns a note on a state that is stuck because `premise` fails. `origin` finds where the wrong value was made.
    pub fn note_on_stuck(
        &self,
        premise: TypingPremise,
        origin: impl FnOnce() -> Option<Span>,
        source: &Source,
    ) -> Option<Line> {
        let same_premise = self.found.iter().find(|error| error.premise == premise);
        // By type safety, some type error let the wrong value through. If there is just one error, it is to blame.
        let only = || self.found.first().filter(|_| self.is_complete && self.found.len() == 1);
        let at_the_origin = || origin().and_then(|origin| self.found.iter().find(|error| error.span == origin));
        match same_premise.or_else(only).or_else(at_the_origin) {
            Some(error) => Some(error.cited("The type checker predicted it", source)),
            None => self.note_on_unrelated_error(source),
        }
    }

    /// Returns a note that the program is also ill-typed, for an ending that has nothing to do with types.
    pub fn note_on_unrelated_error(&self, source: &Source) -> Option<Line> {
        Some(self.found.first()?.cited("The program is also ill-typed", source))
    }
}

impl TypeError {
    fn cited(&self, claim: &'static str, source: &Source) -> Line {
        let place = source.position(self.span.start()).to_string();
        say!("{} at {}: {}.", claim, place, Line::message(&self.diagnostic.message))
    }
}

/// Returns the note for a well-typed state of an ill-typed program, which could otherwise seem a contradiction.
pub fn note_on_well_typed_state() -> Line {
    say!("The program is ill-typed, but this state has a type: its steps have left the fault behind.")
}
