//! Describes the values that a step works on, and ranks them by how likely a student is to ask where each came from.

use std::cmp::Reverse;

use crate::source::Span;
use crate::view::{Origin, Row};

pub struct Operand {
    pub row: Row,
    /// The span of the expression whose value this is.
    pub span: Option<Span>,
    pub relevance: Relevance,
}

/// How likely a student is to ask about an operand. The variants are ordered with the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relevance {
    /// The step fails, or no rule applies, because of this value.
    Culprit,
    Computed,
    /// The value is a constant in the source, so no step computed it.
    Literal,
    /// The value is the operator of an application, named or written out in the program. It is never asked about.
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

    /// Ranks the first part of an application. `is_written` means that the program has a name, a primitive or a
    /// function there, and not an expression that had to be evaluated.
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

    /// Returns the operands that are worth asking about, the most relevant first. Among equally relevant operands the
    /// one made latest comes first, since it has the longest history.
    pub fn most_relevant_first(mut operands: Vec<Self>) -> Vec<Self> {
        operands.retain(|operand| operand.relevance != Relevance::Operator);
        operands.sort_by_key(|operand| {
            let made_at = match operand.row.value {
                Some((_, Origin::Step(step) | Origin::Affected { step, .. })) => step,
                Some((_, Origin::InSource(_))) | None => 0,
            };
            (operand.relevance, Reverse(made_at))
        });
        operands
    }
}
