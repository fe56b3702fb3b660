//! Reads the code that a student has written for a state. It is laid over the state's own, so that what is a value
//! there is one here, underlined or not.

use std::rc::Rc;

use super::machine::MinMl;
use super::parse::parse;
use super::print::Code;
use super::rules::Step;
use super::state::{Focus, Frame, State};
use super::syntax::{Expr, FunctionId, Syntax, TypeId};
use super::value::{Closure, Kind, Value};
use crate::lang::common::{Closures, Copied, CopiedClosure, NodeId};
use crate::machine::{Machine, Moment, Run, Tick, Writable};
use crate::source::{Diagnostic, Source, deeper};
use crate::view::{self, Budget};

impl Writable for Moment<MinMl> {
    fn is_written_as(&self, text: &str) -> Result<bool, Diagnostic> {
        Ok(Written::read(text, &self.machine.syntax)?.laid_over(&self.state, Values::AsTheyAre).is_some())
    }

    fn rewritten(&self, text: &str) -> Option<Box<dyn Run>> {
        let written = Written::read(text, &self.machine.syntax).ok()?;
        let laid_over = |state: &State| written.laid_over(state, Values::AsWritten);
        let state = laid_over(&self.state).or_else(|| laid_over(&self.on_the_other_branch()?))?;
        Some(self.diverted_to(state))
    }
}

impl Moment<MinMl> {
    /// This state, had the last step's test gone the other way.
    fn on_the_other_branch(&self) -> Option<State> {
        let mut state =
            self.before().filter(|_| matches!(self.last_rule(), Some(Step::IfTrue | Step::IfFalse)))?.clone();
        state.focus =
            Focus::Value(Value { kind: Kind::Bool(self.last_rule() == Some(Step::IfFalse)), made: self.step });
        self.machine.step(&mut state, &mut Tick { step: self.step, work: 0 }).ok()?;
        Some(state)
    }
}

struct Written<'a> {
    copied: Copied,
    typed: Syntax,
    own: &'a Syntax,
}

/// Whose values count, where the student's differ from the state's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Values {
    AsTheyAre,
    AsWritten,
}

impl<'a> Written<'a> {
    fn read(text: &str, own: &'a Syntax) -> Result<Self, Diagnostic> {
        let copied = Copied::new(text, &own.source, Closures::SetAside);
        let typed = parse(&Rc::new(Source::new("", &copied.text)))?;
        Ok(Self { copied, typed, own })
    }

    /// The state with the written values, if the written code is otherwise the state's.
    fn laid_over(&self, state: &State, values: Values) -> Option<State> {
        let mut state = state.clone();
        let outside = state.frames.len() - state.frames.iter().take_while(|frame| !frame.is_saved()).count();
        let mut inside = self.typed.root;
        for mut frame in state.frames.split_off(outside) {
            inside = match (&mut frame, &self.typed.tree[inside]) {
                (Frame::Left { operator, right, .. }, Expr::Primitive { operator: written, left, right: other }) => {
                    (operator == written && self.is_text(*other, *right, 0)).then_some(*left)?
                }
                (Frame::Right { operator, left, .. }, Expr::Primitive { operator: written, left: other, right }) => {
                    *left = self.value(*other, left, values)?;
                    (operator == written).then_some(*right)?
                }
                (&mut Frame::Test { yes, no, .. }, &Expr::If { test, yes: then, no: otherwise }) => {
                    (self.is_text(then, yes, 0) && self.is_text(otherwise, no, 0)).then_some(test)?
                }
                (&mut Frame::Function { argument, .. }, &Expr::Apply { function, argument: other }) => {
                    self.is_text(other, argument, 0).then_some(function)?
                }
                (Frame::Argument { function, .. }, &Expr::Apply { function: other, argument }) => {
                    *function = self.value(other, function, values)?;
                    argument
                }
                _ => return None,
            };
            state.frames.push(frame);
        }
        match state.focus.clone() {
            Focus::Leaf(leaf) => self.is_text(inside, leaf, 0).then_some(())?,
            Focus::Value(value) => state.plug(self.own, self.value(inside, &value, values)?),
        }
        Some(state)
    }

    fn value(&self, typed: NodeId, own: &Value, values: Values) -> Option<Value> {
        let (is_same, written) = match (&self.typed.tree[typed], &own.kind) {
            (Expr::Num(int), kind) => (matches!(kind, Kind::Int(own) if own == int), Some(Kind::Int(int.clone()))),
            (Expr::Bool(truth), kind) => (matches!(kind, Kind::Bool(own) if own == truth), Some(Kind::Bool(*truth))),
            (Expr::Var(name, _), Kind::DivZero(_)) => (name.as_str().eq_ignore_ascii_case("DivZero"), None),
            (Expr::Var(name, _), Kind::Closure(own)) => {
                // A closure that is miscopied is still this one.
                (self.is_closure(self.copied.closure(name.as_str())?, own), Some(Kind::Closure(own.clone())))
            }
            _ => return None,
        };
        if is_same {
            Some(own.clone())
        } else {
            Some(Value { kind: written.filter(|_| values == Values::AsWritten)?, ..*own })
        }
    }

    fn is_closure(&self, written: &CopiedClosure, own: &Closure) -> bool {
        let function = self.own.function(own.function);
        let in_full = || view::spell(self.own.printed(Code::Text(function.node)), Budget::RESULT);
        written.could_hold(own.env.as_ref().map_or(0, |env| env.label))
            && (written.is_of(function.name.as_str())
                || written.is_of(&self.own.function_name(own.function).to_string())
                || written.is_of(&in_full()))
    }

    /// Whether what is written is some of the program's text, not yet evaluated. Both lie in `nesting` functions.
    fn is_text(&self, typed: NodeId, own: NodeId, nesting: usize) -> bool {
        let are_text =
            |parts: &[(NodeId, NodeId)]| deeper(|| parts.iter().all(|&(typed, own)| self.is_text(typed, own, nesting)));
        let is_a_constant = || !self.copied.is_underlined(self.typed.tree.span(typed));
        match (&self.typed.tree[typed], &self.own.tree[own]) {
            (Expr::Num(a), Expr::Num(b)) => a == b && is_a_constant(),
            (Expr::Bool(a), Expr::Bool(b)) => a == b && is_a_constant(),
            (Expr::Var(_, Some(a)), Expr::Var(_, Some(b))) => (a.distance, a.names) == (b.distance, b.names),
            (Expr::Var(a, None), Expr::Var(b, binder)) => a == b && binder.is_none_or(|it| it.distance >= nesting),
            (&Expr::Primitive { operator, left, right }, &Expr::Primitive { operator: own, left: a, right: b }) => {
                operator == own && are_text(&[(left, a), (right, b)])
            }
            (&Expr::If { test, yes, no }, &Expr::If { test: a, yes: b, no: c }) => {
                are_text(&[(test, a), (yes, b), (no, c)])
            }
            (&Expr::Apply { function, argument }, &Expr::Apply { function: a, argument: b }) => {
                are_text(&[(function, a), (argument, b)])
            }
            (&Expr::Fun(typed), &Expr::Fun(own)) => deeper(|| self.is_function(typed, own, nesting)),
            _ => false,
        }
    }

    fn is_function(&self, typed: FunctionId, own: FunctionId, nesting: usize) -> bool {
        let (typed, own) = (self.typed.function(typed), self.own.function(own));
        let is_type = |typed: TypeId, own: TypeId| self.typed.type_text(typed) == self.own.type_text(own);
        is_type(typed.arrow, own.arrow) && self.is_text(typed.body, own.body, nesting + 1)
    }
}
