//! The values that a step works on, and which of them a student most likely wants explained.

use std::cmp::Reverse;

use crate::source::Span;
use crate::view::{Origin, Row};

pub struct Operand {
    pub row: Row,
    /// The text whose value it is.
    pub span: Option<Span>,
    pub relevance: Relevance,
}

/// The likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relevance {
    /// The step fails, or no rule applies, because of it.
    Culprit,
    Computed,
    /// It is a constant as written, so it has no story.
    Literal,
    /// It is the operator of an application, as the program names or writes it. That is no operand, so it is never
    /// asked about.
    Operator,
}

impl Relevance {
    pub fn of_operand(is_culprit: bool, is_literal: bool) -> Self {
        match (is_culprit, is_literal) {
            (true, _) => Self::Culprit,
            (false, false) => Self::Computed,
            (false, true) => Self::Literal,
        }
    }

    /// For the first part of an application. It `is_written` if the program has a name, a primitive or a function
    /// there, and not an expression that had to be worked out.
    pub fn of_operator(is_culprit: bool, is_written: bool) -> Self {
        match (is_culprit, is_written) {
            (true, _) => Self::Culprit,
            (false, false) => Self::Computed,
            (false, true) => Self::Operator,
        }
    }
}

impl Operand {
    pub fn without_span(row: Row) -> Self {
        Self { row, span: None, relevance: Relevance::Computed }
    }

    /// Those that are worth asking about. Among equally likely ones the latest comes first, since it has the
    /// longest story.
    pub fn most_relevant_first(mut operands: Vec<Self>) -> Vec<Self> {
        operands.retain(|operand| operand.relevance != Relevance::Operator);
        operands.sort_by_key(|operand| {
            let made_at = match operand.row.value {
                Some((_, Origin::Step(step) | Origin::Frozen(step))) => step,
                Some((_, Origin::InSource(_))) | None => 0,
            };
            (operand.relevance, Reverse(made_at))
        });
        operands
    }
}
