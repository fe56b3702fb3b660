//! How long a step is, for someone who is stepping: a rule, a statement or a call.

use super::{Rule, RuleRole};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Grain {
    #[default]
    Rule,
    Statement,
    Call,
}

/// What the coarser grains ask about one step.
#[derive(Clone, Copy)]
pub struct StopFlags {
    is_statement: bool,
    is_call_or_return: bool,
}

/// The same, as far as it can be told before the step is taken.
#[derive(Clone, Copy)]
pub(super) struct BeforeStep {
    pub is_statement: bool,
    pub open_calls: usize,
}

impl Grain {
    /// The finest first.
    pub const ALL: [Self; 3] = [Self::Rule, Self::Statement, Self::Call];

    pub fn name(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Statement => "statement",
            Self::Call => "call",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|grain| grain.name().eq_ignore_ascii_case(name))
    }

    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }

    pub fn stops_before(self, step: StopFlags) -> bool {
        match self {
            Self::Rule => true,
            Self::Statement => step.is_statement,
            Self::Call => step.is_call_or_return,
        }
    }
}

impl BeforeStep {
    /// Where a machine has no step for a return, it is the step that gives the call its value.
    pub fn stop_flags(self, rule: &Rule, calls_after: usize) -> StopFlags {
        StopFlags {
            is_statement: self.is_statement || rule.role == RuleRole::Raises,
            is_call_or_return: rule.role == RuleRole::Calls || calls_after < self.open_calls,
        }
    }
}
