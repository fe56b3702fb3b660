//! Defines the exit codes, which scripts depend on.

use crate::machine::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExitStatus {
    Success = 0,
    /// The language's own error, or a failed check or grade.
    Failed = 1,
    Refused = 2,
    Stuck = 3,
    Limit = 4,
}

impl From<Outcome> for ExitStatus {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Value => Self::Success,
            Outcome::Error => Self::Failed,
            Outcome::Stuck => Self::Stuck,
            Outcome::Limit => Self::Limit,
        }
    }
}
