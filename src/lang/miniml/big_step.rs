//! The big-step rules of section 3, as a derivation.
//!
//! Premises are tried in the order in which the small steps happen, so each inference knows the small
//! step that does its work, and a derivation that fails does so where the small steps get stuck.

use super::machine::{contract, strict_children};
use super::print::line;
use super::rules::{B_APP, B_APPFN, B_APPN, B_FALSE, B_FN, B_FUN, B_IFF, B_IFT, B_LET, B_LETN, B_NUM, B_OP, B_TRUE};
use super::syntax::{Form, Term};
use super::verdict::obstacle;
use crate::lang::common::Scalar;
use crate::machine::Strategy;
use crate::machine::{Halt, Rule, Tick};
use crate::source::Diagnostic;
use crate::view::{Budget, Derivation, Ink, Line, Medium, say};

/// A derivation keeps every term that it meets, so this bounds its memory.
const MAX_WORK: u64 = 4_000_000;

/// A judgement `term ⇓ ?`, and the values of the premises proved so far.
struct Goal {
    slot: Option<usize>,
    term: Term,
    values: Vec<Term>,
}

/// The derivation, and the value if it finds one.
pub fn derive(program: &Term, strategy: Strategy, limit: usize) -> (Derivation, Option<Term>) {
    let mut derivation = Derivation::new("Big-step derivation", limit);
    let mut tick = Tick { step: 0, work: 0 };
    let mut goals = vec![Goal::open(&mut derivation, None, program)];
    while let Some(Goal { slot, term, values }) = goals.last().filter(|_| !derivation.is_cut) {
        let (slot, strict) = (*slot, strict_children(&term.form, strategy));
        let (rule, or_rule) = rules_for(term, values.first(), strategy);
        derivation.edit(slot, |inference| {
            (inference.rule, inference.or_rule) = (Some(rule.name), or_rule.map(|rule| rule.name))
        });

        let value = match values.last() {
            _ if term.is_value() => term.clone(),
            _ if values.len() < strict => {
                let premise = Goal::open(&mut derivation, slot, &term.form.children()[values.len()]);
                goals.push(premise);
                continue;
            }
            Some(last) if values.len() > strict => last.clone(),
            _ => {
                let redex = term.with_children(values.iter().cloned());
                let children = redex.form.children();
                tick.step += 1;
                derivation.edit(slot, |inference| inference.step = Some(tick.step));
                let contracted = children.first().ok_or(Halt::NoRule).and_then(|first| {
                    contract(&redex, (first, children.get(1)), strategy, &mut tick, &|| {
                        vec![whole_term(&goals, &redex, strategy)]
                    })
                });
                match contracted {
                    Ok(contraction) if tick.work <= MAX_WORK && rule.name == B_OP.name => contraction.term,
                    Ok(contraction) if tick.work <= MAX_WORK => {
                        goals.push(Goal::open(&mut derivation, slot, &contraction.term));
                        continue;
                    }
                    Err(Halt::NoRule) => {
                        derivation.fail(slot, no_rule(&redex, rule, or_rule));
                        break;
                    }
                    _ => {
                        derivation.cut(slot);
                        break;
                    }
                }
            }
        };
        derivation.prove(slot, judgement(term, Some(&value)));
        goals.pop();
        match goals.last_mut() {
            Some(parent) => parent.values.push(value),
            None => return (derivation, Some(value)),
        }
    }
    (derivation, None)
}

/// The term that the small steps have come to, in which a fresh name must not occur: the innermost goal's
/// redex, inside each goal that still waits for an operand.
fn whole_term(goals: &[Goal], redex: &Term, strategy: Strategy) -> Term {
    let waiting =
        goals.iter().rev().skip(1).filter(|goal| goal.values.len() < strict_children(&goal.term.form, strategy));
    waiting.fold(redex.clone(), |inner, goal| goal.term.with_children(goal.values.iter().cloned().chain([inner])))
}

impl Goal {
    fn open(derivation: &mut Derivation, parent: Option<usize>, term: &Term) -> Self {
        Self { slot: derivation.open(parent, judgement(term, None)), term: term.clone(), values: Vec::new() }
    }
}

/// The rule for a term, and a second one while its first premise has yet to decide between them.
fn rules_for(term: &Term, first: Option<&Term>, strategy: Strategy) -> (&'static Rule, Option<&'static Rule>) {
    let by_name = strategy == Strategy::Name;
    match (&term.form, first.map(|value| &value.form)) {
        (Form::Scalar(Scalar::Int(_)), _) => (&B_NUM, None),
        (Form::Scalar(Scalar::Bool(truth)), _) => (if *truth { &B_TRUE } else { &B_FALSE }, None),
        (Form::If(_), Some(Form::Scalar(Scalar::Bool(truth)))) => (if *truth { &B_IFT } else { &B_IFF }, None),
        (Form::If(_), _) => (&B_IFT, Some(&B_IFF)),
        (Form::Apply(_), _) if by_name => (&B_APPN, None),
        (Form::Apply(_), Some(Form::Function(binder, _))) => {
            (if binder.function.is_some() { &B_APP } else { &B_APPFN }, None)
        }
        (Form::Apply(_), _) => (&B_APP, Some(&B_APPFN)),
        (Form::Function(binder, _), _) => (if binder.function.is_some() { &B_FUN } else { &B_FN }, None),
        (Form::Let(..), _) => (if by_name { &B_LETN } else { &B_LET }, None),
        _ => (&B_OP, None),
    }
}

fn judgement(term: &Term, value: Option<&Term>) -> impl Fn(Budget) -> Line + use<> {
    let (term, value) = (term.clone(), value.cloned());
    move |budget| {
        say!(
            "{} ⇓ {}",
            line(&term, budget),
            value.as_ref().map_or_else(|| Line::new(Ink::Bad, "?"), |value| line(value, budget))
        )
    }
}

fn no_rule(redex: &Term, rule: &Rule, or_rule: Option<&Rule>) -> Diagnostic {
    let rules = or_rule.map_or_else(|| rule.name.to_owned(), |other| format!("{} or {}", rule.name, other.name));
    Diagnostic::new(
        redex.span,
        match (&redex.form, obstacle(redex, Medium::Screen)) {
            (Form::Free(name), _) => format!("no rule evaluates a variable, and nothing binds `{name}`"),
            (_, (needs, finds, _)) => format!("{rules} needs {needs}, but {finds}"),
        },
    )
}
