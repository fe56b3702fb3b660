//! SMALL's semantic domains: its values, and the environments that bind names to them.

use super::rules::Step;
use super::store::Location;
use super::syntax::{Sort, Syntax};
use crate::lang::common::{Interchangeable, NodeId, Scalar, ValueWithOrigin};
use crate::machine::{Shared, Slots};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Rv,
    Loc,
    Bool,
    Proc,
    Fun,
}

pub type Value = ValueWithOrigin<Kind>;

#[derive(Clone)]
pub enum Kind {
    Scalar(Scalar),
    Location(Location),
    Routine(Shared<Closure>),
}

pub struct Closure {
    pub declaration: NodeId,
    pub env: Env,
}

pub type Env = Shared<Environment>;

#[derive(Default)]
pub struct Environment {
    /// Oldest first.
    pub bindings: Slots<Binding>,
    pub label: u64,
}

#[derive(Clone)]
pub struct Binding {
    pub declaration: NodeId,
    pub is_parameter: bool,
    pub value: Value,
    /// Of the environment that was made by adding it.
    pub label: u64,
    /// The slot at which its box begins, in a diagram.
    pub first_of_box: usize,
}

impl Interchangeable for Kind {
    fn is_interchangeable_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Scalar(a), Self::Scalar(b)) => a == b,
            (Self::Location(a), Self::Location(b)) => a == b,
            (Self::Routine(a), Self::Routine(b)) => a.declaration == b.declaration && a.env.label == b.env.label,
            (Self::Scalar(_) | Self::Location(_) | Self::Routine(_), _) => false,
        }
    }
}

impl Domain {
    #[inline(always)]
    pub fn holds(self, kind: &Kind, syntax: &Syntax) -> bool {
        let sort = |closure: &Closure| syntax.routine(closure.declaration).map(|routine| routine.sort);
        match self {
            Self::Rv => matches!(kind, Kind::Scalar(_)),
            Self::Loc => matches!(kind, Kind::Location(_)),
            Self::Bool => matches!(kind, Kind::Scalar(Scalar::Bool(_))),
            Self::Proc => matches!(kind, Kind::Routine(closure) if sort(closure) == Some(Sort::Procedure)),
            Self::Fun => matches!(kind, Kind::Routine(closure) if sort(closure) == Some(Sort::Function)),
        }
    }

    #[inline(always)]
    pub fn rule(self) -> Step {
        match self {
            Self::Rv => Step::IsRv,
            Self::Loc => Step::IsLoc,
            Self::Bool => Step::IsBool,
            Self::Proc => Step::IsProc,
            Self::Fun => Step::IsFun,
        }
    }
}
