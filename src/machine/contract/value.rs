//! Defines what shared code knows of a run-time value: its identity and what it equals, but never its text.

use crate::source::Span;
use crate::view::Origin;

pub trait Value: Clone + 'static {
    fn identity(&self) -> Identity;

    /// Returns whether either value could replace the other without making any difference.
    fn equals(&self, other: &Self) -> bool;
}

/// An identifier that all copies of a value share, and that no other value of the run has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity {
    /// The step that made the value, or 0 if it was a value from the start.
    pub made_at: u64,
    /// The value's span in the source, which distinguishes values that were made by the same step.
    pub span: Option<Span>,
    /// A number that distinguishes values that also share their span, as the pairs of one list do.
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
