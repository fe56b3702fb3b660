//! Questions on the next step: its redex, its rule and the term that it gives.

use super::question::{Draft, Topic};
use crate::lesson::{rule_name, why_not};
use crate::machine::{Instant, Role, Rule, RuleId};
use crate::view::{Budget, Line, Part, Rival, say};

const RULES_OFFERED: usize = 4;

fn draft(topic: Topic, ask: &'static str, now: &Instant, (text, why_not): (Line, Line), wrong: Vec<Rival>) -> Draft {
    let rule = now.next_rule.map(|(_, rule)| rule.name);
    Draft { topic, ask: ask.into(), given: None, right: Rival { text, why_not }, wrong, rule }
}

pub fn redex(now: &Instant) -> Draft {
    let right = (
        now.print(Part::Redex, Budget::PHRASE).flat(),
        say!("Everything before it is done, and it needs nothing more."),
    );
    draft(Topic::Redex, "What does the next step work on?", now, right, now.rivals())
}

/// Where more is still to be asked, the step's sentence would give that away.
pub fn rule(rules: &[Rule], now: &Instant, next: &Instant, is_the_last_question: bool) -> Option<Draft> {
    let (id, rule) = now.next_rule?;
    let because =
        if is_the_last_question { now.sentence() } else { say!("It applies to {}.", Line::schema(rule.subject)) };
    Some(draft(Topic::Rule, "Which rule fires?", now, (rule_name(rule), because), likely_rules(rules, now, next, id)))
}

pub fn term(now: &Instant, next: &Instant) -> Option<Draft> {
    let right = (next.print(Part::Code, Budget::ROW).flat(), now.sentence());
    Some(draft(Topic::Term, "What is the next term?", now, right, now.terms()?.wrong_terms(Budget::ROW)))
}

/// The rule that comes a step later, then the right one's neighbours in the text, which are its look-alikes.
fn likely_rules(rules: &[Rule], now: &Instant, next: &Instant, right: RuleId) -> Vec<Rival> {
    let mut others: Vec<_> =
        RuleId::all(rules).filter(|(id, rule)| *id != right && rule.role != Role::Congruence).collect();
    let is_next = |id: RuleId| next.next_rule.is_some_and(|(rule, _)| rule == id);
    others.sort_by_key(|(id, _)| if is_next(*id) { 0 } else { id.index().abs_diff(right.index()) });
    let rival = |(id, rule)| {
        let too_soon = if is_next(id) { "That comes one step later. " } else { "" };
        Rival { text: rule_name(rule), why_not: say!("{}{}", too_soon, why_not(now, id, rule)) }
    };
    others.into_iter().take(RULES_OFFERED).map(rival).collect()
}
