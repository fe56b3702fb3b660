//! Goes through a student's steps in order, gives each a point or records its mistake, and continues from the position
//! in the run that the step leads to.

mod rule_names;
mod wrong_code;

use std::collections::{HashMap, HashSet};

use super::attempt::CodeAttempt;
use super::citation::StepClaim;
use super::explainer::MistakeExplainer;
use super::grade::{Finding, Mistake};
use super::row::AnswerRow;
use super::snippet::Snippet;
use super::track::TrackPosition;
use super::written_step::{AnswerReader, WrittenStep};
use crate::ast::{FlatTree, SubtermHash};
use crate::view::{Line, say};

/// After this many mistakes, the rest of a file earns nothing.
const MAX_MISTAKES: usize = 300;
/// The rest of a file also earns nothing once this many bytes have been examined that are not right steps.
const MAX_WORK: usize = 120_000;
/// Each candidate step counts as at least this many bytes towards [`MAX_WORK`].
const MIN_WORK_PER_STEP: usize = 100;
/// A line that goes back to the original program is recognised only if the program has at most this many nodes.
const MAX_PROGRAM_NODES: usize = 10_000;

/// How to read an indented row that could either continue a step or begin one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indentation {
    Continues,
    BeginsAStep,
}

pub struct Grader<'a> {
    reader: &'a AnswerReader,
    indentation: Indentation,
    /// The position that the last step most likely led to. `other_positions` has the other possibilities.
    position: TrackPosition,
    other_positions: Vec<TrackPosition>,
    /// Roughly where the right trace is after as many steps as the student has written.
    right_trace_position: TrackPosition,
    /// The student's last position that was on the right trace.
    last_right_position: TrackPosition,
    /// The position that each written term led to, so that going back to a term does not begin a new track.
    visited: HashMap<SubtermHash, TrackPosition>,
    /// The ids of the positions whose point has been given, since a step earns its point only once.
    awarded: HashSet<(usize, usize)>,
    /// How many unreadable steps have been passed without advancing `position`.
    unreadable_steps: usize,
    writes_code: bool,
    /// How many consecutive steps, up to the latest, had code with little to do with this run.
    unrelated_lines: usize,
    /// The (written, expected) subterms of the last slip. They serve where no state can hold the slip, as with a
    /// closure that has a wrong label.
    carried_slips: HashSet<(SubtermHash, SubtermHash)>,
    work_done: usize,
    last_line: usize,
    first_blank: Option<usize>,
    pub points: u64,
    pub steps_written: u64,
    pub steps_right: u64,
    pub mistakes: Vec<Mistake>,
}

impl<'a> Grader<'a> {
    pub fn new(reader: &'a AnswerReader, start: TrackPosition, indentation: Indentation, last_line: usize) -> Self {
        let program =
            reader.first_state.writable().map(|it| FlatTree::new(&it.code().tree, MAX_PROGRAM_NODES).root().exact);
        Self {
            reader,
            indentation,
            position: start.clone(),
            other_positions: Vec::new(),
            visited: program.map(|program| (program, start.clone())).into_iter().collect(),
            last_right_position: start.clone(),
            right_trace_position: start,
            work_done: 0,
            awarded: HashSet::new(),
            unreadable_steps: 0,
            writes_code: false,
            unrelated_lines: 0,
            carried_slips: HashSet::new(),
            last_line,
            first_blank: None,
            points: 0,
            steps_written: 0,
            steps_right: 0,
            mistakes: Vec::new(),
        }
    }

    pub fn grade_rows(mut self, mut rows: &[AnswerRow]) -> Self {
        while !rows.is_empty() && self.mistakes.len() < MAX_MISTAKES && self.work_done < MAX_WORK {
            rows = &rows[self.grade_next_step(rows)..];
        }
        self.steps_written += rows.iter().filter(|row| !row.text.is_empty()).count() as u64;
        if let Some(row) = rows.first().filter(|_| self.mistakes.is_empty()) {
            let why = say!("There is too much besides steps to read on.");
            let given = Some(row.text.clone());
            self.mistakes.push(Mistake { line: row.line, given, finding: Finding::Unreadable, why, expected: None });
        }
        if rows.is_empty() && !self.is_finished() && !self.is_in_unrelated_code() {
            let why = match self.steps_written {
                0 => say!("The answers stop early: no step is written down."),
                _ => say!("The answers stop early: the program is not finished."),
            };
            let line = self.first_blank.unwrap_or(self.last_line + 1);
            let expected = self.explainer(&self.position).expected_step(self.writes_code);
            self.mistakes.push(Mistake { line, given: None, finding: Finding::StoppedEarly, why, expected });
        }
        self
    }

    /// Grades the step that begins at the first row, and returns how many rows it takes up.
    fn grade_next_step(&mut self, rows: &[AnswerRow]) -> usize {
        let mut candidates = self.reader.candidate_steps(rows);
        candidates.retain(|step| !step.text.is_empty());
        if candidates.is_empty() {
            self.first_blank.get_or_insert(rows[0].line);
            return 1;
        }
        if let Some(step) = self.right_candidate(&candidates) {
            return self.accept(step, rows);
        }
        self.add_work(&candidates);
        if let Some(result) = self.reader.stated_result(&rows[0]).filter(|_| self.position.is_the_end())
            && !self.positions().any(|position| result.is_code_of(&position.state()))
        {
            self.record_mistake(&candidates[0], &self.position.clone(), self.explainer(&self.position).wrong_result());
            return candidates[0].row_count;
        }
        if self.reader.is_a_note(rows) {
            return if rows[0].text.ends_with(':') { 1 } else { candidates.last().map_or(1, |step| step.row_count) };
        }
        if self.is_finished()
            && (self.reader.is_a_closing_remark(&rows[0]) || self.reader.could_be_a_signature(&rows[0]))
        {
            return 1;
        }
        let longest = candidates.last().map_or(1, |step| step.row_count);
        let step = self.likeliest_candidate(candidates);
        let is_cut_short = step.readable_claims(self.reader).is_err();
        let mut longer = self.reader.longer_candidates(rows, longest).take_while(|_| is_cut_short);
        if let Some(whole) = longer.find(|step| self.is_right(step)) {
            return self.accept(&whole, rows);
        }
        match self.likeliest_claim(&step) {
            _ if self.is_right(&step) => self.accept(&step, rows),
            Some(claim @ StepClaim { next_code: Some(code), .. }) => self.grade_wrong_code(&step, claim, code, rows),
            Some(_) | None => self.grade_rule_names(step, rows),
        }
    }

    fn add_work(&mut self, candidates: &[WrittenStep]) {
        self.work_done += candidates.iter().map(|step| step.text.len().max(MIN_WORK_PER_STEP)).sum::<usize>();
    }

    fn positions(&self) -> impl Iterator<Item = &TrackPosition> {
        [&self.position].into_iter().chain(&self.other_positions)
    }

    fn is_in_unrelated_code(&self) -> bool {
        self.unrelated_lines > 0
    }

    fn is_finished(&self) -> bool {
        self.positions().any(|position| position.advanced_by(self.unreadable_steps).is_the_end())
    }

    fn is_right(&self, step: &WrittenStep) -> bool {
        // The first line to rejoin the run does not follow from the unrelated line before it.
        let follows = |claim: &StepClaim| self.unrelated_lines <= 1 || claim.next_code.is_none();
        self.positions().any(|position| step.right_claim_at(position, self.reader).is_some_and(follows))
    }

    fn right_candidate<'e>(&self, candidates: &'e [WrittenStep]) -> Option<&'e WrittenStep> {
        if self.indentation == Indentation::BeginsAStep {
            return candidates.iter().find(|step| self.is_right(step));
        }
        let index = candidates.iter().rposition(|step| self.is_right(step))?;
        // A right rule does not make up for a wrong term on the rows under it.
        let has_code = |step: &WrittenStep| step.readable_claims(self.reader).is_ok() && !step.is_only_a_citation();
        let is_followed_by_wrong_code =
            candidates[index].is_only_a_citation() && candidates[index + 1..].iter().any(has_code);
        (!is_followed_by_wrong_code).then_some(&candidates[index])
    }

    /// Picks the wrong candidate that is most like the expected step. There must be at least one candidate.
    fn likeliest_candidate(&self, mut candidates: Vec<WrittenStep>) -> WrittenStep {
        let expected =
            (candidates.len() > 1).then(|| Some(self.position.result_states().first()?.writable()?.code())).flatten();
        let rank = |step: &WrittenStep| {
            let claim = self.likeliest_claim(step)?;
            let attempt =
                CodeAttempt::new(claim.next_code.as_ref()?.code(&self.reader.first_state)?, expected.as_ref()?)?;
            Some((claim.has_right_next_code(&self.position), attempt.equal_nodes()))
        };
        let mut readable =
            (0..candidates.len()).filter(|&index| candidates[index].readable_claims(self.reader).is_ok());
        let best = match self.indentation {
            Indentation::Continues => readable.max_by_key(|&index| rank(&candidates[index])),
            Indentation::BeginsAStep => readable.next(),
        };
        candidates.swap_remove(best.unwrap_or(0))
    }

    /// Picks a step's likeliest claim. A lone `true` is code from a student who writes code, and otherwise a rule.
    fn likeliest_claim<'e>(&self, step: &'e WrittenStep) -> Option<&'e StepClaim> {
        let claims = step.readable_claims(self.reader).ok()?;
        let is_spelled_as_a_rule =
            |claim: &StepClaim| claim.rules.iter().any(|&id| step.text.contains(self.reader.vocabulary.rule(id).name));
        let is_code =
            |claim: &&StepClaim| claim.next_code.is_some() && self.writes_code && !is_spelled_as_a_rule(&claims[0]);
        claims.iter().find(is_code).or(claims.first())
    }

    fn accept(&mut self, step: &WrittenStep, rows: &[AnswerRow]) -> usize {
        // Among steps that look alike, an unreadable line may or may not have been one of them.
        let after_unreadable = self.position.advanced_by(self.unreadable_steps);
        let answered: Vec<_> = self
            .positions()
            .chain([&after_unreadable])
            .filter_map(|position| Some((position.clone(), step.right_claim_at(position, self.reader)?)))
            .collect();
        if let Some((position, claim)) = answered.first() {
            self.award_point(position);
            if claim.next_code.is_some() {
                self.carried_slips.clear();
            }
            self.move_to(
                answered.iter().map(|(position, _)| position.advanced_by(1)).collect(),
                claim.next_code.as_ref(),
            );
        }
        self.consume(step, rows)
    }

    fn award_point(&mut self, position: &TrackPosition) {
        self.points += u64::from(self.awarded.insert(position.id()));
        self.steps_right += u64::from(self.mistakes.is_empty());
    }

    /// Moves to the `positions` that a step may have led to, the likeliest first. `code` is the step's code, if any.
    fn move_to(&mut self, mut positions: Vec<TrackPosition>, code: Option<&Snippet>) {
        let mut seen = HashSet::new();
        positions.retain(|position| seen.insert(position.id()));
        let on_the_right_track = positions.iter().find(|position| position.branch_line().is_none());
        self.right_trace_position =
            on_the_right_track.cloned().unwrap_or_else(|| self.right_trace_position.advanced_by(1));
        self.last_right_position = on_the_right_track.unwrap_or(&self.last_right_position).clone();
        if !positions.is_empty() {
            self.position = positions.remove(0);
            self.other_positions = positions;
            self.unreadable_steps = 0;
            self.unrelated_lines = 0;
        }
        self.writes_code = code.is_some();
        if let Some(fingerprint) = code.and_then(|code| self.fingerprint(code)) {
            self.visited.insert(fingerprint, self.position.clone());
        }
    }

    fn fingerprint(&self, code: &Snippet) -> Option<SubtermHash> {
        let tree = code.code(&self.reader.first_state)?.trees().first()?;
        Some(FlatTree::new(tree, usize::MAX).root().exact)
    }

    /// Counts a step as written, and returns how many rows it takes up.
    fn consume(&mut self, step: &WrittenStep, rows: &[AnswerRow]) -> usize {
        self.steps_written += 1;
        self.last_line = rows[step.row_count - 1].line;
        self.first_blank = None;
        step.row_count
    }

    fn explainer(&self, position: &TrackPosition) -> MistakeExplainer<'a> {
        MistakeExplainer { position: position.clone(), vocabulary: &self.reader.vocabulary }
    }

    fn record_mistake(&mut self, step: &WrittenStep, position: &TrackPosition, (finding, why): (Finding, Line)) {
        let expected = self
            .explainer(position)
            .expected_step(self.writes_code || !step.is_only_a_citation() && step.readable_claims(self.reader).is_ok());
        self.mistakes.push(Mistake { line: step.line, given: Some(step.text.clone()), finding, why, expected });
    }
}
