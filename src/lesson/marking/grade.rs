//! Defines the result of marking one answer: its score, its mistakes, and the steps that were expected instead.

use crate::view::{Line, TextKind, counted, say};

pub struct Grade {
    pub points: u64,
    /// How many steps the student wrote.
    pub steps_written: u64,
    /// How many steps the right trace has.
    pub out_of: u64,
    /// How many steps were right before the first mistake.
    pub steps_right: u64,
    pub mistakes: Vec<Mistake>,
    /// A sentence that says how the right run ends.
    pub ending: Line,
}

pub struct Mistake {
    /// The mistake's line in the file. If the answer stops early, this is the line that is missing.
    pub line: usize,
    pub given: Option<String>,
    pub finding: Finding,
    pub why: Line,
    /// This is `None` past the end of the run, where no step is expected.
    pub expected: Option<ExpectedStep>,
}

/// The step that should have been taken.
#[derive(Clone)]
pub struct ExpectedStep {
    /// The step's number in the right trace, from 1. It is `None` if a slip had led the student off that trace.
    pub number: Option<usize>,
    pub code: Line,
    pub redex: Line,
    pub rule: &'static str,
    pub sentence: Line,
    /// The code after the step. It is given only if the run is by substitution or the student writes code.
    pub next_code: Option<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Right,
    WrongStep,
    /// The line is right for a later step, so one or more were left out.
    SkippedSteps,
    StoppedEarly,
    PastTheEnd,
    Unreadable,
}

impl Grade {
    /// Returns the finding of the first mistake, or `Right` if there is no mistake.
    pub fn finding(&self) -> Finding {
        self.mistakes.first().map_or(Finding::Right, |mistake| mistake.finding)
    }

    pub fn score(&self) -> u64 {
        let most = if self.mistakes.is_empty() { self.out_of } else { self.out_of.saturating_sub(1) };
        self.points.saturating_sub(self.surplus_steps()).min(most)
    }

    /// Counts the written steps beyond the length of the right trace. Each costs a point.
    pub fn surplus_steps(&self) -> u64 {
        self.steps_written.saturating_sub(self.out_of)
    }

    pub fn score_in_words(&self) -> Line {
        let cost = match self.surplus_steps() {
            0 => Line::default(),
            surplus => say!(", with {} off for more lines than there are steps", counted(surplus, "point")),
        };
        say!("Score: {} of {}{}.", self.score(), self.out_of, cost)
    }
}

impl Mistake {
    /// Returns lines that say why the step is wrong, and then what was expected.
    pub fn explanation(&self) -> Vec<Line> {
        let mut lines =
            vec![say!("{}{}", if self.finding == Finding::WrongStep { "Wrong step. " } else { "" }, &self.why)];
        if let Some(expected) = &self.expected {
            lines.push(say!("The state is {}", &expected.code));
            lines.push(expected.expectation());
            lines.extend(expected.next_code.iter().map(|code| say!("That gives {}", code)));
        }
        lines
    }

    /// Says in one line why the step is wrong and which rule was expected. The states are left out.
    pub fn reason(&self) -> Line {
        Line::join([self.why.clone()].into_iter().chain(self.expected.iter().map(ExpectedStep::expectation)), " ")
    }
}

impl ExpectedStep {
    fn expectation(&self) -> Line {
        say!("Expected {}: {}", Line::new(TextKind::Rule, self.rule), &self.sentence)
    }
}

impl Finding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::WrongStep => "wrong-step",
            Self::SkippedSteps => "skipped-steps",
            Self::StoppedEarly => "stopped-early",
            Self::PastTheEnd => "past-the-end",
            Self::Unreadable => "unreadable",
        }
    }
}
