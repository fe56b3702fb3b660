//! Builds the quiz's questions about SMALL: whether a name can be assigned to, which declaration binds a name, and what
//! the continuation does next.

use super::machine::Small;
use super::panes::CONTINUATION;
use super::state::{Control, Frame, FrameKind};
use super::syntax::{Denotation, Phrase};
use super::value::{Binding, ValueKind};
use crate::machine::{Evidence, LanguageQuestion, LanguageTopic, Machine, RequiredContent, StepContext};
use crate::view::{Line, QuizChoice, say};

const DENOTES_LOCATION: &str = "Yes: it denotes a location";
const DENOTES_VALUE: &str = "No: it is bound, but not to a location";
const UNBOUND: &str = "No: nothing binds it here";
/// How many frames of the continuation, or open calls, are searched for wrong answers.
const MAX_FRAMES_SEARCHED: usize = 8;

pub fn assignment_question(context: &StepContext<Small>) -> Option<LanguageQuestion> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let Control::Phrase(command) = state.control else { return None };
    let Phrase::Assignment(target, _) = syntax.tree[command] else { return None };
    let Phrase::Identifier(name, denotation) = &syntax.tree[target] else { return None };
    let binding = match denotation {
        Denotation::Slot(slot) => state.env.bindings.get(*slot),
        Denotation::Unbound | Denotation::OwnName => None,
    };
    let extra_fact = match binding.filter(|binding| binding.is_parameter) {
        Some(parameter) => Some(call_that_bound(parameter, context)?),
        None => None,
    };
    let (right, because) = match binding.map(|binding| (&binding.value, binding.is_parameter)) {
        Some((value, is_parameter)) if matches!(value.kind, ValueKind::Location(_)) => {
            let whose = if is_parameter { ", which is the caller's own" } else { "" };
            (DENOTES_LOCATION, say!("{} denotes {}{}, so it passes Loc?.", name, syntax.value(value), whose))
        }
        Some((value, _)) => {
            (DENOTES_VALUE, say!("{} denotes {} itself, which Loc? will refuse.", name, syntax.value(value)))
        }
        None => (UNBOUND, say!("The environment has no {}, so E4 will give error.", name)),
    };
    let place = syntax.tree.span(command);
    Some(LanguageQuestion {
        extra_fact,
        ..LanguageQuestion::about_assignment(
            name.into(),
            place,
            &[DENOTES_LOCATION, DENOTES_VALUE, UNBOUND],
            right,
            because,
        )
    })
}

/// Describes the call that bound a parameter, since what the parameter denotes depends on that call. Returns `None` if
/// the call's text does not show whether it passes a location.
fn call_that_bound(parameter: &Binding, context: &StepContext<Small>) -> Option<Line> {
    let syntax = &context.machine.syntax;
    let call = context.state.calls.latest().filter(|call| call.routine == parameter.declaration)?;
    let is_plain = match syntax.tree[syntax.second_part(call.site)] {
        Phrase::Identifier(_, Denotation::Slot(slot)) => !call.caller.bindings.get(slot)?.is_parameter,
        Phrase::Conditional { .. } | Phrase::FunctionCall(..) => false,
        _ => true,
    };
    let site = syntax.phrase(call.site, context.medium.phrase_budget());
    is_plain.then(|| say!("This is in the call {}, from line {}.", site, syntax.line_of(call.site)))
}

/// Asks which declaration binds the identifier that is about to be evaluated.
pub fn binding_question(context: &StepContext<Small>) -> Option<LanguageQuestion> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let Control::Phrase(node) = state.control else { return None };
    let Phrase::Identifier(name, Denotation::Slot(slot)) = &syntax.tree[node] else { return None };
    let right = state.env.bindings.get(*slot)?;
    let is_the_same = |a: &Binding, b: &Binding| (a.declaration, a.is_parameter) == (b.declaration, b.is_parameter);
    let has_the_same_name = |other: &&Binding| syntax.bound_name(other) == Some(name) && !is_the_same(other, right);
    let hidden: Vec<_> = state.env.bindings.iter().rev().filter(has_the_same_name).collect();
    let callers = state.calls.latest().into_iter().chain(state.calls.awaited().take(MAX_FRAMES_SEARCHED));
    let of_callers = callers.filter_map(|call| call.caller.bindings.iter().rev().find(has_the_same_name));
    let of_callers = of_callers.filter(|other| !hidden.iter().any(|hidden| is_the_same(hidden, other)));

    let described = |binding: &Binding| {
        let form = match &syntax.tree[binding.declaration] {
            Phrase::Routine(_) if binding.is_parameter => "parameter",
            Phrase::Routine(routine) => routine.sort.keyword(),
            Phrase::Const(..) => "const",
            _ => "var",
        };
        say!("the {} on line {}", form, syntax.line_of(binding.declaration))
    };
    Some(LanguageQuestion::about_binding(
        name.into(),
        syntax.tree.span(node),
        described(right),
        hidden.iter().copied().map(described).collect(),
        of_callers.map(described).collect(),
    ))
}

/// Asks what the continuation does next. This is asked at a statement, or when something is sent to the continuation,
/// but not if the top frame only dereferences or checks a value.
pub fn continuation_question(context: &StepContext<Small>) -> Option<LanguageQuestion> {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let is_a_check = |frame: &Frame| matches!(frame.kind, FrameKind::Deref | FrameKind::Cont | FrameKind::Is(_));
    let top = state.frames.top().filter(|top| !is_a_check(top))?;
    let prompt = match state.sent() {
        Some(value) => say!("What does the continuation do with {}?", syntax.value(value)),
        None if state.is_sending() => say!("What does the continuation do next?"),
        None if context.machine.is_at_statement(state) => say!("Once this is done, what does the continuation do?"),
        None => return None,
    };
    let explanation_of = |frame: &Frame| frame.explanation(syntax, context.medium);
    let notation = |index| state.frame_notation(index, syntax, context.medium).unwrap_or_default();
    let first = say!("The top frame is {} = {}.", top.name(), notation(0));
    let later = state.frames.iter().take(MAX_FRAMES_SEARCHED).skip(1).filter(|frame| !is_a_check(frame)).map(|frame| {
        QuizChoice {
            text: explanation_of(frame),
            reason: say!("That is {}, which comes later. {}", frame.name(), &first),
        }
    });
    Some(LanguageQuestion {
        topic: LanguageTopic::Continuation,
        prompt,
        extra_fact: None,
        evidence: Evidence::State(vec![RequiredContent::Redex, RequiredContent::FirstRow(CONTINUATION)]),
        wrong: later.collect(),
        right: QuizChoice { text: explanation_of(top), reason: first },
    })
}
