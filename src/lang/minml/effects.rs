//! Describes the effects of MinML's steps: what each does in the program's terms, rather than the machine's. A stride's
//! sentence is built from the effects of its steps.

use super::machine::MinMl;
use super::print::env_label;
use super::rules::Step;
use super::state::Focus;
use super::syntax::{BoundName, Expr};
use super::value::{Env, Frame, Value, bindings};
use crate::lang::common::caller_not_in_scope_clause;
use crate::machine::EffectKind::{Calls, Notable, Returns, Routine};
use crate::machine::{Effect, StepContext};
use crate::view::{Line, Mark, say};

pub fn effects(context: &StepContext<MinMl>) -> Vec<Effect> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let after = context.next_state();
    let Some(rule) = context.next_rule() else { return Vec::new() };
    let redex = || syntax.line(state.redex(false).0, context.medium.phrase_budget());
    let shown = |value: Option<&Value>| value.map(|value| syntax.brief_value(value)).unwrap_or_default();
    let result = || shown(after.newest_value());
    let focus = || shown(state.operands()[1]);
    let call = |env: &Env| env.as_ref().map(|env| syntax.brief_call(env)).unwrap_or_default();
    let effect = match rule {
        Step::Return => Returns.with_clause(say!("{} returns {}", call(&state.env), focus())),
        Step::Num | Step::True | Step::False => return Vec::new(),
        Step::Var => {
            let is_captured = |leaf| matches!(syntax.tree[leaf], Expr::Var(_, Some(binder)) if binder.distance > 0);
            let kind = if matches!(state.focus, Focus::Leaf(leaf) if is_captured(leaf)) { Notable } else { Routine };
            kind.with_clause(say!("{} is {}{}", redex(), result(), binding_origin(context)))
        }
        Step::Closure => {
            Routine.with_clause(say!("make {}, which keeps the variables that are in scope here", result()))
        }
        Step::Add
        | Step::Mul
        | Step::Sub
        | Step::Div
        | Step::EqTrue
        | Step::EqFalse
        | Step::LessTrue
        | Step::LessFalse => Routine.with_clause(say!("{} is {}", redex(), result())),
        Step::DivZero => Notable.with_clause(say!("the divisor is zero, so {} is {}", redex(), result())),
        Step::PropRight | Step::PropLeft | Step::PropIf | Step::PropFun | Step::PropArg => {
            Routine.with_clause(say!("{} takes the place of {}", result(), redex()))
        }
        Step::IfTrue => Notable.with_clause(say!("the test is {}, so take the then branch", focus())),
        Step::IfFalse => Notable.with_clause(say!("the test is {}, so take the else branch", focus())),
        Step::Call => {
            let parameter = after.env.as_ref().map(|env| Line::from(&syntax.function(env.closure.function).parameter));
            Calls.with_clause(say!("call {}, so {} is {}", call(&after.env), parameter.unwrap_or_default(), focus()))
        }
    };
    vec![effect]
}

/// Returns a clause that says where the variable being looked up was bound. It is empty for any other redex.
pub fn binding_origin(context: &StepContext<MinMl>) -> Line {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let (Focus::Leaf(leaf), Some(env)) = (&state.focus, &state.env) else { return Line::default() };
    let Expr::Var(name, Some(binder)) = &syntax.tree[*leaf] else { return Line::default() };
    let clause = match (binder.distance, binder.bound_name) {
        (0, BoundName::Parameter) => say!(", the argument of this call"),
        (0, BoundName::Function) => say!(", the function that is running"),
        _ => {
            let made_by = |env: &Env| bindings(syntax, env).find(|bound| bound.name == name).map(|it| it.env_label);
            let callers = state.frames.iter().find_map(Frame::saved_env).and_then(made_by);
            let contrast =
                (callers.is_some() && callers != made_by(&state.env)).then(|| caller_not_in_scope_clause(name));
            let function = &syntax.function(env.closure.function).name;
            say!(", which {} captured in {}{}", function, env_label(&env.closure.env), contrast.unwrap_or_default())
        }
    };
    clause.marked(Mark::Elaboration)
}
