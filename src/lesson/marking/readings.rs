//! Lists the readings of an answer: the ways to interpret a file whose layout is ambiguous. The student gets the mark
//! of the best reading.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::answer_lines::AnswerLines;
use super::markers::AmbiguousMarker;
use super::row::AnswerRow;
use super::written_step::AnswerReader;

pub struct Reading {
    pub rows: Vec<AnswerRow>,
    /// The reading is valid only if it finds at most this many steps. This makes a marker that could be code count only
    /// if every step has one.
    pub max_steps: u64,
}

/// Where a step's rule stands, if it has a line to itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleLine {
    /// Each line that names a rule is a step of its own.
    OwnStep,
    AboveItsCode,
    BelowItsCode,
}

impl AnswerReader {
    /// Yields the readings, the likeliest first. Each is made only when it is asked for.
    pub fn readings<'a>(&'a self, lines: &'a AnswerLines) -> impl Iterator<Item = Reading> + 'a {
        let count_markers = |rows: &[AnswerRow]| rows.iter().filter(|row| row.has_marker).count() as u64;
        let mut certain_markers = 0;
        let by_markers = [AmbiguousMarker::InASeries, AmbiguousMarker::None, AmbiguousMarker::All].into_iter().map(
            move |ambiguous| {
                let rows = lines.rows(ambiguous);
                let max_steps = match ambiguous {
                    AmbiguousMarker::InASeries => u64::MAX,
                    AmbiguousMarker::None => {
                        certain_markers = count_markers(&rows);
                        u64::MAX
                    }
                    AmbiguousMarker::All => count_markers(&rows).saturating_sub(certain_markers),
                };
                Reading { rows, max_steps }
            },
        );
        let by_remarks = distinct(by_markers).flat_map(move |Reading { rows, max_steps }| {
            let all = rows.clone();
            let without_remarks = std::iter::once_with(move || self.without_remarks(&rows));
            [all].into_iter().chain(without_remarks).map(move |rows| Reading { rows, max_steps })
        });
        let by_rule_lines = distinct(by_remarks).flat_map(move |Reading { rows, max_steps }| {
            let rule_lines = [RuleLine::OwnStep, RuleLine::AboveItsCode, RuleLine::BelowItsCode].into_iter();
            rule_lines
                .map(move |rule_line| Reading { rows: self.pair_rules_with_code(rows.clone(), rule_line), max_steps })
        });
        distinct(by_rule_lines)
    }

    /// Joins each rule that has a line to itself with the code above or below it, so that they make one step.
    fn pair_rules_with_code(&self, mut rows: Vec<AnswerRow>, rule_line: RuleLine) -> Vec<AnswerRow> {
        if rule_line == RuleLine::OwnStep {
            return rows;
        }
        let is_a_rule: Vec<_> = rows.iter().map(|row| self.is_only_a_rule(row)).collect();
        // A lone `true` may be a rule or code, and `???` is neither.
        let is_code = |index: usize| {
            let text = &rows[index].text;
            (!is_a_rule[index] || self.vocabulary.is_a_word_of_the_program(text))
                && !self.vocabulary.is_only_unknown_symbols(text)
        };
        let mut joined = Vec::new();
        // An arrow may stand before either line. But if the language takes no code, a marker always begins a step.
        let could_continue = |row: &AnswerRow| row.number.is_none() && (self.takes_code() || !row.has_marker);
        for below in (1..rows.len()).filter(|&index| could_continue(&rows[index])) {
            let above = below - 1;
            let belongs_together = match rule_line {
                RuleLine::AboveItsCode => is_a_rule[above] && is_code(below),
                RuleLine::BelowItsCode => is_code(above) && is_a_rule[below],
                RuleLine::OwnStep => false,
            };
            if belongs_together && joined.last() != Some(&above) {
                joined.push(below);
            }
        }
        for index in joined {
            rows[index].continues_previous = true;
            rows[index].has_marker = false;
        }
        rows
    }

    fn is_only_a_rule(&self, row: &AnswerRow) -> bool {
        !row.text.is_empty() && self.read_step(std::slice::from_ref(row)).is_only_a_citation()
    }
}

/// Leaves out each reading whose rows are those of an earlier one.
fn distinct(readings: impl Iterator<Item = Reading>) -> impl Iterator<Item = Reading> {
    let mut seen = HashSet::new();
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    readings.filter(move |reading| seen.insert(hasher.hash_one(&reading.rows)))
}
