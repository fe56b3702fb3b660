//! Tells whether a stuck state is the fault that a type error is about, or only shares a program with it.

use crate::source::{Diagnostic, Source, Span};
use crate::view::{Line, say};

/// A checker stops looking after this many errors.
pub const MAX_TYPE_ERRORS: usize = 100;

/// All the type errors of a program, in order. After each, the checker goes on as if that premise had held.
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

/// What a typing rule asks of one construct, and so what that construct's step relies on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypingPremise {
    /// The variable here is bound.
    Bound(Span),
    /// This operand of the operator, `if` or application here is of the right kind.
    Operand { of: Span, index: usize },
    /// One that no step relies on directly, such as that two branches agree.
    Indirect,
}

impl TypeErrors {
    /// A note on a state that is stuck for want of `premise`. `origin` finds where the wrong value was made.
    pub fn note_on_stuck(
        &self,
        premise: TypingPremise,
        origin: impl FnOnce() -> Option<Span>,
        source: &Source,
    ) -> Option<Line> {
        let same_premise = self.found.iter().find(|error| error.premise == premise);
        // By type safety some error lets the wrong value through, so if there is just one, it is that one.
        let only = || self.found.first().filter(|_| self.is_complete && self.found.len() == 1);
        let at_the_origin = || origin().and_then(|origin| self.found.iter().find(|error| error.span == origin));
        match same_premise.or_else(only).or_else(at_the_origin) {
            Some(error) => Some(error.cited("The type checker predicted it", source)),
            None => self.note_on_unrelated_error(source),
        }
    }

    /// A note on an end that has nothing to do with types.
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

/// For the typing of a state, when that could seem to contradict the program's own.
pub fn note_on_well_typed_state() -> Line {
    say!("The program is ill-typed, but this state has a type: its steps have left the fault behind.")
}
