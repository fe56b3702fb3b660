//! Makes exercises, quizzes students on a run and marks their written answers, in any language.

mod exercise;
mod marking;
mod quiz;

pub use exercise::ExerciseRequest;
pub use marking::{AnswerKey, CommonMistake, Finding, Grade, Mistake, Paper, PaperStatus, common_mistakes};
#[cfg(test)]
pub use quiz::Question;
pub use quiz::{Quiz, QuizStage, Topic};

use crate::machine::{Outcome, Rule, RuleId, RuleRole, Snapshot};
use crate::view::{Budget, Line, TermPart, TextKind, listed, say};

fn rule_name(rule: &Rule) -> Line {
    Line::new(TextKind::Rule, rule.name)
}

/// Explains why the next rule fires instead of `taken`, if the language's source text would allow both.
fn dispute_explanation(snapshot: &Snapshot, taken: RuleId) -> Option<Line> {
    let (_, rule) = snapshot.next_rule?;
    rule.reason_preferred_to(taken).map(Line::from)
}

/// Explains why `rule`, which is not the right rule, does not take the next step.
fn why_rule_is_wrong(snapshot: &Snapshot, id: RuleId, rule: &Rule) -> Line {
    let redex = snapshot.print(TermPart::Redex, Budget::PHRASE).flat();
    dispute_explanation(snapshot, id).unwrap_or_else(|| match rule.role {
        RuleRole::Congruence => {
            say!("{} only carries a step outward; a step is named by the axiom at its top.", rule_name(rule))
        }
        _ => say!("{} applies to {}, but the redex is {}.", rule_name(rule), subject_of(rule), redex),
    })
}

/// Returns what a rule applies to. A built-in rule says that in words. A rule file's has only its left side, which may
/// well match the redex, so its premises are added.
fn subject_of(rule: &Rule) -> Line {
    let subject = Line::schema(rule.subject);
    if !rule.schema.contains(rule.subject) {
        return subject;
    }
    match (rule.premises, rule.side_condition) {
        ([], "") => subject,
        ([], condition) => say!("{} {}", subject, Line::schema(condition)),
        (premises, _) => say!("{} where {}", subject, listed(premises.iter().copied().map(Line::schema))),
    }
}

/// Returns a sentence that says how the run ends. `last` is its last state.
fn how_it_ends(last: &Snapshot) -> Line {
    match last.final_verdict() {
        Some(verdict) if verdict.outcome == Outcome::Error => {
            say!("The run has ended in {}.", Line::new(TextKind::Bad, verdict.title))
        }
        Some(verdict) => verdict.reason,
        None => Line::default(),
    }
}
