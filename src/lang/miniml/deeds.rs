//! What Mini-ML's steps do, briefly enough to tell several in one sentence.

use super::binding::Binding;
use super::machine::{Contraction, MiniMl};
use super::rules::Step;
use super::syntax::{Form, Term};
use super::view::in_words;
use crate::lang::common::{Name, NewBinding};
use crate::machine::EffectKind::{Adds, Calls, Notable, Returns, Routine};
use crate::machine::{Effect, StepContext};
use crate::view::{Line, say};

pub fn deeds(moment: &StepContext<MiniMl>) -> Vec<Effect> {
    let Some(Contraction { rule, term, renamings }) = moment.contraction() else { return Vec::new() };
    let (redex, phrase) =
        (moment.state.redex(), |term: &Term| moment.words().line(term, moment.medium.phrase_budget()));
    let briefly = |term: &Term| match (&term.form, moment.words().name_of(term)) {
        (Form::Function(..), None) => say!("a function"),
        _ => phrase(term),
    };
    let own = match (rule, Binding::of(&redex)) {
        (_, Some(Binding { binder, function: Some(function), replacements, .. })) => {
            let name = moment.words().name_of(function).or(binder.function().map(Line::from));
            let name = name.unwrap_or_else(|| say!("the function"));
            Calls.with_clause(say!("call {}, with {} for {}", name, briefly(replacements[0]), binder.variable()))
        }
        (_, Some(binding)) => {
            let outer_names = moment.machine.syntax.erased.names_bound_around(redex.span);
            let introduction = |(name, term): (&Name, &Term)| NewBinding {
                name: name.into(),
                predicate: say!("stands for {}", briefly(term)),
                hides_another: outer_names.contains(name),
            };
            NewBinding::effect_of_let(&binding.variables().into_iter().map(introduction).collect::<Vec<_>>())
        }
        (Step::AndTrue | Step::OrFalse, None) => Routine.with_clause(say!("the right operand decides")),
        (Step::IfTrue, None) => Notable.with_clause(say!("the test is true, so take the then branch")),
        (Step::IfFalse, None) => Notable.with_clause(say!("the test is false, so take the else branch")),
        (_, None) => Routine.with_clause(say!("{} is {}", phrase(&redex), phrase(&term))),
    };
    let open = moment.state.calls.count() + usize::from(own.kind == Calls);
    let returned = (moment.next_state().calls.count() < open)
        .then(|| Returns.with_clause(say!("the call gives {}", briefly(&given(moment, &term)))));
    let renamed = (!renamings.is_empty()).then(|| Adds.with_clause(say!("rename the bound {}", in_words(&renamings))));
    [own].into_iter().chain(renamed).chain(returned).collect()
}

/// What the outermost of the calls that a step ends gives: its result, inside any tuples that it completes.
fn given(moment: &StepContext<MiniMl>, result: &Term) -> Term {
    let (state, completed) = (&moment.state, moment.next_state().tuples_completed);
    let is_awaited =
        |frames: &usize| state.depth().checked_sub(*frames).and_then(|depth| state.calls.awaited_at(depth)).is_some();
    let frames = (0..=completed).rfind(is_awaited).unwrap_or(0);
    state.context(0).take(frames).fold(result.clone(), |inner, frame| frame.filled(inner))
}
