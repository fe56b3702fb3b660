//! Grades lines that only name a rule, and name the wrong one, by aligning the names with the expected rules. It also
//! grades lines that cannot be read.

use super::{Grader, MAX_WORK};
use crate::lesson::marking::alignment::{Pairing, align};
use crate::lesson::marking::grade::Finding;
use crate::lesson::marking::row::AnswerRow;
use crate::lesson::marking::tokens::Tokens;
use crate::lesson::marking::track::TrackPosition;
use crate::lesson::marking::written_step::WrittenStep;
use crate::machine::Snapshot;
use crate::view::Line;

/// The most names, and the most strides, that are aligned at once.
const MAX_NAMES_ALIGNED: usize = 1000;
const MAX_STRIDES_ALIGNED: usize = 2000;
/// If more rows follow the names, n names are aligned with only the next n + `SPARE_STRIDES` strides.
const SPARE_STRIDES: usize = 9;
/// An unreadable line counts as a typing error if it is at least this similar to the right code, in per cent.
const MIN_TYPO_SIMILARITY: usize = 60;
/// A row is taken for a closing remark only within this many rows of the end of the answer.
const MAX_CLOSING_REMARK_ROWS: usize = 3;
/// A line that misnames a rule counts as a typo only if it has no more tokens than this.
const MAX_MISNAMED_RULE_TOKENS: usize = 5;

impl Grader<'_> {
    /// Grades the consecutive steps from `first` on that only name rules, and returns how many rows they take.
    pub(super) fn grade_rule_names(&mut self, first: WrittenStep, rows: &[AnswerRow]) -> usize {
        let mut taken = first.row_count;
        let mut names = vec![(first, rows)];
        while let Some(rest) = rows.get(taken..).filter(|rest| !rest.is_empty() && names.len() < MAX_NAMES_ALIGNED) {
            let candidates = self.reader.candidate_steps(rest);
            self.add_work(&candidates[1..]);
            if self.work_done >= MAX_WORK {
                break;
            }
            let step = self.likeliest_candidate(candidates);
            let is_aside = step.text.is_empty() || self.reader.is_a_note(rest);
            let is_a_closing_remark =
                rest.len() <= MAX_CLOSING_REMARK_ROWS && self.reader.is_a_closing_remark(&rest[0]);
            let may_be_code =
                self.writes_code || self.likeliest_claim(&step).is_some_and(|claim| claim.next_code.is_some());
            if is_a_closing_remark || (may_be_code && !is_aside) {
                break;
            }
            taken += step.row_count;
            names.extend((!is_aside).then_some((step, rest)));
        }
        if names.iter().any(|(step, _)| self.likeliest_claim(step).is_some()) {
            self.grade_by_alignment(&names, taken == rows.len());
        } else {
            for (step, rows) in &names {
                self.grade_unreadable(step, rows);
            }
        }
        taken
    }

    fn grade_unreadable(&mut self, step: &WrittenStep, rows: &[AnswerRow]) {
        let position = self.position.advanced_by(self.unreadable_steps);
        let written = Tokens::new(step.likeliest_code());
        let is_a_misnamed_rule = self.reader.vocabulary.misnamed_rule_error(&step.text).is_some()
            && written.len() <= MAX_MISNAMED_RULE_TOKENS;
        let is_a_typo = is_a_misnamed_rule || self.is_nearly_right(step, &position);
        let why = self.why_wrong(step, &position);
        self.record_mistake(step, &position, why);
        if is_a_typo && self.unreadable_steps == 0 {
            self.other_positions.insert(0, self.position.clone());
            self.position = position.advanced_by(1);
            self.right_trace_position = self.right_trace_position.advanced_by(1);
        } else {
            self.unreadable_steps += 1;
        }
        self.consume(step, rows);
    }

    /// Checks whether a line has nearly the words and symbols of the right code, whatever its tree.
    pub(super) fn is_nearly_right(&self, step: &WrittenStep, position: &TrackPosition) -> bool {
        let written = Tokens::new(step.likeliest_code());
        let is_similar = |expected: &Snapshot| written.similarity(&Tokens::from_state(expected)) >= MIN_TYPO_SIMILARITY;
        self.reader.takes_code() && position.result_states().iter().any(is_similar)
    }

    fn grade_by_alignment(&mut self, names: &[(WrittenStep, &[AnswerRow])], is_all_that_is_left: bool) {
        let lookahead = if is_all_that_is_left { MAX_STRIDES_ALIGNED } else { names.len() + SPARE_STRIDES };
        let start = self.right_trace_position.clone();
        let vocabulary = &self.reader.vocabulary;
        let expected: Vec<_> = start.remaining().take(lookahead).collect();
        let claims: Vec<_> = names.iter().map(|(step, _)| self.likeliest_claim(step)).collect();
        let pairings = align(names.len(), expected.len(), |given, index| {
            claims[given].is_some_and(|claim| claim.cites_right_rules(&expected[index], vocabulary))
        });
        let mut names_left = names.iter();
        let mut position = start.clone();
        let mut missing = 0;
        for (index, &pairing) in pairings.iter().enumerate() {
            if pairing == Pairing::Missing {
                missing += 1;
                continue;
            }
            let Some((step, rows)) = names_left.next() else { break };
            let own_position = position.advanced_by(std::mem::take(&mut missing));
            let skipped = own_position.strides_done - position.strides_done;
            // A match far ahead may be chance, unless the next name matches too.
            let is_confirmed =
                own_position.advanced_by(1).is_the_end() || pairings.get(index + 1) == Some(&Pairing::Same);
            let lined_up = self.likeliest_claim(step).filter(|_| pairing == Pairing::Same);
            match (lined_up, skipped) {
                (Some(_), 0) => {}
                (Some(claim), _) if skipped == 1 || is_confirmed => {
                    self.record_mistake(step, &position, self.explainer(&position).rule_too_soon(claim, skipped));
                }
                _ => self.record_mistake(step, &position, self.why_wrong(step, &position)),
            }
            if pairing == Pairing::Same {
                self.award_point(&own_position);
            }
            position = own_position.advanced_by(usize::from(pairing != Pairing::Extra));
            self.consume(step, rows);
        }
        let by_count = [start.advanced_by(names.len()), self.position.advanced_by(names.len())];
        self.move_to(
            [position].into_iter().chain(by_count.into_iter().filter(|_| !is_all_that_is_left)).collect(),
            None,
        );
    }

    fn why_wrong(&self, step: &WrittenStep, position: &TrackPosition) -> (Finding, Line) {
        match (step.readable_claims(self.reader), self.likeliest_claim(step)) {
            (Err(why), _) => (Finding::Unreadable, why.clone()),
            (Ok(_), Some(claim)) if !position.is_the_end() => self.explainer(position).wrong_rules(claim),
            (Ok(_), _) => self.explainer(position).past_the_end(),
        }
    }
}
