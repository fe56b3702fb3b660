//! Defines SMALL's semantic domains: its values, and the environments that bind names to them.

use super::rules::Step;
use super::syntax::{RoutineSort, Syntax};
use crate::lang::common::{Interchangeable, NodeId, Scalar, ValueWithOrigin};
use crate::machine::{Shared, Slots};

/// The book's domains that a value is tested against. `Rv` holds the integers and the booleans.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Rv,
    Loc,
    Bool,
    Proc,
    Fun,
}

pub type Value = ValueWithOrigin<ValueKind>;

#[derive(Clone)]
pub enum ValueKind {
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
    /// The bindings, oldest first.
    pub bindings: Slots<Binding>,
    pub label: u64,
}

#[derive(Clone)]
pub struct Binding {
    pub declaration: NodeId,
    pub is_parameter: bool,
    pub value: Value,
    /// The label of the environment that was made by adding this binding.
    pub label: u64,
    /// The diagram groups bindings into boxes. This is the slot at which this binding's box starts.
    pub first_of_box: usize,
}

impl Interchangeable for ValueKind {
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
    pub fn holds(self, kind: &ValueKind, syntax: &Syntax) -> bool {
        let sort = |closure: &Closure| syntax.routine(closure.declaration).map(|routine| routine.sort);
        match self {
            Self::Rv => matches!(kind, ValueKind::Scalar(_)),
            Self::Loc => matches!(kind, ValueKind::Location(_)),
            Self::Bool => matches!(kind, ValueKind::Scalar(Scalar::Bool(_))),
            Self::Proc => matches!(kind, ValueKind::Routine(closure) if sort(closure) == Some(RoutineSort::Procedure)),
            Self::Fun => matches!(kind, ValueKind::Routine(closure) if sort(closure) == Some(RoutineSort::Function)),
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub index: u32,
    /// The number in the location's name. Unlike `index`, it is not reused within a run.
    pub number: u32,
}
