//! Implements the clauses of Gordon's chapter 6 and their helper functions, each as one step, in the book's order.
//!
//! A state is an expression of the semantics, which `state.rs` keeps as a control and the frames of its
//! continuation. The book's `X; a; b; k` is `then(X, [a, b])`, its `k e` is `send`, and its `c s` is `resume`.

use std::rc::Rc;

use super::rules::{STEPS, Step};
use super::state::Control::{self, RValue};
use super::state::FrameKind::{
    Argument, Body, Bound, Command, Cond, Cont, Declare, Deref, Enter, Is, Merge, Name, Negate, Operand, Operate,
    Output, Ref, Stop, Target, Update,
};
use super::state::{AnswerEnd, Call, Frame, State};
use super::syntax::{BinaryOperator, Denotation, Phrase, RoutineSort, Syntax};
use super::value::{Binding, Closure, Domain, Env, Value, ValueKind};
use crate::lang::common::{NodeId, Operator, Rounding, Scalar};
use crate::machine::{Check, Fingerprint, Halt, Machine, Rule, RuleId, Shared, Tick};
use crate::source::Span;

#[derive(Clone)]
pub struct Small {
    pub syntax: Rc<Syntax>,
}

impl Small {
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax: Rc::new(syntax) }
    }

    #[inline(always)]
    fn unfold(&self, state: &mut State, tick: &mut Tick) -> Result<Step, Halt> {
        match std::mem::replace(&mut state.control, Control::Program) {
            // P: P⟦program C⟧ i = C⟦C⟧ () (λs. stop) (i/input)
            Control::Program => {
                state.then(self.syntax.root, Control::Phrase(self.syntax.root), [Stop]);
                Ok(Step::P)
            }
            // R: R⟦E⟧ r k = E⟦E⟧ r; deref; Rv?; k
            RValue(e) => {
                state.then(e, Control::Phrase(e), [Deref, Is(Domain::Rv)]);
                Ok(Step::R)
            }
            Control::Phrase(node) => self.clause(state, node, tick),
            Control::Value(e) => self.expression_continuation(state, e, tick),
            Control::Declared { env, first } => self.declaration_continuation(state, env, first),
            // Stop: (λs. stop) s = stop
            Control::Store => {
                state.frames.pop();
                state.control = Control::Store;
                state.end = Some(AnswerEnd::Stop);
                Ok(Step::Stop)
            }
        }
    }

    /// Unfolds the clause for an expression, a command or a declaration.
    #[inline(always)]
    fn clause(&self, state: &mut State, node: NodeId, tick: &Tick) -> Result<Step, Halt> {
        let new = |kind| Value { kind, made_at: tick.step };
        let r = |state: &State| state.env.clone();
        let phrase = &self.syntax.tree[node];
        if phrase.is_command() {
            state.store.release(state.frames.len());
        }
        Ok(match *phrase {
            // E1: E⟦B⟧ r k = k (B⟦B⟧)
            Phrase::Constant(ref b @ Scalar::Int(_)) => {
                state.send(new(ValueKind::Scalar(b.clone())));
                Step::E1
            }
            // E2: E⟦true⟧ r k = k true, E⟦false⟧ r k = k false
            Phrase::Constant(Scalar::Bool(b)) => {
                state.send(new(ValueKind::Scalar(Scalar::Bool(b))));
                Step::E2
            }
            // E3: E⟦read⟧ r k s = null (s input) → error, k (hd (s input)) (s[tl (s input)/input])
            Phrase::Read => match self.syntax.input.get(state.store.input_read) {
                None => state.fail(Step::E3, Control::Phrase(node)),
                Some(head) => {
                    state.store.take_input();
                    state.send(new(ValueKind::Scalar(head.clone())));
                    Step::E3
                }
            },
            // E4: E⟦I⟧ r k = (r I = unbound) → err, k (r I)
            Phrase::Identifier(_, Denotation::Unbound | Denotation::OwnName) => {
                state.fail(Step::E4, Control::Phrase(node))
            }
            Phrase::Identifier(_, Denotation::Slot(slot)) => {
                let binding = state.env.bindings.get(slot).ok_or(Halt::Fault("r lacks a declared name"))?;
                state.send(binding.value.clone());
                Step::E4
            }
            // E5: E⟦E₁(E₂)⟧ r k = E⟦E₁⟧ r; Fun? λf. E⟦E₂⟧ r; f; k
            Phrase::FunctionCall(e1, _) => {
                state.then(node, Control::Phrase(e1), [Is(Domain::Fun), Argument { env: r(state) }]);
                Step::E5
            }
            // E6: E⟦if E then E₁ else E₂⟧ r k = R⟦E⟧ r; Bool?; cond(E⟦E₁⟧ r k, E⟦E₂⟧ r k)
            Phrase::Conditional { test, .. } => {
                state.then(node, RValue(test), [Is(Domain::Bool), Cond { env: r(state) }]);
                Step::E6
            }
            // E7: E⟦E₁ O E₂⟧ r k = R⟦E₁⟧ r λe₁. R⟦E₂⟧ r λe₂. O⟦O⟧ (e₁, e₂) k
            Phrase::Operation(_, e1, _) => {
                state.then(node, RValue(e1), [Operand { env: r(state) }]);
                Step::E7
            }
            // Not: E⟦not E⟧ r k = R⟦E⟧ r; Bool?; λb. k (¬b)
            Phrase::Not(e) => {
                state.then(node, RValue(e), [Is(Domain::Bool), Negate]);
                Step::Not
            }

            // C1: C⟦E₁ := E₂⟧ r c = E⟦E₁⟧ r; Loc? λl. R⟦E₂⟧ r; update l; c
            Phrase::Assignment(e1, _) => {
                state.then(node, Control::Phrase(e1), [Is(Domain::Loc), Target { env: r(state) }]);
                Step::C1
            }
            // C2: C⟦output E⟧ r c = R⟦E⟧ r λe s. (e, c s)
            Phrase::Output(e) => {
                state.then(node, RValue(e), [Output]);
                Step::C2
            }
            // C3: C⟦E₁(E₂)⟧ r c = E⟦E₁⟧ r; Proc? λp. E⟦E₂⟧ r; p; c
            Phrase::ProcedureCall(e1, _) => {
                state.then(node, Control::Phrase(e1), [Is(Domain::Proc), Argument { env: r(state) }]);
                Step::C3
            }
            // C4: C⟦if E then C₁ else C₂⟧ r c = R⟦E⟧ r; Bool?; cond(C⟦C₁⟧ r c, C⟦C₂⟧ r c)
            Phrase::If { test, .. } => {
                state.then(node, RValue(test), [Is(Domain::Bool), Cond { env: r(state) }]);
                Step::C4
            }
            // C5: C⟦while E do C⟧ r c = R⟦E⟧ r; Bool?; cond(C⟦C⟧ r; C⟦while E do C⟧ r c, c)
            Phrase::While(test, _) => {
                state.then(node, RValue(test), [Is(Domain::Bool), Cond { env: r(state) }]);
                Step::C5
            }
            // C6: C⟦begin D; C end⟧ r c = D⟦D⟧ r λr′. C⟦C⟧ r[r′] c
            Phrase::Block(d, _) => {
                state.block_depth = state.frames.len();
                state.then(node, Control::Phrase(d), [Body { env: r(state) }]);
                Step::C6
            }
            // C7: C⟦C₁; C₂⟧ r c = C⟦C₁⟧ r; C⟦C₂⟧ r; c
            Phrase::Commands(c1, c2) => {
                state.then(c2, Control::Phrase(c1), [Command { env: r(state) }]);
                Step::C7
            }

            // D1: D⟦const I = E⟧ r u = R⟦E⟧ r λe. u (e/I)
            Phrase::Const(_, e) => {
                state.then(node, RValue(e), [Name { env: r(state) }]);
                Step::D1
            }
            // D2: D⟦var I = E⟧ r u = R⟦E⟧ r; ref λl. u (l/I)
            Phrase::Var(_, e) => {
                state.then(node, RValue(e), [Ref { env: r(state) }]);
                Step::D2
            }
            // D3: D⟦proc I(I₁); C⟧ r u = u ((λc e. C⟦C⟧ r[e/I₁] c)/I)
            // D4: D⟦fun I(I₁); E⟧ r u = u ((λk e. E⟦E⟧ r[e/I₁] k)/I)
            Phrase::Routine(ref routine) => {
                let closure = Shared::new(Closure { declaration: node, env: r(state) });
                state.declare(&r(state), node, new(ValueKind::Routine(closure)));
                match routine.sort {
                    RoutineSort::Procedure => Step::D3,
                    RoutineSort::Function => Step::D4,
                }
            }
            // D5: D⟦D₁; D₂⟧ r u = D⟦D₁⟧ r λr₁. D⟦D₂⟧ r[r₁] λr₂. u (r₁[r₂])
            Phrase::Declarations(d1, _) => {
                state.then(node, Control::Phrase(d1), [Declare { env: r(state) }]);
                Step::D5
            }
        })
    }

    /// Steps `k e s`. The arms for the book's helper functions come first, and then those for the λs in its clauses.
    #[inline(always)]
    fn expression_continuation(&self, state: &mut State, e: Value, tick: &mut Tick) -> Result<Step, Halt> {
        const MISMATCH: Halt = Halt::Fault("a continuation was sent a value of the wrong domain");
        let Frame { node, number, kind: frame_kind } = state.frames.pop().ok_or(MISMATCH)?;
        let unchanged = |frame_kind| Frame { node, number, kind: frame_kind };
        let made_at = tick.step;
        Ok(match (frame_kind, &e.kind) {
            // deref k e s = isLoc e → cont k e s, k e s
            (Deref, ValueKind::Location(_)) => {
                state.then(node, Control::Value(e), [Cont]);
                Step::Deref
            }
            (Deref, ValueKind::Scalar(_) | ValueKind::Routine(_)) => {
                state.send(e);
                Step::Deref
            }
            // cont k e s = s e = unused → error, k (s e) s
            (Cont, &ValueKind::Location(l)) => match state.store.contents(l) {
                None => state.fail_in_frame(Step::Cont, unchanged(Cont), e),
                Some(contents) => {
                    state.send(contents.clone());
                    Step::Cont
                }
            },
            // update l c e s = isSv e → c (s[e/l]), error. Rv? has always come first, so e is storable.
            (Update { location }, ValueKind::Scalar(_)) => {
                state.store.update(location, e, node)?;
                state.resume()?;
                Step::Update
            }
            // ref k e s = update (new s) (k (new s)) e s
            (Ref { env }, _) => {
                let location = state.store.allocate(node, state.block_depth);
                state.then(node, Control::Value(e), [Update { location }, Bound { env, location, made_at }]);
                Step::Ref
            }
            // Rv? k e = isRv e → k e, err; and likewise Loc?, Bool?, Proc? and Fun?
            (Is(domain), kind) if domain.holds(kind, &self.syntax) => {
                state.send(e);
                domain.rule()
            }
            (Is(domain), _) => state.fail_in_frame(domain.rule(), unchanged(Is(domain)), e),
            // cond(a, b) t = t → a, b
            (Cond { env }, &ValueKind::Scalar(Scalar::Bool(t))) => {
                self.choose(state, node, env, t)?;
                Step::Cond
            }

            // Operand: (λe₁. R⟦E₂⟧ r λe₂. O⟦O⟧ (e₁, e₂) k) e₁
            (Operand { env }, _) => {
                state.env = env;
                state.then(node, RValue(self.syntax.second_part(node)), [Operate { left: e }]);
                Step::Operand
            }
            // Operand: (λl. R⟦E₂⟧ r; update l; c) l
            (Target { env }, &ValueKind::Location(location)) => {
                state.env = env;
                state.then(node, RValue(self.syntax.second_part(node)), [Update { location }]);
                Step::Operand
            }
            // Operate: O⟦O⟧ (e₁, e₂) k = k e, or err
            (Operate { left }, right) => match self.operate(node, &left.kind, right, tick)? {
                None => state.fail_in_frame(Step::Operate, unchanged(Operate { left }), e),
                Some(result) => {
                    state.send(Value { kind: ValueKind::Scalar(result), made_at });
                    Step::Operate
                }
            },
            // Operate: (λb. k (¬b)) b
            (Negate, &ValueKind::Scalar(Scalar::Bool(b))) => {
                state.send(Value { kind: ValueKind::Scalar(Scalar::Bool(!b)), made_at });
                Step::Operate
            }
            // Argument: (λf. E⟦E₂⟧ r; f; k) f
            (Argument { env }, _) => {
                state.env = env;
                state.then(node, Control::Phrase(self.syntax.second_part(node)), [Enter { callee: e }]);
                Step::Argument
            }
            // Enter: (λk e. E⟦E⟧ r[e/I₁] k) k e
            (Enter { callee }, _) => {
                self.enter(state, node, callee, e)?;
                Step::Enter
            }
            // Output: (λe s. (e, c s)) e s
            (Output, ValueKind::Scalar(scalar)) => {
                tick.work += scalar.printing_work();
                state.answer.push(e);
                state.resume()?;
                Step::Output
            }
            // Name: (λe. u (e/I)) e
            (Name { env }, _) => {
                state.declare(&env, node, e);
                Step::Name
            }

            (Cont | Update { .. } | Cond { .. } | Target { .. } | Negate | Output, _)
            | (Command { .. } | Bound { .. } | Stop | Declare { .. } | Merge { .. } | Body { .. }, _) => {
                return Err(MISMATCH);
            }
        })
    }

    /// Steps `u r′ s`. `env` is r[r′], where r′ is its bindings from the slot `first` on.
    fn declaration_continuation(&self, state: &mut State, env: Env, first: usize) -> Result<Step, Halt> {
        match state.frames.pop() {
            // Declare: (λr₁. D⟦D₂⟧ r[r₁] λr₂. u (r₁[r₂])) r₁
            Some(Frame { node, kind: Declare { .. }, .. }) => {
                state.env = env.clone();
                state.then(node, Control::Phrase(self.syntax.second_part(node)), [Merge { env, first }]);
                Ok(Step::Declare)
            }
            // Merge: (λr₂. u (r₁[r₂])) r₂
            Some(Frame { kind: Merge { first, .. }, .. }) => {
                state.control = Control::Declared { env, first };
                Ok(Step::Merge)
            }
            // Body: (λr′. C⟦C⟧ r[r′] c) r′
            Some(Frame { node, kind: Body { .. }, .. }) => {
                state.env = env;
                state.control = Control::Phrase(self.syntax.second_part(node));
                Ok(Step::Body)
            }
            Some(_) | None => {
                Err(Halt::Fault("bindings were sent to something that is not a declaration continuation"))
            }
        }
    }

    /// Goes on with one of the two continuations that E6, C4 or C5 gave to `cond`.
    #[inline(always)]
    fn choose(&self, state: &mut State, node: NodeId, env: Env, t: bool) -> Result<(), Halt> {
        let chosen = match (&self.syntax.tree[node], t) {
            (&(Phrase::Conditional { yes, .. } | Phrase::If { yes, .. }), true) => yes,
            (&(Phrase::Conditional { no, .. } | Phrase::If { no: Some(no), .. }), false) => no,
            (&Phrase::While(_, body), true) => {
                state.push(node, Command { env: env.clone() });
                body
            }
            (Phrase::If { no: None, .. } | Phrase::While(..), false) => return state.resume(),
            _ => return Err(Halt::Fault("cond has no branches")),
        };
        state.env = env;
        state.control = Control::Phrase(chosen);
        Ok(())
    }

    /// Applies the book's O⟦O⟧ to two values. `None` stands for `err`.
    #[inline(always)]
    fn operate(&self, node: NodeId, e1: &ValueKind, e2: &ValueKind, tick: &mut Tick) -> Result<Option<Scalar>, Halt> {
        let (&Phrase::Operation(o, ..), ValueKind::Scalar(e1), ValueKind::Scalar(e2)) =
            (&self.syntax.tree[node], e1, e2)
        else {
            return Err(Halt::Fault("an operator was given something that is not an R-value"));
        };
        Ok(match (o, e1, e2) {
            (BinaryOperator::Numeric(operator), Scalar::Int(a), Scalar::Int(b)) => {
                operator.apply(a, b, Rounding::TowardZero, tick)?
            }
            (BinaryOperator::Numeric(Operator::Equal), ..) => Some(Scalar::Bool(e1 == e2)),
            (BinaryOperator::Numeric(Operator::Unequal), ..) => Some(Scalar::Bool(e1 != e2)),
            (BinaryOperator::And, Scalar::Bool(a), Scalar::Bool(b)) => Some(Scalar::Bool(*a && *b)),
            (BinaryOperator::Or, Scalar::Bool(a), Scalar::Bool(b)) => Some(Scalar::Bool(*a || *b)),
            (BinaryOperator::Numeric(_) | BinaryOperator::And | BinaryOperator::Or, ..) => None,
        })
    }

    /// Runs a routine's body in r[e/I₁], where r is the environment of its declaration; with `rec`, in r[e/I₁][f/I].
    fn enter(&self, state: &mut State, site: NodeId, callee: Value, e: Value) -> Result<(), Halt> {
        const NO_ROUTINE: Halt = Halt::Fault("what was called is no routine");
        let ValueKind::Routine(closure) = &callee.kind else { return Err(NO_ROUTINE) };
        let declaration = closure.declaration;
        let routine = self.syntax.routine(declaration).ok_or(NO_ROUTINE)?;
        let itself = routine.is_recursive.then(|| callee.clone());
        let env = state.extended(&closure.env, declaration, Some(e), itself);
        let caller = std::mem::replace(&mut state.env, env);
        state.calls.begin(state.frames.len(), Call { routine: declaration, site, caller });
        state.control = Control::Phrase(routine.body);
        Ok(())
    }
}

impl Machine for Small {
    type State = State;
    type Value = Value;

    fn rules(&self) -> &'static [Rule] {
        STEPS
    }

    fn start(&self) -> State {
        State::initial()
    }

    #[inline(always)]
    fn step(&self, state: &mut State, tick: &mut Tick) -> Result<RuleId, Halt> {
        match state.end {
            Some(AnswerEnd::Stop | AnswerEnd::Error) => Err(Halt::Finished),
            None => self.unfold(state, tick).map(Step::id),
        }
    }

    fn depth(&self, state: &State) -> usize {
        state.frames.len()
    }

    fn open_calls(&self, state: &State) -> usize {
        state.calls.count()
    }

    fn is_at_statement(&self, state: &State) -> bool {
        match (&state.control, state.frames.top()) {
            (&Control::Phrase(node), _) => match &self.syntax.tree[node] {
                Phrase::Block(..) | Phrase::Commands(..) | Phrase::Declarations(..) => false,
                phrase => phrase.is_command() || phrase.is_declaration(),
            },
            // A function's body is an expression, which would otherwise pass unseen.
            (Control::Value(_), Some(Frame { kind: Enter { callee }, .. })) => {
                Domain::Fun.holds(&callee.kind, &self.syntax)
            }
            _ => false,
        }
    }

    fn redex_span(&self, state: &State) -> Option<Span> {
        let whole = self.syntax.tree.span(self.syntax.root);
        match state.control {
            Control::Program => Some(whole),
            Control::Store => state.end.is_none().then(|| Span::new(whole.end(), whole.end())),
            _ => Some(self.syntax.head_span(state.node()?)),
        }
    }

    fn fingerprint(&self, state: &State) -> Fingerprint {
        Fingerprint([state.env.label, state.store.changes, state.answer.len() as u64])
    }

    fn value_of(&self, state: &State, name: &str) -> Option<Value> {
        let is_it = |binding: &&Binding| self.syntax.bound_name(binding).is_some_and(|bound| bound.as_str() == name);
        let denoted = &state.env.bindings.iter().rev().find(is_it)?.value;
        match denoted.kind {
            ValueKind::Location(location) => state.store.contents(location).cloned(),
            ValueKind::Scalar(_) | ValueKind::Routine(_) => Some(denoted.clone()),
        }
    }

    fn check(&self) -> &Check {
        &Check::SyntaxOnly
    }
}
