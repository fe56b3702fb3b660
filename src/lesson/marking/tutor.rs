//! Says why a step is wrong.

use super::citation::Claim;
use super::entry::congruences;
use super::grade::{Due, Finding};
use super::track::Place;
use super::vocabulary::Vocabulary;
use super::wrong_code::Attempt;
use crate::lang::listed;
use crate::lesson::{how_it_ends, objection, rule_name, why_not};
use crate::machine::{Outcome, RuleId, Snapshot};
use crate::view::{Budget, Line, Mark, TermPart, TextKind, say};

const QUOTED_STATE: Budget = Budget(400);

/// Speaks of the stride that is due at one place.
pub struct Tutor<'a> {
    pub place: Place,
    pub vocabulary: &'a Vocabulary,
}

type Remark = (Finding, Line);

impl Tutor<'_> {
    pub fn due(&self, writes_code: bool) -> Option<Due> {
        let (now, rule) = (self.place.now(), self.vocabulary.rule(self.place.rule()?));
        let code = |instant: &Snapshot| instant.print(TermPart::Code, QUOTED_STATE).flat().unmarked(Mark::Changed);
        let shows_code = now.terms().is_some() || (writes_code && now.writable().is_some());
        Some(Due {
            number: self.place.diverted_at().is_none().then_some(self.place.done + 1),
            code: code(&now),
            redex: now.print(TermPart::Redex, Budget::PHRASE).flat().unmarked(Mark::Changed),
            rule: rule.name,
            sentence: now.sentence(),
            next_code: self.place.results().first().filter(|_| shows_code).map(|next| code(next).unmarked(Mark::Redex)),
        })
    }

    pub fn past_the_end(&self) -> Remark {
        let now = self.place.now();
        let is_cut = now.final_verdict().is_some_and(|verdict| verdict.outcome == Outcome::Limit);
        let over = if is_cut { "mapsto cannot follow this far." } else { "There is no further step." };
        (Finding::PastTheEnd, say!("{} {}", over, how_it_ends(&now)))
    }

    pub fn wrong_result(&self) -> Remark {
        wrong(say!("This is not what the steps above give. {}", how_it_ends(&self.place.now())))
    }

    pub fn skipped(&self, skipped: usize) -> Remark {
        let rules: Vec<_> = self.place.onward().take(skipped).filter_map(|place| place.rule()).collect();
        let rules = listed(rules.iter().map(|&id| self.name(id)));
        let why = match skipped {
            1 => say!("This takes two steps at once: one step is skipped, {}.", rules),
            _ => say!("This takes {} steps at once: {} are skipped, {}.", skipped + 1, skipped, rules),
        };
        (Finding::SkippedSteps, why)
    }

    /// For a rule's name that is due only after some others.
    pub fn too_soon(&self, claim: &Claim, skipped: usize) -> Remark {
        let is_disputed = claim.rules.iter().any(|&rule| objection(&self.place.now(), rule).is_some());
        if is_disputed { self.wrong_rules(claim) } else { self.skipped(skipped) }
    }

    pub fn unfounded(&self) -> Remark {
        (Finding::SkippedSteps, say!("This is right, but no line that can be read leads to it."))
    }

    pub fn does_not_follow(&self) -> Remark {
        wrong(say!("This is in the right trace, but it does not follow from the line before it."))
    }

    pub fn unrelated(&self, has_the_right_rule: bool) -> Remark {
        let lead = if has_the_right_rule { "The rule is right, but the code" } else { "This" };
        wrong(say!("{} is far from the next state, so what follows from it earns nothing.", lead))
    }

    pub fn wrong_start(&self) -> Remark {
        wrong(say!(
            "The code after the arrow is right, but the code before it is not the state that the step starts from."
        ))
    }

    pub fn gone_back(&self, to: &Place, claim: &Claim) -> Remark {
        match self.dispute() {
            _ if self.place.is_the_end() => self.past_the_end(),
            Some(dispute) if claim.rules.is_empty() => wrong(dispute),
            _ if !claim.cites_rightly(&self.place, self.vocabulary) => self.wrong_rules(claim),
            _ if to.id() == self.place.id() => wrong(say!("This is the code before the step; nothing has changed.")),
            _ => wrong(say!("This goes back to an earlier line.")),
        }
    }

    /// For a line whose rules are wrong, whatever its code.
    pub fn wrong_rules(&self, claim: &Claim) -> Remark {
        let (now, axioms) = (self.place.now(), claim.axioms(self.vocabulary));
        let due: Vec<_> = self.place.onward().take(axioms.len().max(1)).filter_map(|place| place.rule()).collect();
        let code_is_right = claim.rest.is_some() && claim.leads_on_from(&self.place);
        let lead = if code_is_right { "The term is right, but not the rule. " } else { "" };
        match (axioms.as_slice(), claim.rules.first()) {
            ([_, _, ..], _) if axioms == due => self.skipped(axioms.len() - 1),
            ([_, _, ..], _) => {
                wrong(say!("This names {} rules that take a step, and a line is one step.", axioms.len()))
            }
            ([axiom], _) if due.first() == Some(axiom) => wrong(self.wrong_congruences()),
            ([id], _) | ([], Some(id)) => wrong(say!("{}{}", lead, why_not(&now, *id, self.vocabulary.rule(*id)))),
            ([], None) => wrong(say!("No rule gives this.")),
        }
    }

    fn wrong_congruences(&self) -> Line {
        let via = congruences(&self.place);
        let names = listed(via.iter().map(|name| Line::new(TextKind::Rule, *name)));
        match via.len() {
            0 => say!("The axiom is right, but the redex is the whole term, so no congruence rule is needed."),
            1 => say!("The axiom is right, but the one congruence rule is {}.", names),
            _ => say!("The axiom is right, but the congruence rules are {}, from the outside in.", names),
        }
    }

    /// `due` is the state that the student has attempted to write.
    pub fn wrong_code(&self, claim: &Claim, attempt: &Attempt, due: &Snapshot) -> Remark {
        let now = self.place.now();
        let Some(before) = now.writable().map(|writable| writable.code()) else { return self.wrong_rules(claim) };
        let rule_is_right = claim.cites_rightly(&self.place, self.vocabulary);
        let known_reason = attempt
            .foreseen_mistake(&now)
            .or_else(|| self.dispute())
            .or_else(|| attempt.other_redex(&now, &before))
            .or_else(|| attempt.hidden_name_replaced(due, &before));
        let is_one_step = due.step == now.step + 1 && (due.terms().is_some() || due.depth == now.depth);
        let why = match known_reason {
            Some(reason) => reason,
            None if rule_is_right => attempt.describe(is_one_step.then_some(&before.redex)),
            None => return self.wrong_rules(claim),
        };
        wrong(say!(
            "{}{}",
            if rule_is_right && !claim.rules.is_empty() { "The rule is right, but not the term. " } else { "" },
            why
        ))
    }

    /// Where the text would let another rule fire, whatever the student did instead was likely that.
    fn dispute(&self) -> Option<Line> {
        Some(self.vocabulary.rule(self.place.rule()?).overlap?.explanation.into())
    }

    fn name(&self, id: RuleId) -> Line {
        rule_name(self.vocabulary.rule(id))
    }
}

fn wrong(why: Line) -> Remark {
    (Finding::WrongStep, why)
}
