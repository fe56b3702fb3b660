//! The states of SMALL's machine: an expression of the semantics, such as `C⟦C⟧ r c s`, part by part.

use crate::lang::common::{Interchangeable, Made, NodeId, Scalar};
use crate::machine::{OpenCalls, Shared, Slots, Stack};

#[derive(Clone)]
pub struct State {
    pub control: Control,
    /// r, or the last one there was while the control has none.
    pub env: Env,
    /// The continuation. Each frame is one of the book's λs or helpers, wrapped around those below it.
    pub frames: Stack<Frame>,
    pub store: Store,
    pub answer: Stack<Value>,
    pub calls: OpenCalls,
    /// How the answer ends. After `error`, the rest of the state is as the failed step found it.
    pub end: Option<End>,
    /// How many environments have been made; the next takes its label from this.
    pub environments: u64,
    /// The depth of the continuation of the block whose declarations are being made.
    pub block_depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Stop,
    Error,
}

#[derive(Clone)]
pub enum Control {
    Program,
    /// `R⟦E⟧ r k s`
    RValue(NodeId),
    /// `E⟦E⟧ r k s`, `C⟦C⟧ r c s` or `D⟦D⟧ r u s`
    Phrase(NodeId),
    /// `k e s`
    Value(Value),
    /// `u r′ s`. The little environment r′ is this one's bindings from that slot on.
    Declared(Env, usize),
    /// `(λs. stop) s`
    Store,
}

#[derive(Clone)]
pub struct Frame {
    /// The phrase whose clause made it.
    pub node: NodeId,
    pub awaits: Awaits,
}

#[derive(Clone)]
pub enum Awaits {
    Deref,
    Cont,
    Is(Domain),
    Cond(Env),
    /// `λe₁. R⟦E₂⟧ r …` of an operation, or `λl. R⟦E₂⟧ r …` of an assignment
    Operand(Env),
    /// `λe₂. O⟦O⟧ (e₁, e₂) k`
    Operate(Value),
    /// `λb. k (¬b)`
    Negate,
    /// `λf. E⟦E₂⟧ r; f; k`
    Argument(Env),
    /// `f k`, or `p c`
    Enter(Value),
    Update(Location),
    Output,
    /// `λe. u (e/I)`
    Name(Env),
    /// `ref λl. u (l/I)`
    Ref(Env),

    /// `C⟦C⟧ r c`, where C is the frame's own phrase
    Command(Env),
    /// `u (l/I)`, with the step that made l
    Bound(Env, Location, u64),
    Stop,

    /// `λr₁. D⟦D₂⟧ r[r₁] …`
    Declare(Env),
    /// `λr₂. u (r₁[r₂])`, where r₁ starts at this slot of this environment
    Merge(Env, usize),
    /// `λr′. C⟦C⟧ r[r′] c`
    Body(Env),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Rv,
    Loc,
    Bool,
    Proc,
    Fun,
}

pub type Value = Made<Kind>;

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
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub index: u32,
    /// Its name, which no other location of the run has.
    pub number: u32,
}

/// Nothing that outlives a block can hold one of its locations: the store holds only R-values, and a
/// procedure returns nothing. So the live locations form a stack, and the rest are merely counted.
#[derive(Clone, Default)]
pub struct Store {
    pub cells: Slots<Cell>,
    pub made: u32,
    /// How many items have been taken from the input file.
    pub read: usize,
    pub changes: u64,
}

#[derive(Clone)]
pub struct Cell {
    pub location: Location,
    pub declaration: NodeId,
    /// `None` is the book's `unused`.
    pub contents: Option<Value>,
    block_depth: usize,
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

impl Store {
    pub fn allocate(&mut self, declaration: NodeId, block_depth: usize) -> Location {
        self.made = self.made.wrapping_add(1);
        let location = Location { index: self.cells.len() as u32, number: self.made };
        self.cells.push(Cell { location, declaration, contents: None, block_depth });
        location
    }

    #[inline]
    pub fn contents(&self, location: Location) -> Option<&Value> {
        self.cells.get(location.index as usize).filter(|cell| cell.location == location)?.contents.as_ref()
    }

    /// Forgets the locations of the blocks whose continuations have been resumed.
    #[inline]
    pub fn release(&mut self, depth: usize) {
        while self.cells.last().is_some_and(|cell| cell.block_depth > depth) {
            self.cells.truncate(self.cells.len() - 1);
        }
    }
}

impl State {
    /// `env[bindings]`
    #[inline]
    pub fn extended(&mut self, env: &Env, bindings: impl IntoIterator<Item = Binding>) -> Env {
        let mut extended = env.bindings.clone();
        bindings.into_iter().for_each(|binding| extended.push(binding));
        self.environments += 1;
        Shared::new(Environment { bindings: extended, label: self.environments })
    }

    /// The phrase that the next step belongs to.
    pub fn node(&self) -> Option<NodeId> {
        match self.control {
            Control::RValue(node) | Control::Phrase(node) => Some(node),
            _ => self.frames.top().map(|frame| frame.node),
        }
    }

    /// Whether the control is the top frame applied to something.
    pub fn is_sending(&self) -> bool {
        matches!(self.control, Control::Value(_) | Control::Declared(..) | Control::Store)
            && self.frames.top().is_some()
    }

    pub fn sent(&self) -> Option<&Value> {
        if let Control::Value(value) = &self.control { Some(value) } else { None }
    }
}

impl End {
    pub fn name(self) -> &'static str {
        if self == Self::Stop { "stop" } else { "error" }
    }
}

impl Awaits {
    pub fn env(&self) -> Option<&Env> {
        match self {
            Self::Cond(env)
            | Self::Operand(env)
            | Self::Argument(env)
            | Self::Name(env)
            | Self::Ref(env)
            | Self::Command(env)
            | Self::Bound(env, ..)
            | Self::Declare(env)
            | Self::Merge(env, _)
            | Self::Body(env) => Some(env),
            _ => None,
        }
    }

    pub fn held(&self) -> Option<&Value> {
        if let Self::Operate(value) | Self::Enter(value) = self { Some(value) } else { None }
    }
}
