//! Finds what a rule file may well say, but probably does not mean.

use super::condition::ConditionKind;
use super::operands::first_output;
use super::pattern::Pattern;
use super::program::ProgramLines;
use super::rule::InferenceRule;
use crate::machine::Outcome;
use crate::rule_file::grammar::{Form, FormRole, Grammar, Item, Piece, SortId, SortKind, SortSet, spelling};
use crate::rule_file::outline::{Faults, Outline, quoted};

const ARITHMETIC: [&str; 6] = ["+", "-", "*", "×", "/", "mod"];

pub fn warn(grammar: &Grammar, rules: &[InferenceRule], faults: &mut Faults) {
    for rule in rules {
        syntax_for_a_sum(grammar, rule, faults);
    }
    undeclared_binders(grammar, rules, faults);
}

/// Warns of a machine that has a sort of values, but no `final` line, so that none of its runs can be stuck.
pub fn warn_of_no_final_line(grammar: &Grammar, program: &ProgramLines, outlines: &[Outline], faults: &mut Faults) {
    let has_final_line = program.endings.iter().any(|line| line.outcome == Outcome::Value);
    let mut judgements = outlines.iter().flat_map(|outline| &outline.judgements);
    let machine = judgements.find(|line| line.words().next().is_some_and(|word| word.text == "step"));
    // After a fault, a line may be missing only because it could not be read.
    if let Some(machine) =
        machine.filter(|_| !has_final_line && faults.count() == 0 && grammar.metavariable("v").is_some())
    {
        let message = "no `final` line says which states are results, so a stuck run will count as finished";
        faults.warn(machine.place, message, "add a `program` section with a line such as `final v`".to_owned());
    }
}

/// Warns of `→ n₁ + n₂`.
fn syntax_for_a_sum(grammar: &Grammar, rule: &InferenceRule, faults: &mut Faults) {
    let Some(judgement) = rule.judgement else { return };
    let is_an_integer = |pattern: &Pattern| match pattern {
        Pattern::Variable(_, sort) => grammar[*sort].kind == SortKind::Integers,
        other => matches!(other, Pattern::Integer(_)),
    };
    let sign_in = |form: &Form| {
        let mut tokens = form
            .items
            .iter()
            .filter_map(|item| if let Item::Token(token) = item { Some(&grammar[*token]) } else { None });
        tokens.find(|token| ARITHMETIC.contains(token))
    };
    let text_of = |pattern: &Pattern| match pattern {
        Pattern::Integer(number) => Some(number.to_string()),
        _ => Some(rule.variable(pattern.slot()?)?.text.clone()),
    };
    let sum_in = |pattern: &Pattern| {
        let (left, sign, right) = match pattern.children() {
            [left, right] => (left, sign_in(&grammar[pattern.form()?])?.to_owned(), right),
            [left, operator @ Pattern::Variable(_, sort), right] if grammar.is_an_enumeration(*sort) => {
                (left, text_of(operator)?, right)
            }
            [left, operator, right] => (left, sign_in(&grammar[operator.form()?])?.to_owned(), right),
            _ => return None,
        };
        Some(format!("{} {sign} {}", text_of(left)?, text_of(right)?))
            .filter(|_| is_an_integer(left) && is_an_integer(right))
    };
    if let Some(sum) =
        rule.with_all_parts(&rule.conclusion[first_output(grammar, judgement)..]).into_iter().find_map(sum_in)
    {
        let integers = grammar.sorts_of_kind(&SortKind::Integers).iter().next().map(|sort| grammar.sort_text(sort));
        let result = integers.unwrap_or("n".to_owned());
        let message = format!("{} here builds a piece of syntax, and calculates nothing", quoted(&sum));
        faults.warn(
            rule.place,
            message,
            format!("for the number, write `{result}` there, and add `where {result} = {sum}`"),
        );
    }
}

/// Warns of a form such as `λx. e` that has no `binding` line, in a language that substitutes.
fn undeclared_binders(grammar: &Grammar, rules: &[InferenceRule], faults: &mut Faults) {
    let mut warned = Vec::new();
    let mut seen = SortSet::EMPTY;
    for condition in rules.iter().flat_map(|rule| &rule.conditions) {
        let ConditionKind::Substitute { body: Pattern::Variable(_, body), pairs, .. } = &condition.kind else {
            continue;
        };
        let Some((Pattern::Variable(_, names), _)) = pairs.first().filter(|_| !seen.has(*body)) else { continue };
        seen |= SortSet::of(*body);
        let sorts = grammar.reachable_from(*body);
        for form in grammar.forms.iter().filter(|form| form.role == FormRole::Term && form.bindings.is_empty()) {
            let mut own =
                form.alternatives.iter().filter(|it| sorts.has(it.sort) && grammar[it.sort].kind == SortKind::Forms);
            if let Some(line) = own
                .find_map(|it| binding_line(grammar, form, &it.operands, *names))
                .filter(|_| !warned.contains(&form.id))
            {
                warned.push(form.id);
                let message = format!(
                    "no `binding` line says what {} binds, so this substitution treats its name as a use",
                    quoted(&form.text())
                );
                faults.warn(
                    condition.place,
                    message,
                    format!("if it binds the name, add `{line}` to a `binding` section"),
                );
            }
        }
    }
}

/// Returns the `binding` line that a form would have, if it has a name before a body.
fn binding_line(grammar: &Grammar, form: &Form, operands: &[SortId], names: SortId) -> Option<String> {
    let binder = operands.iter().position(|sort| *sort == names)?;
    let is_a_body = |sort: SortId| !grammar.has_only_names(sort) && grammar.reachable_from(sort).has(names);
    let body = operands.iter().rposition(|sort| is_a_body(*sort)).filter(|body| *body > binder)?;
    // A form that begins with its name is an assignment or a call, unless an arrow or a dot follows the name.
    let binds = |token: &str| token == "." || (spelling::is_an_arrow(token) && token != "←");
    if binder == 0
        && form.is_open_on_the_left()
        && !matches!(form.items.get(1), Some(Item::Token(token)) if binds(&grammar[*token]))
    {
        return None;
    }
    let operand = |index: usize| {
        let alike = |other: &usize| operands[*other] == operands[index];
        let name = grammar.sort_text(operands[index]);
        if (0..operands.len()).filter(alike).count() == 1 {
            name
        } else {
            format!("{name}{}", (0..=index).filter(alike).count())
        }
    };
    let mut next = 0..;
    let piece = |(item, piece): (&Item, &Piece)| {
        let text = (*item == Item::Operand).then(|| next.next()).flatten().map_or(piece.text.clone(), operand);
        if piece.has_space_before { format!(" {text}") } else { text }
    };
    let text: String = form.items.iter().zip(form.spellings.first()?).map(piece).collect();
    Some(format!("{text}   binds {} in {}", operand(binder), operand(body)))
}
