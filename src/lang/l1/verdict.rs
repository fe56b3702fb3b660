//! Explains why an L1 run ended: with a value, with Failure, or stuck.

use super::machine::L1;
use super::parse::LEXICON;
use super::primitive::{self, ValueKind};
use super::print::value_line;
use super::rules::Step;
use super::state::{Focus, State, Value};
use super::syntax::{Exp, Syntax};
use crate::ast::Name;
use crate::lang::advice::choosing_l3;
use crate::lang::common::{ApplicationError, misspelling_hint};
use crate::machine::{Machine, StepContext, Verdict, View};
use crate::view::{Budget, Line, Mark, TermPart, say};

pub fn verdict(context: &StepContext<L1>) -> Verdict {
    let syntax = &context.machine.syntax;
    let state = &context.state;
    let place = context.machine.redex_span(state).unwrap_or_default();
    if let Focus::Value(value) = state.focus {
        let printed = value.kind.to_string();
        let aside =
            if printed == value.kind.code_text() { Line::default() } else { say!(", which prints as {}", printed) };
        return Verdict::value(say!("The last expression has the value {}{}.", value_line(value), aside));
    }
    if let Some((name, _)) = context.current_lookup() {
        let reason = say!("The lookup of {} reached empty-env, so it is not defined.", name);
        return Verdict::error(Step::Failure.name(), place, reason).hint(failure_hint(syntax, state, name));
    }
    let redex = context.print(TermPart::Redex, context.medium.budget(Budget::ROW)).flat().unmarked(Mark::Changed);
    let verdict = Verdict::stuck(place, say!("No rule applies to {}.", redex));
    let values = state.ready_values(syntax);
    let Some((misuse, &blamed)) =
        misuse(syntax, state).and_then(|misuse| Some((misuse, values.get(misuse.culprit())?)))
    else {
        return verdict;
    };
    let actual = say!("{} is {}", value_line(blamed), blamed.kind.kind_name());
    match misuse {
        ApplicationError::NotAProcedure => {
            verdict.near_miss(&[Step::Apply], "a primitive as the operator", actual).hint(operator_hint(&values))
        }
        ApplicationError::WrongCount { needs } => verdict.near_miss(
            &[Step::Apply],
            say!("{} for {}", needs, value_line(blamed)),
            say!("it has {}", values.len() - 1),
        ),
        ApplicationError::WrongKind { needs, .. } => verdict
            .near_miss(&[Step::Apply], say!("{} for {}", needs, value_line(values[0])), actual)
            .note(say!("The course's interpreter would go on here, and compute junk.")),
    }
}

/// Returns a hint for an application whose operator is not a procedure.
fn operator_hint(parts: &[Value]) -> Option<Line> {
    match parts {
        [_] => Some(say!("parentheses always mean an application; leave this pair out")),
        [left, Value { kind: ValueKind::Primitive(primitive), .. }, right] => Some(say!(
            "the operator comes first: ({} {} {})",
            primitive.symbol(),
            value_line(*left),
            value_line(*right)
        )),
        _ => None,
    }
}

/// Returns what is wrong with the redex, if it is an application that is stuck.
pub fn misuse(syntax: &Syntax, state: &State) -> Option<ApplicationError> {
    let kinds: Vec<_> = state.ready_values(syntax).iter().map(|value| value.kind).collect();
    let is_application = matches!(state.focus, Focus::Ready(node) if matches!(syntax.tree[node], Exp::Application(_)));
    kinds
        .split_first()
        .filter(|_| is_application)
        .and_then(|(operator, operands)| primitive::apply(*operator, operands).err())
}

fn failure_hint(syntax: &Syntax, state: &State, name: &Name) -> Option<Line> {
    let later = syntax.definitions.iter().find(|definition| definition.name == *name);
    let choose = choosing_l3("pass --lang l3");
    let hint = match (name.as_str(), later) {
        (_, Some(later)) => say!(
            "its define, on line {}, has not been evaluated yet",
            syntax.source.line_of(syntax.tree.span(later.node).start())
        ),
        ("lambda" | "if", _) => say!("{} belongs to L2: wrap the program in (L2 ...), or {}", name, choose),
        ("let" | "quote" | "cons" | "car" | "cdr" | "list", _) => {
            say!("{} belongs to L3: wrap the program in (L3 ...), or {}", name, choose)
        }
        ("letrec" | "set!", _) => say!("{} belongs to L4: wrap the program in (L4 ...), or {}", name, choose),
        ("L2" | "L3" | "L4", _) => say!("a header such as ({} must enclose the whole program", name),
        ("true" | "false" | "#true" | "#false", _) => say!("the booleans are #t and #f"),
        ("<=" | ">=" | "!=" | "and" | "or", _) => say!("the only primitives are + - * / < > = not"),
        _ => {
            let defined = syntax.definitions.iter().take(state.env.len()).rev().map(|definition| &definition.name);
            Line::message(&misspelling_hint(name, defined, &LEXICON)?)
        }
    };
    Some(hint)
}
