//! MinML's values and environments.

use super::state::{Frame, State};
use super::syntax::{Binder, Bound, FunctionId, Syntax, TypeId};
use crate::lang::common::{Int, Interchangeable, Name, NodeId, Shadowing, ValueWithOrigin};
use crate::machine::{Shared, Stack};

pub type Value = ValueWithOrigin<Kind>;

#[derive(Clone)]
pub enum Kind {
    Int(Int),
    Bool(bool),
    Closure(Shared<Closure>),
    DivZero(Shared<Birth>),
}

pub struct Closure {
    pub function: FunctionId,
    pub env: Env,
    pub made: u64,
}

/// `None` is ∅.
pub type Env = Option<Shared<Extension>>;

/// ρ′[x := argument, f := closure], where ρ′ is the closure's own environment.
pub struct Extension {
    pub closure: Shared<Closure>,
    pub argument: Value,
    pub label: u64,
    pub made: u64,
}

/// Where a DivZero was made, for the verdict. It leaves by each of these frames in turn, one a step, except
/// that it waits for the argument where it is the function.
#[derive(Clone)]
pub struct Birth {
    pub division: NodeId,
    pub dividend: Value,
    pub frames: Stack<Frame>,
    pub env: Env,
    /// For each such wait that has ended, the number of the first state after it.
    pub waits: Stack<u64>,
}

impl Kind {
    #[inline]
    pub fn closure(function: FunctionId, env: &Env, made: u64) -> Self {
        Self::Closure(Shared::new(Closure { function, env: env.clone(), made }))
    }

    #[cold]
    pub fn div_zero(division: NodeId, dividend: Value, state: &State) -> Self {
        let (frames, env) = (state.frames.clone(), state.env.clone());
        Self::DivZero(Shared::new(Birth { division, dividend, frames, env, waits: Stack::default() }))
    }
}

impl Interchangeable for Kind {
    fn is_interchangeable_with(&self, other: &Self) -> bool {
        let label = |closure: &Closure| closure.env.as_ref().map(|env| env.label);
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Closure(a), Self::Closure(b)) => a.function == b.function && label(a) == label(b),
            (Self::DivZero(_), Self::DivZero(_)) => true,
            (Self::Int(_) | Self::Bool(_) | Self::Closure(_) | Self::DivZero(_), _) => false,
        }
    }
}

/// ρ(x)
#[inline(always)]
pub fn look_up(env: &Env, binder: Binder) -> Option<Value> {
    extensions(env).nth(binder.distance).map(|extension| extension.value_of(binder.names))
}

/// The calls that built an environment, newest first.
#[inline(always)]
pub fn extensions(env: &Env) -> impl Iterator<Item = &Extension> {
    std::iter::successors(env.as_deref(), |extension| extension.closure.env.as_deref())
}

impl Extension {
    #[inline(always)]
    pub fn value_of(&self, bound: Bound) -> Value {
        match bound {
            Bound::Parameter => self.argument.clone(),
            Bound::Function => Value { kind: Kind::Closure(self.closure.clone()), made_at: self.closure.made },
        }
    }
}

pub struct Binding<'a> {
    pub name: &'a Name,
    pub value: Value,
    pub declared: TypeId,
    /// Made by the latest call.
    pub is_own: bool,
    /// The label of the environment that its call made.
    pub made_by: u64,
}

/// What an environment binds, newest first, without what is shadowed.
pub fn bindings<'a>(syntax: &'a Syntax, env: &'a Env) -> impl Iterator<Item = Binding<'a>> {
    let mut shadowing = Shadowing::default();
    let all = extensions(env).enumerate().flat_map(|(distance, extension)| {
        let function = syntax.function(extension.closure.function);
        let bound = |name, names, declared| Binding {
            name,
            value: extension.value_of(names),
            declared,
            is_own: distance == 0,
            made_by: extension.label,
        };
        let parameter = bound(&function.parameter, Bound::Parameter, function.argument);
        let itself = bound(&function.name, Bound::Function, function.arrow);
        (function.name != function.parameter).then_some(parameter).into_iter().chain([itself])
    });
    all.filter(move |binding| !shadowing.check_shadowed(binding.name))
}
