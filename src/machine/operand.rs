//! The values that a step works on, and which of them a student most likely wants explained.

use std::cmp::Reverse;

use crate::source::Span;
use crate::view::{Origin, Row};

pub struct Operand {
    pub row: Row,
    /// The text whose value it is.
    pub written: Option<Span>,
    pub suspicion: Suspicion,
}

/// The likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suspicion {
    /// The step fails, or no rule applies, because of it.
    Culprit,
    Computed,
    /// It is a constant as written, so it has no story.
    Literal,
}

impl Suspicion {
    pub fn of(is_culprit: bool, is_literal: bool) -> Self {
        match (is_culprit, is_literal) {
            (true, _) => Self::Culprit,
            (false, false) => Self::Computed,
            (false, true) => Self::Literal,
        }
    }
}

impl Operand {
    pub fn unwritten(row: Row) -> Self {
        Self { row, written: None, suspicion: Suspicion::Computed }
    }

    /// Among equally likely ones the latest comes first, since it has the longest story.
    pub fn likeliest_first(mut operands: Vec<Self>) -> Vec<Self> {
        operands.sort_by_key(|operand| {
            let made = match operand.row.value {
                Some((_, Origin::Step(step) | Origin::Frozen(step))) => step,
                Some((_, Origin::Written(_))) | None => 0,
            };
            (operand.suspicion, Reverse(made))
        });
        operands
    }
}
