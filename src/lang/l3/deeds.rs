//! What the steps do, briefly enough to tell several in one sentence.

use super::contraction::Contraction;
use super::machine::L3;
use super::rules::Step;
use super::sentence::{provenance, truth};
use super::term::{Form, Term, Word, chain};
use super::words::Words;
use crate::lang::common::{DivisionByZero, NewBinding, listed};
use crate::machine::EffectKind::{Adds, Calls, Notable, Returns, Routine, Sets};
use crate::machine::{Effect, StepContext};
use crate::view::{Line, Mark, say};

pub fn deeds(moment: &StepContext<L3>) -> Vec<Effect> {
    let (state, after, words, redex) = (&moment.state, moment.next_state(), Words::of(moment), moment.state.redex());
    let Some(rule) = moment.next_rule() else { return Vec::new() };
    let part = |index: usize| redex.parts.get(index).map(|part| words.briefly(part)).unwrap_or_default();
    let result = || Contraction::of(moment).map(|it| words.briefly(&it.term)).unwrap_or_default();
    let bound = |verb: &'static str| {
        listed(moment.bindings().into_iter().map(|(name, term)| say!("{} {} {}", name, verb, words.briefly(&term))))
    };
    let opener = |env| chain(env).next().map(|frame| words.opener(frame)).unwrap_or_default();
    let so = |bound: Line| if bound.is_empty() { bound } else { say!(", so {}", bound).marked(Mark::Elaboration) };
    let verb = if state.way.substitutes() { "stands for" } else { "is" };
    let own = match (rule, &redex.form) {
        (Step::Var, form) => {
            let is_captured =
                |up: u32| chain(&state.env).take(up as usize).any(|it| matches!(it.opener.form, Form::Apply));
            // What a box holds is told by the steps that set it.
            let has_boxes = chain(&state.env).any(|frame| frame.boxes.is_some());
            let is_news = !has_boxes && moment.found().is_some_and(|it| it.lambda().is_none());
            let kind =
                if is_news && matches!(*form, Form::Local { up, .. } if is_captured(up)) { Notable } else { Routine };
            kind.with_clause(say!("{} is {}{}", words.phrase(&redex), result(), provenance(moment)))
        }
        (Step::Closure, _) => {
            Routine.with_clause(say!("make {}, which keeps the variables that are in scope here", result()))
        }
        (Step::Define, Form::Define(word)) => {
            let value = if redex.parts.iter().any(|it| it.lambda().is_some()) { say!("a procedure") } else { part(0) };
            let older = moment.machine.syntax.cell_of(word, state.globals.len());
            let hides = older.map(|_| say!(", which hides the older {}", &word.name));
            Adds.with_clause(say!("define {} as {}{}", &word.name, value, hides.unwrap_or_default()))
        }
        (Step::IfFalse, _) => Notable.with_clause(say!("the test is #f, so take the else branch")),
        (Step::IfTrue, _) => {
            Notable.with_clause(say!("the test is {}, so take the then branch", truth(&redex, &words)))
        }
        (Step::Apply, _) => {
            let remark = DivisionByZero::remark_on_step(after.division_by_zero, moment.step);
            Routine.with_clause(say!("{} is {}{}", words.phrase(&redex), result(), remark))
        }
        (Step::Call, _) if state.way.substitutes() => Calls.with_clause(say!("call {}{}", part(0), so(bound(verb)))),
        (Step::Call, _) => Calls.with_clause(say!("call {}{}", opener(&after.env), so(bound(verb)))),
        (Step::Let | Step::LetrecStore, _) if moment.bindings().is_empty() => {
            Routine.with_clause(say!("go on to the body"))
        }
        (Step::Let | Step::LetrecStore, _) => NewBinding::effect_of_let(&introductions(moment, &words)),
        (Step::Letrec, _) => Routine.with_clause(say!("make the boxes of the letrec, which hold void for now")),
        (Step::Set, Form::Set(variable)) => {
            Sets(variable_number(moment)).with_clause(say!("{} becomes {}", words.phrase(variable), part(0)))
        }
        (Step::Next, _) => Routine.with_clause(say!("more follows, so go on to the next expression")),
        (Step::Return, _) => Returns.with_clause(say!("{} returns {}", opener(&state.env), result())),
        (Step::Leave, _) => Routine.with_clause(say!("{} gives {}", opener(&state.env), result())),
        (Step::Failure | Step::Define | Step::Set, _) => return Vec::new(),
    };
    let open = state.calls.count() + usize::from(own.kind == Calls && state.way.substitutes());
    let returned = (after.calls.count() < open).then(|| Returns.with_clause(say!("the call gives {}", result())));
    let renamed = Contraction::renamed(moment).map(|renamed| Adds.with_clause(say!("rename the bound {}", renamed)));
    [own].into_iter().chain(renamed).chain(returned).collect()
}

/// The names that the next step binds, which is that of a `let` or a `letrec`.
fn introductions(moment: &StepContext<L3>, words: &Words) -> Vec<NewBinding> {
    let (syntax, state, redex) = (&moment.machine.syntax, &moment.state, moment.state.redex());
    let Some(block) = redex.form.block() else { return Vec::new() };
    let verb = if state.way.substitutes() { "stands for" } else { "starts as" };
    let hides_a_local = &syntax.block(block.number).hides_a_local;
    let introduction = |(index, (word, value)): (usize, (&Word, &Term))| {
        let is_written_here = value.lambda().is_some_and(|lambda| redex.span.encloses(lambda.span));
        let hides_a_global = syntax.cell_of(word, state.globals.len()).is_some();
        NewBinding {
            name: (&word.name).into(),
            predicate: say!("{} {}", verb, if is_written_here { say!("a procedure") } else { words.briefly(value) }),
            hides_another: hides_a_global || hides_a_local.get(index) == Some(&true),
        }
    };
    block.variables.iter().zip(redex.parts.iter()).enumerate().map(introduction).collect()
}

/// Tells the box that is being set from every other.
fn variable_number(moment: &StepContext<L3>) -> u64 {
    match moment.variable().map(|variable| &variable.form) {
        Some(&Form::Local { up, index, .. }) => {
            chain(&moment.state.env).nth(up as usize).map_or(0, |frame| frame.number << 20) + u64::from(index)
        }
        Some(Form::Global(word)) => word.number as u64,
        _ => 0,
    }
}
