//! The ways to read an answer whose layout leaves room for doubt. The student gets the mark of the best one.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::entry::Reader;
use super::markers::Doubtful;
use super::row::Row;
use super::rows::Lines;

pub struct Reading {
    pub rows: Vec<Row>,
    /// It holds only if it finds no more steps than this. A marker that could be code counts only if every step has one.
    pub max_entries: u64,
}

/// Where a step's rule stands, if it has a line to itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleLine {
    /// Each line that names a rule is a step of its own.
    Apart,
    AboveItsCode,
    BelowItsCode,
}

impl Reader {
    /// The likeliest reading comes first, and the others are made only when they are asked for.
    pub fn readings<'a>(&'a self, lines: &'a Lines) -> impl Iterator<Item = Reading> + 'a {
        let led = |rows: &[Row]| rows.iter().filter(|row| row.is_led).count() as u64;
        let mut surely_led = 0;
        let by_markers = [Doubtful::InASeries, Doubtful::None, Doubtful::All].into_iter().map(move |doubtful| {
            let rows = lines.rows(doubtful);
            let max_entries = match doubtful {
                Doubtful::InASeries => u64::MAX,
                Doubtful::None => {
                    surely_led = led(&rows);
                    u64::MAX
                }
                Doubtful::All => led(&rows).saturating_sub(surely_led),
            };
            Reading { rows, max_entries }
        });
        let by_remarks = distinct(by_markers).flat_map(move |Reading { rows, max_entries }| {
            let all = rows.clone();
            let without_remarks = std::iter::once_with(move || self.without_remarks(&rows));
            [all].into_iter().chain(without_remarks).map(move |rows| Reading { rows, max_entries })
        });
        let by_rule_lines = distinct(by_remarks).flat_map(move |Reading { rows, max_entries }| {
            let rule_lines = [RuleLine::Apart, RuleLine::AboveItsCode, RuleLine::BelowItsCode].into_iter();
            rule_lines.map(move |rule_line| Reading { rows: self.paired(rows.clone(), rule_line), max_entries })
        });
        distinct(by_rule_lines)
    }

    /// Makes one step of each rule that has a line to itself, and the code beside it.
    fn paired(&self, mut rows: Vec<Row>, rule_line: RuleLine) -> Vec<Row> {
        if rule_line == RuleLine::Apart {
            return rows;
        }
        let is_a_rule: Vec<_> = rows.iter().map(|row| self.is_only_a_rule(row)).collect();
        // A lone `true` may be either.
        let is_code = |index: usize| !is_a_rule[index] || self.vocabulary.has_exactly(&rows[index].text);
        let mut joined = Vec::new();
        // An arrow may stand before either line. Where code is no answer, it can only begin a step.
        let could_go_on = |row: &Row| row.number.is_none() && (self.takes_code() || !row.is_led);
        for below in (1..rows.len()).filter(|&index| could_go_on(&rows[index])) {
            let above = below - 1;
            let belongs_together = match rule_line {
                RuleLine::AboveItsCode => is_a_rule[above] && is_code(below),
                RuleLine::BelowItsCode => is_code(above) && is_a_rule[below],
                RuleLine::Apart => false,
            };
            if belongs_together && joined.last() != Some(&above) {
                joined.push(below);
            }
        }
        for index in joined {
            rows[index].goes_on = true;
            rows[index].is_led = false;
        }
        rows
    }

    fn is_only_a_rule(&self, row: &Row) -> bool {
        !row.text.is_empty() && self.entry(std::slice::from_ref(row)).is_only_a_citation()
    }
}

/// Leaves out each reading whose rows are those of an earlier one.
fn distinct(readings: impl Iterator<Item = Reading>) -> impl Iterator<Item = Reading> {
    let mut seen = HashSet::new();
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    readings.filter(move |reading| seen.insert(hasher.hash_one(&reading.rows)))
}
