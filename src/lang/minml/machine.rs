//! The ⟨code, env, stack⟩ machine.
//!
//! The code is kept split as E[redex]: a focus, and the frames of E around it. The stack κ lies in
//! the same list of frames. A `Saved` frame marks each call and holds the caller's ρ, and the frames
//! below it, down to the next mark, are the caller's E. After each transition the machine moves to
//! the next redex, which is not a step.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rules::{STEPS, Step};
use super::syntax::{Binder, Bound, Expr, FunctionId, Syntax};
use crate::lang::common::{Int, Interchangeable, Made, NodeId, Operator, Rounding, Scalar, TypeErrors};
use crate::machine::{Check, Fingerprint, Halt, Machine, Profile, Rule, RuleId, Shared, Stack, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct MinMl {
    pub syntax: Rc<Syntax>,
    check: Rc<OnceCell<Check>>,
    pub type_errors: Rc<OnceCell<TypeErrors>>,
}

#[derive(Clone)]
pub struct State {
    pub focus: Focus,
    pub frames: Stack<Frame>,
    pub env: Env,
    /// The length of κ.
    pub depth: usize,
    /// How many environments calls have made; the next takes its label from this.
    environments: u64,
}

#[derive(Clone)]
pub enum Focus {
    /// A constant, a variable or a `fun`, which is the redex.
    Leaf(NodeId),
    /// With the top frame, it makes up the redex.
    Value(Value),
}

/// Each holds the node that it came from.
#[derive(Clone)]
pub enum Frame {
    /// `o([ ], e)`, with e
    Left(NodeId, Operator, NodeId),
    /// `o(v, [ ])`
    Right(NodeId, Operator, Value),
    /// `if [ ] then e₁ else e₂`, with e₁ and e₂
    Test(NodeId, NodeId, NodeId),
    /// `[ ](e)`, with e
    Function(NodeId, NodeId),
    /// `v([ ])`
    Argument(NodeId, Value),
    /// An activation record: the caller's environment, and the number of the record.
    Saved(NodeId, Env, usize),
}

pub type Value = Made<Kind>;

#[derive(Clone)]
pub enum Kind {
    Int(Int),
    Bool(bool),
    Closure(Shared<Closure>),
    DivZero(Shared<Passage>),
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
}

/// The last step that a DivZero took, and before it the others, back to its division.
pub struct Passage {
    pub rule: Step,
    pub step: u64,
    /// What the step consumed.
    pub frame: Frame,
    /// The environment that it happened in.
    pub env: Env,
    pub earlier: Option<Shared<Passage>>,
}

impl MinMl {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax), check: Rc::default(), type_errors: Rc::default() }
    }

    /// The transitions whose redex is a constant, a variable or a `fun`.
    #[inline(always)]
    fn evaluate(&self, state: &mut State, leaf: NodeId, made: u64) -> Result<Step, Halt> {
        let new = |kind| Value { kind, made };
        Ok(match &self.syntax.tree[leaf] {
            Expr::Num(n) => self.plug(Step::Num, state, new(Kind::Int(n.clone()))),
            Expr::Var(_, Some(binder)) => {
                self.plug(Step::Var, state, look_up(&state.env, *binder).ok_or(Halt::NoRule)?)
            }
            Expr::Bool(true) => self.plug(Step::True, state, new(Kind::Bool(true))),
            Expr::Bool(false) => self.plug(Step::False, state, new(Kind::Bool(false))),
            &Expr::Fun(function) => {
                let closure = Shared::new(Closure { function, env: state.env.clone(), made });
                self.plug(Step::Closure, state, new(Kind::Closure(closure)))
            }
            _ => return Err(Halt::NoRule),
        })
    }

    /// The transitions whose redex is the top frame around the value in focus.
    #[inline(always)]
    fn reduce(&self, state: &mut State, tick: &mut Tick) -> Result<Step, Halt> {
        let (Some(frame), Focus::Value(value)) = (state.frames.top_mut(), &state.focus) else {
            return Err(Halt::NoRule);
        };
        Ok(match (&mut *frame, &value.kind) {
            (_, Kind::DivZero(_)) | (Frame::Argument(_, Value { kind: Kind::DivZero(_), .. }), _) => {
                return self.propagate(state, tick.step);
            }
            (Frame::Saved(_, env, _), _) => {
                let value = value.clone();
                (state.env, state.depth) = (env.take(), state.depth - 1);
                state.frames.discard_inert();
                self.plug(Step::Return, state, value)
            }
            (Frame::Right(_, operator, Value { kind: Kind::Int(left), .. }), Kind::Int(right)) => {
                let Some(result) = operator.apply(left, right, Rounding::TowardZero, tick)? else {
                    let kind =
                        passed(Step::DivZero, tick.step, state.frames.pop().ok_or(Halt::NoRule)?, &state.env, None);
                    return Ok(self.plug(Step::DivZero, state, Value { kind, made: tick.step }));
                };
                let (rule, kind) = primitive(*operator, result);
                *left = Int::ZERO;
                state.frames.discard_inert();
                self.plug(rule, state, Value { kind, made: tick.step })
            }
            (&mut Frame::Test(_, yes, no), &Kind::Bool(truth)) => {
                state.frames.discard_inert();
                self.descend(state, if truth { yes } else { no });
                if truth { Step::IfTrue } else { Step::IfFalse }
            }
            (Frame::Argument(node, Value { kind: Kind::Closure(closure), .. }), _) => {
                let body = self.syntax.function(closure.function).body;
                (state.environments, state.depth) = (state.environments + 1, state.depth + 1);
                let extended =
                    Extension { closure: closure.clone(), argument: value.clone(), label: state.environments };
                *frame = Frame::Saved(*node, state.env.replace(Shared::new(extended)), state.depth);
                self.descend(state, body);
                Step::Call
            }
            _ => return Err(Halt::NoRule),
        })
    }

    /// The transitions that carry DivZero outward.
    #[cold]
    fn propagate(&self, state: &mut State, step: u64) -> Result<Step, Halt> {
        let (Some(frame), Focus::Value(value)) = (state.frames.pop(), state.focus.clone()) else {
            return Err(Halt::NoRule);
        };
        let (rule, carried) = match &frame {
            Frame::Saved(..) => (Step::Return, &value),
            Frame::Right(_, _, Value { kind: Kind::Int(_), .. }) => (Step::PropRight, &value),
            Frame::Left(..) => (Step::PropLeft, &value),
            Frame::Test(..) => (Step::PropIf, &value),
            Frame::Argument(_, function @ Value { kind: Kind::DivZero(_), .. }) => (Step::PropFun, function),
            Frame::Argument(_, Value { kind: Kind::Closure(_), .. }) => (Step::PropArg, &value),
            _ => return Err(Halt::NoRule),
        };
        let Value { kind: Kind::DivZero(earlier), made } = carried.clone() else { return Err(Halt::NoRule) };
        let kind = passed(rule, step, frame.clone(), &state.env, Some(earlier));
        if let Frame::Saved(_, env, _) = frame {
            (state.env, state.depth) = (env, state.depth - 1);
        }
        Ok(self.plug(rule, state, Value { kind, made }))
    }

    /// Finishes `rule` by putting a value in the hole, and moves on to the next operand if the top frame has one.
    #[inline(always)]
    fn plug(&self, rule: Step, state: &mut State, value: Value) -> Step {
        match state.frames.top_mut() {
            Some(top @ &mut Frame::Left(node, operator, right)) if !matches!(value.kind, Kind::DivZero(_)) => {
                *top = Frame::Right(node, operator, value);
                self.descend(state, right);
            }
            Some(top @ &mut Frame::Function(node, argument)) => {
                *top = Frame::Argument(node, value);
                self.descend(state, argument);
            }
            _ => state.focus = Focus::Value(value),
        }
        rule
    }

    /// Finds the first redex inside an expression.
    #[inline(always)]
    fn descend(&self, state: &mut State, mut node: NodeId) {
        loop {
            node = match self.syntax.tree[node] {
                Expr::Primitive(operator, left, right) => {
                    state.frames.push_with(|| Frame::Left(node, operator, right));
                    left
                }
                Expr::If(test, yes, no) => {
                    state.frames.push_with(|| Frame::Test(node, yes, no));
                    test
                }
                Expr::Apply(function, argument) => {
                    state.frames.push_with(|| Frame::Function(node, argument));
                    function
                }
                _ => return state.focus = Focus::Leaf(node),
            };
        }
    }
}

#[inline(always)]
fn primitive(operator: Operator, result: Scalar) -> (Step, Kind) {
    match (operator, result) {
        (Operator::Add, Scalar::Int(n)) => (Step::Add, Kind::Int(n)),
        (Operator::Mul, Scalar::Int(n)) => (Step::Mul, Kind::Int(n)),
        (Operator::Sub, Scalar::Int(n)) => (Step::Sub, Kind::Int(n)),
        (_, Scalar::Int(n)) => (Step::Div, Kind::Int(n)),
        (Operator::Equal, Scalar::Bool(true)) => (Step::EqTrue, Kind::Bool(true)),
        (Operator::Equal, Scalar::Bool(false)) => (Step::EqFalse, Kind::Bool(false)),
        (_, Scalar::Bool(true)) => (Step::LessTrue, Kind::Bool(true)),
        (_, Scalar::Bool(false)) => (Step::LessFalse, Kind::Bool(false)),
    }
}

fn passed(rule: Step, step: u64, frame: Frame, env: &Env, earlier: Option<Shared<Passage>>) -> Kind {
    Kind::DivZero(Shared::new(Passage { rule, step, frame, env: env.clone(), earlier }))
}

#[inline(always)]
fn look_up(env: &Env, binder: Binder) -> Option<Value> {
    extensions(env).nth(binder.distance).map(|extension| extension.value_of(binder.names))
}

/// The calls that built an environment, newest first.
#[inline(always)]
pub fn extensions(env: &Env) -> impl Iterator<Item = &Extension> {
    std::iter::successors(env.as_deref(), |extension| extension.closure.env.as_deref())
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

impl Extension {
    #[inline(always)]
    pub fn value_of(&self, bound: Bound) -> Value {
        match bound {
            Bound::Parameter => self.argument.clone(),
            Bound::Function => Value { kind: Kind::Closure(self.closure.clone()), made: self.closure.made },
        }
    }
}

impl Frame {
    pub fn node(&self) -> NodeId {
        let (Self::Left(node, ..)
        | Self::Right(node, ..)
        | Self::Test(node, ..)
        | Self::Function(node, _)
        | Self::Argument(node, _)
        | Self::Saved(node, ..)) = self;
        *node
    }

    pub fn saved_env(&self) -> Option<&Env> {
        if let Self::Saved(_, env, _) = self { Some(env) } else { None }
    }

    pub fn is_saved(&self) -> bool {
        matches!(self, Self::Saved(..))
    }
}

impl Machine for MinMl {
    type State = State;
    type Value = Value;

    const RULES: &'static [Rule] = STEPS;

    fn profile(&self) -> &'static Profile {
        super::LANGUAGE.machine(None)
    }

    fn start(&self) -> State {
        let root = self.syntax.root;
        let mut state =
            State { focus: Focus::Leaf(root), frames: Stack::default(), env: None, depth: 0, environments: 0 };
        self.descend(&mut state, root);
        state
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        match state.focus {
            Focus::Leaf(leaf) => self.evaluate(state, leaf, tick.step),
            Focus::Value(_) => self.reduce(state, tick),
        }
        .map(RuleId::from)
    }

    fn depth(&self, state: &State) -> usize {
        state.depth
    }

    fn calls(&self, state: &State) -> usize {
        state.depth
    }

    fn place(&self, state: &State) -> Option<Span> {
        Some(self.syntax.tree.span(match state.focus {
            Focus::Leaf(leaf) => leaf,
            Focus::Value(_) => state.frames.top()?.node(),
        }))
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.env.as_ref().map_or(0, |env| env.label), 0, 0])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        super::view::bindings(&self.syntax, &state.env)
            .find(|bound| bound.name.as_str() == name)
            .map(|bound| bound.value)
    }

    fn check(&self) -> &Check {
        self.check.get_or_init(|| super::check::check(&self.syntax))
    }
}
