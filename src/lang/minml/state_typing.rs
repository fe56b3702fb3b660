//! Types a whole state, so that a class can watch each step keep its type. These rules are our extension.

use std::rc::Rc;

use super::check::{Checker, Gamma, Slot, Stopped, Type, type_of, type_or_unknown};
use super::print::{Code, env_label};
use super::rules::{T_CLOS, T_DIV_ZERO, T_EMPTY, T_ENV, T_FRAME, T_STATE, T_VAL};
use super::state::{Frame, State};
use super::syntax::{Syntax, TypeId};
use super::value::{Env, Kind, Value, bindings};
use crate::lang::common::note_on_well_typed_state;
use crate::source::{Diagnostic, with_enough_stack};
use crate::view::{Budget, Derivation, Line, label, say};

/// The derivation, and the state's type if it has one.
pub fn derive(syntax: &Rc<Syntax>, state: &State, limit: usize) -> (Derivation, Option<Type>) {
    let whole = Checker::new(syntax, "", 0).program().ok();
    let mut checker = Checker::new(syntax, "Typing of this state", limit);
    let found = checker.state(state, whole.flatten()).ok();
    if whole.is_none() && found.is_some() {
        checker.derivation.legend.insert(0, note_on_well_typed_state());
    }
    (checker.derivation, found)
}

pub fn gamma_of(env: &Env) -> Gamma {
    env.as_ref().map(|extension| extension.closure.function)
}

fn stack_label(depth: usize) -> String {
    if depth == 0 { "[]".to_owned() } else { label("κ", depth) }
}

/// Wraps `inner` in the frames of one activation, and returns the record that ends them.
fn activation<'a>(mut inner: Code, frames: &mut dyn Iterator<Item = &'a Frame>) -> (Code, Option<&'a Frame>) {
    for frame in frames {
        if frame.is_saved() {
            return (inner, Some(frame));
        }
        inner = Code::filled(frame, inner);
    }
    (inner, None)
}

impl Checker {
    fn state(&mut self, state: &State, whole: Type) -> Result<Type, Stopped> {
        let (redex, taken) = state.redex(false);
        let mut frames = state.frames.iter_from(taken);
        let (code, mut record) = activation(redex, &mut frames);
        let syntax = self.syntax.clone();
        let judgement = |found: Option<Type>| {
            let (syntax, code, rest) =
                (syntax.clone(), code.clone(), (env_label(&state.env), stack_label(state.depth)));
            move |budget| {
                let (code, found) = (syntax.line(code.clone(), budget), type_or_unknown(&syntax, found));
                say!("⟨{}, {}, {}⟩ : {}", code, rest.0.clone(), rest.1.clone(), found)
            }
        };
        let root = self.derivation.start_inference(None, judgement(None));
        self.derivation.try_rule(root, T_STATE.name);
        let mut found = self.activation(root, code.clone(), &state.env, whole)?;

        // Each frame's inference has the rest of the stack as its last premise.
        let (mut parent, mut unfinished) = (root, Vec::new());
        loop {
            let depth = if let Some(Frame::Saved { number: depth, .. }) = record { *depth } else { 0 };
            let slot = self.derivation.start_inference(parent, self.stack_judgement(depth, found, None));
            unfinished.push((slot, depth, found));
            let Some(Frame::Saved { env, .. }) = record else {
                self.derivation.try_rule(slot, T_EMPTY.name);
                break;
            };
            self.derivation.try_rule(slot, T_FRAME.name);
            let context;
            (context, record) = activation(Code::Hole, &mut frames);
            self.hole = found;
            parent = slot;
            found = self.activation(slot, context, env, whole)?;
        }
        for (slot, depth, taken) in unfinished {
            self.derivation.prove(slot, self.stack_judgement(depth, taken, Some(found)));
        }
        self.derivation.prove(root, judgement(Some(found)));
        Ok(found)
    }

    fn stack_judgement(&self, depth: usize, taken: Type, given: Option<Type>) -> impl Fn(Budget) -> Line + use<> {
        let syntax = self.syntax.clone();
        move |_| say!("{} : {} ⇒ {}", stack_label(depth), type_of(&syntax, taken), type_or_unknown(&syntax, given))
    }

    /// The two premises `Γ ⊢ code : t` and `ρ : Γ`.
    fn activation(&mut self, parent: Slot, code: Code, env: &Env, whole: Type) -> Result<Type, Stopped> {
        let declared = gamma_of(env).map_or(whole, |id| Some(self.syntax.function(id).result));
        let found = self.code(parent, gamma_of(env), code, declared)?;
        self.env(parent, env)?;
        Ok(found)
    }

    fn env(&mut self, parent: Slot, env: &Env) -> Result<(), Stopped> {
        let line = say!("{} : {}", env_label(env), self.gamma(gamma_of(env)));
        let judgement = move |_| line.clone();
        let slot = Some(self.derivation.start_inference(parent, judgement.clone()).ok_or(Stopped)?);
        self.derivation.try_rule(slot, T_ENV.name);
        self.derivation.edit(slot, |inference| inference.is_minor = true);
        let syntax = self.syntax.clone();
        for binding in bindings(&syntax, env) {
            let found = self.code(slot, None, Code::Value(binding.value), Some(binding.declared))?;
            if found != Some(binding.declared) {
                let (name, declared, found) =
                    (binding.name, syntax.type_line(binding.declared), type_of(&syntax, found));
                let message = format!(
                    "T-Env needs `{name}` to hold its declared type {declared}, but its value has type {found}"
                );
                return self.fail(slot, Diagnostic::without_span(message));
            }
        }
        self.derivation.prove(slot, judgement);
        Ok(())
    }

    pub fn value(&mut self, slot: Slot, value: &Value, wanted: Type) -> Result<Type, Stopped> {
        let (rule, found) = match &value.kind {
            Kind::Int(_) => (T_VAL.name, Some(TypeId::Int)),
            Kind::Bool(_) => (T_VAL.name, Some(TypeId::Bool)),
            Kind::Closure(closure) => (T_CLOS.name, Some(self.syntax.function(closure.function).arrow)),
            Kind::DivZero(_) => (T_DIV_ZERO.name, wanted),
        };
        self.derivation.try_rule(slot, rule);
        if let Kind::Closure(closure) = &value.kind {
            self.derivation.edit(slot, |inference| inference.is_minor = true);
            if self.closures.insert(closure.address()) {
                let node = self.syntax.function(closure.function).node;
                self.code(slot, gamma_of(&closure.env), Code::Text(node), None)?;
                with_enough_stack(|| self.env(slot, &closure.env))?;
            } else {
                self.derivation.edit(slot, |inference| inference.side_condition = Some("as before".into()));
            }
        }
        Ok(found)
    }
}
