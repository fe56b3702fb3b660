//! A run-time value as the rest of mapsto knows it: by who it is and what it equals, never by its text.

use crate::source::Span;
use crate::view::Origin;

pub trait Value: Clone + 'static {
    fn identity(&self) -> Identity;

    /// Whether it would make no difference to have the one in place of the other.
    fn equals(&self, other: &Self) -> bool;
}

/// Shared by the copies of a value, and by no other value of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity {
    /// The step that made it; 0 if it was a value from the start.
    pub made_at: u64,
    /// Tells apart the values of one step, where a step can make several.
    pub span: Option<Span>,
    /// Tells apart those that also share their text, as the pairs of one list do.
    pub part: usize,
}

impl Identity {
    pub fn origin(self) -> Origin {
        match self {
            Self { made_at: 0, span: Some(span), .. } => Origin::InSource(span),
            Self { made_at, .. } => Origin::Step(made_at),
        }
    }
}
