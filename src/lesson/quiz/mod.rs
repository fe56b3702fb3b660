//! The quiz: how the run will end, and then at each stop what the next step works on, finds and does.

mod ending;
mod names;
mod question;
mod step;

use std::collections::VecDeque;

use self::names::Lookup;
use self::question::Draft;
pub use self::question::{Question, Topic};
use super::Order;
use crate::lang::{Language, Program, Settings};
use crate::machine::{Grain, Instant, Puzzle, Run};
use crate::view::Medium;

/// How many steps of a stride are looked through for something to ask.
const STEPS_LOOKED_AT: usize = 200;
/// A fresh exercise is on at most so many rules.
const RULES_PRACTISED: usize = 2;

pub struct Quiz {
    pub stage: Stage,
    pub right: usize,
    pub asked: usize,
    /// The rules of the questions that had a wrong answer, and how many.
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

impl Quiz {
    pub fn new(language: &Language, run: &mut dyn Run, step: u64, grain: Grain) -> Self {
        let (missed, questions) = (Vec::new(), VecDeque::new());
        let mut quiz = Self { stage: Stage::Over, right: 0, asked: 0, missed, questions, grain };
        quiz.ask_about(run, step);
        if let Some(question) = ending::ending(language, run, step).and_then(|(draft, last)| draft.put(last)) {
            quiz.questions.push_front(question);
        }
        quiz
    }

    pub fn question(&self) -> Option<&Question> {
        self.questions.front().filter(|_| self.stage != Stage::Over)
    }

    pub fn answer(&mut self, choice: Option<usize>) {
        let Some(question) = self.questions.front().filter(|_| self.stage == Stage::Asking) else { return };
        match (choice, question.rule) {
            (Some(choice), _) if choice >= question.choices.len() => return,
            (Some(choice), _) if choice == question.answer => self.right += 1,
            (Some(_), Some(rule)) => match self.missed.iter_mut().find(|(missed, _)| *missed == rule) {
                Some((_, count)) => *count += 1,
                None => self.missed.push((rule, 1)),
            },
            (Some(_), None) | (None, _) => {}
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

    /// Another program for the same machine, in which the rules that were most missed fire.
    pub fn fresh_exercise(&self, program: &Program, run: &dyn Run) -> Option<Program> {
        let (profile, missed) = (run.profile(), self.rules_to_revise());
        let settings = Settings {
            strategy: profile.strategy,
            machine: Some(profile.model),
            input: None,
            ..program.settings.clone()
        };
        let order = |count: usize| Order {
            language: program.language,
            seed: format!("{} of {} on {}", self.right, self.asked, program.source.text()),
            steps: None,
            rules: run.rules().iter().filter(|rule| missed[..count].contains(&rule.name)).collect(),
            outcome: None,
            grain: self.grain,
            settings: settings.clone(),
        };
        let exercise = (1..=missed.len().min(RULES_PRACTISED)).rev().find_map(|count| order(count).exercise().ok())?;
        Some(Program { settings, ..exercise.program })
    }

    fn ask_about(&mut self, run: &mut dyn Run, step: u64) {
        run.reach(step + STEPS_LOOKED_AT as u64);
        let drafts = drafts(run, step, self.grain).into_iter().zip(step * 8..);
        self.questions = drafts.filter_map(|(draft, number)| draft.put(number)).collect();
        self.stage = if self.questions.is_empty() { Stage::Over } else { Stage::Asking };
    }
}

/// In an order in which no answer's reason gives a later one away.
fn drafts(run: &dyn Run, step: u64, grain: Grain) -> Vec<Draft> {
    let (now, next) = (run.at(step), run.at(step + 1));
    let Some((_, rule)) = now.next_rule else { return Vec::new() };
    let mut stride: Vec<Instant> = Vec::new();
    let mut stop = None;
    for at in run.instants_from(Medium::Screen, step).take(STEPS_LOOKED_AT) {
        if at.step > step && at.is_stop(grain) {
            stop = Some(at);
            break;
        }
        stride.push(at);
    }
    let change = stop.and_then(|stop| names::change(&stride, &stop));
    // At a coarser grain nearly every stride looks something up, so only a lookup that could go wrong is asked about.
    let lookup =
        Lookup::first_in(&stride).filter(|lookup| grain == Grain::Rule || lookup.is_subtle() || change.is_none());
    let of_lookup = lookup
        .iter()
        .flat_map(|lookup| [lookup.environment().filter(|_| lookup.is_subtle()), lookup.value()])
        .flatten();
    let later: Vec<_> = of_lookup.chain(change).chain(step::term(&now, &next)).collect();
    let of_the_language = now.puzzles().into_iter().map(|Puzzle { matter, ask, right, wrong }| Draft {
        topic: Topic::OfTheLanguage(matter),
        ask,
        given: None,
        right,
        wrong,
        rule: Some(rule.name),
    });
    let rule = step::rule(run.rules(), &now, &next, later.is_empty());
    [step::redex(&now)].into_iter().chain(of_the_language).chain(rule).chain(later).collect()
}
