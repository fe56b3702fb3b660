//! The clauses of chapter 6 and their helpers, each as one step.
//!
//! Where the book writes `X; a; b; k`, the machine pushes `b` and then `a`, and goes on with `X`.
//! A command continuation applied to a store is just the next command, so reaching it is not a step.

use std::rc::Rc;

use super::rules::{STEPS, Step};
use super::state::{Awaits, Binding, Closure, Control, Domain, End, Env, Frame, Kind, State, Value};
use super::syntax::{Binary, Denotation, Phrase, Sort, Syntax};
use crate::lang::common::{NodeId, Operator, Rounding, Scalar};
use crate::machine::{Check, Fingerprint, Halt, Machine, Profile, Rule, RuleId, Shared, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct Small {
    pub syntax: Rc<Syntax>,
}

impl Small {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax) }
    }

    /// The clauses for E, C and D.
    #[inline(always)]
    fn unfold(&self, state: &mut State, node: NodeId, made: u64) -> Step {
        let new = |kind| Value { kind, made };
        let phrase = &self.syntax.tree[node];
        if phrase.is_command() {
            state.store.release(state.frames.len());
        }
        let env = |state: &State| state.env.clone();
        match *phrase {
            Phrase::Constant(ref scalar) => {
                state.send(new(Kind::Scalar(scalar.clone())));
                if matches!(scalar, Scalar::Int(_)) { Step::E1 } else { Step::E2 }
            }
            Phrase::Read => {
                match self.syntax.input.get(state.store.read) {
                    Some(item) => {
                        (state.store.read, state.store.changes) = (state.store.read + 1, state.store.changes + 1);
                        state.send(new(Kind::Scalar(item.clone())));
                    }
                    None => state.end = Some(End::Error),
                }
                Step::E3
            }
            Phrase::Identifier(_, denotation) => {
                let slot = if let Denotation::Slot(slot) = denotation { Some(slot) } else { None };
                match slot.and_then(|slot| state.env.bindings.get(slot)) {
                    Some(binding) => state.send(binding.value.clone()),
                    None => state.end = Some(End::Error),
                }
                Step::E4
            }
            Phrase::FunctionCall(function, _) => state.then(
                Step::E5,
                Control::Phrase(function),
                node,
                [Awaits::Argument(env(state)), Awaits::Is(Domain::Fun)],
            ),
            Phrase::Conditional(test, ..) => {
                state.then(Step::E6, Control::RValue(test), node, [Awaits::Cond(env(state)), Awaits::Is(Domain::Bool)])
            }
            Phrase::Operation(_, left, _) => {
                state.then(Step::E7, Control::RValue(left), node, [Awaits::Operand(env(state))])
            }
            Phrase::Not(operand) => {
                state.then(Step::Not, Control::RValue(operand), node, [Awaits::Negate, Awaits::Is(Domain::Bool)])
            }

            Phrase::Assignment(target, _) => state.then(
                Step::C1,
                Control::Phrase(target),
                node,
                [Awaits::Operand(env(state)), Awaits::Is(Domain::Loc)],
            ),
            Phrase::Output(value) => state.then(Step::C2, Control::RValue(value), node, [Awaits::Output]),
            Phrase::ProcedureCall(procedure, _) => state.then(
                Step::C3,
                Control::Phrase(procedure),
                node,
                [Awaits::Argument(env(state)), Awaits::Is(Domain::Proc)],
            ),
            Phrase::If(test, ..) => {
                state.then(Step::C4, Control::RValue(test), node, [Awaits::Cond(env(state)), Awaits::Is(Domain::Bool)])
            }
            Phrase::While(test, _) => {
                state.then(Step::C5, Control::RValue(test), node, [Awaits::Cond(env(state)), Awaits::Is(Domain::Bool)])
            }
            Phrase::Block(declarations, _) => {
                state.block_depth = state.frames.len();
                state.then(Step::C6, Control::Phrase(declarations), node, [Awaits::Body(env(state))])
            }
            Phrase::Commands(first, second) => {
                state.then(Step::C7, Control::Phrase(first), second, [Awaits::Command(env(state))])
            }

            Phrase::Const(_, value) => state.then(Step::D1, Control::RValue(value), node, [Awaits::Name(env(state))]),
            Phrase::Var(_, value) => state.then(Step::D2, Control::RValue(value), node, [Awaits::Ref(env(state))]),
            Phrase::Routine(ref routine) => {
                let closure = Shared::new(Closure { declaration: node, env: env(state) });
                state.declare(&env(state), node, new(Kind::Routine(closure)));
                if routine.sort == Sort::Procedure { Step::D3 } else { Step::D4 }
            }
            Phrase::Declarations(first, _) => {
                state.then(Step::D5, Control::Phrase(first), node, [Awaits::Declare(env(state))])
            }
        }
    }

    /// The helpers that only look at the value that they are sent. They make up half of most runs.
    #[inline(always)]
    fn inspect(&self, state: &mut State) -> Option<Step> {
        let (Control::Value(value), Some(Frame { awaits, .. })) = (&state.control, state.frames.top_mut()) else {
            return None;
        };
        let rule = match *awaits {
            Awaits::Deref if matches!(value.kind, Kind::Location(_)) => {
                *awaits = Awaits::Cont;
                return Some(Step::Deref);
            }
            Awaits::Deref => Step::Deref,
            Awaits::Is(domain) if self.belongs(&value.kind, domain) => domain.rule(),
            Awaits::Is(domain) => {
                state.end = Some(End::Error);
                return Some(domain.rule());
            }
            _ => return None,
        };
        state.frames.discard_inert();
        state.calls.resume(state.frames.len());
        Some(rule)
    }

    /// Any other expression continuation, applied to a value.
    #[inline(always)]
    fn receive(&self, state: &mut State, tick: &mut Tick) -> Result<Step, Halt> {
        let Control::Value(value) = std::mem::replace(&mut state.control, Control::Store) else {
            return Err(Halt::NoRule);
        };
        let Frame { node, awaits } = state.frames.pop().ok_or(Halt::NoRule)?;
        let (syntax, step) = (&*self.syntax, tick.step);
        let scalar = |scalar| Value { kind: Kind::Scalar(scalar), made: step };
        Ok(match (awaits, &value.kind) {
            (Awaits::Cont, &Kind::Location(location)) => match state.store.contents(location) {
                Some(contents) => state.pass(Step::Cont, contents.clone()),
                None => state.refuse(Step::Cont, value, node, Awaits::Cont),
            },
            (Awaits::Update(location), _) => {
                state.store.cells.get_mut(location.index as usize).ok_or(Halt::NoRule)?.contents = Some(value);
                state.store.changes += 1;
                state.resume();
                Step::Update
            }
            (Awaits::Ref(env), _) => {
                let location = state.store.allocate(node, state.block_depth);
                state.then(
                    Step::Ref,
                    Control::Value(value),
                    node,
                    [Awaits::Bound(env, location, step), Awaits::Update(location)],
                )
            }

            (Awaits::Cond(env), &Kind::Scalar(Scalar::Bool(truth))) => {
                let chosen = match (&syntax.tree[node], truth) {
                    (&(Phrase::Conditional(_, yes, _) | Phrase::If(_, yes, _)), true) => Some(yes),
                    (&Phrase::While(_, body), true) => {
                        state.frames.push(Frame { node, awaits: Awaits::Command(env.clone()) });
                        Some(body)
                    }
                    (&(Phrase::Conditional(_, _, no) | Phrase::If(_, _, Some(no))), false) => Some(no),
                    _ => None,
                };
                match chosen {
                    Some(chosen) => (state.env, state.control) = (env, Control::Phrase(chosen)),
                    None => state.resume(),
                }
                Step::Cond
            }
            (Awaits::Operand(env), kind) => {
                let awaits = if let Kind::Location(location) = *kind {
                    Awaits::Update(location)
                } else {
                    Awaits::Operate(value)
                };
                state.env = env;
                state.then(Step::Operand, Control::RValue(syntax.second(node)), node, [awaits])
            }
            (Awaits::Operate(left), right) => match self.operate(node, &left.kind, right, tick)? {
                Some(result) => state.pass(Step::Operate, scalar(result)),
                None => state.refuse(Step::Operate, value, node, Awaits::Operate(left)),
            },
            (Awaits::Negate, Kind::Scalar(Scalar::Bool(truth))) => {
                state.pass(Step::Operate, scalar(Scalar::Bool(!truth)))
            }
            (Awaits::Argument(env), _) => {
                state.env = env;
                state.then(Step::Argument, Control::Phrase(syntax.second(node)), node, [Awaits::Enter(value)])
            }
            (Awaits::Enter(itself), _) => {
                let Kind::Routine(closure) = &itself.kind else { return Err(Halt::NoRule) };
                let (declaration, routine) =
                    (closure.declaration, syntax.routine(closure.declaration).ok_or(Halt::NoRule)?);
                let own_name =
                    routine.is_recursive.then(|| Binding { declaration, is_parameter: false, value: itself.clone() });
                state.env = state.extended(
                    &closure.env,
                    [Binding { declaration, is_parameter: true, value }].into_iter().chain(own_name),
                );
                state.calls.begin(state.frames.len());
                state.control = Control::Phrase(routine.body);
                Step::Enter
            }
            (Awaits::Output, kind) => {
                tick.work += if let Kind::Scalar(Scalar::Int(int)) = kind { int.printing_work() } else { 0 };
                state.answer.push(value);
                state.resume();
                Step::Output
            }
            (Awaits::Name(env), _) => {
                state.declare(&env, node, value);
                Step::Name
            }
            _ => return Err(Halt::NoRule),
        })
    }

    /// A declaration continuation, applied to the bindings of `env` from the slot `first` on.
    fn extend(&self, state: &mut State, env: Env, first: usize) -> Result<Step, Halt> {
        let Frame { node, awaits } = state.frames.pop().ok_or(Halt::NoRule)?;
        let next = Control::Phrase(self.syntax.second(node));
        Ok(match awaits {
            Awaits::Declare(_) => {
                state.env = env.clone();
                state.then(Step::Declare, next, node, [Awaits::Merge(env, first)])
            }
            Awaits::Merge(_, first) => state.then(Step::Merge, Control::Declared(env, first), node, []),
            _ => {
                state.env = env;
                state.then(Step::Body, next, node, [])
            }
        })
    }

    #[inline(always)]
    fn belongs(&self, kind: &Kind, domain: Domain) -> bool {
        match (domain, kind) {
            (Domain::Rv, Kind::Scalar(_))
            | (Domain::Loc, Kind::Location(_))
            | (Domain::Bool, Kind::Scalar(Scalar::Bool(_))) => true,
            (Domain::Proc | Domain::Fun, Kind::Routine(closure)) => self
                .syntax
                .routine(closure.declaration)
                .is_some_and(|routine| (routine.sort == Sort::Procedure) == (domain == Domain::Proc)),
            _ => false,
        }
    }

    /// O⟦O⟧. `None` is `err`.
    #[inline(always)]
    fn operate(&self, node: NodeId, left: &Kind, right: &Kind, tick: &mut Tick) -> Result<Option<Scalar>, Halt> {
        let (&Phrase::Operation(binary, ..), Kind::Scalar(left), Kind::Scalar(right)) =
            (&self.syntax.tree[node], left, right)
        else {
            return Ok(None);
        };
        Ok(match (binary, left, right) {
            (Binary::Numeric(operator), Scalar::Int(a), Scalar::Int(b)) => {
                operator.apply(a, b, Rounding::TowardZero, tick)?
            }
            (Binary::Numeric(Operator::Equal), ..) => Some(Scalar::Bool(left == right)),
            (Binary::Numeric(Operator::Unequal), ..) => Some(Scalar::Bool(left != right)),
            (Binary::And, Scalar::Bool(a), Scalar::Bool(b)) => Some(Scalar::Bool(*a && *b)),
            (Binary::Or, Scalar::Bool(a), Scalar::Bool(b)) => Some(Scalar::Bool(*a || *b)),
            _ => None,
        })
    }
}

impl State {
    /// Goes on with `control`, under more frames. The last of them is the first to be reached.
    #[inline(always)]
    fn then<const N: usize>(&mut self, rule: Step, control: Control, node: NodeId, frames: [Awaits; N]) -> Step {
        for awaits in frames {
            self.frames.push_with(|| Frame { node, awaits });
        }
        self.control = control;
        rule
    }

    /// `k e`
    #[inline(always)]
    fn send(&mut self, value: Value) {
        self.calls.resume(self.frames.len());
        self.control = Control::Value(value);
    }

    #[inline(always)]
    fn pass(&mut self, rule: Step, value: Value) -> Step {
        self.send(value);
        rule
    }

    /// `c s`
    fn resume(&mut self) {
        self.calls.resume(self.frames.len());
        match self.frames.pop() {
            Some(Frame { node, awaits: Awaits::Command(env) }) => {
                (self.env, self.control) = (env, Control::Phrase(node))
            }
            Some(Frame { node, awaits: Awaits::Bound(env, location, made) }) => {
                self.declare(&env, node, Value { kind: Kind::Location(location), made })
            }
            stop => {
                stop.into_iter().for_each(|frame| self.frames.push(frame));
                self.control = Control::Store;
            }
        }
    }

    /// `u (value/I)`
    fn declare(&mut self, env: &Env, declaration: NodeId, value: Value) {
        self.control = Control::Declared(
            self.extended(env, [Binding { declaration, is_parameter: false, value }]),
            env.bindings.len(),
        );
    }

    #[cold]
    fn refuse(&mut self, rule: Step, value: Value, node: NodeId, awaits: Awaits) -> Step {
        self.frames.push(Frame { node, awaits });
        (self.control, self.end) = (Control::Value(value), Some(End::Error));
        rule
    }
}

impl Domain {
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

impl Machine for Small {
    type State = State;
    type Value = Value;

    const RULES: &'static [Rule] = STEPS;

    fn profile(&self) -> &'static Profile {
        super::LANGUAGE.machine(None)
    }

    fn start(&self) -> State {
        State {
            control: Control::Program,
            env: Shared::new(Default::default()),
            frames: Default::default(),
            store: Default::default(),
            answer: Default::default(),
            calls: Default::default(),
            end: None,
            environments: 0,
            block_depth: 0,
        }
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        let root = self.syntax.root;
        let rule = match state.control {
            _ if state.end.is_some() => return Err(Halt::NoRule),
            Control::Program => state.then(Step::P, Control::Phrase(root), root, [Awaits::Stop]),
            Control::RValue(node) => {
                state.then(Step::R, Control::Phrase(node), node, [Awaits::Is(Domain::Rv), Awaits::Deref])
            }
            Control::Phrase(node) => self.unfold(state, node, tick.step),
            Control::Value(_) => match self.inspect(state) {
                Some(rule) => rule,
                None => self.receive(state, tick)?,
            },
            Control::Declared(ref env, first) => {
                let env = env.clone();
                self.extend(state, env, first)?
            }
            Control::Store => {
                state.frames.pop();
                state.end = Some(End::Stop);
                Step::Stop
            }
        };
        Ok(rule.into())
    }

    fn depth(&self, state: &State) -> usize {
        state.frames.len()
    }

    fn calls(&self, state: &State) -> usize {
        state.calls.count()
    }

    fn place(&self, state: &State) -> Option<Span> {
        let whole = self.syntax.tree.span(self.syntax.root);
        match state.control {
            Control::Program => Some(whole),
            Control::Store => state.end.is_none().then(|| Span::new(whole.end(), whole.end())),
            _ => Some(self.syntax.tree.span(state.node()?)),
        }
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.env.label, state.store.changes, state.answer.len() as u64])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        let is_it = |binding: &&Binding| self.syntax.bound_name(binding).is_some_and(|bound| bound.as_str() == name);
        let denoted = &state.env.bindings.iter().rev().find(is_it)?.value;
        match denoted.kind {
            Kind::Location(location) => state.store.contents(location).cloned(),
            Kind::Scalar(_) | Kind::Routine(_) => Some(denoted.clone()),
        }
    }

    fn check(&self) -> &Check {
        &Check::SyntaxOnly
    }
}
