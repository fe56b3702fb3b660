//! Setting students work, asking them about a run and judging their answers, in any language.

mod exercise;
mod marking;
mod quiz;

pub use exercise::Order;
pub use marking::{CommonMistake, Finding, Grade, Key, Mistake, Paper, Standing, stumbles};
pub use quiz::{Question, Quiz, Stage, Topic};

use crate::machine::{Outcome, Rule, RuleId, RuleRole, Snapshot};
use crate::view::{Budget, Line, TermPart, TextKind, say};

fn rule_name(rule: &Rule) -> Line {
    Line::new(TextKind::Rule, rule.name)
}

/// A special word for a student who took a rule that the text would allow too.
fn objection(instant: &Snapshot, taken: RuleId) -> Option<Line> {
    let (_, rule) = instant.next_rule?;
    rule.reason_preferred_to(taken).map(Line::from)
}

/// Why a rule other than the right one does not take the next step.
fn why_not(instant: &Snapshot, id: RuleId, rule: &Rule) -> Line {
    let redex = instant.print(TermPart::Redex, Budget::PHRASE).flat();
    objection(instant, id).unwrap_or_else(|| match rule.role {
        RuleRole::Congruence => {
            say!("{} only carries a step outward; a step is named by the axiom at its top.", rule_name(rule))
        }
        _ => say!("{} applies to {}, but the redex is {}.", rule_name(rule), Line::schema(rule.subject), redex),
    })
}

/// How a run ends, in a sentence.
fn how_it_ends(last: &Snapshot) -> Line {
    match last.final_verdict() {
        Some(verdict) if verdict.outcome == Outcome::Error => {
            say!("The run has ended in {}.", Line::new(TextKind::Bad, verdict.title))
        }
        Some(verdict) => verdict.reason,
        None => Line::default(),
    }
}
