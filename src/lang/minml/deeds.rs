//! What MinML's steps do, in the program's own terms.

use super::machine::MinMl;
use super::print::env_label;
use super::rules::Step;
use super::state::{Focus, Frame};
use super::syntax::{Bound, Expr};
use super::value::{Env, Value, bindings};
use crate::lang::common::caller_not_in_scope_clause;
use crate::machine::EffectKind::{Calls, Notable, Returns, Routine};
use crate::machine::{Effect, StepContext};
use crate::view::{Line, Mark, say};

pub fn deeds(moment: &StepContext<MinMl>) -> Vec<Effect> {
    let (syntax, state, after) = (&moment.machine.syntax, &moment.state, moment.next_state());
    let Some(rule) = moment.next_rule() else { return Vec::new() };
    let redex = || syntax.line(state.redex(false).0, moment.medium.phrase_budget());
    let shown = |value: Option<&Value>| value.map(|value| syntax.plain_value(value)).unwrap_or_default();
    let (result, focus) = (|| shown(after.newest_value()), || shown(state.operands()[1]));
    let call = |env: &Env| env.as_ref().map(|env| syntax.plain_call(env)).unwrap_or_default();
    let deed = match rule {
        Step::Return => Returns.with_clause(say!("{} returns {}", call(&state.env), focus())),
        Step::Num | Step::True | Step::False => return Vec::new(),
        Step::Var => {
            let is_captured = |leaf| matches!(syntax.tree[leaf], Expr::Var(_, Some(binder)) if binder.distance > 0);
            let kind = if matches!(state.focus, Focus::Leaf(leaf) if is_captured(leaf)) { Notable } else { Routine };
            kind.with_clause(say!("{} is {}{}", redex(), result(), provenance(moment)))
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
    vec![deed]
}

/// Where the binding of the variable that is the redex came from.
pub fn provenance(moment: &StepContext<MinMl>) -> Line {
    let (syntax, state) = (&moment.machine.syntax, &moment.state);
    let (Focus::Leaf(leaf), Some(env)) = (&state.focus, &state.env) else { return Line::default() };
    let Expr::Var(name, Some(binder)) = &syntax.tree[*leaf] else { return Line::default() };
    let words = match (binder.distance, binder.names) {
        (0, Bound::Parameter) => say!(", the argument of this call"),
        (0, Bound::Function) => say!(", the function that is running"),
        _ => {
            let made_by = |env: &Env| bindings(syntax, env).find(|bound| bound.name == name).map(|it| it.made_by);
            let callers = state.frames.iter().find_map(Frame::saved_env).and_then(made_by);
            let rival = (callers.is_some() && callers != made_by(&state.env)).then(|| caller_not_in_scope_clause(name));
            let function = &syntax.function(env.closure.function).name;
            say!(", which {} captured in {}{}", function, env_label(&env.closure.env), rival.unwrap_or_default())
        }
    };
    words.marked(Mark::Elaboration)
}
