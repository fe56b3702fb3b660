//! The quiz: for each stop, which is the redex, which rule fires, and what term results.

use std::collections::VecDeque;

use super::{rule_name, why_not};
use crate::machine::{Grain, Instant, Role, RuleId, Run};
use crate::view::{Budget, Line, Mark, Part, Rival, say};

pub struct Quiz {
    pub stage: Stage,
    pub right: usize,
    pub asked: usize,
    /// The rules of the steps that had a wrong answer, and how many.
    missed: Vec<(&'static str, usize)>,
    /// The questions on the present step; the first is being asked.
    questions: VecDeque<Question>,
    grain: Grain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Asking,
    /// With the choice that was made, unless the answer was just revealed.
    Answered(Option<usize>),
    Over,
}

pub struct Question {
    pub topic: Topic,
    pub choices: Vec<Line>,
    pub answer: usize,
    /// For each choice, why it is right or wrong.
    pub reasons: Vec<Line>,
    rule: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Redex,
    Rule,
    Term,
}

const CHOICES: usize = 4;

impl Quiz {
    pub fn new(run: &mut dyn Run, step: u64, grain: Grain) -> Self {
        let (missed, questions) = (Vec::new(), VecDeque::new());
        let mut quiz = Self { stage: Stage::Over, right: 0, asked: 0, missed, questions, grain };
        quiz.ask_about(run, step);
        quiz
    }

    pub fn question(&self) -> Option<&Question> {
        self.questions.front().filter(|_| self.stage != Stage::Over)
    }

    pub fn answer(&mut self, choice: Option<usize>) {
        let Some(question) = self.questions.front().filter(|_| self.stage == Stage::Asking) else { return };
        match choice {
            Some(choice) if choice >= question.choices.len() => return,
            Some(choice) if choice == question.answer => self.right += 1,
            Some(_) => match self.missed.iter_mut().find(|(rule, _)| *rule == question.rule) {
                Some((_, count)) => *count += 1,
                None => self.missed.push((question.rule, 1)),
            },
            None => {}
        }
        self.asked += usize::from(choice.is_some());
        self.stage = Stage::Answered(choice);
    }

    /// Moves to the next question, and returns the step that it is about.
    pub fn go_on(&mut self, run: &mut dyn Run, step: u64) -> u64 {
        self.questions.pop_front();
        self.stage = Stage::Asking;
        if !self.questions.is_empty() {
            return step;
        }
        let next = run.stop_after(step, self.grain).unwrap_or(step);
        self.ask_about(run, next);
        next
    }

    /// The most missed first.
    pub fn rules_to_revise(&self) -> Vec<&'static str> {
        let mut missed = self.missed.clone();
        missed.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        missed.into_iter().map(|(rule, _)| rule).collect()
    }

    fn ask_about(&mut self, run: &mut dyn Run, step: u64) {
        run.reach(step + 2);
        self.questions = questions(run, step).into();
        self.stage = if self.questions.is_empty() { Stage::Over } else { Stage::Asking };
    }
}

fn questions(run: &dyn Run, step: u64) -> Vec<Question> {
    let (now, next) = (run.at(step), run.at(step + 1));
    let Some((id, rule)) = now.next_rule else { return Vec::new() };
    let has_terms = now.terms().is_some();
    let redex = now.print(Part::Redex, Budget::PHRASE).flat();
    let term = next.print(Part::Code, Budget::ROW).flat();
    // Where a term is still to be asked for, the sentence would give it away.
    let because = if has_terms { say!("It applies to {}.", Line::schema(rule.subject)) } else { now.sentence() };
    let drafts = [
        (Topic::Redex, redex, say!("Everything before it is done, and it needs nothing more."), now.rivals()),
        (Topic::Rule, rule_name(rule), because, likely_rules(run, &now, &next, id)),
        (
            Topic::Term,
            term,
            now.sentence(),
            now.terms().map(|terms| terms.wrong_terms(Budget::ROW)).unwrap_or_default(),
        ),
    ];
    let question = |(topic, right, because, rivals): (Topic, Line, Line, Vec<Rival>)| {
        let mut choices = vec![Rival { text: right, why_not: because }];
        for rival in rivals {
            if choices.len() < CHOICES && choices.iter().all(|choice| are_distinct(&choice.text, &rival.text)) {
                choices.push(rival);
            }
        }
        // The same step always gets the same order, which follows no pattern that a class would notice.
        let mixed = (step * 3 + topic as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let answer = ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 33) as usize % choices.len();
        choices.swap(0, answer);
        let unmarked = |line: Line| line.unmarked(Mark::Redex).unmarked(Mark::Changed).unmarked(Mark::Substituted);
        let (choices, reasons): (Vec<_>, _) =
            choices.into_iter().map(|choice| (unmarked(choice.text), choice.why_not)).unzip();
        (choices.len() > 1).then_some(Question { topic, choices, answer, reasons, rule: rule.name })
    };
    drafts.into_iter().filter_map(question).collect()
}

/// Whether two choices differ by more than parentheses around the whole.
fn are_distinct(a: &Line, b: &Line) -> bool {
    let (a, b) = (a.to_string(), b.to_string());
    a != b && format!("({a})") != b && format!("({b})") != a
}

/// The rule that comes a step later, then the right one's neighbours in the text, which are its look-alikes.
fn likely_rules(run: &dyn Run, now: &Instant, next: &Instant, right: RuleId) -> Vec<Rival> {
    let mut others: Vec<_> =
        RuleId::all(run.rules()).filter(|(id, rule)| *id != right && rule.role != Role::Congruence).collect();
    let is_next = |id: RuleId| next.next_rule.is_some_and(|(rule, _)| rule == id);
    others.sort_by_key(|(id, _)| if is_next(*id) { 0 } else { id.index().abs_diff(right.index()) });
    let rival = |(id, rule)| {
        let too_soon = if is_next(id) { "That comes one step later. " } else { "" };
        Rival { text: rule_name(rule), why_not: say!("{}{}", too_soon, why_not(now, id, rule)) }
    };
    others.into_iter().take(CHOICES).map(rival).collect()
}
