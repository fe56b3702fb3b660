//! Why a run ended: with a value, with Failure, or stuck.

use super::atom::Atom;
use super::hints;
use super::machine::L3;
use super::primitive;
use super::print::{env_label, parameters};
use super::rules::Step;
use super::state::{Focus, State};
use super::term::{Form, Term, number_of};
use super::words::Words;
use crate::lang::common::{ApplicationError, DescribeValue};
use crate::machine::{Machine, StepContext, Tick, Verdict};
use crate::view::{Budget, Line, counted, say};

pub fn verdict(moment: &StepContext<L3>) -> Verdict {
    let (state, words, redex) = (&moment.state, Words::of(moment), moment.state.redex());
    let place = moment.machine.redex_span(state).unwrap_or_default();
    match (&state.focus, redex.variable()) {
        (Focus::Value(value), _) => Verdict::value(say!("The last expression has the value {}.", words.text(value))),
        (Focus::Failure(variable), Some(name)) => {
            let reason = match &state.env {
                None => say!("{} is not defined.", name),
                env => {
                    say!("No frame from {} out to GE has {}, so it is not defined.", env_label(number_of(env)), name)
                }
            };
            Verdict::error(Step::Failure.name(), place, reason).hint(hints::unbound(moment, name, variable.span))
        }
        _ => {
            let reason = say!("No rule applies to {}.", words.line(&redex, moment.medium.budget(Budget::QUOTATION)));
            let verdict = Verdict::stuck(place, reason);
            match misuse(state) {
                Some(misuse) => {
                    explained(verdict, misuse, &redex.parts, &words).hint(hints::misused(moment, misuse, &redex.parts))
                }
                None => verdict,
            }
        }
    }
}

fn explained(verdict: Verdict, misuse: ApplicationError, parts: &[Term], words: &Words) -> Verdict {
    let (Some(operator), Some(blamed)) = (parts.first(), parts.get(misuse.culprit())) else { return verdict };
    let finds = say!("{} is {}", words.phrase(blamed), kind(blamed));
    let count = say!("it has {}", parts.len() - 1);
    match (misuse, operator.lambda().and_then(|lambda| lambda.form.block())) {
        (ApplicationError::NotAProcedure, _) => {
            verdict.near_miss(&[Step::Apply, Step::Call], "a procedure as the operator", finds)
        }
        (ApplicationError::WrongCount { .. }, Some(block)) => {
            let wanted = block.variables.len();
            let needs = say!("{}, for {}", counted(wanted, "operand"), parameters(block));
            verdict.near_miss(&[Step::Call], needs, count).label(operator.span, "the procedure is written here")
        }
        (ApplicationError::WrongCount { needs }, None) => {
            verdict.near_miss(&[Step::Apply], say!("{} for {}", needs, words.phrase(operator)), count)
        }
        (ApplicationError::WrongKind { needs, .. }, _) => {
            verdict.near_miss(&[Step::Apply], say!("{} for {}", needs, words.phrase(operator)), finds)
        }
    }
}

/// What is wrong with the redex, if it is an application that takes no step.
pub fn misuse(state: &State) -> Option<ApplicationError> {
    let redex = state.redex();
    let (Form::Apply, [operator, operands @ ..]) = (&redex.form, &*redex.parts) else { return None };
    match (&operator.form, operator.lambda().and_then(|lambda| lambda.form.block())) {
        (&Form::Atom(Atom::Primitive(primitive)), _) => {
            primitive::apply(primitive, operands, redex.span, &mut Tick { step: 0, work: 0 }).err()
        }
        (_, Some(block)) => (block.variables.len() != operands.len())
            .then_some(ApplicationError::WrongCount { needs: "one for each parameter" }),
        (_, None) => Some(ApplicationError::NotAProcedure),
    }
}

fn kind(value: &Term) -> Line {
    Line::from(match &value.form {
        Form::Atom(Atom::Number(_)) => "a number",
        Form::Atom(Atom::Boolean(_)) => "a boolean",
        Form::Atom(Atom::String(_)) => "a string",
        Form::Atom(Atom::Symbol(_)) => "a symbol",
        Form::Atom(Atom::Empty) => "the empty list",
        Form::Atom(Atom::Void) => "void",
        Form::Pair(pair) if pair.is_list => "a list",
        Form::Pair(_) => "a pair",
        _ => "a procedure",
    })
}
