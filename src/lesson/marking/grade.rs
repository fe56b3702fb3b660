//! What marking finds.

use crate::view::{Line, TextKind, counted, say};

pub struct Grade {
    pub points: u64,
    /// How many steps the student wrote.
    pub steps_written: u64,
    /// How many the right trace has.
    pub out_of: u64,
    /// How many were right before the first mistake.
    pub steps_right: u64,
    pub mistakes: Vec<Mistake>,
    /// How the right run ends.
    pub ending: Line,
}

pub struct Mistake {
    /// When the answers stop early, the line that is missing.
    pub line: usize,
    pub given: Option<String>,
    pub finding: Finding,
    pub why: Line,
    /// Past the end, nothing is.
    pub expected: Option<ExpectedStep>,
}

/// The step that should have been taken.
#[derive(Clone)]
pub struct ExpectedStep {
    /// Its place in the right trace, from 1, unless the student had left that.
    pub number: Option<usize>,
    pub code: Line,
    pub redex: Line,
    pub rule: &'static str,
    pub sentence: Line,
    /// Under substitution, or else if the student writes code.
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
    /// That of the first mistake.
    pub fn finding(&self) -> Finding {
        self.mistakes.first().map_or(Finding::Right, |mistake| mistake.finding)
    }

    pub fn score(&self) -> u64 {
        let most = if self.mistakes.is_empty() { self.out_of } else { self.out_of.saturating_sub(1) };
        self.points.saturating_sub(self.surplus_steps()).min(most)
    }

    /// The entries beyond the length of the right trace, each of which costs a point.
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
    /// Why it is wrong, and then what was due.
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

    /// The same in one line, without the states.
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
