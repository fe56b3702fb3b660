//! Types a whole MinML state, so that a class can see that each step preserves the type. These rules are our extension.

use std::rc::Rc;

use super::check::{Checker, Gamma, InferenceId, Stopped, Type, type_line, type_line_or_unknown};
use super::print::{Code, env_label};
use super::rules::{T_CLOS, T_DIV_ZERO, T_EMPTY, T_ENV, T_FRAME, T_STATE, T_VAL};
use super::state::State;
use super::syntax::{Syntax, TypeId};
use super::value::{Env, Frame, Value, ValueKind, bindings};
use crate::lang::common::note_on_well_typed_state;
use crate::source::{Diagnostic, with_enough_stack};
use crate::view::{Budget, Derivation, Line, say, subscripted};

/// Returns the typing derivation of a state, and the state's type if it has one.
pub fn derive(syntax: &Rc<Syntax>, state: &State, limit: usize) -> (Derivation, Option<Type>) {
    let program_type = Checker::new(syntax, "", 0).type_program().ok();
    let mut checker = Checker::new(syntax, "Typing of this state", limit);
    let found = checker.type_state(state, program_type.flatten()).ok();
    if program_type.is_none() && found.is_some() {
        checker.derivation.legend.insert(0, note_on_well_typed_state());
    }
    (checker.derivation, found)
}

pub fn gamma_of(env: &Env) -> Gamma {
    env.as_ref().map(|extension| extension.closure.function)
}

fn stack_label(depth: usize) -> String {
    if depth == 0 { "[]".to_owned() } else { subscripted("κ", depth) }
}

/// Wraps `inner` in the frames of one activation. Also returns the `Saved` frame that ends the activation, if any.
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
    fn type_state(&mut self, state: &State, program_type: Type) -> Result<Type, Stopped> {
        let (redex, taken) = state.redex(false);
        let mut frames = state.frames.iter_from(taken);
        let (code, mut record) = activation(redex, &mut frames);
        let syntax = self.syntax.clone();
        let judgement = |found: Option<Type>| {
            let syntax = syntax.clone();
            let code = code.clone();
            let rest = (env_label(&state.env), stack_label(state.depth));
            move |budget| {
                let code = syntax.line(code.clone(), budget);
                let found = type_line_or_unknown(&syntax, found);
                say!("⟨{}, {}, {}⟩ : {}", code, rest.0.clone(), rest.1.clone(), found)
            }
        };
        let root = self.derivation.start_inference(None, judgement(None));
        self.derivation.try_rule(root, T_STATE.name);
        let mut found = self.type_activation(root, code.clone(), &state.env, program_type)?;

        // Each frame's inference has the rest of the stack as its last premise.
        let mut parent = root;
        let mut unfinished = Vec::new();
        loop {
            let depth = if let Some(Frame::Saved { number: depth, .. }) = record { *depth } else { 0 };
            let inference_id = self.derivation.start_inference(parent, self.stack_judgement(depth, found, None));
            unfinished.push((inference_id, depth, found));
            let Some(Frame::Saved { env, .. }) = record else {
                self.derivation.try_rule(inference_id, T_EMPTY.name);
                break;
            };
            self.derivation.try_rule(inference_id, T_FRAME.name);
            let context;
            (context, record) = activation(Code::Hole, &mut frames);
            self.hole_type = found;
            parent = inference_id;
            found = self.type_activation(inference_id, context, env, program_type)?;
        }
        for (inference_id, depth, taken) in unfinished {
            self.derivation.prove(inference_id, self.stack_judgement(depth, taken, Some(found)));
        }
        self.derivation.prove(root, judgement(Some(found)));
        Ok(found)
    }

    fn stack_judgement(&self, depth: usize, taken: Type, given: Option<Type>) -> impl Fn(Budget) -> Line + use<> {
        let syntax = self.syntax.clone();
        move |_| {
            say!("{} : {} ⇒ {}", stack_label(depth), type_line(&syntax, taken), type_line_or_unknown(&syntax, given))
        }
    }

    /// Derives the two premises `Γ ⊢ code : t` and `ρ : Γ`, and returns t.
    fn type_activation(
        &mut self,
        parent: InferenceId,
        code: Code,
        env: &Env,
        program_type: Type,
    ) -> Result<Type, Stopped> {
        let declared = gamma_of(env).map_or(program_type, |id| Some(self.syntax.function(id).result));
        let found = self.type_code(parent, gamma_of(env), code, declared)?;
        self.type_env(parent, env)?;
        Ok(found)
    }

    fn type_env(&mut self, parent: InferenceId, env: &Env) -> Result<(), Stopped> {
        let line = say!("{} : {}", env_label(env), self.gamma_label(gamma_of(env)));
        let judgement = move |_| line.clone();
        let inference_id = Some(self.derivation.start_inference(parent, judgement.clone()).ok_or(Stopped)?);
        self.derivation.try_rule(inference_id, T_ENV.name);
        self.derivation.edit(inference_id, |inference| inference.is_minor = true);
        let syntax = self.syntax.clone();
        for binding in bindings(&syntax, env) {
            let found = self.type_code(inference_id, None, Code::Value(binding.value), Some(binding.declared))?;
            if found != Some(binding.declared) {
                let name = binding.name;
                let declared = syntax.type_line(binding.declared);
                let found = type_line(&syntax, found);
                let message = format!(
                    "T-Env needs `{name}` to hold its declared type {declared}, but its value has type {found}"
                );
                return self.fail(inference_id, Diagnostic::without_span(message));
            }
        }
        self.derivation.prove(inference_id, judgement);
        Ok(())
    }

    pub fn type_value(&mut self, inference_id: InferenceId, value: &Value, wanted: Type) -> Result<Type, Stopped> {
        let (rule, found) = match &value.kind {
            ValueKind::Int(_) => (T_VAL.name, Some(TypeId::Int)),
            ValueKind::Bool(_) => (T_VAL.name, Some(TypeId::Bool)),
            ValueKind::Closure(closure) => (T_CLOS.name, Some(self.syntax.function(closure.function).arrow)),
            ValueKind::DivZero(_) => (T_DIV_ZERO.name, wanted),
        };
        self.derivation.try_rule(inference_id, rule);
        if let ValueKind::Closure(closure) = &value.kind {
            self.derivation.edit(inference_id, |inference| inference.is_minor = true);
            if self.typed_closures.insert(closure.address()) {
                let node = self.syntax.function(closure.function).node;
                self.type_code(inference_id, gamma_of(&closure.env), Code::Text(node), None)?;
                with_enough_stack(|| self.type_env(inference_id, &closure.env))?;
            } else {
                self.derivation.edit(inference_id, |inference| inference.side_condition = Some("as before".into()));
            }
        }
        Ok(found)
    }
}
