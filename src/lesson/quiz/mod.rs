//! The quiz: how the run will end, and then at each stop what the next step works on, finds and does.

mod ending;
mod names;
mod question;
mod step;

use std::collections::VecDeque;
use std::rc::Rc;

use self::names::Lookup;
use self::question::Draft;
pub use self::question::{Question, Topic};
use self::step::NextStep;
use super::Order;
use crate::lang::{Program, Settings};
use crate::machine::{Grain, LanguageQuestion, LanguageTopic, Run, Snapshot};
use crate::source::Source;
use crate::view::Medium;

/// How many steps of a stride are looked through for something to ask.
const STEPS_LOOKED_AT: usize = 200;
/// So many stops in a row may have nothing to ask, before the quiz is over.
const STOPS_PASSED_OVER: usize = 200;
/// A fresh exercise is on at most so many rules.
const RULES_PRACTISED: usize = 2;

pub struct Quiz {
    pub stage: Stage,
    pub right: usize,
    pub asked: usize,
    /// The rules of the questions that had a wrong answer, and how many.
    missed: Vec<(&'static str, usize)>,
    /// The questions that have been drafted; the first is being asked.
    questions: VecDeque<Question>,
    grain: Grain,
    source: Rc<Source>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Asking,
    /// With the choice that was made, unless the answer was just revealed.
    Answered(Option<usize>),
    Over,
}

impl Quiz {
    pub fn new(program: &Program, run: &mut dyn Run, step: u64, grain: Grain) -> Self {
        let (missed, questions) = (Vec::new(), VecDeque::new());
        let mut quiz =
            Self { stage: Stage::Over, right: 0, asked: 0, missed, questions, grain, source: program.source.clone() };
        quiz.ask_about(run, step);
        let ending = ending::ending(program.language, run, step);
        if let Some(question) = ending.and_then(|(draft, last)| draft.put(step, last)) {
            quiz.questions.push_front(question);
            quiz.stage = Stage::Asking;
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
        if let Some(question) = self.questions.front() {
            return question.step;
        }
        match run.stop_after(step, self.grain) {
            Some(next) => self.ask_about(run, next),
            None => {
                self.stage = Stage::Over;
                step
            }
        }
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

    /// Drafts the questions of the first stop from `step` on that has any, and returns that stop.
    fn ask_about(&mut self, run: &mut dyn Run, mut step: u64) -> u64 {
        for _ in 0..STOPS_PASSED_OVER {
            run.run_past(step + STEPS_LOOKED_AT as u64);
            let drafts = drafts(run, step, self.grain, &self.source).into_iter().zip(step * 8..);
            self.questions = drafts.filter_map(|(draft, number)| draft.put(step, number)).collect();
            if !self.questions.is_empty() {
                self.stage = Stage::Asking;
                return step;
            }
            let Some(next) = run.stop_after(step, self.grain) else { break };
            step = next;
        }
        self.stage = Stage::Over;
        step
    }
}

/// In an order in which no answer's reason gives a later one away.
fn drafts(run: &dyn Run, step: u64, grain: Grain, source: &Source) -> Vec<Draft> {
    let (now, next) = (run.at(step), run.at(step + 1));
    if now.next_rule.is_none() {
        return Vec::new();
    }
    let mut stride: Vec<Snapshot> = Vec::new();
    let mut stop = None;
    for at in run.snapshots_from(Medium::Screen, step).take(STEPS_LOOKED_AT) {
        if at.step > step && at.is_stop(grain) {
            stop = Some(at);
            break;
        }
        stride.push(at);
    }
    let change = stop.and_then(|stop| names::change(&stride, &stop, source));
    // At a coarser grain nearly every stride looks something up, so only a lookup that could go wrong is asked about.
    let lookup =
        Lookup::first_in(&stride).filter(|lookup| grain == Grain::Rule || lookup.is_subtle() || change.is_none());
    let is_of_a_binding = |puzzle: &LanguageQuestion| puzzle.topic == LanguageTopic::Binding;
    let next_step = NextStep { run, now: &now, next: &next };

    let mut later = Vec::new();
    if let Some(lookup) = lookup {
        later.extend(drafts_of_puzzles(lookup.made_at, is_of_a_binding));
        later.extend(lookup.frame().filter(|_| lookup.is_subtle()));
        later.extend(lookup.value());
    }
    later.extend(change);
    later.extend(next_step.term().filter(|draft| !draft.wrong.is_empty()));

    let mut drafts = Vec::from_iter(next_step.redex());
    drafts.extend(drafts_of_puzzles(&now, |puzzle| !is_of_a_binding(puzzle)));
    drafts.extend(next_step.rule(later.is_empty()));
    drafts.extend(later);
    drafts
}

fn drafts_of_puzzles(at: &Snapshot, is_wanted: impl Fn(&LanguageQuestion) -> bool) -> Vec<Draft> {
    let draft = |LanguageQuestion { topic, prompt, extra_fact, evidence, right, wrong }| Draft {
        topic: Topic::OfTheLanguage(topic),
        ask: prompt,
        given: extra_fact,
        evidence,
        right,
        wrong,
        rule: at.next_rule.map(|(_, rule)| rule.name),
    };
    at.questions().into_iter().filter(is_wanted).map(draft).collect()
}
