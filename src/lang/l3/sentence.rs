//! What the next step does, in one sentence with its own values.

use super::contraction::Contraction;
use super::machine::L3;
use super::print::env_label;
use super::rules::Step;
use super::state::{Focus, Frame};
use super::term::{Env, Form, Term, chain, number_of};
use super::words::Words;
use crate::lang::common::{DivisionByZero, Name, caller_not_in_scope_clause, last_assigned_clause, listed};
use crate::machine::StepContext;
use crate::view::{Line, Mark, say};

pub fn sentence(moment: &StepContext<L3>) -> Line {
    let Some(rule) = moment.next_rule() else { return Line::default() };
    let (state, after, words, redex) = (&moment.state, moment.next_state(), Words::of(moment), moment.state.redex());
    let part = |index: usize| redex.parts.get(index).map(|part| words.phrase(part)).unwrap_or_default();
    let result = || Contraction::phrase(moment, &words);
    let name = moment.variable().and_then(|variable| variable.variable()).map(Line::from).unwrap_or_default();
    let (here, there) = (env_label(number_of(&state.env)), env_label(number_of(&after.env)));
    match rule {
        Step::Var if state.way.substitutes() && moment.found().is_some_and(|found| found.lambda().is_some()) => {
            say!("Look {} up among the globals, and put in the procedure {}{}.", name, result(), provenance(moment))
        }
        Step::Var if state.way.substitutes() => {
            say!("Look {} up among the globals: it is {}{}.", name, result(), provenance(moment))
        }
        Step::Var => say!("Look {} up {}: it is {}{}.", name, route(moment), result(), provenance(moment)),
        Step::Failure if state.env.is_none() => say!("Look for {} among the globals: it is not there, so fail.", name),
        Step::Failure => say!("Look for {} from {} out to GE: no frame has it, so fail.", name, here),
        Step::Closure => say!("Pair the lambda with the current environment, {}, to make {}.", here, result()),
        Step::Define => {
            let Some(word) = moment.machine.syntax.definitions.get(state.globals.len()).map(|it| &it.word) else {
                return part(0);
            };
            let older = moment.machine.syntax.cell_of(word, state.globals.len());
            let shadows = older.map(|_| say!(", where it shadows the older {}", &word.name)).unwrap_or_default();
            say!("Add {} = {} to the global environment{}.", &word.name, part(0), shadows)
        }
        Step::IfFalse => say!("The test is #f, so take the else branch, {}.", part(2)),
        Step::IfTrue => say!("The test is {}, so take the then branch, {}.", truth(&redex, &words), part(1)),
        Step::Apply => {
            let remark = DivisionByZero::remark_on_step(after.division_by_zero, moment.step);
            say!("Apply the primitive: {} is {}{}.", words.phrase(&redex), result(), remark)
        }
        Step::Call | Step::Let if state.way.substitutes() => substitution(moment, &words),
        Step::Call => {
            let parent = env_label(after.env.as_ref().map_or(0, |frame| number_of(&frame.parent)));
            let whose = if parent == here { Line::default() } else { say!(", not the caller's {}", here) };
            let (bound, whose) = (equations(moment, &words), whose.marked(Mark::Elaboration));
            say!(
                "Run the body in a new frame {}, with {}, which extends the closure's {}{}.",
                there,
                bound,
                parent,
                whose
            )
        }
        Step::Let => {
            say!("Run the body in a new frame {}, with {}, which extends {}.", there, equations(moment, &words), here)
        }
        Step::Letrec => {
            say!("Extend {} by a frame {} whose boxes hold void, and evaluate the right sides there.", here, there)
        }
        Step::LetrecStore => say!("Store {} in {}, and go on to the body.", equations(moment, &words), here),
        Step::Set => {
            let old = moment.found().map(|old| words.phrase(old)).unwrap_or_default();
            say!("Store {} in the box for {} in {}, which held {}.", part(0), name, home(moment), old)
        }
        Step::Next => {
            let dropped = if let Focus::Value(value) = &state.focus { words.phrase(value) } else { part(0) };
            say!("More follows, so drop {} and go on to the next expression.", dropped)
        }
        Step::Return | Step::Leave => {
            let opener = state.env.as_ref().map(|frame| words.opener(frame).capitalised()).unwrap_or_default();
            let verb = if rule == Step::Return { "returns" } else { "gives" };
            say!("{} {} {}: leave {}, and go back to {}.", opener, verb, result(), here, there)
        }
    }
}

/// The value of a test that is not `#f`.
pub fn truth(conditional: &Term, words: &Words) -> Line {
    match conditional.parts.first() {
        Some(test) if !test.is_boolean() => say!("{}, which is not #f", words.briefly(test)),
        Some(_) | None => say!("#t"),
    }
}

fn substitution(moment: &StepContext<L3>, words: &Words) -> Line {
    let replaced = listed(moment.bindings().into_iter().map(|(name, term)| {
        say!(
            "{} by {}{}",
            name,
            words.phrase(&term),
            if moment.machine.way.is_value(&term) { "" } else { " (unevaluated)" }
        )
    }));
    let mut sentence = match replaced.is_empty() {
        true => say!("There is nothing to substitute, so go on to the body."),
        false => say!("In the body, replace {}.", replaced),
    };
    if let Some(renamed) = Contraction::renamed(moment) {
        sentence.append(say!(" First rename the bound {}, or a global would be captured.", renamed));
    }
    sentence
}

/// As in `x = 1 and y = 2`.
fn equations(moment: &StepContext<L3>, words: &Words) -> Line {
    let all = listed(moment.bindings().into_iter().map(|(name, value)| say!("{} = {}", name, words.phrase(&value))));
    if all.is_empty() { say!("no variables") } else { all }
}

/// The frame that has the variable.
fn home(moment: &StepContext<L3>) -> Line {
    env_label(match moment.variable().map(|variable| &variable.form) {
        Some(&Form::Local { up, .. }) => chain(&moment.state.env).nth(up as usize).map_or(0, |frame| frame.number),
        _ => 0,
    })
}

fn route(moment: &StepContext<L3>) -> Line {
    let (here, home) = (env_label(number_of(&moment.state.env)), home(moment));
    if here == home { say!("in {}", here) } else { say!("from {}, and find it in {}", here, home) }
}

/// Where the binding of the variable that is the redex came from, and where it was last assigned.
pub fn provenance(moment: &StepContext<L3>) -> Line {
    let (syntax, state, words) = (&moment.machine.syntax, &moment.state, Words::of(moment));
    let Some(variable) = moment.variable() else { return Line::default() };
    let last_set = moment.machine.address_of(state, variable).and_then(|address| state.assignments.last(address));
    let assigned = last_assigned_clause(last_set.map(|place| syntax.line_of(place)));
    let (origin, frame) = match &variable.form {
        Form::Global(word) => {
            let Some(cell) = syntax.cell_of(word, state.globals.len()) else { return Line::default() };
            let line = syntax.line_of(syntax.definitions[cell].span);
            let hides_one = syntax.cell_of(word, cell).map(|_| say!(", which shadows an older {}", &word.name));
            (say!(", defined on line {}{}{}", line, assigned, hides_one.unwrap_or_default()), 0)
        }
        &Form::Local { up, .. } => {
            let Some(frame) = chain(&state.env).nth(up as usize) else { return Line::default() };
            let is_of_this_call = up == 0 && matches!(frame.opener.form, Form::Apply);
            let origin = match (is_of_this_call, last_set) {
                (true, None) => say!(", an operand of this call"),
                (true, Some(_)) => say!(", bound by this call{}", assigned),
                (false, _) => say!(", bound by {}{}", words.opener(frame), assigned),
            };
            (origin, frame.number)
        }
        _ => return Line::default(),
    };
    let rival = variable.variable().filter(|name| callers_frame_with(moment, name).is_some_and(|other| other != frame));
    say!("{}{}", origin, rival.map(caller_not_in_scope_clause).unwrap_or_default()).marked(Mark::Elaboration)
}

/// The number of the frame in which the caller would find a name, if it is not GE. A procedure's own frames from
/// an earlier call do not count.
pub fn callers_frame_with(moment: &StepContext<L3>, name: &Name) -> Option<u64> {
    let state = &moment.state;
    let lets = chain(&state.env).position(|frame| matches!(frame.opener.form, Form::Apply))?;
    let callers: &Env = state.frames.iter().filter_map(Frame::saved_env).nth(lets)?;
    let frame = chain(callers).find(|frame| frame.block.variables.iter().any(|word| word.name == *name))?;
    chain(&state.env).all(|own| own.block.number != frame.block.number).then_some(frame.number)
}
