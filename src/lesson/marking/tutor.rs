//! Says why a step is wrong.

use std::ops::Range;

use super::citation::Claim;
use super::entry::congruences;
use super::grade::{Due, Finding};
use super::tokens::Tokens;
use super::track::Place;
use super::vocabulary::Vocabulary;
use crate::lang::listed;
use crate::lesson::{how_it_ends, objection, rule_name, why_not};
use crate::machine::{Instant, Outcome, RuleId};
use crate::view::{Budget, Ink, Line, Mark, Part, say};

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
        let code = |instant: &Instant| instant.print(Part::Code, QUOTED_STATE).flat().unmarked(Mark::Changed);
        let shows_code = now.terms().is_some() || (writes_code && now.writable().is_some());
        Some(Due {
            number: self.place.diverted_at().is_none().then_some(self.place.done + 1),
            code: code(&now),
            redex: now.print(Part::Redex, Budget::PHRASE).flat().unmarked(Mark::Changed),
            rule: rule.name,
            sentence: now.sentence(),
            next_code: self.place.results().first().filter(|_| shows_code).map(|next| code(next).unmarked(Mark::Redex)),
        })
    }

    pub fn past_the_end(&self) -> Remark {
        let now = self.place.now();
        let is_cut = now.end().is_some_and(|verdict| verdict.outcome == Outcome::Limit);
        let over = if is_cut { "mapsto cannot follow this far." } else { "There is no further step." };
        (Finding::PastTheEnd, say!("{} {}", over, how_it_ends(&now)))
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

    pub fn unrelated(&self) -> Remark {
        wrong(say!(
            "This has little to do with the state, so what follows from it earns nothing. Is it another program's?"
        ))
    }

    pub fn unrelated_to_its_rule(&self) -> Remark {
        wrong(say!("The rule is right, but what follows it is not the next code. A remark can go in a comment."))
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
        let names = listed(via.iter().map(|name| Line::new(Ink::Rule, *name)));
        match via.len() {
            0 => say!("The axiom is right, but the redex is the whole term, so no congruence rule is needed."),
            1 => say!("The axiom is right, but the one congruence rule is {}.", names),
            _ => say!("The axiom is right, but the congruence rules are {}, from the outside in.", names),
        }
    }

    /// `written` is the student's code, as we would print it if it makes a state, and `due` what was meant.
    pub fn wrong_code(&self, claim: &Claim, written: &Tokens, due: Option<&Instant>) -> Remark {
        let now = self.place.now();
        let known_slips = now.terms().map(|terms| terms.wrong_terms(Budget::STATE)).unwrap_or_default();
        let (before, after) = (Tokens::of_state(&now), Tokens::of_state(due.unwrap_or(&now)));
        // A student may rename what is bound. If that were all the difference, it would be a free name.
        let renamed = written.renamed_like(&after, &before);
        let written = if renamed.is_same_as(&after) { written } else { &renamed };
        let known_slip = known_slips.into_iter().find(|slip| Tokens::of(&slip.text).is_same_as(written));
        let is_one_step = due.is_some_and(|due| due.step == now.step + 1);
        let rule_is_right = claim.cites_rightly(&self.place, self.vocabulary);
        let why = if written.is_same_as(&after) {
            say!(
                "It has the right parts, but not the right parentheses{}.",
                if now.terms().is_some() { "" } else { " or underlines" }
            )
        } else if let Some(slip) = known_slip {
            slip.why_not
        } else if let Some(dispute) = self.dispute() {
            dispute
        } else if let Some(other) = other_redex(&before, written) {
            say!("{} has to wait: the redex is {}.", before.quoted(other), before.quoted(before.redex.clone()))
        } else if let Some(name) = due.and_then(|due| hidden_name_replaced(written, &after, due)) {
            say!("An inner binder of {} hides it there, so substitution leaves that one alone.", name)
        } else if rule_is_right {
            differences(written, &after, is_one_step.then(|| contractum(&before, &after)).flatten())
        } else {
            return self.wrong_rules(claim);
        };
        wrong(say!(
            "{}{}",
            if rule_is_right && !claim.rules.is_empty() { "The rule is right, but not the term. " } else { "" },
            why
        ))
    }

    /// Where the text would let another rule fire, whatever the student did instead was likely that.
    fn dispute(&self) -> Option<Line> {
        Some(self.vocabulary.rule(self.place.rule()?).dispute?.explanation.into())
    }

    fn name(&self, id: RuleId) -> Line {
        rule_name(self.vocabulary.rule(id))
    }
}

fn wrong(why: Line) -> Remark {
    (Finding::WrongStep, why)
}

/// The part of the old code that the student has changed, if the redex is untouched.
fn other_redex(before: &Tokens, written: &Tokens) -> Option<Range<usize>> {
    let changed = before.difference(written).own;
    let is_elsewhere = changed.end <= before.redex.start || before.redex.end <= changed.start;
    let ends = [changed.start, changed.end.checked_sub(1)?].map(|index| before.iter().nth(index));
    let is_a_part = !changed.is_empty() && !ends.contains(&Some(","));
    (is_elsewhere && is_a_part && !before.redex.is_empty() && written.len() >= before.redex.len()).then_some(changed)
}

/// The name that the step has just substituted for, if the student has put its value where the name must stay.
fn hidden_name_replaced(written: &Tokens, after: &Tokens, due: &Instant) -> Option<Line> {
    let difference = written.difference(after);
    let name =
        after.iter().nth(difference.other.start).filter(|_| !difference.other.is_empty() && due.terms().is_some())?;
    let value = Tokens::of(&due.look_up(name)?);
    let is_replaced = written.iter().skip(difference.own.start).take(value.len()).eq(value.iter());
    let is_bound_again = after.iter().take(difference.other.start).any(|earlier| earlier == name);
    (is_replaced && is_bound_again).then(|| Line::new(Ink::Name, name.to_owned()))
}

/// What the step puts in the redex's place, if it leaves the rest as it is.
fn contractum(before: &Tokens, after: &Tokens) -> Option<Range<usize>> {
    let (start, following) = (before.redex.start, before.len() - before.redex.end);
    let end = after.len().checked_sub(following).filter(|&end| end >= start)?;
    let keeps_the_context = before.iter().take(start).eq(after.iter().take(start))
        && before.iter().skip(before.redex.end).eq(after.iter().skip(end));
    keeps_the_context.then_some(start..end)
}

fn differences(written: &Tokens, due: &Tokens, contractum: Option<Range<usize>>) -> Line {
    const SHORT: usize = 6;
    let whole = written.difference(due);
    let is_miscopied = contractum.is_some_and(|made| whole.other.end <= made.start || made.end <= whole.other.start);
    let is_miscopied = is_miscopied && !whole.other.is_empty();
    let shown = if whole.own.len().max(whole.other.len()) <= SHORT { whole } else { written.first_difference(due) };
    let (has, lacks) = (written.quoted(shown.own.clone()), due.quoted(shown.other.clone()));
    let difference = match (shown.own.is_empty(), shown.other.is_empty()) {
        (true, _) => say!("It leaves out {}.", lacks),
        (false, true) => say!("It has {}, which does not belong.", has),
        (false, false) => say!("It has {} where {} is due.", has, lacks),
    };
    say!(
        "{}{}",
        if is_miscopied { "The redex is dealt with, but the rest must stay as it is. " } else { "" },
        difference
    )
}
