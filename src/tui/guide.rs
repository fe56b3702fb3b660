//! Defines the guided first run: a small program, and the stages of the guide that goes with it. The guide follows
//! where the user is in the run, so a user who runs ahead skips stages, and is never sent back to one.

use std::rc::Rc;

use super::keys::Action;
use crate::lang::{LANGUAGES, Language, Program, Settings};
use crate::machine::Direction::{Back, Forward};
use crate::source::Source;
use crate::stepper::Stepper;

/// It has one call, for which an addition waits, so that both the environment and the stack have something to show.
const PROGRAM: &str = "+(1, (fun int double (int x) {+(x, x)})(3))\n";

/// What the guide says now. The words name no key or button, so that each host can name its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GuideStage {
    /// The stage's number, from 1 to `count`.
    pub number: usize,
    pub count: usize,
    pub explanation: &'static str,
    /// The action that the guide waits for, with words that can follow "Press this key to".
    pub task: Option<(Action, &'static str)>,
}

pub struct Guide {
    stage: Stage,
    /// The step at which the run was last seen.
    step: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Redex,
    Rule,
    BeforeCall,
    InCall,
    Result,
    WhatNext,
}

const STAGES: [Stage; 6] =
    [Stage::Redex, Stage::Rule, Stage::BeforeCall, Stage::InCall, Stage::Result, Stage::WhatNext];
const GO_TO_THE_END: (Action, &str) = (Action::End(Forward), "go to the end");

impl Stage {
    fn described(self) -> GuideStage {
        let (explanation, task) = match self {
            Self::Redex => (
                "MinML writes 1 + 2 as +(1, 2). The marked part is the redex, which the next step works on.",
                (Action::Step(Forward), "take a step"),
            ),
            Self::Rule => (
                "Each step applies one rule. The pane called Next shows the rule, and says what it will do.",
                (Action::Step(Back), "step back"),
            ),
            Self::BeforeCall => (
                "You can always step back and look again. Soon the program will call double on 3.",
                (Action::Step(Forward), "step on, until the call begins"),
            ),
            Self::InCall => (
                "During a call, the environment holds its variables, and the stack holds the work that waits for it.",
                GO_TO_THE_END,
            ),
            Self::Result => (
                "The run ends in the value 7. Every value remembers the step that made it.",
                (Action::Why, "ask why the result is 7"),
            ),
            Self::WhatNext => (
                "Asking why finds the step that made a value. Now edit this program, take the quiz, or move on.",
                (Action::Gallery, "choose a topic"),
            ),
        };
        GuideStage { number: self as usize + 1, count: STAGES.len(), explanation, task: Some(task) }
    }
}

impl GuideStage {
    pub fn all() -> impl Iterator<Item = Self> {
        STAGES.into_iter().map(Stage::described)
    }
}

impl Guide {
    pub fn new() -> Self {
        Self { stage: Stage::Redex, step: 0 }
    }

    pub fn program() -> Program {
        let language = Language::named("minml").unwrap_or(LANGUAGES[0]);
        Program { language, source: Rc::new(Source::new("first-run.minml", PROGRAM)), settings: Settings::default() }
    }

    /// Whether the guide's words are true of this run, which they are not once its text or its rules have changed.
    pub fn describes(stepper: &Stepper) -> bool {
        let Settings { machine, beside, without, .. } = &stepper.program.settings;
        stepper.program.source.text() == PROGRAM && machine.is_none() && beside.is_none() && without.is_empty()
    }

    pub fn stage(&self, stepper: &Stepper) -> GuideStage {
        match self.stage {
            // The result can only be asked about where it is on the screen.
            Stage::Result if !stepper.is_at_end() => GuideStage { task: Some(GO_TO_THE_END), ..self.stage.described() },
            stage => stage.described(),
        }
    }

    pub fn is_at_last_stage(&self) -> bool {
        self.stage == Stage::WhatNext
    }

    /// Moves on to the stage that suits the step at which the run now is, unless the guide is past that stage.
    pub fn follow(&mut self, stepper: &Stepper) {
        let reached = match stepper.step() {
            _ if stepper.is_at_end() => Stage::Result,
            _ if stepper.now().depth > 0 => Stage::InCall,
            step if step < self.step => Stage::BeforeCall,
            0 => Stage::Redex,
            _ => Stage::Rule,
        };
        self.stage = self.stage.max(reached);
        self.step = stepper.step();
    }

    /// Notes that the user is asking why, which the step alone would not tell from stepping back.
    pub fn note_why(&mut self, stepper: &Stepper) {
        if stepper.is_at_end() {
            self.stage = Stage::WhatNext;
        }
    }
}
