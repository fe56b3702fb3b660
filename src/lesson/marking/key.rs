//! Holds the right answer to one program, and marks any number of students' answers by it.

use std::collections::HashSet;

use super::answer_lines::AnswerLines;
use super::grade::{Finding, Grade};
use super::grader::{Grader, Indentation};
use super::row::AnswerRow;
use super::snippet::Snippet;
use super::tokens::Tokens;
use super::track::TrackPosition;
use super::vocabulary::{Vocabulary, text_without_comments};
use super::written_step::{AnswerReader, WrittenStep};
use crate::lang::Program;
use crate::lesson::how_it_ends;
use crate::machine::{Grain, Run};
use crate::view::Line;

pub struct AnswerKey {
    program: Program,
    tokens: Tokens,
    reader: AnswerReader,
    start: TrackPosition,
    /// The start of the same run at the rule grain, if its first step is only bookkeeping (begins no stride).
    bookkeeping_start: Option<TrackPosition>,
    pub out_of: u64,
    ending: Line,
}

impl AnswerKey {
    pub fn new(program: &Program, mut run: Box<dyn Run>, grain: Grain) -> Self {
        let ending = how_it_ends(&run.finish());
        let tokens = Tokens::new(&text_without_comments(program));
        let vocabulary = Vocabulary::new(program, &tokens, run.rules());
        let reader = AnswerReader { vocabulary, first_state: run.at(0), language: program.language.name };
        Self {
            program: program.clone(),
            tokens,
            bookkeeping_start: (!reader.first_state.begins_a_stride(grain))
                .then(|| TrackPosition::start(run.restarted(), Grain::Rule)),
            reader,
            out_of: run.stride_count(grain),
            start: TrackPosition::start(run, grain),
            ending,
        }
    }

    /// Marks one answer file. If its layout can be read in several ways, the student gets the best of their grades.
    pub fn mark(&self, answers: &str) -> Grade {
        let lines = AnswerLines::new(answers, &self.program);
        let mut readings = self.reader.readings(&lines);
        let mut best = self.mark_rows(&readings.next().map_or_else(Vec::new, |likeliest| likeliest.rows));
        while !best.mistakes.is_empty()
            && let Some(reading) = readings.next()
        {
            let other = self.mark_rows(&reading.rows);
            if other.steps_written <= reading.max_steps && self.is_better(&other, &best) {
                best = other;
            }
        }
        best
    }

    /// Compares the grades of two readings. With equal scores, the better has fewer surplus steps, or finds mistakes on
    /// only some of the other's lines.
    fn is_better(&self, one: &Grade, other: &Grade) -> bool {
        if one.mistakes.is_empty() || one.score() != other.score() {
            return one.mistakes.is_empty() || one.score() > other.score();
        }
        // A line where a step is missing was meant as that step, if it is a misspelt rule or has no letters.
        let is_an_attempt = |given: &str| {
            !given.contains(char::is_alphabetic) || self.reader.vocabulary.misnamed_rule_error(given).is_some()
        };
        let has_an_attempt = other.mistakes.iter().filter_map(|mistake| mistake.given.as_deref()).any(is_an_attempt);
        let stops_early = one.mistakes.iter().any(|mistake| mistake.finding == Finding::StoppedEarly);
        let drops_a_step = one.steps_written == 0 || (stops_early && has_an_attempt);
        let lines = |grade: &Grade| -> HashSet<_> {
            grade.mistakes.iter().filter(|it| it.finding != Finding::StoppedEarly).map(|it| it.line).collect()
        };
        let own_lines = lines(one);
        let other_lines = lines(other);
        let faults_fewer_lines =
            own_lines.len() < other_lines.len() && own_lines.is_subset(&other_lines) && one.points >= other.points;
        one.surplus_steps() < other.surplus_steps() || (faults_fewer_lines && !drops_a_step)
    }

    fn mark_rows(&self, rows: &[AnswerRow]) -> Grade {
        let starts = self.reader.possible_starts(rows, &self.tokens);
        let after_bookkeeping =
            self.bookkeeping_step_in(&rows[starts.latest..]).map(|step| starts.latest + step.row_count);
        let is_indented = rows.windows(2).any(|pair| !pair[1].has_marker && pair[0].indent < pair[1].indent);
        let layouts = [Indentation::Continues].into_iter().chain(is_indented.then_some(Indentation::BeginsAStep));

        let mut best = self.mark_from_row(rows, after_bookkeeping.unwrap_or(starts.latest), Indentation::Continues);
        if best.mistakes.is_empty() {
            return best;
        }
        // A row that looks like a heading counts as a step only if it is the right first step.
        let is_a_step = |&first: &usize| {
            self.reader
                .candidate_steps(&rows[first..])
                .iter()
                .any(|step| step.right_claim_at(&self.start, &self.reader).is_some())
        };
        let earlier = starts.earlier.iter().rev().copied().filter(is_a_step);
        let first_rows = after_bookkeeping.into_iter().chain([starts.latest]).chain(earlier);
        let readings = first_rows.flat_map(|first| layouts.clone().map(move |layout| (first, layout)));
        for (first, layout) in readings.skip(1) {
            let other = self.mark_from_row(rows, first, layout);
            let is_better = other.score() > best.score() && other.mistakes.len() <= best.mistakes.len();
            if other.mistakes.is_empty() {
                return other;
            }
            if is_better {
                best = other;
            }
        }
        // A word at the top was a step after all, if a step is missing without it.
        let lacks_a_step =
            best.mistakes.iter().any(|mistake| mistake.finding == Finding::SkippedSteps) || best.steps_written == 0;
        let as_a_step = starts.doubtful_heading.filter(|_| lacks_a_step && best.steps_written < self.out_of);
        let as_a_step = as_a_step.map(|first| self.mark_from_row(rows, first, Indentation::Continues));
        as_a_step.filter(|other| other.score() >= best.score()).unwrap_or(best)
    }

    /// Finds a right answer to the bookkeeping before the first stride. Such a line is allowed, but not needed.
    fn bookkeeping_step_in(&self, rows: &[AnswerRow]) -> Option<WrittenStep> {
        let first = self.bookkeeping_start.as_ref().filter(|_| !rows.is_empty())?;
        let is_right = |step: &WrittenStep| {
            let gives_the_first_stop = || Snippet::new(step.likeliest_code()).is_code_of(&self.start.state());
            step.right_claim_at(first, &self.reader).is_some() || gives_the_first_stop()
        };
        self.reader.candidate_steps(rows).into_iter().rfind(is_right)
    }

    fn mark_from_row(&self, rows: &[AnswerRow], first: usize, indentation: Indentation) -> Grade {
        let before = rows[..first].last().map_or(0, |row| row.line);
        let grader = Grader::new(&self.reader, self.start.clone(), indentation, before).grade_rows(&rows[first..]);
        Grade {
            points: grader.points,
            steps_written: grader.steps_written,
            out_of: self.out_of,
            steps_right: grader.steps_right,
            mistakes: grader.mistakes,
            ending: self.ending.clone(),
        }
    }
}
