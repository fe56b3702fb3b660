//! The right answer to one program, by which any number of students are marked.

use std::collections::HashSet;

use super::entry::{Entry, Reader};
use super::grade::{Finding, Grade};
use super::grader::{Grader, Indentation};
use super::row::Row;
use super::rows::Lines;
use super::snippet::Snippet;
use super::tokens::Tokens;
use super::track::Place;
use super::vocabulary::{Vocabulary, code_of};
use crate::lang::Program;
use crate::lesson::how_it_ends;
use crate::machine::{Grain, Run};
use crate::view::Line;

pub struct Key {
    program: Program,
    tokens: Tokens,
    reader: Reader,
    start: Place,
    /// The same run, begun at its very first step, if that is only bookkeeping at this grain.
    bookkeeping: Option<Place>,
    pub out_of: u64,
    ending: Line,
}

impl Key {
    pub fn new(program: &Program, mut run: Box<dyn Run>, grain: Grain) -> Self {
        let ending = how_it_ends(&run.finish());
        let tokens = Tokens::new(&code_of(program));
        let vocabulary = Vocabulary::new(program, &tokens, run.rules());
        let reader = Reader { vocabulary, start: run.at(0), language: program.language.name };
        Self {
            program: program.clone(),
            tokens,
            bookkeeping: (!reader.start.begins_a_stride(grain)).then(|| Place::start(run.restarted(), Grain::Rule)),
            reader,
            out_of: run.stride_count(grain),
            start: Place::start(run, grain),
            ending,
        }
    }

    /// Where the file's form leaves room for doubt, the student has the benefit of it.
    pub fn mark(&self, answers: &str) -> Grade {
        let lines = Lines::new(answers, &self.program);
        let mut readings = self.reader.readings(&lines);
        let mut best = self.mark_rows(&readings.next().map_or_else(Vec::new, |likeliest| likeliest.rows));
        while !best.mistakes.is_empty()
            && let Some(reading) = readings.next()
        {
            let other = self.mark_rows(&reading.rows);
            if other.entries <= reading.max_entries && self.is_better(&other, &best) {
                best = other;
            }
        }
        best
    }

    /// Of two readings with the same score, the better has fewer lines too many, or blames only some of the same lines.
    fn is_better(&self, one: &Grade, other: &Grade) -> bool {
        if one.mistakes.is_empty() || one.score() != other.score() {
            return one.mistakes.is_empty() || one.score() > other.score();
        }
        // What stands where a step is missing was meant for that step, if it is a misspelt rule or has no word.
        let is_a_try =
            |given: &str| !given.contains(char::is_alphabetic) || self.reader.vocabulary.misnomer_in(given).is_some();
        let has_a_try = other.mistakes.iter().filter_map(|mistake| mistake.given.as_deref()).any(is_a_try);
        let stops_early = one.mistakes.iter().any(|mistake| mistake.finding == Finding::StoppedEarly);
        let drops_a_step = one.entries == 0 || (stops_early && has_a_try);
        let lines = |grade: &Grade| -> HashSet<_> {
            grade.mistakes.iter().filter(|it| it.finding != Finding::StoppedEarly).map(|it| it.line).collect()
        };
        let (own_lines, other_lines) = (lines(one), lines(other));
        let blames_less =
            own_lines.len() < other_lines.len() && own_lines.is_subset(&other_lines) && one.points >= other.points;
        one.surplus() < other.surplus() || (blames_less && !drops_a_step)
    }

    fn mark_rows(&self, rows: &[Row]) -> Grade {
        let starts = self.reader.starts(rows, &self.tokens);
        let after_bookkeeping = self.bookkeeping_in(&rows[starts.latest..]).map(|entry| starts.latest + entry.rows);
        let is_indented = rows.windows(2).any(|pair| !pair[1].is_led && pair[0].indent < pair[1].indent);
        let layouts = [Indentation::Continues].into_iter().chain(is_indented.then_some(Indentation::BeginsAStep));

        let mut best = self.walk(rows, after_bookkeeping.unwrap_or(starts.latest), Indentation::Continues);
        if best.mistakes.is_empty() {
            return best;
        }
        // A row that looks like a heading is a step only if it is a right one.
        let is_a_step = |&first: &usize| {
            self.reader.entries(&rows[first..]).iter().any(|entry| entry.answers(&self.start, &self.reader).is_some())
        };
        let earlier = starts.earlier.iter().rev().copied().filter(is_a_step);
        let firsts = after_bookkeeping.into_iter().chain([starts.latest]).chain(earlier);
        let readings = firsts.flat_map(|first| layouts.clone().map(move |layout| (first, layout)));
        for (first, layout) in readings.skip(1) {
            let other = self.walk(rows, first, layout);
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
            best.mistakes.iter().any(|mistake| mistake.finding == Finding::SkippedSteps) || best.entries == 0;
        let as_a_step = starts.doubtful_heading.filter(|_| lacks_a_step && best.entries < self.out_of);
        let as_a_step = as_a_step.map(|first| self.walk(rows, first, Indentation::Continues));
        as_a_step.filter(|other| other.score() >= best.score()).unwrap_or(best)
    }

    /// Bookkeeping before the first stride needs no answer, but may have one.
    fn bookkeeping_in(&self, rows: &[Row]) -> Option<Entry> {
        let first = self.bookkeeping.as_ref().filter(|_| !rows.is_empty())?;
        let is_right = |entry: &Entry| {
            let gives_the_first_stop = || Snippet::new(entry.likeliest_code()).is_code_of(&self.start.now());
            entry.answers(first, &self.reader).is_some() || gives_the_first_stop()
        };
        self.reader.entries(rows).into_iter().rfind(is_right)
    }

    fn walk(&self, rows: &[Row], first: usize, indentation: Indentation) -> Grade {
        let before = rows[..first].last().map_or(0, |row| row.line);
        let walked = Grader::new(&self.reader, self.start.clone(), indentation, before).through(&rows[first..]);
        Grade {
            points: walked.points,
            entries: walked.entries,
            out_of: self.out_of,
            steps_right: walked.steps_right,
            mistakes: walked.mistakes,
            ending: self.ending.clone(),
        }
    }
}
