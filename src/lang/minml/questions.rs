//! Builds the quiz's question about scope in MinML. An environment is shown as one flat table of every name in scope,
//! so the question is not where a name is found but which call bound it.

use super::machine::MinMl;
use super::rules::Step;
use super::state::Focus;
use super::syntax::Expr;
use super::value::{Extension, Frame, extensions};
use crate::machine::{LanguageQuestion, StepContext};
use crate::view::{QuizChoice, say};

/// How many calls, on the stack and in each environment, are searched for wrong answers.
const MAX_CALLS_SEARCHED: usize = 8;

pub fn binding_question(context: &StepContext<MinMl>) -> Option<LanguageQuestion> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let (&Focus::Leaf(leaf), Some(Step::Var)) = (&state.focus, context.next_rule()) else { return None };
    let Expr::Var(name, Some(binder)) = &syntax.tree[leaf] else { return None };
    let right = extensions(&state.env).nth(binder.distance)?;

    let function_of = |call: &Extension| syntax.function(call.closure.function);
    let binds_the_name = |call: &&Extension| function_of(call).parameter == *name || function_of(call).name == *name;
    // The program's text cannot tell two calls of one function apart.
    let is_of_another_function = |call: &&Extension| call.closure.function != right.closure.function;
    let same_name_calls = |calls: Vec<&Extension>| {
        calls
            .into_iter()
            .filter(binds_the_name)
            .filter(is_of_another_function)
            .map(|call| syntax.brief_call(call))
            .collect()
    };
    let outer: Vec<_> = extensions(&state.env).skip(binder.distance + 1).take(MAX_CALLS_SEARCHED).collect();
    let is_around = |call: &&Extension| syntax.tree.span(function_of(call).node).encloses(syntax.tree.span(leaf));
    let callers = state.frames.iter().filter_map(Frame::saved_env).take(MAX_CALLS_SEARCHED);
    let of_callers = callers.flat_map(|env| extensions(env).take(MAX_CALLS_SEARCHED)).filter(|call| !is_around(call));
    let place = syntax.tree.span(leaf);
    let right_call = syntax.brief_call(right);
    let mut question = LanguageQuestion::about_binding(
        name.into(),
        place,
        right_call,
        same_name_calls(outer),
        same_name_calls(of_callers.collect()),
    );

    question.prompt = say!("Which call bound the marked {}?", name);
    for inner in extensions(&state.env).take(binder.distance.min(MAX_CALLS_SEARCHED)) {
        let function = function_of(inner);
        let reason = say!(
            "That call bound only {} and {}; {} came with its closure. {}",
            &function.parameter,
            &function.name,
            name,
            &question.right.reason
        );
        question.wrong.push(QuizChoice { text: syntax.brief_call(inner), reason });
    }
    Some(question)
}
