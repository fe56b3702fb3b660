//! Defines the grain, which is how far one move of the stepper goes: a rule, a statement or a call. A state at which
//! such a move ends is a stop, and the steps from one stop to the next are a stride.

use super::{Rule, RuleRole};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Grain {
    #[default]
    Rule,
    Statement,
    Call,
}

/// The facts about one step that decide whether the `statement` and `call` grains stop before it.
#[derive(Clone, Copy)]
pub struct StopFlags {
    is_statement: bool,
    is_call_or_return: bool,
}

/// The facts that [`StopFlags`] needs from the state before a step.
#[derive(Clone, Copy)]
pub struct BeforeStep {
    pub is_statement: bool,
    pub open_calls: usize,
}

impl Grain {
    /// Every grain, the finest first.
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
    /// Classifies the step once it has been taken. Some machines have no rule for a return, so any step that leaves
    /// fewer calls open counts as a return.
    pub fn stop_flags(self, rule: &Rule, calls_after: usize) -> StopFlags {
        StopFlags {
            is_statement: self.is_statement || rule.role == RuleRole::Raises,
            is_call_or_return: rule.role == RuleRole::Calls || calls_after < self.open_calls,
        }
    }
}
