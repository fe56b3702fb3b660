//! Defines the states of SMALL's machine. A state is an expression of the semantics, such as `C⟦C⟧ r c s`, kept as a
//! control (here `C⟦C⟧`), an environment, the frames of a continuation and a store.

use super::rules::Step;
use super::store::Store;
use super::value::{Binding, Domain, Env, Environment, Location, Value, ValueKind};
use crate::lang::common::NodeId;
use crate::machine::{Halt, OpenCalls, Shared, Stack};

#[derive(Clone)]
pub struct State {
    pub control: Control,
    /// The environment r. While the control has no r, this is the last one of the running routine or block.
    pub env: Env,
    /// The continuation. Each frame is one of the book's λs or helpers, wrapped around those below it.
    pub frames: Stack<Frame>,
    pub store: Store,
    pub answer: Stack<Value>,
    pub calls: OpenCalls<Call>,
    /// How the answer ends. After `error`, the rest of the state is as the failed step found it.
    pub end: Option<AnswerEnd>,
    /// How many environments have been made. The next one takes its label from this count.
    pub environment_count: u64,
    /// How many continuations of each domain have been made. The next one takes its number from its domain's count.
    continuation_counts: [u32; 3],
    /// The depth of the continuation of the block whose declarations are being made.
    pub block_depth: usize,
}

#[derive(Clone)]
pub struct Call {
    pub routine: NodeId,
    /// The phrase that made the call.
    pub site: NodeId,
    pub caller: Env,
}

#[derive(Clone, Copy)]
pub enum ContinuationDomain {
    Command,
    Expression,
    Declaration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AnswerEnd {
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
    /// `u r′ s`. The little environment r′, which a declaration has made, is `env` from the slot `first` on.
    Declared {
        env: Env,
        first: usize,
    },
    /// `(λs. stop) s`
    Store,
}

#[derive(Clone)]
pub struct Frame {
    /// The phrase whose clause made this frame.
    pub node: NodeId,
    /// The number in the name of the continuation that starts with this frame. Each domain is numbered separately.
    pub number: u32,
    pub kind: FrameKind,
}

/// What a frame does with what it is sent. The three groups are expression, command and declaration continuations.
#[derive(Clone)]
pub enum FrameKind {
    Deref,
    Cont,
    /// `update l c`
    Update {
        location: Location,
    },
    /// `ref λl. u (l/I)`
    Ref {
        env: Env,
    },
    Is(Domain),
    /// `cond(…)`, between the branches of the frame's own phrase
    Cond {
        env: Env,
    },
    /// `λe₁. R⟦E₂⟧ r …`
    Operand {
        env: Env,
    },
    /// `λl. R⟦E₂⟧ r; update l; c`
    Target {
        env: Env,
    },
    /// `λe₂. O⟦O⟧ (e₁, e₂) k`
    Operate {
        left: Value,
    },
    /// `λb. k (¬b)`
    Negate,
    /// `λf. E⟦E₂⟧ r; f; k`, or `λp. E⟦E₂⟧ r; p; c` for a procedure
    Argument {
        env: Env,
    },
    /// `f k`, or `p c`
    Enter {
        callee: Value,
    },
    /// `λe s. (e, c s)`
    Output,
    /// `λe. u (e/I)`
    Name {
        env: Env,
    },

    /// `C⟦C⟧ r c`, where C is the frame's own phrase
    Command {
        env: Env,
    },
    /// `u (l/I)`, with the step that made l
    Bound {
        env: Env,
        location: Location,
        made_at: u64,
    },
    /// `λs. stop`
    Stop,

    /// `λr₁. D⟦D₂⟧ r[r₁] …`
    Declare {
        env: Env,
    },
    /// `λr₂. u (r₁[r₂])`, where r₁ is this environment from the slot `first` on
    Merge {
        env: Env,
        first: usize,
    },
    /// `λr′. C⟦C⟧ r[r′] c`
    Body {
        env: Env,
    },
}

impl State {
    pub fn initial() -> Self {
        Self {
            control: Control::Program,
            env: Shared::new(Environment::default()),
            frames: Stack::default(),
            store: Store::default(),
            answer: Stack::default(),
            calls: OpenCalls::default(),
            end: None,
            environment_count: 0,
            continuation_counts: [0; 3],
            block_depth: 0,
        }
    }

    /// Goes on with the book's `control; a; b; k`: pushes the frames `a` and `b`, which the clause for `node` makes.
    #[inline(always)]
    pub fn then<const N: usize>(&mut self, node: NodeId, control: Control, continuation: [FrameKind; N]) {
        for frame_kind in continuation.into_iter().rev() {
            self.push(node, frame_kind);
        }
        self.control = control;
    }

    #[inline(always)]
    pub fn push(&mut self, node: NodeId, frame_kind: FrameKind) {
        let made = &mut self.continuation_counts[frame_kind.domain() as usize];
        *made = made.wrapping_add(1);
        self.frames.push(Frame { node, number: *made, kind: frame_kind });
    }

    /// Goes back to the caller's environment, if the top frame is what a call returns to.
    #[inline(always)]
    fn end_calls(&mut self) {
        if let Some(call) = self.calls.resume(self.frames.len()) {
            self.env = call.caller;
        }
    }

    /// Sends a value to the continuation: `k e`.
    #[inline(always)]
    pub fn send(&mut self, value: Value) {
        self.end_calls();
        self.control = Control::Value(value);
    }

    /// Sends the store to the continuation: `c s`. That is usually just the next command, so reaching it is not a step.
    pub fn resume(&mut self) -> Result<(), Halt> {
        self.end_calls();
        match self.frames.pop() {
            Some(Frame { node, kind: FrameKind::Command { env }, .. }) => {
                self.env = env;
                self.control = Control::Phrase(node);
            }
            Some(Frame { node, kind: FrameKind::Bound { env, location, made_at }, .. }) => {
                self.declare(&env, node, Value { kind: ValueKind::Location(location), made_at });
            }
            Some(stop @ Frame { kind: FrameKind::Stop, .. }) => {
                self.frames.push(stop);
                self.control = Control::Store;
            }
            Some(_) | None => return Err(Halt::Fault("a store was sent to what is no command continuation")),
        }
        Ok(())
    }

    /// Sends a new binding to the continuation: `u (value/I)`.
    pub fn declare(&mut self, env: &Env, declaration: NodeId, value: Value) {
        let first = env.bindings.len();
        let env = self.extended(env, declaration, None, Some(value));
        self.control = Control::Declared { env, first };
    }

    /// Ends the answer with `error`, and restores the control that the failing rule was applied to.
    #[cold]
    pub fn fail(&mut self, rule: Step, control: Control) -> Step {
        self.control = control;
        self.end = Some(AnswerEnd::Error);
        rule
    }

    /// Ends the answer with `error`, and restores the frame that failed and the value that it was sent.
    #[cold]
    pub fn fail_in_frame(&mut self, rule: Step, frame: Frame, value: Value) -> Step {
        self.frames.push(frame);
        self.fail(rule, Control::Value(value))
    }

    /// Makes the environment `env[argument/I₁][declared/I]`, where I₁ and I are the names in `declaration`.
    #[inline]
    pub fn extended(
        &mut self,
        env: &Env,
        declaration: NodeId,
        argument: Option<Value>,
        declared: Option<Value>,
    ) -> Env {
        self.environment_count += 1;
        let mut bindings = env.bindings.clone();
        let label = self.environment_count;
        // In the diagram, a closure's environment must end at the end of a box, so that an arrow can point to it.
        let begins_a_box =
            argument.is_some() || declared.as_ref().is_some_and(|value| matches!(value.kind, ValueKind::Routine(_)));
        let first_of_box = bindings.last().filter(|_| !begins_a_box).map_or(bindings.len(), |last| last.first_of_box);
        if let Some(value) = argument {
            bindings.push(Binding { declaration, is_parameter: true, value, label, first_of_box });
        }
        if let Some(value) = declared {
            bindings.push(Binding { declaration, is_parameter: false, value, label, first_of_box });
        }
        Shared::new(Environment { bindings, label })
    }

    /// Returns the phrase that the next step belongs to.
    pub fn node(&self) -> Option<NodeId> {
        match self.control {
            Control::RValue(node) | Control::Phrase(node) => Some(node),
            _ => self.frames.top().map(|frame| frame.node),
        }
    }

    /// Whether the control is the top frame applied to something.
    pub fn is_sending(&self) -> bool {
        matches!(self.control, Control::Value(_) | Control::Declared { .. } | Control::Store)
            && self.frames.top().is_some()
    }

    pub fn sent(&self) -> Option<&Value> {
        if let Control::Value(value) = &self.control { Some(value) } else { None }
    }
}

impl AnswerEnd {
    pub fn name(self) -> &'static str {
        if self == Self::Stop { "stop" } else { "error" }
    }
}

impl FrameKind {
    #[inline(always)]
    pub fn domain(&self) -> ContinuationDomain {
        match self {
            Self::Command { .. } | Self::Bound { .. } | Self::Stop => ContinuationDomain::Command,
            Self::Declare { .. } | Self::Merge { .. } | Self::Body { .. } => ContinuationDomain::Declaration,
            _ => ContinuationDomain::Expression,
        }
    }

    pub fn env(&self) -> Option<&Env> {
        match self {
            Self::Cond { env }
            | Self::Operand { env }
            | Self::Target { env }
            | Self::Argument { env }
            | Self::Name { env }
            | Self::Ref { env }
            | Self::Command { env }
            | Self::Bound { env, .. }
            | Self::Declare { env }
            | Self::Merge { env, .. }
            | Self::Body { env } => Some(env),
            _ => None,
        }
    }

    pub fn held(&self) -> Option<&Value> {
        if let Self::Operate { left: value } | Self::Enter { callee: value } = self { Some(value) } else { None }
    }
}
