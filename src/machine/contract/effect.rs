//! Defines the effects of a step: what it does to the program, such as binding a name or printing an output. The
//! sentence for a stride of several steps is built from their effects.

use crate::view::{Line, say};

/// One thing that a step does, in the program's own terms rather than the machine's.
pub struct Effect {
    pub kind: EffectKind,
    /// The words for the effect, with no capital letter and no full stop.
    pub clause: Line,
    /// The number of times that the effect happens in a stride.
    pub(in crate::machine) times: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EffectKind {
    /// The effect is mentioned only if it belongs to a stride's first step.
    Routine,
    /// The effect is mentioned unless the stride has too many others.
    Notable,
    /// The effect gives a value to the variable with this number. Only the last such effect is mentioned.
    Sets(u64),
    /// The effect adds something that lasts, such as a new binding or an output.
    Adds,
    Calls,
    Returns,
}

impl EffectKind {
    pub fn with_clause(self, clause: Line) -> Effect {
        Effect { kind: self, clause, times: 1 }
    }
}

impl Effect {
    pub(in crate::machine) fn counted_clause(&self) -> Line {
        if self.times == 1 { self.clause.clone() } else { say!("{} ({} times)", self.clause.clone(), self.times) }
    }
}
